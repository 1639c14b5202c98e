import json
import os
import pickle
import random
import subprocess
import sys
import threading
import time

import pytest

import regraft
from regraft import RegraftError, Tree
from regraft.wording.trace import Trace
from tests.support import naive, random_trees
from tests.support.clone_trees import clone_tree, relisted
from tests.support.corpus import PROJECT
from tests.support.results import RUNNING_EXAMPLE, checked


def test_distances_of_trees_equal_brute_force():
    rng = random.Random(10)
    for _ in range(60):
        a = random_trees.any_tree(rng.randint(2, 8), rng)
        b = rng.choice([random_trees.any_tree(len(a), rng), random_trees.shuffled(a, rng)])
        saved = checked(regraft.compare(Tree.from_array(a), Tree.from_array(b)))
        assert saved["rearrangement"]["distance"] == naive.rearrangement_distance(a, b, 0)
        for step, factor in zip(saved["approximation"]["steps"], (4, 2, 2, 4), strict=True):
            assert step["size"] <= step["bound"] <= factor * saved["rearrangement"]["distance"]
        assert saved["permutation"].get("distance") == naive.permutation_distance(a, b)


def test_forest_scripts_are_shortest_and_replay():
    rng = random.Random(11)
    for _ in range(60):
        n = rng.randint(1, 7)
        arrays = random_trees.forest(n, rng), random_trees.forest(n, rng)
        a, b = ({u: None if p < 0 else p for u, p in enumerate(x.tolist())} for x in arrays)
        result = regraft.forest_distance(a, b)
        assert (result.distance, result.exact) == (
            naive.rearrangement_distance(*arrays, None),
            True,
        )
        forest = regraft.Forest(a).permute(result.permutation)
        for node in result.cuts:
            forest = forest.cut(node)
        assert all(None in (p, forest[u]) or p == forest[u] for u, p in regraft.Forest(b).items())
        assert len(result.permutation) + len(result.cuts) == result.distance
        assert sum(step.size for step in result.approximation.steps) >= result.distance


def test_an_unproved_distance_is_never_worded_as_the_fewest():
    comparison = regraft.compare(*RUNNING_EXAMPLE, method="four-step")
    result = checked(comparison)["rearrangement"]
    assert (result["distance"], result["lower_bound"], result["exact"]) == (9, 5, False)
    assert "not proved" in comparison.summary
    assert "no fewer" not in comparison.summary
    assert "not-proved" in [caveat.code for caveat in comparison.caveats]


@pytest.mark.parametrize(
    ("options", "words"),
    [({"time_limit": 0}, "time ran out"), ({"cancel": lambda: True}, "cancelled")],
)
def test_a_stopped_search_says_why(options, words):
    comparison = regraft.compare(*RUNNING_EXAMPLE, **options)
    assert not checked(comparison)["rearrangement"]["exact"]
    assert words in comparison.summary


def test_alternatives_come_on_request():
    comparison = regraft.compare("((b)a)r;", "((a)b)r;")
    assert "alternatives" not in checked(comparison)["rearrangement"]
    found = checked(comparison.with_alternatives(3))["rearrangement"]["alternatives"]
    assert [script["permutation"] for script in found["scripts"]] == [{"a": "b", "b": "a"}]
    assert (found["unique"], found["always_touched"]) == ("no", ["a", "b"])
    only = regraft.rearrangement_distance("((b)a)r;", "(a,b)r;", alternatives=0).alternatives
    assert only.unique == "yes"


def test_numbers_may_stand_for_labels_names_and_flags():
    comparison = regraft.compare(Tree.from_array([-1, 0], name=7), {0: None, 1: 0}, strict=1)
    assert checked(comparison)["inputs"]["a"]["name"] == "7"
    assert comparison.rearrangement.fate(1).code == "fate-conserved"


def test_a_root_whose_mutation_was_set_aside_is_not_called_mutation_free():
    note = regraft.compare("(X,Y)TP53;", "(X,Y)GL;").preparation.notes[-1]
    assert note.code == "one-root"
    assert "mutation-free" not in note.sentence


def test_one_shared_label_is_not_worded_as_agreement():
    summary = checked(regraft.compare("((B)A)GL;", "((A)C)GL;"))["summary"]
    assert "but share only one mutation" in summary
    assert "agree on the 2 mutations" in regraft.compare("((B)A)GL;", "(((B)A)C)GL;").summary


def test_two_bare_roots_rest_on_no_label():
    assert "hold no mutation" in checked(regraft.compare("GL;", "GL;"))["summary"]


def test_the_bounds_of_forests_claim_nothing_that_only_holds_of_trees():
    agreeing = regraft.forest_distance({1: None, 2: 1}, {1: None, 2: None})
    assert "same parent" not in agreeing.bound.sentence
    roots = dict.fromkeys("ABCD")
    together, apart = dict.fromkeys("wxyz", "A"), dict(zip("wxyz", "ABCD", strict=True))
    scattered = regraft.forest_distance(roots | together, roots | apart).bound
    assert scattered.code == "bound-scattered-families"
    assert "root" not in scattered.sentence


def test_a_bare_distance_builds_no_trace(monkeypatch):
    monkeypatch.setattr(Trace, "__init__", lambda *_: pytest.fail("a trace was built"))
    assert regraft.rearrangement_distance(*RUNNING_EXAMPLE).distance == 8
    assert regraft.permutation_distance("((B)A)R;", "((A)B)R;").distance == 2


def test_the_trace_grows_in_proportion_to_the_trees():
    def bytes_a_node(n):
        # One family that scatters: every cut rests on the same large multiset.
        a, b = [-1, 0, *[1] * (n - 2)], range(-1, n - 1)
        comparison = regraft.compare(Tree.from_array(a), Tree.from_array(b), method="four-step")
        return len(json.dumps(comparison.to_dict())) / n

    assert bytes_a_node(2000) < 1.1 * bytes_a_node(200)


def test_results_do_not_depend_on_listing_order():
    rng = random.Random(12)
    for _ in range(40):
        a, b = clone_tree(rng, repeats=True), clone_tree(rng, repeats=True)
        again = regraft.compare(relisted(a, rng), relisted(b, rng))
        assert json.dumps(regraft.compare(a, b).to_dict()) == json.dumps(again.to_dict())


def test_results_do_not_depend_on_the_hash_seed():
    program = (
        "import random, regraft; from tests.support.clone_trees import clone_tree\n"
        "rng = random.Random(13)\n"
        "for _ in range(20):\n"
        "    print(regraft.compare(*(clone_tree(rng, repeats=True) for _ in 'ab')).to_dict())"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], cwd=PROJECT, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1


def test_changing_a_saved_result_leaves_the_comparison_alone():
    comparison = regraft.compare(*RUNNING_EXAMPLE)
    before = json.dumps(comparison.to_dict())
    containers = [comparison.to_dict()]
    for container in containers:
        values = container.values() if isinstance(container, dict) else container
        containers += [value for value in values if isinstance(value, dict | list)]
    for container in containers:
        container.clear()
    assert json.dumps(comparison.to_dict()) == before
    assert json.dumps(pickle.loads(pickle.dumps(comparison)).to_dict()) == before


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: regraft.permutation_distance("((C)B)A;", "(B,C)A;"), "differ in shape"),
        (lambda: regraft.compare("(B)A;", "(B)A;", method="best"), "no method 'best'"),
        (lambda: regraft.compare("(B)A;", "(B)A;", time_limit=-1), "time limit"),
        (lambda: regraft.compare("(B)A;", "(B)A;", time_limit=float("nan")), "time limit"),
        (lambda: regraft.compare("(B)A;", "(B)A;", alternatives=-1), "alternatives"),
        (lambda: regraft.compare("(B)A;", "(B)A;", rename="x.tsv"), "must map"),
        (lambda: regraft.compare("(B)A;", "(B)A;", rename={"B": float("nan")}), "no label"),
        (lambda: regraft.compare("(B)A;", "(B)A;", rename={"B": None}), "no label"),
        (lambda: regraft.compare("(B)A;", "(B)A;", cancel=threading.Event()), "is_set"),
        (lambda: regraft.compare("(B)A;", "(B)A;", progress=True), "must be a function"),
        (lambda: Tree.from_array([-1, 0, 0]).permute([(1, 2), (2, 1)]), "not a list"),
        (lambda: regraft.Forest({"A": None}).permute(["A"]), "not a list"),
        (lambda: Tree([-1, 0], labels=[None, ["A"]]), "one list a node"),
        (lambda: Tree([-1, 0], weight="0.5"), "must be a number"),
        (lambda: regraft.compare("(KRAS_1)A;", "(KRAS_1)A;").why("kra"), "mean 'KRAS_1'"),
        (lambda: regraft.compare("(B)A;", "(B)A;").approximation.forest_after(5), "no step 5"),
        (lambda: regraft.forest_distance({"A": None}, {"B": None}), "only one has 'A', 'B'"),
    ],
)
def test_bad_calls_name_their_cause(call, message):
    with pytest.raises(RegraftError, match=message):
        call()


@pytest.mark.parametrize(
    ("second", "label", "parents"),
    [
        ("((PTEN){APC,KRAS})r;", "KRAS", "APC in both trees (once the clones of the second are"),
        ("((PTEN){APC,KRAS})r;", "PTEN", "KRAS in both trees (once the clones of the second are"),
        ("(((PTEN)KRAS)APC)r;", "KRAS", "APC in both trees,"),
    ],
)
def test_a_parent_that_the_data_do_not_state_is_said_to_rest_on_an_order(second, label, parents):
    assert parents in regraft.compare("(((PTEN)KRAS)APC)r;", second).why(label)[0].sentence


@pytest.mark.parametrize(
    ("a", "b", "sentence"),
    [
        ("(A,B)r;", "(((B)X)A)r;", "to under A. In the second tree X, which is set aside, lies in"),
        ("({A,B})r;", "(A,B)r;", "out of the clone of"),
        ("(A,B)r;", "({A,B})r;", "into the clone of"),
    ],
)
def test_a_move_is_worded_as_the_trees_are_drawn(a, b, sentence):
    (edit,) = regraft.compare(a, b).rearrangement.edits
    assert sentence in edit.sentence


def test_a_comparison_writes_its_rows_and_shows_its_picture(tmp_path):
    comparison = regraft.compare("(((D)C)B)A;", "(((D)B)C)A;")
    comparison.write(tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text("utf-8-sig").splitlines() == [
        "script,edit,kind,label,from,to,mutations,distance,lower_bound",
        "full,1,relabel,B,B,C,1,2,2",
        "full,1,relabel,C,C,B,1,2,2",
    ]
    assert comparison._repr_html_() is None and "<svg" in comparison._repr_svg_()


def test_under_one_deadline_what_is_put_off_gets_only_the_time_left(monkeypatch):
    anew, shared = (regraft.compare("((C)B)A;", "(B,C)A;", one_deadline=x) for x in (False, True))
    now = time.monotonic()
    monkeypatch.setattr(time, "monotonic", lambda: now + 60)
    assert (anew.chance(3).shuffles, shared.chance(3).shuffles) == (3, 0)
