"""Public files of further tools, and small files that are easily misread."""

import pytest

import regraft
from tests.support.corpus import CORPUS

TOOLS, HARD = CORPUS.parent / "more-tools", CORPUS.parent / "hard-inputs"
MISREAD = CORPUS.parent / "misread"
pytestmark = pytest.mark.skipif(
    not (TOOLS.is_dir() and HARD.is_dir() and MISREAD.is_dir()),
    reason="the files beside the corpus are absent",
)


@pytest.mark.parametrize(
    ("file", "clusters", "nodes", "mutations"),
    [
        ("conipher/results/allTrees.txt", "auto", 9, 484),
        ("conipher/results/consensusRelationships.txt", "auto", 9, 484),
        ("conipher/wrapper/allTrees.txt", "auto", 8, 413),
        ("phyclone/seed1/TREE.nwk", "auto", 8, 12),
        ("phyclone/seed2/TREE.nwk", "auto", 8, 12),
        ("timescape/AML_tree_edges.csv", "auto", 5, 379),
        ("phertilizer/tree.txt", "auto", 3, 1285),
        ("smchet/tiny/Tumour1.truth.3A.txt", "auto", 6, 1891),
        ("lichee/EV003.txt.trees.txt", None, 9, 44),
        ("mipup/EV003_filtered_ip_tree.dot", None, 8, 5),
        ("condor/overview_tree.dot", None, 26, 23),
        ("scarlet/output12042023ALL.dot", None, 24, 20),
        ("scarlet/output12042023ALL.edgelist", None, 24, 20),
        ("scistree/exampleLarger.mutation-tree.gml", None, 20, 20),
        ("scistree/exampleLarger.mutation-tree.txt", None, 11, 20),
        ("scicone/cluster_tree_inferred.graphviz", None, 6, 5),
        ("fastbe/CSC28/inferred_tree.dot", None, 18, 25),
        ("gppf/sim1_truetree.gv", None, 10, 20),
        ("gppf/CLL006_deep_tree.dot", None, 14, 10),
        ("graphyc/trial1/graphyc_output.dot", None, 10, 10),
        ("machina/A10.dot", None, 15, 15),
        ("oncotree2vec/60.gexf", None, 6, 4),
        ("ggmuller/AML-02-001.csv", None, 5, 4),
        ("ggmuller/K136.csv", None, 8, 7),
        ("detopt/4355.tree", None, 30, 325),
        ("phylogicndt/patient1_build_tree_posteriors.tsv#0", "auto", 6, 81),
        ("alpaca/tree_paths.json", None, 11, 11),
        ("clevrvis/Example2_withParents.xlsx", None, 5, 5),
        ("submarine/ex1_parents.csv", None, 4, 3),
    ],
)
def test_each_tool(file, clusters, nodes, mutations):
    (tree,) = regraft.read(TOOLS / file, clusters=clusters)
    assert (len(tree), len(tree.label_set)) == (nodes, mutations)


def test_two_conipher_runs_are_compatible_on_their_mutations():
    files = (TOOLS / "conipher" / run / "allTrees.txt" for run in ("results", "wrapper"))
    comparison = regraft.compare(*(regraft.read(file, clusters="auto") for file in files))
    assert comparison.verdict == "compatible"
    assert comparison.agreement.shared == comparison.agreement.agreed == 413


@pytest.mark.parametrize(
    ("file", "options", "newick"),
    [
        ("runA_allTrees.txt", {"clusters": "auto"}, "((PTEN)KRAS,NRAS){APC,TP53}"),
        ("runB_allTrees.txt", {"clusters": "auto"}, "((PTEN)KRAS,NRAS){APC,TP53}"),
        ("phycloneA.nwk", {"clusters": "auto"}, "(((PTEN)KRAS,NRAS)APC)"),
        ("phycloneB.nwk", {"clusters": "auto"}, "(((PTEN)KRAS,NRAS)APC)"),
        ("runA_allTrees.txt", {"names": HARD / "drivers.tsv"}, "((PTEN)KRAS,NRAS)APC"),
        ("runA_allTrees.txt", {"names": HARD / "cl_mut4.csv"}, "(()KRAS,NRAS){APC,TP53}"),
        ("smchet_chain.3A.txt", {}, "(((3)2)1)"),
        ("smchet_fork.3A.txt", {}, "((2,3)1)"),
        ("muts_by_clones_chain.csv", {}, "(((PTEN)KRAS)APC)"),
        ("canopy_Z.csv", {}, "((KRAS,NRAS)APC)"),
        ("adj_root_row.tsv", {}, "((cluster2,cluster3)cluster1)"),
        ("adj_R_unnamed.csv", {}, "((4)2,3)1"),
        ("adj_R.csv", {}, "((2,3)1)"),
        ("spaces1.dot", {}, "((PTEN)KRAS,NRAS){APC,TP53}"),
        ("scistree.txt", {}, "(KRAS,NRAS){APC,TP53}"),
        ("cum_plus.csv", {}, "(s3,s4){s1,s2}"),
        ("nested_brackets.dot", {}, "('(0,(1,1,1))')'(*,(1,1,0))'"),
        ("padded.dot", {}, "(1,2)0"),
        ("scarlet.edgelist", {}, "((KRAS)APC)"),
        ("scarlet_loss.dot", {}, "(((KRAS)[&lost={APC}])APC)"),
        ("condor.dot", {}, "((([&lost={APC}])KRAS)APC)"),
        ("machina_site.dot", {}, "((B_liver)B,A_colon)A"),
        ("xlabel.dot", {}, "(KRAS,NRAS)APC"),
        ("normalclone.dot", {}, "((KRAS)APC)"),
        ("neutral.dot", {}, "(-1R6)"),
        ("lace_B.csv", {}, "((KRAS,NRAS)APC)"),
        ("edges_then_leaves.txt", {}, "(1,2)0"),
        ("legend.dot", {}, "((KRAS)APC)"),
        ("sample_boxes.dot", {}, "((KRAS)APC)"),
        ("clonevol.tsv", {}, "(KRAS,NRAS){APC,TP53}"),
        ("scistree.gml", {}, "(KRAS)APC"),
        ("fish_r.txt", {}, "((2,(4)3)1)"),
        ("np_array.txt", {}, "((((4,5)3)2)1)"),
        ("phylogic_posteriors.tsv#1", {}, "((3,4)2)1"),
    ],
)
def test_each_hard_input(file, options, newick):
    assert regraft.read(HARD / file, **options) == regraft.parse(newick + ";")


@pytest.mark.parametrize(
    ("file", "options", "newick"),
    [
        ("schism_consensus.tsv", {"clusters": "schism_clusters.tsv"}, "((KRAS,NRAS)TP53)APC"),
        ("clevrvis.csv", {}, "('Clone B','Clone C')'Clone A'"),
        ("clevrvis_b.csv", {}, "(('Clone C')'Clone B')'Clone A'"),
        ("detopt.tree", {}, "((KRAS,NRAS){APC,TP53})germline"),
        ("muller_root0.csv", {}, "((KRAS,NRAS)APC)germline"),
        (
            "phylogic_tree.tsv",
            {"clusters": "phylogic.mut_ccfs.txt"},
            "('12:25398284:C:T','12:25398284:C:A')'17:7577120'",
        ),
        ("anc.ancMatrix", {"names": "anc.mutAssignment"}, "(KRAS,NRAS){APC,TP53}"),
        ("phiscs_one_edge.mutsAtEdges", {}, "({APC,TP53})germline"),
        ("phiscs_edges.mutsAtEdges", {}, "((KRAS,NRAS){APC,TP53})germline"),
        ("r_rownames_empty_last.tsv", {}, "((NRAS))APC"),
        ("clonevol_merged.tsv", {}, "((NRAS)){APC,TP53}"),
        ("clonevol_tree.tsv", {"clusters": "clonevol_variants.tsv"}, "(KRAS,NRAS)APC"),
        ("lineage_parent_fork.tsv", {}, "((2,3)1)germline"),
        ("citup_adj.tsv", {"clusters": "citup_assign_iv.tsv"}, "((2,1){0,3})germline"),
        ("pairtree_treejson.json", {}, "((2,3)1)germline"),
        ("compass_genotypes_hom.tsv", {}, "(('KRAS p.G12D','NRAS p.Q61K')'APC p.R1450X')germline"),
        ("note.xlsx", {}, "((APC)KRAS,NRAS)TP53"),
        ("foot.xlsx", {}, "((APC)KRAS,NRAS)TP53"),
    ],
)
def test_each_input_that_was_misread(file, options, newick):
    files = {option: MISREAD / name for option, name in options.items()}
    assert regraft.read(MISREAD / file, **files) == regraft.parse(newick + ";")


def test_the_mutations_at_edges_are_the_tree_of_their_matrix():
    edges, matrix = (
        regraft.read(TOOLS / "phiscs" / f"data1.{end}") for end in ("mutsAtEdges", "CFMatrix")
    )
    assert edges == matrix


@pytest.mark.parametrize(
    "pattern", ["medicc*/*", "cellphy*/*", "siclonefit/*", "medicc_*", "cellphy_*"]
)
def test_trees_of_cells_and_samples_are_refused(pattern):
    files = [*TOOLS.glob(pattern), *MISREAD.glob(pattern)]
    assert files
    for file in files:
        with pytest.raises(regraft.FormatError, match="leaf-labelled"):
            regraft.read(file)
