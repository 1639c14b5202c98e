"""A mutation may keep its parent in every tree, and yet lie among other mutations in each."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from regraft.model.arrays import IntArray
from regraft.model.relations import AFTER, BEFORE, SAME, SEPARATE, Spans
from regraft.model.tree import Tree

_NOWHERE = -1


class Contested(NamedTuple):
    """The labels that the trees put in conflicting company.

    Attributes:
        clone: one tree has it in a clone with a mutation that another has on a separate branch.
        ancestors: one tree has it below a mutation that another has apart from it, or below it.
    """

    clone: set[str]
    ancestors: set[str]


def contested_company(
    trees: Sequence[Tree], labels: Sequence[str], others: Sequence[str]
) -> Contested:
    """Each of `labels` against each of `others`, in the trees that gain both once."""
    seen = np.zeros((4, len(labels), len(others)), dtype=bool)
    for tree in trees:
        spans, rows, columns = Spans.of(tree.parents), _nodes(tree, labels), _nodes(tree, others)
        relations = spans[rows, None].relations(spans[columns])
        has_both = (rows != _NOWHERE)[:, None] & (columns != _NOWHERE)
        for relation in SEPARATE, BEFORE, AFTER, SAME:
            seen[relation] |= has_both & (relations == relation)
    parted = (seen[SAME] & seen[SEPARATE]).any(axis=1)
    moved = (seen[AFTER] & (seen[SEPARATE] | seen[BEFORE])).any(axis=1)
    return Contested(set(compress(labels, parted)), set(compress(labels, moved)))


def _nodes(tree: Tree, labels: Sequence[str]) -> IntArray:
    gains = Counter(chain.from_iterable(tree.labels))
    node_of = {label: node for node, own in enumerate(tree.labels) for label in own}
    return np.array([node_of[x] if gains[x] == 1 else _NOWHERE for x in labels], dtype=np.int64)
