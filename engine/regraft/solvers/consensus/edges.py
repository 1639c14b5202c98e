"""The cheapest tree by its edges that keeps some rules, which is NP-hard: an anytime search.

The cheapest arborescence is a bound. If it breaks a rule for two nodes, some edge on the path
between them must go, and each branch of the search gives up one of those.
"""

import heapq
from contextlib import suppress
from itertools import count

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.solvers.consensus.arborescence import cheapest_by_edges
from regraft.solvers.consensus.rules import PricedTree, Prices, Rules, ancestors, slack_for

# A parent, its child, and whether that edge is kept or given up.
_Choices = tuple[tuple[int, int, bool], ...]


def cheapest_by_edges_under(
    rules: Rules, prices: Prices, start: IntArray, budget: Budget, *, one_root: bool
) -> PricedTree:
    """The best tree found, which is no worse than `start`; that must keep the rules.

    `prices[u, v]` is for u as v's parent, and a last row for having none. Infinity bars an edge.
    """
    nodes = np.arange(len(start))
    least = prices.min(axis=0)
    search = _EdgeSearch(rules, prices - least, start, budget, one_root)
    with suppress(SearchStopped):
        search.run()
    price = float(prices[search.best.parents, nodes].sum())
    return PricedTree(search.best.parents, price, price - search.gap())


def possible_edges(rules: Rules) -> BoolArray:
    """The edges that break no rule by themselves, with a last row for having no parent."""
    must, apart = rules.in_line & rules.barred.T, rules.barred & rules.barred.T
    barred = rules.barred | np.eye(len(must), dtype=bool)
    # Each of these names a third node that cannot stand rightly to both parent and child.
    for to_parent, to_child in ((rules.barred, must), (must, rules.barred), (apart, rules.in_line)):
        barred |= to_parent.T.astype(np.float32) @ to_child.astype(np.float32) > 0
    return ~np.vstack([barred, must.any(axis=0)])


class _EdgeSearch:
    """Works on what each edge costs above its child's cheapest, so that small sums stay exact."""

    def __init__(
        self, rules: Rules, extra: Prices, start: IntArray, budget: Budget, one_root: bool
    ) -> None:
        self._rules, self._budget, self._one_root = rules, budget, one_root
        self._nodes = np.arange(len(start))
        self.best = PricedTree(start, float(extra[start, self._nodes].sum()), 0)
        self._too_dear = 2 * self.best.price + 1
        self._extra = np.minimum(extra, self._too_dear)
        self._slack = slack_for(self._extra)
        self._open: list[tuple[float, int, _Choices]] = [(0, 0, ())]

    def gap(self) -> float:
        """How much cheaper than the best a tree may be."""
        gap = self.best.price - self._open[0][0] if self._open else 0
        return gap if gap > self._slack else 0

    def run(self) -> None:
        newest_first = count(-1, -1)
        parents, bound = self._cheapest(())
        if not self._rules.broken_by(parents).any():
            self.best.offer(parents, bound)
        self._open = [(bound, 0, ())]
        if self.gap():
            self._budget.check()
            self._extra[~possible_edges(self._rules)] = self._too_dear
            self._improve(self.best.parents)
        while self.gap():
            self._budget.check()
            known, _, choices = self._open[0]
            parents, bound = self._cheapest(choices)
            if bound >= self.best.price - self._slack:
                onward = []
            elif bound > known + self._slack:
                onward = [choices]
            elif (broken := self._rules.broken_by(parents)).any():
                onward = self._branches(choices, parents, broken)
            else:
                self.best.offer(parents, bound)
                onward = []
            heapq.heappop(self._open)
            for branch in onward:
                heapq.heappush(self._open, (bound, next(newest_first), branch))

    def _cheapest(self, choices: _Choices) -> tuple[IntArray, float]:
        extra = self._extra.copy()
        for parent, child, kept in choices:
            if kept:
                extra[:, child] = self._too_dear
            extra[parent, child] = self._extra[parent, child] if kept else self._too_dear
        parents = cheapest_by_edges(extra[:-1], extra[-1], one_root=self._one_root)
        return parents, float(extra[parents, self._nodes].sum())

    def _branches(self, choices: _Choices, parents: IntArray, broken: BoolArray) -> list[_Choices]:
        """For the broken rule whose path has the fewest edges that can still go."""
        free = (self._extra < self._too_dear).sum(axis=0) > 1
        free[[child for _, child, kept in choices if kept]] = False
        over = (ancestors(parents) | np.eye(len(parents), dtype=bool)) & free[:, None]
        in_both = over.T.astype(np.float32) @ over.astype(np.float32)
        lengths = in_both.diagonal()[:, None] + in_both.diagonal() - 2 * in_both
        x, y = np.unravel_index(np.where(broken, lengths, np.inf).argmin(), broken.shape)
        branches = []
        for child in np.flatnonzero(over[:, x] ^ over[:, y]).tolist():
            branches.append((*choices, (int(parents[child]), child, False)))
            choices = (*choices, (int(parents[child]), child, True))
        return branches

    def _improve(self, parents: IntArray) -> None:
        """Hang one subtree after another from a cheaper parent, where the rules allow."""
        parents, extra, size = parents.copy(), self._extra, len(parents)
        moved = True
        while moved:
            moved = False
            for node in np.flatnonzero(extra[parents, self._nodes]).tolist():
                self._budget.check()
                over = np.hstack([ancestors(parents), np.zeros((size, 1), dtype=bool)])
                over[self._nodes, self._nodes] = True
                inside = over[node, :size]
                needed = self._rules.in_line[inside].any(axis=0) & ~inside
                barred = self._rules.barred[:, inside].any(axis=1) | inside
                allowed = over[needed].all(axis=0) & ~over[barred].any(axis=0)
                allowed[NO_PARENT] &= not self._one_root
                offers = np.where(allowed, extra[:, node], np.inf)
                if offers.min() < extra[parents[node], node] - self._slack:
                    parent = int(offers.argmin())
                    parents[node], moved = NO_PARENT if parent == size else parent, True
                    self.best.offer(parents, float(extra[parents, self._nodes].sum()))
