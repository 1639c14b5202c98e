"""CSV and TSV tables with a node column and a parent column."""

import re
from collections import Counter
from typing import NamedTuple

from regraft.base.errors import quoted
from regraft.base.facts import Fact, fact
from regraft.base.option_names import option
from regraft.formats.cells import MISSING, Row, column_key, content_lines, marks_root, whole_numbers
from regraft.formats.clusters.headings import is_cluster_table
from regraft.formats.document import Document
from regraft.formats.drafts import LOST, Draft, Graph, Labels, label_by_ids, split_losses
from regraft.formats.faults import Fault, require_counts
from regraft.formats.joined import is_plainly_one, joined_parts
from regraft.formats.readers.columns import (
    Columns,
    Given,
    by_names,
    ends_of,
    find_header,
    find_parent_heading,
    possible_labels,
    table_of_nodes,
    with_labels,
)
from regraft.formats.readers.edge_order import edges_of_ancestors
from regraft.formats.readers.links import rows_meant, tree_column
from regraft.formats.readers.table_labels import labels_in, with_genes
from regraft.formats.roles import suggestion
from regraft.formats.shares.tables import take_figures
from regraft.model.labels import is_root_marker, loss_label

_UNKNOWN = MISSING | {"unknown", "Unknown"}
_SECTION = re.compile(r"^#\s*+tree(?:\s++[0-9]|:)", re.IGNORECASE | re.MULTILINE)
_PARTED = re.compile(r"[,;|\n{\[]")
_DATE = re.compile(r"(?:[0-9]{1,2}-(?:Mar|Sep|Oct|Dec)|(?:Mar|Sep|Oct|Dec)-[0-9]{2})\b")


class _Entry(NamedTuple):
    line: int
    node: str
    parent: str
    labels: Labels


def recognises(text: str) -> bool:
    """Whether a header names the node and the parent. A table has no section for each tree."""
    return find_header(text) is not None and not ("#" in text and len(_SECTION.findall(text)) > 1)


def has_parent_heading(text: str) -> bool:
    return find_parent_heading(text) is not None


def holds_clusters(text: str) -> bool:
    return is_cluster_table(text)


def refuse_clusters(_: Document) -> list[Draft]:
    raise Fault(
        "This table gives mutations their clusters, but no column is headed as their parents. "
        f"Give the file with the tree of those clusters, and this one with {option('clusters')}. "
        "If a column does give each one's parent, say which, as in "
        f"{option('columns', 'node=1,parent=2,labels=3')}."
    )


def read(document: Document) -> list[Draft]:
    table, given = table_of_nodes(document.text, document.roles)
    top, title = next(content_lines(document.text), (table.header.line, ""))
    body = list(table.rows())
    if body and top < (table.header.line or body[0].line) and not title.startswith("sep="):
        document.notes.append(fact("title-skipped", line=top))
    document.notes += table.notes()
    return table_drafts(table.header, body, given, document)


def table_drafts(header: Row, body: list[Row], given: Given, document: Document) -> list[Draft]:
    """The trees in rows that are each as wide as the header."""
    notes = document.notes
    if not body:
        raise Fault("The table has a header but no rows. Add a row for each node.", header.line)
    body = _without_excluded(header, body, notes)
    columns = ends_of(header, body, given)
    if not (given or document.has_ordered_names) and columns.headed_as_label is None:
        columns = by_names(columns, body)
    naming = _naming_columns(body, columns)
    groups = _groups(body, naming)
    require_counts(0, len(groups))
    trees = list(groups.values())
    columns = with_labels(columns, trees, given, awaits_table=document.has_ordered_names)
    if not given:
        _require_one_column_each(header, columns)
    used = {columns.node, columns.parent, columns.label, columns.gene, columns.loss, *naming}
    used.add(columns.parent_label)
    unused = [at for at, name in enumerate(header.cells) if name and at not in used]
    tables = {name: _entries(group, columns, notes) for name, group in groups.items()}
    tables = _split_joined(_without_missing(tables, notes), body, columns, notes)
    zero_is_node = "mutationid" in columns.keys or any(
        _has_root_zero(entries, columns) for entries in tables.values()
    )
    try:
        drafts = [_draft(entries, columns, name, zero_is_node) for name, entries in tables.items()]
    except Fault as error:
        tree = None if naming else tree_column(body, columns.node, columns.parent, unused)
        if tree is None:
            raise
        raise Fault(
            f"The rows make no one tree, but one for each value of {quoted(header.cells[tree])}. "
            f"If that tells trees apart, give {suggestion(header, **{**given, 'tree': tree})}.",
            header.line,
        ) from error
    patient, with_figures = None, set[int]()
    for draft, group in zip(drafts, trees, strict=True):
        if columns.patient is not None:
            draft.patient = patient = group[0].cells[columns.patient] or patient
        if unused:
            with_figures |= take_figures([draft], header.cells, group, columns.node)
    if unused := [at for at in unused if at not in with_figures]:
        has_labels = columns.label is not None and any(
            entry.labels for entries in tables.values() for entry in entries
        )
        sources = (columns.gene, columns.label) if has_labels else (columns.node,)
        evidence: dict[str, object] = {
            "labels": [header.cells[at] for at in sources if at is not None],
            "ignored": [header.cells[at] for at in unused],
        }
        if not (has_labels or "labels" in given or document.has_ordered_names):
            for at in possible_labels(columns, trees[0], unused)[:1]:
                evidence["possible"] = header.cells[at]
        notes.append(fact("columns-ignored", **evidence))
    return drafts


def _without_excluded(header: Row, body: list[Row], notes: list[Fact]) -> list[Row]:
    """ClonEvol keeps a row for each clone that its tree leaves out."""
    keys = list(map(column_key, header.cells))
    if "excluded" not in keys:
        return body
    at = keys.index("excluded")
    kept = [row for row in body if row.cells[at].lower() not in ("true", "t", "yes", "1", "1.0")]
    if len(kept) < len(body):
        notes.append(fact("rows-excluded", rows=len(body) - len(kept)))
    if not kept:
        raise Fault("Every row is marked as excluded, so there is no tree.", header.line)
    return kept


def _split_joined(
    tables: dict[str | None, list[_Entry]], body: list[Row], columns: Columns, notes: list[Fact]
) -> dict[str | None, list[_Entry]]:
    """`s1+s2` and `APC TP53` are several mutations, unless the table parts them in another way."""
    if columns.label is None or columns.gene is not None:
        return tables
    labels = {x: None for entries in tables.values() for entry in entries for x in entry.labels}
    parts = {label: found for label in labels if (found := joined_parts(label))}
    if not parts or not all(label in parts or is_plainly_one(label) for label in labels):
        return tables
    if any(_PARTED.search(row.cells[columns.label]) for row in body):
        return tables
    notes.append(fact("labels-split", label=next(iter(parts)), format=None))
    return {
        name: [
            entry._replace(labels=tuple(x for own in entry.labels for x in parts.get(own, [own])))
            for entry in entries
        ]
        for name, entries in tables.items()
    }


def _require_one_column_each(header: Row, columns: Columns) -> None:
    for column in (columns.node, columns.parent, columns.label):
        if column is not None and columns.keys.count(columns.keys[column]) > 1:
            raise Fault(
                f"Two columns are headed {quoted(header.cells[column])}. Rename or remove one.",
                header.line,
            )


def _naming_columns(body: list[Row], columns: Columns) -> list[int]:
    """The columns that tell trees apart. A sample column may only say where a clone was seen."""
    naming = [column for column in (columns.patient, columns.tree) if column is not None]
    if columns.sample is None:
        return naming
    label = columns.headed_as_label
    described = [at for at in (columns.node, columns.parent, label) if at is not None]
    for group in _groups(body, naming).values():
        samples = _groups(group, [columns.sample]).values()
        nodes = [{row.cells[columns.node] for row in sample} for sample in samples]
        trees = {
            frozenset(tuple(row.cells[at] for at in described) for row in sample)
            for sample in samples
        }
        if sum(map(len, nodes)) > len(set().union(*nodes)) and (len(trees) > 1 or not naming):
            return [*naming, columns.sample]
    return naming


def _groups(body: list[Row], naming: list[int]) -> dict[str | None, list[Row]]:
    """The rows of each tree, under its name."""
    if not naming:
        return {None: body}
    whole = whole_numbers(row.cells[column] for row in body for column in naming)
    groups: dict[tuple[str, ...], list[Row]] = {}
    key = ("",) * len(naming)
    for row in body:
        # A merged cell is saved as one value with blanks below it.
        cells = (whole.get(row.cells[column], row.cells[column]) for column in naming)
        key = tuple(cell or above for cell, above in zip(cells, key, strict=True))
        groups.setdefault(key, []).append(row)
    sharing = Counter(key[:1] for key in groups)
    names = ["_".join(key if sharing[key[:1]] > 1 else key[:1]) or None for key in groups]
    if len(set(names)) < len(names):
        names = [repr(key) for key in groups]
    return dict(zip(names, groups.values(), strict=True))


def _entries(group: list[Row], columns: Columns, notes: list[Fact]) -> list[_Entry]:
    whole = whole_numbers(row.cells[at] for row in group for at in (columns.node, columns.parent))
    entries = []
    for (line, cells), labels in zip(group, _labels_by_row(group, columns), strict=True):
        node, parent = cells[columns.node], cells[columns.parent]
        if not node:
            raise Fault("This row names no node. Fill it in, or remove the row.", line)
        entries.append(_Entry(line, whole.get(node, node), whole.get(parent, parent), labels))
    if columns.parent_label is not None:
        nodes = {entry.node for entry in entries}
        entries += [
            _Entry(entry.line, entry.parent, entry.parent, labels)
            for entry, labels in zip(entries, labels_in(group, columns.parent_label), strict=True)
            if labels and entry.parent not in nodes and not marks_root(entry.parent)
        ]
    by_row = rows_meant([entry.node for entry in entries], [entry.parent for entry in entries])
    if by_row is None:
        return entries
    meant, first = by_row
    if fact("parents-by-row", first=first) not in notes:
        notes.append(fact("parents-by-row", first=first))
    return [entry._replace(parent=meant.get(entry.parent, entry.parent)) for entry in entries]


def _labels_by_row(group: list[Row], columns: Columns) -> list[Labels]:
    """Each row's labels, with its losses among them as `X (lost)`."""
    labels = labels_in(group, columns.label)
    if columns.gene is not None:
        labels = list(map(with_genes, labels_in(group, columns.gene), labels))
    if columns.loss is None:
        return labels
    losses = labels_in(group, columns.loss)
    return [own + tuple(map(loss_label, lost)) for own, lost in zip(labels, losses, strict=True)]


def _without_missing(
    tables: dict[str | None, list[_Entry]], notes: list[Fact]
) -> dict[str | None, list[_Entry]]:
    """`NA` is a label like any other, unless a tree has it on several nodes, or as a loss."""
    missing = {word + LOST for word in _UNKNOWN}
    suspects, seen = missing | _UNKNOWN, set[str]()
    for entries in tables.values():
        found = {(x, entry.node) for entry in entries for x in entry.labels if x in suspects}
        counts = Counter(label for label, _ in found)
        missing.update(label for label, count in counts.items() if count > 1)
        seen.update(counts)
    notes += [fact("missing-labels", word=word) for word in sorted(missing & _UNKNOWN)]
    if missing.isdisjoint(seen):
        return tables
    return {
        name: [e._replace(labels=tuple(x for x in e.labels if x not in missing)) for e in entries]
        for name, entries in tables.items()
    }


def _keep_gains(draft: Draft) -> None:
    held = [*draft.label_lists(), ()]
    inherited = (set(held[parent]) for parent in draft.parents)
    draft.labels = [
        tuple(x for x in own if x not in above) for own, above in zip(held, inherited, strict=False)
    ]
    draft.notes.append(fact("inherited-dropped"))


def _lists_numbered_edges(entries: list[_Entry], columns: Columns) -> bool:
    return columns.lists_edges and all(entry.node.isdigit() for entry in entries)


def _has_root_zero(entries: list[_Entry], columns: Columns) -> bool:
    """Whether a parent 0 that has no row is a node, and not the mark of the root's row."""
    children = {entry.node for entry in entries if entry.parent == "0"}
    # Under headings that are not the usual ones, numbers mean what they do in a list of parents.
    is_listed = not columns.has_usual_node and all(entry.node.isdigit() for entry in entries)
    return len(children) > 1 or is_listed or _lists_numbered_edges(entries, columns)


def _draft(entries: list[_Entry], columns: Columns, name: str | None, zero_is_node: bool) -> Draft:
    nodes = {entry.node for entry in entries}
    is_coded = columns.label is not None and columns.keys[columns.label] == "mutationid"
    is_ancestry = columns.keys[columns.parent].startswith("ancestor")
    edges = edges_of_ancestors([(e.parent, e.node) for e in entries]) if is_ancestry else None
    if edges:
        parents = {child: parent for parent, child in edges}
        entries = [entry._replace(parent=parents[entry.node]) for entry in entries]
    graph = Graph()
    held: dict[str, dict[str, None]] = {}
    roots = {}
    for line, node, parent, labels in entries:
        graph.node(node, line)
        is_mark = parent not in nodes and (
            marks_root(parent) or (parent == "0" and not zero_is_node)
        )
        if parent == node or is_mark:
            roots[node] = line
            # R writes a missing label as it writes a missing parent; TreeMHN's root has code 0.
            if (labels == (parent,) and parent in MISSING) or (is_coded and labels == ("0",)):
                labels = ()
        else:
            graph.edge(parent, node, line)
        if labels:
            held.setdefault(node, {}).update(dict.fromkeys(labels))
    draft = graph.draft("node-table-csv", name)
    if edges:
        draft.notes.append(fact("ancestors-listed"))
    root = draft.ids[draft.root]
    for node in roots:
        if node != root:
            raise Fault(
                f"This row makes {quoted(node)} a root, but another gives it a parent. Remove one.",
                roots[node],
            )
    if columns.label is not None and held:
        draft.labels = [tuple(held.get(node, ())) for node in draft.ids]
        if "mutationid" not in columns.keys:  # FiTree's and TreeMHN's nodes only count the rows
            draft.clones = [None if is_root_marker(node) else node for node in draft.ids]
        split_losses(draft)
        if draft.lists_genotypes():
            _keep_gains(draft)
        kept = _UNKNOWN.intersection(draft.mutations())
        draft.notes += [fact("missing-kept", word=word) for word in sorted(kept)]
    else:
        label_by_ids(draft)
        if held:  # only losses
            draft.losses = [
                tuple(lost.removesuffix(LOST) for lost in held.get(node, ())) for node in draft.ids
            ]
        if root == "0" and root not in nodes and not _lists_numbered_edges(entries, columns):
            draft.clear_numbered_root()
    if date := next(filter(_DATE.match, draft.mutations()), None):
        draft.notes.append(fact("date-label", label=date))
    return draft
