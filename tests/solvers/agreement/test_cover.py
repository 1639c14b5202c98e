import math
import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import regraft
from regraft import Tree
from regraft.base.budget import Budget
from regraft.formats import as_tree
from regraft.prepare import prepare
from regraft.results.agreement import Agreement, agreement_on, cover_of
from regraft.results.comparison import prepared_of
from regraft.search.agreement import _rivals, agreed_range
from regraft.search.distances import shortest_script
from regraft.solvers.agreement import least_cover, search, trees
from tests.support.clone_trees import clone_tree, relisted
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.random_trees import any_tree, bushy, deep, related


def least_covers(vertices, edges, weight):
    covers = [
        set(cover)
        for size in range(len(vertices) + 1)
        for cover in combinations(vertices, size)
        if all(u in cover or v in cover for u, v in edges)
    ]
    least = min(map(weight, covers))
    return [cover for cover in covers if weight(cover) == least]


def lineages(tree):
    """Each label's node and the nodes above it."""
    found = {}
    for node, labels in enumerate(tree.labels):
        path = set()
        while node >= 0:
            path.add(node)
            node = tree.parents[node]
        found |= dict.fromkeys(labels, path)
    return found


def conflicts(a, b):
    def relation(paths, u, v):
        return paths[u] <= paths[v], paths[v] <= paths[u]

    def clash(one, other):
        return any(one) != any(other) or {one, other} == {(True, False), (False, True)}

    in_a, in_b = lineages(a), lineages(b)
    pairs = combinations(sorted(in_a.keys() & in_b.keys()), 2)
    return [(u, v) for u, v in pairs if clash(relation(in_a, u, v), relation(in_b, u, v))]


def clones(rng, labels, most):
    parents = any_tree(rng.randint(2, most), rng)
    held = [[] for _ in parents]
    held[0].append("trunk")
    for label in labels:
        rng.choice(held).append(label)
    return Tree(parents, ids=[f"n{node}" for node in range(len(parents))], labels=held)


def plain(parents):
    return Tree(parents, ids=[f"m{node}" for node in range(len(parents))])


def merged(parents, rng):
    """The tree with some nodes merged into their parents."""
    held = [[f"m{node}"] for node in range(len(parents))]
    for node in rng.sample(range(1, len(parents)), len(parents) // 4):
        held[parents[node]] += held[node]
        held[node] = []
    return Tree(parents, ids=[f"n{node}" for node in range(len(parents))], labels=held)


def assert_is_cover(agreement, edges):
    exceptions = set(agreement.exceptions)
    assert len(exceptions) == agreement.shared - agreement.agreed
    assert all(u in exceptions or v in exceptions for u, v in edges)


def test_equals_brute_force():
    for seed in range(250):
        rng = random.Random(seed)
        a, b = (clones(rng, "ABCDEFGH", 9) for _ in "ab")
        covers = least_covers([*"ABCDEFGH", "trunk"], conflicts(a, b), len)
        agreement = Agreement(prepare(a, b))
        assert agreement.exact and set(agreement.exceptions) in covers, seed
        assert set(agreement.certain) == set.intersection(*covers), seed
        assert set(agreement.tied) == set.union(*covers) - set.intersection(*covers), seed
        assert agreed_range(prepare(a, b), Budget()) == (agreement.agreed,) * 2


@pytest.mark.parametrize("easy_work", [0, search._EASY_WORK])
def test_any_graph_equals_brute_force(easy_work, monkeypatch):
    monkeypatch.setattr(search, "_EASY_WORK", easy_work)
    for seed in range(60):
        rng = np.random.default_rng(seed)
        matrix = np.triu(rng.random((9, 9)) < rng.uniform(0.2, 0.7), 1)
        weights = rng.integers(1, rng.choice([2, 4, 10**6]), 9)
        covers = least_covers(range(9), np.argwhere(matrix).tolist(), lambda c: weights[[*c]].sum())  # noqa: B023
        cover = least_cover(matrix | matrix.T, weights, Budget(None))
        assert cover.settled and cover.weight == cover.lower_bound
        assert set(np.flatnonzero(cover.chosen)) in covers, seed
        assert set(np.flatnonzero(cover.certain)) == set.intersection(*covers), seed
        assert set(np.flatnonzero(cover.certain | cover.tied)) == set.union(*covers), seed


def test_the_search_over_trees_equals_that_over_their_graph():
    for seed in range(12):
        rng = random.Random(seed)
        a, b = plain(any_tree(40, rng)), plain(any_tree(40, rng))
        matrix = np.zeros((40, 40), dtype=bool)
        for u, v in conflicts(a, b):
            matrix[int(u[1:]), int(v[1:])] = True
        cover = least_cover(matrix | matrix.T, np.ones(40, dtype=int), Budget(None))
        agreement = Agreement(prepare(a, b), None)
        assert agreement.agreed == 40 - cover.weight
        assert set(agreement.tied) == {f"m{node}" for node in np.flatnonzero(cover.tied)}


def test_grouping_units_changes_nothing_and_a_range_holds_the_answer(monkeypatch):
    monkeypatch.setattr("regraft.solvers.agreement.cover._SOLVED_WHATEVER_THE_TIME", 0)
    for seed in range(80):
        rng = random.Random(seed)
        parents = any_tree(40, rng)
        a, b = merged(parents, rng), merged(related(parents, rng, rng.randint(0, 2)), rng)
        prepared = prepare(a, b)
        plainly = Agreement(prepared)
        with monkeypatch.context() as patch:
            patch.setattr(trees, "_GROUP_FROM", 0)
            grouped = Agreement(prepared)
            patch.setattr(trees, "MOST_GROUPS", 0)
            rough = Agreement(prepared)
        assert (grouped.to_dict(), grouped.tied) == (plainly.to_dict(), plainly.tied), seed
        for ranged in rough, Agreement(prepared, 0), Agreement(prepared, cancel=lambda: True):
            assert ranged.agreed <= plainly.agreed <= ranged.upper_bound, seed
            assert_is_cover(ranged, conflicts(a, b))
            assert not ranged.certain
            assert ranged.to_dict().get("certain_complete", True) == (not plainly.exceptions)


def test_unchanged_by_renaming_shuffling_and_exchanging():
    for seed in range(40):
        rng = random.Random(seed)
        labels = [f"g{number}" for number in range(25)]
        a, b = clones(rng, labels, 15), clones(rng, labels, 15)
        first = Agreement(prepare(a, b))
        assert Agreement(prepare(relisted(b, rng), relisted(a, rng))).to_dict() == first.to_dict()
        rename = dict(zip(labels, rng.sample(labels, len(labels)), strict=True))
        renamed = Agreement(prepare(a, b, rename=rename))
        assert renamed.agreed == first.agreed
        assert set(renamed.certain) == {rename.get(label, label) for label in first.certain}


@pytest.mark.parametrize("shape", [bushy, deep])
def test_large_trees_that_differ_in_few_places_are_proved(shape):
    rng = random.Random(1)
    parents = shape(30_000, rng)
    agreement = Agreement(prepare(plain(parents), plain(related(parents, rng, 5, 5))), None)
    assert agreement.exact and cover_of(agreement).settled
    assert 0 < len(agreement.exceptions) < 30_000


def test_each_label_is_told_whether_it_is_an_exception():
    agreement = Agreement(prepare(as_tree("((((E)D)C,X,Y)B)A;"), as_tree("(((((X)E)D)C,Y)A)B;")))
    assert (agreement.agreed, agreement.certain, agreement.tied) == (5, ["X"], ["A", "B"])
    said = {label: agreement_on(agreement, label).sentence for label in "ABCX"}
    assert said["C"].startswith("C is no exception")
    assert "every smallest set" in said["X"]
    assert {"spares it" in said["A"], "spares it" in said["B"]} == {True, False}


def test_no_label_is_blamed_that_an_equally_good_pairing_spares():
    spared = 0
    for seed in range(30, 45):
        rng = random.Random(seed)
        comparison = regraft.compare(clone_tree(rng, repeats=True), clone_tree(rng, repeats=True))
        prepared, found = prepared_of(comparison), comparison.agreement
        if prepared.pairing != "tied":
            continue
        plain_certain = {label for label in found.certain if "copy" not in label}
        for rival in _rivals(prepared, Budget(None)):
            other = Agreement(replace(rival, pairing="sole"))
            distance = shortest_script(rival, Budget(None), math.inf).cost
            if (distance, other.agreed) == (comparison.rearrangement.distance, found.agreed):
                assert plain_certain <= set(other.certain), seed
                spared += len(other.certain) > len(found.certain)
    assert spared


def test_an_unsettled_pairing_gives_a_range_and_blames_nothing():
    trees = "((X)K,(Y)K,(B)A)GL;", "((Y,X)K,K,(A)B)GL;"
    settled = regraft.compare(*trees).agreement
    rough = Agreement(prepare(*map(as_tree, trees)))
    assert settled.exact and not rough.exact and not rough.certain
    assert rough.agreed <= settled.agreed < rough.upper_bound == rough.shared - 1


@needs_corpus
@pytest.mark.parametrize(
    ("pattern", "shared", "agreed"),
    [
        ("sphyr-crc1/S[CP]*[E1].dot", 16, 15),
        ("scite-hou/noRep/*.gv", 18, 10),
        ("trisicell/recomb.fig1?.CFMatrix", 1181, 1116),
        ("ball-dobson/SJBALL031/*", 41, 25),
        ("ball-dobson/SJBALL022610/*", 292, 101),
    ],
)
def test_known_answers(pattern, shared, agreed):
    found = regraft.compare(*sorted(CORPUS.glob(pattern)), method="four-step").agreement
    assert (found.shared, found.agreed, found.exact) == (shared, agreed, True)
