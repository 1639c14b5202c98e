"""Flat JSON as scripts dump it: parents, children, pairs, records, and networkx's node-link."""

import json
from collections.abc import Iterable
from itertools import chain
from typing import Any

from regraft.base.errors import quoted, quoted_sample
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats.cells import Row, marks_root
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph
from regraft.formats.faults import Fault, require_counts
from regraft.formats.json_values import expect, name_of, names_of
from regraft.formats.readers.columns import columns_of
from regraft.formats.readers.edge_order import against_root
from regraft.formats.readers.nested import labelled
from regraft.formats.readers.tables import table_drafts
from regraft.formats.roles import positions
from regraft.formats.shares.fields import take_fields
from regraft.formats.tidying import is_root_name
from regraft.model.labels import is_root_marker


def dialect(data: Any) -> str | None:
    """The dialect, if the data shows that it is a tree, as a file of settings would not."""
    if isinstance(data, dict) and len(data) > 1:
        values = list(data.values())
        if all(isinstance(value, str | int | None) for value in values):
            return "parents-json" if _leads_on(data, values) else None
        if all(map(_is_flat, values)):
            children = (child for value in values for child in value)
            is_tree = _leads_on(data, children) or any(map(is_root_marker, data))
            return "children-json" if is_tree else None
    edges = _edges(data)
    if edges and all(_is_flat(edge) and len(edge) == 2 for edge in edges):
        return "edges-json"
    if edges and isinstance(edges[0], dict) and columns_of(list(edges[0])):
        has_nodes = isinstance(data, dict) and data.get("nodes", edges) is not edges
        return "node-link-json" if has_nodes else "records-json"
    if isinstance(data, list) and data and all(isinstance(record, dict) for record in data):
        return "records-json"  # whose keys the option columns may explain
    return None


def _is_flat(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str | int | float) for item in value)


def _leads_on(data: dict[str, Any], names: Iterable[object]) -> bool:
    return any(str(name) in data or is_root_marker(str(name)) for name in names)


def _edges(data: Any) -> list[Any]:
    if isinstance(data, dict):
        data = next((data[key] for key in ("edges", "links", "nodes") if key in data), None)
    return data if isinstance(data, list) else []


def _by_name(data: object) -> dict[str, Any]:
    written = expect(data, dict, "The whole")
    named = {name_of(node, "A label"): value for node, value in written.items()}
    if len(named) < len(written):
        raise Fault("Two labels differ only in spaces or in how an accent is stored. Rename one.")
    return named


def linked(parents: dict[str, Any], format: str) -> Draft:
    """The tree of `{node: parent}`. Only the root may lack an entry."""
    graph = Graph()
    for node in parents:
        graph.node(node)
    named = {node: name_of(up, "A parent") for node, up in parents.items() if up is not None}
    edges = {node: up for node, up in named.items() if up in parents or not marks_root(up)}
    for node, parent in edges.items():
        if parent not in parents and len(edges) < len(parents):
            raise Fault(f"The parent {quoted(parent)} has no entry of its own. Add one.")
        graph.edge(parent, node)
    return graph.draft(format)


def _from_pairs(pairs: Iterable[tuple[str, ...]], format: str) -> list[Draft]:
    graph = Graph()
    for parent, *children in pairs:
        graph.node(parent)
        for child in children:
            graph.edge(parent, child)
    draft = graph.draft(format)
    draft.note_clone_numbers()
    return [draft]


def _parents(data: Any, _: Document) -> list[Draft]:
    draft = linked(_by_name(data), "parents-json")
    draft.note_clone_numbers()
    return [draft]


def _children(data: Any, _: Document) -> list[Draft]:
    listed = ((node, *names_of(below, "Children")) for node, below in _by_name(data).items())
    return _from_pairs(listed, "children-json")


def _pairs(data: Any, document: Document) -> list[Draft]:
    pairs = [names_of(edge, "An edge") for edge in _edges(data)]
    if any(len(pair) != 2 for pair in pairs):
        raise Fault('An edge must be two names, as in ["parent", "child"]. Correct it.')
    if len(pairs) > 1 and columns_of(pairs[0]) and set(pairs[0]).isdisjoint(chain(*pairs[1:])):
        header, *body = (Row(0, list(pair)) for pair in pairs)
        return _from_rows(header, body, document)
    edges = [(first, second) for first, second in pairs]
    roots = [name for name in dict.fromkeys(chain(*edges)) if is_root_name(name)]
    if against_root(edges, roots, is_directed=True):
        document.notes.append(fact("rooted-by-name", root=roots[0]))
        edges = [(second, first) for first, second in edges]
    children = {child for parent, child in edges if parent != child}
    # An edge from the root to itself only names the root.
    listed = (edge if edge[1] in children else edge[:1] for edge in edges)
    return _from_pairs(listed, "edges-json")


def _records(data: Any, document: Document) -> list[Draft]:
    """Objects with the same keys are the rows of a table."""
    records = [expect(record, dict, "A record") for record in _edges(data)]
    keys = list({key: None for record in records for key in record})
    require_counts(max(len(records), len(records) * len(keys) // 50))
    if columns_of(keys) is None and not document.roles:
        raise Fault(
            f"No keys of these records ({quoted_sample(keys)}) name a node and a parent. Call them "
            f"'id' and 'parent', or say which do, as in {option('columns', 'node=KEY,parent=KEY')}."
        )
    body = [Row(0, [_cell(record.get(key)) for key in keys]) for record in records]
    return _from_rows(Row(0, keys), body, document)


def _from_rows(header: Row, body: list[Row], document: Document) -> list[Draft]:
    drafts = table_drafts(header, body, positions(header, document.roles), document)
    for draft in drafts:
        draft.format = "records-json"
    return drafts


def _cell(value: object) -> str:
    if _is_flat(value):
        return json.dumps(names_of(value, "A list"), ensure_ascii=False)
    if isinstance(value, bool):
        return str(value)
    return name_of(value, "A value") if isinstance(value, str | int | float) else ""


def _node_link(data: Any, document: Document) -> list[Draft]:
    listed = expect(expect(data, dict, "The whole").get("nodes"), list, "'nodes'")
    nodes = [node if isinstance(node, dict) else {"id": node} for node in listed]
    graph = Graph()
    for position, node in enumerate(nodes):
        if graph.node(name_of(node.get("id", position), "A node's 'id'")) != position:
            raise Fault(f"Two nodes have the id {quoted(node.get('id'))}. Give each its own.")
    for edge in _edges(data):
        keys = list(expect(edge, dict, "An edge"))
        if (columns := columns_of(keys)) is None:
            raise Fault("An edge lacks an end. Give each a 'source' and a 'target'.")
        ends = [name_of(edge[keys[at]], "An edge's end") for at in (columns.parent, columns.node)]
        for end in ends:
            if end not in graph.index:
                raise Fault(
                    f"An edge leads to {quoted(end)}, which is no node's id. Add that node."
                )
        graph.edge(ends[0], ends[1])
    if data.get("directed") is False:
        document.notes.append(fact("undirected-edges"))
    graph.draft("node-link-json")  # refuses what is no tree
    draft = labelled(nodes, graph.parents, name_of)
    draft.format = "node-link-json"
    take_fields(draft, nodes)
    draft.note_clone_numbers()
    return [draft]


READERS = {
    "parents-json": _parents,
    "children-json": _children,
    "edges-json": _pairs,
    "records-json": _records,
    "node-link-json": _node_link,
}
