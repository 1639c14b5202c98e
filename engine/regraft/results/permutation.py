"""The permutation distance as a result: the relabelling, and why each label is or is not kept."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from regraft.base.budget import Allowance, Budget
from regraft.base.facts import Fact
from regraft.model.arrays import IntArray, cycles
from regraft.prepare import Prepared
from regraft.results.given import own_trees
from regraft.results.script import named_permutation
from regraft.search.distances import relabelling_alone
from regraft.search.least import MOST_PAIRINGS_ASIDE, UNDEFINED, Least, least
from regraft.solvers.permutation import (
    Matcher,
    optimal_permutation,
    shape_difference,
    why_not_conserved,
)
from regraft.wording.trace import Trace, trace

_NO_TIME = Allowance(0)


class PermutationResult:
    """The fewest labels to exchange so that one tree becomes the other. Worked out on demand.

    It is `defined` only for trees of the same shape. Otherwise `distance` is None, the lists are
    empty, and `reason` says where the shapes differ. The permutation is one of perhaps several.
    """

    def __init__(
        self,
        prepared: Prepared,
        method: str = "auto",
        matcher: Matcher | None = None,
        *,
        later: Allowance = _NO_TIME,
        found: Least | None = None,
        proved: int | None = None,
    ) -> None:
        """`found` is the outcome of the search for `least`, if that has been made already.

        `proved` is the lower bound, if `prepared` itself comes from that search.
        """
        self._found = found
        self._prepared = prepared
        self._method = method
        self._matcher = matcher
        self._later, self._proved = later, proved

    @property
    def trees(self) -> dict[str, dict[str, str | None]]:
        """The trees "a" and "b" in the orders that this figure is of, as `{unit: parent}`."""
        return self._prepared.named_trees()

    @cached_property
    def least(self) -> "PermutationResult | None":
        """The least over all orders and pairings; None if this one is proved to be that."""
        if self._proved is not None or not self._prepared.has_choices or self.distance == 0:
            return None
        if self._found:
            found = PermutationResult(self._found.prepared, proved=self._found.solution.lower_bound)
        else:
            found = least_permutation(self._prepared, self._later.start(), MOST_PAIRINGS_ASIDE)
        return None if found.exact and found.distance == self.distance else found

    @property
    def lower_bound(self) -> int | None:
        """No orders and no pairing give less. None if none gives the two trees one shape."""
        if self._proved is not None:
            return None if self._proved == UNDEFINED else self._proved
        return self.least.lower_bound if self.least else self.distance

    @property
    def exact(self) -> bool:
        """Whether `distance` is proved to be the least, or else never to be defined."""
        return self.lower_bound == self.distance

    @property
    def defined(self) -> bool:
        return self._optimal is not None

    @cached_property
    def distance(self) -> int | None:
        if self._optimal is None:
            return None
        return int(np.count_nonzero(self._optimal != np.arange(len(self._optimal))))

    @cached_property
    def permutation(self) -> dict[str, str]:
        """The node labelled with each key gets its value as its label."""
        return {} if self._optimal is None else named_permutation(self._prepared, self._optimal)

    @cached_property
    def conserved(self) -> list[str]:
        if not self.defined:
            return []
        return [name for name in self._prepared.names if name not in self.permutation]

    @cached_property
    def cycles(self) -> list[list[str]]:
        """Each label of a cycle becomes the next, and the last becomes the first."""
        found = [] if self._optimal is None else cycles(self._optimal)
        return [self._prepared.named(cycle) for cycle in found]

    @cached_property
    def not_conserved(self) -> dict[str, Trace]:
        """Why each relabelled label could not stay."""
        if self._optimal is None:
            return {}
        names = self._prepared.names
        reasons = why_not_conserved(self._prepared.a, self._prepared.b, self._optimal)
        return {names[u]: self._named(reasons[u], label=names[u]) for u in sorted(reasons)}

    @cached_property
    def difference(self) -> Trace | None:
        """Where the shapes first differ, if they do."""
        if self.defined:
            return None
        return self._named(shape_difference(self._prepared.a, self._prepared.b))

    @property
    def reason(self) -> str | None:
        """Why the distance is not defined, if it is not."""
        return self.difference.sentence if self.difference else None

    @property
    def summary(self) -> Trace:
        return self.difference or trace(
            "permutation", distance=self.distance, nodes=len(self._prepared.names)
        )

    def to_dict(self) -> dict[str, Any]:
        if self.least is None:
            return self._own_dict()
        bounds = {"lower_bound": self.least.lower_bound, "exact": self.least.exact}
        trees = own_trees(self.least._prepared, self._prepared)
        return {**self._own_dict(), "least": {**self.least._own_dict(), **bounds, **trees}}

    def _own_dict(self) -> dict[str, Any]:
        if self.difference:
            return {
                "defined": False,
                "reason": self.reason,
                "difference": self.difference.to_dict(),
            }
        return {
            "defined": True,
            "distance": self.distance,
            "permutation": dict(self.permutation),
            "conserved": list(self.conserved),
            "cycles": [list(cycle) for cycle in self.cycles],
            "not_conserved": {name: why.to_dict() for name, why in self.not_conserved.items()},
        }

    def __repr__(self) -> str:
        if "_optimal" not in vars(self):
            return "<PermutationResult: not yet worked out>"
        return f"<PermutationResult: {self.distance if self.defined else 'not defined'}>"

    @cached_property
    def _optimal(self) -> IntArray | None:
        a, b = self._prepared.a, self._prepared.b
        return optimal_permutation(a, b, method=self._method, matcher=self._matcher)

    def _named(self, fact: Fact, **more: Any) -> Trace:
        """The solver's fact, with labels in place of node numbers."""
        evidence = more | fact.evidence
        for key, value in fact.evidence.items():
            if key == "winners":
                evidence[key] = self._prepared.named(value)
            elif key.startswith(("node", "ancestor")):
                evidence[key] = self._prepared.names[value]
        return Trace(fact.code, evidence)


def least_permutation(
    prepared: Prepared,
    budget: Budget,
    most_pairings: float = math.inf,
    method: str = "auto",
    matcher: Matcher | None = None,
) -> PermutationResult:
    """The permutation distance in the orders and the pairing that make it least."""
    if not prepared.has_choices:
        return PermutationResult(prepared, method, matcher)
    found = least(prepared, relabelling_alone, budget, most_pairings=most_pairings)
    return PermutationResult(found.prepared, method, matcher, proved=found.solution.lower_bound)
