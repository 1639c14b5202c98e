"""The search in the background. Each search waits at a gate, so that the tests set the order."""

import queue
import random
import threading

import pytest

import regraft
from regraft.editor import answer
from regraft.editor.history import History
from regraft.editor.state import opened
from regraft_widgets import TreeEditor
from tests.support import random_trees
from tests.widgets.client import A, B, Refused, ask, scene

PATIENCE = 60


@pytest.fixture
def gates(monkeypatch):
    """Holds, for each full search that has begun, the event that lets it go on, and its thread."""
    begun = queue.Queue()

    def gated(a, b, **options):
        if threading.current_thread() is not threading.main_thread():
            gate = threading.Event()
            begun.put((gate, threading.current_thread()))
            assert gate.wait(PATIENCE)
        return regraft.compare(a, b, **options)

    monkeypatch.setattr(answer, "compare", gated)
    return lambda: begun.get(timeout=PATIENCE)


def test_bounds_show_at_once_and_the_proved_answer_follows(gates):
    editor = TreeEditor(A, B)
    ask(editor, "mark", script=True)
    gate, _ = gates()
    early = scene(editor)["result"]
    assert early["searching"] and early["distance"][0] < 8 <= early["distance"][1]
    assert "not proved" not in f"{early['scriptNote']} {early['caveats']}"
    assert "before the search had ended" in editor._still_bundle()["text/html"]
    with pytest.raises(Refused, match="still running"):
        ask(editor, "save_report", format="html")
    gate.set()
    assert editor.comparison.rearrangement.exact
    late = scene(editor)["result"]
    assert (late["searching"], late["distance"]) == (False, [8, 8])


def test_a_stale_answer_never_replaces_a_newer_one(gates):
    editor = TreeEditor(A, B)
    gate, thread = gates()
    editor.b = A
    gates()[0].set()
    _ = editor.comparison
    newer = editor._scene
    gate.set()
    thread.join(PATIENCE)
    assert not thread.is_alive()
    assert editor._scene == newer
    assert editor.comparison.verdict == "identical"


def test_a_stopped_search_says_so_and_can_be_run_again(gates):
    editor = TreeEditor(A, B)
    gate, _ = gates()
    ask(editor, "stop")
    gate.set()
    assert editor.comparison.rearrangement.stopped == "cancelled"
    assert "not proved" in scene(editor)["result"]["scriptNote"]
    ask(editor, "search_again", seconds=60)
    gates()[0].set()
    assert editor.comparison.rearrangement.exact


def test_the_first_script_after_an_edit_keeps_the_relabelling_from_before_it(gates):
    rng = random.Random(100)
    a = random_trees.bushy(100, rng)
    editor = TreeEditor(*map(regraft.Tree.from_array, (a, random_trees.related(a, rng))))
    gates()[0].set()
    before = editor.comparison.rearrangement.distance
    editor.move("a", "55", "0")
    gate, _ = gates()
    cold = opened(History.starting_with(editor.a, editor.b), 10).answer.best.rearrangement.distance
    assert scene(editor)["result"]["distance"][1] <= before + 1 < cold
    gate.set()
    assert editor.comparison.to_dict() == regraft.compare(editor.a, editor.b).to_dict()


def test_the_first_bounds_wait_for_no_thread(monkeypatch):
    started = []
    monkeypatch.setattr(threading.Thread, "start", lambda thread: started.append(thread))
    first = opened(History.starting_with(A, B), 10).answer.best.rearrangement
    assert first.lower_bound < 8 <= first.distance
    assert started == []


def test_an_edit_while_python_waits_gives_the_comparison_of_the_new_trees(gates):
    editor = TreeEditor(A, B)
    gate, _ = gates()
    waiting = editor._bench._background.answered

    def drag_meanwhile():
        editor.b = A
        gate.set()
        gates()[0].set()
        threading.Event.wait(waiting)

    waiting.wait = drag_meanwhile
    assert editor.comparison.verdict == "identical"


def test_a_search_that_breaks_off_ends_and_says_why(monkeypatch):
    def failing(a, b, **options):
        if threading.current_thread() is not threading.main_thread():
            raise MemoryError
        return regraft.compare(a, b, **options)

    monkeypatch.setattr(answer, "compare", failing)
    editor = TreeEditor(A, B)
    with pytest.raises(regraft.RegraftError, match="broke off with MemoryError"):
        _ = editor.comparison
    shown = scene(editor)
    assert "MemoryError" in shown["problem"]
    assert not (shown["result"]["searching"] or shown["result"]["exact"])


def test_an_undo_is_answered_from_memory():
    editor = TreeEditor(A, B)
    proved = editor.comparison
    editor.move("a", "3", "0")
    editor.undo()
    assert scene(editor)["result"]["exact"]
    assert editor.comparison is proved


def test_a_longer_time_limit_searches_again():
    editor = TreeEditor(A, B, time_limit=0)
    assert not editor.comparison.rearrangement.exact
    editor.time_limit = None
    assert editor.comparison.rearrangement.exact


def test_a_closed_editor_still_gives_its_comparison():
    editor = TreeEditor(A, B)
    editor.close()
    assert editor.comparison.rearrangement.distance == 8
    assert editor.comparison.rearrangement.exact
