"""One source for a hot loop: plain Python for small work, compiled by Numba for big work."""

import os
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

_unregistered: list[Callable[..., Any]] = []
_uncached: set[Callable[..., Any]] = set()
_lock = threading.Lock()


def kernel_helper(function: Kernel) -> Kernel:
    """Mark a function that kernels call, without importing Numba until one is compiled."""
    _unregistered.append(function)
    return function


def compiled(kernel: Kernel) -> Kernel:
    """The kernel as machine code. The first call compiles it, or loads it from Numba's cache."""
    with _lock:  # no thread may compile while another is still registering the helpers
        return cast(Kernel, _compile(kernel))


def cannot_cache() -> bool:
    """Whether some kernel that was asked for cannot be kept, so that every run compiles it."""
    return bool(_uncached)


def is_surely_uncached(kernel: Callable[..., Any]) -> bool:
    """Whether Numba's usual folder is writable but lacks the kernel. It does not load Numba."""
    source = Path(kernel.__code__.co_filename)
    index = f"{source.stem}.{kernel.__qualname__}-*.nbi"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        folder, index = Path(chosen), f"*/{index}"
    else:
        folder = source.parent / "__pycache__"
    return os.access(folder, os.W_OK) and not any(folder.glob(index))


@cache
def _compile(kernel: Callable[..., Any]) -> Any:
    import numba
    from numba.extending import register_jitable

    while _unregistered:
        register_jitable(_unregistered.pop())
    dispatcher = numba.njit(nogil=True)(kernel)
    try:
        dispatcher._cache = _tolerant_cache(kernel)
    except RuntimeError:  # Numba found no folder that it can write to
        _uncached.add(kernel)
    return dispatcher


def _tolerant_cache(kernel: Callable[..., Any]) -> Any:
    """Numba's own cache raises on a damaged file or a full disk, and goes on doing so."""
    from numba.core.caching import FunctionCache

    class TolerantCache(FunctionCache):  # type: ignore[misc]
        def load_overload(self, signature: Any, context: Any) -> Any:
            try:
                return super().load_overload(signature, context)
            except Exception:  # unpickling can raise anything
                with suppress(OSError):
                    self.flush()
                return None

        def save_overload(self, signature: Any, compiled: Any) -> None:
            try:
                super().save_overload(signature, compiled)
            except Exception:
                _uncached.add(kernel)

    return TolerantCache(kernel)
