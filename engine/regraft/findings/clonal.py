"""Which mutations nearly all tumour cells carry. Only shares can tell; a tree's shape cannot."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from regraft.model.shares import FloatArray, are_clonal
from regraft.results.clone_names import CloneName, name_clone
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
        found = _by_clones(positions, {x: chosen[x] for x in known if chosen[x]}, trees)
    else:
        found = _by_mutations(positions, chosen, trees)
    if without := [trees[side] for side in known if not chosen[side]]:
        found.append(trace("finding-none-clonal", trees=without))
    if not positions.prepared.has_strays:  # else nothing is said of what precedes the branching
        told = {x for one in found for x in one.evidence.get("subject", {}).get("labels", ())}
        seeming = _seeming(positions, carried, trees, threshold)
        found += [one for one in seeming if not told.issuperset(one.evidence["subject"]["labels"])]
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


def _by_clones(
    positions: Positions, chosen: dict[int, list[_Carried]], trees: list[str]
) -> list[Trace]:
    """One sentence for each tree, or one for both if they would name the same clones."""
    found = [_clones_of(positions, side, each, trees[side]) for side, each in chosen.items()]
    said = [one.evidence for one in found]
    names = [[(clone["number"], clone["label"]) for clone in one["clones"]] for one in said]
    is_all_named = all(one["whole"] and one["count"] <= _MOST_CLONES for one in said)
    if len(found) == 1 or names[0] != names[1] or not is_all_named:
        return found
    first, second = ({x for one in each for x in one.mutations} for each in chosen.values())
    alike = trace(
        "finding-clonal-alike",
        clones=said[0]["clones"],
        in_one=len(first ^ second),
        least=min(one["least"] for one in said),
        most=max(one["most"] for one in said),
    )
    return [alike]


def _name(positions: Positions, side: int, node: int) -> CloneName:
    """After its largest unit, as everywhere else, and so never after a stray."""
    given = (positions.a, positions.b)[side]
    units = np.flatnonzero((given.node_of == node) & (positions.sizes > 0))
    if not len(units):
        return name_clone(given.tree, node, positions.wanted)
    return positions.clone(side, units.item(positions.sizes[units].argmax()))


def _clones_of(positions: Positions, side: int, chosen: list[_Carried], name: str) -> Trace:
    given = (positions.a, positions.b)[side]
    nodes = list(dict.fromkeys(one.node for one in chosen))
    shares = np.array([one.shares for one in chosen])
    return trace(
        "finding-clonal-clones",
        trees=[name],
        clones=[_name(positions, side, node) for node in nodes[:_MOST_CLONES]],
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
