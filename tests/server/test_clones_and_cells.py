"""Structure, shares of cells and the yardsticks, as the tools take them and tell of them."""

import json
import random
import re

import pytest

import regraft
from tests.server.running import connected, on_stdio
from tests.support.clone_trees import scattered_pair
from tests.support.corpus import CORPUS, needs_corpus

pytestmark = pytest.mark.xdist_group("mcp-stdio")

CHAIN, FORK = "((KRAS)TP53)APC;", "(KRAS,TP53)APC;"
# As in Pairtree, clone 2 holds s1.
NUMBERED = "clone,parent,mutations\n1,,s0\n2,3,s1\n3,1,s2\n"


def with_cells(text, **cells):
    return regraft.write(regraft.parse(text)[0].with_shares(cells), "json")


@pytest.fixture(scope="module")
def scattered():
    return scattered_pair(random.Random(1), clones=8, mutations=1_500, scatter=0.03, moved=1)


def test_with_strays_the_structure_leads(server, scattered):
    expected = regraft.compare(*scattered, time_limit=0.2).structure
    answer = server.compare(*(regraft.write(tree, "json") for tree in scattered))
    assert answer["structure"].items() >= {"distance": 1, "lower_bound": 1, "exact": True}.items()
    assert list(answer).index("structure") < list(answer).index("rearrangement")
    assert "same 8 clones" in answer["summary"]
    handle, stray = answer["handle"], expected.strays[0]
    assert server.explained(handle, about="strays") == expected.strays
    moved, *table = server.explained(handle, about="structure")
    assert "hangs under" in moved and len(table) == len(expected.overlaps)
    assert "is a stray" in server.call("explain_comparison", handle=handle, label=stray)["summary"]
    main = expected.moved[0].unit.split()[0]
    told = server.call("explain_comparison", handle=handle, label=main)["summary"]
    assert "With the strays left out" in told and "is moved" in told
    assert "structure" not in server.compare()
    clones = " ".join(server.explained(handle, about="clones"))
    assert all(f"clone: {x};" in clones for x in re.findall(r"the clone of \w+", moved))
    asked = {"trees": [handle], "time_limit": 0.3}
    assert '"structure"' in server.call("compare_many", **asked)["advice"]
    many = server.call("compare_many", trees=[handle], measure="structure")
    assert many["matrix"]["values"][0][1] == 1 and "advice" not in many


def test_a_label_that_only_one_tree_has_is_no_stray(server):
    a, b = "(({d,e,f},{g,h,i,x}){a,b,c})germline;", "(({d,e},{f,g,h,i}){a,b,c})germline;"
    handle = server.compare(a, b)["handle"]
    told = {x: server.call("explain_comparison", handle=handle, label=x)["summary"] for x in "fx"}
    assert "is a stray" in told["f"] and "stray" not in told["x"] and "set aside" in told["x"]


def test_the_disputed_cells_and_what_is_clonal(server):
    a = with_cells(CHAIN, APC=15, TP53=65, KRAS=20)
    answer = server.compare(a, FORK)
    assert answer["cells"] == {"a": {"samples": ["sample"], "disputed": [0.2]}, "b": None}
    assert "20.0% of the cells" in answer["summary"]
    assert "Clonal in Tree A: APC, in" in answer["findings"][0]
    lenient = server.compare(a, FORK, clonal=0.8)
    assert "APC and TP53" in lenient["findings"][0]
    assert "APC and TP53" in " ".join(server.explained(lenient["handle"], about="cells"))
    rows = server.explained(answer["handle"], about="mutations")
    assert rows[1] == (
        "label: TP53; first tree: 85.0% of the cells, not clonal; second tree: under APC"
    )
    assert server.call("inspect_trees", source=a)["clonal"] == ["APC"]
    bare = server.call("explain_comparison", handle=server.compare()["handle"], about="cells")
    assert bare["summary"].startswith("No shares of cells are given")


def test_a_highlighted_gene_that_one_tree_lacks_is_no_clean_pass(server):
    assert server.compare("(KRAS)APC;", FORK)["headline"]["grade"] == "compatible"
    answer = server.compare("(KRAS)APC;", FORK, highlight="tp53")
    assert answer["headline"]["grade"] == "notable" and "only Tree B has TP53" in answer["summary"]
    report = server.call("render_comparison", handle=answer["handle"], format="markdown")
    assert "only Tree B has TP53" in server.read(report["resource"]).text


def test_columns_and_a_table_of_shares_obey_the_roots(server, root):
    table = "lineage,up\nAPC,\nKRAS,APC\n"
    shares = "clone,sample,ccf\nAPC,S1,1.0\nKRAS,S1,0.4\n"
    (root / "ccf.csv").write_text(shares)
    (root.parent / "secret.csv").write_text(shares)
    trees = {"tree_a": table, "tree_b": "(KRAS)APC;", "columns_a": "node=lineage,parent=up"}
    for given in "ccf.csv", shares:
        answer = server.call("compare_trees", **trees, prevalence_a=given)
        assert (answer["verdict"], answer["cells"]["b"]) == ("identical", None)
        assert "40.0%" in server.explained(answer["handle"], label="KRAS")[-1]
    message = server.error("compare_trees", **trees, prevalence="../secret.csv")
    assert "prevalence: '../secret.csv' is not under" in message
    handle = f"{answer['handle']}#1"
    assert "cannot give shares" in server.error(
        "inspect_trees", source=handle, prevalence="ccf.csv"
    )


def test_auto_finds_no_table_of_shares_outside_the_roots(server, root):
    (root / "linked").mkdir()
    (root / "linked" / "tree.nwk").write_text("(KRAS)APC;")
    (outside := root.parent / "ccf.csv").write_text("clone,sample,ccf\nAPC,S1,1.0\nKRAS,S1,0.4\n")
    (beside := root / "linked" / "ccf.csv").symlink_to(outside)
    asked = {"source": "linked/tree.nwk", "prevalence": "auto"}
    assert "samples" not in server.call("inspect_trees", **asked)
    beside.unlink()
    beside.write_text(outside.read_text())
    assert server.call("inspect_trees", **asked)["samples"] == ["S1"]


def test_a_clone_is_named_as_its_tool_does(server):
    handles = [
        server.call("inspect_trees", source=NUMBERED)["handle"],
        server.compare(NUMBERED, NUMBERED)["handle"],
        server.call("compare_many", trees=[NUMBERED] * 3)["handle"],
        server.call("compare_many", trees=[NUMBERED] * 3, consensus="parent-child")["handle"],
        server.call("compare_many", trees=[NUMBERED] * 2, against=NUMBERED)["handle"],
        server.call("score_trees", truth=NUMBERED, estimates=[NUMBERED])["handle"],
    ]
    for handle in handles:
        asked = {"handle": handle, "label": "clone 2"}
        order = server.call("explain_comparison", **asked, other_label="3")["summary"]
        assert "2 comes after clone 3" in order and "Clone 2 holds s1." in order
        assert server.call("explain_comparison", **asked)["summary"].startswith("Clone 2 holds s1.")
        assert "s7" not in server.error("explain_comparison", handle=handle, label="clone 7")
    bare = server.compare("((s1)s2)s0;", "(s1,s2)s0;")["handle"]
    message = server.error("explain_comparison", handle=bare, label="2", other_label="s0")
    assert "name no clones" in message and "Did you mean" not in message
    edits = [{"op": "move", "node": "clone 2", "to": "1"}]
    assert server.call("edit_tree", tree=NUMBERED, edits=edits)["text"].count("(") == 1


def test_one_number_is_not_taken_for_one_clone_across_files(server):
    other = "clone,parent,mutations\n1,,s0\n2,1,s2\n3,2,s1\n"
    handle = server.compare(NUMBERED, other)["handle"]
    answer = server.call("explain_comparison", handle=handle, label="clone 2")
    assert "does not hold the same" in answer["summary"]
    assert ['["s1"]' in row for row in answer["items"]] == [True, False]


def test_one_mutation_across_many_trees(server):
    trees = [with_cells(CHAIN, APC=apc, TP53=70, KRAS=30 - apc) for apc in (2, 5, 25)]
    answer = server.call("compare_many", trees=trees, highlight="TP53")
    (row,) = answer["highlighted"]
    assert (row["label"], row["present"], row["clonal"]) == ("TP53", 1, 0.6667)
    assert (row["share_low"], row["share_high"]) == (0.75, 0.98)
    handle = answer["handle"]
    told = server.call("explain_comparison", handle=handle, label="TP53")
    assert "clonal in 2 of the 3 trees" in told["summary"] and told["total"] == 3
    told = server.call("explain_comparison", handle=handle, label="TP53", clonal=0.7)
    assert "clonal in all 3 trees" in told["summary"]
    assert server.explained(handle, about="mutations")[0].startswith("label: TP53")
    table = server.call("render_comparison", handle=handle, format="csv", kind="summary")["text"]
    assert "earliest" in table.splitlines()[0]


def test_chance_is_a_topic_and_knows_the_posterior(server, root):
    shapes = "(((D)C)B,E)A;", "(((C)D)B,E)A;", "((D,C)B,E)A;", "((D)C,B,E)A;"
    (root / "posterior.nwk").write_text("\n".join(shapes))
    answer = server.compare("posterior.nwk#0", "posterior.nwk#1")
    told = server.call("explain_comparison", handle=answer["handle"], about="chance")["summary"]
    chance = regraft.compare(*shapes[:2]).chance()
    assert told.startswith(chance.sentence) and "drawn from this posterior" in told
    assert server.whole(answer["handle"])["chance"]["median"] == chance.median


def test_two_sets(server):
    one, two = [CHAIN, CHAIN, FORK], "\n".join(["((TP53)KRAS)APC;"] * 2)
    answer, expected = (
        server.call("compare_many", trees=one, against=two),
        regraft.compare_sets(one, two, workers=1),
    )
    assert answer["summary"] == expected.summary and answer["sets"]["exact"]
    assert answer["sets"]["between"] == pytest.approx(expected.between, abs=1e-4)
    assert answer["pairs"][0]["probability_b"] == expected.pairs[0].probability_b
    assert server.explained(answer["handle"], label="TP53", other_label="KRAS") == [
        "of: A; relation: before; trees: 2",
        "of: A; relation: separate; trees: 1",
        "of: B; relation: after; trees: 2",
    ]


def test_a_whole_benchmark_is_one_call(server, root):
    folders = {"true": [CHAIN, FORK, CHAIN], "good": [CHAIN, FORK, CHAIN], "poor": [FORK, "(("]}
    for folder, trees in folders.items():
        (root / folder).mkdir()
        for case, tree in zip(["s1_n10", "s2_n10", "s3_n50"], trees, strict=False):
            (root / folder / f"{case}.nwk").write_text(tree)
    asked = {"truth": "true", "estimates": ["good", "Rival=poor"], "measures": "rearrangement"}
    answer = server.call("score_trees", **asked, conditions="n{cells}")
    assert answer["statuses"]["Rival"] == {"scored": 1, "missing": 1, "unreadable": 1}
    assert answer["averages"][0]["mean"] == {"rearrangement": 0}
    assert [row["level"] for row in answer["by_condition"]] == ["10", "10", "50", "50"]
    assert answer["contests"][0]["wins"] == 3
    assert len(server.explained(answer["handle"], about="rows")) == 6
    (root.parent / "cases.csv").write_text("case,cells\ns1_n10,10\n")
    assert "is not under" in server.error("score_trees", **asked, conditions="../cases.csv")


def test_a_pattern_is_expanded_once_whatever_the_roots(tmp_path):
    (inner := tmp_path / "runs").mkdir()
    for name in "ab":
        (inner / f"{name}.nwk").write_text(CHAIN)
    with connected(on_stdio("--root", tmp_path, "--root", inner)) as server:
        for pattern in f"{inner}/*.nwk", str(inner), "runs/*":
            assert server.call("compare_many", trees=[pattern])["trees"] == 2


@needs_corpus
def test_the_known_answers_on_real_files():
    morita = "oncotreevis/trees_aml_morita.json"
    with connected(on_stdio("--root", CORPUS, "--root", CORPUS.parent)) as server:
        patient = server.call("inspect_trees", source=f"{morita}#AML-25-001")
        assert [label.split()[0] for label in patient["clonal"]] == ["ASXL1", "EZH2"]
        told = server.call("explain_comparison", handle=patient["handle"], label="FLT3")
        assert "5.4% of the cells, not clonal" in told["summary"]

        trees = server.call("inspect_trees", source="pairtree-gina/L13.results.npz")["handle"]
        told = server.call("explain_comparison", handle=trees, label="2", other_label="clone 3")
        assert "comes after clone 3 in all 26 trees. Clone 2 holds s1." in told["summary"]

        cases = {"truth": "ball-dobson/*/*.json", "estimates": ["ball-dobson/*/*.txt"]}
        answer = server.call("score_trees", **cases, measures="ancestor-descendant-recall")
        assert "0.478" in answer["summary"] and "0.4784" in json.dumps(answer["averages"])
