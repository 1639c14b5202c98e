"""Sentences for the answer as a whole, and for how far it can be relied on."""

from collections.abc import Mapping
from typing import Any

from regraft.base.facts import Fact
from regraft.wording import sentence
from regraft.wording.phrases import Group, Tally, agreeing, counted, listed, names, tallied
from regraft.wording.registry import words

WHY_NOT_PROVED = {
    "time-limit": "time ran out",
    "cancelled": "the search was cancelled",
    "model-size": "the trees are too large for the exact search",
    None: "no exact search was run",
}
# Notes that only say how a file or a pair was tidied, with no bearing on what may be concluded.
_HARMLESS_NOTES = {
    *("units", "empty-nodes", "one-root", "root-added", "renamed"),
    *("numbered-root", "root-named", "roots-joined", "ancestors-listed", "branch-lengths-ignored"),
    *("cells-dropped", "legend-dropped", "samples-dropped", "rows-excluded", "sheets-skipped"),
    *("names-given", "companion-read"),
    *("shares-joined", "shares-inferred", "shares-not-found", "samples-empty", "fields-unused"),
    *("allele-frequencies", "columns-unused", "comments-ignored", "entries-ignored"),
    *("cluster-table-beside", "clusters-joined", "clusters-empty", "clusters-unused"),
}
# Without the shares that its file meant to give, a pair may seem to pass cleanly.
_READING_WARNINGS = {"cells-numbered", "labels-kept", "shares-unread", "shares-open"}
_MOST_NAMED = 4
_WITH_STRAYS = "With the scattered mutations counted too"
_ASSUMPTIONS = {"order": "order within clones", "pairing": "pairing of repeats"}


def is_warning(code: str, evidence: Mapping[str, Any]) -> bool:
    """Whether a note of preparation tells of something that could overturn the verdict."""
    return code == "genes-differ" or (code == "reading" and evidence["code"] in _READING_WARNINGS)


def is_caveat(code: str, evidence: Mapping[str, Any], method: str) -> bool:
    """Whether a note of preparation bears on what may be concluded."""
    if code == "order-assumed":
        return method == "fixed-order"
    if code == "matched":
        return bool(evidence["match"] == "gene")
    return (evidence["code"] if code == "reading" else code) not in _HARMLESS_NOTES


@words("summary")
def _summary(*, parts: list[dict[str, Any]]) -> str:
    return " ".join(sentence(Fact(part["code"], part["evidence"])) for part in parts)


@words("summary-agreement")
def _agreement(
    *,
    shared: int,
    agreed: int,
    upper_bound: int,
    kinds: list[str],
    exceptions: list[str],
    exceptions_count: int,
    certain: list[str],
    certain_count: int,
    tied: list[str],
    tied_count: int,
    short: dict[str, str],
    scatter: bool = False,
) -> str:
    def group(labels: list[str], count: int) -> Group:
        return {"labels": [short.get(label, label) for label in labels], "count": count}

    share = share_agreed(shared, agreed, upper_bound, kinds)
    # The exceptions are the lighter side of each conflict, which need not be the clone that moved.
    if scatter or not exceptions_count or agreed < upper_bound:
        return share
    start = f"{share[:-1]}; the {agreeing(exceptions_count, 'exception is', 'exceptions are')}"
    others = exceptions_count - certain_count
    if not others:
        named = f"{start} {names(group(certain, certain_count), _MOST_NAMED)}."
        return named if certain_count <= _MOST_NAMED else share
    if others == 1 and tied_count == 2 and {*certain} < {*exceptions} <= {*certain, *tied}:
        either = " or ".join(names(group([label], 1)) for label in tied)
        blamed = f"{names(group(certain, certain_count))}, and " if certain else ""
        return f"{start} {blamed}either {either}."
    choice = "can be chosen in several ways" if tied else "might be chosen in other ways"
    if certain:
        blamed = names(group(certain, certain_count))
        rest = agreeing(others, "the last", f"the remaining {others:,}")
        return f"{share} The exceptions include {blamed}; {rest} {choice}."
    subject = agreeing(others, "the exception", f"the {others:,} exceptions")
    return f"{share[:-1]}; {subject} {choice}."


def share_agreed(shared: int, agreed: int, upper_bound: int, kinds: list[str]) -> str:
    things = f"{listed(['mutations', *kinds])} that both have"
    if agreed == shared:
        return f"They agree on {'the' if shared == 2 else 'all'} {shared:,} {things}."
    if agreed == upper_bound:
        return f"They agree on {agreed:,} of the {shared:,} {things}."
    return (
        f"They agree on between {agreed:,} and {upper_bound:,} of the {shared:,} {things}; the "
        "search did not settle how many."
    )


@words("summary-changes")
def _changes(
    *,
    distance: int,
    lower_bound: int,
    stopped: str | None,
    proved: bool,
    unordered: bool,
    assumed: list[str],
    scatter: bool = False,
) -> str:
    if not distance:
        finer = ": one only puts in order mutations that the other keeps in one clone"
        return f"They are 0 changes apart{finer if unordered else ''}."
    scope = _WITH_STRAYS if scatter else "Where they disagree"
    script = f"{scope}, they {'are' if proved else 'may be'} in conflict: {_turn(distance, 'one')}"
    return _how_far_proved(script, distance, lower_bound, stopped, assumed)


@words("finding-changes")
def _changes_alone(
    *, distance: int, lower_bound: int, stopped: str | None, assumed: list[str], scatter: bool
) -> str:
    if not scatter:
        return _how_far_proved(_turn(distance, "one tree"), distance, lower_bound, stopped, assumed)
    least = f"between {lower_bound:,} and " if lower_bound < distance else ""
    given = f", for one assumed {listed([_ASSUMPTIONS[x] for x in assumed])}" if assumed else ""
    return f"{_WITH_STRAYS}, they are {least}{counted(distance, 'change')} apart{given}."


def _turn(distance: int, one: str) -> str:
    return (
        f"{counted(distance, 'change')} {agreeing(distance, 'turns', 'turn')} {one} into the other"
    )


def _how_far_proved(
    script: str, distance: int, lower_bound: int, stopped: str | None, assumed: list[str]
) -> str:
    if assumed:
        given = listed([_ASSUMPTIONS[name] for name in assumed])
        needed = "That is the fewest" if distance == lower_bound else _at_least(lower_bound, "At")
        unproved = "" if distance == lower_bound else f" (not proved: {WHY_NOT_PROVED[stopped]})"
        return f"{script}{unproved}. {needed} for one assumed {given}; another may need fewer."
    if distance == lower_bound:
        return f"{script}, and no fewer will do."
    needed = f" and {_at_least(lower_bound, 'at')}" if lower_bound else ""
    return f"{script}{needed}, but the fewest is not proved, as {WHY_NOT_PROVED[stopped]}."


def _at_least(count: int, at: str) -> str:
    return f"{at} least {count:,} {agreeing(count, 'is', 'are')} needed"


@words("summary-basis")
def _basis(*, tally: Tally) -> str:
    return f"Not compared: {tallied(tally)} that only one tree has."


@words("not-proved")
def _not_proved(*, distance: int, lower_bound: int, stopped: str | None) -> str:
    advice = " A longer time limit may close the gap." if stopped == "time-limit" else ""
    return (
        f"The fewest number of changes lies between {lower_bound:,} and {distance:,}. "
        f"It is not proved to be {distance:,}, as {WHY_NOT_PROVED[stopped]}.{advice}"
    )


@words("edits-assumed")
def _edits_assumed(*, assumed: int, distance: int) -> str:
    touching = f"{assumed:,} of the {distance:,} changes {agreeing(assumed, 'touches', 'touch')}"
    if assumed == distance:
        touching = agreeing(distance, "The change touches", "Every change touches")
    return f"{touching} an order within a clone that the data do not state."


@words("alternatives")
def _alternatives(
    *,
    unique: str,
    found: int,
    complete: bool,
    always_touched: list[str],
    always_touched_count: int,
    always_touched_complete: bool,
) -> str:
    if unique == "yes":
        return "No other list of edits is as short."
    if unique == "not determined":
        others = "It was not determined whether another list of edits is as short."
    else:
        count = max(found, 1)
        others = (
            f"{'Exactly' if complete else 'At least'} {counted(count, 'other list')} of edits "
            f"{agreeing(count, 'is', 'are')} just as short."
        )
    if always_touched:
        names = listed(always_touched, total=always_touched_count)
        perhaps = "" if always_touched_complete else ", and perhaps others"
        return f"{others} Every shortest list touches {names}{perhaps}."
    return f"{others} No label is touched in all of them." if always_touched_complete else others
