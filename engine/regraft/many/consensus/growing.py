"""A tree that takes in one bundle at a time, and keeps the undisputed orders among those it has."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from regraft.many.consensus.orders import Seen, always_in_line, never_before
from regraft.many.consensus.places import SEEN_AFTER, SEEN_BEFORE, SEEN_SEPARATE, Places
from regraft.many.consensus.tally import PARENT_CHILD, related
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.model.relations import AFTER, BEFORE, Spans

NO_CLONE = -1
_MOST_TURNS = 8


@dataclass(frozen=True)
class _Demands:
    """The clones that must be earlier than a bundle, later, and on one path with it.

    `seen` is the row of `Places.seen` that they come from.
    """

    seen: Seen
    earlier: BoolArray
    later: BoolArray
    in_line: BoolArray


class GrowingTree:
    """The orders among the bundles that every tree has can always be kept: at worst, a new clone
    goes just below the lowest that must be earlier. That takes those to be on one path, which they
    are unless some joined as strays. The other orders are kept where they can be.

    A loss is left out unless it can go below its gain.
    """

    def __init__(self, places: Places, measure: str) -> None:
        self._places, self._measure = places, measure
        self._everywhere = places.everywhere
        self.clone_of = np.full(len(places.sizes), NO_CLONE)
        # How often each was displaced. A clone's first bundle stays, and so does a loss's gain.
        self._turns = np.zeros(len(places.sizes), dtype=np.int64)
        self._turns[[gain for gains in places.gain_of.values() for gain in gains]] = _MOST_TURNS
        self.parents = np.zeros(0, dtype=np.int64)

    def __len__(self) -> int:
        return len(self._parents)

    @property
    def parents(self) -> IntArray:
        return self._parents

    @parents.setter
    def parents(self, parents: IntArray) -> None:
        self._parents, self._spans = parents, Spans.of(parents)

    def copy(self) -> "GrowingTree":
        twin = copy(self)
        twin.clone_of, twin._turns = self.clone_of.copy(), self._turns.copy()
        return twin

    def clones(self) -> list[IntArray]:
        return [np.flatnonzero(self.clone_of == clone) for clone in range(len(self))]

    def join(self, bundle: int, votes: FloatArray, strays: BoolArray) -> list[int]:
        """Put it in the clone with most votes that the orders allow. Returns whom it displaced.

        Two `strays` that are always on one path are so by chance, and need not stay so. And a new
        clone between two large ones would part them: rather than that, a stray keeps only its
        strict orders, and displaces the small bundles that stand in its way.
        """
        is_stray = strays[bundle]
        for demands in self._demands(bundle, strays if is_stray else None):
            if self._join_or_hang(bundle, demands, votes):
                break
            if is_stray:
                demands = replace(demands, in_line=demands.earlier | demands.later)
                if self._join_or_hang(bundle, demands, votes):
                    break
                if displaced := self._displace(bundle, demands, votes):
                    return displaced
            if self._add_clone(bundle, demands):
                break
        return []

    def _join_or_hang(self, bundle: int, demands: _Demands, votes: FloatArray) -> bool:
        """In a clone that is there, or else as a new leaf."""
        allowed = self._may_hang_from(demands) & ~demands.earlier
        if not allowed.any():
            return self._add_clone(bundle, demands, as_leaf=True)
        best = np.flatnonzero(allowed & (votes == votes[allowed].max()))
        self.clone_of[bundle] = best[self._prices(bundle)[best].argmin() if len(best) > 1 else 0]
        return True

    def _displace(self, bundle: int, demands: _Demands, votes: FloatArray) -> list[int]:
        """Those who were displaced before weigh more, so that the turns come to an end."""
        if bundle in self._places.gain_of:
            return []
        is_ordered = (demands.seen == SEEN_BEFORE) | (demands.seen == SEEN_AFTER)
        placed = np.flatnonzero((self.clone_of != NO_CLONE) & is_ordered)
        relations = self._spans[:, None].relations(self._spans[self.clone_of[placed]])
        in_the_way = relations != np.where(demands.seen[placed] == SEEN_BEFORE, BEFORE, AFTER)
        weights = in_the_way @ (self._places.sizes * 2.0**self._turns)[placed]
        weights[in_the_way[:, self._turns[placed] >= _MOST_TURNS].any(axis=1)] = np.inf
        clone = np.lexsort((-votes, weights))[0]
        if weights[clone] == np.inf:
            return []
        displaced = placed[in_the_way[clone]]
        self.clone_of[bundle], self.clone_of[displaced] = clone, NO_CLONE
        self._turns[displaced] += 1
        found: list[int] = displaced.tolist()
        return found

    def add_clone(self, bundle: int) -> None:
        for demands in self._demands(bundle):
            if self._add_clone(bundle, demands):
                return

    def _demands(self, bundle: int, free: BoolArray | None = None) -> Iterator[_Demands]:
        """Those of all the bundles here; then only of those that every tree has.

        Of the `free` bundles, only strict orders count.
        """
        gains = self.clone_of[self._places.gain_of.get(bundle, [])]
        if NO_CLONE in gains:
            return
        seen = self._places.seen[bundle]
        for row in (seen, np.where(self._everywhere & self._everywhere[bundle], seen, 0)):
            earlier = self._holding(row == SEEN_AFTER)
            earlier[gains] = True
            later = self._holding(row == SEEN_BEFORE)
            in_line = always_in_line(row) if free is None else always_in_line(row) & ~free
            yield _Demands(row, earlier, later, self._holding(in_line) | earlier | later)

    def _add_clone(self, bundle: int, demands: _Demands, *, as_leaf: bool = False) -> bool:
        """Under the parent whose ancestors suit it best, and above what must be on its path."""
        seen = self._places.seen[bundle]
        suits = self._holding(seen & (SEEN_AFTER | SEEN_BEFORE | SEEN_SEPARATE) == SEEN_AFTER)
        unsuited = self._holding(never_before(self._places.seen[:, bundle]))
        merits = np.append(self._at_or_above(suits) - self._at_or_above(unsuited), 0)
        allowed = np.append(self._may_hang_from(demands), not demands.earlier.any())
        if as_leaf:
            allowed &= np.append(self._at_or_above(demands.in_line) == demands.in_line.sum(), False)
        if not allowed.any():
            return False
        parent = int(np.where(allowed, merits, -np.inf).argmax())
        parent = NO_PARENT if parent == len(self) else parent
        adopted = self._parents == parent
        if parent != NO_PARENT or self._places.germline:
            adopted &= self._at_or_below(demands.in_line) > 0
        self.clone_of[bundle], self._turns[bundle] = len(self), _MOST_TURNS
        self.parents = np.append(np.where(adopted, len(self), self._parents), parent)
        return True

    def _may_hang_from(self, demands: _Demands) -> BoolArray:
        earlier, later, in_line = demands.earlier, demands.later, demands.in_line
        on_its_paths = self._at_or_above(in_line) + self._at_or_below(in_line) - in_line
        allowed: BoolArray = (
            (self._at_or_above(earlier) == earlier.sum())
            & (self._at_or_below(later) == later.sum())
            & ~later
            & (on_its_paths == in_line.sum())
        )
        return allowed

    def _holding(self, bundles: BoolArray) -> BoolArray:
        holds = np.zeros(len(self) + 1, dtype=bool)
        holds[self.clone_of[bundles]] = True
        return holds[:-1]

    def _at_or_above(self, clones: BoolArray) -> IntArray:
        """For each clone, how many of these are on its path from the root."""
        starts, ends, size = self._spans.starts, self._spans.ends, len(self) + 1
        entered = np.bincount(starts[clones], None, size) - np.bincount(ends[clones], None, size)
        found: IntArray = entered.cumsum()[starts]
        return found

    def _at_or_below(self, clones: BoolArray) -> IntArray:
        passed = np.bincount(self._spans.starts[clones] + 1, None, len(self) + 1).cumsum()
        found: IntArray = passed[self._spans.ends] - passed[self._spans.starts]
        return found

    def _prices(self, bundle: int) -> FloatArray:
        """What a label of this bundle would add to the cost in each clone, up to a constant."""
        places, placed = self._places, self.clone_of != NO_CLONE
        spans, own = places.spans, places.spans[:, bundle, None]
        if self._measure == PARENT_CHILD:
            below, above = places.parents == own.starts, places.parents[:, [bundle]] == spans.starts
        else:
            below, above = own.before(spans), spans.before(own)
        weights = np.where(places.present[:, bundle], places.weights, 0)
        as_upper, as_lower = (
            np.bincount(
                self.clone_of[placed],
                ((places.weights.sum() - 2 * weights @ pairs) * places.sizes)[placed],
                len(self),
            )
            for pairs in (below, above)
        )
        makes_pairs = related(self._parents, self._measure)
        return np.asarray(makes_pairs @ as_upper + as_lower @ makes_pairs, dtype=np.float64)
