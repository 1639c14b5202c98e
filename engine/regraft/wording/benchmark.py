"""Several methods scored against many truths."""

from collections.abc import Mapping, Sequence
from typing import Any

from regraft.measures.table import TABLE
from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words
from regraft.wording.score import EFFECT_OF_REPEATS, effect_of_unshared, span

# One method's median and mean of one measure, as in the schema "benchmark".
Average = Mapping[str, Any]

_MOST_FIGURES = 4
_WHY_STOPPED = {
    "time-limit": "The time limit was reached",
    "cancelled": "The work was cancelled",
    "failed": "The workers failed",
}


def averaged(average: Average, which: str) -> str:
    """Its "median" or its "mean", which may be a range."""
    if average[which] is None:
        return "failed" if average["failed"] else "–"
    return span(average[which], average[f"{which}_bounds"])


@words("benchmark")
def _benchmark(
    *, cases: int, methods: list[str], main: list[list[Average]], accuracies: list[list[Average]]
) -> str:
    over = f"Over {counted(cases, 'case')}"
    said = _one_method(over, main) if len(methods) == 1 else _best(over, main)
    if len(methods) > 1:
        return said
    means = [
        f"{averaged(own, 'mean')} for {own['measure'].removesuffix('-recall')} pairs"
        for (own,) in accuracies
        if own["mean"] is not None
    ]
    return f"{said} Its mean accuracy (recall) is {listed(means)}." if means else said


def _one_method(over: str, main: list[list[Average]]) -> str:
    figures = [
        f"{TABLE[own['measure']].noun} {averaged(own, 'median')}"
        for (own,) in main
        if own["median"] is not None
    ]
    method = main[0][0]["method"]
    if not figures:
        return f"{over}, {method} has no median: too few of its estimates have a value."
    return f"{over}, the medians of {method} are {listed(figures[:_MOST_FIGURES])}."


def _best(over: str, main: list[list[Average]]) -> str:
    by_leaders: dict[tuple[str, ...], list[str]] = {}
    for averages in main:
        if any(own["median"] is not None for own in averages):
            by_leaders.setdefault(_leaders(averages), []).append(TABLE[averages[0]["measure"]].noun)
    if not by_leaders:
        return f"{over}, no method has a median: too few estimates have a value."
    clauses = []
    for leaders, nouns in sorted(by_leaders.items(), key=lambda each: (not each[0], -len(each[1]))):
        measures = listed(nouns)
        if len(nouns) == len(main) > _MOST_FIGURES:
            measures = f"each of the {len(main)} measures shown"
        if not leaders:
            clauses.append(f"it is not settled which has the best median by {measures}")
        elif len(leaders) == len(main[0]):
            clauses.append(f"the medians are equal by {measures}")
        else:
            have = agreeing(len(leaders), "has", "share")
            clauses.append(f"{listed(leaders, 3)} {have} the best median by {measures}")
    return f"{over}, {'; '.join(clauses)}."


def _leaders(averages: Sequence[Average]) -> tuple[str, ...]:
    """The methods whose median is proved the best. None, if a range or a gap leaves that open."""
    sign = 1 if TABLE[averages[0]["measure"]].is_similarity else -1
    ends = {}
    for own in averages:
        if own["median"] is not None:
            bounds = own["median_bounds"] or [own["median"]] * 2
            ends[own["method"]] = sorted(round(sign * end, 12) for end in bounds)
        elif not own["cases"]:
            return ()
    top = max(worst for worst, _ in ends.values())
    leaders = tuple(method for method, (_, best) in ends.items() if best >= top)
    is_settled = len(leaders) == 1 or all(ends[method] == [top, top] for method in leaders)
    return leaders if is_settled else ()


@words("benchmark-failures")
def _failures(*, failed: Mapping[str, int], cases: int) -> str:
    who = [f"{method} for {count:,}" for method, count in failed.items() if count]
    return (
        f"There is no usable estimate from {listed(who)} of the {counted(cases, 'case')}. Each "
        "counts as the worst possible value, and as a loss."
    )


@words("benchmark-stopped")
def _stopped(*, stopped: str | None, rows: int, not_reached: int, unproved: int) -> str:
    effects = []
    if not_reached:
        were = agreeing(not_reached, "was not reached and is", "were not reached and are")
        effects.append(f"{not_reached:,} {were} left out of the medians")
    if unproved:
        has = agreeing(unproved, "has", "have")
        effects.append(f"{unproved:,} {has} a value that is a range or was not reached")
    why = _WHY_STOPPED.get(stopped or "", "Some searches could not be finished")
    return f"{why}: of the {counted(rows, 'row')}, {' and '.join(effects)}."


@words("benchmark-few-shared")
def _few_shared(*, cases: Mapping[str, int]) -> str:
    who = [f"{method} in {counted(count, 'case')}" for method, count in cases.items()]
    return (
        f"Few of the true labels are shared by {listed(who)}. Only those were scored, so even a "
        "perfect score says little there."
    )


@words("benchmark-unshared")
def _unshared(*, methods: Mapping[str, list[int]], labels: str) -> str:
    said = []
    for method, (shared, missing, extra) in methods.items():
        faults = [f"lacks {missing:,} of the {shared + missing:,} true labels"] if missing else []
        if extra:
            faults.append(f"has {counted(extra, 'label')} that the truths lack")
        if faults:
            said.append(f"{method} {' and '.join(faults)}")
    return f"Over the cases scored, {'; '.join(said)}. {effect_of_unshared(labels)}"


@words("benchmark-truths-unused")
def _truths_unused(*, count: int, case: str, error: str) -> str:
    were = agreeing(count, "is left out, as its truth", "are left out, as their truths")
    return f"{counted(count, 'case')} {were} cannot be used. {case}: {error}"


@words("benchmark-unpaired")
def _unpaired(*, method: str, names: list[str], count: int) -> str:
    have = agreeing(count, "has no truth, and is", "have no truth, and are")
    return f"{counted(count, 'estimate')} of {method} {have} left out: {listed(names, 3, count)}."


@words("benchmark-no-conditions")
def _no_conditions(*, cases: list[str], count: int) -> str:
    return f"A condition has no value for {counted(count, 'case')}: {listed(cases, 3, count)}."


@words("benchmark-posteriors")
def _posteriors(*, count: int) -> str:
    return (
        f"{counted(count, 'estimate')} {agreeing(count, 'holds', 'hold')} several trees. Its "
        "figures are their means by weight."
    )


@words("benchmark-repeats")
def _repeats(*, count: int) -> str:
    return f"In {counted(count, 'row')}, a label repeats in a tree. {EFFECT_OF_REPEATS}"


@words("benchmark-plots")
def _plots(*, failed: bool, unproved: bool) -> str:
    sentences = ["A box holds the middle half of the cases, and its bar is the median."]
    if failed:
        sentences.append("A failure is drawn at the worst end.")
    if unproved:
        sentences.append("A value that is a range is drawn at its worse end.")
    return " ".join(sentences)


@words("benchmark-contests")
def _contests() -> str:
    return (
        "A method wins a case if it is closer to the truth than the other. A case is open if a "
        "value is undefined or was not reached, or if two ranges overlap."
    )
