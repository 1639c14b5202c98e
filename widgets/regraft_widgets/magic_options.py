"""The magics' arguments. Their names, defaults and help are those of the command line."""

# IPython's decorators have no types.
# mypy: allow-untyped-calls

from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic_arguments import argument, parse_argstring

from regraft.base.errors import RegraftError
from regraft.base.option_names import options_of_face
from regraft.base.printable import printable
from regraft.model.shares import CLONAL
from regraft.wording.options import OPTIONS
from regraft_widgets.readings import OF_EITHER_TREE

Decorator = Callable[[Any], Any]

_TREE_HELP = "A variable (also trees[0] or editor.a) or a file. NAME#k picks one tree of many."


def _together(*decorators: Decorator) -> Decorator:
    return lambda magic: reduce(lambda done, decorate: decorate(done), reversed(decorators), magic)


def _option(name: str, *short: str, told_as: str | None = None, **more: Any) -> Decorator:
    described = OPTIONS[told_as or name]
    kind = {"metavar": described["metavar"]} if described["metavar"] else {"action": "store_true"}
    decorator: Decorator = argument(*short, f"--{name}", help=described["help"], **kind, **more)
    return decorator


first = argument("a", metavar="A", help=f"The first tree. {_TREE_HELP}")
second = argument("b", metavar="B", help="The second tree, likewise.")
explain = _option("explain")
reading = _together(*map(_option, ["format", "names", *OF_EITHER_TREE]))
pairing = _together(
    _option("time-limit", told_as="time-limit-auto", type=float),
    reading,
    *(_option(f"{name}-{side}") for name in OF_EITHER_TREE for side in "ab"),
    _option("match", default="exact"),
    _option("rename", action="append"),
)
comparing = _together(
    _option("highlight", action="append"),
    _option("clonal", type=float, default=CLONAL),
    _option("alternatives", type=int),
    _option("measures"),
    _option("chance"),
    _option("method", default="auto"),
    pairing,
    _option("strict"),
)
writing = _together(
    _option("output", "-o", required=True),
    *map(_option, ["case-id", "name-a", "name-b"]),
    _option("view", default="auto"),
    _option("force"),
)


@contextmanager
def parsed(magic: Callable[..., Any], line: str) -> Iterator[Namespace]:
    """The parsed line. Bad input inside the block becomes one line, with no traceback."""
    try:
        given = parse_argstring(magic, line)
    except ValueError:
        raise UsageError("A quotation mark is not closed. Add the other one.") from None
    try:
        with options_of_face("command"):
            yield Namespace(**{name: _unquoted(value) for name, value in vars(given).items()})
    except RegraftError as error:
        raise UsageError(printable(str(error))) from None


def _unquoted(value: Any) -> Any:
    """IPython leaves the quotation marks on, so that Windows paths keep their backslashes."""
    if isinstance(value, list):
        return list(map(_unquoted, value))
    if isinstance(value, str) and len(value) > 1 and value[0] + value[-1] in ("''", '""'):
        return value[1:-1]
    return value
