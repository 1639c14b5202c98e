"""MASTRO's trees: one a line, as the relation between each two mutations."""

import re
from graphlib import CycleError, TopologicalSorter
from itertools import islice

import numpy as np

from regraft.base.errors import quoted, quoted_sample
from regraft.formats.cells import content_lines
from regraft.formats.document import Document
from regraft.formats.drafts import UNWRITTEN, Draft
from regraft.formats.faults import Fault, require_counts
from regraft.model.arrays import NO_PARENT
from regraft.model.relations import BEFORE, SAME, SEPARATE, Spans

ABOVE, TOGETHER, APART = "->-", "-?-", "-/-"
_SIGN = re.compile(r"(->-|-\?-|-/-)")
_RELATION = re.compile(r"\S(?:->-|-\?-|-/-)\S")

Relation = tuple[str, str, str]


def recognises(text: str) -> bool:
    return any(_RELATION.search(line) for _, line in islice(content_lines(text), 20))


def read(document: Document) -> list[Draft]:
    text = document.text
    require_counts(sum(map(text.count, (ABOVE, TOGETHER, APART))), text.count("\n") // 2)
    return [_draft(_relations(line, number), number) for number, line in content_lines(text)]


def _relations(line: str, number: int) -> list[Relation]:
    words = line.split()
    if len(words) == 1 and not _SIGN.search(line):
        return [(line, TOGETHER, line)]  # a tree of one mutation
    relations = []
    for word in words:
        parts = _SIGN.split(word)
        if len(parts) != 3 or not all(parts):
            raise Fault(f"{quoted(word)} is no relation. Write A->-B, A-?-B or A-/-B.", number)
        relations.append((parts[0], parts[1], parts[2]))
    return relations


def _draft(relations: list[Relation], line: int) -> Draft:
    node_of, labels = _nodes(relations)
    above: dict[int, list[int]] = {node: [] for node in range(1, len(labels))}
    for first, sign, second in relations:
        if sign == ABOVE:
            above[node_of[second]].append(node_of[first])
    parents, depth = [NO_PARENT] * len(labels), [0] * len(labels)
    try:
        for node in TopologicalSorter(above).static_order():
            parents[node] = max(above[node], key=depth.__getitem__, default=0)
            depth[node] = depth[parents[node]] + 1
    except CycleError as error:
        cycle = [labels[node][0] for node in error.args[1][1:]]
        raise Fault(
            f"There is a cycle through {quoted_sample(cycle)}: a node cannot be its own ancestor. "
            "Remove one of those relations.",
            line,
        ) from None
    _require_true(relations, node_of, parents, line)
    ids = [UNWRITTEN, *(members[0] for members in labels[1:])]
    return Draft("mastro", parents, ids, list(map(tuple, labels)))


def _nodes(relations: list[Relation]) -> tuple[dict[str, int], list[list[str]]]:
    """Each mutation's node, and each node's mutations. Node 0 is the unwritten germline."""
    beside: dict[str, list[str]] = {x: [] for one, _, other in relations for x in (one, other)}
    for first, sign, second in relations:
        if sign == TOGETHER:
            beside[first].append(second)
            beside[second].append(first)
    node_of: dict[str, int] = {}
    labels: list[list[str]] = [[]]
    for start in beside:
        if start not in node_of:
            node_of[start], members = len(labels), [start]
            for member in members:
                for other in beside[member]:
                    if other not in node_of:
                        node_of[other] = len(labels)
                        members.append(other)
            labels.append(members)
    return node_of, labels


def _require_true(
    relations: list[Relation], node_of: dict[str, int], parents: list[int], line: int
) -> None:
    spans = Spans.of(np.array(parents))
    allowed = {ABOVE: (BEFORE, SAME), TOGETHER: (SAME,), APART: (SEPARATE,)}
    for first, sign, second in relations:
        if spans.relation(node_of[first], node_of[second]) not in allowed[sign]:
            raise Fault(
                f"{quoted(first + sign + second)} fits no tree together with the line's other "
                "relations. Correct it, or add those that are missing.",
                line,
            )
