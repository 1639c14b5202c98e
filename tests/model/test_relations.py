import numpy as np
import pytest

from regraft.model.arrays import NO_PARENT, path_to_root, permuted, preorder, subtree_sizes
from regraft.model.relations import AFTER, BEFORE, SAME, SEPARATE, Spans


def random_forest(size, seed):
    random = np.random.default_rng(seed)
    parents = np.array([random.integers(NO_PARENT, node) for node in range(size)])
    return permuted(parents, random.permutation(size))


def naive_relation(parents, node, other):
    if node == other:
        return SAME
    if node in path_to_root(parents, other):
        return BEFORE
    return AFTER if other in path_to_root(parents, node) else SEPARATE


@pytest.mark.parametrize("seed", range(20))
def test_every_question_agrees_with_a_walk_to_the_root(seed):
    parents = random_forest(1 + seed, seed)
    nodes, spans = range(len(parents)), Spans.of(parents)
    expected = np.array([[naive_relation(parents, x, y) for y in nodes] for x in nodes])
    assert [[spans.relation(x, y) for y in nodes] for x in nodes] == expected.tolist()
    rows = spans[:, None]
    assert np.array_equal(rows.relations(spans), expected)
    assert np.array_equal(spans[0].relations(spans), expected[0])
    assert np.array_equal(rows.before(spans), expected == BEFORE)
    assert np.array_equal(rows.same(spans), expected == SAME)
    assert np.array_equal(rows.separate(spans), expected == SEPARATE)
    assert np.array_equal(rows.at_or_before(spans), np.isin(expected, (BEFORE, SAME)))
    assert {spans.with_root_above().relation(NO_PARENT, node) for node in nodes} == {BEFORE}


def test_a_stack_of_trees_is_asked_at_once():
    stack = np.array([random_forest(9, seed) for seed in range(4)])
    spans = Spans.of_each(stack)
    for table, parents in zip(spans[:, :, None].relations(spans[:, None]), stack, strict=True):
        assert table.tolist() == [
            [naive_relation(parents, x, y) for y in range(9)] for x in range(9)
        ]


@pytest.mark.parametrize("size", [50, 12_000])
def test_spans_are_the_subtrees_in_preorder(size):
    parents = random_forest(size, 0)
    spans = Spans.of(parents)
    assert spans.preorder().tolist() == preorder(parents)
    assert np.array_equal(spans.ends - spans.starts, subtree_sizes(parents))
