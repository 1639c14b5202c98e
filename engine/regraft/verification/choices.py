"""What a result's bounds range over: its own trees alone, or every order and every pairing."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from regraft.base.budget import Budget, SearchStopped
from regraft.verification.audit import Audit, Parents
from regraft.verification.clones import GivenTrees, Place
from regraft.verification.optimum import MOST_NODES, Edits, Slots, smaller_script
from regraft.verification.permutation import have_one_shape


@dataclass(frozen=True)
class Choices:
    """Without `given`, the orders and the pairing are fixed."""

    audit: Audit
    given: GivenTrees | None
    places: Mapping[str, Place]

    @property
    def has_pairings(self) -> bool:
        return bool(self.given and self.given.movable)

    @cached_property
    def is_free(self) -> bool:
        given = self.given
        return bool(given and (given.movable or given.unordered(0) or given.unordered(1)))

    @property
    def scope(self) -> str:
        """The end of a claim."""
        if self.has_pairings:
            return ", under any order within clones and any pairing of copies"
        return ", under any order within clones" if self.is_free else ""

    @cached_property
    def firm_edges(self) -> tuple[Parents, Parents]:
        """The prepared trees, without each edge that another order or pairing might not have."""
        found = []
        for side, tree in enumerate((self.audit.a, self.audit.b)):
            unordered = self.given.unordered(side) if self.given else ()
            loose = {unit for unit, place in self.places.items() if place in unordered}
            loose = set(tree) if self.has_pairings else loose
            found.append({u: None if u in loose or v in loose else v for u, v in tree.items()})
        return found[0], found[1]

    def has_smaller(self, size: int, budget: Budget, edits: Edits = "any") -> bool:
        """Whether any of them has a script below `size`. Raises SearchStopped if it cannot tell."""
        return size > 0 and any(
            slots.a == slots.b
            or (
                size > 1
                and (edits != "permutation" or have_one_shape(slots.a, slots.b))
                and smaller_script(slots, size, budget, edits) is not None
            )
            for slots in self._all_slots(budget)
        )

    def spared(self, size: int, units: Collection[str], budget: Budget) -> set[str] | None:
        """What a script of this size and pairing leaves alone, if it leaves one of these alone."""
        audit = self.audit
        slots = (
            Slots(audit.a, audit.b, self.places) if self.given else Slots.fixed(audit.a, audit.b)
        )
        return smaller_script(slots, size + 1, budget, sparing=units)

    def _all_slots(self, budget: Budget) -> Iterator[Slots]:
        if not (self.given and self.is_free):
            yield Slots.fixed(self.audit.a, self.audit.b)
        elif self.has_pairings and len(self.audit.a) > 100 * MOST_NODES:
            raise SearchStopped("model-size")
        else:
            yield from map(self.given.slots, self.given.pairings(budget))
