"""The measures `structure` and `omltd` as bare bounds, the upper first, for many pairs."""

import numpy as np

from regraft.base.budget import Budget
from regraft.prepare import Prepared
from regraft.prepare.slots import SlotPair
from regraft.prepare.strays import without_strays
from regraft.search.agreement import least_cover_of
from regraft.search.distances import least_script
from regraft.solvers.agreement import Chains, least_exceptions
from regraft.solvers.slots import Clones


def structure_bounds(prepared: Prepared, budget: Budget) -> tuple[int, int]:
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


def omltd_bounds(prepared: Prepared, budget: Budget) -> tuple[int, int]:
    """Twice the number of exceptions, under the pairing that a comparison would take."""
    if prepared.repeats is not None:
        prepared = least_script(prepared, budget.part(0.5)).prepared
    cover = least_cover_of(prepared, budget, ties=False)
    return 2 * cover.weight, 2 * cover.lower_bound


def omltd_of(pair: SlotPair, budget: Budget) -> tuple[int, int]:
    """`omltd_bounds` for a pair that was made from arrays."""
    clones = pair.clones or Clones(np.arange(len(pair.a)), np.arange(len(pair.a)))
    a, b = Chains(pair.a, clones.in_a), Chains(pair.b, clones.in_b)
    cover = least_exceptions(a, b, pair.sizes, budget, ties=False)
    return 2 * cover.weight, 2 * cover.lower_bound
