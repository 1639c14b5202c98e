"""Branch and bound over an exact model, for the permutations that cost at most a target."""

from collections.abc import Iterator

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.solvers.linear import FloatArray, LinearSolver
from regraft.solvers.rearrangement.model import exact_model
from regraft.solvers.rearrangement.renamings import Forests, union
from regraft.solvers.slots import NO_UNIT

# With this many pairs to spare, an interior-point run that sifts them saves more than it costs.
_SIFT_FROM_PAIRS = 500

_WHOLE = 1e-4
_MOST_STACK_BYTES = 400_000_000


def sifted(forests: Forests, pairs: IntArray, target: int, budget: Budget) -> IntArray:
    """The pairs, less those that an exact model on them rules out for this target."""
    if len(pairs) < forests.size + _SIFT_FROM_PAIRS:
        return pairs
    model = exact_model(forests, pairs, budget)
    outcome = LinearSolver(model.programme, budget, central=True).solve()
    budget.check()
    is_viable = outcome.penalties[: len(model.pair_of)] <= outcome.slack(target)
    return union(pairs[model.pair_of[is_viable]])


class Branching:
    """Searches among `pairs`. Without `spares`, every node must take one of them."""

    def __init__(
        self, forests: Forests, pairs: IntArray, target: int, budget: Budget, *, spares: bool
    ) -> None:
        self._target, self._budget = target, budget
        self.model = model = exact_model(forests, sifted(forests, pairs, target, budget), budget)
        self._allowed = np.ones(len(model.programme.costs), dtype=bool)
        for side in model.elsewhere:
            self._allowed[side.columns] = spares
        self._solver = LinearSolver(model.programme, budget)
        self._ends = np.divmod(model.pairs, forests.size)
        self._hits = forests.unit_hit(*self._ends) != NO_UNIT
        # The copy in each forest that a column uses; -1 for none, as with a miss.
        self._copies = np.full((2, len(self._allowed)), -1)
        for copies, ends, side in zip(self._copies, self._ends, model.elsewhere, strict=True):
            copies[: len(model.pair_of)] = ends[model.pair_of]
            copies[side.columns] = side.nodes

    def explore(self, spared: tuple[int, int] | None = None) -> Iterator[FloatArray]:
        """The pairs' shares in each branch that survives its bound, depth first.

        Every solution within the target comes up in whole numbers sooner or later. With `spared`,
        only those that take that pair, and keep its edge, are sought.
        """
        stack = [self._allowed if spared is None else self._sparing(*spared)]
        while stack:
            allowed = stack.pop()
            self._solver.allow(allowed)
            outcome = self._solver.solve(enough=self._target + 1)
            slack = outcome.slack(self._target)
            if slack < 0:
                continue
            self._budget.check()
            allowed = allowed & ((outcome.penalties <= slack) | (self._copies.max(axis=0) < 0))
            is_possible, is_contested = self._open_pairs(allowed)
            shares = np.where(is_contested, self.model.shares(outcome.values), is_possible)
            yield shares
            if is_contested.any():
                if len(stack) * allowed.nbytes > _MOST_STACK_BYTES:
                    raise SearchStopped("model-size")
                pair = self._choose(shares, is_contested)
                stack += [allowed & ~self._columns_of(pair), allowed & ~self._rivals_of(pair)]

    def _sparing(self, node: int, image: int) -> BoolArray:
        model, forests = self.model, self.model.forests
        takes_one_end_only = (self._copies[0] == node) ^ (self._copies[1] == image)
        allowed: BoolArray = self._allowed & ~takes_one_end_only
        if NO_PARENT not in (forests.a[node], forests.b[image]):
            allowed[: len(model.pairs)] &= self._ends[0] != node
        return allowed

    def _open_pairs(self, allowed: BoolArray) -> tuple[BoolArray, BoolArray]:
        """The pairs that are still allowed, and those of them whose node has another choice."""
        model, nodes = self.model, self._ends[0]
        is_possible = model.shares(allowed.astype(np.float64)) > 0
        spares = model.elsewhere[0]
        choosers = np.concatenate([nodes[is_possible], spares.nodes[allowed[spares.columns]]])
        choices = np.bincount(choosers, minlength=model.forests.size)
        return is_possible, is_possible & (choices[nodes] > 1)

    def _choose(self, shares: FloatArray, is_contested: BoolArray) -> int:
        fraction = np.minimum(shares, 1 - shares)
        scores = np.where(fraction > _WHOLE, 2 + fraction * np.where(self._hits, 4, 1), shares)
        return int(np.argmax(np.where(is_contested, scores.round(6), -1)))

    def _columns_of(self, pair: int) -> BoolArray:
        own: BoolArray = (self._copies[0] == self._ends[0][pair]) & (
            self._copies[1] == self._ends[1][pair]
        )
        return own

    def _rivals_of(self, pair: int) -> BoolArray:
        rivals: BoolArray = (self._copies[0] == self._ends[0][pair]) ^ (
            self._copies[1] == self._ends[1][pair]
        )
        return rivals
