"""Scores, a consensus and many patients: each ordinary question takes one call."""

import pytest

import regraft
from regraft import examples
from regraft.api.consensus import consensus
from regraft.api.score import score
from regraft.measures.table import TABLE
from tests.server.running import CANDIDATES, FIRST, SECOND, connected, on_stdio
from tests.support.corpus import CORPUS, needs_corpus

pytestmark = pytest.mark.xdist_group("mcp-stdio")

TRUTH, CHAIN = "((C)B,D)A;", "(((D)C)B)A;"
METHODS = {
    "P1": ("((NPM1_p.L287fs)DNMT3A_p.R882H)r;", "((DNMT3A_p.R882H)NPM1_p.L287fs)r;"),
    "P2": ("(((FLT3)NPM1)DNMT3A)r;", "(({FLT3,NPM1})DNMT3A)r;"),
    "P3": ("((DNMT3A)NPM1)r;", "((DNMT3A)NPM1)r;"),
    "P4": ("((", "(TET2)r;"),
}
ONE = {name: trees[0] for name, trees in METHODS.items()}


@pytest.fixture(scope="module")
def methods(root):
    for side, folder in enumerate(["one", "two"]):
        (root / folder).mkdir()
        for name, trees in METHODS.items():
            (root / folder / f"{name}.nwk").write_text(trees[side])
    (root / "two" / "P5.nwk").write_text("(TET2)r;")
    return {"trees_a": "one", "trees_b": "two"}


def test_how_accurate_is_a_method(server):
    answer = server.call("score_trees", truth=TRUTH, estimates=[CHAIN])
    (row,) = answer["estimates"]
    assert row["pairs"]["ancestor-descendant"] == {"truth": 4, "estimate": 6, "both": 4}
    assert row["values"]["ancestor-descendant-recall"] == 1
    assert row["values"]["ancestor-descendant-precision"] == 0.6667
    assert row["values"]["co-clustering-recall"] is None and row["reasons"]["co-clustering-recall"]
    assert list(answer["measures"]) == list(row["values"])
    assert all(TABLE[name].scale in said for name, said in answer["measures"].items())
    lines = server.explained(answer["handle"])
    assert len(lines) == len(TABLE) and any("0.6667 (4 of 6 pairs)" in line for line in lines)
    assert not any("…" in line for line in lines)
    assert (
        "mlted" in server.call("render_comparison", handle=answer["handle"], format="csv")["text"]
    )


def test_a_missing_mutation_counts_on_request(server):
    def recall(**options):
        asked = {
            "truth": TRUTH,
            "estimates": ["((C)B)A;"],
            "measures": "ancestor-descendant-recall",
        }
        return server.call("score_trees", **asked, **options)["estimates"][0]["values"]

    assert recall() == {"ancestor-descendant-recall": 1}
    assert recall(labels="all") == {"ancestor-descendant-recall": 0.75}
    assert "mp3" in server.error("score_trees", truth=TRUTH, estimates=[CHAIN], measures="mp4")


def test_candidates_given_as_the_truth_are_not_taken_for_cases(server):
    assert "add #0, #1" in server.error("score_trees", truth=CANDIDATES, estimates=[FIRST])


def test_ten_estimates_fit_in_one_answer(server):
    answer = server.call("score_trees", truth=FIRST, estimates=[CANDIDATES])
    assert len(answer["estimates"]) == len(server.whole(answer["handle"])["estimates"]) == 10


def test_what_is_the_mp3(server):
    expected = score(examples.FIRST, examples.SECOND, labels="all")["mp3"]
    answer = server.compare(FIRST, SECOND, measures=True)
    assert answer["measures"]["mp3"] == pytest.approx(expected)
    assert list(answer["meanings"]) == list(answer["measures"])
    assert "in only one tree" in answer["meanings"]["ancestor-descendant"]
    ranked = server.call("compare_many", trees=[CHAIN, TRUTH], reference=TRUTH, measure="mp3")
    assert [row["position"] for row in ranked["ranking"]] == [1, 0]
    assert ranked["ranking"][0]["similarity"] == 1
    assert "higher is closer" in ranked["meaning"]


def test_what_is_the_consensus(server):
    trees = ["((C,D)B)A;", "(((D)C)B)A;", "(((D)B)C)A;", "((D)C,B)A;"]
    for measure in "parent-child", "ancestor-descendant":
        answer = server.call("compare_many", trees=trees, consensus=measure)
        expected, found = consensus(trees, measure), answer["consensus"]
        assert (found["cost"], found["exact"]) == (expected.cost, True)
        assert regraft.parse(found["text"])[0] == expected.tree
        assert [edge["support"] for edge in found["edges"]] == [x.support for x in expected.edges]
        assert answer["backbone"]["agreed"] == expected.backbone.agreed
    for tree in answer["handle"], found["handle"], answer["backbone"]["handle"]:
        assert server.compare(tree, trees[0])["verdict"]
    assert server.whole(answer["handle"]) == expected.to_dict()
    assert server.call("render_comparison", handle=answer["handle"])["format"] == "html"
    assert server.call("render_comparison", handle=answer["handle"], format="svg")["bytes"]
    assert "child: C" in server.explained(answer["handle"], label="c")[0]
    most = server.call("compare_many", trees=trees, share=0.75)["backbone"]
    assert most["agreed"] > answer["backbone"]["agreed"]
    assert "no reference" in server.error("compare_many", trees=trees, share=1, reference=TRUTH)


def test_in_how_many_patients_do_two_methods_conflict(server, methods):
    answer = server.call("study_patients", **methods)
    assert "in conflict in 1 of 4 patients" in answer["summary"]
    verdicts = {row["name"]: row.get("verdict") for row in answer["patients"]}
    assert verdicts == {"P1": "conflict", "P2": "compatible", "P3": "identical", "P4": None}
    assert answer["unpaired"] == {"a": [], "b": ["P5"]}
    handle = answer["handle"]
    assert server.whole(handle)["totals"] == answer["totals"]
    assert server.call("explain_comparison", handle=f"{handle}#P1", label="NPM1")["items"]
    assert server.call("render_comparison", handle=f"{handle}#P1", format="svg")["bytes"]
    assert server.call("render_comparison", handle=handle)["format"] == "html"
    assert "add # and the name" in server.error("explain_comparison", handle=handle, about="bound")
    told = server.call("explain_comparison", handle=handle, label="NPM1")["summary"]
    assert "2 paired patients" in told
    told = server.call("explain_comparison", handle=handle, label="DNMT3A", other_label="NPM1")
    one, two = told["summary"].split("In two: ")
    assert (
        one == f"In one: {regraft.study(ONE).pair('DNMT3A', 'NPM1').sentence} " and two not in one
    )


def test_in_how_many_does_one_gene_come_before_another(server, methods):
    answer = server.call("study_patients", trees_a="one", genes="DNMT3A, npm1")
    (pair,) = answer["pairs"]
    assert (pair["first"], pair["patients"], pair["before"], pair["after"]) == ("DNMT3A", 3, 2, 1)
    assert answer["totals"] == {"patients": 3, "failed": 1}
    handle = server.call("study_patients", trees_a="one")["handle"]
    told = server.call("explain_comparison", handle=handle, label="DNMT3A", other_label="NPM1")
    assert told["summary"] in answer["summary"]
    assert "the argument genes" in server.error("study_patients", **methods, genes="NPM1")


@needs_corpus
def test_real_files_that_need_clusters_spellings_or_a_study():
    with connected(on_stdio("--root", CORPUS.parent)) as server:
        runs = [f"more-tools/conipher/{run}/allTrees.txt#0" for run in ("results", "wrapper")]
        assert server.compare(*runs)["summary"].startswith("These labels may be cluster numbers")
        joined = server.compare(*runs, clusters="auto")
        assert (joined["verdict"], joined["agreement"]["agreed"]) == ("compatible", 413)

        a, b = (f"{CORPUS}/oncotreevis/trees_aml_{name}.json" for name in ("compass", "morita"))
        handle = server.call("study_patients", trees_a=a, trees_b=b)["handle"]
        assert len(server.explained(handle)) == 145
        pair = f"{a}#AML-49-001", f"{b}#AML-49-001"
        assert server.compare(*pair)["headline"]["grade"] == "doubtful"
        assert server.compare(*pair, match="gene")["verdict"] == "conflict"
