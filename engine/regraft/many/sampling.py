"""A fair sample of weighted trees, as large as there is time to measure."""

import numpy as np

from regraft.many.cells import QUICK, Reason
from regraft.many.job import Job
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import IntArray
from regraft.solvers.rearrangement.small import loading

_SMALLEST_SAMPLE = 16


def priorities(weights: FloatArray) -> FloatArray:
    """The trees of highest priority are a fair sample (Duffield, Lund and Thorup 2007).

    Each stands for its own weight, or for the highest priority left out if that is more.
    """
    # Multiples of the golden ratio spread evenly, and are the same in every release of NumPy.
    spread = (np.arange(1, len(weights) + 1) * (5**0.5 - 1) / 2) % 1
    ranked: FloatArray = weights / spread
    return ranked


def size_in_reach(job: Job, stage: str, order: IntArray) -> int:
    """Give a quick try to all pairs of ever more of these trees, and say how many had theirs."""
    size = 0
    while size < len(order):
        trees = order[: max(2 * size, _SMALLEST_SAMPLE)]
        job.fill(stage, trees, trees, QUICK)
        if Reason.NOT_REACHED in job.table.among(trees, trees).reasons:
            break
        size = len(trees)
        further = (min(2 * size, len(order)) ** 2 - size**2) / 2
        if job.stop_reason():
            break
        if job.seconds_for(further) > job.seconds_left and not loading.is_compiling():
            break
    return size
