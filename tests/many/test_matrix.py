import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import squareform

import regraft
from regraft import RegraftError, Tree
from regraft.many import dispatch, job, one_pair
from regraft.measures.table import MEASURES
from regraft.solvers.rearrangement.small import loading
from tests.many import cohorts
from tests.support import naive
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import validator

SETS = {
    "alike": lambda: cohorts.alike(6, 9, seed=1, swaps=2),
    "same clones": lambda: cohorts.same_clones(8, seed=2),
    "untidy": lambda: cohorts.untidy(7, seed=3),
    "clusterings": lambda: cohorts.clusterings(4, labels=40, seed=4),
    "odd roots": lambda: regraft.parse(
        "((b,c)a)root; ((root,c)a)b; ((b,c)a)GL; (b,c)a; ((a,c)b)Normal; (a,b,c); ((a,c)b)GL;"
    ),
    "awkward": lambda: [
        *regraft.parse("((a,b),(c,d)); (y)x; ((c)b)a; a; ((b)a)a; (d,(c)b)a;"),
        Tree([-1, 0, 1], labels=[["a"], ["b"], ["b (lost)"]]),
        Tree([-1, 0, 1], labels=[["a"], ["b"], []], losses=[[], [], ["b"]]),
        Tree([-1], labels=[[]]),
    ],
}


@cache
def expected(name):
    return cohorts.matrices_by_compare(SETS[name]())


def codes(result):
    return [note.code for note in result.notes]


@pytest.mark.parametrize("name", SETS)
def test_every_cell_is_what_compare_gives(name, monkeypatch):
    monkeypatch.setattr(job.Job, "_uses_kernel", lambda *_: False)
    for measure in MEASURES:
        matrix = regraft.distance_matrix(SETS[name](), measure, time_limit=None)
        assert_allclose(matrix.values, expected(name)[measure], atol=1e-12, err_msg=measure)
        assert_array_equal(matrix.lower_bounds, matrix.values)
        assert matrix.stopped is None
        for row, column in np.ndindex(matrix.values.shape):
            assert (matrix.reason(row, column) is None) == matrix.exact[row, column]
        validator("matrix").validate(json.loads(json.dumps(matrix.to_dict(), allow_nan=False)))


@pytest.mark.parametrize("name", SETS)
def test_the_compiled_search_gives_the_same(name, kernel):
    matrix = regraft.distance_matrix(SETS[name](), time_limit=None)
    assert_array_equal(matrix.values, expected(name)["rearrangement"])
    assert_array_equal(matrix.lower_bounds, matrix.values)


@pytest.mark.parametrize("seed", range(12))
def test_clone_trees_get_the_least_that_compare_finds(seed, kernel):
    trees = [
        cohorts.untidy(5, seed, repeats=False),
        cohorts.untidy(4, seed),
        cohorts.variants(4, 30, seed, 6, 3),
    ][seed % 3]
    for measure, values in cohorts.matrices_by_compare(trees).items():
        matrix = regraft.distance_matrix(trees, measure, time_limit=None)
        assert_allclose(matrix.values, values, atol=1e-12, err_msg=measure)
        assert_array_equal(matrix.lower_bounds, matrix.values)


def test_a_pair_of_clone_trees_is_never_prepared_label_by_label(monkeypatch):
    monkeypatch.delattr(one_pair, "prepare")
    monkeypatch.delattr(one_pair, "Overlay")
    for measure in ("rearrangement", "v-measure"):
        assert regraft.distance_matrix(cohorts.variants(3, 300, 1, 5, 2), measure).exact.all()


def test_one_assumed_order_gives_larger_numbers_and_says_so():
    trees = ["(({b,d,e},c)a)germline;", "(({c,e}){a,b,d})germline;"]
    least, fixed = (regraft.distance_matrix(trees, method=x) for x in ("auto", "fixed-order"))
    assert (least.values[0, 1], fixed.values[0, 1], fixed.exact.all()) == (1, 2, True)
    assert set(codes(fixed)) - set(codes(least)) == {"orders-fixed"}
    for measure, values in cohorts.matrices_by_compare(SETS["untidy"](), "fixed-order").items():
        found = regraft.distance_matrix(SETS["untidy"](), measure, method="fixed-order")
        assert_allclose(found.values, values, atol=1e-12, err_msg=measure)


def test_unequal_clones_break_the_triangle_inequality():
    matrix = regraft.distance_matrix(["((b)a)GL;", "({a,b})GL;", "((a)b)GL;"])
    assert matrix.condensed().tolist() == [0, 2, 0]
    assert (matrix.metric, codes(matrix)) == (False, ["clones-differ"])


def test_a_similarity_keeps_its_own_values_and_the_most_alike_come_first():
    trees = SETS["alike"]()
    matrix = regraft.distance_matrix(trees, "mp3", reference=trees[3])
    assert (matrix.values[3, 0], matrix.values[matrix.order()[0], 0]) == (1, 1)
    assert matrix.values[matrix.order()[-1], 0] == matrix.values.min() < 1


@pytest.mark.parametrize("schema", ["matrix", "summary"])
def test_the_schemas_list_the_tables_measures(schema):
    assert validator(schema).schema["properties"]["measure"]["enum"] == list(MEASURES)


def test_against_brute_force(kernel):
    trees = cohorts.unrelated(12, 7, seed=5)
    distances = [
        [naive.rearrangement_distance(a.parents, b.parents, 0) for b in trees] for a in trees
    ]
    assert_array_equal(regraft.distance_matrix(trees).values, distances)


@pytest.mark.parametrize("name", SETS)
def test_a_matrix_called_a_metric_is_one(name):
    for measure in MEASURES:
        matrix = regraft.distance_matrix(SETS[name](), measure)
        values = matrix.values
        broken = (values[:, None, :] > values[:, :, None] + values[None] + 1e-9).any()
        assert not (matrix.metric and broken)
        assert matrix.metric != any("not a metric" in str(note) for note in matrix.notes)


def test_unequal_labels_can_break_the_triangle_inequality():
    matrix = regraft.distance_matrix(["((b)a,c)GL;", "(a,c)GL;", "(a,b,c)GL;"])
    assert matrix.condensed().tolist() == [0, 1, 0]
    assert not matrix.metric
    assert codes(matrix) == ["label-sets-differ"]


def test_unequal_roots_are_no_metric():
    matrix = regraft.distance_matrix(["((C)B)A;", "((C)A)B;", "((A)B)C;"])
    assert (matrix.metric, codes(matrix)) == (False, ["roots-differ"])


@pytest.mark.parametrize("measure", ["rearrangement", "permutation", "disc-union"])
@pytest.mark.parametrize("name", ["same clones", "awkward"])
def test_against_a_reference(name, measure):
    trees = SETS[name]()
    matrix = regraft.distance_matrix(trees[:5], measure, reference=[trees[5], trees[2], trees[5]])
    assert_allclose(matrix.values, expected(name)[measure][:5, [5, 2, 5]])
    with pytest.raises(RegraftError, match="no condensed form"):
        matrix.condensed()


def test_many_tiles_and_blocks_cover_every_cell(kernel):
    trees = cohorts.alike(150, 12, seed=6, moves=4)
    parents = np.array([tree.parents for tree in trees])
    moves = (parents[:, None] != parents).sum(axis=2)
    assert_array_equal(regraft.distance_matrix(trees, "link-and-cut").values, moves)
    matrix = regraft.distance_matrix(trees)
    assert matrix.exact.all()
    assert_array_equal(matrix.values, regraft.distance_matrix(trees, reference=trees).values)
    assert_array_equal(squareform(matrix.condensed()), matrix.values)


def test_duplicates_are_solved_once(monkeypatch):
    solved, slot_pair = [], one_pair.slot_pair
    monkeypatch.setattr(
        one_pair, "slot_pair", lambda *pair, **_: solved.append(1) or slot_pair(*pair)
    )
    matrix = regraft.distance_matrix(["((c)b)a;", "(b,d)a;", "(d,b)a;"] * 20)
    assert (matrix.distinct, matrix.values.shape, sum(solved)) == (2, (60, 60), 1)


def test_a_handful_of_trees_does_not_ask_for_the_compiler(monkeypatch):
    monkeypatch.setattr(dispatch, "SECONDS_ALONE", np.inf)
    monkeypatch.setattr(loading, "is_loaded", lambda: False)
    monkeypatch.delattr(loading, "get_ready")
    assert regraft.distance_matrix(SETS["alike"]()).exact.all()


@pytest.mark.parametrize("polls", [0, 5, 20, 60, 150])
def test_bounds_are_honest_wherever_the_work_stops(polls, kernel):
    trees = [*cohorts.unrelated(14, 16, seed=7), *cohorts.unrelated(2, 12, seed=8)]
    truth = regraft.distance_matrix(trees, time_limit=None).values
    left = iter(range(polls))
    matrix = regraft.distance_matrix(trees, workers=1, cancel=lambda: next(left, None) is None)
    assert (matrix.lower_bounds <= truth).all()
    assert not (matrix.values < truth).any()
    assert (matrix.stopped == "cancelled") == (not matrix.exact.all())
    assert ("every value is exact" in matrix.summary) == matrix.exact.all()


def test_no_time_leaves_intervals_and_gaps_but_no_false_zero():
    trees = [*cohorts.unrelated(4, 30, seed=9), "(m1,m2)GL;"]
    matrix = regraft.distance_matrix(trees, time_limit=0)
    assert matrix.stopped == "time-limit"
    assert 0 < matrix.lower_bounds[0, 1] < matrix.values[0, 1]
    assert np.isnan(matrix.values[0, 4])
    assert matrix.reason(0, 4).evidence == {"reason": "not-reached"}
    assert matrix.summary.endswith("0 are exact, 6 are only bounded and 4 have no value.")
    validator("matrix").validate(matrix.to_dict())


def test_each_gap_has_its_own_reason():
    trees = ["((c)b)a;", "(b,c)a;", "(y)x;", "((a,b),(c,d));"]
    matrix = regraft.distance_matrix(trees, "permutation")
    assert matrix.to_dict()["reasons"][0] == [
        None,
        "shapes-differ",
        "no-shared-labels",
        "leaf-labelled",
    ]
    assert matrix.to_dict()["values"][0] == [0, None, None, None]


def test_one_failing_pair_stops_nothing_else(monkeypatch):
    slot_pair = one_pair.slot_pair

    def short_of_memory(a, b, main_only):
        if {len(a.parents), len(b.parents)} == {2, 4}:
            raise MemoryError
        return slot_pair(a, b)

    monkeypatch.setattr(one_pair, "slot_pair", short_of_memory)
    matrix = regraft.distance_matrix(["(b)a;", "(b,c)a;", "(d,(c)b)a;"])
    assert_array_equal(matrix.condensed(), [0, np.nan, 1])
    assert (matrix.reason(2, 0).evidence["reason"], matrix.stopped) == ("failed", "failed")


def test_renames_apply_first():
    matrix = regraft.distance_matrix(["((c)b)a;", "((c)B)a;"], rename={"B": "b", "z": "y"})
    assert (matrix.distinct, codes(matrix)) == (1, ["renamed-in-all", "renames-unused"])


def test_names(tmp_path):
    (tmp_path / "one.nwk").write_text("(b)a;")
    trees = [tmp_path / "one.nwk", "(b)a;", *[Tree.from_parents({"a": None}, name="T")] * 2]
    assert regraft.distance_matrix(trees).names == ["one.nwk", "#1", "T (#2)", "T (#3)"]
    assert regraft.distance_matrix(trees, tree_names=list("wxyz")).column_names == list("wxyz")


def test_order_puts_similar_trees_side_by_side():
    groups = cohorts.alike(5, 20, seed=1), cohorts.alike(5, 20, seed=2)
    trees = [tree for pair in zip(*groups, strict=True) for tree in pair]
    order = regraft.distance_matrix(trees, "link-and-cut").order()
    assert sorted(order) == list(range(10))
    assert len({position % 2 for position in order[:5]}) == 1
    assert regraft.distance_matrix(trees, "link-and-cut", reference=trees[3]).order()[0] == 3


def test_progress_counts_up_to_the_total():
    seen = []
    regraft.distance_matrix(cohorts.unrelated(9, 8, seed=1), "parent-child", progress=seen.append)
    assert [now.done for now in seen] == sorted(now.done for now in seen)
    assert (seen[0].seconds_left, seen[-1].done, seen[-1].total, seen[-1].seconds_left) == (
        None,
        36,
        36,
        0,
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"trees": []}, "no trees"),
        ({"reference": []}, "no reference trees"),
        ({"measure": "rf"}, "no measure 'rf'. Use one of rearrangement"),
        ({"method": "four-step"}, "auto or fixed-order"),
        ({"match": "loose"}, "'exact', 'variant' or 'gene'"),
        ({"time_limit": -1}, "time limit"),
        ({"workers": 0}, "number of workers"),
        ({"executor": 4}, "no executor"),
        ({"checkpoint": True}, "path of a folder"),
        ({"tree_names": ["x"]}, "one name for each of the 2 trees"),
        ({"trees": [Tree([-1])] * 10_001}, "limit of 100,000,000 cells"),
        ({"trees": Path("absent.nwk")}, "absent.nwk"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(RegraftError, match=message):
        regraft.distance_matrix(**{"trees": "(b)a; (a)b;", **options})


@needs_corpus
@pytest.mark.parametrize(
    "pattern",
    ["scite-hou/f_rep1[01]/*.gv", "phylowgs-example/*.json", "mp3-gerlinger/*.gv", "sasc/*"],
)
def test_real_files_give_what_compare_gives(pattern):
    trees = [tree for path in sorted(CORPUS.glob(pattern))[:3] for tree in regraft.read(path)]
    for measure, values in cohorts.matrices_by_compare(trees).items():
        assert_allclose(regraft.distance_matrix(trees, measure).values, values, atol=1e-12)


def test_ties_against_a_reference_go_to_the_trees_that_share_most():
    trees = ["(b)a;", "(((x)c)b)a;", "((b)c)a;", "({b,c})a;", "(y)x;", "((c)b)a;"]
    matrix = regraft.distance_matrix(trees, reference="((c)b)a;")
    assert matrix.order() == [5, 3, 1, 0, 2, 4]
    assert [row["shared"] for row in matrix.to_rows()] == [2, 3, 3, 3, 0, 3]
    assert matrix.to_rows()[4]["reason"] == "no-shared-labels"
