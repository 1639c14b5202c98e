"""Putting each cluster's mutations on the node that has its number."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from regraft.base.errors import quoted, quoted_sample
from regraft.base.facts import Fact, fact
from regraft.base.option_names import option
from regraft.formats.cells import Row, marks_root, whole_number
from regraft.formats.clusters.headed import Members
from regraft.formats.clusters.tables import ClusterTable
from regraft.formats.drafts import Draft, Labels, is_clone_number
from regraft.formats.faults import Fault, require_counts
from regraft.formats.selection import patient_of
from regraft.formats.shares.tables import take_figures
from regraft.model.labels import is_root_marker, sorted_labels

_NUMBER = re.compile(r"[0-9]+\Z")
_SUBCLONE = re.compile(r"[0-9]+(?:[a-z]|(?:\.[0-9]+)+)")  # 15a, 2.1
_MOST_NAMED = 10
_OUTDATED = ("clone-numbers", "cells-numbered")


class _Clusters(NamedTuple):
    """A tree's clusters. Those at its root need no mutations, as the root may be the germline."""

    at_root: frozenset[str]
    below: frozenset[str]


class _Join(NamedTuple):
    column: str
    labels: dict[str, Labels]
    size: int
    notes: list[Fact]


def join(drafts: Sequence[Draft], table: ClusterTable, file: str = "") -> list[Draft]:
    """Join the trees whose labels are the table's clusters, and return the others."""
    joins: dict[tuple[str, _Clusters], _Join | None] = {}
    joined: dict[tuple[str, str], list[Draft]] = {}
    others, size = [], 0
    for draft in drafts:
        lists = _cluster_lists(draft)
        at_root = frozenset(lists[draft.root])
        clusters = _Clusters(at_root, frozenset(x for node in lists for x in node) - at_root)
        patient = _patient(draft, table, file)
        if (patient, clusters) not in joins:
            joins[patient, clusters] = _joined(
                table, patient, clusters, must_fit=draft.is_numbered()
            )
        found = joins[patient, clusters]
        if found is None:
            others.append(draft)
            continue
        size += found.size  # every tree repeats the table, so small files could fill the memory
        require_counts(size // 50)
        _put_mutations(draft, lists, found)
        draft.genes = table.genes
        joined.setdefault((patient, found.column), []).append(draft)
    for (patient, column), trees in joined.items():
        _take_the_rest(trees, table, patient, column)
    return others


def _put_mutations(draft: Draft, clusters: list[Labels], found: _Join) -> None:
    draft.labels, draft.clones = clusters, None
    draft.relabel(lambda cluster: found.labels.get(cluster, ()))
    draft.labels = [
        tuple(dict.fromkeys(mutations)) if len(own) > 1 else mutations
        for own, mutations in zip(clusters, draft.labels, strict=True)
    ]
    outdated = (*_OUTDATED, "numbered-root") if draft.labels[draft.root] else _OUTDATED
    draft.notes = [note for note in draft.notes if note.code not in outdated] + found.notes


def _take_the_rest(drafts: list[Draft], table: ClusterTable, patient: str, column: str) -> None:
    """The table's shares of cells, and the notes on what was not used."""
    if table.rows is None:
        return
    header = table.rows.table.header.cells
    at = header.index(column)
    rows = table.rows.of_patient(patient)
    if table.shift:
        rows = (
            Row(line, [*cells[:at], _moved(cells[at], table.shift), *cells[at + 1 :]])
            for line, cells in rows
        )
    used = take_figures(drafts, header, rows, at, table.file or "the table of clusters")
    notes = table.rows.notes(table.file, patient, used)
    for draft in drafts:
        draft.notes += notes


def _cluster_lists(draft: Draft) -> list[Labels]:
    """Each node's clusters. A root that only convention emptied may be in the table after all."""
    lists = list(draft.label_lists())
    emptied = [note.evidence["root"] for note in draft.notes if note.code == "numbered-root"]
    lists[draft.root] = tuple(x for x in lists[draft.root] or emptied if not is_root_marker(x))
    return lists


def _patient(draft: Draft, table: ClusterTable, file: str) -> str:
    """Whose rows of the table are this tree's."""
    patients = next(iter(table.columns.values()))
    if len(patients) == 1:
        (only,) = patients
        return only
    name = draft.name or ""
    for own in (draft.patient, name, patient_of(name)):
        if own and own in patients:
            return own
    words = f"_{re.sub('[^0-9A-Za-z]+', '_', file)}_"
    named = [own for own in patients if f"_{re.sub('[^0-9A-Za-z]+', '_', own)}_" in words]
    if len(named) == 1 or not draft.is_numbered():
        return (named or list(patients))[0]
    raise Fault(
        f"{_called(table)} holds the clusters of several patients ({quoted_sample(patients)}), and "
        "neither the tree's name nor its file's says which is meant. Keep one patient's rows."
    )


def _joined(table: ClusterTable, patient: str, tree: _Clusters, *, must_fit: bool) -> _Join | None:
    clusters = tree.at_root | tree.below
    matched = {
        heading: _by_label(_shifted(by_patient[patient], table.shift), clusters)
        for heading, by_patient in table.columns.items()
    }
    # Labels that are names are clusters only if most are in the table; else they are mutations.
    are_codes = 2 * sum(map(_is_code, clusters)) > len(clusters)
    least = 1 if must_fit or are_codes else len(clusters) // 2 + 1
    fitting = [heading for heading, own in matched.items() if len(clusters & own.keys()) >= least]
    if not must_fit and (not fitting or _are_mutations(clusters, matched)):
        return None
    if not fitting:
        known = next(iter(matched.values()))
        raise Fault(
            f"Its clusters are {quoted_sample(sorted_labels(clusters))}, but those in "
            f"{_called(table)} are {quoted_sample(sorted_labels(known)) or 'none'}. "
            "Check that both come from one run."
        )
    fitting = [heading for heading in fitting if tree.below <= matched[heading].keys()] or fitting
    members = matched[fitting[0]]
    if any(matched[heading] != members for heading in fitting[1:]):
        way = option("columns", f"cluster={fitting[0]}")
        if table.file and table.rows is None:
            way = f"{table.file}#{fitting[0]}"
        elif table.file:
            way += f", or as in {table.file}#{fitting[0]}"
        raise Fault(
            f"In {_called(table)}, each of the columns {quoted_sample(fitting)} could be the "
            f"tree's clusters. Give the right one, as in {way}."
        )
    _require_same_start(tree, members, table)
    labels = {cluster: tuple(members[cluster]) for cluster in clusters if cluster in members}
    notes = _notes(table, fitting[0], tree, members, labels)
    return _Join(fitting[0], labels, sum(map(len, labels.values())), notes)


def _is_code(label: str) -> bool:
    return is_clone_number(label) or bool(_SUBCLONE.fullmatch(label))


def _are_mutations(labels: frozenset[str], matched: dict[str, Members]) -> bool:
    """Whether the table, under any reading, has these labels as mutations, not as clusters."""
    for members in matched.values():
        numbered = (own for cluster, own in members.items() if is_clone_number(cluster))
        named = {label for own in numbered for label in labels & own.keys()}
        if named - members.keys() and len(named) >= len(labels & members.keys()):
            return True
    return False


def _moved(cluster: str, shift: int | None) -> str:
    key = _key(cluster)
    return str(int(key) + shift) if shift and _is_small_number(key) else cluster


def _shifted(members: Members, shift: int | None) -> Members:
    return {_moved(cluster, shift): own for cluster, own in members.items()} if shift else members


def _is_small_number(key: str) -> bool:
    return key.isascii() and key.isdigit() and len(key) < 10


def _by_label(members: Members, labels: frozenset[str]) -> Members:
    """The members under the tree's spelling of each cluster: `Clone 3` and `3.0` are `3`."""
    spelling = {_key(label): label for label in labels}
    if len(spelling) < len(labels):
        return members
    found: Members = {}
    for cluster, mutations in members.items():
        label = spelling.get(_key(cluster), cluster)
        found[label] = found[label] | mutations if label in found else mutations
    return found


def _key(cluster: str) -> str:
    cluster = whole_number(unicodedata.normalize("NFKC", cluster))
    # PhyClone's outliers are in the cluster -1, which is not 1.
    is_number = is_clone_number(cluster) and cluster[0] not in "-."
    number = _NUMBER.search(cluster) if is_number else None
    return cluster if number is None else number[0].lstrip("0") or "0"


def _require_same_start(tree: _Clusters, members: Members, table: ClusterTable) -> None:
    """Refuse a table that counts from 0 where the tree counts from 1, or the other way round."""
    if tree.below <= members.keys() or table.shift is not None:
        return
    keys = (map(_key, side) for side in (tree.at_root | tree.below, members))
    own, given = ({int(key) for key in side if _is_small_number(key)} for side in keys)
    if not all(_is_small_number(_key(cluster)) for cluster in tree.below):
        return
    # A root 0 may be the germline, which no table lists.
    wholes = [own, own - {0}] if "0" in map(_key, tree.at_root) else [own]
    for step in (1, -1):
        moved = {key + step for key in given}
        if len(moved) > 1 and moved in wholes:
            way = "Number both alike, or give each empty cluster an empty list."
            if table.file:
                way = (
                    f"If the table's {min(given)} is the tree's {min(moved)}, give the table as "
                    f"{table.file}#{step:+}; if the numbers are right, as {table.file}#+0."
                )
            raise Fault(
                f"It numbers its clusters {min(moved)} to {max(moved)}, but {_called(table)} "
                f"numbers them {min(given)} to {max(given)}. {way}"
            )


def _notes(
    table: ClusterTable, column: str, tree: _Clusters, members: Members, labels: dict[str, Labels]
) -> list[Fact]:
    placed = Counter(mutation for own in labels.values() for mutation in own)
    notes = [fact("clusters-joined", file=table.file, column=column, mutations=len(placed))]
    if table.shift:
        notes.append(fact("clusters-shifted", by=table.shift))
    if table.is_by_line:
        notes.append(fact("mutations-by-line"))
    outside = [cluster for cluster in members if cluster not in labels]
    if left := {x for cluster in outside for x in members[cluster] if x not in placed}:
        named = sorted_labels(cluster for cluster in outside if not marks_root(cluster))
        notes.append(fact("clusters-left-out", mutations=len(left), **_sample(named)))
    if empty := sorted_labels(tree.below - labels.keys()):
        notes.append(fact("clusters-empty", **_sample(empty)))
    if repeats := sorted_labels(mutation for mutation, count in placed.items() if count > 1):
        notes.append(fact("clusters-repeat", **_sample(repeats)))
    return notes


def _sample(labels: list[str]) -> dict[str, object]:
    return {"labels": labels[:_MOST_NAMED], "count": len(labels)}


def _called(table: ClusterTable) -> str:
    return quoted(table.file) if table.file else "the table"
