"""A result or a tree as text. Users' text is never read as markup or as a control code."""

import os
import sys
from collections.abc import Callable, Iterable
from typing import Any

from regraft.model.tree import Tree
from regraft.render.kinds import page_of
from regraft.render.picture.scene import tree_scene
from regraft.render.terminal.blocks import block_rows
from regraft.render.terminal.drawing import tree_rows
from regraft.render.terminal.page import Page, Row, plain_rows

_USUAL_WIDTH = 100


def print_result(result: object, **options: Any) -> None:
    """Print a result's page. The options are those of its kind's `page`."""
    blocks = page_of(result, "terminal", **options).blocks
    print_rows(lambda page: block_rows(blocks, page))


def result_text(result: object, *, width: int = _USUAL_WIDTH, **options: Any) -> str:
    """What `print_result` prints, without colour."""
    return plain_rows(block_rows(page_of(result, "terminal", **options).blocks, Page(width)))


def print_rows(rows_on: Callable[[Page], Iterable[Row]]) -> None:
    """Print to stdout: in colour on a terminal, and one sentence a line into a pipe or a file."""
    if sys.stdout.isatty() or os.environ.get("FORCE_COLOR") or os.environ.get("TTY_COMPATIBLE"):
        page, styled = _terminal()
    else:
        page, styled = Page(_USUAL_WIDTH, sys.stdout.encoding or "utf-8", wrap=False), None
    for row in rows_on(page):
        spans = (styled(text, look) if look and styled else text for text, look in row)
        sys.stdout.write("".join(spans).rstrip(" ") + "\n")


def _terminal() -> tuple[Page, Callable[[str, str], str] | None]:
    """Its page, and the way to style a text there if it takes colour."""
    from rich.console import Console
    from rich.style import Style

    console = Console(file=sys.stdout, force_jupyter=False)
    width = console.width if console.is_terminal else _USUAL_WIDTH
    page = Page(width, console.encoding, wrap=console.is_terminal)
    coloured = console.color_system and not (console.no_color or console.legacy_windows)
    return page, (lambda text, look: Style.parse(look).render(text)) if coloured else None


def tree_text(tree: Tree, *, width: int = _USUAL_WIDTH) -> str:
    """The tree, root first. A large one is folded into counts."""
    return plain_rows(tree_rows(tree_scene(tree), Page(width), whole=False))
