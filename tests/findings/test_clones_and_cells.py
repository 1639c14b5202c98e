"""What is said of clones and of cells: known pairs, and sentences read back against the trees."""

import random
import re

import pytest

import regraft
from regraft.findings import Findings
from regraft.model import edits
from regraft.model.facts import Facts
from regraft.render.kinds import rendered
from regraft.render.terminal import result_text
from tests.support.clone_trees import clone_tree, scattered_pair
from tests.support.corpus import CORPUS, needs_corpus


def told(traces):
    return list(map(str, traces))


def findings(a, b, highlight=(), **options):
    return Findings(regraft.compare(a, b), highlight, "PQ", **options)


def numbered(tree, numbers=None):
    numbers = numbers or range(1, len(tree))
    return tree._replace(facts=Facts(clones=[None, *map(str, numbers)]))


def bulk(parents, *clones, numbers=None):
    """Clone k, from 1, holds these labels; a letter in lower case stands for 20 of its own."""
    labels = [
        [
            x
            for word in clone.split()
            for x in (map(f"{word}{{}}".format, range(20)) if word.islower() else [word])
        ]
        for clone in clones
    ]
    return numbered(regraft.Tree([-1, *parents], labels=[[], *labels]), numbers)


def with_cells(newick, **cells):
    return regraft.parse(newick)[0].with_shares(cells)


def test_one_moved_clone_leads_and_the_scatter_follows():
    a = bulk([0, 1, 1, 2], "a V W", "b X Y", "c", "d TP53")
    found = findings(a, bulk([0, 1, 1, 3], "a", "b", "c V W X Y", "d TP53"))
    assert told([found.verdict, *found.key_points]) == [
        "Both trees have the same 4 clones, but clone 4 (21 mutations, with TP53) is placed "
        "differently.",
        "In P, clone 4 hangs under clone 2; in Q it hangs under clone 3.",
        "Besides, 4.7% of the mutations are assigned to another clone (4 strays).",
    ]
    assert "scattered mutations counted too" in found.changes.sentence


def test_clones_that_are_numbered_otherwise_go_by_both_numbers():
    a = bulk([0, 1, 1, 2], "a X", "b", "c", "d")
    found = findings(a, bulk([0, 1, 1, 3], "a", "b X", "c", "d", numbers=[9, 8, 2, 6]))
    assert "clone 4 of P (20 mutations) is placed" in found.verdict.sentence
    assert told(found.key_points) == [
        "In P, clone 4 hangs under clone 2; in Q, as clone 6, it hangs under clone 2 "
        "(clone 3 in P).",
        "X is assigned to clone 1 in P, but to clone 8 (clone 2 in P) in Q.",
    ]


def test_one_stray_is_the_whole_story_and_a_highlighted_one_is_named():
    found = findings(bulk([0, 1, 1], "a", "b KRAS", "c"), bulk([0, 1, 1], "a", "b", "c KRAS"))
    assert found.verdict.sentence == (
        "Both trees have the same 3 clones, arranged alike, but KRAS is assigned to another clone."
    )
    genes = "KRAS ATM NF1 RB1"
    pair = bulk([0, 1, 1], "a", f"b {genes}", "c"), bulk([0, 1, 1], "a", "b", f"c {genes}")
    assert not findings(*pair).key_points
    asked = findings(*pair, "KRAS")
    assert told(asked.key_points) == ["KRAS is assigned to clone 2 in P, but to clone 3 in Q."]
    assert asked.highlights[0].disputed.sentence == "On which clone it is in"


def test_a_split_clone_is_told_and_is_not_called_moved():
    found = findings(bulk([0, 1], "a X", "b c"), bulk([0, 1, 2], "a", "b X", "c"))
    assert found.verdict.sentence.endswith(
        "3 in Q; they differ in which clones are split or merged."
    )
    assert found.key_points[0].sentence.startswith(
        "What P has as clone 2 (40 mutations), Q splits into clone 2 (21 mutations) and clone 3"
    )


def test_the_scatter_is_told_once_beside_a_split():
    a, b = bulk([0, 1], "a V W X Y", "b c"), bulk([0, 1, 2], "a", "b V W X Y", "c")
    assert regraft.compare(a, b).summary.count("are assigned to another clone") == 1


@pytest.mark.parametrize(
    ("parents", "how"),
    [
        ([0, 1, 2, 2], ", with another clone branching off between them."),
        ([0, 1, 1, 2], ", which do not lie on one branch."),
        ([0, 1, 2, 3], " and clone 3 (20 mutations)."),
    ],
)
def test_a_merge_is_told_as_one_and_blames_no_clone_that_stayed(parents, how):
    found = findings(bulk(parents, "a X", "b e", "c", "d"), bulk([0, 1, 2], "a", "b e c", "d X"))
    assert found.verdict.sentence.endswith("they differ in which clones are split or merged.")
    assert found.key_points[0].sentence.endswith(how)


def test_a_parent_that_only_keeps_its_number_is_not_told_as_the_same():
    a = bulk([0, 1, 2], "a X", "b c e", "d")
    found = findings(a, bulk([0, 1, 2, 2], "a", "b", "d X", "c e"))
    assert found.key_points[0].sentence.endswith("under clone 2 (not the same as in P).")


def test_a_gene_is_not_said_to_be_in_conflict_with_its_own_clone():
    a, b = bulk([0, 1], "a X", "b c TP53 d"), bulk([0, 1, 1], "a", "b c TP53 X", "d")
    assert findings(a, b, "TP53").highlights[0].disputed.sentence == "On whether its clone is split"


def test_a_clone_of_one_tree_is_not_blamed_for_what_is_scattered_into_it():
    a, b = bulk([0, 1], "a X Y Z", "b"), bulk([0, 1, 2], "a", "b Z", "new X Y")
    found = findings(a, b)
    assert found.verdict.sentence.endswith("; X and Y are placed differently.")
    assert "and 2 mutations of clone 3 (22 mutations)" in found.key_points[1].sentence


def test_the_one_gene_among_the_strays_is_named_with_its_cells():
    a = bulk([0, 1, 2], "a b c TP53 s", "d e", "f g h").with_shares([0, 60, 35, 5])
    b = bulk([0, 1, 2], "a b c", "d e", "f g h TP53 s").with_shares([0, 60, 35, 5])
    for highlight in "", "TP53":
        assert told(findings(a, b, highlight).key_points) == [
            "TP53 is assigned to clone 1 in P (100% of the cells), but to clone 3 in Q (5.0% of "
            "the cells).",
            "Strays aside, no cells of P or Q are in dispute.",
        ]
    assert told(findings(a, b).clonal) == [
        "Clonal in both trees: clone 1, in 100% of the cells. But 21 mutations are clonal in only "
        "one tree."
    ]


def test_a_named_stray_in_far_more_cells_of_one_tree_is_not_a_clean_pass():
    a, b = bulk([0, 1], "a TP53", "b"), bulk([0, 1], "a", "b TP53")
    comparison = regraft.compare(*(tree.with_shares([0, 95, 5]) for tree in (a, b)))
    assert (comparison.verdict, comparison.headline.grade) == ("compatible", "notable")
    assert regraft.verify(comparison.to_dict()).checked


def test_a_clone_whose_share_differs_goes_by_its_name():
    a, b = bulk([0, 1], "a X", "b TP53"), bulk([0, 1], "a", "b TP53 X")
    found = findings(a.with_shares([0, 30, 70]), b.with_shares([0, 70, 30]))
    assert told(found.notable) == [
        "The share of clone 2 (21 mutations, with TP53) differs: 70.0% of the cells in P, and "
        "30.0% in Q."
    ]


def test_each_count_says_once_whether_it_includes_the_strays():
    a, b = bulk([0, 1, 1], "a X", "b", "c"), bulk([0, 1, 2], "a", "b", "c X")
    comparison = regraft.compare(a, b, chance=True)
    assert re.search("Without the strays.*counted too.*They agree on", comparison.summary)
    front = rendered(comparison, "markdown").decode().partition("# Appendix")[0]
    assert "1 change apart. Shuffled trees" in front


def test_a_row_gives_the_exact_variant_where_genes_were_matched():
    a, b = (regraft.Tree([-1, 0], labels=["NPM1", f"FLT3 p.{x}"]) for x in ("D835Y", "V491L"))
    [row] = Findings(regraft.compare(a, b, match="gene"), "FLT3").highlights
    assert [cell.sentence[:16] for cell in (row.a, row.b)] == [
        "As FLT3 p.D835Y.",
        "As FLT3 p.V491L.",
    ]


def test_a_copys_share_is_told_apart_from_that_of_all_copies():
    tree = regraft.Tree([-1, 0, 0, 2], labels=["APC", "FLT3", "KRAS", "FLT3"])
    rows = findings(tree.with_shares([40, 20, 35, 5]), tree, "FLT3").highlights
    assert sorted(row.a.sentence.partition(". ")[0] for row in rows) == [
        f"Not clonal: in {share} of the cells (all copies together: 25.0%)"
        for share in ("20.0%", "5.0%")
    ]


def test_strays_that_are_much_of_a_clone_are_warned_of():
    a, b = bulk([0, 1], "a X Y", "U V W"), bulk([0, 1], "a", "U V W X Y")
    comparison = regraft.compare(a, b)
    assert "roughly the same 2 clones" in comparison.headline.sentence
    assert "Strays are 40.0% of clone 2" in comparison.headline.warnings[0].sentence


def test_without_strays_a_large_clone_goes_by_its_number_and_nothing_else_is_new():
    a, b = (bulk([0, 1, 1, parent], "a e f", "b g", "c h", "d") for parent in (2, 3))
    comparison = regraft.compare(a, b)
    assert "except for where the 20 mutations of clone 4 belong" in comparison.headline.sentence
    assert not re.search(r"stray|scatter|Structure|and \d+ others", result_text(comparison))


@pytest.mark.parametrize("seed", range(6))
def test_each_place_of_a_clone_is_true_of_its_tree(seed):
    rng = random.Random(seed)
    a, b = scattered_pair(rng, clones=8, mutations=320, scatter=0.04, moved=1 + seed % 3)
    trees = {"P": numbered(a), "Q": numbered(b, rng.sample(range(1, 9), 8))}
    found = Findings(regraft.compare(*trees.values(), stray_time_limit=0), names="PQ")
    assert found.exceptions()
    for row in found.exceptions():
        label = row.subject.evidence["subject"]["labels"][0]
        for cell, tree in zip((row.a, row.b), trees.values(), strict=True):
            own, parent = re.match(r"As clone (.), hangs under clone (.)", cell.sentence).groups()
            node = tree.find_clone(own)
            assert label in tree.labels[node] and tree.parents[node] == tree.find_clone(parent)


def test_any_untidy_pair_can_be_put_into_words_and_verified():
    with_strays = 0
    for seed in range(60):
        rng = random.Random(seed)
        trees = [clone_tree(rng, "ABCDEFGHIJKL", repeats=seed % 2) for _ in "ab"]
        trees = [x.with_shares([rng.randint(1, 9) for _ in range(len(x))]) for x in trees]
        comparison = regraft.compare(*trees)
        with_strays += comparison.has_strays
        assert regraft.verify(comparison.to_dict()).checked
        assert "None" not in result_text(comparison, highlight="A,B").replace(": None", "")
    assert with_strays > 10


def test_a_structure_that_is_not_proved_is_never_told_as_proved():
    chain = range(7)
    pair = bulk(chain, "r X", *"abcdef"), bulk(chain, "r", "d X", *"fbeca")
    comparison = regraft.compare(*pair, method="four-step")
    structure = comparison.structure
    assert structure.lower_bound < structure.distance
    for text in result_text(comparison, width=999), rendered(comparison, "markdown").decode():
        assert "may be placed differently" in text
        assert f"between {structure.lower_bound} and {structure.distance} changes" in text
        assert not re.search("no fewer will do|proved the fewest", text)


@pytest.mark.parametrize(
    ("cells", "highlight", "grade", "sentence"),
    [
        (9, "", "compatible", "are compatible in what they share: neither contradicts the other"),
        (10, "", "notable", "do not conflict, but only Q has FLT3, in 10.0% of the cells"),
        (1, "FLT3", "notable", "do not conflict, but only Q has FLT3, in 1.0% of the cells"),
    ],
)
def test_what_one_tree_alone_has_is_a_finding_in_many_cells(cells, highlight, grade, sentence):
    second = with_cells("(KRAS,FLT3)APC;", APC=50 - cells, KRAS=50, FLT3=cells)
    found = findings("(KRAS)APC;", second, highlight)
    assert (found.grade, found.verdict.sentence) == (grade, f"The trees {sentence}.")


def test_a_loss_in_one_tree_is_always_told_and_is_a_finding_if_asked_about():
    losing = regraft.Tree([-1, 0, 1], labels=["APC", "KRAS", []], losses=[[], [], "KRAS"])
    found, asked = findings("(KRAS)APC;", losing), findings("(KRAS)APC;", losing, "KRAS")
    assert (found.grade, told(found.losses)) == ("compatible", ["Only Q loses KRAS."])
    assert (asked.grade, asked.losses) == ("notable", [])
    assert asked.verdict.sentence.endswith("but only Q loses KRAS.")


def test_a_large_difference_of_share_is_a_finding_only_between_single_samples():
    a, b = (with_cells("(KRAS)APC;", APC=100 - x, KRAS=x) for x in (10, 30))
    assert findings(a, b).verdict.sentence == (
        "The trees have the same shape, but the share of KRAS differs: 10.0% of the cells in P, "
        "and 30.0% in Q."
    )
    assert findings(a, with_cells("(KRAS)APC;", APC=71, KRAS=29)).grade == "identical"
    assert findings(a, with_cells("(KRAS)APC;", APC=[1, 1], KRAS=[9, 9])).grade == "identical"


def test_differences_are_in_the_order_of_the_cells_that_they_touch():
    first, second = "(({X,Y})A,(Z)B,C,D)R;", "(A,B,({X,Y})C,(Z)D)R;"
    cells = {"R": 10, "A": 9, "B": 10, "C": 5, "D": 5, "X": 1, "Z": 60}
    by_size, by_cells = findings(first, second), findings(with_cells(first, **cells), second)
    assert [str(row.subject)[0] for row in by_size.exceptions()] == ["X", "Z"]
    assert [(str(x.subject)[0], str(x.cells)) for x in by_cells.exceptions()] == [
        ("Z", "60.0%"),
        ("X", "1.0%"),
    ]
    assert told(by_cells.story) == ["The disagreement touches many cells: 61.0% of the cells in P."]


def test_clonal_is_said_of_shares_alone_and_by_the_users_threshold():
    tree = with_cells("((FLT3)KRAS)APC;", APC=15, KRAS=80, FLT3=5)
    assert told(findings(tree, "((FLT3)KRAS)APC;").clonal) == [
        "Clonal in P: APC, in 100% of the cells.",
        "Not all that comes before any branching is clonal: in P, FLT3 is in 5.0% of the cells.",
        "Shares of cells are not given for Q.",
    ]
    lenient = findings(tree, tree, "KRAS", clonal=0.8)
    assert lenient.clonal[0].sentence.startswith("Clonal in both trees: KRAS and APC, in 85.0% to")
    assert lenient.highlights[0].a.sentence.startswith("Clonal: in 85.0% of the cells.")
    assert "at least 80%" in lenient.key.sentence
    other = findings(tree, with_cells("((FLT3)KRAS)APC;", APC=5, KRAS=90, FLT3=5), "KRAS")
    assert other.highlights[0].disputed.sentence == "On whether it is clonal"
    assert other.clonal[1].sentence.endswith("95.0% of the cells, against 85.0% in the other tree.")


def test_a_report_gives_a_genes_share_in_each_of_many_samples():
    tree = with_cells("(KRAS)APC;", APC=[9, 8, 7, 6, 5], KRAS=[1, 2, 3, 4, 5])
    text = rendered(regraft.compare(tree, tree), "markdown", highlight="KRAS").decode()
    assert "Not clonal: in 10.0% to 50.0% of the cells" in text and "| sample 4 | 40.0% |" in text


def test_a_report_tells_each_trees_record(tmp_path):
    (tmp_path / "p7.nwk").write_text("((KRAS)TP53,NTRK)APC;")
    [tree] = regraft.read(tmp_path / "p7.nwk")
    edited = edits.rename_labels(tree, {"NTRK": "NTRK1"}, on_loading=True).move("KRAS", "APC")
    comparison = regraft.compare(edited, "((KRAS)TP53,NTRK1)APC;")
    front = rendered(comparison, "markdown").decode().partition("# Appendix")[0]
    for text in front, result_text(comparison, width=999):
        assert re.search("Read from p7.nwk.*renamed NTRK to NTRK1.*moved KRAS", text)


@needs_corpus
@pytest.mark.parametrize(
    ("a", "b", "grade", "expected"),
    [
        ("morita.json#AML-99-001", "morita.json#AML-99-005", "notable", "FLT3-ITD, in 52.5%"),
        ("morita.json#AML-91-001", "compass.json#AML-91-001", "partial", "many cells: 60.2%"),
        ("morita.json#AML-38-001", "compass.json#AML-38-001", "minor", "few cells: 3.1%"),
        ("morita.json#AML-25-001", "compass.json#AML-25-001", "doubtful", "FLT3-ITD is in 5.4%"),
    ],
)
def test_real_pairs_lead_with_their_cells(a, b, grade, expected):
    found = findings(*(regraft.read(CORPUS / f"oncotreevis/trees_aml_{x}")[0] for x in (a, b)))
    said = " ".join(told([found.verdict, *found.key_points, *found.clonal]))
    assert found.grade == grade and expected in said
