"""The ribbons that join each label's row in one tree to its row in the other."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log

from regraft.render.picture import shapes, style
from regraft.render.picture.aligned.column import PITCH, Column
from regraft.render.picture.aligned.crossings import Link
from regraft.render.picture.aligned.words import RowText
from regraft.render.picture.figure import Element, Part
from regraft.render.picture.legend import MOST_ON_HOVER, hover_text
from regraft.render.picture.marks import LOOKS
from regraft.render.picture.model import ASIDE, CHANGES, Status
from regraft.render.picture.scene import Scene
from regraft.wording.phrases import counted

THINNEST = 2
_THICKEST = 11
_PORT = PITCH - 4
_LEADER_GAP = 5
# It is the exceptions that should be seen to cross.
_MARKED_WEIGHT = 0.2
_STRAY_WEIGHT, _STRAY_WIDTH, _STRAY_OPACITY = 1e-3, 1.0, 0.6
_THINNEST_MAIN = 1.5


@dataclass(frozen=True)
class Ribbon:
    """The labels of one status that two rows share, which stand for `size` labels."""

    ends: tuple[int, int]
    status: Status
    labels: list[str]
    size: int

    @property
    def link(self) -> Link:
        if self.status == "stray":
            return *self.ends, _STRAY_WEIGHT
        weight = self.size**0.5 * (_MARKED_WEIGHT if self.status in CHANGES else 1)
        return *self.ends, weight


def ribbons_between(scene: Scene, a: Sequence[RowText], b: Sequence[RowText]) -> list[Ribbon]:
    """`scene` is the first tree's."""
    row_in_b = {label: at for at, row in enumerate(b) for label in row.labels}
    found: dict[tuple[int, int, Status], list[str]] = {}
    for at, row in enumerate(a):
        for label in row.labels:
            status = scene.marks[label].status if label in scene.marks else scene.usual
            if status not in ASIDE:
                found.setdefault((at, row_in_b[label], status), []).append(label)
    return [
        Ribbon((x, y), status, labels, scene.count(labels))
        for (x, y, status), labels in found.items()
    ]


def stroke(way: str, status: Status, width: float) -> Element:
    look = LOOKS[status]
    line = shapes.path(way, look.ribbon or look.colour or style.RIBBON, width, look.dashes)
    if status == "stray":
        return line._replace(attributes=line.attributes | {"stroke-opacity": _STRAY_OPACITY})
    return line


def _widths(ribbons: Sequence[Ribbon], in_proportion: bool) -> list[float]:
    most = max((ribbon.size for ribbon in ribbons), default=1)
    if not in_proportion:
        power = min(0.6, log(_THICKEST / THINNEST) / log(most + 1))
        return [round(THINNEST * ribbon.size**power, 1) for ribbon in ribbons]
    each = min(THINNEST, _PORT / most)
    return [
        _STRAY_WIDTH if x.status == "stray" else max(_THINNEST_MAIN, round(each * x.size, 1))
        for x in ribbons
    ]


class Band:
    """The ribbons between two columns, from `left` to `right`.

    Those between clones are as wide as their share. Elsewhere one mutation must stand out among
    hundreds, so their widths are not `in_proportion`.
    """

    def __init__(
        self,
        ribbons: Sequence[Ribbon],
        columns: Sequence[Column],
        left: float,
        right: float,
        in_proportion: bool,
    ) -> None:
        # Marked ribbons lie on top of the others, and the largest of them on top of all.
        self._ribbons = sorted(
            ribbons, key=lambda x: (x.status in CHANGES, x.status != "stray", x.size)
        )
        self._columns, self._ports = columns, (left, right)
        self._widths = _widths(self._ribbons, in_proportion)
        self._keys = [
            f"ribbon:{x.status}:{columns[0].keys[x.ends[0]]}:{columns[1].keys[x.ends[1]]}"
            for x in self._ribbons
        ]
        self._at_row: list[list[list[int]]] = [[[] for _ in column.rows] for column in columns]
        for at, ribbon in enumerate(self._ribbons):
            for side, row in enumerate(ribbon.ends):
                self._at_row[side][row].append(at)

    def keys_at(self, side: int, row: int) -> list[str]:
        return [self._keys[at] for at in self._at_row[side][row]]

    def regrafted(self, side: int) -> dict[int, Status]:
        """The clones of exceptions alone that hang from other mutations in the other tree.

        Their ribbons may well be level, and then only their lines show what differs.
        """
        joined = {(x.ends[side], x.ends[1 - side]) for x in self._ribbons} | {(None, None)}
        own, other = self._shared_above(side), self._shared_above(1 - side)
        found: dict[int, Status] = {}
        for row, meeting in enumerate(self._at_row[side]):
            ribbons = [self._ribbons[at] for at in meeting]
            if self._columns[side].rows[row].text.kind == "fold" or not ribbons:
                continue
            partners = [x.ends[1 - side] for x in ribbons]
            if all(x.status in CHANGES for x in ribbons) and not any(
                (own[row], near) in joined for at in partners for near in (at, other[at])
            ):
                found[row] = ribbons[-1].status
        return found

    def _shared_above(self, side: int) -> list[int | None]:
        """For each row, the nearest above it on its line that has a ribbon."""
        above: list[int | None] = []
        for row in self._columns[side].rows:
            at = row.parent
            above.append(at if at is None or self._at_row[side][at] else above[at])
        return above

    def parts(self) -> list[Part]:
        heights = [[0.0, 0.0] for _ in self._ribbons]
        leaders = [
            self._port(side, row, meeting, heights)
            for side, rows in enumerate(self._at_row)
            for row, meeting in enumerate(rows)
            if meeting
        ]
        return [self._part(at, *ends) for at, ends in enumerate(heights)] + leaders

    def _port(self, side: int, row: int, meeting: list[int], heights: list[list[float]]) -> Part:
        """Stack a row's ribbons in the order of their other ends; add a bar and a leader."""
        column, x = self._columns[side], self._ports[side]
        middle, widths = column.rows[row].middle, [self._widths[at] for at in meeting]
        total = sum(widths)
        height = min(total, _PORT)
        below = 0.0
        for at in sorted(meeting, key=lambda at: (self._ribbons[at].ends[1 - side], at)):
            width = self._widths[at]
            # Where they are too many for one row, they overlap evenly.
            share = below / (total - width) if len(meeting) > 1 else 0
            heights[at][side] = middle - height / 2 + width / 2 + share * (height - width)
            below += width
        tall, names = (
            max(height, 5),
            column.first_line_end(row) + (-_LEADER_GAP if side else _LEADER_GAP),
        )
        left = min(x, names)
        colour = LOOKS[self._ribbons[meeting[-1]].status].colour or style.RULE
        elements = [
            shapes.path(
                shapes.through([(x - left, tall / 2), (names - left, tall / 2)]), colour, 1, "1 3"
            ),
            shapes.rect(x - left - 1, 0, 2, tall, style.MUTED, corner=1),
        ]
        key, top = f"leader:{column.keys[row]}", round(middle - tall / 2, 1)
        return Part(key, "note", left, top, abs(x - names), tall, elements)

    def _part(self, at: int, start: float, end: float) -> Part:
        ribbon, width, (left, right) = self._ribbons[at], self._widths[at], self._ports
        top, span = min(start, end) - width / 2, right - left
        points = [
            (0, start - top),
            (span / 2, start - top),
            (span / 2, end - top),
            (span, end - top),
        ]
        way = "M{}C{} {} {}".format(*map(shapes.point, points))
        elements = [stroke(way, ribbon.status, width)]
        if ribbon.status in CHANGES:
            # A rim of paper keeps ribbons of one colour apart where they cross.
            elements.insert(0, shapes.path(way, style.PAPER, width + 1.2))
        word = LOOKS[ribbon.status].word
        heading = counted(ribbon.size, "mutation") + (f": {word}" if word else "")
        return Part(
            self._keys[at],
            "ribbon",
            left,
            round(top, 1),
            span,
            round(abs(start - end) + width, 1),
            elements,
            links=[
                column.keys[row] for column, row in zip(self._columns, ribbon.ends, strict=True)
            ],
            labels=ribbon.labels[:MOST_ON_HOVER],
            title=hover_text(ribbon.labels, ribbon.size, heading),
        )
