"""How far apart the trees of one posterior usually are, from a few pairs and in little time."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median_high

from regraft.base.budget import Budget
from regraft.many.candidates import given_weights
from regraft.many.one_pair import Attempt, Outcome
from regraft.measures.table import REARRANGEMENT
from regraft.model.tree import Tree
from regraft.wording.trace import Trace, trace

PAIRS = 61
_FEWEST_PAIRS = 15


@dataclass(frozen=True)
class Usual:
    """Among so many `pairs`, the median distance lies from `lower_median` to `median`."""

    median: int
    lower_median: int
    pairs: int

    @property
    def trace(self) -> Trace:
        return trace("usual-distance", **vars(self))


def usual_distance(trees: Sequence[Tree], budget: Budget) -> Usual | None:
    """Pairs are drawn by weight, from a fixed seed. None if too few were measured in the time."""
    drawn = random.Random(0).choices(range(len(trees)), given_weights(trees).tolist(), k=2 * PAIRS)
    attempt = Attempt(REARRANGEMENT, fixed_order=False, round=0, compiled=False)
    known: dict[frozenset[int], Outcome] = {}
    bounds = []
    for first, second in zip(drawn[::2], drawn[1::2], strict=True):
        if budget.stop_reason():
            break
        pair = frozenset((first, second))
        if pair not in known:
            known[pair] = attempt.on_trees(trees[first], trees[second], budget)
        upper, lower, reason = known[pair]
        if not reason:
            bounds.append((int(upper), int(lower)))
    if len(bounds) < _FEWEST_PAIRS:
        return None
    uppers, lowers = zip(*bounds, strict=True)
    return Usual(median_high(uppers), median_high(lowers), len(bounds))


def posterior_of(
    first: Tree, second: Tree, read_all: Callable[[], Sequence[Tree]]
) -> Sequence[Tree]:
    """All the trees of the file that both came from, if they are candidates for one tumour."""
    if first.source is None or first.source != second.source:
        return ()
    is_weighted = first.weight is not None
    if not is_weighted and first.label_set != second.label_set:
        return ()
    every = read_all()
    are_alike = is_weighted or all(tree.label_set == first.label_set for tree in every)
    return every if are_alike and len({tree.patient for tree in every}) == 1 else ()
