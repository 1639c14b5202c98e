"""Sentences for what preparation did."""

from typing import Any

from regraft.base.errors import quoted
from regraft.base.facts import Fact
from regraft.wording import cluster_tables, reading, shares
from regraft.wording.phrases import ORDINAL, OTHER, agreeing, counted, listed
from regraft.wording.registry import WORDINGS, words


def reading_note(note: Fact) -> str:
    """A stored tree may carry a note from a later release, or one that was edited by hand."""
    try:
        wording = WORDINGS[note.code]
        if wording.__module__ in (reading.__name__, cluster_tables.__name__, shares.__name__):
            return wording(**note.evidence)
    except (KeyError, TypeError, ValueError):
        pass
    return f"The file carries a note, {quoted(note.code)}, that this release cannot put into words."


@words("reading")
def _reading(*, trees: list[str], code: str, evidence: dict[str, Any]) -> str:
    which = "Both trees" if len(trees) == 2 else f"{ORDINAL[trees[0]].capitalize()} tree"
    return f"{which}: {reading_note(Fact(code, evidence))}"


@words("renamed")
def _renamed(*, renames: dict[str, str]) -> str:
    return f"Renamed as asked: {listed([f'{old} to {new}' for old, new in renames.items()])}."


@words("renames-unused")
def _renames_unused(*, labels: list[str], count: int) -> str:
    return (
        f"{counted(count, 'rename')} did nothing, as neither tree has "
        f"{agreeing(count, 'that label', 'those labels')}: {listed(labels, total=count)}."
    )


@words("losses")
def _losses(*, labels: list[str], count: int) -> str:
    return (
        f"At least one tree has a loss of {listed(labels, total=count)}. "
        "A loss counts as a label of its own, apart from the gain."
    )


@words("copies-paired")
def _copies_paired(*, labels: list[str], count: int, searched: bool = False) -> str:
    how = (
        "in the way that needs the fewest changes of those tried"
        if searched
        else "by position; another pairing could give another result"
    )
    return (
        f"{listed(labels, total=count)} {agreeing(count, 'occurs', 'occur')} more than once in a "
        f"tree. The copies were numbered and paired across the trees {how}."
    )


@words("root-is-a-label")
def _root_is_a_label(*, tree: str, label: str) -> str:
    return (
        f"The {ORDINAL[tree]} tree's root, {label}, looks mutation-free. It was taken as an "
        f"ordinary label, because the {ORDINAL[OTHER[tree]]} tree has that label too."
    )


@words("set-aside")
def _set_aside(*, tree: str, labels: list[str], count: int) -> str:
    return (
        f"{counted(count, 'label')} {agreeing(count, 'is', 'are')} only in the {ORDINAL[tree]} "
        f"tree and {agreeing(count, 'was', 'were')} set aside: {listed(labels, total=count)}."
    )


@words("near-misses")
def _near_misses(*, pairs: list[list[str]]) -> str:
    spellings = listed([f"{first} / {second}" for first, second in pairs])
    return (
        f"Some labels that were set aside are spelt almost alike in the two trees: {spellings}. "
        "They were not merged; rename them if they mean the same mutation."
    )


@words("empty-nodes")
def _empty_nodes(*, tree: str, count: int) -> str:
    return (
        f"{counted(count, 'node')} of the {ORDINAL[tree]} tree held no shared label and "
        f"{agreeing(count, 'was', 'were')} skipped."
    )


@words("units")
def _units(*, count: int, labels: int, example: str) -> str:
    return (
        f"Labels that share a node in both trees count as one unit: {labels:,} labels form "
        f"{counted(count, 'such unit')}, named by the first label and the number of others, "
        f'as in "{example}".'
    )


@words("order-assumed")
def _order_assumed(
    *, tree: str, clones: int, units: list[str], count: int, searched: bool = False
) -> str:
    how = (
        "chosen to suit the edits" if searched else f"assumed from the {ORDINAL[OTHER[tree]]} tree"
    )
    return (
        f"The {ORDINAL[tree]} tree gives no order within {counted(clones, 'clone')} that the "
        f"{ORDINAL[OTHER[tree]]} tree splits, so an order was {how} for "
        f"{listed(units, total=count)}."
    )


@words("one-root")
def _one_root(*, name: str) -> str:
    return f"Neither root carries a shared mutation, so they count as one root, called {name}."


@words("root-added")
def _root_added(*, name: str, above: list[str]) -> str:
    where = "both trees" if len(above) == 2 else f"the {ORDINAL[above[0]]} tree"
    return f"The roots differ, so a mutation-free root, called {name}, was put above {where}."


@words("unit")
def _unit(*, unit: str, labels: list[str], count: int) -> str:
    return (
        f"{unit} stands for {listed(labels, most=len(labels), total=count)}, which share a node "
        "in both trees and count as one."
    )
