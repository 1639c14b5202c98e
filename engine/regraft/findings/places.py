"""Where some clones lie in one tree, in words that can be checked against its picture."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from regraft.model.arrays import NO_PARENT
from regraft.model.labels import sorted_labels
from regraft.results.positions import GivenTree, Group, Positions
from regraft.wording.phrases import CROWD


class Place(TypedDict):
    """`trunk` is None if only some are on it. `after` names the nearest clone above them all.

    `number` is that clone's own, if it is too large to go by one of its mutations.
    """

    trunk: bool | None
    after: Group | None
    in_clone: bool
    number: str | None
    directly: bool


def place_of(positions: Positions, tree: GivenTree, nodes: Sequence[int]) -> Place:
    distinct = set(nodes)
    above = tree.clone_above(distinct)
    on_trunk = {tree.on_trunk[node] for node in distinct}
    held = () if above == NO_PARENT else tree.labels[above]
    return Place(
        trunk=on_trunk.pop() if len(on_trunk) == 1 else None,
        after=positions.named([_landmark(positions, tree, above)]) if held else None,
        in_clone=len(held) > 1,
        number=tree.tree.clone_name(above) if len(held) > CROWD else None,
        directly=all(tree.earlier[node] == above for node in distinct),
    )


def _landmark(positions: Positions, tree: GivenTree, node: int) -> str:
    """One name for a clone: one that was asked about, or else one that both trees have."""
    held = tree.labels[node]
    if len(held) > CROWD and len(units := np.flatnonzero(tree.node_of == node)):
        largest = units.item(positions.sizes[units].argmax())
        name = positions.clone(0 if tree is positions.a else 1, largest)["label"]
        if name in held:  # else it is repeated, and is compared under the name of a copy
            return name
    shared = positions.prepared.unit_of
    return min(sorted_labels(held), key=lambda x: (x not in positions.wanted, x not in shared))
