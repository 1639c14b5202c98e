"""What researchers and clinicians ask takes one more call, and leaves no wrong impression."""

import pytest

import regraft
from tests.server.running import CANDIDATES, FIRST, A

pytestmark = pytest.mark.xdist_group("mcp-stdio")


@pytest.mark.parametrize(
    ("second", "relation"),
    [
        ("(((y)z)x)r;", "before"),
        ("((x,z)y)r;", "after"),
        ("((z){x,y})r;", "same-clone"),
        ("((z)x,y)r;", "separate"),
        ("((z)x)r;", "unknown, as y is not gained"),
        ("((y,z)x,y)r;", "unknown, as y is gained more than once"),
    ],
)
def test_the_order_of_two_mutations_is_that_of_the_trees_as_given(server, second, relation):
    handle = server.compare("(((z)y)x)r;", second)["handle"]
    found = server.explained(handle, label="x", other_label="Y")
    assert found == ["first tree: before", f"second tree: {relation}"]


def test_the_order_is_counted_and_weighed_over_many_trees(server):
    trees = [
        regraft.Tree(parents, ids="rxy", weight=weight)
        for parents, weight in (([-1, 0, 1], 1), ([-1, 0, 1], 1), ([-1, 0, 0], 6))
    ]
    handle = server.call("compare_many", trees=[regraft.write(trees, "json")])["handle"]
    assert server.explained(handle, label="x", other_label="y") == [
        "relation: before; trees: 2; share of the weight: 0.25",
        "relation: separate; trees: 1; share of the weight: 0.75",
    ]
    assert server.explained(handle, label="y") == [
        "parent: r; child: y; support: 0.75; in the central tree: true",
        "parent: x; child: y; support: 0.25; in the central tree: false",
    ]
    assert server.explained(handle, highlight="y")[0].startswith("label: y; present: 1")


def test_a_conserved_label_is_not_said_to_be_undisputed(server):
    handle = server.compare("((KRAS,SMAD4)TP53)APC;", "(((SMAD4)TP53)KRAS)APC;")["handle"]
    answer = server.call("explain_comparison", handle=handle, label="SMAD4")
    assert answer["summary"].startswith("SMAD4 is conserved")
    assert "conflict: On how it relates to KRAS" in answer["items"][-1]
    lines = server.explained(handle, label="SMAD4", about="permutation")
    assert any("not defined" in line for line in lines)


def test_no_answer_says_both_that_the_trees_agree_on_a_label_and_conflict(server):
    handle = server.compare("((KRAS,SMAD4)TP53)APC;", "(((SMAD4)TP53)KRAS)APC;")["handle"]
    told = " ".join(server.explained(handle, label="TP53"))
    assert "conflict: On how it relates to KRAS" in told and "agree on TP53" not in told


def test_a_label_is_not_explained_by_an_assumed_order_in_silence(server):
    handle = server.compare("((KRAS)APC)r;", "({APC,KRAS})r;", method="fixed-order")["handle"]
    assert "assumed" in server.explained(handle, label="KRAS")[-1]


def test_a_known_rival_script_is_mentioned_with_a_label(server):
    handle = server.compare("((x,y)A,B)r;", "(A,(x,y)B)r;")["handle"]
    rival = server.call("explain_comparison", handle=handle, about="alternatives")["summary"]
    assert server.explained(handle, label="x")[-1] == rival


def test_a_gene_stands_for_its_variants(server):
    genes = "KRAS_p.G12V", "TP53_p.R175H", "TP53_p.R273C"
    handle = server.compare("(({},{}){})r;".format(*genes), "({},{},{})r;".format(*genes))["handle"]
    answer = server.call("explain_comparison", handle=handle, label="KRAS")
    assert answer["summary"].startswith("KRAS_p.G12V is moved")
    told = " ".join(server.explained(handle, label="TP53"))
    assert all(f"Mutation: {label}" in told for label in genes[1:])
    message = server.error("explain_comparison", handle=handle, label="TP53", other_label="KRAS")
    assert "'TP53_p.R175H', 'TP53_p.R273C'" in message


def test_a_bare_handle_gets_the_findings(server):
    for answer in server.compare(), server.call("compare_many", trees=[CANDIDATES]):
        assert server.call("explain_comparison", handle=answer["handle"])["about"] == "findings"


def test_a_patient_is_found_among_many(server):
    trees = [regraft.Tree([-1, 0], name=f"P{at // 2}_{at % 2}") for at in range(16)]
    text = regraft.write(trees, "json")
    assert server.call("compare_many", trees=[text], only="P7")["trees"] == 2
    message = server.error("compare_many", trees=[text], only="p7")
    assert "Similar names: 'P7_0', 'P7_1'." in message


def test_one_tree_is_drawn(server):
    handle = server.compare(A, "((x)7,10)1;")["handle"]
    answer = server.call("render_comparison", handle=f"{handle}#1", format="svg", name_a="Relapse")
    picture = server.read(answer["resource"]).text
    assert ">x<" in picture and "Relapse" in picture and "notes" not in answer
    assert server.call("render_comparison", handle=FIRST)["format"] == "png"
    assert "needs compare_trees" in server.error("render_comparison", handle=FIRST, format="pdf")
    assert "inspect_trees" in server.error("render_comparison", handle="tree.nwk")


def test_a_picture_says_what_it_does_not_show(server):
    handle = server.compare()["handle"]
    unused, absent = server.call(
        "render_comparison", handle=handle, format="svg", highlight="BRAF", case_id="Case 7"
    )["notes"]
    assert unused == "case_id has no effect here." and absent.startswith("BRAF is in neither")
