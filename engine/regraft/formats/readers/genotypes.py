"""Conflict-free genotype matrices, cells by mutations, as PhISCS and trisicell write them."""

import re
from collections import Counter

import numpy as np

from regraft.base.errors import quoted, quoted_sample
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats.cells import (
    Row,
    column_key,
    delimiters_in,
    first_rows,
    is_figure,
    is_remark,
    is_total,
    rows,
)
from regraft.formats.document import Document
from regraft.formats.drafts import UNWRITTEN, Draft
from regraft.formats.faults import Fault, require_counts
from regraft.formats.tidying import is_root_name
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray

_DECIMALS = ("", ".0", ",0", ".00", "E+00", ".000000000000000000e+00")
_PRESENT = frozenset({"TRUE", "True", *("1" + ending for ending in _DECIMALS)})
_KNOWN = _PRESENT | {"FALSE", "False", *("0" + ending for ending in _DECIMALS)}
_UNCALLED = frozenset({"2", "3", "?", "NA", "-", ""})
_MUTATION_CORNER = re.compile(r"(?:mut|mutation|variant|gene|snv|site)s?(?:id|name)?(?:x?cell\w*)?")
_CELL = re.compile(
    r"(?:cell|sc|sample|(?:sub)?clone|cluster|pop|population)[ _.-]?(?:[0-9]+|[a-z])"
    r"|[ACGT]{12,}(?:-[0-9]+)?",
    re.IGNORECASE,
)
_CLONE = re.compile(r"(?i:node|(?:sub)?clone)[ _.-]?[0-9]+")
_ONE_CELL = re.compile(r"(?i:cell|sc)[ _.-]?[0-9]+|[ACGT]{12,}(?:-[0-9]+)?")
_MUTATION = re.compile(
    r"(?i:(?:mut|mutation|snv|ssm|variant)[ _.-]?[0-9]+|(?:chr)?[0-9XY]{1,2}[:_][0-9]{4,}.*)"
    r"|.+[ _:]p\..+"
)
_SAMPLE = 12


def _layout(text: str, *, fewest_mutations: int) -> tuple[str, Row] | None:
    """The delimiter and the header: the first row that is as wide as the rows of calls below."""
    for delimiter in delimiters_in(text):
        sample = [row for row in first_rows(text, delimiter, _SAMPLE) if not is_remark(row)]
        calls = [row for row in sample[1:] if _holds_calls(row)]
        width = len(calls[0].cells) if calls else 0
        if width <= fewest_mutations:
            continue
        above = [row for row in sample if row.line < calls[0].line]
        full = (row for row in above if len(row.cells) == width)
        header = next(full, above[-1])
        if (
            len(header.cells) >= width - 1
            and not _KNOWN.issuperset(header.cells[1:])
            and 2 * len(calls) >= sum(row.line > header.line for row in sample)
        ):
            return delimiter, header
    return None


def _holds_calls(row: Row) -> bool:
    calls = set(row.cells[1:])
    return bool(calls & _KNOWN) and calls <= _KNOWN | _UNCALLED


def has_misplaced_names(text: str) -> bool:
    """Whether the rows are calls, but for one last column that is not."""
    samples = (first_rows(text, delimiter, _SAMPLE)[1:] for delimiter in delimiters_in(text))
    return any(
        len(sample) > 1
        and all(len(cells) > 3 and _KNOWN.issuperset(cells[1:-1]) for _, cells in sample)
        and not any(cells[-1] in _KNOWN for _, cells in sample)
        for sample in samples
    )


def recognises(text: str) -> bool:
    return _layout(text, fewest_mutations=2) is not None


def has_names(text: str) -> bool:
    """Whether words head the calls. A first row of numbers may be an edge and its weight."""
    layout = _layout(text, fewest_mutations=2)
    return layout is not None and not any(map(is_figure, layout[1].cells[1:]))


def read(document: Document) -> list[Draft]:
    layout = _layout(document.text, fewest_mutations=1)
    if layout is None:
        raise Fault(
            "A genotype matrix has a header of mutations, then for each cell its name and 0s "
            "and 1s. Put the names in the first column, and remove any other text."
        )
    mutations, cells, matrix = _matrix(document, *layout)
    asked = document.dialect_unless("cfmatrix")
    is_turned = asked == "cells-in-columns" if asked else _is_turned(layout[1], mutations, cells)
    if is_turned:
        mutations, cells, matrix = cells, mutations, np.ascontiguousarray(matrix.T)
    _require_own_names(mutations, layout[1].line)
    both = {name for name in set(cells).intersection(mutations) if not name.isdigit()}
    if 2 * len(both) > max(len(cells), len(mutations)) and not document.dialect:
        odd = [name for name in (*cells, *mutations) if name not in both]
        raise Fault(
            "Most rows and columns have the same names, as in an adjacency or ancestor matrix, but "
            f"{quoted_sample(odd) or 'their entries'} do not fit. Correct them. If it is cells by "
            f"mutations, give {option('format', 'cfmatrix')}."
        )
    roots = [at for at, name in enumerate(mutations) if is_root_name(name) and matrix[at].all()]
    if roots:  # LACE gives the root a column
        del mutations[roots[0]]
        matrix = np.delete(matrix, roots[0], axis=0)
    present = matrix.any(axis=1)
    clones: dict[bytes, list[int]] = {}
    for mutation in np.flatnonzero(present).tolist():
        clones.setdefault(np.packbits(matrix[mutation]).tobytes(), []).append(mutation)
    if not clones:
        raise Fault("No cell has any mutation, so there is no tree. Check the file.")
    ordered = sorted(clones.values(), key=lambda clone: -np.count_nonzero(matrix[clone[0]]))
    names = [mutations[clone[0]] for clone in ordered]
    parents, node_of_cell = _parents(matrix[[clone[0] for clone in ordered]], names, cells)
    labels = [(), *(tuple(mutations[at] for at in clone) for clone in ordered)]
    draft = Draft("cfmatrix", parents, [UNWRITTEN, *names], labels)
    counts = np.bincount(node_of_cell, minlength=len(parents))
    if _are_single_cells(layout[1], cells, counts):
        draft.count_cells(counts.tolist())
    cells_in = "columns" if is_turned else "rows"
    draft.notes.append(
        fact("matrix-read", cells=len(cells), mutations=len(mutations), cells_in=cells_in)
    )
    if not present.all():
        draft.notes.append(fact("absent-mutations", mutations=int(np.count_nonzero(~present))))
    return [draft]


def _matrix(
    document: Document, delimiter: str, header: Row
) -> tuple[list[str], list[str], BoolArray]:
    """The mutations, the cells, and for each mutation the cells that have it."""
    require_counts(len(header.cells) - 1)
    mutations: list[str] = []
    cells, calls = [], bytearray()
    for row in rows(document.text, delimiter):
        if row.line <= header.line or is_remark(row) or is_total(row.cells[0]):
            continue
        name, *values = row.cells
        # R leaves out the heading of the first column.
        if not mutations:
            mutations = header.cells[1:] if len(values) < len(header.cells) else header.cells
        # A clone's genotype is never unknown. In a cell's calls, 2 is as often "missing".
        if "2" in values and _CLONE.fullmatch(name):
            values = ["1" if value == "2" else value for value in values]
            if fact("homozygous-read") not in document.notes:
                document.notes.append(fact("homozygous-read"))
        if len(values) != len(mutations):
            raise Fault(
                f"This row has {len(values)} values for {len(mutations)} mutations. "
                "Give each a 0 or a 1.",
                row.line,
            )
        if not _KNOWN.issuperset(values):
            at = next(at for at, value in enumerate(values) if value not in _KNOWN)
            raise Fault(
                f"{quoted(mutations[at])} is {quoted(values[at])} here, and only a matrix of 0s "
                "and 1s is a tree. Give the conflict-free matrix that a method such as PhISCS "
                "makes from the calls.",
                row.line,
            )
        cells.append(name)
        calls.extend(map(_PRESENT.__contains__, values))
    matrix = np.frombuffer(calls, dtype=bool).reshape(len(cells), len(mutations)).T
    if len(mutations) < len(header.cells) and _lacks_cell_names(header, cells):
        matrix = np.vstack([[cell in _PRESENT for cell in cells], matrix])
        mutations, cells = header.cells, [f"in row {row + 1}" for row in range(len(cells))]
    return mutations, cells, np.ascontiguousarray(matrix)


def _lacks_cell_names(header: Row, first_column: list[str]) -> bool:
    """Whether the first column holds calls too: names would not repeat."""
    is_repeated = len(set(first_column)) < len(first_column)
    return bool(header.cells[0]) and is_repeated and _KNOWN.issuperset(first_column)


def _is_turned(header: Row, columns: list[str], rows: list[str]) -> bool:
    """Whether the corner, or the names on either side, show that the rows are the mutations."""
    corner = column_key(header.cells[0]) if len(columns) < len(header.cells) else ""

    def are_all(kind: re.Pattern[str], names: list[str]) -> bool:
        return all(kind.fullmatch(name) for name in names if not is_root_name(name))

    if _MUTATION_CORNER.fullmatch(corner):
        return True
    if are_all(_CELL, rows) or are_all(_MUTATION, columns):
        return False
    return are_all(_CELL, columns) or are_all(_MUTATION, rows)


def _are_single_cells(header: Row, cells: list[str], counts: IntArray) -> bool:
    """Whether each row is one cell, so that rows can be counted. Clones would all differ."""
    if all(map(_ONE_CELL.fullmatch, cells)):
        return True
    is_headed_so = "cell" in header.cells[0].lower() and not any(map(_CELL.fullmatch, cells))
    return is_headed_so and 2 * int(np.count_nonzero(counts)) <= len(cells)


def _require_own_names(mutations: list[str], line: int) -> None:
    name, count = Counter(mutations).most_common(1)[0]
    if "" in mutations:
        raise Fault("A mutation has no name. Give each its own.", line)
    if count > 1:
        raise Fault(f"Two mutations are named {quoted(name)}. Give each its own name.", line)


def _parents(clones: BoolArray, names: list[str], cells: list[str]) -> tuple[list[int], IntArray]:
    """Each node's parent, and each cell's node.

    With the largest clones first, all cells of a clone must last have been in its parent.
    """
    parents = [NO_PARENT]
    latest = np.zeros(len(cells), dtype=np.int64)
    for at, inside in enumerate(clones):
        owners = latest[inside]
        parent = int(owners.max())
        if owners.min() != parent:
            other = clones[parent - 1]
            both, first, second = (
                quoted(cells[int(np.argmax(kind))])
                for kind in (inside & other, other & ~inside, inside & ~other)
            )
            raise Fault(
                f"{quoted(names[parent - 1])} and {quoted(names[at])} conflict: the cell {both} "
                f"has both, {first} only the first and {second} only the second, which no tree "
                "allows. Give a conflict-free matrix. If it was read the wrong way round, give "
                f"{option('format', 'cells-in-rows')} or {option('format', 'cells-in-columns')}."
            )
        parents.append(parent)
        latest[inside] = at + 1
    return parents, latest
