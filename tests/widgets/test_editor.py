"""The editor as Python sees it."""

import json
import random
from functools import partial

import pytest
from anytree import AnyNode, Node, RenderTree
from jsonschema import Draft202012Validator

import regraft
import regraft_schemas
from regraft import RegraftError
from regraft_widgets import TreeEditor
from tests.support.clone_trees import clone_tree
from tests.widgets.client import FIRST, SECOND, scene, tree


def test_the_comparison_is_the_engines_and_follows_each_edit(editor):
    assert editor.comparison.to_dict() == regraft.compare(FIRST, SECOND).to_dict()
    editor.swap("a", "2", "3")
    assert editor.comparison.to_dict() == regraft.compare(editor.a, editor.b).to_dict()
    assert editor.comparison.rearrangement.distance == 1
    editor.move("a", 7, 2)
    assert editor.a == editor.b
    assert scene(editor)["result"]["headline"] == editor.comparison.headline.sentence


def test_one_tree_is_compared_with_its_edited_copy():
    editor = TreeEditor("((C)B,D)A;")
    assert editor.comparison.verdict == "identical"
    editor.move("b", "C", "D")
    assert (editor.a, editor.b) == (tree("((C)B,D)A;"), tree("(B,(C)D)A;"))


def test_every_edit_is_undone_and_redone_in_order():
    editor = TreeEditor("(({C,D})B,E)A;")
    seen = [editor.a]
    for edit, names, expected in [
        (editor.move_label, ("D", "E"), "((C)B,{D,E})A;"),
        (editor.add, ("F", "C"), "(((F)C)B,{D,E})A;"),
        (editor.rename, ("B", "G"), "(((F)C)G,{D,E})A;"),
        (editor.swap, ("E", "F"), "(((E)C)G,{D,F})A;"),
        (editor.delete, ("C",), "((E)G,{D,F})A;"),
        (partial(editor.place, above="G"), ("E",), "((G)E,{D,F})A;"),
        (partial(editor.place, below="D"), ("F",), "((G)E,(F)D)A;"),
    ]:
        edit("a", *names)
        assert editor.a == tree(expected)
        seen.append(editor.a)
    for expected in [*seen[-2::-1], seen[0]]:
        editor.undo()
        assert editor.a is expected
    for expected in [*seen[1:], seen[-1]]:
        editor.redo()
        assert editor.a is expected
    editor.reset()
    assert editor.a is seen[0]
    editor.undo()
    assert editor.a is seen[-1]


def test_a_new_edit_ends_what_could_be_redone(editor):
    editor.move("a", "7", "3")
    editor.undo()
    editor.move("a", "6", "3")
    editor.redo()
    assert editor.a == tree(FIRST).move("6", "3")


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda editor: editor.move("a", "2", "8"), "lies below it"),
        (lambda editor: editor.move("b", "1", "2"), "is the root"),
        (lambda editor: editor.move("7", "3", "a"), 'Begin with "a"'),
        (lambda editor: editor.add("a", "4", "1"), "already has"),
        (lambda editor: editor.place("a", "4"), "either `above` or `below`"),
        (lambda editor: setattr(editor, "match", "loose"), "must be"),
        (lambda editor: setattr(editor, "a", "((A,B"), "line 1"),
        (lambda editor: setattr(editor, "time_limit", -1), "time limit"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(editor, edit, reason):
    before = editor.comparison, editor._scene
    with pytest.raises(RegraftError, match=reason):
        edit(editor)
    assert (editor.comparison, editor._scene) == before


def test_a_move_to_where_the_node_is_leaves_nothing_to_undo(editor):
    editor.move("a", "7", "2")
    assert scene(editor)["undo"] is None


def test_observers_hear_of_each_change_to_their_tree(editor):
    heard = []
    editor.observe(lambda change: heard.append((change.old, change.new, editor.b)), "b")
    editor.move("a", "7", "3")
    editor.move("b", "7", "1")
    editor.undo()
    editor.b = FIRST
    second, moved, first = tree(SECOND), tree(SECOND).move("7", "1"), tree(FIRST)
    assert heard == [(second, moved, moved), (moved, second, second), (second, first, first)]


def test_anytree_nodes_go_in_and_come_out_and_are_never_changed():
    root = Node("APC")
    kras, tp53 = Node("KRAS", parent=root), Node("TP53", parent=root)
    before = str(RenderTree(root))
    editor = TreeEditor(root)
    editor.move("a", tp53, kras)
    assert str(RenderTree(root)) == before
    assert [node.name for node in editor.a.to_anytree().leaves[0].path] == ["APC", "KRAS", "TP53"]


def test_an_anytree_node_without_a_name_goes_by_its_id():
    root = AnyNode(id="A", children=[AnyNode(id="B"), AnyNode(id="C")])
    editor = TreeEditor(root)
    editor.move("a", *root.children)
    assert editor.a == tree("((B)C)A;")


def test_each_tree_is_read_with_its_own_clusters_and_then_renamed():
    editor = TreeEditor(
        "(2)1;",
        "(1)2;",
        clusters_a={"APC": 1, "kras": 2},
        clusters_b={"APC": 2, "KRAS": 1},
        rename={"kras": "KRAS"},
    )
    assert editor.a == editor.b == tree("(KRAS)APC;")
    with pytest.raises(RegraftError, match="clusters_b= is for files and text"):
        TreeEditor("(2)1;", editor.b, clusters_b={"APC": 1})


def test_trees_that_cannot_be_compared_can_still_be_edited():
    editor = TreeEditor("(B)A;", "(Y)X;")
    with pytest.raises(RegraftError) as refusal:
        _ = editor.comparison
    assert scene(editor)["problem"] == str(refusal.value)
    editor.rename("b", "X", "A")
    assert editor.comparison.preparation.shared == 1


def test_a_saved_state_comes_back_with_its_whole_history(tmp_path):
    rng, path = random.Random(3), tmp_path / "state.json"
    first = clone_tree(rng, repeats=True)
    editor = TreeEditor(first, clone_tree(rng, repeats=True), time_limit=None)
    editor.add("a", "X", first.node_names[0])
    editor.add("a", "Y", "X")
    editor.undo()
    editor.save(path)
    Draft202012Validator(regraft_schemas.load("editor-state")).validate(
        json.loads(path.read_text())
    )

    again = TreeEditor.load(path)
    assert (again.a, again.b, again.time_limit) == (editor.a, editor.b, None)
    again.redo()
    assert again.a.to_parents()["Y"] == "X"
    again.reset()
    assert again.a == first
    with pytest.raises(RegraftError, match="already exists"):
        again.save(path)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"schema_version":2,"regraft', '"schema_version":3,"regraft', "newer regraft"),
        ('"position":0', '"position":4', "past the end"),
        ('"position":0', '"position":"0"', r"damaged at \$\.position"),
        ('"b":1', '"b":7', "a tree that it lacks"),
        ("regraft-editor-state", "other", "not a saved editor state"),
        ("}]}\n", "", "cut short"),
    ],
)
def test_a_damaged_state_is_refused_by_name(editor, tmp_path, old, new, reason):
    path = tmp_path / "state.json"
    editor.save(path)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(RegraftError, match=rf"state\.json.*{reason}"):
        TreeEditor.load(path)


def test_columns_and_prevalence_reach_each_tree(tmp_path):
    (tmp_path / "cells.csv").write_text("node,ccf\nAPC,1\nKRAS,0.4\n")
    editor = TreeEditor(
        "up,lineage\n,APC\nAPC,KRAS\n",
        "(KRAS)APC;",
        columns_a={"node": "lineage", "parent": "up"},
        prevalence_b=tmp_path / "cells.csv",
    )
    assert editor.a == editor.b and editor.a.samples == ()
    assert list(editor.b.share("KRAS").values()) == [0.4]
    with pytest.raises(RegraftError, match="prevalence_b= is for files and text"):
        TreeEditor("(KRAS)APC;", editor.b, prevalence_b="auto")


@pytest.mark.parametrize(("given", "seconds"), [({}, 1), ({"time_limit": 10.0}, None)])
def test_the_count_with_strays_gets_one_second_unless_a_limit_is_set(
    given, seconds, monkeypatch, tmp_path
):
    asked = []

    def compare(*trees, **options):
        asked.append(options["stray_time_limit"])
        return regraft.compare(*trees, **options)

    monkeypatch.setattr("regraft.editor.answer.compare", compare)
    TreeEditor(FIRST, SECOND, **given).save(tmp_path / "state.json")
    editor = TreeEditor.load(tmp_path / "state.json")
    _ = editor.comparison
    assert (editor.time_limit, asked[-1]) == (10, seconds)


def test_what_the_comparison_works_out_later_is_not_cancelled(editor):
    assert editor.comparison.chance(5).shuffles == 5
