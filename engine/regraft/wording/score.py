"""Estimates scored against a truth."""

from collections.abc import Mapping, Sequence
from typing import Any

from regraft.wording.many import tree_called
from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words

EFFECT_OF_REPEATS = (
    "MP3 takes every copy. The counts of pairs, the measures of clones, CASet, DISC and the "
    "Bourque distance pair the copies by their places, and another pairing may score better."
)
_NO_VALUES = "No measure that was asked for has a value for every estimate."


def figure(value: float) -> str:
    """Rounded for reading, but never to a whole number that it is not: 0.9996 is not 1."""
    if value == int(value):
        return f"{int(value):,}"
    if abs(value) > 1:
        return f"{value:,.1f}" if abs(value) >= 10 else f"{value:.2f}"
    rounded = (f"{value:.{digits}g}" for digits in range(3, 18))
    return next(text for text in rounded if float(text) != round(value))


def span(value: float, bounds: Sequence[float] | None) -> str:
    return " to ".join(map(figure, bounds or [value]))


def explained(
    value: float | None, meaning: str, scale: str, undefined: str | None, limited: bool
) -> str:
    """A figure with what it is, or else what can keep a measure from having one."""
    if value is not None:
        return f"{figure(value)}: {meaning} ({scale})"
    causes = filter(None, [undefined, "the trees are too large for it" if limited else None])
    return f"no value: {', or '.join(causes) or 'it was not proved in the time limit'}"


@words("score")
def _score(*, name: str, trees: int, figures: list[Mapping[str, Any]]) -> str:
    if not figures:
        return _NO_VALUES
    scales = {each["scale"] for each in figures}
    parts = []
    for each in figures:
        asides = (
            [f"{pairs[0]:,} of {counted(pairs[1], 'pair')}"] if (pairs := each["pairs"]) else []
        )
        if len(scales) > 1:
            asides.append(each["scale"])
        part = f"{each['noun']} {span(each['value'], each['bounds'])}"
        parts.append(f"{part} ({'; '.join(asides)})" if asides else part)
    subject = "The estimate" if name == "#0" else tree_called(name)
    has = "has" if trees == 1 else f"has, on average over its {trees:,} trees,"
    scale = (
        ""
        if len(scales) > 1
        else f" {agreeing(len(parts), 'It', 'Each')} is on a scale {_from(*scales)}."
    )
    return f"{subject} {has} {listed(parts)} against the truth.{scale}"


def _from(scale: str) -> str:
    return f"from {scale.removeprefix('from ')}".replace(", ", ", where ")


@words("scores")
def _scores(*, estimates: int, closest: list[Mapping[str, Any]]) -> str:
    if not closest:
        return _NO_VALUES
    wins: dict[tuple[str, ...], list[str]] = {}
    for each in closest:
        value = figure(each["value"]) + ("" if each["proved"] else ", not proved")
        wins.setdefault(tuple(map(tree_called, each["names"])), []).append(
            f"{each['noun']} ({value})"
        )
    clauses = [
        f"all are equally close by {listed(measures)}"
        if len(names) == estimates
        else f"{listed(names, 3)} {agreeing(len(names), 'is', 'are')} closest by {listed(measures)}"
        for names, measures in wins.items()
    ]
    return f"Of {estimates:,} estimates against the truth, {'; '.join(clauses)}."


@words("score-coverage")
def _coverage(
    *, names: list[str], count: int, estimates: int, missing: int, same: bool, shared: int | None
) -> str:
    labels = counted(missing, "true label")
    if estimates == 1:
        said = f"It lacks {labels}, and only the others were scored."
    else:
        who = listed(list(map(tree_called, names)), 3, count)
        if count == estimates:
            who = "both" if count == 2 else f"all {count:,}"
        lacks = "lacks" if count == 1 else "lack the same" if same else "each lack"
        said = f"Each was scored only on the labels that it has, and {who} {lacks} {labels}."
    if shared is None:
        return said
    if not shared:
        return f"{said} That leaves none."
    return (
        f"{said} That leaves only {shared:,}, so even a perfect score says little about the "
        "true tree."
    )


@words("score-not-reached")
def _not_reached(*, measures: list[str], estimates: int, of: int, stopped: str) -> str:
    where = f" for {estimates:,} of the {of:,} estimates" if of > 1 else ""
    which = f"{counted(len(measures), 'measure')} ({listed(measures, 3)})"
    lead = f"{which} {agreeing(len(measures), 'was', 'were')} not reached{where}"
    if stopped == "cancelled":
        return f"{lead}, as the work was cancelled."
    return f"{lead} in the time limit. Raise it, or ask for fewer measures."


@words("no-score")
def _no_score(*, cause: str, detail: str, trees: int, of: int) -> str:
    where = "" if trees == of else f" for {trees:,} of the {of:,} distinct trees"
    if cause == "cancelled":
        return "The work was cancelled before this was reached."
    if cause == "time-limit":
        return "Not reached in the time limit."
    if cause == "undefined":
        return f"Not defined{where}: {detail}."
    return f"Not worked out{where}. {detail}"


@words("score-unshared")
def _unshared(
    *,
    estimate: str,
    names: list[str],
    count: int,
    missing: int,
    extra: int,
    missing_labels: list[str],
    extra_labels: list[str],
    others: int,
    labels: str,
) -> str:
    faults = []
    if missing:
        which = listed(missing_labels, 4, missing)
        faults.append(
            f"{agreeing(count, 'lacks', 'lack')} {counted(missing, 'true label')} ({which})"
        )
    if extra:
        which = f"that the truth lacks ({listed(extra_labels, 4, extra)})"
        faults.append(f"{agreeing(count, 'has', 'have')} {counted(extra, 'label')} {which}")
    also = f", and the labels of {counted(others, 'other estimate')} differ too" if others else ""
    is_nameless = estimate == "#0" and count == 1 and not others
    subject = "The estimate" if is_nameless else listed(names, 3, count)
    return f"{subject} {' and '.join(faults)}{also}. {effect_of_unshared(labels)}"


def effect_of_unshared(labels: str) -> str:
    if labels == "shared":
        return (
            "Only shared labels are scored, so this costs nothing. To count it, as the programs of "
            'MP3, MLTED and the Bourque distance do, set the option labels to "all".'
        )
    return (
        "This counts against an estimate, except in the edit distances, the agreement, the "
        "measures of clones, and those named for the shared labels."
    )


@words("score-respelling")
def _respelling(*, true: str, estimated: str, count: int, notation: bool) -> str:
    also = f", and so may {counted(count - 1, 'more pair')}" if count > 1 else ""
    step = 'set the option match to "variant"' if notation else "use the option rename"
    return f"{true} and {estimated} may be one mutation{also}. To match them, {step}."


@words("score-repeats")
def _repeats(*, estimates: list[str], count: int) -> str:
    return f"A label repeats in the truth or in {listed(estimates, 3, count)}. {EFFECT_OF_REPEATS}"


@words("score-posteriors")
def _posteriors(*, estimates: list[str], count: int) -> str:
    return (
        f"{listed(estimates, 3, count)} {agreeing(count, 'holds', 'hold')} several trees. Each "
        "figure is their mean by weight, but the relationship error is that of their whole "
        "distribution."
    )


@words("score-bars")
def _bars() -> str:
    return (
        "A longer bar is closer to the truth. A count's bar is empty at the most that trees of "
        "this size can differ."
    )
