"""The state as a value, which a host may keep in one process and use in another."""

import pickle

import pytest

import regraft
from regraft import RegraftError
from regraft.editor.account import account_of
from regraft.editor.history import History
from regraft.editor.requests import respond
from regraft.editor.saved_state import read_state, state_text
from regraft.editor.scene import scene_of
from regraft.editor.state import opened, opened_on, searched, with_answer
from tests.widgets.client import A, B

MOVE = {"side": "a", "operation": "move", "names": ["3", "0"]}


def carried(value):
    return pickle.loads(pickle.dumps(value))


@pytest.fixture
def state():
    return opened(History.starting_with(A, B), 10)


def test_a_search_elsewhere_finishes_the_state_and_outlasts_an_undo(state):
    assert state.searching and not state.answer.settled
    state = with_answer(carried(state), carried(searched(carried(state))))
    assert scene_of(state)["result"]["distance"] == [8, 8]
    state, changed = respond(carried(state), "edit", MOVE)
    assert changed and state.searching and scene_of(carried(state))["trees"]["a"]["edited"]
    state, _ = respond(carried(state), "undo", {})
    assert not state.searching and not scene_of(state)["trees"]["a"]["edited"]


def test_an_answer_is_taken_after_a_stop_but_not_after_an_edit(state):
    found = searched(state)
    stopped, edited = respond(state, "stop", {})[0], respond(state, "edit", MOVE)[0]
    assert not stopped.searching
    assert with_answer(stopped, found).answer.best.rearrangement.exact
    assert with_answer(edited, found) is edited


def test_the_options_and_the_edits_outlast_a_saved_state():
    state = opened_on(regraft.compare(A, B, match="variant", method="fixed-order", time_limit=3))
    state, _ = respond(state, "edit", MOVE)
    again = opened(*read_state(state_text(state.history, state.time_limit).encode(), "s"))
    options = searched(again).best.to_dict()["options"]
    assert options == {
        "match": "variant",
        "method": "fixed-order",
        "strict": False,
        "time_limit": 3,
    }
    assert "then changed: moved 3 under 0." in account_of(again).splitlines()[1]


def test_the_account_is_short_and_forgets_what_was_undone(state):
    assert "no edits" in account_of(state)
    for at in range(12):
        add = {"side": "b", "operation": "add", "names": [f"{at}:{'x' * 500}", "0"]}
        state, _ = respond(state, "edit", add)
    state, _ = respond(state, "undo", {})
    state = with_answer(state, searched(state))
    account = account_of(state)
    assert "11 edits" in account and "added 10:" in account and "added 11:" not in account
    assert state.answer.best.headline.sentence in account
    assert len(account) < 2_000


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("explode", {}),
        ("undo", {"state": 1}),
        ("edit", {"side": "a"}),
        ("edit", MOVE | {"side": "c"}),
        ("edit", MOVE | {"names": ["3"]}),
        ("edit", MOVE | {"names": [3, 0]}),
        ("edit", MOVE | {"operation": "cut"}),
        ("frame", {"kind": "steps", "position": 5}),
        ("search_again", {"seconds": -1}),
        ("pick", {"side": "a", "upload": 0, "position": 0}),
        ("upload", {"side": "a", "file": None, "base64": "é"}),
        ("upload", {"side": "a", "file": None, "base64": "", "tables": {"names": "n.txt"}}),
        ("save_tree", {"side": "a", "format": "exe"}),
        ("save_picture", {"format": "gif"}),
        ("view", {"view": "radial"}),
        ("match", {"match": "loose"}),
        ("respell", {"rename": {"3": ""}}),
    ],
)
def test_a_wrong_request_is_refused(state, name, arguments):
    with pytest.raises(RegraftError):
        respond(state, name, arguments)
