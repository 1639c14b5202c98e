"""How two nodes of a tree are related: one is BEFORE or AFTER the other, SAME, or SEPARATE.

A subtree is one run of a preorder, its *span*, so each question is two comparisons.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from regraft.model.arrays import BoolArray, IntArray, inverse, preorder_and_sizes

# BEFORE is an ancestor, AFTER a descendant, and SEPARATE lies on another branch.
SEPARATE, BEFORE, AFTER, SAME = range(4)
RELATIONS = ("separate", "before", "after", "same-clone")  # their codes in results

Positions = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True, eq=False, slots=True)
class Spans:
    """Where the subtrees of some nodes start in a preorder, and where they have ended.

    Index it as an array, to choose nodes or add axes. A question about two `Spans` broadcasts:

    >>> spans = Spans.of(np.array([-1, 0, 0, 1]))
    >>> RELATIONS[spans.relation(1, 3)]
    'before'
    >>> spans[1].separate(spans).tolist()
    [False, False, True, False]
    >>> spans[:, None].before(spans).sum(axis=1).tolist()
    [3, 1, 0, 0]
    """

    starts: Positions
    ends: Positions

    @classmethod
    def of(cls, parents: IntArray) -> "Spans":
        """Those of all nodes of a tree or a forest, with siblings in the order of their indices."""
        walk, sizes = preorder_and_sizes(parents)
        starts = inverse(walk)
        return cls(starts, starts + sizes)

    @classmethod
    def of_each(cls, parents: IntArray) -> "Spans":
        """For one tree a row, a row of spans. They are narrow, as tables of pairs follow."""
        starts, ends = np.empty((2, *parents.shape), dtype=np.int32)
        for row, tree in enumerate(parents):
            spans = cls.of(tree)
            starts[row], ends[row] = spans.starts, spans.ends
        return cls(starts, ends)

    def __getitem__(self, index: Any) -> "Spans":
        return Spans(self.starts[index], self.ends[index])

    def __len__(self) -> int:
        return len(self.starts)

    def preorder(self) -> IntArray:
        """The nodes in preorder. Only for the spans of all nodes, as `of` gives them."""
        return inverse(self.starts.astype(np.int64, copy=False))

    def with_root_above(self) -> "Spans":
        """One more node above all the others. It comes last, so that NO_PARENT indexes it."""
        return Spans(np.append(self.starts, -1), np.append(self.ends, len(self) + 1))

    def relation(self, node: int, other: int) -> int:
        """How one node stands to another. Quicker than the questions below, for a single pair."""
        start, other_start = self.starts.item(node), self.starts.item(other)
        if start == other_start:
            return SAME
        if start < other_start:
            return BEFORE if other_start < self.ends.item(node) else SEPARATE
        return AFTER if start < self.ends.item(other) else SEPARATE

    def relations(self, others: "Spans") -> NDArray[np.int8]:
        """How each of these stands to each of the others: SEPARATE, BEFORE, AFTER or SAME."""
        # BEFORE and AFTER are one bit each, and SAME is both.
        at_or_before = self.at_or_before(others).view(np.int8)
        at_or_after = others.at_or_before(self).view(np.int8)
        found: NDArray[np.int8] = at_or_before * np.int8(BEFORE) | at_or_after * np.int8(AFTER)
        return found

    def before(self, others: "Spans") -> BoolArray:
        return (self.starts < others.starts) & (others.starts < self.ends)

    def at_or_before(self, others: "Spans") -> BoolArray:
        return (self.starts <= others.starts) & (others.starts < self.ends)

    def same(self, others: "Spans") -> BoolArray:
        found: BoolArray = self.starts == others.starts
        return found

    def separate(self, others: "Spans") -> BoolArray:
        return (self.ends <= others.starts) | (others.ends <= self.starts)
