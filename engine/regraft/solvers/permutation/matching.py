"""Unweighted bipartite matching: Hopcroft-Karp, or the caller's routine with its answer checked."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from regraft.base.errors import RegraftError
from regraft.base.jit import compiled
from regraft.model.arrays import BoolArray, IntArray, NarrowArray, stable_order

Matcher: TypeAlias = Callable[[Any], ArrayLike]
"""Takes a bipartite graph as a `scipy.sparse.csr_array`, with an entry for each edge between a row
and a column. Returns a maximum matching: each row's column, or -1 for an unmatched row."""

UNMATCHED = -1
_UNREACHED = -1


@dataclass(frozen=True)
class Routine:
    """How to find maximum matchings: by `matcher`, if given, and whether a compile will pay."""

    matcher: Matcher | None
    compile: bool

    def match(self, rows: IntArray, columns: IntArray) -> tuple[BoolArray, BoolArray]:
        """Which of the distinct edges make a maximum matching, and a minimum vertex cover.

        This is the routine that takes f(m) time in Theorem 6. The cover holds one end of each
        matched edge (König): the column where the second result is true, and otherwise the row.
        """
        starts = np.append(0, np.cumsum(np.bincount(rows))).astype(np.int32)
        neighbours = columns[stable_order(rows)].astype(np.int32)
        row_of = np.full(int(columns.max()) + 1, UNMATCHED, dtype=np.int32)
        if self.matcher is not None:
            given = _checked(self.matcher, starts, neighbours, rows, columns)
            row_of[columns[given]] = rows[given]
        kernel = compiled(_hopcroft_karp) if self.compile else _hopcroft_karp
        layers, added = kernel(starts, neighbours, row_of)
        if self.matcher is not None and added:
            raise _matcher_error("returned a matching that could be larger")
        return row_of[columns] == rows, layers[rows] != _UNREACHED


def _checked(
    matcher: Matcher,
    starts: NarrowArray,
    neighbours: NarrowArray,
    rows: IntArray,
    columns: IntArray,
) -> BoolArray:
    """The edges that the matcher picks, if they are a matching."""
    from scipy.sparse import csr_array

    graph = csr_array((np.ones(len(rows)), neighbours, starts), copy=True)
    graph.sort_indices()
    answer = matcher(graph)
    try:
        partners = np.asarray(answer)
    except ValueError:
        partners = np.asarray(None)
    if partners.shape != (len(starts) - 1,) or partners.dtype.kind not in "iu":
        raise _matcher_error("did not return one whole number for each row")
    picked: BoolArray = partners[rows] == columns
    if np.count_nonzero(picked) != np.count_nonzero(partners != UNMATCHED):
        raise _matcher_error("paired a row with a column that it has no edge to")
    if np.bincount(columns[picked]).max(initial=0) > 1:
        raise _matcher_error("gave one column to several rows")
    return picked


def _matcher_error(fault: str) -> RegraftError:
    return RegraftError(
        f"The matcher {fault}. It must return a maximum matching as each row's column, or -1. "
        "Leave `matcher` out to use Hopcroft-Karp."
    )


# SciPy's `maximum_bipartite_matching` searches dead ends again and again, which takes exponential
# time on some graphs of a hundred vertices. Here a phase enters each row once.
def _hopcroft_karp(
    starts: NarrowArray, neighbours: NarrowArray, row_of: NarrowArray
) -> tuple[NarrowArray, int]:
    """Grow `row_of`, each column's row, into a maximum matching.

    Returns each row's distance from an unmatched row along alternating paths, and the number of
    pairs added. A phase takes a shortest path to every unmatched column that it can, near or far:
    the distance to each still rises in every phase, and far fewer phases are needed.
    """
    row_count = len(starts) - 1
    layers = np.zeros(row_count, np.int32)
    for row in row_of:
        if row != UNMATCHED:
            layers[row] = _UNREACHED
    queue = np.empty(row_count, np.int32)
    free_count = 0
    for row in range(row_count):
        if layers[row] == 0:
            queue[free_count] = row
            free_count += 1
    path = np.empty(row_count, np.int32)
    next_edges = np.empty(row_count, np.int32)
    free_at_first = free_count
    while True:
        at, end, can_grow = 0, free_count, False
        while at < end:
            row = queue[at]
            at += 1
            for edge in range(starts[row], starts[row + 1]):
                other = row_of[neighbours[edge]]
                if other == UNMATCHED:
                    can_grow = True
                elif layers[other] == _UNREACHED:
                    layers[other] = layers[row] + 1
                    queue[end] = other
                    end += 1
        if not can_grow:
            return layers, free_at_first - free_count

        still_free = 0
        for index in range(free_count):
            depth = 0
            path[0], next_edges[0] = queue[index], starts[queue[index]]
            while depth >= 0:
                edge = next_edges[depth]
                if edge == starts[path[depth] + 1]:
                    depth -= 1
                    continue
                next_edges[depth] += 1
                other = row_of[neighbours[edge]]
                if other == UNMATCHED:
                    break
                if layers[other] == depth + 1:
                    layers[other] = _UNREACHED
                    depth += 1
                    path[depth], next_edges[depth] = other, starts[other]
            for step in range(depth + 1):
                row_of[neighbours[next_edges[step] - 1]] = path[step]
            if depth < 0:
                queue[still_free] = path[0]
                still_free += 1
        free_count = still_free
        layers[:] = _UNREACHED
        for index in range(free_count):
            layers[queue[index]] = 0
