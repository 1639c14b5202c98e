"""The paper's linear-time approximation (section 4): three rounds of cuts, then one permutation.

As there, a[u] and b[u] are the parents of u in the forests F1 and F2, and F1^j is the first forest
after step j, which makes ALG(j) changes. A root's parent is NO_PARENT here, and 0 there.
"""

from dataclasses import dataclass

import numpy as np

from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, permuted, run_starts, stable_order
from regraft.solvers.rearrangement.renamings import run_lengths
from regraft.solvers.rearrangement.script import disagreeing

# Step i costs at most this many times the distance, so the four cost at most 12 times.
STEP_FACTORS = (4, 2, 2, 4)


@dataclass(frozen=True)
class FourSteps:
    """What the steps did to the first forest.

    Attributes:
        forests: F1^0 to F1^3: the first forest as given, then after steps 1, 2 and 3.
        cuts: the nodes that steps 1, 2 and 3 cut from their parents.
        modes: rep and rep', of steps 2 and 3; the node itself where all children agree.
        required: for each node, the name that step 4 must give it, or -1.
        permutation: step 4's π; it meets the requirements and closes their paths into cycles.
    """

    forests: tuple[IntArray, IntArray, IntArray, IntArray]
    cuts: tuple[IntArray, IntArray, IntArray]
    modes: tuple[IntArray, IntArray]
    required: IntArray
    permutation: IntArray

    @property
    def sizes(self) -> tuple[int, ...]:
        """ALG(1) to ALG(4)."""
        relabelled = np.count_nonzero(self.permutation != np.arange(len(self.permutation)))
        return (*map(len, self.cuts), int(relabelled))

    @property
    def size(self) -> int:
        return sum(self.sizes)

    def forest_after(self, step: int) -> IntArray:
        return permuted(self.forests[3], self.permutation) if step == 4 else self.forests[step]


@dataclass(frozen=True)
class _Disagreements:
    """The nodes whose two parents differ, and those parents."""

    nodes: IntArray
    in_a: IntArray
    in_b: IntArray

    def without(self, cut_nodes: IntArray, size: int) -> "_Disagreements":
        kept = np.flatnonzero(~_marked(size, cut_nodes).take(self.nodes))
        return _Disagreements(self.nodes[kept], self.in_a[kept], self.in_b[kept])


def four_steps(a: IntArray, b: IntArray, root: int | None) -> FourSteps:
    """Section 4, on two trees with a common `root`, or on two forests (`root` is None)."""
    # Cuts only ever end disagreements, so each step looks at no nodes but those that were left.
    differing = np.flatnonzero(disagreeing(a, b))
    left = _Disagreements(differing, a[differing], b[differing])

    cuts_1 = step_1_free_the_parents(a, left)
    a_1, left = _without_edges(a, cuts_1), left.without(cuts_1, len(a))

    rep, cuts_2 = step_2_keep_the_modes(a_1, b, left, root)
    a_2, left = _without_edges(a_1, cuts_2), left.without(cuts_2, len(a))

    rep_prime, cuts_3 = step_3_keep_the_modes_in_reverse(a_2, b, left, root)
    a_3, left = _without_edges(a_2, cuts_3), left.without(cuts_3, len(a))

    required, pi = step_4_permute(a_3, left)
    return FourSteps((a, a_1, a_2, a_3), (cuts_1, cuts_2, cuts_3), (rep, rep_prime), required, pi)


def step_1_free_the_parents(a: IntArray, left: _Disagreements) -> IntArray:
    """Section 4.1: wherever a[i] ≠ b[i], cut both a[i] and b[i] from their parents in F1.

    Returns the nodes to cut. By Lemma 13, ALG(1) ≤ 2 |P(F1, F2)| ≤ 4 d~.
    """
    return np.flatnonzero(_marked(len(a), left.in_a, left.in_b)[:-1] & (a != NO_PARENT))


def step_2_keep_the_modes(
    a: IntArray, b: IntArray, left: _Disagreements, root: int | None
) -> tuple[IntArray, IntArray]:
    """Section 4.2: cut each child v of u in F1^1 unless b[v] is rep(u) = mode(B(u)).

    B(u) is the multiset of those b[v]. Returns rep, and the nodes to cut. By Lemma 15,
    ALG(2) ≤ 2 d~.
    """
    return _modes(a, b, left.in_a, root)


def step_3_keep_the_modes_in_reverse(
    a: IntArray, b: IntArray, left: _Disagreements, root: int | None
) -> tuple[IntArray, IntArray]:
    """Section 4.3: cut each child v of u in F2 unless a[v] is rep'(u) = mode(B'(u)).

    This is step 2 with the forests exchanged, but the cuts are still made in F1^2. Returns rep',
    and the nodes to cut. By Lemma 16, ALG(3) ≤ 2 d~.
    """
    return _modes(b, a, left.in_b, root)


def step_4_permute(a: IntArray, left: _Disagreements) -> tuple[IntArray, IntArray]:
    """Section 4.4: require π(a[u]) = b[u] wherever a[u] ≠ b[u], and close that into cycles.

    After steps 2 and 3, no two requirements start or end at one node. Returns them, and π.
    By Lemma 13, ALG(4) ≤ 2 |P(F1^3, F2)| ≤ 4 d~.
    """
    required = np.full(len(a), NO_PARENT)
    required[left.in_a] = left.in_b
    return required, close_into_cycles(required)


def close_into_cycles(required: IntArray) -> IntArray:
    """Complete a partial one-to-one map (-1 where open): each path's end returns to its start."""
    sources = np.flatnonzero(required != NO_PARENT)
    targets = required[sources]
    permutation = np.arange(len(required))
    permutation[sources] = targets
    starts = sources[~_marked(len(required), targets).take(sources)]
    ends = required[starts]
    # All paths advance together while many are left; the few long ones finish one by one.
    while len(starts) > 64:
        following = required[ends]
        done = following == NO_PARENT
        permutation[ends[done]] = starts[done]
        starts, ends = starts[~done], following[~done]
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        while (successor := required.item(end)) != NO_PARENT:
            end = successor
        permutation[end] = start
    return permutation


def _marked(size: int, *node_lists: IntArray) -> BoolArray:
    """A table of the nodes listed. Its extra last slot, which -1 indexes, is never marked."""
    is_marked = np.zeros(size + 1, dtype=bool)
    for nodes in node_lists:
        is_marked[nodes] = True
    return is_marked


def _without_edges(parents: IntArray, cut_nodes: IntArray) -> IntArray:
    result = parents.copy()
    result[cut_nodes] = NO_PARENT
    return result


def _modes(
    own: IntArray, other: IntArray, split: IntArray, root: int | None
) -> tuple[IntArray, IntArray]:
    """Each node's mode, and the children that are off it; only the `split` families have any.

    A node's mode is the commonest parent in `other` of its children in `own`. A tie goes to the
    node itself, then to the first label. The anchors of Lemma 9, n extra leaves under the root,
    stay virtual: all that they do is to make the root its own mode.
    """
    modes = np.arange(len(own))
    if not len(split):
        return modes, np.zeros(0, dtype=np.int64)
    nodes = np.flatnonzero(_marked(len(own), split).take(own) & (other != NO_PARENT))
    bits = len(own).bit_length()
    pairs = own[nodes] << bits | other[nodes]
    order = stable_order(pairs)
    pairs = pairs[order]
    group_starts = run_starts(pairs)
    groups, group_sizes = pairs[group_starts], run_lengths(group_starts, len(nodes))
    families, candidates = groups >> bits, groups & (1 << bits) - 1
    scores = 2 * group_sizes
    scores[families == candidates] += 1
    family_starts = run_starts(families)
    best = np.maximum.reduceat(scores, family_starts)
    winners = np.flatnonzero(scores == np.repeat(best, run_lengths(family_starts, len(scores))))
    winners = winners[run_starts(families[winners])]
    modes[families[winners]] = candidates[winners]
    if root is not None:
        modes[root] = root
    is_off = np.empty(len(nodes), dtype=bool)
    is_off[order] = np.repeat(candidates != modes[families], group_sizes)
    return modes, nodes[np.flatnonzero(is_off)]
