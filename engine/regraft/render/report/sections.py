"""The lists and tables of the clinician's pages, each of which can be cut after any entry."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from regraft.findings import Findings
from regraft.render.report import paper
from regraft.render.report.model import Block, Grid, Heading, Item, Items, Paragraph, Span, Text
from regraft.render.report.writer import Writer
from regraft.wording.trace import Trace

_NAME_SHARES = 0.16, 0.3
_ON_CHANGES = " The appendix has the list."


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


def sections_of(findings: Findings, writer: Writer) -> dict[str, Section]:
    """In the order of the page."""
    told = writer.finding
    trees = [(Span("In "), writer.tree(name)) for name in findings.trees]
    genes = [((writer.name(label),), *map(told, cells)) for label, *cells in findings.highlights]
    exceptions = [[told(cell) for cell in row if cell] for row in findings.exceptions()]
    changes = Paragraph((*told(findings.changes), Span(_ON_CHANGES)), small=True)

    def listing(title: str, found: list[Trace], vital: bool = False) -> Section:
        return Section(title, [Item(told(one)) for one in found], len(found), vital=vital)

    return {
        "genes": Section(
            "Genes you asked about",
            genes,
            len(findings.highlighted),
            partial(_table, [(Span("Mutation"),), *trees, (Span("Disagreement"),)]),
            [Paragraph(told(findings.absent))] if findings.absent else [],
        ),
        "exceptions": Section(
            "Where they disagree",
            exceptions,
            findings.difference_count,
            partial(_table, [(Span("Exception"),), *trees]),
            [changes] if findings.changes.evidence["distance"] else [],
            "the largest first",
        ),
        "agreements": listing("What both trees agree on", findings.agreements),
        "others": listing("Other differences", findings.refinements),
        "cautions": listing("What to be careful about", findings.cautions, vital=True),
    }


def _table(columns: Sequence[Text], rows: Sequence[Sequence[Text]]) -> Grid:
    """The first column is as wide as its names need, within bounds."""
    least, most = _NAME_SHARES
    names = min(most, max(least, *(paper.widest_word(row[0]) / paper.WIDTH for row in rows)))
    others = len(columns) - 1
    return Grid(columns, [names, *[(1 - names) / others] * others], rows)
