"""render_comparison: a picture, a report, a table or a tree, as a resource and perhaps a file."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import PurePath
from typing import Any, NamedTuple

from regraft import Comparison, RegraftError, Tree, formats
from regraft.base.errors import quoted
from regraft.base.files import write_file
from regraft.findings import Findings
from regraft.render import kinds
from regraft.render.kinds import FILE_FORMATS
from regraft.render.pages.drawings import PICTURE_FORMATS, picture_file
from regraft_server import uris
from regraft_server.messages import File
from regraft_server.tools.whole import as_json
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, fitted, text_part
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import line
from regraft_server.worker.results import asked_in, kept_for, posterior_behind, summary_line
from regraft_server.worker.sources import argument

_TREE = "tree"
_BINARY = ("png", "pdf", "npy")
# Each argument that decorates, and the option of the engine that it sets.
_OPTIONS = {"name_a": "tree_names", "name_b": "tree_names"} | {
    name: name for name in ("highlight", "clonal", "view", "case_id", "edits", "strays")
}


class _Choice(NamedTuple):
    """What is rendered: a result of this `kind`, or one tree."""

    kind: str
    subject: Any


def render_comparison(call: Call) -> Answer:
    kept = kept_for(call)
    choices = _choices(kept, call["kind"])
    format = _format(call, list(choices))
    kind, subject = choices[format]
    if kept.lacks and format in kinds.SEPARATORS and not call["kind"]:
        raise RegraftError(f'{kept.lacks} For the table that there is, give kind="{kind}".')
    with argument("save_as"):
        path = call.roots.new_file(call["save_as"]) if call["save_as"] else None
    content, used = _content(call, kept, choices[format], format)
    media_type, (suffix, *_) = FILE_FORMATS[format]
    call.file = File(kind + suffix, media_type, content)
    answer = {
        "summary": summary_line(call, kept) if kept.results else _of_trees(kept.trees),
        "kind": kind,
        "format": format,
        "bytes": len(content.encode() if isinstance(content, str) else content),
        "resource": call.keep(uris.RENDERED, call.file),
    }
    if notes := _unmet(call, subject, used):
        answer["notes"] = notes
    if path:
        write_file(path, content)
        return answer | {"saved": line(str(path))}
    parts = []
    if isinstance(content, str):
        parts = [text_part("text", content, "add save_as, or read the resource")]
    return fitted(answer, parts, call["max_bytes"])


def _of_trees(trees: Sequence[Tree]) -> str:
    return f"One tree, not a comparison. Nodes: {len(trees[0]):,}."


def _choices(kept: Kept, wanted: str | None) -> dict[str, _Choice]:
    """What each format would show. A format that a kind has as its own goes to that kind."""
    results = {kind: result for result in kept.results if (kind := kinds.kind_of(result))}
    if wanted:
        known = ", ".join(kind.name for kind in results) or "one tree"
        results = {kind: result for kind, result in results.items() if kind.name == wanted}
        if not results:
            raise RegraftError(f"This handle holds no {wanted}, but: {known}. {kept.lacks}".strip())
    choices: dict[str, _Choice] = {}
    for own_first in True, False:
        for kind, result in results.items():
            for format in kind.own_formats if own_first else kind.formats:
                choices.setdefault(format, _Choice(kind.name, result))
    if len(kept.trees) == 1 or not results:
        with argument("handle"):
            tree = formats.pick(kept.trees, None, "It")
        for format in (*PICTURE_FORMATS, *formats.WRITE_FORMATS):
            choices.setdefault(format, _Choice(_TREE, tree))
    return choices


def _format(call: Call, possible: list[str]) -> str:
    format: str | None = call["format"]
    if format and format not in possible:
        raise RegraftError(
            f"This handle comes as {_in_order(possible)} only, not as {format}. A result's handle "
            "with #0, #1 and so on is one tree; the report on two needs compare_trees."
        )
    if not call["save_as"]:
        picture = "png" if find_spec("typst") else "svg"
        return format or (picture if possible[0] in PICTURE_FORMATS else "html")
    suffix = PurePath(call["save_as"]).suffix.lower()
    allowed = [format] if format else sorted(possible, key=list(FILE_FORMATS).index)
    for each in allowed:
        if suffix in FILE_FORMATS[each].suffixes:
            return each
    endings = ", ".join(FILE_FORMATS[each].suffixes[0] for each in allowed)
    raise RegraftError(
        f"save_as must end in {endings if format else f'one of {endings}'}, "
        f"but is {quoted(call['save_as'])}."
    )


def _in_order(possible: list[str]) -> str:
    return ", ".join(format for format in FILE_FORMATS if format in possible)


def _content(call: Call, kept: Kept, choice: _Choice, format: str) -> tuple[str | bytes, set[str]]:
    """The content, and the options that had an effect on it."""
    kind, subject = choice
    if call["step"]:
        if not (format in PICTURE_FORMATS and isinstance(subject, Comparison)):
            raise RegraftError("step draws a comparison of two trees, as png or svg. Leave it out.")
        return picture_file(subject, format, step=call["step"]), set()
    if format == "json" and not call["kind"]:
        return as_json(kept), set()
    if kind == _TREE:
        return _tree_as(call, subject, format)
    used = kinds.KINDS[kind].options(format)
    options = {name: call[name] for name in _OPTIONS.values() if call[name]}
    options |= kept.asked | asked_in(call)
    first, second = options.get("tree_names", (None, None))
    options["tree_names"] = call["name_a"] or first, call["name_b"] or second
    options |= {other.name: result for result in kept.results if (other := kinds.kind_of(result))}
    if "posterior" in used:
        options["posterior"] = posterior_behind(call, kept)
    content = kinds.rendered(subject, format, **options)
    return content if format in _BINARY else content.decode(), used


def _tree_as(call: Call, tree: Tree, format: str) -> tuple[str | bytes, set[str]]:
    if format not in PICTURE_FORMATS:
        return formats.write(tree, format), set()
    from regraft.render import raster, tree_svg

    spell = raster.drawable if format == "png" else str
    svg = tree_svg(tree, name=call["name_a"], spell=spell)
    return raster.svg_to_png(svg) if format == "png" else svg, {"name_a"}


def _unmet(call: Call, subject: object, used: set[str]) -> list[str]:
    """What was asked for and is not there, lest the user be told that it is."""
    notes = [
        f"{name} has no effect here."
        for name, option in _OPTIONS.items()
        if call[name] and not {name, option} & used
    ]
    if call["highlight"] and "highlight" in used and isinstance(subject, Comparison):
        absent = Findings(subject, call["highlight"]).absent
        notes += [line(absent)] if absent else []
    return notes
