"""Trees that hold the same clones need no preparing: they are rows of one array."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from regraft.many.bundles import Bundles, Placement
from regraft.model.arrays import NO_PARENT, IntArray, depths
from regraft.model.labels import loss_label
from regraft.model.tree import Tree

NO_CLONE_SET = -1
GERMLINE_SLOT = 0

# A tree's clone set, its parents in that set's slots, and the slot of its root.
Placed = tuple[int, NDArray[np.int32], int]


@dataclass(frozen=True)
class CloneSet:
    """Trees that hold the same clones, once each. Only the root rule acts on a pair of them.

    Attributes:
        parents: one tree a row. Slot 0 is a germline above every tree; the clones follow in order.
        roots: the slot of each tree's own root.
        sizes: how many labels each clone has.
    """

    parents: NDArray[np.int32]
    roots: IntArray
    sizes: IntArray

    def __getitem__(self, rows: IntArray) -> "CloneSet":
        return CloneSet(self.parents[rows], self.roots[rows], self.sizes)

    @cached_property
    def shapes(self) -> IntArray:
        """For each tree, a number that it shares with just the trees of its shape."""
        numbers: dict[tuple[int, ...], int] = {}
        shapes = []
        for parents in self.parents.astype(np.int64):
            above = parents.tolist()
            below: list[list[int]] = [[] for _ in range(len(above) + 1)]
            for node in np.argsort(-depths(parents)).tolist():
                below[above[node]].append(
                    numbers.setdefault(tuple(sorted(below[node])), len(numbers))
                )
            shapes += below[NO_PARENT]
        return np.array(shapes)


class Sorter:
    """Finds each tree's clone set, with the work on labels done once for each placement."""

    def __init__(self, bundles: Bundles) -> None:
        self._bundles = bundles
        self._numbers: dict[bytes, int] = {}
        self._sizes: list[IntArray] = []
        self._slots: dict[Placement, tuple[int, IntArray] | None] = {}
        self._like_losses = {name for name in bundles.mutations if name.endswith(loss_label(""))}

    def key(self, tree: Tree, placed: Placed | None) -> Hashable:
        """Equal for two trees only if no measure can tell them apart."""
        if placed:
            return placed[0], placed[1].tobytes(), placed[2], self._root_as_label(tree)
        return tree, self._root_as_label(tree)

    def clone_sets(
        self, trees: Sequence[Placed | None]
    ) -> tuple[list[CloneSet], IntArray, IntArray]:
        clone_set_of, row_of = np.full((2, len(trees)), NO_CLONE_SET)
        members: list[list[tuple[NDArray[np.int32], int]]] = [[] for _ in self._numbers]
        for number, placed in enumerate(trees):
            if placed:
                clone_set, parents, root = placed
                clone_set_of[number], row_of[number] = clone_set, len(members[clone_set])
                members[clone_set].append((parents, root))
        clone_sets = [
            CloneSet(
                np.array([parents for parents, _ in rows], dtype=np.int32),
                np.array([root for _, root in rows], dtype=np.int64),
                sizes,
            )
            for sizes, rows in zip(self._sizes, members, strict=True)
        ]
        return clone_sets, clone_set_of, row_of

    def placed(self, tree: Tree, placement: Placement) -> Placed | None:
        """None for a tree that is in no clone set."""
        if placement not in self._slots:
            self._slots[placement] = self._slotted(tree, placement)
        if (slotted := self._slots[placement]) is None:
            return None
        clone_set, slots = slotted
        root = int(slots[tree.root])
        if root != GERMLINE_SLOT and GERMLINE_SLOT in slots[:-1]:
            return None  # an empty node below the root
        parents = np.empty(slots.max() + 1, dtype=np.int32)
        parents[slots[:-1]] = slots[tree.parents]
        parents[GERMLINE_SLOT] = NO_PARENT
        return clone_set, parents, root

    def _slotted(self, tree: Tree, placement: Placement) -> tuple[int, IntArray] | None:
        """The clone set and each node's slot, with a last slot for what lies above the root."""
        clones = list(dict.fromkeys(placement.nodes.tolist()))
        if not clones or placement.repeats or len(tree) - len(clones) > 1:
            return None
        if self._has_label_like_a_loss(tree):
            return None
        slots = np.full(len(tree) + 1, GERMLINE_SLOT)
        slots[clones] = np.arange(1, len(clones) + 1)
        held = placement.bundles, slots[placement.nodes]
        clone_set = self._numbers.setdefault(np.array(held).tobytes(), len(self._numbers))
        if clone_set == len(self._sizes):
            sizes = np.bincount(held[1], self._bundles.sizes[placement.bundles])
            self._sizes.append(sizes[1:].astype(np.int64))
        return clone_set, slots

    def is_tidy(self, tree: Tree, placement: Placement) -> bool:
        """Whether its bundles say all that preparing it against another tidy tree would."""
        if placement.repeats or self._has_label_like_a_loss(tree) or self._root_as_label(tree):
            return False
        is_inner = np.bincount(tree.parents + 1, minlength=len(tree) + 1)[1:] > 0
        leaf_labelled = is_inner.sum() > 1 and not is_inner[placement.nodes].any()
        return len(placement.nodes) > 0 and not leaf_labelled

    def _has_label_like_a_loss(self, tree: Tree) -> bool:
        return bool(self._like_losses and self._like_losses & tree.label_set)

    def _root_as_label(self, tree: Tree) -> str | None:
        """The name of a mutation-free root, if another tree has it as a label: then it counts."""
        if tree.labels[tree.root] or tree.losses[tree.root]:
            return None
        name = tree._root_marker or tree.ids[tree.root]
        return name if name in self._bundles.mutations else None
