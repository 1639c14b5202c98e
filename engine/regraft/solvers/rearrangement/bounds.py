"""Lower bounds in linear time: each with a witness to check. They hold in all orders."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from regraft.model.arrays import (
    NO_PARENT,
    IntArray,
    inverse,
    run_starts,
    stable_order,
)
from regraft.model.relations import Spans
from regraft.solvers.rearrangement.renamings import run_lengths
from regraft.solvers.rearrangement.script import disagreeing
from regraft.solvers.slots import Clones, is_later

CheapBoundName = Literal[
    "family-partition",
    "migrations-a",
    "migrations-b",
    "scattered-a",
    "scattered-b",
    "split-a",
    "split-b",
    "conflict",
]


@dataclass(frozen=True)
class CheapBound:
    """A lower bound. The witness is the nodes or the pairs that the named function gives."""

    value: int
    name: CheapBoundName
    witness: IntArray


def family_partition(a: IntArray, b: IntArray) -> IntArray:
    """P(F1, F2) of Definition 10, as one child i for each distinct pair (a[i], b[i]).

    An edit mends at most two pairs, so |P| ≤ 2 d~ (Lemma 13).
    """
    nodes = np.flatnonzero(disagreeing(a, b))
    pairs = a[nodes] * len(a) + b[nodes]
    order = stable_order(pairs)
    return nodes[order[run_starts(pairs[order])]]


def split_families(a: IntArray, b: IntArray) -> IntArray:
    """The nodes with both parents whose family in `a` loses a child, sorted by (a, b, node)."""
    loses_a_child = np.zeros(len(a) + 1, dtype=bool)
    loses_a_child[a[disagreeing(a, b)]] = True
    nodes = np.flatnonzero(loses_a_child[a] & (b != NO_PARENT))
    return nodes[stable_order(a[nodes] * len(a) + b[nodes])]


def migrations_matching(a: IntArray, b: IntArray) -> IntArray:
    """A largest set of disjoint pairs, one a row, that are siblings in `a` but not in `b`.

    That is a maximum matching M in the migrations graph (Definition 11). Each pair needs an edit
    of its own, so |M| ≤ d~ (Lemma 14). The pairs are those of Lemma 12: in a family S, sorted by
    parent in `b`, child i pairs with child i + max(freq(mode(S)), |S| / 2).
    """
    nodes = split_families(a, b)
    if not len(nodes):
        return np.empty((0, 2), dtype=np.int64)
    family_starts = run_starts(a[nodes])
    family_sizes = run_lengths(family_starts, len(nodes))
    group_starts = run_starts(a[nodes] * len(a) + b[nodes])
    group_sizes = run_lengths(group_starts, len(nodes))
    largest = np.maximum.reduceat(group_sizes, run_starts(a[nodes[group_starts]]))
    # No group is longer than the shift, so the two ends of a pair are in different groups.
    shifts = np.repeat(np.maximum(largest, (family_sizes + 1) // 2), family_sizes)
    family_ends = np.repeat(family_starts + family_sizes, family_sizes)
    firsts = np.flatnonzero(np.arange(len(nodes)) + shifts < family_ends)
    return np.column_stack((nodes[firsts], nodes[firsts + shifts[firsts]]))


def scattered_families(a: IntArray, b: IntArray, root: int | None) -> tuple[IntArray, int]:
    """The parents in `a` some of whose children must be touched, and how many must be in all.

    Untouched siblings share a parent in `b` too, and that is the root only if theirs is.
    """
    nodes = split_families(a, b)
    if not len(nodes):
        return nodes, 0
    group_starts = run_starts(a[nodes] * len(a) + b[nodes])
    group_sizes = run_lengths(group_starts, len(nodes))
    in_a, in_b = a[nodes[group_starts]], b[nodes[group_starts]]
    may_stay = group_sizes
    if root is not None:
        may_stay = np.where(np.logical_xor(in_a == root, in_b == root), 0, group_sizes)
    firsts = run_starts(in_a)
    touched = np.add.reduceat(group_sizes, firsts) - np.maximum.reduceat(may_stay, firsts)
    return in_a[firsts[touched > 0]], int(touched.sum())


def split_clones(a: IntArray, b: IntArray, clones: Clones) -> tuple[IntArray, IntArray]:
    """Units of one clone of `a` on separate branches of `b`; and else any two in conflict.

    The first has a row for each such unit: its clone, and itself. Cutting a chain k times leaves
    k + 1 paths, and each holds only one of them that is not relabelled.
    """
    firsts = np.flatnonzero(~is_later(b, clones.in_b))
    tops = firsts[inverse(clones.in_b[firsts])][clones.in_b]
    spans = Spans.of(b)[tops]
    units = np.lexsort((spans.starts, clones.in_a))
    clone = clones.in_a[units]
    ends_a_branch = np.append(
        (clone[1:] != clone[:-1]) | spans[units[:-1]].separate(spans[units[1:]]), True
    )
    tips = units[ends_a_branch]
    tips = tips[np.bincount(clones.in_a[tips])[clones.in_a[tips]] > 1]
    # With each clone on one path of `b`, compare its top there with its parent clone's bottom.
    starts = run_starts(clone)
    highest, lowest = units[starts], units[np.append(starts[1:], len(units)) - 1]
    children = np.flatnonzero(~is_later(a, clones.in_a) & (a != NO_PARENT))
    above, below = lowest[clones.in_a[a[children]]], highest[clones.in_a[children]]
    is_reversed = ~spans[above].at_or_before(spans[below])
    return np.column_stack((clones.in_a[tips], tips)), np.column_stack((above, below))[is_reversed]


def cheap_bound(
    a: IntArray, b: IntArray, root: int | None = None, clones: Clones | None = None
) -> CheapBound:
    """The best bound, both ways round. A tie goes to the witness that is simplest to read.

    It is above 0 just if the trees are in conflict.
    """
    if clones is None:
        return _bound_from_edges(a, b, root)
    # Cutting an edge never raises the distance, so cut all that depend on an order.
    firm_a, firm_b = (
        np.where(shared | shared[parents], NO_PARENT, parents)
        for parents, shared in zip((a, b), clones.shared, strict=True)
    )
    candidates = _bound_from_edges(firm_a, firm_b, root), bound_from_conflicts(a, b, clones)
    return max(candidates, key=lambda bound: bound.value)


def bound_from_conflicts(a: IntArray, b: IntArray, clones: Clones) -> CheapBound:
    """This one holds also once further labels have been put into the trees."""
    candidates = []
    in_a, in_b = split_clones(a, b, clones), split_clones(b, a, clones.exchanged())
    splits: dict[CheapBoundName, IntArray] = {"split-a": in_a[0], "split-b": in_b[0]}
    for name, rows in splits.items():
        candidates.append(CheapBound(len(rows) - len(np.unique(rows[:, 0])), name, rows))
    conflicts = np.concatenate((in_a[1], in_b[1]))[:1]
    candidates.append(CheapBound(len(conflicts), "conflict", conflicts.ravel()))
    return max(candidates, key=lambda bound: bound.value)


def _bound_from_edges(a: IntArray, b: IntArray, root: int | None) -> CheapBound:
    children = family_partition(a, b)
    best = CheapBound((len(children) + 1) // 2, "family-partition", children)
    (in_a, count_a), (in_b, count_b) = (
        scattered_families(a, b, root),
        scattered_families(b, a, root),
    )
    if max(count_a, count_b) <= best.value:  # the matchings are never larger than these
        return best
    pairs_in_a, pairs_in_b = migrations_matching(a, b), migrations_matching(b, a)
    candidates = [
        CheapBound(len(pairs_in_a), "migrations-a", pairs_in_a),
        CheapBound(len(pairs_in_b), "migrations-b", pairs_in_b),
        CheapBound(count_a, "scattered-a", in_a),
        CheapBound(count_b, "scattered-b", in_b),
    ]
    return max(candidates, key=lambda bound: bound.value)


def anchored_matching_size(a: IntArray, b: IntArray, root: int | None) -> int:
    """|M| in the anchored trees of Lemma 9: a child that leaves the root pairs with an anchor."""
    pairs = migrations_matching(a, b)
    if root is None:
        return len(pairs)
    leave_the_root = disagreeing(a, b) & (a == root)
    return int(np.count_nonzero(a[pairs[:, 0]] != root) + np.count_nonzero(leave_the_root))
