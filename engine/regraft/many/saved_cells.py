"""A table's cells in a checkpoint: distances and positions, but no labels."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from regraft.many.candidates import Candidates
from regraft.many.cells import ROUNDS, Measured, Reason
from regraft.many.checkpoint import Checkpoint, tree_text
from regraft.many.clone_sets import NO_CLONE_SET
from regraft.many.table import BoundsTable
from regraft.measures.table import TABLE
from regraft.model.arrays import BoolArray, IntArray

FIXED_ORDER = "fixed-order"


class SavedCells:
    """Puts what the checkpoint holds into the table, and then keeps what is added."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        candidates: Candidates,
        measure: str,
        method: str,
        table: BoundsTable,
    ) -> None:
        self._checkpoint, self._candidates, self._table = checkpoint, candidates, table
        self._measure, self._method = measure, method
        asked = json.dumps([measure, table.square, table.columns.tolist()])
        checkpoint.resume(measure, chain([asked], map(tree_text, candidates.distinct)), self._load)

    def add(self, rows: IntArray, columns: IntArray, cells: Measured, rounds: int) -> None:
        kept = cells.reasons != Reason.FAILED  # so that a failed cell is tried again
        self._checkpoint.save(
            method=self._method,
            rounds=rounds,
            rows=rows[kept].astype(np.int32),
            columns=columns[kept].astype(np.int32),
            upper=cells.upper[kept],
            lower=cells.lower[kept],
            reasons=cells.reasons[kept],
        )

    def _load(self, stored: Mapping[str, Any]) -> None:
        table = self._table
        rows, columns = stored["rows"].astype(np.int64), stored["columns"].astype(np.int64)
        cells = Measured(stored["upper"], stored["lower"], stored["reasons"])
        np.ravel_multi_index((rows, columns), table.shape)  # refuses a cell outside the table
        shapes = {part.shape for part in (rows, columns, cells.upper, cells.lower, cells.reasons)}
        if len(shapes) > 1 or np.any(cells.lower > cells.upper):
            raise ValueError("not a block of cells")
        # Release 0.1 knew one method, and did not name it.
        if str(stored.get("method", FIXED_ORDER)) != self._method:
            other = self._depend_on_the_method(rows, table.columns[columns])
            if self._method != FIXED_ORDER:  # one order's distance bounds the least from above
                bounded = other & (cells.reasons == Reason.NONE)
                above = replace(cells[bounded], lower=np.zeros(np.count_nonzero(bounded)))
                table.record(rows[bounded], columns[bounded], above, 0)
            rows, columns, cells = rows[~other], columns[~other], cells[~other]
        table.record(rows, columns, cells, min(max(int(stored["rounds"]), 0), len(ROUNDS) - 1))

    def _depend_on_the_method(self, first: IntArray, second: IntArray) -> BoolArray:
        """Where an order or a pairing is open. The other measures assume none."""
        clones_differ = self._candidates.common_clone_sets(first, second) == NO_CLONE_SET
        is_open: BoolArray = clones_differ & (self._leaves_open[first] | self._leaves_open[second])
        return is_open & (TABLE[self._measure].compute is None)

    @cached_property
    def _leaves_open(self) -> BoolArray:
        placements = self._candidates.placements
        return np.array([x.repeats or len(np.unique(x.nodes)) < len(x.nodes) for x in placements])
