"""A matrix as CSV or TSV, a row at a time."""

from collections.abc import Iterator
from functools import lru_cache

from regraft.many.cells import Reason
from regraft.many.matrix import DistanceMatrix
from regraft.render.spreadsheet import BYTE_ORDER_MARK, cell

_PAIR_COLUMNS = ("first", "second", "distance", "lower_bound", "exact", "reason")


def table_lines(matrix: DistanceMatrix, separator: str, *, pairs: bool) -> Iterator[str]:
    rows, columns = (
        [cell(name, separator) for name in names] for names in (matrix.names, matrix.column_names)
    )
    if not all(name.isascii() for name in rows + columns):
        yield BYTE_ORDER_MARK
    if pairs:
        yield from _pair_lines(matrix, rows, columns, separator)
        return
    yield separator.join(["tree", *columns]) + "\n"
    for row, name in enumerate(rows):
        yield separator.join([name, *map(_cell, *_row(matrix, row, 0))]) + "\n"


def _pair_lines(
    matrix: DistanceMatrix, rows: list[str], columns: list[str], separator: str
) -> Iterator[str]:
    shared = matrix.shared
    yield separator.join(_PAIR_COLUMNS if shared is None else (*_PAIR_COLUMNS, "shared")) + "\n"
    for row, name in enumerate(rows):
        start = row + 1 if shared is None else 0
        cells = zip(columns[start:], *_row(matrix, row, start), strict=True)
        lines = [
            f"{name}{separator}{column}{separator}{_pair_fields(upper, lower, reason, separator)}"
            for column, upper, lower, reason in cells
        ]
        if shared is not None:
            lines = [f"{x}{separator}{n}" for x, n in zip(lines, shared[row].tolist(), strict=True)]
        yield "\n".join([*lines, ""])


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
