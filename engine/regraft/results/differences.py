"""The agreement's exceptions, gathered into differences that can each be told in one breath."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from regraft.model.arrays import BoolArray, IntArray
from regraft.model.relations import AFTER, BEFORE, SEPARATE
from regraft.results.agreement import Agreement, cover_of
from regraft.results.cells import Cells
from regraft.results.positions import CONFLICTS, Pattern, Positions

# Whether a unit is in every smallest set of exceptions, in only some, or that is not known.
Blame = Literal["certain", "tied", "unsettled"]

# Each of these is held against every unit, to put those of one size in order.
_MOST_WEIGHED = 40
_MOST_COUNTED = 200  # likewise, to count the cells that they touch


@dataclass(frozen=True, eq=False)
class Difference:
    """Exceptions that stand alike to every agreed mutation, in each tree. The topmost is first."""

    positions: Positions
    _cells: Cells
    agreed: BoolArray
    units: IntArray
    blame: Blame

    @cached_property
    def size(self) -> int:
        return int(self.positions.sizes[self.units].sum())

    @cached_property
    def cells(self) -> Cells:
        """The disputed cells in whose conflict these take part."""
        return self._cells.touched_by([self.positions.prepared.names[self.units.item(0)]])

    @cached_property
    def conflict_sizes(self) -> dict[Pattern, int]:
        """How many agreed mutations are in conflict with these in each way; the most first."""
        positions, unit = self.positions, self.units.item(0)
        patterns = 4 * positions.a.relations(unit) + positions.b.relations(unit)
        sizes = np.bincount(patterns, np.where(self.agreed, positions.sizes, 0), 16).tolist()
        found = {(a, b): int(sizes[4 * a + b]) for a, b in CONFLICTS if sizes[4 * a + b]}
        return dict(sorted(found.items(), key=lambda item: -item[1]))

    @cached_property
    def conflicts(self) -> dict[Pattern, IntArray]:
        """The units of those mutations, in the same order."""
        unit = self.units.item(0)
        related = {way: self.positions.with_pattern(unit, way) for way in self.conflict_sizes}
        return {pattern: units[self.agreed[units]] for pattern, units in related.items()}

    @cached_property
    def rivals(self) -> IntArray:
        """All agreed units that are in conflict with these. To spare these is to blame those."""
        return np.concatenate([np.empty(0, dtype=np.int64), *self.conflicts.values()])

    @property
    def kind(self) -> Literal["order", "time", "branch", "both"]:
        """Only their order differs; or how far down one path they lie; or their branch; or both."""
        reversed_ = [pattern for pattern in self.conflict_sizes if SEPARATE not in pattern]
        partings = [pattern for pattern in self.conflict_sizes if SEPARATE in pattern]
        if not reversed_ or not partings:
            return "order" if reversed_ else "branch"
        # Higher up one path, they come before a few branches that they otherwise lie beside.
        higher = {pattern.index(BEFORE) for pattern in reversed_}
        slid = (
            len(higher) == 1
            and SEPARATE not in next(iter(self.conflict_sizes))
            and all(AFTER not in one and one[min(higher)] != SEPARATE for one in partings)
        )
        return "time" if slid else "both"


def differences(positions: Positions, agreement: Agreement, cells: Cells) -> list[Difference]:
    """Every exception once. First come those that touch most cells, where that is known; then the
    largest, and of those the farthest-reaching.
    """
    cover = cover_of(agreement)
    chosen = np.flatnonzero(cover.chosen & (positions.sizes > 0))
    if not len(chosen):
        return []
    agreed = ~cover.chosen & (positions.sizes > 0)
    chosen = chosen[np.lexsort((positions.b.depth[chosen], positions.a.depth[chosen]))]
    places = np.hstack([tree.footholds(agreed)[chosen] for tree in (positions.a, positions.b)])
    alike = defaultdict[tuple[Blame, tuple[int, ...]], list[int]](list)
    for unit, place in zip(chosen.tolist(), places.tolist(), strict=True):
        blame: Blame = "tied" if cover.tied[unit] else "unsettled"
        alike["certain" if cover.certain[unit] else blame, tuple(place)].append(unit)
    found = [
        Difference(positions, cells, agreed, np.array(units), blame)
        for (blame, _), units in alike.items()
    ]
    found.sort(key=lambda one: (-one.size, one.blame != "certain"))
    first = found[:_MOST_WEIGHED]
    tops = np.array([one.units[0] for one in first])
    reach = dict(zip(first, positions.sizes_in_conflict(tops, np.flatnonzero(agreed)), strict=True))
    first.sort(key=lambda one: (-one.size, one.blame != "certain", -reach[one]))
    found[:_MOST_WEIGHED] = first
    if cells.largest:
        weighed = found[:_MOST_COUNTED]
        found[:_MOST_COUNTED] = sorted(weighed, key=lambda one: -(one.cells.largest or 0))
    return found
