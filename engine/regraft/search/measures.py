"""The measures that need a search, as bare bounds without traces, for many pairs at a time."""

import math

import numpy as np

from regraft.base.budget import Budget
from regraft.prepare import Prepared
from regraft.prepare.slots import SlotPair
from regraft.prepare.strays import without_strays
from regraft.search.agreement import least_cover_of
from regraft.search.distances import least_script, shortest_script
from regraft.search.least import Chained
from regraft.solvers.agreement import Chains, least_exceptions
from regraft.solvers.rearrangement.small import MAX_NODES, PairSearch, loading, width_for
from regraft.solvers.slots import Clones

Bounds = tuple[int, int]  # the upper, and the lower

# Loading Numba cannot be interrupted, and does not pay for a few nodes.
_SECONDS_TO_LOAD = 1.0
_COMPILED_FROM_NODES = 9
_SECONDS_AT_A_TIME = 0.005


def uses_compiled_search(nodes: int, budget: Budget) -> bool:
    """Whether it is ready for many pairs of this size. It is loaded if that pays."""
    if loading.is_loaded():
        return True
    pays = _COMPILED_FROM_NODES <= nodes <= MAX_NODES and budget.remaining > _SECONDS_TO_LOAD
    return pays and not budget.stop_reason() and loading.get_ready(may_compile_here=False)


def script_bounds(pair: Chained, budget: Budget, compiled: bool) -> Bounds:
    """The rearrangement distance of one pairing; by the compiled search, if allowed and it fits."""
    if not compiled or pair.root is None or width_for(pair.a, pair.b) != MAX_NODES:
        solution = shortest_script(pair, budget, math.inf, use_kernel=len(pair.a) > MAX_NODES)
        return solution.cost, solution.lower_bound
    search = PairSearch(pair.a, pair.b, pair.root, MAX_NODES, pair.clones)
    steps = max(1, int(_SECONDS_AT_A_TIME / search.step_seconds))
    search.advance(steps)
    while search.lower_bound < search.upper_bound and not budget.stop_reason():
        search.advance(steps)
    return search.upper_bound, search.lower_bound


def structure_bounds(prepared: Prepared, budget: Budget) -> Bounds:
    """The upper and the lower bound of the structure distance, as a comparison would give it."""
    if prepared.repeats is not None:
        found = least_script(prepared, budget.part(0.5))
        prepared = found.prepared
        if not prepared.has_strays:
            return found.solution.cost, found.solution.lower_bound
    solution = least_script(without_strays(prepared), budget).solution
    # Another pairing has other strays, so nothing is proved until the pairing is settled.
    is_proved = prepared.pairing != "open"
    return solution.cost, solution.lower_bound if is_proved else 0


def omltd_bounds(prepared: Prepared, budget: Budget) -> Bounds:
    """Twice the number of exceptions, under the pairing that a comparison would take."""
    if prepared.repeats is not None:
        prepared = least_script(prepared, budget.part(0.5)).prepared
    cover = least_cover_of(prepared, budget, ties=False)
    # As for the structure, nothing is proved until the pairing is settled.
    return 2 * cover.weight, 0 if prepared.pairing == "open" else 2 * cover.lower_bound


def omltd_of(pair: SlotPair, budget: Budget) -> Bounds:
    """`omltd_bounds` for a pair that was made from arrays."""
    clones = pair.clones or Clones(np.arange(len(pair.a)), np.arange(len(pair.a)))
    a, b = Chains(pair.a, clones.in_a), Chains(pair.b, clones.in_b)
    cover = least_exceptions(a, b, pair.sizes, budget, ties=False)
    return 2 * cover.weight, 2 * cover.lower_bound
