"""What both searches share: the rules that a tree must keep, and the best tree so far."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.model.relations import Spans

Prices = NDArray[np.float64]
_TOLERANCE = 1e-11


@dataclass(frozen=True)
class Rules:
    """Together, `in_line[x, y]` and `barred[y, x]` say that x must be above y.

    The diagonals are false.

    Attributes:
        barred: x may not be above y.
        in_line: one of x and y must be above the other. It is symmetric.
    """

    barred: BoolArray
    in_line: BoolArray

    def broken_by(self, parents: IntArray) -> BoolArray:
        above = ancestors(parents)
        broken: BoolArray = (self.barred & above) | (self.in_line & ~above & ~above.T)
        return broken

    def kept_by(self, parents: IntArray) -> "Rules":
        above = ancestors(parents)
        return Rules(self.barred & ~above, self.in_line & (above | above.T))


@dataclass
class PricedTree:
    """The best tree so far, its price, and a price that no tree can beat."""

    parents: IntArray
    price: float
    lower_bound: float

    def offer(self, parents: IntArray, price: float) -> None:
        if price < self.price:
            self.parents, self.price = parents.copy(), price


def slack_for(prices: Prices) -> float:
    """By how much two sums of these prices may differ, and be equal. Whole numbers are exact."""
    slack = _TOLERANCE * float(np.abs(prices).max(initial=0))
    return min(slack, 0.25) if are_whole(prices) else slack


def are_whole(prices: Prices) -> bool:
    return bool(np.array_equal(prices, prices.round()))


def ancestors(parents: IntArray) -> BoolArray:
    """Whether each node is strictly above each."""
    spans = Spans.of(parents)
    return spans[:, None].before(spans)


def parents_from(above: BoolArray) -> IntArray:
    """The forest that has these ancestors."""
    depth = above.sum(axis=0)
    return np.where(depth, np.where(above, depth[:, None], -1).argmax(axis=0), NO_PARENT)
