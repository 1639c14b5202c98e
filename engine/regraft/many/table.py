"""What is known so far of each distance between distinct trees."""

from collections.abc import Iterator
from math import isqrt

import numpy as np

from regraft.base.errors import RegraftError
from regraft.many.cells import Measured, Reason
from regraft.measures.table import OMLTD, STRUCTURE, TABLE
from regraft.model.arrays import BoolArray, IntArray

MOST_CELLS = 100_000_000
_TILE = 64
_NOT_STORED = -1


class BoundsTable:
    """Bounds for each tree against each of `columns`; by default all against all, mirrored.

    A summary needs few of its cells, and those lie in the rows of a few trees. So a `sparse` table
    stores a row only once it is needed, and takes no memory or time for the others. Read it by
    `row` and `among`: its arrays hold the stored rows, in the order in which they came.

    Attributes:
        upper, lower: NaN and 0 until a cell is reached; both NaN where it is undefined.
        similarities: for a similarity, its own values. The bounds then hold 1 minus them.
        rounds: how many rounds each cell has had.
        stored: the trees whose rows are stored.
    """

    def __init__(
        self,
        trees: int,
        measure: str,
        columns: IntArray | None = None,
        *,
        repeats: bool = False,
        sparse: bool = False,
    ) -> None:
        # These two are taken under one pairing of copies, and a longer try may find another.
        self._tries_agree = not (repeats and measure in (STRUCTURE, OMLTD))
        self.square = columns is None
        self.columns = np.arange(trees) if columns is None else columns
        self.shape = shape = trees, len(self.columns)
        if shape[0] * shape[1] > MOST_CELLS:
            raise RegraftError(
                f"There are {trees:,} distinct trees, and the limit is {isqrt(MOST_CELLS):,}. "
                "Give the heaviest, or thin the sample; or compare all with a reference."
            )
        # Counts of edits are exact in half the memory. None of it is taken until it is written.
        kind = np.float64 if TABLE[measure].compute else np.float32
        self.upper, self.lower = np.zeros(shape, dtype=kind), np.zeros(shape, dtype=kind)
        self.reasons, self.rounds = np.zeros(shape, np.uint8), np.zeros(shape, np.uint8)
        self.similarities = np.zeros(shape) if TABLE[measure].is_similarity else None
        self.stored: IntArray = np.arange(0)
        self._row_of = np.full(trees, _NOT_STORED)
        self._is_at_zero = np.zeros(trees, dtype=bool)
        if not (sparse and self.square):
            self._store(np.arange(trees))

    def _store(self, trees: IntArray) -> None:
        """Give each a row. What is known of it so far lies in the rows of the others."""
        new = np.unique(trees[self._row_of[trees] == _NOT_STORED])
        if not len(new):
            return
        old, rows = self.stored, slice(len(self.stored), len(self.stored) + len(new))
        self.upper[rows], self.reasons[rows] = np.nan, Reason.NOT_REACHED
        if self.similarities is not None:
            self.similarities[rows] = np.nan
        for cells in self.upper, self.lower, self.reasons, self.rounds, self.similarities:
            if cells is not None and len(old):
                cells[rows, old] = cells[: len(old), new].T
        self._row_of[new] = np.arange(rows.start, rows.stop)
        self.stored = np.append(old, new)
        if self._is_at_zero.any():
            self.enter_zeros(new[self._is_at_zero[new]])

    def make_room(self, rows: IntArray, columns: IntArray) -> None:
        """Store the rows of one side, so that every cell between the two has a place."""
        if len(self.stored) < self.shape[0]:
            lacking = (np.unique(x[self._row_of[x] == _NOT_STORED]) for x in (rows, columns))
            self._store(min(lacking, key=len))

    def enter_zeros(self, columns: IntArray) -> None:
        """These columns' trees are at 0 from themselves."""
        trees = self.columns[columns]
        self._is_at_zero[trees] = True
        rows = self._row_of[trees]
        cells = rows[rows != _NOT_STORED], columns[rows != _NOT_STORED]
        self.upper[cells], self.reasons[cells] = 0, Reason.NONE

    def _places(self, rows: IntArray, columns: IntArray) -> tuple[IntArray, IntArray]:
        """Where each cell and its mirror image lie in the flat arrays. The two may be one."""
        if len(self.stored) < self.shape[0]:
            placeless = (self._row_of[rows] == _NOT_STORED) & (self._row_of[columns] == _NOT_STORED)
            self.make_room(rows[placeless], columns[placeless])
        own = self._row_of[rows] * self.shape[1] + columns
        if not self.square:
            return own, own
        mirror = self._row_of[columns] * self.shape[1] + rows
        return np.where(own < 0, mirror, own), np.where(mirror < 0, own, mirror)

    def row(self, tree: int) -> Measured:
        self._store(np.array([tree]))
        at = self._row_of[tree]
        return Measured(self.upper[at], self.lower[at], self.reasons[at])

    def among(self, rows: IntArray, columns: IntArray) -> Measured:
        """A rectangle of cells."""
        arrays = self.upper, self.lower, self.reasons
        return Measured(*(self.rectangle(cells, rows, columns) for cells in arrays))

    def rectangle(self, cells: np.ndarray, rows: IntArray, columns: IntArray) -> np.ndarray:
        """The same, from just one of the table's arrays."""
        self.make_room(rows, columns)
        is_mirrored = _NOT_STORED in self._row_of[rows]
        down, across = (columns, rows) if is_mirrored else (rows, columns)
        found: np.ndarray = cells[np.ix_(self._row_of[down], across)]
        return found.T if is_mirrored else found

    @property
    def has_failures(self) -> bool:
        return Reason.FAILED in self.reasons[: len(self.stored)]

    @property
    def open_pairs(self) -> int:
        """About how many pairs are not settled."""
        rows = slice(len(self.stored))
        settled = int(np.count_nonzero(self.upper[rows] == self.lower[rows]))
        cells = self.shape[0] * self.shape[1] - settled
        return cells // 2 if self.square else cells

    def record(self, rows: IntArray, columns: IntArray, cells: Measured, rounds: int) -> None:
        """Take in new results. Bounds only tighten, and a failure spoils none that were known."""
        at, mirror = self._places(rows, columns)
        if self.similarities is not None:
            for places in at, mirror:
                self.similarities.put(places, cells.upper)
            cells = Measured(1 - cells.upper, 1 - cells.upper, cells.reasons)
        upper = np.fmin(self.upper.take(at), cells.upper)
        lower = np.fmax(self.lower.take(at), cells.lower)
        if not self._tries_agree:
            upper, lower = self._of_the_better_try(at, cells, rounds)
        reasons = np.where(np.isnan(upper), cells.reasons, Reason.NONE).astype(np.uint8)
        lower[reasons > Reason.FAILED] = np.nan
        had = np.maximum(self.rounds.take(at), rounds)
        for places in at, mirror:
            self.upper.put(places, upper)
            self.lower.put(places, lower)
            self.reasons.put(places, reasons)
            self.rounds.put(places, had)

    def _of_the_better_try(
        self, at: IntArray, cells: Measured, rounds: int
    ) -> tuple[np.ndarray, np.ndarray]:
        upper, lower = self.upper.take(at), self.lower.take(at)
        is_longer = (rounds > self.rounds.take(at)) & (lower < upper) & ~np.isnan(cells.upper)
        is_better = (
            (np.isnan(upper) & ~np.isnan(cells.upper)) | (cells.upper == cells.lower) | is_longer
        )
        return np.where(is_better, cells.upper, upper), np.where(is_better, cells.lower, lower)

    def bound(
        self, rows: IntArray, columns: IntArray, upper: np.ndarray, lower: np.ndarray
    ) -> None:
        """`record` for a whole rectangle of cells that all have a value."""
        upper = np.fmin(self.rectangle(self.upper, rows, columns), upper)
        lower = np.fmax(self.rectangle(self.lower, rows, columns), lower)
        sides = [(rows, columns, upper, lower), (columns, rows, upper.T, lower.T)]
        for down, across, most, least in sides if self.square else sides[:1]:
            kept = self._row_of[down] != _NOT_STORED
            at = np.ix_(self._row_of[down[kept]], across)
            self.upper[at], self.lower[at], self.reasons[at] = most[kept], least[kept], Reason.NONE

    def shown(self) -> tuple[np.ndarray, np.ndarray]:
        """The values and the lower bounds, on the measure's own scale."""
        own = self.similarities
        return (self.upper, self.lower) if own is None else (own, own)

    def is_open(self, rows: IntArray, columns: IntArray, round: int) -> BoolArray:
        """Which of these cells have yet to have this round, and could gain by it."""
        at, _ = self._places(rows, columns)
        settled = self.upper.take(at) == self.lower.take(at)
        settled |= self.reasons.take(at) > Reason.FAILED
        unsettled: BoolArray = ~settled & (self.rounds.take(at) <= round)
        return unsettled

    def tiles(self, rows: IntArray, columns: IntArray) -> Iterator[tuple[IntArray, IntArray]]:
        """Each cell that may be open, once, in squares, so that a block has few trees."""
        mirrored = np.zeros(len(self.upper), dtype=bool)
        if self.square:
            mirrored[np.intersect1d(rows, columns)] = True
        for start in range(0, len(rows), _TILE):
            band = rows[start : start + _TILE]
            at = self._row_of[band]
            if _NOT_STORED not in at and np.array_equal(self.upper[at], self.lower[at]):
                continue
            padded = np.append(columns, np.full(-len(columns) % _TILE, -1)).reshape(-1, 1, _TILE)
            first, second = (side.ravel() for side in np.broadcast_arrays(band[:, None], padded))
            twice = mirrored[first] & mirrored[second] & (first > second)
            kept = (second >= 0) & ~twice
            yield first[kept], second[kept]
