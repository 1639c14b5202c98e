"""Sentences about a matrix and its pictures, and phrases that all those on many trees share."""

import math

from regraft.measures.table import TABLE
from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words
from regraft.wording.summary import WHY_NOT_PROVED

_WHY_NO_VALUE = {
    "not-reached": "the work stopped first",
    "failed": "the computation failed",
    "shapes-differ": "the two trees differ in shape, so that no permutation makes them equal",
    "no-shared-labels": "the two trees share no label",
    "leaf-labelled": "a tree has labels on its leaves only",
    "too-large": "a tree is too large for this measure",
}
WHY_OPEN = WHY_NOT_PROVED | {
    "failed": "the computation failed",
    None: "some distances could not be settled",
}
# The most that a map may be off, as a share of the mean distance, for each word.
_FAITHFULNESS = ((0.1, "faithful"), (0.25, "a fair guide"), (math.inf, "only a rough guide"))


def distance_name(measure: str) -> str:
    """What the centre and the clusters go by."""
    row = TABLE[measure]
    return f"distance (1 minus the {row.noun})" if row.is_similarity else row.noun


def percentage(share: float) -> str:
    """Never 100% or 0% for a share that only comes close."""
    if 0.99 < share < 1 - 1e-12:
        return ">99%"
    return "<1%" if 0 < share < 0.01 else f"{share:.0%}"


def tree_called(name: str) -> str:
    """A name that is only a number would read as a count."""
    return f"tree {name}" if name.isdigit() else name


def amount_of(upper: float, lower: float, measure: str) -> str:
    """A distance or a mean; or, rounded outwards, the interval that it lies in."""
    digits = 2 if TABLE[measure].whole else 3
    if math.isclose(upper, lower):
        return f"{round(upper, digits):,.10g}"
    scale = 10**digits
    ends = math.floor(lower * scale) / scale, math.ceil(upper * scale) / scale
    return "between {:,.10g} and {:,.10g}".format(*ends)


def trees_counted(trees: int, distinct: int) -> str:
    if trees == 1:
        return "1 tree"
    return f"{trees:,} trees ({'all' if distinct == trees else f'{distinct:,}'} distinct)"


@words("matrix")
def _matrix(
    *,
    measure: str,
    trees: int,
    distinct: int,
    references: int | None,
    exact: int,
    open: int,
    missing: int,
) -> str:
    among = f"among {trees_counted(trees, distinct)}"
    if references:
        among = f"from {trees_counted(trees, distinct)} to {counted(references, 'reference tree')}"
    name = TABLE[measure].noun
    if name.endswith("distance"):
        name += "s"
    subject = f"{name[0].upper()}{name[1:]} {among}"
    if not (open or missing):
        return f"{subject}: every value is exact."
    parts = [f"{exact:,} {agreeing(exact, 'is', 'are')} exact"]
    if open:
        parts.append(f"{open:,} {agreeing(open, 'is', 'are')} only bounded")
    if missing:
        parts.append(f"{missing:,} {agreeing(missing, 'has', 'have')} no value")
    return f"{subject}: of {counted(exact + open + missing, 'pair')}, {listed(parts)}."


@words("no-value")
def _no_value(*, reason: str, measure: str | None = None) -> str:
    return f"There is no value, as {why_no_value(reason, measure)}."


def why_no_value(reason: str, measure: str | None) -> str:
    if reason != "too-few-labels":
        return _WHY_NO_VALUE[reason]
    return (measure and TABLE[measure].undefined) or "the measure needs at least two labels"


@words("pairs-without-value")
def _pairs_without_value(*, reason: str, pairs: int, stopped: str | None, measure: str) -> str:
    why = WHY_OPEN[stopped] + " first" if reason == "not-reached" else why_no_value(reason, measure)
    return f"{counted(pairs, 'pair')} {agreeing(pairs, 'has', 'have')} no value, as {why}."


@words("pairs-not-proved")
def _pairs_not_proved(*, pairs: int, stopped: str | None) -> str:
    advice = " A longer time limit may close the gaps." if stopped == "time-limit" else ""
    return (
        f"For {counted(pairs, 'pair')} the distance is only known to lie between the lower bound "
        f"and the value, as {WHY_OPEN[stopped]}.{advice}"
    )


@words("measure-meaning")
def _measure_meaning(*, measure: str) -> str:
    row = TABLE[measure]
    return f"{row.title}: {row.meaning} ({row.scale})."


@words("heat-map")
def _heat_map(*, shown: list[int], of: list[int], by_weight: bool, clustered: bool) -> str:
    sentence = "Each cell compares the tree of its row with that of its column."
    if clustered:
        sentence += " The numbered blocks are the clusters."
    if shown != of:
        drawn = "distinct trees, drawn by weight" if by_weight else "rows, evenly spaced"
        columns = "" if by_weight else f", and {shown[1]:,} of the {of[1]:,} columns"
        sentence += f" It shows {shown[0]:,} of the {of[0]:,} {drawn}{columns}."
    return sentence


@words("tree-map")
def _tree_map(
    *, measure: str, shown: int, distinct: int, error: float, mean: float, exact: bool
) -> str:
    marks = "Each mark is a tree"
    if shown < distinct:
        marks = f"A sample of {shown:,} of the {distinct:,} distinct trees, drawn by weight"
    grade = next(word for most, word in _FAITHFULNESS if error <= most * mean)
    digits = 1 if TABLE[measure].whole else 3
    return (
        f"{marks}; larger is heavier, nearer is more alike. The map is {grade}: a gap misses the "
        f"true distance by {error:,.{digits}f} on average, and the mean distance is "
        f"{mean:,.{digits}f}.{'' if exact else ' Some distances are only upper bounds.'}"
    )


@words("usual-distance")
def _usual_distance(*, median: int, lower_median: int, pairs: int) -> str:
    apart = counted(median, "change")
    if lower_median < median:
        apart = f"{lower_median:,} to {apart}"
    return (
        f"Two trees drawn from this posterior are typically {apart} apart "
        f"(the median of {pairs} draws)."
    )
