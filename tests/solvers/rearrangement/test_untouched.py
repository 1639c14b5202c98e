"""The bound from the nodes that every script touches."""

from collections import Counter
from itertools import combinations

import numpy as np

from regraft.base.budget import Budget
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.solver import solve
from regraft.solvers.rearrangement.untouched import fewest_touched
from tests.solvers.rearrangement.inputs import any_pairs, related_pair, unrelated_pair
from tests.support import naive


def most_untouched(a, b, root):
    """The largest set with the root whose names and parents one one-to-one map can keep."""
    for count in range(len(a), -1, -1):
        for nodes in combinations(range(len(a)), count):
            pairs = {(u, u) for u in nodes} | {(a[u], b[u]) for u in nodes if a[u] != -1 != b[u]}
            is_one_to_one = len(pairs) == len(dict(pairs)) == len({v for _, v in pairs})
            if is_one_to_one and (root is None or root in nodes):
                return count


def test_the_bound_is_at_most_the_least_cover_and_that_at_most_the_distance():
    gaps = Counter()
    for a, b, root in any_pairs(500, 1, 7, seed=2):
        bound, permutation = fewest_touched(Forests(a, b, root))
        least = len(a) - most_untouched(a.tolist(), b.tolist(), root)
        assert bound <= least <= naive.rearrangement_distance(a, b, root)
        assert np.array_equal(np.sort(permutation), np.arange(len(a)))
        assert root is None or permutation[root] == root
        gaps[least - bound] += 1
    assert gaps[0] > 480


def test_most_related_trees_need_no_linear_programme():
    budgets = [Budget(None) for _ in range(20)]
    for seed, budget in enumerate(budgets):
        solution = solve(*related_pair(100, seed), budget)
        assert solution.cost == solution.lower_bound
    assert sum(budget.iterations == 0 for budget in budgets) >= 12


def test_large_unrelated_trees_are_left_to_the_later_stages():
    assert fewest_touched(Forests(*unrelated_pair(1_000, 0))) is None
