"""The structure distance: the rearrangement distance of two trees without their strays."""

from dataclasses import replace

import numpy as np

from regraft.base.budget import Budget
from regraft.prepare import Prepared
from regraft.prepare.strays import without_strays
from regraft.search.distances import Shortest, least_script, moves_alone
from regraft.search.least import in_its_orders

_MOST_SECONDS_FOR_PLAIN_MOVES = 1.0


def structure_script(prepared: Prepared, budget: Budget, method: str = "auto") -> Shortest:
    """A shortest script on the main units of this pairing; one of moves alone, if that will do.

    A move says which clone hangs elsewhere, and an exchange of the same cost would hide that.
    """
    main = without_strays(prepared)
    found = least_script(main, budget, method)
    solution = found.solution
    relabels = (solution.permutation != np.arange(len(main.a))).any()
    if (
        relabels
        and solution.cost == solution.lower_bound
        and main.clones is not None
        and method == "auto"
    ):
        plain = solution.fewest_moves or moves_alone(
            main, budget.at_most(_MOST_SECONDS_FOR_PLAIN_MOVES), solution.cost
        )
        if plain.cost == solution.cost:
            ordered = in_its_orders(main, replace(solution, permutation=plain.permutation))
            return Shortest(ordered.prepared, ordered.solution)
    return found
