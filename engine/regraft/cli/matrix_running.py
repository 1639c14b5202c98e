"""What surrounds a long run of `regraft matrix`: the progress bar, Ctrl-C, and a Dask cluster."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regraft.base.errors import RegraftError, quoted
from regraft.base.extras import require
from regraft.cli.output import tell
from regraft.cli.parameters import Exit

if TYPE_CHECKING:
    from regraft.many.dispatch import MatrixProgress

_INTERRUPTED = 130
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
