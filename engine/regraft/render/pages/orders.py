"""The orders of genes as a page."""

from dataclasses import fields

from regraft.many.study.orders import GeneOrders, GenePair
from regraft.render.pages.parts import answer, framed, grid, name, paragraph, section
from regraft.render.report.model import Block, Medium, Report
from regraft.render.spreadsheet import spreadsheet
from regraft.wording.study import share_of_patients
from regraft.wording.trace import trace

MOST_PAIRS = 2_000
_MOST_IN_BRIEF = {"terminal": 30, "notebook": 10}
_HEADINGS = ("First", "Second", "Patients", "Before", "After", "Same clone", "Apart", "Mixed")
_COLUMNS = [column.name for column in fields(GenePair)]


def page(orders: GeneOrders, medium: Medium) -> Report:
    shown = orders.pairs[: _MOST_IN_BRIEF.get(medium, MOST_PAIRS)]
    rows = [
        [name(x) if isinstance(x, str) else share_of_patients(x) for x in vars(pair).values()]
        for pair in shown
    ]
    blocks: list[Block] = []
    if rows:
        key = paragraph(trace("gene-orders-key"), small=True)
        blocks = [key, grid(_HEADINGS, rows, figures=range(2, len(_HEADINGS)))]
    if more := len(orders.pairs) - len(shown):
        blocks.append(paragraph(trace("more-rows", count=more), small=True))
    return framed(
        "The orders of genes",
        medium,
        [answer(orders.summary)],
        section("Pairs of genes", blocks, "the commonest first"),
        inputs=orders._sources,
        notes=orders.notes,
    )


FORMATS = {
    "csv": lambda orders: spreadsheet(orders.to_rows(), ",", _COLUMNS),
    "tsv": lambda orders: spreadsheet(orders.to_rows(), "\t", _COLUMNS),
}
