"""Box plots of scores: a panel for each measure, two abreast, each as wide as a phone."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from math import ceil, floor, log10

import numpy as np

from regraft.measures.row import Measure
from regraft.render.cells import shortened
from regraft.render.pages import parts
from regraft.render.picture import style, svg
from regraft.render.report import paper
from regraft.render.report.model import Block
from regraft.wording.score import figure

_COLOURS = (
    (style.BLUE, style.PALE_BLUE),
    (style.VERMILION, style.PALE_VERMILION),
    (style.PURPLE, style.PALE_PURPLE),
    (style.INK, style.FAINT),
)
_PANEL = paper.WIDTH / 2
_ROW, _HEAD, _AXIS, _BOX = 19, 38, 26, 6
_LONGEST_NAME = 16
_MOST_DOTS = 40
_SMALL = style.SMALL_FONT_SIZE
_LEAST_COUNT_SCALE = 10


@dataclass(frozen=True)
class BoxOfValues:
    """`series` picks its colour. Boxes of one `group` stand together under that name."""

    name: str
    values: Sequence[float]
    series: int = 0
    group: str = ""


def box_plots(
    panels: Sequence[tuple[Measure, Sequence[BoxOfValues]]], description: str
) -> list[Block]:
    """A picture for each two panels, so that a page can break between them."""
    blocks: list[Block] = []
    for start in range(0, len(panels), 2):
        drawn = [_panel(*panel) for panel in panels[start : start + 2]]
        body = "".join(svg.moved_to(at * _PANEL, 0, own) for at, (own, _) in enumerate(drawn))
        height = max(height for _, height in drawn)
        picture = svg.document(body, paper.WIDTH, height, paper.WIDTH, description)
        blocks.append(parts.picture(picture, description))
    return blocks


def _scale(measure: Measure, values: Sequence[float]) -> tuple[float, float]:
    """A count's scale ends at a round number, and leaves room past a few changes."""
    low, high = min(0, *values, 0), measure.range[1]
    if high is None:
        most = max([_LEAST_COUNT_SCALE, *(1.1 * value for value in values if value < np.inf)])
        step = 2 * 10 ** floor(log10(most) - 0.6)
        high = step * ceil(most / step)
    return (measure.range[0] if low < 0 else 0), high


def _panel(measure: Measure, boxes: Sequence[BoxOfValues]) -> tuple[str, float]:
    low, high = _scale(measure, [value for box in boxes for value in box.values])
    names = [shortened(box.name, _LONGEST_NAME) for box in boxes]
    left = 14 + max(style.text_width(name, _SMALL) for name in names)
    length = _PANEL - left - 26

    def along(value: float) -> float:
        return round(left + length * (min(max(value, low), high) - low) / (high - low), 1)

    shapes, y, group = [], float(_HEAD), ""
    for name, box in zip(names, boxes, strict=True):
        if box.group != group:
            group = box.group
            words = shortened(group, style.cells_within(_PANEL - 16, _SMALL))
            width = style.text_width(words, _SMALL) + 6
            shapes.append(
                f'<rect x="2" y="{y + 2}" width="{width}" height="16" fill="{style.PAPER}"/>'
            )
            shapes.append(svg.text(words, 4, y + 11, style.INK, _SMALL, ' font-weight="bold"'))
            y += _ROW
        shapes.append(svg.text(name, 4, y + _ROW / 2, style.INK, _SMALL))
        if box.values:
            shapes.append(_box(box, [along(value) for value in box.values], y + _ROW / 2))
        y += _ROW
    frame = [
        svg.text(measure.title, 4, 12, style.INK, more=' font-weight="bold"'),
        svg.text(f"{measure.better} is closer", 4, 27, style.MUTED, _SMALL),
    ]
    for tick in (low, (low + high) / 2, high):
        x, words = along(tick), figure(tick)
        frame.append(f'<path d="M{x} {_HEAD}V{y + 3}" stroke="{style.FAINT}"/>')
        x = min(
            x - style.text_width(words, _SMALL) / 2, _PANEL - 4 - style.text_width(words, _SMALL)
        )
        frame.append(svg.text(words, x, y + 12, style.MUTED, _SMALL))
    return "".join([*frame, *shapes]), y + _AXIS


def _box(box: BoxOfValues, places: list[float], y: float) -> str:
    """Tukey's: whiskers reach 1.5 boxes. A few values are all shown, and of many the outliers."""
    line, fill = _COLOURS[box.series % len(_COLOURS)]
    first, median, third = (round(float(x), 1) for x in np.percentile(places, [25, 50, 75]))
    reach = 1.5 * (third - first)
    inside = [x for x in places if first - reach <= x <= third + reach]
    dots = places if len(places) <= _MOST_DOTS else sorted(set(map(round, set(places) - {*inside})))
    return "".join(
        [
            f'<g class="regraft-box"><title>{escape(shortened(box.name, 200))}</title>',
            f'<path d="M{min(inside)} {y}H{max(inside)}" stroke="{line}"/>',
            f'<rect x="{first}" y="{y - _BOX}" width="{third - first:.1f}" height="{2 * _BOX}" ',
            f'fill="{fill}" stroke="{line}"/>',
            *(f'<circle cx="{x}" cy="{y}" r="1.8" fill="{line}" opacity="0.55"/>' for x in dots),
            f'<path d="M{median} {y - _BOX - 1}v{2 * _BOX + 2}" ',
            f'stroke="{line}" stroke-width="2.5"/>',
            "</g>",
        ]
    )
