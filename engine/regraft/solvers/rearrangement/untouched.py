"""A lower bound from the pairs of nodes that no script leaves both untouched.

An untouched node u makes the permutation send a[u] to b[u]. If those differ, both are relabelled;
and an untouched sibling of u in either forest is its sibling in the other. Each touched node costs
at least 1, so the distance is no less than the least vertex cover of those pairs.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from regraft.model.arrays import NO_PARENT, IntArray
from regraft.solvers.agreement.graph import BitGraph, members
from regraft.solvers.rearrangement.bounds import split_families
from regraft.solvers.rearrangement.four_steps import close_into_cycles
from regraft.solvers.rearrangement.renamings import Forests, union
from regraft.solvers.rearrangement.script import disagreeing

# With more nodes in such pairs it is slow, cannot be interrupted, and seldom meets the distance.
_MOST_NODES = 400


class Touched(NamedTuple):
    """How many nodes every script touches, and a permutation that spares many of the others."""

    lower_bound: int
    permutation: IntArray


def fewest_touched(forests: Forests) -> Touched | None:
    """For forests without clones. None if they differ too widely."""
    a, b = forests.a, forests.b
    wrong = np.flatnonzero(disagreeing(a, b))
    if len(wrong) > _MOST_NODES:
        return None
    nodes = union(split_families(a, b), split_families(b, a), a[wrong], b[wrong])
    if len(nodes) > _MOST_NODES:
        return None
    parents = list(zip(a[nodes].tolist(), b[nodes].tolist(), strict=True))
    vertex_of = {node: vertex for vertex, node in enumerate(nodes.tolist())}
    graph = BitGraph(_exclusions(parents, vertex_of), [1] * len(nodes))
    candidates = (1 << len(nodes)) - 1
    if forests.root in vertex_of:  # no script touches it
        root = vertex_of[forests.root]
        candidates &= ~graph.neighbours[root]
    spared, still_open = graph.reduced(candidates)
    bound = len(nodes) - spared.bit_count() - graph.ceiling(still_open)

    required = np.full(forests.size, NO_PARENT)
    for vertex in members(spared | graph.greedy(still_open)):
        in_a, in_b = parents[vertex]
        if in_a != in_b and NO_PARENT not in (in_a, in_b):
            required[in_a] = in_b
    return Touched(bound, close_into_cycles(required))


def _exclusions(parents: list[tuple[int, int]], vertex_of: dict[int, int]) -> list[int]:
    """For each vertex, the bits of those that are touched if it is not."""
    neighbours = [0] * len(parents)
    family_a, family_b = defaultdict[int, int](int), defaultdict[int, int](int)
    children = [(vertex, *both) for vertex, both in enumerate(parents) if NO_PARENT not in both]
    for vertex, in_a, in_b in children:
        family_a[in_a] |= 1 << vertex
        family_b[in_b] |= 1 << vertex
    for vertex, in_a, in_b in children:
        neighbours[vertex] |= family_a[in_a] ^ family_b[in_b]
        if in_a != in_b:
            for parent in vertex_of[in_a], vertex_of[in_b]:
                neighbours[vertex] |= 1 << parent
                neighbours[parent] |= 1 << vertex
    return neighbours
