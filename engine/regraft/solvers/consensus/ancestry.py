"""The cheapest tree by its ancestors, which is NP-hard: an anytime search with a lower bound.

`prices[x, y]` is paid if x is above y. Each pair first takes its own best relation. Only the
rules of a tree that are then broken enter a linear programme, which is solved again and again.
"""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.solvers.consensus.rules import (
    PricedTree,
    Prices,
    Rules,
    ancestors,
    are_whole,
    parents_from,
    slack_for,
)
from regraft.solvers.consensus.triples import NEARLY, Relaxation, is_forest


@dataclass
class _Branch:
    """`held` has a cell of the table, and whether its first node is to be above its second."""

    bound: float
    held: tuple[tuple[int, bool], ...]


def cheapest_by_ancestors(
    prices: Prices, start: IntArray, budget: Budget, *, one_root: bool, rules: Rules | None = None
) -> PricedTree:
    """The best tree found; or forest, without `one_root`. It is no worse than `start`.

    With `rules`, which `start` must keep, it is the best of those that keep them.
    """
    prices = np.where(np.eye(len(prices), dtype=bool), 0, prices)
    # No better tree gives up a pair that is worth more than all that `start` gives up. Capping the
    # prices there keeps the pairs of a huge trunk from drowning the small ones in rounding errors.
    given_up = float(np.abs(prices)[ancestors(start) != (prices < 0)].sum())
    if not given_up:
        return PricedTree(start, _price(start, prices), _price(start, prices))
    too_dear = 2 * given_up
    capped = np.clip(prices, -too_dear, too_dear)
    if rules:
        capped = capped + too_dear * rules.barred - too_dear * (rules.in_line & ~rules.barred)
    found = _searched(capped, start, budget, one_root)
    price = _price(found.parents, prices)
    gap = min(found.price - found.lower_bound, price - float(np.minimum(prices, 0).sum()))
    return PricedTree(found.parents, price, price - gap)


def _price(parents: IntArray, prices: Prices) -> float:
    return float(prices[ancestors(parents)].sum())


def _searched(prices: Prices, start: IntArray, budget: Budget, one_root: bool) -> PricedTree:
    gains, slack = np.minimum(prices, 0), slack_for(prices)
    best = PricedTree(start, _price(start, prices), float(gains.sum()))
    if not one_root:
        _ForestSearch(prices, best, slack, budget).run(np.inf)
        return best
    bounds = gains.sum() - gains.sum(axis=0) + (prices - gains).sum(axis=1)
    for root in np.argsort(bounds, kind="stable").tolist():
        if bounds[root] >= best.price - slack:
            break
        rest, above_all = np.delete(np.arange(len(prices)), root), prices[root].sum()
        below = PricedTree(np.full(len(rest), NO_PARENT), 0, bounds[root] - above_all)
        _ForestSearch(prices[np.ix_(rest, rest)], below, slack, budget).run(best.price - above_all)
        whole = np.insert(np.append(rest, root)[below.parents], root, NO_PARENT)
        best.offer(whole, _price(whole, prices))
        bounds[root] = below.lower_bound + above_all
        if budget.stop_reason():
            break
    best.lower_bound = best.price if bounds.min() >= best.price - slack else float(bounds.min())
    return best


class _ForestSearch:
    """Branch and bound on a forest. A branch holds a pair to a relation by fining the other."""

    def __init__(self, prices: Prices, best: PricedTree, slack: float, budget: Budget) -> None:
        self._prices, self._best, self._slack, self._budget = prices, best, slack, budget
        self._relaxation = Relaxation(budget)
        self._whole = are_whole(prices)

    def run(self, to_beat: float) -> None:
        """Improve the forest and its bound, until they meet or the bound reaches `to_beat`."""
        best = self._best
        branches = [_Branch(best.lower_bound, ())]
        with suppress(SearchStopped):
            while branches and branches[0].bound < min(best.price, to_beat) - self._slack:
                onward = self._split(branches[0])
                branches = sorted([*onward, *branches[1:]], key=lambda branch: branch.bound)
        bound = min([best.price, *(branch.bound for branch in branches)])
        best.lower_bound = best.price if bound >= best.price - self._slack else bound

    def _split(self, branch: _Branch) -> list[_Branch]:
        """One step on this branch, and what is then left of it."""
        fined, fine, fines = self._prices.copy(), np.abs(self._prices).max(), 0.0
        for cell, above in branch.held:
            fined.flat[cell] += -fine if above else fine
            fines += fine if above else 0
        shares, bound = self._relaxation.solve(fined)
        bound += fines
        bound = math.ceil(bound - self._slack - 2 * NEARLY) if self._whole else bound
        branch.bound, wanted = max(branch.bound, bound), shares > 0.5
        if is_forest(wanted):
            self._best.offer(parents_from(wanted), float(self._prices[wanted].sum()))
        elif branch.bound < self._best.price - self._slack:
            _grow_towards(wanted, self._prices, self._best, self._slack, self._budget)
        if branch.bound >= self._best.price - self._slack or self._relaxation.add_broken(shares):
            return [branch]
        doubt = np.minimum(shares, 1 - shares)
        if doubt.max() <= NEARLY:  # rounding errors keep the bound from the price
            raise SearchStopped("model-size")
        cell = int((doubt * (np.abs(self._prices) + self._slack)).argmax())
        return [_Branch(branch.bound, (*branch.held, (cell, above))) for above in (False, True)]


def _grow_towards(
    wanted: BoolArray, prices: Prices, best: PricedTree, slack: float, budget: Budget
) -> None:
    """Build a forest near these relations, then move one node at a time while that pays."""
    forest = _Growing(len(prices))
    order = np.argsort(wanted.sum(axis=0), kind="stable").tolist()
    leaning = np.where(wanted, -np.abs(prices) - slack, np.abs(prices))
    for node in order:
        budget.check()
        forest.place(node, leaning)
    price = np.inf
    while (now := _price(forest.parents, prices)) < price - slack:
        price = now
        best.offer(forest.parents, price)
        for node in order:
            budget.check()
            forest.place(node, prices)


class _Growing:
    """A forest on the nodes that have been placed."""

    def __init__(self, size: int) -> None:
        self.parents = np.full(size, NO_PARENT)
        self._over = np.zeros((size, size))  # at or above

    def place(self, node: int, prices: Prices) -> None:
        """Take the node out, and put it under the best parent, above the children that it suits."""
        parents, over = self.parents, self._over
        parents[parents == node] = parents[node]
        over[node] = over[:, node] = 0
        placed = over.diagonal() > 0
        adopting = np.minimum(over @ prices[node], 0)
        # The first entry is for the top, where the node has no parent.
        under = np.append(0, np.where(placed, prices[:, node] @ over, np.inf))
        parent = int((under + np.bincount(parents + 1, adopting, len(under))).argmin()) - 1
        adopted = (parents == parent) & (adopting < 0)
        parents[adopted], parents[node] = node, parent
        over[node] = over[adopted].sum(axis=0)
        over[:, node] = over[:, parent] if parent != NO_PARENT else 0
        over[node, node] = 1
