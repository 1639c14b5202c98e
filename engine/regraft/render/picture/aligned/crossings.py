"""The order of siblings in two facing trees that makes their ribbons cross least.

With one tree fixed, each fork of the other can be ordered on its own, as only ribbons from
different branches of a fork depend on its order. Both at once is NP-hard, so the trees take turns.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from regraft.render.picture.outline import children_of, preorder_of, sizes_of

Link = tuple[int, int, float]
Order = list[list[int]]
_Weights = NDArray[np.float64]

_MOST_ROWS_COUNTED = 250
_MOST_SIBLINGS_SIFTED = 30
_KICKED_ROWS = 600  # each kick takes time in the rows, so larger trees get fewer
_TURNS = 4
_SLIGHT = 1e-9


def smallest_first(parents: Sequence[int]) -> Order:
    """Each row's children. Side branches come before the trunk, and so lie near their parent."""
    sizes = sizes_of(parents)
    return [sorted(children, key=sizes.__getitem__) for children in children_of(parents)]


def untangled(parents: Sequence[Sequence[int]], links: Sequence[Link]) -> list[Order]:
    """Each row's children in both trees. Two links that cross cost the product of their weights."""
    a, b = map(smallest_first, parents)
    if max(map(len, parents)) > _MOST_ROWS_COUNTED:
        return [a, _by_mean(b, parents[1], [(y, x, weight) for x, y, weight in links], a)]
    tangle = _Tangle(parents, links)
    best = min((tangle.settled([a, b], first) for first in (1, 0)), key=tangle.cost)
    least = tangle.cost(best)
    # Some gains need both trees to turn at once: exchange two siblings, and let the other follow.
    kicks = [
        (side, row, at)
        for side, order in enumerate(best)
        for row, children in enumerate(order)
        for at in range(len(children) - 1)
    ]
    for side, row, at in kicks[: _KICKED_ROWS // max(map(len, parents))]:
        if least < _SLIGHT:
            break
        tried = [list(order) for order in best]
        children = tried[side][row] = list(tried[side][row])
        children[at : at + 2] = children[at + 1], children[at]
        tried[1 - side] = tangle.following(tried, 1 - side)
        if tangle.cost(tried) < least - _SLIGHT:
            best = tangle.settled(tried, side)
            least = tangle.cost(best)
    return best


def _by_mean(order: Order, parents: Sequence[int], links: Sequence[Link], other: Order) -> Order:
    """Siblings by the mean place of their branches' partners. Those that have none go first."""
    place = {row: at for at, row in enumerate(preorder_of(other))}
    sums, weights = [0.0] * len(order), [0.0] * len(order)
    for row, partner, weight in links:
        sums[row] += weight * place[partner]
        weights[row] += weight
    for row in range(len(order) - 1, 0, -1):
        sums[parents[row]] += sums[row]
        weights[parents[row]] += weights[row]
    means = [total / weight if weight else -1 for total, weight in zip(sums, weights, strict=True)]
    return [sorted(children, key=means.__getitem__) for children in order]


class _Tangle:
    def __init__(self, parents: Sequence[Sequence[int]], links: Sequence[Link]) -> None:
        self._weights = np.zeros([len(above) for above in parents])
        for a, b, weight in links:
            self._weights[a, b] += weight
        # For each side, the weight from each branch to each row of the other side.
        self._branches = [self._weights.copy(), self._weights.T.copy()]
        for above, branches in zip(parents, self._branches, strict=True):
            for row in range(len(above) - 1, 0, -1):
                branches[above[row]] += branches[row]

    def cost(self, orders: list[Order]) -> float:
        weights = self._weights[np.ix_(*map(preorder_of, orders))]
        above = weights.cumsum(axis=0) - weights
        above_and_later = above.sum(axis=1, keepdims=True) - above.cumsum(axis=1)
        return float((weights * above_and_later).sum())

    def settled(self, orders: list[Order], side: int) -> list[Order]:
        orders = list(orders)
        for turn in range(2 * _TURNS):
            before, orders[side] = orders[side], self.following(orders, side)
            if turn and before == orders[side]:
                break
            side = 1 - side
        return orders

    def following(self, orders: list[Order], side: int) -> Order:
        """The best order found for one side, with the other fixed."""
        branches = self._branches[side][:, preorder_of(orders[1 - side])]
        return [
            [children[at] for at in _least_crossing(branches[children])]
            if len(children) > 1
            else children
            for children in orders[side]
        ]


def _least_crossing(branches: _Weights) -> list[int]:
    """An order of these siblings, given their weights to the other side's rows from the top."""
    if_above = (branches @ (branches.cumsum(axis=1) - branches).T).tolist()
    order = list(range(len(branches)))
    if len(order) == 2:
        return order[::-1] if if_above[1][0] < if_above[0][1] - _SLIGHT else order
    means = branches @ np.arange(branches.shape[1]) / branches.sum(axis=1).clip(_SLIGHT)
    by_mean = sorted(order, key=means.tolist().__getitem__)
    before, after = (sum(if_above[i][j] for i, j in combinations(x, 2)) for x in (order, by_mean))
    if after < before - _SLIGHT:
        order = by_mean
    for sibling in list(order) if len(order) <= _MOST_SIBLINGS_SIFTED else ():
        now = order.index(sibling)
        order.remove(sibling)
        costs = [0.0]
        for other in order:
            costs.append(costs[-1] + if_above[other][sibling] - if_above[sibling][other])
        best = costs.index(min(costs))
        order.insert(best if costs[best] < costs[now] - _SLIGHT else now, sibling)
    return order
