"""A summary and a matrix as rows of text."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from regraft.model.tree import Tree
from regraft.render.cells import shortened
from regraft.render.pages.parts import relabelled
from regraft.render.picture.scene import tree_scene
from regraft.render.terminal.drawing import tree_rows
from regraft.render.terminal.page import Page, Row
from regraft.wording.many import percentage

MOST_COLUMNS = 12
_MOST_ROWS = 20
_MOST_DOUBTS = 6
_MOST_HALLMARKS = 2
_MOST_EDITS = 4
_MOST_NODES_UNFOLDED = 80
_LONGEST_NAME, _LONGEST_CLONE = 48, 72


def drawn_rows(
    tree: Tree, page: Page, supports: Mapping[int, tuple[str, float]] | None = None
) -> Iterator[Row]:
    """The tree, with a name and a percentage in place of the labels of some nodes."""
    texts = {
        node: f"{shortened(name, _LONGEST_CLONE)}  {percentage(share)}"
        for node, (name, share) in (supports or {}).items()
    }
    scene, whole = tree_scene(relabelled(tree, texts)), set(texts.values())
    # Shortened to its gene, such a text would lose its percentage.
    short = {label: name for label, name in scene.short.items() if label not in whole}
    return tree_rows(replace(scene, short=short), page, len(tree) <= _MOST_NODES_UNFOLDED)


def heading(page: Page, text: str) -> Iterator[Row]:
    yield []
    yield from page.paragraph(text, look="bold")


def bullets(
    page: Page, items: Iterable[object], most: int | None = None, lead: str = "- "
) -> Iterator[Row]:
    sentences = list(items)
    for sentence in sentences[:most]:
        yield from page.paragraph(str(sentence), lead)
    if most is not None and len(sentences) > most:
        yield from page.paragraph(f"... and {len(sentences) - most:,} more.", " " * len(lead))
