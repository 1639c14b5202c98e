"""The kinds of result, and the one way from any of them to text or a file.

A kind's module in `pages/` has `page(result, medium, **options) -> Report`. That gives the
terminal's text, the notebook's view, HTML, Markdown and PDF; `to_dict` gives JSON, and `to_rows`
CSV and TSV. Its `FORMATS`, if any, maps further formats to functions of the result and options.
"""

import inspect
import json
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple

from regraft.base.errors import RegraftError, quoted
from regraft.base.files import require_writable, write_file

if TYPE_CHECKING:
    from regraft.render.report.model import Medium, Report


class FileFormat(NamedTuple):
    """The first of the `suffixes` is the usual one."""

    media_type: str
    suffixes: tuple[str, ...]


FILE_FORMATS = {
    "html": FileFormat("text/html", (".html", ".htm")),
    "markdown": FileFormat("text/markdown", (".md", ".markdown")),
    "pdf": FileFormat("application/pdf", (".pdf",)),
    "csv": FileFormat("text/csv", (".csv",)),
    "tsv": FileFormat("text/tab-separated-values", (".tsv",)),
    "json": FileFormat("application/json", (".json",)),
    "svg": FileFormat("image/svg+xml", (".svg",)),
    "png": FileFormat("image/png", (".png",)),
    "npy": FileFormat("application/octet-stream", (".npy",)),
    "newick": FileFormat("text/plain", (".nwk", ".newick", ".nw", ".tre")),
    "dot": FileFormat("text/plain", (".dot", ".gv")),
    "edges": FileFormat("text/plain", (".edges", ".edgelist", ".tsv")),
}
PAGE_FORMATS = ("html", "markdown", "pdf")
SEPARATORS = {"csv": ",", "tsv": "\t"}
_NEED_TYPST = ("pdf", "png")


@dataclass(frozen=True)
class Kind:
    """`name` is that of its modules in `pages/` and `topics/`, and `result` that of its class.

    `command` is its own subcommand, in the module of that name in `cli/`.
    """

    name: str
    result: str
    command: str | None = None

    @property
    def pages(self) -> ModuleType:
        return import_module(f"regraft.render.pages.{self.name}")

    @property
    def topics(self) -> ModuleType | None:
        """A kind that has no module in `topics/` gets the default topics."""
        module = f"regraft.render.topics.{self.name}"
        return import_module(module) if find_spec(module) else None

    @property
    def own_formats(self) -> dict[str, Callable[..., str | bytes | Iterable[str]]]:
        return getattr(self.pages, "FORMATS", {})

    @property
    def formats(self) -> list[str]:
        """Its own come first, so that they win a suffix that two formats have."""
        return list(dict.fromkeys([*self.own_formats, *PAGE_FORMATS, *SEPARATORS, "json"]))

    def options(self, format: str) -> set[str]:
        """The options that have an effect on this format, or on this medium."""
        if format in self.own_formats:
            return _keywords(self.own_formats[format])
        return set() if format in (*SEPARATORS, "json") else _keywords(self.pages.page)


KINDS = {
    kind.name: kind
    for kind in (
        Kind("comparison", "Comparison", "compare"),
        Kind("matrix", "DistanceMatrix", "matrix"),
        Kind("summary", "CohortSummary"),
        Kind("sets", "SetComparison"),
        Kind("consensus", "Consensus", "consensus"),
        Kind("scores", "Scores", "score"),
        Kind("benchmark", "Benchmark", "benchmark"),
        Kind("study", "Study", "study"),
        Kind("orders", "GeneOrders"),
    )
}
_BY_CLASS = {kind.result: kind for kind in KINDS.values()}


def kind_of(result: object) -> Kind | None:
    """None for what is no result."""
    return _BY_CLASS.get(type(result).__name__)


def format_of(path: Path, formats: Collection[str]) -> str:
    """The one of `formats` that a file's name asks for, once it is known that it can be made."""
    for format in formats:
        if path.suffix.lower() in FILE_FORMATS[format].suffixes:
            if format in _NEED_TYPST:
                from regraft.render.raster import load_typst

                load_typst()
            return format
    *others, last = dict.fromkeys(FILE_FORMATS[x].suffixes[0] for x in FILE_FORMATS if x in formats)
    raise RegraftError(
        f"The name {quoted(path.name)} does not say what to write. "
        f"End it in {', '.join(others)} or {last}."
    )


def page_of(result: object, medium: "Medium", **options: Any) -> "Report":
    page = _kind(result).pages.page
    report: Report = page(result, medium, **_taken_by(page, options))
    return report


def pieces(result: Any, format: str, **options: Any) -> Iterator[bytes]:
    """The result in one of its kind's formats, a piece at a time, so that a large table streams.

    Options that have no effect on this format are passed over.
    """
    kind = _kind(result)
    if format not in kind.formats:
        raise RegraftError(
            f"This result comes as {', '.join(sorted(kind.formats))}, not as {quoted(format)}."
        )
    made: str | bytes | Iterable[str]
    if own := kind.own_formats.get(format):
        made = own(result, **_taken_by(own, options))
    elif format == "json":
        made = json.dumps(result.to_dict()) + "\n"
    elif format in SEPARATORS:
        from regraft.render.spreadsheet import spreadsheet

        made = spreadsheet(result.to_rows(), SEPARATORS[format])
    else:
        writer = import_module(f"regraft.render.report.{format}")
        medium: Any = format
        made = getattr(writer, f"to_{format}")(page_of(result, medium, **options))
    for piece in [made] if isinstance(made, str | bytes) else made:
        yield piece.encode() if isinstance(piece, str) else piece


def rendered(result: object, format: str, **options: Any) -> bytes:
    return b"".join(pieces(result, format, **options))


def write(
    result: object, path: str | os.PathLike[str], *, force: bool = False, **options: Any
) -> None:
    """Write the result in the format that the file's name asks for."""
    format = format_of(Path(path), _kind(result).formats)
    require_writable(Path(path), force=force)
    write_file(Path(path), rendered(result, format, **options), force=force)


def notebook_html(result: object) -> str:
    from regraft.render.report.html import to_fragment

    return to_fragment(page_of(result, "notebook"))


def _kind(result: object) -> Kind:
    return _BY_CLASS[type(result).__name__]


def _keywords(function: Callable[..., object]) -> set[str]:
    parameters = inspect.signature(function).parameters.values()
    return {parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY}


def _taken_by(function: Callable[..., object], options: dict[str, Any]) -> dict[str, Any]:
    taken = _keywords(function)
    return {name: value for name, value in options.items() if name in taken}
