"""The one reader of tables with a header, under those of nodes, of clusters and of shares.

It finds the rows. What their columns mean is for its callers to say.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from regraft.base.errors import quoted
from regraft.base.facts import Fact, fact
from regraft.formats.cells import (
    SPACES,
    Row,
    delimiters_in,
    first_rows,
    is_remark,
    is_total,
    rows,
    untrimmed_rows,
)
from regraft.formats.faults import Fault, require_counts

SAMPLE = 200  # so many rows settle what a column holds

_RULE = re.compile(r"[-:=+ ]*+")  # under the header, as in Markdown
_UNIT = re.compile(r"(?:<[a-z]{3,5}>|\([a-z%][a-z% ]*\))?")  # a second header, as a tibble prints
_FOOTNOTE = re.compile(r"[*†‡]++\s*+\w|[A-Z][a-z]++(?: [a-z]++){0,2}: ")
_PROSE = re.compile(r"(?:\A|\s)[A-Za-z][a-z]++\s++[a-z]{2}")
_HEADER_WITHIN = 30
_START = 2**22
_WIDEST = 10_000
_LONGEST_FOOTER = 20
_MOST_NAMED = 10


class Top(NamedTuple):
    """A row near the top of a text, which may be its header, with the rows round it."""

    delimiter: str
    row: Row
    above: list[Row]
    below: list[Row]

    @property
    def widths(self) -> list[int]:
        return [len(row.cells) for row in self.below]


def possible_headers(text: str) -> Iterator[Top]:
    """Each of the first rows, under each delimiter. A title may stand above the header."""
    for delimiter in delimiters_in(text):
        sample = first_rows(text, delimiter, _HEADER_WITHIN)
        for at, row in enumerate(sample):
            top = Top(delimiter, row, sample[:at], sample[at + 1 :])
            if delimiter == SPACES and row.cells[0] == "#":
                top = top._replace(row=Row(row.line, row.cells[1:]))
                if len(top.row.cells) not in top.widths:
                    continue
            if len(row.cells) < _WIDEST:
                yield top


def first_full_row(text: str, width: int = 2) -> Top | None:
    """Where no heading is known: the first row of the most regular block of at least this width."""

    def merit(top: Top) -> tuple[int, bool]:
        size = len(top.row.cells)
        alike = sum(width <= other <= size or other == size + 1 for other in top.widths)
        return alike - 2 * sum(other > size + 1 for other in top.widths), top.delimiter != SPACES

    wide = (top for top in possible_headers(text) if len(top.row.cells) >= width)
    return max((top for top in wide if not is_remark(top.row)), key=merit, default=None)


class TextTable:
    """The rows under a header, each as wide as it is.

    R's write.table names the rows in a column that has no heading; here it is headed "".
    """

    def __init__(self, text: str, top: Top, *, has_header: bool = True) -> None:
        require_counts(text.count("\n") - text.count("\n\n") - 1)
        self._text, self._top, self._has_header = text, top, has_header
        self._remarks: dict[int, None] = {}
        self._totals: dict[int, None] = {}
        written = untrimmed_rows(text[:_START], top.delimiter)
        start: list[Row] = []
        with suppress(Fault):  # a quote may be cut off; if it is never closed, `rows` says so
            start.extend(islice((row for row in written if any(row.cells)), SAMPLE))
        self._written_width = len(top.row.cells)  # with any empty cells at its end
        for row in start:
            if row.line == top.row.line and row.cells[0] == top.row.cells[0]:
                self._written_width = len(row.cells)
        if not has_header:
            width = max([len(top.row.cells), *top.widths])
            self.header = Row(0, [str(number + 1) for number in range(width)])
        elif self._has_row_names([row for row in start if self._is_in_body(row)]):
            self.header = Row(top.row.line, ["", *top.row.cells])
        else:
            self.header = top.row

    def rows(self) -> Iterator[Row]:
        """Read afresh at each call, as a table of mutations may be too long to hold."""
        width, padding = len(self.header.cells), 0
        for row in self._without_footer(self._body()):
            missing = width - len(row.cells)
            if missing < 0:
                self._drop_remark_beside(row, width)
            elif missing:
                padding += missing
                require_counts(padding // 50)  # short rows must not fill the memory
                row.cells.extend([""] * missing)
            if missing >= 0 or any(row.cells):
                yield row

    def notes(self, file: str = "") -> list[Fact]:
        """What `rows` has passed over. `file` names a table that is not the tree's own file."""
        where = {"file": file} if file else {}
        notes = [fact("total-skipped", line=line, **where) for line in islice(self._totals, 1)]
        if self._remarks:
            first = sorted(self._remarks)[:_MOST_NAMED]
            notes.append(fact("remarks-skipped", lines=first, count=len(self._remarks), **where))
        return notes

    def _is_in_body(self, row: Row) -> bool:
        if not self._has_header:
            return row.line >= self._top.row.line and not is_remark(row)
        header = self._top.row
        return row.line > header.line and row.cells != header.cells and not is_remark(row)

    def _body(self) -> Iterator[Row]:
        is_first = True
        for row in filter(self._is_in_body, rows(self._text, self._top.delimiter)):
            if is_total(row.cells[0]) and not is_first:
                self._totals[row.line] = None
            elif (
                is_first
                and self._has_header
                and len(row.cells) > 1
                and all(map(_UNIT.fullmatch, row.cells))
            ):
                self._remarks[row.line] = None
            elif not (is_first and all(map(_RULE.fullmatch, row.cells))):
                yield row
            is_first = False

    def _has_row_names(self, sample: list[Row]) -> bool:
        """Whether the rows, with their empty last cells, are one longer than the header."""
        longer = [cells for _, cells in sample if len(cells) > self._written_width]
        filled = [cells for cells in longer if any(cells[len(self._top.row.cells) :])]
        names = {cells[0] for cells in longer}
        if 2 * len(longer) <= len(sample) or len(names) < len(longer) or "" in names:
            return False
        start = self._text[:_START] + "\n"
        is_quoted = f'\n"{longer[0][0]}"' in start
        if not filled:  # or does each row only end in a delimiter?
            return is_quoted and '""\n' in start
        if any(any(cells[len(self._top.row.cells) + 1 :]) for cells in filled):
            return False
        return (
            is_quoted
            or all(map(str.isdigit, names))
            or all(cells[0] in cells[1:] for cells in longer)
            or (self._top.delimiter in ("\t", SPACES) and len(filled) > 1)
        )

    def _without_footer(self, body: Iterable[Row]) -> Iterator[Row]:
        """Notes under the table, such as `Source: run 3`, share no cell with its rows."""
        held: list[Row] = []
        last = 0
        for row in body:
            is_apart = bool(held) or row.line > last + 1
            is_lone = len(row.cells) == 1
            if last and (is_lone or is_apart) and _reads_as_note(row, is_apart=is_apart):
                held.append(row)
                continue
            if held:
                yield from held
                held = []
            last = row.line
            yield row
        is_footer = len(held) <= _LONGEST_FOOTER and all(
            self._text.count(row.cells[0]) == 1 or self._top.delimiter == SPACES for row in held
        )
        if is_footer:
            self._remarks.update(dict.fromkeys(row.line for row in held))
        else:
            yield from held

    def _drop_remark_beside(self, row: Row, width: int) -> None:
        """Past the last heading, only what stands apart or reads as prose is surely no label."""
        first, has_cells = row.cells[width], self._top.delimiter == "\t"
        is_in_grid = has_cells or len(row.cells) <= self._written_width
        if first and not (is_in_grid and _PROSE.search(first)):
            advice = "Put a cell that holds the delimiter in double quotes."
            if is_in_grid:
                advice = f"Move {quoted(first)} into one of its columns, or give it a heading."
            raise Fault(
                f"This row has {len(row.cells)} cells, but the header has {width}. {advice}",
                row.line,
            )
        self._remarks[row.line] = None
        del row.cells[width:]


def _reads_as_note(row: Row, *, is_apart: bool) -> bool:
    text = " ".join(row.cells)
    if len(row.cells) > 1:
        return bool(_FOOTNOTE.match(text))
    return bool(_FOOTNOTE.match(text) or _PROSE.search(text)) or (is_apart and " " in text)
