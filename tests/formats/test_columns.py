"""The option `columns`, and tables and graphs that are Python objects."""

import re

import networkx
import numpy as np
import pandas
import polars
import pytest

import regraft
from regraft.formats import Upload, as_tree, as_trees
from tests.formats.outline import outline, outlines, refusal

ODD = "lineage,up,what\n1,0,APC\n2,1,KRAS\n3,1,NRAS"
TREE = "APC(KRAS NRAS)"
CLONES = {
    "node": [1, 2, 3],
    "parent": [None, 1, 1],
    "mutations": [["APC", "a\tb"], ["KRAS"], []],
    "ccf": [1.0, 0.5, 0.25],
}


def table(text):
    return Upload("t.csv", text.encode())


def suggested(message):
    return re.search(r'columns="([^"]+)"', message)[1]


@pytest.mark.parametrize(
    "columns",
    [
        {"node": "lineage", "parent": "up", "labels": "what"},
        "node=Lineage, parent=UP, labels=3",
        {"node": 1, "parent": 2, "labels": 3},
        "parent=up,mutation=what",
    ],
)
def test_by_heading_or_by_number(columns):
    assert outlines(ODD, columns=columns) == f"*({TREE})"


def test_a_role_overrides_a_heading():
    text = "node,parent,gene,other,run\n1,,A,X,a\n2,1,B,Y,b"
    assert outlines(text, columns="labels=other,tree=") == "X(Y)"
    assert outlines(text, columns="labels=,tree=") == "1(2)"
    assert outlines("parent,child\nA,B", columns="parent=child,node=parent") == "B(A)"
    assert outlines('[{"k": "B", "up": "A"}]', columns="node=k,parent=up") == "A(B)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ODD, f"*({TREE})"),
        (ODD.partition("\n")[2], f"*({TREE})"),
        ("Our tree\nkid;mum\nKRAS;APC\nNRAS;APC", TREE),
        ("APC\tparent_of\tKRAS\nKRAS\tparent_of\tNRAS", "APC(KRAS(NRAS))"),
        ("pt,node,parent\na,A,\na,B,A\nb,B,\nb,A,B", "a=A(B); b=B(A)"),
        ("pt,kid,mum\na,A,\na,B,A\nb,B,\nb,A,B", "a=A(B); b=B(A)"),
    ],
)
def test_a_refusal_suggests_the_option_filled_in(text, expected):
    assert outlines(text, columns=suggested(refusal(text))) == expected


def test_a_refusal_shows_the_first_edges():
    assert "'0' -> '1', '1' -> '2', '1' -> '3'" in refusal(ODD)


@pytest.mark.parametrize(
    "text",
    [
        "what,grp,vaf\nAPC,1,0.5\nKRAS,2,0.2\nNRAS,3,0.1",
        "what,cluster,vaf\nAPC,1,0.5\nKRAS,2,0.2\nNRAS,3,0.1",
        "0.5,APC,1\n0.2,KRAS,2\n0.1,NRAS,3",
    ],
)
def test_likewise_for_a_table_of_clusters(text):
    columns = suggested(refusal("(2,3)1;", clusters=table(text)))
    assert outlines("(2,3)1;", clusters=table(text), columns=columns) == TREE


def test_one_value_serves_both_tables():
    clusters = table("c,p,k\n5,10,1\n12,20,2")
    columns = "node=kid,parent=mum,cluster=k,chromosome=c,position=p"
    assert outlines("kid,mum\n1,\n2,1", clusters=clusters, columns=columns) == "5:10(12:20)"


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("node=lin,parent=up", "has 'lin' for the role node, but the table's columns are"),
        ("node=1,parent=9", "has '9' for the role parent"),
        ("node=x,parent=y", "No row near the top has the headings 'x', 'y'"),
        ("node=up,parent=up", "do not show which column is the node"),
        ("lineage=node", "'lineage' is no role"),
        ("node=a,child=b", "gives the role node twice"),
        (["lineage", "up"], "Give each column with its role"),
    ],
)
def test_wrong_columns_are_never_ignored(columns, message):
    with pytest.raises(regraft.RegraftError, match=message):
        regraft.parse(ODD, columns=columns)


@pytest.mark.parametrize(
    "frame",
    [
        pandas.DataFrame(CLONES),
        pandas.DataFrame(CLONES).convert_dtypes().set_index("node"),
        polars.DataFrame(CLONES),
        polars.DataFrame(CLONES).lazy(),
    ],
    ids=["pandas", "indexed", "polars", "lazy"],
)
def test_a_frame_of_clones(frame):
    tree = as_tree(frame)
    assert outline(tree) == "APC+a\tb(* KRAS)"
    assert list(tree.share("KRAS").values()) == [0.5]


@pytest.mark.parametrize("make", [pandas.DataFrame, polars.DataFrame])
def test_frames_with_other_columns_and_of_clusters(make):
    odd = make({"up": [1, 1], "down": [2, 3]})
    clusters = make({"mutation_id": ["APC", "KRAS", "NRAS"], "cluster": [1, 2, 3]})
    assert suggested(refusal(odd)) == "node=down,parent=up"
    assert outlines(odd, columns="node=down,parent=up", clusters=clusters) == TREE


def graph_with_mutations():
    graph = networkx.DiGraph([(0, 1), (0, 2)])
    networkx.set_node_attributes(graph, {0: ["APC"], 1: {"KRAS"}, 2: "NRAS"}, "mutations")
    return graph


EDGES = [("APC", "KRAS"), ("APC", "NRAS")]


@pytest.mark.parametrize(
    "source",
    [
        EDGES,
        set(EDGES),
        np.array(EDGES),
        [(None, "APC"), *EDGES],
        [(*edge, 0.5) for edge in EDGES],
        networkx.DiGraph(EDGES),
        networkx.DiGraph(EDGES).edges,
        networkx.DiGraph([((a,), (b,)) for a, b in EDGES]),
        graph_with_mutations(),
        pandas.DataFrame(EDGES),
        networkx.to_pandas_adjacency(networkx.DiGraph(EDGES)),
        networkx.to_pandas_edgelist(networkx.DiGraph(EDGES)),
    ],
    ids=lambda source: type(source).__name__,
)
def test_edges_and_graphs_are_one_tree_each(source):
    assert outline(as_tree(source)) == TREE
    assert list(map(outline, as_trees(source))) == [TREE]
    assert list(map(outline, as_trees([source, "(B)A;"]))) == [TREE, "A(B)"]


def test_pairs_of_trees_are_no_edges():
    assert list(map(outline, as_trees([("(B)A;", "(A)B;")]))) == ["A(B)", "B(A)"]


def test_graphs_that_are_no_tree():
    with pytest.raises(regraft.RegraftError, match="undirected"):
        as_tree(networkx.Graph(EDGES))
    assert "The graph: 'NRAS' has two parents" in refusal(
        networkx.DiGraph([*EDGES, ("KRAS", "NRAS")])
    )
