"""A heat map as SVG. The cells are one embedded PNG, a pixel each, so that many stay small."""

import struct
import zlib
from base64 import b64encode
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from regraft.many.heat_map import HeatMap
from regraft.measures.table import TABLE
from regraft.render.cells import shortened
from regraft.render.picture import style, svg

_WIDTH = 688
_SIDE = 480
_LARGEST_CELL = 40
_MARGIN = 12
_GAP = 6
_BAND = 16
_BARS = 56
_RAMP = 130
_SMALL = style.SMALL_FONT_SIZE
_LEAST_CELL_NAMED, _LEAST_CELL_NUMBERED = 12, 24
_LONGEST_NAME = 24
_DARK = 0.55

# From near to far. Blue and orange stay apart for readers with any common colour blindness.
_EXACT = ((247, 251, 255), (158, 202, 225), (49, 130, 189), (8, 48, 107))
_BOUNDED = ((255, 240, 222), (253, 184, 120), (225, 100, 20), (127, 39, 4))
_NO_VALUE = (176, 176, 176)


def heat_map_svg(heat_map: HeatMap) -> str:
    return _Drawing(heat_map).document()


class _Drawing:
    def __init__(self, heat_map: HeatMap) -> None:
        self._map = heat_map
        values = heat_map.values
        self._missing, self._bounded = np.isnan(values), heat_map.lower_bounds < values
        self._shades, self._ends = heat_map.shades()
        self._tall, self._wide = (min(_LARGEST_CELL, _SIDE / count) for count in values.shape)
        self._height, self._width = self._tall * values.shape[0], self._wide * values.shape[1]
        self._rows = _names(heat_map.names, self._tall)
        self._columns = _names(heat_map.column_names, self._wide)
        self._band = _BAND + _GAP // 2 if any(heat_map.clusters) else 0

    def document(self) -> str:
        left = _MARGIN + _room_for(self._rows) + self._band
        top = _MARGIN + max(_room_for(self._columns) + self._band, style.LINE_HEIGHT)
        key, key_width = self._key()
        parts = [*self._cells(), *self._labels(), *self._clusters(), *self._weights()]
        body = svg.moved_to(left, top, "".join(parts))
        body += svg.moved_to(_MARGIN, top + self._height + 2 * _MARGIN, key)
        beside = _BARS + 2 * _GAP + 60 if self._map.weights else 0
        width = max(left + self._width + beside, _MARGIN + key_width) + _MARGIN
        title = f"A heat map of the {TABLE[self._map.measure].noun}."
        height = top + self._height + 3 * _MARGIN + 30
        return svg.document(body, width, height, _WIDTH, title)

    def _cells(self) -> Iterator[str]:
        pixels = _coloured(self._shades, _EXACT)
        pixels[self._bounded] = _coloured(self._shades[self._bounded], _BOUNDED)
        pixels[self._missing] = _NO_VALUE
        yield _image(pixels, self._width, self._height)
        yield _box(0, 0, self._width, self._height, "none", style.RULE)
        if min(self._tall, self._wide) < _LEAST_CELL_NUMBERED:
            return
        for (row, column), value in np.ndenumerate(self._map.values):
            shown = "NA" if self._missing[row, column] else self._number(value)
            if self._bounded[row, column]:
                shown = f"≤{shown}"
            ink = style.PAPER if self._shades[row, column] > _DARK else style.INK
            if style.text_width(shown, _SMALL) <= self._wide:
                yield _centred(shown, (column + 0.5) * self._wide, (row + 0.5) * self._tall, ink)

    def _labels(self) -> Iterator[str]:
        start = self._band + _GAP
        for row, name in enumerate(self._rows):
            x = -start - style.text_width(name, _SMALL)
            yield svg.text(name, x, (row + 0.5) * self._tall, style.INK, _SMALL)
        for column, name in enumerate(self._columns):
            upright = svg.text(name, start, (column + 0.5) * self._wide, style.INK, _SMALL)
            yield f'<g transform="rotate(-90)">{upright}</g>'

    def _clusters(self) -> Iterator[str]:
        start = 0.0
        for number, members in groupby(self._map.clusters):
            size = len(list(members)) * self._tall
            if number:
                fill = style.MUTED if number % 2 else style.INK
                yield _box(-self._band, start, _BAND, size, fill, style.PAPER)
                yield _box(start, -self._band, size, _BAND, fill, style.PAPER)
                yield _box(start, start, size, size, "none", style.INK)
            if number and size >= _SMALL:
                along, across = start + size / 2, _BAND / 2 - self._band
                yield _centred(str(number), across, along, style.PAPER)
                yield _centred(str(number), along, across, style.PAPER)
            start += size

    def _weights(self) -> Iterator[str]:
        weights, left = self._map.weights, self._width + _GAP
        if not any(weights):
            return
        yield svg.text("weight", left, -_GAP - 2, style.MUTED, _SMALL)
        lengths = np.array(weights) / max(weights) * _BARS
        thick = max(1.0, min(10.0, 0.7 * self._tall))
        bars = "".join(
            f"M{svg.number(left)} {svg.number((row + 0.5) * self._tall)}h{svg.number(length)}"
            for row, length in enumerate(lengths.tolist())
        )
        yield f'<path d="{bars}" stroke="{style.RULE}" stroke-width="{svg.number(thick)}"/>'
        if (centre := self._map.centre) is not None:
            place = left + _BARS + _GAP, (centre + 0.5) * self._tall
            yield svg.text("◀ central", *place, style.INK, _SMALL, ' font-weight="bold"')

    def _key(self) -> tuple[str, float]:
        ramps = [(TABLE[self._map.measure].noun, _EXACT)]
        if self._bounded.any():
            ramps.append(("upper bound, not proved", _BOUNDED))
        parts, x = [], 0.0
        for caption, colours in ramps:
            nearest, largest = map(self._number, self._ends)
            width = max(_RAMP, style.text_width(caption, _SMALL))
            ramp = _image(_coloured(np.linspace(0, 1, 64)[None], colours), width, 9)
            parts += [
                svg.text(caption, x, 0, style.INK, _SMALL),
                svg.moved_to(x, 8, ramp + _box(0, 0, width, 9, "none", style.FAINT)),
                svg.text(nearest, x, 25, style.MUTED, _SMALL),
                svg.text(
                    largest, x + width - style.text_width(largest, _SMALL), 25, style.MUTED, _SMALL
                ),
            ]
            x += width + 2 * _MARGIN
        if self._missing.any():
            grey = "#{:02x}{:02x}{:02x}".format(*_NO_VALUE)
            parts += [svg.text("no value", x, 0, style.INK, _SMALL), _box(x, 8, 46, 9, grey, grey)]
            x += 46
        return "".join(parts), x

    def _number(self, value: float) -> str:
        return f"{value:.0f}" if TABLE[self._map.measure].whole else f"{value:.2f}"


def _names(names: Sequence[str], cell: float) -> list[str]:
    return [shortened(name, _LONGEST_NAME) for name in names] if cell >= _LEAST_CELL_NAMED else []


def _room_for(names: list[str]) -> int:
    return max((style.text_width(name, _SMALL) + _GAP for name in names), default=0)


def _centred(words: str, x: float, y: float, ink: str) -> str:
    return svg.text(words, x - style.text_width(words, _SMALL) / 2, y, ink, _SMALL)


def _box(x: float, y: float, width: float, height: float, fill: str, stroke: str) -> str:
    size = 'x="{}" y="{}" width="{}" height="{}"'.format(*map(svg.number, (x, y, width, height)))
    return f'<rect {size} fill="{fill}" stroke="{stroke}"/>'


def _coloured(shades: NDArray[np.float64], ramp: Sequence[Sequence[int]]) -> NDArray[np.uint8]:
    stops = np.linspace(0, 1, len(ramp))
    channels = [np.interp(shades, stops, channel) for channel in np.transpose(ramp)]
    return np.stack(channels, axis=-1).astype(np.uint8)


def _image(pixels: NDArray[np.uint8], width: float, height: float) -> str:
    return (
        f'<image width="{svg.number(width)}" height="{svg.number(height)}" '
        'preserveAspectRatio="none" style="image-rendering:pixelated" '
        f'href="data:image/png;base64,{b64encode(_png(pixels)).decode()}"/>'
    )


def _png(pixels: NDArray[np.uint8]) -> bytes:
    """Eight-bit RGB without filters, which is too little to need an imaging library."""
    height, width, _ = pixels.shape
    lines = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))
    chunks = (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 2, 0, 0, 0),
        b"IDAT" + zlib.compress(lines.tobytes()),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
