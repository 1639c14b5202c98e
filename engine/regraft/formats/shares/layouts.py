"""How a table of shares is laid out: a row for each clone, sample, or clone and sample."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from regraft.base.errors import quoted, quoted_sample
from regraft.base.facts import Fact, fact
from regraft.formats.cells import MISSING, NOTHING, Row, column_key, rows
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault
from regraft.formats.selection import patient_of
from regraft.formats.shares.figures import FigureError, called
from regraft.formats.shares.headings import (
    CUMULATIVE,
    UNKNOWN,
    ShareColumns,
    allele_frequency_columns,
    named_column,
    names_shares,
    sample_column,
    share_columns,
)
from regraft.formats.shares.matching import nodes_named
from regraft.formats.shares.tables import Figures
from regraft.formats.table import TextTable, Top, first_full_row, possible_headers
from regraft.model.shares import unnamed_samples

# The likelier comes first: PhyClone has both `clone_id` and `cluster_id`.
_CLONE_HEADINGS = (
    *("treecluster", "cloneid", "clone", "clones", "clonename", "subclone", "clusterassignment"),
    *("clusterid", "cluster", "nodeid", "node", "lineage", "identity", "population"),
    *("mutationid", "mutation", "variant", "label", "gene", "name", "id"),
)
_GROUP = re.compile(r"(?:patient|case|tumou?r|tree)(?:id|name)?")
_NO_SAMPLE = re.compile(
    r"|index|parents?(?:id)?|colou?r|depth|size|(?:n|num)?(?:mut(?:ation)?|snv|ssm|variant)s(?:count)?"
)
_FIGURE = re.compile(r"[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)? ?%?")
_ROW_NAMES = (0, "X")  # as R heads them
_SAMPLE_ROWS = 5000
_MOST_NAMED = 10


class OtherTreeError(FigureError):
    """The table is not of this tree's clones, or holds no shares."""


class FiguresOfTrees(NamedTuple):
    """The figures of one patient's trees, and what to note of their table."""

    drafts: list[Draft]
    figures: Figures
    notes: list[Fact]


def figures_for(
    drafts: list[Draft], texts: dict[str, str], column: str | None, *, needs_heading: bool = False
) -> list[FiguresOfTrees]:
    """The figures of the one sheet that has any. With `needs_heading`, only if headed as shares."""
    found, refusals = {}, []
    for sheet, text in texts.items():
        try:
            found[sheet] = _groups(drafts, text, column, needs_heading=needs_heading)
        except OtherTreeError as refusal:
            refusals.append(refusal)
    if len(found) > 1:
        raise FigureError(f"Several sheets hold figures: {quoted_sample(found)}. Save one as CSV.")
    if not found:
        raise refusals[0] if refusals else Fault("It is empty.")
    return next(iter(found.values()))


def _groups(
    drafts: list[Draft], text: str, column: str | None, *, needs_heading: bool
) -> list[FiguresOfTrees]:
    top = _top(text)
    columns: ShareColumns | None = None
    if list(map(column_key, top.row.cells)) == ["lineage", "frequencies"]:
        header, body, columns = _of_submarine(text, top)
    else:
        table = TextTable(text, top, has_header=not _is_row_of_figures(top, drafts[0]))
        header, body = table.header.cells, list(table.rows())
        if not table.header.line:
            header = ["", *unnamed_samples(len(header) - 1)]
    groups = []
    for group, own_rows in _by_patient(drafts, header, body):
        own_header, clone_at = header, _clone_column(group[0], header, own_rows)
        if clone_at is None:
            own_header, own_rows, clone_at = _turned(group[0], header, own_rows)
        chosen = columns or _figure_columns(own_header, own_rows, clone_at, column, needs_heading)
        figures = Figures.of(own_header, own_rows, clone_at, chosen)
        if not figures.lines:
            raise OtherTreeError("Its columns of shares are empty.")
        groups.append(
            FiguresOfTrees(group, figures, _unused(own_header, own_rows, clone_at, chosen))
        )
    return groups


def _top(text: str) -> Top:
    for top in possible_headers(text):
        keys, width = list(map(column_key, top.row.cells)), len(top.row.cells)
        is_known = not set(keys).isdisjoint(_CLONE_HEADINGS) and width > 1
        is_regular = any(other in (width, width + 1) for other in top.widths)
        if is_known and (is_regular or keys == ["lineage", "frequencies"]):
            return top
    found = first_full_row(text)
    if found is None:
        raise OtherTreeError("It is no table. Give a row a clone, and a column a sample.")
    return found


def _is_row_of_figures(top: Top, draft: Draft) -> bool:
    """Whether the first row is a clone's, and not a header such as clevRvis's time points."""
    first, *rest = top.row.cells
    return all(map(_FIGURE.fullmatch, rest)) and bool(nodes_named(draft, [first]))


def _of_submarine(text: str, top: Top) -> tuple[list[str], list[Row], ShareColumns]:
    """One heading stands over all its samples. The figures are cumulative, and of all cells."""
    body = [row for row in rows(text, top.delimiter) if row.line > top.row.line]
    samples = unnamed_samples(max([2, *(len(row.cells) for row in body)]) - 1)
    figures = tuple(range(1, len(samples) + 1))
    return (
        ["lineage", *samples],
        body,
        ShareColumns(figures, CUMULATIVE, samples, counts_all_cells=True),
    )


def _by_patient(
    drafts: list[Draft], header: Sequence[str], body: list[Row]
) -> Iterator[tuple[list[Draft], list[Row]]]:
    """Each patient's or tree's rows, where a column names several; a tree without any has none."""
    for at, heading in enumerate(header):
        if _GROUP.fullmatch(column_key(heading)):
            by_name = defaultdict[str, list[Row]](list)
            for row in body:
                by_name[row.cells[at]].append(row)
            groups = defaultdict[str, list[Draft]](list)
            for draft in drafts:
                names = draft.name, draft.patient, patient_of(draft.name or "")
                if own := next((name for name in names if name and name in by_name), None):
                    groups[own].append(draft)
            if groups:
                yield from ((group, by_name[name]) for name, group in groups.items())
                return
            if len(by_name) > 1:
                raise FigureError(
                    f"Under {quoted(heading)} it has {quoted_sample(by_name)}, and the tree's name "
                    "is none of them. Keep only this tree's rows."
                )
    if len({draft.patient for draft in drafts}) > 1:
        raise FigureError("The trees are of several patients. Add a column 'patient'.")
    yield drafts, body


def _clone_column(draft: Draft, header: Sequence[str], body: list[Row]) -> int | None:
    """The column that names most of the tree's nodes, unless the header itself names more."""
    keys = list(map(column_key, header))
    candidates = [keys.index(key) for key in _CLONE_HEADINGS if key in keys]
    if not candidates and sample_column(header, ()) != 0:
        candidates = [0]

    def named(names: Sequence[str]) -> int:
        return len(set(nodes_named(draft, dict.fromkeys(names)).values()))

    counts = {at: named([row.cells[at] for row in body]) for at in candidates}
    best = max(counts, key=counts.__getitem__, default=None)
    is_headed = best is not None and keys[best] in _CLONE_HEADINGS
    if best is None or not counts[best] or (not is_headed and named(header[1:]) > counts[best]):
        return None
    return best


def _turned(
    draft: Draft, header: Sequence[str], body: list[Row]
) -> tuple[list[str], list[Row], int]:
    """A table with a row for each sample, as one with a row for each clone and sample."""
    known = nodes_named(draft, dict.fromkeys(header))
    if not known:
        nodes = [called(draft, node) for node, own in enumerate(draft.label_lists()) if own]
        raise OtherTreeError(
            f"No column names the tree's clones, which are {quoted_sample(nodes)}. "
            "Check that both come from one run."
        )
    sample_at = sample_column(header, ())
    if sample_at is None and header[0] not in known:
        sample_at = 0
    unnamed = unnamed_samples(len(body))
    turned = [
        Row(line, [clone, unnamed[number] if sample_at is None else cells[sample_at], cells[at]])
        for number, (line, cells) in enumerate(body)
        for at, clone in enumerate(header)
        if at != sample_at and not _GROUP.fullmatch(column_key(clone))
    ]
    return ["clone", "sample", "value"], turned, 0


def _figure_columns(
    header: Sequence[str], body: list[Row], clone_at: int, column: str | None, needs_heading: bool
) -> ShareColumns:
    frequencies = allele_frequency_columns(header)
    if column is not None:
        keys = list(map(column_key, header))
        if column_key(column) not in keys:
            raise OtherTreeError(
                f"It has no column {quoted(column)}, only {quoted_sample(header)}. After the # "
                "comes a column, or own, cumulative, percent, fraction or all-cells."
            )
        if keys.index(column_key(column)) not in frequencies:
            return named_column(header, keys.index(column_key(column)), {clone_at})
    elif headed := share_columns(header, {clone_at}, vague=not needs_heading):
        return headed
    if frequencies:
        raise OtherTreeError(
            f"{quoted(header[min(frequencies)])} holds allele frequencies. They are not shares of "
            "cells, which also depend on purity and copy number. Give a table of CCFs."
        )
    figures = [] if needs_heading else _numeric(header, body, clone_at)
    sample_at = sample_column(header, {clone_at})
    if not figures:
        raise OtherTreeError("No column holds shares. Head one 'ccf', or give one to each sample.")
    if sample_at is None:
        return ShareColumns(tuple(figures), UNKNOWN, _distinct([header[at] for at in figures]))
    if len(figures) > 1:
        raise FigureError(
            f"Any of {quoted_sample([header[at] for at in figures])} may hold the shares. Add the "
            f"right one to the table's name, as in #{header[figures[0]]}."
        )
    return ShareColumns((figures[0],), UNKNOWN, sample_at=sample_at)


def _distinct(samples: list[str]) -> tuple[str, ...]:
    if len(set(samples)) < len(samples):
        raise FigureError("Two columns have one heading. Give each sample a name of its own.", 1)
    return tuple(samples)


def _numeric(header: Sequence[str], body: list[Row], clone_at: int) -> list[int]:
    """The columns that hold figures, though one of their cells may be bad."""
    found, sample_at = [], sample_column(header, {clone_at})
    for at, heading in enumerate(header):
        key = column_key(heading)
        if at in (clone_at, sample_at) or key in _CLONE_HEADINGS or (at, heading) == _ROW_NAMES:
            continue
        cells = (row.cells[at] for row in islice(body, _SAMPLE_ROWS) if at < len(row.cells))
        given = [cell for cell in cells if cell not in MISSING and cell not in NOTHING]
        is_numeric = given and 2 * sum(map(bool, map(_FIGURE.fullmatch, given))) >= len(given)
        if is_numeric and not (_NO_SAMPLE.fullmatch(key) or _GROUP.fullmatch(key)):
            found.append(at)
    return found


def _unused(
    header: Sequence[str], body: list[Row], clone_at: int, columns: ShareColumns
) -> list[Fact]:
    """Other columns that are headed as shares, of which the user may have meant one."""
    others = [at for at in _numeric(header, body, clone_at) if at not in columns.figures]
    names = [header[at] for at in others if names_shares(header[at])]
    return [fact("fields-unused", fields=names[:_MOST_NAMED], count=len(names))] if names else []
