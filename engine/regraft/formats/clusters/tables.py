"""From a file or a mapping to the mutations of each cluster."""

import os
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.option_names import option
from regraft.formats import json_values
from regraft.formats.cells import (
    DELIMITERS,
    Row,
    column_key,
    first_rows,
    is_figure,
    is_remark,
    rows,
    whole_number,
)
from regraft.formats.clusters.headed import Members, MutationRows, headed_rows, is_header_of_numbers
from regraft.formats.clusters.headings import is_cluster_table
from regraft.formats.document import ClusterSource, Upload, file_of, texts_of
from regraft.formats.drafts import is_clone_number
from regraft.formats.faults import Fault, naming, require_counts
from regraft.formats.frames import is_frame, is_series, text_of_frame
from regraft.formats.roles import suggestion
from regraft.formats.selection import split_selector
from regraft.formats.table import SAMPLE, first_full_row

_UNNAMED = re.compile(r"|x|[vx][12]")
_SHIFT = re.compile(r"(?:\A|#)([-+][01])\Z")


@dataclass
class ClusterTable:
    """`columns` has, for each column that could be the cluster, the members by patient.

    `shift` is what the user said to add to the table's numbers, if anything.
    """

    file: str
    columns: dict[str, dict[str, Members]]
    genes: dict[str, str] = field(default_factory=dict)
    is_by_line: bool = False
    rows: MutationRows | None = None
    shift: int | None = None


def load_clusters(
    source: ClusterSource, names: Sequence[str] = (), roles: Mapping[str, str] | None = None
) -> ClusterTable:
    """`names` are for the mutations of a table that only numbers them by its lines."""
    if isinstance(source, Mapping) or is_series(source):
        return _from_mapping(dict(source.items()), "")  # type: ignore[union-attr]
    if is_frame(source):
        with naming("The frame of clusters"):
            return table_of(text_of_frame(source), "", roles, names)
    if not isinstance(source, str | os.PathLike | Upload):
        raise RegraftError(
            f'{option("clusters")} takes the path of a table, a data frame, "auto", or '
            f"{{mutation: cluster}}, but got a {type(source).__name__}."
        )
    if isinstance(source, Upload):
        name, _, chosen = source.file.partition("#")
        source = Upload(name, source.content)
    else:
        source, selector = split_selector(source)
        chosen = selector or ""
    shift = _SHIFT.search(chosen)
    chosen = _SHIFT.sub("", chosen)
    with naming(file_of(source)):
        sheets = texts_of(source)
        sheet, _, column = chosen.partition("#")
        if sheet and sheet in sheets:
            text, chosen = sheets[sheet], column
        else:
            text = _only_table(sheets)
        roles = {**(roles or {}), "cluster": chosen} if chosen else roles
        table = table_of(text, os.path.basename(file_of(source)), roles, names)
    table.shift = int(shift[1]) if shift else None
    return table


def _only_table(sheets: dict[str, str]) -> str:
    fitting = [name for name, text in sheets.items() if len(sheets) == 1 or is_cluster_table(text)]
    if len(fitting) != 1:
        raise Fault(
            f"The clusters could be in any of the sheets {quoted_sample(fitting or sheets)}. "
            "Add # and the sheet's name to the file's name."
        )
    return sheets[fitting[0]]


def table_of(
    text: str, file: str, roles: Mapping[str, str] | None = None, names: Sequence[str] = ()
) -> ClusterTable:
    require_counts(text.count("\n") - text.count("\n\n") - 1)
    if json_values.recognises(text):
        return _from_json(json_values.parsed(text), file)
    found = headed_rows(text, roles or {})
    if found is None:
        return _without_header(text, file, names)
    if not found.headings.names_mutations:
        return _by_line(found.bare_clusters(), file, names)
    columns, genes = found.members()
    return ClusterTable(file, columns, genes, rows=found)


def _from_json(data: Any, file: str) -> ClusterTable:
    if isinstance(data, dict) and isinstance(data.get("clusters"), list):  # Pairtree's params
        data = data["clusters"]
    if isinstance(data, list):
        data = dict(enumerate(data, 1))
    return _from_mapping(data, file)


def _from_mapping(given: Mapping[Any, Any], file: str) -> ClusterTable:
    """`{mutation: cluster}`, or `{cluster: [mutations]}`."""
    members: Members = defaultdict(dict)
    for key, value in given.items():
        if isinstance(value, set | frozenset):
            value = sorted(value, key=str)
        if isinstance(value, list | tuple):
            members[whole_number(str(key))].update(dict.fromkeys(map(str, value)))
        elif isinstance(value, Mapping):
            raise Fault(f"The entry {quoted(key)} is neither a cluster nor a list of mutations.")
        else:
            members[whole_number(str(value))][str(key)] = None
    return ClusterTable(file, {"": {"": members}})


def _without_header(text: str, file: str, names: Sequence[str]) -> ClusterTable:
    """One bare cluster a line, or two columns of which either may be the cluster."""

    def pairs_made(delimiter: str) -> int:
        return sum(len(row.cells) == 2 for row in first_rows(text, delimiter, SAMPLE))

    def is_bare(row: Row) -> bool:
        return len(row.cells) == 1 and not re.search(r"[\s,;|]", row.cells[0])

    delimiter = max(DELIMITERS, key=pairs_made)
    body = [row for row in rows(text, delimiter) if not is_remark(row)]
    is_headed = body and all(_UNNAMED.fullmatch(column_key(cell)) for cell in body[0].cells)
    if is_headed and not body.pop(0).cells[0] and all(row.cells[0].isdigit() for row in body):
        body = [Row(line, cells[1:] or [""]) for line, cells in body]  # R's numbers of the rows
    if not body:
        raise Fault("It is empty. Give a table with the columns 'mutation_id' and 'cluster'.")
    if all(map(is_bare, body)):
        _require_no_gap(body)
        if is_header_of_numbers(body[0], body[1:SAMPLE], [0]):
            del body[0]
        return _by_line([row.cells[0] for row in body], file, names)
    is_lone = len(body) > 2 and len(body[0].cells) == 1 and len(body[1].cells) > 1
    if is_lone and not body[0].cells[0].isalnum():
        del body[0]  # a title
    for line, cells in body:
        if len(cells) != 2 or not cells[0]:
            raise Fault(
                "No column is headed as a cluster's, and this line is not just a mutation and its "
                f"cluster. Say which column is which, as in {_likely_roles(text)}.",
                line,
            )
    headings = ["1", "2"]
    if is_header_of_numbers(body[0], body[1:SAMPLE], [0, 1]) and len(set(body[0].cells)) == 2:
        headings = body.pop(0).cells
    columns: dict[str, dict[str, Members]] = {}
    for at, heading in enumerate(headings):
        members: Members = defaultdict(dict)
        for _, cells in body:
            members[cells[at]][cells[1 - at]] = None
        columns[heading] = {"": members}
    # A cluster has many mutations, and a mutation one cluster.
    fewer, more = sorted(headings, key=lambda heading: len(columns[heading][""]))
    repeated, distinct = columns[fewer][""], columns[more][""]
    if (
        len(repeated) < len(body)
        and len(distinct) == len(body)
        and all(map(is_clone_number, repeated))
    ):
        del columns[more]
    return ClusterTable(file, columns)


def _likely_roles(text: str) -> str:
    """The column of most names for the mutation, and one of few numbers for its cluster."""
    top = first_full_row(text)
    if top is None or not top.below:
        return option("columns", "mutation=1,cluster=2")
    width = len(top.row.cells)
    held = [{row.cells[at] for row in top.below if at < len(row.cells)} for at in range(width)]
    mutation = max(range(width), key=lambda at: (not all(map(is_figure, held[at])), len(held[at])))
    cluster = min(
        (at for at in range(width) if at != mutation),
        key=lambda at: (not all(map(is_clone_number, held[at])), len(held[at]) < 2, len(held[at])),
    )
    has_header = is_header_of_numbers(top.row, top.below, [cluster])
    header = top.row if has_header else Row(0, top.row.cells)
    return suggestion(header, mutation=mutation, cluster=cluster)


def _require_no_gap(body: list[Row]) -> None:
    """A lone blank line may be a mutation without a cluster, which would shift all later ones."""
    gaps = [b.line - 1 for a, b in pairwise(body) if b.line > a.line + 1]
    if 0 < len(gaps) < len(body) - 1:
        raise Fault(
            "Each line is one mutation's cluster, but this has none. Write NA, or remove it.",
            gaps[0],
        )


def _by_line(clusters: list[str], file: str, names: Sequence[str]) -> ClusterTable:
    if names and len(names) != len(clusters):
        raise Fault(
            f"It has the clusters of {len(clusters):,} mutations, one a line, but "
            f"{len(names):,} names were given. Give one name for each line."
        )
    members: Members = defaultdict(dict)
    for at, cluster in enumerate(clusters):
        members[cluster][names[at] if names else str(at + 1)] = None
    return ClusterTable(file, {"": {"": members}}, is_by_line=not names)
