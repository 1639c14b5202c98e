"""From a scene to boxes and edges."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, inf

from regraft.render.cells import fitted
from regraft.render.picture.boxed.boxes import Box, BoxEdge, Layout, Line
from regraft.render.picture.boxed.lines import set_lines
from regraft.render.picture.boxed.tidy import Extent, TidyPlaces, place
from regraft.render.picture.contents import contents
from regraft.render.picture.folding import Piece, Room, fold
from regraft.render.picture.model import Kind, Point, Status
from regraft.render.picture.scene import Scene
from regraft.render.picture.style import (
    LINE_HEIGHT,
    NOTE_INDENT,
    SMALL_FONT_SIZE,
    text_width,
)

_LONGEST_NAME = 36
_FORK_GAP = 6

# An edit, or another try at a picture, changes few boxes.
_set_lines_once = lru_cache(maxsize=4096)(set_lines)


@dataclass(frozen=True)
class Detail:
    """How fully a tree is drawn. With no `room` nothing folds, and with no `names` all are listed.

    Attributes:
        gap: the length of the edge to an only child.
        spell: applied to users' text before it is measured.
    """

    room: Room | None
    names: int | None
    gap: int
    spell: Callable[[str], str] = str


@dataclass(frozen=True)
class _Item:
    """A box before it is placed, with the edge above it."""

    piece: Piece
    kind: Kind
    lines: tuple[Line, ...]
    width: int
    height: int
    status: Status = "plain"
    note: str | None = None
    strength: float | None = None
    assumed: bool = False
    shares: tuple[float, ...] = ()


class BoxDraft:
    """The boxes of a scene, filled and measured."""

    def __init__(
        self,
        scene: Scene,
        detail: Detail,
        opened: Collection[int] = (),
        closed: Collection[int] = (),
        expanded: Collection[int] = (),
    ) -> None:
        self._scene, self._gap = scene, detail.gap
        pieces, in_full = fold(scene, detail.room, opened, closed), set(expanded)
        self._parents = [piece.parent for piece in pieces]
        self._items = [_item(scene, piece, detail, in_full) for piece in pieces]
        # The extra root of a forest takes no room and gets no box.
        self._hidden = int(scene.is_forest)
        if self._hidden:
            self._items[0] = _Item(pieces[0], "empty", (), 0, 0)

    def tidy(self, max_width: float | None = None) -> Layout:
        """Children side by side under their parent. A forest's trees wrap at `max_width`."""
        gaps = _gaps(self._items, self._gap)
        extents = [_extent(item, gap) for item, gap in zip(self._items, gaps, strict=True)]
        placed = place(self._parents, extents, max_width or inf, self._scene.is_forest)
        boxes, edges = [], []
        for at in range(self._hidden, len(self._items)):
            item, parent = self._items[at], self._parents[at]
            x, y = placed.x[at], placed.y[at] + gaps[at]
            boxes.append(self._box(item, x - item.width / 2, y))
            if parent >= self._hidden:
                points = _route(placed, at, parent, extents[parent], y, self._gap)
            elif item.note or item.status == "cut":
                points = ((x, y - LINE_HEIGHT + 2), (x, y))
            else:
                continue
            edges.append(_edge(item, boxes[-1].parent, at - self._hidden, points))
        return Layout(ceil(placed.width), placed.height, tuple(boxes), tuple(edges))

    def _box(self, item: _Item, x: float, y: float) -> Box:
        scene, piece = self._scene, item.piece
        nodes = tuple(piece.nodes_in(scene))
        parent = piece.parent - self._hidden if piece.parent >= self._hidden else None
        return Box(
            x,
            y,
            item.width,
            item.height,
            item.kind,
            nodes,
            parent,
            item.lines,
            item.assumed,
            scene.samples,
            item.shares,
        )


def _edge(item: _Item, parent: int | None, child: int, points: tuple[Point, ...]) -> BoxEdge:
    return BoxEdge(parent, child, points, item.status, item.note, item.strength)


def _item(scene: Scene, piece: Piece, detail: Detail, expanded: set[int]) -> _Item:
    node = scene.walk.nodes.item(piece.start)
    kind, groups = contents(
        scene,
        piece,
        None if node in expanded else detail.names,
        detail.room.named if detail.room else 0,
    )
    assumed = kind == "node" and scene.is_assumed(node)
    names = tuple(
        fitted(name, _LONGEST_NAME, detail.spell)
        for group in groups
        for name in (map(scene.name_of, group.labels) if group.caption is None else [group.caption])
    )
    shares = scene.shares_of(node) if kind == "node" else ()
    box = _set_lines_once(tuple(groups), names, scene.highlighted, assumed, len(shares))
    if kind == "fold":
        return _Item(piece, kind, *box)
    note, strength = scene.notes.get(node, (None, None))
    note = note and fitted(note, _LONGEST_NAME, detail.spell)
    return _Item(piece, kind, *box, scene.edges.get(node, "plain"), note, strength, assumed, shares)


def _gaps(items: list[_Item], gap: int) -> list[int]:
    """The room above each box. Siblings share theirs, so that they stand in a line."""
    families: dict[int, list[_Item]] = {}
    for item in items:
        families.setdefault(item.piece.parent, []).append(item)
    below = {}
    for parent, family in families.items():
        noted = any(item.note or item.status == "cut" for item in family)
        for_fork, for_bus = (_FORK_GAP, _bus_drop(gap)) if len(family) > 1 else (0, 0)
        usual = gap + for_fork if parent >= 0 else 0
        below[parent] = max(usual, LINE_HEIGHT + 2 + for_bus) if noted else usual
    return [below[item.piece.parent] for item in items]


def _bus_drop(gap: int) -> int:
    return (gap + _FORK_GAP) // 2


def _extent(item: _Item, gap: int) -> Extent:
    note = NOTE_INDENT + text_width(item.note, SMALL_FONT_SIZE) if item.note else 0
    return Extent(item.width / 2, max(item.width / 2, note), gap + item.height)


def _route(
    placed: TidyPlaces, child: int, parent: int, above: Extent, end: float, gap: int
) -> tuple[Point, ...]:
    start_x, start, x = placed.x[parent], placed.y[parent] + above.height, placed.x[child]
    bus = start + _bus_drop(gap)
    if x == start_x:
        return (x, start), (x, end)
    return (start_x, start), (start_x, bus), (x, bus), (x, end)
