"""Lines and delimited cells, as spreadsheets, R and people write them."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from regraft.formats.faults import Fault

SPACES = " "  # as a delimiter: any run of white space
DELIMITERS = ("\t", ",", ";", "|", SPACES)
# What R, pandas, databases and people write where there is no value.
MISSING = frozenset({"NA", "N/A", "n/a", "NaN", "nan", "None", "none", "NULL", "null"})
NOTHING = frozenset({"", "-", "–", "—", ".", "<NA>", "#N/A", "character(0)", "set()"})
# No separator parts a label inside its brackets, as in t(9;22).
_INSIDE = r"[^()\\\n]++"
_PARENTHESES = rf"\((?>{_INSIDE}|\((?>{_INSIDE}|\((?:{_INSIDE})?\))*+\))*+\)"
BRACKETED = rf"{_PARENTHESES}|\[[^\[\]\\\n]*+\]"
ABSENT = MISSING | NOTHING

_NO_PARENT = {word.lower() for word in MISSING} | {*"-–—.?", "", "#n/a", "<na>", "-1", "−1"}
_SAMPLE_LENGTH = 2**22
_LONGEST_TITLE = 2000
_QUOTES = '"“”'
_TOP = re.compile(r"(?>\s*+[^\n]++){0,120}+")
_NEEDS_QUOTES = re.compile(r'[\t\n"]')
_WHOLE = re.compile(r"(-?[0-9]++)[.,]0++")
_EXPONENT = re.compile(r"-?[0-9](?:\.[0-9]++)?[eE]\+0[0-9]")  # as numpy.savetxt writes by default
_FRACTION = re.compile(r"-?[0-9]++[.,]0*+[1-9][0-9]*+")
_FIGURE = r"[-+]?(?>[0-9]++(?>\.[0-9]*+)?+|\.[0-9]++)(?>[eE][-+]?[0-9]++)?+ ?%?"
_FIGURES = re.compile(rf"[\[(]?{_FIGURE}(?>[,;/|] ?{_FIGURE})*+[\])]?")
# n=33, p<0.05, 0.4, 40%, 3/4, 3 of 4, 90 cells, +12 more. A copy number says which event it is.
MEASURE = (
    rf"(?:(?!CN)[A-Za-z]++(?> ?[=<>~] ?|: ){_FIGURE}|[0-9]*+\.[0-9]++ ?%?"
    r"|\+?[0-9]++(?: ?%|(?:/| of )[0-9]++| (?:cells|mutations|muts|SNVs|more)))"
)
_BESIDE = re.compile(
    rf"(?:(?!(?<=[a-z])\([0-9./]++\))[(\[]{MEASURE}(?>[,;] ?{MEASURE})*+[)\]]|[ _][0-9.]++ ?%)\Z"
)
_NO_NAME = re.compile(r"[-–—−.…?*_/+!•]++")
_SHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A\b|NAME\?|NUM!|REF!|VALUE!)")


class Row(NamedTuple):
    line: int
    cells: list[str]


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, trimmed, with its number."""
    number, position = 1, 0
    for found in re.finditer(r"\S[^\n]*+", text):
        number += text.count("\n", position, found.start())
        position = found.end()
        yield number, found[0].rstrip()


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not comments either."""
    return ((number, line) for number, line in lines(text) if not line.startswith("#"))


def title_end(text: str, start: re.Pattern[str]) -> int | None:
    """Where the first line that begins with `start` is, if only a short title stands above it."""
    found = start.search(text, 0, _LONGEST_TITLE)
    if found is None:
        return None
    title = text[: found.start()].strip()
    is_title = title.count("\n") < 10 and not re.search(r"[(,]\Z|[;{]", title)
    return found.start() if is_title and title.count("(") == title.count(")") else None


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """Each row that is not blank: its cells unquoted and trimmed, less the empty ones at its end.

    The csv module cannot do this: it knows no curly quotes, no space after a closing quote, no
    runs of white space, and it limits a cell to fewer labels than a clone may have.
    """
    for row in untrimmed_rows(text, delimiter):
        while row.cells and not row.cells[-1]:
            row.cells.pop()
        if row.cells:
            yield row


def untrimmed_rows(text: str, delimiter: str) -> Iterator[Row]:
    has_quotes = any(quote in text for quote in _QUOTES)
    return (_quoted_rows if has_quotes else _plain_rows)(text, delimiter)


def tab_separated(cells: Iterable[str]) -> str:
    """A line that `rows` reads back as these cells."""
    return "\t".join(
        '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
        for cell in cells
    )


def delimiters_in(text: str) -> list[str]:
    """Those that could part the cells of this text. Any one will do for a single column."""
    found = [mark for mark in DELIMITERS if mark in text or (mark == SPACES and "\t" in text)]
    return found or ["\t"]


def top_mentions(text: str, words: Iterable[str]) -> bool:
    """A quick look that spares most texts the search for a header."""
    top = _TOP.match(text, 0, _SAMPLE_LENGTH)
    lower = top[0].lower() if top else ""
    return any(word in lower for word in words)


def first_rows(text: str, delimiter: str, most: int) -> list[Row]:
    """The first rows, as far as they can be read with this delimiter: enough to tell a format."""
    # Some lines may hold only delimiters, or the rest of a cell.
    enough = re.compile(rf"(?>\s*+[^\n]++){{0,{4 * most}}}+").match(text, 0, _SAMPLE_LENGTH)
    end = text.find("\n", enough.end() if enough else 0)
    found = []
    try:
        for row in rows(text if end < 0 else text[:end], delimiter):
            found.append(row)
            if len(found) == most:
                break
    except Fault:
        pass
    return found


def _plain_rows(text: str, delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(text.split("\n"), 1):
        if delimiter == SPACES:
            yield Row(number, line.split())
        elif line:
            yield Row(number, [cell.strip() for cell in line.split(delimiter)])


def _quoted_rows(text: str, delimiter: str) -> Iterator[Row]:
    line, row = 1, Row(1, [])
    for found in _cell_pattern(delimiter).finditer(text):
        straight, curly, bare, end = found.groups()
        if straight is not None:
            row.cells.append(straight.replace('""', '"').strip())
            line += straight.count("\n")
        elif curly is not None:
            row.cells.append(curly.strip())
        elif bare.startswith('"') and '"' not in bare[1:] and row.cells[:1] != ["#"]:
            raise Fault("A double quote is never closed. Close it, or remove it.", line)
        else:
            row.cells.append(bare.strip())
        if end in "\n":
            yield row
            line += 1
            row = Row(line, [])


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter == SPACES:
        padding, after, bare, end = r"[^\S\n]*+", "", r"\S*+", r"\n|[^\S\n]|\Z"
    else:
        mark = re.escape(delimiter)
        padding = after = rf"[^\S\n{mark}]*+"
        bare, end = rf"[^\n{mark}]*+", rf"[\n{mark}]|\Z"
    in_quotes = r'"((?>[^"]++|"")*+)"|[“”]([^“”\n]*+)[“”]'
    return re.compile(rf"{padding}(?:(?:{in_quotes}){after}|({bare}))({end})")


def whole_numbers(cells: Iterable[str]) -> dict[str, str]:
    """`{"3.0": "3"}` for the cells that a spreadsheet made decimal.

    Beside a true fraction, such as the clone `3.1`, a name like `3.0` is meant as it stands.
    """
    decimals = {cell for cell in cells if "." in cell or "," in cell or "+" in cell}
    if any(map(_FRACTION.fullmatch, decimals)):
        return {}
    numbers = {cell: whole[1] for cell in decimals if (whole := _WHOLE.fullmatch(cell))}
    for cell in filter(_EXPONENT.fullmatch, decimals):
        if float(cell).is_integer():
            numbers[cell] = str(int(float(cell)))
    return numbers


def whole_number(cell: str) -> str:
    return cell if cell.isalnum() else whole_numbers([cell]).get(cell, cell)


def is_remark(row: Row) -> bool:
    """Whether a row is a comment, or Excel's line that names the delimiter. `#CHROM` is neither."""
    first = row.cells[0]
    if first[:1] != "#":
        return first.startswith("sep=")
    return first[1:2] in ("", " ", "#") or not any(row.cells[1:])


def is_total(cell: str) -> bool:
    """Whether a row that begins so adds up those above it."""
    return cell in ("Total", "Totals", "Sum", "Grand Total", "Grand total", "TOTAL")


@lru_cache(maxsize=1024)
def column_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation: `Parent_ID` is `parentid`."""
    return re.sub(r"[\W_]+", "", heading).lower()


def is_figure(cell: str) -> bool:
    """Whether a cell is a number, a percentage or a ratio, or several such."""
    return bool(_FIGURES.fullmatch(cell))


def without_figures(label: str) -> str:
    """`KRAS` for `KRAS (n=33)`, `KRAS [0.93]` or `KRAS_40%`. `del(5)` and `TP53 (2)` stay whole."""
    found = _BESIDE.search(label, max(1, len(label) - 200)) if label[-1:] in ")]%" else None
    return label[: found.start()].rstrip() or label if found else label


def is_placeholder(cell: str) -> bool:
    """Whether a cell is only punctuation, such as `?` or `--`, and so names nothing."""
    return bool(_NO_NAME.fullmatch(cell))


def require_no_sheet_error(cell: str, line: int) -> None:
    if error := _SHEET_ERROR.match(cell):
        raise Fault(f"{error[0]} is a spreadsheet's error, not a name. Correct it.", line)


def marks_root(parent: str) -> bool:
    return parent.lower() in _NO_PARENT


def is_set(cell: str) -> bool:
    return cell.startswith("{") and cell.endswith("}")


def split_labels(cell: str, separators: str = ",;|\n") -> tuple[str, ...]:
    """The labels of a cell. In a set such as `{A,B}`, commas always part them."""
    if cell.isalnum():
        return (cell,)
    if is_set(cell):
        cell, separators = cell[1:-1], separators + ","
    found = re.findall(rf"(?>{BRACKETED}|[^{separators}])++", cell)
    return tuple(filter(None, map(str.strip, found)))
