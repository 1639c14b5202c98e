"""A table in columns of characters, whatever the terminal's width."""

from collections.abc import Collection, Iterator, Sequence
from itertools import zip_longest

from regraft.render.cells import cells, wrapped
from regraft.render.report.model import Grid, plain_text
from regraft.render.terminal.page import Page, Row

_GAP = "  "
_UNDER = "    "
_NARROWEST_PROSE = 28
_WIDEST_HEADING = 16


def grid_rows(grid: Grid, page: Page) -> Iterator[Row]:
    """Where it is too wide, headings wrap; then a last column of words does; then it is parted."""
    headings = [page.spelt(plain_text(heading)) for heading in grid.columns]
    rows = [[page.spelt(plain_text(cell)) for cell in row] for row in grid.rows]
    count = len(headings)
    body = [max((cells(row[at]) for row in rows), default=0) for at in range(count)]
    widths = [max(width, cells(heading)) for width, heading in zip(body, headings, strict=True)]
    if _across(widths) > page.width:
        widths = [max(x, _narrowest(heading)) for x, heading in zip(body, headings, strict=True)]
    if not page.wrap or _across(widths) <= page.width:
        yield from _table(headings, rows, widths, grid.figures, page)
        return

    room = page.width - _across([*widths[:-1], 0])
    ends_in_words = count - 1 not in grid.figures
    if ends_in_words and room >= _NARROWEST_PROSE:
        yield from _table(headings, rows, [*widths[:-1], room], grid.figures, page)
    elif ends_in_words and count > 1 and room >= -len(_GAP):
        title = f"{headings[-1]}: " if headings[-1] else ""
        moved = [[*x[: count - 1], x[count - 1] and title + x[count - 1], *x[count:]] for x in rows]
        yield from _table(headings[:-1], moved, widths[:-1], grid.figures, page)
    elif count > 1 and grid.figures and _across([widths[0], max(widths[1:])]) <= page.width:
        yield from _in_parts(headings, rows, widths, grid.figures, page)
    else:
        for row in rows:
            yield from page.paragraph(row[0], "  - ")
            for heading, cell in zip_longest(headings[1:], row[1:]):
                if cell:
                    yield from page.paragraph(f"{heading}: {cell}" if heading else cell, _UNDER)


def _across(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _narrowest(heading: str) -> int:
    """The width at which it takes two or three lines."""
    longest_word = max(map(cells, heading.split(" ")))
    return max(min(longest_word, 2 * _WIDEST_HEADING), min(cells(heading) // 2, _WIDEST_HEADING))


def _in_parts(
    headings: list[str],
    rows: list[list[str]],
    widths: list[int],
    figures: Collection[int],
    page: Page,
) -> Iterator[Row]:
    """Several tables, each with the first column again."""
    parts = [[0]]
    for at in range(1, len(headings)):
        if _across([widths[x] for x in (*parts[-1], at)]) > page.width:
            parts.append([0])
        parts[-1].append(at)
    for part in parts:
        if part is not parts[0]:
            yield []
        notes = slice(len(headings), None if part is parts[-1] else 0)
        yield from _table(
            [headings[at] for at in part],
            [[*(row[at] for at in part), *row[notes]] for row in rows],
            [widths[at] for at in part],
            [place for place, at in enumerate(part) if at in figures],
            page,
        )


def _table(
    headings: list[str],
    rows: list[list[str]],
    widths: list[int],
    figures: Collection[int],
    page: Page,
) -> Iterator[Row]:
    """The cells that a row has beyond the headings go under it."""

    def lines(row: list[str], look: str) -> Iterator[Row]:
        columns = (
            wrapped(cell, width) if cells(cell) > width else [cell]
            for cell, width in zip(row, widths, strict=False)
        )
        for line in zip_longest(*columns, fillvalue=""):
            padded = []
            for at, (cell, width) in enumerate(zip(line, widths, strict=True)):
                spare = " " * (width - cells(cell))
                padded.append(spare + cell if at in figures else cell + spare)
            yield [(_GAP.join(padded).rstrip(" "), look)]

    if any(headings):
        yield from lines(headings, "bold")
    for row in rows:
        yield from lines(row, "")
        for note in filter(None, row[len(widths) :]):
            yield from page.paragraph(note, _UNDER, "dim")
