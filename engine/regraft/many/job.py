"""Filling a table: cells become blocks, blocks go to workers, and results come back."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from regraft.base import jit
from regraft.base.budget import Budget
from regraft.many import dispatch, shortcuts
from regraft.many.blocks import PairBlock, measure_block, renumbered
from regraft.many.candidates import Candidates
from regraft.many.cells import ROUNDS, Measured, Reason
from regraft.many.checkpoint import Checkpoint
from regraft.many.clone_sets import NO_CLONE_SET, CloneSet
from regraft.many.dispatch import Dispatcher, MatrixProgress, Stopped, Task
from regraft.many.one_pair import SCRIPTED, Attempt
from regraft.many.outlines import Outline
from regraft.many.saved_cells import FIXED_ORDER, SavedCells
from regraft.many.table import BoundsTable
from regraft.many.workers import Workers
from regraft.measures.table import OMLTD, TABLE
from regraft.model.arrays import IntArray
from regraft.model.tree import Tree
from regraft.solvers.rearrangement.small import MAX_NODES, loading
from regraft.wording.trace import Trace, trace

_WHOLE_TREES = NO_CLONE_SET - 1
_CELLS_UNNOTICED = 1_000_000
_PAIRS_WORTH_COMPILING = 500
_PAIRS_WORTH_WAITING = 3_000  # the plain solver would take longer over these than a compile does
_LEAST_SECONDS_FOR_WAITING, _SHARE_FOR_WAITING = 20.0, 0.7


class Job(Dispatcher):
    """One table and all that fills it, within one time limit."""

    def __init__(
        self,
        candidates: Candidates,
        measure: str,
        method: str,
        budget: Budget,
        workers: Workers,
        checkpoint: Checkpoint | None,
        progress: Callable[[MatrixProgress], object] | None,
        *,
        sparse: bool = False,
    ) -> None:
        super().__init__(budget, workers, progress)
        self.candidates, self.measure, self.checkpoint = candidates, measure, checkpoint
        self.method, self.fixed_order = method, method == FIXED_ORDER
        self.table = BoundsTable(
            len(candidates),
            measure,
            candidates.references,
            repeats=candidates.repeats,
            sparse=sparse,
        )
        shortcuts.enter_zeros(self.table, candidates, measure)
        self._saved = checkpoint and SavedCells(checkpoint, candidates, measure, method, self.table)
        self._latest_quick_pace = 0.0
        self._fewest_nodes = min(map(len, candidates.distinct))
        self._wants_kernel = False

    def wait_for_kernel(self) -> None:
        """Let a machine's first compile end before large work starts, if there is time for it.

        The plain solver would get little done meanwhile. It would take a core from the compile,
        and use up the shares of the time that the first stages have.
        """
        candidates, table = self.candidates, self.table
        if self.measure not in SCRIPTED or self.workers.given is not None:
            return
        if self.seconds_left < _LEAST_SECONDS_FOR_WAITING:
            return
        if (pairs := table.open_pairs) < _PAIRS_WORTH_WAITING:
            return
        self.allow(_SHARE_FOR_WAITING)
        route = 0 if candidates.one_clone_set else NO_CLONE_SET
        while (
            not (self._uses_kernel(route, pairs) or self.stop_reason()) and loading.is_compiling()
        ):
            self.report("compile", 0, pairs, 0)
            time.sleep(dispatch.POLL_SECONDS)
        self.allow(1.0)

    def kernel_notes(self) -> list[Trace]:
        return [trace("compile-not-kept")] if self._wants_kernel and jit.cannot_cache() else []

    def seconds_for(self, pairs: float) -> float:
        """A guess at the time for a quick try at so many pairs, from how the last tries went."""
        return pairs * self._latest_quick_pace / self.workers.count

    def why_unsettled(self) -> Stopped:
        """Why a cell that was asked for is still open."""
        failed = self.failures or self.table.has_failures
        return self.stop_reason() or ("failed" if failed else "model-size")

    def fill(
        self, stage: str, rows: IntArray, columns: IntArray, rounds: int = len(ROUNDS)
    ) -> None:
        """Settle these cells as far as time allows, with at most so many tries for each."""
        table, measure = self.table, self.measure
        if self.stop_reason() and len(rows) * len(columns) > _CELLS_UNNOTICED:
            return
        table.make_room(rows, columns)
        for _ in shortcuts.enter_by_bands(table, self.candidates, measure, rows, columns):
            if self.stop_reason():
                return
        for round in range(1 if self._one_try_settles else rounds):
            pending: list[tuple[Any, Any]] = []
            for first, second in table.tiles(rows, columns):
                if self.stop_reason():
                    return
                chosen = table.is_open(first, second, round)
                pending.append((first[chosen].astype(np.int32), second[chosen].astype(np.int32)))
            if total := sum(len(first) for first, _ in pending):
                self.run("proof" if round else stage, self._tasks(pending, round, total), total)

    @property
    def _one_try_settles(self) -> bool:
        searched = self.measure in (*SCRIPTED, OMLTD) or not self.candidates.one_clone_set
        return bool(TABLE[self.measure].compute) or not searched

    def _routes(self, rows: IntArray, columns: IntArray) -> IntArray:
        """Each pair's clone set; or else NO_CLONE_SET if its outlines will do, or _WHOLE_TREES."""
        candidates, others = self.candidates, self.table.columns[columns]
        routes = candidates.common_clone_sets(rows, others)
        if NO_CLONE_SET in routes:
            tidy = candidates.tidy[rows] & candidates.tidy[others] & (not self.fixed_order)
            routes[(routes == NO_CLONE_SET) & ~tidy] = _WHOLE_TREES
        return routes

    def _tasks(
        self, pending: list[tuple[IntArray, IntArray]], round: int, total: int
    ) -> Iterator[Task]:
        """The cells in blocks, each sized by how fast the last of its kind went."""
        left = total
        for first, second in _joined(pending):
            routes = self._routes(first, second)
            for route in np.unique(routes)[::-1].tolist():
                rows, columns = first[routes == route], second[routes == route]
                while len(rows):
                    compiled = self._uses_kernel(route, total)
                    kind = min(route, 0), round, compiled
                    size = self.block_size(kind, left, dispatch.FIRST_BLOCK if round < 2 else 1)
                    size = min(size, len(rows))
                    attempt = Attempt(self.measure, self.fixed_order, round, compiled)
                    block = self._block(attempt, rows[:size], columns[:size], route)
                    work = partial(measure_block, block)
                    take = partial(self._record, rows[:size], columns[:size], kind)
                    yield Task(work, take, size, kind, block.releases_the_gil)
                    rows, columns, left = rows[size:], columns[size:], left - size

    def _block(self, attempt: Attempt, rows: IntArray, columns: IntArray, route: int) -> PairBlock:
        candidates = self.candidates
        used, first, second = renumbered(rows, self.table.columns[columns])
        trees: CloneSet | list[Outline] | list[Tree]
        if route == _WHOLE_TREES:
            trees = [candidates.distinct[tree] for tree in used.tolist()]
        elif route == NO_CLONE_SET:
            trees = [candidates.outline(tree) for tree in used.tolist()]
        else:
            trees = candidates.clone_sets[route][candidates.row_of[used]]
        return PairBlock(attempt, trees, first, second)

    def _uses_kernel(self, route: int, pairs: int) -> bool:
        clone_sets = self.candidates.clone_sets
        nodes = self._fewest_nodes if route < 0 else clone_sets[route].parents.shape[1]
        if self.measure not in SCRIPTED or nodes > MAX_NODES:
            return False
        if pairs >= _PAIRS_WORTH_COMPILING or self.seconds_worked > dispatch.SECONDS_ALONE:
            self._wants_kernel = True
        if self.workers.given is not None:  # its workers load or compile the search themselves
            return self._wants_kernel
        if not self._wants_kernel:
            return loading.is_loaded()
        if loading.get_ready(may_compile_here=False) or loading.is_compiling():
            return loading.is_loaded()
        # No other process can do the compile, and nothing can cut it short in this one.
        if self.budget.remaining < _LEAST_SECONDS_FOR_WAITING:
            return False
        self.report("compile", 0, pairs, 0)
        return loading.get_ready()

    def _record(
        self,
        rows: IntArray,
        columns: IntArray,
        kind: tuple[int, int, bool],
        found: Measured | None,
        unhurried: bool,
    ) -> None:
        cells = Measured.without_values(len(rows), Reason.FAILED) if found is None else found
        rows, columns = (side[: len(cells)].astype(np.int64) for side in (rows, columns))
        # The last pair of a block that was cut short may not have had its whole round.
        _, round, _ = kind
        rounds = round + 1 if unhurried else round
        self.table.record(rows, columns, cells, rounds)
        if found is not None and not round:
            self._latest_quick_pace = self.pace[kind]
        if found is not None and self._saved:
            self._saved.add(rows, columns, cells, rounds)


def _joined(parts: list[tuple[IntArray, IntArray]]) -> Iterator[tuple[IntArray, IntArray]]:
    """The parts, put together until each could fill the largest block."""
    start, cells = 0, 0
    for end, (rows, _) in enumerate(parts, start=1):
        cells += len(rows)
        if cells >= dispatch.LARGEST_BLOCK or end == len(parts):
            first, second = zip(*parts[start:end], strict=True)
            yield np.concatenate(first), np.concatenate(second)
            start, cells = end, 0
