"""Which tool wrote a DOT graph, and which of its nodes are cells, samples or a legend."""

import re
from collections import Counter

from regraft.base.facts import Fact, fact
from regraft.formats.drafts import is_clone_number
from regraft.formats.readers.dot_labels import FIGURE, SASC_LOSS, STATE
from regraft.formats.readers.dot_syntax import HTML, LEGEND, DotGraph
from regraft.formats.tidying import is_root_name
from regraft.model.labels import GERMLINE, is_root_marker

_SCITE_MUTATION, _SCITE_CELL = "deeppink4", "lightgrey"
_CELL_NAME = re.compile(r"s_?[0-9]+")
_CELL_COUNT = re.compile(r"[0-9]++ cells|[0-9.]++\\?%")
_NO_CAPTION = re.compile(r"(?:\[[0-9]++\])?")  # PhISCS draws its inner nodes as [1]
_NUMBER = re.compile(r"[-+0-9.eE% ]*")
_MIPUP_EDGE = re.compile(r"[^|]+\| *[0-9]+ *(?:\|[^|]*)?")
_BOXES = ("box", "rect", "rectangle", "square")
_TEXT_SHAPES = (*_BOXES, "plaintext", "plain", "none", "note", "record")


def drop_decoration(dot: DotGraph) -> list[Fact]:
    """Leave out what only serves the picture, and say what that was."""
    notes = [fact("invisible-ignored")] if _drop_invisible(dot) else []
    for code, find in (("legend-dropped", _legend), ("samples-dropped", _samples)):
        if dropped := find(dot):
            dot.nodes = {name: node for name, node in dot.nodes.items() if name not in dropped}
            dot.edges = [edge for edge in dot.edges if dropped.isdisjoint(edge[:2])]
            notes.append(fact(code, nodes=len(dropped)))
    return notes


def _legend(dot: DotGraph) -> set[str]:
    """The nodes apart from the tree that are blank, called a legend, or shaped as none in it is."""
    inside = {name for name, node in dot.nodes.items() if node.get("legend")}
    linked = {name for edge in dot.edges if not inside.issuperset(edge[:2]) for name in edge[:2]}
    if len(linked) in (0, len(dot.nodes)):
        return set()
    unused_shapes = set(_TEXT_SHAPES) - {dot.nodes[name].get("shape") for name in linked}
    return {
        name
        for name, node in dot.nodes.items()
        if name not in linked
        and (
            name in inside
            or node.get("shape") in unused_shapes
            or LEGEND.search(name)
            or node.get("label") == ""
        )
    }


def _samples(dot: DotGraph) -> set[str]:
    """The boxes in a tree of other shapes, if they are tied to it as no mutation could be."""
    boxes = {
        name
        for name, node in dot.nodes.items()
        if node.get("shape") in _BOXES and not is_root_name(node.get("label") or name)
    }
    if not boxes:
        return set()
    within = [edge for edge in dot.edges if boxes.isdisjoint(edge[:2])]
    ties = [edge for edge in dot.edges if not boxes.isdisjoint(edge[:2])]
    if not within or any(boxes.issuperset(edge[:2]) for edge in ties):
        return set()
    if not all(_NUMBER.fullmatch(edge.attributes.get("label", "")) for edge in ties):
        return set()
    parents, children = Counter(edge.child for edge in dot.edges), {edge.child for edge in ties}
    inner = {edge.parent for edge in ties}
    # A box with a parent and a child is part of the tree.
    is_apart = boxes.isdisjoint(children & inner)
    is_dashed = all(edge.attributes.get("style") in ("dashed", "dotted") for edge in ties)
    is_shared = any(parents[child] > 1 for child in children)
    return boxes if is_apart and (is_shared or (is_dashed and boxes.isdisjoint(inner))) else set()


def _drop_invisible(dot: DotGraph) -> bool:
    """Leave out what only arranges the picture, and say whether there was any."""
    shown = [edge for edge in dot.edges if "invis" not in edge.attributes.get("style", "")]
    if len(shown) == len(dot.edges):
        return False
    dot.edges = shown
    linked = {name for edge in shown for name in edge[:2]}
    dot.nodes = {
        name: node
        for name, node in dot.nodes.items()
        if name in linked or "invis" not in (node.get("style") or "")
    }
    return True


def dialect_of(dot: DotGraph, inner: set[str]) -> str:
    labels = {name: node.get("label") for name, node in dot.nodes.items()}
    on_edges = [edge.attributes["label"] for edge in dot.edges if "label" in edge.attributes]
    shown = [name if labels[name] is None else labels[name] or "" for name in inner]
    if any(on_edges) and all(_MIPUP_EDGE.fullmatch(label) for label in on_edges if label):
        return "mipup-dot"
    if on_edges and not all(map(FIGURE.fullmatch, on_edges)):
        everywhere = [name if label is None else label for name, label in labels.items()]
        is_numbered = all(map(_names_no_mutation, everywhere))
        is_blank = all(_NO_CAPTION.fullmatch(x) or is_root_marker(x) for x in shown)
        if (is_blank and any(map(_NO_CAPTION.fullmatch, shown))) or (
            is_numbered and not all(map(_NUMBER.fullmatch, on_edges))
        ):
            return "sphyr-dot"
    colours = {node.get("color") for node in dot.nodes.values()}
    has_node_labels = any(label is not None for label in labels.values())
    if _SCITE_MUTATION in colours or (not has_node_labels and _has_restyled_cells(dot, inner)):
        return "scite-gv"
    if not has_node_labels:
        return "dot-plain"
    if _is_condor(dot, inner):
        return "condor-dot"
    if _is_machina(dot, inner):
        return "machina-dot"
    if all(label.startswith(HTML) for label in shown) and _count_bubbles(dot):
        return "compass-gv"
    return "sasc-gv" if labels.get("0") == GERMLINE or SASC_LOSS in colours else "dot-node-labels"


def _is_condor(dot: DotGraph, inner: set[str]) -> bool:
    """Numbered nodes labelled `root`, `X_1` and then `X_2`, with the cells as leaves."""
    if not all(map(str.isdigit, dot.nodes)):
        return False
    labels = {name: node.get("label") or "" for name, node in dot.nodes.items()}
    states = [state.groups() for state in map(STATE.fullmatch, (labels[n] for n in inner)) if state]
    has_cells = any(not STATE.fullmatch(labels[name]) for name in labels.keys() - inner)
    return (
        len(states) == len(inner) - 1 > 0
        and any(labels[name] == "root" for name in inner)
        and {mutation for mutation, _ in states} == {x for x, state in states if state == "1"}
        and (has_cells or dot.name == "N")
    )


def _is_machina(dot: DotGraph, inner: set[str]) -> bool:
    """Only the leaves have a second line: their site, which colours them or ends their name."""
    for name, node in dot.nodes.items():
        first, *rest = (node.get("label") or "").split("\\n")
        if bool(rest) == (name in inner):
            return False
        if rest and node.get("colorscheme") != "set19" and not first.endswith(f"_{rest[0]}"):
            return False
    return bool(inner)


def _names_no_mutation(label: str) -> bool:
    return not label or is_clone_number(label) or is_root_marker(label)


def _has_restyled_cells(dot: DotGraph, inner: set[str]) -> bool:
    """Whether the nodes after a later `node [...]` line are all leaves named as SCITE's cells."""
    later = _restyled(dot)
    return bool(later) and all(_CELL_NAME.fullmatch(name) and name not in inner for name in later)


def _restyled(dot: DotGraph) -> list[str]:
    first = next((node.defaults for node in dot.nodes.values()), None)
    return [name for name, node in dot.nodes.items() if node.defaults is not first]


def _count_bubbles(dot: DotGraph) -> set[str]:
    return {
        edge.child
        for edge in dot.edges
        if edge.attributes.get("style") == "dashed"
        and _CELL_COUNT.match(dot.nodes[edge.child].get("label") or "")
    }


def labelled_leaves(dot: DotGraph, inner: set[str]) -> set[str]:
    return {name for name, node in dot.nodes.items() if name not in inner and node.get("label")}


def cells_of(dot: DotGraph, dialect: str) -> set[str]:
    """The nodes that, if no mutation lies below them, stand for sequenced cells or samples."""
    nodes = dot.nodes
    if dialect == "scite-gv":
        grey = {name for name, node in nodes.items() if node.get("color") == _SCITE_CELL}
        return grey.union(filter(_CELL_NAME.fullmatch, _restyled(dot)))
    if dialect == "sasc-gv":
        return {
            name
            for name, node in nodes.items()
            if node.own.get("shape") == "box" and not node.get("label")
        }
    if dialect == "condor-dot":
        gained = {
            label[:-2]
            for node in nodes.values()
            if (label := node.get("label") or "").endswith("_1")
        }
        states = ((name, STATE.fullmatch(node.get("label") or "")) for name, node in nodes.items())
        return {name for name, state in states if not state or state[1] not in gained}
    if dialect == "mipup-dot":
        bare = {edge.child for edge in dot.edges if not edge.attributes.get("label")}
        return {name for name in bare if nodes[name].get("label")}
    if dialect == "sphyr-dot":
        return {
            edge.child
            for edge in dot.edges
            if "label" not in edge.attributes and nodes[edge.child].get("label")
        }
    return _count_bubbles(dot) if dialect == "compass-gv" else set()
