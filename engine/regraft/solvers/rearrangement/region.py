"""The part of two large trees that lies near their differences.

The forests induced on any set of nodes are no further apart than the whole: a cut never raises
the distance, and a node without edges can be spliced out of its cycle at no loss. So any choice
of region gives a lower bound, and a poor choice costs only time.
"""

import numpy as np

from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, mapped, stable_order
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.script import disagreeing
from regraft.solvers.slots import Clones

_MOST_WIDENINGS = 8


def region_near(forests: Forests, permutation: IntArray, radius: int) -> IntArray:
    """The nodes within `radius` steps of a relabelled node, a wrong edge or one of its ends."""
    n = forests.size
    wrong = np.flatnonzero(disagreeing(forests.a, forests.b))
    ends = np.concatenate([forests.a[wrong], forests.b[wrong]])
    inside = np.append(permutation != np.arange(n), False)  # the last slot takes "no parent"
    inside[wrong] = inside[ends] = True
    # Enough of a large family to outweigh the wrong edges that pull its parent elsewhere.
    quota = radius * (np.bincount(ends, minlength=n + 1) + 4)
    sides = [
        (parents, forests.is_movable(parents) & (_sibling_ranks(parents) < quota[parents]))
        for parents in (forests.a, forests.b)
    ]
    for _ in range(radius):
        before = inside.copy()
        for parents, is_eligible in sides:
            inside[parents[before[:n]]] = True
            inside[:n] |= before[parents] & is_eligible
    if forests.root is not None:
        inside[forests.root] = True
    inside = inside[:n]
    return np.flatnonzero(inside if forests.clones is None else _whole(forests.clones, inside))


def _whole(clones: Clones, inside: BoolArray) -> BoolArray:
    """With every clone that it touches, so that it holds the same units in all orders."""
    for _ in range(_MOST_WIDENINGS):
        before = inside
        for clone in clones.in_a, clones.in_b:
            inside = np.bincount(clone, inside)[clone] > 0
        if np.array_equal(before, inside):
            return inside
    whole: BoolArray = inside | clones.is_open
    return whole


def induced(forests: Forests, nodes: IntArray) -> Forests:
    """The forests on `nodes`, numbered in their order. They must include the fixed root."""
    numbers = np.full(forests.size, NO_PARENT)
    numbers[nodes] = np.arange(len(nodes))
    root = None if forests.root is None else int(numbers[forests.root])
    clones = forests.clones and Clones.of(forests.clones.in_a[nodes], forests.clones.in_b[nodes])
    return Forests(
        mapped(forests.a[nodes], numbers), mapped(forests.b[nodes], numbers), root, clones
    )


def _sibling_ranks(parents: IntArray) -> IntArray:
    counts = np.bincount(parents + 1)
    order = stable_order(parents + 1)
    ranks = np.empty_like(parents)
    ranks[order] = np.arange(len(parents)) - (np.cumsum(counts) - counts)[parents[order] + 1]
    return ranks
