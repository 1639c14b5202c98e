import json
import random
from collections import Counter
from functools import cache
from itertools import permutations, product

import numpy as np
import pytest

import regraft
from regraft import RegraftError, Tree, consensus
from regraft.many.consensus import backbone, places
from regraft.model.arrays import depths, path_to_root
from regraft.render import kinds
from regraft.render.terminal import result_text
from regraft.solvers.consensus import triples
from tests.many import cohorts
from tests.measures import naive, reference
from tests.support.clone_trees import clone_tree, scattered_variants
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import validator

MEASURES = "parent-child", "ancestor-descendant"


def on_clones(rng, clones, germline=False, weight=None):
    order = [len(clones)] * germline + rng.sample(range(len(clones)), len(clones))
    parents = np.full(len(order), -1)
    parents[order[1:]] = [rng.choice(order[:at]) for at in range(1, len(order))]
    return Tree(parents, labels=[*clones, *[()] * germline], weight=weight)


@cache
def every_tree(clones, germline, measure):
    """The pairs of each tree on these clones."""
    size = len(clones) + germline
    tops = [(-1,)] * germline
    arrays = map(np.array, product(*[range(-1, size)] * len(clones), *tops))
    shapes = [row for row in arrays if (row == -1).sum() == 1 and depths(row).min() == 0]
    return [naive.pairs(Tree(row, labels=[*clones, *[()] * germline]), measure) for row in shapes]


def costs(of_pairs, trees, measure):
    given = [(naive.pairs(tree, measure), tree.weight or 1) for tree in trees]
    return [sum(weight * len(pairs ^ theirs) for theirs, weight in given) for pairs in of_pairs]


def checked(trees, measure, **options):
    """The consensus, once its costs and its support are as defined."""
    found = consensus(trees, measure, **options)
    own, *each = costs([naive.pairs(t, measure) for t in (found.tree, *trees)], trees, measure)
    assert (found.cost, found.central_cost) == pytest.approx((own, min(each)))
    (central,) = (tree for at, tree in enumerate(trees) if f"#{at}" == found.central_name)
    assert found.lower_bound <= found.cost
    assert found.cost <= found.central_cost or found.tree.label_set - central.label_set
    weights = [tree.weight or 1 for tree in trees]
    for edge in found.edges:
        assert set(edge.child) == set(found.tree.labels[edge.node])
        for kind, share in zip(MEASURES, (edge.support, edge.order_support), strict=True):
            if pairs := set(product(edge.parent, edge.child)):
                held = [len(pairs & naive.pairs(tree, kind)) / len(pairs) for tree in trees]
                assert share == pytest.approx(np.average(held, weights=weights))
    return found


def orders_of(tree):
    return naive.pairs(tree, "ancestor-descendant")


def orders_lost(found, trees):
    return set.intersection(*map(orders_of, trees)) - orders_of(found)


def contradicted(found, trees):
    """The pairs that it orders, or puts on separate branches, as no tree does."""
    kinds = "ancestor-descendant", "different-lineage"
    return [
        pair
        for kind in kinds
        for pair in naive.pairs(found, kind).difference(*(naive.pairs(t, kind) for t in trees))
    ]


def with_differing_clones(rng, count, labels="ABCDEFG", fewest=6, weighted=False):
    trees = []
    for _ in range(count):
        clones = [[] for _ in range(4)]
        for label in rng.sample(labels, rng.randint(fewest, len(labels))):
            rng.choice(clones).append(label)
        weight = rng.choice([0.1, 0.2, 1 / 3]) if weighted else None
        trees.append(on_clones(rng, list(filter(None, clones)), rng.random() < 0.5, weight))
    return trees


def codes(found):
    return [note.code for note in found.notes]


@reference.needs_reference
def test_the_costs_are_those_of_the_authors_programs():
    names = "consensus-parent-child-cost-k1", "consensus-ancestor-descendant-cost"
    cases = reference.cases(consensus=True)
    assert len(cases) == 7
    for (trees, _, values), (measure, name) in product(cases, zip(MEASURES, names, strict=True)):
        found = consensus(trees, measure)
        assert found.exact and found.cost == values.get(name, found.cost)


@pytest.mark.parametrize("measure", MEASURES)
def test_no_tree_is_nearer(measure):
    rng, clones, new = random.Random(1), tuple("ABCDE"), 0
    for turn in range(40):
        trees = [
            on_clones(rng, clones, weight=rng.uniform(0.1, 9) if turn % 2 else None)
            for _ in range(rng.randint(1, 7))
        ]
        found = checked(trees, measure)
        least = min(costs(every_tree(clones, False, measure), trees, measure))
        assert found.exact and found.cost == pytest.approx(least)
        new += found.tree not in trees
        assert found.tree in trees or found.cost < found.central_cost
    assert new > 10


@pytest.mark.parametrize(("measure", "germline"), [*product(MEASURES, [False, True])])
def test_with_clones_only_a_noted_rule_keeps_it_from_the_nearest(measure, germline):
    rng, clones = random.Random(2), ("A", ("B", "C"), ("D", "E", "F"), "G")
    for _ in range(25):
        trees = [on_clones(rng, clones, germline) for _ in range(rng.randint(2, 7))]
        found = checked(trees, measure)
        held = [note.evidence["bare_cost"] for note in found.notes if note.code == "consensus-held"]
        every = costs(every_tree(clones, germline, measure), trees, measure)
        assert found.exact and [*held, found.cost][0] == min(every)
        assert not contradicted(found.tree, trees)
        if measure == "ancestor-descendant":
            orders = [naive.pairs(tree, measure) for tree in trees]
            in_line = set.intersection(*(pairs | {(y, x) for x, y in pairs} for pairs in orders))
            allowed = [
                pairs <= set.union(*orders) and in_line <= pairs | {(y, x) for x, y in pairs}
                for pairs in every_tree(clones, germline, measure)
            ]
            assert found.cost == min(np.compress(allowed, every))


def test_a_doubtful_clone_is_not_hung_from_the_germline():
    found = consensus(2 * "(((X)B,C,D)A)GL;" + 2 * "((B,(X)C,D)A)GL;" + "((B,C,(X)D)A)GL;")
    (edge,) = (edge for edge in found.edges if edge.child == ("X",))
    assert edge.parent in [("B",), ("C",)] and edge.support == 0.4
    assert (found.cost, found.exact, codes(found)) == (6, True, ["consensus-held"])
    assert found.edges[0].parent == () and found.edges[0].support == 1


@pytest.mark.parametrize("measure", MEASURES)
def test_trees_whose_clones_and_labels_differ(measure):
    rng = random.Random(3)
    for _ in range(30):
        trees = with_differing_clones(rng, rng.randint(2, 5))
        found = checked(trees, measure)
        assert "consensus-clones" in codes(found) and not orders_lost(found.tree, trees)
    each_errs_once = "(((E,D)C)B)A; ((E,{D,F}){B,C})A; ((E,{D,F},X){B,C})A; (({D,F}){B,C},E)A;"
    found = consensus(each_errs_once + "(({D,F},E)C){A,B};", measure)
    assert found.tree == regraft.parse("((E,{D,F}){B,C})A;")[0]
    assert len(consensus("((({D,E})C)B)A; (({B,C}){D,E})A; (B)A;", measure).tree.label_set) == 5
    assert "It leaves out the label X." in str(found.notes[0])


@pytest.mark.parametrize("measure", MEASURES)
def test_the_order_of_the_trees_changes_nothing(measure):
    def essence(trees):
        found = consensus(trees, measure)
        return found.tree, found.cost, found.lower_bound, found.central_cost, found.backbone.tree

    given = "({KRAS,TP53,APC})germline;", "(KRAS){TP53,APC};", "(APC,KRAS)TP53;"
    assert len(set(map(essence, permutations(given)))) == 1
    rng = random.Random(4)
    for turn in range(30):
        trees = with_differing_clones(rng, rng.randint(2, 4), "ABCDE", 4, weighted=turn % 2)
        if turn % 3 == 0:
            trees = [on_clones(rng, tuple("ABCDE"), turn % 2) for _ in range(4)]
        assert essence(trees) == essence(trees[::-1]) == essence(trees[1:] + trees[:1])


@pytest.mark.parametrize("weights", [[None] * 3, [0.5, 0.4, 0.3], [1 / 3, 2 / 7, 3 / 11]])
def test_huge_clones_that_all_trees_share_do_not_blur_the_cost(weights):
    def below_a_trunk(size):
        trunk, side = ([f"{name}{at}" for at in range(size)] for name in "ts")
        return [
            Tree(
                [-1, 0, *np.where(tree.parents < 0, 0, tree.parents + 2)],
                labels=[trunk, side, *tree.labels],
                weight=weight,
            )
            for tree, weight in zip(trees, weights, strict=True)
        ]

    trees = regraft.parse("((C,E)B,(F)D)A; (B,C,(E,F)D)A; ((C,F)B,(E)D)A;")
    small, huge = below_a_trunk(2), below_a_trunk(30_000)
    for measure in MEASURES:
        expected, found = checked(small, measure), consensus(huge, measure)
        assert found.exact and found.cost == expected.cost < found.central_cost
        assert found.tree.parents.tolist() == expected.tree.parents.tolist()


def test_the_published_optimum_says_first_that_it_breaks_an_order():
    chains = "((((Y)P)Q)X)R;", "((((Y)P)X)Q)R;", "((((Y)X)P)Q)R;"
    trees = regraft.parse("".join(chains))
    found = checked(trees, "parent-child")
    assert found.cost == 10 and orders_lost(found.tree, trees) == {("X", "Y")}
    assert found.summary.startswith("X comes before Y in every tree, but the consensus does not")

    under_a_germline = regraft.parse("".join(f"({chain[:-1]})GL;" for chain in chains))
    found = checked(under_a_germline, "parent-child")
    assert not orders_lost(found.tree, trees) and "every tree" not in found.summary


@pytest.mark.parametrize("measure", MEASURES)
def test_a_loss_hangs_below_its_gain(measure):
    rng, losses = random.Random(6), 0
    for _ in range(40):
        trees = with_differing_clones(rng, 3, "ABCDE", 5)
        for at, tree in enumerate(trees):
            lost = [[] for _ in tree.labels]
            for label in "AB":
                below = sorted(y for x, y in orders_of(tree) if x == label)
                if below:
                    lost[tree.find(rng.choice(below))].append(label)
            trees[at] = tree._replace(losses=lost)
        found = consensus(trees, measure).tree
        for node, lost in enumerate(found.losses):
            above = {x for up in path_to_root(found.parents, node)[1:] for x in found.labels[up]}
            assert above.issuperset(lost)
            losses += len(lost)
    assert losses > 10


def test_untidy_trees_in_any_order_get_one_consensus():
    rng = random.Random(7)
    for _ in range(40):
        trees = [clone_tree(rng, "ABCDE", repeats=True) for _ in range(3)]
        try:
            found = consensus(trees)
        except RegraftError as error:
            assert "too little in common" in str(error)
        else:
            assert (found.tree, found.cost) == ((x := consensus(trees[::-1])).tree, x.cost)


@needs_corpus
def test_real_trees_are_not_contradicted():
    crc1 = consensus(CORPUS / "sphyr-crc1").tree
    (loss,) = (node for node, lost in enumerate(crc1.losses) if "APC" in lost)
    above = {x for up in path_to_root(crc1.parents, loss) for x in crc1.labels[up]}
    assert above >= {"APC", "KRAS", "TCF7L2"}
    l41 = consensus(CORPUS / "pairtree-gina" / "L41.results.npz")
    listed = {pair for order in l41.backbone.orders for pair in product(*order)}
    assert l41.exact and ("s10", "s12") in listed and listed <= orders_of(l41.tree)


def plain_vote(truth, trees):
    votes = {}
    for tree in trees:
        for node, labels in enumerate(tree.labels):
            for label in labels:
                votes.setdefault(label, Counter())[node] += 1
    clones = [[] for _ in truth.labels]
    for label, counts in votes.items():
        clones[counts.most_common(1)[0][0]].append(label)
    return Tree(truth.parents, labels=clones)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(("methods", "moved"), [(3, 0), (5, 0), (3, 1)])
def test_scattered_mutations_are_voted_back(measure, methods, moved, monkeypatch):
    truth, *trees = scattered_variants(random.Random(8), methods + 1, 5, 100, 0.1, moved)
    found = consensus(trees, measure)
    both = [naive.pairs(tree, measure) for tree in (found.tree, plain_vote(truth, trees))]
    own, voted = costs(both, trees, measure)
    assert found.cost == own <= 1.02 * voted
    assert not orders_lost(found.tree, trees)

    monkeypatch.setattr(places, "MOST_BUNDLES", 12)
    monkeypatch.setattr(backbone, "MOST_BUNDLES", 12)
    by_node = consensus(trees, measure)
    assert (by_node.tree, by_node.cost, by_node.edges) == (found.tree, found.cost, found.edges)
    assert by_node.central_cost == found.central_cost
    assert by_node.backbone.agreed <= found.backbone.agreed <= by_node.backbone.upper_bound


def test_heavy_scatter_breaks_no_order_and_loses_no_label():
    rng = random.Random(9)
    for _ in range(12):
        truth, *trees = scattered_variants(rng, 4, 5, 40, 0.35, 2)
        for measure in MEASURES:
            found = consensus(trees, measure).tree
            assert found.label_set == truth.label_set and not orders_lost(found, trees)


def test_losses_stay_losses_and_a_tree_lacks_what_it_repeats():
    tree = Tree([-1, 0, 1, 0, 3], labels=["A", "B", (), "R", "C"], losses=[(), (), "A", (), ()])
    twice = tree._replace(labels=["A", ["B", "R"], (), "R", "C"])
    found = consensus([tree, tree, twice])
    assert (found.tree, found.cost, found.backbone.left_out) == (tree, 3, ["R"])
    assert "consensus-repeats" in codes(found)
    assert "R" not in consensus([tree, twice, twice]).tree.label_set


def test_trees_of_several_patients_are_told_so_first():
    trees = regraft.parse("(B)A; (C)A;")
    found = consensus([t._replace(patient=name) for t, name in zip(trees, "PQ", strict=True)])
    assert found.summary.startswith("These trees are of several patients")


@pytest.mark.parametrize("stop", [{"time_limit": 0}, {"cancel": lambda: True}, {}])
def test_a_search_that_is_cut_short_gives_a_tree_and_a_bound(stop, monkeypatch):
    trees = cohorts.alike(3, 10, seed=1, swaps=4, moves=4)
    least = consensus(trees, "ancestor-descendant").cost
    if not stop:
        monkeypatch.setattr(triples, "_MOST_RULES", 0)
    found = checked(trees, "ancestor-descendant", **stop)
    assert found.lower_bound < least <= found.cost
    assert not found.exact and not found.to_dict()["exact"]
    for text in (
        result_text(found),
        *(kinds.rendered(found, x).decode() for x in ("html", "markdown")),
    ):
        assert "not proved" in " ".join(text.split()) and "which is the least" not in text


def test_the_result_fits_its_schema():
    found = consensus("((C)B)A; (B,C)A; ((B)c)A;", "Parent_Child", rename={"c": "C"}, share=0.6)
    validator("consensus").validate(json.loads(json.dumps(found.to_dict(), allow_nan=False)))
    assert found.tree == regraft.parse("(B,C)A;")[0]
    assert (
        "It is #1, the given tree that is nearest to the others by the parent-child"
        in found.summary
    )


@pytest.mark.parametrize(
    ("trees", "options", "message"),
    [
        ("(B)A;", {"measure": "mp3"}, "parent-child or ancestor-descendant"),
        ("(B)A;", {"share": 0.5}, "above 0.5"),
        ("(B)A;", {"share": 90}, "at most 1"),
        ([], {}, "no tree"),
        ("((A)A)GL;", {}, "too little in common"),
        (Tree(np.arange(-1, places.MOST_BUNDLES)), {}, "up to 2,000 groups"),
    ],
)
def test_bad_input_is_named(trees, options, message):
    with pytest.raises(RegraftError, match=message):
        consensus(trees, **options)
