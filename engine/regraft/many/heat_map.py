"""What a heat map shows: some of the distances, with similar trees side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from regraft.many.job import Job
from regraft.measures.overlay import FloatArray
from regraft.measures.table import TABLE
from regraft.model.arrays import IntArray

MOST_TREES = 600
_MOST_ORDERED_OPTIMALLY = 200


@dataclass(frozen=True)
class HeatMap:
    """Some rows and columns of a matrix.

    Attributes:
        of: how many rows and columns there were to choose from.
        positions, clusters, weights: of each row's tree, where it comes from a summary.
        centre: the row of the central tree.
    """

    measure: str
    names: Sequence[str]
    column_names: Sequence[str]
    values: FloatArray
    lower_bounds: FloatArray
    reasons: NDArray[np.uint8]
    of: tuple[int, int]
    positions: Sequence[int] = ()
    clusters: Sequence[int | None] = ()
    weights: Sequence[float] = ()
    centre: int | None = None

    @property
    def distances(self) -> FloatArray:
        return as_distances(self.values, self.measure)

    def shades(self) -> tuple[FloatArray, list[float]]:
        """Each cell from 0, for equal trees, to 1; and the values at those two ends."""
        distances = np.nan_to_num(self.distances)
        ends = np.array([0, distances.max(initial=0)])
        return distances / (ends[1] or 1), as_distances(ends, self.measure).tolist()

    def clustered(self) -> "HeatMap":
        """A square map cluster by cluster, and within each with similar trees side by side."""
        groups = np.array([cluster or np.inf for cluster in self.clusters or [1] * len(self.names)])
        parts = [np.flatnonzero(groups == group) for group in np.unique(groups)]
        parts = [part[similarity_order(self.distances[np.ix_(part, part)])] for part in parts]
        return self.among(np.concatenate(parts).tolist())

    def among(self, rows: list[int]) -> "HeatMap":
        """A square map of just these rows, in this order."""
        names, cells = [self.names[row] for row in rows], np.ix_(rows, rows)
        return replace(
            self,
            names=names,
            column_names=names,
            values=self.values[cells],
            lower_bounds=self.lower_bounds[cells],
            reasons=self.reasons[cells],
            positions=self.positions and [self.positions[row] for row in rows],
            clusters=self.clusters and [self.clusters[row] for row in rows],
            weights=self.weights and [self.weights[row] for row in rows],
            centre=rows.index(self.centre) if self.centre in rows else None,
        )


def heat_map_of(job: Job, trees: list[int], *, of: int, **about_rows: Any) -> HeatMap:
    """A square map of these distinct trees, out of so many."""
    names, table, at = list(map(job.candidates.name, trees)), job.table, np.array(trees, np.int64)
    values, lower_bounds = (table.rectangle(x, at, at).astype(np.float64) for x in table.shown())
    positions = job.candidates.first_of[trees].tolist()
    reasons = table.rectangle(table.reasons, at, at)
    return HeatMap(
        job.measure, names, names, values, lower_bounds, reasons, (of, of), positions, **about_rows
    )


def as_distances(values: FloatArray, measure: str) -> FloatArray:
    return 1 - values if TABLE[measure].is_similarity else values


def similarity_order(distances: FloatArray) -> IntArray:
    """The leaves of an average-linkage clustering. An unknown distance counts as a long one."""
    from scipy.cluster.hierarchy import leaves_list, linkage

    if len(distances) < 3:
        return np.arange(len(distances))
    pairs = above_diagonal(distances)
    unknown = np.isnan(pairs)
    pairs[unknown] = pairs[~unknown].max(initial=0) + 1
    optimal = len(distances) <= _MOST_ORDERED_OPTIMALLY
    return np.array(leaves_list(linkage(pairs, "average", optimal_ordering=optimal)), np.int64)


def above_diagonal(square: FloatArray) -> FloatArray:
    return np.concatenate([row[at + 1 :] for at, row in enumerate(square)])


def evenly_spaced(count: int) -> IntArray:
    """As many of so many positions as a heat map has room for."""
    return np.linspace(0, count - 1, min(count, MOST_TREES)).round().astype(np.int64)
