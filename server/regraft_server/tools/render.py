"""render_comparison: a picture, a report or a tree's text, as a resource and perhaps as a file."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import PurePath

from regraft import Comparison, RegraftError, Tree, formats
from regraft.api.consensus import Consensus
from regraft.base.errors import quoted
from regraft.base.files import write_file
from regraft.findings import Findings
from regraft.render import kinds
from regraft_server import uris
from regraft_server.messages import File
from regraft_server.tools.many import NO_MATRIX
from regraft_server.tools.whole import as_json
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, fitted, text_part
from regraft_server.worker.lines import line
from regraft_server.worker.many_result import ManyResult
from regraft_server.worker.results import Result, kept_result, summary_line
from regraft_server.worker.sources import argument, one_tree

Subject = Result | Tree

MEDIA_TYPES = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "html": "text/html",
    "markdown": "text/markdown",
    "pdf": "application/pdf",
    "json": "application/json",
    "csv": "text/csv",
    "newick": "text/plain",
}
_SUFFIXES = {format: f".{format}" for format in MEDIA_TYPES} | {"markdown": ".md", "newick": ".nwk"}
_PICTURES = ("png", "svg")
_REPORTS = ("html", "markdown", "pdf")
_FOR_A_REPORT = ("name_a", "name_b", "highlight", "view", "case_id")
_DECORATIONS = (*_FOR_A_REPORT, "edits")


def render_comparison(call: Call) -> Answer:
    result = _subject(call)
    format = _format(call, result)
    if isinstance(result, Consensus) and format in _PICTURES:
        result = result.tree
    with argument("save_as"):
        path = call.roots.new_file(call["save_as"]) if call["save_as"] else None
    if call["step"] and not (format in _PICTURES and isinstance(result, Comparison)):
        raise RegraftError("step draws a comparison of two trees, as png or svg. Leave it out.")
    content = _content(call, result, format)
    stem = "tree" if isinstance(result, Tree) else "comparison"
    call.file = File(stem + _SUFFIXES[format], MEDIA_TYPES[format], content)
    notes = _notes(call, result, format)
    answer = {
        "summary": line(_headline(result)),
        "format": format,
        "bytes": len(content.encode() if isinstance(content, str) else content),
        "resource": call.keep(uris.RENDERED, call.file),
        **({"notes": notes} if notes else {}),
    }
    if path:
        write_file(path, content)
        return answer | {"saved": line(str(path))}
    parts = []
    if isinstance(content, str):
        parts = [text_part("text", content, "add save_as, or read the resource")]
    return fitted(answer, parts, call["max_bytes"])


def _subject(call: Call) -> Subject:
    handle = call["handle"].strip()
    is_tree = handle.startswith((uris.TREES, uris.EXAMPLES)) or (
        handle.startswith(uris.SCHEME) and "#" in handle and not handle.startswith(uris.STUDY)
    )
    return one_tree(call, "handle") if is_tree else kept_result(call)


def _headline(result: Subject) -> str:
    if isinstance(result, Tree):
        return f"One tree, not a comparison. Nodes: {len(result):,}."
    return summary_line(result)


def _formats(result: Subject) -> list[str]:
    """The default comes first."""
    pictures = _PICTURES if find_spec("typst") else _PICTURES[::-1]
    if isinstance(result, Tree):
        return [*pictures, "newick", "json"]
    if isinstance(result, Comparison):
        return [*pictures, *_REPORTS, "json"]
    if isinstance(result, Consensus):
        return ["html", *pictures, "newick", "json"]
    return ["html", "csv", "json"]


def _format(call: Call, result: Subject) -> str:
    format: str | None = call["format"]
    possible = _formats(result)
    if call["save_as"]:
        suffix = PurePath(call["save_as"]).suffix.lower()
        by_name = next((name for name, known in _SUFFIXES.items() if known == suffix), None)
        if by_name is None or format not in (None, by_name):
            endings = f"one of {', '.join(map(_SUFFIXES.__getitem__, possible))}"
            raise RegraftError(
                f"save_as must end in {_SUFFIXES[format] if format else endings}, "
                f"but is {quoted(call['save_as'])}."
            )
        format = by_name
    if format and format not in possible:
        raise RegraftError(
            f"This handle comes as {', '.join(possible)} only, not as {format}. A result's handle "
            "with #0, #1 and so on is one tree; the report on two needs compare_trees."
        )
    return format or possible[0]


def _notes(call: Call, result: Subject, format: str) -> list[str]:
    """What was asked for and is not there, lest the user be told that it is."""
    used: tuple[str, ...] = ()
    if isinstance(result, Comparison) and format in _REPORTS:
        used = _FOR_A_REPORT
    elif isinstance(result, Comparison) and format in _PICTURES and not call["step"]:
        used = ("name_a", "name_b", "highlight", "view", "edits")
    elif format in _PICTURES and isinstance(result, Tree):
        used = ("name_a",)
    notes = [
        f"{name} has no effect here." for name in _DECORATIONS if call[name] and name not in used
    ]
    if isinstance(result, Comparison) and "highlight" in used and call["highlight"]:
        absent = Findings(result, call["highlight"]).absent
        notes += [line(absent)] if absent else []
    return notes


def _content(call: Call, result: Subject, format: str) -> str | bytes:
    if format == "json":
        return as_json([result] if isinstance(result, Tree) else result)
    if isinstance(result, ManyResult):
        return _of_many(result, format)
    if not isinstance(result, Comparison | Tree):
        return kinds.rendered(result, format).decode()
    if format in _PICTURES:
        from regraft.render import raster

        if format == "svg":
            return _picture(call, result, str)
        return raster.svg_to_png(_picture(call, result, raster.drawable))
    if isinstance(result, Tree):
        return formats.write(result, format)
    return _report(call, result, format)


def _of_many(result: ManyResult, format: str) -> str:
    if result.summary and format == "html":
        return kinds.rendered(result.summary, format).decode()
    if result.matrix is None:
        raise RegraftError(NO_MATRIX)
    return kinds.rendered(result.matrix, format).decode()


def _report(call: Call, comparison: Comparison, format: str) -> str | bytes:
    report = kinds.rendered(
        comparison,
        format,
        case_id=call["case_id"],
        tree_names=(call["name_a"], call["name_b"]),
        highlight=call["highlight"] or (),
        view=call["view"] or "auto",
    )
    return report if format == "pdf" else report.decode()


def _picture(call: Call, result: Comparison | Tree, spell: Callable[[str], str]) -> str:
    from regraft.render import comparison_svg, step_svg, tree_svg

    if isinstance(result, Tree):
        return tree_svg(result, name=call["name_a"], spell=spell)
    if call["step"]:
        return step_svg(result, call["step"], spell=spell)
    findings = Findings(result, call["highlight"] or (), (call["name_a"], call["name_b"]))
    return comparison_svg(
        result,
        view=call["view"] or "auto",
        edits=bool(call["edits"]),
        names=findings.trees,
        highlight=findings.highlighted,
        spell=spell,
    )
