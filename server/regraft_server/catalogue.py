"""What a model reads before its first call: the instructions, and the tools' descriptions."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from mcp import types

import regraft_schemas
from regraft_server import limits, uris
from regraft_server.answers import sendable

PAGE_TOOL = "editor_request"

_DESCRIPTIONS = {
    "inspect_trees": (
        "Say what a tree file or text holds: its trees, weights, labels, clones and what is "
        "clonal. Given a folder, list its files ('.' is the first root)."
    ),
    "compare_trees": (
        "Compare two tumour trees; start here. Gives a summary to pass on, which clones moved, "
        "the share of cells in dispute, the agreement, the rearrangement distance with its "
        "edits, and a handle. Where the host can, it shows the user a live editor."
    ),
    "explain_comparison": (
        "Answer a follow-up on any handle, a page at a time: where is KRAS, is it clonal, does it "
        "come before TP53, is the distance large, or a list that was omitted."
    ),
    "edit_tree": (
        "For 'what if': edit a copy of a tree. Returns its text and a handle; give that to "
        "compare_trees to see the effect. Changes no file. With no edits, converts."
    ),
    "compare_many": (
        "Of many candidate trees of one tumour: how sure each mutation is, the most central tree, "
        "clusters (heuristic), the matrix; or their consensus; or how they differ from another set."
    ),
    "score_trees": (
        "Accuracy of methods against a true tree, or over a whole benchmark: recall and precision "
        "of pairs, MP3 and more, each with its meaning."
    ),
    "study_patients": (
        "Many patients. With trees_b: in how many do two methods conflict? A row each, the worst "
        "first; the handle with #NAME is that patient's comparison. Without: in how many does one "
        "gene come before another?"
    ),
    "render_comparison": (
        "Make a picture, report or table of any result, or draw or write one tree. Returns a "
        "resource, and a PNG as an image. save_as gives the user a file; none is overwritten."
    ),
    PAGE_TOOL: "Only for regraft's editor page. Assistants use compare_trees and edit_tree.",
}
_WRITERS = ("render_comparison", PAGE_TOOL)
_PAGES: dict[str, dict[str, Any]] = {
    "compare_trees": {"resourceUri": uris.PAGE},
    PAGE_TOOL: {"visibility": ["app"]},
}


@cache
def tools() -> dict[str, types.Tool]:
    """The same for every client, as the protocol asks."""
    return {
        name: types.Tool(
            name=name,
            title=name.replace("_", " ").capitalize(),
            description=description,
            input_schema=regraft_schemas.load(f"{name}.input"),
            output_schema=_outline(regraft_schemas.load(f"{name}.output")),
            annotations=types.ToolAnnotations(
                read_only_hint=name not in _WRITERS,
                destructive_hint=False if name in _WRITERS else None,
                open_world_hint=False,
            ),
            _meta={"ui": _PAGES[name]} if name in _PAGES else None,
        )
        for name, description in _DESCRIPTIONS.items()
    }


def _outline(schema: dict[str, Any]) -> dict[str, Any]:
    """The keys that every answer has. The whole schema would double the list; it is a resource."""
    required = schema.get("required", [])
    types_of = {key: {"type": schema["properties"][key]["type"]} for key in required}
    return {"type": "object", "properties": types_of, "required": required}


def instructions(roots: Sequence[Path]) -> str:
    where = "This server has no access to files, so give trees as text."
    if roots:
        where = f"Files must lie under, and paths may be relative to: {', '.join(map(str, roots))}"
    return sendable(text("instructions").format(minutes=limits.HANDLE_MINUTES, files=where))


def text(name: str) -> str:
    return files("regraft_server").joinpath("texts", f"{name}.md").read_text(encoding="utf-8")
