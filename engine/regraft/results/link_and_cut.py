"""The distance when only moves are allowed."""

from functools import cached_property
from typing import Any

from regraft.base.budget import Allowance
from regraft.prepare import Prepared
from regraft.results.given import own_trees
from regraft.search.distances import moves_alone
from regraft.search.least import MOST_PAIRINGS_ASIDE, Least, least
from regraft.solvers.rearrangement.script import link_and_cut_distance


class LinkAndCut:
    """How many nodes have different parents in `trees`.

    Attributes:
        distance: that count.
    """

    def __init__(
        self,
        prepared: Prepared,
        known_bound: int,
        later: Allowance,
        *,
        found: Least | None = None,
        is_least: bool = False,
    ) -> None:
        """`found` is the outcome of the search for `least`, if that has been made already."""
        self._found = found
        self._prepared, self._known_bound = prepared, known_bound
        self._later, self._is_least = later, is_least
        self.distance = link_and_cut_distance(prepared.a, prepared.b)

    @property
    def trees(self) -> dict[str, dict[str, str | None]]:
        """The trees "a" and "b" in the orders that this figure is of, as `{unit: parent}`."""
        return self._prepared.named_trees()

    @cached_property
    def least(self) -> "LinkAndCut | None":
        """The least over all orders and pairings; None if `distance` is proved to be that."""
        prepared, known = self._prepared, self._known_bound
        if self._is_least or known == self.distance or not prepared.has_choices:
            return None
        found = self._found or least(
            prepared,
            moves_alone,
            self._later.start(),
            most_pairings=MOST_PAIRINGS_ASIDE,
            known_bound=known,
        )
        lower = max(known, found.solution.lower_bound)
        if lower == self.distance:
            return None
        fewest = found.prepared if found.solution.cost <= self.distance else prepared
        return LinkAndCut(fewest, lower, self._later, is_least=True)

    @property
    def lower_bound(self) -> int:
        """No orders and no pairing need fewer moves."""
        if self._is_least:
            return self._known_bound
        return self.least.lower_bound if self.least else self.distance

    @property
    def exact(self) -> bool:
        """Whether `distance` is proved to be the least."""
        return self.lower_bound == self.distance

    def to_dict(self) -> dict[str, Any]:
        if self.least is None:
            return {"distance": self.distance}
        bounds = {"lower_bound": self.least.lower_bound, "exact": self.least.exact}
        trees = own_trees(self.least._prepared, self._prepared)
        return {
            "distance": self.distance,
            "least": {"distance": self.least.distance, **bounds, **trees},
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LinkAndCut) and self.distance == other.distance

    def __hash__(self) -> int:
        return hash(self.distance)

    def __repr__(self) -> str:
        return f"LinkAndCut(distance={self.distance})"
