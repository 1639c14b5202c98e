"""Trees drawn in characters, from the same scenes and folds as the picture."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from regraft.render.cells import cells, shortened, wrapped
from regraft.render.picture.contents import LabelGroup, contents
from regraft.render.picture.folding import Room, fold
from regraft.render.picture.model import Mark
from regraft.render.picture.outline import outline
from regraft.render.picture.scene import Scene
from regraft.render.picture.share_bars import brief_share
from regraft.render.terminal.page import Page, Row, row_cells

_USUAL = Room(named=60, boxes=32, levels=20)
_FULL = Room(named=1000, boxes=200, levels=200)
_NAMES = 3
_DEEPEST_INDENT = 6
_LONGEST_LABEL = 80
_NARROWEST_TEXT = 16
_GUTTER = 6
_ONE_LINE = 44
_LONGEST_HEADING = 24
_HEADINGS = ("First tree", "Second tree")

# Each mark's sign, its style, and its meaning.
_MARKS = {
    "exception": ("[!]", "bold yellow", "an exception: placed differently"),
    "tied": ("[?]", "yellow", "tied: it or another is the exception"),
    "suspected": ("[??]", "yellow", "an exception, not proved"),
    "regrafted": ("[moved]", "bold yellow", "hangs elsewhere, with its branch"),
    "exchanged": ("[exchanged]", "bold yellow", "changes places with another"),
    "stray": ("[stray]", "dim", "in another clone in the other tree"),
    "only-here": ("[only here]", "bold magenta", "in one tree only, and in many cells"),
    "set-aside": ("[aside]", "dim italic", "in one tree only"),
}
_RUN_ON = "  "
_SHARE = "cyan"
_BULLETS = {"node": "●", "added-root": "●", "empty": "○", "fold": "┊"}


def pair_rows(scenes: list[Scene], names: Sequence[str], page: Page, whole: bool) -> Iterator[Row]:
    """Both trees, side by side if they fit and else one after the other, and then the legend."""
    headings = [
        page.spelt(f"{heading}: {shortened(name, _LONGEST_HEADING)}") if name else heading
        for heading, name in zip(_HEADINGS, names, strict=True)
    ]
    for most in (_NAMES, 1):
        left, right = (
            [[("", ""), (heading, "bold")], *tree_rows(scene, page, whole, most)]
            for heading, scene in zip(headings, scenes, strict=True)
        )
        column = max(map(row_cells, left)) + _GUTTER
        if column + max(map(row_cells, right)) <= page.width:
            blank: Row = []
            for first, second in zip_longest(left, right, fillvalue=blank):
                yield [*first, (" " * (column - row_cells(first)), ""), *second]
            break
    else:
        yield from [*left, [], *right]
    yield []
    yield from _legend(left + right, page)


def tree_rows(scene: Scene, page: Page, whole: bool, names: int = _NAMES) -> Iterator[Row]:
    """Each row begins with one piece that holds all its lines and its bullet."""
    room = _FULL if whole else _USUAL
    pieces = fold(scene, room)
    parents = [piece.parent for piece in pieces]
    order, indents = outline(parents, _DEEPEST_INDENT)
    last_child = {parents[at]: at for at in order}
    # What stands on the left of each piece's further lines, and so of its children.
    margins = {-1: ""}
    for at in order:
        margin = branch = margins[parents[at]]
        if at and indents[at] > indents[parents[at]]:
            is_last = last_child[parents[at]] == at
            branch, margin = (
                margin + ("└─" if is_last else "├─"),
                margin + ("  " if is_last else "│ "),
            )
        margins[at] = margin
        kind, groups = contents(scene, pieces[at], names, room.named)
        lead = f"{branch}{_BULLETS[kind]} "
        further = margin + ("│ " if at in last_child else "  ")
        if kind == "fold":
            counts = ", ".join(group.caption or group.labels[0] for group in groups)
            groups = [LabelGroup(Mark("plain"), caption=f"({counts})")]
        width = max(_NARROWEST_TEXT, page.width - len(lead))
        lines = [line for group in groups for line in _lines(scene, group, page, width)]
        is_captioned = kind == "node" and scene.walk.nodes.item(pieces[at].start) in scene.captions
        if is_captioned and sum(row_cells(line) + 2 for line in lines) <= min(width, _ONE_LINE):
            lines = [[*lines[0], *(x for line in lines[1:] for x in [("  ", ""), *line])]]
        if kind == "node" and (shares := scene.shares_of(scene.walk.nodes.item(pieces[at].start))):
            figure = page.spelt(f"  {brief_share(shares)}")
            if row_cells(lines[0]) + len(figure) > width:
                lines.insert(1, [(figure, _SHARE)])
            else:
                lines[0].append((figure, _SHARE))
        for number, line in enumerate(lines or [[]]):
            yield [(page.signs(further if number else lead), "dim"), *line]


def _lines(scene: Scene, group: LabelGroup, page: Page, width: int) -> list[Row]:
    sign, look, _ = _MARKS.get(group.mark.status, ("", "", ""))
    text = ", ".join(shortened(scene.name_of(label), _LONGEST_LABEL) for label in group.labels)
    if group.caption is not None:
        text = shortened(group.caption, _LONGEST_LABEL)
    elif group.more:
        text += f" +{group.more}" if len(group.labels) == 1 else f" and {group.more:,} more"
    text = page.spelt(text)
    pieces = [text] if cells(text) <= width else wrapped(text, width - len(_RUN_ON))
    lines = [[(_RUN_ON + piece if at else piece, look)] for at, piece in enumerate(pieces)]
    if sign:
        if row_cells(lines[-1]) + len(sign) >= width:
            lines.append([(_RUN_ON[1:], "")])
        lines[-1].append((f" {sign}", look))
    return lines


def _legend(rows: list[Row], page: Page) -> Iterator[Row]:
    drawn = "".join(row[0][0] for row in rows)
    signs = {text.strip() for row in rows for text, look in row if look}
    entries = [
        (True, "●", "", "starts a clone, below its parent"),
        (page.signs("○") in drawn, "○", "", "one without a label"),
        (page.signs("┊") in drawn, "┊", "", "folded clones, their labels counted"),
        (any(look == _SHARE for row in rows for _, look in row), "%", _SHARE, "of tumour cells"),
        *((sign in signs, sign, look, meaning) for sign, look, meaning in _MARKS.values()),
    ]
    row: Row = []
    for used, sign, look, meaning in entries:
        if not used:
            continue
        entry = [(page.signs(sign), look), (f" {meaning}", "dim")]
        if row and row_cells(row + entry) > page.width:
            yield row
            row = []
        row += [*entry, ("   ", "")]
    yield row
