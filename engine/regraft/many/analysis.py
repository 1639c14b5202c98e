"""One run on many trees: their summary, their matrix, both at once, or one set against another."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError, quoted
from regraft.findings.highlights import typed_genes
from regraft.formats import Gathered, TreesLike, gather
from regraft.many.candidates import Candidates
from regraft.many.checkpoint import Checkpoint
from regraft.many.dispatch import MatrixProgress
from regraft.many.job import Job
from regraft.many.matrix import DistanceMatrix, require_room
from regraft.many.outlines import slot_pair
from regraft.many.saved_cells import FIXED_ORDER
from regraft.many.sets.comparing import compared_sets
from regraft.many.sets.result import SetComparison
from regraft.many.study.patients import Arm, side_names
from regraft.many.summary import CohortSummary
from regraft.many.survey import Asked, Survey
from regraft.many.workers import Workers
from regraft.measures.table import REARRANGEMENT, STRUCTURE, measure_named
from regraft.model.shares import CLONAL, checked_threshold

METHODS = ("auto", FIXED_ORDER)
_SHARE_FOR_THE_SUMMARY = 0.4
_SECONDS_A_CELL = 1.5e-8  # to look over the table, once the work on it has ended
_MOST_KEPT_BACK = 0.75
_TREES_SEARCHED_FOR_STRAYS = 8


@dataclass(frozen=True)
class Analysis:
    """The arguments of `regraft.distance_matrix` and `summarise`, and a few more.

    Attributes:
        measure: None is the structure distance if the trees have strays, or else the rearrangement.
        seconds_for_output: how much of the time limit the caller will need afterwards.
    """

    trees: TreesLike | Arm
    measure: str | None
    time_limit: float | None
    reference: TreesLike | Arm | None = None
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
    highlight: str | Iterable[str] = ()
    clonal: float = CLONAL
    seconds_for_output: float = 0.0

    def matrix(self) -> DistanceMatrix:
        budget = self._budget()
        with self._job(self._candidates(whole_matrix=True), budget) as job:
            _fill(job)
            return DistanceMatrix(job)

    def summary(self) -> CohortSummary:
        budget, asked = self._budget(), self._asked()
        with self._job(self._candidates(whole_matrix=False), budget, sparse=True) as job:
            return Survey(job, asked).summary()

    def both(self) -> tuple[CohortSummary, DistanceMatrix]:
        budget, asked = self._budget(), self._asked()
        with self._job(self._candidates(whole_matrix=True), budget) as job:
            survey = Survey(job, asked)
            summary = survey.summary(_SHARE_FOR_THE_SUMMARY, then=partial(_fill, job))
            matrix = DistanceMatrix(job)
            if summary.stopped and not matrix.stopped:  # now all that it lacked is known
                summary = survey.summary()
            return summary, matrix

    def against(self, others: TreesLike | Arm) -> SetComparison:
        """Compare `trees` and these others as two sets."""
        budget = self._budget()
        first, second = (
            _at_least_one(self.trees, "trees"),
            _at_least_one(others, "trees in the second set"),
        )
        names = side_names(Arm(first), Arm(second))
        own_names = [
            f"{name}: {each.name}" if each.name != name else name
            for name, side in zip(names, (first, second), strict=True)
            for each in side
        ]
        trees = [each.tree for each in (*first, *second)]
        candidates = Candidates(trees, (), self.rename, own_names, match=self.match)
        return compared_sets(candidates, len(first), names, partial(self._job, budget=budget))

    def _budget(self) -> Budget:
        """It starts here, and the options are checked before any tree is read."""
        if self.measure is not None:
            measure_named(self.measure)
        if self.method not in METHODS:
            raise RegraftError(
                f"For many trees the method is auto or fixed-order, not {quoted(self.method)}."
            )
        return Budget(self.time_limit, cancel=self.cancel)

    def _asked(self) -> Asked:
        return Asked(typed_genes(self.highlight), checked_threshold(self.clonal))

    def _candidates(self, *, whole_matrix: bool) -> Candidates:
        rows = _at_least_one(self.trees, "trees")
        columns = [] if self.reference is None else _at_least_one(self.reference, "reference trees")
        if whole_matrix:
            require_room(len(rows), len(columns or rows))
        return Candidates(
            [each.tree for each in rows],
            [each.tree for each in columns],
            self.rename,
            names_of(rows, self.tree_names),
            names_of(columns, self.reference_names),
            self.match,
        )

    @contextmanager
    def _job(
        self, candidates: Candidates, budget: Budget, *, sparse: bool = False
    ) -> Iterator[Job]:
        workers = Workers(self.workers, self.executor)
        checkpoint = None if self.checkpoint is None else Checkpoint(self.checkpoint)
        measure = (
            _telling_measure(candidates) if self.measure is None else measure_named(self.measure)
        )
        with Job(
            candidates,
            measure,
            self.method,
            budget,
            workers,
            checkpoint,
            self.progress,
            sparse=sparse,
        ) as job:
            after = (
                self.seconds_for_output
                + _SECONDS_A_CELL * len(job.table.stored) * job.table.shape[1]
            )
            budget.time_limit -= min(after, _MOST_KEPT_BACK * budget.remaining)
            job.wait_for_kernel()
            yield job


def _telling_measure(candidates: Candidates) -> str:
    """The two measures differ only where there are strays, which the first few trees show."""
    tidy = np.flatnonzero(candidates.tidy)[:_TREES_SEARCHED_FOR_STRAYS].tolist()
    for a, b in combinations(map(candidates.outline, tidy), 2):
        whole, main = slot_pair(a, b), slot_pair(a, b, main_only=True)
        if whole and main and main.sizes.sum() < whole.sizes.sum():
            return STRUCTURE
    return REARRANGEMENT


def _at_least_one(trees: TreesLike | Arm, called: str) -> list[Gathered]:
    if not (found := list(trees.trees) if isinstance(trees, Arm) else gather(trees)):
        raise RegraftError(f"There are no {called}. Give at least one.")
    return found


def names_of(gathered: list[Gathered], given: Sequence[str] | None) -> Sequence[str] | None:
    """Trees that were read here are named as the command names them."""
    if given is None and any(each.argument for each in gathered):
        return [each.name for each in gathered]
    return given


def _fill(job: Job) -> None:
    """Spend all the time that is left on the job's whole table."""
    job.allow(1.0)
    rows = np.unique(job.candidates.distinct_of[: job.candidates.rows])
    job.fill("matrix", rows, np.arange(len(job.table.columns)))
