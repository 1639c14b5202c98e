"""Shares of cells in a tree's own table, in its table of clusters, and in a table beside it."""

import random

import numpy as np
import pytest

import regraft
from regraft.formats import Upload
from regraft.wording.preparation import reading_note
from tests.formats.outline import outlines, refusal
from tests.support.corpus import CORPUS

MORE_TOOLS = CORPUS.parent / "more-tools"
FORK = "((2,3)1)germline;"


def table(text, after=""):
    return Upload(f"shares.csv{after}", text.replace(" / ", "\n").encode())


def share_of(label, data, **options):
    tree = regraft.parse(data.replace(" / ", "\n"), **options)[0]
    return {sample: round(share, 4) for sample, share in tree.share(label).items()}


def notes_of(data, **options):
    return " ".join(map(reading_note, regraft.parse(data.replace(" / ", "\n"), **options)[0].notes))


@pytest.mark.parametrize(
    "text",
    [
        "clone,sample,ccf / 1,x,1 / 1,y,1.04 / 2,x,0.5 / 2,y,0.1 / 3,x,0.2 / 3,y,0.6",
        "clone;ccf_x;ccf_y / 1;1;1 / 2;0,5;0,1 / 3;0,2;0,6",
        "Clone,x CCF (%),y CCF (%) / Clone 1,100,100 / Clone 2,50,10 / Clone 3,20,60",
        "clone,x,y / 1,100%,100% / 2,50%,10% / 3,20%,60%",
        "clone,x,y / 1,1,1 / 2,0.5,0.1 / 3,0.2,0.6",
        "x,y,clone / 0.3,0.3,clone1 / 0.5,0.1,clone2 / 0.2,0.6,clone3",
        ",x,y / 0,1,1 / 1,0.8,0.5 / 2,0.4,0.05 / 3,0.16,0.3",
        "sample,1,2,3 / x,1,0.5,0.2 / y,1,0.1,0.6",
        "timepoint,clone_id,clonal_prev / x,1,0.5 / x,2,0.5 / y,2,0.1 / y,3,0.9",
        "node,sample,cells / 0,x,77 / 1,x,500 / 2,x,500 / 2,y,100 / 3,y,900",
        "Run 7 /  / clone,x,y / 1,30,30 / 2,50,10 / 3,20,60 / Total,100,100",
        "mutation,cluster,sample,ccf / a,1,x,1 / a,1,y,1 / b,2,x,0.4 / c,2,x,0.6 / b,2,y,0.1"
        " / c,2,y,0.1 / d,3,x,0 / d,3,y,0 / e,-1,x,0.7",
    ],
)
def test_one_table_in_many_layouts(text):
    assert share_of("2", FORK, prevalence=table(text)) == {"x": 0.5, "y": 0.1}


@pytest.mark.parametrize(
    "text",
    [
        "node,parent,ccf / A,,1 / B,A,0.25",
        "node,parent,CCF / A,,100 / B,A,25",
        "node,parent,prevalence / A,,1 / B,A,0.25",
        "node,parent,cells,site / A,,30,liver / B,A,10,lung",
        "Parent,Identity,Population / 0,0,5 / 0,A,30 / A,B,10",
        "Node_ID,Parent_ID,Mutation,Total_Cells,Sequenced_Cells / 1,0,A,9e9,300 / 2,1,B,9e9,100",
    ],
)
def test_a_files_own_figures_need_no_option(text):
    assert share_of("B", text) == {"sample": 0.25}


def test_samples_and_figures_listed_in_one_cell_each():
    text = (
        "NODE_ID\tPARENT_ID\tMUTATIONS_AT_NODE\tSAMPLE_IDS\tNODE_FREQUENCIES / "
        "0\t-1\t\tR1,R2\t0.2,0.5 / 1\t0\tAPC,TP53\tR1,R2\t0.4,0.5 / 2\t1\tKRAS\tR1,R2\t0.4,0"
    )
    assert share_of("KRAS", text) == {"R1": 0.5, "R2": 0}


def test_shares_and_the_clones_number_survive_a_join():
    clusters = table("mutation,cluster,ccf / APC,1,1 / KRAS,2,0.4 / TP53,2,0.6 / NRAS,3,0.1")
    assert share_of("KRAS", FORK, clusters=clusters) == {"sample": 0.5}
    own = table("clone,own / 1,1 / 2,1 / 3,2")
    (tree,) = regraft.parse(FORK, clusters=clusters, prevalence=own)
    assert (tree.share("KRAS"), tree.clone_name(tree.find("KRAS"))) == ({"sample": 0.25}, "2")


def test_where_the_numbers_allow_both_readings_the_user_is_asked():
    text = "clone,x / 1,0.6 / 2,0.3 / 3,0.1"
    assert 'prevalence="shares.csv#own" or' in refusal(FORK, prevalence=table(text))
    assert share_of("1", FORK, prevalence=table(text, "#own")) == {"x": 1}
    assert share_of("1", FORK, prevalence=table(text, "#cumulative")) == {"x": 0.6}
    assert share_of("2", FORK, prevalence=table(text, "#cumulative,all-cells")) == {"x": 0.5}

    small = "clone,ccf / 1,3 / 2,1 / 3,1"
    assert "#percent" in refusal(FORK, prevalence=table(small))
    assert share_of("2", FORK, prevalence=table(small, "#percent")) == {"sample": 0.01}


def test_a_question_on_a_files_own_figures_is_a_note_that_the_option_answers():
    text = "node,parent,prevalence / A,,0.6 / B,A,0.2"
    assert share_of("B", text) == {}
    assert "prevalence to own or cumulative" in notes_of(text)
    assert share_of("B", text, prevalence="own") == {"sample": 0.25}
    assert share_of("B", text, prevalence="cumulative") == {"sample": 0.2}
    assert "prevalence" not in notes_of(text, prevalence="own")


def test_an_unheaded_table_is_read_rightly_or_asked_about():
    rng, read = random.Random(0), 0
    for _ in range(150):
        size, samples = rng.randint(1, 6), rng.randint(1, 3)
        parents = [-1, *(rng.randrange(node) for node in range(1, size))]
        counts = [[rng.randint(1, 400) for _ in range(samples)] for _ in parents]
        truth = regraft.Tree(parents, ids="ABCDEF"[:size]).with_shares(counts)
        figures = rng.choice([truth.own_shares, truth.cumulative_shares]) * rng.choice([1, 100])
        rows = zip(truth.ids, rng.choice([figures.round(4).tolist()] * 3 + [counts]), strict=True)
        lines = [",".join(map(str, [name, *row])) for name, row in rows]
        text = "\n".join([",".join(["clone", *"xyz"[:samples]]), *lines])
        try:
            (tree,) = regraft.parse(regraft.write(truth, "newick"), prevalence=table(text))
        except regraft.FormatError as error:
            asked = str(error)
        else:
            assert np.allclose(tree.label_shares(truth.ids), truth.cumulative_shares, atol=1e-3), (
                text
            )
            read += 1
            continue
        assert "Say which" in asked, text
    assert read > 100


@pytest.mark.parametrize("bad", ["-0.2", "high", "NA", "45"])
def test_a_bad_figure_is_named_with_its_line_and_costs_only_the_shares(bad):
    text = f"node,parent,ccf\nA,,1\nB,A,{bad}\n"
    assert (outlines(text), share_of("A", text)) == ("A(B)", {})
    assert "(line 3)" in notes_of(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("clone,ccf / 1,1 / 2,0.5 / 3,0.1 / 9,0.1", "line 5: The tree has no clone '9'"),
        ("clone,ccf / 1,1 / 2,oops / 3,0.1", "line 3: The figure 'oops' of '2'"),
        ("clone,ccf / 1,1 / 2,0.5", "no figure for '3'"),
        ("clone,lesion,ccf / 1,a,1 / 2,a,0.5 / 2,b,0.1 / 3,a,0", "line 4: '2' has two figures"),
        ("clone,sample,own / 1,Dx,1 / 2,Dx,1 / 3,DX,1", "line 4: The samples 'Dx' and 'DX'"),
        ("clone,sample,ccf / 1,a,1 / 2,a,0.5 / 3,a,0 / 2,b,0.5", "no figure for '1' in 'b'"),
        ("clone,vaf / 1,0.5 / 2,0.2 / 3,0.1", "allele frequencies"),
        ("clone,ccf / X,1 / Y,0.5", "No column names the tree's clones"),
    ],
)
def test_a_table_that_was_asked_for_is_refused_with_the_cause(text, said):
    assert said in refusal(FORK, prevalence=table(text))


def test_a_blank_own_share_is_none_and_is_told():
    text = "node,parent,cells / A,,30 / B,A, / C,B,10"
    assert share_of("B", text) == {"sample": 0.25}
    assert "'B' (line 3), was taken for 0" in notes_of(text)


def test_a_column_of_names_is_no_bad_figure():
    assert "shares" not in notes_of("node,parent,cells / A,,c1;c2 / B,A,c3")


def test_two_mutations_of_one_clone_cannot_give_it_two_own_shares():
    given = table("gene,cells / APC,10 / TP53,3 / KRAS,5")
    assert "line 3: 'TP53' names a clone" in refusal("(KRAS){APC,TP53};", prevalence=given)


def test_each_patient_takes_their_own_rows():
    trees = "patient,node,parent / P1,A, / P1,B,A / P2,A, / P2,B,A".replace(" / ", "\n")
    given = table("patient,clone,ccf / P1,A,1 / P1,B,0.2 / P2,A,1 / P2,B,0.7")
    assert [t.share("B")["sample"] for t in regraft.parse(trees, prevalence=given)] == [0.2, 0.7]


def test_auto_takes_the_table_of_the_trees_own_run(tmp_path):
    for run, share in (("P1", 0.2), ("P2", 0.7)):
        (tmp_path / f"{run}_ccf.csv").write_text(f"clone,x\n1,1\n2,{share}\n3,0.1")
    for run in ("P2", "P3"):
        (tmp_path / f"{run}_tree.nwk").write_text(FORK)
    assert regraft.read(tmp_path / "P2_tree.nwk", prevalence="auto")[0].share("2") == {"x": 0.7}
    for name, may_open in (("P3_tree.nwk", None), ("P2_tree.nwk", lambda path: False)):
        (tree,) = regraft.read(tmp_path / name, prevalence="auto", may_open=may_open)
        assert (tree.samples, tree.notes[-1].code) == ((), "shares-not-found")


BOTH = {"clusters": "auto", "prevalence": "auto"}
AUTO = {"prevalence": "auto"}


@pytest.mark.skipif(not MORE_TOOLS.is_dir(), reason="the files of further tools are absent")
@pytest.mark.parametrize(
    ("file", "options", "node", "sample", "kind", "share"),
    [
        (
            "phyclone/seed1/TREE.nwk",
            {"clusters": "auto"},
            "clone 1",
            "SRR385938",
            "cumulative",
            0.35,
        ),
        ("phyclone/seed1/TREE.nwk", AUTO, "1", "SRR385938", "own", 0.05),
        ("conipher/results/allTrees.txt", BOTH, "clone 3", "CRUKTOY001_S1", "cumulative", 0.608),
        ("conipher/results/allTrees.txt", AUTO, "3", "CRUKTOY001_S1", "cumulative", 0.61),
        (
            "phylogicndt/patient1_build_tree_posteriors.tsv",
            BOTH,
            "clone 3",
            "patient1_t1",
            "cumulative",
            0.99,
        ),
        ("timescape/AML_tree_edges.csv", AUTO, "3", "Diagnosis", "own", 0.2904),
        ("alpaca/tree_paths.json", AUTO, "clone2", "U_TEST0001_SU_T1.R1", "own", 0.2177),
        ("submarine/ex1_parents.csv", AUTO, "2", "sample 2", "cumulative", 0.15 / 0.75),
        ("clevrvis/Example2_withParents.xlsx", {}, "Clone B", "8", "cumulative", 0.7),
        ("ggmuller/AML-02-001.csv", {}, "FLT3_pD835V", "sample", "own", 15.8 / 89.5),
        (
            "../corpus/fitree-aml/AML_tree_df_Morita_2020.csv#0",
            {},
            "WT1",
            "sample",
            "own",
            3378 / 11074,
        ),
    ],
)
def test_the_tools_own_files(file, options, node, sample, kind, share):
    tree = regraft.read(f"{MORE_TOOLS}/{file}", **options)[0]
    shares = tree.own_shares if kind == "own" else tree.cumulative_shares
    assert shares[tree.find(node), tree.samples.index(sample)] == pytest.approx(share, abs=1e-3)
