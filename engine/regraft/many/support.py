"""How much of the weight stands behind each parent-child edge."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from regraft.many.bundles import Placement
from regraft.many.candidates import NEARLY_ALL, Candidates, Clone, clones_of
from regraft.many.forest import CloneForest
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import NO_PARENT, IntArray, inverse, run_starts

_MOST_RIVALS_WHERE_CLONES_DIFFER = 200
_NO_LABELS = 0

Ends = tuple[int, int]


@dataclass(frozen=True)
class EdgeSupport:
    """An edge between two clones. The top clones hang from `germline`, which has no labels.

    Attributes:
        parent, child: short names, such as `TP53` or `s0,s1,s2 +40`.
        support: the share of the weight on trees that have it. A tree that groups labels otherwise
            counts in part, by the share of the edge's parent-child label pairs that it has.
        trees: how many of the trees given have exactly this edge.
        central: whether the central tree has it.
    """

    parent: str
    child: str
    parent_labels: Clone
    child_labels: Clone
    support: float
    trees: int
    central: bool

    def to_dict(self) -> dict[str, Any]:
        labels = {"parent_labels": [*self.parent_labels], "child_labels": [*self.child_labels]}
        return vars(self) | labels


class Edges:
    """Every edge that any tree has, numbered, and which trees have it.

    Empty nodes are passed over. A germline stands above every tree, unless all have one root.
    """

    def __init__(self, candidates: Candidates, forest: CloneForest) -> None:
        self._candidates, self._forest = candidates, forest
        self._labels, clone_at = _clones(candidates)
        has_edge = clone_at != _NO_LABELS
        roots = {frozenset(t.labels[t.root]) for t in candidates.distinct}
        if len(roots) == 1 and all(roots):
            has_edge[forest.above == NO_PARENT] = False
        nodes = forest.spans.preorder()
        nodes = self._nodes = nodes[has_edge[nodes]]
        above = np.append(clone_at, _NO_LABELS)[forest.above[nodes]]
        codes, firsts, code_of = np.unique(
            above * len(self._labels) + clone_at[nodes], return_index=True, return_inverse=True
        )
        as_met = np.argsort(firsts)
        self._ends = [divmod(code, len(self._labels)) for code in codes[as_met].tolist()]
        self._edge_above = inverse(as_met)[code_of]
        had = np.sort(forest.tree_of[nodes] * len(codes) + self._edge_above)
        had = had[run_starts(had)]  # several times as fast as `unique`, where few repeat
        self._tree, self._edge = np.divmod(had, max(len(codes), 1))

    def of_tree(self, number: int) -> dict[int, int]:
        """The edge above each labelled node of a distinct tree, from the top down."""
        own = self._forest.tree_of[self._nodes] == number
        nodes = self._nodes[own] - self._forest.offsets[number]
        return dict(zip(nodes.tolist(), self._edge_above[own].tolist(), strict=True))

    def shares(self, weights: FloatArray) -> FloatArray:
        """For each edge, the share of these weights on trees that have exactly it."""
        summed = np.bincount(self._edge, weights[self._tree], len(self._ends))
        shares: FloatArray = summed / weights.sum()
        return shares

    def most_agreeable(self) -> int:
        """The tree whose edges have most support: in one clone set, the link-and-cut centre."""
        shares = self.shares(self._candidates.weights)
        trees = len(self._candidates)
        summed = np.bincount(self._tree, shares[self._edge], trees)
        return int(np.argmax(summed / np.maximum(np.bincount(self._tree, minlength=trees), 1)))

    def names(self, edge: int) -> tuple[str, str]:
        parent, child = (self._labels[clone] for clone in self._ends[edge])
        return self._candidates.clone_name(parent), self._candidates.clone_name(child)

    def supports(self, centre: int) -> dict[int, EdgeSupport]:
        """The central tree's edges from the top down, then the others by support."""
        candidates = self._candidates
        shares = self.shares(candidates.weights)
        counts = np.bincount(self._edge, candidates.counts[self._tree], len(self._ends))
        central = dict.fromkeys(self.of_tree(centre).values())
        rivals = [e for e in np.argsort(-shares, kind="stable").tolist() if e not in central]
        if self._ends and not candidates.one_clone_set:
            del rivals[_MOST_RIVALS_WHERE_CLONES_DIFFER:]
            listed = [*central, *rivals]
            shares[listed] = self._shares_by_label([self._ends[edge] for edge in listed])
            rivals.sort(key=lambda edge: -shares[edge])
        # Support is 1 only for what every tree has, however little the others weigh.
        everywhere = counts == len(candidates.trees)
        if not candidates.weighted:
            everywhere |= shares > NEARLY_ALL
        shares = np.where(everywhere, 1, np.minimum(shares, NEARLY_ALL))
        return {
            edge: EdgeSupport(
                *self.names(edge),
                self._labels[self._ends[edge][0]],
                self._labels[self._ends[edge][1]],
                shares.item(edge),
                int(counts[edge]),
                edge in central,
            )
            for edge in (*central, *rivals)
        }

    def _shares_by_label(self, listed: list[Ends]) -> FloatArray:
        """For each of these edges, the mean support of its parent-child label pairs."""
        clones: list[Iterable[str | None]] = [labels or (None,) for labels in self._labels]
        weights = defaultdict[Ends, float](float)
        starts = np.searchsorted(self._tree, np.arange(1, len(self._candidates)))
        for number, edges in enumerate(np.split(self._edge, starts)):
            ends = [self._ends[edge] for edge in edges.tolist()]
            if self._candidates.placements[number].repeats:
                ends = _without_overlap(ends, clones)
            for pair in ends:
                weights[pair] += self._candidates.weights[number]

        holds = incidence(clones)
        wanted, had = np.array(listed).T, np.array(list(weights)).T
        # Few edges overlap in their children, but many may share a parent: so children go first.
        children = (holds[wanted[1]] @ holds[had[1]].T).tocoo()
        tops, top_of = np.unique(wanted[0], return_inverse=True)
        parents = holds[tops] @ holds.T
        parents.sort_indices()
        pairs = children.data * parents[top_of[children.row], had[0][children.col]]
        weighed = pairs * np.array(list(weights.values()))[children.col]
        sizes: IntArray = holds.sum(axis=1)
        shares: FloatArray = np.bincount(children.row, weighed) / sizes[wanted].prod(axis=0)
        return shares


def _clones(candidates: Candidates) -> tuple[list[Clone], IntArray]:
    """The labels of every clone that any tree has, and which is at each node of the forest."""
    numbers = defaultdict[Clone, int](count(_NO_LABELS + 1).__next__, {(): _NO_LABELS})
    known: dict[Placement, list[int]] = {}
    clone_at: list[int] = []
    for tree, placement in zip(candidates.distinct, candidates.placements, strict=True):
        if placement not in known:
            known[placement] = list(map(numbers.__getitem__, clones_of(tree)))
        clone_at += known[placement]
    return list(numbers), np.array(clone_at)


def _without_overlap(edges: list[Ends], clones: list[Iterable[str | None]]) -> list[Ends]:
    """Edges between new `clones` that hold the same label pairs as these, but each only once."""
    above = defaultdict[str | None, set[int]](set)
    for parent, child in edges:
        for label in clones[child]:
            above[label].add(parent)
    below = defaultdict[frozenset[int], list[str | None]](list)
    for label, parents in above.items():
        below[frozenset(parents)].append(label)
    start = len(clones)
    for tops, labels in below.items():
        clones += [[label for top in tops for label in clones[top]], labels]
    return [(at, at + 1) for at in range(start, len(clones), 2)]


def incidence(clones: Sequence[Iterable[str | None]]) -> Any:
    """A sparse table of which clone holds which label."""
    from scipy.sparse import csr_array

    numbers: dict[str | None, int] = {}
    held = [{numbers.setdefault(label, len(numbers)) for label in clone} for clone in clones]
    labels = [label for clone in held for label in clone]
    starts = np.cumsum([0, *map(len, held)])
    return csr_array((np.ones(len(labels)), labels, starts), shape=(len(clones), len(numbers)))
