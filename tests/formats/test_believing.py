"""The general readers account for what they take, and judge a label by what it is."""

import pytest

import regraft
from regraft.formats import Upload
from tests.formats.outline import codes, outlines, refusal

FORK = "A(B C)"
SAMPLES = "((S_liver:3,(S_lung:1,S_node:2){}:2){}:5,S_bone:1):0;"


@pytest.mark.parametrize(
    "cells",
    [
        ("TRUE", "FALSE", "FALSE"),
        ("yes", "no", "yes"),
        ("1", "0", "1"),
        ("4/4", "3/4", "4/4"),
        ("100%", "40%", "3%"),
        ("1.0", "0.45", "1e-05"),
        ("n=120", "n=33", "n=12"),
        ("90 cells", "7 cells", "3 cells"),
        ("#cccccc", "#a6cee3", "#b2df8a"),
        ("SNV", "CNA", "SNV"),
        ("liver", "liver", "liver"),
    ],
)
@pytest.mark.parametrize("heading", ["driver", "label"])
def test_a_column_that_describes_nodes_holds_no_labels(heading, cells):
    text = "node,parent,{}\nA,,{}\nB,A,{}\nC,A,{}".format(heading, *cells)
    (tree,) = regraft.parse(text)
    assert outlines(text) == FORK
    assert tree.notes[0].evidence["ignored"] == [heading]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("node,parent,driver,mutation_id\n1,,TRUE,A\n2,1,FALSE,B", "A(B)"),
        ('NODE_ID,PARENT_ID,MUTATIONS_AT_NODE\n0,-1,\n1,0,"A,B"\n2,1,C', "*(A+B(C))"),
        ("clone,parent,n_mutations\n1,,120\n2,1,33", "1(2)"),
        ("parent_id,parent_name,child_id,child_name\n1,A,2,B\n1,A,3,C", FORK),
        ("lineage\tparent\n1\t0\n2\t1\n3\t1", "*(1(2 3))"),
        ("name,idx,parent\nA,7,\nB,8,7\nC,9,7", FORK),
        (
            ",0,6,parents\nClone A,90,100,0\nClone B,40,80,1\nClone C,0,70,2",
            "Clone A(Clone B(Clone C))",
        ),
        ("gene,parent\nA,-1\nB,0\nC,0", FORK),
        ("Parent,Identity\n0,0\n0,A\nA,B", "*(A(B))"),
        ("None A\nA B", "*(A(B))"),
        ("((B,C)A)0;", "*(A(B C))"),
        ("### 1 trees\n# tree 1\n1\t1", "tree 1=1"),
        ("# tree 1\nchild parent\nB A\n# tree 2\nchild parent\nA B", "tree 1=A(B); tree 2=B(A)"),
        ("[4]->[3]: APC TP53\n[3]->[1]: KRAS p.G12D", "*(APC+TP53(KRAS p.G12D))"),
        ("('A', 'B')\n('A', 'C')", FORK),
        ('[["B", "A"], ["A", "GL"]]', "*(A(B))"),
        ("node,parent,label\n1,,A (n=120)\n2,1,B [0.4]\n3,1,C_30%", FORK),
        ("A -> B (0.93)\nB -> C (0.71)", "A(B(C))"),
        ("('del(5)','B (2)')A;", "A(B (2) del(5))"),
        ("node,parent,gene\n1,,Kras\n2,1,Kras\n3,1,Kras", "Kras(Kras Kras)"),
        ("Node_ID,Mutation_ID,Parent_ID\n1,0,1\n2,1,1\n3,1,2", "*(1(1))"),
        ('node,parent,mutations\n1,,"0,12"\n2,1,3', "0+12(3)"),
        ("node,parent,events\n1,,7 loss\n2,1,8 gain", "7 loss(8 gain)"),
        ("node,parent,label\n1,,SNV_a\n2,1,SNV_b", "SNV_a(SNV_b)"),
        ("1 1.10\n1 1.25", "1(1.10 1.25)"),
        ("node\tA\tB\nNode 0\t0\t0\nNode 1\t1\t0\nNode 2\t2\t1", "*(A(B))"),
    ],
)
def test_what_is_a_label(text, expected):
    assert outlines(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        '"clone"\t"parent"\t"events"\n"1"\t"1"\t"-1"\t"A"\n"2"\t"2"\t"1"\t"B"\n"3"\t"3"\t"1"\t"C"\n',
        "node,parent\nA,\n# checked by AB, 2024\nB,A\nC,A",
        "parent\tchild\nA\tB\t\tchecked\nA\tC",
        "parent,child,\nA,B,checked by AB\nA,C,",
        "parent,child\nA,B\nA,C\n\nSource: run 3, seed 4\n* as published",
        "# A tibble: 2 x 2\n  from  to\n  <chr> <chr>\n1 A     B\n2 A     C",
    ],
)
def test_what_stands_round_a_table(text):
    assert outlines(text) == FORK


def test_row_names_with_an_empty_last_cell():
    text = '"clone"\t"parent"\t"events"\n"1"\t"1"\t"-1"\t"A"\n"2"\t"2"\t"1"\t""\n"3"\t"3"\t"2"\t"B"'
    assert outlines(text) == "A(*(B))"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Clone A,90,100\nClone B,40,10\nClone C,0,70", "no tree in a known format"),
        ("GL 0.5\nGL A", "'0.5' is a figure"),
        ("A TRUE\nA B", "'TRUE' is a figure or a Boolean"),
        ("A -> B: 0.5\nA -> C: 0.2", "part of a table's row"),
        ("1 APC\n2 KRAS\n3 NRAS\n#\n1 2\n1 3", "some lines may name nodes"),
        ("node\tparent\tlabel\n1\t\tA\tB\n2\t1\tC", "Move 'B' into one of its columns"),
        ("cell\tA\tB\nc1\t1\t0\nc2\t2\t1", "'A' is '2' here"),
        ("A B\nB B", "'B' is its own parent"),
    ],
)
def test_what_is_not_believed(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        SAMPLES.format("internal_1", "internal_2"),
        SAMPLES.format("N1", "N2"),
        "((a:3,(b:1,c:2)5:2)6:5,d:1)7;",
        SAMPLES.format("a3f9c", "7be01"),
        "(Healthy,(tA,tB)left,tC)top;",
        "(((cell1,cell2)Node1,cell3)Node2,cell4);",
        "(((x_a:1,x_b:1)C1:1,(x_c:1)C7:1):1,(x_d:1)C0:1);",
        "((a,b)0.95,(c,d)0.8)tumour;",
        "top node1\ntop S1\nnode1 S2\nnode1 S3",
    ],
)
def test_trees_of_cells_or_samples_whatever_their_inner_names(text):
    message = refusal(text)
    assert "leaf-labelled" in message
    insisting = message.rpartition('format="')[2].partition('"')[0]
    (tree,) = regraft.parse(text, format=insisting)
    assert list(regraft.parse(regraft.write(tree, "newick"))) == [tree]


@pytest.mark.parametrize(
    "text",
    [
        "((KRAS:1,NRAS:1)IDH1:1,(APC:1,ATM:1)NOTCH1:1)IDH2;",
        "(((A,B)NOTCH1,C)NOTCH2,D)NOTCH3;",
        "((KRAS,NRAS)m2,TP53)m1;",
        "((root,c)a)b;",
        "((Node3,Node4)Node2,Node5)Node1;",
        "((cell1,cell2)2,cell3)1;",
        "((2_liver:1,2_lung:1)2:1,1_bone:1)1;",
    ],
)
def test_trees_of_mutations_that_look_a_little_like_those(text):
    assert regraft.parse(text)[0].label_set


def test_automatic_names_may_be_clusters():
    table = Upload("t.csv", b"mutation,node\nA,Node2\nB,Node1\nC,x\nD,y\nE,z")
    assert outlines("((x,y)Node1,z)Node2;", clusters=table) == "A(B(C D) E)"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("(B[&ccf=0.4])A;", "comments-ignored"),
        (",A,B\nA,0,0.7\nB,0,0", "entries-ignored"),
        ("1 #trees\n1 #edges\nA B\n1 #anatomical sites\n1 #samples", "allele-frequencies"),
        ("((q1,q2,q3)KRAS,q4,q5)APC;", "leaves-in-series"),
        ("parent,child\nA,B\n\nSource: run 3", "remarks-skipped"),
    ],
)
def test_what_was_left_out_or_may_be_no_mutation_is_said(text, code):
    assert codes(text).count(code) == 1
    assert outlines(text)


@pytest.mark.parametrize(
    "cells",
    [
        ("4 of 4", "3 of 4", "4 of 4"),
        ("p=0.01", "p<0.05", "p=0.2"),
        ("WAHR", "FALSCH", "FALSCH"),
        ("Y", "N", ""),
        ("x", "", "x"),
    ],
)
def test_figures_and_flags_in_any_words_are_no_labels(cells):
    text = "node,parent,driver\nAPC,,{}\nKRAS,APC,{}\nNRAS,APC,{}".format(*cells)
    assert (outlines(text), codes(text)) == ("APC(KRAS NRAS)", ["columns-ignored"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("node,parent,drivers\n1,,A\n2,1,?\n3,1,no driver\n4,1,B;...", "A(* * B)"),
        ("node,parent,drivers\n1,,A\n2,1,unknown\n3,1,unknown", "A(* *)"),
        ("node,parent,drivers\n1,,frozenset({'A'})\n2,1,B (+12 more)", "A(B)"),
        ("node,parent,drivers\n1,,APC\n2,1,KRAS and PTEN", "APC(KRAS+PTEN)"),
        ("from,to\nA,A/B\nA/B,A/B/C", "A(B(C))"),
        ("((B)A)*;", "*(A(B))"),
        ('digraph { 0 -> 1 [label="4/4"]; 1 -> 2 [label="3/4"] }', "0(1(2))"),
        ('digraph { node [shape=record]; a [label="1|A|0.9"]; b [label="2|B"]; a -> b }', "A(B)"),
        (r'digraph { a [label="1\nA"]; b [label="2\nB"]; a -> b }', "A(B)"),
        ('[["child", "parent"], ["B", "A"], ["C", "B"]]', "A(B(C))"),
        ("[[1, 1], [1, 2]]", "1(2)"),
        ("node\tparent\tmutations\n1\t\t[A, B]\n2\t1\t[C]\n3\t1\t[]", "A+B(* C)"),
        ("node\tparent\tlabel\n1\t\t[np.int64(3), np.int64(4)]\n2\t1\t[np.str_('A')]", "3+4(A)"),
        ("node,parent,label\n1,,b'A'\n2,1,b'B'", "A(B)"),
        ("""digraph { a [label="['A', 'B']"]; b [label="['t(9;22)']"]; a->b }""", "A+B(t(9;22))"),
        ('digraph { a [label="{A, B}"]; b [label="{C}"]; a -> b }', "A+B(C)"),
        (r'digraph { a [label="Clone A\nmuts: X, Y"]; b [label="Clone B\nZ"]; a->b }', "X+Y(Z)"),
        ('{"id": 1, "mutations": "A,B", "children": [{"id": 2, "mutations": "C"}]}', "A+B(C)"),
        ("parent,child,parent_mutations,child_mutations\n1,2,A,B\n1,3,A,C", FORK),
    ],
)
def test_what_is_no_mutation_is_left_out(text, expected):
    assert outlines(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(A,B)'LOH 50%';", "LOH 50%(A B)"),
        ("(('MYC (CN=8)')'MYC (CN=4)')'del(11.2)';", "del(11.2)(MYC (CN=4)(MYC (CN=8)))"),
        ("APC 11/14\nAPC KRAS", "APC(11/14 KRAS)"),
        ("CDKN2A CDKN2A/B\nCDKN2A KRAS", "CDKN2A(CDKN2A/B KRAS)"),
        ("node,parent,label\na,,1\nb,a,1.1\nc,a,1.2", "1(1.1 1.2)"),
        ("node,parent,driver\nCL1,,APC\nCL2,CL1,KRAS\nCL3,CL1,KRAS", "APC(KRAS KRAS)"),
        ("('[B]')A;", "A([B])"),
        ("((TP53,KRAS)2)1;", "1(2(KRAS TP53))"),
        (r'digraph { a [label="1\n2"]; b [label="3"]; a -> b }', "1+2(3)"),
    ],
)
def test_names_that_look_a_little_like_those_stay(text, expected):
    assert outlines(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("APC:\n  - KRAS\n  - NRAS", "no tree in a known format"),
        (",pathString\n1,APC\n2,APC/KRAS\n3,APC/NRAS", "no tree in a known format"),
        ("node,parent,mutations\n1,,A:0.45;B:0.4\n2,1,C:0.2", "'A:0.45' looks like part of"),
        ("clone,1,2,3\nparent,0,1,1", "lies on its side"),
        ("clone,1,2,3\nparent,0,1,2", "lies on its side"),
        ("APC\n├── KRAS\n└── NRAS", "drawn on a screen"),
        ("node,parent,drivers\n1,,A\n2,1,#REF!", "line 3: #REF! is a spreadsheet's error"),
        ("daughter,mother\nKRAS,APC\nTP53,KRAS", '"node=daughter,parent=mother", the reverse'),
        ("((liver,lung)5,brain)4;", "leaf-labelled"),
        ("((liver,lung)'#1',brain)'#2';", "leaf-labelled"),
    ],
)
def test_a_refusal_names_what_the_text_is(text, message):
    assert message in refusal(text)


def test_the_columns_suggested_for_a_pandas_series_read_it():
    text = ",0\nA,\nB,A\nC,A"
    assert 'columns="node=1,parent=2"' in refusal(text)
    assert outlines(text, columns="node=1,parent=2") == FORK


def test_any_field_in_a_comment_is_said_to_be_unused():
    assert codes("(2[&&NHX:muts=KRAS])1;") == ["comments-ignored"]


def test_a_table_of_clusters_without_mutations():
    genes = Upload("t.csv", b"cluster,gene\n1,APC\n2,KRAS\n2,?\n2,--")
    assert outlines("(2)1;", clusters=genes) == "APC(KRAS)"
    summary = Upload("t.csv", b"cluster,ccf\n1,1.0\n2,0.4")
    assert "a row for each cluster" in refusal("(2)1;", clusters=summary)


@pytest.mark.parametrize(("extra", "left"), [("", []), (",colour", [["colour"]])])
def test_a_trees_own_table_as_its_shares_is_not_called_unused(extra, left):
    text = f"node,parent,R1,R2{extra}\nA,,1,1\nB,A,0.4,0.1\nC,A,0.3,0.6"
    (tree,) = regraft.parse(text, prevalence=Upload("t.csv", text.encode()))
    assert tree.share("B") == {"R1": 0.4, "R2": 0.1}
    assert [x.evidence["ignored"] for x in tree.notes if x.code == "columns-ignored"] == left


@pytest.mark.parametrize("format", ["newick", "dot"])
@pytest.mark.parametrize(
    "labels", [("[A]", "[B]", "[C]"), ("A", "A/B", "A/C"), ("*", "Clone A: X", "muts: Y")]
)
def test_labels_that_would_be_opened_or_cut_are_written_so_as_to_come_back(labels, format):
    tree = regraft.Tree.from_array([-1, 0, 0], labels)
    assert list(regraft.parse(regraft.write(tree, format))) == [tree]
