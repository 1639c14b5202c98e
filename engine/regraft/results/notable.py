"""What matters though it is no conflict: what only one tree has or loses, and unequal shares."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np

from regraft.model.shares import FloatArray
from regraft.results import naming
from regraft.results.positions import Group, Positions
from regraft.results.respellings import respellings_of
from regraft.wording.findings_cells import LARGE_DIFFERENCE, MANY_CELLS
from regraft.wording.phrases import CROWD

_BULK = 2 / 3
_ROUNDING = 1e-9


class ShareRange(TypedDict):
    """The least and the most of a share over a tree's samples."""

    least: float
    most: float
    samples: int


class Notable(TypedDict):
    """`side` is the tree, 0 or 1, that alone has or loses the subject, or has more of it.

    `shares` are those of the cells that have it, or that lost it, in each tree where known.
    `respelt` is what the other tree has that may be the same mutation, under another name.
    `called` is the clone of which it is the bulk, with its side unless both trees number it so.
    """

    kind: Literal["only", "lost", "share"]
    subject: Group
    side: int
    shares: list[ShareRange | None]
    respelt: Group | None
    called: NotRequired[dict[str, Any]]


def share_range(shares: FloatArray) -> ShareRange:
    """Of a figure for each sample, or of a row of them for each of several mutations."""
    return ShareRange(least=float(shares.min()), most=float(shares.max()), samples=shares.shape[-1])


def notable(positions: Positions, named_strays: Collection[str]) -> list[Notable]:
    """All that is highlighted or concerns many cells: the highlighted first, then the largest."""
    found = [
        one
        for one in (*only_in_one(positions), *(one for _, one in lost_in_one(positions)))
        if is_wanted(positions, one) or _weight(one) >= MANY_CELLS - _ROUNDING
    ]
    found += _unequal_shares(positions, named_strays)
    found.sort(key=lambda one: (not is_wanted(positions, one), bool(one["respelt"]), -_weight(one)))
    return found


def is_wanted(positions: Positions, one: Notable) -> bool:
    return one["subject"]["labels"][0] in positions.wanted_mutations


def _weight(one: Notable) -> float:
    first, second = (share["most"] if share else 0 for share in one["shares"])
    return abs(first - second)


def only_in_one(positions: Positions) -> Iterator[Notable]:
    """The mutations that the other tree lacks, clone by clone."""
    prepared = positions.prepared
    pairs = respellings_of(prepared)
    respelt = {pair.a: pair.b for pair in pairs} | {pair.b: pair.a for pair in pairs}
    sides, unusual = list(prepared.sides.values()), set(prepared.mutations.values())
    for side, given in enumerate((positions.a, positions.b)):
        tree, other = sides[side].tree, sides[1 - side].tree
        alike = defaultdict[object, dict[str, None]](dict)
        for label in sides[side].set_aside:
            mutation = prepared.mutations.get(label, label)
            if mutation not in other.label_set and not naming.is_loss(prepared, label):
                # One that is lost or gained again is in other cells than the rest of its clone.
                is_apart = mutation in unusual or mutation in respelt
                alike[mutation if is_apart else given.node_with[label]][mutation] = None
        for mutations in map(list, alike.values()):
            shares = tree.label_shares(mutations[:1])
            like = positions.named([respelt[mutations[0]]]) if mutations[0] in respelt else None
            yield _of_one_tree("only", positions.named(mutations), side, shares, like)


def lost_in_one(positions: Positions) -> Iterator[tuple[list[str], Notable]]:
    """The mutations that both trees have and only one loses, by the clones that lose them."""
    trees = [side.tree for side in positions.prepared.sides.values()]
    if not positions.prepared.mutations:
        return
    for side, (tree, other) in enumerate((trees, trees[::-1])):
        kept = other.label_set.difference(*other.losses)
        losers = defaultdict[str, list[int]](list)
        for node, lost in enumerate(tree.losses):
            for mutation in filter(kept.__contains__, lost):
                losers[mutation].append(node)
        alike = defaultdict[tuple[int, ...], list[str]](list)
        for mutation, nodes in sorted(losers.items()):
            alike[tuple(nodes)].append(mutation)
        for places, mutations in alike.items():
            shares = tree.cumulative_shares
            if shares is not None:
                shares = np.minimum(shares[list(places)].sum(axis=0), 1)
            yield mutations, _of_one_tree("lost", positions.named(mutations), side, shares, None)


def _of_one_tree(
    kind: Literal["only", "lost"],
    subject: Group,
    side: int,
    shares: FloatArray | None,
    respelt: Group | None,
) -> Notable:
    ranges: list[ShareRange | None] = [None, None]
    ranges[side] = None if shares is None else share_range(shares)
    return Notable(kind=kind, subject=subject, side=side, shares=ranges, respelt=respelt)


def _unequal_shares(positions: Positions, named_strays: Collection[str]) -> Iterator[Notable]:
    """Samples cannot be paired across trees, so only where each has one. Scatter is left out."""
    prepared = positions.prepared
    trees = [side.tree for side in prepared.sides.values()]
    if any(len(tree.samples) != 1 for tree in trees):
        return
    unusual = set(prepared.mutations.values())
    alike = defaultdict[object, dict[str, None]](dict)
    is_main = prepared.is_main.tolist()
    for label, unit in prepared.unit_of.items():
        if is_main[unit] or label in positions.wanted or label in named_strays:
            mutation = prepared.mutations.get(label, label)
            alike[mutation if mutation in unusual else unit][mutation] = None
    groups = list(map(list, alike.values()))
    first, second = (tree.label_shares([group[0] for group in groups]) for tree in trees)
    assert first is not None and second is not None
    for at in np.flatnonzero(abs(first - second)[:, 0] >= LARGE_DIFFERENCE - _ROUNDING).tolist():
        one = Notable(
            kind="share",
            subject=positions.named(groups[at]),
            side=0 if first[at, 0] > second[at, 0] else 1,
            shares=[share_range(first[at]), share_range(second[at])],
            respelt=None,
        )
        if len(groups[at]) > CROWD and (called := _called(positions, groups[at])):
            one["called"] = called
        yield one


def _called(positions: Positions, labels: list[str]) -> dict[str, Any] | None:
    clones = [positions.clone(side, positions.prepared.unit_of[labels[0]]) for side in (0, 1)]
    sides = [
        side
        for side, clone in enumerate(clones)
        if clone["number"] is not None and len(labels) >= _BULK * clone["size"]
    ]
    if not sides:
        return None
    is_alike = len(sides) == 2 and clones[0]["number"] == clones[1]["number"]
    return {"clone": dict(clones[sides[0]]), "side": None if is_alike else sides[0]}
