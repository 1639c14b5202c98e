"""The structure distance, held against its definition."""

import pickle
import random
from collections import Counter

import numpy as np
import pytest

import regraft
from regraft.api.comparing import compare_for_reader
from regraft.base.budget import Budget
from regraft.prepare import prepare
from regraft.prepare.slots import slot_pair_of
from regraft.results.replay import with_structure
from regraft.search.distances import shortest_script
from regraft.search.measures import omltd_bounds, omltd_of, structure_bounds
from tests.support import naive_clones
from tests.support.clone_trees import from_clones, relisted, scattered_pair
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import checked


def small_pair(rng):
    """Labels may lie on the root, and nodes may be empty."""
    trees = []
    for _ in "ab":
        size = rng.randint(2, 4)
        parents = [-1, *(rng.randrange(node) for node in range(1, size))]
        first = rng.choice([0, 1])
        trees.append(from_clones(parents, [1, *(rng.randrange(first, size) for _ in range(8))]))
    return trees


def comparable_pairs(seed, count):
    rng = random.Random(seed)
    while count:
        try:
            yield regraft.compare(*small_pair(rng))
            count -= 1
        except regraft.RegraftError as error:
            assert "leaf-labelled" in str(error)


def test_it_is_the_distance_of_the_trees_without_their_strays():
    with_strays = 0
    for comparison in comparable_pairs(1, 100):
        a, b, structure = comparison.a, comparison.b, comparison.structure
        places = naive_clones.places_of_labels(comparison)
        main = naive_clones.main_places(places.values())
        assert set(structure.strays) == {x for x, place in places.items() if place not in main}
        assert structure.exact
        assert len(structure.moved) <= structure.distance
        if structure.distance and not structure.moved:
            assert any(match.kind != "same" for match in structure.matches)
        if len(main) <= 4:
            assert structure.distance == naive_clones.distances(a, b, main)[0]
        kept = [[[x for x in held if places[x] in main] for held in t.labels] for t in (a, b)]
        thinned = a._replace(labels=kept[0]), b._replace(labels=kept[1])
        assert structure.distance == regraft.compare(*thinned).rearrangement.distance
        assert {(x.a, x.b): x.size for x in structure.overlaps} == Counter(places.values())
        assert structure.comparison.a.label_set == a.label_set - set(structure.strays)
        for side, name in enumerate("ab"):
            in_matches = [node for match in structure.matches for node in getattr(match, name)]
            assert sorted(in_matches) == sorted({place[side] for place in main})
        with_strays += comparison.has_strays
    assert with_strays > 15


def test_neither_names_nor_the_order_of_the_trees_matter():
    rng = random.Random(2)
    for comparison in comparable_pairs(2, 25):
        labels = sorted(comparison.a.label_set)
        rename = dict(zip(labels, rng.sample(labels, len(labels)), strict=True))
        other = regraft.compare(relisted(comparison.b, rng), comparison.a, rename=rename).structure
        assert other.distance == comparison.structure.distance
        assert set(other.strays) == {rename[x] for x in comparison.structure.strays}


def test_the_measures_give_the_comparisons_numbers_with_names_or_without():
    for comparison in comparable_pairs(3, 40):
        a, b = comparison.a, comparison.b
        structure, omltd = comparison.structure.distance, 2 * len(comparison.agreement.exceptions)
        assert structure_bounds(prepare(a, b), Budget()) == (structure, structure)
        assert omltd_bounds(prepare(a, b), Budget()) == (omltd, omltd)
        in_a, in_b = np.array(list(naive_clones.places_of_labels(comparison).values())).T
        arrays = a.parents, in_a, b.parents, in_b
        assert omltd_of(slot_pair_of(*arrays), Budget()) == (omltd, omltd)
        main = slot_pair_of(*arrays, main_only=True)
        assert shortest_script(main, Budget(), np.inf).cost == structure


def test_a_moved_clone_is_found_under_the_scatter():
    a, b = scattered_pair(random.Random(4), mutations=2000)
    [node] = np.flatnonzero(a.parents != b.parents)
    comparison = regraft.compare(a, b, stray_time_limit=0)
    structure = comparison.structure
    assert not comparison.rearrangement.exact and comparison.agreement.exact
    assert (structure.distance, structure.exact, structure.stray_share) == (1, True, 0.03)
    [moved] = structure.moved
    assert (moved.a, moved.b, moved.kind, moved.whole) == (node, node, "moved", True)
    assert (moved.parent_a, moved.parent_b) == (a.parents[node], b.parents[node])
    assert [match.kind for match in structure.matches] == ["same"] * 10
    assert structure.blurred == {"a": {}, "b": {}}
    rows = comparison.to_rows()
    assert Counter(row["script"] for row in rows) == {
        "structure": 1,
        "full": comparison.rearrangement.distance,
    }
    assert rows[-1]["lower_bound"] < rows[-1]["distance"]


def test_split_merged_and_blurred_clones():
    a, b = "(({f,g},{h,i,j}){a,b,c,d})GL;", "((({f,g,h},{i,j}){c,d}){a,b})GL;"
    for trees, kind, side in ((a, b), "split", "a"), ((b, a), "merged", "b"):
        comparison = regraft.compare(*trees)
        structure = comparison.structure
        assert [(x.kind, x.size) for x in structure.matches] == [
            (kind, 4),
            ("same", 2),
            ("same", 2),
        ]
        assert structure.blurred[side] == {getattr(comparison, side).find("h"): 1 / 3}
        assert (structure.strays, structure.comparison.verdict) == (["h"], "compatible")
        checked(comparison)


def test_without_strays_it_is_the_comparison_itself():
    comparison = regraft.compare("((C)B)A;", "({B,C,D})A;")
    assert not comparison.has_strays and comparison.structure.comparison is comparison
    assert checked(comparison)["structure"]["strays"] == []


def test_a_copy_or_a_loss_may_be_a_stray():
    a = regraft.Tree(
        [-1, 0, 0], labels=["r", ["a", "b", "x"], ["c", "d", "x"]], losses=[[], ["r"], []]
    )
    b = regraft.Tree(
        [-1, 0, 0], labels=["r", ["a", "b", "x"], ["c", "d", "x"]], losses=[[], [], ["r"]]
    )
    comparison = regraft.compare(a, b)
    main = comparison.structure.comparison
    assert (comparison.structure.strays, main.verdict) == (["r (lost)"], "identical")
    assert main.a.losses == ((), (), ()) and main.a.labels == a.labels
    checked(comparison)


def test_put_off_work_obeys_the_cancel_and_repr_starts_none():
    a, b = scattered_pair(random.Random(5), clones=14, mutations=700, moved=9)
    cancelled = []
    comparison = regraft.compare(a, b, stray_time_limit=0, cancel=lambda: bool(cancelled))
    assert " to " in repr(comparison) and "not yet" in repr(comparison.permutation)
    assert not {"agreement", "structure", "headline"} & vars(comparison).keys()
    copy = pickle.loads(pickle.dumps(comparison))
    cancelled.append(True)
    assert comparison.structure.comparison.rearrangement.stopped == "cancelled"
    assert not comparison.structure.exact and comparison.chance().shuffles == 0
    saved = comparison.to_dict()["structure"]
    assert not saved["exact"] and saved["lower_bound"] < saved["distance"]
    assert copy.structure.exact and with_structure(comparison, 10).structure.exact


@pytest.mark.parametrize(
    ("limit", "scatter", "seconds"), [(None, 0.1, 1), (7, 0.1, 7), (None, 0, 10)]
)
def test_a_reader_who_set_no_limit_waits_one_second_for_the_scatter(
    monkeypatch, limit, scatter, seconds
):
    from regraft.results import pairwise

    given, search = [], pairwise.least_script
    monkeypatch.setattr(
        pairwise,
        "least_script",
        lambda x, budget, method: given.append(budget.time_limit) or search(x, Budget(0)),
    )
    compare_for_reader(*scattered_pair(random.Random(6), 4, 80, scatter), time_limit=limit)
    assert given == [seconds]


@needs_corpus
def test_trisicell():
    a, b = (regraft.read(CORPUS / f"trisicell/recomb.fig1{x}.CFMatrix")[0] for x in "ab")
    structure = regraft.compare(a, b, stray_time_limit=0).structure
    assert (len(structure.overlaps), sum(x.main for x in structure.overlaps)) == (49, 32)
    assert (len(structure.strays), structure.distance, structure.exact) == (39, 16, True)
    assert all(x.parent_a is not None or x.parent_b is not None for x in structure.moved)


def test_a_clone_that_only_makes_room_has_not_moved():
    a = "(((x){c1,c2,c3,s},{d1,d2}){t1,t2,t3})GL;"
    b = "(({c1,c2,c3},{d1,d2,s}){t1,t2,t3,x})GL;"
    structure = regraft.compare(a, b).structure
    assert structure.distance > 1 and [one.unit for one in structure.moved] == ["x"]
