"""What is all but free to know of pairs within a clone set, and is entered before any is solved."""

from collections.abc import Iterator

import numpy as np

from regraft.many.candidates import Candidates
from regraft.many.cells import Measured, Reason
from regraft.many.clone_sets import NO_CLONE_SET, CloneSet
from regraft.many.one_pair import SCRIPTED
from regraft.many.table import BoundsTable
from regraft.measures.table import LINK_AND_CUT, PERMUTATION, TABLE
from regraft.model.arrays import IntArray
from regraft.solvers.rearrangement.script import FEWEST_RELABELLED

_COMPARISONS_AT_ONCE = 2**20
_COMPARISONS_IN_A_BAND = 2**24


def enter_zeros(table: BoundsTable, candidates: Candidates, measure: str) -> None:
    """A tree of a clone set is at 0 from itself, by any measure that counts."""
    if TABLE[measure].whole:
        table.enter_zeros(np.flatnonzero(candidates.clone_set_of[table.columns] != NO_CLONE_SET))


def enter_by_bands(
    table: BoundsTable, candidates: Candidates, measure: str, rows: IntArray, columns: IntArray
) -> Iterator[None]:
    """Enter the moves, which bound the rearrangement distance; or else where shapes differ.

    It yields after each band of rows, so that the caller may stop.
    """
    if measure not in (LINK_AND_CUT, *SCRIPTED, PERMUTATION):
        return
    for clone_set, band, against in _bands(table, candidates, rows, columns):
        first, second = candidates.row_of[band], candidates.row_of[table.columns[against]]
        if measure == PERMUTATION:
            down, across = np.nonzero(clone_set.shapes[first, None] != clone_set.shapes[second])
            cells = Measured.without_values(len(down), Reason.SHAPES_DIFFER)
            table.record(band[down], against[across], cells, 0)
        else:
            moves = _moves(clone_set, first, second)
            least = moves if measure == LINK_AND_CUT else np.minimum(moves, FEWEST_RELABELLED)
            table.bound(band, against, moves, least)
        yield


def _bands(
    table: BoundsTable, candidates: Candidates, rows: IntArray, columns: IntArray
) -> Iterator[tuple[CloneSet, IntArray, IntArray]]:
    """Rectangles within one clone set that hold cells not yet reached."""
    for number, clone_set in enumerate(candidates.clone_sets):
        if len(clone_set.roots) < 2:
            continue
        own_rows = rows[candidates.clone_set_of[rows] == number]
        own_columns = columns[candidates.clone_set_of[table.columns[columns]] == number]
        height = _COMPARISONS_IN_A_BAND // (len(own_columns) * clone_set.parents.shape[1] + 1) + 1
        for start in range(0, len(own_rows), height):
            band = own_rows[start : start + height]
            reasons = table.rectangle(table.reasons, band, own_columns)
            fresh = (reasons == Reason.NOT_REACHED).any(axis=0)
            if fresh.any():
                yield clone_set, band, own_columns[fresh]


def _moves(clone_set: CloneSet, rows: IntArray, columns: IntArray) -> np.ndarray:
    """How many parents differ. A germline above two trees with one root changes none."""
    first, second = (np.ascontiguousarray(clone_set.parents[trees].T) for trees in (rows, columns))
    moves = np.zeros((len(rows), len(columns)), dtype=np.float32)
    step = _COMPARISONS_AT_ONCE // moves.size + 1
    for start in range(0, len(first), step):
        slots = slice(start, start + step)
        moves += (first[slots, :, None] != second[slots, None, :]).sum(axis=0, dtype=np.int32)
    return moves
