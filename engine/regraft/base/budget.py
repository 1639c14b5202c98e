"""How long a search may run, who hears of its progress, and who may stop it."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Literal, TypeVar

from regraft.base.errors import RegraftError

DEFAULT_TIME_LIMIT = 10.0
MANY_TREES_TIME_LIMIT = 50.0
# For a count of changes that is mostly of strays, where a reader waits and has set no limit.
STRAY_TIME_LIMIT = 1.0
_GRACE = 0.05  # seconds by which a step may be expected to outlast the deadline
_SECONDS_BETWEEN_CHECKS = 0.02
_LONGEST_WIND_DOWN = 0.5

Result = TypeVar("Result")
Stop = Literal["time-limit", "cancelled", "model-size"]


class SearchStopped(Exception):
    """Unwinds a search to the solver, which answers with what it has. No user sees it."""

    def __init__(self, reason: Stop) -> None:
        super().__init__(reason)
        self.reason: Stop = reason


@dataclass(frozen=True)
class Progress:
    """Where a search stands: the distance lies from `lower_bound` to `upper_bound`."""

    stage: str
    lower_bound: int
    upper_bound: int
    elapsed: float


class _SearchThread(threading.Thread):
    """Never a daemon: Python must not shut down around a thread that is inside HiGHS or Numba."""


class Budget:
    """A deadline that starts now. A `time_limit` of None or infinity means that there is none.

    Attributes:
        iterations: the work on linear programmes so far, in simplex iterations. It may steer a
            search, as it is the same in every run and the clock is not.
    """

    def __init__(
        self,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        progress: Callable[[Progress], object] | None = None,
        cancel: Callable[[], bool] | None = None,
    ) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise RegraftError(
                f"The time limit must be a number of seconds from 0 up, not {time_limit!r}."
            )
        if progress is not None and not callable(progress):
            raise RegraftError(f"`progress` must be a function, such as print, not {progress!r}.")
        if cancel is not None and not callable(cancel):
            raise RegraftError(
                f"`cancel` must be a function, such as an Event's is_set, not {cancel!r}."
            )
        self.time_limit = math.inf if time_limit is None else float(time_limit)
        self.iterations = 0
        self._started = time.monotonic()
        self._progress = progress
        self._cancel = cancel
        self._cancelled = False

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self.time_limit - self.elapsed)

    @property
    def is_heard(self) -> bool:
        """Whether anyone listens for progress. If not, a search need not pause to report it."""
        return self._progress is not None

    def stop_reason(self) -> Stop | None:
        """Why the search must stop now, if it must. Watched work hears of a cancel second hand."""
        if self._cancel and not isinstance(threading.current_thread(), _SearchThread):
            self._cancelled = self._cancelled or bool(self._cancel())
        if self._cancelled:
            return "cancelled"
        return "time-limit" if self.remaining == 0 else None

    def check(self, seconds_needed: float = 0.0) -> None:
        """Raise SearchStopped if the search must stop, or has no time for an unbreakable step."""
        if reason := self.stop_reason():
            raise SearchStopped(reason)
        if seconds_needed > self.remaining + _GRACE:
            raise SearchStopped("time-limit")

    def watch(self, work: Callable[[], Result]) -> Result:
        """Do `work` on another thread, so that this one can answer the clock, a cancel and Ctrl-C.

        The work learns of all three from `stop_reason`. If it does not then return soon,
        SearchStopped is raised and it is left to end by itself.
        """
        results: list[Result] = []
        errors: list[BaseException] = []
        done = threading.Event()  # not `join`, which loses track of its thread on Ctrl-C

        def run() -> None:
            try:
                results.append(work())
            except BaseException as error:
                errors.append(error)
            done.set()

        self.check()
        try:
            _SearchThread(target=run, name="regraft-search", daemon=False).start()
            while not done.wait(_SECONDS_BETWEEN_CHECKS) and not self.stop_reason():
                pass
        except BaseException:
            self._cancelled = True
            raise
        if not done.wait(min(_GRACE + self.elapsed / 10, _LONGEST_WIND_DOWN)):
            raise SearchStopped(self.stop_reason() or "time-limit")
        if errors:
            raise errors[0]
        return results[0]

    def part(self, share: float, at_least: float = 0.0) -> "Budget":
        """A share of the time left, for a search whose bounds are not to be reported."""
        seconds = share * self.remaining if share else 0.0  # 0 times no limit is not a number
        return Budget(max(seconds, at_least), cancel=self._is_cancelled)

    def at_most(self, seconds: float) -> "Budget":
        """The time left, up to so many seconds, with the same listener and the same cancel."""
        return Budget(min(seconds, self.remaining), self._progress, self._is_cancelled)

    def for_later(self, *, one_deadline: bool = False) -> "Allowance":
        """For the searches that a result puts off: each gets the limit anew, or all share this one.

        None of them runs after a cancel.
        """
        deadline = self._started + self.time_limit if one_deadline else math.inf
        return Allowance(0.0 if self._cancelled else self.time_limit, self._cancel, deadline)

    def _is_cancelled(self) -> bool:
        return self.stop_reason() == "cancelled"

    def report(self, stage: str, lower_bound: int, upper_bound: int) -> None:
        if self._progress:
            self._progress(Progress(stage, lower_bound, upper_bound, self.elapsed))


@dataclass(frozen=True)
class Allowance:
    """The time and the cancel for a search that starts only when its result is asked for."""

    most_seconds: float = DEFAULT_TIME_LIMIT
    cancel: Callable[[], bool] | None = None
    deadline: float = math.inf  # on the monotonic clock

    @property
    def seconds(self) -> float:
        return max(0.0, min(self.most_seconds, self.deadline - time.monotonic()))

    def at_most(self, seconds: float) -> "Allowance":
        return Allowance(min(self.most_seconds, seconds), self.cancel, self.deadline)

    def start(self) -> Budget:
        return Budget(self.seconds, cancel=self.cancel)

    def __reduce__(self) -> tuple[type["Allowance"], tuple[float]]:
        """A cancel and a clock belong to one process, and a cancel seldom pickles."""
        return Allowance, (self.seconds,)
