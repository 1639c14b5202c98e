"""The picture of a comparison, a tree or a forest as a file: SVG, or PNG from it."""

from collections.abc import Iterable, Sequence
from typing import Any

from regraft.base.errors import RegraftError
from regraft.render.picture.pictures import View, comparison_svg, step_svg, tree_svg
from regraft.render.picture.scene import Drawable
from regraft.results.comparison import Comparison

PICTURE_FORMATS = ("svg", "png")


def picture_file(
    subject: Comparison | Drawable,
    format: str,
    *,
    view: View = "auto",
    edits: bool = False,
    strays: bool = False,
    step: int | None = None,
    tree_names: Sequence[str] | None = None,
    highlight: Iterable[str] = (),
    max_width: float | None = None,
    fold: bool = True,
    ppi: float = 144,
) -> str | bytes:
    """The options are those of `regraft.draw`."""
    from regraft.render import raster

    spell = raster.drawable if format == "png" else str
    frame: dict[str, Any] = {"view": view, "max_width": max_width, "fold": fold, "spell": spell}
    is_marked = edits or strays or tree_names is not None
    if not isinstance(subject, Comparison):
        if step is not None or is_marked:
            raise RegraftError(
                "`step`, `edits`, `strays` and `tree_names` are for a comparison, not for one tree."
            )
        svg = tree_svg(subject, highlight=highlight, **frame)
    elif step is None:
        svg = comparison_svg(
            subject, edits=edits, strays=strays, names=tree_names, highlight=highlight, **frame
        )
    elif highlight or is_marked:
        raise RegraftError(
            "The picture of a step takes no `highlight`, `edits`, `strays` or `tree_names`."
        )
    else:
        svg = step_svg(subject, step, **frame)
    return raster.svg_to_png(svg, ppi) if format == "png" else svg
