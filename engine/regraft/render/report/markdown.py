"""A page as one Markdown file."""

import re
from base64 import b64encode
from collections.abc import Sequence

from regraft.render.report.model import (
    Block,
    Drawing,
    Folded,
    Grid,
    Heading,
    Item,
    Items,
    Paragraph,
    Picture,
    Report,
    Span,
    Table,
    Text,
    Verdict,
    plain_text,
    unfolded,
)
from regraft.render.terminal.page import Page, plain_rows

_DRAWING_WIDTH = 100

# What CommonMark, GitHub or a notebook would act on. An underscore inside a word is harmless.
_ACTIVE = re.compile(r"[\\`*\[\]<>&~|#$@{}^]|(?<![^\W_])_|_(?![^\W_])|:(?=\S\D)|(?<=www)\.", re.I)
_STARTS_A_BLOCK = re.compile(r"^(\d*)([-+=.)])")


def to_markdown(document: Report) -> bytes:
    images: list[str] = []
    blocks = [_block(block, images) for block in document.blocks]
    return ("\n\n".join([*blocks, *images]) + "\n").encode()


def _block(block: Block, images: list[str]) -> str:
    match block:
        case Heading(level, text, note):
            return f"{'#' * level} {_escaped(f'{text} – {note}' if note else text)}"
        case Paragraph(text):
            return _words(text)
        case Verdict(_, headline, text, warnings, findings):
            lines = [f"**{_escaped(plain_text(headline))}**", _words(text)]
            lines += [f"- {_words(finding)}" for finding in findings]
            lines += [f"**Caution:** {_words(warning)}" for warning in warnings]
            return "\n>\n".join(f"> {line}" for line in lines if line)
        case Items(items):
            return "\n".join(map(_item, items))
        case Grid():
            return _grid(block)
        case Table(rows):
            return "\n".join(f"- **{_escaped(key)}:** {_escaped(value)}" for key, value in rows)
        case Picture(svg, description):
            # The data goes at the end of the file, where it is in nobody's way.
            name = f"picture-{len(images) + 1}"
            images.append(f"[{name}]: data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}")
            return f"![{_escaped(description)}][{name}]"
        case Drawing(rows_on):
            return _fenced(plain_rows(rows_on(Page(_DRAWING_WIDTH))))
        case Folded():
            return "\n\n".join(_block(each, images) for each in unfolded([block]))


def _item(item: Item) -> str:
    numbers = ", ".join(badge.text for badge in item.badges)
    return f"{'  ' * item.depth}- {f'**({numbers})** ' if numbers else ''}{_words(item.text)}"


def _grid(grid: Grid) -> str:
    """Sentences read better as a list. And in a table, no way of writing "|" suits every viewer."""
    table = [grid.columns, *grid.rows]
    has_notes = any(len(row) > len(grid.columns) for row in grid.rows)
    has_pipes = any("|" in plain_text(cell) for row in table for cell in row)
    if has_notes or has_pipes or (grid.shares and not grid.figures):
        return "\n".join(_row(grid.columns, row) for row in grid.rows)
    heading, *rows = (["".join(map(_span, cell)) for cell in row] for row in table)
    rule = ["---:" if at in grid.figures else "---" for at in range(len(heading))]
    return "\n".join(f"| {' | '.join(row)} |" for row in (heading, rule, *rows))


def _row(columns: Sequence[Text], cells: Sequence[Text]) -> str:
    headings = [*(f"{_words(column)}: " for column in columns[1:]), ""]
    rest = (f"  - {name}{_words(cell)}" for name, cell in zip(headings, cells[1:], strict=False))
    return "\n".join([f"- {_words(cells[0])}", *rest])


def _words(text: Text) -> str:
    return _STARTS_A_BLOCK.sub(r"\1\\\2", "".join(map(_span, text)).strip())


def _span(span: Span) -> str:
    if span.style in ("plain", "unbroken") or not span.text.strip():
        return _escaped(span.text)
    if span.style == "strong":
        words = _escaped(span.text)
        return words.replace(words.strip(), f"**{words.strip()}**", 1)
    fence = "`" * (_most_backticks(span.text) + 1)
    padding = " " if span.text[0] in "` " or span.text[-1] in "` " else ""
    code = f"{fence}{padding}{span.text}{padding}{fence}"
    return f"**{code}**" if span.style == "highlighted" else code


def _escaped(text: str) -> str:
    return _ACTIVE.sub(r"\\\g<0>", text)


def _fenced(text: str) -> str:
    fence = "`" * max(3, _most_backticks(text) + 1)
    return f"{fence}text\n{text}\n{fence}"


def _most_backticks(text: str) -> int:
    return max(map(len, re.findall("`+", text)), default=0)
