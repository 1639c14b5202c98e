"""An option's name as the face in use spells it, for errors and advice.

Sentences that are stored in a result outlive the face that made them, so they say "the option
clusters" instead.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Face = Literal["python", "command", "mcp", "editor"]

_face = ContextVar[Face]("face", default="python")
_SET_IN_LOAD = ("format", "names", "clusters", "columns", "prevalence", "rename")


@contextmanager
def options_of_face(face: Face) -> Iterator[None]:
    """Inside, `option` spells as this face does. A new thread starts again as "python"."""
    token = _face.set(face)
    try:
        yield
    finally:
        _face.reset(token)


def option(name: str, value: str | None = None) -> str:
    """`option("format", "dot")` is `--format dot`, `format="dot"`, or `Format "dot" in Load`."""
    face = _face.get()
    if face == "command":
        flag = "--" + name.replace("_", "-")
        if value is None:
            return flag
        from shlex import quote

        return f"{flag} {quote(value)}"
    if face == "editor" and name in _SET_IN_LOAD:
        return (
            f"{name.capitalize()} in Load"
            if value is None
            else f'{name.capitalize()} "{value}" in Load'
        )
    if value is not None:
        return f'{name}="{value}"'
    return f"the argument {name}" if face == "mcp" else f"{name}="
