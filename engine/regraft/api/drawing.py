"""Writing a picture to a file."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal

from regraft.base.errors import RegraftError
from regraft.base.files import require_writable, write_file
from regraft.formats import TreeLike, as_tree
from regraft.model.forest import Forest
from regraft.results.comparison import Comparison

_PRINT_PPI = 300


def draw(
    subject: Comparison | Forest | TreeLike,
    path: str | os.PathLike[str],
    *,
    view: Literal["auto", "aligned", "boxed"] = "auto",
    edits: bool = False,
    strays: bool = False,
    step: int | None = None,
    tree_names: Sequence[str] | None = None,
    highlight: str | Iterable[str] = (),
    max_width: float | None = None,
    fold: bool = True,
    force: bool = False,
) -> Path:
    """Write the picture of a comparison, a tree or a forest, and return its path.

    Args:
        subject: a Comparison, a Forest, or a tree as for `compare`.
        path: ends in .svg or .png, which sets the format. PNG needs the extra `pdf`.
        view: "aligned" has a row for each clone, and ribbons between two trees. "boxed" has a box
            for each. "auto" takes boxes only for trees so small that they are legible.
        edits: for a comparison, mark and number the script's edits instead of the exceptions.
        strays: for a comparison, give every stray a faint ribbon, instead of a count.
        step: for a comparison, draw the first forest after this one of the four steps instead.
        tree_names: for a comparison, what to call the two trees; by default, their own names.
        highlight: labels or genes to pick out, and to keep out of folds.
        max_width: in pixels; 700 by default.
        fold: False draws every node and every label, however large that makes the picture.
        force: replace the file if it exists.

    Raises:
        RegraftError: the file exists or cannot be written, its suffix is neither of the two, or
            an argument does not suit the subject.

    >>> import regraft, tempfile
    >>> comparison = regraft.compare("((KRAS)TP53)APC;", "((TP53)KRAS)APC;")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     regraft.draw(comparison, f"{folder}/figure.svg").name
    'figure.svg'
    """
    from regraft.render.kinds import format_of
    from regraft.render.pages.drawings import PICTURE_FORMATS, picture_file

    if not isinstance(path, str | os.PathLike):
        raise RegraftError('`draw` takes one subject and a file name: draw(comparison, "a.svg").')
    target = Path(path)
    format = format_of(target, PICTURE_FORMATS)
    require_writable(target, force=force)
    content = picture_file(
        subject if isinstance(subject, Comparison | Forest) else as_tree(subject),
        format,
        view=view,
        edits=edits,
        strays=strays,
        step=step,
        tree_names=tree_names,
        highlight=_labels(highlight),
        max_width=max_width,
        fold=fold,
        ppi=_PRINT_PPI,
    )
    write_file(target, content, force=force)
    return target


def _labels(highlight: object) -> list[str]:
    if highlight is None:
        return []
    if isinstance(highlight, str):
        return [highlight]
    if isinstance(highlight, bytes) or not isinstance(highlight, Iterable):
        raise RegraftError(
            f'`highlight` takes a label or a list of labels, such as ["TP53"], not {highlight!r}.'
        )
    return list(map(str, highlight))
