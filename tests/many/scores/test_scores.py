import json
import random

import numpy as np
import pytest

import regraft
from regraft import RegraftError, Tree, score
from regraft.api import score as api
from regraft.many.scores import scoring
from regraft.measures import mp3_repeats, pair_counts
from regraft.measures.table import TABLE
from regraft.render import kinds
from regraft.render.pages.scores import closeness
from regraft.render.terminal import result_text
from tests.many import cohorts
from tests.measures import naive, reference
from tests.support.clone_trees import clone_tree, scattered_pair
from tests.support.results import validator

TRUTH = "(((D)C,E)B,{F,G})A;"
SEARCHED = [name for name, row in TABLE.items() if not row.compute]
FORMULAS = list(naive.DEFINITIONS)


def weighted(text, weight):
    return regraft.parse(text)[0]._replace(weight=weight)


def codes(scores):
    return [note.code for note in scores.notes]


@reference.needs_reference
def test_the_values_are_those_of_the_authors_programs():
    checked = 0
    for a, b, expected in reference.cases(consensus=False):
        (every,), (shared,) = (
            score(a, b, labels=labels, measures=FORMULAS).estimates for labels in ("all", "shared")
        )
        found = {**every, "mp3-sigmoid": every["mp3"], "mlted-distance": every["mlted"]}
        labels = len(a[0].label_set) + len(b[0].label_set)
        found["mlted-similarity"] = (
            None if every["mlted"] is None else (labels - every["mlted"]) / 2
        )
        for short, kind in zip(("ad", "dl", "cc"), naive.KINDS, strict=False):
            found[f"{short}-recall-shared"] = shared[f"{kind}-recall"]
            for side, key in (("a", "truth"), ("b", "estimate"), ("both", "both")):
                found[f"{short}-pairs-{side}"] = every.pairs[kind][key]
        assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-5), (a, b)
        checked += len(expected)
    assert checked > 1_300


def test_every_measure_is_given_beside_the_distances_and_the_agreement():
    scores = score(TRUTH, "(((C)D,E)B,{F,G})A;")
    assert list(scores) == list(TABLE)
    assert (scores["rearrangement"], scores["link-and-cut"], scores["agreement"]) == (2, 2, 6 / 7)
    assert scores["Ancestor_Descendant_Recall"] == 9 / 10
    assert scores.estimates[0].pairs["ancestor-descendant"] == {
        "truth": 10,
        "estimate": 10,
        "both": 9,
    }
    assert "ancestor-descendant recall 0.9 (9 of 10 pairs)" in scores.summary
    validator("scores").validate(json.loads(json.dumps(scores.to_dict(), allow_nan=False)))


def test_a_missing_mutation_counts_only_with_all_labels():
    without_c = "((D,E)B,{F,G})A;"
    shared, every = (score(TRUTH, without_c, labels=labels) for labels in ("shared", "all"))
    assert dict(shared.estimates[0]) == {
        name: int(row.is_similarity) for name, row in TABLE.items()
    }
    for name, row in TABLE.items():
        # MP3's sigmoid forgives a few missing labels, if all the shared ones are right.
        spared = name == "mp3" or "precision" in name or "co-clustering" in name
        if row.labels == "all" and not spared:
            assert every[name] != shared[name], name
    assert every["ancestor-descendant-recall"] == 7 / 10
    assert every.estimates[0].missing == ["C"]
    assert "costs nothing" in str(shared.notes[0]) and "counts against" in str(every.notes[0])


def test_shared_labels_are_scored_as_if_the_others_had_never_been():
    def without_others(tree, kept):
        parents, labels = tree.parents.tolist(), [kept & set(node) for node in tree.labels]
        for node, held in enumerate(tree.labels):
            if held and not labels[node] and node != tree.root:
                parents = [parents[node] if above == node else above for above in parents]
        return Tree(parents, labels=labels)

    rng = random.Random(1)
    for _ in range(40):
        a, b = clone_tree(rng, "ABCDEFWZ"), clone_tree(rng, "ABCDEFXY")
        cut = [without_others(tree, a.label_set & b.label_set) for tree in (a, b)]
        expected = {name: naive.DEFINITIONS[name](*cut) for name in FORMULAS if "mp3" not in name}
        expected["mp3"] = naive.DEFINITIONS["mp3-intersection"](a, b)
        assert dict(score(a, b, measures=expected).estimates[0]) == pytest.approx(expected)


def test_undefined_is_none_with_a_reason():
    (found,) = score("((C)B)A;", "(B,C)A;").estimates
    assert {name for name in found if found[name] is None} == found.reasons.keys()
    assert found["different-lineage-recall"] is None
    assert "the truth has no two labels" in str(found.reasons["different-lineage-recall"])
    assert "differ in shape" in str(found.reasons["permutation"])
    (strange,) = score("((C)B)A;", "((F)E)D;", labels="all").estimates
    assert (strange["mp3"], strange["mlted"], strange["rearrangement"]) == (0, 6, None)
    assert strange.reasons["rearrangement"].evidence["cause"] == "refused"


@pytest.mark.parametrize("labels", ["shared", "all"])
def test_a_posterior_gets_expected_scores_and_the_error_of_its_distribution(labels):
    rng = random.Random(2)
    for _ in range(8):
        truth, *trees = (clone_tree(rng, "ABCDEF") for _ in range(4))
        weights = np.array([1, 3, 4]) / 8
        posterior = [t._replace(weight=8 * w) for t, w in zip(trees, weights, strict=True)]
        (found,) = score(truth, posterior, labels=labels, measures=FORMULAS).estimates
        each = score(truth, trees, labels=labels, measures=FORMULAS).estimates
        for name in set(FORMULAS) - {"relationship-error"}:
            values = [one[name] for one in each]
            assert found[name] == (None if None in values else pytest.approx(weights @ values))
        both = [one.pairs["parent-child"]["both"] for one in each]
        assert found.pairs["parent-child"]["both"] == pytest.approx(weights @ both)
        if labels == "shared":
            kept = truth.label_set.intersection(*(tree.label_set for tree in trees))
            truth, *trees = (
                Tree(t.parents, labels=[kept & set(node) for node in t.labels])
                for t in (truth, *trees)
            )
        expected = naive.relationship_error([(truth, 1)], list(zip(trees, weights, strict=True)))
        assert found["relationship-error"] == pytest.approx(expected)


def test_which_trees_make_one_estimate(tmp_path):
    def sizes(estimates):
        found = score(TRUTH, estimates, measures="mp3").estimates
        return [(each.name, each.trees) for each in found]

    posterior = [weighted(TRUTH, 3), weighted("((C,D,E)B,{F,G})A;", 1)]
    assert sizes([TRUTH, TRUTH + TRUTH]) == [("#0", 1), ("#1", 1), ("#2", 1)]
    assert sizes(posterior) == [("posterior", 2)]
    assert sizes([posterior, posterior, TRUTH]) == [
        ("posterior (#0)", 2),
        ("posterior (#1)", 2),
        ("#2", 1),
    ]
    assert sizes({"samples": TRUTH + TRUTH, "best": TRUTH}) == [("samples", 2), ("best", 1)]
    assert sizes({"A": None, "B": "A", "C": "A"}) == [("#0", 1)]
    for run in ("one", "two"):
        (tmp_path / run).mkdir()
        (tmp_path / run / "trees.json").write_text(regraft.write(posterior, "json"))
    assert sizes(tmp_path / "*" / "trees.json") == [("one/trees.json", 2), ("two/trees.json", 2)]


def test_of_several_the_closest_is_named():
    scores = score(TRUTH, {"flat": "(B,C,D,E,{F,G})A;", "right": TRUTH})
    assert "right is closest by ancestor-descendant F1 (1)" in scores.summary
    assert "all are equally close by co-clustering F1 (1)" in scores.summary
    # The chain itself has no different-lineage F1, so the other must not win by it.
    assert "different-lineage" not in score("((C)B)A;", ["((C)B)A;", "(B,C)A;"]).summary
    with pytest.raises(RegraftError, match="2 estimates"):
        scores["mp3"]


def test_rename_and_match_come_first():
    truth, estimate = "((KRAS_G12D)TP53_R175H,APC)ATM;", "((KRAS.G12D)TP53_R175H,apc1)ATM;"
    assert "score-respelling" in codes(score(truth, estimate))
    scores = score(truth, estimate, labels="all", match="variant", rename={"apc1": "APC", "Q": "R"})
    assert scores["mp3"] == 1
    assert codes(scores) == ["renamed-in-all", "renames-unused", "matched"]


def test_repeats_are_noted_and_mlted_has_no_value():
    scores = score("((C,A)B)A;", "((C,A)B)A;")
    assert (scores["mp3"], scores["mlted"], codes(scores)) == (1, None, ["score-repeats"])


def test_past_a_limit_a_measure_is_refused_and_the_others_are_given(monkeypatch):
    chain = Tree.from_array(np.arange(-1, 20_000))
    (found,) = score(chain, chain, measures=FORMULAS).estimates
    unlimited = {name for name in FORMULAS if not TABLE[name].limit.applies}
    assert {name for name in found if found[name] is not None} == unlimited
    assert "up to 2,000 nodes" in str(found.reasons["mp3"]) and not found.pairs

    monkeypatch.setattr(mp3_repeats, "MOST_CHOICES", 3)
    monkeypatch.setattr(pair_counts, "MOST_POSTERIOR_CELLS", 3)
    assert "choices of nodes" in str(score("((C,A)B)A;", "(B,C)A;").estimates[0].reasons["mp3"])
    (pooled,) = score("(B,C)A;", {"two": "(B,C)A;((C)B)A;"}).estimates
    assert pooled.reasons["relationship-error"].evidence["cause"] == "too-large"


def test_what_is_not_proved_has_bounds():
    rng = random.Random(3)
    a, b = (Tree([-1, *map(rng.randrange, range(1, 80))]) for _ in range(2))
    scores = score(a, b, measures=["rearrangement", "bourque"], time_limit=0)
    (found,), (row,) = scores.estimates, scores.to_rows()
    least, most = found.bounds["rearrangement"]
    assert least < most == found["rearrangement"]
    assert list(found.bounds) == ["rearrangement"]
    script = found.comparison.rearrangement
    assert (script.lower_bound, script.distance) == (least, most)
    assert (row["rearrangement-lower-bound"], row["rearrangement"]) == (least, most)
    assert not row["exact"] and " to " not in kinds.rendered(scores, "csv").decode()
    for text in (
        result_text(scores),
        *(kinds.rendered(scores, x).decode() for x in ("html", "markdown")),
    ):
        assert f"{least} to {most}" in text


def test_progress_counts_the_trees_and_a_cancel_leaves_reasons():
    seen = []
    score(TRUTH, {"same": TRUTH * 3, "other": "(B)A;"}, measures="mp3", progress=seen.append)
    assert [(now.done, now.total) for now in seen] == [(3, 4), (4, 4)]
    (found,) = score(TRUTH, TRUTH, cancel=lambda: True).estimates
    assert {reason.evidence["cause"] for reason in found.reasons.values()} == {"cancelled"}


@pytest.mark.parametrize(
    ("estimates", "options", "message"),
    [
        (TRUTH, {"labels": "some"}, "'shared' or 'all'"),
        (TRUTH, {"measures": ["mp4"]}, "no measure 'mp4'"),
        (TRUTH, {"measures": []}, "empty"),
        (TRUTH, {"measures": 3}, "no measure '3'"),
        (TRUTH, {"match": "fuzzy"}, "'exact', 'variant' or 'gene'"),
        ([], {}, "no tree to score"),
        ({"none": []}, {}, "no tree to score"),
    ],
)
def test_bad_arguments_are_named(estimates, options, message):
    with pytest.raises(RegraftError, match=message):
        score(TRUTH, estimates, **options)


def test_the_summary_says_that_a_winner_left_mutations_out():
    estimates = {"lazy": "(B)A;", "good": "((C)B,(F,E)D)A;"}
    assert "lazy lacks 4 true labels" in regraft.score("((C,E)B,(F)D)A;", estimates).summary


@pytest.mark.parametrize("explained", [0, 12])
def test_the_searched_measures_are_as_defined(explained, monkeypatch):
    monkeypatch.setattr(api, "_MOST_EXPLAINED", explained)
    rng, with_strays = random.Random(4), 0
    for turn in range(40):
        a, b = (clone_tree(rng, "ABCDE") for _ in "ab")
        if turn % 2:
            a, b = scattered_pair(rng, clones=3, mutations=7, scatter=0.2, moved=1)
        if not a.label_set & b.label_set or score(a, b, measures="omltd")["omltd"] is None:
            continue
        found, comparison = score(a, b, measures=SEARCHED), regraft.compare(a, b, measures=True)
        for name, definition in naive.SEARCHED.items():
            assert found[name] == comparison.measures[name] == definition(a, b), name
        assert found["rearrangement"] == comparison.rearrangement.distance
        for name, own in (
            ("permutation", comparison.permutation),
            ("link-and-cut", comparison.link_and_cut),
        ):
            assert found[name] == (own.least or own).distance
        with_strays += found["structure"] != found["rearrangement"]
    assert with_strays > 2


@pytest.mark.parametrize("labels", ["shared", "all"])
def test_trees_with_the_same_clones_score_together_as_they_do_alone(labels):
    truth, *trees = cohorts.same_clones(30, seed=5)
    truth = truth._replace(labels=[[x for x in node if x != "D"] for node in truth.labels])
    weights = np.arange(1, len(trees) + 1) / sum(range(len(trees) + 1))
    posterior = [tree._replace(weight=w) for tree, w in zip(trees, weights, strict=True)]
    (found,) = score(truth, posterior, labels=labels).estimates
    each = score(truth, trees, labels=labels).estimates
    for name in TABLE.keys() - {"relationship-error"}:
        values = [one[name] for one in each]
        assert found[name] == (None if None in values else pytest.approx(weights @ values)), name
    assert found.comparison.b == trees[-1] and found.extra == ["D"]
    if labels == "all":
        expected = naive.relationship_error([(truth, 1)], list(zip(trees, weights, strict=True)))
        assert found["relationship-error"] == pytest.approx(expected)


def test_what_the_time_limit_leaves_is_not_reached_and_is_no_mean_of_a_part(monkeypatch):
    monkeypatch.setattr(scoring, "_SECONDS_OF_GRACE", 0)
    truth, *trees = cohorts.alike(200, 12, seed=6, swaps=2, moves=3)
    scores = score(truth, {"pooled": trees, "last": trees[0]}, time_limit=0)
    for found in scores.estimates:
        assert set(found.values()) == {None} and not found.pairs
        assert set(found.not_reached) >= {"mp3", "rearrangement", "relationship-error"}
    assert "not reached for 2 of the 2 estimates in the time limit" in scores.summary
    assert "Not reached in the time limit" in result_text(scores)


def test_estimates_that_lack_the_same_labels_are_named_alike():
    estimates = {"one": "((D,E)B,{F,G})A;", "other": "(B,D,E,{F,G})A;"}
    forth, back = (score(TRUTH, dict(x)) for x in (estimates.items(), reversed(estimates.items())))
    assert "both lack the same 1 true label" in forth.summary and forth.summary == back.summary
    assert str(forth.notes[0]).startswith("one and other lack 1 true label (C).")
    assert forth.notes == back.notes


def test_a_perfect_score_on_one_label_is_warned_of():
    scores = score(TRUTH, "(X)A;")
    assert scores["agreement"] == 1 and "only 1, so even a perfect score" in scores.summary
    assert "perfect" not in score(TRUTH, "((D,E)B,{F,G})A;").summary


def test_a_page_leads_with_few_measures_and_names_the_mutations():
    scores = score(TRUTH, {"moved": "((C,D,E)B,{F,G})A;", "right": TRUTH})
    moved, right = scores.estimates
    assert moved["rearrangement"] == 1
    for name in TABLE:
        if TABLE[name].whole and moved[name]:
            assert 0.5 < closeness(scores, moved, name) < closeness(scores, right, name) == 1, name
    shown, _, folded = kinds.rendered(scores, "html").decode().partition("The other ")
    assert "MP3" in shown and "Bourque" not in shown and "Bourque" in folded
    assert shown.count('class="regraft-picture"') == 1  # the right one needs none
    assert moved.comparison.headline.sentence in " ".join(result_text(scores).split())
