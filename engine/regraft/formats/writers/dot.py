"""From trees to DOT."""

import re
from collections.abc import Sequence

from regraft.formats.decoding import require_plain_text
from regraft.formats.drafts import LOST
from regraft.formats.joined import joined_parts
from regraft.formats.writers.labels import labels_to_write, verbatim_line
from regraft.model.tree import Tree

_NEEDS_ESCAPE = re.compile(
    r'[\\,;"]|\((?![^()]*+\))|\[(?![^\[\]]*+\])|^\s|\s$'
    r"|(?<= )\((?=[^()]*[0-9])|:(?= )"  # would be read as a figure or a caption
    r"|^-(?=-)|^[Ll](?=(?i:oss):)|-$|(?<=\(lost)\)$"  # would be read as a loss
)


def write(trees: Sequence[Tree]) -> str:
    return verbatim_line(trees, "// {}") + "".join(map(_graph_text, trees))


def _graph_text(tree: Tree) -> str:
    gained = {label for labels in tree.labels for label in labels}
    lines = [f'digraph "{_escaped(tree.name)}" {{' if tree.name else "digraph {"]
    for node, (labels, losses) in enumerate(zip(labels_to_write(tree), tree.losses, strict=True)):
        lost = [_escaped(label) + ("-" if label in gained else LOST) for label in losses]
        lines.append(f'  n{node} [label="{",".join([*map(_escaped, labels), *lost])}"];')
    lines += [f"  n{up} -> n{node};" for node, up in enumerate(tree.parents.tolist()) if up >= 0]
    return "\n".join([*lines, "}\n"])


def _escaped(label: str) -> str:
    require_plain_text(label, "DOT")
    escaped = _NEEDS_ESCAPE.sub(r"\\\g<0>", label)
    return re.sub("[ +]", r"\\\g<0>", escaped) if joined_parts(escaped) else escaped
