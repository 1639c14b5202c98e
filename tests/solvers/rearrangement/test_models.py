"""Each link in the proof of a lower bound, alone.

In a whole search a good script is usually found first, which would hide a link that cuts too much.
"""

from itertools import permutations

import numpy as np
import pytest

from regraft.base.budget import Budget
from regraft.solvers.linear import LinearSolver, proved_bound
from regraft.solvers.rearrangement import branching, model
from regraft.solvers.rearrangement.branching import Branching
from regraft.solvers.rearrangement.first_order import approximate
from regraft.solvers.rearrangement.model import exact_model, relaxed_model
from regraft.solvers.rearrangement.relaxation import relaxations, viable_pairs
from regraft.solvers.rearrangement.renamings import Forests, union
from regraft.solvers.rearrangement.rounding import rounded
from tests.solvers.rearrangement.inputs import any_pairs
from tests.support import naive

ENDLESS = Budget(None)


def by_simplex(programme):
    return LinearSolver(programme, ENDLESS).solve()


def by_interior_point(programme):
    return LinearSolver(programme, ENDLESS, central=True).solve()


def by_first_order(programme):
    return approximate(programme, ENDLESS)


def cases(count, largest, seed):
    for a, b, root in any_pairs(count, 3, largest, seed):
        yield Forests(a, b, root), naive.rearrangement_distance(a, b, root)


def all_pairs(forests):
    u, v = np.divmod(np.arange(forests.size**2), forests.size)
    return np.flatnonzero(forests.is_movable(u) == forests.is_movable(v))


def some_pairs(forests, rng):
    pairs = all_pairs(forests)
    return union(forests.hitting_pairs(), pairs[rng.random(len(pairs)) < rng.random() / 2])


def permutations_within(forests, target):
    for p in permutations(range(forests.size)):
        fixes_root = forests.root is None or p[forests.root] == forests.root
        if fixes_root and naive.cost(forests.a, forests.b, p) <= target:
            yield p


def is_idle(forests, p, u):
    """Whether u's pair saves nothing over two spares."""
    a, b = forests.a, forests.b
    keeps_a_child = any(a[w] == u and b[p[w]] == p[u] for w in range(len(a)))
    keeps_its_edge = a[u] != -1 and b[p[u]] in (-1, p[a[u]])
    return not (p[u] == u or keeps_a_child or keeps_its_edge)


@pytest.mark.parametrize("unbalanced_from", [0, 1000])
def test_any_choice_of_named_pairs_gives_a_lower_bound(monkeypatch, unbalanced_from):
    monkeypatch.setattr(model, "_UNBALANCED_POOL_FROM_NODES", unbalanced_from)
    rng, tight = np.random.default_rng(0), 0
    for forests, distance in cases(200, 8, seed=unbalanced_from):
        programme = relaxed_model(forests, some_pairs(forests, rng), ENDLESS).programme
        bound = by_simplex(programme).whole_bound
        assert bound <= distance
        tight += bound == distance
    assert tight > 150


def test_every_round_of_refinement_gives_a_lower_bound():
    for forests, distance in cases(100, 8, seed=1):
        assert max(outcome.whole_bound for _, outcome in relaxations(forests, ENDLESS)) <= distance


def test_wrong_prices_weaken_a_bound_and_never_falsify_it():
    rng = np.random.default_rng(2)
    for forests, _ in cases(40, 7, seed=2):
        programme = relaxed_model(forests, some_pairs(forests, rng), ENDLESS).programme
        optimum = by_simplex(programme)
        least = programme.offset + programme.costs @ optimum.values
        assert optimum.bound == pytest.approx(least)
        for spread in 0.01, 0.3, 5:
            prices = rng.normal(0.2, spread, len(programme.limits))
            bound, penalties = proved_bound(programme, prices, np.ones(len(programme.costs), bool))
            assert bound + penalties @ optimum.values <= least + 1e-9


def test_the_first_order_bound_comes_close_to_the_optimum_from_below():
    rng, gaps = np.random.default_rng(7), []
    for a, b, root in any_pairs(30, 5, 25, seed=7):
        forests = Forests(a, b, root)
        programme = relaxed_model(forests, some_pairs(forests, rng), ENDLESS).programme
        gaps.append(by_simplex(programme).bound - by_first_order(programme).bound)
    assert -1e-6 < min(gaps) <= max(gaps) < 1
    assert np.median(gaps) < 0.05


@pytest.mark.parametrize("method", [by_simplex, by_interior_point, by_first_order])
def test_no_script_within_the_target_uses_a_pair_that_was_ruled_out(method):
    rng, ruled_out = np.random.default_rng(3), 0
    for forests, distance in cases(70, 6, seed=3):
        relaxed = relaxed_model(forests, some_pairs(forests, rng), ENDLESS)
        outcome = method(relaxed.programme)
        for target in distance, distance + 1:
            within = list(permutations_within(forests, target))
            for idle_too in False, True:
                ruling = relaxed, outcome.penalties, outcome.slack(target), ENDLESS
                viable = set(viable_pairs(*ruling, idle_too=idle_too))
                assert viable >= {
                    u * forests.size + p[u]
                    for p in within
                    for u in range(forests.size)
                    if idle_too or not is_idle(forests, p, u)
                }
            ruled_out += len(all_pairs(forests)) - len(viable)
    assert ruled_out > 500


def test_the_exact_model_on_all_pairs_never_exceeds_the_distance():
    for forests, distance in cases(100, 8, seed=4):
        programme = exact_model(forests, all_pairs(forests), ENDLESS).programme
        assert distance - 1 <= by_simplex(programme).whole_bound <= distance


@pytest.mark.parametrize("sift_from", [-100, 100])
def test_branching_reaches_a_shortest_script_with_no_help_from_heuristics(monkeypatch, sift_from):
    """Had it not, the solver would take that for a proof that there is none so short."""
    monkeypatch.setattr(branching, "_SIFT_FROM_PAIRS", sift_from)
    rng = np.random.default_rng(5)
    for forests, distance in cases(100, 8, seed=sift_from):
        relaxed = relaxed_model(forests, some_pairs(forests, rng), ENDLESS)
        outcome = by_interior_point(relaxed.programme)
        pairs = viable_pairs(relaxed, outcome.penalties, outcome.slack(distance), ENDLESS)
        search = Branching(forests, pairs, distance, ENDLESS, spares=True)
        assert any(
            naive.cost(forests.a, forests.b, rounded(forests, search.model.pairs, shares))
            == distance
            for shares in search.explore()
            if np.isin(shares, (0, 1)).all()
        )


def test_branching_reaches_every_permutation_within_the_target():
    for forests, distance in cases(15, 5, seed=8):
        search = Branching(forests, all_pairs(forests), distance + 1, ENDLESS, spares=False)
        reached = {tuple(search.model.pairs[s > 0.5] % forests.size) for s in search.explore()}
        assert reached >= set(permutations_within(forests, distance + 1))


def test_any_shares_are_rounded_to_a_permutation_that_fixes_the_root():
    rng = np.random.default_rng(6)
    for a, b, root in any_pairs(200, 1, 20, seed=6):
        forests = Forests(a, b, root)
        pairs = all_pairs(forests)
        permutation = rounded(forests, pairs, rng.random(len(pairs)) ** rng.integers(1, 200))
        assert sorted(permutation) == list(range(len(a)))
        assert root is None or permutation[root] == root
