"""Adjacency and ancestor matrices, with or without names, and either way round."""

import re
from itertools import filterfalse, islice
from typing import NamedTuple

from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats.cells import (
    SPACES,
    Row,
    delimiters_in,
    first_rows,
    is_remark,
    is_total,
    rows,
    whole_number,
)
from regraft.formats.document import Document
from regraft.formats.drafts import UNWRITTEN, Draft, Graph, label_by_ids
from regraft.formats.faults import Fault, QuestionError, first_edges, require_counts
from regraft.formats.readers.edge_order import Pair, parents_in
from regraft.formats.tidying import is_root_name

IN_ROWS, IN_COLUMNS = "matrix-parents-in-rows", "matrix-parents-in-columns"
_ZERO = re.compile(r"0*+(?:[.,]0*+)?(?:[eE]\+00)?|FALSE|False|-")
_ONE = re.compile(r"1(?:[.,]0*+)?(?:[eE]\+00)?|TRUE|True")
_NUMBER = re.compile(r"(?:[0-9]*+[.,])?[0-9]++(?:[eE][-+]?[0-9]++)?")
_PLACEHOLDER = re.compile(r"(?:[VX]|\[,)([0-9]+)\]?")
# As JSON has it, and as NumPy prints it.
_NESTED = re.compile(r"\s*+(?:array\()?\[\s*+(\[[01.,\s\[\]]++)\)?\s*+")
_BETWEEN = re.compile(r"[\s,\[]++")
_SAMPLE = 12


class _Matrix(NamedTuple):
    """`pairs` has the row and the column of each entry that is not 0, less the diagonal."""

    names: list[str]
    pairs: list[Pair]
    is_named: bool
    has_header: bool = False
    has_weights: bool = False


def has_names(text: str) -> bool:
    """Whether words head the matrix. Numbers that agree may do so by chance."""
    matrix = _matrix(text)
    if matrix is None or not matrix.has_header:
        return False
    return matrix.is_named or any(_forests(matrix).values())


def recognises(text: str) -> bool:
    """Rows and columns with the same names show it. Without names, only being a tree does."""
    matrix = _matrix(text)
    return matrix is not None and (matrix.is_named or any(_forests(matrix).values()))


def read(document: Document) -> list[Draft]:
    matrix = _matrix(document.text)
    if matrix is None:
        raise Fault(
            "An adjacency or ancestor matrix has a row and a column of 0s and 1s for each node, "
            "with the same names for both, or with none. Correct it."
        )
    forests = _forests(matrix)
    format = document.dialect_unless("matrix") or _way_round(matrix, forests)
    parents = forests[format]
    if not parents:
        raise Fault(
            "The matrix gives neither each node's one parent, nor all its ancestors in a tree. "
            f"Check for a node with two parents. If it is cells by mutations, give "
            f"{option('format', 'cfmatrix')}."
        )
    graph = Graph()
    roots = [name for name in matrix.names if name not in parents]
    for name in matrix.names:
        graph.node(name)
        if name in parents or len(roots) > 1:
            graph.edge(parents.get(name, UNWRITTEN), name)
    draft = graph.draft(format)
    label_by_ids(draft)
    has_ancestors = len(matrix.pairs) > len(parents)
    side = "rows" if format == IN_ROWS else "columns"
    draft.notes.append(fact("square-matrix-read", ancestors=has_ancestors, parents_in=side))
    if matrix.has_weights:
        draft.notes.append(fact("entries-ignored"))
    if len(roots) > 1:
        draft.clear_root()
        draft.notes.append(fact("roots-joined", roots=len(roots)))
    return [draft]


def _forests(matrix: _Matrix) -> dict[str, dict[str, str] | None]:
    turned = [(column, row) for row, column in matrix.pairs]
    return {IN_ROWS: parents_in(matrix.pairs), IN_COLUMNS: parents_in(turned)}


def _way_round(matrix: _Matrix, forests: dict[str, dict[str, str] | None]) -> str:
    """A fork shows which way a matrix runs. Chains run both ways, unless one end is the root."""
    fitting = {format: parents for format, parents in forests.items() if parents}
    if len(fitting) < 2:
        return next(iter(fitting), IN_ROWS)
    roots = {format: set(parents.values()) - set(parents) for format, parents in fitting.items()}
    for format in fitting:
        if any(map(is_root_name, roots[format])):
            return format
    is_adjacency = len(matrix.pairs) == len(fitting[IN_ROWS])
    # Adjacency matrices are everywhere defined with the parents in the rows, and 0 comes first.
    if "0" in roots[IN_ROWS] or (is_adjacency and "0" not in roots[IN_COLUMNS]):
        return IN_ROWS
    counts_up = {str(node + 1): str(node) for node in range(len(matrix.names) - 1)}
    if not is_adjacency and len(counts_up) > 2 and fitting[IN_COLUMNS] == counts_up:
        return IN_COLUMNS
    edges = first_edges((parent, node) for node, parent in fitting[IN_ROWS].items())
    raise QuestionError(
        f"This matrix is a tree both ways round. If a row marks what lies below its node, as in "
        f"{edges}, give {option('format', IN_ROWS)}; if what lies above it, "
        f"{option('format', IN_COLUMNS)}."
    )


def is_nested(text: str) -> bool:
    return bool(_NESTED.fullmatch(text)) and text.count("[") > 3 and recognises(text)


def _matrix(text: str) -> _Matrix | None:
    if nested := _NESTED.fullmatch(text):
        text = "\n".join(" ".join(_BETWEEN.split(row)) for row in nested[1].split("]"))
    elif "[,1]" in text[:1000]:  # as R prints it
        text = re.sub(r"\[([0-9]+),\]", r"\1", text)
    for delimiter in delimiters_in(text):
        sample = [row for row in first_rows(text, delimiter, _SAMPLE) if not is_remark(row)]
        if len(sample) < 2 or not all(map(_is_entry, sample[-1].cells[1:])):
            continue
        width = max(len(row.cells) for row in sample[-2:])
        start = next(at for at, row in enumerate(sample) if len(row.cells) >= width - 1)
        if width > 1 and (found := _under(sample[start], text, delimiter)):
            # Lines of two cells are sooner edges than names beside one column.
            has_words = not all(map(_is_entry, sample[start].cells))
            return found._replace(has_header=has_words and width > 2)
    return None


def _under(first: Row, text: str, delimiter: str) -> _Matrix | None:
    """The matrix that begins with this row, which is its header unless it is 0s and 1s."""
    has_header = not (first.cells[0] and all(map(_is_bit, first.cells)))
    start = first.line + 1 if has_header else first.line
    below = (row for row in rows(text, delimiter) if row.line >= start)
    try:
        body = [row.cells for row in islice(filterfalse(is_remark, below), len(first.cells) + 2)]
    except Fault:  # the quotes do not fit this delimiter
        return None
    if body and is_total(body[-1][0]):
        body.pop()
    size, heads = len(body), [whole_number(cells[0]) for cells in body]
    is_ragged = delimiter == SPACES and len(set(map(len, body))) > 1
    if size < 2 or (is_ragged and all(map(_is_entry, first.cells))):
        return None
    has_row_names = has_header and len(set(heads)) == size and not all(map(_is_bit, heads[:3]))
    headings = list(map(whole_number, first.cells)) if has_header else []
    if not has_row_names:
        if len(first.cells) != size or any(len(cells) != size for cells in body):
            return None
        # Under names, a square of calls with no names beside it is as likely cells by mutations.
        if headings and not _are_placeholders(headings) and _has_diagonal(body):
            return None
        is_numbered = not headings or _are_placeholders(headings)
        names = [str(number + 1) for number in range(size)] if is_numbered else headings
        return _marked(names, names, body, is_named=False)
    for columns in (headings[1:], headings):  # R leaves out the corner
        if named := _columns_as_rows(columns, heads):
            entries = [cells[1:] for cells in body]
            is_named = len(columns) == size and not _are_placeholders(columns)
            if matrix := _marked(heads, named, entries, is_named=is_named):
                return matrix
    return None


def _columns_as_rows(columns: list[str], heads: list[str]) -> list[str] | None:
    """The row's name for each column, if both name the same nodes. A root needs no column."""
    if len(columns) == len(heads) and _are_placeholders(columns):
        return heads if _are_placeholders(heads) or all(map(str.isdigit, heads)) else None
    # R turns the heading 1 into X1, and HLA-A into HLA.A.
    known = {re.sub(r"\W", ".", head if head[:1].isalpha() else f"X{head}"): head for head in heads}
    known |= {head.lower(): head for head in heads} | {head: head for head in heads}
    named = list(filter(None, (known.get(x) or known.get(x.lower()) for x in columns)))
    is_whole = len(set(named)) == len(columns) >= max(len(heads) - 1, 1)
    return named if is_whole and "" not in heads else None


def _marked(
    heads: list[str], columns: list[str], body: list[list[str]], *, is_named: bool
) -> _Matrix | None:
    pairs: list[Pair] = []
    has_weights = False
    for head, cells in zip(heads, body, strict=True):
        kinds = set(cells)
        if len(cells) > len(columns) or not all(map(_is_entry if is_named else _is_bit, kinds)):
            return None
        marks = {cell for cell in kinds if not _ZERO.fullmatch(cell)}
        has_weights = has_weights or not all(map(_ONE.fullmatch, marks))
        entries = zip(columns, cells, strict=False)
        pairs += [(head, column) for column, cell in entries if cell in marks and column != head]
        require_counts(len(pairs))
    if len(set(heads)) < len(heads):
        return None
    return _Matrix(heads, pairs, is_named, has_weights=has_weights)


def _has_diagonal(body: list[list[str]]) -> bool:
    return any(_ONE.fullmatch(cells[at]) for at, cells in enumerate(body))


def _are_placeholders(names: list[str]) -> bool:
    found = map(_PLACEHOLDER.fullmatch, names)
    return all(name and name[1] == str(number) for number, name in enumerate(found, 1))


def _is_bit(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell) or _ONE.fullmatch(cell))


def _is_entry(cell: str) -> bool:
    """A bit, or an edge's weight."""
    return _is_bit(cell) or bool(_NUMBER.fullmatch(cell))
