"""What the findings say of known pairs."""

import pytest

import regraft
from regraft.findings import Findings


def findings(a, b, highlight=(), **options):
    return Findings(regraft.compare(a, b, **options), highlight, ["P", "Q"])


def codes(statements):
    return [statement.code for statement in statements]


def told(statements):
    return list(map(str, statements))


def test_an_exception_is_told_once_however_many_edits_it_takes():
    assert told(findings("((((D)C)B)KRAS)GL;", "((((D)KRAS)C)B)GL;").disagreements) == [
        "In P, KRAS is in the earliest clone; before B and C. "
        "In Q, it is before any branching, directly after C; also after B."
    ]


def test_a_moved_branch_and_mutations_that_move_alike_are_one_difference():
    found = findings("(((Y)X,Z){A,C,D,E},{B,F,G,H})R;", "({A,C,D,E},((Y)X,Z){B,F,G,H})R;")
    [row] = found.exceptions()
    assert (row.subject.sentence, row.tie) == ("X, Z and Y", None)
    assert row.b.sentence.startswith("On a branch, after the clone of B. Also after F, G and H. ")


def test_a_place_is_the_one_drawn_even_under_a_mutation_set_aside():
    [row] = findings("((X)A,B)R;", "(A,((X)Z)B)R;").exceptions()
    assert row.b.sentence.startswith("On a branch, directly after Z. Also after B.")


def test_a_finer_tree_is_no_conflict():
    found = findings("({B,C})A;", "((C)B)A;")
    assert not found.disagreements and not found.cautions
    assert told(found.refinements) == [
        "Q puts in order the mutations of 1 clone of P, such as B before C. That is no conflict."
    ]


def test_the_extent_is_one_share_and_each_count_of_clones():
    assert findings("(({X,Y})A,{B,C},Q)R;", "(A,({X,Y}){B,C})R;").extent.sentence == (
        "They agree on 4 of the 6 mutations that both have (67%). P has 5 clones, and Q has 4."
    )


def test_numbers_are_introduced_as_mutations():
    found = findings("((3)2)1;", "((2)3)1;")
    assert "In P, mutation 3 is before any branching, directly after mutation 2" in str(
        found.disagreements[0]
    )
    assert codes(found.warnings) == ["cluster-numbers"] and not found.cautions


def test_losses_copies_and_spellings_are_each_cautioned():
    first = regraft.Tree(
        [-1, 0, 0, 1], labels=["A", ["B", "NTRK"], "B", []], losses=[[]] * 3 + ["A"]
    )
    found = findings(first, "(B,NTRK1)A;")
    assert codes(found.cautions) == [
        "caution-set-aside",
        "respelling",
        "caution-losses",
        "caution-copies",
    ]
    assert "A (lost)" in found.cautions[0].sentence


def test_only_agreements_stand_under_agreements():
    assert not findings("((B)NPM1_L287fs)GL;", "((B)NPM1_W288fs,C)GL;").agreements
    assert told(findings("((B)A)GL;", "((A)B)GL;").agreements) == [
        "In both trees A and B come before any branching."
    ]


def test_matching_by_gene_is_cautioned():
    [caution] = findings("(KRAS_G12D)APC;", "(KRAS_G12V)APC;", match="gene").cautions
    assert "two different variants of one gene count as the same" in caution.sentence


def test_a_gene_that_a_table_gives_is_found_and_shown():
    named = regraft.Tree([-1, 0], labels=["3:101", "17:5"], genes={"3:101": "VHL"})
    found = findings(named, named, "VHL")
    assert found.highlighted == {"3:101"} and "start with VHL" in found.agreements[0].sentence


def test_renaming_is_cautioned():
    found = findings("(B)A;", "(b)A;", rename={"b": "B"})
    assert told(found.cautions) == ["Renamed as asked: b to B."]


@pytest.mark.parametrize(
    ("typed", "label", "hit"),
    [
        ("KRAS", "KRAS_p.G12V", True),
        ("kras", "KRAS", True),
        ("KRAS G12V", "KRAS_p.G12V", True),
        ("KRAS p.G12V", "KRAS:G12V", True),
        ("KRAS G12D", "KRAS_p.G12V", False),
        ("FLT3", "FLT3-ITD", True),
        ("ALK", "EML4-ALK", True),
        ("Jag2", "ENSMUSG01.6_Jag2.chr12.1129.G.C", True),
        ("HLA-A", "HLA-A_p.X1Y", True),
        ("HLA-A", "HLA-B_c.35G>A", False),
        ("TP53", "TP53BP1", False),
        ("RAS", "KRAS", False),
        ("NOTCH1", "NOTCH10", False),
        ("MET", "TP53_p.Met1Val", False),
        ("HOXA11", "HOXA11-AS1", False),
        ("A", "TP53_c.35G>A", False),
        ("1", "DNMT3A_1", False),
        ("1", "1", True),
        (".*", "KRAS", False),
    ],
)
def test_a_gene_matches_as_people_type_it(typed, label, hit):
    tree = regraft.Tree.from_parents({"top": None, label: "top"})
    assert findings(tree, tree, [typed]).highlighted == ({label} if hit else set())


def test_a_gene_is_placed_in_each_tree_or_said_to_be_missing():
    found = findings("((TP53)KRAS,RB1)APC;", "((KRAS)TP53,BRAFV600E)APC;", "kras, RB1,BRAF,KRAS,")
    after = "On a branch, directly after "
    assert [tuple(map(str, placing)) for placing in found.highlights] == [
        ("KRAS", after + "APC", after + "TP53", "On how it relates to TP53"),
        ("RB1", after + "APC", "Not in this tree", "Only one tree has it"),
    ]
    assert found.absent.sentence == (
        "BRAF is in neither tree under that name. This does not rule out a mutation in the tumour. "
        "Similar names in the trees: BRAFV600E."
    )


@pytest.mark.parametrize("typed", ["KRAS G12D", "KRAS_p.G12D", "KRAS TP53", "BRAF;KRAS"])
def test_a_near_match_is_pointed_out(typed):
    found = findings("(KRAS_p.G12V)APC;", "(KRAS_p.G12V)APC;", typed)
    assert found.absent.sentence.endswith("Similar names in the trees: KRAS_p.G12V.")


def test_a_gene_that_only_one_tree_loses_is_not_called_undisputed():
    losing = regraft.Tree([-1, 0, 1], labels=["APC", "KRAS", []], losses=[[], [], "KRAS"])
    placing = findings("(KRAS)APC;", losing, "KRAS").highlights[0]
    assert (
        placing.b.sentence
        == "Before any branching, directly after APC; lost again in a later clone"
    )
    assert placing.disputed.sentence == "On whether it is lost"


def test_a_gene_answers_for_its_losses_and_copies_but_those_words_match_nothing():
    tree = regraft.Tree([-1, 0, 0, 1], labels=["R", "APC", "APC", []], losses=[[]] * 3 + ["APC"])
    assert findings(tree, tree, "APC").highlighted == {"APC (copy 1)", "APC (copy 2)", "APC (lost)"}
    assert not findings(tree, tree, "lost,copy").highlighted


def test_highlighted_genes_come_first():
    a, b = "(({C,D,E,F,G,ZEB}){A,H,I,J,K,L,M},P)R;", "({A,H,I,J,K,L,M},({C,D,E,F,G,ZEB})P)R;"
    assert "ZEB" not in str(findings(a, b).disagreements[0])
    assert "In P, ZEB, C" in str(findings(a, b, "ZEB").disagreements[0])


def test_highlight_must_list_genes():
    with pytest.raises(regraft.RegraftError, match="must list genes"):
        findings("A;", "A;", 5)


def tree(parents, labels, losses=None):
    return regraft.Tree(parents, labels=labels, losses=losses)


def test_losses_and_repeats_do_not_swell_the_number_of_mutations():
    first = tree([-1, 0, 1, 0, 0], ["R", "A", [], "A", "N"], [[], [], "A", [], []])
    found = findings(first, "(A)R;")
    assert found.cautions[0].sentence.startswith("1 mutation, 1 loss and 1 repeat were not compa")
    assert "do not mean copy number" in found.cautions[-1].sentence
    assert "less any that are lost" in found.key.sentence
    assert "all 5 mutations, losses and repeats" in findings(first, first).extent.sentence


def test_a_tree_that_names_a_gene_otherwise_does_not_seem_to_lack_it():
    found = findings("(NPM1_p.L287fs,NTRK)R;", "(NPM1_p.W288fs,NTRK1)R;", "NPM1,NTRK1")
    rows = {label: (a.sentence, b.sentence) for label, a, b, _ in found.highlights}
    assert rows["NPM1_p.L287fs"][1] == "Not in this tree, which has NPM1_p.W288fs"
    assert rows["NTRK1"][0] == "Not in this tree, which has NTRK"


@pytest.mark.parametrize(
    ("first", "second", "warned"),
    [
        ("KRAS_p.G12D", "KRAS_p.G12V", True),
        ("KRAS_p.G12V", "NRAS_p.Q61R", False),
        ("SNV_12", "SNV_345", False),
        ("chr1_100_A_T", "chr1_2345_G_C", False),
    ],
)
def test_two_variants_of_one_gene_are_pointed_out(first, second, warned):
    found = findings(f"({first})R;", f"({second})R;")
    assert ("caution-same-gene" in codes(found.cautions)) == warned


def test_the_mutation_that_was_compared_leads_its_gene():
    found = findings("(FLT3-ITD,FLT3-D835)R;", "(FLT3-ITD,X)R;", "FLT3")
    label, *_, disputed = found.highlights[0]
    assert (label, disputed.sentence) == ("FLT3-ITD", "None among the shared mutations")


def test_a_gene_on_one_trunk_only_is_not_called_undisputed_and_the_cause_is_given():
    found = findings("(KRAS)TP53;", "(KRAS,Z)TP53;", "KRAS")
    assert found.highlights[0].disputed.sentence == "On whether it comes before any branching"
    assert found.refinements[0].sentence.endswith("due to mutations that only one tree has.")


def test_the_trunk_is_not_passed_off_as_clonal():
    warning = "need not be in every tumour cell"
    assert warning in findings("(KRAS)APC;", "(KRAS)APC;").key.sentence


def test_a_gene_cannot_be_found_among_positions():
    positions = tree([-1, 0], ["3:10183865", "chrX:5"])
    assert "positions or numbers" in findings(positions, positions, "VHL").absent.sentence
    assert "positions" not in findings("(2)1;", "(2)1;", "7").absent.sentence
    assert "positions" not in findings("(TP53)RB1;", "(TP53)RB1;", "VHL").absent.sentence


def test_clone_numbers_are_not_passed_off_as_single_mutations():
    found = findings("v1 v2\nv1 v3\n", "v1 v2\nv2 v3\nv3 KRAS\n")
    assert "may be a whole clone" in found.cautions[-1].sentence


def test_mutations_that_a_file_leaves_unplaced_are_counted(tmp_path):
    path = tmp_path / "case.params.json"
    path.write_text(
        '{"clusters": [["A"], ["B"]], "structures": [[0, 1]], "garbage": ["C", "D", "E"]}'
    )
    assert [caution.sentence for caution in findings(path, "((B)A)GL;").cautions] == [
        "The input for P lists 3 mutations with no place in that tree."
    ]
