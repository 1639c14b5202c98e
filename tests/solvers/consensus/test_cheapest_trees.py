from functools import cache
from itertools import product

import numpy as np
import pytest

from regraft.base.budget import Budget
from regraft.model.arrays import depths, path_to_root
from regraft.solvers.consensus import ancestry
from regraft.solvers.consensus.arborescence import cheapest_by_edges
from regraft.solvers.consensus.edges import cheapest_by_edges_under
from regraft.solvers.consensus.rules import Rules
from regraft.solvers.consensus.triples import is_forest

SIZE = 5


@cache
def forests(one_root):
    arrays = map(np.array, product(range(-1, SIZE), repeat=SIZE))
    found = np.array([parents for parents in arrays if depths(parents).min() == 0])
    return found[(found == -1).sum(axis=1) == 1] if one_root else found


def above(parents):
    return np.array([[x in path_to_root(parents, y)[1:] for y in range(SIZE)] for x in range(SIZE)])


@cache
def tables(one_root):
    return np.array(list(map(above, forests(one_root))))


@pytest.mark.parametrize("one_root", [False, True])
def test_no_tree_has_cheaper_edges(one_root):
    rng, nodes = np.random.default_rng(1), np.arange(SIZE)
    for _ in range(150):
        prices = rng.integers(-4, 5, (SIZE + 1, SIZE)).astype(float)
        prices[1:-1][rng.random((SIZE - 1, SIZE)) < 0.2] = np.inf
        found = cheapest_by_edges(prices[:-1], prices[-1], one_root=one_root)
        assert (forests(one_root) == found).all(axis=1).any()
        assert prices[found, nodes].sum() == prices[forests(one_root), nodes].sum(axis=1).min()


@pytest.mark.parametrize("one_root", [False, True])
def test_no_tree_has_cheaper_ancestors_even_without_local_search(one_root, monkeypatch):
    monkeypatch.setattr(ancestry, "_grow_towards", lambda *_: None)
    rng, star = np.random.default_rng(2), np.array([-1, 0, 0, 0, 0])
    for turn in range(60):
        prices = rng.integers(-9, 5, (SIZE, SIZE)) / (1, 7)[turn % 2]
        found = ancestry.cheapest_by_ancestors(prices, star, Budget(None), one_root=one_root)
        least = (tables(one_root) * prices).sum(axis=(1, 2)).min()
        assert found.lower_bound == found.price == pytest.approx(least)
        assert prices[above(found.parents)].sum() == pytest.approx(least)


@pytest.mark.parametrize("one_root", [False, True])
@pytest.mark.parametrize("seconds", [None, 0])
def test_no_tree_that_keeps_the_rules_is_cheaper(one_root, seconds):
    rng, nodes, all_above = np.random.default_rng(4), np.arange(SIZE), tables(one_root)
    for turn in range(50):
        start = rng.choice(forests(one_root))
        barred, in_line = (rng.random((2, SIZE, SIZE)) < 0.3) & (nodes[:, None] != nodes)
        rules = Rules(barred, in_line | in_line.T).kept_by(start)
        apart = ~all_above & ~all_above.transpose(0, 2, 1)
        keeps = ~((all_above & rules.barred) | (apart & rules.in_line)).any(axis=(1, 2))
        prices = rng.integers(-9, 5, (SIZE + 1, SIZE)) / (7 if turn % 2 else 1)
        prices *= np.where(rng.random(prices.shape) < 0.1, 1e9 if turn % 4 == 0 else 1, 1)
        by_edges = cheapest_by_edges_under(rules, prices, start, Budget(seconds), one_root=one_root)
        by_ancestors = ancestry.cheapest_by_ancestors(
            prices[:-1], start, Budget(seconds), one_root=one_root, rules=rules
        )
        for found, each in (
            (by_edges, prices[forests(one_root), nodes].sum(axis=1)),
            (by_ancestors, (all_above * prices[:-1]).sum(axis=(1, 2))),
        ):
            (at,) = np.flatnonzero((forests(one_root) == found.parents).all(axis=1))
            assert keeps[at] and found.price == pytest.approx(each[at], rel=0, abs=1e-9)
            assert found.lower_bound <= each[keeps].min() + 1e-9
            assert seconds == 0 or turn % 4 == 0 or found.lower_bound == found.price


def test_a_forest_is_known_by_its_ancestors():
    rng, known = np.random.default_rng(3), {table.tobytes() for table in tables(False)}
    for table in tables(False):
        changed = table ^ (rng.random(table.shape) < 0.05) & ~np.eye(SIZE, dtype=bool)
        assert is_forest(changed) == (changed.tobytes() in known)
