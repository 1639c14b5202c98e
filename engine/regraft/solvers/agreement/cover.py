"""A least vertex cover, and which vertices are in all the least covers or only in some."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import BoolArray, IntArray
from regraft.solvers.agreement.graph import BitGraph, as_bits, as_flags, members
from regraft.solvers.agreement.nesting import NestedSearch, Nesting
from regraft.solvers.agreement.search import first_guess, heaviest, in_some_heaviest

_SOLVED_WHATEVER_THE_TIME = 12  # vertices, which take about a millisecond
_NESTED_TIES_FROM = 40  # vertices; the plain search finds the ties among fewer sooner


@dataclass(frozen=True, eq=False)
class Cover:
    """Vertices that hold an end of every edge. Vertices of no weight are left out of the graph.

    Attributes:
        lower_bound: no cover weighs less.
        certain: proved to be in every least cover.
        tied: proved to be in some least cover, and not in another.
        settled: the cover is least, and `certain` and `tied` are complete.
    """

    chosen: BoolArray
    weight: int
    lower_bound: int
    certain: BoolArray
    tied: BoolArray
    settled: bool

    def spread(self, vertex_of: IntArray, weights: IntArray) -> "Cover":
        """The same cover, of the items that were merged into these vertices."""
        real = weights > 0
        return replace(
            self,
            chosen=self.chosen[vertex_of] & real,
            certain=self.certain[vertex_of] & real,
            tied=self.tied[vertex_of] & real,
        )


def least_cover(
    conflicts: BoolArray, weights: IntArray, budget: Budget, *, ties: bool = True
) -> Cover:
    """For a symmetric matrix with a false diagonal. Without `ties`, they are not looked for."""
    return cover_of([as_bits(row) for row in conflicts], weights, budget, ties)


def cover_of(
    neighbours: Sequence[int],
    weights: IntArray,
    budget: Budget,
    ties: bool,
    nesting: Nesting | None = None,
) -> Cover:
    size, real = len(weights), as_bits(weights > 0)
    # Vertices with the same neighbours are in the same least covers, so the first stands for all.
    firsts: dict[int, int] = {}
    vertex_of = np.arange(size)
    for vertex in members(real):
        vertex_of[vertex] = firsts.setdefault(neighbours[vertex] & real, vertex)
    vertices = sum(1 << vertex for around, vertex in firsts.items() if around)
    graph = BitGraph(neighbours, np.bincount(vertex_of, weights, size).astype(np.int64).tolist())

    if ties and vertices.bit_count() <= _SOLVED_WHATEVER_THE_TIME:
        budget = Budget(None)

    kept, still_open = graph.reduced(vertices, keep_ties=ties, budget=budget)
    ceiling, certain, solved = graph.weight(kept), vertices & ~kept & ~still_open, []
    parts = graph.components(still_open)
    for part in parts:
        best, nested = first_guess(graph, part), None
        with suppress(SearchStopped):
            if ties or best.weight < best.ceiling:
                budget.check()
                nested = nesting and NestedSearch(graph, nesting, part, budget)
                found = nested.best() if nested else heaviest(graph, part, budget)
                found.ceiling = min(found.ceiling, best.ceiling)
                best = (
                    found if found.weight >= best.weight else replace(best, ceiling=found.ceiling)
                )
                if ties and found.weight == found.ceiling:
                    solved.append((part, best.vertices, nested))
        kept |= graph.packed([*members(best.vertices), *members(part & ~best.vertices)])
        ceiling += best.ceiling

    tied, settled = 0, len(solved) == len(parts)
    for part, one, nested in solved:
        try:
            if nested and part.bit_count() >= _NESTED_TIES_FROM:
                possible = nested.in_some_heaviest()
            else:
                possible = in_some_heaviest(graph, part, one, budget)
        except SearchStopped:
            settled = False
            break
        certain |= part & ~possible
        tied |= sum(1 << vertex for vertex in members(possible) if neighbours[vertex] & possible)

    chosen = vertices & ~kept
    return Cover(
        as_flags(chosen, size),
        graph.weight(chosen),
        graph.weight(vertices) - ceiling,
        as_flags(certain if ties else 0, size),
        as_flags(tied, size),
        settled,
    ).spread(vertex_of, weights)
