"""The appendix's tables of figures: clone against clone, and shares of cells by sample."""

from collections.abc import Iterator, Sequence

from regraft.findings.highlights import MOST_SAMPLES
from regraft.render.pages.comparison.writer import Request, Writer
from regraft.render.pages.parts import Words, grid, paragraph, section, share
from regraft.render.report.model import Block, Span, Text
from regraft.results.clone_points import CloneAccount
from regraft.results.structure import Overlap
from regraft.wording.shares import percent

_MOST_CLONES = 60
_MOST_GENES = 20
_MOST_ROWS = 200
_CHARACTERS_ACROSS = 84
_LONGEST_HEADING = 16
_GAP = 2
_ON_CLONES = (
    "Each figure counts the mutations that two clones share. One in bold is the largest of its row "
    "or its column; the others are strays."
)


def clone_tables(request: Request, writer: Writer) -> list[Block]:
    """The first tree's clones are rows, and the second's columns, in as many tables as fit."""
    clones = request.findings.clones
    if clones is None:
        return []
    overlaps = request.comparison.structure.overlaps
    main = [cell for cell in overlaps if cell.main]
    # In the order of their largest shared part, so that matching clones lie near a diagonal.
    every = list(dict.fromkeys(x.a for x in main)), list(dict.fromkeys(x.b for x in main))
    rows, columns = (nodes[:_MOST_CLONES] for nodes in every)
    cells = {(cell.a, cell.b): cell for cell in overlaps}
    headings = {node: _heading(clones, writer, 1, node) for node in columns}
    widths = [max(len(headings[node].text), len(f"{main[0].size:,}")) for node in columns]
    first, second = map(writer.tree, request.findings.trees)
    blocks: list[Block] = [
        paragraph("Rows are clones of ", first, ", and columns of ", second, f". {_ON_CLONES}")
    ]
    for run in _runs(widths):
        part = columns[run]
        table: list[list[Words]] = [
            [_heading(clones, writer, 0, a), *(_count(cells.get((a, b))) for b in part)]
            for a in rows
            if any((a, b) in cells for b in part)
        ]
        numbers = range(1, len(part) + 1)
        blocks.append(grid(["Clone", *map(headings.__getitem__, part)], table, figures=numbers))
    if max(map(len, every)) > _MOST_CLONES:
        blocks.append(paragraph(f"These are the {_MOST_CLONES} largest; the full result has all."))
    return section("Clone against clone", blocks)


def shares_by_sample(request: Request, writer: Writer) -> list[Block]:
    """For the highlighted mutations, where page one has room only for a range."""
    findings, comparison = request.findings, request.comparison
    blocks: list[Block] = []
    for name, tree in zip(findings.trees, (comparison.a, comparison.b), strict=True):
        labels = [one.label for one in findings.highlights if one.label in tree.label_set]
        del labels[_MOST_GENES:]
        shares = tree.label_shares(labels) if len(tree.samples) > MOST_SAMPLES else None
        if shares is None or not labels:
            continue
        names = list(map(writer.name, labels))
        for run in _runs([max(len(one.text), _LONGEST_HEADING) for one in names]):
            rows: list[list[Words]] = [
                [writer.text(sample), *(share(percent(x), x) for x in figures)]
                for sample, figures in zip(tree.samples, shares[run].T.tolist(), strict=True)
            ]
            heading = (Span("Sample of "), writer.tree(name))
            blocks.append(grid([heading, *names[run]], rows[:_MOST_ROWS]))
            if left_out := len(rows[_MOST_ROWS:]):
                blocks.append(paragraph(f"… and {left_out:,} more samples."))
    return section("Shares of cells, by sample", blocks)


def _runs(widths: Sequence[int]) -> Iterator[slice]:
    """Runs of columns that fit across the page."""
    start, used = 0, 0
    for at, width in enumerate(widths):
        if used and used + width + _GAP > _CHARACTERS_ACROSS:
            yield slice(start, at)
            start, used = at, 0
        used += width + _GAP
    yield slice(start, len(widths))


def _heading(clones: CloneAccount, writer: Writer, side: int, node: int) -> Span:
    clone = clones.clone(side, node)
    shown = clone["number"] or writer.name(clone["label"]).text
    return Span(writer.plain(shown, _LONGEST_HEADING), "unbroken")


def _count(cell: Overlap | None) -> Text:
    if cell is None:
        return (Span("·"),)
    return (Span(f"{cell.size:,}", "strong" if cell.main else "plain"),)
