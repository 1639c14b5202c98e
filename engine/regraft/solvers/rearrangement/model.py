"""The linear model of a permutation: some pairs by name, and all other nodes "sent elsewhere".

Each node has two copies, one in each forest, and each copy is used once. A named pair (u, v) has
a column that leaves u's edge to be moved, and one that keeps it. A copy that is sent elsewhere
joins a block in which only the head counts of the two forests must agree:

- a named pair's block holds its children, whose edges are kept;
- the pool holds children whose edges are kept and whose parents are themselves sent elsewhere;
- the roots' block pairs roots of the second forest with non-roots, whose edges then cost nothing;
- a spare copy keeps no edge.

The pool forgets which parent goes to which, so the model is a relaxation. With spares as the
only block it is exact over the permutations that the named pairs can express.

With clones, several pairs can hit one unit (see `slots.py`). Such a unit has a column for missing
it, which costs 1 and must make up what its hits lack of 1. Only the first pair of a run of kept
edges counts as a hit. If every pair counted, a solution could take a tenth of a run of ten pairs,
and be credited with a whole hit.
"""

from dataclasses import dataclass

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, stable_order
from regraft.solvers.linear import FloatArray, Programme
from regraft.solvers.rearrangement.renamings import MOST_ENTRIES, Forests, join, positions, union
from regraft.solvers.slots import middles_as_one

# Blocks are numbered from these up: the block of named pair k is FIRST_PAIR + k.
SPARE, ROOTS, POOL, FIRST_PAIR = range(4)

# A last resort for each copy keeps every branch feasible, so prices alone prove each bound.
_LAST_RESORT_COST = 100.0

# The pool's head count ties distant edits together. In a large model it adds little to the bound
# and thirtyfold to the time, so it is left out, which can only lower the bound.
_UNBALANCED_POOL_FROM_NODES = 2_000

_SLOTS_TOLD_APART = 3  # at each end of a chain


@dataclass(frozen=True)
class Elsewhere:
    """One forest's copies that are sent elsewhere: `columns[i]` puts `nodes[i]` in `blocks[i]`."""

    columns: IntArray
    nodes: IntArray
    blocks: IntArray


@dataclass(frozen=True)
class Model:
    """A programme, and what its columns mean.

    Attributes:
        pairs: the named pairs, sorted.
        pair_of: the pair of each of the first columns. Column k moves pair k's edge, and those
            from `len(pairs)` on keep an edge.
        dangling: the columns that keep an edge although the parents' pair has no name.
        elsewhere: the other columns, for the first forest and for the second.
        row_kinds: equal for rows that differ only in which middle slot of a long chain they are
            about. None if there is no such chain.
    """

    forests: Forests
    programme: Programme
    pairs: IntArray
    pair_of: IntArray
    dangling: IntArray
    elsewhere: tuple[Elsewhere, Elsewhere]
    row_kinds: IntArray | None = None

    def shares(self, values: FloatArray) -> FloatArray:
        """How much of each named pair a solution uses."""
        shares = np.bincount(self.pair_of, values[: len(self.pair_of)], len(self.pairs))
        return shares.astype(np.float64, copy=False)


def relaxed_model(forests: Forests, pairs: IntArray, budget: Budget) -> Model:
    """A lower bound on all permutations. `pairs` must hold all that hit a unit."""
    return _Builder(forests, pairs, budget, relaxed=True).model()


def exact_model(forests: Forests, pairs: IntArray, budget: Budget) -> Model:
    """Every solution in whole numbers is a permutation that costs no more than the model says."""
    return _Builder(forests, pairs, budget, relaxed=False).model()


class _Builder:
    """Rows 0 to 2n use each copy once. The next rows balance the blocks, one each."""

    def __init__(self, forests: Forests, pairs: IntArray, budget: Budget, *, relaxed: bool) -> None:
        self.forests, self.pairs, self.budget, self.relaxed = forests, pairs, budget, relaxed
        self.costs: list[FloatArray] = []
        self.entries: list[tuple[IntArray, IntArray, float]] = []
        self.width = self.entry_count = 0
        self.seat_lists: list[IntArray] = []
        self.equations = self.height = 2 * forests.size + FIRST_PAIR + len(pairs)

        self.ends = u, v = np.divmod(pairs, forests.size)
        above_u, above_v = forests.a[u], forests.b[v]
        has_edges = (above_u != NO_PARENT) & (above_v != NO_PARENT)
        parent_pair = positions(pairs, np.where(has_edges, above_u * forests.size + above_v, -1))
        dangles = (parent_pair < 0) & forests.is_movable(above_u) & forests.is_movable(above_v)
        self.keepers = np.flatnonzero((parent_pair >= 0) | (dangles & relaxed))
        self.keeper_blocks = np.where(dangles, POOL, FIRST_PAIR + parent_pair)[self.keepers]
        self.pair_of = np.concatenate([np.arange(len(pairs)), self.keepers])
        # A root of the first forest is charged for an edge here, and refunded in the offset.
        is_open = np.zeros(forests.size, bool) if forests.clones is None else forests.clones.is_open
        self.open_units = np.flatnonzero(is_open)
        label_costs = np.where((u != v) | is_open[u], 1.0, 0.0)
        move_costs = np.where(has_edges | (above_u == NO_PARENT), 1.0, 0.0)
        self.add_columns(label_costs + move_costs)
        self.keeper_columns = self.add_columns(label_costs[self.keepers])

    def add_columns(self, costs: FloatArray) -> IntArray:
        self.costs.append(costs)
        self.width += len(costs)
        return np.arange(self.width - len(costs), self.width)

    def add_entries(self, rows: IntArray, columns: IntArray, value: float) -> None:
        self.entries.append((rows, columns, value))
        self.entry_count += len(rows)
        if self.entry_count > MOST_ENTRIES:
            raise SearchStopped("model-size")
        self.budget.check()

    def model(self) -> Model:
        n = self.forests.size
        elsewhere = self.add_side(0), self.add_side(1)
        hit_rows = self.add_hits()
        if not self.relaxed:
            last_resorts = self.add_columns(np.full(2 * n, _LAST_RESORT_COST))
            self.add_entries(np.arange(2 * n), last_resorts, 1)
        rows = np.concatenate([rows for rows, _, _ in self.entries])
        columns = np.concatenate([columns for _, columns, _ in self.entries])
        values = np.repeat(
            [float(value) for _, _, value in self.entries],
            [len(rows) for rows, _, _ in self.entries],
        )
        is_needed = np.bincount(rows[values > 0], minlength=self.height) > 0
        is_needed[: 2 * n + FIRST_PAIR] = is_needed[hit_rows:] = True
        order = np.flatnonzero(is_needed[rows])
        self.budget.check()
        order = order[stable_order(columns[order])]
        self.budget.check()
        old_rows = np.flatnonzero(is_needed)
        limits = np.where(old_rows < 2 * n, 1.0, 0.0)
        limits[old_rows >= hit_rows] = -1.0
        programme = Programme(
            offset=-float(np.count_nonzero(self.forests.a == NO_PARENT) + len(self.open_units)),
            costs=np.concatenate(self.costs),
            limits=limits,
            is_equation=old_rows < self.equations,
            rows=(np.cumsum(is_needed) - 1)[rows[order]],
            columns=columns[order],
            entries=values[order],
        )
        dangling = self.keeper_columns[self.keeper_blocks == POOL]
        kinds = self.row_kinds()
        return Model(
            self.forests,
            programme,
            self.pairs,
            self.pair_of,
            dangling,
            elsewhere,
            None if kinds is None else kinds[old_rows],
        )

    def row_kinds(self) -> IntArray | None:
        forests, n = self.forests, self.forests.size
        if forests.clones is None or not self.relaxed:
            return None
        like = [
            middles_as_one(forests.a, forests.clones.in_a, _SLOTS_TOLD_APART),
            middles_as_one(forests.b, forests.clones.in_b, _SLOTS_TOLD_APART),
        ]
        if all(np.array_equal(slots, np.arange(n)) for slots in like):
            return None
        pairs = np.unique(like[0][self.ends[0]] * n + like[1][self.ends[1]], return_inverse=True)[1]
        blocks = np.append(np.arange(FIRST_PAIR), FIRST_PAIR + pairs)
        seats = (
            blocks[x // n] * n + own[x % n] for x, own in zip(self.seat_lists, like, strict=True)
        )
        parts = [*like, blocks, *seats, np.arange(len(self.open_units))]
        return np.concatenate([part * len(parts) + at for at, part in enumerate(parts)])

    def add_hits(self) -> int:
        """The last rows, of which this gives the first: each open unit is hit or else missed."""
        first_row, units = self.height, self.open_units
        if len(units):
            self.height += len(units)
            ranks = positions(units, self.forests.unit_hit(*self.ends))[self.pair_of]
            is_start = ranks >= 0
            is_start[self.keeper_columns] &= ~self.forests.continues_a_run(*self.ends)[self.keepers]
            self.add_entries(first_row + ranks[is_start], np.flatnonzero(is_start), -1)
            misses = self.add_columns(np.ones(len(units)))
            self.add_entries(np.arange(first_row, self.height), misses, -1)
        return first_row

    def add_side(self, side: int) -> Elsewhere:
        """One forest's copies, and their seats: a child sits in a block only if its parent does."""
        n = self.forests.size
        parents = (self.forests.a, self.forests.b)[side]
        named = self.ends[side][self.pair_of]
        self.add_entries(side * n + named, np.arange(len(named)), 1)

        seats = self.seats(side)
        self.seat_lists.append(seats)
        seat_blocks, seat_nodes = np.divmod(seats, n)
        seat_rows = self.height + np.arange(len(seats))
        self.height += len(seats)
        taken = np.searchsorted(seats, self.keeper_blocks * n + self.ends[side][self.keepers])
        self.add_entries(seat_rows[taken], self.keeper_columns, 1)
        under_pair = np.flatnonzero(seat_blocks >= FIRST_PAIR)
        seat, column = join(seat_blocks[under_pair] - FIRST_PAIR, self.pair_of)
        self.add_entries(seat_rows[under_pair[seat]], column, -1)

        spares = np.flatnonzero(self.forests.is_movable(np.arange(n)))
        is_open = self.has_unnamed_partner(side, seat_blocks, taken) & self.relaxed
        in_roots = self.roots_block(side, spares)
        nodes = np.concatenate([seat_nodes[is_open], in_roots, spares])
        blocks = np.concatenate(
            [seat_blocks[is_open], np.full(len(in_roots), ROOTS), np.full(len(spares), SPARE)]
        )
        columns = self.add_columns(np.where(blocks == SPARE, 1.0, 0.5))
        self.add_entries(side * n + nodes, columns, 1)
        self.add_entries(seat_rows[is_open], columns[: np.count_nonzero(is_open)], 1)
        counted = (blocks != SPARE) & ((blocks != POOL) | (n < _UNBALANCED_POOL_FROM_NODES))
        self.add_entries(2 * n + blocks[counted], columns[counted], -1 if side else 1)
        in_pool = np.flatnonzero(seat_blocks == POOL)
        seat, column = join(parents[seat_nodes[in_pool]], nodes)
        self.add_entries(seat_rows[in_pool[seat]], columns[column], -1)
        return Elsewhere(columns, nodes, blocks)

    def seats(self, side: int) -> IntArray:
        """Each block with each child that may keep its edge there, as sorted block * n + child."""
        n = self.forests.size
        if not self.relaxed:
            return union(self.keeper_blocks * n + self.ends[side][self.keepers])
        parents = (self.forests.a, self.forests.b)[side]
        with_children = np.flatnonzero(self.partners(side))
        pair, child = join(self.ends[side][with_children] + 1, parents + 1)
        in_pool = np.flatnonzero(self.forests.is_movable(parents))
        return np.concatenate([POOL * n + in_pool, (FIRST_PAIR + with_children[pair]) * n + child])

    def partners(self, side: int) -> IntArray:
        """For each pair, the number of children on the other side."""
        others = (self.forests.b, self.forests.a)[side]
        families: IntArray = np.bincount(others + 1, minlength=len(others) + 1)
        return families.take(self.ends[1 - side] + 1)

    def has_unnamed_partner(self, side: int, seat_blocks: IntArray, taken: IntArray) -> BoolArray:
        partners = np.concatenate([np.full(FIRST_PAIR, self.forests.size + 1), self.partners(side)])
        return np.bincount(taken, minlength=len(seat_blocks)) < partners[seat_blocks]

    def roots_block(self, side: int, movable: IntArray) -> IntArray:
        roots: IntArray = movable[self.forests.b[movable] == NO_PARENT]
        if not (self.relaxed and len(roots)):
            return roots[:0]
        return roots if side else movable.compress(self.forests.a[movable] != NO_PARENT)
