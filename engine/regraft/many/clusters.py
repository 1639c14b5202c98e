"""Groups of similar trees, by weighted k-medoids on a sample. All of this is heuristic."""

from dataclasses import dataclass

import numpy as np

from regraft.many.cells import FOR_A_MAP, Reason
from regraft.many.job import Job
from regraft.many.sampling import priorities, size_in_reach
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import IntArray

STAGE = "clusters"
UNASSIGNED = -1
_MOST_CLUSTERS = 6
_LEAST_SILHOUETTE = 0.35
_GAIN_WORTH_A_CLUSTER = 0.05
# No group counts as tighter than this many steps, or each heavy tree would be a cluster of its own.
_LEAST_SPREAD = 1.5
_LEAST_SHARE = 0.02
LARGEST_SAMPLE = 600
_MOST_SWEEPS = 30


@dataclass(frozen=True)
class Sample:
    """Some distinct trees, the weight that each stands for, and the distances found among them.

    `cut_short` says that more time would give a larger sample in which to look for clusters.
    """

    trees: IntArray
    weights: FloatArray
    distances: FloatArray
    cut_short: bool

    @property
    def complete(self) -> bool:
        return len(self.trees) > 0 and not np.isnan(self.distances).any()

    @property
    def medoid(self) -> int:
        return int(self.trees[np.argmin(self.distances @ self.weights)])


def measured_sample(job: Job) -> Sample:
    """The largest sample whose distances can all be found in the time allowed."""
    weights, table = job.candidates.weights, job.table
    priority = priorities(weights)
    order = np.argsort(-priority, kind="stable")
    largest = min(len(order), LARGEST_SAMPLE)
    size = size_in_reach(job, STAGE, order[:largest])
    trees = np.sort(order[:size])
    job.fill(STAGE, trees, trees, FOR_A_MAP)
    stands_for = np.maximum(weights[trees], priority[order[size]] if size < len(order) else 0)
    cells = table.among(trees, trees)
    cut_short = size < largest and not (cells.reasons > Reason.FAILED).any()
    return Sample(trees, stands_for, cells.upper.astype(np.float64), cut_short)


def cluster_centres(sample: Sample, *, one_copy: float, step: float) -> tuple[IntArray, float]:
    """The central trees of the clearest grouping, and its silhouette; none if none is clear.

    Args:
        one_copy: the weight of one tree where trees are counted, and 0 where they are weighted.
        step: the least distance that two different trees can have.
    """
    distances, weights = sample.distances, sample.weights
    medoids = [int(np.argmin(distances @ weights))]
    best: list[int] = []
    best_score = _LEAST_SILHOUETTE - _GAIN_WORTH_A_CLUSTER
    for _ in range(1, min(_MOST_CLUSTERS, len(weights))):
        nearest = distances[medoids].min(axis=0)
        if not nearest @ weights:
            break
        medoids.append(int(np.argmin(np.minimum(distances, nearest) @ weights)))
        medoids = _improved(distances, weights, medoids)
        members = distances[medoids].argmin(axis=0) == np.arange(len(medoids))[:, None]
        if (members @ weights).min() >= _LEAST_SHARE * weights.sum():
            score = _silhouette(sample, members, one_copy, _LEAST_SPREAD * step)
            if score >= best_score + _GAIN_WORTH_A_CLUSTER:
                best, best_score = list(medoids), score
    return sample.trees[best], best_score


def nearest_centres(job: Job, centres: IntArray) -> IntArray:
    """For each distinct tree, which of the centres is nearest, or UNASSIGNED if not known."""
    everyone = np.arange(len(job.candidates))
    job.fill(STAGE, everyone, centres)
    distances = job.table.among(centres, everyone).upper
    nearest = np.where(np.isnan(distances).any(axis=0), UNASSIGNED, distances.argmin(axis=0))
    nearest[centres] = np.arange(len(centres))
    return nearest


def _improved(distances: FloatArray, weights: FloatArray, medoids: list[int]) -> list[int]:
    """Exchange one medoid at a time for the best other tree, while that lowers the total."""
    medoids = list(medoids)
    for _ in range(_MOST_SWEEPS):
        before = list(medoids)
        for slot in range(len(medoids)):
            others = distances[medoids[:slot] + medoids[slot + 1 :]].min(axis=0)
            totals = np.minimum(distances, others) @ weights
            if totals.min() < totals[medoids[slot]] * (1 - 1e-9):
                medoids[slot] = int(totals.argmin())
        if medoids == before:
            break
    return medoids


def _silhouette(sample: Sample, members: np.ndarray, one_copy: float, spread: float) -> float:
    """The weighted mean of Rousseeuw's silhouette. A tree alone in its cluster scores 0."""
    weights = members * sample.weights
    summed, totals = weights @ sample.distances, weights.sum(axis=1, keepdims=True)
    others = (totals - one_copy).ravel() @ members
    alone = others < one_copy / 2
    within = np.maximum((summed * members).sum(axis=0) / np.where(alone, 1, others), spread)
    between = np.where(members, np.inf, summed / totals).min(axis=0)
    scores = np.where(alone, 0, (between - within) / np.maximum(between, within))
    return float(scores @ sample.weights / sample.weights.sum())
