"""What a permutation costs, and the moves that complete it."""

from dataclasses import dataclass

import numpy as np

from regraft.model.arrays import (
    NO_PARENT,
    BoolArray,
    IntArray,
    depths,
    mapped,
    permuted,
    stable_order,
)
from regraft.solvers.slots import Clones

# A permutation that does anything relabels this many, so it cannot improve on so few moves.
FEWEST_RELABELLED = 2


def disagreeing(a: IntArray, b: IntArray) -> BoolArray:
    """The nodes with two unequal parents. There are none just if F1 ~ F2 (section 2)."""
    result: BoolArray = (a != b) & (a != NO_PARENT) & (b != NO_PARENT)
    return result


def link_and_cut_distance(a: IntArray, b: IntArray) -> int:
    """The fewest link-and-cut operations (section 1): one for each node with two parents."""
    return int(np.count_nonzero(disagreeing(a, b)))


def cost(a: IntArray, b: IntArray, permutation: IntArray, clones: Clones | None = None) -> int:
    """The labels that the permutation moves, plus the edges that are still wrong after it.

    Section 2 defines d~ as the least of this over all π. Its formula lacks the π around a[u].
    """
    if clones is None:
        relabelled = int(np.count_nonzero(permutation != np.arange(len(a))))
    else:
        relabelled = clones.missed(permutation)
    return relabelled + link_and_cut_distance(mapped(a, permutation), b[permutation])


@dataclass(frozen=True)
class Moves:
    """Node `nodes[i]` leaves `sources[i]` for `targets[i]`, in the names after the permutation."""

    nodes: IntArray
    sources: IntArray
    targets: IntArray


def moves(a: IntArray, b: IntArray, permutation: IntArray) -> Moves:
    """The moves left after the permutation, in a legal order (the proof of Lemma 9).

    Shallowest in the second tree first: by then the target's path to the root is final, so the
    target cannot lie below the node that moves. The paper has the reverse order.
    """
    relabelled = permuted(a, permutation)
    nodes = np.flatnonzero(disagreeing(relabelled, b))
    nodes = nodes[stable_order(depths(b)[nodes])]
    return Moves(nodes, relabelled[nodes], b[nodes])
