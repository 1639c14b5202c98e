"""The distances of trees as given: the least over all orders and all pairings."""

import random
from math import factorial, prod

import numpy as np
import pytest

import regraft
from regraft import Tree
from regraft.results.comparison import prepared_of
from tests.support import naive, naive_clones
from tests.support.clone_trees import clone_tree, related_clone_trees, relisted, scattered_pair
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.dense_oracle import dense_distance
from tests.support.random_trees import deep, shuffled


def small_pair(seed, repeats):
    """Few enough orders and pairings for brute force."""
    rng = random.Random(seed)
    while True:
        a, b = (clone_tree(rng, "ABCD" if repeats else "ABCDEF", repeats) for _ in "ab")
        pairings = naive_clones.pairings(a, b)
        work = sum(
            factorial(len(set(pairing)) + 1)
            * prod(factorial(n) for x in (0, 1) for n in np.bincount([u[x] for u in set(pairing)]))
            for pairing in pairings
        )
        if work < 150_000 and len(pairings) < 40:
            return a, b, pairings


def figures(comparison):
    moves = comparison.link_and_cut.least or comparison.link_and_cut
    relabelled = comparison.permutation.least or comparison.permutation
    assert comparison.rearrangement.exact and moves.exact and relabelled.exact
    return [comparison.rearrangement.distance, moves.distance, relabelled.distance]


def replayed(script):
    names = script.permutation
    tree = {names.get(x, x): names.get(p, p) for x, p in script.trees["a"].items()}
    return tree | {move.node: move.target for move in script.moves}


def most_agreed(a, b, pairing):
    def at_or_above(tree, x, y):
        return x == y or x in naive.ancestors(tree.parents.tolist(), y)

    def fit(one, other):
        in_a, in_b = (
            (at_or_above(tree, one[x], other[x]), at_or_above(tree, other[x], one[x]))
            for x, tree in enumerate((a, b))
        )
        return (in_a[0] and in_b[0]) or (in_a[1] and in_b[1]) or not any(in_a + in_b)

    sets = [[]]
    for label in pairing:
        sets += [[*kept, label] for kept in sets if all(fit(label, other) for other in kept)]
    return max(map(len, sets))


@pytest.mark.parametrize("repeats", [False, True])
@pytest.mark.parametrize("batch", range(5))
def test_every_figure_equals_brute_force(batch, repeats):
    for seed in range(40 * batch, 40 * batch + 40):
        a, b, pairings = small_pair(seed, repeats)
        each = [naive_clones.distances(a, b, pairing) for pairing in pairings]
        expected = [naive_clones.least_of(column) for column in zip(*each, strict=True)]
        comparison = regraft.compare(a, b)
        assert figures(comparison) == expected, seed
        assert replayed(comparison.rearrangement) == comparison.trees["b"]
        assert comparison.rearrangement.witness.evidence["value"] <= expected[0]
        tied = [p for p, found in zip(pairings, each, strict=True) if found[0] == expected[0]]
        assert comparison.agreement.agreed == max(most_agreed(a, b, p) for p in tied), seed
        if expected[2] is not None:
            assert regraft.permutation_distance(a, b).distance == expected[2]
        for quick in {"method": "four-step"}, {"time_limit": 0}:
            bounds = regraft.compare(a, b, **quick).rearrangement
            assert bounds.lower_bound <= expected[0] <= bounds.distance
            assert (bounds.lower_bound > 0) == (bounds.distance > 0) == (expected[0] > 0)
        assert regraft.compare(a, b, method="fixed-order").rearrangement.distance >= expected[0]


@pytest.mark.parametrize("seed", range(12))
def test_it_equals_the_dense_slot_model(seed):
    rng = random.Random(seed)
    trees = related_clone_trees(rng, 4 + seed % 8, 60, misplaced=10, moved=2)
    comparison = regraft.compare(*trees)
    pair = prepared_of(comparison)
    model = pair.a, pair.b, pair.root, [side.node_of for side in pair.sides.values()]
    assert figures(comparison)[0] == dense_distance(*model)
    if seed % 4 == 0:
        assert figures(comparison)[1] == dense_distance(*model, moves_only=True)


def respelt(tree, names):
    labels, losses = (
        [[names[x] for x in node] for node in own] for own in (tree.labels, tree.losses)
    )
    return Tree(tree.parents, ids=tree.ids, labels=labels, losses=losses)


@pytest.mark.parametrize("seed", range(40))
def test_no_figure_depends_on_spelling_listing_or_which_tree_is_first(seed):
    rng = random.Random(seed)
    a, b = (clone_tree(rng, repeats=True) for _ in "ab")
    names = dict(zip("ABCDEFGH", rng.sample("STUVWXYZ", 8), strict=True))
    others = (relisted(respelt(tree, names), rng) for tree in (b, a))
    one, other = regraft.compare(a, b), regraft.compare(*others)
    assert figures(one) == figures(other)
    assert (one.verdict, one.agreement.agreed) == (other.verdict, other.agreement.agreed)


@pytest.mark.parametrize("seed", range(60))
def test_a_thinned_tree_is_never_in_conflict_with_the_whole(seed):
    rng = random.Random(seed)
    size = rng.randint(3, 30)
    parents = [-1, *(rng.randrange(max(0, node - 4), node) for node in range(1, size))]
    labels = [["trunk"], *(rng.choices("ABCDEFGH", k=rng.randint(1, 3)) for _ in parents[1:])]
    thinned = [labels[0], *([x for x in node if rng.random() < 0.6] for node in labels[1:])]
    whole, part = Tree(parents, labels=labels), relisted(Tree(parents, labels=thinned), rng)
    assert regraft.compare(whole, part).verdict != "conflict"
    assert regraft.compare(whole, relisted(whole, rng)).verdict == "identical"


def test_an_empty_node_does_not_keep_trees_with_repeats_from_being_identical():
    for first in "(((B)A,({A,B})A)A)r;", "((({A,B})A,((B))A)A)r;":
        assert regraft.compare(first, "((({A,B})A,(B)A)A)r;").verdict == "identical"


@pytest.mark.parametrize(
    ("a", "b", "fixed", "least"),
    [
        ("(({b,d,e},c)a)germline;", "(({c,e}){a,b,d})germline;", 2, 1),
        ("({a,c,d},{b,e})germline;", "(({a,c,e}){b,d})germline;", 3, 2),
        ("((E)A,(C)B,D)germline;", "(E,({A,C})B,D)germline;", 3, 2),
        ("(TP53,(NRAS){KRAS,TP53})germline;", "((NRAS)TP53)germline;", 1, 0),
        ("(({B,D},C){A,D,E})F;", "((B,C){A,D,E}){D,F};", 3, 1),
    ],
)
def test_known_answers(a, b, fixed, least):
    assert figures(regraft.compare(a, b))[0] == least
    assert regraft.rearrangement_distance(a, b, "fixed-order").distance == fixed


@needs_corpus
@pytest.mark.parametrize(
    ("first", "second", "fixed", "least"),
    [
        ("sphyr-crc1/SCITE.dot", "sphyr-crc1/SPhyR_k1.dot", 3, 2),
        ("trisicell/*1a.CFMatrix", "trisicell/*1b.CFMatrix", 39, 29),
        ("ball-dobson/SJBALL022609/*.params.json", "ball-dobson/SJBALL022609/inferred*", 12, 10),
        ("ball-dobson/SJBALL022610/*.params.json", "ball-dobson/SJBALL022610/inferred*", 12, 11),
        ("ball-dobson/SJETV010/*.params.json", "ball-dobson/SJETV010/inferred*", 13, 11),
    ],
)
def test_real_pairs(first, second, fixed, least):
    (a,), (b,) = CORPUS.glob(first), CORPUS.glob(second)
    result = regraft.rearrangement_distance(a, b, time_limit=120)
    assert (result.distance, result.exact) == (least, True)
    assert regraft.rearrangement_distance(a, b, "fixed-order", time_limit=120).distance == fixed


@pytest.mark.parametrize("seed", range(80))
def test_alternatives_speak_of_all_orders(seed):
    a, b, (pairing,) = small_pair(seed, False)
    comparison = regraft.compare(a, b, alternatives=seed % 3 * 500 or 1)
    pair, result = prepared_of(comparison), comparison.rearrangement
    units, found = sorted(set(pairing)), result.alternatives
    nodes = zip(*(side.node_of.tolist() for side in pair.sides.values()), strict=True)
    name_of = dict(zip(nodes, pair.names, strict=True))
    scripts = set()
    for x, y, root in naive_clones.ordered_pairs(a, b, pairing):
        size, shortest = naive.shortest_scripts(x, y, root)
        for p in shortest if size == result.distance else ():
            moved = {(p[u], p[x[u]]) for u in range(len(x)) if u != root and p[x[u]] != y[p[u]]}
            scripts.add((tuple(p), frozenset((u, source, y[u]) for u, source in moved)))
    touched = [
        {u for u, v in enumerate(p) if u != v} | {m[0] for m in moves} for p, moves in scripts
    ]
    assert set(found.always_touched) == {name_of[units[u]] for u in set.intersection(*touched)}
    assert found.unique == ("no" if len(scripts) > 1 else "yes")
    listed = [*found.scripts, *found.other_orders]
    assert len(listed) < len(scripts)
    assert not found.complete or len(found.scripts) == len(scripts) - 1
    for script in listed:
        assert replayed(script) == script.trees["b"]
        assert sum(edit.size for edit in script.edits) == result.distance
        assert (script.trees == comparison.trees) == (script in found.scripts)


def test_every_known_script_bounds_the_range_of_a_stopped_search():
    rng, stopped = random.Random(7), 0
    pairs = [scattered_pair(rng, 8, 200, 0.1) for _ in range(3)]
    pairs += [[regraft.Tree.from_array(shuffled(deep(40, random.Random(1)), rng)) for _ in "ab"]]
    pairs += [[clone_tree(rng, "ABCDEFGHIJKL", repeats=True) for _ in "ab"] for _ in range(6)]
    for pair in pairs:
        for seconds in 0, 0.02:
            saved = regraft.compare(*pair, time_limit=seconds).to_dict()
            others = [saved["link_and_cut"], saved["permutation"]]
            others += [figure.get("least", {}) for figure in others]
            sizes = [figure["distance"] for figure in others if "distance" in figure]
            assert saved["rearrangement"]["distance"] <= min(*sizes, saved["approximation"]["size"])
            stopped += not saved["rearrangement"]["exact"]
    assert stopped >= 4
