"""What each bundle most often lies directly under."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from regraft.many.candidates import Candidates
from regraft.many.forest import CloneForest
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, run_starts
from regraft.model.labels import GERMLINE

_MOST_PARENTS = 3
_MOST_NAMING_A_CLONE = 20


class LikelyParents:
    """A parent is a bundle of the clone above, or the germline.

    The likeliest is the one that most weight puts there. The next is the likeliest in the other
    trees, so that two labels of one clone never count as rivals.
    """

    def __init__(self, candidates: Candidates, forest: CloneForest, portions: FloatArray) -> None:
        """`portions` has the weight of each of the forest's entries."""
        from scipy.sparse import csr_array

        self._candidates = candidates
        bundles, germline = len(candidates.bundles.sizes), len(forest.above)
        self._ranked, holders = _holders(candidates, forest)
        above = np.where(forest.above == NO_PARENT, germline, forest.above)[forest.nodes]
        totals = np.bincount(forest.bundles, portions, bundles)[forest.bundles]
        parts = np.divide(portions, totals, out=np.zeros(len(totals)), where=totals > 0)
        left = parts > 0
        self._rounds: list[tuple[list[int], list[float]]] = []
        self._unsettled: NDArray[Any] = np.zeros(bundles)
        while left.any() and len(self._rounds) < _MOST_PARENTS:
            places = forest.bundles[left], above[left]
            under = csr_array((parts[left], places), shape=(bundles, germline + 1))
            best, weights = _best_of_each_row(under @ holders)
            left &= ~_holds(holders, above, best[forest.bundles])
            if not self._rounds:
                elsewhere = left & ~_holds(holders, forest.nodes, best[forest.bundles])
                self._unsettled = np.bincount(forest.bundles[elsewhere], parts[elsewhere], bundles)
            self._rounds.append((best.tolist(), weights.tolist()))
        # A stray may keep its parent and yet change its clone, for a sister.
        strays = ~forest.is_main[forest.bundles] & (parts > 0)
        places = forest.bundles[strays], forest.nodes[strays]
        within = csr_array((parts[strays], places), shape=(bundles, germline + 1))
        _, at_home = _best_of_each_row(within @ holders)
        self._unsettled = np.maximum(self._unsettled, np.where(at_home > 0, 1 - at_home, 0))

    def of(self, bundle: int, titles: Mapping[int, str]) -> tuple[tuple[str, float], ...]:
        """Its parents' names, with their weights. A bundle below 0 is none, and has none."""
        return tuple(
            (self._name(best[bundle], titles), weights[bundle])
            for best, weights in self._rounds
            if bundle >= 0 and weights[bundle]
        )

    def unsettled(self, bundle: int) -> float:
        return float(round(self._unsettled[bundle], 12)) if bundle >= 0 else 0.0

    def _name(self, column: int, titles: Mapping[int, str]) -> str:
        if column == len(self._ranked):
            return GERMLINE
        bundle, candidates = self._ranked.item(column), self._candidates
        return titles.get(bundle) or candidates.clone_name(candidates.bundles.labels[bundle])


def _holders(candidates: Candidates, forest: CloneForest) -> tuple[IntArray, Any]:
    """The bundles that may be parents, the largest first, and a table of nodes by those.

    Only a main bundle may be one: a stray that lay in the parent clone of every tree would hide a
    move. Of a clone's many only the largest are taken, so that the table stays small. Its last row
    and its last column are the germline.
    """
    from scipy.sparse import csr_array

    sizes = candidates.bundles.sizes
    order = np.lexsort((-sizes[forest.bundles], forest.nodes))
    nodes = forest.nodes[order]
    rank_in_clone = np.arange(len(nodes)) - np.searchsorted(nodes, nodes)
    chosen = np.unique(forest.bundles[order[rank_in_clone < _MOST_NAMING_A_CLONE]])
    chosen = chosen[forest.is_main[chosen]]
    ranked = chosen[np.argsort(-sizes[chosen], kind="stable")]
    column_of = np.full(len(sizes), -1)
    column_of[ranked] = np.arange(len(ranked))
    kept = column_of[forest.bundles] >= 0
    rows = np.append(forest.nodes[kept], len(forest.above))
    columns = np.append(column_of[forest.bundles[kept]], len(ranked))
    holders = csr_array((np.ones(len(rows)), (rows, columns)))
    holders.data[:] = 1  # two copies in one node count once
    return ranked, holders


def _holds(holders: Any, nodes: IntArray, columns: IntArray) -> BoolArray:
    held: BoolArray = holders[nodes, columns] > 0
    return held


def _best_of_each_row(table: Any) -> tuple[IntArray, FloatArray]:
    """The first column that has the row's greatest value, and that value; 0 for an empty row."""
    cells = table.tocoo()
    values = cells.data.round(12).clip(0, 1)
    order = np.lexsort((cells.col, -values, cells.row))
    firsts = order[run_starts(cells.row[order])]
    best, greatest = np.zeros(table.shape[0], dtype=np.int64), np.zeros(table.shape[0])
    best[cells.row[firsts]], greatest[cells.row[firsts]] = cells.col[firsts], values[firsts]
    return best, greatest
