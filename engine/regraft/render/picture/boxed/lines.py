"""A box's groups set as lines of text, which fix the box's size."""

from collections.abc import Iterator, Sequence

from regraft.render.picture.boxed.boxes import BoxSign, Line
from regraft.render.picture.contents import LabelGroup
from regraft.render.picture.marks import sign_width
from regraft.render.picture.model import Mark
from regraft.render.picture.share_bars import bar_width
from regraft.render.picture.style import (
    ASSUMED_INDENT,
    BAND_INSET,
    EMPTY_NODE,
    LINE_HEIGHT,
    PADDING_X,
    PADDING_Y,
    text_width,
)

_NARROWEST_BOX = 22
_BADGE_GAP = 2


def set_lines(
    groups: Sequence[LabelGroup],
    names: Sequence[str],
    highlighted: frozenset[str] = frozenset(),
    assumed: bool = False,
    samples: int = 0,
) -> tuple[tuple[Line, ...], int, int]:
    """The lines, and the width and height of the box that holds them.

    `names` are what to write for each group's labels or its caption, one after another. With
    `samples`, a line's room is left at the bottom for a bar.
    """
    if not groups:
        return (), EMPTY_NODE, EMPTY_NODE
    to_write = iter(names)
    texts = [_texts(group, to_write) for group in groups]
    width = max(_NARROWEST_BOX, bar_width(samples) + 2 * PADDING_X) if samples else _NARROWEST_BOX
    inset = BAND_INSET if len(groups) > 1 else 0
    left = PADDING_X + inset + (ASSUMED_INDENT if assumed else 0)
    for rows, group in zip(texts, groups, strict=True):
        room = sum(sign_width(*sign) + _BADGE_GAP for sign in group.mark.signs)
        for text, _, _ in rows:
            width, room = max(width, left + text_width(text) + room + PADDING_X + inset), 0

    lines, y = [], inset
    for number, (group, rows) in enumerate(zip(groups, texts, strict=True)):
        y += PADDING_Y
        placed = _badges(group.mark, width - inset)
        for text, label, count in rows:
            length = text_width(text)
            alone = len(groups) == len(rows) == 1 and not (placed or assumed)
            x = (width - length) / 2 if alone else left
            status, asked = group.mark.status, label in highlighted
            lines.append(
                Line(text, x, y, length, LINE_HEIGHT, label, status, placed, asked, number, count)
            )
            y, placed = y + LINE_HEIGHT, ()
        y += PADDING_Y
    return tuple(lines), width, y + inset + (LINE_HEIGHT if samples else 0)


def _texts(group: LabelGroup, names: Iterator[str]) -> list[tuple[str, str | None, int]]:
    """Each line's text, its label, and the number of labels that it stands for."""
    if group.caption is not None:
        return [(next(names), None, group.more)]
    if group.more and len(group.labels) == 1:
        # The line reads as the unit's name does in the sentences.
        return [(f"{next(names)} +{group.more}", group.labels[0], 1 + group.more)]
    rows: list[tuple[str, str | None, int]] = [(next(names), label, 1) for label in group.labels]
    return [*rows, (f"+{group.more:,} more", None, group.more)] if group.more else rows


def _badges(mark: Mark, box_width: int) -> tuple[BoxSign, ...]:
    placed, x = [], box_width - 1
    for status, number in reversed(mark.signs):
        width = sign_width(status, number)
        x -= width + _BADGE_GAP
        placed.append(BoxSign(number, status, x, width, number in mark.assumed))
    return tuple(reversed(placed))
