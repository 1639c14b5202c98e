"""A matrix as CSV or TSV that a spreadsheet neither runs nor rewrites."""

import re
from collections.abc import Iterator
from functools import lru_cache

from regraft.base.printable import printable
from regraft.many.cells import Reason
from regraft.many.matrix import DistanceMatrix

_PAIR_COLUMNS = ("first", "second", "distance", "lower_bound", "exact", "reason")
_BYTE_ORDER_MARK = "\ufeff"

# A cell may also begin after a comma or a semicolon, in a locale with the other separator.
_FORMULA = re.compile(r"(^|[,;])(?=[\s\"]*[=+\-@＝＋－＠])")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_REWRITTEN = re.compile(
    rf"""
      '.* | true | false | \#(?:n/a|[a-z]+(?:/0)?[!?])        # a text mark, truth, an error
    | [$€£¥(\s]*[.,]?\d[\d\s.,:/-]*(?:e[+-]?\d+|[ap]m?|t[\d:.]+z?)?[\s%)$€£¥]*  # number, date, time
    | (?:\d+[\s./-]*)?{_MONTH}[\s.,/-]*\d[\d\s.,:/-]* | \d+[\s./-]*{_MONTH}    # such as SEPT2
    """,
    re.IGNORECASE | re.VERBOSE,
)
_PLAIN_INTEGER = re.compile("0|[1-9][0-9]{0,10}")


def as_text(name: str) -> str:
    """The name, after an apostrophe if it could be taken for a formula, a date or a number."""
    name = printable(name)
    if _REWRITTEN.fullmatch(name.strip()[:100]) and not _PLAIN_INTEGER.fullmatch(name):
        name = f"'{name}"
    return _FORMULA.sub(r"\1'", name)


def table_lines(matrix: DistanceMatrix, separator: str, *, pairs: bool) -> Iterator[str]:
    rows, columns = (
        [_field(as_text(name), separator) for name in names]
        for names in (matrix.names, matrix.column_names)
    )
    if not all(name.isascii() for name in rows + columns):
        yield _BYTE_ORDER_MARK  # or Excel guesses another encoding
    yield separator.join(_PAIR_COLUMNS if pairs else ["tree", *columns]) + "\n"
    for row, name in enumerate(rows):
        if not pairs:
            yield separator.join([name, *map(_cell, *_row(matrix, row, 0))]) + "\n"
            continue
        start = row + 1 if matrix._square else 0
        cells = zip(columns[start:], *_row(matrix, row, start), strict=True)
        yield "".join(
            f"{name}{separator}{column}{separator}{_pair_fields(upper, lower, reason, separator)}\n"
            for column, upper, lower, reason in cells
        )


def _row(matrix: DistanceMatrix, row: int, start: int) -> list[list[float]]:
    """A cell without a value has -1, which unlike NaN equals itself and so can be cached."""
    *bounds, reasons = (
        matrix._row(cells, row)[start:] for cells in (matrix._upper, matrix._lower, matrix._reasons)
    )
    for cells in bounds:
        cells[reasons > 0] = -1
    return [cells.tolist() for cells in (*bounds, reasons)]


@lru_cache(maxsize=4096)
def _cell(upper: float, lower: float, reason: int) -> str:
    """An interval is `3 to 5`, as a spreadsheet would make a date of `3-5`."""
    if reason:
        return f"NA ({Reason(reason).code})"
    return _number(upper) if upper == lower else f"{_number(lower)} to {_number(upper)}"


@lru_cache(maxsize=4096)
def _pair_fields(upper: float, lower: float, reason: int, separator: str) -> str:
    if reason:
        return separator.join(["NA", "NA", "FALSE", Reason(reason).code])
    return separator.join([_number(upper), _number(lower), str(upper == lower).upper(), ""])


def _number(value: float) -> str:
    return repr(value).removesuffix(".0")


def _field(text: str, separator: str) -> str:
    if any(mark in text for mark in (separator, ";", '"')) or text != text.strip():
        return '"{}"'.format(text.replace('"', '""'))
    return text
