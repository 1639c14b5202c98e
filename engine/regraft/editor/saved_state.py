"""An editor's history as versioned JSON; see the schema "editor-state"."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import regraft_schemas
from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import fact
from regraft.base.version import VERSION
from regraft.editor.answer import TimeLimit, seconds_of
from regraft.editor.history import SIDES, History, Moment
from regraft.formats import tree_from_dict, tree_to_dict
from regraft.model.tree import Source, Tree, with_details

KIND = "regraft-editor-state"
SCHEMA_VERSION = 2

_WAY_OUT = "Choose a file that the editor saved."


def state_text(history: History, time_limit: TimeLimit) -> str:
    """Each tree is stored once, however many moments share it."""
    trees = {
        id(tree): tree
        for moment in history.moments
        for tree in (*moment.originals.values(), *moment.trees.values())
    }
    position = {key: at for at, key in enumerate(trees)}

    def positions(pair: Mapping[str, Tree]) -> dict[str, int]:
        return {side: position[id(pair[side])] for side in SIDES}

    state = {
        "kind": KIND,
        "schema_version": SCHEMA_VERSION,
        "regraft_version": VERSION,
        "time_limit": seconds_of(time_limit),
        "auto_time_limit": time_limit == "auto",
        "position": history.position,
        "history": [
            {
                "action": moment.action,
                "trees": positions(moment.trees),
                "originals": positions(moment.originals),
                "options": moment.options,
            }
            for moment in history.moments
        ],
        "versions": [
            {
                "format": tree.format,
                "source": tree.source and asdict(tree.source),
                "tree": tree_to_dict(tree),
            }
            for tree in trees.values()
        ],
    }
    return json.dumps(state, separators=(",", ":")) + "\n"


def is_state(data: bytes) -> bool:
    """Whether a file means to be a saved state, sound or not."""
    return data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and f'"{KIND}"'.encode() in data


def read_state(data: bytes, name: str) -> tuple[History, TimeLimit]:
    """The history and the time limit that `state_text` stored."""
    try:
        state = json.loads(data)
    except (ValueError, RecursionError):
        raise RegraftError(f"{name} is not valid JSON, or is cut short. {_WAY_OUT}") from None
    _require_valid(state, name)
    try:
        trees = [_tree(version) for version in state["versions"]]
    except RegraftError as error:
        raise RegraftError(f"{name}: {error}") from None

    def pair(positions: dict[str, int]) -> dict[str, Tree]:
        return {side: trees[int(positions[side])] for side in SIDES}

    def moment(stored: dict[str, Any]) -> Moment:
        """Version 1 has no options."""
        trees, originals = pair(stored["trees"]), pair(stored["originals"])
        return Moment(stored["action"], trees, originals, **stored.get("options", {}))

    try:
        for stored in state["history"]:
            _record_old_edits(stored, trees)
        moments = tuple(map(moment, state["history"]))
    except IndexError:
        raise RegraftError(f"{name}: its history names a tree that it lacks. {_WAY_OUT}") from None
    if state["position"] >= len(moments):
        raise RegraftError(f"{name}: its position lies past the end of its history. {_WAY_OUT}")
    time_limit: TimeLimit = "auto" if state.get("auto_time_limit") else state["time_limit"]
    return History(moments, int(state["position"])), time_limit


def _record_old_edits(stored: dict[str, Any], trees: list[Tree]) -> None:
    """Trees now carry their edits. Release 0.2 kept phrases beside them, and 0.1 kept nothing."""
    for side in SIDES:
        at, original = int(stored["trees"][side]), int(stored["originals"][side])
        if at != original and not trees[at].history:
            phrases = [phrase for edited, phrase in stored.get("edits", ()) if edited == side]
            steps = [fact("edit-untold", phrase=phrase) for phrase in phrases]
            history = steps or [fact("edit-untold")]
            trees[at] = with_details(trees[at], history=history, file=trees[original].file)


def _require_valid(state: Any, name: str) -> None:
    from jsonschema import Draft202012Validator

    if not isinstance(state, dict) or state.get("kind") != KIND:
        raise RegraftError(f"{name} is not a saved editor state. {_WAY_OUT}")
    version = state.get("schema_version")
    if isinstance(version, int) and version > SCHEMA_VERSION:
        raise RegraftError(
            f"{name} has schema_version {version}, and this regraft reads up to {SCHEMA_VERSION}. "
            "Install a newer regraft."
        )
    for error in Draft202012Validator(regraft_schemas.load("editor-state")).iter_errors(state):
        raise RegraftError(
            f"{name} is damaged at {error.json_path}: {quoted(error.message)}. {_WAY_OUT}"
        )


def _tree(version: dict[str, Any]) -> Tree:
    source = version["source"]
    return with_details(
        tree_from_dict(version["tree"]),
        format=version["format"],
        source=source and Source(source["file"], source["sha256"]),
    )
