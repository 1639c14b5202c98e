"""The distinct trees of one estimate. Those with the same clones are scored as one stack."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from regraft.many.bundles import Bundles, Placement
from regraft.many.candidates import Candidates
from regraft.many.scores.outcomes import NoValue, Outcome, exact
from regraft.measures import pair_counts
from regraft.measures.overlay import Overlay, Stack, TooLargeError
from regraft.measures.table import RELATIONSHIP_ERROR
from regraft.model.arrays import NO_PARENT, IntArray, inverse, permuted
from regraft.model.tree import Tree

Batch = list[int]

_MOST_CELLS_A_BATCH, _MOST_TREES_A_BATCH = 2**19, 64


class Posterior:
    """The trees of one estimate, ready to be laid over the truth.

    Attributes:
        trees, weights: the distinct trees that have any weight, heaviest first, and their shares.
        batches: their numbers, a few at a time. The trees of one batch have the same clones.
    """

    def __init__(self, truth: Tree, trees: Sequence[Tree]) -> None:
        self._truth = truth
        if len(trees) == 1:
            self.trees, self.weights, self.batches = [*trees], np.ones(1), [[0]]
            return
        candidates = Candidates(trees)
        kept = np.argsort(-candidates.weights, kind="stable")[
            : np.count_nonzero(candidates.weights)
        ]
        self.trees, self.weights = (
            [candidates.distinct[at] for at in kept],
            candidates.weights[kept],
        )
        self._orders: list[IntArray] = []
        kinds: dict[Hashable, list[int]] = {}
        known: dict[Placement, tuple[Hashable, IntArray]] = {}
        for number, at in enumerate(kept.tolist()):
            placement = candidates.placements[at]
            if placement not in known:
                known[placement] = _clones_in_order(placement, len(self.trees[number]))
            kind, order = known[placement]
            self._orders.append(order)
            kinds.setdefault(number if placement.repeats else kind, []).append(number)
        self.batches = []
        for numbers in kinds.values():
            cells = max(len(truth), len(self.trees[numbers[0]])) ** 2
            size = min(max(_MOST_CELLS_A_BATCH // cells, 1), _MOST_TREES_A_BATCH)
            self.batches += [numbers[at : at + size] for at in range(0, len(numbers), size)]

    def overlay(self, batch: Batch) -> Overlay:
        """The truth against each tree of the batch."""
        first = Overlay.of(self._truth, self.trees[batch[0]])
        if len(batch) == 1:
            return first
        truths = first.first[np.zeros(len(batch), dtype=np.int64)]
        return Overlay(truths, self._stack(batch, first.second.node_of), first.sizes)

    def _stack(self, batch: Batch, node_of: IntArray) -> Stack:
        """These trees, with their nodes numbered as the first one's."""
        nodes = self._orders[batch[0]]
        parents = np.array(
            [permuted(self.trees[at].parents, nodes[inverse(self._orders[at])]) for at in batch]
        )
        return Stack(np.pad(parents + 1, ((0, 0), (1, 0)), constant_values=NO_PARENT), node_of)

    def distribution_error(self, shared_only: bool, is_over: Callable[[], bool]) -> Outcome:
        if is_over():
            return NoValue("time-limit")
        trees = [self._truth, *(self.trees[batch[0]] for batch in self.batches)]
        bundles = Bundles(trees)
        if any(placement.repeats for placement in bundles.placements):
            return NoValue("undefined", "a label repeats, and its copies differ from tree to tree")
        truth, *firsts = (
            Stack.of(tree.parents, len(bundles.sizes), placement.bundles, placement.nodes)
            for tree, placement in zip(trees, bundles.placements, strict=True)
        )
        sizes = bundles.sizes
        if shared_only:
            sizes = np.where(np.all([x.present for x in (truth, *firsts)], axis=0), sizes, 0)
        stacks = [
            (self._stack(batch, first.node_of), self.weights[batch])
            for batch, first in zip(self.batches, firsts, strict=True)
        ]
        try:
            value = pair_counts.distribution_error(truth, stacks, sizes, is_over)
        except TooLargeError as error:
            return NoValue("too-large", str(error))
        return NoValue("time-limit") if value is None else exact(RELATIONSHIP_ERROR, value)


def _clones_in_order(placement: Placement, nodes: int) -> tuple[Hashable, IntArray]:
    """What the trees with these clones have in common, and the nodes by their first bundles."""
    first_bundle = np.full(nodes, len(placement.nodes))
    first_bundle[placement.nodes[::-1]] = np.arange(len(placement.nodes))[::-1]
    kind = placement.bundles.tobytes(), first_bundle[placement.nodes].tobytes(), nodes
    return kind, np.argsort(first_bundle, kind="stable")
