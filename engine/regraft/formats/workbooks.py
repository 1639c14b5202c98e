"""The sheets of an .xlsx workbook as tab-separated text, within the limits on size."""

import datetime
import io
import warnings
from bisect import bisect
from collections.abc import Iterable
from contextlib import closing

import openpyxl

from regraft.formats.archives import Archive
from regraft.formats.cells import tab_separated
from regraft.formats.decoding import cleaned
from regraft.formats.faults import Fault, require_counts, require_size

_MOST_BLANKS = 20_000_000
_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905


def sheets(data: bytes) -> dict[str, str]:
    """Each visible sheet that is not empty, by its name. A formula gives its saved value."""
    Archive(data).require_sound()
    if not openpyxl.DEFUSEDXML:  # without it, the XML's entities would be expanded
        raise Fault("Workbooks are read only through defusedxml. Install it, or save as CSV.")
    budget = _Budget()
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            with closing(book):
                found = {}
                for sheet in book.worksheets:
                    if sheet.sheet_state == "visible":
                        sheet.reset_dimensions()  # some programs misstate them
                        found[sheet.title] = budget.text(sheet.iter_rows(values_only=True))
    except Fault:
        raise
    except Exception:  # openpyxl passes on whatever its parts raise
        raise Fault(
            "The workbook is damaged, or declares XML entities. Save it again, or as CSV."
        ) from None
    texts = {name: cleaned(text) for name, text in found.items() if text.strip()}
    if not texts:
        raise Fault("The workbook's visible sheets are all empty.")
    return texts


class _Budget:
    """A few bytes can stand for a cell far away, or for one long text in every cell."""

    def __init__(self) -> None:
        self._rows = self._size = self._blanks = 0

    def text(self, rows: Iterable[tuple[object, ...]]) -> str:
        filled: list[dict[int, str]] = []
        for row in rows:
            self._rows += 1
            self._blanks += row.count(None)
            require_counts(self._rows)
            if self._blanks > _MOST_BLANKS:
                raise Fault(
                    "Its cells lie so far apart that too many empty ones are between them. "
                    "Delete the columns to the right of the table."
                )
            cells = {at: _cell(value) for at, value in enumerate(row) if value is not None}
            self._size += sum(map(len, cells.values())) + len(cells)
            require_size(self._size)
            filled.append(cells)
        # A run of empty columns is kept as one, which still sets a remark apart from the table.
        used = {at for cells in filled for at in cells}
        columns = sorted(used | {at - 1 for at in used if at})
        ends = [bisect(columns, max(cells, default=-1)) for cells in filled]
        return "\n".join(
            tab_separated(cells.get(at, "") for at in columns[:end])
            for cells, end in zip(filled, ends, strict=True)
        )


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date):  # as Excel shows a gene's name that it took for a date
        return f"{value.day}-{_MONTHS[value.month - 1]}"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
