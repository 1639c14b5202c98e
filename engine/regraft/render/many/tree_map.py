"""The map of the trees as marks in pixels, which a report and the notebook both draw."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from regraft.base.printable import printable
from regraft.many.heat_map import HeatMap
from regraft.many.tree_map import TreeMap
from regraft.render.cells import shortened
from regraft.render.picture import style, svg

TYPE_SIZE = 12
# After Okabe and Ito. Each cluster also has a shape and a number, so that grey loses nothing.
COLOURS = ("#8792a2", "#2b8ccb", "#e07000", "#00a077", "#cc79a7", "#b09a00", "#8a6fe0")
_CORNERS = {2: (4, 45), 3: (3, -90), 4: (4, 0), 5: (3, 90), 6: (5, -90)}  # how many, and the first
_MARGINS, _SCALE_ROOM, _LEAST_HEIGHT = (34, 20), 14, 150
_LEAST_RADIUS, _MOST_RADIUS = 2.5, 13.0
_RING_GAP, _KEY_GAP = 4, 44
_MOST_NAMED, _LONGEST_NAME = 24, 22

_Area = tuple[float, float, float, float]


@dataclass(frozen=True)
class Spot:
    """One tree. `row` is its row in the map's trees, and `cluster` is 0 if it has none."""

    row: int
    x: float
    y: float
    radius: float
    outline: str
    cluster: int


@dataclass(frozen=True)
class Tag:
    """Words that start at `x`."""

    text: str
    x: float
    y: float
    bold: bool


@dataclass(frozen=True)
class MapLayout:
    """The spots come in the order of drawing. `lines` is one path."""

    width: float
    height: float
    spots: list[Spot]
    tags: list[Tag]
    lines: str


def map_layout(drawn: TreeMap, width: float, most_height: float, leaders: list[int]) -> MapLayout:
    """`leaders` has the position of each cluster's central tree, beside which its number goes."""
    trees, extent = drawn.trees, np.ptp(drawn.points, axis=0)
    room = np.array([width, most_height - _SCALE_ROOM]) - np.multiply(2, _MARGINS)
    scale = float((room / np.maximum(extent, 1e-12)).min())
    height = max(_LEAST_HEIGHT, extent[1] * scale + 2 * _MARGINS[1] + _SCALE_ROOM)
    places = (drawn.points - drawn.points.min(axis=0) - extent / 2) * scale
    places += [width / 2, (height - _SCALE_ROOM) / 2]
    spots = [
        Spot(row, x, y, radius, outline(cluster or 0, x, y, radius), cluster or 0)
        for row, ((x, y), radius, cluster) in enumerate(
            zip(places.round(1).tolist(), _radii(drawn), trees.clusters, strict=True)
        )
    ]
    tags = _tags(trees, spots, leaders, _Tagger(width, height - _SCALE_ROOM, spots))
    step = _round_step(width / 5 / scale)
    lines = f"M8 {svg.number(height - 14)}v5h{svg.number(step * scale)}v-5"
    tags.append(Tag(f"a distance of {step:,.10g}", step * scale + 14, height - 11, False))
    if trees.centre is not None:
        centre = spots[trees.centre]
        lines += outline(0, centre.x, centre.y, 1.25 * centre.radius + _RING_GAP)
    # The lightest trees lie at the bottom. Of the others, a small one must not hide under a large.
    spots.sort(key=lambda spot: (spot.radius > _LEAST_RADIUS, -spot.radius))
    return MapLayout(width, height, spots, tags, lines)


def _tags(trees: HeatMap, spots: list[Spot], leaders: list[int], tagger: "_Tagger") -> list[Tag]:
    """A few trees get their names. Among many, each cluster's central tree gets its number."""
    if len(spots) <= _MOST_NAMED:
        texts = {row: printable(shortened(x, _LONGEST_NAME)) for row, x in enumerate(trees.names)}
    else:
        numbers = {position: str(number) for number, position in enumerate(leaders, start=1)}
        texts = {row: numbers[at] for row, at in enumerate(trees.positions) if at in numbers}
    tags = []
    if (centre := trees.centre) is not None:
        own = texts.pop(centre, None)
        text = f"central: {own}" if len(spots) <= _MOST_NAMED else "central"
        tags.append(tagger.beside(spots[centre], text, _RING_GAP + 3, bold=True))
    tags += [tagger.beside(spots[row], x, 3, len(spots) > _MOST_NAMED) for row, x in texts.items()]
    return [tag for tag in tags if tag]


def map_svg(layout: MapLayout, names: Sequence[str], key: Sequence[str]) -> str:
    """`key` says what each cluster's mark stands for."""
    parts = [
        f'<path d="{spot.outline}" fill="{COLOURS[spot.cluster]}" fill-opacity="0.8" '
        f'stroke="{style.PAPER}" stroke-width="0.6">'
        f"<title>{escape(printable(names[spot.row]))}</title></path>"
        for spot in layout.spots
    ]
    parts.append(f'<path d="{layout.lines}" fill="none" stroke="{style.INK}" stroke-width="1.6"/>')
    halo = f' stroke="{style.PAPER}" stroke-width="3" paint-order="stroke"'
    for tag in layout.tags:
        look = f'{halo} font-weight="bold"' if tag.bold else halo
        ink = style.INK if tag.bold else style.MUTED
        parts.append(svg.text(tag.text, tag.x, tag.y, ink, TYPE_SIZE, look))
    meanings = [printable(shortened(each, 2 * _LONGEST_NAME)) for each in key]
    x, y = 13, layout.height + TYPE_SIZE
    for number, meaning in enumerate(meanings, start=1):
        parts.append(f'<path d="{outline(number, x, y, 5)}" fill="{COLOURS[number]}"/>')
        parts.append(svg.text(meaning, x + 12, y, style.INK, TYPE_SIZE))
        x += style.text_width(meaning, TYPE_SIZE) + _KEY_GAP
    size = max(layout.width, x - _KEY_GAP + 14), layout.height + (2 * TYPE_SIZE if key else 0)
    return svg.document("".join(parts), *size, size[0], "A map of the trees.")


def outline(cluster: int, x: float, y: float, radius: float) -> str:
    """A cluster's shape, with the area of a circle of this radius."""
    if cluster not in _CORNERS:
        arc = "a{0} {0} 0 1 0 ".format(svg.number(radius))
        across = svg.number(2 * radius)
        return f"M{svg.number(x - radius)} {svg.number(y)}{arc}{across} 0{arc}-{across} 0"
    corners, first = _CORNERS[cluster]
    reach = radius * math.sqrt(2 * math.pi / corners / math.sin(2 * math.pi / corners))
    angles = (math.radians(first + 360 * corner / corners) for corner in range(corners))
    points = (
        f"{svg.number(x + reach * math.cos(angle))} {svg.number(y + reach * math.sin(angle))}"
        for angle in angles
    )
    return f"M{'L'.join(points)}z"


def _radii(drawn: TreeMap) -> list[float]:
    """The area goes by the weight, down to a size that can be seen. A crowd gets smaller marks."""
    shares = np.array(drawn.trees.weights) / (max(drawn.trees.weights) or 1)
    largest = min(_MOST_RADIUS, _LEAST_RADIUS + 22 / math.sqrt(max(shares.sum(), 1)))
    return list(np.maximum(largest * np.sqrt(shares), _LEAST_RADIUS).round(1).tolist())


def _round_step(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)


class _Tagger:
    """Puts words beside a spot, on the side where they hide least, and never on other words."""

    def __init__(self, width: float, height: float, spots: list[Spot]) -> None:
        self._size = width, height
        self._spots = [
            (s.x - s.radius, s.y - s.radius, s.x + s.radius, s.y + s.radius) for s in spots
        ]
        self._tags: list[_Area] = []

    def beside(self, spot: Spot, text: str, gap: float, bold: bool) -> Tag | None:
        """A plain tag that would hide a spot is left out."""
        free = [
            (sum(_overlap(area, other) for other in self._spots), area)
            for area in self._places(
                spot, 1.25 * spot.radius + gap, style.text_width(text, TYPE_SIZE)
            )
            if not any(_overlap(area, other) for other in self._tags)
        ]
        hidden, area = min(free, key=lambda place: place[0], default=(0, None))
        if area is None or (hidden and not bold):
            return None
        self._tags.append(area)
        return Tag(text, round(area[0], 1), round(area[1] + TYPE_SIZE / 2, 1), bold)

    def _places(self, spot: Spot, gap: float, width: int) -> Iterator[_Area]:
        over = min(max(spot.x - width / 2, 2), self._size[0] - width - 2)
        level = spot.y - TYPE_SIZE / 2
        for left, top in (
            (over, spot.y - gap - TYPE_SIZE),
            (over, spot.y + gap),
            (spot.x + gap, level),
            (spot.x - gap - width, level),
        ):
            if min(left, top, self._size[0] - left - width, self._size[1] - top - TYPE_SIZE) >= 0:
                yield left, top, left + width, top + TYPE_SIZE


def _overlap(one: _Area, other: _Area) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
