"""One run on many trees: their summary, their matrix, or both from the same distances."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError, quoted
from regraft.formats import Gathered, TreesLike, gather
from regraft.many.candidates import Candidates
from regraft.many.checkpoint import Checkpoint
from regraft.many.dispatch import MatrixProgress
from regraft.many.job import Job
from regraft.many.matrix import DistanceMatrix, require_room
from regraft.many.saved_cells import FIXED_ORDER
from regraft.many.summary import CohortSummary
from regraft.many.survey import survey
from regraft.many.workers import Workers
from regraft.measures.table import measure_named

METHODS = ("auto", FIXED_ORDER)
_SHARE_FOR_THE_SUMMARY = 0.4


@dataclass(frozen=True)
class Analysis:
    """The arguments of `regraft.distance_matrix`, and the names of any reference trees."""

    trees: TreesLike
    measure: str
    time_limit: float | None
    reference: TreesLike | None = None
    tree_names: Sequence[str] | None = None
    reference_names: Sequence[str] | None = None
    workers: int | None = None
    executor: Executor | None = None
    checkpoint: str | os.PathLike[str] | None = None
    rename: Mapping[str, str] | None = None
    progress: Callable[[MatrixProgress], object] | None = None
    cancel: Callable[[], bool] | None = None
    match: str = "exact"
    method: str = "auto"

    def matrix(self) -> DistanceMatrix:
        with self._job(whole_matrix=True) as job:
            return _filled(job)

    def summary(self) -> CohortSummary:
        with self._job(whole_matrix=False) as job:
            return survey(job)

    def both(self) -> tuple[CohortSummary, DistanceMatrix]:
        with self._job(whole_matrix=True) as job:
            summary = survey(job, _SHARE_FOR_THE_SUMMARY)
            matrix = _filled(job)
            if summary.stopped and not matrix.stopped:  # now all that it lacked is known
                summary = survey(job)
            return summary, matrix

    @contextmanager
    def _job(self, *, whole_matrix: bool) -> Iterator[Job]:
        budget = Budget(self.time_limit, cancel=self.cancel)
        measure, workers = measure_named(self.measure), Workers(self.workers, self.executor)
        if self.method not in METHODS:
            raise RegraftError(
                f"For many trees the method is auto or fixed-order, not {quoted(self.method)}."
            )
        rows = gather(self.trees)
        columns = [] if self.reference is None else gather(self.reference)
        if not rows:
            raise RegraftError("There are no trees. Give at least one.")
        if self.reference is not None and not columns:
            raise RegraftError("There are no reference trees. Give at least one.")
        if whole_matrix:
            require_room(len(rows), len(columns or rows))
        candidates = Candidates(
            [each.tree for each in rows],
            [each.tree for each in columns],
            self.rename,
            names_of(rows, self.tree_names),
            names_of(columns, self.reference_names),
            self.match,
        )
        checkpoint = None if self.checkpoint is None else Checkpoint(self.checkpoint)
        with Job(
            candidates, measure, self.method, budget, workers, checkpoint, self.progress
        ) as job:
            job.wait_for_kernel()
            yield job


def names_of(gathered: list[Gathered], given: Sequence[str] | None) -> Sequence[str] | None:
    """Trees that were read here are named as the command names them."""
    if given is None and any(each.argument for each in gathered):
        return [each.name for each in gathered]
    return given


def _filled(job: Job) -> DistanceMatrix:
    """Spend all the time that is left on the job's whole table."""
    job.allow(1.0)
    rows = np.unique(job.candidates.distinct_of[: job.candidates.rows])
    job.fill("matrix", rows, np.arange(len(job.table.columns)))
    return DistanceMatrix(job)
