"""Errors that know their place in a file, and the limits past which input is refused."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from regraft.base.errors import FormatError, RegraftError, quoted

MAX_BYTES = 256 * 2**20
MAX_NODES = 5_000_000
MAX_TREES = 500_000
_EDGES_SHOWN = 3


class Fault(FormatError):
    """What is wrong, and where in the text. `naming` adds which text that is."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.place = (f", line {line}" if line else "") + (f", column {column}" if column else "")


class QuestionError(Fault):
    """The text is a tree under several readings, and only the user knows which is meant."""


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def fault_at(text: str, offset: int, message: str) -> Fault:
    return Fault(message, line_at(text, offset), offset - text.rfind("\n", 0, offset))


@contextmanager
def naming(where: str) -> Iterator[None]:
    """Begin the message of any error inside with the file's name and the place in it."""
    try:
        yield
    except RegraftError as error:
        place = error.place if isinstance(error, Fault) else ""
        raise FormatError(f"{where}{place}: {error}") from None


def first_edges(pairs: Iterable[tuple[str, str]]) -> str:
    """A reading, so that the user can tell at a glance whether it is the one meant."""
    first = list(islice(pairs, _EDGES_SHOWN + 1))
    shown = [f"{quoted(parent)} -> {quoted(child)}" for parent, child in first[:_EDGES_SHOWN]]
    return ", ".join(shown) + (" and so on" if len(first) > _EDGES_SHOWN else "")


def require_size(size: int) -> None:
    if size > MAX_BYTES:
        raise Fault(
            f"It holds more than {MAX_BYTES // 2**20} MB once unpacked, which is the limit. "
            "Save the trees that you need in a smaller file."
        )


def require_counts(nodes: int, trees: int = 1) -> None:
    if nodes > MAX_NODES or trees > MAX_TREES:
        excess = f"{MAX_NODES:,} nodes" if nodes > MAX_NODES else f"{MAX_TREES:,} trees"
        raise Fault(
            f"It holds more than {excess}, which is the limit for one file. "
            "Save the trees that you need in a smaller file."
        )


def unwritable(label: str, format: str, reason: str) -> FormatError:
    return FormatError(
        f"{quoted(label)} cannot be written as {format}: {reason}. Write json, which keeps all."
    )
