"""The measures that count pairs of labels by how they are related."""

from collections.abc import Callable, Sequence

import numpy as np

from regraft.measures import relations
from regraft.measures.overlay import FloatArray, Overlay, Stack, TooLargeError, ratio
from regraft.measures.relations import over_label_pairs, slices
from regraft.model.arrays import BoolArray, IntArray
from regraft.model.relations import BEFORE, SAME, SEPARATE

MOST_POSTERIOR_CELLS = 2_000_000_000

# Each kind's relation, and how many ordered pairs one of its pairs makes.
_RELATIONS = {
    "ancestor-descendant": (BEFORE, 1),
    "different-lineage": (SEPARATE, 2),
    "co-clustering": (SAME, 2),
}
_CODES = relations.ABSENT + 1
# One pass counts all three relations, but takes twice as long as the one that is most asked for.
_MOST_UNITS_JOINTLY = 500


def counts(overlay: Overlay, kind: str) -> FloatArray:
    """Three rows: the pairs of this kind in the first tree, in the second, and in both."""
    if kind not in _RELATIONS:
        return overlay.once(_parent_child_counts)
    if kind == "ancestor-descendant" and len(overlay.sizes) > _MOST_UNITS_JOINTLY:
        return overlay.once(_ancestor_counts)
    relation, orders = _RELATIONS[kind]
    found: FloatArray = overlay.once(_by_relations)[relation] / orders
    return found


def distance(overlay: Overlay, kind: str) -> FloatArray:
    related = relations.above if kind in _RELATIONS else relations.parent_of
    total = np.zeros(len(overlay))
    for units in slices(len(overlay.sizes)):
        in_one = related(overlay.first, units) ^ related(overlay.second, units)
        total += over_label_pairs(in_one, overlay.sizes, units)
    return total


def precision(overlay: Overlay, kind: str) -> FloatArray:
    _, estimated, both = counts(overlay, kind)
    return ratio(both, estimated)


def recall(overlay: Overlay, kind: str) -> FloatArray:
    true, _, both = counts(overlay, kind)
    return ratio(both, true)


def f1(overlay: Overlay, kind: str) -> FloatArray:
    true, estimated, both = counts(overlay, kind)
    return ratio(2 * both, true + estimated)


def relationship_error(overlay: Overlay) -> FloatArray:
    alike = np.sum([counts(overlay, kind)[2] for kind in _RELATIONS], axis=0)
    labels = int(overlay.sizes.sum())
    pairs = labels * (labels - 1) / 2
    return ratio(pairs - alike, pairs)


def _by_relations(overlay: Overlay) -> FloatArray:
    """For each relation, `counts` of the ordered pairs of labels."""
    sizes, cells = overlay.sizes, len(overlay) * _CODES**2
    offsets, joint = np.arange(0, cells, _CODES**2)[:, None, None], np.zeros(cells)
    for units in slices(len(sizes)):
        one, other = (relations.relation(stack, units) for stack in (overlay.first, overlay.second))
        codes = offsets + (_CODES * one + other)
        pairs = np.outer(sizes[units], sizes).astype(np.float64)
        np.einsum("xx->x", pairs[:, units])[:] -= sizes[units]  # no label pairs with itself
        joint += np.bincount(codes.ravel(), np.broadcast_to(pairs, codes.shape).ravel(), cells)
    table = joint.reshape(-1, _CODES, _CODES)
    return np.array([table.sum(2), table.sum(1), table.diagonal(0, 1, 2)]).transpose(2, 0, 1)


def _parent_child_counts(overlay: Overlay) -> FloatArray:
    return _counts_where(overlay, relations.parent_of)


def _ancestor_counts(overlay: Overlay) -> FloatArray:
    return _counts_where(overlay, relations.above)


def _counts_where(overlay: Overlay, related: Callable[[Stack, slice], BoolArray]) -> FloatArray:
    totals = np.zeros((3, len(overlay)))
    for units in slices(len(overlay.sizes)):
        one, other = (related(stack, units) for stack in (overlay.first, overlay.second))
        totals += [
            over_label_pairs(held, overlay.sizes, units) for held in (one, other, one & other)
        ]
    return totals


def distribution_error(
    truth: Stack,
    posterior: Sequence[tuple[Stack, FloatArray]],
    sizes: IntArray,
    is_over: Callable[[], bool],
) -> float | None:
    """The relationship error against stacks of weighted trees. NaN without a pair; None if stopped.

    The truth has one relation for a pair, so the Jensen-Shannon divergence depends only on the
    weight of the trees that have that relation too.
    """
    if (
        cells := len(sizes) ** 2 * sum(len(weights) for _, weights in posterior)
    ) > MOST_POSTERIOR_CELLS:
        raise TooLargeError(
            f"The relationship error of a posterior takes up to {MOST_POSTERIOR_CELLS:,} pairs of "
            f"groups of labels, summed over its trees, and here there are {cells:,}."
        )
    total = 0.0
    for units in slices(len(sizes)):
        true = relations.relation(truth, units)
        right = np.zeros(true.shape)
        for trees, weights in posterior:
            if is_over():
                return None
            right += np.einsum("t,txy->xy", weights, relations.relation(trees, units) == true)
        right = np.where(true == relations.ABSENT, 0, np.minimum(right, 1))
        surprise = right * np.log2(np.where(right, right, 1)) - (1 + right) * np.log2(1 + right)
        total += over_label_pairs(1 + surprise / 2, sizes, units).item()
    labels = int(sizes.sum())
    return max(total, 0) / (labels * (labels - 1)) if labels > 1 else np.nan
