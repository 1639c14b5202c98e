"""A matrix as a page, and as tables that stream."""

import io
import json
from collections.abc import Iterator

import numpy as np

from regraft.many.matrix import DistanceMatrix, Rows
from regraft.render.many.spreadsheet import table_lines
from regraft.render.pages.parts import Words, answer, framed, grid, name, paragraph, section
from regraft.render.report.model import Block, Medium, Report
from regraft.wording.trace import trace

MOST_COLUMNS = 12
_MOST_RANKED = 20
_ROOM_FOR_NAMES = 70  # characters of all the columns' headings


def page(matrix: DistanceMatrix, medium: Medium) -> Report:
    body = distances(matrix)
    if medium != "terminal":
        from regraft.render.many.figures import heat_map_blocks

        body += section("How far apart the trees are", heat_map_blocks(matrix._heat_map()))
    body.append(paragraph(trace("measure-meaning", measure=matrix.measure), small=True))
    lead = [answer(matrix.summary)]
    title = "Distances between trees"
    return framed(title, medium, lead, body, inputs=matrix._sources, notes=matrix.notes)


def distances(matrix: DistanceMatrix) -> list[Block]:
    """A small matrix whole. Of a long one against a reference, the nearest rows."""
    columns = range(len(matrix.column_names))
    if len(columns) > MOST_COLUMNS:
        return []
    is_ranked = matrix.shared is not None
    rows = matrix.order()[:_MOST_RANKED] if is_ranked else range(len(matrix.names))
    heads: list[Words] = list(map(name, matrix.column_names))
    sides: list[Words] = [name(matrix.names[row]) for row in rows]
    key: list[Block] = []
    if len(columns) > 1 and sum(map(len, matrix.column_names)) > _ROOM_FOR_NAMES:
        heads = [f"({column + 1})" for column in columns]
        keyed = [name(f"({at}) {each}") for at, each in enumerate(matrix.column_names, start=1)]
        if is_ranked:
            key = list(map(paragraph, keyed))
        else:
            sides = list(keyed)
    cells = [[_cell(matrix, row, column) for column in columns] for row in rows]
    if matrix.shared is not None and len(columns) == 1:
        heads.append("Shared labels")
        cells = [[*own, f"{matrix.shared[row, 0]:,}"] for row, own in zip(rows, cells, strict=True)]
    elif matrix.shared is not None:
        key.append(paragraph("In brackets: how many labels the two trees share.", small=True))
        cells = [
            [f"{figure} ({count:,})" for figure, count in zip(own, matrix.shared[row], strict=True)]
            for row, own in zip(rows, cells, strict=True)
        ]
    table = grid(
        ["Tree", *heads],
        ([side, *map(name, own)] for side, own in zip(sides, cells, strict=True)),
        figures=range(1, len(heads) + 1),
    )
    if more := len(matrix.names) - len(rows):
        key.append(paragraph(f"There are {more:,} more rows, none of them found to be nearer."))
    return [table, *key]


def _cell(matrix: DistanceMatrix, row: int, column: int) -> str:
    if matrix.reason(row, column):
        return "NA"
    bounds = (matrix._row(cells, row).item(column) for cells in (matrix._lower, matrix._upper))
    return " to ".join(f"{round(bound, 3):.12g}" for bound in dict.fromkeys(bounds))


def _csv(matrix: DistanceMatrix, *, pairs: bool = False) -> Iterator[str]:
    return table_lines(matrix, ",", pairs=pairs)


def _tsv(matrix: DistanceMatrix, *, pairs: bool = False) -> Iterator[str]:
    return table_lines(matrix, "\t", pairs=pairs)


def _json(matrix: DistanceMatrix) -> Iterator[str]:
    """In pieces, so that no row is held as Python objects for long."""
    for at, (key, value) in enumerate(matrix._document().items()):
        yield f"{',' if at else '{'}\n{json.dumps(key)}: "
        if isinstance(value, Rows):
            for row in range(len(value)):
                yield f"{',' if row else '['}\n{json.dumps(value[row], separators=(',', ':'))}"
            yield "]"
        else:
            yield json.dumps(value)
    yield "\n}\n"


def _npy(matrix: DistanceMatrix) -> bytes:
    content = io.BytesIO()
    np.save(content, matrix.condensed())
    return content.getvalue()


FORMATS = {"csv": _csv, "tsv": _tsv, "json": _json, "npy": _npy}
