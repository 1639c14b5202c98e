"""Bipartite matching as a permutation distance (the paper's section 3.3, Theorem 8)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from regraft.base.errors import RegraftError, quoted
from regraft.model.arrays import NO_PARENT, IntArray, inverse, permuted, stable_order
from regraft.model.tree import Tree

_DEGREE = 3


@dataclass(frozen=True)
class MatchingReduction:
    """Two trees of one shape whose permutation distance gives the size of a maximum matching.

    Attributes:
        a, b: the trees, on the labels "0", "1", ...
        splits: how many times a vertex was split to bring every degree down to three.
    """

    a: Tree
    b: Tree
    splits: int

    def matching_size(self, distance: int) -> int:
        """The size of the graph's maximum matching, given the trees' permutation distance."""
        return len(self.a) - distance - self.splits


def trees_from_matching(edges: Iterable[tuple[Hashable, Hashable]]) -> MatchingReduction:
    """Build, in linear time, two trees that hide a bipartite graph's maximum matching (Theorem 8).

    Each edge is `(left vertex, right vertex)`. The two sides are named apart, so `(1, 1)` is an
    ordinary edge. A repeated edge counts once.

    The labels that an optimal permutation conserves are as many as the edges of a maximum
    matching, plus one for each split.

    >>> import regraft
    >>> trees = regraft.trees_from_matching([("u", 1), ("u", 2), ("v", 1), ("w", 1)])
    >>> trees.matching_size(regraft.permutation_distance(trees.a, trees.b).distance)
    2
    """
    left, right = _numbered_ends(edges)
    left, right, left_splits = _split(left, right)
    right, left, right_splits = _split(right, left)
    vertex_count = int(max(left.max(initial=-1), right.max(initial=-1))) + 1

    # The shape: a root, its vertices, three leaves under each, and then the root's extra leaves.
    core = 1 + (1 + _DEGREE) * vertex_count
    private = core - len(left)
    shape = np.zeros(core + private, dtype=np.int64)
    shape[0] = NO_PARENT
    shape[1 + vertex_count : core] = 1 + np.arange(vertex_count).repeat(_DEGREE)

    # An edge's label is under its vertex in each tree. Any other label is an extra leaf in just
    # one of the trees, so that no permutation can keep it.
    trees = []
    own, other = len(left) + np.arange(2 * private).reshape(2, -1)
    for ends, in_core, extra in (left, own, other), (right, other, own):
        labels = np.full(len(shape), -1)
        labels[1 + vertex_count + _DEGREE * ends + _ranks(ends)] = np.arange(len(ends))
        labels[labels < 0] = np.concatenate((in_core, extra))
        trees.append(Tree.from_array(permuted(shape, labels)))
    return MatchingReduction(trees[0], trees[1], left_splits + right_splits)


def _numbered_ends(edges: Iterable[tuple[Hashable, Hashable]]) -> tuple[IntArray, IntArray]:
    advice = "Give a list of (left vertex, right vertex) pairs, such as [('u', 'v'), ('u', 'w')]."
    if not isinstance(edges, Iterable):
        raise RegraftError(f"{quoted(edges)} is not a list of edges. {advice}")
    lefts: dict[Hashable, int] = {}
    rights: dict[Hashable, int] = {}
    distinct = {}
    for position, edge in enumerate(edges):
        try:
            # Text of two letters would unpack, and a set has no left and right.
            left, right = () if isinstance(edge, str | bytes | set | frozenset) else edge
            ends = lefts.setdefault(left, len(lefts)), rights.setdefault(right, len(rights))
        except (TypeError, ValueError):
            raise RegraftError(
                f"Edge {position} is {quoted(edge)}, which is no pair of vertices. {advice}"
            ) from None
        distinct[ends] = True
    left_ends, right_ends = np.array(list(distinct), dtype=np.int64).reshape(-1, 2).T
    return left_ends, right_ends


def _ranks(ends: IntArray) -> IntArray:
    """How many earlier edges each edge's vertex has."""
    degrees = np.bincount(ends)
    return inverse(stable_order(ends)) - (np.cumsum(degrees) - degrees)[ends]


def _split(own: IntArray, other: IntArray) -> tuple[IntArray, IntArray, int]:
    """Bring the degrees on one side down to three; returns both ends, and the number of splits.

    As in the proof of Theorem 8, a split hands two of a vertex's edges to a new copy, and joins the
    two through a new vertex on the other side, which adds exactly one to the maximum matching.
    """
    degrees = np.bincount(own)
    splits = np.maximum(degrees - _DEGREE, 0)
    # The copies form a path. The first keeps two of the edges, the last two, and the rest one each.
    first_copies = np.cumsum(splits + 1) - splits - 1
    on_path = np.clip(_ranks(own) - 1, 0, splits[own])
    count = int(splits.sum())
    joined = np.arange(count) + np.arange(len(degrees)).repeat(splits)
    joints = int(other.max(initial=-1)) + 1 + np.arange(count)
    return (
        np.concatenate((first_copies[own] + on_path, joined, joined + 1)),
        np.concatenate((other, joints, joints)),
        count,
    )
