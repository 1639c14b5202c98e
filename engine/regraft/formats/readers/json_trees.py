"""Which program wrote a JSON file or an archive, and the smallest of their formats."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from regraft.base.errors import quoted, quoted_sample
from regraft.formats import json_values, native
from regraft.formats.archives import Archive
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph
from regraft.formats.faults import MAX_TREES, Fault, require_counts
from regraft.formats.json_values import expect, name_of, names_of, parsed
from regraft.formats.readers import json_lists, nested, pairtree, phylowgs

_COMPASS_EVENTS = ("SNV", "CNLOH", "CNV", "CNA")

recognises = json_values.recognises


def read(document: Document) -> list[Draft]:
    # Each node has one of these keys; a tree's own name may take up the rest.
    keys = max(document.text.count(key) for key in ('"parent"', '"node_id"', '"name"'))
    require_counts(keys - MAX_TREES)
    data = parsed(document.text)
    dialect = document.dialect if document.dialect in _READERS else _dialect(data)
    if not dialect.startswith(("anytree", "paths")) and dialect not in json_lists.READERS:
        expect(data, dict, f"A file in the format {dialect}")
    return _READERS[dialect](data, document)


def read_archive(document: Document) -> list[Draft]:
    if document.archive is None:
        raise Fault(f"A file in the format {document.dialect} is a zip archive, and this is not.")
    archive = Archive(document.archive)
    if pairtree.STRUCTURES in archive.members:
        return pairtree.results_drafts(archive, document)
    if phylowgs.is_assignments(archive):
        return phylowgs.assignment_drafts(archive, document)
    if "document.xml" in archive.members:
        raise Fault("This is a word processor's own file. Save it as plain text, and give that.")
    if archive.members.keys() & {"workbook.xml", "workbook.bin", "content.xml"}:
        raise Fault("This is a spreadsheet's own file. Save it as .xlsx or CSV, and give that.")
    raise Fault(
        "This zip archive holds neither Pairtree's results nor PhyloWGS's. "
        "Unpack it, and give the tree file in it."
    )


def _dialect(data: Any) -> str:
    if isinstance(data, list) and data:
        if all(map(nested.is_node, data)):
            return "anytree-json"
        if _are_paths(data):
            return "paths-json"
    elif isinstance(data, dict) and data:
        first_node = _first(data.get("nodes"))
        if "schema_version" in data:
            return "regraft-json"
        if "parent" in first_node and any(key in first_node for key in _COMPASS_EVENTS):
            return "compass-json"
        if "structure" in _first(data.get("trees")):
            return "phylowgs-summ"
        if isinstance(data.get("clusters"), list) and data.keys() & {"structures", "samples"}:
            return "pairtree-params"
        if pairtree.is_tree_json(data):
            return "pairtree-json"
        if nested.is_node(data) or nested.is_cohort(data):
            return "anytree-json"
    if flat := json_lists.dialect(data):
        return flat
    keys = f" (its keys are {quoted_sample(data)})" if isinstance(data, dict) and data else ""
    raise Fault(
        f"This JSON is no tree in a known format{keys}. "
        'The simplest is {"A": null, "B": "A"}, giving each label\'s parent.'
    )


def _are_paths(data: list[Any]) -> bool:
    """Whether these are lists of names that all begin at one root, and not just edges."""
    if not all(isinstance(path, list) and path and path[0] == data[0][0] for path in data):
        return False
    are_names = all(isinstance(name, str) for path in data for name in path)
    return are_names and any(len(path) > 2 for path in data)


def _paths(data: Any, _: Document) -> list[Draft]:
    """ALPACA's paths from the first clone to each leaf."""
    graph = Graph()
    for path in expect(data, list, "The whole"):
        for parent, child in pairwise(names_of(path, "A path")):
            graph.edge(parent, child)
    draft = graph.draft("paths-json")
    draft.note_clone_numbers()
    return [draft]


def _first(collection: object) -> dict[str, Any]:
    values = list(collection.values()) if isinstance(collection, dict) else collection
    first = values[0] if isinstance(values, list) and values else None
    return first if isinstance(first, dict) else {}


def _nested(data: Any, _: Document) -> list[Draft]:
    if isinstance(data, dict) and not nested.is_node(data) and nested.is_cohort(data):
        return nested.cohort_drafts(data)
    return list(map(nested.draft_of, data if isinstance(data, list) else [data]))


def _compass(data: dict[str, Any], _: Document) -> list[Draft]:
    parents, labels = {}, []
    for node in expect(data.get("nodes"), list, "'nodes'"):
        name = name_of(expect(node, dict, "A node").get("name"), "A node's 'name'")
        if name in parents:
            raise Fault(f"Two nodes are named {quoted(name)}. Give each its own name.")
        parents[name] = None if node.get("parent") == "-" else node.get("parent")
        # The older list of copy-neutral losses holds bare gene names; the newer says "CNLOH X".
        labels.append(
            tuple(
                f"CNLOH {event}" if kind == "CNLOH" and not event.startswith(kind) else event
                for kind in _COMPASS_EVENTS
                for event in names_of(node.get(kind, []), repr(kind))
            )
        )
    draft = json_lists.linked(parents, "compass-json")
    draft.labels = labels + [()] * (len(draft.ids) - len(labels))
    draft.clones = draft.ids
    return [draft]


_READERS: dict[str, Callable[[Any, Document], list[Draft]]] = {
    "regraft-json": lambda data, _: native.drafts(data),
    **json_lists.READERS,
    "anytree-json": _nested,
    "anytree-json-clones": _nested,
    "paths-json": _paths,
    "compass-json": _compass,
    "pairtree-params": pairtree.params_drafts,
    "pairtree-json": pairtree.tree_json_drafts,
    "phylowgs-summ": phylowgs.summary_drafts,
}
