"""A layout of boxes as a figure."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from regraft.render.picture import shapes, style
from regraft.render.picture.boxed.boxes import Box, BoxEdge, Layout, Line
from regraft.render.picture.boxed.lines import set_lines
from regraft.render.picture.contents import LabelGroup
from regraft.render.picture.figure import (
    Attributes,
    Element,
    Figure,
    LabelSpot,
    LegendEntry,
    Part,
    part_key,
)
from regraft.render.picture.legend import hover_text, number_entries, word_entry
from regraft.render.picture.marks import LOOKS, lettering, sign
from regraft.render.picture.model import ASIDE, Kind, Mark, Status
from regraft.render.picture.share_bars import bar, bar_entry, bar_width, shares_on_hover

_CORNER = 4
_DOTTED: Attributes = {"stroke-linecap": "round", "stroke-dasharray": "0.1 4"}


def boxed_figure(
    layout: Layout, side: str | None = None, names: Sequence[str] | None = None
) -> Figure:
    """The parts' keys are made of `side` and the nodes' `names`, or else of their positions."""

    def name(box: Box) -> str:
        return "" if not box.nodes else names[box.nodes[0]] if names else str(box.nodes[0])

    boxes = layout.boxes
    keys = [part_key(box.kind, side, name(box)) for box in boxes]
    # Edges share stretches, and the marked ones must lie on top.
    edges = sorted(layout.edges, key=lambda edge: (edge.status != "plain", edge.strength or 0))
    parts = [_edge_part(edge, boxes, keys, side) for edge in edges]
    for box, key in zip(boxes, keys, strict=True):
        spelt = [line for line in box.lines if line.label is not None or line.count]
        parts.append(
            Part(
                key,
                box.kind,
                box.x,
                box.y,
                box.width,
                box.height,
                list(_box_elements(box)),
                side,
                box.nodes,
                parent=None if box.parent is None else keys[box.parent],
                spots=[LabelSpot(x.label, 2, x.y, box.width - 4, x.height) for x in spelt],
                title=hover_text(
                    [x.label for x in spelt if x.label and not x.text.startswith(x.label)],
                    heading=shares_on_hover(box.samples, box.shares) if box.shares else None,
                ),
            )
        )
    return Figure(layout.width, layout.height, parts, list(_entries(boxes)))


def _edge_part(edge: BoxEdge, boxes: Sequence[Box], keys: list[str], side: str | None) -> Part:
    across = [x for x, _ in edge.points]
    left, top = min(across), edge.points[0][1]
    points = [(x - left, y - top) for x, y in edge.points]
    width, (end, height) = max(across) - left, points[-1]
    elements = []
    if edge.parent is not None or edge.status == "cut":
        thickness = 1.2 if edge.status == "plain" else 2.2
        if edge.strength is not None:
            thickness = style.edge_thickness(edge.strength)
        dashed = edge.parent is None or boxes[edge.parent].kind == "added-root"
        colour = LOOKS[edge.status].colour or style.RULE
        elements.append(
            shapes.path(shapes.through(points), colour, thickness, "2 2" if dashed else None)
        )
    if edge.note:
        x, middle = end + style.NOTE_INDENT, height - style.LINE_HEIGHT / 2 - 0.5
        elements.append(shapes.text(edge.note, x, middle, style.MUTED, style.SMALL_FONT_SIZE))
        width = max(width, x + style.text_width(edge.note, style.SMALL_FONT_SIZE))
    links = [keys[at] for at in (edge.parent, edge.child) if at is not None]
    return Part(f"edge:{links[-1]}", "edge", left, top, width, height, elements, side, links=links)


def _box_elements(box: Box) -> Iterator[Element]:
    width, height = box.width, box.height
    if box.kind == "empty":
        yield shapes.rect(0, 0, width, height, style.PAPER, style.RULE, width / 2)
    elif box.kind == "fold":
        yield shapes.rect(2.5, 2.5, width, height, style.PAPER, style.RULE, 9)
        yield shapes.rect(0, 0, width, height, style.PAPER, style.RULE, 9)
    else:
        yield from _bands(box)
    if box.assumed:
        compared = [line for line in box.lines if line.status not in ASIDE]
        x, bottom = style.ASSUMED_INDENT - 1, compared[-1].y + style.LINE_HEIGHT
        dots = shapes.path(
            shapes.through([(x, compared[0].y + 3), (x, bottom - 2)]), style.MUTED, 2
        )
        yield dots._replace(attributes=dots.attributes | _DOTTED)
    for line in box.lines:
        yield from _line(line, box)
    if box.shares:
        start = (width - bar_width(len(box.shares))) / 2
        yield from bar(box.shares, start, height - style.LINE_HEIGHT / 2 - 2)


def _bands(box: Box) -> Iterator[Element]:
    """A node with one group takes that group's look. Several lie as bands inside one outline."""
    groups = [list(lines) for _, lines in groupby(box.lines, lambda line: line.group)]
    if len(groups) == 1:
        yield _marked_rect(0, 0, box.width, box.height, box.lines[0].status, _CORNER)
        return
    yield _marked_rect(0, 0, box.width, box.height, "plain", _CORNER + 1)
    inset, after_band = style.BAND_INSET + 1, True
    left = inset + (style.ASSUMED_INDENT if box.assumed else 0)
    for lines in groups:
        status, top = lines[0].status, lines[0].y - style.PADDING_Y
        is_band = LOOKS[status].fill != style.TINT
        if is_band:
            height = len(lines) * style.LINE_HEIGHT + 2 * style.PADDING_Y - 2
            yield _marked_rect(left, top + 1, box.width - left - inset, height, status, 3, True)
        elif not after_band:
            rule = shapes.through([(left + inset, top), (box.width - 2 * inset, top)])
            yield shapes.path(rule, style.FAINT)
        after_band = is_band


def _marked_rect(
    x: float, y: float, width: float, height: float, status: Status, corner: int, thin: bool = False
) -> Element:
    look = LOOKS[status]
    more: Attributes = {"stroke-dasharray": look.dashes} if look.dashes else {}
    if thin or look.colour:
        more["stroke-width"] = 0.7 if thin else 1.4
    return shapes.rect(x, y, width, height, look.fill, look.colour or style.RULE, corner, more)


def _line(line: Line, box: Box) -> Iterator[Element]:
    middle, look = line.y + line.height / 2, LOOKS[line.status]
    is_count = line.label is None and (line.count > 0 or box.kind == "fold")
    ink = style.MUTED if is_count and look.face is None else look.ink
    yield from lettering(line.text, line.status, line.x, middle, ink, line.highlighted)
    for badge in line.badges:
        yield from sign(badge.status, badge.number, badge.x, middle, badge.assumed)


def _entries(boxes: Sequence[Box]) -> Iterator[LegendEntry]:
    lines = [line for box in boxes for line in box.lines]
    badges = [badge for line in lines for badge in line.badges]
    spelt = [line for box in boxes if box.kind != "fold" for line in box.lines]
    statuses = {line.status for line in spelt} | {badge.status for badge in badges}
    statuses |= {line.status for line in lines if line.status == "changed"}
    for status, look in LOOKS.items():
        if status in statuses and look.word:
            yield _box_entry(LabelGroup(Mark(status), (look.word,)), look.meaning)
    yield from number_entries((badge.status, badge.number, badge.assumed) for badge in badges)
    if any(box.assumed for box in boxes):
        yield _captioned("one clone", "order within it assumed", assumed=True)
    if any(line.highlighted for line in lines):
        yield word_entry("highlighted", "", highlighted=True)
    if any(line.label is not None and line.count > 1 for line in lines):
        # Beside a gene's name, "+1" could be taken for a gain.
        yield _captioned("name +2", "and 2 more")
    yield from map(bar_entry, sorted({len(box.shares) for box in boxes} - {0}))
    kinds = {box.kind for box in boxes}
    if "fold" in kinds:
        yield _captioned("folded", "counted, not drawn", "fold")
    if "empty" in kinds:
        yield _box_entry(None, "no mutation", "empty")
    if "added-root" in kinds:
        dashed = shapes.path("M2 -7V7", style.RULE, 1.2, "2 2")
        yield LegendEntry([dashed], 4, "root added above the tree")


def _captioned(
    caption: str, meaning: str, kind: Kind = "node", assumed: bool = False
) -> LegendEntry:
    return _box_entry(LabelGroup(Mark("plain"), caption=caption), meaning, kind, assumed)


def _box_entry(
    group: LabelGroup | None, meaning: str, kind: Kind = "node", assumed: bool = False
) -> LegendEntry:
    groups = [group] if group else []
    words = [group.caption or group.labels[0] for group in groups]
    lines, width, height = set_lines(groups, words, assumed=assumed)
    elements = _box_elements(Box(0, 0, width, height, kind, (), None, lines, assumed))
    return LegendEntry(list(elements), width + 2 if kind == "fold" else width, meaning, height)
