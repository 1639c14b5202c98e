"""The editor in the chat: its page, its first scene, and editor_request, which only it calls."""

import json
import pickle
import threading
import time
from base64 import b64decode
from dataclasses import replace
from importlib.resources import files
from itertools import chain, count
from pathlib import PurePath
from string import Template
from typing import Any

from regraft import Comparison, RegraftError, __version__
from regraft.base.files import write_file
from regraft.editor import answer, assets
from regraft.editor.account import account_of
from regraft.editor.requests import respond
from regraft.editor.saved_state import read_state, state_text
from regraft.editor.scene import scene_of
from regraft.editor.state import EditorState, opened, opened_on, searched, with_answer
from regraft_server import limits, uris
from regraft_server.answers import as_text
from regraft_server.worker.call import Call, NotKeptError
from regraft_server.worker.fitting import Answer
from regraft_server.worker.kept import KeptEditor
from regraft_server.worker.sources import within_limit

_PACKAGE = "regraft_server"
_SECONDS_BETWEEN_LOOKS = 0.1
_LABELS_IN_AN_OPENING = 5_000
_HOW_TO_USE = (
    "The handle {0} stands for the editor's comparison as it is now. Give it to "
    "explain_comparison or render_comparison; with #0 or #1 it is one of the trees, for any tool."
)


def page() -> str:
    text = files(_PACKAGE).joinpath("static", "editor.html").read_text(encoding="utf-8")
    script, styles = assets.script("app.js", _PACKAGE), assets.styles()
    return Template(text).substitute(version=__version__, script=script, styles=styles)


def opening(comparison: Comparison) -> dict[str, Any]:
    """What lets a page show a result, and get back to it, without a handle: as much as fits."""
    if sum(len(tree.label_set) for tree in (comparison.a, comparison.b)) > _LABELS_IN_AN_OPENING:
        return {}
    state, room = opened_on(comparison), limits.PAGE_OPENING_BYTES
    parts = {}
    for name, part in ("backup", _backup(state)), ("scene", scene_of(state)):
        if (size := len(as_text(part))) <= room:
            parts[name], room = part, room - size
    return parts


def editor_request(call: Call) -> Answer:
    """Some hosts drop a result's _meta, so a page may ask for its news in the answer itself."""
    answered = _requested(call)
    if call["inline"]:
        answered["page"], call.for_page = call.for_page, {}
    return answered


def _requested(call: Call) -> Answer:
    handle, name, arguments = (call["handle"] or "").strip(), call["request"], _arguments(call)
    if name == "open" and not handle.startswith(uris.EDITOR):
        kept = KeptEditor(
            _as_it_looked(_within_limits(_new_state(call, handle, arguments)), arguments)
        )
        return _news(call, call.keep(uris.EDITOR, kept), kept, None)
    if not handle.startswith(uris.EDITOR):
        raise RegraftError("This tool serves the editor's page. Use compare_trees to open one.")
    found = _searched(call, handle) if name == "search" else None
    before: KeptEditor = pickle.loads(call.fetch_pickled(handle, to_change=True))
    state, reply = before.state, None
    if found:
        state = with_answer(state, found)
    elif name not in ("open", "search"):
        state, reply = respond(state, name, arguments)
    kept = before
    if state is not before.state:
        call.replace(handle, kept := KeptEditor(_within_limits(state), before.serial + 1))
    call.for_page["reply"] = _saved(call, reply) if call["save"] else reply
    has_seen = call["seen"] == before.serial and name != "open"
    return _news(call, handle, kept, before if has_seen else None)


def _arguments(call: Call) -> dict[str, Any]:
    try:
        arguments = json.loads(call["arguments"] or "{}")
    except (ValueError, RecursionError):
        arguments = None
    if not isinstance(arguments, dict):
        raise RegraftError("arguments must be the text of a JSON object.")
    return arguments


def _new_state(call: Call, handle: str, arguments: dict[str, Any]) -> EditorState:
    """Of a comparison; or of a page's backup, when the page's handle has expired."""
    if isinstance(backup := arguments.get("backup"), str):
        return opened(*read_state(backup.encode(errors="replace"), "The page's backup"))
    if not handle.startswith(uris.COMPARISON):
        raise RegraftError("An editor opens on a handle from compare_trees.")
    return opened_on(*call.fetch(handle).results)


def _as_it_looked(state: EditorState, arguments: dict[str, Any]) -> EditorState:
    """A page that is open already keeps its layout, and redraws only for a new revision."""
    for name in "room", "view":
        if isinstance(arguments.get(name), dict):
            state, _ = respond(state, name, arguments[name])
    revision = arguments.get("revision")
    return replace(state, revision=revision + 1) if isinstance(revision, int) else state


def _within_limits(state: EditorState) -> EditorState:
    for tree in state.trees.values():
        within_limit(tree)
    return state


def _news(call: Call, handle: str, kept: KeptEditor, seen: KeptEditor | None) -> Answer:
    """Give the page whatever differs from the state that it has `seen`."""
    state = kept.state
    call.for_page |= {"handle": handle, "serial": kept.serial}
    if kept is not seen:
        call.for_page["scene"] = scene_of(state)
    if seen is None or state.history is not seen.state.history:
        call.for_page["backup"] = _backup(state)
    is_touched = len(state.history.moments) > 1 or state.history.now.edited_sides
    if is_touched and (seen is None or state.revision != seen.state.revision):
        call.for_page["told"] = f"{account_of(state)}\n{_HOW_TO_USE.format(handle)}"
    return {"handle": handle}


def _backup(state: EditorState) -> str | None:
    """The saved state; without the way to undo if that makes it too large; or else None."""
    history = state.history
    for each in history, replace(history, moments=(history.now,), position=0):
        trees = {id(tree): tree for moment in each.moments for tree in moment.trees.values()}
        if sum(map(len, trees.values())) < limits.PAGE_BACKUP_BYTES // 100:
            text = state_text(each, state.time_limit)
            if len(text) <= limits.PAGE_BACKUP_BYTES:
                return text
    return None


def _searched(call: Call, handle: str) -> answer.Answer | None:
    """The full search, which leaves the handle's turn to the user's next edit."""
    watch = _Watch(call, handle)
    if not watch.state.searching:
        return None
    return searched(watch.state, watch.is_unwanted, time_limit=limits.PAGE_SEARCH_SECONDS)


class _Watch:
    """Sees, from inside a search, whether the user has since edited a tree or pressed Stop."""

    def __init__(self, call: Call, handle: str) -> None:
        self._call, self._handle = call, handle
        self._content = call.fetch_pickled(handle)
        self.state: EditorState = pickle.loads(self._content).state
        self._unwanted, self._next_look = False, 0.0
        self._line = threading.Lock()  # the solver may ask from a thread of its own

    def is_unwanted(self) -> bool:
        with self._line:
            if not self._unwanted and (started := time.monotonic()) >= self._next_look:
                self._look()
                taken = time.monotonic() - started
                self._next_look = started + max(_SECONDS_BETWEEN_LOOKS, 20 * taken)
            return self._unwanted

    def _look(self) -> None:
        try:
            content = self._call.fetch_pickled(self._handle)
        except NotKeptError:
            self._unwanted = True
            return
        if content != self._content:
            self._content, now = content, pickle.loads(content).state
            self._unwanted = not now.searching or now.answer.ticket != self.state.answer.ticket


def _saved(call: Call, download: Any) -> dict[str, str]:
    """For a host that cannot download: a new file in the first root, under the engine's name."""
    if not (isinstance(download, dict) and "base64" in download):
        raise RegraftError("save goes only with a request that makes a file.")
    file = PurePath(download["file"])
    names = chain([file.name], (f"{file.stem}-{number}{file.suffix}" for number in count(2)))
    path = call.roots.new_file(next(name for name in names if not call.roots.is_taken(name)))
    write_file(path, b64decode(download["base64"]))
    return {"saved": str(path)}
