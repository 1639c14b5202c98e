import random
from itertools import combinations

import numpy as np

from regraft.base.budget import Budget
from regraft.solvers.rearrangement.local_search import LocalSearch
from regraft.solvers.rearrangement.renamings import Forests
from tests.solvers.rearrangement.inputs import any_pairs
from tests.support import naive


def searches(count, seed):
    """Each from a random permutation that fixes the root."""
    rng = random.Random(seed)
    for a, b, root in any_pairs(count, 2, 12, seed):
        start, others = np.arange(len(a)), [u for u in range(len(a)) if u != root]
        start[others] = rng.sample(others, len(others))
        yield a, b, root, LocalSearch(Forests(a, b, root), start, Budget(None))


def test_every_exchange_is_priced_as_the_definition_prices_it():
    for a, b, _, search in searches(100, seed=0):
        for u, w in combinations(range(len(a)), 2):
            before, (change, _) = naive.cost(a, b, search.permutation), search._change(u, w)
            search._exchange(u, w)
            assert naive.cost(a, b, search.permutation) == before + change


def test_a_descent_never_costs_more_and_keeps_the_root():
    gains = []
    for a, b, root, search in searches(200, seed=1):
        before = naive.cost(a, b, search.permutation)
        search.descend()
        assert sorted(search.permutation) == list(range(len(a)))
        assert root is None or search.permutation[root] == root
        gains.append(before - naive.cost(a, b, search.permutation))
    assert min(gains) >= 0
    assert np.mean(gains) > 2


def test_ties_cost_the_same():
    ties = 0
    for a, b, root, search in searches(100, seed=2):
        for tie in search.ties():
            assert naive.cost(a, b, tie) == naive.cost(a, b, search.permutation)
            assert root is None or tie[root] == root
            ties += 1
    assert ties > 100
