"""`match`, and the guesses at respellings that are never applied."""

import random
from itertools import permutations

import pytest

import regraft
from regraft import Tree
from regraft.prepare import prepare
from regraft.prepare.spelling import matched
from regraft.prepare.spelling_guesses import likely_respellings
from tests.support.clone_trees import clone_tree


def chain(*labels, **more):
    return Tree(range(-1, len(labels) - 1), labels=labels, **more)


def test_variant_matches_notation_and_nothing_else():
    a = chain("APC", "TP53_p.Arg213Ter", "KRAS G12D", "NPM1 p.L287fs")
    b = chain("APC", "KRAS:p.G12D", "TP53 R213X", "NPM1 p.W288fs")
    assert regraft.compare(a, b).verdict == "compatible"
    found = regraft.compare(a, b, match="variant")
    assert found.verdict == "conflict" and found.preparation.only_in_a == ["NPM1 p.L287fs"]
    assert found.why("TP53_p.Arg213Ter") == found.why("TP53") == found.why("TP53 R213X")


def test_gene_makes_repeats_copies_and_keeps_losses_apart():
    a = chain(
        "APC", "TET2 p.A1V", "TET2 p.C2F", "TET2 CNA -", "s9", losses=[[]] * 4 + ["TET2 p.A1V"]
    )
    found = regraft.compare(a, chain("APC R5X", "TET2 p.D3E", "s9"), match="gene")
    assert found.preparation.shared == 3 and found.why("TET2 p.D3E") == found.why("TET2")
    assert set(found.preparation.only_in_a) == {"TET2 (copy 2)", "TET2 (lost)", "TET2 loss"}
    assert {"matched", "no-gene-named"} <= {caveat.code for caveat in found.caveats}


@pytest.mark.parametrize(
    "labels",
    [
        *(("TP53 p.R175H", f"{event} TP53") for event in ("Loss", "Gain", "CNLOH")),
        ("Loss TP53", "CNLOH TP53"),
        ("ALK p.F1174L", "ALK fusion"),
        ("RK26:17:7577120:C:T", "RK26:3:10183000:G:A"),
        ("TCGA-05-4384:17:7577120:C:T", "TCGA-05-4384:17:7577539:G:A"),
        ("RK26_mut1", "RK26_mut2"),
        ("NG_017013.2:g.5A>T", "NG_007524.1:g.9C>T"),
    ],
)
def test_gene_never_makes_two_events_one(labels):
    assert regraft.compare(chain(*labels), chain(*labels[::-1]), match="gene").verdict == "conflict"


def test_the_headline_calls_no_small_variant_a_loss():
    labels = "TP53_frameshift_deletion", "SMAD4_exon9_stop_gain"
    said = regraft.compare(chain("APC", *labels), chain("APC", *labels[::-1])).headline.sentence
    assert "TP53" in said or "SMAD4" in said
    assert "TP53 loss" not in said and "SMAD4 gain" not in said


def test_variant_takes_chromosomes_23_and_24_for_x_and_y():
    a, b = chain("23:47308115", "24:2655180"), chain("chrX:47308115", "Y_2655180")
    assert regraft.compare(a, b, match="variant").verdict == "identical"


def test_gene_takes_the_gene_that_a_table_gives():
    a = chain("3:101", "17:5", genes={"3:101": "VHL", "17:5": "TP53"})
    assert regraft.compare(a, chain("VHL p.A1V", "TP53"), match="gene").verdict == "identical"


def test_the_spelling_chosen_does_not_depend_on_the_order_of_the_trees():
    trees = [chain("APC", x) for x in ("KRAS_p.G12D", "KRAS G12D", "KRAS:G12D")]
    for order in permutations(trees):
        assert matched(order, "variant")[0] == [trees[1]] * 3


@pytest.mark.parametrize("seed", range(20))
def test_another_notation_changes_no_number(seed):
    rng = random.Random(seed)
    a, b = clone_tree(rng, repeats=True), clone_tree(rng, repeats=True)

    def respelt(tree, form):
        gained, lost = (
            [[form.format(x) for x in held] for held in nodes]
            for nodes in (tree.labels, tree.losses)
        )
        return Tree(tree.parents, labels=gained, losses=lost)

    plain = regraft.compare(a, b)
    for match in ("variant", "gene"):
        found = regraft.compare(respelt(a, "GN{}_p.Arg2Ter"), respelt(b, "GN{} R2X"), match=match)
        assert found.rearrangement.distance == plain.rearrangement.distance
        assert (found.verdict, found.agreement.agreed) == (plain.verdict, plain.agreement.agreed)


def test_an_unknown_match_is_refused():
    with pytest.raises(regraft.RegraftError, match="'exact', 'variant' or 'gene'"):
        regraft.compare("(B)A;", "(B)A;", match="genes")


@pytest.mark.parametrize(
    ("a", "b", "reason"),
    [
        ("TP53 p.R213X", "TP53_R213*", "notation"),
        ("chr17:7577120", "17_7577120_C_T", "position"),
        ("NPM1 p.L287fs", "NPM1 p.W288fs", "gene"),
        ("U2AF1 p.Q84R", "U2AF1 p.Q157R", "gene"),
        ("RUNX1 splicing", "RUNX1 splice-donor", "gene"),
        ("KRAS", "KRAS p.G12D", "gene"),
        ("-EZH2", "EZH2 CNA -", "gene"),
        ("NTRK", "NTRK1", "spelling"),
        ("tp53", "TP53", "spelling"),
        ("P0U2AF1", "POU2AF1", "spelling"),
        ("KRAS p.G12D", "KRAS p.G12V", None),
        ("KRAS p.G12D", "KRAS p.G13D", None),
        ("KRAS", "NRAS", None),
        ("RUNX1 p.S318fs", "RUNX1 CNA loh", None),
        ("17_7577120_C_A", "17_7577120_C_T", None),
        ("s101", "s1011", None),
    ],
)
def test_only_labels_that_look_like_one_mutation_are_suspected(a, b, reason):
    assert likely_respellings([a], [b]) == ([(a, b, reason)] if reason else [])
    assert likely_respellings([b], [a]) == ([(b, a, reason)] if reason else [])


def test_the_nearest_is_suspected_and_of_two_as_near_neither():
    near = likely_respellings(["TET2 p.N483fs"], ["TET2 p.C505fs", "TET2 p.A484fs"])
    assert [pair.b for pair in near] == ["TET2 p.A484fs"]
    assert not likely_respellings(["KRAS"], ["KRAS p.G12D", "KRAS p.G12V"])


@pytest.mark.parametrize("more", [(), ("APC",)])
def test_matching_by_gene_keeps_each_variant_at_its_node(more):
    a, b = chain("TP53", "FLT3 p.V491L", *more), chain("TP53", "FLT3 p.D835Y")
    sides = prepare(a, b, match="gene").sides
    assert [side.tree.labels[1] for side in sides.values()] == [("FLT3",), ("FLT3",)]
    assert [side.before_matching.labels for side in sides.values()] == [a.labels, b.labels]
    assert prepare(a, b).sides["a"].before_matching is None
