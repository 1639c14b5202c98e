"""Sentences for what a clinician should be careful about."""

from typing import Any

from regraft.base.facts import Fact
from regraft.wording.phrases import (
    CROWD,
    Group,
    Tally,
    agreeing,
    counted,
    listed,
    names,
    opening,
    tallied,
)
from regraft.wording.preparation import reading_note
from regraft.wording.registry import words


@words("caution-set-aside")
def _set_aside(*, groups: list[Group], trees: list[str], kinds: Tally) -> str:
    count = sum(group["count"] for group in groups)
    parts = [
        f"only {tree} has {_some_of(group, count)}"
        for tree, group in zip(trees, groups, strict=True)
        if group["count"]
    ]
    return f"{tallied(kinds)} {agreeing(count, 'was', 'were')} not compared: {'; '.join(parts)}."


def _some_of(group: Group, total: int) -> str:
    """They may be losses or repeats, so a crowd of them is not called mutations."""
    if group["count"] <= CROWD:
        return names(group)
    some = "them" if group["count"] == total else f"{group['count']:,} of them"
    return f"{some}, such as {group.get('names', group['labels'])[0]}"


@words("caution-spelling")
def _spelling(*, pairs: list[list[Group]], more: bool) -> str:
    return _taken_apart(pairs, more, "are spelt almost alike")


@words("caution-same-gene")
def _same_gene(*, pairs: list[list[Group]], more: bool) -> str:
    return _taken_apart(pairs, more, "are of one gene")


def _taken_apart(pairs: list[list[Group]], more: bool, likeness: str) -> str:
    first, *rest = pairs
    others = [f"{names(a)} and {names(b)}" for a, b in rest]
    if more:
        others.append("others")
    also = f" (so are {', and '.join(others)})" if others else ""
    return (
        f"{opening(first[0])} and {names(first[1])} {likeness}{also}, but were taken as different "
        "mutations. If they are the same, the comparison should be rerun with one name for both."
    )


@words("caution-losses")
def _losses() -> str:
    return (
        "“(lost)” means that a tree shows a mutation disappearing again in later cells. A loss "
        "need not be a deletion."
    )


@words("caution-copies")
def _copies(*, subject: Group, pairing: str) -> str:
    doubts = {
        "tied": " They can be paired across the trees in more than one equally good way.",
        "open": " A better way to pair them across the trees is not ruled out.",
    }
    return (
        f"{opening(subject)} {agreeing(subject['count'], 'appears', 'appear')} at several places "
        "in a tree. “Copy 1” and “copy 2” tell such repeats apart, and do not mean copy number."
        f"{doubts.get(pairing, '')}"
    )


@words("caution-changed")
def _changed(*, trees: list[str], record: str) -> str:
    return f"{trees[0]}: {record}"


@words("caution-numbers")
def _numbers() -> str:
    return (
        "A tree gives numbers in place of gene names. Each is called a mutation here, but may be "
        "a whole clone. The result holds only if each number means the same in both trees."
    )


@words("caution-unplaced")
def _unplaced(*, trees: list[str], count: int) -> str:
    whose = "Each tree's input" if len(trees) == 2 else f"The input for {trees[0]}"
    return f"{whose} lists {counted(count, 'mutation')} with no place in that tree."


@words("caution-assumed")
def _assumed(*, trees: list[str], code: str, evidence: dict[str, Any]) -> str:
    return f"{listed(trees)}: {reading_note(Fact(code, evidence))}"


@words("caution-reading")
def _reading() -> str:
    return "Part of an input file was left out or had to be interpreted; the appendix says how."


@words("finding-disclaimer")
def _disclaimer() -> str:
    return (
        "This describes a difference between two reconstructions, not events in the tumour. "
        "Nothing here shows that either tree is right. This is a research aid, not a diagnostic "
        "device."
    )
