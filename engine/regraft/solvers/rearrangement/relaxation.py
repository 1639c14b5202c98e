"""The sparse relaxation: its bound, its refinement, and the pairs that it cannot rule out."""

import math
from collections.abc import Iterator

import numpy as np

from regraft.base.budget import Budget
from regraft.model.arrays import BoolArray, IntArray
from regraft.solvers.linear import TOLERANCE, FloatArray, LinearSolver, Outcome
from regraft.solvers.rearrangement.coarse import coarsely
from regraft.solvers.rearrangement.first_order import approximate
from regraft.solvers.rearrangement.model import (
    FIRST_PAIR,
    POOL,
    SPARE,
    Elsewhere,
    Model,
    relaxed_model,
)
from regraft.solvers.rearrangement.renamings import Forests, join, positions, union

_FIRST_LEVELS = 2
_LEVELS_ADDED = 4
_MOST_ROUNDS = 6
_COARSE_FROM_ENTRIES = 20_000
_APPROXIMATE_FROM_ENTRIES = 100_000


def solved(
    model: Model, budget: Budget, *, central: bool = False, enough: float = math.inf
) -> Outcome:
    """A model's bound and penalties; see `LinearSolver` for `central`.

    The run may end before its optimum once the bound is `enough`.
    """
    programme, kinds = model.programme, model.row_kinds
    if kinds is not None and len(programme.entries) >= _COARSE_FROM_ENTRIES:
        return coarsely(programme, kinds, budget, central=central)
    if len(model.programme.entries) >= _APPROXIMATE_FROM_ENTRIES:
        return approximate(model.programme, budget)
    return LinearSolver(model.programme, budget, central=central).solve(enough)


def relaxations(
    forests: Forests, budget: Budget, enough: float = math.inf
) -> Iterator[tuple[Model, Outcome]]:
    """Ever tighter relaxations, each naming the pairs for want of which the last one cheated.

    They end early once the bound is `enough`.
    """
    pairs = forests.hitting_pairs()
    pairs = union(pairs, forests.pairs_above(pairs, _FIRST_LEVELS))
    for _ in range(_MOST_ROUNDS):
        model = relaxed_model(forests, pairs, budget)
        outcome = solved(model, budget, enough=enough)
        yield model, outcome
        budget.check()
        if outcome.whole_bound >= enough:
            return
        pairs = union(pairs, _missing_pairs(model, outcome.values > TOLERANCE))
        if len(pairs) == len(model.pairs):
            return


def _missing_pairs(model: Model, is_used: BoolArray) -> IntArray:
    """The pairs above dangling edges, and the blocks of named pairs that the pool hangs from."""
    forests = model.forests
    dangling = model.pairs[model.pair_of[model.dangling[is_used[model.dangling]]]]
    blocks = []
    for side, is_parent in zip(model.elsewhere, _pool_parents(model, is_used), strict=True):
        blocks.append(side.blocks[is_used[side.columns] & is_parent[side.nodes]])
    named = union(*blocks)
    everyone = np.ones(forests.size, dtype=bool)
    below = forests.pairs_below(
        model.pairs[named[named >= FIRST_PAIR] - FIRST_PAIR], everyone, everyone
    )
    return union(forests.pairs_above(dangling, _LEVELS_ADDED), below)


def viable_pairs(
    model: Model, penalties: FloatArray, slack: float, budget: Budget, *, idle_too: bool = False
) -> IntArray:
    """Every pair that a permutation can use if its columns' penalties add up to at most `slack`.

    A pair of spares that keeps no edge below it is idle: any other such pair does as well.
    """
    forests = model.forests
    is_viable = penalties <= slack
    sides = []
    for side, is_parent in zip(model.elsewhere, _pool_parents(model, is_viable), strict=True):
        matters = (side.blocks != SPARE) | is_parent[side.nodes] | idle_too
        chosen = is_viable[side.columns] & (side.blocks != POOL) & matters
        sides.append(Elsewhere(side.columns[chosen], side.nodes[chosen], side.blocks[chosen]))
    left, right = sides
    i, j = join(left.blocks, right.blocks)
    together = penalties[left.columns[i]] + penalties[right.columns[j]] <= slack
    frontier = union((left.nodes[i] * forests.size + right.nodes[j])[together])

    # A pair in the pool hangs from an unnamed pair, so all are found by walking down.
    in_a, in_b = (_pool_penalties(side, penalties, forests.size) for side in model.elsewhere)
    seen = model.pairs
    found = model.pairs[model.pair_of[is_viable[: len(model.pair_of)]]]
    while len(frontier := frontier[positions(seen, frontier) < 0]):
        budget.check()
        found, seen = np.concatenate([found, frontier]), union(seen, frontier)
        below = forests.pairs_below(frontier, in_a <= slack, in_b <= slack)
        frontier = below[in_a[below // forests.size] + in_b[below % forests.size] <= slack]
    return union(found)


def _pool_penalties(side: Elsewhere, penalties: FloatArray, size: int) -> FloatArray:
    by_node = np.full(size, np.inf)
    by_node[side.nodes[side.blocks == POOL]] = penalties[side.columns[side.blocks == POOL]]
    return by_node


def _pool_parents(model: Model, is_chosen: BoolArray) -> Iterator[BoolArray]:
    """For each forest, the nodes from which a chosen column hangs a child through the pool."""
    forests = model.forests
    dangling = model.pairs[model.pair_of[model.dangling[is_chosen[model.dangling]]]]
    ends = np.divmod(dangling, forests.size)
    for parents, side, children in zip((forests.a, forests.b), model.elsewhere, ends, strict=True):
        is_parent = np.zeros(forests.size, dtype=bool)
        is_parent[parents[children]] = True
        is_parent[parents[side.nodes[is_chosen[side.columns] & (side.blocks == POOL)]]] = True
        yield is_parent
