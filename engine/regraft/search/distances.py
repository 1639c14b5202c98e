"""The three distances: each over the orders of one pairing, and the search that `compare` runs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.model.arrays import IntArray
from regraft.prepare import Pair, Prepared
from regraft.search.agreement import agreed_range
from regraft.search.least import (
    MOST_PAIRINGS_ASIDE,
    MOST_SECONDS_ASIDE,
    UNDEFINED,
    Chained,
    Least,
    in_its_orders,
    least,
)
from regraft.solvers.permutation import optimal_slot_map
from regraft.solvers.rearrangement.bounds import cheap_bound
from regraft.solvers.rearrangement.four_steps import four_steps
from regraft.solvers.rearrangement.moves_only import fewest_moves
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.script import cost, link_and_cut_distance
from regraft.solvers.rearrangement.solution import Solution
from regraft.solvers.rearrangement.solver import solve
from regraft.solvers.slots import Clones

METHODS = ("auto", "four-step", "fixed-order")
# The share of its time limit that a stopped search may add, to try the other two distances.
_OVERTIME = 0.1


def checked_method(method: str) -> str:
    if method not in METHODS:
        raise RegraftError(
            f"There is no method {method!r}. Use 'auto', 'four-step' or 'fixed-order'."
        )
    return method


@dataclass(frozen=True)
class Shortest(Least):
    """The shortest script found. It is no longer than those of the other two distances.

    Either of those comes with it if it has been sought already, as both are after a stopped search.
    """

    moves_alone: Least | None = None
    relabelling_alone: Least | None = None


def least_script(prepared: Prepared, budget: Budget, method: str = "auto") -> Shortest:
    """The shortest script that `method` finds, with the orders and the pairing that it needs."""
    if checked_method(method) == "four-step":
        found = _by_four_steps(prepared, budget)
    else:
        found = least(prepared, shortest_script, budget, agreed=agreed_range)
        if found.solution.lower_bound < found.solution.cost:
            return _no_worse_than_any_other(found, budget)
        if prepared.repeats is None and (moves := found.solution.fewest_moves):
            return Shortest(found.prepared, found.solution, in_its_orders(prepared, moves))
    return Shortest(found.prepared, found.solution)


def shortest_script(
    prepared: Chained, budget: Budget, enough: float, *, use_kernel: bool = True
) -> Solution:
    """The rearrangement distance, over all the orders of one pairing."""
    a, b, clones = prepared.a, prepared.b, prepared.clones

    def starts() -> Iterator[IntArray]:
        if (isomorphism := optimal_slot_map(a, b, clones)) is not None:
            yield isomorphism

    return solve(
        a, b, prepared.root, budget, starts(), clones=clones, enough=enough, use_kernel=use_kernel
    )


def moves_alone(prepared: Chained, budget: Budget, _enough: float) -> Solution:
    """The link-and-cut distance, over all the orders of one pairing."""
    return fewest_moves(prepared.a, prepared.b, prepared.root, prepared.clones, budget)


def relabelling_alone(prepared: Chained, _budget: Budget, _enough: float) -> Solution:
    """The permutation distance, over all the orders of one pairing. UNDEFINED if shapes differ."""
    a, b, clones = prepared.a, prepared.b, prepared.clones
    slot_map = optimal_slot_map(a, b, clones)
    if slot_map is None:
        return Solution(np.arange(len(a)), UNDEFINED, UNDEFINED, "exact-search", None)
    size = Forests(a, b, None, clones).cost(slot_map)
    return Solution(slot_map, size, size, "exact-search", None)


def solve_forests(pair: Pair, budget: Budget, method: str) -> Solution:
    if checked_method(method) == "four-step":
        return _four_step_solution(pair, None)
    return solve(pair.a, pair.b, pair.root, budget)


def _four_step_solution(pair: Pair, clones: Clones | None) -> Solution:
    permutation = four_steps(pair.a, pair.b, pair.root).permutation
    bound = cheap_bound(pair.a, pair.b, pair.root, clones)
    return Solution(permutation, cost(pair.a, pair.b, permutation), bound.value, bound.name, None)


def _by_four_steps(prepared: Prepared, budget: Budget) -> Least:
    """Pairings are searched only for one without conflict, on which the verdict depends."""
    if prepared.repeats is None:
        return Least(prepared, _four_step_solution(prepared, prepared.clones))

    def first_orders(pairing: Prepared, _: Budget, __: float) -> Solution:
        moves = link_and_cut_distance(pairing.a, pairing.b)
        return Solution(np.arange(len(pairing.a)), moves, min(moves, 1), "conflict", None)

    paired = least(prepared, first_orders, budget.part(0.2), most_pairings=0)
    solution = _four_step_solution(paired.prepared, None)
    lower = paired.solution.lower_bound
    return Least(paired.prepared, replace(solution, lower_bound=lower, proved_by="pairings"))


def _no_worse_than_any_other(found: Least, budget: Budget) -> Shortest:
    """A search that was stopped has not tried every script that a comparison shows beside it."""
    seconds = min(_OVERTIME * budget.time_limit, MOST_SECONDS_ASIDE)
    overtime, lower = budget.part(0, at_least=seconds), found.solution.lower_bound
    search = partial(least, most_pairings=MOST_PAIRINGS_ASIDE)
    moves = search(found.prepared, moves_alone, overtime.part(0.8), known_bound=lower)
    found = _shorter(found, moves)
    relabelling = search(found.prepared, relabelling_alone, overtime)
    found = _shorter(found, relabelling)
    pair, solution = found.prepared, found.solution
    if pair.has_choices:  # the quick scripts have not been tried on the orders that it ends in
        for start in np.arange(len(pair.a)), four_steps(pair.a, pair.b, pair.root).permutation:
            if (size := cost(pair.a, pair.b, start)) < solution.cost:
                solution = replace(solution, permutation=start, cost=size)
    return Shortest(pair, solution, moves, relabelling)


def _shorter(found: Least, other: Least) -> Least:
    """The other's script if it is shorter, with the bound that was proved for this distance."""
    if other.solution.cost >= found.solution.cost:
        return found
    script = replace(
        found.solution, permutation=other.solution.permutation, cost=other.solution.cost
    )
    return Least(other.prepared, script)
