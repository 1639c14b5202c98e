"""Trees as points in a plane, placed so that the gaps between them come near their distances."""

from dataclasses import dataclass

import numpy as np

from regraft.many.heat_map import HeatMap, above_diagonal
from regraft.measures.overlay import FloatArray
from regraft.wording.trace import Trace, trace

_MOST_SWEEPS = 200
_LEAST_GAIN = 1e-4


@dataclass(frozen=True)
class TreeMap:
    """`points` has the place of each row of `trees`, on the scale of the distances.

    Attributes:
        error: by how much a gap misses the distance, on average.
        mean: the mean distance.
    """

    trees: HeatMap
    points: FloatArray
    error: float
    mean: float

    @property
    def faithfulness(self) -> Trace:
        trees = self.trees
        return trace(
            "tree-map",
            measure=trees.measure,
            shown=len(trees.names),
            distinct=trees.of[0],
            error=self.error,
            mean=self.mean,
            exact=not (trees.lower_bounds < trees.values).any(),
        )


def tree_map(trees: HeatMap) -> TreeMap | None:
    """A map of the trees among which all distances are known, if two of those are apart."""
    trees = trees.among(_all_known(trees.distances))
    distances = trees.distances
    if not (distances > 0).any():
        return None
    # Half the say goes by weight, so that the trees that matter most are placed best.
    say = np.array(trees.weights) + (np.mean(trees.weights) or 1)
    points = _upright(_relaxed(_classical(distances), distances, say / say.sum()))
    wanted = above_diagonal(distances)
    error = np.abs(above_diagonal(_gaps(points)) - wanted).mean()
    return TreeMap(trees, points, float(error), float(wanted.mean()))


def _all_known(distances: FloatArray) -> list[int]:
    """Leave out the tree that lacks most distances, until none lacks any."""
    unknown = np.isnan(distances)
    lacking, kept = unknown.sum(axis=1), np.ones(len(distances), dtype=bool)
    while lacking[kept].any():
        worst = np.where(kept, lacking, 0).argmax()
        kept[worst] = False
        lacking -= unknown[worst]
    return list(np.flatnonzero(kept).tolist())


def _classical(distances: FloatArray) -> FloatArray:
    """Classical scaling: the two main axes of the doubly centred squares."""
    squares = distances**2
    squares -= squares.mean(axis=0)
    values, vectors = np.linalg.eigh(squares.mean(axis=1, keepdims=True) - squares)
    points: FloatArray = vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0) / 2)
    # Trees that the two axes cannot tell apart need a nudge, or they would never part.
    turns = np.arange(len(points)) * 2.4
    points += np.array([np.cos(turns), np.sin(turns)]).T * distances.max() / 100
    return points


def _relaxed(points: FloatArray, distances: FloatArray, say: FloatArray) -> FloatArray:
    """Stress majorisation: each sweep lowers the weighted sum of the squared errors."""
    stress = np.inf
    for _ in range(_MOST_SWEEPS):
        gaps = _gaps(points)
        before, stress = stress, float(say @ np.square(gaps - distances) @ say)
        if stress >= before * (1 - _LEAST_GAIN):
            break
        pulls = np.divide(distances, gaps, out=np.zeros_like(gaps), where=gaps > 0) * say
        points = pulls.sum(axis=1, keepdims=True) * points - pulls @ points
    return points


def _gaps(points: FloatArray) -> FloatArray:
    places = points @ [1, 1j]
    gaps: FloatArray = np.abs(places[:, None] - places)
    return gaps


def _upright(points: FloatArray) -> FloatArray:
    """With the long axis across, and the first tree towards the upper left."""
    points = points - points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    turned: FloatArray = points * np.where(points[0] > 0, -1, 1)
    return turned
