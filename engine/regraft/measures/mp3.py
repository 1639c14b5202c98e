"""MP3 (Ciccolella et al. 2021): the share of label triples that have one shape in both trees.

Three labels have one shape if their three relations agree, which is a triangle in a graph, and if
all are apart, the same two meet lowest. So in large trees only triples with a repeat are visited.
"""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from regraft.measures import relations
from regraft.measures.overlay import FloatArray, Overlay, Stack, ratio
from regraft.model.arrays import BoolArray, IntArray
from regraft.model.relations import Spans

_STEEPNESS = 10
_FEW_UNITS, _FEW_NODES = 64, 127


def intersection(overlay: Overlay) -> FloatArray:
    return _forms(overlay)[0]


def union(overlay: Overlay) -> FloatArray:
    return _forms(overlay)[1]


def geometric(overlay: Overlay) -> FloatArray:
    shared, either = _forms(overlay)
    return np.sqrt(shared * either)


def sigmoid(overlay: Overlay) -> FloatArray:
    shared, either = _forms(overlay)
    lift = np.where(shared == 1, 1, 1 / (1 + np.exp(_STEEPNESS * (0.5 - shared))))
    blended: FloatArray = either + lift * np.minimum(shared - either, either)
    return blended


def _forms(overlay: Overlay) -> tuple[FloatArray, FloatArray]:
    """The share among the shared labels, and among all."""
    if overlay.cut_from is None:
        return overlay.once(_shares)
    # A node that has lost its labels still tells which two of three meet lowest.
    shared, _ = overlay.cut_from.once(_shares)
    return shared, shared


def _shares(overlay: Overlay) -> tuple[FloatArray, FloatArray]:
    copies: Mapping[tuple[int, int], int]
    if overlay.repeating:
        from regraft.measures.mp3_repeats import RepeatedTriples

        repeats = RepeatedTriples(overlay)
        copies, alike = repeats.copies, [repeats.alike() + _alike(repeats.others)]
    else:
        in_first, in_second = overlay.first.present, overlay.second.present
        copies = {
            (1, 1): int(overlay.shared_sizes.sum()),
            (1, 0): int(overlay.sizes[in_first & ~in_second].sum()),
            (0, 1): int(overlay.sizes[in_second & ~in_first].sum()),
        }
        alike = [_alike(pair) for pair in overlay.each_pair()]
    shared = {counts: labels for counts, labels in copies.items() if all(counts)}
    if not any(shared.values()):
        return np.zeros(len(overlay)), np.zeros(len(overlay))
    found = np.array(alike, dtype=np.float64)
    return ratio(found, float(_shapes(shared))), ratio(found, float(_shapes(copies)))


def _shapes(copies: Mapping[tuple[int, int], int]) -> int:
    """Over triples, the larger tree's count of shapes, given the labels with each two counts."""
    kinds = [kind for kind, labels in copies.items() if labels]
    if kinds == [(1, 1)]:
        return math.comb(copies[1, 1], 3)
    return sum(
        math.prod(math.comb(copies[kind], times) for kind, times in Counter(three).items())
        * max(map(math.prod, zip(*three, strict=True)))
        for three in combinations_with_replacement(kinds, 3)
    )


def _alike(pair: Overlay) -> int:
    """The triples of shared labels that have one shape in both trees."""
    shared = pair.first.present & pair.second.present
    sizes = pair.sizes[shared]
    stacks = pair.first, pair.second
    spans = [Spans(*stack.table(relations.spans)[0]) for stack in stacks]
    # For each tree, whether each node is at or above each unit.
    over = [
        own[:, None].at_or_before(own[stack.node_of[shared]])
        for own, stack in zip(spans, stacks, strict=True)
    ]
    one, other = (own[stack.node_of[shared]] for own, stack in zip(over, stacks, strict=True))
    agreeing = (one == other) & (one == other).T
    apart = agreeing & ~(one | one.T)
    if len(sizes) <= _FEW_UNITS and max(map(len, spans)) <= _FEW_NODES:
        alike_apart = _alike_apart_of_few(over, apart, sizes)
    else:
        first, second = (_NodesByUnits(stack, shared) for stack in stacks)
        alike_apart = _alike_apart(first, second, apart, sizes)
    # A unit agrees with itself, so closed walks also count a label taken twice or three times.
    labels, pairs = int(sizes.sum()), int(sizes @ (agreeing @ sizes))
    triangles = (_closed_walks(agreeing, sizes) - 3 * pairs + 2 * labels) // 6
    return triangles - _closed_walks(apart, sizes) // 6 + alike_apart


def _alike_apart_of_few(over: list[BoolArray], apart: BoolArray, sizes: IntArray) -> int:
    """As `_alike_apart`, by a look at each triple: for small trees that is far quicker."""
    x, y = np.nonzero(apart)
    x, y = x[x < y], y[x < y]
    outside = apart.take(x, axis=0) & apart.take(y, axis=0)
    fanned = outside.copy()
    for above in over:
        paths = above.astype(np.float32)
        depths = (paths.T @ paths).astype(np.int8)  # of the node where each two units meet
        # Whole rows compare many times quicker than a column that has to be broadcast.
        forks = np.repeat(depths[x, y], len(sizes)).reshape(outside.shape)
        with_x, with_y = depths.take(x, axis=0), depths.take(y, axis=0)
        outside &= with_x < forks
        fanned &= (with_x == forks) & (with_y == forks)
    if sizes.sum() == len(sizes):
        return int(np.count_nonzero(outside) + np.count_nonzero(fanned) // 3)
    thirds = np.einsum("pz,z->p", 3 * outside.view(np.int8) + fanned, sizes)
    return _exact_dot(np.bincount(x, thirds * sizes[y], len(sizes)).astype(np.int64), sizes) // 3


def _alike_apart(
    first: "_NodesByUnits", second: "_NodesByUnits", apart: BoolArray, sizes: IntArray
) -> int:
    """The triples that are all apart, with the same two meeting lowest, or all at one node."""
    outside = _in_both(first.apart, second.apart, sizes)
    inside = _in_both(first.under, second.under, sizes)
    thirds = np.zeros(len(sizes), dtype=np.int64)
    for units in relations.slices(len(sizes)):
        x, y = np.nonzero(np.triu(apart[units], units.start))
        x += units.start
        (u, *limbs_a), (v, *limbs_b) = first.fork(x, y), second.fork(x, y)
        # A third label that meets both at their fork is below it, and on neither's limb.
        terms_a = [(1, u + len(first.apart)), *((-1, limb) for limb in limbs_a)]
        terms_b = [(1, v + len(second.apart)), *((-1, limb) for limb in limbs_b)]
        fanned = sum(s * t * inside[p, q].astype(np.int64) for s, p in terms_a for t, q in terms_b)
        np.add.at(thirds, x, (3 * outside[u, v].astype(np.int64) + fanned) * sizes[y])
    return _exact_dot(thirds, sizes) // 3


class _NodesByUnits:
    """One tree's nodes (rows) against the shared units (columns).

    Attributes:
        under: the unit is at or below the node; and in further rows, strictly below it.
    """

    def __init__(self, stack: Stack, shared: BoolArray) -> None:
        self.node_of = stack.node_of[shared]
        spans = Spans(*stack.table(relations.spans)[0])
        over = spans[:, None].at_or_before(spans)
        at_or_below = over[:, self.node_of]
        self.apart: BoolArray = ~(at_or_below | over[self.node_of].T)
        elsewhere = np.arange(len(spans))[:, None] != self.node_of
        self.under = np.concatenate([at_or_below, at_or_below & elsewhere])
        self._meets = stack.table(relations.meets)[0]
        self._path_lengths = over.sum(axis=0)
        self._path_starts = np.cumsum(self._path_lengths) - self._path_lengths
        order = spans.preorder()
        self._paths = order[np.nonzero(over[order].T)[1]]

    def fork(self, x: IntArray, y: IntArray) -> list[IntArray]:
        """Where these units meet, and the children there that lead to each."""
        ends = self.node_of[x], self.node_of[y]
        forks = self._meets[ends].astype(np.int64)
        steps = self._path_lengths[forks]
        return [forks, *(self._paths[self._path_starts[end] + steps] for end in ends)]


def _in_both(one: BoolArray, other: BoolArray, sizes: IntArray) -> NDArray[np.floating]:
    """The labels that each row of one table shares with each row of the other."""
    exact = np.float32 if sizes.sum() < 2**24 else np.float64
    shared: NDArray[np.floating] = (one * sizes.astype(exact)) @ other.T.astype(exact)
    return shared


def _closed_walks(joined: BoolArray, sizes: IntArray) -> int:
    steps = _in_both(joined, joined, sizes) * joined
    return _exact_dot(np.einsum("xy,y->x", steps, sizes.astype(np.float64)).astype(np.int64), sizes)


def _exact_dot(one: IntArray, other: IntArray) -> int:
    return sum(map(int.__mul__, one.tolist(), other.tolist()))
