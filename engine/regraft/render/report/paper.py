"""How much of an A4 page a block takes, in CSS pixels.

These are the measures of templates/report.css in Arial, rounded up. The PDF's type is narrower.
A name is one word, as it is never broken.
"""

from regraft.render.cells import cells
from regraft.render.report.model import (
    Block,
    Drawing,
    Folded,
    Grid,
    Heading,
    Paragraph,
    Picture,
    Span,
    Table,
    Text,
    Verdict,
)

WIDTH = 688
HEIGHT = 1_012

_SIZE, _LINE = 12.5, 16.5
_SMALL_SIZE, _SMALL_LINE = 11, 14.5
_HEADINGS = {1: 30, 2: 30, 3: 29}
_GAP, _PICTURE_GAP = 3, 4
_BAR = 2.9  # times the type's size
_INDENT = 16
_CELL_PADDING, _ROW_GAP = 10, 5
_VERDICT_PADDING, _VERDICT_FRAME = 28, 25
_HEADLINE_SIZE, _HEADLINE_LINE = 17 * 1.08, 22
_CAUTION = Span("Caution: ", "name")


def height(block: Block) -> float:
    if isinstance(block, Heading):
        return _HEADINGS[block.level]
    if isinstance(block, Paragraph):
        size, line = (_SMALL_SIZE, _SMALL_LINE) if block.small else (_SIZE, _LINE)
        return _lines(block.text, WIDTH / size) * line + 2 * _GAP
    if isinstance(block, Verdict):
        room = WIDTH - _VERDICT_PADDING
        texts = [block.text, *((_CAUTION, *warning) for warning in block.warnings)]
        body = sum(_lines(text, room / _SIZE) * _LINE + _GAP for text in texts if text)
        body += sum(_lines(x, (room - _INDENT) / _SIZE) * _LINE + _GAP for x in block.findings)
        return (
            _lines(block.headline, room / _HEADLINE_SIZE) * _HEADLINE_LINE + body + _VERDICT_FRAME
        )
    if isinstance(block, Grid):
        shares = block.shares or _natural_shares(block)
        rooms = [(share * WIDTH - _CELL_PADDING) / _SIZE for share in shares]
        lines = [
            max(map(_lines, row, rooms)) + sum(_lines(x, sum(rooms[1:])) for x in row[len(rooms) :])
            for row in (block.columns, *block.rows)
        ]
        return sum(count * _LINE + _ROW_GAP for count in lines)
    if isinstance(block, Picture):
        return block.height + 2 * _PICTURE_GAP
    if isinstance(block, Table):
        return sum(_lines((Span(x),), WIDTH / 2 / _SIZE) * _LINE + _GAP for _, x in block.rows)
    if isinstance(block, Folded):
        return _HEADINGS[3] + sum(map(height, block.blocks))
    if isinstance(block, Drawing):
        return 0
    return sum(_lines(item.text, (WIDTH - _INDENT) / _SIZE) * _LINE + _GAP for item in block.items)


def widest_word(text: Text) -> float:
    """The width of a table's cell in which no name of the text is broken."""
    return (max(_word_widths(text)) + _width(" ")) * _SIZE + _CELL_PADDING


def _natural_shares(grid: Grid) -> list[float]:
    """Each column has its widest word, and what is left goes to those that would wrap."""
    columns = list(zip(grid.columns, *grid.rows, strict=False))
    least = [max(map(widest_word, column)) for column in columns]
    wished = [
        max(sum(word + _width(" ") for word in _word_widths(x)) for x in column) * _SIZE
        + _CELL_PADDING
        - narrowest
        for column, narrowest in zip(columns, least, strict=True)
    ]
    granted = max(0, WIDTH - sum(least)) / max(sum(wished), 1)
    return [(x + granted * more) / WIDTH for x, more in zip(least, wished, strict=True)]


def _word_widths(text: Text) -> list[float]:
    words = [0.0]
    for span in text:
        if span.bar is not None:
            words[-1] += _BAR
        for letter in span.text:
            if letter == " " and span.style in ("plain", "strong", "code"):
                words.append(0)
            else:
                words[-1] += _width(letter) * (1 if span.style in ("plain", "unbroken") else 1.08)
    return words


def _lines(text: Text, room: float) -> int:
    """The lines that the words fill, when a line has `room` times the type's size."""
    lines, used = 1, 0.0
    for word in _word_widths(text):
        if used and used + word > room:
            lines, used = lines + 1, 0
        if word > room:  # it has lines of its own, and what follows starts another
            lines += int(word // room) + 1
        else:
            used += word + _width(" ")
    return lines


def _width(letter: str) -> float:
    if letter in " .,:;()-fijlrtI":
        return 0.29
    if letter in "mwMW@%":
        return 0.88
    if letter.isascii():
        return 0.71 if letter.isupper() else 0.555
    return max(0.75, cells(letter) * 0.55)
