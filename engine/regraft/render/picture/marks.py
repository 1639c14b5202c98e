"""Every mark's look and meaning, for both views, their legends and the editor."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from regraft.render.picture import shapes, style
from regraft.render.picture.figure import Attributes, Element
from regraft.render.picture.model import Mark, Status
from regraft.results.script import Edit

_HALF = style.BADGE_HEIGHT / 2 - 1
_DIAMOND = 4.2


def _diamond(left: float, right: float, y: float, fill: str, colour: str) -> list[Element]:
    x, half = (left + right) / 2, _DIAMOND
    corners = [(x - half, y), (x, y - half), (x + half, y), (x, y + half)]
    return [shapes.polygon(corners, fill, colour, 1.2)]


def _round(left: float, right: float, y: float, fill: str, colour: str) -> list[Element]:
    half = min(_HALF, (right - left) / 2)
    return [shapes.rect(left, y - half, right - left, 2 * half, fill, colour, half)]


def _pointed(left: float, right: float, y: float, fill: str, colour: str) -> list[Element]:
    half = min(_HALF, (right - left) / 2)
    corners = [(left, y), (left + half, y - half), (right - half, y - half), (right, y)]
    corners += [(right - half, y + half), (left + half, y + half)]
    return [shapes.polygon(corners, fill, colour)]


def _slashed(left: float, right: float, y: float, fill: str, colour: str) -> list[Element]:
    slash = shapes.through([(left + 3.5, y + _HALF - 3), (right - 3.5, y - _HALF + 3)])
    square = shapes.rect(left + 1, y - _HALF + 0.5, right - left - 2, 2 * _HALF - 1, fill, colour)
    return [square, shapes.path(slash, style.PAPER)]


def _wave(left: float, right: float, y: float, _fill: str, colour: str) -> list[Element]:
    step = (right - left - 2) / 4
    start, crest = shapes.point((left + 1, y + 1)), shapes.point((step, -5))
    return [shapes.path(f"M{start}q{crest} {2 * step:g} -1t{2 * step:g} -1", colour, 1.3)]


@dataclass(frozen=True)
class Look:
    """How the labels of one status are drawn. Each must differ from the others without its colour.

    Attributes:
        word, meaning: the legend's entry. With no word, there is none.
        counted: follows the number of such labels that are not spelt out.
        colour: of the sign, the ribbon, the box's outline, and the name in a row.
        ribbon: the ribbon's colour, where that is fainter.
        fill: of the box.
        dashes: of the ribbon and the box's outline.
        sign: draws the shape beside the name, between a left and a right end.
        sign_width: without a number in it.
    """

    word: str
    meaning: str
    counted: str
    colour: str | None = None
    fill: str = style.TINT
    ink: str = style.INK
    face: Attributes | None = None
    dashes: str | None = None
    sign: Callable[[float, float, float, str, str], list[Element]] | None = None
    sign_width: int = 11
    hollow: bool = False
    ribbon: str | None = None


_TIED = Look(
    "tied",
    "it or a rival is the exception",
    "tied",
    style.VERMILION,
    style.PAPER,
    dashes="5 2.5",
    sign=_diamond,
    hollow=True,
)

_EXCEPTION = Look(
    "exception",
    "placed differently",
    "differ",
    style.VERMILION,
    style.PALE_VERMILION,
    face=shapes.BOLD,
    sign=_diamond,
)

LOOKS: dict[Status, Look] = {
    "plain": Look("", "", "more"),
    "agreed": Look("agreed", "", "agreed"),
    "matched": Look("", "", "more"),
    "stray": Look(
        "stray",
        "in another clone in the other tree",
        "stray",
        style.MUTED,
        style.PAPER,
        dashes="3 2",
        sign=_wave,
        ribbon=style.RULE,
    ),
    "regrafted": replace(_EXCEPTION, word="moved", meaning="hangs elsewhere", counted="moved"),
    "exchanged": replace(
        _EXCEPTION, word="exchanged", meaning="changes places", counted="exchanged", hollow=True
    ),
    "exception": _EXCEPTION,
    "tied": _TIED,
    "suspected": replace(
        _TIED,
        word="suspected",
        meaning="an exception, not proved",
        counted="suspected",
        dashes="1.5 2",
    ),
    "conserved": Look("conserved", "no edit of its own", "conserved"),
    "relabelled": Look(
        "relabelled",
        "takes another's place",
        "relabelled",
        style.BLUE,
        style.PALE_BLUE,
        sign=_pointed,
    ),
    "moved": Look(
        "moved", "with its branch", "moved", style.VERMILION, style.PALE_VERMILION, sign=_round
    ),
    "relabelled-and-moved": Look("", "", "changed", style.BLUE, style.PALE_BLUE),
    "cut": Look(
        "cut",
        "from its parent, in this step",
        "changed",
        style.PURPLE,
        style.PALE_PURPLE,
        sign=_slashed,
        sign_width=style.BADGE_HEIGHT,
    ),
    "changed": Look("changed", "no room to draw", "changed", face=shapes.BOLD),
    "only-here": Look(
        "only here",
        "in one tree only, and in many cells",
        "only here",
        style.PURPLE,
        style.PALE_PURPLE,
        face=shapes.BOLD | shapes.ITALIC,
        dashes="3 2",
    ),
    "set-aside": Look(
        "set aside",
        "in one tree only",
        "set aside",
        fill=style.PAPER,
        ink=style.MUTED,
        face=shapes.ITALIC,
        dashes="3 2",
    ),
}


def sign_width(status: Status, number: int | None) -> int:
    if number is None:
        return LOOKS[status].sign_width
    digits = style.text_width(str(number), style.SMALL_FONT_SIZE)
    return max(style.BADGE_HEIGHT, digits + (11 if status == "relabelled" else 6))


def sign(
    status: Status, number: int | None, x: float, middle: float, assumed: bool = False
) -> list[Element]:
    """The shape that starts at `x`. It is hollow for an edit that touches an assumed order."""
    look, width = LOOKS[status], sign_width(status, number)
    assert look.sign and look.colour
    hollow = look.hollow or assumed
    fill, ink = (style.PAPER, look.colour) if hollow else (look.colour, style.PAPER)
    elements = look.sign(x + 0.5, x + width - 0.5, middle, fill, look.colour)
    if number is not None:
        start = x + (width - style.text_width(str(number), style.SMALL_FONT_SIZE)) / 2
        elements.append(
            shapes.text(str(number), start, middle, ink, style.SMALL_FONT_SIZE, shapes.BOLD)
        )
    return elements


def lettering(
    words: str, status: Status, x: float, middle: float, ink: str, highlighted: bool = False
) -> list[Element]:
    """A name or a count in its status's face; or bold on yellow."""
    face = LOOKS[status].face
    if not highlighted:
        return [shapes.text(words, x, middle, ink, face=face)]
    width, height = style.text_width(words) + 4, style.LINE_HEIGHT - 1
    return [
        shapes.rect(x - 2, middle - height / 2, width, height, style.HIGHLIGHT, corner=2),
        shapes.text(words, x, middle, face=(face or {}) | shapes.BOLD),
    ]


def status_of(edit: Edit) -> Literal["moved", "relabelled"]:
    return "moved" if edit.trace.code == "move" else "relabelled"


def marks_of(edits: Iterable[Edit]) -> dict[str, Mark]:
    """The mark of each unit that these edits touch, in the order in which they first do."""
    marks: dict[str, Mark] = {}
    for edit in edits:
        for unit in edit.labels:
            mark = Mark(status_of(edit), (edit.number,), (edit.number,) if edit.assumed else ())
            if earlier := marks.get(unit):
                numbers, assumed = earlier.edits + mark.edits, earlier.assumed + mark.assumed
                mark = Mark("relabelled-and-moved", numbers, assumed)
            marks[unit] = mark
    return marks
