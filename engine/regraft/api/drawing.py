"""Writing a picture to a file."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal

from regraft.base.errors import RegraftError, quoted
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
    """
    from regraft.render import comparison_svg, raster, step_svg, tree_svg

    if not isinstance(path, str | os.PathLike):
        raise RegraftError('`draw` takes one subject and a file name: draw(comparison, "a.svg").')
    target = Path(path)
    suffix = target.suffix.lower()
    if suffix not in (".svg", ".png"):
        raise RegraftError(
            f"The name {quoted(target.name)} does not say what kind of picture to write. "
            "End it in .svg or .png."
        )
    require_writable(target, force=force)
    labels = _labels(highlight)
    spell = raster.drawable if suffix == ".png" else str
    frame: dict[str, Any] = {"view": view, "max_width": max_width, "fold": fold, "spell": spell}
    if not isinstance(subject, Comparison):
        if step is not None or tree_names is not None or edits:
            raise RegraftError(
                "`step`, `edits` and `tree_names` are for a comparison, not for one tree."
            )
        tree = subject if isinstance(subject, Forest) else as_tree(subject)
        svg = tree_svg(tree, highlight=labels, **frame)
    elif step is None:
        svg = comparison_svg(
            subject, edits=edits, strays=strays, names=tree_names, highlight=labels, **frame
        )
    elif labels or tree_names is not None or edits:
        raise RegraftError("The picture of a step takes no `highlight`, `edits` or `tree_names`.")
    else:
        svg = step_svg(subject, step, **frame)
    write_file(target, raster.svg_to_png(svg, _PRINT_PPI) if suffix == ".png" else svg, force=force)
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
