"""Trees and states that the page uploads, and the files that it saves."""

import binascii
from base64 import b64decode, b64encode
from dataclasses import replace
from typing import Any

from regraft.base.errors import RegraftError, quoted
from regraft.editor.drawings import said
from regraft.editor.editing import names_of, tree_of
from regraft.editor.saved_state import is_state, read_state, state_text
from regraft.editor.state import EditorState, Offer, checked_time_limit, with_history
from regraft.formats import Reading, Upload, read_renames, write
from regraft.formats.shares.companions import are_answers
from regraft.model.edits import rename_labels
from regraft.model.tree import Tree, with_details
from regraft.render.pages.drawings import PICTURE_FORMATS, picture_file
from regraft.results.comparison import Comparison

_FILE_TYPES = {
    "newick": ("nwk", "text/plain"),
    "dot": ("gv", "text/vnd.graphviz"),
    "edges": ("tsv", "text/tab-separated-values"),
    "json": ("json", "application/json"),
    "html": ("html", "text/html"),
    "markdown": ("md", "text/markdown"),
    "pdf": ("pdf", "application/pdf"),
    "svg": ("svg", "image/svg+xml"),
    "png": ("png", "image/png"),
}
_TREE_FILES = {"a": "first-tree", "b": "second-tree"}


def upload(
    state: EditorState,
    side: str,
    file: str | None,
    base64: str,
    format: str | None = None,
    tables: dict[str, dict[str, str]] | None = None,
    columns: str | None = None,
    prevalence: str | None = None,
) -> tuple[EditorState, dict[str, Any] | None]:
    """Load a saved state or a single tree. Of several trees, list them for `pick`.

    `tables` may hold "names", "clusters", "prevalence" and "rename", each as {"file", "base64"}.
    `prevalence` says what the figures in the tree's own table are, such as "cumulative".
    """
    data, given = _decoded(base64), {name: _table(it) for name, it in (tables or {}).items()}
    if is_state(data):
        if given or columns or prevalence:
            raise RegraftError("A saved state holds its trees as they were read. Load it alone.")
        history, time_limit = read_state(data, file or "The text")
        timed = replace(state, time_limit=checked_time_limit(time_limit))
        return with_history(timed, state.history.continued_by(history)), None
    reading = Reading(
        format,
        given.get("names"),
        given.get("clusters"),
        columns=columns,
        prevalence=given.get("prevalence") or _kind_of_figures(prevalence),
    )
    renames = read_renames(given["rename"]) if "rename" in given else {}
    trees = tuple(reading.parse(Upload(file, data) if file else data))
    offer = Offer(state.offer.number + 1, trees, renames)
    state = replace(state, offer=offer)
    if len(trees) == 1:
        return pick(state, side, offer.number, 0), None
    listed = [{"name": said(tree.name or ""), "nodes": len(tree)} for tree in trees]
    return state, {"upload": offer.number, "trees": listed}


def pick(state: EditorState, side: str, upload: int, position: int) -> EditorState:
    offer = state.offer
    if upload != offer.number or not 0 <= position < len(offer.trees):
        raise RegraftError("Another file was loaded meanwhile. Load this one again.")
    tree = rename_labels(offer.trees[position], offer.renames, on_loading=True)
    if tree.name is None and len(offer.trees) > 1:
        tree = with_details(tree, name=f"#{position}")
    return loaded(replace(state, offer=Offer(offer.number)), side, tree)


def loaded(state: EditorState, side: str, tree: Tree) -> EditorState:
    if tree is tree_of(state, side):
        return state
    return with_history(state, state.history.loaded({side: tree}))


def save_tree(state: EditorState, side: str, format: str) -> dict[str, str]:
    text = write(tree_of(state, side), format)
    return _download(_TREE_FILES[side], format, text.encode())


def save_state(state: EditorState) -> dict[str, str]:
    return _download("editor-state", "json", state_text(state.history, state.time_limit).encode())


def save_report(state: EditorState, format: str) -> dict[str, str]:
    from regraft.render import kinds

    if format not in ("html", "markdown", "pdf"):
        raise RegraftError(f"A report is saved as html, markdown or pdf, not as {quoted(format)}.")
    names = list(names_of(state.history.now).values())
    return _download("report", format, kinds.rendered(_final(state), format, tree_names=names))


def save_picture(state: EditorState, format: str) -> dict[str, str]:
    """The trees as a figure of their own, in the view that is on show."""
    if format not in PICTURE_FORMATS:
        raise RegraftError(f"A picture is saved as svg or png, not as {quoted(format)}.")
    _final(state)
    picture = picture_of(state, format)
    return _download("trees", format, picture.encode() if isinstance(picture, str) else picture)


def picture_of(state: EditorState, format: str = "svg") -> str | bytes:
    """Under headings that say which trees are edited."""
    return picture_file(
        state.answer.so_far(),
        format,
        view="aligned" if state.view == "aligned" else "boxed",
        edits=state.marks_edits,
        strays=state.shows_strays,
        tree_names=list(names_of(state.history.now).values()),
    )


def _final(state: EditorState) -> Comparison:
    if not state.answer.settled:
        raise RegraftError("The search is still running. Wait for it, or stop it, then save.")
    return state.answer.so_far()


def _kind_of_figures(words: str | None) -> str | None:
    """As text, the option may also name a file, but a page must not make its host read one."""
    if words and not are_answers(words):
        raise RegraftError(
            f"{quoted(words)} is no kind of figures, such as own or cumulative. To name a column, "
            "also choose its table under Prevalence."
        )
    return words or None


def _table(table: dict[str, str]) -> Upload:
    return Upload(table.get("file", "The table"), _decoded(table.get("base64", "")))


def _decoded(base64: str) -> bytes:
    try:
        return b64decode(base64, validate=True)
    except (binascii.Error, ValueError):
        raise RegraftError("The upload arrived damaged. Load it again.") from None


def _download(stem: str, format: str, content: bytes) -> dict[str, str]:
    suffix, kind = _FILE_TYPES.get(format, (format, "application/octet-stream"))
    return {"file": f"{stem}.{suffix}", "type": kind, "base64": b64encode(content).decode()}
