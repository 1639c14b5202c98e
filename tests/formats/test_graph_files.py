"""GML, GraphML and GEXF, as networkx writes them."""

import networkx
import pytest

import regraft
from tests.formats.outline import EXAMPLES, codes, outline, outlines, refusal

WRITERS = [networkx.write_gml, networkx.write_graphml, networkx.write_gexf]


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("place", ["ids", "nodes", "edges"])
def test_mutations_wherever_they_stand(tmp_path, write, place):
    labels = {0: "GL", 1: "Ä;B", 2: "C", 3: "C (lost)"}
    graph = networkx.DiGraph([(2, 3), (1, 2), (0, 1)])
    if place == "ids":
        graph = networkx.relabel_nodes(graph, labels)
    elif place == "nodes":
        networkx.set_node_attributes(graph, labels, "mutations")
    else:
        networkx.set_edge_attributes(graph, {(a, b): labels[b] for a, b in graph.edges}, "label")
    write(graph, tmp_path / "tree")
    assert outline(regraft.read(tmp_path / "tree")[0]) == "*(B+Ä(C(-C)))"


def test_an_undirected_edge_still_runs_from_its_source():
    text = 'graph [ label "a\n"node [ id 2 label "B" ] node [ id 1 label "A" ]\n'
    text += "edge [ source 1 target 2 ] ]"
    assert (outlines(text), codes(text)) == ("A(B)", ["undirected-edges"])


def test_several_graphs_in_one_file():
    graph = '<graph id="{}" edgedefault="directed"><edge source="{}" target="{}"/></graph>'
    text = f"<graphml>{graph.format(*'PAB')}{graph.format(*'QBA')}</graphml>"
    assert outlines(text) == "P=A(B); Q=B(A)"


@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_no_entity_is_loaded(tmp_path, format):
    (tmp_path / "other.txt").write_text("MYC")
    body = EXAMPLES[format][EXAMPLES[format].index(f"<{format}") :].replace("KRAS", "&x;")
    for value in (f'SYSTEM "{(tmp_path / "other.txt").as_uri()}"', '"MYC"'):
        assert "declares entities" in refusal(f"<!DOCTYPE g [<!ENTITY x {value}>]>{body}")


def test_what_is_broken_is_refused():
    assert "nested too deeply" in refusal("graph [ " + "a [ " * 5000)
    assert "cannot be read as gexf" in refusal(EXAMPLES["gexf"][:-20])
    assert "two parents" in refusal(
        EXAMPLES["gml"].replace("directed 1", "edge [ source 2 target 3 ]")
    )
