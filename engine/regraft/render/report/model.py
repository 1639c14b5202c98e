"""What a page holds, whatever its result and format. Its text is printable, and never markup."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from html import unescape
from math import ceil
from typing import TYPE_CHECKING, Any, Literal

from regraft.render.picture import style
from regraft.render.picture.marks import LOOKS, status_of

if TYPE_CHECKING:
    from regraft.render.terminal.page import Page, Row
    from regraft.results.script import Edit

Medium = Literal["terminal", "notebook", "html", "markdown", "pdf"]

# Of the bar beside the headline, whose words say the same.
GRADE_COLOURS = {
    **dict.fromkeys(("identical", "compatible"), "#1a7f4b"),
    **dict.fromkeys(("doubtful", "notable"), "#d9a400"),
    **dict.fromkeys(("minor", "partial", "major"), style.VERMILION),
    "ungraded": style.INK,
}
BADGE_COLOURS = {"moved": LOOKS["moved"].colour, "relabelled": LOOKS["relabelled"].colour}

_SVG_TEXT = re.compile(r">([^<]*)</text>")
_SVG_SIZE = re.compile(r'viewBox="0 0 ([\d.]+) ([\d.]+)"')


@dataclass(frozen=True)
class Span:
    """A piece of text. Only a "plain" or "strong" one is broken across lines.

    "unbroken" is a name that looks like the words round it, and "code" is to be copied.
    `label` is the mutation that a name stands for, and `bar` a share from 0 to 1 to draw before it.
    """

    text: str
    style: Literal["plain", "strong", "unbroken", "name", "highlighted", "tree", "code"] = "plain"
    label: str | None = None
    bar: float | None = None


Text = tuple[Span, ...]


@dataclass(frozen=True)
class Badge:
    """An edit's number, or a range of them, marked as in the picture."""

    text: str
    status: Literal["moved", "relabelled"]
    assumed: bool

    @classmethod
    def of(cls, edit: "Edit") -> "Badge":
        return cls(str(edit.number), status_of(edit), edit.assumed)


@dataclass(frozen=True)
class Item:
    """`depth` 1 hangs it under the item before."""

    text: Text
    badges: tuple[Badge, ...] = ()
    depth: int = 0


@dataclass(frozen=True)
class Heading:
    """Level 1 is a title, which the terminal and the notebook leave out."""

    level: int
    text: str
    note: str = ""
    kind: str = field(default="heading", init=False)


@dataclass(frozen=True)
class Paragraph:
    text: Text
    small: bool = False
    kind: str = field(default="paragraph", init=False)


@dataclass(frozen=True)
class Verdict:
    """The box at the top. `warnings` are what could overturn the headline."""

    grade: str
    headline: Text
    text: Text
    warnings: Sequence[Text] = ()
    findings: Sequence[Text] = ()
    kind: str = field(default="verdict", init=False)


@dataclass(frozen=True)
class Items:
    items: Sequence[Item]
    kind: str = field(default="items", init=False)


@dataclass(frozen=True)
class Grid:
    """A table with headed columns. A row may have one cell more, a note that runs under the others.

    Attributes:
        shares: the columns' widths, as parts of 1. Without them, each is as wide as it needs.
        figures: the positions of the columns of numbers, which are set to the right.
        opened: for each row, what a click on it opens. Only HTML shows these.
    """

    columns: Sequence[Text]
    shares: Sequence[float]
    rows: Sequence[Sequence[Text]]
    figures: Collection[int] = ()
    opened: Sequence[Sequence["Block"]] = ()
    kind: str = field(default="grid", init=False)


@dataclass(frozen=True)
class Table:
    """Names and their values."""

    rows: Sequence[tuple[str, str]]
    kind: str = field(default="table", init=False)


@dataclass(frozen=True)
class Picture:
    """`width` and `height` are the size on paper, in CSS pixels; `scale` is 1 at full size.

    The terminal leaves it out.
    """

    svg: str
    description: str
    width: float
    height: float
    scale: float
    kind: str = field(default="picture", init=False)

    @classmethod
    def within(cls, svg: str, description: str, width: float, height: float) -> "Picture":
        full_width, full_height = map(float, _SVG_SIZE.findall(svg)[0])
        scale = min(1, width / full_width, height / full_height)
        return cls(svg, description, ceil(full_width * scale), ceil(full_height * scale), scale)

    @property
    def is_folded(self) -> bool:
        return 'class="regraft-fold"' in self.svg

    def spells(self, names: Iterable[str]) -> bool:
        """Whether each of these names is written in it, whole or without its middle."""
        text = unescape("\n".join(_SVG_TEXT.findall(self.svg)))
        return all(
            re.search(rf"(?<![\w+]){re.escape(name)}(?!\w)", text)
            or re.search(rf"{re.escape(name[:3])}[^,\n]*…[^,\n]*{re.escape(name[-2:])}", text)
            for name in names
        )


@dataclass(frozen=True)
class Drawing:
    """Trees drawn in characters, to a width. Only the terminal and Markdown show it."""

    rows: Callable[["Page"], Iterable["Row"]]
    kind: str = field(default="drawing", init=False)


@dataclass(frozen=True)
class Folded:
    """Closed until a click, where there are clicks. Elsewhere it is a section like any other."""

    title: str
    blocks: Sequence["Block"]
    kind: str = field(default="folded", init=False)


Block = Heading | Paragraph | Verdict | Items | Grid | Table | Picture | Drawing | Folded


@dataclass(frozen=True)
class Report:
    """Each of the three parts starts a sheet of paper, and any may be empty.

    Attributes:
        first_page: is held to one page, by shrinking its picture if need be.
        continued: flows over as many pages as it takes, as the appendix does.
        embedded: the id and the JSON of a result that the HTML carries, under its checksum.
    """

    title: str
    first_page: list[Block]
    continued: list[Block]
    appendix: list[Block]
    embedded: tuple[str, dict[str, Any]] | None = None

    @property
    def blocks(self) -> list[Block]:
        return [*self.first_page, *self.continued, *self.appendix]


def unfolded(blocks: Iterable[Block]) -> Iterator[Block]:
    """For where there are no clicks: each `Folded` as a heading and its blocks."""
    for block in blocks:
        if isinstance(block, Folded):
            yield from (Heading(3, block.title), *block.blocks)
        else:
            yield block


def plain_text(text: Text) -> str:
    return "".join(span.text for span in text)


def labels_named(blocks: Iterable[Block]) -> list[str]:
    """The mutations that these name, in order."""
    spans = (span for block in blocks for text in _texts(block) for span in text)
    return list(dict.fromkeys(span.label for span in spans if span.label is not None))


def _texts(block: Block) -> Iterator[Text]:
    match block:
        case Paragraph(text):
            yield text
        case Verdict(_, headline, text, warnings, findings):
            yield from (headline, text, *findings, *warnings)
        case Items(items):
            yield from (item.text for item in items)
        case Grid(_, _, rows):
            yield from (cell for row in rows for cell in row)
