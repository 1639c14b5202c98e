"""Every kind of result reaches the assistant in every format, and claims no more than it proved."""

import json
import random
import re

import pytest

import regraft
from regraft.render import kinds, topics
from regraft.render.topics.parts import Query
from tests.many import cohorts
from tests.server.running import newick
from tests.support import random_trees

pytestmark = pytest.mark.xdist_group("mcp-stdio")

SMALL = "((KRAS_p.G12D)B,old)A;", "(B,KRAS_G12D,new,X)A;"


def of_patients(*trees):
    named = [regraft.parse(x)[0]._replace(name=f"case{'AB'[at]}") for at, x in enumerate(trees)]
    return regraft.write(named, "json")


def calls(a, b, **options):
    """For each kind, the call that makes it."""
    one, other = of_patients(a, b), of_patients(b, a)
    asked = {
        "comparison": ("compare_trees", {"tree_a": a, "tree_b": b}),
        "matrix": ("compare_many", {"trees": [a], "reference": b}),
        "summary": ("compare_many", {"trees": [a, b]}),
        "sets": ("compare_many", {"trees": [a], "against": b}),
        "consensus": ("compare_many", {"trees": [a, b], "consensus": "ancestor-descendant"}),
        "scores": ("score_trees", {"truth": a, "estimates": [b], "measures": "rearrangement"}),
        "benchmark": ("score_trees", {"truth": one, "estimates": [other], "measures": "structure"}),
        "study": ("study_patients", {"trees_a": one, "trees_b": other}),
        "orders": ("study_patients", {"trees_a": one}),
    }
    assert asked.keys() == kinds.KINDS.keys()
    return {kind: (tool, arguments | options) for kind, (tool, arguments) in asked.items()}


@pytest.mark.parametrize("kind", kinds.KINDS)
def test_a_kind_renders_in_each_of_its_formats_and_tells_of_renames(server, kind):
    tool, arguments = calls(*SMALL, rename={"old": "new"}, match="variant")[kind]
    answer = server.call(tool, **arguments)
    said = json.dumps(answer, ensure_ascii=False)
    assert re.search("[Rr]enamed", said) and re.search("matched|notation", said)
    for format in kinds.KINDS[kind].formats:
        asked = {"handle": answer["handle"], "format": format}
        if (kind, format) == ("matrix", "npy"):
            assert "no condensed form" in server.error("render_comparison", **asked)
            continue
        rendered = server.call("render_comparison", **asked, kind=kind)
        assert rendered["bytes"] and (rendered["kind"], rendered["format"]) == (kind, format)
    for about in "rows", "notes", "findings":
        assert server.call("explain_comparison", handle=answer["handle"], about=about)["summary"]


def test_a_kind_without_topics_of_its_own_has_its_rows_and_notes(monkeypatch):
    monkeypatch.setattr(kinds.Kind, "topics", None)
    result = regraft.consensus(["((C)B)A;", "(B,C)A;"])
    about = next(iter(topics.topics_of([result], Query())))
    assert topics.explained([result], about, Query())[:2] == (result.to_rows(), result.summary)
    assert topics.explained([result], "notes", Query()).items == result.notes


@pytest.fixture(scope="module")
def unproved(server):
    """Each kind's answer on a hard pair, with too little time for the bounds to meet."""
    rng = random.Random(2)
    hard = [newick(random_trees.bushy(150, rng)) for _ in "ab"]

    def answer(kind, seconds=0.3):
        tool, arguments = calls(*hard, time_limit=seconds)[kind]
        found = server.call(tool, **arguments)
        return found, server.whole(found["handle"])

    return answer


def test_an_unproved_comparison(server, unproved):
    answer, whole = unproved("comparison", 0)
    lower, upper = (whole["rearrangement"][key] for key in ("lower_bound", "distance"))
    assert lower < upper and not answer["rearrangement"]["exact"]
    for about in "edits", "bound", "structure", "rows", "findings", "measures":
        told = json.dumps(server.call("explain_comparison", handle=answer["handle"], about=about))
        assert "no fewer will do" not in told and str(lower) in told
    asked = {"handle": answer["handle"], "about": "chance", "time_limit": 0}
    assert "none of 99" not in server.call("explain_comparison", **asked)["summary"]


def test_an_unproved_ranking(server, unproved):
    answer, whole = unproved("matrix", 0)
    (row,) = answer["ranking"]
    assert row["at_least"] < row["at_most"] == whole["matrix"]["values"][0][0]
    assert "distance" not in row and "distance:" not in server.explained(answer["handle"])[0]


def test_an_unproved_summary(server, unproved):
    answer, _ = unproved("summary", 0)
    centre, matrix = answer["centre"], answer["matrix"]
    assert centre.get("mean_lower_bound", 0) < centre.get("mean_distance", 1)
    assert "values" not in matrix or matrix["lower_bounds"][0][1] < matrix["values"][0][1]
    assert "every value is exact" not in matrix["summary"]
    assert any("only known" in x for x in server.explained(answer["handle"], about="notes"))


def test_two_unproved_sets(unproved):
    answer, whole = unproved("sets")
    sets = answer["sets"]
    assert not sets["exact"] and sets["lower_bounds"]["between"] < sets["between"]
    assert answer["summary"] == whole["summary"]


def test_an_unproved_consensus(server):
    trees = [regraft.write(cohorts.alike(3, 10, seed=1, swaps=4, moves=4), "json")]
    answer = server.call("compare_many", trees=trees, consensus="ancestor-descendant", time_limit=0)
    found = answer["consensus"]
    assert not found["exact"] and found["lower_bound"] < found["cost"]


def test_an_unproved_score(server, unproved):
    answer, _ = unproved("scores")
    (row,) = answer["estimates"]
    lower, upper = row["bounds"]["rearrangement"]
    assert lower < upper and not row["values"]
    assert f"rearrangement: {lower} to {upper};" in server.explained(answer["handle"])[0]


def test_an_unproved_benchmark(server, unproved):
    answer, _ = unproved("benchmark")
    (row,) = answer["averages"]
    lower, upper = row["mean_bounds"]["structure"]
    assert lower < upper and not row["mean"] and not row["median"]
    assert all("structure: " not in x for x in server.explained(answer["handle"], about="rows"))


def test_an_unproved_study(server, unproved):
    answer, _ = unproved("study")
    rows = [row for row in answer["patients"] if row.get("reached", True)]
    assert rows and all(not row["exact"] and row["lower_bound"] < row["distance"] for row in rows)
    patient = server.call(
        "explain_comparison", handle=f"{answer['handle']}#{rows[0]['name']}", about="edits"
    )
    assert f"at least {rows[0]['lower_bound']} are needed" in patient["summary"]


def test_orders_that_were_not_reached_are_not_counted(unproved):
    answer, whole = unproved("orders", 0)
    assert answer["totals"]["patients"] == whole["totals"]["patients"]
    assert whole["stopped"] is None or "study-stopped" in [x["code"] for x in answer["notes"]]
