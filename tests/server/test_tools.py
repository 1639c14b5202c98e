"""What each tool answers, held against the engine."""

import base64
import random
import re

import pytest

import regraft
from regraft import examples
from tests.server.running import CANDIDATES, FIRST, SECOND, A, B, connected, newick, on_stdio
from tests.support import random_trees
from tests.support.results import RUNNING_EXAMPLE, validator

pytestmark = pytest.mark.xdist_group("mcp-stdio")


@pytest.fixture(scope="module")
def example(server):
    return server.compare(FIRST, SECOND)["handle"]


@pytest.fixture(scope="module")
def hard_pair():
    rng = random.Random(2)
    return [newick(random_trees.bushy(60, rng)) for _ in "ab"]


def test_a_small_comparison_is_whole(server):
    answer = server.compare(FIRST, SECOND)
    assert "omitted" not in answer
    assert answer["summary"] == regraft.compare(examples.FIRST, examples.SECOND).summary
    assert answer["rearrangement"]["permutation"] == {"KRAS": "TP53", "TP53": "KRAS"}
    assert [move["node"] for move in answer["rearrangement"]["moves"]] == ["ARID1A"]
    assert "PTEN" in answer["rearrangement"]["conserved"]
    assert answer["permutation"]["distance"] == 6
    assert answer["preparation"]["units"]["CDKN2A +1"] == ["CDKN2A", "MYC"]
    assert "RB1" in answer["caveats"][0]["sentence"]
    validator("comparison").validate(server.whole(answer["handle"]))


def test_the_options_reach_the_engine(server):
    assert "argument rename" in server.error("compare_trees", tree_a="(b)a;", tree_b="(B)A;")
    assert server.compare("(b)a;", "(B)A;", rename={"a": "A", "b": "B"})["verdict"] == "identical"
    assert (
        "strict" in server.error("compare_trees", tree_a=FIRST, tree_b=SECOND, strict=True).lower()
    )
    measures = server.compare("((C)B)A;", "(B,C)A;", measures=True)["measures"]
    assert measures["disc-union"] == 0.25
    named = server.compare("((2)1)3;", "(TP53,KRAS)Root;", names="KRAS\nTP53", strict=None)
    assert named["rearrangement"]["moves"][0]["node"] == "TP53"


def test_a_bound_is_never_given_as_exact(server, hard_pair):
    answer = server.compare(*hard_pair, time_limit=0)
    result = answer["rearrangement"]
    assert result["lower_bound"] < result["distance"]
    assert (result["exact"], result["stopped"]) == (False, "time-limit")
    assert answer["caveats"][0]["code"] == "not-proved"
    assert "not proved" in server.explained(answer["handle"], label="g7")[-1]
    assert "not proved" in server.call("render_comparison", handle=answer["handle"])["summary"]


def test_a_label_is_explained_with_its_edit(server, example):
    answer = server.call("explain_comparison", handle=example, label="KRAS")
    assert answer["summary"].startswith("KRAS is relabelled")
    assert "1. Swap KRAS and TP53 (2 changes)." in answer["items"]
    for same in {"label": "kras"}, {"label": "KRAS", "about": "conserved"}:
        assert server.call("explain_comparison", handle=example, **same) == answer
    assert "Did you mean 'KRAS'" in server.error("explain_comparison", handle=example, label="KRSA")


def test_a_step_gives_each_cut_and_its_reason(server):
    handle = server.compare(*(regraft.write(tree, "newick") for tree in RUNNING_EXAMPLE))["handle"]
    for step, nodes in {1: {"2", "3", "7"}, 2: {"6", "14", "15"}, 3.0: {"4", "5"}}.items():
        cuts = [line for line in server.explained(handle, step=step) if line.startswith("Cut")]
        assert {line.split()[1] for line in cuts} == nodes
        assert all("because" in line for line in cuts)
    assert server.explained(handle, about="bound")[0].startswith("At least 8 changes")


def test_alternatives_are_listed_and_kept(server):
    a, b = "((x,y)A,B)r;", "(A,(x,y)B)r;"
    handle = server.compare(a, b)["handle"]
    assert server.explained(handle, about="alternatives") == [
        "Alternative 1, edit 1/1: Swap A and B (2 changes)."
    ]
    assert server.whole(handle)["rearrangement"]["alternatives"]["unique"] == "no"


def test_findings_speak_of_the_genes_asked_about(server, example):
    lines = server.explained(example, about="findings", highlight="kras, BRAF")
    for start in ("Mutation: KRAS", "BRAF", "Caution: ", "Disagreement: ", "Agreement: "):
        assert any(line.startswith(start) for line in lines), start


def test_every_topic_is_answered_for_one_kind_of_handle_and_named_for_the_other(server, example):
    handles = [example, server.call("compare_many", trees=[CANDIDATES])["handle"]]
    handles.append(server.call("compare_many", trees=[CANDIDATES], reference=FIRST)["handle"])
    handles.append(server.call("compare_many", trees=[CANDIDATES], share=0.8)["handle"])
    handles.append(server.call("score_trees", truth=FIRST, estimates=[SECOND])["handle"])
    named = regraft.write([regraft.Tree([-1, 0], ids="AB", name=x) for x in "PQ"], "json")
    for other in named, None:
        handles.append(server.call("study_patients", trees_a=named, trees_b=other)["handle"])
    topics = validator("explain_comparison.input").schema["properties"]["about"]["enum"]
    for about in set(topics) - {"label", "order", "step"}:
        results = [server.result("explain_comparison", handle=h, about=about) for h in handles]
        refusals = [result.content[0].text for result in results if result.is_error]
        assert len(refusals) < len(handles), about
        assert all(re.search("It answers|reference|Add #0", text) for text in refusals)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"other_label": "KRAS"}, "needs the argument label"),
        ({"label": "KRAS", "other_label": "kras"}, "Give two mutations"),
        ({"label": "KRAS,TP53"}, "add other_label"),
        ({"label": "KRAS", "step": 1}, "Ask one thing"),
        ({"about": "bound", "highlight": "KRAS"}, "Ask one thing"),
        ({"about": "step"}, "needs the argument step"),
        ({"about": "edits", "offset": 2}, "offset must be below 2"),
    ],
)
def test_an_unclear_question_is_refused(server, example, arguments, words):
    assert words in server.error("explain_comparison", handle=example, **arguments)


def test_inspecting_gives_a_handle_that_picks_by_position_or_name(server):
    text = "2 #trees\n2 #edges, tree 1\na b\nb c\n2 #edges, tree 2\na b\na c\n"
    answer = server.call("inspect_trees", source=text)
    assert (answer["trees"], answer["depth"], answer["label_names"]) == (2, 2, ["a", "b", "c"])
    handle, (_, second) = answer["handle"], answer["tree_names"]
    assert server.compare(f"{handle}#0", f"{handle}#{second}")["link_and_cut"]["distance"] == 1
    picked = server.call("inspect_trees", source=f"{handle}#1")
    assert (picked["position"], picked["text"]) == (1, "(b,c)a;")
    assert server.call("inspect_trees", source=handle, only="*2")["name"] == second
    assert "node: c; parent: b" in server.pages("inspect_trees", source=handle, list="parents")
    assert "#0 to #1" in server.error("compare_trees", tree_a=handle, tree_b=B)
    assert "inspect_trees" in server.error("compare_trees", tree_a=text, tree_b=B)
    assert list(regraft.parse(server.read(handle).text)) == list(regraft.parse(text))


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"op": "move", "node": "C", "to": "A"}, "(B,C)A;"),
        ({"op": "swap", "node": "B", "to": "C"}, "((B)C)A;"),
        ({"op": "rename", "node": "C", "to": "it's (new)"}, "(('it''s (new)')B)A;"),
        ({"op": "add", "node": "D", "to": "B"}, "((C,D)B)A;"),
        ({"op": "delete", "node": "B", "to": None}, "(C)A;"),
        ({"op": "move_label", "node": "C", "to": "B"}, "({B,C})A;"),
        ({"op": "place_above", "node": "C", "to": "A"}, "((B)A)C;"),
        ({"op": "place_below", "node": "A", "to": "C"}, "((A)C)B;"),
    ],
)
def test_an_edited_tree_is_accepted_as_text_and_as_a_handle(server, edit, expected):
    answer = server.call("edit_tree", tree="((C)B)A;", edits=[edit])
    for tree in (answer["handle"], answer["text"]):
        assert server.compare(tree, expected)["verdict"] == "identical"


def test_a_bad_edit_is_named(server):
    good = {"op": "move", "node": "7", "to": "3"}
    for bad, words in (
        ({"op": "move", "node": "2", "to": "8"}, "lies below it"),
        ({"op": "swap", "node": "2"}, 'needs "to"'),
        ({"op": "delete", "node": "2", "to": "3"}, 'takes no "to"'),
        ({"op": "graft", "node": "2"}, "must be one of move, swap"),
    ):
        message = server.error("edit_tree", tree=A, edits=[good, bad])
        assert "edits[1]" in message and words in message


def test_a_tree_is_converted(server):
    assert server.call("edit_tree", tree=A, output_format="dot")["text"].startswith("digraph")
    edits = [{"op": "rename", "node": "7", "to": "two\nlines"}]
    assert server.call("edit_tree", tree=A, edits=edits)["format"] == "json"


def test_many_trees_are_summarised(server):
    answer = server.call("compare_many", trees=[CANDIDATES])
    summary = regraft.summarise(examples.CANDIDATES, workers=1)
    matrix = regraft.distance_matrix(examples.CANDIDATES, workers=1)
    assert answer["summary"] == summary.summary
    assert answer["matrix"]["values"] == matrix.values.tolist()
    assert [cluster["trees"] for cluster in answer["clusters"]] == [6, 4]
    centre = f"{answer['handle']}#{answer['centre']['position']}"
    assert server.compare(centre, answer["centre"]["text"])["verdict"] == "identical"
    assert regraft.parse(answer["centre"]["text"])[0] == summary.centre.tree
    assert len(server.explained(answer["handle"], about="pairs")) == 45
    assert server.whole(answer["handle"])["summary"]["cluster_of"] == summary.cluster_of


def test_trees_are_ranked_against_a_reference(server):
    answer = server.call("compare_many", trees=["(x)y;", A, B], reference=B)
    assert [(row["position"], row.get("distance")) for row in answer["ranking"]] == [
        (2, 0),
        (1, 3),
        (0, None),
    ]
    assert "share no label" in answer["ranking"][-1]["reason"]
    renamed = server.call("compare_many", trees=[A, B], rename={"7": "KRAS"})["handle"]
    assert "KRAS" in server.call("inspect_trees", source=f"{renamed}#1")["label_names"]
    assert "at least two" in server.error("compare_many", trees=[A])
    assert "trees[1]: " in server.error("compare_many", trees=[A, "((a"])
    assert "'P7_*'" in server.error("compare_many", trees=[A, B], only="P7_*")


def test_many_trees_never_give_a_bound_as_a_distance(server, hard_pair):
    answer = server.call("compare_many", trees=hard_pair, time_limit=0)
    assert answer["matrix"]["lower_bounds"][0][1] < answer["matrix"]["values"][0][1]
    (pair,) = server.explained(answer["handle"], about="pairs")
    assert "at_least" in pair and "distance" not in pair


@pytest.mark.parametrize(
    ("format", "start"),
    [("svg", b"<svg"), ("html", b"<!"), ("markdown", b"# "), ("pdf", b"%PDF"), ("json", b"{")],
)
def test_each_rendering_is_a_resource(server, example, format, start):
    answer = server.call("render_comparison", handle=example, format=format, case_id="Case 7")
    read = server.read(answer["resource"])
    content = base64.b64decode(read.blob) if format == "pdf" else read.text.encode()
    assert content.startswith(start) and len(content) == answer["bytes"]
    assert format not in ("html", "markdown") or b"Case 7" in content


def test_a_picture_takes_names_and_steps(server, example):
    def drawn(**options):
        options |= {"handle": example, "format": "svg", "max_bytes": 90_000}
        return server.call("render_comparison", **options)["text"]

    assert "Relapse" in drawn(name_b="Relapse")
    assert drawn(highlight="atm") != drawn()
    assert "After step 2" in drawn(step=2)
    assert "png or svg" in server.error("render_comparison", handle=example, format="pdf", step=1)


def test_the_picture_is_svg_without_the_pdf_extra(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['typst'] = None")
    with connected(on_stdio(env={"PYTHONPATH": str(tmp_path)})) as bare:
        handle = bare.compare()["handle"]
        assert bare.call("render_comparison", handle=handle)["format"] == "svg"
        assert "[pdf]" in bare.error("render_comparison", handle=handle, format="png")


def test_many_trees_have_a_report(server):
    handle = server.call("compare_many", trees=[CANDIDATES])["handle"]
    assert "KRAS" in server.read(server.call("render_comparison", handle=handle)["resource"]).text
    assert "html, markdown, pdf, csv" in server.error(
        "render_comparison", handle=handle, format="png"
    )
    ranked = server.call("compare_many", trees=[A, B], reference=B)["handle"]
    assert server.call("render_comparison", handle=ranked)["format"] == "html"
    rows = server.call("render_comparison", handle=ranked, format="csv")["text"].splitlines()
    assert [row.rpartition(",")[2] for row in rows[1:]] == ["3", "0"]
