"""The least of a distance over the pairings of copies, given a solver for the orders of one."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Protocol

from regraft.base.budget import Budget, SearchStopped, Stop
from regraft.model.arrays import IntArray
from regraft.prepare import Prepared
from regraft.prepare.prepared import PairingStatus
from regraft.prepare.repeats import Repeats
from regraft.solvers.pairings import MOST_OPTIONS, Pairing, PairingSearch, neighbours, option_count
from regraft.solvers.rearrangement.script import link_and_cut_distance
from regraft.solvers.rearrangement.solution import Solution
from regraft.solvers.slots import Clones


class Chained(Protocol):
    """All that a solver reads of one pairing's trees."""

    @property
    def a(self) -> IntArray: ...
    @property
    def b(self) -> IntArray: ...
    @property
    def root(self) -> int | None: ...
    @property
    def clones(self) -> Clones | None: ...


# Takes one pairing's trees, and the lower bound at which it may stop. Gives a map of their slots.
Solver = Callable[[Prepared, Budget, float], Solution]

# Whether there is a conflict at all is worth this long, whatever the time limit.
_SECONDS_FOR_THE_VERDICT = 0.1
_PAIRINGS_BEFORE_CLIMBING = 30
_MOST_DEEPENINGS = 6
_MOST_CLIMBING_STEPS = 400
# For the figures that stand beside the rearrangement distance.
MOST_PAIRINGS_ASIDE = 200
MOST_SECONDS_ASIDE = 2.0
# The cost of a pairing for which a distance is not defined.
UNDEFINED = 2**62


@dataclass(frozen=True)
class Least:
    """Two trees in the orders and pairing of a script. The lower bound holds for all others too."""

    prepared: Prepared
    solution: Solution


def in_its_orders(prepared: Prepared, solution: Solution) -> Least:
    """From a map of slots, to trees and a permutation of their labels."""
    if prepared.clones is None:
        return Least(prepared, solution)
    orders = prepared.clones.orders(solution.permutation)
    a, b = orders.trees(prepared.a, prepared.b)
    permutation = orders.permutation(solution.permutation)
    return Least(replace(prepared, a=a, b=b), replace(solution, permutation=permutation))


def least(
    prepared: Prepared,
    solver: Solver,
    budget: Budget,
    *,
    most_pairings: float = math.inf,
    known_bound: int = 0,
    agreed: Callable[[Prepared, Budget], tuple[int, int]] | None = None,
) -> Least:
    """The best orders and pairing for a solver; of equal pairings, one that has most `agreed`.

    Its distance must be 0 just if there is no conflict, and never below the rearrangement
    distance, whose bounds are used.
    """
    if prepared.repeats is None:
        return in_its_orders(prepared, solver(prepared, budget, math.inf))
    search = _Search(prepared.repeats, solver, budget, most_pairings, prepared)
    search.lower = max(known_bound, prepared.repeats.firm_bound.value)
    stopped: Stop | None = None
    status: PairingStatus = "open"
    try:
        search.find_the_least()
        if search.best_cost == 0:
            status = "sole"
        elif agreed:
            status = search.settle_ties(agreed)
    except SearchStopped as stop:
        stopped = stop.reason
    best = search.best
    solution = replace(
        best.solution,
        lower_bound=min(search.lower, best.solution.cost),
        proved_by="pairings",
        stopped=stopped,
    )
    return in_its_orders(replace(best.prepared, pairing=status), solution)


@dataclass
class _Search:
    """`best` is a pairing's trees in their first orders, with a map of their slots."""

    repeats: Repeats
    solver: Solver
    budget: Budget
    most_pairings: float
    guessed: Prepared
    lower: int = 0
    tried: dict[object, Solution] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.best = Least(self.guessed, self.solver(self.guessed, Budget(0), math.inf))

    @property
    def best_cost(self) -> int:
        return self.best.solution.cost

    @cached_property
    def pairings(self) -> PairingSearch:
        repeats = self.repeats
        if option_count(repeats.nodes) > MOST_OPTIONS:
            raise SearchStopped("model-size")
        return PairingSearch(repeats.trees, repeats.firm_pairs, repeats.nodes)

    def find_the_least(self) -> None:
        if self.lower == 0:
            with suppress(SearchStopped):
                self._look_for_no_conflict()
        if self.best_cost > self.lower:
            self._check_count()
            # The guess gets only half the time, so that one hard pairing cannot take it all.
            self._solve(self.guessed, math.inf, self.budget.part(0.5))
        has_climbed = False
        while self.best_cost > self.lower:
            self.budget.report("pairings", self.lower, self.best_cost)
            # Ask for few pairings first, as ruling those out raises the lower bound.
            limit = self.best_cost if self.lower >= _MOST_DEEPENINGS else self.lower + 1
            for pairing in self.pairings.below(partial(self._within, limit), self.budget):
                self._settled(pairing, self.best_cost)
                if len(self.tried) > _PAIRINGS_BEFORE_CLIMBING and not has_climbed:
                    has_climbed = True
                    self._climb()
                if self.best_cost <= self.lower:
                    return
            self.lower = self._within(limit)

    def _within(self, limit: int) -> int:
        return min(limit, self.best_cost)

    def settle_ties(self, agreed: Callable[[Prepared, Budget], tuple[int, int]]) -> PairingStatus:
        """Among the pairings with the least distance, turn to one that agrees most."""
        distance = self.best_cost
        status: PairingStatus = "sole"
        own = self.best.prepared.paired
        most, highest = agreed(self.best.prepared, self.budget.part(1))
        for pairing in self.pairings.below(lambda: distance + 1, self.budget):
            known = self.tried.get(self.repeats.units_under(pairing))
            if pairing == own or (known and known.lower_bound > distance):
                continue
            prepared = self.repeats.prepared(pairing)
            reached, upper = agreed(prepared, self.budget.part(1))
            if status == "tied" and upper <= most:
                continue
            solution = self._settled(pairing, distance + 1)
            if solution.cost == distance:
                status, highest = "tied", max(highest, upper)
                if reached > most:
                    most, self.best = reached, Least(prepared, solution)
                if most == prepared.shared - 1:  # every pairing has an exception
                    return status
        return "open" if status == "tied" and highest > most else status

    def _look_for_no_conflict(self) -> None:
        budget = self.budget.part(0.5, at_least=_SECONDS_FOR_THE_VERDICT)
        sides = self.guessed.sides.values()
        if not any(side.set_aside for side in sides) and (self.best_cost or self.guessed.clones):
            identical = next(self.pairings.below(lambda: 1, budget, same=True), None)
            if identical is not None:
                self._take(identical)
        if self.best_cost:
            compatible = next(self.pairings.below(lambda: 1, budget), None)
            if compatible is None:
                self.lower = 1
            else:
                self._take(compatible)

    def _take(self, pairing: Pairing) -> None:
        prepared = self.repeats.prepared(pairing)
        self.best = Least(prepared, self.solver(prepared, Budget(0), math.inf))

    def _climb(self) -> None:
        """Change one choice at a time while that saves moves. This proves nothing."""
        pairing, steps = self.best.prepared.paired, 0
        fewest = link_and_cut_distance(self.best.prepared.a, self.best.prepared.b)
        before = None
        while pairing != before and steps < _MOST_CLIMBING_STEPS:
            before = pairing
            for other in neighbours(before, self.repeats.nodes):
                self.budget.check()
                prepared, steps = self.repeats.prepared(other), steps + 1
                if (moves := link_and_cut_distance(prepared.a, prepared.b)) < fewest:
                    pairing, fewest = other, moves
        self._settled(pairing, self.best_cost)

    def _settled(self, pairing: Pairing, enough: int) -> Solution:
        """The pairing's distance, or a proof that it is `enough`."""
        known = self.tried.get(self.repeats.units_under(pairing))
        if known and known.lower_bound >= enough:
            return known
        self._check_count()
        solution = self._solve(self.repeats.prepared(pairing), enough, self.budget.part(1))
        if solution.lower_bound < min(solution.cost, enough):
            raise SearchStopped(solution.stopped or "model-size")
        return solution

    def _check_count(self) -> None:
        if len(self.tried) >= self.most_pairings:
            raise SearchStopped("model-size")

    def _solve(self, prepared: Prepared, enough: float, budget: Budget) -> Solution:
        self.budget.check()
        solution = self.solver(prepared, budget, enough)
        self.tried[self.repeats.units_under(prepared.paired)] = solution
        if solution.cost < self.best_cost:
            self.best = Least(prepared, solution)
            self.budget.report("pairings", self.lower, self.best_cost)
        return solution
