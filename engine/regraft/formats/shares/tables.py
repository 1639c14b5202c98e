"""From the rows of a table, of clones or of mutations, to the shares of its trees."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice

import numpy as np

from regraft.base.errors import quoted
from regraft.base.facts import fact
from regraft.formats.cells import MISSING, NOTHING, Row, column_key
from regraft.formats.drafts import Draft
from regraft.formats.shares.figures import (
    MUCH,
    FigureError,
    called,
    costing_only_shares,
    excess,
    figure,
    give,
)
from regraft.formats.shares.headings import (
    UNKNOWN,
    ShareColumns,
    allele_frequency_columns,
    may_describe_clones,
    mutation_columns,
    share_columns,
)
from regraft.formats.shares.matching import has_germline, nodes_named
from regraft.formats.shares.meaning import LARGEST_CCF, Meaning, OpenQuestionError, meaning_of
from regraft.model.arrays import preorder
from regraft.model.shares import FloatArray, Shares, unnamed_samples

_MOST_FIGURES = 20_000_000
_CHECKED_MUTATIONS = 20_000
_ROUNDING = 1e-3
_OUTLIERS = "-1"
_ROWS_TRIED = 200
_BEGINS_AS_FIGURE = re.compile(r"[-+\[.,]*[0-9]")
_SEPARATOR = re.compile(r"[,;|]")


def take_figures(
    drafts: Sequence[Draft],
    header: Sequence[str],
    rows: Iterable[Row],
    clone_at: int,
    file: str = "",
) -> set[int]:
    """Give these trees the shares that their table holds, and return the columns so accounted for.

    It never raises: a bad figure or an open question becomes a note. `rows` is touched only if a
    heading names shares. `file` names a table of clusters, which is not the trees' own file.
    """
    columns = share_columns(header, {clone_at}, vague=False)
    if columns is None:
        frequencies = allele_frequency_columns(header) - {clone_at}
        for draft in drafts if frequencies else ():
            draft.notes.append(fact("allele-frequencies"))
        return frequencies
    if file and all(draft.shares for draft in drafts):
        return set()  # the trees' own figures were fitted to them
    with costing_only_shares(drafts, file):
        rows = iter(rows)
        first_rows = list(islice(rows, _ROWS_TRIED))
        cells = (
            row.cells[at] for row in first_rows for at in columns.figures if at < len(row.cells)
        )
        if not any(map(_BEGINS_AS_FIGURE.match, cells)):
            return set()  # such as the names of each node's cells
        figures = Figures.of(header, chain(first_rows, rows), clone_at, columns)
        columns = figures.columns
        if not figures.lines:
            return set()
        try:
            figures.give_to(drafts, (), by_id=not file)
        except OpenQuestionError as question:
            for draft in drafts:
                note = fact(
                    "shares-open", file=file, question=str(question), answers=question.answers
                )
                draft.notes.append(note)
        for draft in drafts:
            draft.answer_shares = partial(figures.give_to, [draft], by_id=not file)
    return {*columns.figures, *([] if columns.sample_at is None else [columns.sample_at])}


@dataclass(slots=True)
class _Reported:
    """One clone's figures in one sample. A table of mutations has one for each mutation."""

    line: int
    first: float
    total: float = 0
    count: int = 0
    differs_at: int | None = None


@dataclass
class Figures:
    """A table's figures, by its own names for clones and samples.

    Attributes:
        headings: those of the columns of figures and of samples.
        lines: the first line of each clone that has a figure.
        unknown: the line at which a clone's figure in a sample is such as NA.
    """

    columns: ShareColumns
    of_mutations: bool
    headings: list[str]
    entries: dict[tuple[str, str], _Reported] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    unknown: dict[tuple[str, str], tuple[int, str]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, header: Sequence[str], rows: Iterable[Row], clone_at: int, columns: ShareColumns
    ) -> "Figures":
        mutation_at = [at for at in mutation_columns(header) if at != clone_at]
        used = [header[at] for at in (*columns.figures, columns.sample_at) if at is not None]
        figures = cls(columns, bool(mutation_at), used)
        keys = list(map(column_key, header))
        in_tree_at = keys.index("treeclust") if "treeclust" in keys else None  # CONIPHER's
        seen: dict[tuple[str, ...], float] = {}
        repeats = []
        for line, written in rows:
            cells = written + [""] * (len(header) - len(written))
            clone = cells[clone_at]
            if in_tree_at is not None and cells[in_tree_at].upper() == "FALSE":
                continue
            for sample, cell in _cells_by_sample(cells, columns, line):
                value = figures._add(clone, sample, cell, line)
                if value is not None and len(seen) < _CHECKED_MUTATIONS:
                    key = (clone, sample, *(cells[at] for at in mutation_at))
                    if seen.setdefault(key, value) != value:
                        repeats.append((clone, line))
        # Two mutations of one gene may share a name, but not most of them.
        if repeats and (not mutation_at or 3 * len(repeats) >= len(seen)):
            raise _twice(*repeats[0])
        is_weak = columns.sample_at is not None and may_describe_clones(header[columns.sample_at])
        if is_weak and len(figures.entries) == len(figures.lines):
            figures._as_one_sample()
        return figures

    def _as_one_sample(self) -> None:
        if len({sample for _, sample in self.entries}) > 1:
            self.columns = self.columns._replace(sample_at=None)
            self.entries = {(clone, ""): entry for (clone, _), entry in self.entries.items()}
            self.unknown = {(clone, ""): place for (clone, _), place in self.unknown.items()}

    def _add(self, clone: str, sample: str, cell: str, line: int) -> float | None:
        if cell in MISSING or cell in NOTHING:
            self.unknown.setdefault((clone, sample), (line, cell))
            return None
        value = figure(cell, clone, line, is_count=self.columns.is_count)
        if cell.endswith("%") and not self.columns.is_percent:
            self.columns = self.columns._replace(is_percent=True)
        entry = self.entries.get((clone, sample))
        if entry is None:
            entry = self.entries[clone, sample] = _Reported(line, value)
            self.lines.setdefault(clone, line)
        elif entry.differs_at is None and not math.isclose(value, entry.first, rel_tol=_ROUNDING):
            entry.differs_at = line
        entry.total += value
        entry.count += 1
        return value

    def give_to(self, drafts: Sequence[Draft], answers: Sequence[str], *, by_id: bool) -> None:
        """Raises FigureError, or OpenQuestionError where `answers` leave the meaning open."""
        samples = tuple(dict.fromkeys(sample for _, sample in self.entries))
        if len(samples) * sum(len(draft.ids) for draft in drafts) > _MOST_FIGURES:
            raise FigureError(f"It gives more than {_MOST_FIGURES:,} shares, which is the limit.")
        self._require_distinct_samples()
        names = dict.fromkeys([*self.lines, *(clone for clone, _ in self.unknown)])
        places = [nodes_named(draft, names, by_id=by_id) for draft in drafts]
        self._require_known({name for nodes in places for name in nodes})
        tables = [self._table(*pair, samples) for pair in zip(drafts, places, strict=True)]
        meaning = meaning_of(drafts[0], _without_gaps(tables[0]), self.columns, answers)
        checked = [
            self._checked(draft, nodes, table, samples, meaning, is_told=bool(answers))
            for draft, nodes, table in zip(drafts, places, tables, strict=True)
        ]
        named = samples if any(samples) else unnamed_samples(1)
        for draft, nodes, (table, counts_all_cells) in zip(drafts, places, checked, strict=True):
            shares = Shares(named, table, meaning.is_cumulative)
            give(draft, shares, counts_all_cells=counts_all_cells)
            if not meaning.is_cumulative and (blank := self._first_blank(draft, nodes, samples)):
                draft.notes.append(fact("shares-blank", **blank))
            if self.columns.kind == UNKNOWN and not answers:
                draft.notes.append(fact("shares-inferred", cumulative=meaning.is_cumulative))

    def _require_distinct_samples(self) -> None:
        """`Dx` mistyped as `DX` in one row would be another sample, in which the rest are 0."""
        clones = defaultdict[str, set[str]](set)
        for clone, sample in self.entries:
            clones[sample].add(clone)
        spellings: dict[str, str] = {}
        for (_, sample), entry in self.entries.items():
            key = unicodedata.normalize("NFKC", sample).casefold().rstrip(".,; ")
            first = spellings.setdefault(key, sample)
            if first != sample and clones[first].isdisjoint(clones[sample]):
                raise FigureError(
                    f"The samples {quoted(first)} and {quoted(sample)} seem to be one. Spell "
                    "them alike.",
                    entry.line,
                )

    def _first_blank(
        self, draft: Draft, nodes: dict[str, int], samples: Sequence[str]
    ) -> dict[str, object]:
        for (clone, sample), (line, _) in self.unknown.items():
            is_blank = sample in samples and (clone, sample) not in self.entries
            if is_blank and clone in nodes and not _needs_no_figure(draft, nodes[clone]):
                return {"clone": clone, "line": line or None}
        return {}

    def _require_known(self, known: set[str]) -> None:
        """A table of mutations may have clusters that its tool left out of the tree."""
        for clone, line in self.lines.items():
            if clone not in known and not (known and (self.of_mutations or clone == _OUTLIERS)):
                raise FigureError(f"The tree has no clone {quoted(clone)}. Correct its name.", line)

    def _table(self, draft: Draft, nodes: dict[str, int], samples: Sequence[str]) -> FloatArray:
        """Each node's mean in each sample, or NaN."""
        column = {sample: at for at, sample in enumerate(samples)}
        totals, counts = np.zeros((2, len(draft.ids), len(samples)))
        for (clone, sample), entry in self.entries.items():
            if clone in nodes:
                totals[nodes[clone], column[sample]] += entry.total
                counts[nodes[clone], column[sample]] += entry.count
        return np.where(counts > 0, totals / np.maximum(counts, 1), np.nan)

    def _checked(
        self,
        draft: Draft,
        nodes: dict[str, int],
        table: FloatArray,
        samples: Sequence[str],
        meaning: Meaning,
        *,
        is_told: bool,
    ) -> tuple[FloatArray, bool]:
        """The table without gaps, and whether it is yet to be divided by the tumour's cells."""
        for (clone, sample), (line, cell) in self.unknown.items():
            is_none = not meaning.is_cumulative and cell not in MISSING
            if is_none or clone not in nodes or sample not in samples:
                continue
            node = nodes[clone]
            if np.isnan(table[node, samples.index(sample)]) and not _needs_no_figure(draft, node):
                raise FigureError(f"{quoted(clone)} has no figure. Give it one, or 0.", line)
        if not meaning.is_cumulative:
            given: dict[tuple[int, str], float] = {}
            for (clone, sample), entry in self.entries.items():
                if clone not in nodes:
                    continue
                if entry.differs_at is not None:
                    raise _twice(clone, entry.differs_at)
                if given.setdefault((nodes[clone], sample), entry.first) != entry.first:
                    raise FigureError(
                        f"{quoted(clone)} names a clone that already has another figure. Give "
                        "each clone one.",
                        entry.line,
                    )
            return _without_gaps(table), True

        lacking, parents = np.asarray(np.isnan(table).all(axis=1)), np.asarray(draft.parents)
        filled = _without_gaps(table)
        for node in reversed(preorder(parents)) if lacking.any() else ():
            if lacking[node] and not _needs_no_figure(draft, node):
                raise FigureError(f"It has no figure for {quoted(called(draft, node))}. Add one.")
            if lacking[node]:
                filled[node] = filled[parents == node].sum(axis=0)
        # No row means 0, unless the clones below have cells.
        over = np.where(np.isnan(table), excess(draft, filled), 0)
        if over.max() > MUCH * filled.max():
            node, at = map(int, np.unravel_index(over.argmax(), over.shape))
            raise FigureError(
                f"It has no figure for {quoted(called(draft, node))} in {quoted(samples[at])}, "
                "though it has for the clones below. Add one."
            )
        if meaning.whole is None:
            return filled, True
        for (clone, _), entry in () if is_told else self.entries.items():
            if clone in nodes and (mean := entry.total / entry.count) > LARGEST_CCF * meaning.whole:
                raise FigureError(
                    f"The figure {mean:g} of {quoted(clone)} is far more than all cells, which "
                    f"are {meaning.whole} here. Correct it.",
                    entry.line,
                )
        # A table that counts the normal cells too is of all cells.
        counts_normal = has_germline(draft) and not lacking[draft.root] and filled[draft.root].all()
        return np.minimum(filled / meaning.whole, 1), bool(counts_normal)


def _without_gaps(table: FloatArray) -> FloatArray:
    return np.where(np.isnan(table), 0, table)  # several times quicker than nan_to_num


def _needs_no_figure(draft: Draft, node: int) -> bool:
    labels = (draft.ids[node],) if draft.labels is None else draft.labels[node]
    return not labels or (node == draft.root and (labels == ("0",) or has_germline(draft)))


def _cells_by_sample(
    cells: list[str], columns: ShareColumns, line: int
) -> Iterator[tuple[str, str]]:
    if columns.samples:
        yield from zip(columns.samples, (cells[at] for at in columns.figures), strict=True)
        return
    cell = cells[columns.figures[0]]
    sample = "" if columns.sample_at is None else cells[columns.sample_at]
    # DETOPT lists the samples in one cell, and their figures in another. `0,5` is one figure.
    if _SEPARATOR.search(cell) and (_SEPARATOR.search(sample) or "." in cell or "[" in cell):
        listed = [part.strip() for part in _SEPARATOR.split(cell.strip("[]"))]
        names = [x.strip(" \"'") for x in _SEPARATOR.split(sample.strip("[]"))] if sample else []
        if names and len(names) != len(listed):
            raise FigureError(f"It has {len(names)} samples but {len(listed)} figures.", line)
        yield from zip(
            names or unnamed_samples(len(listed)), (x.strip('"') for x in listed), strict=True
        )
    elif cell or sample or columns.sample_at is None:
        if columns.sample_at is not None and not sample:
            raise FigureError(f"The figure {quoted(cell)} has no sample. Name it.", line)
        yield sample, cell


def _twice(clone: str, line: int) -> FigureError:
    return FigureError(
        f"{quoted(clone)} has two figures for one sample. If they are of two samples, head the "
        "column that names those 'sample'.",
        line,
    )
