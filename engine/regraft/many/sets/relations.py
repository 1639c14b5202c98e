"""The pairs of mutations whose relation differs most in probability between two sets."""

import numpy as np

from regraft.base.budget import Budget
from regraft.many.candidates import Candidates
from regraft.many.consensus.places import Places
from regraft.many.sets.result import RelationShift
from regraft.measures.overlay import FloatArray, TooLargeError
from regraft.model.relations import BEFORE, RELATIONS, SAME, SEPARATE

MOST_PAIRS = 50
_LEAST_GAP = 0.005
_KINDS = (BEFORE, SAME, SEPARATE)
_SECONDS_A_CELL, _SECONDS_UNNOTICED = 1e-8, 0.3


def greatest_shifts(
    candidates: Candidates, weights: FloatArray, budget: Budget
) -> list[RelationShift] | None:
    """`weights` has a row for each set. None if the trees are too large, or the time too short."""
    cells = len(candidates) * len(candidates.bundles.sizes) ** 2
    if cells * _SECONDS_A_CELL > budget.remaining + _SECONDS_UNNOTICED:
        return None
    try:
        places = Places(candidates)
    except TooLargeError:
        return None
    in_a, in_b = (_probabilities(places, own) for own in weights)
    gaps = np.nan_to_num(np.abs(in_a - in_b)).round(9)
    # Each pair is listed once, by its greatest gap, and the right way round if that is an order.
    greatest, kinds = gaps.max(axis=0), gaps.argmax(axis=0)
    rank = greatest + np.where(kinds == _KINDS.index(BEFORE), 1e-10, 0)
    leads = (rank > rank.T) | np.triu(rank == rank.T, 1)
    firsts, seconds = np.nonzero(leads & (greatest >= _LEAST_GAP))
    labels = places.sizes[firsts] * places.sizes[seconds]
    chosen = np.lexsort((-labels, -greatest[firsts, seconds]))[:MOST_PAIRS]
    shifts = []
    for first, second in zip(firsts[chosen].tolist(), seconds[chosen].tolist(), strict=True):
        kind, (one, other) = kinds.item(first, second), (places.labels[x] for x in (first, second))
        names = candidates.clone_name(one), candidates.clone_name(other)
        likely = in_a.item(kind, first, second), in_b.item(kind, first, second)
        shifts.append(RelationShift(*names, RELATIONS[_KINDS[kind]], *likely, [*one], [*other]))
    return shifts


def _probabilities(places: Places, weights: FloatArray) -> FloatArray:
    """A table of bundles by bundles for each of _KINDS. NaN where no tree has both."""
    tables = [places.summed(x, weights) for x in (places.above, places.together, places.apart)]
    with_both = sum(tables) + tables[0].T
    found: FloatArray = np.full((len(tables), *with_both.shape), np.nan)
    return np.divide(tables, with_both, out=found, where=with_both > 0).clip(0, 1)
