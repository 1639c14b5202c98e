"""One tree drawn as rows: a dot for each clone, lanes between the dots, and names beside them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import log10

from regraft.render.picture import shapes, style
from regraft.render.picture.aligned.words import SIGN_GAP, SPACE, Lines, RowText, Word, line_width
from regraft.render.picture.figure import Element, LabelSpot, Part, part_key
from regraft.render.picture.marks import LOOKS, lettering, sign, sign_width
from regraft.render.picture.model import Status
from regraft.render.picture.scene import Scene
from regraft.render.picture.share_bars import bar, bar_width, shares_on_hover

PITCH = 18
LANE = 16
_BEND = 9
_DOT = 7  # from a row's start to the middle of its dot
_BEFORE_BAR = 2 * _DOT + 3


def before_names(text: RowText) -> int:
    """The room for a row's dot, and for its bar if it has one."""
    return _BEFORE_BAR + (bar_width(len(text.shares)) + SPACE if text.shares else 0)


@dataclass(frozen=True)
class CloneRow:
    """A clone or a fold in its place. `parent` is the index of a row, and `top` is in lines."""

    text: RowText
    parent: int | None
    lane: int
    top: int
    lines: Lines

    @cached_property
    def width(self) -> int:
        return before_names(self.text) + max(map(line_width, self.lines))

    @property
    def end(self) -> int:
        return self.lane * LANE + self.width

    @property
    def middle(self) -> float:
        """The height of its dot."""
        return (self.top + 0.5) * PITCH


class Column:
    """Rows from the top down. A `mirrored` tree has its root at the right end of `width`."""

    def __init__(
        self, scene: Scene, rows: Sequence[CloneRow], side: str | None, width: float, mirrored: bool
    ) -> None:
        self._scene, self.rows, self._side = scene, rows, side
        self._width, self._mirrored = width, mirrored
        names = scene.ids()
        self._names = [names[row.text.nodes[0]] if row.text.nodes else "" for row in rows]
        self.keys = [
            part_key(row.text.kind, side, name) for row, name in zip(rows, self._names, strict=True)
        ]

    def across(self, x: float) -> float:
        """From a distance to the tree's own edge of the picture."""
        return self._width - x if self._mirrored else x

    def edges(self, marked: Mapping[int, Status]) -> Iterator[Part]:
        """The line up from each row. Those of the `marked` rows are coloured, and lie on top."""
        for at in sorted(range(len(self.rows)), key=marked.__contains__):
            row = self.rows[at]
            if row.parent is None:
                continue
            above = self.rows[row.parent]
            start, end = (self.across(x.lane * LANE + _DOT) for x in (above, row))
            left, height = min(start, end), row.middle - above.middle
            points = [(start - left, 0.0), (start - left, height)]
            if start != end:
                points.append((end - left, height))
            way = shapes.through(points, _BEND)
            dashes = "2 2" if above.text.kind == "added-root" else None
            colour = LOOKS[marked.get(at, "plain")].colour
            elements = [shapes.path(way, colour or style.RULE, 2.4 if colour else 1.5, dashes)]
            strength = self._scene.notes.get(row.text.nodes[0], ("", None))[1]
            if strength is not None and row.text.kind != "fold":
                # Siblings share the lane, so only the last stretch shows a child's strength.
                points[0] = points[0][0], height - PITCH / 2 if start != end else 0
                way = shapes.through(points, _BEND)
                elements.append(shapes.path(way, style.MUTED, style.edge_thickness(strength)))
            links = [self.keys[row.parent], self.keys[at]]
            size = abs(start - end), height
            key = f"edge:{links[1]}"
            yield Part(key, "edge", left, above.middle, *size, elements, self._side, links=links)

    def first_line_end(self, at: int) -> float:
        row = self.rows[at]
        return self.across(row.lane * LANE + before_names(row.text) + line_width(row.lines[0]))

    def part(self, at: int, links: Sequence[str]) -> Part:
        row, text = self.rows[at], self.rows[at].text
        elements, spots, indent = list(self._dot(row)), [], before_names(text)
        if text.shares:
            start = row.width - indent + SPACE if self._mirrored else _BEFORE_BAR
            elements += bar(text.shares, start, PITCH / 2)
        if len(row.lines) > 1:
            # Further lines must not read as further clones.
            x = -2 if self._mirrored else indent - 3
            size = row.width - indent + 5, len(row.lines) * PITCH - 2
            elements.append(shapes.rect(x, 1, *size, style.TINT, style.FAINT, 4))
        for number, line in enumerate(row.lines):
            x = row.width - indent - line_width(line) if self._mirrored else indent
            for word in line:
                asked = word.label in self._scene.highlighted
                elements += word_elements(word, x, (number + 0.5) * PITCH, asked)
                if word.count:
                    spots.append(
                        LabelSpot(word.label, x - 2, number * PITCH + 1, word.width + 4, PITCH - 2)
                    )
                x += word.width + SPACE
        written = {word.text.removesuffix(",") for line in row.lines for word in line}
        hovered = [text.on_hover(written)]
        if text.shares:
            hovered.insert(0, shares_on_hover(self._scene.samples, text.shares))
        return Part(
            self.keys[at],
            text.kind,
            self.across(row.end) if self._mirrored else row.lane * LANE,
            row.top * PITCH,
            row.width,
            len(row.lines) * PITCH,
            elements,
            self._side,
            text.nodes,
            parent=None if row.parent is None else self.keys[row.parent],
            links=links,
            spots=spots,
            title="\n".join(filter(None, hovered)) or None,
        )

    def _dot(self, row: CloneRow) -> Iterator[Element]:
        x, y = row.width - _DOT if self._mirrored else _DOT, PITCH / 2
        if row.text.kind == "fold":
            outwards = -1 if self._mirrored else 1
            yield from fold_sign(x, y, outwards if row.text.is_branched else 0)
        elif row.text.labels:
            fill = style.INK if row.text.is_compared else style.RULE
            yield shapes.circle(x, y, round(min(5.5, 3.4 + log10(row.text.size)), 1), fill)
        else:
            yield empty_sign(x, y)


def empty_sign(x: float, y: float) -> Element:
    return shapes.circle(x, y, 3.2, style.PAPER, style.INK)


def fold_sign(x: float, y: float, branch: int = 0) -> list[Element]:
    """`branch` is 1 or -1 for a fold that holds branches, which stick out to the right or left."""
    capsule = shapes.rect(x - 3.5, y - 7, 7, 14, style.PAPER, style.MUTED, 3.5)
    dots = [shapes.circle(x, y + down, 1, style.INK) for down in (-3.5, 0, 3.5)]
    twigs = [
        shapes.through([(x + 3.5 * branch, y + d), (x + 7 * branch, y + d + 3)]) for d in (-3, 2)
    ]
    behind = [shapes.path("".join(twigs), style.MUTED, 1.2)] if branch else []
    return [*behind, capsule, *dots]


def fork_sign() -> list[Element]:
    lane = shapes.path(shapes.through([(3, -5), (3, 5), (16, 5)], _BEND), style.RULE, 1.5)
    return [lane, shapes.circle(3, -5, 3, style.INK), shapes.circle(16, 5, 3, style.INK)]


def word_elements(word: Word, x: float, middle: float, highlighted: bool = False) -> list[Element]:
    elements, look = [], LOOKS[word.mark.status]
    for status, number in word.mark.signs:
        elements += sign(status, number, x, middle, number in word.mark.assumed)
        x += sign_width(status, number) + SIGN_GAP
    ink = look.colour or (look.ink if word.label is not None or word.is_title else style.MUTED)
    return elements + lettering(word.text, word.mark.status, x, middle, ink, highlighted)
