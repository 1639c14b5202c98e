import random
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

import regraft
from regraft import RegraftError, Tree
from regraft.measures import mp3, relations
from regraft.measures.companions import SameClones, companion_measures
from regraft.measures.row import Metric
from regraft.measures.table import COMPANIONS, TABLE
from tests.many import cohorts
from tests.measures.naive import DEFINITIONS
from tests.support.clone_trees import clone_tree, relisted

# Parent-child, ancestor-descendant, CASet and DISC, the last two as intersection and then union.
KNOWN = [
    ("((C)B)A;", "(B,C)A;", (2, 1, 1 / 6, 1 / 6, 1 / 4, 1 / 4)),
    ("(((D)C)B)A;", "(((D)B)C)A;", (6, 2, 2 / 9, 2 / 9, 1 / 3, 1 / 3)),
    ("({B,C})A;", "((C)B)A;", (2, 1, 1 / 9, 1 / 9, 1 / 4, 1 / 4)),
    ("((C)B)A;", "((D)B)A;", (2, 4, 0, 2 / 3, 0, 5 / 6)),
]
COMPUTED = [name for name, row in TABLE.items() if row.compute]
MP3 = [name for name in TABLE if name.startswith("mp3")]


def assert_as_defined(a, b, names=COMPUTED):
    found = companion_measures(a, b, names)
    assert found == pytest.approx({name: DEFINITIONS[name](a, b) for name in names})
    for name, value in found.items():
        least, most = TABLE[name].range
        if value is None:
            assert TABLE[name].undefined
        else:
            assert least <= value <= (np.inf if most is None else most)
            assert isinstance(value, int) == TABLE[name].whole


@pytest.mark.parametrize(("a", "b", "expected"), KNOWN)
def test_known_answers(a, b, expected):
    found = regraft.compare(a, b, measures=True).measures
    assert tuple(found) == (*COMPANIONS, "structure", "omltd")
    for name, value in zip(COMPANIONS, expected, strict=False):
        assert found[name] == pytest.approx(value)
        assert regraft.distance_matrix([a, b], name).values[0, 1] == pytest.approx(value)


def test_clones_empty_nodes_and_unshared_labels():
    rng = random.Random(1)
    for _ in range(80):
        pool = rng.choice(["ABCDEFGH", "ABCDEFGH", "ABCDXY", "AXY", "XY"])
        assert_as_defined(clone_tree(rng), clone_tree(rng, pool))


def test_a_loss_is_a_label_of_its_own():
    for a, b in pairwise(cohorts.same_clones(8, seed=2)):
        assert_as_defined(a, b)


def test_mp3_takes_every_copy_of_a_label():
    rng = random.Random(5)
    for _ in range(50):
        pools = "ABCDE", rng.choice(["ABCDE", "ABCX"])
        assert_as_defined(*(clone_tree(rng, pool, repeats=True) for pool in pools), MP3)
    twins = regraft.parse("({A,B,C},({A,B,C,E})D)GL; (({A,B,C})E,({A,B,C,D},{A,B,C})F)GL;")
    assert_as_defined(*twins, MP3)


def test_symmetry_is_as_the_table_says_and_listing_does_not_count():
    rng, asymmetric = random.Random(3), set()
    for turn in range(30):
        a, b = clone_tree(rng, repeats=turn % 2), clone_tree(rng, repeats=turn % 2)
        forth = companion_measures(a, b, COMPUTED)
        back = companion_measures(relisted(b, rng), relisted(a, rng), COMPUTED)
        asymmetric |= {name for name in COMPUTED if forth[name] != pytest.approx(back[name])}
        for name, value in companion_measures(a, relisted(a, rng), COMPUTED).items():
            assert value in (None, int(TABLE[name].is_similarity)), name
    assert asymmetric == {name for name in COMPUTED if not TABLE[name].symmetric}


def test_what_the_table_calls_a_metric_obeys_the_triangle_inequality():
    rng = random.Random(6)
    trees = [clone_tree(rng, "ABCDE") for _ in range(14)]
    names = [name for name in COMPUTED if TABLE[name].metric is not Metric.NEVER]
    apart = {}
    for x, y in combinations(range(len(trees)), 2):
        apart[x, y] = apart[y, x] = companion_measures(trees[x], trees[y], names)
    for x, y, z in permutations(range(len(trees)), 3):
        same_labels = trees[x].label_set == trees[y].label_set == trees[z].label_set
        for name in names:
            if same_labels or TABLE[name].metric is Metric.NO_REPEATS:
                assert apart[x, z][name] <= apart[x, y][name] + apart[y, z][name] + 1e-12, name


def test_trees_with_the_same_clones_are_measured_together():
    rng = random.Random(7)
    clones = [[], ["A", "B"], ["C"], ["D", "E", "F"], ["G"], ["H"]]
    parents = np.full((5, len(clones)), -1)
    for row in parents:
        order = [0, *rng.sample(range(1, len(clones)), len(clones) - 1)]
        row[order[1:]] = [rng.choice(order[:at]) for at in range(1, len(order))]
    trees = [Tree(row, labels=clones) for row in parents]
    first, second = np.triu_indices(len(trees))
    for name in COMPANIONS:
        found = SameClones(name, parents, np.array([2, 1, 3, 1, 1])).values(first, second)
        expected = [
            DEFINITIONS[name](trees[x], trees[y]) for x, y in zip(first, second, strict=True)
        ]
        assert found == pytest.approx(np.array(expected, dtype=float), nan_ok=True), name


def test_work_in_slices_adds_up(monkeypatch):
    monkeypatch.setattr(relations, "CELLS_AT_ONCE", 50)
    assert_as_defined(*cohorts.unrelated(2, 16, seed=4))


def test_one_label_has_no_pairs():
    found = regraft.compare("(A)GL;", "((B)A)GL;", measures=True).measures
    assert (found["caset-intersection"], found["disc-intersection"]) == (None, None)
    assert found["parent-child"] == 1
    assert np.isnan(regraft.distance_matrix(["(A)GL;", "(A)GL;"], "caset").values).all()


def test_trees_past_a_limit_are_refused_or_marked():
    chain = np.arange(-1, 4_000)
    trees = [Tree.from_array(chain), Tree.from_array(np.minimum(chain, 0))]
    with pytest.raises(RegraftError, match="up to 4,000 nodes"):
        companion_measures(*trees, ["caset-union"])
    found = companion_measures(*trees, ["mp3", "mlted", "bourque"])
    assert found == {"mp3": None, "mlted": None, "bourque": 7_998}
    assert regraft.distance_matrix(trees, "disc").reason(0, 1).evidence["reason"] == "too-large"


def test_mp3_of_small_trees_is_the_same_by_the_method_for_large_ones(monkeypatch):
    monkeypatch.setattr(mp3, "_FEW_UNITS", 0)
    rng = random.Random(6)
    for _ in range(40):
        assert_as_defined(clone_tree(rng), clone_tree(rng, "ABCDEFXY"), MP3)
