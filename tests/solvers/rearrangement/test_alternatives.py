import random

import pytest

from regraft.base.budget import Budget
from regraft.solvers.rearrangement.alternatives import find_alternatives
from regraft.solvers.rearrangement.local_search import LocalSearch
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.solver import solve
from tests.solvers.rearrangement.budgets import CountingBudget
from tests.solvers.rearrangement.inputs import any_pairs, related_pair, unrelated_pair
from tests.support import naive


def touched(a, b, p):
    moved = {u for u in range(len(a)) if -1 not in (a[u], b[p[u]]) and p[a[u]] != b[p[u]]}
    return moved | {u for u in range(len(a)) if p[u] != u}


def cases(pairs):
    """Each pair, its solution, the other shortest scripts, and the nodes that all of them touch."""
    for a, b, root in pairs:
        solution = solve(a, b, root, Budget(None), use_kernel=False)
        scripts = naive.shortest_scripts(a, b, root)[1]
        others = {tuple(p) for p in scripts} - {tuple(solution.permutation)}
        yield (a, b, root, solution), others, set.intersection(*(touched(a, b, p) for p in scripts))


def assert_claims_hold(found, most, others, always):
    listed = [tuple(p) for p in found.permutations]
    assert len(listed) == len(set(listed)) <= most
    assert set(listed) == others if found.complete else set(listed) <= others
    assert found.unique in (None, not others)
    proved = set(found.always_touched.tolist())
    assert proved == always if found.always_touched_complete else proved <= always


@pytest.mark.parametrize("with_ties", [True, False])
def test_against_brute_force(monkeypatch, with_ties):
    if not with_ties:  # they spare the branching most of its work
        monkeypatch.setattr(LocalSearch, "ties", lambda _: ())
    rng, several = random.Random(0), 0
    for solved, others, always in cases(any_pairs(150, 5, 8, seed=with_ties)):
        most = rng.choice([0, 1, 2, 1000])
        found = find_alternatives(Forests(*solved[:3]), solved[3], most, Budget(None))
        assert_claims_hold(found, most, others, always)
        assert len(found.permutations) == min(most, len(others))
        assert found.unique == (not others)
        assert found.complete == (len(others) <= most)
        assert found.always_touched_complete or (most == 0 and others)
        several += bool(others)
    assert several > 25


def test_a_search_that_is_stopped_claims_only_what_it_proved():
    undecided = 0
    for solved, others, always in cases(any_pairs(12, 7, 8, seed=2)):
        endless = CountingBudget()
        find_alternatives(Forests(*solved[:3]), solved[3], 1, endless)
        for look in {0, *range(endless.looks, 0, -4)[:8]}:
            found = find_alternatives(
                Forests(*solved[:3]), solved[3], 1, CountingBudget("time-limit", look)
            )
            assert_claims_hold(found, 1, others, always)
            undecided += found.unique is None
    assert undecided


def test_a_list_that_memory_cuts_short_is_not_called_complete(monkeypatch):
    monkeypatch.setattr("regraft.solvers.rearrangement.alternatives._MOST_NAMES", 3 * 8)
    solved, others, always = next(c for c in cases(any_pairs(99, 8, 8, seed=3)) if len(c[1]) > 1)
    found = find_alternatives(Forests(*solved[:3]), solved[3], 1000, Budget(None))
    assert_claims_hold(found, 1, others, always)
    assert (len(found.permutations), found.complete) == (1, False)


def test_nothing_is_claimed_of_a_script_that_is_not_proved_shortest():
    pair = unrelated_pair(30, seed=0)
    found = find_alternatives(Forests(*pair), solve(*pair, Budget(0)), 5, Budget(None))
    assert (found.permutations, found.unique, len(found.always_touched)) == ([], None, 0)
    assert not found.complete
    assert not found.always_touched_complete


def test_larger_trees_both_ways_round():
    """A script read backwards is a script, so the two lists must mirror each other."""
    for seed in range(3):
        a, b, root = related_pair(60, seed, edits=5)
        lists = []
        for pair in (a, b, root), (b, a, root):
            solution = solve(*pair, Budget(None), use_kernel=False)
            found = find_alternatives(Forests(*pair), solution, 1000, Budget(None))
            assert found.complete
            lists.append([solution.permutation, *found.permutations])
        assert {tuple(p) for p in lists[0]} == {tuple(p.argsort()) for p in lists[1]}
