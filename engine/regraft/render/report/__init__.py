"""The report for clinicians: one content model, written out as HTML, Markdown or PDF."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import get_args

from regraft.base.errors import RegraftError, quoted
from regraft.findings import Findings
from regraft.render import View
from regraft.render.cells import shortened
from regraft.render.raster import drawable, load_typst
from regraft.render.report.appendix import appendix
from regraft.render.report.front import TITLE, front_pages
from regraft.render.report.html import to_html
from regraft.render.report.markdown import to_markdown
from regraft.render.report.model import Report, labels_named
from regraft.render.report.pdf import to_pdf
from regraft.render.report.writer import Request, Writer
from regraft.results.comparison import Comparison, prepared_of

__all__ = ["FORMATS", "format_of", "render_report"]

FORMATS = ("html", "markdown", "pdf")

_LONGEST_TITLE = 90
_SUFFIXES = {
    ".html": "html",
    ".htm": "html",
    ".md": "markdown",
    ".markdown": "markdown",
    ".pdf": "pdf",
}


def render_report(
    comparison: Comparison,
    format: str,
    *,
    case_id: str | None = None,
    tree_names: Sequence[str | None] | None = None,
    highlight: str | Iterable[str] = (),
    view: str = "auto",
) -> bytes:
    """The bytes of a report in one of `FORMATS`. The options are those of `regraft.report`."""
    if format not in FORMATS:
        raise RegraftError(f"A report is html, markdown or pdf, not {quoted(format)}.")
    spell: Callable[[str], str] = str
    if format == "pdf":
        load_typst()
        spell = drawable
    findings = Findings(comparison, highlight, _checked_names(tree_names))
    case = None if case_id is None else str(case_id).strip()
    request = Request(comparison, findings, case, checked_view(view))
    writer = Writer(spell, findings.highlighted, prepared_of(comparison))
    title = writer.plain(" – ".join(filter(None, [TITLE, request.case_id])))
    first_page, continued = front_pages(request, writer)
    document = Report(
        shortened(title, _LONGEST_TITLE),  # once spelt out, as it must fit the foot of a page
        first_page,
        continued,
        appendix(request, writer, labels_named([*first_page, *continued])),
    )
    if format == "html":
        return to_html(document, comparison.to_dict())
    if format == "markdown":
        return to_markdown(document, comparison, [writer.tree(name) for name in findings.trees])
    return to_pdf(document)


def checked_view(view: object) -> View:
    views: tuple[View, ...] = get_args(View)
    for known in views:
        if isinstance(view, str) and view == known:
            return known
    raise RegraftError(f"The view is 'auto', 'aligned' or 'boxed', not {quoted(view)}.")


def format_of(path: Path) -> str:
    """The format that a file name asks for, once it is known that it can be written."""
    format = _SUFFIXES.get(path.suffix.lower())
    if format is None:
        raise RegraftError(
            f"The name {quoted(path.name)} does not say what kind of report to write. "
            "End it in .html, .md or .pdf."
        )
    if format == "pdf":
        load_typst()
    return format


def _checked_names(names: Sequence[str | None] | None) -> tuple[str | None, str | None]:
    if names is None:
        return None, None
    if isinstance(names, str) or not isinstance(names, Sequence) or len(names) != 2:
        raise RegraftError("`tree_names` must be two names, such as ('Biopsy', 'Relapse').")
    first, second = (None if name is None else str(name).strip() for name in names)
    return first, second
