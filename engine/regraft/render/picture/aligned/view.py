"""One tree as rows, or two that face each other: folded, ordered and levelled to fit their room."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import inf

from regraft.render.picture.aligned.captions import CaptionText
from regraft.render.picture.aligned.column import (
    LANE,
    PITCH,
    CloneRow,
    Column,
    before_names,
)
from regraft.render.picture.aligned.crossings import Order, smallest_first, untangled
from regraft.render.picture.aligned.entries import row_entries
from regraft.render.picture.aligned.levels import anchors, levelled
from regraft.render.picture.aligned.ribbons import Band, Ribbon, ribbons_between
from regraft.render.picture.aligned.words import MOST_LINES, Lines, RowText
from regraft.render.picture.figure import Figure
from regraft.render.picture.folding import Piece, Room, fold
from regraft.render.picture.model import CHANGES, Status
from regraft.render.picture.outline import indents_of, largest_last, preorder_of
from regraft.render.picture.scene import Scene

# Up to this many lanes, every child of a fork steps in, which is the plainest. Then the last goes
# straight on; and if that still takes too many, the largest is made the last.
_PLAIN_LANES, _MOST_LANES = 4, 7
_NARROWEST_BAND, _WIDEST_BAND, _BAND_SHARE = 70, 240, 0.2
_CLONES_BAND_SHARE = 0.12  # few of their ribbons cross
_FEW_LONG = 2
_LONG_RUN = 4
_BESIDE_BAND = 12
_NARROWEST_NAMES = 120
_NARROWEST_PAIR = 620


@dataclass(frozen=True)
class NodeChoices:
    """The positions of the nodes that the user has opened, closed, and expanded to all labels."""

    opened: Collection[int] = ()
    closed: Collection[int] = ()
    expanded: Collection[int] = ()


@dataclass(frozen=True)
class _Tree:
    """Rows from the top down."""

    texts: list[RowText]
    parents: list[int | None]
    lanes: list[int]

    @property
    def wanted_width(self) -> int:
        rows = zip(self.lanes, self.texts, strict=True)
        return max(lane * LANE + before_names(text) + text.wanted_width for lane, text in rows)

    @property
    def gaps(self) -> list[bool]:
        """After a chain, so that the next branch in its lane does not read as more of it."""
        run, found = 0, []
        for at, (lane, parent) in enumerate(zip(self.lanes, self.parents, strict=True)):
            goes_on = parent == at - 1 and self.lanes[at - 1] == lane
            found.append(run >= _LONG_RUN and not goes_on and self.lanes[at - 1] == lane)
            run = run + 1 if goes_on else 1
        return [*found[1:], False]

    def counts_overflow(self, width: float) -> bool:
        """Whether more than a few captions would take a second line."""
        ends = (
            lane * LANE + before_names(text) + text.wanted_width
            for lane, text in zip(self.lanes, self.texts, strict=True)
            if isinstance(text, CaptionText)
        )
        return sum(end > width for end in ends) > _FEW_LONG

    def settings(self, width: float) -> list[list[Lines]]:
        return [
            text.settings(max(_NARROWEST_NAMES, width - before_names(text) - lane * LANE))
            for lane, text in zip(self.lanes, self.texts, strict=True)
        ]


def rows_figure(
    scenes: Sequence[Scene],
    room: Room | None,
    max_width: float,
    max_height: float = inf,
    choices: Sequence[NodeChoices] = (NodeChoices(), NodeChoices()),
    spell: Callable[[str], str] = str,
    scrolls: bool = False,
) -> Figure:
    """With no `room`, nothing folds and every label is listed.

    Gaps and further lines of names give way to `max_height`, but rows do not. If it `scrolls`,
    they give way only where that makes it fit.
    """
    trees, ribbons = _ordered(scenes, room, choices, spell)
    # It is the exceptions that should be seen to slope.
    level = anchors([x.link for x in ribbons if x.status not in (*CHANGES, "stray")])
    widths = _widths(trees, max_width, _CLONES_BAND_SHARE if scenes[0].captions else _BAND_SHARE)
    if any(tree.counts_overflow(width) for tree, width in zip(trees, widths, strict=True)):
        for text in (x for tree in trees for x in tree.texts if isinstance(x, CaptionText)):
            text.has_counts = False
        widths = _widths(trees, max_width, _CLONES_BAND_SHARE)
    slots = max_height / PITCH
    if scrolls and any(len(tree.texts) > slots for tree in trees):
        slots = inf
    settings = [tree.settings(width) for tree, width in zip(trees, widths, strict=True)]
    lines = _fullest(settings, level, slots - max(sum(tree.gaps) for tree in trees))
    heights = [
        [len(row) + int(gap) for row, gap in zip(column, tree.gaps, strict=True)]
        for column, tree in zip(lines, trees, strict=True)
    ]
    tops = levelled(heights, level, slots)
    rows = [
        list(map(CloneRow, tree.texts, tree.parents, tree.lanes, top, set_lines))
        for tree, top, set_lines in zip(trees, tops, lines, strict=True)
    ]
    ends = [max(row.end for row in column) for column in rows]
    width, height = float(sum(ends)), PITCH * max(top[-1] for top in tops)
    if len(scenes) == 1:
        column = Column(scenes[0], rows[0], None, width, mirrored=False)
        parts = [*column.edges({}), *(column.part(at, ()) for at in range(len(rows[0])))]
        return Figure(width, height, parts, list(row_entries(scenes, rows[0], [])))

    band = max(_NARROWEST_BAND, min(_WIDEST_BAND, max_width - width - 2 * _BESIDE_BAND))
    beside = max(_BESIDE_BAND, (min(max_width, _NARROWEST_PAIR) - width - band) // 2)
    width += band + 2 * beside
    columns = [
        Column(scenes[at], rows[at], side, width, side == "b") for at, side in enumerate("ab")
    ]
    left = ends[0] + beside
    between = Band(ribbons, columns, left, left + band, in_proportion=scenes[0].usual == "matched")
    parts = between.parts()
    for side, column in enumerate(columns):
        parts += column.edges(_marked_lines(scenes[side], column, between, side))
        parts += (column.part(at, between.keys_at(side, at)) for at in range(len(column.rows)))
    return Figure(width, height, parts, list(row_entries(scenes, rows[0] + rows[1], ribbons)))


def _marked_lines(scene: Scene, column: Column, between: Band, side: int) -> dict[int, Status]:
    """The rows whose line up to their parent is coloured."""
    if scene.usual == "agreed":
        return between.regrafted(side)
    if scene.usual != "matched":
        return {}
    tops = (
        (at, row.text.nodes[0]) for at, row in enumerate(column.rows) if row.text.kind == "node"
    )
    return {at: scene.edges[node] for at, node in tops if node in scene.edges}


def _text(scene: Scene, piece: Piece, whole: bool, spell: Callable[[str], str]) -> RowText:
    is_captioned = piece.is_fold or scene.walk.nodes.item(piece.start) in scene.captions
    kind = CaptionText if scene.captions and is_captioned else RowText
    return kind(scene, piece, whole, spell)


def _ordered(
    scenes: Sequence[Scene],
    room: Room | None,
    choices: Sequence[NodeChoices],
    spell: Callable[[str], str],
) -> tuple[list[_Tree], list[Ribbon]]:
    texts, parents = [], []
    for scene, chosen in zip(scenes, choices, strict=False):
        pieces, expanded = fold(scene, room, chosen.opened, chosen.closed), set(chosen.expanded)
        whole = [
            not piece.is_fold and (room is None or scene.walk.nodes[piece.start] in expanded)
            for piece in pieces
        ]
        texts.append([_text(scene, *row, spell) for row in zip(pieces, whole, strict=True)])
        parents.append([piece.parent for piece in pieces])
    if len(scenes) == 1:
        ribbons, orders = [], [smallest_first(parents[0])]
    else:
        ribbons = ribbons_between(scenes[0], *texts)
        orders = untangled(parents, [ribbon.link for ribbon in ribbons])

    trunk = any(max(indents_of(order, trunk=False)) > _PLAIN_LANES for order in orders)
    trees, places = [], []
    for scene, order, above, own in zip(scenes, orders, parents, texts, strict=True):
        order, lanes = _lanes(order, above, trunk, scene.is_forest)
        listed = preorder_of(order)
        if scene.is_forest:
            del listed[0]  # a forest's extra root is not drawn
        place = {row: at for at, row in enumerate(listed)}
        places.append(place)
        rows = [(own[row], place.get(above[row]), lanes[row]) for row in listed]
        trees.append(_Tree(*map(list, zip(*rows, strict=True))))
    return trees, [replace(x, ends=(places[0][x.ends[0]], places[1][x.ends[1]])) for x in ribbons]


def _fullest(
    settings: list[list[list[Lines]]], level: list[tuple[int, int]], slots: float
) -> list[list[Lines]]:
    """Each row's lines. A tree takes more of them only where that costs no levelness."""

    def set_on(most: Sequence[int]) -> list[list[Lines]]:
        return [
            [next((way for way in ways if len(way) <= limit), ways[-1]) for ways in column]
            for column, limit in zip(settings, most, strict=True)
        ]

    def heights(most: Sequence[int]) -> tuple[int, list[int]]:
        """With every gap that levelling needs, and of each tree with none."""
        rows = [list(map(len, column)) for column in set_on(most)]
        return max(tops[-1] for tops in levelled(rows, level, inf)), list(map(sum, rows))

    most = [MOST_LINES] * len(settings)
    if heights(most)[0] > slots:
        most = [1] * len(settings)
        tallest = max(slots, heights(most)[0])
        for limit, side in product(range(2, MOST_LINES + 1), range(len(settings))):
            tried = [*most[:side], limit, *most[side + 1 :]]
            height, packed = heights(tried)
            if height <= tallest and packed[side] <= slots:
                most = tried
    return set_on(most)


def _lanes(order: Order, parents: list[int], trunk: bool, forest: bool) -> tuple[Order, list[int]]:
    def indents() -> list[int]:
        return indents_of([[], *order[1:]] if forest else order, trunk)

    if max(indents()) > _MOST_LANES:
        order = largest_last(order, parents)
    return order, indents()


def _widths(trees: list[_Tree], max_width: float, band_share: float) -> list[float]:
    """Each tree has half of what the ribbons leave, and also what the other does not need."""
    wanted = [tree.wanted_width for tree in trees]
    if len(wanted) == 1:
        return [max_width]
    band = min(_WIDEST_BAND, max(_NARROWEST_BAND, band_share * max_width))
    room = max_width - band - 2 * _BESIDE_BAND
    return [min(own, max(room / 2, room - other)) for own, other in (wanted, wanted[::-1])]
