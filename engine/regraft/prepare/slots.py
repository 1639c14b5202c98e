"""Two trees made ready for a solver from arrays alone, at no Python cost for each label.

This does what preparation does for trees without repeats, but keeps no names and no notes.
"""

from typing import NamedTuple

import numpy as np

from regraft.model.arrays import NO_PARENT, IntArray
from regraft.prepare.prepared import main_units
from regraft.solvers.slots import Clones


class SlotPair(NamedTuple):
    """Two trees over their units, with each clone as a chain in some order. Unit 0 is the root.

    `sizes` are the units' numbers of labels; a germline has none.
    """

    a: IntArray
    b: IntArray
    root: int
    clones: Clones | None
    sizes: IntArray


def slot_pair_of(
    parents_a: IntArray,
    node_a: IntArray,
    parents_b: IntArray,
    node_b: IntArray,
    weights: IntArray | None = None,
    *,
    main_only: bool = False,
) -> SlotPair:
    """The pair in which shared label i lies on `node_a[i]` and `node_b[i]`. There must be one.

    With `weights`, each entry stands for so many labels. With `main_only`, strays are left out.
    """
    (rank_a, above_a), (rank_b, above_b) = in_preorder(parents_a), in_preorder(parents_b)
    return ranked_slot_pair(above_a, rank_a[node_a], above_b, rank_b[node_b], weights, main_only)


def ranked_slot_pair(
    above_a: list[int],
    rank_a: IntArray,
    above_b: list[int],
    rank_b: IntArray,
    weights: IntArray | None,
    main_only: bool,
) -> SlotPair:
    """`slot_pair_of` for trees that are `in_preorder` already, as those of many pairs are."""
    codes, sizes = _totals(rank_a * len(above_b) + rank_b, weights)
    in_a, in_b = np.divmod(codes, len(above_b))
    if main_only:
        is_main = main_units(in_a, in_b, sizes)
        in_a, in_b, sizes = in_a[is_main], in_b[is_main], sizes[is_main]
    nodes_a, nodes_b = in_a.tolist(), in_b.tolist()
    if nodes_a[0] or nodes_b[0] or nodes_a.count(0) + nodes_b.count(0) > 2:
        nodes_a, nodes_b = [NO_PARENT, *nodes_a], [NO_PARENT, *nodes_b]  # a germline above both
        in_a, in_b, sizes = np.array([nodes_a, nodes_b, [0, *sizes.tolist()]])
    a, b = _chained(above_a, nodes_a), _chained(above_b, nodes_b)
    return SlotPair(a, b, 0, Clones.of(in_a, in_b), sizes)


def _totals(codes: IntArray, weights: IntArray | None) -> tuple[IntArray, IntArray]:
    """The distinct codes, in order, and the weight of each."""
    if codes.max() < 4 * len(codes):  # counting then beats sorting
        totals = np.bincount(codes, weights)
        distinct = np.flatnonzero(totals)
        return distinct, totals[distinct].astype(np.int64)
    distinct, places = np.unique(codes, return_inverse=True)
    return distinct, np.bincount(places, weights).astype(np.int64)


def in_preorder(parents: IntArray) -> tuple[IntArray, list[int]]:
    """Each node's rank in a preorder, and each rank's parent.

    The largest subtree comes last, as a chain in this order then needs fewest moves.
    """
    above = parents.tolist()
    children: list[list[int]] = [[] for _ in range(len(above) + 1)]
    for node, parent in enumerate(above):
        children[parent].append(node)
    top_down = list(children[NO_PARENT])
    for node in top_down:
        top_down += children[node]
    sizes = [1] * (len(above) + 1)
    for node in reversed(top_down):
        sizes[above[node]] += sizes[node]
    ranks, ranked_parents = [0] * len(above), [NO_PARENT] * len(above)
    for node in top_down:
        rank = ranks[node] + 1
        for child in sorted(children[node], key=sizes.__getitem__):
            ranks[child], ranked_parents[rank] = rank, ranks[node]
            rank += sizes[child]
    return np.array(ranks), ranked_parents


def _chained(above: list[int], nodes: list[int]) -> IntArray:
    """Each unit's parent. A clone's units come in the other tree's preorder, as they are listed.

    So two trees that are not in conflict come out equal.
    """
    held: list[list[int]] = [[] for _ in range(len(above) + 1)]
    for unit, node in enumerate(nodes):
        held[node].append(unit)
    parents = [NO_PARENT] * len(nodes)
    last = [NO_PARENT] * len(above) + [held[NO_PARENT][0] if held[NO_PARENT] else NO_PARENT]
    for node, parent in enumerate(above):
        last[node] = last[parent]
        for unit in held[node]:
            parents[unit], last[node] = last[node], unit
    return np.array(parents)
