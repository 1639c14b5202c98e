"""What pages are made of: blocks from sentences, and the frame that every page has."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from regraft.base.printable import printable
from regraft.base.version import VERSION
from regraft.model.facts import Facts
from regraft.model.labels import GERMLINE
from regraft.model.tree import Source, Tree
from regraft.render.cells import shortened
from regraft.render.picture.scene import tree_scene
from regraft.render.report import paper
from regraft.render.report.model import (
    Block,
    Drawing,
    Grid,
    Heading,
    Item,
    Items,
    Medium,
    Paragraph,
    Picture,
    Report,
    Span,
    Table,
    Text,
    Verdict,
)
from regraft.render.terminal.drawing import tree_rows
from regraft.wording.phrases import listed
from regraft.wording.trace import Trace

Words = str | Trace | Span | Text

_LONGEST_TEXT = 3_000
_LONGEST_NAME = 60
_LONGEST_CLONE = 72
_MOST_NAMES = 200
_MOST_FILES = 10
_MOST_NODES_UNFOLDED = 80
_TALLEST_PICTURE = 900
# A line would otherwise break within NKX2-1, runs/3, #12 or "KRAS +2".
_LOOKS_LIKE_A_NAME = r"[^\s,(]{1,40} \+\d+|(?=[^\s,]{0,40}[A-Z0-9])[^\s,(]{1,40}[-/#%+][^\s,]{0,40}"
_NAME_IN_A_SENTENCE = re.compile(rf"(?<![^\s,(])({_LOOKS_LIKE_A_NAME})")


def text(*pieces: Words) -> Text:
    """The pieces end to end. Users' text is made printable, and names are kept from breaking."""
    spans: list[Span] = []
    for piece in pieces:
        if isinstance(piece, Span):
            spans.append(piece)
        elif isinstance(piece, tuple):
            spans += piece
        else:
            spans += _spans(piece)
    return tuple(spans)


def name(label: str, *, bold: bool = False) -> Span:
    """The name of a mutation, a tree or a file."""
    return Span(shortened(label, _LONGEST_NAME), "name" if bold else "unbroken")


def code(command: str) -> Span:
    return Span(printable(command), "code")


def share(figure: str, amount: float) -> Span:
    """A figure such as "62%", after a quiet bar of this length from 0 to 1."""
    return Span(figure, "unbroken", bar=min(1.0, max(0.0, amount)))


def paragraph(*pieces: Words, small: bool = False) -> Paragraph:
    return Paragraph(text(*pieces), small)


def answer(
    headline: Words,
    more: Words = "",
    *,
    findings: Iterable[Words] = (),
    warnings: Iterable[Words] = (),
    grade: str = "ungraded",
) -> Verdict:
    """The box that a page leads with."""
    cautions, found = [text(x) for x in warnings], [text(x) for x in findings]
    return Verdict(grade, text(headline), text(more), cautions, found)


def bullets(entries: Iterable[Words], most: int | None = None, depth: int = 0) -> list[Block]:
    """A list, which counts those past the `most`. Nothing, if there are no entries."""
    every = list(entries)
    items = [Item(text(entry), depth=depth) for entry in every[:most]]
    if left_out := len(every) - len(items):
        items.append(Item(text(f"… and {left_out:,} more."), depth=depth))
    return [Items(items)] if items else []


def grid(
    headings: Sequence[Words],
    rows: Iterable[Sequence[Words]],
    *,
    figures: Collection[int] = (),
    opened: Sequence[Sequence[Block]] = (),
) -> Grid:
    """A table whose columns are as wide as they need. The options are those of `Grid`."""
    cells = [[text(cell) for cell in row] for row in rows]
    return Grid([text(heading) for heading in headings], (), cells, tuple(figures), opened)


def section(title: str, blocks: Sequence[Block], note: str = "") -> list[Block]:
    """The blocks under a heading. Nothing, if there are none."""
    return [Heading(2, printable(title), printable(note)), *blocks] if blocks else []


def picture(svg: str, description: str) -> Picture:
    """One of our SVG pictures, which should be drawn for `paper.WIDTH`."""
    return Picture.within(svg, printable(description), paper.WIDTH, _TALLEST_PICTURE)


def drawn_tree(
    tree: Tree,
    medium: Medium,
    description: str,
    edges: Mapping[int, tuple[str, str, float]] | None = None,
    highlight: Iterable[str] = (),
) -> list[Block]:
    """A tree as each medium can show it. Many viewers of Markdown hide pictures, so it gets both.

    Args:
        edges: for a node's position: its name, the figure on the edge above it, and that edge's
            strength from 0 to 1.
    """
    edges = edges or {}
    blocks: list[Block] = []
    if medium != "terminal":
        from regraft.render.picture.pictures import tree_svg

        svg = tree_svg(
            relabelled(tree),
            edge_notes={node: (figure, strength) for node, (_, figure, strength) in edges.items()},
            name_clones=True,
            highlight=highlight,
            max_width=paper.WIDTH,
            max_height=_TALLEST_PICTURE,
        )
        blocks.append(picture(svg, description))
    if medium in ("terminal", "markdown"):
        texts = {
            node: f"{shortened(called, _LONGEST_CLONE)}  {figure}"
            for node, (called, figure, _) in edges.items()
        }
        scene, whole = tree_scene(relabelled(tree, texts)), set(texts.values())
        # Shortened to its gene, such a text would lose its figure.
        scene = replace(scene, short={x: y for x, y in scene.short.items() if x not in whole})
        unfolded = len(tree) <= _MOST_NODES_UNFOLDED
        blocks.append(Drawing(lambda page: tree_rows(scene, page, unfolded)))
    return blocks


def relabelled(tree: Tree, texts: Mapping[int, str] | None = None) -> Tree:
    """For drawing only: a mutation-free root is `germline`, and these nodes show these texts.

    Shares of cells are left off, as they would be taken for the figures on the edges.
    """
    labels, losses = list(tree.labels), list(tree.losses)
    if not (labels[tree.root] or losses[tree.root]):
        labels[tree.root] = (GERMLINE,)
    for node, shown in (texts or {}).items():
        labels[node], losses[node] = (shown,), ()
    facts = Facts(losses=losses, clones=list(map(tree.clone_name, range(len(tree)))))
    return Tree(tree.parents, ids=tree.ids, labels=labels, genes=tree.genes, facts=facts)


def framed(
    title: str,
    medium: Medium,
    lead: Sequence[Block],
    body: Sequence[Block],
    *,
    inputs: Iterable[Source | None],
    notes: Iterable[Words],
    appendix: Sequence[Block] = (),
    embedded: tuple[str, dict[str, Any]] | None = None,
) -> Report:
    """A whole page: its answer, what to know before relying on it, its evidence, and its inputs.

    Args:
        lead: the answer, and what belongs with it.
        inputs: each tree's `source`. They may repeat, and None is a tree that is from no file.
        notes: what was renamed, matched or left out, and the like. Each is said once.
        appendix: starts a new page.
    """
    said = bullets(dict.fromkeys(text(note) for note in notes))
    sources = list(dict.fromkeys(inputs))
    front = [Heading(1, title), *lead, *section("Before you rely on this", said), *body]
    if medium in ("terminal", "notebook"):
        return Report(title, [], [*front, *appendix, _inputs_in_a_line(sources)], [])
    last = _inputs_in_full(sources)
    if appendix:
        return Report(title, [], front, [Heading(1, "Appendix"), *appendix, *last], embedded)
    return Report(title, [], [*front, *last], [], embedded)


def _inputs_in_a_line(sources: Sequence[Source | None]) -> Paragraph:
    files = dict.fromkeys(source.file if source else "trees given directly" for source in sources)
    return paragraph(f"From {listed(list(files), 4) or 'trees given directly'}.", small=True)


def _inputs_in_full(sources: Sequence[Source | None]) -> list[Block]:
    files = [source for source in sources if source]
    rows = [
        (shortened(file.file, _LONGEST_NAME), f"SHA-256 {file.sha256}" if file.sha256 else "edited")
        for file in files[:_MOST_FILES]
    ]
    blocks: list[Block] = [Heading(2, "Inputs"), *([Table(rows)] if rows else [])]
    if len(files) > _MOST_FILES:
        blocks.append(paragraph(f"And {len(files) - _MOST_FILES:,} more files.", small=True))
    if None in sources or not sources:
        which = "Some trees were" if files else "The trees were"
        blocks.append(paragraph(f"{which} given directly, and not read from a file.", small=True))
    made_by = f"Made by regraft {VERSION}. This is a research aid, not a diagnostic device."
    return [*blocks, paragraph(made_by, small=True)]


def _spans(words: str | Trace) -> Iterator[Span]:
    """A name with a space in it is known only from a trace's evidence."""
    pattern = _NAME_IN_A_SENTENCE
    if isinstance(words, Trace) and (spaced := _spaced_names(words.evidence)):
        known = "|".join(re.escape(printable(x)) for x in sorted(spaced, key=len, reverse=True))
        pattern = re.compile(rf"(?<![^\s,(])({known}|{_LOOKS_LIKE_A_NAME})")
    for at, piece in enumerate(pattern.split(shortened(str(words), _LONGEST_TEXT))):
        if piece:
            yield Span(piece, "unbroken" if at % 2 else "plain")


def _spaced_names(evidence: dict[str, Any]) -> set[str]:
    found: set[str] = set()
    waiting: list[Any] = [evidence]
    while waiting and len(found) < _MOST_NAMES:
        value = waiting.pop()
        if isinstance(value, dict):
            waiting += value.values()
        elif isinstance(value, list | tuple):
            waiting += value[:_MOST_NAMES]
        elif isinstance(value, str) and 0 < value.strip().count(" ") <= 2:
            found.add(value)
    return found
