import json
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import numpy as np
import pytest

import regraft
from regraft import RegraftError
from regraft.api.many import compare_sets
from regraft.base.budget import Budget
from regraft.many.sets import comparing
from regraft.many.usual import usual_distance
from regraft.measures.table import TABLE
from regraft.render.kinds import rendered
from tests.many import cohorts
from tests.support.results import validator

pytestmark = pytest.mark.usefixtures("kernel")

CHAIN, FORK, STAR = "((((e)d)c)b)a;", "(((d,e)c)b)a;", "(b,c,d,e)a;"


def checked(sets):
    validator("sets").validate(json.loads(json.dumps(sets.to_dict(), allow_nan=False)))
    return sets


def weights_of(trees):
    weights = np.array([1 if tree.weight is None else tree.weight for tree in trees])
    return weights / weights.sum()


def naive_mean(first, second, measure="rearrangement"):
    values = regraft.distance_matrix(first, measure, reference=second).values
    values = 1 - values if TABLE[measure].is_similarity else values
    return weights_of(first) @ values @ weights_of(second)


def means(sets):
    return sets.within_a, sets.within_b, sets.between


@pytest.mark.parametrize("measure", ["rearrangement", "ancestor-descendant", "mp3"])
@pytest.mark.parametrize("seed", range(3))
def test_the_means_are_those_of_independent_draws(measure, seed):
    a, b = [
        (cohorts.alike(20, 6, seed, weighted=True), cohorts.alike(15, 6, seed)),
        (cohorts.same_clones(9, seed), cohorts.same_clones(1, seed + 1)),
        (cohorts.clusterings(4, 30, seed), cohorts.clusterings(5, 30, seed + 1)),
    ][seed]
    sets = checked(compare_sets(a, b, measure))
    expected = [naive_mean(*pair, measure) for pair in ((a, a), (b, b), (a, b))]
    assert means(sets) == pytest.approx(expected) and sets.exact and not sets.shortfalls
    assert means(compare_sets(b, a, measure)) == pytest.approx(np.take(expected, [1, 0, 2]))
    same = compare_sets(a, a, measure)
    assert same.between == same.within_a == same.within_b
    assert (same.verdict, same.pairs) == ("alike", [])


def test_the_pairs_are_those_whose_relation_differs_most():
    def relation(tree, one, other):
        def above(x):
            return [] if x is None else [x, *above(tree.to_parents()[x])]

        return "before" if one in above(other) else "after" if other in above(one) else "separate"

    a, b = cohorts.alike(12, 7, seed=1, weighted=True), cohorts.alike(9, 7, seed=2)
    likely = {
        (one, other, way): [
            weights_of(x) @ [relation(t, one, other) == way for t in x] for x in (a, b)
        ]
        for one, other in permutations(a[0].label_set, 2)
        for way in ("before", "separate")
    }
    greatest = {}
    for (one, other, _), (in_a, in_b) in likely.items():
        pair = frozenset((one, other))
        greatest[pair] = max(greatest.get(pair, 0), abs(in_a - in_b))
    pairs = compare_sets(a, b).pairs
    for x in pairs:
        assert [x.probability_a, x.probability_b] == pytest.approx(
            likely[x.first, x.second, x.relation]
        )
    expected = sorted((gap for gap in greatest.values() if gap >= 0.005), reverse=True)
    assert [abs(x.probability_a - x.probability_b) for x in pairs] == pytest.approx(expected)


def test_the_verdict_and_the_page():
    apart = compare_sets([CHAIN, FORK], [STAR], rename={"e": "<E>"})
    assert (
        apart.verdict == "different"
        and "b comes before <E>: 100% in A, and 0% in B" in apart.summary
    )
    page = rendered(apart, "html").decode()
    assert "#2b8ccb" in page and "#e07000" in page and "<E>" not in page
    assert (
        page.partition("<script")[0].count("Renamed as asked") == 1 and "B has only 1 tree" in page
    )
    assert rendered(apart, "csv").decode().splitlines()[1].startswith("b,<E>,before,1.0,0.0")
    assert compare_sets([CHAIN], [CHAIN, FORK, STAR]).verdict == "overlapping"


def test_a_sample_is_said_to_be_one_and_comes_close(monkeypatch):
    a, b = cohorts.alike(150, 10, seed=1, weighted=True), cohorts.alike(150, 10, seed=1, swaps=3)
    whole = compare_sets(a, b, "link-and-cut")
    monkeypatch.setattr(comparing, "MOST_TREES", 100)
    sampled = checked(compare_sets(a, b, "link-and-cut"))
    assert (sampled.exact, sampled.sample, sampled.stopped) == (False, 100, None)
    assert "In a sample of 100 trees" in sampled.summary and sampled.notes[0].code == "sets-sampled"
    assert means(sampled) == pytest.approx(means(whole), rel=0.1)


def test_pairs_without_a_distance_are_left_out_and_said_to_be():
    sets = checked(compare_sets([CHAIN, "(y)x;"], [CHAIN, FORK]))
    assert not sets.exact and "share no label" in sets.notes[0].sentence
    strangers = checked(compare_sets([CHAIN], ["(y)x;"]))
    assert (strangers.between, strangers.verdict) == (None, "unknown")
    with pytest.raises(RegraftError, match="second set"):
        compare_sets([CHAIN], [])


def test_a_checkpoint_and_an_executor_serve(tmp_path):
    a, b = cohorts.unrelated(5, 9, seed=1), cohorts.unrelated(5, 9, seed=2)
    hurried = checked(compare_sets(a, b, time_limit=0))
    assert (hurried.stopped, hurried.exact) == ("time-limit", False)
    with ThreadPoolExecutor(1) as pool:
        whole = compare_sets(a, b, checkpoint=tmp_path, executor=pool)
    assert whole.exact and means(compare_sets(a, b, checkpoint=tmp_path, time_limit=0)) == means(
        whole
    )


def test_the_usual_distance_goes_by_weight():
    chain, fork, star = (regraft.parse(text)[0] for text in (CHAIN, FORK, STAR))
    assert usual_distance([chain, fork, star], Budget(None)).median == 1
    heavy = [tree._replace(weight=weight) for tree, weight in ((chain, 50), (fork, 1), (star, 1))]
    assert "typically 0 changes apart" in usual_distance(heavy, Budget(None)).trace.sentence
    assert usual_distance(heavy, Budget(0)) is None
