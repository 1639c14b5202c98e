"""Keeping workers busy within a time limit: the pace, the retries, and the progress."""

import math
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sized
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from regraft.base import jit
from regraft.base.budget import Budget, Stop
from regraft.many.workers import Timed, Workers
from regraft.solvers.rearrangement.small import loading
from regraft.wording.trace import Trace, trace

Stopped = Stop | Literal["failed"]

POLL_SECONDS = 0.05
SECONDS_ALONE = 1.0  # work that ends sooner is not worth starting processes or Numba for
LARGEST_BLOCK = 200_000
FIRST_BLOCK = 4
_BLOCK_SECONDS = 0.4
_SECONDS_WORTH_SHARING = 3.0
_MOST_FAILURES_IN_A_ROW = 12
_GRACE_SECONDS = 0.3


@dataclass(frozen=True)
class MatrixProgress:
    """Where work on many trees stands: `done` of the `total` pairs of this stage.

    The stages are "matrix", "clusters", "centre" and "study", and "proof" for a longer try where
    bounds have not met. A stage may come more than once. A machine's first large run starts with
    "compile", in which no pair is done.
    `seconds_left` estimates the rest of the stage, within the time limit; None if not yet known.
    `cut_short` says that the stage's share of the limit is expected to end first.
    """

    stage: str
    done: int
    total: int
    elapsed: float
    seconds_left: float | None
    cut_short: bool = False


@dataclass(frozen=True)
class Task:
    """A block of `size` items for one worker.

    Attributes:
        work: is sent to the worker. It gives the results of the first items: of all, given time.
        take: gets those results, or None after a second failure, and whether nothing hurried them.
        kind: the same for blocks that go at one pace.
        cannot_wait: there is no time to start processes for it.
    """

    work: Callable[[Budget], Sized]
    take: Callable[[Any, bool], object]
    size: int
    kind: Hashable
    releases_the_gil: bool = False
    cannot_wait: bool = False
    retried: bool = False


class Dispatcher:
    """One run's workers and time. Use it as a context manager."""

    def __init__(
        self, budget: Budget, workers: Workers, progress: Callable[[MatrixProgress], object] | None
    ) -> None:
        self.budget, self.workers, self._progress = budget, workers, progress
        self.failures: set[str] = set()
        self.seconds_worked = 0.0
        self.pace: dict[Hashable, float] = {}
        self._last_size: dict[Hashable, int] = {}
        self._failures_in_a_row = 0
        self._deadline = math.inf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.workers.close()
        # After a time limit, a compile is left to finish: or short jobs would never gain by it.
        if kind or self.budget.stop_reason() == "cancelled":
            loading.stop_compiling()

    def allow(self, share: float, until: float = math.inf) -> None:
        """From now on, stop after this share of the time left: in all, or `until` that time."""
        now = self.budget.elapsed
        self._deadline = now + share * min(self.budget.remaining, until - now)

    @property
    def seconds_left(self) -> float:
        return max(0.0, min(self.budget.remaining, self._deadline - self.budget.elapsed))

    def stop_reason(self) -> Stopped | None:
        if self._failures_in_a_row >= _MOST_FAILURES_IN_A_ROW:
            return "failed"
        return self.budget.stop_reason() or (None if self.seconds_left else "time-limit")

    def failure_notes(self) -> list[Trace]:
        return [trace("workers-failed", errors=sorted(self.failures))] if self.failures else []

    def block_size(self, kind: Hashable, left: int, first: int = FIRST_BLOCK) -> int:
        """By the pace of its kind. The last blocks are smaller, so that workers end together."""
        if kind not in self.pace:
            return first
        fitting = int(_BLOCK_SECONDS / self.pace[kind])
        fitting = min(fitting, max(fitting // 8, -(-left // self.workers.count)))
        return max(1, min(fitting, 16 * self._last_size[kind], LARGEST_BLOCK))

    def run(self, stage: str, tasks: Iterator[Task], total: int) -> None:
        """Have these done, or as many as time allows. `total` is the sum of their sizes."""
        running: dict[Future[Timed], Task] = {}
        again: deque[Task] = deque()
        started, done = self.budget.elapsed, 0
        self.workers.resume()
        try:
            while not self.stop_reason():
                for future in [future for future in running if future.done()]:
                    done += self._take(future, running.pop(future), again)
                self.report(stage, done, total, started)
                task = None
                if len(running) < 2 * self.workers.count:
                    task = again.popleft() if again else next(tasks, None)
                if task is not None:
                    running[self._submit(task, done, total)] = task
                elif running:
                    wait(running, POLL_SECONDS, FIRST_COMPLETED)
                else:
                    return
        finally:
            self.workers.interrupt()
            begun = [future for future in running if not future.cancel()]
            ended, abandoned = wait(begun, _GRACE_SECONDS)
            for future in ended:
                if not future.cancelled() and future.exception() is None:
                    self._take(future, running[future], again)
            if abandoned:
                self.workers.end_processes()

    def report(self, stage: str, done: int, total: int, started: float) -> None:
        if self._progress:
            elapsed = self.budget.elapsed
            left = (elapsed - started) * (total - done) / done if done else None
            cut_short = left is not None and left > self.seconds_left
            left = self.seconds_left if cut_short else left
            self._progress(MatrixProgress(stage, done, total, elapsed, left, cut_short))

    def _submit(self, task: Task, done: int, total: int) -> Future[Timed]:
        # A first block's pace includes imports, so it says nothing of what processes would repay.
        paced = done > FIRST_BLOCK or self.seconds_worked > SECONDS_ALONE
        ahead = (total - done) * self.pace.get(task.kind, 0)
        long = paced and self.seconds_worked + ahead > _SECONDS_WORTH_SHARING
        # New processes load the compiled search from the cache. Without one, each would compile.
        uncached = loading.is_compiling() or (loading.is_loaded() and jit.cannot_cache())
        return self.workers.submit(
            task.work,
            self.seconds_left,
            releases_the_gil=task.releases_the_gil,
            worth_sharing=long and not (uncached or task.cannot_wait),
            cancel=lambda: self.stop_reason() is not None,
        )

    def _take(self, future: Future[Timed], task: Task, again: deque[Task]) -> int:
        """Hand on a block's results, and count them. A block that failed is tried once more."""
        try:
            timed = future.result()
        except Exception as error:  # a lost worker, or whatever else an executor may raise
            if not task.retried:
                again.append(replace(task, retried=True))
                return 0
            self.failures.add(type(error).__name__)
            self._failures_in_a_row += 1
            task.take(None, not self.stop_reason())
            return task.size
        self._failures_in_a_row = 0
        if count := len(timed.results):
            self.pace[task.kind] = max(timed.seconds, 1e-9) / count
            self._last_size[task.kind] = max(count, self._last_size.get(task.kind, 1))
            self.seconds_worked += timed.seconds
            task.take(timed.results, not (timed.hurried or self.stop_reason()))
        return count
