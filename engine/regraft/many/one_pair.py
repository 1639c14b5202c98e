"""One try at one pair, by the measure that was asked for."""

import math
from dataclasses import dataclass

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.many.cells import ROUNDS, Reason
from regraft.many.outlines import Outline, overlay, slot_pair
from regraft.measures.companions import values_of
from regraft.measures.overlay import Overlay
from regraft.measures.table import LINK_AND_CUT, OMLTD, PERMUTATION, REARRANGEMENT, STRUCTURE, TABLE
from regraft.model.tree import Tree
from regraft.prepare import Prepared, prepare
from regraft.prepare.slots import SlotPair
from regraft.search.distances import moves_alone, relabelling_alone, shortest_script
from regraft.search.least import UNDEFINED, least
from regraft.search.measures import omltd_bounds, omltd_of, structure_bounds
from regraft.solvers.rearrangement import small
from regraft.solvers.rearrangement.script import FEWEST_RELABELLED, link_and_cut_distance
from regraft.solvers.rearrangement.solution import Solution

# The measures that count edits. Between trees with the same clones, they are one.
SCRIPTED = (REARRANGEMENT, STRUCTURE)

# The upper bound, the lower bound, and why there is no value.
Outcome = tuple[float, float, Reason]


@dataclass(frozen=True)
class Attempt:
    """A measure, how hard to try at it, and whether the compiled search may be used."""

    measure: str
    fixed_order: bool
    round: int
    compiled: bool

    def searches(self, nodes: int) -> bool:
        """Whether the compiled search takes pairs of this size."""
        suits = self.measure in SCRIPTED and nodes <= small.MAX_NODES
        return self.compiled and suits and ROUNDS[self.round].effort is not None

    def on_trees(self, a: Tree, b: Tree, budget: Budget) -> Outcome:
        if TABLE[self.measure].compute:
            return self._companion(Overlay.of(a, b))
        try:
            prepared = prepare(a, b, fixed_order=self.fixed_order)
        except RegraftError:
            refused = _is_leaf_labelled(a) or _is_leaf_labelled(b)
            return without_value(Reason.LEAF_LABELLED if refused else Reason.NO_SHARED_LABELS)
        if self.measure in (STRUCTURE, OMLTD):
            bounds = structure_bounds if self.measure == STRUCTURE else omltd_bounds
            return *bounds(prepared, self._share_of(budget)), Reason.NONE
        return _outcome(least(prepared, self._solved, self._share_of(budget)).solution)

    def on_outlines(self, a: Outline, b: Outline, budget: Budget) -> Outcome:
        if TABLE[self.measure].compute:
            return self._companion(overlay(a, b))
        if (pair := slot_pair(a, b, main_only=self.measure == STRUCTURE)) is None:
            return without_value(Reason.NO_SHARED_LABELS)
        return self.on_slots(pair, budget)

    def on_slots(self, pair: SlotPair, budget: Budget) -> Outcome:
        if self.measure == OMLTD:
            return *omltd_of(pair, self._share_of(budget)), Reason.NONE
        return _outcome(self._solved(pair, self._share_of(budget), math.inf))

    def _companion(self, laid_over: Overlay) -> Outcome:
        value = values_of(TABLE[self.measure], laid_over).item()
        return value, value, Reason.TOO_FEW_LABELS if math.isnan(value) else Reason.NONE

    def _share_of(self, budget: Budget) -> Budget:
        seconds = min(ROUNDS[self.round].seconds, budget.remaining)
        return Budget(seconds, cancel=lambda: budget.stop_reason() == "cancelled")

    def _solved(self, pair: SlotPair | Prepared, budget: Budget, enough: float) -> Solution:
        a, b, clones = pair.a, pair.b, pair.clones
        if self.measure == PERMUTATION:
            return relabelling_alone(pair, budget, enough)
        moves = link_and_cut_distance(a, b)
        if moves <= (FEWEST_RELABELLED if clones is None else 1):
            return Solution(np.arange(len(a)), moves, moves, "moves-only", None)
        if self.measure == LINK_AND_CUT:
            return moves_alone(pair, budget, enough)
        if not self.searches(len(a)):
            return shortest_script(pair, budget, enough, use_kernel=self.compiled)
        # Making the pair ready cost more than a real search does, so it gets one at once.
        assert pair.root is not None
        search = small.PairSearch(a, b, pair.root, small.MAX_NODES, clones)
        search.advance(ROUNDS[max(self.round, 1)].effort or 0)
        bounds = search.upper_bound, search.lower_bound
        return Solution(search.permutation, *bounds, "exact-search", None)


def _outcome(solution: Solution) -> Outcome:
    if solution.cost < UNDEFINED:
        return solution.cost, solution.lower_bound, Reason.NONE
    if solution.lower_bound >= UNDEFINED:
        return without_value(Reason.SHAPES_DIFFER)
    # Another pairing of the copies may yet give the trees one shape.
    return without_value(
        Reason.TOO_LARGE if solution.stopped == "model-size" else Reason.NOT_REACHED
    )


def _is_leaf_labelled(tree: Tree) -> bool:
    """Nothing else makes preparation refuse a tree that has labels against itself."""
    try:
        prepare(tree, tree)
    except RegraftError:
        return bool(tree.label_set)
    return False


def without_value(reason: Reason) -> Outcome:
    return math.nan, math.nan, reason
