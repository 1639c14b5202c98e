"""Walks over parent arrays, without recursion. A root's parent is -1; forests are welcome."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
# Half the width, for tables that are read in no order: twice as much of them stays in the cache.
NarrowArray = NDArray[np.int32]

NO_PARENT = -1

# From this many nodes on, an Euler tour in NumPy beats a loop in Python.
_TOUR_FROM = 10_000
_DOUBLING_FROM = 64  # likewise, for depths
_DIGITS_FROM = 256  # fewer keys are quickest in one plain sort


def stable_order(keys: IntArray) -> IntArray:
    """A stable argsort of non-negative keys, in linear time: NumPy radix-sorts 16-bit digits.

    Where a key and its position fit in one word, NumPy's vectorised sort of those is quicker yet.
    """
    if len(keys) < _DIGITS_FROM:
        return keys.argsort(kind="stable")
    key_bits, position_bits = int(keys.max(initial=0)).bit_length(), len(keys).bit_length()
    if key_bits > 8 and key_bits + position_bits < 64:
        words = keys.astype(np.int64)
        words <<= position_bits
        words |= np.arange(len(keys))
        if (keys[1:] < keys[:-1]).any():
            words.sort()
        words &= (1 << position_bits) - 1
        return words
    order = np.argsort(keys.astype(np.uint16), kind="stable")
    for shift in range(16, key_bits, 16):
        order = order[np.argsort((keys[order] >> shift).astype(np.uint16), kind="stable")]
    return order


def run_starts(sorted_keys: IntArray) -> IntArray:
    """Where each run of equal keys begins."""
    is_start = np.empty(len(sorted_keys), dtype=bool)
    is_start[:1] = True
    np.not_equal(sorted_keys[1:], sorted_keys[:-1], out=is_start[1:])
    return is_start.nonzero()[0]


def inverse(permutation: IntArray) -> IntArray:
    result = np.empty_like(permutation)
    result[permutation] = np.arange(len(permutation))
    return result


def mapped(parents: IntArray, mapping: IntArray) -> IntArray:
    """`mapping[parents]`, leaving "no parent" as it is."""
    return np.append(mapping, NO_PARENT)[parents]


def permuted(parents: IntArray, permutation: IntArray) -> IntArray:
    """The parents after each node u has been renamed `permutation[u]`.

    Each edge (i, a[i]) becomes (π(i), π(a[i])), as in the proof of the paper's Lemma 13.
    """
    result = np.empty_like(parents)
    result[permutation] = mapped(parents, permutation)
    return result


def depths(parents: IntArray) -> IntArray:
    """Edges from each node up to its root, or -1 for a node on or below a cycle."""
    size = len(parents)
    if size < _DOUBLING_FROM:
        return _depths_by_walking(parents.tolist())
    # Pointer doubling. The extra last slot is what -1 indexes, and it points at itself.
    jump = np.append(parents, NO_PARENT).astype(np.int32)
    depth = (jump != NO_PARENT).astype(np.int32)
    for _ in range(size.bit_length()):
        if jump.max() == NO_PARENT:
            break
        depth += depth.take(jump)
        jump = jump.take(jump)
    depth[jump != NO_PARENT] = -1
    return np.array(depth[:size], dtype=np.int64)


def _depths_by_walking(parents: list[int]) -> IntArray:
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]  # the last holds the roots
    for node, parent in enumerate(parents):
        children[parent].append(node)
    depth, reached = [-1] * (len(parents) + 1), children[NO_PARENT]
    for node in reached:
        depth[node] = depth[parents[node]] + 1
        reached += children[node]
    return np.array(depth[:-1], dtype=np.int64)


def _euler_tour(parents: IntArray) -> NarrowArray:
    """A depth-first walk from the roots: 2u on entering node u, and 2u + 1 on leaving it.

    Following the steps one by one would wait for memory at each. So the walk is cut at scattered
    steps, the pieces are all followed together, and then they are put in order.
    """
    successors, first_step = _tour_successors(parents)
    end = len(successors) - 1
    scattered = np.flatnonzero(_is_cut(np.arange(end, dtype=np.int32), end))
    cuts: NarrowArray = np.append(scattered, (end, first_step)).astype(np.int32)
    last_steps, lengths = np.empty_like(cuts), np.empty_like(cuts)
    steps, pieces = cuts, np.arange(len(cuts), dtype=np.int32)
    rounds = []
    while len(steps):
        rounds.append((steps, pieces))
        steps = successors.take(steps)
        is_last = _is_cut(steps, end)
        stops, goes_on = is_last.nonzero()[0], ~is_last
        stopped = pieces.take(stops)
        last_steps[stopped], lengths[stopped] = steps.take(stops), len(rounds)
        steps, pieces = steps[goes_on], pieces[goes_on]

    following = np.searchsorted(cuts[:-1], last_steps).tolist()
    piece, final_piece, chain = len(cuts) - 1, len(cuts) - 2, []
    while piece != final_piece:
        chain.append(piece)
        piece = following[piece]
    in_order = np.array(chain)
    ends = np.cumsum(lengths[in_order])
    # The pieces that are not on the walk, such as those on a cycle, are written past its end.
    offsets = np.full(len(cuts), ends[-1])
    offsets[in_order] = ends - lengths[in_order]
    tour = np.empty(ends[-1] + len(rounds), dtype=np.int32)
    for position, (steps, pieces) in enumerate(rounds):
        tour[position:][offsets.take(pieces)] = steps
    return tour[: ends[-1] if first_step != end else 0]


def _tour_successors(parents: IntArray) -> tuple[NarrowArray, int]:
    """The step after each step, and the first. The last leads to 2n, which leads to itself."""
    size = len(parents)
    edges = np.sort(np.add(parents, 1, dtype=np.int64) << 32 | np.arange(0, 2 * size, 2))
    slots, entries = edges >> 32, edges.astype(np.int32)
    firsts = run_starts(slots)
    families = slots[firsts]
    successors = np.empty(2 * size + 1, dtype=np.int32)
    successors[:-1:2] = np.arange(1, 2 * size, 2, dtype=np.int32)  # a leaf is left at once
    successors[-1] = 2 * size
    # The roots are the family of slot 0: its entry is the first step, and it is left at the end.
    has_roots = families[0] == 0
    inner = slice(1 if has_roots else 0, None)
    successors[2 * families[inner] - 2] = entries[firsts[inner]]
    next_in_family = np.roll(entries, -1)
    next_in_family[np.roll(firsts, -1) - 1] = np.where(families, 2 * families - 1, 2 * size)
    after_leaving = np.empty(size, dtype=np.int32)
    after_leaving[entries >> 1] = next_in_family
    successors[1::2] = after_leaving
    return successors, int(entries[0]) if has_roots else 2 * size


def _is_cut(steps: NarrowArray, end: int) -> BoolArray:
    """One step in 64, scattered by a multiplicative hash, and always the step `end`."""
    return (steps - end).view(np.uint32) * np.uint32(0x9E3779B1) < 2**26


def preorder_and_depths(parents: IntArray) -> tuple[NarrowArray, IntArray]:
    """The nodes in preorder, siblings by index, and their depths."""
    if len(parents) < _TOUR_FROM:
        nodes = np.array(Children.of(parents).preorder(), dtype=np.int32)
        return nodes, depths(parents)[nodes]
    tour = _euler_tour(parents)
    entries = np.flatnonzero(tour & 1 == 0)
    return tour[entries] >> 1, 2 * np.arange(len(entries)) - entries


@dataclass(frozen=True)
class Children:
    """Every node's children, as slices of one list: `children[u]`. The roots are `children[-1]`."""

    nodes: list[int]
    starts: list[int]

    @classmethod
    def of(cls, parents: IntArray, order: IntArray | None = None) -> "Children":
        """Siblings come as they do in `order`, a listing of all nodes; by default, by index."""
        slots = parents + 1
        nodes = stable_order(slots) if order is None else order[stable_order(slots[order])]
        counts = np.bincount(slots, minlength=len(parents) + 1)
        return cls(nodes.tolist(), [0, *np.cumsum(counts).tolist()])

    def __getitem__(self, node: int) -> list[int]:
        return self.nodes[self.starts[node + 1] : self.starts[node + 2]]

    def preorder(self) -> list[int]:
        visited, nodes, starts = [], self.nodes, self.starts
        stack = self[NO_PARENT][::-1]
        while stack:
            node = stack.pop()
            visited.append(node)
            start, end = starts[node + 1], starts[node + 2]
            if start < end:
                stack += nodes[start:end][::-1]
        return visited


def preorder(parents: IntArray) -> list[int]:
    if len(parents) < _TOUR_FROM:
        return Children.of(parents).preorder()
    nodes: list[int] = preorder_and_depths(parents)[0].tolist()
    return nodes


def subtree_sizes(parents: IntArray) -> IntArray:
    if len(parents) >= _TOUR_FROM:
        return _sizes_on(_euler_tour(parents), len(parents))
    above = parents.tolist()
    sizes = [1] * (len(parents) + 1)  # roots add into the extra last slot
    for node in stable_order(depths(parents))[::-1].tolist():
        sizes[above[node]] += sizes[node]
    return np.array(sizes[:-1], dtype=np.int64)


def preorder_and_sizes(parents: IntArray) -> tuple[IntArray, IntArray]:
    """`preorder` and `subtree_sizes`, from one walk."""
    if len(parents) >= _TOUR_FROM:
        tour = _euler_tour(parents)
        return (tour[tour & 1 == 0] >> 1).astype(np.int64), _sizes_on(tour, len(parents))
    walk, above = Children.of(parents).preorder(), parents.tolist()
    sizes = [1] * (len(parents) + 1)  # roots add into the extra last slot
    for node in reversed(walk):
        sizes[above[node]] += sizes[node]
    return np.array(walk, dtype=np.int64), np.array(sizes[:-1], dtype=np.int64)


def _sizes_on(tour: NarrowArray, size: int) -> IntArray:
    times = np.zeros(2 * size, dtype=np.int32)
    times[tour] = np.arange(len(tour), dtype=np.int32)
    return (times[1::2] - times[::2]).astype(np.int64) // 2 + 1


def path_to_root(parents: IntArray, node: int) -> list[int]:
    """The node, its parent, and so on up to its root."""
    path = []
    while node != NO_PARENT:
        path.append(node)
        node = int(parents[node])
    return path


def cycles(permutation: IntArray) -> list[list[int]]:
    """The cycles of two or more nodes, each starting at its smallest."""
    moved = np.flatnonzero(permutation != np.arange(len(permutation)))
    successor = dict(zip(moved.tolist(), permutation[moved].tolist(), strict=True))
    found = []
    for node in moved.tolist():
        cycle = []
        while node in successor:
            cycle.append(node)
            node = successor.pop(node)
        if cycle:
            found.append(cycle)
    return found
