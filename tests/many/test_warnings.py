import regraft
from regraft import Tree
from regraft.render.kinds import rendered
from tests.support.corpus import CORPUS, needs_corpus

MEASURE = "link-and-cut"


def called(names, text, **options):
    return [
        tree._replace(name=name, **options)
        for name, tree in zip(names, regraft.parse(text), strict=True)
    ]


def codes(traces):
    return [trace.code for trace in traces]


def test_several_patients_have_no_central_tree():
    trees = called(["P1_0", "P1_1", "P2_0"], "((c)b)a; (b,c)a; ((c,d)b)a;")
    summary = regraft.summarise(trees, MEASURE)
    assert summary.summary.startswith(
        "By their names, these are the trees of 2 patients (P1 and P2)"
    )
    assert not summary.centre.proved
    assert "most central" not in summary.summary
    assert 'id="central-tree"' not in rendered(summary, "html").decode()
    assert codes(regraft.distance_matrix(trees, MEASURE).notes)[0] == "several-patients"
    assert regraft.summarise(trees[:2], MEASURE).warnings == []


def test_names_alone_only_raise_a_doubt_where_the_labels_are_the_same():
    trees = called(["scite_0", "scite_1", "sphyr_0"], "((c)b)a; (b,c)a; ((b)c)a;")
    summary = regraft.summarise(trees, MEASURE)
    assert summary.summary.startswith("The trees' names suggest 2 patients")
    assert summary.centre.proved
    stated = [tree._replace(patient=tree.name[:5]) for tree in trees]
    assert not regraft.summarise(stated, MEASURE).centre.proved


@needs_corpus
def test_clusters_that_are_patients_are_said_to_be():
    trees = regraft.read(CORPUS / "oncotreevis/trees_tracerx421.json.max20trees")
    summary = regraft.summarise([tree for tree in trees if "CRUK000" in tree.name], MEASURE)
    assert summary.summary.startswith("These are the trees of 3 patients")
    assert [*map(str, summary.findings)] == [
        "The 3 clusters are the patients, and not rival accounts of one tumour."
    ]


def test_numbers_are_doubted_across_files_but_not_within_one(tmp_path):
    (tmp_path / "run.nwk").write_text("((3)2)1; (2,3)1;")
    (tmp_path / "other.nwk").write_text("((2)3)1;")
    assert regraft.summarise(tmp_path / "run.nwk", MEASURE).warnings == []
    summary = regraft.summarise(tmp_path, MEASURE)
    assert codes(summary.warnings) == ["cluster-numbers"]
    assert summary.summary.startswith(summary.warnings[0].sentence)


def test_a_second_spelling_is_pointed_out_and_matched_only_on_request():
    trees = ["((KRAS_G12D)APC)TP53;", "((APC)KRAS_p.Gly12Asp)TP53;", "((APC)KRAS_G12D)TP53;"]
    exact = regraft.summarise(trees, MEASURE)
    assert "KRAS_G12D and KRAS_p.Gly12Asp may be one mutation" in exact.summary
    assert "match to variant" in exact.summary
    for match in ("variant", "gene"):
        summary = regraft.summarise(trees, MEASURE, match=match)
        assert (summary.distinct, summary.warnings, summary.to_dict()["match"]) == (2, [], match)
        assert "matched" in codes(summary.notes)
        cell = regraft.distance_matrix(trees, MEASURE, match=match).values[0, 1]
        assert cell == regraft.compare(*trees[:2], match=match).link_and_cut.distance == 2


def test_two_labels_of_one_tree_are_no_respelling():
    trees = ["((KRAS_G12D)APC)TP53;", "((KRAS_p.G12D)APC)TP53;", "(KRAS_G12D,KRAS_p.G12D)TP53;"]
    assert "spellings-differ" not in codes(regraft.summarise(trees, MEASURE).warnings)


def test_an_edge_is_called_by_its_genes():
    genes = {"chr12:25398284:C:T": "KRAS"}
    trees = [
        Tree(parents, ids=["TP53", "APC", *genes], genes=genes)
        for parents in ([-1, 0, 1], [-1, 0, 0])
    ]
    assert str(regraft.summarise(trees, MEASURE).doubts[0]).startswith("KRAS directly under APC")
