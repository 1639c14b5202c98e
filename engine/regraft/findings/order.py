"""Does one mutation come before another? Of the trees as given: no order is assumed."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from regraft.model.relations import RELATIONS, Spans
from regraft.model.tree import Tree
from regraft.wording.trace import trace


class Votes(NamedTuple):
    relation: str
    trees: int
    share_of_weight: float | None


def relation(tree: Tree, label: str, other: str) -> str:
    """One of RELATIONS, for where `label` is gained; or why there is no answer."""
    nodes = []
    for each in label, other:
        carriers = [node for node, labels in enumerate(tree.labels) if each in labels]
        if len(carriers) != 1:
            return trace("order-unknown", label=each, gains=len(carriers)).sentence
        nodes += carriers
    return RELATIONS[Spans.of(tree.parents).relation(*nodes)]


def votes(trees: Sequence[Tree], label: str, other: str, *, weighted: bool) -> list[Votes]:
    """How many of the trees give each relation, the commonest first."""
    found = [relation(tree, label, other) for tree in trees]
    weights = dict.fromkeys(found, 0.0)
    for name, tree in zip(found, trees, strict=True):
        weights[name] += tree.weight or 0.0
    total = sum(weights.values())
    return [
        Votes(name, count, weights[name] / total if weighted else None)
        for name, count in Counter(found).most_common()
    ]
