import json
import random
from collections import Counter

import numpy as np
import pytest

import regraft
from regraft import RegraftError, Tree
from regraft.many.analysis import Analysis
from regraft.render.kinds import rendered
from regraft.render.terminal import result_text
from tests.many import cohorts
from tests.support.clone_trees import scattered_variants
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import validator


def rows_of(trees, **options):
    saved = regraft.summarise(trees, "link-and-cut", **options).to_dict()
    validator("summary").validate(json.loads(json.dumps(saved, allow_nan=False)))
    return {row["label"]: row for row in saved["mutations"]}


def points(summary):
    return {point.code: point.sentence for point in summary.key_points}


def path(tree, node):
    return [] if node < 0 else [node, *path(tree, tree.parents[node])]


def naive_facts(tree, label, threshold):
    clones = [u for u in range(len(tree)) if tree.labels[u] or tree.losses[u]]
    gains = [u for u in clones for each in tree.labels[u] if each == label]
    tops = [u for u in clones if not set(path(tree, u)[1:]) & set(clones)]
    in_line = all(u in path(tree, v) or v in path(tree, u) for u in gains for v in clones)
    shares = tree.share(label).values() if gains else [0]
    return {
        "present": bool(gains),
        "repeated": len(gains) > 1,
        "lost": any(label in losses for losses in tree.losses),
        "earliest": len(gains) == 1 and tops == gains,
        "before_branching": len(gains) == 1 and in_line,
        "clonal": min(shares) >= threshold - 1e-9 if tree.samples else None,
    }


@pytest.mark.parametrize("seed", range(12))
def test_each_row_equals_its_definition(seed):
    rng, trees = random.Random(seed), []
    for tree in cohorts.untidy(7, seed, repeats=seed % 2) + cohorts.same_clones(3, seed):
        own = [[rng.random() ** 4 + 1e-3 for _ in "xy"] for _ in range(len(tree))]
        tree = tree.with_shares(own, samples=["x", "y"]) if rng.random() < 0.8 else tree
        trees.append(tree._replace(weight=rng.random() + 0.5))
    rows = rows_of(trees, clonal=0.6, time_limit=0)
    assert rows.keys() == set().union(*(tree.label_set for tree in trees))
    for label, row in rows.items():
        facts = [naive_facts(tree, label, 0.6) for tree in trees]
        for key in facts[0]:
            known = [
                (x[key], t.weight) for x, t in zip(facts, trees, strict=True) if x[key] is not None
            ]
            holds, weights = zip(*known, strict=True)
            assert row[key] == pytest.approx(np.average(holds, weights=weights)), (label, key)
            assert (row[key] == 1) == all(holds)
        having = [t for x, t in zip(facts, trees, strict=True) if x["present"] and t.samples]
        shares = [share for tree in having for share in tree.share(label).values()]
        ends = (min(shares), max(shares)) if shares else (None, None)
        assert (row["share_low"], row["share_high"]) == pytest.approx(ends)


def test_the_likely_parents_are_counted():
    trees = cohorts.alike(40, 8, seed=3, moves=3)
    for label, row in rows_of(trees).items():
        parents = Counter(tree.to_parents()[label].replace("GL", "germline") for tree in trees)
        likeliest = [count / 40 for _, count in parents.most_common(3)]
        assert [each["weight"] for each in row["parents"]] == pytest.approx(likeliest)
        assert all(parents[x["parent"]] == round(40 * x["weight"]) for x in row["parents"])
        assert row["unsettled"] == pytest.approx(1 - likeliest[0])


def test_a_tree_that_leaves_an_order_open_unsettles_nothing():
    rows = rows_of(["(((C)B)A)GL;", "(((C)B)A)GL;", "((C){A,B})GL;"])
    assert [row["unsettled"] for row in rows.values()] == [0, 0, 0]
    assert rows["C"]["parents"] == [{"parent": "B", "weight": 1}]
    assert rows["C"]["clonal"] is None and rows["C"]["share_low"] is None


def test_a_tree_of_no_weight_widens_no_range_but_spoils_certainty():
    (chain,) = regraft.parse("((B)A)GL;")
    trees = [
        chain.with_shares({"A": rest, "B": 1 - rest})._replace(weight=weight)
        for rest, weight in ((0.05, 1), (0.9, 1e-30))
    ]
    row = rows_of(trees)["B"]
    assert (row["share_low"], row["share_high"]) == pytest.approx((0.95, 0.95))
    assert 0.999 < row["clonal"] < 1
    assert "over 99.9% of the weight: A and B" in points(regraft.summarise(trees))["many-clonal"]


def three_methods():
    texts = {
        "one": ("(((FLT3)KRAS)TP53)GL;", {"TP53": 20, "KRAS": 30, "FLT3": 50}),
        "two": ("((KRAS)TP53)GL;", {"TP53": 5, "KRAS": 95}),
        "three": ("((TP53)KRAS)GL;", {"TP53": 60, "KRAS": 40}),
    }
    return [
        regraft.parse(text)[0].with_shares(shares)._replace(name=name)
        for name, (text, shares) in texts.items()
    ]


def test_page_one_says_what_is_clonal_what_is_new_and_how_many_cells_are_disputed():
    summary = regraft.summarise(three_methods(), highlight=["tp53", "MYC"])
    said = points(summary)
    assert summary.odd_tree.name == "three"
    assert said["many-clonal"].startswith("The trees do not agree that any mutation is clonal.")
    assert "TP53 in 2 of the 3 trees, in 60.0% to 100% of the cells" in said["many-clonal-in-some"]
    assert said["many-in-some"] == "Only one has FLT3, in 50.0% of the cells."
    assert "many cells: up to 40.0% of the cells" in said["many-disputed"]
    assert said["many-not-highlighted"] == "No tree has a mutation by the name of MYC."
    text = " ".join(result_text(summary).split())
    assert text.startswith("The 3 trees are in conflict, which touches many cells. The odd one out")
    assert "TP53 100%, clonal 100%, clonal 60.0% " in text and "50.0% absent absent" in text
    assert [row["label"] for row in summary.to_rows() if row["highlighted"]] == ["TP53"]
    assert points(regraft.summarise(three_methods(), clonal=0.6))["many-clonal"].startswith(
        "Clonal in all 3 trees: TP53 and KRAS"
    )


def test_compatible_trees_are_not_green_if_a_large_clone_is_in_only_one():
    one, two, _ = three_methods()
    assert (
        'class="verdict notable"' in rendered(regraft.summarise([one, two, two]), "html").decode()
    )
    few = one.with_shares({"TP53": 5, "KRAS": 94, "FLT3": 1})
    assert "verdict compatible" in rendered(regraft.summarise([few, two, two]), "html").decode()


def test_without_shares_nothing_is_called_clonal():
    summary = regraft.summarise(["(((C,D)B)A)GL;", "(((C,D)A)B)GL;", "((((D)C)B)A)GL;"])
    assert (
        points(summary)["many-before-branching"] == "Before any branching in all 3 trees: A and B."
    )
    assert result_text(summary).count("lonal") == 1 and "trunk" not in result_text(summary)


def test_the_odd_tree_is_farther_from_each_than_any_two_others_are():
    assert regraft.summarise("((c,d)b)a; ((c)b,d)a; (b,c,d)a;").odd_tree is None
    trees = "((((e)d)c)b)a; ((((e)d)c)b)a; (((d,e)c)b)a; ((((b)c)d)e)a;"
    assert regraft.summarise(trees).odd_tree.name == "#3"


def test_a_report_on_scattered_trees_goes_by_their_structure():
    trees = scattered_variants(random.Random(1), 3, clones=5, mutations=300, moved=0)
    summary = Analysis(trees, None, None).summary()
    assert (summary.measure, summary.centre.mean_distance) == ("structure", 0)
    assert result_text(summary).startswith("The 3 trees are compatible, apart from scattered")
    assert len(summary.mutations) == 300 and "many-unsettled" not in points(summary)
    assert Analysis(cohorts.alike(3, 6, 1), None, None).summary().measure == "rearrangement"


def test_a_stray_in_both_parents_hides_no_move():
    top, left, right, moved = ([f"{x}{n}" for n in range(9)] for x in "abcd")
    one = Tree([-1, 0, 0, 1], ids="1234", labels=[top, [*left, "stray"], right, moved])
    other = Tree([-1, 0, 0, 2], ids="1234", labels=[top, left, [*right, "stray"], moved])
    rows = rows_of([one, one, other])
    assert rows["d0"]["unsettled"] == pytest.approx(1 / 3)
    assert rows["stray"]["unsettled"] == pytest.approx(1 / 3) and not rows["b0"]["unsettled"]
    assert [round(3 * each["weight"]) for each in rows["d0"]["parents"]] == [2, 1]


def test_agreement_on_the_little_that_can_be_compared_hides_no_conflict():
    summary = regraft.summarise(["(((D)C)B)A;", "((((D)C)B,B,C,D)E)A;", "(((B)C)D)A;"])
    assert "The 3 trees are in conflict." in summary.summary and "agree on" not in summary.summary


def test_bad_options_and_trees_without_labels():
    with pytest.raises(RegraftError, match="above 0 and at most 1"):
        regraft.summarise(["(A)GL;"], clonal=90)
    assert rows_of([Tree([-1], labels=[[]])] * 3) == {}


@needs_corpus
def test_the_known_answers_of_l54():
    rows = rows_of(CORPUS / "pairtree-gina/L54.results.npz")
    assert rows["s10"]["earliest"] == pytest.approx(0.989, abs=5e-4)
    assert {x for x, row in rows.items() if row["clonal"] > 0.001} == {"s10", "s11"}
    assert min(rows["s10"]["clonal"], rows["s11"]["clonal"]) > 0.999
