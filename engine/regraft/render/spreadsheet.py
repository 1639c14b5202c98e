"""Rows as CSV or TSV that a spreadsheet neither runs nor rewrites."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from regraft.base.printable import printable

# Text that is not ASCII starts with it, or Excel guesses another encoding.
BYTE_ORDER_MARK = "\ufeff"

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


def spreadsheet(
    rows: Sequence[Mapping[str, Any]], separator: str, columns: Sequence[str] | None = None
) -> str:
    """`columns` are by default the rows' keys. A value that is None or absent is NA."""
    if columns is None:
        columns = list(dict.fromkeys(key for row in rows for key in row))
    table = [columns, *([row.get(key) for key in columns] for row in rows)]
    text = "".join(separator.join(cell(x, separator) for x in row) + "\n" for row in table)
    return text if text.isascii() else BYTE_ORDER_MARK + text


def cell(value: object, separator: str) -> str:
    """One value as it stands in the file, quoted if need be. A list is parted by " | "."""
    if value is None:
        return "NA"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, list | tuple):
        value = " | ".join(
            " / ".join(map(str, x)) if isinstance(x, list | tuple) else str(x) for x in value
        )
    if not isinstance(value, str):
        return str(value)
    text = as_text(value)
    if any(mark in text for mark in (separator, ";", '"')) or text != text.strip():
        return '"{}"'.format(text.replace('"', '""'))
    return text
