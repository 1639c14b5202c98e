"""What stays in the notebook when there is no kernel."""

import html

import IPython.display
import pytest

from regraft import examples
from regraft_widgets import CohortView, TreeEditor, canvas
from tests.widgets.client import FIRST, MARKUP, SECOND, ask


@pytest.fixture
def updates(monkeypatch):
    sent = []
    monkeypatch.setattr(canvas, "in_terminal", lambda: False)
    monkeypatch.setattr(IPython.display, "display", lambda *_, **__: None)
    monkeypatch.setattr(IPython.display, "update_display", lambda page, **_: sent.append(page))
    return sent


def test_the_picture_of_an_unproved_script_says_so():
    page = TreeEditor(FIRST, SECOND, time_limit=0)._still_bundle()["text/html"]
    assert "the fewest is not proved" in page


def test_a_label_in_a_caveat_stays_text():
    page = TreeEditor({"A": None, MARKUP: "A"}, "(B)A;")._still_bundle()["text/html"]
    assert html.escape(MARKUP[:20]) in page
    assert page.count("<img") == 1


def test_closing_leaves_the_picture_of_the_last_edit(editor, updates):
    editor._ipython_display_()
    editor.b = FIRST
    editor.close()
    assert "identical" in updates[-1]["text/html"]


def test_a_picture_that_would_be_the_same_is_not_drawn_again(editor, updates):
    cohort = CohortView(examples.CANDIDATES)
    for view in (editor, cohort):
        _ = view.comparison
        view._ipython_display_()
    cohort.open_pair(0, 6)
    for view in (editor, cohort):
        view._refresh_still()
    assert updates == []


def test_the_still_names_the_trees_and_says_what_was_edited():
    editor = TreeEditor(examples.FIRST, examples.SECOND, view="boxed")
    assert "edited" not in str(editor._still_bundle())
    editor.move("a", "ATM", "KRAS")
    ask(editor, "mark", script=True)
    edits = editor.comparison.rearrangement.edits
    still = editor._still_bundle()
    assert ">first (edited)<" in still["image/svg+xml"] and ">second<" in still["image/svg+xml"]
    assert all("moved ATM under KRAS" in still[kind] for kind in ("text/html", "text/plain"))
    assert edits
    for edit in edits:
        assert html.escape(f"{edit.number}. {edit.sentence}") in still["text/html"]


def test_a_cell_that_edits_the_trees_leaves_their_picture_at_once(editor, updates):
    editor._ipython_display_()
    editor.b = FIRST
    editor._after_cell(None)
    assert "identical" in updates[-1]["text/html"]
    assert editor._still_stamp in updates[-1]["text/html"]
    assert ask(editor, "still") == updates[-1]
