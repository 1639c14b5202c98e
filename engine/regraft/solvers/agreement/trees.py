"""From two trees to the graph of their conflicts, which is never built for all pairs of units."""

from dataclasses import dataclass

import numpy as np

from regraft.base.budget import Budget
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, inverse
from regraft.model.relations import Spans
from regraft.solvers.agreement.cover import Cover, cover_of
from regraft.solvers.agreement.nesting import Nesting

# Each group of units that are in conflict with the same ones takes a few bits for every other.
MOST_GROUPS = 10_000
_GROUP_FROM = 200  # units; fewer are quicker taken one by one


@dataclass(frozen=True, eq=False)
class Chains:
    """A tree over the units, each clone a chain in any order, and a number for each unit's clone.

    No two units share a clone in both trees.
    """

    parents: IntArray
    clone_of: IntArray


def least_exceptions(
    a: Chains, b: Chains, weights: IntArray, budget: Budget, *, ties: bool = True
) -> Cover:
    """The lightest units without which no two are in conflict.

    Two are in conflict if they are in opposite orders, or on separate branches in only one tree.
    """
    if np.array_equal(a.parents, b.parents):
        nothing = np.zeros(len(weights), dtype=bool)
        return Cover(nothing, 0, 0, nothing, nothing, settled=True)
    units = group_of = np.arange(len(weights))
    if len(weights) >= _GROUP_FROM:
        units, group_of = _groups(a, b)
    spans = Spans.of(a.parents), Spans.of(b.parents)
    if len(units) > MOST_GROUPS:
        return _rough(a, b, spans, weights)

    (up_a, down_a, same_a), (up_b, down_b, same_b) = (
        _relatives(own[units], tree.clone_of[units])
        for tree, own in zip((a, b), spans, strict=True)
    )
    everything = (1 << len(units)) - 1
    conflicts, below, apart = [], [], []
    for vertex in range(len(units)):
        in_line = up_a[vertex] | down_a[vertex] | up_b[vertex] | down_b[vertex]
        above = (up_a[vertex] | same_a[vertex]) & (up_b[vertex] | same_b[vertex])
        under = (down_a[vertex] | same_a[vertex]) & (down_b[vertex] | same_b[vertex])
        conflicts.append(in_line & ~(above | under))
        below.append(under ^ 1 << vertex)
        apart.append(everything ^ in_line)
    nesting = Nesting(below, apart)
    if len(units) == len(weights):
        return cover_of(conflicts, weights, budget, ties, nesting)
    totals = np.bincount(group_of, weights).astype(np.int64)
    return cover_of(conflicts, totals, budget, ties, nesting).spread(group_of, weights)


def _groups(a: Chains, b: Chains) -> tuple[IntArray, IntArray]:
    """The first unit of each group, and each unit's group: a few for each parent that differs.

    Cut the edges that differ. Two units of one piece stand alike to all the rest if the same cut
    edges hang below them. Only a clone that holds a cut edge can excuse a reversal.
    """
    moved = a.parents != b.parents
    common = np.where(moved, NO_PARENT, a.parents)
    spans = Spans.of(common)
    starts, ends, walk = spans.starts, spans.ends, spans.preorder()
    holds_cut = np.zeros(len(moved) + 1, dtype=bool)
    holds_cut[a.parents[moved]] = holds_cut[b.parents[moved]] = True
    cuts_before = np.append(0, np.cumsum(holds_cut[walk]))
    cuts = cuts_before[ends] - cuts_before[starts]
    piece = np.cumsum(common[walk] == NO_PARENT)[starts]
    keys = [cuts, np.where(cuts > 0, cuts_before[starts], piece)]
    keys += [
        np.where(np.isin(tree.clone_of, tree.clone_of[moved]), tree.clone_of, -2) + 2
        for tree in (a, b)
    ]
    group_of = np.zeros_like(cuts)
    for key in keys:
        combined = group_of * (key.max() + 1) + key
        _, firsts, group_of = np.unique(combined, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return firsts[order], inverse(order)[group_of]


def _relatives(spans: Spans, clone_of: IntArray) -> tuple[list[int], list[int], list[int]]:
    """For each vertex, itself with those above it, with those below it, and with its clone."""
    first, last, clones = spans.starts.tolist(), spans.ends.tolist(), clone_of.tolist()
    up = [1 << vertex for vertex in range(len(first))]
    down, edges = list(up), []
    same = dict.fromkeys(clones, 0)
    path: list[int] = []
    for vertex in np.argsort(spans.starts).tolist():
        same[clones[vertex]] |= 1 << vertex
        while path and last[path[-1]] <= first[vertex]:
            path.pop()
        if path:
            up[vertex] |= up[path[-1]]
            edges.append((path[-1], vertex))
        path.append(vertex)
    for parent, child in reversed(edges):
        down[parent] |= down[child]
    return up, down, [same[clone] for clone in clones]


def _rough(a: Chains, b: Chains, spans: tuple[Spans, Spans], weights: IntArray) -> Cover:
    """A range in near-linear time, for trees that differ in too many places to search."""
    kept = _kept_in_passing(a, b, spans)
    # Each conflict costs its lighter end, so long as no weight is spent twice.
    left, lower_bound = weights.tolist(), 0
    for tree in (a, b):
        children = np.flatnonzero((a.parents != b.parents) & (tree.parents != NO_PARENT))
        children = children[_in_conflict(a, b, spans, children, tree.parents[children])]
        for child, parent in zip(children.tolist(), tree.parents[children].tolist(), strict=True):
            paid = min(left[child], left[parent])
            left[child] -= paid
            left[parent] -= paid
            lower_bound += paid
    chosen, nothing = ~kept & (weights > 0), np.zeros(len(weights), dtype=bool)
    return Cover(chosen, int(weights[chosen].sum()), lower_bound, nothing, nothing, settled=False)


def _kept_in_passing(a: Chains, b: Chains, spans: tuple[Spans, Spans]) -> BoolArray:
    """Units without a conflict: from the leaves up, each that has the same kept ones below it.

    Those below it in the first tree must lie in its span in the second, where a Fenwick tree counts
    that there are no more. A unit whose parents differ is passed over: it might bar all above it.
    """
    in_a, in_b = spans
    size = len(in_a)
    first, last, above = in_b.starts.tolist(), in_b.ends.tolist(), a.parents.tolist()
    lowest, highest, count = [size] * (size + 1), [-1] * (size + 1), [0] * (size + 1)
    counts, covered = [0] * (size + 2), bytearray(size)
    covered_until: dict[int, int] = {}
    kept, stayed = np.zeros(size, dtype=bool), (a.parents == b.parents).tolist()

    def kept_before(position: int) -> int:
        total = 0
        while position:
            total += counts[position]
            position &= position - 1
        return total

    for unit in in_a.preorder()[::-1].tolist():
        start, end = first[unit], last[unit]
        if (
            stayed[unit]
            and not covered[start]
            and start <= lowest[unit]
            and highest[unit] < end
            and kept_before(end) - kept_before(start) == count[unit]
        ):
            kept[unit] = True
            position = start
            while position < end:  # cover the subtree, past the parts that are covered already
                stop = covered.find(1, position, end)
                stop = end if stop < 0 else stop
                covered[position:stop] = b"\1" * (stop - position)
                position = covered_until.get(stop, end) if stop < end else end
            covered_until[start] = end
            position = start + 1
            while position <= size:
                counts[position] += 1
                position += position & -position
            lowest[unit], highest[unit], count[unit] = start, end - 1, count[unit] + 1
        parent = above[unit]
        lowest[parent] = min(lowest[parent], lowest[unit])
        highest[parent] = max(highest[parent], highest[unit])
        count[parent] += count[unit]
    return kept


def _in_conflict(
    a: Chains, b: Chains, spans: tuple[Spans, Spans], ones: IntArray, others: IntArray
) -> BoolArray:
    up, down = (
        [
            own[top].at_or_before(own[low]) | (tree.clone_of[top] == tree.clone_of[low])
            for tree, own in zip((a, b), spans, strict=True)
        ]
        for top, low in ((ones, others), (others, ones))
    )
    found: BoolArray = (up[0] | up[1] | down[0] | down[1]) & ~(up[0] & up[1] | down[0] & down[1])
    return found
