"""The distinct trees as one forest of clones, so that a question is put to all at once."""

from functools import cached_property

import numpy as np

from regraft.many.candidates import Candidates
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, depths
from regraft.model.relations import Spans


class CloneForest:
    """The nodes of one tree follow those of the last. A node that holds a bundle is a clone.

    An *entry* is one bundle in one node.

    Attributes:
        offsets: where each tree's nodes start, and where the last one's end.
        tree_of: each node's tree.
        trees, bundles, nodes: of each entry, tree by tree and then bundle by bundle.
        above: for each node, the nearest clone above it, or NO_PARENT.
    """

    def __init__(self, candidates: Candidates) -> None:
        trees, placements = candidates.distinct, candidates.placements
        numbers, sizes = np.arange(len(trees)), list(map(len, trees))
        self.offsets: IntArray = np.cumsum([0, *sizes])
        self.tree_of = np.repeat(numbers, sizes)
        self.trees = np.repeat(numbers, [len(each.bundles) for each in placements])
        self.bundles: IntArray = np.concatenate([each.bundles for each in placements])
        self.nodes: IntArray = (
            np.concatenate([each.nodes for each in placements]) + self.offsets[self.trees]
        )
        parents = np.concatenate([tree.parents for tree in trees])
        parents = np.where(parents == NO_PARENT, NO_PARENT, parents + self.offsets[self.tree_of])
        self.is_clone: BoolArray = np.zeros(len(parents), dtype=bool)
        self.is_clone[self.nodes] = True
        nearest = np.append(parents, NO_PARENT)
        nearest[self.nodes] = self.nodes
        while not np.array_equal(higher := nearest[nearest], nearest):
            nearest = higher
        self.above: IntArray = nearest[parents]
        self._sizes = candidates.bundles.sizes

    @cached_property
    def is_main(self) -> BoolArray:
        """The bundles than which, in some tree, their clone holds none that is larger."""
        largest, sizes = np.zeros(len(self.above), dtype=np.int64), self._sizes[self.bundles]
        np.maximum.at(largest, self.nodes, sizes)
        found = np.zeros(len(self._sizes), dtype=bool)
        found[self.bundles[sizes == largest[self.nodes]]] = True
        return found

    @cached_property
    def depths(self) -> IntArray:
        """For each node, how many clones lie above it."""
        return depths(self.above)

    @cached_property
    def spans(self) -> Spans:
        """Those in the forest of `above`, where a node without labels is a leaf."""
        return Spans.of(self.above)

    @cached_property
    def before_branching(self) -> BoolArray:
        """The clones that lie above or below every other clone of their tree."""
        clones_before = np.append(0, np.cumsum(self.is_clone[self.spans.preorder()]))
        at_or_below = clones_before[self.spans.ends] - clones_before[self.spans.starts]
        in_tree = np.bincount(self.tree_of, self.is_clone)[self.tree_of]
        found: BoolArray = self.is_clone & (self.depths + at_or_below == in_tree)
        return found
