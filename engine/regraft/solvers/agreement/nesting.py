"""The search for conflicts that come from trees, which is polynomial where they have few branches.

Units without a conflict form a forest. The heaviest with a given top is that unit, and the best
choice of tops below it that lie on separate branches of both trees. Only that needs a search.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import IntArray
from regraft.solvers.agreement.graph import BitGraph, as_bits, as_flags, members
from regraft.solvers.agreement.search import Best, heaviest, in_some_heaviest

_TOP = -1


@dataclass(frozen=True)
class Nesting:
    """For each vertex: the others at or below it in both trees, and those apart from it in both."""

    below: Sequence[int]
    apart: Sequence[int]


class NestedSearch:
    """Raises SearchStopped if the budget ends first.

    A lane is the vertices that are apart from just the same ones. A choice of tops holds at most
    one of a lane, and any will do, so it is a choice of lanes.
    """

    def __init__(self, graph: BitGraph, nesting: Nesting, part: int, budget: Budget) -> None:
        self._graph, self._nesting, self._part, self._budget = graph, nesting, part, budget
        size = len(graph.weights)
        lanes: dict[int, int] = {}
        self._lane_of = np.zeros(size, dtype=np.int64)
        first_in_lane: dict[int, int] = {}
        for vertex in members(part):
            lane = lanes.setdefault(nesting.apart[vertex] & part, len(lanes))
            self._lane_of[vertex] = lane
            first_in_lane.setdefault(lane, vertex)
        firsts = np.array(list(first_in_lane.values()))
        self._crossing = [
            as_bits(~as_flags(apart, size)[firsts]) ^ 1 << lane for apart, lane in lanes.items()
        ]
        self._totals = np.zeros(size, dtype=np.int64)  # of the heaviest forest with each top
        self._choices: dict[int, int] = {}  # for each top with any vertex below it

    def best(self) -> Best:
        """Exact, but for a budget that ends in the last choice, which is the hardest."""
        below = self._nesting.below
        for top in sorted(members(self._part), key=lambda vertex: below[vertex].bit_count()):
            self._totals[top] = self._graph.weights[top]
            if not below[top] & self._part:
                continue
            self._budget.check()
            choice = self._choose(top)
            if choice.weight < choice.ceiling:
                raise SearchStopped(self._budget.stop_reason() or "model-size")
            self._totals[top] += choice.weight
        choice = self._choose(_TOP)
        found, stack = 0, [_TOP]
        while stack:
            top = stack.pop()
            tops = self._heaviest_in(self._choices[top], top)[::-1]
            first_in_lane = dict(zip(self._lane_of[tops].tolist(), tops.tolist(), strict=True))
            for vertex in first_in_lane.values():
                found |= 1 << vertex
                if vertex in self._choices:
                    stack.append(vertex)
        return Best(found, choice.weight, choice.ceiling)

    def in_some_heaviest(self) -> int:
        """Once `best` has been exact."""
        found, stack = 0, [_TOP]
        while stack:
            self._budget.check()
            top = stack.pop()
            lanes = in_some_heaviest(*self._lanes(top), self._choices[top], self._budget)
            for vertex in self._heaviest_in(lanes, top).tolist():
                if not found >> vertex & 1:
                    found |= 1 << vertex
                    if vertex in self._choices:
                        stack.append(vertex)
        return found

    def _choose(self, top: int) -> Best:
        choice = heaviest(*self._lanes(top), self._budget)
        self._choices[top] = choice.vertices
        return choice

    def _lanes(self, top: int) -> tuple[BitGraph, int]:
        weights = self._below(top)[1]
        return BitGraph(self._crossing, weights.tolist()), as_bits(weights > 0)

    def _heaviest_in(self, lanes: int, top: int) -> IntArray:
        vertices, weights = self._below(top)
        lane_of = self._lane_of[vertices]
        wanted = as_flags(lanes, len(weights))[lane_of]
        found: IntArray = vertices[wanted & (self._totals[vertices] == weights[lane_of])]
        return found

    def _below(self, top: int) -> tuple[IntArray, IntArray]:
        """The vertices below `top`, and the greatest total among them in each lane."""
        below = self._part if top == _TOP else self._nesting.below[top] & self._part
        vertices = as_flags(below, len(self._totals)).nonzero()[0]
        weights = np.zeros(len(self._crossing), dtype=np.int64)
        np.maximum.at(weights, self._lane_of[vertices], self._totals[vertices])
        return vertices, weights
