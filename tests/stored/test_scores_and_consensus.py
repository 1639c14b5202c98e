"""Version 1 of the scores, the consensus and the benchmark, as first released. Synthetic trees."""

import json
from pathlib import Path

import pytest

import regraft
from tests.support.results import validator

STORED = Path(__file__).parent / "v2"
TRUTH = "(((D)C,E)B,{F,G})A;"
TREES = ["((C,E)B,(F)D)A;", "(B,C,(E,F)D)A;", "((C,F)B,(E)D)A;"]


def stored(schema):
    saved = json.loads((STORED / f"{schema}.json").read_text("utf-8"))
    validator(schema).validate(saved)
    return saved


def test_stored_scores_keep_their_meaning():
    (saved,) = stored("scores")["estimates"]
    (now,) = regraft.score(TRUTH, {"samples": TREES}, labels="all").to_dict()["estimates"]
    assert {name: now["values"][name] for name in saved["values"]} == pytest.approx(saved["values"])
    assert (now["missing"], now["pairs"].keys()) == (saved["missing"], saved["pairs"].keys())


def test_a_stored_consensus_keeps_its_meaning_and_its_trees_open():
    saved, now = stored("consensus"), regraft.consensus(TREES)
    assert regraft.parse(json.dumps(saved["tree"])) == [now.tree]
    assert regraft.parse(json.dumps(saved["backbone"]["tree"])) == [now.backbone.tree]
    assert (saved["cost"], saved["central_cost"]) == (now.cost, now.central_cost)


def test_a_stored_benchmark_keeps_its_meaning():
    saved = json.loads((STORED.parent / "v3" / "benchmark.json").read_text("utf-8"))
    validator("benchmark").validate(saved)
    truths, methods = {"n1": TRUTH, "n2": TREES[0]}, {"x": {"n1": TREES[1]}, "y": {"n2": TREES}}
    now = regraft.benchmark(truths, methods, measures="main", conditions="n{n}").to_dict()
    for key in ("rows", "averages", "contests"):
        for then, own in zip(saved[key], now[key], strict=True):
            then.pop("reasons", None)
            assert {name: own[name] for name in then} == pytest.approx(then)
