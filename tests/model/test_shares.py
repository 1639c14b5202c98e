import json
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from jsonschema import validate

import regraft
import regraft_schemas
from regraft import RegraftError, Tree
from regraft.formats import tree_from_dict, tree_to_dict
from regraft.model import edits
from regraft.model.arrays import path_to_root
from regraft.model.facts import Facts

FORK = Tree(
    [-1, 0, 1, 1],
    ids=["r", "n1", "n2", "n3"],
    labels=[[], ["APC", "TP53"], ["KRAS"], ["NRAS", "SMAD4"]],
    genes={"KRAS": "K"},
    facts=Facts(clones=[None, "1", "2", "Clone B"]),
).with_shares({"r": [900, 0], "APC": [50, 10], "KRAS": [30, 90], "NRAS": [20, 0]}, samples="xy")
AS_CCF = FORK.with_shares(FORK.cumulative_shares, samples="xy", cumulative=True)


def shares_in_x(tree):
    return {label: round(tree.share(label)["x"], 9) for label in tree.label_set}


def tree_with_cells(seed):
    """Labels are repeated, lost, and gained again; some nodes hold nothing."""
    rng = random.Random(seed)
    size = rng.randint(2, 12)
    parents = [-1, *(rng.randrange(node) for node in range(1, size))]
    labels = [rng.sample("ABCDEF", rng.randint(0, 2)) for _ in parents]
    labels[-1].append("Z")
    losses = [rng.sample("ABCDEF", rng.choice([0, 0, 1, 2])) for _ in parents]
    counts = [[rng.randint(1, 9), rng.randint(1, 9)] for _ in parents]
    return Tree(parents, labels=labels, losses=losses), counts


def counted_shares(tree, counts, sample):
    carrying, tumour_cells = Counter(), 0
    for cell in (node for node, own in enumerate(counts) for _ in range(own[sample])):
        genotype, lost, path = set(), set(), path_to_root(tree.parents, cell)[::-1]
        for node in path:
            genotype = (genotype | set(tree.labels[node])) - set(tree.losses[node])
            lost = (lost - set(tree.labels[node])) | set(tree.losses[node])
        if any(tree.labels[node] for node in path):
            tumour_cells += 1
            carrying.update([*genotype, *(f"{label} (lost)" for label in lost)])
    labels = [*tree.label_set, *(f"{label} (lost)" for node in tree.losses for label in node)]
    return {label: carrying[label] / tumour_cells for label in labels}


def test_shares_are_a_naive_count_of_cells():
    for seed in range(200):
        bare, counts = tree_with_cells(seed)
        tree = bare.with_shares(counts, samples=["x", "y"])
        as_ccf = bare.with_shares(tree.cumulative_shares, samples=["x", "y"], cumulative=True)
        assert np.allclose(as_ccf.own_shares, tree.own_shares)
        for at, sample in enumerate(tree.samples):
            expected = pytest.approx(counted := counted_shares(bare, counts, at))
            for given in (tree, as_ccf):
                assert {label: given.share(label)[sample] for label in counted} == expected, seed


def test_shares_change_no_distance_and_no_equality():
    for seed in range(8):
        (a, in_a), (b, in_b) = tree_with_cells(seed), tree_with_cells(seed + 50)
        bare = regraft.compare(a, b)
        shared = regraft.compare(a.with_shares(in_a), b.with_shares(in_b))
        assert shared.rearrangement.distance == bare.rearrangement.distance
        assert shared.verdict == bare.verdict
        assert a.with_shares(in_a) == a
        assert hash(a.with_shares(in_a)) == hash(a)


def test_what_is_unknown_is_empty():
    bare = Tree.from_parents({"A": None})
    assert (bare.samples, bare.share("A"), bare.is_clonal("A")) == ((), {}, None)
    assert bare.own_shares is bare.cumulative_shares is bare.label_shares(["A"]) is None
    assert (FORK.share("BRAF"), FORK.is_clonal("BRAF")) == ({}, None)
    assert FORK.label_shares(["BRAF", "KRAS"]).tolist() == [[0, 0], [0.3, 0.9]]


def test_clonal_means_in_every_sample_and_the_threshold_can_change():
    assert FORK.is_clonal("APC")
    assert not FORK.is_clonal("KRAS")
    assert FORK.is_clonal("KRAS", 0.3)
    with pytest.raises(RegraftError, match="at most 1"):
        FORK.is_clonal("KRAS", 90)


def test_a_ccf_is_taken_as_given_where_children_pass_their_parent():
    tree = FORK.with_shares({"APC": 0.8, "KRAS": 0.5, "NRAS": 0.4}, cumulative=True)
    assert tree.share("APC") == {"sample": 0.8}
    assert tree.own_shares[1, 0] == 0


@pytest.mark.parametrize("figures", [[1, 2], [0, 1, -1, 1], [0, "x", 1, 1], {"APC": np.nan}])
def test_bad_figures_are_refused(figures):
    with pytest.raises(RegraftError, match="share"):
        FORK.with_shares(figures)


@pytest.mark.parametrize("tree", [FORK, AS_CCF])
@pytest.mark.parametrize(
    ("edit", "changed"),
    [
        (lambda t: t.move("NRAS", "KRAS"), {"KRAS": 0.5}),
        (lambda t: t.permute({"APC": "KRAS", "KRAS": "APC"}), {"KRAS": 1, "APC": 0.5, "TP53": 0.5}),
        (lambda t: edits.swap(t, "KRAS", "NRAS"), {"KRAS": 0.2, "NRAS": 0.3}),
        (lambda t: edits.rename(t, "KRAS", "BRAF"), {"KRAS": None, "BRAF": 0.3}),
        (lambda t: edits.add(t, "BRAF", "KRAS"), {"BRAF": 0}),
        (lambda t: edits.delete(t, "KRAS"), {"KRAS": None}),
        (lambda t: edits.move_label(t, "KRAS", "NRAS"), {"KRAS": 0.5, "NRAS": 0.5, "SMAD4": 0.5}),
        (lambda t: edits.move_label(t, "TP53", "KRAS"), {"TP53": 0.3}),
        (lambda t: edits.place(t, "TP53", below="APC"), {"TP53": 0.5}),
        (lambda t: edits.place(t, "KRAS", above="NRAS"), {"KRAS": 0.5}),
        (
            lambda t: edits.rearranged(
                t, [-1, 0, 1, 1, 3], [*t.labels[:2], (), t.labels[3], ("KRAS",)], [()] * 5
            ),
            {"NRAS": 0.5, "SMAD4": 0.5},
        ),
    ],
)
def test_an_edit_keeps_each_clones_own_cells(tree, edit, changed):
    expected = {x: share for x, share in (shares_in_x(tree) | changed).items() if share is not None}
    assert shares_in_x(edit(tree)) == expected


def test_clones_of_one_label_take_their_cells_along_when_swapped():
    chain = Tree.from_parents({"A": None, "B": "A"}).with_shares([7, 3], samples=["x"])
    swapped, permuted = edits.swap(chain, "A", "B"), chain.permute({"A": "B", "B": "A"})
    assert shares_in_x(swapped) == shares_in_x(permuted) == {"A": 0.7, "B": 1}


@pytest.mark.parametrize("tree", [FORK, AS_CCF, FORK.move("NRAS", "KRAS")])
def test_every_fact_survives_each_way_of_keeping_a_tree(tree):
    stored = json.loads(json.dumps(tree_to_dict(tree)))
    validate(stored, regraft_schemas.load("tree"))
    for copy in (
        tree_from_dict(stored),
        regraft.parse(regraft.write(tree, "json"))[0],
        pickle.loads(pickle.dumps(tree)),
        Tree.from_anytree(tree.to_anytree()),
        tree.relabelled({"APC": "X"}).relabelled({"X": "APC"}),
    ):
        assert (copy.samples, shares_in_x(copy)) == (tree.samples, shares_in_x(tree))
        assert (copy.genes, copy.history) == (tree.genes, tree.history)
        assert copy.clone_name(copy.find("KRAS")) == "2"


def test_a_bad_stored_share_costs_the_shares_and_not_the_tree():
    stored = tree_to_dict(FORK)
    stored["nodes"][1]["own_shares"] = [-1, 0]
    tree = tree_from_dict(stored)
    assert (tree, tree.samples, tree.notes[-1].code) == (FORK, (), "shares-unread")


def test_a_clone_is_found_as_its_tool_calls_it():
    assert [FORK.find_clone(name) for name in ("2", "clone 2", "Cluster_2", "C2")] == [2] * 4
    assert [FORK.find_clone(name) for name in ("Clone B", "b", "clone 7")] == [3, 3, None]
    assert FORK.find("clone 2") == 2
    assert edits.delete(FORK, "KRAS").clone_name(2) == "B"
    assert edits.add(FORK, "BRAF", "KRAS").clone_name(4) is None
