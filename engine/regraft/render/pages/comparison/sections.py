"""The lists and tables of the clinician's pages, each of which can be cut after any entry."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from regraft.findings import Findings
from regraft.findings.cautions import without_advice
from regraft.render.pages.comparison.writer import Request, Writer
from regraft.render.report import paper
from regraft.render.report.model import Block, Grid, Heading, Item, Items, Paragraph, Span, Text
from regraft.wording.trace import Trace

_NAME_SHARE, _CLONE_SHARE, _WIDEST_NAMES = 0.16, 0.32, 0.32
_GENE_WIDTHS = 1.0, 1.0, 0.75
_CELLS_WIDTH = 0.38


@dataclass
class Section:
    """A list, of which the first page has the first `shown`. `total` counts those cut too.

    `note` is on the first page whatever else is, and so is the heading of a `vital` list.
    """

    title: str
    entries: list[Any]
    total: int
    pack: Callable[[Sequence[Any]], Block] = Items
    note: list[Block] = field(default_factory=list)
    order: str = ""
    vital: bool = True
    shown: int = 0

    def first_part(self) -> list[Block]:
        if not (self.shown or self.note or (self.vital and self.total)):
            return []
        rest = f"{self.shown} of {self.total:,}; the rest follow this page"
        notes = [self.order if self.total > 1 else "", rest if self.shown < self.total else ""]
        entries = [self.pack(self.entries[: self.shown])] if self.shown else []
        return [Heading(2, self.title, ", ".join(filter(None, notes))), *entries, *self.note]

    def second_part(self) -> list[Block]:
        if self.shown == self.total:
            return []
        blocks: list[Block] = [Heading(2, self.title, "continued" if self.shown else "")]
        if rest := self.entries[self.shown :]:
            blocks.append(self.pack(rest))
        if left_out := self.total - len(self.entries):
            blocks.append(Paragraph((Span(f"… and {left_out:,} more, not listed."),)))
        return blocks

    @property
    def height(self) -> float:
        return sum(map(paper.height, self.first_part()))


def sections_of(request: Request, writer: Writer) -> dict[str, Section]:
    """In the order of the page."""
    findings = request.findings

    def listing(title: str, found: Iterable[Trace], vital: bool = False) -> Section:
        items = [Item(writer.finding(one)) for one in found]
        return Section(title, items, len(items), vital=vital)

    cautions = map(without_advice, findings.cautions)
    others = (one for one in findings.refinements if one not in findings.losses)
    are_promised = any(one.code == "notable-more" for one in findings.notable)
    return {
        "genes": _genes(findings, writer),
        "exceptions": _differences(request, writer),
        "agreements": listing("What both trees agree on", findings.agreements),
        "others": listing("Other differences", others, vital=are_promised),
        "cautions": listing("What to be careful about", cautions, vital=True),
    }


def _in_each_tree(findings: Findings, writer: Writer) -> list[Text]:
    return [(Span("In "), writer.tree(name)) for name in findings.trees]


def _genes(findings: Findings, writer: Writer) -> Section:
    rows = [
        (writer.exact_name(label), *map(writer.finding, cells))
        for label, *cells in findings.highlights
    ]
    columns = [(Span("Mutation"),), *_in_each_tree(findings, writer), (Span("Disagreement"),)]
    return Section(
        "Genes you asked about",
        rows,
        len(findings.highlighted),
        partial(_table, columns, _NAME_SHARE, _GENE_WIDTHS),
        [Paragraph(writer.finding(findings.absent))] if findings.absent else [],
    )


def _differences(request: Request, writer: Writer) -> Section:
    """One or two moved clones have been told beside the headline."""
    findings, comparison = request.findings, request.comparison
    are_told = findings.clones is not None and findings.clones.are_few_moved
    found = [] if are_told else findings.exceptions()
    has_cells = any(one.cells for one in found)
    rows = [
        [writer.finding(cell) for cell in (one.subject, one.a, one.b, one.cells) if cell]
        for one in found
    ]
    columns = [
        (Span("Clone" if findings.clones else "Mutation"),),
        *_in_each_tree(findings, writer),
    ]
    widths = [1.0, 1.0]
    if has_cells:
        columns.append((Span("Cells touched"),))
        widths.append(_CELLS_WIDTH)
    # Each yardstick follows the count that it measures, and chance leaves out the strays.
    first, *with_strays = findings.counts_of_changes
    chance = [one for one in request.yardsticks if one.code == "chance"]
    others = [one for one in request.yardsticks if one not in chance]
    if with_strays:  # the first count has just said so
        chance = [Trace(one.code, {**one.evidence, "strays": False}) for one in chance]
    counts = [first, *chance, *with_strays, *others]
    least = _CLONE_SHARE if findings.clones else _NAME_SHARE
    return Section(
        "Where they disagree" if found else "How far apart they are",
        rows,
        0 if are_told else findings.difference_count,
        partial(_table, columns, least, widths),
        [Paragraph(writer.findings(counts), small=True)]
        if comparison.rearrangement.distance
        else [],
        "those that touch most cells first" if has_cells else "the largest first",
    )


def _table(
    columns: Sequence[Text], least: float, widths: Sequence[float], rows: Sequence[Sequence[Text]]
) -> Grid:
    """The first column is as wide as its names need, within bounds. `widths` divide the rest."""
    names = min(
        _WIDEST_NAMES, max(least, *(paper.widest_word(row[0]) / paper.WIDTH for row in rows))
    )
    return Grid(columns, [names, *((1 - names) * width / sum(widths) for width in widths)], rows)
