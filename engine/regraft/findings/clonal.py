"""Which mutations nearly all tumour cells carry. Only shares can tell; a tree's shape cannot."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from regraft.model.shares import FloatArray, are_clonal
from regraft.results.clone_names import name_clone
from regraft.results.notable import ShareRange, share_range
from regraft.results.positions import GivenTree, Positions
from regraft.wording.phrases import CROWD
from regraft.wording.trace import Trace, trace

_MOST_CLONES = 4


class _Carried(NamedTuple):
    """Mutations that the same cells carry: those of a clone, or one that is lost or repeated."""

    node: int
    mutations: list[str]
    shares: FloatArray


def clonal(positions: Positions, trees: list[str], threshold: float) -> list[Trace]:
    """The clonal mutations, and one that only seems so; or that shares are not given."""
    given = positions.a, positions.b
    known = [side for side in (0, 1) if given[side].tree.samples]
    lacking = [trees[side] for side in (0, 1) if side not in known]
    unusual = set(positions.prepared.mutations.values())
    carried = {side: list(_carried(given[side], unusual)) for side in known}
    chosen = {side: [x for x in carried[side] if are_clonal(x.shares, threshold)] for side in known}
    if any(sum(len(x.mutations) for x in found) > CROWD for found in chosen.values()):
        found = [_by_clones(positions, given[x], chosen[x], trees[x]) for x in known if chosen[x]]
    else:
        found = _by_mutations(positions, chosen, trees)
    if without := [trees[side] for side in known if not chosen[side]]:
        found.append(trace("finding-none-clonal", trees=without))
    if not positions.prepared.has_strays:  # else nothing is said of what precedes the branching
        found += _seeming(positions, carried, trees, threshold)
    return [*found, trace("finding-no-shares", trees=lacking)] if lacking else found


def _carried(given: GivenTree, unusual: set[str]) -> Iterator[_Carried]:
    tree, cumulative = given.tree, given.tree.cumulative_shares
    assert cumulative is not None
    told: set[str] = set()
    for node in given.preorder:
        held = tree.labels[node]
        if plain := [label for label in held if label not in unusual]:
            yield _Carried(node, plain, cumulative[node])
        for label in sorted(unusual.intersection(held) - told):
            told.add(label)
            yield _Carried(node, [label], np.array([*tree.share(label).values()]))


def _by_mutations(
    positions: Positions, chosen: dict[int, list[_Carried]], trees: list[str]
) -> list[Trace]:
    shares = {
        side: {label: one.shares for one in found for label in one.mutations}
        for side, found in chosen.items()
    }
    both = [label for label in shares.get(0, ()) if label in shares.get(1, ())]
    lists = [(list(shares), both)]
    lists += [([side], [x for x in own if x not in both]) for side, own in shares.items()]

    def elsewhere(sides: list[int], labels: list[str]) -> ShareRange | None:
        other = (positions.b, positions.a)[sides[0]].tree.label_shares(labels)
        return None if other is None or sides[1:] else share_range(other)

    return [
        trace(
            "finding-clonal",
            trees=[trees[side] for side in sides],
            subject=positions.named(labels),
            least=min(float(shares[side][label].min()) for side in sides for label in labels),
            most=max(float(shares[side][label].max()) for side in sides for label in labels),
            elsewhere=elsewhere(sides, labels),
        )
        for sides, labels in lists
        if labels
    ]


def _by_clones(positions: Positions, given: GivenTree, chosen: list[_Carried], name: str) -> Trace:
    nodes = list(dict.fromkeys(one.node for one in chosen))
    shares = np.array([one.shares for one in chosen])
    return trace(
        "finding-clonal-clones",
        trees=[name],
        clones=[name_clone(given.tree, node, positions.wanted) for node in nodes[:_MOST_CLONES]],
        count=len(nodes),
        mutations=sum(len(one.mutations) for one in chosen),
        whole=sum(len(one.mutations) for one in chosen)
        == sum(len(given.labels[node]) for node in nodes),
        least=float(shares.min()),
        most=float(shares.max()),
    )


def _seeming(
    positions: Positions, carried: dict[int, list[_Carried]], trees: list[str], threshold: float
) -> list[Trace]:
    """Of the mutations that come before any branching and are not clonal, the rarest."""
    given = positions.a, positions.b
    found = [
        (side, one)
        for side, each in carried.items()
        for one in each
        if given[side].on_trunk[one.node] and not are_clonal(one.shares, threshold)
    ]
    if not found:
        return []
    side, rarest = min(found, key=lambda pair: pair[1].shares.max())
    subject, shares = positions.named(rarest.mutations), share_range(rarest.shares)
    return [trace("finding-subclonal", trees=[trees[side]], subject=subject, shares=shares)]
