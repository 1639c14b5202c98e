"""What surrounds a long run of `regraft matrix`: the progress bar, Ctrl-C, and a Dask cluster."""

import signal
import sys
import threading
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regraft.base.errors import RegraftError, quoted
from regraft.base.extras import require
from regraft.cli.output import tell
from regraft.cli.parameters import Exit

if TYPE_CHECKING:
    from regraft.many.dispatch import MatrixProgress

FAILED = 1
_INTERRUPTED = 130
_SECONDS_A_PAGE, _SECONDS_A_MAP, _TREES_IN_A_FULL_MAP = 0.5, 1.5, 600
_SECONDS_A_CELL = {"csv": 2e-7, "tsv": 2e-7, "json": 3e-7, "npy": 3e-8}
_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_LINES = 15.0
_SECONDS_TO_CONNECT = 10
_STAGES = {
    "compile": "Compiling the search, normally needed once",
    "matrix": "Measuring",
    "clusters": "Looking for clusters",
    "centre": "Finding the centre",
    "study": "Comparing",
    "proof": "Closing the bounds",
}


def seconds_to_write(formats: Iterable[str], trees: int, cells: int) -> float:
    """A guess, so that the work can leave that much of the time limit."""
    page = _SECONDS_A_PAGE + _SECONDS_A_MAP * min(1, trees / _TREES_IN_A_FULL_MAP)
    return sum(cells * _SECONDS_A_CELL[x] if x in _SECONDS_A_CELL else page for x in formats)


def advise_on_time(stops: Collection[str | None], checkpoint: Path | None) -> None:
    if "time-limit" in stops and checkpoint:
        tell("\nThe time limit cut the work short. Run the same command again to go on.")
    elif "time-limit" in stops:
        tell("\nThe time limit cut the work short. Raise it with --time-limit (inf for none).")


@contextmanager
def progress_bar(items: str = "pairs") -> Iterator[Callable[["MatrixProgress"], None]]:
    """A bar on a terminal, once the work has become slow. In a log, a line now and then."""
    if not sys.stderr.isatty():
        yield _Lines(items).show
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = TextColumn("{task.description}"), BarColumn(24), TextColumn("{task.fields[status]}")
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task("", status="")

    def show(now: "MatrixProgress") -> None:
        stage = _STAGES[now.stage]
        bar.update(
            task, description=stage, completed=now.done, total=now.total, status=_status(now, items)
        )
        if now.elapsed > _QUIET_SECONDS:
            bar.start()

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()


class _Lines:
    def __init__(self, items: str) -> None:
        self._items, self._last = items, 0.0

    def show(self, now: "MatrixProgress") -> None:
        begins_to_compile = now.stage == "compile" and not self._last
        if begins_to_compile or now.elapsed - self._last >= _SECONDS_BETWEEN_LINES:
            self._last = now.elapsed
            tell(f"{_STAGES[now.stage]}: {_status(now, self._items)}")


def _status(now: "MatrixProgress", items: str) -> str:
    if now.stage == "compile":
        return f"{now.elapsed:.0f} s so far"
    status = f"{now.done:,} of {now.total:,} {items}"
    if now.seconds_left is None:
        return status
    minutes, seconds = divmod(round(now.seconds_left), 60)
    left = f"{minutes}:{seconds:02} left"
    return f"{status}, at most {left}" if now.cut_short else f"{status}, {left}"


@contextmanager
def interruptible(checkpoint: Path | None) -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C lets the blocks under way be saved. A second does not wait."""
    asked = threading.Event()

    def ask(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, ask)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, usual)
    if asked.is_set():
        if checkpoint:
            tell(f"Interrupted. Finished work is in {checkpoint}; run the same command to go on.")
        else:
            tell("Interrupted. With --checkpoint DIR, a run can be resumed.")
        raise Exit(_INTERRUPTED)


@contextmanager
def cluster(address: str | None) -> Iterator[Any]:
    """A client of the scheduler, if there is one."""
    if address is None:
        yield None
        return
    distributed = require("distributed", "dask", "--scheduler")
    way_out = "Give the address that `dask scheduler` prints, such as tcp://HOST:8786."
    if not address.strip():  # Dask would start a cluster of its own
        raise RegraftError(f"The scheduler's address is empty. {way_out}")
    try:
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise RegraftError(f"No Dask scheduler answers at {quoted(address)}. {way_out}") from None
    with client:
        if not client.nthreads():
            tell("The cluster has no workers yet. The work will wait for some.")
        yield client
