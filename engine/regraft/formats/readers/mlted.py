"""MLTED's lists: `node=label,label` and `node:child,child`."""

import re
from itertools import islice

from regraft.base.errors import quoted
from regraft.formats.cells import content_lines, split_labels
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph, Labels
from regraft.formats.faults import Fault, require_counts

_LINE = re.compile(r"([^\s=:,;]++)\s*+([=:])(.*)")


def recognises(text: str) -> bool:
    """Whether a node that is given labels is also given children, or is one."""
    start = [_LINE.match(line) for _, line in islice(content_lines(text), 3)]
    if not start or not all(start[1:]) or not any(start) or "=" not in text or ":" not in text:
        return False
    labelled, linked = set(), set()
    for _, line in content_lines(text):
        if found := _LINE.match(line):
            if found[2] == "=":
                labelled.add(found[1])
            else:
                linked.add(found[1])
            if found[1] in labelled and found[1] in linked:
                return True
    return False


def read(document: Document) -> list[Draft]:
    require_counts(document.text.count("="))
    graph = Graph()
    labels: dict[str, Labels] = {}
    for number, line in content_lines(document.text):
        found = _LINE.match(line)
        if found is None:
            raise Fault(
                f"{quoted(line)} is neither 'node=label,label' nor 'node:child,child'. "
                "Correct the line, or begin it with # to skip it.",
                number,
            )
        node, members = found[1], split_labels(found[3], ",")
        graph.node(node, number)
        if found[2] == ":":
            for child in members:
                graph.edge(node, child, number)
        elif labels.setdefault(node, members) != members:
            raise Fault(f"{quoted(node)} is given labels twice. Put them on one line.", number)
    draft = graph.draft("mlted")
    draft.labels = [labels.get(node, ()) for node in draft.ids]
    draft.clones = draft.ids
    return [draft]
