"""Getting the compiled search ready without ever making the caller wait for a compile.

Numba cannot be interrupted, so the first compile on a machine runs in a process of its own. That
fills Numba's cache, while the caller goes on with the plain solver. Each width is compiled apart.
That process goes on after its parent's ordinary end, but not after a cancel or a kill.
"""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

import numpy as np

from regraft.base import jit
from regraft.base.jit_shortcuts import take_shortcuts
from regraft.solvers.rearrangement.small.one_pair import PairSearch
from regraft.solvers.rearrangement.small.search import search_pairs
from regraft.solvers.rearrangement.small.workspace import MAX_NODES

_COMPILE = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as m; m.fill_cache(%d)"
_GO_ON = b"+"

_lock = threading.Lock()
_loaded: set[int] = set()
_compilers: dict[int, subprocess.Popen[bytes]] = {}


class _NotCachedError(Exception):
    pass


def is_loaded(width: int = MAX_NODES) -> bool:
    return width in _loaded


def is_compiling(width: int = MAX_NODES) -> bool:
    compiler = _compilers.get(width)
    return compiler is not None and compiler.poll() is None


def get_ready(width: int = MAX_NODES, *, may_compile_here: bool = True) -> bool:
    """Whether the search can be used now. The first call that finds no cache starts the compile.

    If no process can be started or no cache can be written, only `may_compile_here` gets it ready.
    """
    with _lock:
        if is_loaded(width) or is_compiling(width):
            return is_loaded(width)
        # Loading Numba takes half a second, which the compile need not wait for.
        if jit.is_surely_uncached(search_pairs):
            _compile_elsewhere(width)
        if not _load_from_cache(width):
            _compile_elsewhere(width)
            if is_compiling(width):
                return False
            if not may_compile_here:
                return False
            search_once(width)
        _loaded.add(width)
        return True


def stop_compiling() -> None:
    """It takes no lock, as a search that was left behind may be loading Numba under that."""
    for width in list(_compilers):
        if is_compiling(width) and (compiler := _compilers.pop(width, None)):
            compiler.kill()
            compiler.communicate()


def fill_cache(width: int) -> None:
    """What the compiling process does."""

    def end_unless_told_to_go_on() -> None:
        if os.read(0, 1) != _GO_ON:
            os._exit(1)

    threading.Thread(target=end_unless_told_to_go_on, daemon=True).start()
    take_shortcuts(search_pairs)
    search_once(width)
    os._exit(0)  # the parent waits for this end, and freeing the compiler's objects is slow


@atexit.register
def _let_compilers_go_on() -> None:
    for compiler in _compilers.values():
        if compiler.stdin:
            with suppress(OSError), compiler.stdin:
                compiler.stdin.write(_GO_ON)


def search_once(width: int = MAX_NODES) -> None:
    edge = np.array([-1, 0])
    PairSearch(edge, edge, 0, width).advance(0)


def _compile_elsewhere(width: int) -> None:
    """Start the compiling process, unless that was tried or its work could not be kept."""
    if width not in _compilers and not jit.cannot_cache() and (started := _start_compiler(width)):
        _compilers[width] = started


def _start_compiler(width: int) -> subprocess.Popen[bytes] | None:
    """It has a session of its own, so that a Ctrl-C meant for one search does not end it."""
    quiet = subprocess.DEVNULL
    command = [sys.executable, "-c", _COMPILE % width, *map(str, sys.path)]
    try:
        return subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=quiet,
            stderr=quiet,
            start_new_session=True,
        )
    except OSError:
        return None


def _load_from_cache(width: int) -> bool:
    """Numba announces a compile only after its cache has missed, and then it can be refused."""
    from numba.core import event

    thread = threading.get_ident()

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            if threading.get_ident() == thread:
                raise _NotCachedError

        def on_end(self, _: Any) -> None:
            pass

    try:
        with event.install_listener("numba:compile", Refusal()):
            search_once(width)
    except _NotCachedError:
        return False
    return True
