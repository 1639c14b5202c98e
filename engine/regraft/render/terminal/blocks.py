"""A page's blocks as rows of text."""

from collections.abc import Iterable, Iterator

from regraft.render.cells import cells
from regraft.render.report.model import (
    Block,
    Drawing,
    Grid,
    Heading,
    Items,
    Paragraph,
    Picture,
    Table,
    Verdict,
    plain_text,
    unfolded,
)
from regraft.render.terminal.grid import grid_rows
from regraft.render.terminal.page import Page, Row


def block_rows(blocks: Iterable[Block], page: Page) -> Iterator[Row]:
    before: Block | None = None
    for block in _shown(blocks):
        if before is not None and _parted(before, block):
            yield []
        yield from _rows(block, page)
        before = block


def _shown(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in unfolded(blocks):
        is_title = isinstance(block, Heading) and block.level == 1
        if not (is_title or isinstance(block, Picture)):
            yield block


def _parted(before: Block, block: Block) -> bool:
    """Whether an empty line stands between them."""
    if isinstance(before, Heading):
        return False
    if isinstance(before, Items | Table) and isinstance(block, Paragraph | Verdict):
        return True
    return isinstance(block, Heading | Grid | Drawing | Verdict) or isinstance(
        before, Grid | Drawing
    )


def _rows(block: Block, page: Page) -> Iterator[Row]:
    match block:
        case Heading(_, text, note):
            yield from page.styled([(text, "bold"), *([(f"({note})", "dim")] if note else [])])
        case Paragraph(text, small) if any(span.style == "code" for span in text):
            # Not wrapped, so that it can be copied.
            yield [(page.spelt(x.text), "bold" if x.style == "code" else "") for x in text]
        case Paragraph(text, small):
            yield from page.paragraph(plain_text(text), look="dim" if small else "")
        case Verdict(_, headline, text, warnings, findings):
            parts = [(plain_text(headline), "bold"), (plain_text(text), "")]
            cautions = [(plain_text(warning), "yellow") for warning in warnings]
            yield from page.styled([x for x in (parts if findings else parts + cautions) if x[0]])
            for finding in findings:
                yield from page.paragraph(plain_text(finding), "  - ")
            if findings and cautions:
                yield from page.styled(cautions)
        case Items(items):
            numbers = [", ".join(badge.text for badge in item.badges) for item in items]
            widest = max(map(len, numbers), default=0)
            for item, number in zip(items, numbers, strict=True):
                lead = "  " * (item.depth + 1) + (f"{number:>{widest}}. " if number else "- ")
                yield from page.paragraph(plain_text(item.text), lead)
        case Table(rows):
            names = [page.spelt(name) for name, _ in rows]
            column = max(map(cells, names), default=0) + 2
            for name, (_, value) in zip(names, rows, strict=True):
                if page.wrap and 2 * column > page.width:
                    yield from page.paragraph(f"{name}: {value}", "  ")
                else:
                    yield from page.paragraph(value, "  " + name + " " * (column - cells(name)))
        case Grid():
            yield from grid_rows(block, page)
        case Drawing(rows_on):
            yield from rows_on(page)
