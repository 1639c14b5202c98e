"""Sentences on clones, for trees that also differ in some scattered mutations."""

from collections.abc import Mapping, Sequence
from typing import Any

from regraft.wording.clones import (
    Clone,
    clone_in_full,
    clone_of_tree,
    clone_opening,
    clone_title,
    clone_with_gene,
    stands_for,
)
from regraft.wording.findings_cells import ShareRange, share_range
from regraft.wording.phrases import Group, agreeing, capital, counted, listed, names, opening
from regraft.wording.registry import words
from regraft.wording.shares import percent

# {"clone", "whole": whether the subject is all of it, "under": its parent or None}, and where the
# parent is the same in both trees, "over": its first "children". With "other_parent", only its
# number is the same.
Place = Mapping[str, Any]

_LIE = {
    None: "",
    "apart": ", which do not lie on one branch",
    "forked": ", with another clone branching off between them",
}


def clones_answer(
    trees: Sequence[str],
    shared: int,
    set_aside: int,
    *,
    clones: list[int],
    same: int,
    regrouped: int = 0,
    moved: int,
    moved_size: int,
    named: list[dict[str, Any]],
    exact: bool,
    strays: int,
    few_strays: Group | None,
    blurred: bool,
) -> str:
    """The headline, without its capital or its full stop."""
    is_same = clones == [same, same]
    if is_same:
        roughly = "roughly " if blurred else ""
        scope = " in what they share" if set_aside else ""
        start = f"both trees have {roughly}the same {same:,} clones{scope}"
    else:
        common = counted(same, "clone") if same else "no clone"
        start = (
            f"the trees have {common} in common, of {clones[0]:,} in {trees[0]} and "
            f"{clones[1]:,} in {trees[1]}"
        )
    if moved:
        what = listed([_subject(trees, **one) for one in named])
        is_one = moved == 1 and (named[0]["clone"] or named[0]["subject"]["count"] == 1)
        if not named:
            what = f"{moved:,} of them" if is_same else f"{moved:,} clones or parts of clones"
            what += f", with {moved_size:,} of the {shared:,} mutations,"
        if not exact:
            what += " may be"
        else:
            what += " is" if is_one else " are"
        return f"{start}{', but' if is_same else ';'} {what} placed differently"
    if regrouped:
        return f"{start}; they differ in which clones are split or merged"
    scatter = _scatter(strays, shared)
    if few_strays:
        scatter = f"{names(few_strays)} {agreeing(strays, 'is', 'are')} assigned to another clone"
    if is_same:
        return f"{start}, arranged alike, but {scatter}"
    return f"{start}; those are arranged alike, but {scatter}"


def _scatter(strays: int, shared: int) -> str:
    share = percent(strays / shared)
    return f"{share} of the mutations are assigned to another clone ({strays:,} strays)"


def _subject(trees: Sequence[str], *, subject: Group, clone: Clone | None, side: int | None) -> str:
    if clone is None:
        return names(subject)
    return clone_of_tree(clone, None if side is None else trees[side])


def _title(clone: Clone, trees: Sequence[str]) -> str:
    alias = f" (clone {clone['alias']} in {trees[0]})" if "alias" in clone else ""
    return clone_title(clone) + alias


def _under(place: Place, trees: Sequence[str], at_root: str = "from") -> str:
    under = f"under {_title(place['under'], trees)}" if place["under"] else f"{at_root} the root"
    if place.get("other_parent") and "alias" not in place["under"]:
        under += f" (not the same as in {trees[0]})"
    if "over" not in place:
        return under
    children = listed([_title(one, trees) for one in place["over"]], total=place["children"])
    return f"{under}, with {children or 'no clone'} under it"


def _part_of(place: Place, trees: Sequence[str]) -> str:
    clone = place["clone"]
    if clone["number"] is None:  # the picture may name it after another of its mutations
        return (
            f"in one clone with {clone_title({**clone, 'size': 1})}, {_under(place, trees, 'at')}"
        )
    return f"part of {clone_title(clone)}, {_under(place, trees, 'at')}"


def _as_told(place: Place, size: int) -> Place:
    """What is little of its clone is a part of it, even if it is all that the other tree has."""
    return {**place, "whole": place["whole"] and stands_for(size, place["clone"])}


@words("clone-moved")
def _moved(*, trees: list[str], subject: Group, places: list[Place], brief: bool) -> str:
    places = [_as_told(place, subject["count"]) for place in places]
    first, second = (1, 0) if places[1]["whole"] and not places[0]["whole"] else (0, 1)
    one, other = places[first], places[second]

    if not one["whole"]:
        verb = agreeing(subject["count"], "is", "are")
        return (
            f"In {trees[0]}, {names(subject)} {verb} {_part_of(one, trees)}; in {trees[1]}, "
            f"{_part_of(other, trees)}."
        )
    clone = clone_title(one["clone"]) if brief else clone_in_full(one["clone"])
    start = f"In {trees[first]}, {clone} hangs {_under(one, trees)}; in {trees[second]}"
    if not other["whole"]:
        return f"{start} it is {_part_of(other, trees)}."
    if other["clone"]["number"] not in (None, one["clone"]["number"]):
        return f"{start}, as {clone_title(other['clone'])}, it hangs {_under(other, trees)}."
    return f"{start} it hangs {_under(other, trees)}."


@words("finding-moved-clone")
def _moved_name(*, subject: Group, clone: Clone | None) -> str:
    return clone_opening(clone) if clone else opening(subject)


@words("finding-clone-place")
def _clone_place(*, trees: list[str], place: Place, size: int, numbered: bool) -> str:
    if not _as_told(place, size)["whole"]:
        return f"{capital(_part_of(place, trees))}."
    if numbered and place["clone"]["number"] is not None:
        return f"As {clone_title(place['clone'])}, hangs {_under(place, trees)}."
    return f"Hangs {_under(place, trees)}."


@words("clones-regrouped")
def _regrouped(
    *,
    trees: list[str],
    clones: list[list[Clone]],
    counts: list[int],
    held: list[list[int]],
    lie: str | None,
) -> str:
    def one(clone: Clone, size: int) -> str:
        part = "" if stands_for(size, clone) else f"{counted(size, 'mutation')} of "
        return part + clone_in_full(clone)

    def all_of(side: int) -> str:
        return listed(list(map(one, clones[side], held[side])), total=counts[side])

    for whole, parts in ((0, 1), (1, 0)):
        if counts[whole] == 1:
            return (
                f"What {trees[whole]} has as {all_of(whole)}, {trees[parts]} splits into "
                f"{all_of(parts)}{_LIE[lie]}."
            )
    return (
        f"What {trees[0]} divides into {all_of(0)}, {trees[1]} divides otherwise, into {all_of(1)}."
    )


@words("clones-regrouped-count")
def _regrouped_count(*, trees: list[str], split: int, merged: int, mixed: int) -> str:
    parts = [
        f"{counted(count, 'clone')} of {trees[side]} {agreeing(count, 'is', 'are')} split in "
        f"{trees[1 - side]}"
        for side, count in enumerate((split, merged))
        if count
    ]
    if mixed:
        parts.append(
            f"{counted(mixed, 'group')} of clones {agreeing(mixed, 'is', 'are')} divided "
            "differently"
        )
    return f"{listed(parts)}."


@words("clones-scatter")
def _besides(*, strays: int, shared: int) -> str:
    return f"Besides, {_scatter(strays, shared)}."


@words("clones-stray")
def _stray(
    *, trees: list[str], subject: Group, clones: list[Clone], shares: list[ShareRange | None]
) -> str:
    first, second = (
        f"{_title(clone, trees)} in {tree}" + (_cells(share) if share else "")
        for clone, tree, share in zip(clones, trees, shares, strict=True)
    )
    return (
        f"{opening(subject)} {agreeing(subject['count'], 'is', 'are')} assigned to {first}, but "
        f"to {second}."
    )


def _cells(share: ShareRange) -> str:
    return f" ({share_range(share)} of the cells)"


@words("clones-blurred")
def _blurred(*, trees: list[str], side: int, clone: Clone, share: float, count: int) -> str:
    more = f", and a third or more of {counted(count - 1, 'other clone')}" if count > 1 else ""
    return (
        f"Strays are {percent(share)} of {clone_in_full(clone)} in {trees[side]}"
        f"{more}, so what is said of {agreeing(count, 'that clone', 'those clones')} is less sure."
    )


@words("summary-structure")
def _structure(*, structure: int, structure_bound: int) -> str:
    if structure == structure_bound:
        return f"Without the strays, the trees are {counted(structure, 'change')} apart."
    return (
        f"Without the strays, the trees are between {structure_bound:,} and {structure:,} changes "
        "apart; the search did not settle how many."
    )


@words("finding-first-clone")
def _first_clone(*, trees: list[str], clones: list[Clone]) -> str:
    first, second = clones
    renumbered = second["number"] not in (None, first["number"])
    there = f", which is {clone_title(second)} in {trees[1]}" if renumbered else ""
    return f"Both trees start with {clone_with_gene(first)}{there}."


@words("finding-gene-clone")
def _gene_clone(
    *,
    stray: bool,
    moved: bool,
    others: list[Clone],
    count: int,
    divided: bool,
    trees: list[str],
    lost: bool,
    clonal_in_one: bool,
) -> str:
    points = ["whether it is lost"] if lost else []
    if clonal_in_one:
        points.append("whether it is clonal")
    if divided and not stray:
        points.insert(0, "whether its clone is split")
    if stray or moved:
        points.insert(0, "which clone it is in" if stray else "where its clone hangs")
    elif others:
        whose = f" of {trees[0]}" if trees else ""
        rivals = listed(list(map(clone_title, others)), total=count)
        points.insert(0, f"how it relates to {rivals}{whose}")
    return f"On {', and '.join(points)}" if points else "None between the clones"
