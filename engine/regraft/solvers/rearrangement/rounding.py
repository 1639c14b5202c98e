"""From the shares that a linear programme gives to its pairs, to a permutation."""

from collections import defaultdict

import numpy as np

from regraft.model.arrays import NO_PARENT, IntArray
from regraft.solvers.linear import FloatArray
from regraft.solvers.rearrangement.four_steps import close_into_cycles
from regraft.solvers.rearrangement.renamings import Forests

_OPEN = -1


def rounded(forests: Forests, pairs: IntArray, shares: FloatArray) -> IntArray:
    """Take pairs by falling share, then place the other nodes so as to keep what edges we can."""
    partial = _PartialMap(forests)
    if forests.root is not None:
        partial.take(forests.root, forests.root)
    used = np.flatnonzero(shares > 0.25)
    u, v = np.divmod(pairs[used[np.argsort(-shares[used].round(3), kind="stable")]], forests.size)
    for node, name in zip(u.tolist(), v.tolist(), strict=True):
        partial.take(node, name)
    if _OPEN in partial.names:
        partial.grow_upwards()
        partial.grow_downwards()
    return close_into_cycles(np.array(partial.names))


class _PartialMap:
    def __init__(self, forests: Forests) -> None:
        self.a: list[int] = forests.a.tolist()
        self.b: list[int] = forests.b.tolist()
        self.names = [_OPEN] * forests.size
        self.bearers = [_OPEN] * forests.size
        self.taken: list[int] = []

    def take(self, node: int, name: int) -> None:
        if self.names[node] == _OPEN and self.bearers[name] == _OPEN:
            self.names[node], self.bearers[name] = name, node
            self.taken.append(node)

    def grow_upwards(self) -> None:
        for node in self.taken:  # the list grows as we go
            parents = self.a[node], self.b[self.names[node]]
            if NO_PARENT not in parents:
                self.take(*parents)

    def grow_downwards(self) -> None:
        """Pair the open children of every pair. When none are left, pair two open parents."""
        below_a, below_b = _open_children(self.a, self.names), _open_children(self.b, self.bearers)
        parents_a, parents_b = (
            sorted(below.keys() - {NO_PARENT}, key=lambda node: (len(below[node]), node))
            for below in (below_a, below_b)
        )
        while self.taken:
            node = self.taken.pop()
            if node in below_a:
                self.take_in_turn(below_a[node], below_b.get(self.names[node], []))
            while not self.taken and parents_a and parents_b:
                if not self.is_open_parent(self.names, parents_a[-1], below_a):
                    parents_a.pop()
                elif not self.is_open_parent(self.bearers, parents_b[-1], below_b):
                    parents_b.pop()
                else:
                    self.take(parents_a[-1], parents_b[-1])
        # A root on either side makes an edge free, so two roots together would waste one.
        non_roots = [node for node, parent in enumerate(self.a) if parent != NO_PARENT]
        self.take_in_turn(non_roots, below_b.get(NO_PARENT, []))

    def take_in_turn(self, nodes: list[int], names: list[int]) -> None:
        open_nodes = [node for node in nodes if self.names[node] == _OPEN]
        open_names = [name for name in names if self.bearers[name] == _OPEN]
        for node, name in zip(open_nodes, open_names, strict=False):
            self.take(node, name)

    @staticmethod
    def is_open_parent(partners: list[int], node: int, below: dict[int, list[int]]) -> bool:
        return partners[node] == _OPEN and any(partners[child] == _OPEN for child in below[node])


def _open_children(parents: list[int], partners: list[int]) -> dict[int, list[int]]:
    """Each node's children without a partner, those with most such children first."""
    below = defaultdict(list)
    for node, partner in enumerate(partners):
        if partner == _OPEN:
            below[parents[node]].append(node)
    counts = {node: len(children) for node, children in below.items()}
    return {
        node: sorted(children, key=lambda child: -counts.get(child, 0))
        for node, children in below.items()
    }
