import pytest

import regraft
from regraft import RegraftError, Tree
from regraft.prepare.near_misses import near_misses
from tests.support.results import checked


def compared(a, b, **options):
    comparison = regraft.compare(a, b, **options)
    checked(comparison)
    return comparison


def codes(comparison):
    return [note.code for note in comparison.preparation.notes]


@pytest.mark.parametrize("root", ["r", "GL", "root"])
def test_textbook_input_passes_untouched(root):
    a, b = {root: None, "A": root, "B": "A"}, {"B": root, "A": root, root: None}
    for given in (a, Tree([-1, 0, 1], labels=list(a))):
        comparison = compared(given, b, strict=True)
        assert comparison.trees == {"a": a, "b": b}
        assert codes(comparison) == []


def test_renames_apply_at_once_and_unused_ones_are_reported():
    comparison = compared("((C)B)A;", "((c)B)A;", rename={"c": "C", "typo": "T"})
    assert (comparison.verdict, codes(comparison)) == ("identical", ["renamed", "renames-unused"])
    swapped = compared("((C)B)A;", "((C)B)A;", rename={"B": "C", "C": "B"})
    assert swapped.trees["a"] == {"A": None, "C": "A", "B": "C"}


def test_near_misses_are_pointed_out_and_never_merged():
    comparison = compared("(kras,NPM1_x,PP2R1A)A;", "(KRAS,NPM1-x,PPP2R1A)A;")
    assert comparison.preparation.shared == 1
    (note,) = [note for note in comparison.caveats if note.code == "near-misses"]
    assert note.evidence["pairs"] == [["NPM1_x", "NPM1-x"], ["PP2R1A", "PPP2R1A"], ["kras", "KRAS"]]


def test_other_numbers_are_not_near_misses():
    assert near_misses(
        ["s101", "1:5000", "A", "NTRK"], ["s102", "s1011", "1:5001", "B", "NTRK1"]
    ) == [["NTRK", "NTRK1"]]


def test_a_loss_is_a_label_of_its_own():
    a = Tree([-1, 0, 1], labels=["A", "B", []], losses=[[], [], ["A"]])
    b = Tree([-1, 0, 0], labels=["A", "B", []], losses=[[], [], ["A"]])
    (move,) = compared(a, b).rearrangement.moves
    assert (move.node, move.source, move.target) == ("A (lost)", "B", "A")


def test_made_up_names_never_clash_with_real_ones():
    labels = [[], ["A", "B"], "A +1", "germline", "A (lost)", "K", "K", "K (copy 1)", []]
    tree = Tree([-1, 0, 1, 2, 3, 4, 5, 6, 7], labels=labels, losses=[[]] * 8 + [["A"]])
    comparison = compared(tree, tree)
    assert (comparison.preparation.shared, len(comparison.trees["a"])) == (9, 9)


def test_copies_in_the_same_position_pair_first():
    comparison = compared("((K)X,(K)Y)R;", "(X,(K)Y)R;")
    assert comparison.rearrangement.distance == 0
    assert comparison.trees["a"]["K (copy 1)"] == "Y"
    assert comparison.preparation.only_in_a == ["K (copy 2)"]
    reasons = [trace.code for trace in comparison.why("K")]
    assert [code for code in reasons if "fate" in code] == ["fate-conserved", "fate-set-aside"]


def test_copies_pair_by_their_surroundings_when_no_position_is_the_same():
    comparison = compared("(((K)X,(K)Y)S)R;", "(((K)Y,(K)X)R)S;")
    assert comparison.rearrangement.permutation == {"R": "S", "S": "R"}
    assert comparison.rearrangement.distance == 2


def test_unshared_labels_are_set_aside_and_counted_in_the_summary():
    comparison = compared("(((C)X)B)A;", "((C)B,Y)A;")
    assert (comparison.preparation.only_in_a, comparison.preparation.only_in_b) == (["X"], ["Y"])
    assert comparison.verdict == "compatible"
    assert "all 3 mutations that both have" in comparison.summary
    assert "Not compared: 2 mutations" in comparison.summary


def test_nothing_shared_shows_labels_from_each_side():
    with pytest.raises(RegraftError, match=r"no shared labels.*'A', 'B'.*'X', 'Y'"):
        regraft.compare("((B)A)GL;", "((Y)X)GL;")


def test_only_a_looser_match_is_advised():
    advised = {}
    for match in ("exact", "variant", "gene"):
        with pytest.raises(RegraftError, match="no shared labels") as refusal:
            regraft.compare("((KRAS)APC)GL;", "((NRAS)TP53)GL;", match=match)
        advised[match] = [x for x in ("variant", "gene") if f'match="{x}"' in str(refusal.value)]
    assert advised == {"exact": ["variant", "gene"], "variant": ["gene"], "gene": []}


def test_empty_nodes_go_and_labelled_nodes_with_one_child_stay():
    assert compared("((((C)B)))A;", "((C)B)A;").trees["a"] == {"A": None, "B": "A", "C": "B"}


def test_a_leaf_labelled_tree_is_refused_but_a_star_is_not():
    with pytest.raises(RegraftError, match="second tree is leaf-labelled"):
        regraft.compare("((C)B)A;", "((A,B),C);")
    assert compared("(A,B,C);", "(C,A,B);").verdict == "identical"


def test_labels_that_go_together_count_as_one():
    comparison = compared("(({C,D,E})B)A;", "({E,D,C},B)A;")
    assert comparison.preparation.units == {"A": ["A"], "B": ["B"], "C +2": ["C", "D", "E"]}
    assert comparison.rearrangement.distance == 1
    assert {trace.code for trace in comparison.why("D")} == {
        "fate-moved",
        "unit",
        "label-agreement",
    }


def test_a_tree_that_resolves_a_clone_is_compatible_and_not_identical():
    comparison = compared("((E){B,C,D})A;", "((((E)B)D)C)A;")
    assert (comparison.verdict, comparison.rearrangement.distance) == ("compatible", 0)
    assert "identical" not in comparison.summary


def test_a_fixed_order_keeps_the_other_trees_parents_and_children_adjacent():
    comparison = compared("({B,C,D,E})A;", "((D)B,(E)C)A;", method="fixed-order")
    assert comparison.trees["a"] == {"A": None, "B": "A", "D": "B", "C": "D", "E": "C"}
    (move,) = comparison.rearrangement.moves
    assert move.assumed
    assert "edits-assumed" in [caveat.code for caveat in comparison.caveats]
    searched = compared("({B,C,D,E})A;", "((D)B,(E)C)A;")
    assert not searched.rearrangement.moves[0].assumed
    assert "edits-assumed" not in [caveat.code for caveat in searched.caveats]


def test_a_root_clone_of_several_units_gets_a_germline_unless_its_order_is_fixed():
    assert "germline" in compared("(C){A,B};", "((C)B)A;").trees["a"]
    assert "germline" not in compared("(C){A,B};", "((C)B)A;", method="fixed-order").trees["a"]


@pytest.mark.parametrize("other", ["((B)A)Normal;", "((B)A);", "(B)A;"])
def test_mutation_free_roots_are_one_root(other):
    comparison = compared("((B)A)GL;", other)
    assert comparison.trees["b"] == {"germline": None, "A": "germline", "B": "A"}
    assert (comparison.verdict, comparison.preparation.shared) == ("identical", 2)


def test_only_the_permutation_distance_needs_no_common_root():
    assert compared("(B)A;", "(A)B;").trees["b"] == {"germline": None, "B": "germline", "A": "B"}
    result = regraft.permutation_distance("(B,C)A;", "(A,C)B;", strict=True)
    assert (result.distance, result.conserved) == (2, ["C"])


def test_a_root_marker_that_the_other_tree_uses_as_a_label_is_a_label():
    assert regraft.permutation_distance("(A,B)root;", "(root,B)A;").cycles == [["A", "root"]]


@pytest.mark.parametrize(
    ("a", "b", "rule"),
    [
        ("(B,B)A;", "(B,B)A;", 2),
        ("(B,C)A;", "(B)A;", 3),
        ("((B))A;", "(B)A;", 4),
        ("({B,C})A;", "({B,C})A;", 5),
        ("({B,C})A;", "(B,C)A;", 6),
        ("(B)A;", "(A)B;", 7),
        ("(A)GL;", "(A)Root;", 7),
    ],
)
def test_strict_refuses_and_names_the_rule(a, b, rule):
    with pytest.raises(RegraftError, match=f"rule {rule} "):
        regraft.compare(a, b, strict=True)
