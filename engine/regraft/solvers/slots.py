"""Clones as chains of blank slots, which have one shape in every order; see docs/clones.md.

Slot u of either tree is where unit u lies in the order that the search starts from. A *map* sends
each slot of the first tree to one of the second. It *hits* a unit if it sends some slot of the
unit's first clone to a slot of its second. The unit can lie there, and then keeps its label.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from regraft.model.arrays import (
    NO_PARENT,
    BoolArray,
    IntArray,
    depths,
    inverse,
    permuted,
    stable_order,
)

NO_UNIT = -1


@dataclass(frozen=True)
class Orders:
    """For each tree, the unit that lies in each slot."""

    in_a: IntArray
    in_b: IntArray

    def trees(self, a: IntArray, b: IntArray) -> tuple[IntArray, IntArray]:
        return permuted(a, self.in_a), permuted(b, self.in_b)

    def permutation(self, slot_map: IntArray) -> IntArray:
        """What the map does to the labels."""
        permutation: IntArray = self.in_b[slot_map[inverse(self.in_a)]]
        return permutation

    def slot_map(self) -> IntArray:
        """The map that relabels nothing."""
        slot_map: IntArray = inverse(self.in_b)[self.in_a]
        return slot_map


@dataclass(frozen=True)
class Clones:
    """Each slot's clone in each tree, numbered from 0. No two units share both their clones."""

    in_a: IntArray
    in_b: IntArray

    @classmethod
    def of(cls, in_a: IntArray, in_b: IntArray) -> "Clones | None":
        """From any numbers from -1 up. None if each clone has one slot: no order is open."""
        in_a, in_b = by_first(in_a), by_first(in_b)
        return None if min(in_a.max(), in_b.max()) + 1 == len(in_a) else cls(in_a, in_b)

    @cached_property
    def shared(self) -> tuple[BoolArray, BoolArray]:
        """For each tree, the slots whose clone has others."""
        return np.bincount(self.in_a)[self.in_a] > 1, np.bincount(self.in_b)[self.in_b] > 1

    @cached_property
    def is_open(self) -> BoolArray:
        """The units whose slot is open in at least one tree."""
        is_open: BoolArray = self.shared[0] | self.shared[1]
        return is_open

    def exchanged(self) -> "Clones":
        return Clones(self.in_b, self.in_a)

    def unit_hit(self, slots_a: IntArray, slots_b: IntArray) -> IntArray:
        """The unit that each pair of slots hits, or NO_UNIT."""
        codes, units = self._sorted_units
        wanted = self.in_a[slots_a] * len(units) + self.in_b[slots_b]
        places = codes[:-1].searchsorted(wanted)
        return np.where(codes[places] == wanted, units[places], NO_UNIT)

    def missed(self, slot_map: IntArray) -> int:
        """How many units the map does not hit: those that its script relabels."""
        hit = self.unit_hit(np.arange(len(slot_map)), slot_map)
        return int(np.count_nonzero(np.bincount(hit + 1, minlength=len(hit) + 1)[1:] == 0))

    def orders(self, slot_map: IntArray, spared: int | None = None) -> Orders:
        """Orders in which the map relabels only what it misses. Slot `spared` keeps its label."""
        slots = np.arange(len(slot_map))
        hit = self.unit_hit(slots, slot_map)
        slot_of = np.full(len(slots) + 1, NO_UNIT)
        slot_of[hit] = slots
        if spared is not None:
            slot_of[hit[spared]] = spared
        return self._filled(slot_map, slot_of[:-1])

    def other_orders(self, slot_map: IntArray, orders: Orders) -> Iterator[Orders]:
        """Orders that serve as well and lie one exchange away. There are none only if no other do.

        A relabelled unit may change places with another in its clone; or a unit that is hit twice
        may take its other pair of slots.
        """
        slots = np.arange(len(slot_map))
        hit = self.unit_hit(slots, slot_map)
        relabelled = np.flatnonzero(orders.in_a != hit)
        for slot in relabelled[hit[relabelled] != NO_UNIT].tolist():
            yield self.orders(slot_map, spared=slot)
        for side, clone, free in (0, self.in_a, relabelled), (1, self.in_b, slot_map[relabelled]):
            free = free[stable_order(clone[free])]
            for at in np.flatnonzero(np.diff(clone[free]) == 0).tolist():
                both = [orders.in_a.copy(), orders.in_b.copy()]
                both[side][free[at : at + 2]] = both[side][free[[at + 1, at]]]
                yield Orders(*both)

    def _filled(self, slot_map: IntArray, slot_of: IntArray) -> Orders:
        hit, missed = np.flatnonzero(slot_of != NO_UNIT), np.flatnonzero(slot_of == NO_UNIT)
        both = []
        for clone, slots in (self.in_a, slot_of[hit]), (self.in_b, slot_map[slot_of[hit]]):
            order = np.full(len(slot_map), NO_UNIT)
            order[slots] = hit
            free = np.flatnonzero(order == NO_UNIT)
            order[free[stable_order(clone[free])]] = missed[stable_order(clone[missed])]
            both.append(order)
        return Orders(*both)

    @cached_property
    def _sorted_units(self) -> tuple[IntArray, IntArray]:
        codes = self.in_a * len(self.in_a) + self.in_b
        units = stable_order(codes)
        return codes[units], units


def by_first(clone: IntArray) -> IntArray:
    """Clones numbered as they first come up, so that no tie goes by how a file listed its nodes."""
    slots = np.arange(len(clone))
    firsts = np.empty(clone.max() + 2, dtype=np.int64)
    firsts[clone[::-1]] = slots[::-1]
    numbers: IntArray = (np.cumsum(firsts[clone] == slots) - 1)[firsts[clone]]
    return numbers


def is_later(parents: IntArray, clone: IntArray) -> BoolArray:
    """The slots that are not the first of their clone."""
    later: BoolArray = (parents != NO_PARENT) & (clone[parents] == clone)
    return later


def middles_as_one(parents: IntArray, clone: IntArray, apart: int) -> IntArray:
    """For each slot, itself if it is among so many at an end of its chain, or else a stand-in."""
    slots, sizes = np.lexsort((depths(parents), clone)), np.bincount(clone)
    firsts = (np.cumsum(sizes) - sizes)[clone]
    places = inverse(slots) - firsts
    is_middle = (places >= apart) & (places < sizes[clone] - apart)
    like: IntArray = slots[firsts + np.where(is_middle, apart, places)]
    return like
