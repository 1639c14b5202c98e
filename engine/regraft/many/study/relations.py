"""How each two genes stand to each other in one patient's trees."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.many.study.patients import shares
from regraft.many.study.running import Values
from regraft.model.relations import SEPARATE, Spans
from regraft.model.tree import Tree

RELATIONS = ("before", "after", "together", "apart", "mixed")
MOST_NODES = 3_000


def relations_in(numbers: Mapping[str, int], trees: Sequence[Tree], budget: Budget) -> Values:
    """Under "pairs": two genes' numbers, one of RELATIONS, and the share of the trees with it."""
    found = defaultdict[tuple[int, int, int], float](float)
    for tree, share in zip(trees, shares(trees), strict=True):
        if budget.stop_reason():
            return {}
        for relation in _relations(numbers, tree) if share else ():
            found[relation] += share
    return {"pairs": [[*relation, share] for relation, share in found.items()]}


def _relations(numbers: Mapping[str, int], tree: Tree) -> list[tuple[int, int, int]]:
    """A gene lies where it is first mutated on each branch."""
    spans = Spans.of(tree.parents)
    firsts = defaultdict[int, list[int]](list)
    for node in spans.preorder().tolist():
        for label in tree.labels[node]:
            if label in numbers:
                earlier = firsts[numbers[label]]
                if not earlier or spans.relation(earlier[-1], node) == SEPARATE:
                    earlier.append(node)
    genes = sorted(firsts)
    nodes = np.unique([node for held in firsts.values() for node in held]).astype(np.int64)
    if len(nodes) > MOST_NODES:
        raise RegraftError(
            f"The genes are first mutated at {len(nodes):,} nodes of one tree, and the limit is "
            f"{MOST_NODES:,}. Name fewer genes."
        )
    holds = np.zeros((len(genes), len(nodes)), dtype=np.float32)
    for row, gene in enumerate(genes):
        holds[row, np.searchsorted(nodes, firsts[gene])] = 1
    above = spans[nodes, None].before(spans[nodes])
    before, together = holds @ above @ holds.T > 0, holds @ holds.T > 0
    in_line = np.stack([before, before.T, together])
    ways = in_line.sum(axis=0)
    relation = np.select(
        [ways == 0, ways > 1],
        [RELATIONS.index("apart"), RELATIONS.index("mixed")],
        in_line.argmax(axis=0),
    )
    ones, others = np.triu_indices(len(genes), 1)
    columns = np.take(genes, ones), np.take(genes, others), relation[ones, others]
    return list(zip(*(column.tolist() for column in columns), strict=True))
