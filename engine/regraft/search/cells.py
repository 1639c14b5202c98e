"""The clones of one tree whose cells cannot occur in the other; see docs/cells.md.

Only main units count. A clone's *genotype* is the units at and above it. It can occur in the other
tree if it lies on one path there, holds all of each clone on that path but the last, and what it
lacks of the last lies below it in its own tree.
"""

from functools import cached_property

import numpy as np

from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.model.relations import Spans
from regraft.prepare import Prepared


class Genotypes:
    """Those of each node of the tree `side`, held against the other tree. Each answer is a flag
    for each node, and takes near-linear time."""

    def __init__(self, prepared: Prepared, side: str) -> None:
        own, other = prepared.sides[side], prepared.sides["b" if side == "a" else "a"]
        self._units = np.flatnonzero(prepared.is_main & (prepared.sizes > 0))
        self._parents = own.tree.parents
        self._own, self._other = Spans.of(own.tree.parents), Spans.of(other.tree.parents)
        self._here, self._there = own.node_of[self._units], other.node_of[self._units]

    @cached_property
    def disputed(self) -> BoolArray:
        here, there = self._own[self._here], self._other[self._there]
        last_start = self._most_on_path(there.starts)
        first_end = -self._most_on_path(-there.ends)
        sizes = _count_at_or_above(here, self._own)

        # Units sorted by their clone there, and within it by their place here. A node's last
        # clone is the deepest that its genotype reaches there, and goes by where it starts.
        width = len(self._own) + 1
        starts = np.sort(there.starts * width + here.starts)
        ends = np.sort(there.starts * width + here.ends)
        last = np.maximum(last_start, 0) * width
        begun = starts.searchsorted(last + self._own.starts, "right")
        held = begun - ends.searchsorted(last + self._own.starts, "right")
        below = starts.searchsorted(last + self._own.ends) - begun
        in_last = starts.searchsorted(last + width) - starts.searchsorted(last)
        last_clones = self._other[self._other.preorder()[last // width]]
        before_last = _count_at_or_above(there, last_clones) - in_last

        fits = (last_start < first_end) & (sizes - held == before_last) & (held + below == in_last)
        return self._with_their_clones((sizes > 0) & ~fits)

    def disputed_over(self, unit: int) -> BoolArray:
        """The disputed nodes for which this unit and some other are reason enough."""
        at = int(self._units.searchsorted(unit))
        if at == len(self._units) or self._units[at] != unit:
            return np.zeros(len(self._own), dtype=bool)
        here, there = self._own[self._here], self._other[self._there]

        def holds(units: BoolArray) -> IntArray:
            return _count_at_or_above(here[units], self._own)

        earlier, beside = there.before(there[at]), there.same(there[at])
        starts = np.sort(here[beside].starts)
        beside_below = starts.searchsorted(self._own.ends) - starts.searchsorted(
            self._own.starts, "right"
        )
        with_it = (
            (holds(there.separate(there[at])) > 0)
            | (holds(earlier) < earlier.sum())
            | (holds(beside) + beside_below < beside.sum())
        )
        without_it = (holds(there[at].before(there)) > 0) | (
            (holds(beside) > 0) & here[at].separate(self._own)
        )
        return self._with_their_clones(
            np.where(here[at].at_or_before(self._own), with_it, without_it)
        )

    def _with_their_clones(self, flags: BoolArray) -> BoolArray:
        """A node without units goes with its nearest ancestor that has some."""
        clone = self._clone_of
        found: BoolArray = flags[clone] & (clone != NO_PARENT)
        return found

    @cached_property
    def _clone_of(self) -> IntArray:
        deepest = self._most_on_path(self._own.starts[self._here])
        return np.where(deepest < 0, NO_PARENT, self._own.preorder()[np.maximum(deepest, 0)])

    def _most_on_path(self, values: IntArray) -> IntArray:
        """For each node, the greatest value of a unit at or above it; very low if it has none."""
        greatest = np.full(len(self._own) + 1, -(2**40))
        np.maximum.at(greatest, self._here, values)
        most, above = greatest.tolist(), self._parents.tolist()
        for node in self._own.preorder().tolist():
            most[node] = max(most[node], most[above[node]])
        return np.array(most[:-1])


def _count_at_or_above(marked: Spans, nodes: Spans) -> IntArray:
    """For each of the nodes, how many of the marked ones have begun by then and not yet ended."""
    begun = np.sort(marked.starts).searchsorted(nodes.starts, "right")
    counts: IntArray = begun - np.sort(marked.ends).searchsorted(nodes.starts, "right")
    return counts
