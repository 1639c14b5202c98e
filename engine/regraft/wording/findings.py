"""Sentences for clinicians. They speak of mutations, clones and branches, and of nothing else."""

from collections.abc import Mapping
from typing import Any

from regraft.wording.clones import Clone, clone_in_full
from regraft.wording.findings_cells import gene_share
from regraft.wording.phrases import Group, agreeing, capital, counted, listed, names, opening
from regraft.wording.registry import words
from regraft.wording.shares import percent
from regraft.wording.summary import share_agreed

Place = Mapping[str, Any]

_RELATIONS = {
    "after": "after",
    "same-clone": "in the same clone as",
    "before": "before",
    "separate": "on a separate branch from",
}


def _is(subject: Group) -> str:
    return agreeing(subject["count"], "is", "are")


def _stands(subject: Group, relation: str) -> str:
    comes = agreeing(subject["count"], "comes", "come")
    return f"{comes if relation in ('before', 'after') else _is(subject)} {_RELATIONS[relation]}"


@words("finding-extent")
def _extent(
    *,
    shared: int,
    agreed: int,
    upper_bound: int,
    kinds: list[str],
    trees: list[str],
    clones: list[int],
) -> str:
    sizes = f"{trees[0]} has {counted(clones[0], 'clone')}, and {trees[1]} has {clones[1]:,}."
    if clones[0] == clones[1]:
        sizes = f"Each has {counted(clones[0], 'clone')}."
    share = share_agreed(shared, agreed, upper_bound, kinds)
    if agreed == upper_bound < shared:
        share = f"{share[:-1]} ({min(99, round(100 * agreed / shared))}%)."
    return f"{share} {sizes}" if shared > 1 else sizes


@words("finding-key")
def _key(*, losses: bool, clonal: float | None, disputed: bool) -> str:
    less = ", less any that are lost" if losses else ""
    key = (
        "Read each tree downwards. A clone is a group of cells with its own mutations and those "
        f"of all clones that lead to it{less}."
    )
    if clonal is None:
        return key + " A mutation that comes before any branching need not be in every tumour cell."
    key += (
        f" Shares are of the tumour cells; clonal means at least {100 * clonal:g}% in every sample."
    )
    if disputed:
        key += " A disagreement touches the cells of one tree that could not occur in the other."
    return key


@words("finding-weights")
def _weights(*, trees: list[str], weights: list[float]) -> str:
    shown = [percent(x) if max(weights) <= 1 else f"{x:,.4g}" for x in weights]
    return f"The posterior weight of {trees[0]} is {shown[0]}, and that of {trees[1]} {shown[1]}."


@words("finding-names")
def _names(*, subject: Group) -> str:
    return opening(subject)


def _place(place: Place) -> str:
    where = {True: "before any branching", False: "on a branch", None: ""}[place["trunk"]]
    if place["after"]:
        after = "directly after" if place["directly"] else "after"
        clone = ("the clone of " if place["in_clone"] else "") + names(place["after"])
        if place["number"] is not None:
            clone = f"clone {place['number']}"
        return ", ".join(filter(None, [where, f"{after} {clone}"]))
    if not place["directly"]:
        return "on a branch that starts at the root" if place["trunk"] is False else where
    return "in the earliest clone" if place["trunk"] else "at the start of one of several branches"


@words("finding-exception-place")
def _exception_place(*, place: Place, contrasts: dict[str, Group]) -> str:
    return " ".join(f"{capital(part)}." for part in _parts(place, contrasts))


def _parts(place: Place, contrasts: dict[str, Group]) -> list[str]:
    phrases = _RELATIONS | {"after": "also after"} if place["after"] else _RELATIONS
    against = [
        f"{phrase} {names(others, 2)}"
        for relation, phrase in phrases.items()
        if (others := contrasts.get(relation))
    ]
    return list(filter(None, [_place(place), *against])) or ["in several places"]


@words("finding-tie")
def _tie(*, rivals: Group) -> str:
    what = agreeing(rivals["count"], "an exception", "exceptions")
    return f"A tie: {names(rivals)} could equally be called {what} instead."


@words("finding-unsettled")
def _unsettled() -> str:
    return "Not settled: other mutations might be called the exceptions instead."


@words("finding-exception")
def _exception(
    *,
    subject: Group,
    trees: list[str],
    places: list[dict[str, Any]],
    rivals: Group | None,
    certain: bool,
) -> str:
    first, second = ("; ".join(_parts(**place)) for place in places)
    tie = "" if certain else f" {_tie(rivals=rivals) if rivals else _unsettled()}"
    return (
        f"In {trees[0]}, {names(subject)} {_is(subject)} {first}. In {trees[1]}, "
        f"{agreeing(subject['count'], 'it is', 'they are')} {second}.{tie}"
    )


@words("finding-trunk-differs")
def _trunk_differs(*, subject: Group, trees: list[str], unshared: bool) -> str:
    why = " The branching there is due to mutations that only one tree has." if unshared else ""
    return (
        f"{opening(subject)} {_stands(subject, 'before')} any branching in {trees[0]}, but not in "
        f"{trees[1]}.{why}"
    )


@words("finding-finer")
def _finer(*, subject: Group, others: Group, clones: int, trees: list[str]) -> str:
    return (
        f"{trees[1]} puts in order the mutations of {counted(clones, 'clone')} of {trees[0]}, "
        f"such as {names(subject, 1)} before {names(others, 1)}. That is no conflict."
    )


@words("finding-no-trunk")
def _no_trunk() -> str:
    return "Both trees branch from the very start."


@words("finding-trunk")
def _trunk(*, first: Group | None, rest: Group, same_order: bool) -> str:
    how = ", in the same order" if same_order and rest["count"] > 1 else ""
    if not first:
        return f"In both trees {names(rest, 4)} {_stands(rest, 'before')} any branching{how}."
    if rest["count"]:
        return (
            f"Both trees start with {names(first)}, and have {names(rest)} before any branching"
            f"{how}."
        )
    together = ", in one clone" if first["count"] > 1 else ""
    return f"Both trees start with {names(first, 4)}{together}."


@words("finding-agreement")
def _agreement(*, subject: Group, relation: str, others: Group) -> str:
    return f"In both trees {names(subject)} {_stands(subject, relation)} {names(others)}."


@words("finding-clone")
def _clone(*, subject: Group) -> str:
    return f"In both trees {names(subject)} are in the same clone."


@words("finding-place")
def _gene_place(
    *,
    place: Place,
    clone: int,
    lost: bool,
    named: Clone | None,
    shares: dict[str, Any] | None,
    variants: list[str],
) -> str:
    where = _place(place)
    if named:
        where = (
            f"in {clone_in_full(named)}, {where.replace('in the earliest clone', 'the earliest')}"
        )
    elif clone > 1 and not place["after"]:
        where += f", with {counted(clone - 1, 'other')}"
    if lost:
        where += "; lost again in a later clone"
    parts = [f"As {listed(variants)}" if variants else "", gene_share(shares) if shares else ""]
    return ". ".join(filter(None, [*parts, capital(where)]))


@words("finding-no-place")
def _no_place(*, loss: bool, instead: Group) -> str:
    if loss:
        return "No such loss in this tree"
    return "Not in this tree" + (f", which has {names(instead, 2)}" if instead["count"] else "")


@words("finding-disputed")
def _disputed(
    *, others: Group, lost_in_one: bool, trunk_in_one: bool, clonal_in_one: bool, set_aside: bool
) -> str:
    points = [f"how it relates to {names(others, 2)}"] if others["count"] else []
    if trunk_in_one:
        points.append("whether it comes before any branching")
    if lost_in_one:
        points.append("whether it is lost")
    if clonal_in_one:
        points.append("whether it is clonal")
    if points:
        return f"On {', and '.join(points)}"
    return "None among the shared mutations" if set_aside else "None"


@words("finding-not-compared")
def _not_compared() -> str:
    return "Only one tree has it"


@words("finding-absent")
def _absent(*, genes: Group, similar: Group, unnamed: bool) -> str:
    hint = f" Similar names in the trees: {names(similar)}." if similar["count"] else ""
    if unnamed:
        hint = " The trees give positions or numbers, so no gene can be found in them by name."
    return (
        f"{opening(genes, len(genes['labels']))} {agreeing(genes['count'], 'is', 'are')} in "
        f"neither tree under that name. This does not rule out a mutation in the tumour.{hint}"
    )
