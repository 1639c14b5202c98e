"""What each gesture does to a tree, and how it is recorded."""

import random

import pytest

import regraft
from regraft import Tree, examples
from regraft.editor.account import account_of
from regraft.wording.history import steps
from regraft_widgets import TreeEditor
from tests.support import random_trees
from tests.support.clone_trees import scattered_pair
from tests.widgets.client import ask, boxes, download, scene, tree

LARGE = Tree([-1, 0, 0], labels=[["APC"], [f"M{at}" for at in range(65)], ["ATM"]])
LOSSY = Tree([-1, 0, 1, 0], labels=[["P"], ["B"], [], ["C"]], losses=[[], [], ["P"], []])


def gesture(editor, operation, *labels, side="a"):
    """An edit as the page asks for it: by the labels as drawn, and the names of their boxes."""
    names, nodes = [], []
    for label in labels:
        ask(editor, "reveal", labels=[label])
        for box in boxes(editor, side):
            for spot in (spot for spot in box["spots"] if spot["label"] == label):
                names.append(spot.get("own", label))
                nodes.append(box["name"])
    return ask(editor, "edit", side=side, operation=operation, names=names, nodes=nodes)


def test_deleting_one_mutation_spares_its_clone_and_deleting_the_clone_says_so():
    editor = TreeEditor(LARGE)
    gesture(editor, "delete_label", "M7")
    assert editor.a.label_set == LARGE.label_set - {"M7"}
    gesture(editor, "delete", "M9")
    assert steps(editor.a) == ["deleted M7", "deleted the clone that holds M9 (64 mutations)"]


def test_a_moved_clone_is_recorded_as_a_clone_by_the_label_that_was_touched():
    editor = TreeEditor(LARGE)
    gesture(editor, "move", "M33", "ATM")
    assert steps(editor.a) == ["moved the clone that holds M33 (65 mutations) under ATM"]


@pytest.mark.parametrize("operation", ["swap", "move_alone", "delete_label"])
def test_a_loss_is_never_recorded_as_its_mutation(operation):
    editor = TreeEditor(LOSSY)
    gesture(editor, operation, "P (lost)", *([] if operation == "delete_label" else ["C"]))
    assert "P (lost)" in steps(editor.a)[0]
    assert editor.a.labels[editor.a.root] == ("P",)


def test_matched_by_gene_each_of_two_variants_in_a_clone_is_dragged_itself():
    editor = TreeEditor("({TET2_p.Q1X,TET2_p.R2W},NRAS)APC;", match="gene")
    drawn = [x["label"] for box in boxes(editor, "a") for x in box["spots"] if "TET2" in x["label"]]
    moved = set()
    for label in drawn:
        gesture(editor, "move_label", label, "NRAS")
        moved.update(editor.a.labels[editor.a.find("NRAS")])
        editor.undo()
    assert moved == {"NRAS", "TET2_p.Q1X", "TET2_p.R2W"}


def test_a_mutation_that_moves_alone_leaves_its_children_and_its_clone():
    editor = TreeEditor("(((D){B,C})X,E)A;")
    editor.move_alone("a", "X", "E")
    editor.move_alone("a", "C", "E")
    assert editor.a == tree("((D)B,(X,C)E)A;")
    editor.move_alone("a", "A", "D")
    assert editor.a == tree("(((A)D)B,(X,C)E)germline;")


def test_an_exception_that_is_dropped_on_its_parent_in_the_other_tree_fits_in():
    editor = TreeEditor("((((E)D)C,F)X)A;", "((((E)D)X)C,F)A;")
    editor.move_alone("a", "X", "C")
    assert editor.a == editor.b


@pytest.mark.parametrize("seed", range(8))
def test_putting_each_exception_where_the_other_tree_has_it_ends_the_conflict(seed):
    rng = random.Random(seed)
    parents = random_trees.bushy(12, rng)
    pair = [Tree.from_array(x) for x in (parents, random_trees.bushy(12, rng))]
    editor, side = TreeEditor(*pair), "ab"[seed % 2]
    while exceptions := editor.comparison.agreement.exceptions:
        editor.put_as_in_other(side, exceptions[0])
        assert len(editor.comparison.agreement.exceptions) < len(exceptions)
    assert editor.a == editor.b == pair[1 - seed % 2]


@pytest.mark.parametrize("side", "ab")
def test_a_moved_clone_and_a_stray_are_put_back(side):
    editor = TreeEditor(*scattered_pair(random.Random(1), mutations=600))
    before = editor.comparison.structure
    (moved,) = scene(editor)["result"]["exceptions"]
    ask(editor, "put_as_in_other", side=side, label=moved["labels"][0])
    after = editor.comparison.structure
    assert (before.distance, after.distance, after.strays) == (1, 0, before.strays)
    editor.put_as_in_other(side, before.strays[0])
    assert set(editor.comparison.structure.strays) < set(before.strays)
    assert before.strays[0] not in editor.comparison.structure.strays


def test_a_report_a_still_and_the_assistant_tell_one_record():
    editor = TreeEditor(examples.FIRST, examples.SECOND, rename={"ATM": "ATR"})
    editor.move("a", "ARID1A", "PIK3CA")
    editor.rename("b", "RB1", "RB2")
    _ = editor.comparison
    report = download(editor, "save_report", format="markdown")[1].decode().replace("\\", "")
    for told in report, editor._still_bundle()["text/plain"], account_of(editor._bench.state):
        for part in "first.nwk", "ATM to ATR on loading", "moved ARID1A under PIK3CA", "RB1 to RB2":
            assert part in told


def test_the_assistant_hears_which_file_was_loaded():
    editor = TreeEditor("(B)A;")
    ask(editor, "upload", b"(A)B;", side="b", file="other.nwk")
    first, second = account_of(editor._bench.state).splitlines()[1:3]
    assert "loaded by the user" in second and "other.nwk" in second
    assert "loaded" not in first


def test_shares_outlast_edits_and_the_saved_state(tmp_path):
    editor = TreeEditor(tree("((C)B,D)A;").with_shares({"A": 1, "B": 2, "C": 3, "D": 4}))
    editor.move_alone("a", "B", "D")
    editor.save(tmp_path / "state.json")
    again = TreeEditor.load(tmp_path / "state.json")
    shares = [again.a.share(label)["sample"] for label in "ABCD"]
    assert shares == pytest.approx([1, 0.2, 0.3, 0.6])
    assert steps(again.a) == ["moved B alone under D"]
    assert scene(again)["result"]["disputed"]["share"] == "50.0%"
    assert regraft.compare(again.a, again.b).cells.largest == pytest.approx(0.5)
