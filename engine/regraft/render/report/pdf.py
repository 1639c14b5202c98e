"""A report as PDF. The content reaches typst as JSON data, so none of it is read as markup."""

import json
import re
from collections.abc import Iterable
from dataclasses import asdict, replace
from importlib.resources import files
from typing import Any

from regraft.render.picture import style
from regraft.render.raster import drawable, load_typst
from regraft.render.report.model import (
    BADGE_COLOURS,
    GRADE_COLOURS,
    Block,
    Drawing,
    Grid,
    Report,
    unfolded,
)

_PALETTE = {
    "ink": style.INK,
    "muted": style.MUTED,
    "faint": style.FAINT,
    "tint": style.TINT,
    "highlight": style.HIGHLIGHT,
    "bar": style.RULE,
    **BADGE_COLOURS,
    **GRADE_COLOURS,
}
_ESCAPE, _IMAGE_DATA = re.compile(r"U\+[0-9A-F]{4}"), re.compile(r"base64,[\w+/=]*")
_ON_ESCAPES = "A code such as U+4E2D stands for a character that this PDF's fonts lack."


def to_pdf(document: Report) -> bytes:
    template = files("regraft.render.report").joinpath("templates/report.typ").read_bytes()
    parts = {x: _printed(getattr(document, x)) for x in ("first_page", "continued", "appendix")}
    # What `drawable` puts in a character's place is safe within a JSON string.
    report = drawable(json.dumps({"title": document.title, **parts}, ensure_ascii=False))
    inputs = {
        "report": report,
        "palette": json.dumps(_PALETTE),
        "footnote": _ON_ESCAPES if _ESCAPE.search(_IMAGE_DATA.sub("", report)) else "",
    }
    pdf: bytes = load_typst().compile(template, sys_inputs=inputs, ignore_system_fonts=True)
    return pdf


def _printed(blocks: Iterable[Block]) -> list[dict[str, Any]]:
    """The blocks that paper can show, as JSON values."""
    printed = []
    for block in unfolded(blocks):
        if isinstance(block, Grid):
            block = replace(block, figures=sorted(block.figures), opened=())
        if not isinstance(block, Drawing):
            printed.append(asdict(block, dict_factory=_without_label))
    return printed


def _without_label(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    """A name's whole label is not printed, and may be of any length."""
    return {name: value for name, value in fields if name != "label"}
