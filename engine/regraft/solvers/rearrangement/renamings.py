"""Sets of pairs (u, v), each read as "u is renamed v" and coded as u * n + v."""

from dataclasses import dataclass

import numpy as np

from regraft.base.budget import SearchStopped
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, run_starts, stable_order
from regraft.solvers.rearrangement.script import cost
from regraft.solvers.slots import NO_UNIT, Clones, is_later

# No list that goes into a model grows past this, which keeps a search far below 2 GB.
MOST_ENTRIES = 8_000_000


def spread(counts: IntArray) -> tuple[IntArray, IntArray]:
    """Every (i, j) with j < counts[i]. All that can outgrow the trees is sized here first."""
    if counts.sum() > MOST_ENTRIES:
        raise SearchStopped("model-size")
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


def join(left: IntArray, right: IntArray) -> tuple[IntArray, IntArray]:
    """Every (i, j) with left[i] == right[j], in order. Keys are not negative."""
    counts = np.bincount(right, minlength=left.max(initial=0) + 1)
    owners, ranks = spread(counts[left])
    return owners, stable_order(right)[(np.cumsum(counts) - counts)[left[owners]] + ranks]


def union(*code_lists: IntArray) -> IntArray:
    """Sorted and without repeats; several times faster than `np.unique`."""
    codes = np.sort(np.concatenate(code_lists))
    return codes[run_starts(codes)]


def run_lengths(starts: IntArray, total: int) -> IntArray:
    """For the `run_starts` of so many keys; on few of them, several times faster than `np.diff`."""
    ends = np.empty_like(starts)
    ends[:-1], ends[-1:] = starts[1:], total
    return ends - starts


def positions(sorted_codes: IntArray, wanted: IntArray) -> IntArray:
    """Where each wanted code stands, or -1."""
    places = np.searchsorted(sorted_codes, wanted)
    return np.where(np.append(sorted_codes, -1)[places] == wanted, places, -1)


@dataclass(frozen=True)
class Forests:
    """The two parent arrays, the node that must keep its name, if any, and their clones.

    With `clones` the nodes are slots, and a "permutation" is a map between them.
    """

    a: IntArray
    b: IntArray
    root: int | None
    clones: Clones | None = None

    @property
    def size(self) -> int:
        return len(self.a)

    def is_movable(self, nodes: IntArray) -> BoolArray:
        """Whether each is a node (not "no parent") that may be renamed."""
        movable: BoolArray = nodes != NO_PARENT
        return movable if self.root is None else movable & (nodes != self.root)

    def cost(self, permutation: IntArray) -> int:
        return cost(self.a, self.b, permutation, self.clones)

    def unit_hit(self, u: IntArray, v: IntArray) -> IntArray:
        """The unit that can keep its label if u goes to v, or NO_UNIT."""
        return np.where(u == v, u, NO_UNIT) if self.clones is None else self.clones.unit_hit(u, v)

    def continues_a_run(self, u: IntArray, v: IntArray) -> BoolArray:
        """Whether the parents of u and v are in the same two clones as they are."""
        if self.clones is None:
            return np.zeros(len(u), dtype=bool)
        later: BoolArray = (
            is_later(self.a, self.clones.in_a)[u] & is_later(self.b, self.clones.in_b)[v]
        )
        return later

    def hitting_pairs(self) -> IntArray:
        """All the pairs that hit a unit. Without clones, those are each (u, u)."""
        if self.clones is None:
            return np.arange(self.size) * (self.size + 1)
        units, u = join(self.clones.in_a, self.clones.in_a)
        first, v = join(self.clones.in_b[units], self.clones.in_b)
        return union(u[first] * self.size + v)

    def pairs_above(self, pairs: IntArray, levels: int) -> IntArray:
        """The renamings that keep these pairs' edges, those that keep theirs, and so on up."""
        found = []
        u, v = np.divmod(pairs, self.size)
        for _ in range(levels):
            u, v = self.a[u], self.b[v]
            is_renaming = self.is_movable(u) & self.is_movable(v) & (u != v)
            u, v = u[is_renaming], v[is_renaming]
            found.append(u * self.size + v)
        return union(*found)

    def pairs_below(self, pairs: IntArray, in_a: BoolArray, in_b: BoolArray) -> IntArray:
        """For each pair (u, v), every marked child of u with every marked child of v."""
        u, v = np.divmod(pairs, self.size)
        nodes_a, nodes_b = np.flatnonzero(in_a), np.flatnonzero(in_b)
        pair, child_a = join(u + 1, self.a[nodes_a] + 1)
        first, child_b = join(v[pair] + 1, self.b[nodes_b] + 1)
        return nodes_a[child_a[first]] * self.size + nodes_b[child_b]
