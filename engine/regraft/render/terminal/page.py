"""Rows of text that fit a terminal's width and its encoding."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import itemgetter

from regraft.base.printable import printable
from regraft.render.cells import cells, wrapped

# Pieces of text, each with the name of a rich style or with "".
Row = list[tuple[str, str]]

_NARROWEST = 40
_SIGNS = "●○│├└─┊"
_ASCII_SIGNS = str.maketrans(_SIGNS, "*o|+`-:")
_ASCII_PUNCTUATION = str.maketrans({"×": "x", "…": "...", "→": "->", "–": "-", "“": '"', "”": '"'})


@dataclass(frozen=True)
class Page:
    """Where the text goes. Without `wrap`, a sentence stays on one line however long it is."""

    asked_width: int
    encoding: str = "utf-8"
    wrap: bool = True

    @property
    def width(self) -> int:
        return max(self.asked_width, _NARROWEST)

    def signs(self, text: str) -> str:
        """Our own drawing characters, in ASCII if any of them cannot be written."""
        return text if self._has_signs else text.translate(_ASCII_SIGNS)

    def spelt(self, text: str) -> str:
        """Any text, with an escape for whatever is a control code or cannot be written."""
        text = printable(text)
        if not self._has_signs:
            text = text.translate(_ASCII_PUNCTUATION)
        return text.encode(self.encoding, "backslashreplace").decode(self.encoding)

    def paragraph(self, text: str, lead: str = "", look: str = "") -> Iterator[Row]:
        """The text after `lead`, with further lines indented as far."""
        text = self.spelt(text)
        lines = wrapped(text, self.width - len(lead)) if self.wrap else [text]
        for at, line in enumerate(lines):
            yield [(" " * len(lead) if at else lead, ""), (line, look)]

    def styled(self, sentences: Sequence[tuple[str, str]]) -> Iterator[Row]:
        """One paragraph of several sentences, each in its own style."""
        pieces = [(self.spelt(text), look) for text, look in sentences]
        whole = " ".join(text for text, _ in pieces)
        looks = [look for text, look in pieces for _ in range(len(text) + 1)]
        start = 0
        for line in wrapped(whole, self.width) if self.wrap else [whole]:
            start = whole.index(line, start)
            runs = groupby(zip(line, looks[start:], strict=False), key=itemgetter(1))
            yield [("".join(letter for letter, _ in run), look) for look, run in runs]
            start += len(line)

    @cached_property
    def _has_signs(self) -> bool:
        return _SIGNS.encode(self.encoding, "ignore").decode(self.encoding) == _SIGNS


def row_cells(row: Row) -> int:
    return sum(cells(text.translate(_ASCII_SIGNS)) for text, _ in row)


def plain_rows(rows: Iterable[Row]) -> str:
    return "\n".join("".join(text for text, _ in row).rstrip(" ") for row in rows)
