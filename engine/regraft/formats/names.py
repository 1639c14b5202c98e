"""The user's names for numbered mutations, and the user's renamings."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats import json_values
from regraft.formats.cells import Row, column_key, first_rows, split_labels
from regraft.formats.clusters.headings import find_header
from regraft.formats.clusters.joining import join
from regraft.formats.clusters.tables import ClusterTable, table_of
from regraft.formats.decoding import normalised
from regraft.formats.document import NameSource, Upload, file_of, text_of
from regraft.formats.drafts import Draft, Labels
from regraft.formats.faults import Fault, naming
from regraft.formats.json_values import expect, names_of
from regraft.formats.renames import mapping, rows_under
from regraft.formats.tidying import clear_named_root
from regraft.model.labels import numbers_mutations

_NUMBER = re.compile(r"0|[1-9][0-9]{0,11}")
_COPY = "_copy"  # ends infSCITE's label for the second copy of a mutation
_MUTATION_ID = re.compile(r"[sc][0-9]+")
_NAME_HEADINGS = (
    *("name", "names", "genename", "genenames", "mutationname", "mutation", "mutations"),
    *("gene", "genes", "label", "labels", "variant", "hugosymbol", "symbol", "x"),
)


@dataclass(frozen=True)
class Names:
    """Names in order; from a Pairtree file, also by cluster or by mutation id.

    A file that gives each name a cluster has no order that matters, and is kept as `table`. A line
    such as `APC,TP53` is in `lists`: it names two mutations, unless its number stands for one.
    """

    ordered: Sequence[str]
    clusters: Sequence[Labels] = ()
    by_id: dict[str, str] = field(default_factory=dict)
    table: ClusterTable | None = None
    lists: dict[str, Labels] = field(default_factory=dict)


def load_names(source: NameSource) -> Names:
    if not isinstance(source, str | os.PathLike | Upload):
        if not isinstance(source, Sequence) or not all(isinstance(x, str) and x for x in source):
            raise RegraftError("`names` must be a path, or a list of names that are not empty.")
        return Names(list(map(normalised, source)))
    with naming(file_of(source)):
        text = text_of(source)
        if json_values.recognises(text):
            data = json_values.parsed(text)
            if isinstance(data, list):
                return Names(names_of(data, "The list of names"))
            clusters = clusters_of(data.get("clusters"))
            return Names([name for cluster in clusters for name in cluster], clusters)
        if file_of(source).endswith(".mutAssignment"):  # PhISCS's: each node's mutations
            return _one_a_line(text)
        if _has_clusters(text):
            return Names((), table=table_of(text, os.path.basename(file_of(source))))
        return _from_table(text) or _from_lines(text)


def _has_clusters(text: str) -> bool:
    """Whether a column is headed as a cluster's, or has numbers that do not just count the rows."""
    header = find_header(text)
    if header is not None:
        return header.headings.names_mutations
    for delimiter in "\t,;":
        body = [row.cells for row in rows_under(Row(0, []), text, delimiter)]
        if len(body) > 1 and all(len(cells) == 2 for cells in body):
            first, second = ([cells[at] for cells in body] for at in (0, 1))
            if all(map(_NUMBER.fullmatch, first)):
                return not _counts(sorted(map(int, first)))
            return all(map(_NUMBER.fullmatch, second))
    return False


def _counts(numbers: list[int]) -> bool:
    return numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))


def _from_table(text: str) -> Names | None:
    """The column that a header says has the names, and Pairtree's or PhyloWGS's ids beside it."""
    starts = {delimiter: first_rows(text, delimiter, 10) for delimiter in "\t,;"}
    for delimiter in sorted(starts, key=lambda key: -sum(len(row.cells) for row in starts[key])):
        for header in starts[delimiter]:
            keys = list(map(column_key, header.cells))
            named = [keys.index(heading) for heading in _NAME_HEADINGS if heading in keys]
            # R heads a bare list "x", but "X" is a chromosome.
            if named and header.cells[named[0]] != "X" and not header.cells[0].startswith("#"):
                body = rows_under(header, text, delimiter)
                if "id" in keys:
                    by_id = mapping(body, keys.index("id"), named[0], len(keys))
                    if all(map(_MUTATION_ID.fullmatch, by_id)):
                        return Names(list(by_id.values()), by_id=by_id)
                return Names(_column(body, named[0], len(keys)))
    return None


def _from_lines(text: str) -> Names:
    """One name a line, perhaps after its number, or all the names on one line."""
    for delimiter in "\t,;":
        body = rows_under(Row(0, []), text, delimiter)
        if body and all(len(row.cells) > 1 for row in body):
            if len(body) == 1:
                return Names(list(filter(None, body[0].cells)))
            if not all(_NUMBER.fullmatch(row.cells[0]) and len(row.cells) == 2 for row in body):
                raise Fault("It has several columns. Head the one with the names 'name'.")
            return Names(_column(body, 1, 2))
    return _one_a_line(text)


def _one_a_line(text: str) -> Names:
    body = rows_under(Row(0, []), text, "\x00")  # no text holds this, so a line is one cell
    names = [row.cells[0].rstrip(",;") for row in body if row.cells[0].strip(",;")]
    in_quotes = set(re.findall(r'"([^"\n]*+)"', text))
    parts = {name: split_labels(name, ",") for name in names if name not in in_quotes}
    return Names(names, lists={name: own for name, own in parts.items() if len(own) > 1})


def _column(body: list[Row], at: int, width: int) -> list[str]:
    """The names in the order of the numbers before them, or else in that of the rows."""
    for line, cells in body:
        if not (at < len(cells) <= width and cells[at]):
            raise Fault("This row has no name, or too many cells. Correct it.", line)
    is_numbered = at and all(_NUMBER.fullmatch(row.cells[0]) for row in body)
    if is_numbered and _counts(sorted(int(row.cells[0]) for row in body)):
        body = sorted(body, key=lambda row: int(row.cells[0]))
    return [row.cells[at] for row in body]


def clusters_of(clusters: object) -> list[Labels]:
    return [names_of(cluster, "A cluster") for cluster in expect(clusters, list, "'clusters'")]


def give_names(drafts: Sequence[Draft], names: Names) -> None:
    """Name the trees whose labels are numbers, or ids that the names explain. Leave the others."""
    if names.table is not None:
        if any(draft.numbers_mutations() for draft in drafts):
            raise Fault(
                f"Its numbers are mutations, but the names in {quoted(names.table.file)} come with "
                f"clusters. Remove that column, or give the file with {option('clusters')}."
            )
        join([draft for draft in drafts if draft.is_numbered()], names.table)
        return
    numbered = []
    for draft in drafts:
        if not any(draft.mutations()):
            continue
        if all(_NUMBER.fullmatch(x.removesuffix(_COPY)) for x in draft.mutations()):
            numbered.append(draft)
        elif names.by_id and all(map(_MUTATION_ID.fullmatch, draft.mutations())):
            # PhyloWGS's copy-number events, c0 and so on, are in no list of small variants.
            missing = {x for x in draft.mutations() if x not in names.by_id and x[0] == "s"}
            if missing:
                raise Fault(
                    f"The names lack {quoted_sample(sorted(missing))}. "
                    "Give the file of mutations that this run was made from."
                )
            _relabel(draft, {key: (name,) for key, name in names.by_id.items()})
    for draft in numbered:
        if len(draft.ids) == len(names.ordered) + 1 and draft.has_scite_numbers():
            draft.clear_numbered_root()
    if numbered:
        numbers = {int(x.removesuffix(_COPY)) for draft in numbered for x in draft.mutations()}
        are_mutations = any(numbers_mutations(draft.format) for draft in numbered)
        lists = {} if are_mutations else names.lists
        table = _by_number(numbers, names, lists)
        table |= {key + _COPY: tuple(x + _COPY for x in group) for key, group in table.items()}
        for draft in numbered:
            _relabel(draft, table)
            clear_named_root(draft)
            if lists:
                draft.notes.append(fact("names-split", name=next(iter(lists))))


def _by_number(numbers: set[int], names: Names, lists: dict[str, Labels]) -> dict[str, Labels]:
    first, last = min(min(numbers), 1), max(numbers)
    for groups in ([lists.get(name, (name,)) for name in names.ordered], names.clusters):
        if len(groups) == last - first + 1:
            return {str(number): group for number, group in enumerate(groups, first)}
    count = len(names.ordered)
    advice = " For infSCITE, add a last line for the copy." if count == last - first else ""
    raise Fault(
        f"Its mutations are numbered {first} to {last}, which takes {last - first + 1} names, "
        f"but {count} were given. Give one name a line, in the order of the numbers.{advice}"
    )


def _relabel(draft: Draft, table: dict[str, Labels]) -> None:
    are_clones = any(len(group) > 1 for group in table.values())
    draft.relabel(lambda old: table.get(old, (old,)), are_clones=are_clones)
    draft.notes = [note for note in draft.notes if note.code != "clone-numbers"]
    draft.notes.append(fact("names-given"))
