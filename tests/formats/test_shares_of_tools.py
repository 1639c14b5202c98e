"""Shares of cells in the files of single tools."""

import io
import json
import zipfile

import numpy as np
import pytest

import regraft
from tests.formats.outline import codes, outlines
from tests.support.corpus import CORPUS, needs_corpus


def shares(data, **options):
    tree = regraft.parse(data, **options)[0]
    return {x: [round(share, 4) for share in tree.share(x).values()] for x in tree.label_set}


def results(phi, clusters=(["A"], ["B"], ["C"])):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, array in (("struct", [[0, 1, 1], [0, 0, 2]]), ("phi", phi)):
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, np.array(array))
        archive.writestr("clusters.json", json.dumps(clusters))
        archive.writestr("sampnames.json", '["Dx", "Rel"]')
    return packed.getvalue()


PHI = [[[1, 1], [0.8, 0.5], [0.4, 0.1], [0.2, 0.4]], [[1, 1], [0.2, 0.1], [0.6, 0.4], [0.2, 0.4]]]


def test_pairtrees_fractions_of_all_cells_are_divided_by_the_tumours():
    first, second = regraft.parse(results(PHI))
    assert first.share("B") == pytest.approx({"Dx": 0.5, "Rel": 0.2})
    assert second.share("B") == pytest.approx({"Dx": 0.75, "Rel": 0.8})
    assert (first.clone_name(first.find("B")), first.notes) == ("2", ())


def test_a_sample_without_tumour_cells_is_left_out_with_a_note():
    tree = regraft.parse(results(np.array(PHI) * [1, 0]))[0]
    assert (tree.samples, tree.notes[0].code) == (("Dx",), "samples-empty")


def test_children_far_past_their_parent_are_noted_in_that_tree_alone():
    phi = np.array(PHI)
    phi[0, 2, 1] = 0.4
    first, second = regraft.parse(results(phi))
    assert first.notes[0].evidence == {"node": "1", "sample": "Rel", "excess": 0.6}
    assert not second.notes


@pytest.mark.parametrize("phi", [-np.array(PHI), np.array(PHI) * np.nan, PHI[:1], ["text"]])
def test_bad_frequencies_cost_the_shares_and_not_the_trees(phi):
    assert outlines(results(phi)) == "*(A(B C)); *(A B(C))"
    assert codes(results(phi)) == ["shares-unread"]


def test_pairtrees_json_of_one_tree():
    text = json.dumps({"phi": PHI[0], "parents": [0, 1, 1], "samples": ["Dx", "Rel"]})
    assert outlines(text) == "*(1(2 3))"
    assert shares(text)["3"] == [0.25, 0.8]


def test_paths_from_the_first_clone():
    assert outlines('[["a", "b", "c"], ["a", "d"], ["a", "b", "e"]]') == "a(b(c e) d)"


SCITE = """digraph G { node [color=deeppink4];
Root -> A; A -> B; A -> C;
node [color=lightgrey];
Root -> s0; A -> s1; B -> s2; C -> s2; B -> s3; B -> s4; }"""
SPHYR = r"""digraph T { 0 [label=""] 1 [label=""] 2 [label=""]
3 [label="n1 n2"] 4 [label="c1 c2\nc3"] 5 [label="c4"]
0 -> 1 [label="A\nB"] 1 -> 2 [label="--A\nC"] 0 -> 3  1 -> 4  2 -> 5 }"""
SIMULATED = r"""digraph T { 0 [label=""] 1 [label=""] 2 [label="7"] 3 [label="8"]
0 -> 1 [label="20,1\n3,1"] 1 -> 2 [label="20,2"] 1 -> 3 [label=""] }"""
SASC = """digraph g { "0" [label="germline"]; "0" -> "1"; "1" [label="7"]; "1" -> "2";
"2" [label="8"]; "1" -> "x"; "x" [shape=box]; "2" -> "y"; "y" [shape=box]; }"""
COMPASS = r"""digraph G { 0 -> 1; 0 [label=<A<br/>>]; 1 [label=<B<br/>>];
0 -> 2 [style=dashed]; 1 -> 3 [style=dashed];
2 [label="30 cells\n75\%"]; 3 [label="10 cells\n25\%"]; }"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SCITE, {"A": [1], "B": [0.625], "C": [0.125]}),
        (SPHYR, {"A": [0.75], "B": [1], "C": [0.25]}),
        (SIMULATED, {"20": [0.5], "3": [1]}),
        (SASC, {"7": [1], "8": [0.5]}),
        (COMPASS, {"A": [1], "B": [0.25]}),
        ("((cell1,cell2,cell3)KRAS,cell4)APC;", {"APC": [1], "KRAS": [0.75]}),
        ("((sample1,sample2)KRAS,sample3)APC;", {"APC": [], "KRAS": []}),
    ],
)
def test_attached_cells_are_counted(text, expected):
    assert shares(text) == expected


def test_a_state_after_the_first_is_a_loss():
    assert outlines(SIMULATED) == "*(20+3(-20))"
    two_mutations = 'digraph { 0 [label=""] 1 [label=""] 0 -> 1 [label="20,2"] }'
    assert outlines(two_mutations) == "*(2+20)"


def test_the_numbers_of_a_tool_for_single_cells_are_not_doubted():
    assert "clone-numbers" not in codes(SASC) + codes(SIMULATED)


def nested(field, above, below):
    child = {"name": "B", field: below}
    return json.dumps(
        {"name": "GL", "children": [{"name": "A", field: above, "children": [child]}]}
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (nested("size_percent", 0.6, 0.2), [0.25]),
        (nested("ccf", 0.9, 0.2), [0.2]),
        (nested("ccf", [1.0, 0.9], [0.5, 0]), [0.5, 0]),
        (nested("ccf", {"x": 100, "y": 100}, {"y": 5, "x": 30}), [0.3, 0.05]),
        (
            'graph [ directed 1 node [ id 0 label "A" ccf 1.0 ] node [ id 1 label "B" ccf 0.3 ] '
            "edge [ source 0 target 1 ] ]",
            [0.3],
        ),
    ],
)
def test_a_field_of_the_nodes_is_read_as_a_column_is(text, expected):
    assert shares(text)["B"] == expected


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (nested("size_percent", 0.6, -0.2), "shares-unread"),
        (nested("size_percent", 0.6, "many"), "shares-unread"),
        (nested("vaf", 0.5, 0.2), "allele-frequencies"),
        (nested("support", 0.5, 0.2), "fields-unused"),
    ],
)
def test_figures_that_are_not_used_are_told(text, code):
    assert (outlines(text), codes(text), shares(text)["B"]) == ("*(A(B))", [code], [])


@needs_corpus
def test_known_answers():
    morita = {t.name: t for t in regraft.read(CORPUS / "oncotreevis" / "trees_aml_morita.json")}
    tree = morita["AML-25-001"]
    for own, label, share in (
        (tree, "FLT3-ITD", 0.054),
        (tree, "RUNX1 p.Q335X", 0.597),
        (morita["AML-99-005"], "FLT3-ITD", 0.525),
    ):
        assert own.share(label) == {"sample": pytest.approx(share, abs=5e-4)}
    assert {x.split()[0] for x in tree.label_set if tree.is_clonal(x)} == {"EZH2", "ASXL1"}

    posterior = regraft.read(CORPUS / "pairtree-gina" / "L54.results.npz")
    for label in ("s10", "s11"):
        assert sum(tree.weight for tree in posterior if tree.is_clonal(label)) > 0.999
    (compass,) = regraft.read(CORPUS / "compass" / "AML-59-001_tree.gv")
    assert compass.own_shares[compass.find_clone("2"), 0] == pytest.approx(755 / 2657)
    phylowgs = regraft.read(CORPUS / "phylowgs-example" / "example_data.summ.json")[0]
    assert phylowgs.cumulative_shares[phylowgs.find("clone 2"), 0] == pytest.approx(
        0.145066 / 0.99941
    )
