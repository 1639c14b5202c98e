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
from regraft.prepare.slots import SlotPair, slot_pair_of

_ABSENT = -1


@dataclass(frozen=True)
class Outline:
    """A tree and its bundles, with the node and the size of each."""

    parents: IntArray
    bundles: IntArray
    nodes: IntArray
    sizes: IntArray

    @classmethod
    def of(cls, tree: Tree, placement: Placement, sizes: IntArray) -> "Outline":
        return cls(tree.parents, placement.bundles, placement.nodes, sizes[placement.bundles])


def slot_pair(a: Outline, b: Outline, *, main_only: bool = False) -> SlotPair | None:
    """None if the trees share no label. With `main_only`, the strays are left out."""
    partners = _nodes_in(b, a.bundles)
    if not (shared := partners != _ABSENT).any():
        return None
    in_a, in_b, sizes = a.nodes[shared], partners[shared], a.sizes[shared]
    return slot_pair_of(a.parents, in_a, b.parents, in_b, sizes, main_only=main_only)


def overlay(a: Outline, b: Outline) -> Overlay:
    """What `Overlay.of` gives for the two trees."""
    only_b, width = _nodes_in(a, b.bundles) == _ABSENT, len(b.parents) + 1
    in_a = np.append(a.nodes, np.full(only_b.sum(), _ABSENT)) + 1
    in_b = np.append(_nodes_in(b, a.bundles), b.nodes[only_b]) + 1
    codes, unit_of = np.unique(in_a * width + in_b, return_inverse=True)
    first, second = (
        Stack(np.append(NO_PARENT, tree.parents + 1)[None], nodes)
        for tree, nodes in zip((a, b), np.divmod(codes, width), strict=True)
    )
    sizes = np.bincount(unit_of, np.append(a.sizes, b.sizes[only_b]))
    return Overlay(first, second, sizes.astype(np.int64))


def _nodes_in(tree: Outline, bundles: IntArray) -> IntArray:
    if np.array_equal(tree.bundles, bundles):
        return tree.nodes
    places = np.minimum(tree.bundles.searchsorted(bundles), len(tree.bundles) - 1)
    return np.where(tree.bundles[places] == bundles, tree.nodes[places], _ABSENT)
