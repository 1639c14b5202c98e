import json
import random

import numpy as np
import pytest

import regraft
from regraft import Tree
from regraft.formats import tree_from_dict
from regraft.many import clusters, sampling
from regraft.many.analysis import Analysis
from regraft.measures.table import TABLE, measure_named
from regraft.wording.many import percentage
from tests.many import cohorts
from tests.support import random_trees
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import validator

pytestmark = pytest.mark.usefixtures("kernel")

# The second is one move from each of the others, which are two apart.
IN_A_ROW = "((c,d)b)a; ((c)b,d)a; (b,c,d)a;"


def weighing(text, weights):
    trees = zip(regraft.parse(text), weights, strict=True)
    return [tree._replace(weight=weight) for tree, weight in trees]


def naive_means(trees, measure="rearrangement"):
    weights = [1 if tree.weight is None else tree.weight for tree in trees]
    values = regraft.distance_matrix(trees, measure, time_limit=None).values
    values = 1 - values if TABLE[measure_named(measure)].is_similarity else values
    return np.average(values, axis=1, weights=weights)


def checked(summary):
    saved = json.loads(json.dumps(summary.to_dict(), allow_nan=False))
    validator("summary").validate(saved)
    assert tree_from_dict(saved["centre"]["tree"]) == summary.centre.tree
    return summary


@pytest.fixture
def small_sample(monkeypatch):
    """So that most distances are not known beforehand, and bounds have to do the work."""
    monkeypatch.setattr(clusters, "LARGEST_SAMPLE", 4)


@pytest.mark.parametrize(
    "measure", ["rearrangement", "link-and-cut", "ancestor-descendant", "disc", "mp3"]
)
@pytest.mark.parametrize("seed", range(6))
def test_the_centre_is_the_naive_weighted_medoid(measure, seed, small_sample):
    trees = [
        cohorts.alike(60, 9, seed, moves=3, weighted=True),
        cohorts.alike(60, 6, seed),
        cohorts.unrelated(40, 8, seed),
        cohorts.same_clones(30, seed),
        cohorts.untidy(12, seed),
        cohorts.alike(25, 10, seed, weighted=True) + cohorts.alike(25, 10, 9, weighted=True),
    ][seed]
    means, summary = naive_means(trees, measure), checked(regraft.summarise(trees, measure))
    centre = summary.centre
    assert centre.proved
    assert centre.tree is trees[centre.position]
    assert means[centre.position] == pytest.approx(np.nanmin(means))
    assert (centre.mean_lower_bound, centre.mean_distance) == pytest.approx((np.nanmin(means),) * 2)
    as_central = {trees[at] for at in np.flatnonzero(np.isclose(means, np.nanmin(means)))}
    assert {trees[summary.names.index(name)] for name in [centre.name, *centre.tied]} == as_central


def test_the_triangle_inequality_rules_no_tree_out_where_clones_differ(monkeypatch):
    monkeypatch.setattr(clusters, "LARGEST_SAMPLE", 1)
    # From the first tree, which is measured first, that inequality would rule out the second.
    trees = "({d,a,c},b)GL; (d,{a,b,c})GL; (((d)b)a,c)GL; ((a,(d)c)b)GL; (d,((a)b)c)GL;"
    centre = regraft.summarise(trees).centre
    assert (centre.position, centre.mean_distance, centre.proved) == (1, pytest.approx(1), True)


def test_bounds_spare_most_pairs(small_sample):
    trees, solved = cohorts.alike(300, 25, seed=1, swaps=2, moves=4, weighted=True), []
    summary = regraft.summarise(
        trees, progress=lambda now: solved.append(now.done * (now.done == now.total))
    )
    assert summary.centre.proved
    assert 0 < sum(solved) < summary.distinct**2 / 2 / 4


@pytest.mark.parametrize("polls", [0, 3, 10, 30, 60, 100, 200, 400])
def test_no_more_is_claimed_than_is_true_wherever_the_work_stops(polls, small_sample):
    trees, left = cohorts.unrelated(30, 10, seed=2), iter(range(polls))
    means = naive_means(trees)
    summary = checked(regraft.summarise(trees, workers=1, cancel=lambda: next(left, None) is None))
    centre = summary.centre
    if centre.mean_distance is not None:
        assert (
            centre.mean_lower_bound - 1e-9 <= means[centre.position] <= centre.mean_distance + 1e-9
        )
    assert ("it is proved" in summary.summary) == centre.proved
    if centre.proved:
        assert means[centre.position] == pytest.approx(means.min())
    else:
        assert summary.stopped == "cancelled"
        assert "cancelled" in summary.summary


def test_no_time_gives_a_guess_that_says_so():
    summary = checked(regraft.summarise(cohorts.untidy(9, seed=1), time_limit=0))
    assert not summary.centre.proved
    assert "that is a guess: time ran out" in summary.summary


def test_weights_and_copies_decide():
    assert regraft.summarise(IN_A_ROW).centre.position == 1
    assert regraft.summarise(weighing(IN_A_ROW, [1, 1, 5])).centre.position == 2
    copies = regraft.summarise([IN_A_ROW, "(d,c,b)a; (c,b,d)a;"])
    assert (copies.trees, copies.distinct, copies.weighted) == (5, 3, False)
    assert (copies.centre.position, copies.centre.count, copies.centre.weight) == (2, 3, 0.6)


def test_the_weights_of_copies_add_up():
    summary = regraft.summarise(weighing("((c)b)a; (b,c)a; (c,b)a;", [4e-300, 3e-300, 3e-300]))
    assert (summary.centre.name, summary.centre.weight) == ("#1", pytest.approx(0.6))


def test_the_heaviest_tree_is_named_when_it_is_not_central():
    summary = regraft.summarise(weighing(IN_A_ROW, [4, 3, 3]))
    assert (summary.centre.name, summary.heaviest.name) == ("#1", "#0")
    assert str(summary.findings[0]) == (
        "Another tree, #0, has the greatest weight (40%; the central tree has 30%). "
        "Its rearrangement distance to the central tree is 1."
    )


@pytest.mark.parametrize("weights", [[9, None, 1], [0, 0, 0]])
def test_weights_that_cannot_be_used_are_reported(weights):
    summary = regraft.summarise(weighing(IN_A_ROW, weights))
    assert (summary.weighted, summary.centre.position) == (False, 1)
    assert "weights were ignored" in str(summary.notes[-1])


def naive_support(trees, parent_labels, child_labels):
    def pairs(tree):
        held = [
            {*up, *(f"{x} (lost)" for x in lost)}
            for up, lost in zip(tree.labels, tree.losses, strict=True)
        ]
        found = set()
        for node, labels in enumerate(held):
            above = tree.parents[node]
            while above != -1 and not held[above]:
                above = tree.parents[above]
            found |= {(x, y) for x in (held[above] if above != -1 else [None]) for y in labels}
        return found

    wanted = {(x, y) for x in parent_labels or [None] for y in child_labels}
    shares = [len(wanted & pairs(tree)) / len(wanted) for tree in trees]
    return np.average(shares, weights=[tree.weight or 1 for tree in trees])


@pytest.mark.parametrize(
    "trees",
    [
        cohorts.alike(30, 8, seed=1, weighted=True),
        cohorts.same_clones(15, seed=2),
        cohorts.untidy(10, seed=3, repeats=False),
        cohorts.untidy(10, seed=4),
        regraft.parse("(({b,c})a,(b)a)GL; ((b)a,c)GL;"),
    ],
)
def test_support_is_the_weight_behind_an_edge(trees):
    summary = regraft.summarise(trees, "link-and-cut")
    for edge in summary.edges:
        expected = naive_support(trees, edge.parent_labels, edge.child_labels)
        assert edge.support == pytest.approx(expected)
    for node, edge in summary.node_support.items():
        assert edge.central
        assert set(summary.centre.tree.labels[node]) <= set(edge.child_labels)


def test_a_root_that_all_share_has_no_edge_above_it():
    summary = regraft.summarise("((c)b)a; ((c)b)a; (b,c)a;")
    assert [(e.parent, e.child, e.trees, e.central) for e in summary.edges] == [
        ("a", "b", 3, True),
        ("b", "c", 2, True),
        ("a", "c", 1, False),
    ]
    assert [*map(str, summary.doubts)] == [
        "c directly under b: 67% support. Other parents: a (33%)."
    ]


def test_only_an_edge_of_every_tree_has_full_support():
    summary = regraft.summarise(weighing("((c)b)a; (b,c)a;", [1, 1e-30]))
    assert [percentage(edge.support) for edge in summary.edges] == ["100%", ">99%", "<1%"]
    regrouped = regraft.summarise("({b,c})a; ({b,c,d})a;")
    assert str(regrouped.findings[0]).startswith("Every tree has the central tree's parent-child")


def test_a_share_is_never_rounded_to_all_or_nothing():
    shares = [0, 1e-9, 0.5, 0.9951, 1 - 1e-9, 1]
    assert [*map(percentage, shares)] == ["0%", "<1%", "50%", ">99%", ">99%", "100%"]


@pytest.mark.parametrize("sample", [30, 600])
def test_planted_clusters_are_found_with_the_edits_between_them(sample, monkeypatch):
    monkeypatch.setattr(clusters, "LARGEST_SAMPLE", sample)
    sizes = {1: 20, 2: 50, 3: 30}
    trees = [
        tree for seed, size in sizes.items() for tree in cohorts.alike(size, 20, seed, swaps=0)
    ]
    summary = checked(regraft.summarise(trees))
    assert summary.cluster_of == [3] * 20 + [1] * 50 + [2] * 30
    assert ("sampled" in [note.code for note in summary.notes]) == (sample < summary.distinct)
    for cluster in summary.clusters:
        assert summary.cluster_of[cluster.centre.position] == cluster.number
        assert cluster.weight == pytest.approx(cluster.trees / 100)
        assert cluster.hallmarks
        source = summary.clusters[cluster.separation.source - 1].centre.tree
        tree = source
        for edit in cluster.separation.edits:
            evidence = edit.trace.evidence
            if cycle := evidence.get("cycle"):
                tree = tree.permute(dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True)))
            else:
                tree = tree.move(evidence["node"], evidence["target"])
        assert tree == cluster.centre.tree != source


def test_one_cloud_of_trees_has_no_clusters():
    rng = random.Random(1)
    origin = random_trees.bushy(20, rng)
    weights = [50, 40, 30, *[1] * 60]
    trees = [cohorts.named(random_trees.related(origin, rng, 0, 1), weight=w) for w in weights]
    summary = regraft.summarise(trees)
    assert (summary.clusters, set(summary.cluster_of)) == ([], {None})


@pytest.mark.parametrize(
    ("trees", "words"),
    [
        ("(b)a;", "There is only one tree."),
        ("(b)a; (b)a;", "All 2 trees are the same."),
        (
            [Tree([-1], labels=[[]]), Tree([-1, 0], labels=[[], []])],
            "no rearrangement distance was found",
        ),
        ("(b)a; (c,b)a; (y)x;", "may not describe one tumour: none of their 5 labels"),
        ("(b,c)a; ((c)b)a; ((a,b),(c));", "none is proved central"),
    ],
)
def test_odd_sets_get_a_plain_answer(trees, words):
    summary = checked(regraft.summarise(trees))
    assert words in summary.summary
    assert words in summary._repr_html_()


def test_a_reading_note_is_not_said_of_trees_that_it_does_not_fit():
    summary = regraft.summarise(_scite_runs())
    notes = [str(note) for note in summary.notes if "is the root" in str(note)]
    assert len(notes) == 1
    assert notes[0].startswith("Every tree has a note such as this, on #0: Node 3 is the root")


def _scite_runs():
    start = "digraph G {\nnode [color=deeppink4, style=filled, fontcolor=white];\n"
    return [start + "3 -> 1;\n1 -> 2;\n}", start + "4 -> 1;\n1 -> 2;\n1 -> 3;\n}"]


def test_one_run_gives_the_same_summary_and_matrix_as_two():
    trees = cohorts.alike(40, 10, seed=3, weighted=True)
    summary, matrix = Analysis(trees, "rearrangement", None).both()
    assert summary.to_dict() == regraft.summarise(trees).to_dict()
    assert matrix.to_dict() == regraft.distance_matrix(trees).to_dict()


@needs_corpus
def test_a_pairtree_posterior():
    trees = regraft.read(CORPUS / "pairtree-gina/L50.results.npz")
    summary = checked(regraft.summarise(trees))
    assert summary.weighted
    assert summary.centre.proved
    assert summary.centre.mean_distance == pytest.approx(naive_means(trees).min())


def test_an_edge_that_all_have_only_label_by_label_is_said_to_be_so():
    summary = regraft.summarise(["({b,c})a;", "({b,c})a;", "(b,c)a;"])
    assert summary.findings[-1].sentence == (
        "Every tree has the central tree's parent-child pairs of labels, but some group the "
        "labels into other clones."
    )


def test_two_trees_get_no_word_on_clusters():
    assert "cluster" not in regraft.summarise(["((c)b)a;", "(b,c)a;"]).summary


def test_more_time_is_not_advised_for_clusters_that_cannot_be_had(monkeypatch):
    monkeypatch.setattr("regraft.many.job.Job.seconds_for", lambda *_: float("inf"))
    monkeypatch.setattr(sampling.loading, "is_compiling", lambda: False)
    related = cohorts.alike(20, 8, seed=1, swaps=2)
    assert regraft.summarise(related, "link-and-cut").stopped == "time-limit"
    strangers = [f"(b{number})a{number};" for number in range(20)]
    assert regraft.summarise(strangers, "link-and-cut").stopped is None


def test_the_summary_gives_the_backbone():
    summary = checked(regraft.summarise("(((d)c)b)a; ((d)b,c)a; ((c,d)b)a;"))
    assert (summary.backbone.tree, summary.backbone.left_out) == (
        regraft.parse("((d)b)a;")[0],
        ["c"],
    )
    assert summary.summary.endswith(summary.backbone.summary)
    ours, theirs = (validator(name).schema["$defs"] for name in ("summary", "consensus"))
    assert ours["backbone"] == theirs["backbone"]


def test_a_parent_with_one_label_more_is_no_rival():
    trees = ["((x){a,b,c},d)GL;"] * 2 + ["((x){a,b,c,d})GL;", "({a,b,c},(x)d)GL;"]
    doubts = {doubt.evidence["child"]: doubt.evidence for doubt in regraft.summarise(trees).doubts}
    assert [rival["parent"] for rival in doubts["x"]["rivals"]] == ["d"]
