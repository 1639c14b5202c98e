"""The three distances: each over the orders of one pairing, and the search that `compare` runs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.model.arrays import IntArray
from regraft.prepare import Pair, Prepared
from regraft.search.agreement import agreed_range
from regraft.search.least import UNDEFINED, Chained, Least, least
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


def checked_method(method: str) -> str:
    if method not in METHODS:
        raise RegraftError(
            f"There is no method {method!r}. Use 'auto', 'four-step' or 'fixed-order'."
        )
    return method


def least_script(prepared: Prepared, budget: Budget, method: str = "auto") -> Least:
    """The shortest script that `method` finds, with the orders and the pairing that it needs."""
    if checked_method(method) == "four-step":
        return _by_four_steps(prepared, budget)
    return _no_worse_than_its_four_steps(
        least(prepared, shortest_script, budget, agreed=agreed_range)
    )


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


def _no_worse_than_its_four_steps(found: Least) -> Least:
    """A search that was stopped has not tried the quick scripts on the orders that it ends in."""
    pair, solution = found.prepared, found.solution
    if solution.lower_bound < solution.cost and pair.clones is not None:
        for start in np.arange(len(pair.a)), four_steps(pair.a, pair.b, pair.root).permutation:
            if (size := cost(pair.a, pair.b, start)) < solution.cost:
                solution = replace(solution, permutation=start, cost=size)
    return Least(pair, solution)
