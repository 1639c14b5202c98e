"""The permutation that turns one tree into another and moves the fewest labels."""

import numpy as np

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.model.arrays import IntArray, depths, inverse
from regraft.solvers.permutation import heavy_paths, twins
from regraft.solvers.permutation.frame import frame_of
from regraft.solvers.permutation.matching import Matcher, Routine
from regraft.solvers.permutation.shapes import is_large
from regraft.solvers.slots import Clones

_SOLVERS = {"auto": twins.best_pairs, "heavy-paths": heavy_paths.best_pairs}
METHODS = tuple(_SOLVERS)


def optimal_permutation(
    a: IntArray, b: IntArray, *, method: str = "auto", matcher: Matcher | None = None
) -> IntArray | None:
    """A p with `permuted(a, p) == b` and the most fixed points; None if the shapes differ.

    It is the paper's μ in I(T1, T2) that conserves γ(T1, T2) labels, so the distance is n - γ
    (section 3). There may be several. Which one is returned depends only on the arguments.
    """
    if method not in METHODS:
        raise RegraftError(
            f"The permutation distance has no method {quoted(method)}. "
            f"Use one of {quoted_sample(METHODS)}."
        )
    if matcher is not None and not callable(matcher):
        raise RegraftError(
            f"The matcher must be a function, not {quoted(matcher)}. "
            "Leave `matcher` out to use Hopcroft-Karp."
        )
    if np.array_equal(a, b):
        return np.arange(len(a))
    frame = frame_of(a, b)
    if frame is None:
        return None
    return frame.permutation(*_SOLVERS[method](frame, Routine(matcher, compile=is_large(a))))


def optimal_slot_map(a: IntArray, b: IntArray, clones: Clones | None) -> IntArray | None:
    """An isomorphism that hits the most units, and so gives the least over all orders.

    It keeps depths. So if it hits a unit at all, it does so at the first depth that both the
    unit's clones reach, and that one pair of slots can stand for the unit.
    """
    if clones is None or np.array_equal(a, b):
        return optimal_permutation(a, b)
    frame = frame_of(a, b)
    if frame is None:
        return None
    tops, ends, firsts = [], [], []
    for parents, clone, labels in (a, clones.in_a, frame.label_a), (b, clones.in_b, frame.label_b):
        # A chain's places follow each other, as the frame is in preorder.
        first = np.full(len(a), len(a))
        np.minimum.at(first, clone, inverse(labels.astype(np.int64)))
        firsts.append(first[clone])
        tops.append(depths(parents)[labels[firsts[-1]]])
        ends.append(tops[-1] + np.bincount(clone)[clone])
    depth = np.maximum(tops[0], tops[1])
    meet = depth < np.minimum(ends[0], ends[1])
    own, wanted = ((first + depth - top)[meet] for first, top in zip(firsts, tops, strict=True))
    routine = Routine(None, compile=is_large(a))
    return frame.permutation(*twins.best_pairs(frame, routine, (own, wanted)))
