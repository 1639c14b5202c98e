"""What the panel lists and the search box finds."""

import random

import pytest

import regraft
from regraft import Tree
from regraft.editor.history import History
from regraft.editor.requests import respond
from regraft.editor.scene import scene_of
from regraft.editor.state import opened, searched, with_answer
from regraft_widgets import TreeEditor
from tests.support.clone_trees import scattered_pair
from tests.widgets.client import FIRST, SECOND, A, B, ask, boxes, scene, spelt_out

CHAIN, TURNED = "(((D)C)B,E)A;", "(((D)B)C,E)A;"


@pytest.mark.parametrize(("by", "result"), [("script", "rearrangement"), ("permutation",) * 2])
def test_the_conserved_labels_are_listed_and_marked(by, result):
    editor = TreeEditor(CHAIN, TURNED)
    expected = getattr(editor.comparison, result).conserved
    ask(editor, "mark", script=False, conserved_by=by)
    listed = scene(editor)["conserved"]
    assert [unit["text"] for unit in listed["units"]] == expected == ["A", "D", "E"]
    assert "conserves 3 of 5 labels" in listed["sentence"]
    marked = [box["name"] for box in boxes(editor, "b") if box["key"] in listed["boxes"]]
    assert sorted(marked) == expected


def test_trees_of_two_shapes_have_no_labels_that_a_permutation_conserves():
    editor = TreeEditor("((C)B)A;", "(B,C)A;")
    ask(editor, "mark", script=False, conserved_by="permutation")
    listed = scene(editor)["conserved"]
    assert "not defined" in listed["sentence"] and listed["units"] == listed["boxes"] == []


def test_nothing_claims_to_be_shortest_before_it_is_proved():
    state, _ = respond(
        opened(History.starting_with(A, B), 0), "mark", {"script": False, "conserved_by": "script"}
    )
    shown = scene_of(state)
    assert not shown["result"]["exact"] and len(set(shown["result"]["distance"])) == 2
    assert "shortest script found" in shown["conserved"]["sentence"]
    assert "not proved" in shown["result"]["scriptNote"]


def test_in_the_four_steps_a_label_is_explained_by_its_step():
    editor = TreeEditor(FIRST, SECOND)
    for step in editor.comparison.approximation.steps:
        for cut in step.cuts:
            sentences = ask(editor, "why", label=cut.node, step=step.step)["sentences"]
            assert cut.reason.sentence in sentences
            assert not any("no edit touches" in x or "as it is" in x for x in sentences)
    assert ask(editor, "why", label="9", step=1)["sentences"] == ["Step 1 leaves 9 as it is."]


def test_the_line_on_chance_is_sought_after_the_answer_and_only_for_the_script():
    state = opened(History.starting_with(A, B), "auto")
    state = with_answer(state, searched(state))
    assert not state.searching and scene_of(state)["result"]["chance"] is None
    state, _ = respond(state, "mark", {"script": True})
    assert state.searching and scene_of(state)["result"]["exact"]
    state = with_answer(state, searched(state))
    assert not state.searching
    assert scene_of(state)["result"]["chance"] in ("", regraft.compare(A, B).chance().sentence)


def test_with_strays_the_structure_leads_and_the_strays_open_on_request():
    editor = TreeEditor(*scattered_pair(random.Random(1), mutations=600))
    comparison, result = editor.comparison, scene(editor)["result"]
    strays, full = comparison.structure.strays, comparison.rearrangement
    assert (result["distance"], result["editCount"], result["strayGroups"]) == ([1, 1], 1, [])
    assert result["strays"]["count"] == len(strays)
    assert result["strays"]["distance"] == [full.lower_bound, full.distance]
    assert "is a stray" in ask(editor, "why", label=strays[0])["sentences"][0]
    assert "Move the clone of m" in result["edits"][0]["sentence"]
    clone = next(box for box in boxes(editor, "a") if strays[0] in box["hidden"])
    ask(editor, "expand", side="a", node=clone["name"])
    assert strays[0] in spelt_out(boxes(editor, "a")) <= set(strays)
    ask(editor, "strays", shown=True)
    result = scene(editor)["result"]
    assert (result["distance"], result["editCount"]) == ([1, 1], len(full.edits))
    assert {label for row in result["strayGroups"] for label in row["labels"]} <= set(strays)
    assert result["strayGroups"]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("chr1:1796", ["1:1796", "1:17960"]),
        ("1_1796", ["1:1796", "1:17960"]),
        ("kras p.Gly12Asp", ["KRAS_G12D"]),
        ("tp53", ["17:757"]),
        ("nothing", []),
    ],
)
def test_a_label_is_found_in_any_notation_and_by_its_gene(text, labels):
    held = [["1:17960", "1:1796", "11:1796"], ["KRAS_G12D", "17:757"]]
    editor = TreeEditor(Tree([-1, 0], labels=held, genes={"17:757": "TP53"}))
    assert ask(editor, "find", text=text) == {"labels": labels, "count": len(labels)}


@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_a_search_spells_out_one_label_and_not_its_whole_clone(view):
    editor = TreeEditor(Tree([-1, 0], labels=[["A"], [f"M{x}" for x in range(300)]]), view=view)
    ask(editor, "reveal", labels=["M250"])
    for side in "ab":
        assert "M250" in spelt_out(boxes(editor, side))
        assert len(spelt_out(boxes(editor, side))) < 10
