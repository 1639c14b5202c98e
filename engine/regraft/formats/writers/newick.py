"""From trees to Newick."""

import re
from collections.abc import Sequence

from regraft.formats.decoding import require_plain_text
from regraft.formats.drafts import Labels
from regraft.formats.readers.newick_syntax import QUOTES
from regraft.formats.writers.labels import labels_to_write, verbatim_line
from regraft.model.arrays import Children
from regraft.model.tree import Tree

_NEEDS_QUOTES = re.compile(
    rf"[\s(),:;\[\]{{}}#=<>%@&{QUOTES}]|\A(?i:digraph)"
    r"|\A(?:0\.|[0-9.]+/)[0-9./]+\Z"  # would be read as a fork's support
)


def write(trees: Sequence[Tree]) -> str:
    return verbatim_line(trees, "[{}]") + "".join(
        _tree_text(tree, with_name=len(trees) > 1) for tree in trees
    )


def _tree_text(tree: Tree, *, with_name: bool) -> str:
    names = list(map(_node_text, labels_to_write(tree), tree.losses))
    if len(tree) == 1 and not tree.labels[0] and tree.losses[0]:
        names[0] = "''" + names[0]  # a comment alone would be no tree
    children = Children.of(tree.parents)
    pieces = [f"[&name={_set_text([tree.name])}]"] if with_name and tree.name else []
    stack: list[int | str] = [";\n", tree.root]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif below := children[item]:
            stack.append(")" + names[item])
            for child in reversed(below):
                stack += (child, ",")
            stack[-1] = "("
        else:
            pieces.append(names[item])
    return "".join(pieces)


def _node_text(labels: Labels, losses: Labels) -> str:
    is_single = len(labels) == 1 and not labels[0].startswith("{")
    name = _label_text(labels[0]) if is_single else _set_text(labels) if labels else ""
    return f"{name}[&lost={_set_text(losses)}]" if losses else name


def _set_text(labels: Sequence[str]) -> str:
    return "{" + ",".join(map(_label_text, labels)) + "}"


def _label_text(label: str) -> str:
    require_plain_text(label, "Newick")
    return "'" + label.replace("'", "''") + "'" if _NEEDS_QUOTES.search(label) else label
