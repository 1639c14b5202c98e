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


class BoundsTable:
    """Bounds for each tree against each of `columns`; by default all against all, mirrored.

    Attributes:
        upper, lower: NaN and 0 until a cell is reached; both NaN where it is undefined.
        similarities: for a similarity, its own values. The bounds then hold 1 minus them.
        rounds: how many rounds each cell has had.
    """

    def __init__(
        self, trees: int, measure: str, columns: IntArray | None = None, *, repeats: bool = False
    ) -> None:
        # These two are taken under one pairing of copies, and a longer try may find another.
        self._tries_agree = not (repeats and measure in (STRUCTURE, OMLTD))
        self.square = columns is None
        self.columns = np.arange(trees) if columns is None else columns
        shape = trees, len(self.columns)
        if shape[0] * shape[1] > MOST_CELLS:
            raise RegraftError(
                f"There are {trees:,} distinct trees, and the limit is {isqrt(MOST_CELLS):,}. "
                "Give the heaviest, or thin the sample; or compare all with a reference."
            )
        # Counts of edits are exact in half the memory.
        kind = np.float64 if TABLE[measure].compute else np.float32
        self.upper = np.full(shape, np.nan, dtype=kind)
        self.lower = np.zeros(shape, dtype=kind)
        self.reasons = np.full(shape, Reason.NOT_REACHED, dtype=np.uint8)
        self.rounds = np.zeros(shape, dtype=np.uint8)
        self.similarities = np.full(shape, np.nan) if TABLE[measure].is_similarity else None

    def record(self, rows: IntArray, columns: IntArray, cells: Measured, rounds: int) -> None:
        """Take in new results. Bounds only tighten, and a failure spoils none that were known."""
        at = rows * self.upper.shape[1] + columns
        mirrored = [at, columns * self.upper.shape[1] + rows] if self.square else [at]
        if self.similarities is not None:
            for places in mirrored:
                self.similarities.put(places, cells.upper)
            cells = Measured(1 - cells.upper, 1 - cells.upper, cells.reasons)
        upper = np.fmin(self.upper.take(at), cells.upper)
        lower = np.fmax(self.lower.take(at), cells.lower)
        if not self._tries_agree:
            upper, lower = self._of_the_better_try(at, cells, rounds)
        reasons = np.where(np.isnan(upper), cells.reasons, Reason.NONE).astype(np.uint8)
        lower[reasons > Reason.FAILED] = np.nan
        had = np.maximum(self.rounds.take(at), rounds)
        for places in mirrored:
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
        at = np.ix_(rows, columns)
        upper, lower = np.fmin(self.upper[at], upper), np.fmax(self.lower[at], lower)
        for places in [at, at[::-1]] if self.square else [at]:
            self.upper[places], self.lower[places], self.reasons[places] = upper, lower, Reason.NONE

    def shown(self) -> tuple[np.ndarray, np.ndarray]:
        """The values and the lower bounds, on the measure's own scale."""
        own = self.similarities
        return (self.upper, self.lower) if own is None else (own, own)

    def is_open(self, rows: IntArray, columns: IntArray, round: int) -> BoolArray:
        """Which of these cells have yet to have this round, and could gain by it."""
        at = rows * self.upper.shape[1] + columns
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
            if np.array_equal(self.upper[band], self.lower[band]):
                continue
            padded = np.append(columns, np.full(-len(columns) % _TILE, -1)).reshape(-1, 1, _TILE)
            first, second = (side.ravel() for side in np.broadcast_arrays(band[:, None], padded))
            twice = mirrored[first] & mirrored[second] & (first > second)
            kept = (second >= 0) & ~twice
            yield first[kept], second[kept]
