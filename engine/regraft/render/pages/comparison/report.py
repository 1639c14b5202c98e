"""The report's parts, put together for one medium."""

from collections.abc import Callable
from typing import get_args

from regraft.base.errors import RegraftError, quoted
from regraft.render import View
from regraft.render.cells import shortened
from regraft.render.pages.comparison.appendix import appendix
from regraft.render.pages.comparison.front import TITLE, front_pages
from regraft.render.pages.comparison.terminal import drawn_pair
from regraft.render.pages.comparison.writer import Request, Writer
from regraft.render.raster import drawable, load_typst
from regraft.render.report.model import Heading, Medium, Report, labels_named
from regraft.results.comparison import prepared_of

_LONGEST_TITLE = 90


def report_pages(request: Request, medium: Medium) -> Report:
    comparison, findings = request.comparison, request.findings
    spell: Callable[[str], str] = str
    if medium == "pdf":
        load_typst()
        spell = drawable
    writer = Writer(spell, findings.highlighted, prepared_of(comparison))
    title = writer.plain(" – ".join(filter(None, [TITLE, request.case_id])))
    title = shortened(title, _LONGEST_TITLE)  # once spelt out, as it must fit the foot of a page
    first_page, continued = front_pages(request, writer)
    if medium == "notebook":
        return Report(title, first_page, continued, [])
    rest = appendix(request, writer, labels_named([*first_page, *continued]))
    if medium == "markdown":  # many of its viewers hide the pictures
        drawn = drawn_pair(comparison, findings.trees, findings.highlighted, whole=True)
        continued += [Heading(2, "The trees as text"), drawn]
    embedded = ("regraft-result", comparison.to_dict()) if medium == "html" else None
    return Report(title, first_page, continued, rest, embedded)


def checked_view(view: object) -> View:
    views: tuple[View, ...] = get_args(View)
    for known in views:
        if isinstance(view, str) and view == known:
            return known
    raise RegraftError(f"The view is 'auto', 'aligned' or 'boxed', not {quoted(view)}.")
