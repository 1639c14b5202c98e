"""GML, GraphML and GEXF. networkx parses them, and XML only if it declares no entities."""

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

from regraft.base.errors import quoted
from regraft.base.facts import fact
from regraft.formats.cells import column_key, split_labels
from regraft.formats.decoding import normalised
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph, Labels, split_losses
from regraft.formats.faults import Fault, require_counts
from regraft.formats.readers.edge_order import against_root
from regraft.formats.readers.nested import MUTATION_KEYS
from regraft.formats.shares.fields import take_fields
from regraft.formats.tidying import is_root_name

_GML = re.compile(r'(?>\s++|#[^\n]*+|(?:Creator|Version)\s++(?:"[^"]*+"|\S++))*+graph\s*+\[')
_GML_STRING = re.compile(r'^[^\S\n]*+#[^\n]*+|"[^"]*+"', re.MULTILINE)
_GML_DIRECTED = re.compile(r'("[^"]*+")|\bdirected\s++([01])\b')
_XML_ROOT = re.compile(r"<(graphml|gexf)[\s>]")
_DECLARATION = re.compile(r"\A(\s*+)<\?xml[^>]*+>")
_FIGURE = re.compile(r"[-+0-9.eE%]*")
_LABEL_KEYS = ("labels", *MUTATION_KEYS, "events", "event", "label", "name")

Attributes = dict[str, Any]


def recognises(text: str) -> bool:
    return bool(_GML.match(text)) or _xml_kind(text) is not None


def _xml_kind(text: str) -> str | None:
    start = text[:10_000].lstrip()
    root = _XML_ROOT.search(start) if start.startswith("<") else None
    return root[1] if root else None


def read(document: Document) -> list[Draft]:
    text = document.text
    if '"' not in text:  # a word processor has curled them all
        text = re.sub("[“”]", '"', text)
    format = document.dialect or _xml_kind(text) or "gml"
    require_counts(text.count("[") // 3 if format == "gml" else text.count("<") // 4)
    graphs, is_directed = _parsed(_from_gml if format == "gml" else _from_xml, text, format)
    return [_draft(graph, format, is_directed=is_directed) for graph in graphs]


def _parsed(
    parse: Callable[[str, str], tuple[list[Any], bool]], text: str, format: str
) -> tuple[list[Any], bool]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return parse(text, format)
    except Fault:
        raise
    except RecursionError:
        raise Fault(
            f"Its parts are nested too deeply to be read as {format}. List the nodes and the edges "
            "one after another, in one graph."
        ) from None
    except Exception as error:  # networkx passes on whatever its parts raise
        raise Fault(f"It cannot be read as {format}: {quoted(error)}. Is it cut short?") from None


def _from_gml(text: str, _: str) -> tuple[list[Any], bool]:
    """Read as directed in any case, since networkx would forget which end is the source."""
    import networkx

    # ScisTree's title runs over the end of its line, which networkx does not allow.
    text = _GML_STRING.sub(lambda string: string[0].replace("\n", " ") + " ", text)
    is_directed = any(found[2] == "1" for found in _GML_DIRECTED.finditer(text))
    text = _GML_DIRECTED.sub(lambda found: found[1] or "", text)
    opening = _GML.match(text)
    at = opening.end() if opening else 0
    return [networkx.parse_gml(f"{text[:at]} directed 1 {text[at:]}", label="id")], is_directed


def _from_xml(text: str, format: str) -> tuple[list[Any], bool]:
    import networkx
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(_DECLARATION.sub(r"\1", text))
    except DefusedXmlException:
        raise Fault(
            "This XML declares entities, which are never loaded. Remove its DOCTYPE."
        ) from None
    default = "edgedefault" if format == "graphml" else "defaultedgetype"
    graphs = root.findall("{*}graph")
    is_directed = all(graph.get(default) == "directed" for graph in graphs)
    for edge in root.iterfind(".//{*}edge"):
        edge.attrib.pop("directed" if format == "graphml" else "type", None)
    found = []
    for graph in graphs:
        root.remove(graph)
    for graph in graphs:  # networkx would give only the first
        graph.set(default, "directed")
        root.append(graph)
        if not root.tag.startswith("{") and format == "graphml":
            root.set("xmlns", "http://graphml.graphdrawing.org/xmlns")
        stream = io.BytesIO(ElementTree.tostring(root))
        found.append((networkx.read_graphml if format == "graphml" else networkx.read_gexf)(stream))
        found[-1].graph["tree"] = graph.get("id") if len(graphs) > 1 else None
        root.remove(graph)
    return found, is_directed


def _draft(parsed: Any, format: str, *, is_directed: bool) -> Draft:
    graph = Graph()
    for node in parsed.nodes:
        graph.node(_text(node))
    if len(graph.index) < len(parsed.nodes):
        raise Fault("Two nodes have one id. Give each its own.")
    nodes = [attributes for _, attributes in parsed.nodes(data=True)]
    labels = _labels(list(map(_by_key, nodes))) or [split_labels(name, ";") for name in graph.index]
    roots = {
        name: own[0]
        for name, own in zip(graph.index, labels, strict=True)
        if len(own) == 1 and is_root_name(own[0])
    }
    edges = {(_text(source), _text(target)): own for source, target, own in parsed.edges(data=True)}
    turned = against_root(list(edges), list(roots), is_directed=is_directed)
    above: dict[str, Attributes] = {}
    for pair, attributes in edges.items():
        parent, child = reversed(pair) if pair in turned else pair
        graph.edge(parent, child)
        above[child] = _by_key(attributes)
    name = parsed.graph.get("tree")
    draft = graph.draft(format, name if isinstance(name, str) else None)
    draft.labels = labels
    if turned:
        draft.notes.append(fact("rooted-by-name", root=roots[draft.ids[draft.root]]))
    elif not is_directed:
        draft.notes.append(fact("undirected-edges"))
    on_edges = _labels([above.get(name, {}) for name in draft.ids]) or []
    is_named = not all(_FIGURE.fullmatch(x) for own in on_edges for x in own)
    if is_named and (draft.is_numbered() or all(map(is_root_name, draft.mutations()))):
        draft.labels = on_edges
    elif nodes[draft.root].get("Label") == 0:  # oncotree2vec's code for no mutation
        draft.clear_numbered_root()
    split_losses(draft)
    draft.note_clone_numbers()
    take_fields(draft, nodes)
    return draft


def _by_key(attributes: Attributes) -> Attributes:
    """An attribute `Label` outranks GEXF's own `label`, which only repeats the id."""
    return {
        column_key(str(key)): attributes[key] for key in sorted(attributes, key=str, reverse=True)
    }


def _labels(items: list[Attributes]) -> list[Labels] | None:
    for key in _LABEL_KEYS:
        values = [item.get(key) for item in items]
        counts = (int, float) if key.endswith("s") else ()  # under a plural, how many there are
        if any(value not in (None, "") and not isinstance(value, counts) for value in values):
            return list(map(_listed, values))
    return None


def _listed(value: object) -> Labels:
    if isinstance(value, list | tuple):
        return tuple(filter(None, map(_text, value)))
    return () if value is None else split_labels(_text(value))


def _text(value: object) -> str:
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return normalised(text.encode(errors="replace").decode()).strip()
