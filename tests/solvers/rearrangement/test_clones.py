"""Each part of the solver on chains of slots, against every map and every order."""

import random
from itertools import permutations

import numpy as np
import pytest

from regraft.base.budget import Budget
from regraft.prepare import prepare
from regraft.solvers.permutation import optimal_slot_map
from regraft.solvers.rearrangement import model, relaxation, solver
from regraft.solvers.rearrangement.bounds import cheap_bound
from regraft.solvers.rearrangement.local_search import LocalSearch
from regraft.solvers.rearrangement.moves_only import fewest_moves, reordered
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.small import MAX_NODES, PairSearch
from regraft.solvers.rearrangement.solver import solve
from tests.support import naive
from tests.support.clone_trees import from_clones, random_clones, related_clone_trees
from tests.support.dense_oracle import dense_distance


def forests_of(a, b):
    pair = prepare(a, b)
    return Forests(pair.a, pair.b, pair.root, pair.clones)


def unrelated(seed, clones=(3, 4), mutations=7):
    rng = random.Random(seed)
    while True:
        trees = []
        for count in clones:
            parents, clone_of = random_clones(rng, count, mutations)
            trees.append(from_clones(parents, rng.sample(clone_of, mutations)))
        if (forests := forests_of(*trees)).clones:
            return forests


def every_map(forests):
    """Each map that fixes the root, with the units that it misses and the edges that it breaks."""
    a, b, clones = forests.a, forests.b, forests.clones
    maps = np.array(list(permutations(range(forests.size))))
    maps = maps[maps[:, forests.root] == forests.root]
    missed = sum(
        ~((clones.in_a == c) & (clones.in_b[maps] == d)).any(axis=1)
        for c, d in zip(clones.in_a, clones.in_b, strict=True)
    )
    return maps, missed, ((a != -1) & (maps[:, a] != b[maps])).sum(axis=1)


def solved(forests, **options):
    a, b, root = forests.a, forests.b, forests.root
    return solve(a, b, root, Budget(None), clones=forests.clones, use_kernel=False, **options)


@pytest.mark.parametrize("seed", range(40))
def test_each_distance_and_bound_against_every_map(seed):
    forests = unrelated(seed, (2 + seed % 3, 3 + seed % 4), mutations=6 + seed % 2)
    a, b, root, clones = forests.a, forests.b, forests.root, forests.clones
    _, missed, broken = every_map(forests)
    distance = (missed + broken).min()
    assert solved(forests).cost == distance
    assert (distance > 0) <= cheap_bound(a, b, root, clones).value <= distance
    moves = fewest_moves(a, b, root, clones, Budget(None))
    assert moves.lower_bound == moves.cost == broken[missed == 0].min()
    isomorphism = optimal_slot_map(a, b, clones)
    expected = missed[broken == 0].min() if (broken == 0).any() else None
    assert (None if isomorphism is None else forests.cost(isomorphism)) == expected


@pytest.mark.parametrize("seed", range(20))
def test_a_map_is_a_script_of_its_own_cost_on_the_orders_that_it_gives(seed):
    forests, rng = unrelated(seed, mutations=6), random.Random(seed)
    maps, missed, broken = every_map(forests)
    for row in rng.choices(range(len(maps)), k=10):
        slot_map, size, clones = maps[row], missed[row] + broken[row], forests.clones
        first = clones.orders(slot_map)
        for orders in first, *clones.other_orders(slot_map, first):
            assert (clones.in_a[orders.in_a] == clones.in_a).all()
            assert (clones.in_b[orders.in_b] == clones.in_b).all()
            trees = orders.trees(forests.a, forests.b)
            assert naive.cost(*trees, orders.permutation(slot_map)) == size
        search = LocalSearch(forests, slot_map, Budget(None))
        assert all(forests.cost(tie) == size for tie in search.ties())
        better = reordered(forests, clones, slot_map, Budget(None))
        assert clones.missed(better) == missed[row] and forests.cost(better) <= size


def test_a_clones_first_and_last_unit_do_not_join_up_without_the_rest():
    chain = from_clones([-1, 0, 1, 2], [1, 2, 2, 2, 3])
    apart = from_clones([-1, 0, 1, 2, 0, 3], [1, 2, 3, 4, 5])
    forests = forests_of(chain, apart)
    moves = fewest_moves(forests.a, forests.b, forests.root, forests.clones, Budget(None))
    assert moves.lower_bound == moves.cost == 2


@pytest.mark.parametrize("seed", range(8))
def test_merging_middle_slots_and_solving_by_regions_change_no_distance(seed, monkeypatch):
    long_chains = unrelated(seed, (2, 10), mutations=12)
    rng = random.Random(seed)
    mostly_single = forests_of(*related_clone_trees(rng, 120, 135, misplaced=3, moved=2))
    expected = [solved(forests).cost for forests in (long_chains, mostly_single)]
    monkeypatch.setattr(model, "_SLOTS_TOLD_APART", 1)
    monkeypatch.setattr(relaxation, "_COARSE_FROM_ENTRIES", 0)
    monkeypatch.setattr(solver, "_REGIONS_FROM_NODES", 0)
    monkeypatch.setattr(solver, "_REORDER_FROM_NODES", 0)
    coarse, outcome = next(relaxation.relaxations(long_chains, Budget(None)))
    assert len(set(coarse.row_kinds)) < len(coarse.row_kinds)
    assert 0 < outcome.whole_bound <= expected[0]
    assert [solved(forests).cost for forests in (long_chains, mostly_single)] == expected


@pytest.mark.xdist_group("kernel")
def test_the_compiled_search_agrees_with_the_programmes():
    for seed in range(60):
        forests = unrelated(seed, (2 + seed % 5, 3 + seed % 4), mutations=8 + seed % 9)
        a, b, root, clones = forests.a, forests.b, forests.root, forests.clones
        search = PairSearch(a, b, root, MAX_NODES, clones)
        search.advance(10**7)
        assert sorted(search.permutation) == list(range(len(a)))
        found = forests.cost(search.permutation)
        assert search.lower_bound == search.upper_bound == found == solved(forests).cost
        if seed < 3:
            assert found == dense_distance(a, b, root, (clones.in_a, clones.in_b))


def test_a_search_ends_once_it_has_proved_enough():
    forests = unrelated(1, (5, 5), mutations=16)
    early = solved(forests, enough=1)
    assert 1 <= early.lower_bound < solved(forests).cost <= early.cost
