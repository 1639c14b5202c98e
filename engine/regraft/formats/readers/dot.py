"""From a DOT graph to a tree, as the tool that wrote it means it."""

import re
from functools import partial

from regraft.base.facts import Fact, fact
from regraft.formats.cells import title_end
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph, join_site_leaves
from regraft.formats.faults import line_at
from regraft.formats.readers.dot_dialects import (
    cells_of,
    dialect_of,
    drop_decoration,
    labelled_leaves,
)
from regraft.formats.readers.dot_labels import (
    label_from_edges,
    label_from_nodes,
    label_from_states,
    lists_states,
    unescaped,
)
from regraft.formats.readers.dot_syntax import GAP, HTML, DotGraph, graphs
from regraft.formats.readers.edge_order import against_root
from regraft.formats.shares.attached import count_attached
from regraft.formats.tidying import is_root_name

_START = re.compile(
    rf"{GAP}(?:strict\s++)?(?:digraph\b|graph\b[^{{\n]*+\s*+\{{)", re.IGNORECASE | re.DOTALL
)
_GRAPH_LINE = re.compile(r"^ *+(?:strict ++)?digraph\b[^{\n]*+\s*+\{", re.MULTILINE)
_NEEDS_READING = re.compile(r"[,;+:\\\s]|-\x01|\x01--")


def recognises(text: str) -> bool:
    return bool(_START.match(text))


def has_title(text: str) -> bool:
    return bool(title_end(text, _GRAPH_LINE))


def read(document: Document) -> list[Draft]:
    text = document.text
    if not recognises(text) and (start := title_end(text, _GRAPH_LINE)):
        document.notes.append(fact("title-skipped", line=1))
        text = re.sub(r"[^\n]", " ", text[:start]) + text[start:]
    found = graphs(text)
    drafts = [_draft(graph, document) for graph in found]
    if len(found) > 1:  # a lone graph's name is nearly always just "G"
        for draft, graph in zip(drafts, found, strict=True):
            draft.name = graph.name and unescaped(graph.name.lstrip(HTML))
    return drafts


def _draft(dot: DotGraph, document: Document) -> Draft:
    notes = drop_decoration(dot)
    notes += _follow_arrows(dot)
    notes += [] if document.is_verbatim else _point_from_root(dot)
    inner = {edge.parent for edge in dot.edges}
    asked = document.dialect_unless("dot")
    dialect = asked or dialect_of(dot, inner)
    has_states = dialect == "sphyr-dot" and lists_states(dot)
    attached = labelled_leaves(dot, inner) if has_states else cells_of(dot, dialect)
    # A cell that has mutations of its own is a node too.
    cells = attached - {e.child for e in dot.edges if has_states and e.attributes.get("label")}
    # Only MIPUP hangs samples on samples.
    cells -= {e.parent for e in dot.edges if dialect != "mipup-dot" or e.child not in cells}
    graph = Graph(partial(line_at, document.text))
    for name, node in dot.nodes.items():
        if name not in cells:
            graph.node(name, node.offset)
    for edge in dot.edges:
        if edge.child not in cells:
            graph.edge(edge.parent, edge.child, edge.offset)
    draft = graph.draft(dialect)
    is_on_edges = dialect in ("sphyr-dot", "mipup-dot")
    if has_states:
        label_from_states(draft, dot)
    elif is_on_edges:
        label_from_edges(draft, dot)
    elif dialect != "dot-plain" or not _is_plain(draft, dot):
        label_from_nodes(draft, dot, may_split=not asked and dialect.startswith("dot-"))
    if dialect == "machina-dot":
        join_site_leaves(draft)
    if dialect == "scite-gv":
        _clear_scite_root(draft)
    else:
        draft.note_clone_numbers()
    if dialect == "mipup-dot":
        notes.append(fact("allele-frequencies"))
    else:
        count_attached(draft, dot, cells | (attached - inner))
    if dialect == "compass-gv":
        draft.clones = draft.ids
    draft.ids = [name.lstrip(HTML) for name in draft.ids]
    draft.notes += notes
    if dialect == "condor-dot" and not asked:
        draft.notes.append(fact("states-read"))
    if cells:
        draft.notes.append(fact("cells-dropped", nodes=len(cells)))
    if not is_on_edges and any(edge.attributes.get("label") for edge in dot.edges):
        draft.notes.append(fact("edge-labels-ignored"))
    if not dot.directed and not any(note.code == "rooted-by-name" for note in notes):
        draft.notes.append(fact("undirected-edges"))
    return draft


def _follow_arrows(dot: DotGraph) -> list[Fact]:
    """`dir=back` draws an edge the other way. It may only be layout, if the tree then breaks."""
    back = [edge.attributes.get("dir") == "back" for edge in dot.edges]
    if not any(back):
        return []
    drawn = [
        edge._replace(parent=edge.child, child=edge.parent) if turned else edge
        for edge, turned in zip(dot.edges, back, strict=True)
    ]
    if len({edge.child for edge in drawn}) < len({edge[:2] for edge in drawn}):
        return []
    dot.edges = drawn
    return [fact("arrows-turned")]


def _point_from_root(dot: DotGraph) -> list[Fact]:
    shown = {
        name: name if (own := node.get("label")) is None else own
        for name, node in dot.nodes.items()
    }
    roots = [name for name, label in shown.items() if is_root_name(label)]
    pairs = [(edge.parent, edge.child) for edge in dot.edges]
    # A blank node with no parent is a root already.
    has_blank_root = not all(shown[name] for name in shown.keys() - {child for _, child in pairs})
    turned = set() if has_blank_root else against_root(pairs, roots, is_directed=dot.directed)
    if not turned:
        return []
    dot.edges = [
        e._replace(parent=e.child, child=e.parent) if e[:2] in turned else e for e in dot.edges
    ]
    return [fact("rooted-by-name", root=shown[roots[0]])]


def _is_plain(draft: Draft, dot: DotGraph) -> bool:
    """Whether each id is one label as it stands."""
    has_outer_labels = any(node.get("xlabel") for node in dot.nodes.values())
    return not (has_outer_labels or _NEEDS_READING.search("\x01".join(["", *draft.ids, ""])))


def _clear_scite_root(draft: Draft) -> None:
    """Where SCITE numbers the mutations, the root has the next number."""
    labels = draft.label_lists()
    at_root = labels[draft.root]
    if at_root in ((str(len(labels)),), (str(len(labels) - 1),)) and len(labels) > 1:
        numbers = [x.removesuffix("_copy") for node in labels for x in node]
        if all(map(str.isdigit, numbers)):
            draft.clear_root()
            draft.notes.append(fact("numbered-root", root=at_root[0]))
