"""A clone's share of the cells as a quiet bar, which stays small for any number of samples."""

from collections.abc import Sequence

import numpy as np

from regraft.render.cells import shortened
from regraft.render.picture import shapes, style
from regraft.render.picture.figure import Element, LegendEntry
from regraft.wording.shares import percent

# Up to this many samples each has a column. Of more, one bar shows the range.
_MOST_COLUMNS = 10
_BAR, _BAR_HEIGHT = 26, 6
_COLUMN, _COLUMN_HEIGHT = 4, 12
_BEFORE_FIGURE = 3
_FIGURE = style.text_width("100%", style.SMALL_FONT_SIZE)
_MOST_ON_HOVER = 12
_LONGEST_SAMPLE = 40


def bar_width(samples: int) -> int:
    if samples == 1:
        return _BAR + _BEFORE_FIGURE + _FIGURE
    return samples * _COLUMN - 1 if samples <= _MOST_COLUMNS else _BAR


def bar(shares: Sequence[float], x: float, middle: float) -> list[Element]:
    """It starts at `x`, and is `bar_width` wide."""
    if 1 < len(shares) <= _MOST_COLUMNS:
        top, elements = middle - _COLUMN_HEIGHT / 2, []
        for at, share in enumerate(shares):
            left, tall = x + at * _COLUMN, _visible(share, _COLUMN_HEIGHT)
            elements.append(shapes.rect(left, top, _COLUMN - 1, _COLUMN_HEIGHT, style.FAINT))
            elements.append(
                shapes.rect(left, top + _COLUMN_HEIGHT - tall, _COLUMN - 1, tall, style.MUTED)
            )
        return elements
    top, low, high = middle - _BAR_HEIGHT / 2, min(shares), max(shares)
    track = shapes.rect(x, top, _BAR, _BAR_HEIGHT, style.FAINT)
    if len(shares) == 1:
        figure, size = brief_share(shares), style.SMALL_FONT_SIZE
        start = x + bar_width(1) - style.text_width(figure, size)
        filled = shapes.rect(x, top, _visible(high, _BAR), _BAR_HEIGHT, style.RULE)
        return [track, filled, shapes.text(figure, start, middle, style.MUTED, size)]
    extent = shapes.rect(x + low * _BAR, top, (high - low) * _BAR, _BAR_HEIGHT, style.RULE)
    tick = x + float(np.median(shares)) * (_BAR - 1.5)
    return [track, extent, shapes.rect(tick, top - 2, 1.5, _BAR_HEIGHT + 4, style.INK)]


def bar_entry(samples: int) -> LegendEntry:
    """A clone's bar counts its descendants too, as they carry its mutations."""
    if samples == 1:
        example, meaning = [0.6], "of tumour cells, subclones included"
    elif samples <= _MOST_COLUMNS:
        example = [1 - at / samples for at in range(samples)]
        meaning = f"share of tumour cells in each of {samples} samples"
    else:
        example = [0.2, 0.8, *[0.5] * _MOST_COLUMNS]
        meaning = f"share of tumour cells: range and median of {samples} samples"
    return LegendEntry(bar(example, 0, 0), bar_width(samples), meaning)


def brief_share(shares: Sequence[float]) -> str:
    """`62%`, or `5–62%` over several samples. Some cells never read as none, nor most as all."""
    low, high = (_whole_percent(share) for share in (min(shares), max(shares)))
    return f"{high}%" if low == high else f"{low}–{high}%"


def shares_on_hover(samples: Sequence[str], shares: Sequence[float]) -> str:
    if len(samples) == 1:
        return f"In {percent(shares[0])} of the tumour cells"
    if len(samples) > _MOST_ON_HOVER:
        extent = f"{percent(min(shares))} to {percent(max(shares))}"
        return f"In {extent} of the tumour cells, over {len(samples)} samples"
    each = zip(samples, shares, strict=True)
    lines = (f"  {shortened(name, _LONGEST_SAMPLE)}: {percent(share)}" for name, share in each)
    return "\n".join(["Share of the tumour cells", *lines])


def _whole_percent(share: float) -> str:
    if 1e-9 < share < 0.01:
        return "<1"
    return ">99" if 0.99 < share < 1 - 1e-9 else f"{100 * share:.0f}"


def _visible(share: float, length: int) -> float:
    return max(1.0, round(share * length, 1)) if share > 1e-9 else 0.0
