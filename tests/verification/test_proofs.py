"""Results that are consistent throughout, from a solver that lies."""

import random
import subprocess
from dataclasses import replace

import numpy as np
import pytest

import regraft
from regraft import Tree, VerificationError
from regraft.base.budget import Budget, SearchStopped
from regraft.formats import as_tree
from regraft.prepare import prepare
from regraft.results import agreement
from regraft.results.comparison import Comparison, Options
from regraft.results.rearrangement import RearrangementResult
from regraft.solvers.rearrangement.solution import Solution
from regraft.verification import programme
from regraft.verification.optimum import Slots, smaller_script
from tests.support import naive, random_trees
from tests.support.clone_trees import clone_tree
from tests.support.results import checked, tampered

ORDERS = "(({b,d,e},c)a)germline;", "(({c,e}){a,b,d})germline;"
COPIES = "(TP53,(NRAS){KRAS,TP53})germline;", "((NRAS)TP53)germline;"


def with_first_guess_called_least(a, b):
    prepared = replace(prepare(as_tree(a), as_tree(b)), pairing="sole")
    size = int(np.count_nonzero(prepared.a != prepared.b))
    solution = Solution(np.arange(len(prepared.a)), size, size, "exact-search", None)
    result = RearrangementResult(prepared, solution)
    return Comparison(prepared, Options("auto", 10, False), result).to_dict()


@pytest.mark.parametrize(
    "trees", [("((d,(h,i)e,f,g)b,(j)c)a;", "((g,j)b,(d,(h,i)e,f)c)a;"), ORDERS, COPIES]
)
def test_a_false_proof_is_refuted_or_else_left_unconfirmed(trees):
    lie = with_first_guess_called_least(*trees)
    with pytest.raises(
        VerificationError, match=r"a smaller script exists|above the size of a known"
    ):
        regraft.verify(lie)
    claim = f"smaller than {lie['rearrangement']['distance']}"
    if trees != COPIES:  # where one pairing that was tried in passing may refute it
        hurried = regraft.verify(lie, time_limit=0)
        assert claim not in " ".join(hurried.checked) and claim in " ".join(hurried.not_checked)


def test_a_witness_of_one_order_does_not_prove_the_least():
    fixed = regraft.compare(*ORDERS, method="fixed-order").to_dict()["rearrangement"]["witness"]
    assert fixed["evidence"]["value"]
    lie = tampered(with_first_guess_called_least(*ORDERS), "rearrangement.witness", fixed)
    with pytest.raises(VerificationError, match="witness"):
        regraft.verify(lie)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("given.a.parents.2", 0, "no order"),
        ("given.b.labels.0", ["KRAS"], "each unit once|no unit"),
        ("given.copies", {}, "copies-paired"),
        ("given.a.labels.1", ["NRAS", "KRAS"], "twice"),
    ],
)
def test_the_trees_must_be_orders_of_the_clones(path, value, message):
    with pytest.raises(VerificationError, match=message):
        regraft.verify(tampered(regraft.compare(*COPIES).to_dict(), path, value))


def test_copies_that_could_be_paired_must_be():
    saved = regraft.compare(*COPIES).to_dict()
    held = next(labels for labels in saved["given"]["b"]["labels"] if "copy" in "".join(labels))
    held[0] = "TP53 (copy 9)"
    saved["given"]["copies"][held[0]] = "TP53"
    with pytest.raises(VerificationError, match="could be paired"):
        regraft.verify(saved)


@pytest.mark.parametrize(
    ("exceptions", "certain", "message"),
    [
        ("X", "X", "given as agreed are in conflict"),
        ("ABX", "X", "but 5 do"),
        ("AX", "AX", "certain exceptions are wrong about 'A'"),
        ("AX", "", "certain exceptions are wrong about 'X'"),
    ],
)
def test_a_false_agreement_is_refused(exceptions, certain, message, monkeypatch):
    def lie(prepared, budget):
        chosen, blamed = (np.isin(prepared.names, list(x)) for x in (exceptions, certain))
        size = len(exceptions)
        return agreement.Cover(chosen, size, size, blamed, chosen & ~blamed, settled=True)

    monkeypatch.setattr(agreement, "least_cover_of", lie)
    saved = regraft.compare("((((E)D)C,X,Y)B)A;", "(((((X)E)D)C,Y)A)B;").to_dict()
    with pytest.raises(VerificationError, match=message):
        regraft.verify(saved)


@pytest.fixture(scope="module")
def untidy():
    found = []
    for seed in range(45):
        rng = random.Random(seed)
        trees = [clone_tree(rng, "ABCDEF", repeats=seed % 2) for _ in "ab"]
        found.append(regraft.compare(*trees, alternatives=1).to_dict())
    return found


def test_true_results_are_proved_again_whole(untidy):
    for result in untidy:
        assert not any("again" in claim for claim in regraft.verify(result).not_checked[:-2])


@pytest.mark.parametrize("figure", ["link_and_cut", "permutation"])
def test_a_smaller_figure_of_other_orders_cannot_be_hidden_or_made_up(figure, untidy):
    results = [result for result in untidy if "distance" in result[figure].get("least", {})]
    assert results
    for result in results:
        with pytest.raises(VerificationError, match="some orders give less"):
            regraft.verify(tampered(result, f"{figure}.least", KeyError))
        with pytest.raises(VerificationError):
            regraft.verify(tampered(result, f"{figure}.least.trees", result["trees"]))


def test_always_touched_labels_are_proved_again():
    trees = "((((w,x,y,z)B)A,(v)C,(u)D)T,m)R;", "((((w,x,y,z)A)B,(u)C,(v)D,m)T)R;"
    comparison = regraft.compare(*trees, alternatives=5)
    found = comparison.rearrangement.alternatives
    assert "m" in found.always_touched and found.always_touched_complete
    touched = {label for edit in comparison.rearrangement.edits for label in edit.labels}
    for lie, message in (sorted(touched), "spares"), ([], "is not listed"):
        comparison.rearrangement.alternatives = replace(
            found, scripts=[], complete=False, always_touched=lie
        )
        vars(comparison).pop("caveats", None)
        with pytest.raises(VerificationError, match=message):
            regraft.verify(comparison.to_dict())


def slots_of(a, b):
    return Slots.fixed(Tree.from_array(a).to_parents(), Tree.from_array(b).to_parents())


def test_the_verifiers_own_proof_agrees_with_brute_force():
    rng = random.Random(14)
    for _ in range(25):
        n = rng.randint(2, 7)
        a, b = random_trees.any_tree(n, rng), random_trees.any_tree(n, rng)
        distance = naive.rearrangement_distance(a, b, 0)
        assert smaller_script(slots_of(a, b), distance, Budget(None)) is None
        assert smaller_script(slots_of(a, b), distance + 1, Budget(None)) is not None


def test_a_large_proof_runs_in_a_process_that_ctrl_c_and_the_clock_end(monkeypatch):
    monkeypatch.setattr(programme, "_MOST_VARIABLES_IN_A_THREAD", 0)
    assert smaller_script(slots_of([-1, 0, 1], [-1, 0, 0]), 2, Budget(None)) == {"0", "1"}
    rng, started = random.Random(1), []
    hard = slots_of(random_trees.deep(100, rng), random_trees.bushy(100, rng))
    communicate = subprocess.Popen.communicate

    def noted(process, timeout):
        started.append(process)
        return communicate(process, timeout=timeout)

    def interrupt():
        if started:
            raise KeyboardInterrupt

    monkeypatch.setattr(subprocess.Popen, "communicate", noted)
    for stop, error in (interrupt, KeyboardInterrupt), (lambda: bool(started), SearchStopped):
        with pytest.raises(error):
            smaller_script(hard, 90, Budget(None, cancel=stop))
        assert started[0].wait(5) != 0
        started.clear()


def test_an_option_that_highs_rejects_is_not_ignored(monkeypatch):
    monkeypatch.setitem(programme._OPTIONS, "no_such_option", 1)
    with pytest.raises(RuntimeError, match="no_such_option"):
        checked(regraft.compare("((b)a)r;", "((a)b)r;", method="four-step"))
