"""The most central tree: the one whose weighted mean distance to all the trees is least.

A tree is ruled out once a lower bound on its mean passes the best mean found. Bounds come first
from the triangle inequality, where it holds, and then from distances to the heaviest trees.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from regraft.many.cells import QUICK, ROUNDS, Reason
from regraft.many.job import Job
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import IntArray

STAGE = "centre"
_TOLERANCE = 1e-9
_FIRST_COLUMNS = 8
_ROWS_AT_ONCE = 256


@dataclass(frozen=True)
class Centre:
    """The best tree found, and bounds on its mean distance; None if its row is not complete.

    Attributes:
        comparable: the share of the weight that it has a distance to; the mean is over that.
        rivals: how many trees may still be more central.
        tied: the trees shown to be exactly as central.
    """

    tree: int
    mean: float | None
    mean_lower_bound: float | None
    comparable: float
    proved: bool
    rivals: int
    tied: list[int]


class CentreSearch:
    def __init__(self, job: Job, order: IntArray, *, metric: bool) -> None:
        """`order` lists all trees, so that those first in it stand for the rest."""
        self._job, self._table, self._order, self._metric = job, job.table, order, metric
        self._weights = job.candidates.weights
        self._everyone = np.arange(len(order))
        self._solved = np.zeros(len(order), dtype=bool)
        self._floor = np.zeros(len(order))
        self._means: dict[int, tuple[float, float]] = {}  # the weight not comparable, and the mean
        self._best = int(order[0])

    def start(self, guesses: Iterable[int]) -> None:
        """Measure some promising trees against all; without time for any, take the first."""
        trees = list(dict.fromkeys(guesses))
        self._best = trees[0]
        for tree in trees:
            self._solve(np.array([tree]), quick=True)

    def finish(self) -> Centre:
        job, used, batch, is_first = self._job, 0, 1, True
        while not job.stop_reason():
            alive = self._alive()
            if not self._solved[self._best]:
                self._solve(np.array([self._best]), quick=is_first and not self._means)
                is_first = False
            elif not len(alive):
                break
            elif self._partial:
                self._solve(alive[:_ROWS_AT_ONCE])
            elif used < len(self._order) and len(alive) > _FIRST_COLUMNS:
                columns = self._order[used : max(_FIRST_COLUMNS, used * 3 // 2)]
                used += len(columns)
                job.fill(STAGE, alive, columns, QUICK)
                if not job.stop_reason():
                    self._solve(self._most_promising(alive, self._order[:used], 1), quick=True)
            else:
                self._solve(self._most_promising(alive, self._order[:used], batch))
                batch = min(2 * batch, _ROWS_AT_ONCE)
        return self._result()

    @property
    def _partial(self) -> bool:
        """Whether the best tree lacks a distance to some. Then no bound rules another out."""
        return bool(self._table.row(self._best).reasons.any())

    def _solve(self, trees: IntArray, *, quick: bool = False) -> None:
        self._job.fill(STAGE, trees, self._everyone, QUICK if quick else len(ROUNDS))
        for tree in trees.tolist():
            reasons = self._table.row(tree).reasons
            if Reason.NOT_REACHED not in reasons:
                if not quick:
                    self._solved[tree] = True
                lacking = float(self._weights[reasons != Reason.NONE].sum())
                self._means[tree] = lacking, self._mean(self._table.row(tree).upper, tree)
        if self._means:
            self._best = min(self._means, key=self._rank)

    def _rank(self, tree: int) -> tuple[float, float, float, int]:
        """Of trees equally central, the heavier comes first, and then the earlier."""
        lacking, mean = self._means[tree]
        return round(lacking, 9), round(mean, 9), -self._weights[tree], tree

    def _mean(self, row: np.ndarray, tree: int) -> float:
        known = self._table.row(tree).reasons == Reason.NONE
        total = self._weights[known].sum()
        return float(row[known] @ self._weights[known] / total) if total else np.inf

    def _alive(self) -> IntArray:
        """The unsolved trees that may be as central as the best, once their bounds are renewed."""
        if self._partial:
            return np.flatnonzero(~self._solved)
        self._raise_floors()
        return np.flatnonzero(~self._solved & (self._floor <= self._ceiling))

    @property
    def _ceiling(self) -> float:
        return self._means[self._best][1] * (1 + _TOLERANCE)

    def _raise_floors(self) -> None:
        """A tree without a distance to some other gets NaN, which rules it out too."""
        table, best = self._table, self._table.row(self._best)
        near, far = best.lower, best.upper
        trees = np.flatnonzero(self._floor <= self._ceiling)
        has_row = np.isin(self._everyone, table.stored)
        floors = np.zeros(len(self._floor))
        if self._metric:  # between two trees without rows, the triangle inequality alone tells
            weights, lows, highs = self._weights[~has_row], near[~has_row], far[~has_row]
            floors[~has_row] = _excess(lows, highs, weights) + _excess(-highs, -lows, weights)
        for own, columns in (has_row, self._everyone), (~has_row, table.stored):
            chosen = trees[own[trees]]
            for rows in np.array_split(chosen, len(chosen) // _ROWS_AT_ONCE + 1):
                bounds = table.rectangle(table.lower, rows, columns)
                if self._metric:
                    np.maximum(bounds, near[rows, None] - far[columns], out=bounds)
                    np.maximum(bounds, near[columns] - far[rows, None], out=bounds)
                floors[rows] += bounds @ self._weights[columns]
        self._floor[trees] = np.maximum(self._floor[trees], floors[trees])

    def _most_promising(self, trees: IntArray, columns: IntArray, count: int) -> IntArray:
        known = np.nan_to_num(self._table.rectangle(self._table.upper, trees, columns), nan=1e9)
        estimates: FloatArray = known @ self._weights[columns].astype(known.dtype)
        return trees[np.lexsort((self._floor[trees], estimates))[:count]]

    def _result(self) -> Centre:
        best, others = self._best, len(self._order) - 1
        if best not in self._means or self._means[best][1] == np.inf:
            comparable = 0.0 if best in self._means else 1.0
            return Centre(best, None, None, comparable, not others, others, [])
        lacking, mean = self._means[best]
        least = self._mean(self._table.row(best).lower, best)
        if self._partial:
            return Centre(best, mean, least, 1 - lacking, False, others, [])
        self._raise_floors()
        rest = self._everyone != best
        rivals = int(np.count_nonzero(rest & (self._floor < mean * (1 - _TOLERANCE))))
        tied = [
            tree
            for tree, (lacks, other) in sorted(self._means.items())
            if tree != best and not lacks and other <= least * (1 + _TOLERANCE) and not rivals
        ]
        return Centre(best, mean, least, 1.0, not rivals, rivals, tied)


def _excess(values: np.ndarray, others: np.ndarray, weights: FloatArray) -> FloatArray:
    """For each value, the weighted sum of what it has over each of the smaller `others`."""
    order = np.argsort(others)
    smaller = np.searchsorted(others[order], values)
    weight, total = (np.append(0, x[order].cumsum())[smaller] for x in (weights, weights * others))
    found: FloatArray = values * weight - total
    return found
