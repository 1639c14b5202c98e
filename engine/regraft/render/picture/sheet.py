"""Scenes on one sheet, in either view, as full as their room allows. Type keeps its size."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import ceil, inf
from numbers import Real

from regraft.base.errors import RegraftError
from regraft.render.picture.aligned.column import PITCH
from regraft.render.picture.aligned.view import rows_figure
from regraft.render.picture.boxed.draft import BoxDraft, Detail
from regraft.render.picture.boxed.drawing import boxed_figure
from regraft.render.picture.figure import Figure
from regraft.render.picture.folding import Room, fold
from regraft.render.picture.framing import (
    GUTTER,
    MARGIN,
    TreeHeading,
    framed,
    side_by_side,
    stacked,
    titled,
)
from regraft.render.picture.legend import copy_entries
from regraft.render.picture.scene import Scene

PAGE_WIDTH = 700
_SMALLEST = 100
# Where no height is given: the one to aim for, and the one at which changes are folded too.
_USUAL_HEIGHT, _TALLEST = 840, 2560
_MOST_NAMED = 240
_LEAST_FRAME = 86  # the headings, one row of the legend, and the margins
_TRIES = 5
_QUICKLY_DRAWN = 500  # nodes
_ENDLESS = 10**6

# From the fullest to the tightest. Changes stay drawn in all of them.
_DETAILS = (
    Detail(Room(_MOST_NAMED, boxes=64, levels=24), names=4, gap=14),
    Detail(Room(_MOST_NAMED, boxes=48, levels=22), names=3, gap=10),
    Detail(Room(_MOST_NAMED, boxes=40, levels=20), names=2, gap=8),
    Detail(Room(_MOST_NAMED, boxes=32, levels=15), names=1, gap=8),
    Detail(Room(_MOST_NAMED, boxes=20, levels=11), names=1, gap=7),
    Detail(Room(_MOST_NAMED, boxes=8, levels=6), names=1, gap=6),
)
_FEWER_NAMED = (80, 60, 45, 32, 24, 16, 12, 8, 6, 4, 2, 0)


@dataclass(frozen=True)
class Sheet:
    """What to draw, and the room for it.

    Attributes:
        max_height: None aims for a page, but lets changes make the picture taller.
        fold: False draws every node and every label.
        spell: rewrites users' text before it is measured.
    """

    scenes: Sequence[Scene]
    headings: Sequence[TreeHeading]
    caption: str = ""
    max_width: float | None = None
    max_height: float | None = None
    fold: bool = True
    spell: Callable[[str], str] = str

    def __post_init__(self) -> None:
        for size in (self.max_width, self.max_height):
            if not (size is None or (isinstance(size, Real) and size >= _SMALLEST)):
                raise RegraftError(
                    f"A picture's max_width and max_height must be at least {_SMALLEST}."
                )

    @property
    def width(self) -> float:
        return self.max_width or PAGE_WIDTH

    @property
    def room(self) -> float:
        return self.width - 2 * MARGIN

    def holds(self, figure: Figure) -> bool:
        tallest = (self.max_height or _USUAL_HEIGHT) if self.fold else inf
        return figure.width <= self.width and figure.height <= tallest

    def boxes_if_whole(self, most_nodes: int, most_labels: int) -> Figure | None:
        """The boxed view of trees that are so small, if it fits with nothing folded."""
        for scene in self.scenes:
            if (
                scene.captions
                or scene.given > most_nodes
                or max(map(len, scene.labels)) > most_labels
            ):
                return None
        figure = self._boxes(replace(_DETAILS[0], room=None, names=None), stack=False)
        return figure if self.holds(figure) else None

    def boxes(self) -> Figure:
        """The boxed view. It may be too wide, as siblings stay side by side."""
        if not self.fold:
            return self._boxes(replace(_DETAILS[0], room=None, names=None))
        tightest = _DETAILS[-1].room
        assert tightest is not None
        fewer = [replace(_DETAILS[-1], room=replace(tightest, named=n)) for n in _FEWER_NAMED]
        drawn = cache(self._boxes)

        def within(height: float) -> Callable[[Detail], bool]:
            return lambda detail: drawn(detail).height <= height

        # Later details are nearly always shorter, so a few tries find the first that fits.
        fits = within(self.max_height or _USUAL_HEIGHT)
        if fits(_DETAILS[0]):
            return drawn(_DETAILS[0])
        if fits(_DETAILS[-1]):
            return drawn(_DETAILS[bisect_left(_DETAILS, True, 1, len(_DETAILS) - 1, key=fits)])
        last = [_DETAILS[-1], *fewer]
        fits = within(self.max_height or _TALLEST)
        return drawn(last[0 if fits(last[0]) else bisect_left(last, True, 1, len(fewer), key=fits)])

    def _boxes(self, detail: Detail, stack: bool = True) -> Figure:
        """Side by side; or, if that is too wide, one above the other."""
        detail = replace(detail, spell=self.spell)
        sides = "ab" if len(self.scenes) > 1 else [None]
        trees = [
            boxed_figure(BoxDraft(scene, detail).tidy(self.room), side)
            for scene, side in zip(self.scenes, sides, strict=True)
        ]

        def headed(share: float) -> list[Figure]:
            pairs = zip(trees, self.headings, strict=True)
            return [titled(x, [name], max(share, x.width), centred=True) for x, name in pairs]

        body = side_by_side(headed((self.room - GUTTER * (len(trees) - 1)) / len(trees)), self.room)
        if stack and body.width > self.room:
            body = stacked(headed(self.room))
        spelt = {spot.label for part in body.parts for spot in part.spots}
        body = replace(body, entries=[*body.entries, *copy_entries(spelt & self.scenes[0].copies)])
        return framed(body, self.caption, self.room)

    def rows(self) -> Figure:
        """The aligned view. It is too tall only if the labels that must be shown make it so."""
        frame = _LEAST_FRAME + PITCH if self.caption else _LEAST_FRAME
        usual = (self.max_height or _USUAL_HEIGHT) - frame
        if not self.fold:
            return self.framed_rows(rows_figure(self.scenes, None, self.room, spell=self.spell))
        if self.max_height is None:
            return self.framed_rows(self.bare_rows(usual, _TALLEST - 2 * _LEAST_FRAME))
        is_slow = any(scene.given > _QUICKLY_DRAWN for scene in self.scenes)
        tried: list[Figure] = []
        for _ in range(_TRIES):
            tried.append(self.framed_rows(self.bare_rows(usual, usual)))
            excess = tried[-1].height - self.max_height
            if excess <= 0 or usual <= PITCH:
                break
            if is_slow and len(tried) > 1 and tried[-1].height == tried[-2].height:
                break  # the labels that must be shown set the height
            usual = max(PITCH, usual - PITCH * ceil(min(excess, usual / 2) / PITCH))
        return min(tried, key=lambda figure: figure.height)

    def bare_rows(self, usual: float, tallest: float) -> Figure:
        """Without headings or legend."""
        room = self.room_for_rows(usual, tallest)
        return rows_figure(self.scenes, room, self.room, usual, spell=self.spell)

    def room_for_rows(self, usual: float, tallest: float) -> Room:
        """Agreed rows give way at the height `usual`, and changes at `tallest`."""

        def overflows(named: int) -> bool:
            large = (scene for scene in self.scenes if len(scene.parents) * PITCH > tallest)
            return any(self._fewest_rows(scene, named) * PITCH > tallest for scene in large)

        named = min(len(self.scenes[0].named), max(_MOST_NAMED, _rows_within(tallest)))
        if named and overflows(named):
            named = bisect_left(range(1, named), True, key=overflows)
        return Room(named, boxes=_rows_within(usual), levels=_ENDLESS)

    @cached_property
    def _fewest_rows(self) -> Callable[[Scene, int], int]:
        """With so many labels named. Each try at a height asks for the same ones again."""
        return cache(lambda scene, named: len(fold(scene, Room(named, boxes=0, levels=_ENDLESS))))

    def framed_rows(self, rows: Figure) -> Figure:
        return framed(
            titled(rows, self.headings, self.room, centred=False), self.caption, self.room
        )


def _rows_within(height: float) -> int:
    return int(min(height / PITCH, _ENDLESS))
