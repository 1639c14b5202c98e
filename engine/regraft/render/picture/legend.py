"""The key to a picture, which explains only the marks that it uses; and what shows on hover."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from regraft.render.cells import shortened
from regraft.render.picture import shapes, style
from regraft.render.picture.figure import Figure, LegendEntry, Part
from regraft.render.picture.marks import lettering, sign, sign_width
from regraft.render.picture.model import Status

_ROW = 23
_BETWEEN = 20
_BESIDE = 6
MOST_ON_HOVER = 20
_LONGEST_ON_HOVER = 300


def legend_figure(figures: Iterable[Figure], max_width: float) -> Figure:
    """One legend for all these figures, in centred rows."""
    found: dict[str | None, LegendEntry] = {}
    for entry in (entry for figure in figures for entry in figure.entries):
        found.setdefault(entry.meaning or entry.elements[-1].text, entry)
    entries = [_placed(at, entry) for at, entry in enumerate(found.values())]
    rows = _rows(entries, max_width)
    # Rows of even length keep a small picture narrow, and leave no entry on its own.
    while rows and len(even := _rows(entries, max(map(_row_width, rows)) - 1)) == len(rows):
        if even == rows:
            break
        rows = even
    parts, width = [], max(map(_row_width, rows), default=0)
    for at, row in enumerate(rows):
        x = (width - _row_width(row)) // 2
        for part in row:
            parts.append(part.moved(x, at * _ROW))
            x += part.width + _BETWEEN
    return Figure(width, len(rows) * _ROW, parts)


def word_entry(word: str, meaning: str, highlighted: bool = False) -> LegendEntry:
    margin = 2 if highlighted else 0
    elements = lettering(word, "plain", margin, 0, style.MUTED, highlighted)
    return LegendEntry(elements, style.text_width(word) + 2 * margin, meaning)


def copy_entries(copies: Collection[str | None]) -> list[LegendEntry]:
    return [word_entry("(copy 2):", "at several places in a tree")] if copies else []


def number_entries(signs: Iterable[tuple[Status, int | None, bool]]) -> Iterator[LegendEntry]:
    """For signs given as (status, edit's number, assumed): the first of each kind."""
    numbered = sorted((number, status, assumed) for status, number, assumed in signs if number)
    for hollow, meaning in ((False, "number in the text"), (True, "involves an assumed order")):
        for number, status, _ in [found for found in numbered if found[2] == hollow][:1]:
            yield LegendEntry(
                sign(status, number, 0, 0, hollow), sign_width(status, number), meaning
            )


def hover_text(labels: Sequence[str], total: int = 0, heading: str | None = None) -> str | None:
    """The first labels whole, one to a line."""
    lines = [shortened(label, _LONGEST_ON_HOVER) for label in labels[:MOST_ON_HOVER]]
    if more := max(total, len(labels)) - len(lines):
        lines.append(f"and {more:,} more")
    return "\n".join([heading, *lines] if heading else lines) or None


def _placed(at: int, entry: LegendEntry) -> Part:
    elements, width, middle = list(entry.elements), entry.width, entry.height / 2
    if entry.meaning:
        size, x = style.SMALL_FONT_SIZE, width + _BESIDE
        elements.append(shapes.text(entry.meaning, x, middle, style.MUTED, size))
        width = x + style.text_width(entry.meaning, size)
    return Part(f"legend:{at}", "note", 0, _ROW / 2 - middle, width, entry.height, elements)


def _rows(entries: list[Part], max_width: float) -> list[list[Part]]:
    rows: list[list[Part]] = []
    for entry in entries:
        if rows and _row_width([*rows[-1], entry]) <= max_width:
            rows[-1].append(entry)
        else:
            rows.append([entry])
    return rows


def _row_width(row: list[Part]) -> float:
    return sum(entry.width + _BETWEEN for entry in row) - _BETWEEN
