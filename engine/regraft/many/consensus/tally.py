"""The weight behind pairs of labels, and what a tree costs: by bundles, or else by nodes.

Both distances count the pairs of labels that only one of two trees has.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from regraft.many.consensus.places import Places
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.solvers.consensus.rules import ancestors

PARENT_CHILD = "parent-child"
ANCESTOR_DESCENDANT = "ancestor-descendant"


class PairTally(ABC):
    """The pairs of one measure. Weights and costs are in the whole units of `Places.weights`."""

    def __init__(self, places: Places, measure: str) -> None:
        self.places, self.measure = places, measure
        self.total = float(places.weights.sum())

    @abstractmethod
    def behind(self, clones: list[IntArray]) -> FloatArray:
        """For each two clones, the weight of the trees that have a pair, summed over the pairs."""

    @abstractmethod
    def cost(self, clones: list[IntArray], parents: IntArray) -> float:
        """A sum of terms that are not negative, so that no large ones cancel."""

    @abstractmethod
    def nearly_cheapest_trees(self) -> IntArray:
        """The candidates that cost least, and any that rounding cannot tell from them."""

    def sizes(self, clones: list[IntArray]) -> FloatArray:
        return np.array([self.places.sizes[clone].sum() for clone in clones], dtype=np.float64)

    def prices(self, clones: list[IntArray]) -> FloatArray:
        """What it adds to the cost, to make a pair of each two clones."""
        sizes = self.sizes(clones)
        return self.total * np.outer(sizes, sizes) - 2 * self.behind(clones)

    def support(self, clones: list[IntArray]) -> FloatArray:
        """The mean share behind the pairs of each two clones. A last row is for the germline."""
        places, sizes = self.places, self.sizes(clones)
        under = places.parents == NO_PARENT if self.measure == PARENT_CHILD else places.present
        at_top = (places.weights @ under) * places.sizes
        tops = [at_top[clone].sum() for clone in clones]
        found: FloatArray = np.vstack([self.behind(clones) / sizes[:, None], tops]) / sizes
        return found / self.total


def related(parents: IntArray, measure: str) -> BoolArray:
    """Which nodes of a tree make pairs."""
    if measure == PARENT_CHILD:
        is_parent: BoolArray = np.arange(len(parents))[:, None] == parents
        return is_parent
    return ancestors(parents)


def tally_of(places: Places, measure: str) -> PairTally:
    return (_ByNode if places.is_scattered else _ByBundle)(places, measure)


def _summed_by_clone(table: FloatArray, clones: list[IntArray]) -> FloatArray:
    order, starts = np.concatenate(clones), np.cumsum([0, *map(len, clones[:-1])])
    return np.add.reduceat(np.add.reduceat(table[np.ix_(order, order)], starts), starts, axis=1)


class _ByBundle(PairTally):
    """One table of bundles by bundles serves any number of trees."""

    def __init__(self, places: Places, measure: str) -> None:
        super().__init__(places, measure)
        if measure == PARENT_CHILD:
            self._relation = places.parent_of
            self._having = places.summed(places.parent_of, places.weights)
        else:
            self._relation, self._having = places.above, places.weight_above
        self._pairs = np.outer(places.sizes, places.sizes).astype(np.float64)

    def behind(self, clones: list[IntArray]) -> FloatArray:
        return _summed_by_clone(self._having * self._pairs, clones)

    def cost(self, clones: list[IntArray], parents: IntArray) -> float:
        clone_of = _clone_of(clones, len(self._pairs))
        own = np.pad(related(parents, self.measure), (0, 1))[np.ix_(clone_of, clone_of)]
        against = np.where(own, self.total - self._having, self._having)
        return float((against * self._pairs).sum())

    def nearly_cheapest_trees(self) -> IntArray:
        # Only the pairs that every tree has may be left out: each adds the same to all.
        prices = (self.total - 2 * self._having) * self._pairs
        prices[self.places.weights.all() & (self._having == self.total)] = 0
        costs = np.concatenate(
            [np.einsum("txy,xy->t", self._relation(trees), prices) for trees in self.places.bands()]
        )
        largest_sum = float(np.abs(prices[self._having > 0]).sum())
        rounding = 0 if largest_sum < 2**53 else 1e-13 * largest_sum
        return np.flatnonzero(costs <= costs.min() + rounding)


class _ByNode(PairTally):
    """Each tree in turn, by how many labels of each clone lie on each of its few nodes."""

    def __init__(self, places: Places, measure: str) -> None:
        super().__init__(places, measure)
        self._trees = []
        for tree in places.in_own_order(np.arange(len(places.weights))):
            nodes = places.clones_in(tree)
            links = related(places.parents_among(nodes, tree), measure).astype(np.float64)
            sizes = self.sizes(nodes)
            node_of = _clone_of(nodes, len(places.sizes))
            self._trees.append((places.weights[tree], node_of, links, sizes @ links @ sizes))

    def _pairs_in_each(self, clones: list[IntArray]) -> list[FloatArray]:
        sizes, found = self.places.sizes, []
        clone_of, width = _clone_of(clones, len(sizes)), len(clones) + 1
        for _, node_of, links, _ in self._trees:
            held = np.bincount(node_of * width + clone_of, sizes, (len(links) + 1) * width)
            on_node = held.reshape(-1, width)[:-1, :-1]
            found.append(on_node.T @ links @ on_node)
        return found

    def behind(self, clones: list[IntArray]) -> FloatArray:
        weights = [weight for weight, *_ in self._trees]
        return np.tensordot(weights, self._pairs_in_each(clones), 1)

    def cost(self, clones: list[IntArray], parents: IntArray) -> float:
        links, sizes = related(parents, self.measure), self.sizes(clones)
        own = sizes @ links @ sizes
        return math.fsum(
            weight * (own + theirs - 2 * pairs[links].sum())
            for (weight, *_, theirs), pairs in zip(
                self._trees, self._pairs_in_each(clones), strict=True
            )
        )

    def nearly_cheapest_trees(self) -> IntArray:
        costs = np.zeros(len(self._trees))
        for tree in range(len(costs)):
            clones = self.places.clones_in(tree)
            costs[tree] = self.cost(clones, self.places.parents_among(clones, tree))
        return np.flatnonzero(costs == costs.min())


def _clone_of(clones: list[IntArray], bundles: int) -> IntArray:
    """Bundles that are in no clone get the number after the last."""
    clone_of = np.full(bundles, len(clones))
    for number, clone in enumerate(clones):
        clone_of[clone] = number
    return clone_of
