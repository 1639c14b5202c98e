"""From trees to an edge list."""

import re
from collections.abc import Sequence

from regraft.formats.cells import split_labels, whole_numbers
from regraft.formats.decoding import require_plain_text
from regraft.formats.drafts import LOST
from regraft.formats.faults import Fault, unwritable
from regraft.formats.readers.edge_order import Pair, is_child_first
from regraft.formats.registry import is_only_edges
from regraft.formats.writers.labels import labels_to_write, verbatim_line
from regraft.model.labels import loss_label
from regraft.model.tree import Tree

_MISREAD = re.compile(rf";\Z|\A[\s#{{]|\s\Z|{re.escape(LOST)}\Z|\A-1\Z|\AROOT:")
_SIMPLE = re.compile(
    r"(?!(?i:digraph|graph|strict)\b|PARENT_VECTOR)\w(?>[\w.;:*+]|-(?![->?/])|(?<!-)>)*+"
)


def write(trees: Sequence[Tree]) -> str:
    first = verbatim_line(trees, "# {}")
    return first + "".join(_tree_text(tree, alone=len(trees) == 1 and not first) for tree in trees)


def _tree_text(tree: Tree, *, alone: bool) -> str:
    names = _node_names(tree)
    cells = [name if _SIMPLE.fullmatch(name) else _in_quotes(name) for name in names]
    edges = [(cells[up], cells[node]) for node, up in enumerate(tree.parents.tolist()) if up >= 0]
    text = "".join(f"{parent}\t{child}\n" for parent, child in edges) or _in_quotes(names[0]) + "\n"
    # A heading says what the lines are, wherever they could be taken for another format.
    if alone and edges and '"' not in text and _speaks_for_itself(text, edges):
        return text
    if tree.name:
        require_plain_text(tree.name, "an edge list")
        if '"' in tree.name or tree.name != tree.name.strip().rstrip(",;"):
            raise unwritable(tree.name, "an edge list", "a tree's name would lose its punctuation")
    return f"# tree: {tree.name or ''}".rstrip() + "\n" + text


def _speaks_for_itself(text: str, edges: list[Pair]) -> bool:
    try:
        return is_only_edges(text) and not is_child_first(edges)
    except Fault:
        return False


def _node_names(tree: Tree) -> list[str]:
    names: dict[str, None] = {}
    for node, (labels, losses) in enumerate(zip(labels_to_write(tree), tree.losses, strict=True)):
        for label in labels + losses:
            require_plain_text(label, "an edge list")
            if _MISREAD.search(label) or (label.endswith("-") and label[:-1] in tree.label_set):
                raise unwritable(label, "an edge list", "it would be read as something else")
        name = ";".join([*labels, *map(loss_label, losses)])
        if name and split_labels(name, ";") != (*labels, *map(loss_label, losses)):
            raise unwritable(name, "an edge list", "it would be read as other labels")
        if not name:
            raise unwritable(tree.ids[node], "an edge list", "that node has no label to go by")
        if name in names:
            raise unwritable(name, "an edge list", "two nodes would have that name")
        names[name] = None
    for name, read_as in whole_numbers(names).items():
        raise unwritable(name, "an edge list", f"it would be read as {read_as}")
    return list(names)


def _in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
