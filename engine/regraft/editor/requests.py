"""What the page may ask of an editor. Nodes go by name, so a late request never hits another."""

import inspect
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from types import UnionType
from typing import Any, get_args, get_origin

from regraft.base.errors import RegraftError, quoted
from regraft.base.option_names import options_of_face
from regraft.editor import finding, transfers
from regraft.editor.drawings import Contents, figures_of, said
from regraft.editor.editing import edited, matching, put_as_in_other, respelt, tree_of
from regraft.editor.folds import Folds
from regraft.editor.lists import clone_titles, stray_reasons
from regraft.editor.player import script_frame, step_frame, step_reasons
from regraft.editor.state import EditorState, asking_again, in_room, in_view, stopped, with_history
from regraft.model.labels import sorted_labels
from regraft.render.picture.figure import Part

_MOST_STRAYS_APART = 100


def respond(state: EditorState, name: str, arguments: Mapping[str, Any]) -> tuple[EditorState, Any]:
    """The state after a request, which is `state` itself if nothing changed, and a JSON reply.

    An edit gets quick bounds only; `state.searching` says whether a search is owed.

    Raises:
        RegraftError: the request is refused, unknown, or has the wrong arguments.
    """
    if name not in REQUESTS:
        raise RegraftError(f"The editor has no request {quoted(name)}.")
    _require_arguments(name, arguments)
    with options_of_face("editor"):
        outcome = REQUESTS[name](state, **arguments)
    if isinstance(outcome, EditorState):
        return outcome, outcome is not state
    return outcome if isinstance(outcome, tuple) else (state, outcome)


def _require_arguments(name: str, arguments: Mapping[str, Any]) -> None:
    signature = inspect.signature(REQUESTS[name])
    try:
        signature.bind(None, **arguments)
    except TypeError as error:
        raise RegraftError(f"The request {quoted(name)} is malformed: {error}.") from None
    for key, value in arguments.items():
        if not _fits(value, signature.parameters[key].annotation):
            raise RegraftError(f"The request {quoted(name)} has the wrong kind of {quoted(key)}.")


def _fits(value: object, kind: Any) -> bool:
    if isinstance(kind, UnionType):
        return any(_fits(value, member) for member in get_args(kind))
    if get_origin(kind) is list:
        return isinstance(value, list) and all(_fits(item, get_args(kind)[0]) for item in value)
    if get_origin(kind) is dict:
        return isinstance(value, dict) and all(_fits(x, get_args(kind)[1]) for x in value.values())
    return isinstance(value, (int, float) if kind is float else kind)


def _search_again(state: EditorState, seconds: float) -> EditorState:
    return asking_again(state, seconds)


def _why(state: EditorState, label: str, step: int | None = None) -> dict[str, Any]:
    """Why a label has its mark: in the picture, or in the frame after one of the four steps."""
    comparison = state.subject
    if step is not None:
        _require_frame("steps", step)
        return {"revision": state.revision, "sentences": step_reasons(comparison, step, label)}
    sentences = stray_reasons(state.answer.so_far(), label)
    with suppress(RegraftError):  # an empty node, a stray, or a label that an edit has removed
        reasons = comparison.why(label)
        if not (state.marks_script or state.conserved_by):  # what explains the mark comes first
            reasons.sort(key=lambda reason: reason.code != "label-agreement")
        elif state.conserved_by == "permutation":
            reasons.sort(key=lambda reason: "permutation distance" not in reason.sentence)
        sentences += map(said, reasons)
    return {"revision": state.revision, "sentences": sentences}


def _frame(state: EditorState, kind: str, position: int) -> dict[str, Any]:
    _require_frame(kind, position)
    if kind == "script":
        frame = script_frame(state.subject, position, clone_titles(state))
    else:
        frame = step_frame(state.subject, position, state.room[0])
    return frame | {"revision": state.revision}


def _require_frame(kind: str, position: int) -> None:
    if not 0 <= position <= {"script": math.inf, "steps": 4}.get(kind, -1):
        raise RegraftError(f"The player has no frame {position} of {quoted(kind)}.")


def _mark(state: EditorState, script: bool, conserved_by: str | None = None) -> EditorState:
    if conserved_by not in (None, "script", "permutation"):
        raise RegraftError(f"Nothing is conserved by {quoted(conserved_by)}.")
    if (script, conserved_by) == (state.marks_script, state.conserved_by):
        return state
    return replace(state, marks_script=script, conserved_by=conserved_by)


def _strays(state: EditorState, shown: bool) -> EditorState:
    """Another script is then on show, so the page must list and play it anew."""
    if shown == state.shows_strays:
        return state
    return replace(state, shows_strays=shown, sought=(), revision=state.revision + 1)


def _parts(state: EditorState) -> list[Part]:
    return [part for figure in figures_of(state).values() for part in figure.parts]


def _refolded(state: EditorState, side: str, folds: Folds) -> EditorState:
    return replace(state, folds={**state.folds, side: folds})


def _fold(state: EditorState, side: str, node: str) -> EditorState:
    tree = tree_of(state, side)
    return _refolded(state, side, state.folds[side].closing(tree, tree.find(node)))


def _expand(state: EditorState, side: str, node: str) -> EditorState:
    """A clone lists its strays, or else all its labels, or else only a few again."""
    tree, best = tree_of(state, side), state.answer.best
    position = tree.find(node)
    if tree.ids[position] in state.folds[side].expanded:
        state = replace(state, sought=())
    elif best and best.has_strays:
        held = Contents.of(state, side).labels[position]
        strays = sorted_labels(set(best.structure.strays).intersection(held))
        if len(strays) <= _MOST_STRAYS_APART and not set(state.sought).issuperset(strays):
            return replace(state, sought=tuple(strays))
    return _refolded(state, side, state.folds[side].toggling_labels(tree, position))


def _unfold(state: EditorState, side: str, node: str) -> EditorState:
    tree = tree_of(state, side)
    position = tree.find(node)
    for part in _parts(state):
        if part.side == side and position in part.nodes:
            return _refolded(state, side, state.folds[side].opening(tree, part.nodes))
    return state


# Each gives a new state, a reply, or both.
REQUESTS: Mapping[str, Callable[..., Any]] = {
    "edit": edited,
    "undo": lambda state: with_history(state, state.history.undone()),
    "redo": lambda state: with_history(state, state.history.redone()),
    "reset": lambda state: with_history(state, state.history.reset()),
    "put_as_in_other": put_as_in_other,
    "respell": respelt,
    "match": matching,
    "view": in_view,
    "room": in_room,
    "mark": _mark,
    "strays": _strays,
    "stop": stopped,
    "search_again": _search_again,
    "why": _why,
    "frame": _frame,
    "fold": _fold,
    "expand": _expand,
    "unfold": _unfold,
    "find": finding.found,
    "reveal": finding.revealing,
    "upload": transfers.upload,
    "pick": transfers.pick,
    "save_tree": transfers.save_tree,
    "save_state": transfers.save_state,
    "save_picture": transfers.save_picture,
    "save_report": transfers.save_report,
}
