"""Shape classes: two subtrees get one number exactly if they differ in nothing but labels."""

from dataclasses import dataclass

import numpy as np

from regraft.base.jit import compiled
from regraft.model.arrays import NO_PARENT, IntArray, NarrowArray, preorder_and_depths

# Below this many nodes, interpreting the kernels is quicker than loading Numba.
COMPILE_FROM = 50_000

# The fields of a node's record in the kernel. `_WAITING` counts the children not yet attached.
_PARENT, _WAITING, _CLASS, _PLACE = range(4)


@dataclass(frozen=True)
class Shapes:
    """The shapes in two trees of equal size. Row 0 is the first tree, and row 1 the second.

    Attributes:
        labels: each tree's labels in preorder. The next two attributes follow this listing.
        classes: the shape of the subtree at each node.
        places: each node's position in a preorder walk that takes siblings by their class.
        parents: the parent of each place in the first tree.
        sizes: the number of nodes in each class's shape.
    """

    labels: tuple[NarrowArray, NarrowArray]
    classes: NarrowArray
    places: NarrowArray
    parents: IntArray
    sizes: NarrowArray

    @property
    def are_equal(self) -> bool:
        return bool(self.classes[0, 0] == self.classes[1, 0])

    def classes_by_label(self, row: int) -> NarrowArray:
        classes = np.empty_like(self.labels[row])
        classes[self.labels[row]] = self.classes[row]
        return classes


def is_large(tree: IntArray) -> bool:
    return len(tree) >= COMPILE_FROM


def shapes_of(a: IntArray, b: IntArray) -> Shapes:
    """The numbering of section 3.1: T1|u ≡ T2|v just if u and v get one class."""
    # In preorder, relatives are near each other in memory, however the labels were dealt.
    (labels_a, depths_a), (labels_b, depths_b) = preorder_and_depths(a), preorder_and_depths(b)
    depths = np.concatenate((depths_a, depths_b), dtype=np.int32)
    # NumPy's allocations get the system's large pages, and Numba's do not.
    nodes = np.zeros((len(depths), 4), dtype=np.int32)
    scratch = np.zeros((5, len(depths)), dtype=np.int32)
    parents = np.empty_like(a)
    sizes = (compiled(_classify) if is_large(a) else _classify)(depths, nodes, scratch, parents)
    classes, places = (nodes[:, field].reshape(2, -1) for field in (_CLASS, _PLACE))
    return Shapes((labels_a, labels_b), classes, places, parents, sizes)


def same_shape(a: IntArray, b: IntArray) -> bool:
    return same_branching(a, b) and shapes_of(a, b).are_equal


def same_branching(a: IntArray, b: IntArray) -> bool:
    """As many nodes with k children in each tree, for every k: most unequal shapes fail this."""
    in_a, in_b = (np.bincount(np.bincount(tree + 1)[1:])[1:] for tree in (a, b))
    return np.array_equal(in_a, in_b)


def _classify(
    depths: NarrowArray, nodes: NarrowArray, scratch: NarrowArray, parents: IntArray
) -> NarrowArray:
    """Fill in `nodes` and `parents` for trees given as depths in preorder; returns class sizes.

    Every node starts as a leaf, and its class grows as its children are attached. Children are
    attached a whole class at a time, so nodes of one shape pass through the same classes, and
    are all finished by the same batch. That is linear time, with neither hashing nor comparisons.
    """
    queue, finished, sizes, grown, slots = (
        scratch[0],
        scratch[1],
        scratch[2],
        scratch[3],
        scratch[4],
    )
    total, end = len(depths), 0
    latest_at_depth = finished
    for node in range(total):
        depth = depths[node]
        latest_at_depth[depth] = node
        nodes[node, _PARENT] = latest_at_depth[depth - 1] if depth else NO_PARENT
        if depth:
            nodes[latest_at_depth[depth - 1], _WAITING] += 1
        queue[end] = node
        is_leaf = node + 1 == total or depths[node + 1] <= depth
        end += 1 if is_leaf else 0

    sizes[0] = 1
    class_count, at = 1, 0
    while at < end:
        batch, first_new, finished_count = nodes[queue[at], _CLASS], class_count, 0
        while at < end and nodes[queue[at], _CLASS] == batch:
            node = queue[at]
            at += 1
            parent = nodes[node, _PARENT]
            if parent == NO_PARENT:
                continue
            before = nodes[parent, _CLASS]
            if grown[before] < first_new:
                grown[before] = class_count
                sizes[class_count] = sizes[before] + sizes[batch]
                class_count += 1
            nodes[parent, _CLASS] = grown[before]
            nodes[node, _PLACE] = sizes[before]
            nodes[parent, _WAITING] -= 1
            if nodes[parent, _WAITING] == 0:
                finished[finished_count] = parent
                finished_count += 1
                slots[grown[before]] += 1
        # A counting sort puts the finished nodes into the queue class by class.
        for new in range(first_new, class_count):
            slots[new], end = end, end + slots[new]
        for index in range(finished_count):
            node = finished[index]
            queue[slots[nodes[node, _CLASS]]] = node
            slots[nodes[node, _CLASS]] += 1

    parents[0] = NO_PARENT
    for node in range(total):
        if depths[node]:
            above = nodes[nodes[node, _PARENT], _PLACE]
            nodes[node, _PLACE] += above
            if node < len(parents):
                parents[nodes[node, _PLACE]] = above
    class_sizes: NarrowArray = sizes[:class_count].copy()
    return class_sizes
