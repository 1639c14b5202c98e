"""The orders within clones under which the fewest nodes have two different parents.

A unit can have one parent in both trees in only three ways, so the programme is as small as the
trees: it chooses edges, and each clone's first and last unit. Rows against a run that leads from
a clone's first unit to its last without the rest are added as they are needed.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from regraft.base.budget import Budget, SearchStopped, Stop
from regraft.model.arrays import NO_PARENT, IntArray, depths, inverse, permuted, stable_order
from regraft.solvers.linear import FloatArray, LinearSolver, Programme
from regraft.solvers.rearrangement.bounds import cheap_bound
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.script import link_and_cut_distance
from regraft.solvers.rearrangement.solution import Solution
from regraft.solvers.slots import NO_UNIT, Clones, Orders, is_later

Edge = tuple[int, int]  # parent, child
Row = tuple[list[int], list[int], int]  # the columns added, those subtracted, and the limit

QUICK_STEPS = 12  # nearly always enough, and a search that goes on to relabel needs no proof

_WHOLE = 1e-4
_SETUP_SECONDS_PER_EDGE = 1e-5


def fewest_moves(
    a: IntArray, b: IntArray, root: int | None, clones: Clones | None, budget: Budget
) -> Solution:
    """The least link-and-cut distance of two trees over all orders. Its map misses no unit."""
    moves = link_and_cut_distance(a, b)
    lower = moves if clones is None else cheap_bound(a, b, root, clones).value
    best = Solution(np.arange(len(a)), moves, lower, "moves-only", None)

    def search(clones: Clones) -> None:
        nonlocal best
        for best in ever_fewer_moves(Forests(a, b, root, clones), clones, budget):
            if max(lower, best.lower_bound) >= best.cost:
                return
            budget.check()

    stopped: Stop | None = None
    try:
        if clones is not None and lower < moves:
            budget.watch(lambda: search(clones))
    except SearchStopped as stop:
        stopped = stop.reason
    found = best  # read once, as a search that was left behind may still be at work
    return Solution(
        found.permutation, found.cost, max(lower, found.lower_bound), "moves-only", stopped
    )


def ever_fewer_moves(forests: Forests, clones: Clones, budget: Budget) -> Iterator[Solution]:
    """The bounds after each step of a branch and bound. In the last, the bounds meet."""
    budget.check(np.count_nonzero(clones.is_open) * _SETUP_SECONDS_PER_EDGE)
    edges, most_moves = _common_edges(forests, clones)
    trees = _Chains(forests.a, clones.in_a), _Chains(forests.b, clones.in_b)
    best, fewest = np.arange(forests.size), link_and_cut_distance(forests.a, forests.b)

    def offer(preferred: Iterable[int]) -> None:
        nonlocal best, fewest
        runs, _ = _kept(trees, (edges[column] for column in preferred))
        slot_map = Orders(*(side.order() for side in runs)).slot_map()
        if (moves := link_and_cut_distance(permuted(forests.a, slot_map), forests.b)) < fewest:
            best, fewest = slot_map, moves

    offer(range(len(edges)))
    # Each branch is a lower bound, the edges that it keeps, and those that it does not.
    stack: list[tuple[int, list[int], list[int]]] = [
        (most_moves - len({child for _, child in edges}), [], [])
    ]
    yield Solution(best, fewest, stack[0][0], "moves-only", None)
    model = _MovesModel(trees, edges, most_moves)
    solver = None
    while stack:
        lower, kept, barred = stack.pop()
        if lower < fewest and _kept(trees, (edges[column] for column in kept))[1]:
            solver = solver or LinearSolver(model.programme(), budget)
            if kept or barred:
                is_barred, is_kept = np.zeros((2, model.width), dtype=bool)
                is_barred[barred] = is_kept[kept] = True
                solver.allow(~is_barred, required=is_kept)
            outcome = solver.solve()
            lower, shares = max(lower, outcome.whole_bound), outcome.values[: len(edges)]
            if lower < fewest:
                offer(np.argsort(-shares.round(3), kind="stable").tolist())
            budget.check()
            if lower < fewest and model.bar_short_runs(outcome.values):
                solver = None
                stack.append((lower, kept, barred))
            elif lower < fewest and len(kept) + len(barred) < len(edges):
                fraction = np.minimum(shares, 1 - shares).round(6)
                fraction[kept + barred] = -1
                edge = int(fraction.argmax())
                stack += [(lower, kept, [*barred, edge]), (lower, [*kept, edge], barred)]
            elif lower < fewest:
                offer(kept)
        lower = min([fewest, *(branch[0] for branch in stack)])
        yield Solution(best, fewest, lower, "moves-only", None)


def reordered(forests: Forests, clones: Clones, slot_map: IntArray, budget: Budget) -> IntArray:
    """A map that joins the same clones as often, and so hits the same units, with fewer moves."""
    joined = Clones(clones.in_a, clones.in_b[slot_map])
    relabelled = Forests(forests.a, permuted(forests.b, inverse(slot_map)), forests.root, joined)
    *_, last = islice(ever_fewer_moves(relabelled, joined, budget), QUICK_STEPS)
    better: IntArray = slot_map[last.permutation]
    return better


def _common_edges(forests: Forests, clones: Clones) -> tuple[list[Edge], int]:
    """The edges that some orders put in both trees and others do not, and the moves without any."""
    units = np.arange(forests.size)
    above = []
    for parents, clone in (forests.a, clones.in_a), (forests.b, clones.in_b):
        firsts = np.flatnonzero(~is_later(parents, clone))
        by_clone = np.empty_like(firsts)
        by_clone[clone[firsts]] = parents[firsts]
        above.append(by_clone[clone])
    edges: list[Edge] = []
    always = 0
    for in_a, in_b in (above[0], above[1]), (units, above[1]), (above[0], units):
        parents = clones.unit_hit(in_a, in_b)
        exists = (in_a != NO_PARENT) & (in_b != NO_PARENT) & (parents != NO_UNIT)
        is_open = exists & (clones.is_open | clones.is_open[parents])
        always += int(np.count_nonzero(exists & ~is_open))
        edges += zip(parents[is_open].tolist(), units[is_open].tolist(), strict=True)
    return edges, forests.size - 1 - always


class _Chains:
    """One tree's clones."""

    def __init__(self, parents: IntArray, clone: IntArray) -> None:
        self.clone: list[int] = clone.tolist()
        self.sizes: list[int] = np.bincount(clone).tolist()
        self.depths = depths(parents)
        self.slots = np.lexsort((self.depths, clone))
        self.clone_array = clone

    def is_link(self, edge: Edge) -> bool:
        return self.clone[edge[0]] == self.clone[edge[1]]


class _Runs:
    """What the edges kept so far fix of one tree's orders: runs of units, and each clone's ends."""

    def __init__(self, chains: _Chains) -> None:
        self._chains = chains
        self._first: dict[int, int] = {}
        self._last: dict[int, int] = {}
        self._next: dict[int, int] = {}
        self._followers: set[int] = set()
        self._runs: dict[int, tuple[int, int]] = {}  # by either end: the other end, and the length

    def allows(self, edge: Edge) -> bool:
        parent, child = edge
        if parent in self._next or child in self._followers:
            return False
        upper, lower = self._chains.clone[parent], self._chains.clone[child]
        (head, above), (tail, below) = self._run_at(parent), self._run_at(child)
        opens, closes = self._first.get(upper) == head, self._last.get(lower) == tail
        sizes = self._chains.sizes
        if upper == lower:
            is_at_an_end = self._last.get(upper) == parent or self._first.get(lower) == child
            return not (is_at_an_end or (opens and closes and above + below < sizes[upper]))
        is_taken = self._last.get(upper, parent) != parent or self._first.get(lower, child) != child
        return not (
            is_taken or (opens and above < sizes[upper]) or (closes and below < sizes[lower])
        )

    def keep(self, edge: Edge) -> None:
        parent, child = edge
        if self._chains.is_link(edge):
            (head, above), (tail, below) = self._run_at(parent), self._run_at(child)
            self._runs[head], self._runs[tail] = (tail, above + below), (head, above + below)
            self._next[parent] = child
            self._followers.add(child)
        else:
            self._last[self._chains.clone[parent]] = parent
            self._first[self._chains.clone[child]] = child

    def order(self) -> IntArray:
        """The unit in each slot. Runs that are free stay in the order that they had."""
        chains = self._chains
        heads, places = np.arange(len(chains.clone)), np.zeros(len(chains.clone), dtype=np.int64)
        for head in self._next.keys() - self._followers:
            unit, place = head, 0
            while (unit := self._next.get(unit, NO_UNIT)) != NO_UNIT:
                place += 1
                heads[unit], places[unit] = head, place
        ranks = chains.depths.copy()
        ranks[heads[list(self._last.values())]] = len(ranks)
        ranks[list(self._first.values())] = -1
        order = np.empty_like(heads)
        order[chains.slots] = np.lexsort((places, ranks[heads], chains.clone_array))
        return order

    def _run_at(self, end: int) -> tuple[int, int]:
        return self._runs.get(end, (end, 1))


def _kept(trees: tuple[_Chains, _Chains], edges: Iterable[Edge]) -> tuple[list[_Runs], bool]:
    """Keep each edge that fits with those before it, and say whether all did."""
    in_a, in_b = runs = [_Runs(chains) for chains in trees]
    all_fit = True
    for edge in edges:
        if in_a.allows(edge) and in_b.allows(edge):
            in_a.keep(edge)
            in_b.keep(edge)
        else:
            all_fit = False
    return runs, all_fit


@dataclass
class _Ends:
    """One tree's columns for "is first" and "is last" by unit, and its links from the top down."""

    chains: _Chains
    first: dict[int, int]
    last: dict[int, int]
    links: list[int]


class _MovesModel:
    """The first columns are the edges, each of which saves a move."""

    def __init__(self, trees: tuple[_Chains, _Chains], edges: list[Edge], most_moves: int) -> None:
        self._edges, self._most_moves = edges, most_moves
        self.width = len(edges)
        self._rows: list[Row] = []
        self._barred_runs: set[tuple[int, int]] = set()
        self._ends = [self._add_tree(own, other) for own, other in (trees, trees[::-1])]

    def _add_tree(self, chains: _Chains, other: _Chains) -> _Ends:
        links = []
        entering, leaving, entering_clone = (defaultdict[int, list[int]](list) for _ in range(3))
        leaving_clone = defaultdict[tuple[int, int], list[int]](list)
        for column, (parent, child) in enumerate(self._edges):
            if chains.is_link((parent, child)):
                links.append(column)
                leaving[parent].append(column)
                entering[child].append(column)
                continue
            if chains.sizes[chains.clone[child]] > 1:
                entering_clone[child].append(column)
            if chains.sizes[chains.clone[parent]] > 1:
                leaving_clone[parent, chains.clone[child]].append(column)
        first = self._add_ends(chains, entering_clone, entering)
        last = self._add_ends(chains, (parent for parent, _ in leaving_clone), leaving)
        self._rows += [(columns, [first[unit]], 0) for unit, columns in entering_clone.items()]
        self._rows += [(columns, [last[unit]], 0) for (unit, _), columns in leaving_clone.items()]
        self._rows += [([first[unit], last[unit]], [], 1) for unit in sorted(first.keys() & last)]
        links.sort(key=lambda column: other.depths.item(self._edges[column][1]))
        return _Ends(chains, first, last, links)

    def _add_ends(
        self, chains: _Chains, units: Iterable[int], neighbours: dict[int, list[int]]
    ) -> dict[int, int]:
        """A clone has one such end, and a unit has one neighbour that way or else is the end."""
        ends = {unit: self.width + at for at, unit in enumerate(dict.fromkeys(units))}
        self.width += len(ends)
        by_clone = defaultdict[int, list[int]](list)
        for unit, column in ends.items():
            by_clone[chains.clone[unit]].append(column)
            neighbours[unit].append(column)
        self._rows += [(columns, [], 1) for columns in (*by_clone.values(), *neighbours.values())]
        return ends

    def bar_short_runs(self, values: FloatArray) -> bool:
        """Add a row against each such run that these values take. Whether there was any."""
        before, shares = len(self._rows), values.tolist()
        for ends in self._ends:
            # For each unit: how far it is in the first unit's run, and where that run starts.
            reach = {unit: (shares[column], unit, 1) for unit, column in ends.first.items()}
            link_above = {self._edges[column][1]: column for column in ends.links}
            for column in ends.links:
                parent, child = self._edges[column]
                share, head, length = reach.get(parent, (0, parent, 1))
                if share + shares[column] - 1 > reach.get(child, (0,))[0]:
                    reach[child] = share + shares[column] - 1, head, length + 1
            for unit, column in ends.last.items():
                share, head, length = reach.get(unit, (0, unit, 1))
                is_short = length < ends.chains.sizes[ends.chains.clone[unit]]
                if share + shares[column] > 1 + _WHOLE and is_short:
                    run = [ends.first[head], column]
                    if (run[0], column) not in self._barred_runs:
                        self._barred_runs.add((run[0], column))
                        while unit != head:
                            run.append(link_above[unit])
                            unit = self._edges[link_above[unit]][0]
                        self._rows.append((run, [], len(run) - 1))
        return len(self._rows) > before

    def programme(self) -> Programme:
        entries = [
            (row, column, value)
            for row, (added, subtracted, _) in enumerate(self._rows)
            for columns, value in ((added, 1), (subtracted, -1))
            for column in columns
        ]
        table = np.array(entries, dtype=np.int64)
        rows, columns, values = table[stable_order(table[:, 1])].T
        return Programme(
            offset=float(self._most_moves),
            costs=np.where(np.arange(self.width) < len(self._edges), -1.0, 0.0),
            limits=np.array([limit for _, _, limit in self._rows], dtype=np.float64),
            is_equation=np.zeros(len(self._rows), dtype=bool),
            rows=rows,
            columns=columns,
            entries=values.astype(np.float64),
        )
