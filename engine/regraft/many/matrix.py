"""The matrix as a result: one row for every tree given, duplicates included."""

import os
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from regraft.base.errors import RegraftError
from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.many.cells import Reason
from regraft.many.dispatch import Stopped
from regraft.many.heat_map import (
    HeatMap,
    above_diagonal,
    as_distances,
    evenly_spaced,
    similarity_order,
)
from regraft.many.job import Job
from regraft.many.notes import is_metric, no_value, notes_on
from regraft.many.support import incidence
from regraft.many.table import MOST_CELLS
from regraft.many.warnings import warnings_on
from regraft.measures.overlay import FloatArray
from regraft.measures.table import TABLE
from regraft.model.arrays import BoolArray, IntArray
from regraft.model.tree import Tree
from regraft.wording.phrases import counted
from regraft.wording.trace import Trace, trace

SCHEMA_VERSION = 1


class DistanceMatrix(Presented):
    """The result of `regraft.distance_matrix`.

    Attributes:
        names: of the rows, in the order in which the trees were given.
        column_names: the same, or those of the reference trees.
        shared: against a reference, how many labels the two trees of each cell share; else None.
        distinct: how many different trees the rows hold.
        metric: whether the true distances are certain to obey the triangle inequality.
        stopped: why some cell is not settled: "time-limit", "cancelled", "model-size" or
            "failed"; or None.
        notes: what to know before relying on the numbers.
    """

    def __init__(self, job: Job) -> None:
        candidates, table, rows = job.candidates, job.table, job.candidates.rows
        self.measure = job.measure
        self.names = list(candidates.names[:rows])
        self.column_names = list(candidates.names[rows:] or self.names)
        self._square = table.square
        self._of_rows = self._of_columns = candidates.distinct_of[:rows]
        self.shared: IntArray | None = None
        if not table.square:
            self._of_columns = np.searchsorted(table.columns, candidates.distinct_of[rows:])
            self.shared = _shared_labels(candidates.trees[:rows], candidates.trees[rows:])
            self._sizes = np.array([len(tree.label_set) for tree in candidates.trees])
            self._distinct_of = candidates.distinct_of
        # These have a row for each distinct tree. Duplicates get theirs when they are asked for.
        (self._upper, self._lower), self._reasons = table.shown(), table.reasons
        self._options = {"match": candidates.match, "method": job.method}
        self._sources = candidates.sources
        self.distinct = len(np.unique(self._of_rows))
        self.metric = is_metric(candidates, self.measure)

        self._missing = {
            reason: count
            for reason in map(Reason, range(1, int(self._reasons.max()) + 1))
            if (count := self._pairs_among(self._reasons == reason))
        }
        self._open = self._pairs_among(self._lower < self._upper)
        self.stopped: Stopped | None = None
        if self._open or self._missing.keys() & {Reason.NOT_REACHED, Reason.FAILED}:
            self.stopped = job.why_unsettled()
        self.notes = [*warnings_on(candidates), *self._gaps(), *notes_on(job)]

    @cached_property
    def values(self) -> FloatArray:
        """The smallest distance found for each cell, or a similarity's own value; else NaN."""
        return self._spread(self._upper)

    @cached_property
    def lower_bounds(self) -> FloatArray:
        """No distance is smaller. NaN where the distance is not defined."""
        return self._spread(self._lower)

    @cached_property
    def exact(self) -> BoolArray:
        """Which cells hold a proved distance."""
        proved: BoolArray = self.values == self.lower_bounds
        return proved

    @cached_property
    def summary(self) -> str:
        """What the matrix holds, and how much of it is proved."""
        rows, missing = len(self.names), sum(self._missing.values())
        pairs = rows * (rows - 1) // 2 if self._square else rows * len(self.column_names)
        return trace(
            "matrix",
            measure=self.measure,
            trees=len(self.names),
            distinct=self.distinct,
            references=None if self._square else len(self.column_names),
            exact=pairs - self._open - missing,
            open=self._open,
            missing=missing,
        ).sentence

    @property
    def shortfalls(self) -> list[str]:
        """What is not proved, as clauses."""
        counts = {"got only a range": self._open, "got no value": sum(self._missing.values())}
        return [f"{counted(count, 'pair')} {what}" for what, count in counts.items() if count]

    def reason(self, row: int, column: int) -> Trace | None:
        """Why a cell has no value, if it has none."""
        reason = Reason(self._reasons[self._of_rows[row], self._of_columns[column]])
        return no_value(reason, self.measure) if reason else None

    def condensed(self) -> FloatArray:
        """`values` above the diagonal, row by row, as `scipy.cluster.hierarchy` takes them."""
        if not self._square:
            raise RegraftError(
                "A matrix against a reference has no condensed form. Use its `values`, or leave "
                "the reference out."
            )
        return above_diagonal(self.values)

    def order(self) -> list[int]:
        """The rows with similar trees side by side; against a reference, the nearest first.

        Of rows that are equally near, the reference itself leads, then those that share most
        labels with it, and of those the ones with fewest others.
        """
        distances = as_distances(self.values, self.measure)
        if self.shared is None:
            return list(similarity_order(distances).tolist())
        rows = np.arange(len(distances))
        nearest = np.fmin.reduce(distances, axis=1)
        columns = np.where(distances == nearest[:, None], self.shared, -1).argmax(axis=1)
        shared = self.shared[rows, columns]
        unshared = self._sizes[rows] + self._sizes[len(rows) + columns] - 2 * shared
        is_other = ~np.isin(self._of_rows, self._distinct_of[len(rows) :])
        return list(np.lexsort((unshared, -shared, is_other, nearest)).tolist())

    def to_rows(self) -> list[dict[str, Any]]:
        """A dict for each pair: its two names, `distance`, `lower_bound`, `exact` and `reason`.

        Against a reference, each also has `shared`.
        """
        document, rows = self._document(), []
        for row, first in enumerate(self.names):
            values, bounds = document["values"][row], document["lower_bounds"][row]
            reasons = self._rows(self._reasons)[row]
            for column in range(row + 1 if self._square else 0, len(self.column_names)):
                reason = reasons[column]
                pair = {
                    "first": first,
                    "second": self.column_names[column],
                    "distance": values[column],
                    "lower_bound": None if reason else bounds[column],
                    "exact": not reason and values[column] == bounds[column],
                    "reason": reason,
                }
                if self.shared is not None:
                    pair["shared"] = self.shared.item(row, column)
                rows.append(pair)
        return rows

    def write(
        self, path: str | os.PathLike[str], *, pairs: bool = False, force: bool = False
    ) -> None:
        """Write .csv, .tsv, .json, a page (.html, .md, .pdf), or the condensed array as .npy.

        Args:
            pairs: in CSV and TSV, one line for each pair instead of one for each tree.
            force: replace the file if it exists.
        """
        self._write(path, pairs=pairs, force=force)

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "matrix"."""
        return {
            key: value.tolist() if isinstance(value, Rows) else value
            for key, value in self._document().items()
        }

    def __repr__(self) -> str:
        return f"<DistanceMatrix: {self.summary}>"

    def _heat_map(self) -> HeatMap:
        rows, columns = evenly_spaced(len(self.names)), evenly_spaced(len(self.column_names))
        if not self._square:
            rows = np.array(self.order())[rows]
        cells = np.ix_(self._of_rows[rows], self._of_columns[columns])
        heat_map = HeatMap(
            self.measure,
            [self.names[row] for row in rows.tolist()],
            [self.column_names[column] for column in columns.tolist()],
            self._upper[cells].astype(np.float64),
            self._lower[cells].astype(np.float64),
            self._reasons[cells],
            (len(self.names), len(self.column_names)),
        )
        return heat_map.clustered() if self._square else heat_map

    def _document(self) -> dict[str, Any]:
        """`to_dict`, with the big parts left as Rows so that they can be written one by one."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "measure": self.measure,
            **self._options,
            "summary": self.summary,
            "notes": [note.to_dict() for note in self.notes],
            "reference": not self._square,
            "distinct": self.distinct,
            "metric": self.metric,
            "stopped": self.stopped,
            "names": list(self.names),
            "column_names": list(self.column_names),
            "values": self._rows(self._upper),
            "lower_bounds": self._rows(self._lower),
            "reasons": self._rows(self._reasons) if self._missing else None,
            "shared": None if self.shared is None else self.shared.tolist(),
            "inputs": [dict(vars(source)) for source in self._sources if source],
        }

    def _row(self, cells: NDArray[Any], row: int) -> NDArray[Any]:
        """One tree's row of an array over the distinct trees, with a cell for each column."""
        found: NDArray[Any] = cells[self._of_rows.item(row)].take(self._of_columns)
        return found

    def _rows(self, cells: NDArray[Any]) -> "Rows":
        return Rows(partial(self._row, cells), len(self.names), TABLE[self.measure].whole)

    def _spread(self, cells: NDArray[Any]) -> FloatArray:
        if all(map(np.array_equal, (self._of_rows, self._of_columns), map(range, cells.shape))):
            return cells.astype(np.float64)
        spread = np.empty((len(self.names), len(self.column_names)))
        for row in range(len(spread)):
            spread[row] = self._row(cells, row)
        return spread

    def _pairs_among(self, cells: BoolArray) -> int:
        """Duplicates count too, a mirrored cell once, and a tree against itself not at all."""
        copies = np.bincount(self._of_columns)
        repeated = np.flatnonzero(copies > 1)
        further = copies[repeated] - 1
        in_row = np.array([np.count_nonzero(row) + row[repeated] @ further for row in cells])
        count = int(in_row[self._of_rows].sum())
        if self._square:
            return (count - int(np.count_nonzero(cells.diagonal()[self._of_rows]))) // 2
        return count

    def _gaps(self) -> list[Trace]:
        gaps = [
            trace(
                "pairs-without-value",
                reason=reason.code,
                measure=self.measure,
                pairs=pairs,
                stopped=self.stopped,
            )
            for reason, pairs in self._missing.items()
        ]
        if self._open:
            gaps.insert(0, trace("pairs-not-proved", pairs=self._open, stopped=self.stopped))
        return gaps


class Rows:
    """An array's rows as lists of JSON values: numbers or reasons' codes, and None for neither."""

    def __init__(self, row: Callable[[int], NDArray[Any]], count: int, whole_numbers: bool) -> None:
        self._row, self._count, self._whole_numbers = row, count, whole_numbers

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, position: int) -> list[Any]:
        row = self._row(position)
        if row.dtype == np.uint8:
            codes = [reason.code if reason else None for reason in Reason]
            return [codes[reason] for reason in row.tolist()]
        missing = np.isnan(row)
        values = (np.nan_to_num(row).astype(np.int64) if self._whole_numbers else row).tolist()
        for column in np.flatnonzero(missing).tolist():
            values[column] = None
        return list(values)

    def tolist(self) -> list[list[Any]]:
        return [self[position] for position in range(len(self))]


def require_room(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise RegraftError(
            f"A matrix of {rows:,} by {columns:,} trees is past the limit of {MOST_CELLS:,} cells. "
            "Ask for the summary alone, compare with a reference, or give fewer trees."
        )


def _shared_labels(rows: Sequence[Tree], columns: Sequence[Tree]) -> IntArray:
    numbers: dict[frozenset[str], int] = {}
    of_rows, of_columns = (
        [numbers.setdefault(tree.label_set, len(numbers)) for tree in trees]
        for trees in (rows, columns)
    )
    holds = incidence(list(numbers))
    shared: IntArray = (holds @ holds[of_columns].T).toarray().astype(np.int64)[of_rows]
    return shared
