"""Maximum-weight matching by unweighted matchings (Lemma 5; Kao, Lam, Sung and Ting, 2001)."""

import numpy as np

from regraft.model.arrays import BoolArray, IntArray, stable_order
from regraft.solvers.permutation.grouping import maxima, numbered
from regraft.solvers.permutation.matching import Routine


def heaviest_matching(
    rows: IntArray, columns: IntArray, weights: IntArray, routine: Routine
) -> BoolArray:
    """Which edges make a matching of the greatest weight, the paper's M(G).

    The edges are distinct and weigh at least 1; rows and columns are any numbers from 0 up.
    Separate graphs are best passed together. A caller's own matcher decides every edge; otherwise
    the uncontested ones are settled first.
    """
    if not len(rows):
        return np.zeros(0, dtype=bool)
    rows, columns = numbered(rows)[1], numbered(columns)[1]
    if routine.matcher is not None:
        return _by_decomposition(rows, columns, weights, routine)
    picked: BoolArray = (np.bincount(rows) == 1)[rows] & (np.bincount(columns) == 1)[columns]
    left = still_open = np.flatnonzero(~picked)
    is_shrinking = True
    while len(left):
        rows, columns = _closed_up(rows[still_open]), _closed_up(columns[still_open])
        weights = weights[still_open]
        if not is_shrinking or weights.min() == weights.max():
            picked[left] = _by_decomposition(rows, columns, weights, routine)
            break
        sure, still_open = _uncontested(rows, columns, weights)
        picked[left[sure]] = True
        # Going on only while the graph shrinks by a fixed share keeps this linear.
        is_shrinking = 4 * len(still_open) < 3 * len(left)
        left = left[still_open]
    return picked


def _uncontested(rows: IntArray, columns: IntArray, weights: IntArray) -> tuple[IntArray, IntArray]:
    """Disjoint edges that some heaviest matching holds, and the edges that touch none of them.

    Such an edge weighs as much as its heaviest rivals at both ends together, so it can replace
    whatever a matching has there.
    """
    row_best, row_rival = _best_and_rival(rows, weights)
    column_best, column_rival = _best_and_rival(columns, weights)
    sure = np.flatnonzero(row_best & column_best & (weights >= row_rival + column_rival))
    is_open = np.ones(len(rows), dtype=bool)
    for ends in rows, columns:
        is_free = np.ones(len(rows), dtype=bool)
        is_free[ends[sure]] = False
        is_open &= is_free[ends]
    return sure, np.flatnonzero(is_open)


def _best_and_rival(ends: IntArray, weights: IntArray) -> tuple[BoolArray, IntArray]:
    """Whether each edge is the one best at this end, and the weight of the second best there."""
    count = int(ends.max()) + 1
    # Among equals, prefer an edge by position, so that exactly one is best.
    ranks = weights * len(ends) + np.arange(len(ends))
    is_best = maxima(ends, ranks, count)[ends] == ranks
    return is_best, maxima(ends, np.where(is_best, 0, weights), count)[ends]


def _closed_up(ends: IntArray) -> IntArray:
    """The same vertices, numbered without gaps."""
    is_used = np.zeros(int(ends.max()) + 1, dtype=bool)
    is_used[ends] = True
    numbers: IntArray = np.cumsum(is_used) - 1
    return numbers[ends]


def _by_decomposition(
    rows: IntArray, columns: IntArray, weights: IntArray, routine: Routine
) -> BoolArray:
    if weights.min() == weights.max():
        return routine.match(rows, columns)[0]
    row_cover, column_cover = _cheapest_cover(rows, columns, weights, routine)
    picked: BoolArray = row_cover[rows] + column_cover[columns] == weights
    picked[picked] = _matching_of_cover(
        rows[picked], columns[picked], row_cover, column_cover, routine
    )
    return picked


def _cheapest_cover(
    rows: IntArray, columns: IntArray, weights: IntArray, routine: Routine
) -> tuple[IntArray, IntArray]:
    """Numbers on the rows and columns, least in sum, that add up to each edge's weight or more.

    Lemma 5: cover the heaviest edges, take the cover off the weights, and go on with what is left.
    An edge is looked at only once the top weight is down to its own, so in no more rounds than it
    weighs.
    """
    order = stable_order(weights.max() - weights)
    rows, columns, weights = rows[order], columns[order], weights[order]
    ascending = -weights
    row_cover = np.zeros(int(rows.max()) + 1, dtype=np.int64)
    column_cover = np.zeros(int(columns.max()) + 1, dtype=np.int64)
    top = int(weights[0])
    while top > 0:
        seen = int(np.searchsorted(ascending, -top, side="right"))
        rest = weights[:seen] - row_cover[rows[:seen]] - column_cover[columns[:seen]]
        heaviest = np.flatnonzero(rest == top)
        top_rows, top_columns = rows[heaviest], columns[heaviest]
        picked, by_column = routine.match(numbered(top_rows)[1], numbered(top_columns)[1])
        in_rows, in_columns = top_rows[picked & ~by_column], top_columns[picked & by_column]
        row_cover[in_rows] += 1
        column_cover[in_columns] += 1
        # The same cover serves for every round until an edge that it misses is among the heaviest.
        missed = rest == weights[:seen] - row_cover[rows[:seen]] - column_cover[columns[:seen]]
        following = max(int(rest[missed].max(initial=0)), int(weights[seen : seen + 1].sum()))
        row_cover[in_rows] += top - following - 1
        column_cover[in_columns] += top - following - 1
        top = following
    return row_cover, column_cover


def _matching_of_cover(
    rows: IntArray, columns: IntArray, row_cover: IntArray, column_cover: IntArray, routine: Routine
) -> BoolArray:
    """Among the edges that the cover meets exactly, a matching of every vertex covered above 0.

    It weighs as much as the cover, which proves both optimal. It is half of a perfect matching of
    the graph beside its mirror image, where a vertex covered by 0 may pair with its own image.
    """
    row_count, column_count = len(row_cover), len(column_cover)
    spare_rows, spare_columns = np.flatnonzero(row_cover == 0), np.flatnonzero(column_cover == 0)
    picked, _ = routine.match(
        np.concatenate((rows, row_count + columns, spare_rows, row_count + spare_columns)),
        np.concatenate((columns, column_count + rows, column_count + spare_rows, spare_columns)),
    )
    return picked[: len(rows)]
