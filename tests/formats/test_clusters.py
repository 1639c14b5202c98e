"""Trees over cluster numbers, and the tables that give each mutation its cluster."""

import gzip
import pickle
import random

import pytest

import regraft
from regraft.base.option_names import options_of_face
from regraft.formats import Upload, faults
from regraft.prepare.renaming import renamed
from tests.formats.outline import codes, outline, outlines, refusal

TREE = "((3)2,4)1;"
JOINED = "A+B(C(D) E)"
PLAIN = "mutation_id,cluster\nA,1\nB,1\nC,2\nD,3\nE,4"


def table(text, name="table.tsv"):
    return Upload(name, text.encode())


def evidence(tree, code):
    return next(note.evidence for note in tree.notes if note.code == code)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "Clone ID;VAF;Variant\n1;0,5;A\n1;0,4;B\n2;0,3;C\n3;0,2;D\n4;0,1;E",
        "sample\tsnv\tcluster_id\nx\tA\t1\ny\tA\t1\nx\tB\t1\nx\tC\t2\nx\tD\t3\ny\tE\t4\nx\tE\t4",
        '"gene" "cluster"\n"7" "A" 1\n"8" "B" 1\n"9" "C" 2\n"12" "D" 3\n"13" "E" 4',
        "ccf\tcluster\nA\t.9\t1\nB\t.9\t1\nC\t.5\t2\nD\t.2\t3\nE\t.1\t4",
        '"","x","cluster"\n"A",0,1\n"B",0,1\n"C",0,2\n"D",0,3\n"E",0,4',
        "Each mutation and its cluster\n\n# made today\nmutation cluster\nA 1\nB 1\nC 2\nD 3\nE 4",
        "| mutation | clone |\n|---|---|\n|A|C1|\n|B|C1|\n| C | C2 |\n| D | C3 |\n| E | C4 |",
        "mutation,cluster\nA,1.0\nB,１\nC,Clone 2\nD,03\nE,4\nTotal,11",
        'cluster,mutations\n1,"A, B"\n2,C\n3,D\n4,E',
        "mutation_id,originalCLUSTER,treeCLUSTER\nA,2,1\nB,1,1\nC,1,2\nD,4,3\nE,3,4",
        "mutation_id,cluster_id,clone_id,clonal_prev\nA,2,1,0\nB,1,1,0\nC,1,2,0\nD,4,3,0\nE,3,4,0",
        "mutation_id,cluster,clone\nA,7,1\nB,1,1\nC,2,2\nD,8,3\nE,9,4",
        "A\t1\nB\t1\nC\t2\nD\t3\nE\t4",
        "Our clusters\n1,A\n1,B\n2,C\n3,D\n4,E",
        '{"A": 1, "B": 1, "C": 2, "D": 3, "E": 4}',
        '{"clusters": [["A", "B"], ["C"], ["D"], ["E"]]}',
    ],
)
def test_one_join_from_many_tables(text):
    assert outlines(TREE, clusters=table(text)) == JOINED


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('chr,pos,gene,cluster\nX,"1,200",K,1\n7,1e+05,NA,2\nNA,,MYC,2', "X:1200(7:100000+MYC)"),
        ("gene,mutation,cluster\nK,p.G12D,1\nN,p.G12D,2", "K p.G12D(N p.G12D)"),
        ("chr,start,end,most.likely.cluster\n1,9,10,1\n2,19,20,2", "1:10(2:20)"),
        ("#CHROM\tPOS\tID\tcluster\n1\t5\t.\t1\n2\t6\t.\t2", "1:5(2:6)"),
        ("mutation_id\tclone_id\na,b:chr1\t1\nc,d:chr2\t2", "a,b:chr1(c,d:chr2)"),
        ("2\n1\n2", "2(1+3)"),
        ('"","x"\n"1",2\n"2",1\n"3",2\n"4",2', "2(1+3+4)"),
    ],
)
def test_what_a_mutation_is_called(text, expected):
    assert outlines("(2)1;", clusters=table(text)) == expected


def test_against_the_definition():
    rng = random.Random(1)
    for _ in range(50):
        size = rng.randint(2, 8)
        parents = {node: rng.randrange(node) for node in range(1, size)}
        rows = [(f"m{rng.randrange(30)}", cluster) for cluster in [*range(size + 2)] * 3]
        rng.shuffle(rows)
        text = "mutation,cluster\n" + "".join(f"{name},{cluster}\n" for name, cluster in rows)
        edges = "".join(f"{up} {node}\n" for node, up in parents.items())
        (tree,) = regraft.parse(edges, format="edges", clusters=table(text))
        for node, labels in zip(tree.ids, tree.labels, strict=True):
            assert sorted(labels) == sorted({name for name, own in rows if str(own) == node})


def test_the_notes_count_what_is_left_out_empty_or_repeated():
    text = "mutation,cluster\nA,1\nB,2\nA,3\nX,9\nY,NA\nB,9"
    (tree,) = regraft.parse(TREE, clusters=table(text))
    assert outlines(TREE, clusters=table(text)) == "A(* B(A))"
    assert evidence(tree, "clusters-joined")["mutations"] == 2
    assert evidence(tree, "clusters-left-out") == {"mutations": 2, "labels": ["9"], "count": 1}
    assert evidence(tree, "clusters-empty")["labels"] == ["4"]
    assert evidence(tree, "clusters-repeat")["labels"] == ["A"]


def test_columns_that_both_fit_are_asked_about():
    text = "mutation,cluster,clone\nA,1,2\nB,2,1"
    assert "as in t.csv#cluster" in refusal("(2)1;", clusters=table(text, "t.csv"))
    assert outlines("(2)1;", clusters=table(text, "t.csv#clone")) == "B(A)"
    assert outlines("(2)1;", clusters=table("mutation,k\nA,1\nB,2", "t.csv#k")) == "A(B)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "It is empty"),
        ("mutation,cluster", "line 1: The table has a header but no rows"),
        ("cluster,cell\n1,7\n2,8", "No column names the mutations"),
        ("mutation,group,vaf\nA,1,0.5", "No column is headed as a cluster's"),
        ("mutation,cluster\nA,1\n,2", "line 3: This row names no mutation"),
        ("mutation,cluster\nA,1\nB,C,2\nD,3", "line 3: This row has 3 cells"),
        ("mutation,cluster\nA,7\nB,8", "but those in 'table.tsv' are '7', '8'"),
        ("mutation,cluster\nA,0\nB,1\nC,2\nD,3", "numbers its clusters 1 to 4, but"),
        ("1\n2\n\n3\n4", "line 3: Each line is one mutation's cluster"),
        ("patient,mutation,cluster\nP,A,1\nQ,B,1", "several patients ('P', 'Q')"),
    ],
)
def test_tables_that_do_not_fit(text, message):
    assert message in refusal(TREE, clusters=table(text))


def test_which_trees_are_joined():
    assert outlines("(B)A;", clusters=table(PLAIN)) == "A(B)"
    assert codes("(B)A;", clusters=table(PLAIN)) == ["clusters-unused"]
    assert outlines("(y)x;", clusters={"A": "x", "B": "y"}) == "A(B)"
    assert outlines("0 1 2\n1\n2", clusters={0: ["A"], 1: ["B"], 2: ["C"]}) == "A(B C)"
    cohort = "patient,parent,child\nP,1,2\nQ,1,2"
    text = "patient,mutation,cluster\nP,A,1\nP,B,2\nQ,B,1\nQ,C,2"
    assert outlines(cohort, clusters=table(text)) == "P=A(B); Q=B(C)"


def test_names_never_ignore_a_cluster_column():
    assert outlines(TREE, names=table("gene\tcluster\nC\t2\nA\t1\nE\t4\nD\t3")) == "A(C(D) E)"
    assert outlines(TREE, names=table("1,A\n1,B\n2,C\n3,D")) == "A+B(* C(D))"
    assert "Its numbers are mutations" in refusal("((2)1)3", names=table(PLAIN))


def test_names_and_clusters_together():
    assert outlines("(2)1;", clusters=table("2\n1\n2"), names=["A", "B", "C"]) == "B(A+C)"
    by_id = table("id\tname\ns0\tA\ns1\tB")
    assert outlines("(2)1;", clusters={"s0": 2, "s1": 1}, names=by_id) == "B(A)"


def test_genes_last():
    (tree,) = regraft.parse("(2)1;", clusters=table("id,gene,cluster\nx,APC,1\ny,NA,2\nz,MYC,3"))
    stored = regraft.parse(regraft.write(tree, "json"))[0]
    copies = stored, pickle.loads(pickle.dumps(tree)), regraft.Tree.from_anytree(tree.to_anytree())
    assert [dict(each.genes) for each in (tree, *copies)] == [{"x": "APC"}] * 4
    assert renamed(tree, {"x": "w"}).genes == {"w": "APC"}


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(faults, "MAX_NODES", 3)
    assert "which is the limit" in refusal("(2)1;", clusters=table(PLAIN))


@pytest.mark.parametrize(
    ("tree", "own", "other"),
    [
        ("allTrees.txt", "treeTable.tsv", "clusters.tsv"),
        ("run1_tree.nwk", "run1_clusters.csv.gz", "run12_clusters.csv"),
        ("P_build_tree_posteriors.tsv", "P.mut_ccfs.txt", "Q.mut_ccfs.txt"),
        ("tree7.nwk", "clusters.csv", "table8.csv"),
    ],
)
def test_auto_takes_the_table_of_the_same_run(tmp_path, tree, own, other):
    (tmp_path / tree).write_text(TREE)
    (tmp_path / own).write_bytes((gzip.compress if own[-2:] == "gz" else bytes)(PLAIN.encode()))
    (tmp_path / other).write_text(PLAIN.replace("A", "Z"))
    assert outline(regraft.read(tmp_path / tree, clusters="auto")[0]) == JOINED
    (unasked,) = regraft.read(tmp_path / tree)
    assert outline(unasked) == "1(2(3) 4)"
    assert evidence(unasked, "cluster-table-beside") == {"files": [own], "auto": True}


def test_auto_neither_guesses_nor_looks_where_it_may_not(tmp_path):
    tree = tmp_path / "a.nwk"
    tree.write_text(TREE)
    (tmp_path / "b.csv").write_text(PLAIN)
    with options_of_face("command"), pytest.raises(regraft.FormatError) as caught:
        regraft.read(tree, clusters="auto")
    assert "there is 'b.csv'. Give the table itself with --clusters." in str(caught.value)
    (tmp_path / "a.csv").write_text(PLAIN)
    assert regraft.read(tree, may_open=lambda _: False)[0].notes == ()
    with pytest.raises(regraft.FormatError, match="no table of mutations and clusters lies"):
        regraft.read(tree, clusters="auto", may_open=lambda _: False)
    (tmp_path / "a.tsv").write_text(PLAIN)
    with pytest.raises(regraft.FormatError, match="several tables beside it"):
        regraft.read(tree, clusters="auto")
    assert "in no folder" in refusal(TREE, clusters="auto")
    assert "Give the file with the tree" in refusal(PLAIN)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("cluster,name,mutations\n1,trunk,APC;TP53\n2,left,KRAS\n", "(KRAS){APC,TP53};"),
        ("gene,mutation,cluster\nAPC,nonsense,1\nKRAS,missense,2\n", "(KRAS)APC;"),
        ("ID,chr,pos,cluster\nP1,5,10,1\nP1,12,20,2\n", "('12:20')'5:10';"),
        ("id,chr,pos,cluster\n1,5,10,1\n2,12,20,2\n", "('12:20')'5:10';"),
    ],
)
def test_a_column_that_only_looks_like_an_id_is_passed_over(tmp_path, table, expected):
    (tmp_path / "table.csv").write_text(table)
    assert regraft.parse("(2)1;", clusters=tmp_path / "table.csv")[0] == regraft.parse(expected)[0]


def test_counts_are_not_taken_for_mutations(tmp_path):
    (tmp_path / "table.csv").write_text("cluster,mutations,ccf\n1,120,1.0\n2,33,0.4\n")
    with pytest.raises(regraft.FormatError, match="seems to count"):
        regraft.parse("(2)1;", clusters=tmp_path / "table.csv")


def test_outliers_are_not_cluster_one():
    (tree,) = regraft.parse("(2)1;", clusters={"A": 1, "B": 2, "OUT": -1})
    assert outline(tree) == "A(B)"
    assert evidence(tree, "clusters-left-out")["mutations"] == 1


def test_a_table_that_may_count_from_zero_under_a_germline_zero():
    tree, text = "0 1\n1 2 3\n2\n3", "mutation,cluster,ccf\nA,0,1\nB,1,0.5\nC,2,0.25"
    assert "as t.csv#+1; if the numbers are right, as t.csv#+0" in refusal(
        tree, clusters=table(text, "t.csv")
    )
    (shifted,) = regraft.parse(tree, clusters=table(text, "t.csv#+1"))
    assert outline(shifted) == "*(A(B C))"
    assert list(shifted.share("C").values()) == [0.25]
    assert outlines(tree, clusters=table(text, "t.csv#+0")) == "A(B(* C))"


@pytest.mark.parametrize(
    ("tree", "text", "expected"),
    [
        ("((15a,15b,(4)3)1)ancestor;", "mutation,cluster\nA,1\nB,15a\nC,3", "*(A(* B C(*)))"),
        ("0 1\n1 2\n1 3", "index\tvalue\n0\t1\n1\t3\n2\t2\n3\t1", "*(0+3(1 2))"),
        ("(2)1;", "mutation_id,sample,cluster\n0,a,1\n0,b,1\n1,a,2", "0(1)"),
        ("(B)A;", "1\tA\n2\tB\n3\tB", "A(B)"),
        ("(2)1;", "A,trunk\nB,1\nC,2", "B(C)"),
        ("(2)1;", "gene,driver,cluster\nA,TRUE,1\n-,FALSE,1\nB,TRUE,2", "A(B)"),
        ("(2)1;", "chr,pos,driver,cluster\n1,5,TRUE,1\n2,6,FALSE,2", "1:5(2:6)"),
        ("(2)1;", "mutation,cluster\nA,1\nB,2\n\nSource: run 3", "A(B)"),
        (
            "(2,3)1;",
            "chr,pos,ref,alt,cluster\n17,75,C,T,1\n12,25,C,T,2\n12,25,C,A,3\n12,25,C,A,3",
            "17:75(12:25:C:A 12:25:C:T)",
        ),
    ],
)
def test_joins_that_are_easily_misread(tree, text, expected):
    assert outlines(tree, clusters=table(text)) == expected


def test_a_column_for_each_cluster_is_refused():
    text = "mutation,cluster_1,cluster_2\nA,1,0\nB,0,1"
    assert "a column for each cluster" in refusal("(2)1;", clusters=table(text))


def test_a_joined_clone_keeps_its_number_and_the_rest_of_the_table_is_accounted_for():
    text = "gene,cluster,ccf,depth\nA,1,1,80\n-,1,1,75\nB,4,0.5,90"
    (tree,) = regraft.parse("(4)1;", clusters=table(text))
    assert tree.clone_name(tree.find("B")) == "4"
    assert list(tree.share("B").values()) == [0.5]
    assert evidence(tree, "rows-unnamed")["rows"] == 1
    assert evidence(tree, "columns-unused")["columns"] == ["depth"]
