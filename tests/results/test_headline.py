"""The graded headline, its warnings, and the summary that they make."""

import json

import pytest

import regraft
from regraft.results.summary import further_caveats
from tests.support.corpus import CORPUS, needs_corpus

CHAIN = "((((({})E)D)C)B)A;"


def codes(traces):
    return [trace.code for trace in traces]


@pytest.mark.parametrize(
    ("a", "b", "grade", "sentence"),
    [
        ("(B,C)A;", "(C,B)A;", "identical", "are identical"),
        ("({B,C})A;", "((C)B)A;", "compatible", "are compatible: neither contradicts the other"),
        ("A;", "A;", "doubtful", "are identical, but hold only one mutation"),
        ("(B)A;", "(C)A;", "doubtful", "look compatible, but share only one mutation"),
        (
            "(B,C,D)A;",
            "(B,E)A;",
            "doubtful",
            "look compatible, but share under half of what they hold",
        ),
        (CHAIN.format("X"), "(((((E)D)C)B)X)A;", "minor", "agree except for when X arose"),
        ("((X)B,C,D)A;", "(B,(X)C,D)A;", "minor", "agree except for where X belongs"),
        (
            "((X)B,(Y)C,D,E,F,G,H)A;",
            "(B,C,(X)D,(Y)E,F,G,H)A;",
            "minor",
            "agree except for where X and Y belong",
        ),
        (CHAIN.format("X"), "(((((E)X)D)C)B)A;", "minor", "agree except for the order of E and X"),
        (
            "((C)B)A;",
            "(B,C)A;",
            "partial",
            "agree in part, but not on whether C shares a branch with B",
        ),
        ("((B)A)GL;", "((A)B)GL;", "major", "disagree on the order of A and B"),
    ],
)
def test_the_headline_is_graded_and_names_the_cause(a, b, grade, sentence):
    headline = regraft.compare(a, b).headline
    assert (headline.grade, headline.sentence) == (grade, f"The trees {sentence}.")


def test_the_summary_is_the_headline_the_agreement_and_the_count():
    assert regraft.compare("((X)B,C,D)A;", "(B,(X)C,D,Z)A;").summary == (
        "The trees agree except for where X belongs. They agree on 4 of the 5 mutations that both "
        "have; the exception is X. Where they disagree, they are in conflict: 1 change turns one "
        "into the other, and no fewer will do. "
        "Not compared: 1 mutation that only one tree has."
    )


def test_a_tie_blames_neither_alone():
    assert "the exception is either B or C." in regraft.compare("((C)B)A;", "((B)C)A;").summary
    summary = regraft.compare("(((D)C)B)A;", "(((B)C)D)A;").summary
    assert "the 2 exceptions can be chosen in several ways" in summary


def test_no_fewer_will_do_is_said_only_of_what_is_proved():
    rough = regraft.compare("((((((F)E)D)C)B)A)R;", "((((((A)C)E)B)F)D)R;", method="four-step")
    assert "not proved" in rough.summary and "no fewer" not in rough.summary
    assert codes(rough.caveats) == ["not-proved"] and not further_caveats(rough)

    pair = "(({b,d,e},c)a)germline;", "(({c,e}){a,b,d})germline;"
    least, fixed = (regraft.compare(*pair, method=name) for name in ("auto", "fixed-order"))
    assert "1 change turns one into the other, and no fewer will do." in least.summary
    assert "That is the fewest for one assumed order within clones" in fixed.summary
    assert "no fewer" not in fixed.summary
    assert "order-assumed" in set(codes(fixed.caveats)) - set(codes(least.caveats))


def test_a_conflict_of_one_pairing_alone_is_not_called_a_conflict():
    pair = "(TP53,(NRAS){KRAS,TP53})germline;", "((NRAS)TP53)germline;"
    fixed = regraft.compare(*pair, method="fixed-order")
    assert fixed.verdict == "conflict" and fixed.headline.grade == "doubtful"
    assert "may be in conflict" in fixed.headline.sentence and "are in conf" not in fixed.summary


def test_possible_cluster_numbers_are_said_first_and_are_no_clean_pass():
    found = regraft.compare("((3)2)1;", "((3)2)1;")
    assert found.summary.startswith("These labels may be cluster numbers.")
    assert found.headline.grade == "doubtful" and "the option clusters" in found.summary
    assert "cluster" not in regraft.compare("((3)2)1;", "((3)X)1;").summary


def test_a_table_beside_the_files_is_named_and_joining_it_ends_the_warning(tmp_path):
    (tmp_path / "allTrees.txt").write_text("### 1 trees\n# tree 1\n1\t2\n2\t3\n")
    table = "mutation_id\ttreeCLUSTER\n" + "".join(f"{n}0\t{n}\n" for n in (1, 2, 3))
    (tmp_path / "treeTable.tsv").write_text(table)
    [bare], [joined] = (regraft.read(tmp_path / "allTrees.txt", clusters=x) for x in (None, "auto"))
    assert "treeTable.tsv lies beside them" in regraft.compare(bare, bare).summary
    assert regraft.compare(joined, joined).headline.grade == "identical"


def test_a_respelling_that_hides_a_conflict_is_told_with_the_step_and_never_applied():
    a, b = "(((KRAS)TP53)NPM1_p.L287fs)GL;", "(((NPM1_p.W288fs)KRAS)TP53)GL;"
    found = regraft.compare(a, b)
    assert (found.verdict, found.headline.grade) == ("compatible", "doubtful")
    assert "If so, the trees are in conflict, and agree on 2 of 3" in found.summary
    assert codes(found.headline.warnings) == ["respelling"]
    for step in ({"rename": found.headline.rename}, {"match": "gene"}):
        then = regraft.compare(a, b, **step)
        assert (then.verdict, then.agreement.agreed, then.headline.warnings) == ("conflict", 2, [])


def test_a_respelling_that_changes_nothing_is_a_caveat_said_once():
    found = regraft.compare("(NTRK,B,C,X)A;", "(NTRK1,B,C)A;")
    assert found.headline.grade == "compatible" and not found.headline.warnings
    assert sum("NTRK1" in x.sentence and "NTRK " in x.sentence for x in further_caveats(found)) == 1


def test_the_headline_is_plain_json():
    headline = regraft.compare("((KRAS_G12D)B,C)A;", "((B)KRAS-G12D,C)A;").headline.to_dict()
    assert json.loads(json.dumps(headline)) == headline
    assert headline["rename"] == {"KRAS-G12D": "KRAS_G12D"}
    assert 'set the option match to "variant"' in headline["warnings"][0]["sentence"]


def test_why_takes_a_gene_and_speaks_of_the_agreement():
    found = regraft.compare("((KRAS_p.G12D)B,C,KRAS_p.A1V)A;", "(B,(KRAS_p.G12D)C)A;")
    told = codes(found.why("kras"))
    assert told[0] == "fate-moved" and told[-2:] == ["fate-set-aside", "label-agreement"]
    with pytest.raises(regraft.RegraftError, match=r"Did you mean .KRAS_p"):
        found.why("KRA")


@needs_corpus
def test_every_sample_of_two_real_files_gives_what_its_warning_foretells():
    first, second = (
        {tree.name: tree for tree in regraft.read(CORPUS / f"oncotreevis/trees_aml_{name}.json")}
        for name in ("morita", "compass")
    )
    warned = {}
    for name in sorted(first.keys() & second.keys()):
        if first[name].label_set.isdisjoint(second[name].label_set):
            continue
        found = regraft.compare(first[name], second[name])
        if found.headline.rename:
            then = regraft.compare(first[name], second[name], rename=found.headline.rename)
            [told] = (x.evidence for x in found.caveats if x.code == "respelling")
            assert told["then"]["outcome"] == then.verdict
            assert told["then"]["agreeing"] == [then.agreement.agreed] * 2
            warned[name] = found.headline.grade, told["changes"]
    assert warned["AML-49-001"] == ("doubtful", ["verdict", "exceptions", "trunk"])
    assert warned["AML-38-001"] == ("minor", ["trunk"])


def test_auto_is_advised_only_if_it_would_find_each_trees_table(tmp_path):
    for run, tree in ("one", "(2,3)1;"), ("two", "((3)2)1;"):
        (tmp_path / run).mkdir()
        (tmp_path / run / "tree.nwk").write_text(tree)
    table = "mutation_id,cluster_id\nAPC,1\nKRAS,2\nTP53,3\n"
    advice = []
    for run in "one", "two":
        (tmp_path / run / "clusters.csv").write_text(table)
        advice.append(regraft.compare(*sorted(tmp_path.glob("*/tree.nwk"))).summary)
    assert all("clusters.csv lies beside" in summary for summary in advice)
    assert ['"auto"' in summary for summary in advice] == [False, True]
