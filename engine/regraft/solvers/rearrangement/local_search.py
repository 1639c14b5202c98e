"""Improve a permutation by exchanging two names at a time. This proves nothing."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from regraft.base.budget import Budget
from regraft.model.arrays import NO_PARENT, Children, IntArray, inverse
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.slots import Clones

# What turning the trees into Python lists takes, during which nothing looks at the clock.
SETUP_SECONDS_PER_NODE = 1e-6

_MOST_SIBLINGS = 8  # tried for one node, so that a step stays cheap in a large family
_STEPS_BETWEEN_CHECKS = 256


def touched(forests: Forests, permutation: IntArray) -> IntArray:
    """The nodes that the permutation's script relabels or moves."""
    a, above_name = forests.a, forests.b[permutation]
    is_moved = (a != NO_PARENT) & (above_name != NO_PARENT) & (permutation[a] != above_name)
    return np.flatnonzero(is_moved | (permutation != np.arange(forests.size)))


class LocalSearch:
    """A permutation under change. An exchange is priced and made in constant time."""

    def __init__(self, forests: Forests, permutation: IntArray, budget: Budget) -> None:
        budget.check(forests.size * SETUP_SECONDS_PER_NODE)
        self._forests, self._budget = forests, budget
        self._a: list[int] = forests.a.tolist()
        self._b: list[int] = forests.b.tolist()
        self._children_in_b = Children.of(forests.b)
        self._names: list[int] = permutation.tolist()
        self._bearers: list[int] = inverse(permutation).tolist()
        # Under u * stride + v: how many of u's children keep their edges if u is named v.
        # The stride leaves a slot for "no parent", which no real pair shares.
        self._stride = forests.size + 1
        self._kept = Counter((forests.a * self._stride + forests.b[permutation]).tolist())
        self._hits = _Hits(forests.clones, permutation) if forests.clones else None

    @property
    def permutation(self) -> IntArray:
        return np.array(self._names, dtype=np.int64)

    def descend(self) -> None:
        """Go on while an exchange shortens the script, or relabels less at the same length."""
        improved = True
        while improved:
            improved = False
            for u, w in self._exchanges():
                if self._change(u, w) < (0, 0):
                    self._exchange(u, w)
                    improved = True

    def ties(self) -> Iterator[IntArray]:
        """Permutations one exchange away that cost the same; one may come twice."""
        own = self.permutation
        for u, w in self._exchanges():
            if self._change(u, w)[0] == 0:
                other = own.copy()
                other[[u, w]] = own[[w, u]]
                yield other

    def _exchanges(self) -> Iterator[tuple[int, int]]:
        """Those that give a touched node its own name back, or make its edge right."""
        a, b, names, bearers = self._a, self._b, self._names, self._bearers
        root = self._forests.root
        for step, node in enumerate(touched(self._forests, self.permutation).tolist()):
            if step % _STEPS_BETWEEN_CHECKS == 0:
                self._budget.check()
            if names[node] != node:
                yield node, bearers[node]
            parent, wanted = a[node], b[names[node]]
            if parent == NO_PARENT or wanted == NO_PARENT or names[parent] == wanted:
                continue
            if root != parent and root != wanted:
                yield parent, bearers[wanted]
            first, last = self._children_in_b.starts[names[parent] + 1 : names[parent] + 3]
            for name in self._children_in_b.nodes[first : min(last, first + _MOST_SIBLINGS)]:
                if a[bearers[name]] != parent:
                    yield node, bearers[name]

    def _change(self, u: int, w: int) -> tuple[int, int]:
        """What the exchange would add to the cost, and to the number of nodes relabelled."""
        a, b, names, kept = self._a, self._b, self._names, self._kept.get
        name_u, name_w = names[u], names[w]
        above_u, above_w = b[name_u], b[name_w]
        if self._hits is None:
            relabelled = 0
            if name_u == u:
                relabelled += 1
            elif name_w == u:
                relabelled -= 1
            if name_w == w:
                relabelled += 1
            elif name_u == w:
                relabelled -= 1
        else:
            relabelled = self._hits.more_missed(u, name_u, w, name_w)
        row_u, row_w = u * self._stride, w * self._stride
        change = kept(row_u + name_u, 0) + kept(row_w + name_w, 0)
        change -= kept(row_u + name_w, 0) + kept(row_w + name_u, 0)
        if a[u] != NO_PARENT:
            right = (NO_PARENT, names[a[u]])
            if above_u in right:
                change += 1
            if above_w in right:
                change -= 1
        if a[w] != NO_PARENT:
            right = (NO_PARENT, names[a[w]])
            if above_w in right:
                change += 1
            if above_u in right:
                change -= 1
        # An edge between the two was counted as lost twice, and not seen as gained.
        if (a[u] == w or a[w] == u) and (above_u == name_w or above_w == name_u):
            change -= 1
        return change + relabelled, relabelled

    def _exchange(self, u: int, w: int) -> None:
        names = self._names
        for node, name in (u, names[w]), (w, names[u]):
            row = self._a[node] * self._stride
            self._kept[row + self._b[names[node]]] -= 1
            self._kept[row + self._b[name]] += 1
            if self._hits:
                self._hits.send(node, names[node], name)
            names[node], self._bearers[name] = name, node


class _Hits:
    """How many slots hit each unit, which goes by its two clones."""

    def __init__(self, clones: Clones, slot_map: IntArray) -> None:
        rows = clones.in_a * len(slot_map)
        self._rows: list[int] = rows.tolist()
        self._columns: list[int] = clones.in_b.tolist()
        taken = Counter((rows + clones.in_b[slot_map]).tolist())
        self._counts = {unit: taken[unit] for unit in (rows + clones.in_b).tolist()}

    def more_missed(self, u: int, image_u: int, w: int, image_w: int) -> int:
        row_u, row_w, count = self._rows[u], self._rows[w], self._counts.get
        column_u, column_w = self._columns[image_u], self._columns[image_w]
        if row_u == row_w or column_u == column_w:
            return 0
        lost = (count(row_u + column_u), count(row_w + column_w)).count(1)
        return lost - (count(row_u + column_w), count(row_w + column_u)).count(0)

    def send(self, slot: int, old: int, new: int) -> None:
        for image, change in (old, -1), (new, 1):
            if (unit := self._rows[slot] + self._columns[image]) in self._counts:
                self._counts[unit] += change
