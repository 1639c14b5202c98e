"""One piece of work for each of many items, on the workers and checkpoints that matrices use."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.many.cells import ROUNDS
from regraft.many.checkpoint import Checkpoint
from regraft.many.dispatch import Dispatcher, MatrixProgress, Stopped, Task
from regraft.many.workers import Workers
from regraft.wording.trace import Trace

Item = TypeVar("Item")
Values = dict[str, Any]

# What a result holds under this key need only pickle. No checkpoint keeps it.
UNSAVED = "unsaved"
_HURRIED = 0  # the round in which each item gets its share of the time left
_SHARE_FOR_FIRST_TRIES = 0.3
_SECONDS_TO_START_PROCESSES = 10.0


@dataclass
class Done:
    """For each item its result, or else its error; neither, if it was not reached.

    An error is a RegraftError's message. Of any other exception it is only the class's name.
    """

    results: list[Values | None]
    errors: list[str | None]
    stopped: Stopped | None = None
    notes: list[Trace] = field(default_factory=list)


def run_each(
    work: Callable[[Item, Budget], Values],
    items: Sequence[Item],
    *,
    name: str,
    inputs: Iterable[str],
    settled: Callable[[Values], bool],
    budget: Budget,
    workers: Workers,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Callable[[MatrixProgress], object] | None = None,
) -> Done:
    """Give every item a quick try, and then longer ones to those that are not `settled`.

    Args:
        work: gives JSON values. It and the items must pickle.
        name: of the first stage, and of the checkpoint's job.
        inputs: all that the results depend on, as text. It is read only for a checkpoint.
    """
    folder = None if checkpoint is None else Checkpoint(checkpoint)
    with Dispatcher(budget, workers, progress) as dispatcher:
        tries = _Tries(len(items), settled, folder)
        if folder:
            folder.resume(name, chain([name], inputs), tries.load)
        # An item is more work than a cell, so it starts with a cell's second try, unless the first
        # items could then leave no time for the last.
        has_time = _fair_share(budget, len(tries.unsettled())) >= ROUNDS[1].seconds
        first = 1 if has_time else _HURRIED
        for round in range(first, len(ROUNDS)):
            if wanted := [at for at in tries.unsettled() if tries.rounds[at] <= round]:
                tasks = _tasks(dispatcher, work, items, wanted, round, tries)
                dispatcher.run(name if round == first else "proof", tasks, len(wanted))
        done = tries.done
        if tries.unsettled():
            done.stopped = dispatcher.stop_reason() or _why_unsettled(dispatcher)
        done.notes = dispatcher.failure_notes() + (folder.notes() if folder else [])
        return done


def _why_unsettled(dispatcher: Dispatcher) -> Stopped:
    """The work on an item may keep a little of its time back, and so end just before the limit."""
    if dispatcher.failures:
        return "failed"
    budget = dispatcher.budget
    return "time-limit" if budget.remaining < budget.time_limit / 10 else "model-size"


def _fair_share(budget: Budget, items: int) -> float:
    return _SHARE_FOR_FIRST_TRIES * budget.remaining / max(items, 1)


class _Tries:
    def __init__(
        self, count: int, settled: Callable[[Values], bool], folder: Checkpoint | None
    ) -> None:
        self.done = Done([None] * count, [None] * count)
        self.rounds = [0] * count
        self._settled, self._folder = settled, folder

    def unsettled(self) -> list[int]:
        return [
            at
            for at, result in enumerate(self.done.results)
            if not (self.done.errors[at] if result is None else self._settled(result))
        ]

    def take(
        self, positions: list[int], round: int, found: list[Values | str] | None, unhurried: bool
    ) -> None:
        kept, rounds = [], round + 1 if unhurried else round
        for at, result in zip(positions, found or [], strict=False):
            if not isinstance(result, str):
                self._keep(at, result, rounds)
                kept.append((at, {key: result[key] for key in result if key != UNSAVED}))
            elif self.done.results[at] is None:
                self.done.errors[at] = result
        if self._folder and kept:
            text = np.frombuffer(json.dumps(kept).encode(), np.uint8)
            self._folder.save(rounds=rounds, results=text)

    def load(self, stored: Mapping[str, Any]) -> None:
        for at, result in json.loads(stored["results"].tobytes()):
            self._keep(at, result, min(int(stored["rounds"]), len(ROUNDS) - 1))

    def _keep(self, at: int, result: Values, rounds: int) -> None:
        """A try that was hurried may have found less than the whole one before it."""
        known = self.done.results[at]
        longer = rounds > self.rounds[at]
        if known is None or self._settled(result) or (longer and not self._settled(known)):
            self.done.results[at], self.rounds[at] = result, rounds


def _tasks(
    dispatcher: Dispatcher,
    work: Callable[[Item, Budget], Values],
    items: Sequence[Item],
    wanted: list[int],
    round: int,
    tries: _Tries,
) -> Iterator[Task]:
    start, seconds, budget = 0, ROUNDS[round].seconds, dispatcher.budget
    while start < len(wanted):
        left = len(wanted) - start
        block = wanted[start : start + dispatcher.block_size(round, left, first=1)]
        start += len(block)
        if round == _HURRIED:
            overrun = max(0.0, dispatcher.pace.get(round, 0.0) - seconds)
            seconds = min(max(0.0, _fair_share(budget, left) - overrun), ROUNDS[1].seconds)
        job = partial(_work_through, work, seconds, [items[at] for at in block])
        cannot_wait = round == _HURRIED and budget.remaining < _SECONDS_TO_START_PROCESSES
        take = partial(tries.take, block, round)
        yield Task(job, take, len(block), round, cannot_wait=cannot_wait)


def _work_through(
    work: Callable[[Item, Budget], Values], seconds_each: float, items: list[Item], budget: Budget
) -> list[Values | str]:
    found: list[Values | str] = []
    while len(found) < len(items) and not budget.stop_reason():
        own = Budget(
            min(seconds_each, budget.remaining), cancel=lambda: budget.stop_reason() == "cancelled"
        )
        try:
            found.append(work(items[len(found)], own))
        except RegraftError as error:
            found.append(str(error))
        except Exception as error:  # such as a lack of memory; one item must not stop the rest
            found.append(type(error).__name__)
    return found
