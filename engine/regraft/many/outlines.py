"""A pair of trees made ready from their bundles, at no cost for each label."""

from dataclasses import dataclass

import numpy as np

from regraft.many.bundles import Placement
from regraft.measures.overlay import Overlay, Stack
from regraft.model.arrays import (
    NO_PARENT,
    IntArray,
)
from regraft.model.tree import Tree
from regraft.prepare.slots import SlotPair, in_preorder, ranked_slot_pair

_ABSENT = -1


@dataclass(frozen=True)
class Outline:
    """A tree with its nodes in preorder; and its bundles, with the node and the size of each."""

    parents: list[int]
    bundles: IntArray
    nodes: IntArray
    sizes: IntArray

    @classmethod
    def of(cls, tree: Tree, placement: Placement, sizes: IntArray) -> "Outline":
        ranks, parents = in_preorder(tree.parents)
        return cls(parents, placement.bundles, ranks[placement.nodes], sizes[placement.bundles])


def slot_pair(a: Outline, b: Outline, *, main_only: bool = False) -> SlotPair | None:
    """None if the trees share no label. With `main_only`, the strays are left out."""
    in_a, in_b, sizes = a.nodes, _nodes_in(b, a.bundles), a.sizes
    if in_b is not b.nodes:
        shared = in_b != _ABSENT
        in_a, in_b, sizes = in_a[shared], in_b[shared], sizes[shared]
    if not len(sizes):
        return None
    return ranked_slot_pair(a.parents, in_a, b.parents, in_b, sizes, main_only)


def overlay(a: Outline, b: Outline) -> Overlay:
    """What `Overlay.of` gives for the two trees."""
    only_b, width = _nodes_in(a, b.bundles) == _ABSENT, len(b.parents) + 1
    in_a = np.append(a.nodes, np.full(only_b.sum(), _ABSENT)) + 1
    in_b = np.append(_nodes_in(b, a.bundles), b.nodes[only_b]) + 1
    codes, unit_of = np.unique(in_a * width + in_b, return_inverse=True)
    first, second = (
        Stack(np.append(NO_PARENT, np.add(tree.parents, 1))[None], nodes)
        for tree, nodes in zip((a, b), np.divmod(codes, width), strict=True)
    )
    sizes = np.bincount(unit_of, np.append(a.sizes, b.sizes[only_b]))
    return Overlay(first, second, sizes.astype(np.int64))


def _nodes_in(tree: Outline, bundles: IntArray) -> IntArray:
    if np.array_equal(tree.bundles, bundles):
        return tree.nodes
    places = np.minimum(tree.bundles.searchsorted(bundles), len(tree.bundles) - 1)
    return np.where(tree.bundles[places] == bundles, tree.nodes[places], _ABSENT)
