"""How far apart two trees of these shapes are by chance; see docs/structure.md."""

import math
import random
from collections.abc import Iterator

import numpy as np

from regraft.base.budget import Budget
from regraft.prepare import Prepared
from regraft.prepare.slots import SlotPair, slot_pair_of
from regraft.search.distances import shortest_script
from regraft.solvers.rearrangement.small import MAX_NODES, PairSearch, loading, width_for

Bounds = tuple[int, int]  # the upper, and the lower

# Loading Numba cannot be interrupted, and does not pay for a few nodes.
_SECONDS_TO_LOAD = 1.0
_COMPILED_FROM_NODES = 9
_SECONDS_AT_A_TIME = 0.005


def shuffled_distances(
    prepared: Prepared, shuffles: int, seed: int, budget: Budget
) -> list[Bounds]:
    """Bounds on the distance of each shuffle that was reached in time, in the order drawn."""
    compiled = _uses_compiled_search(int(prepared.is_main.sum()), budget)
    found: list[Bounds] = []
    unproved: dict[int, SlotPair] = {}
    for number, pair in enumerate(_shuffled(prepared, shuffles, seed)):
        if budget.stop_reason():
            break
        found.append(_solved(pair, budget.part(1 / (shuffles - number)), compiled))
        if found[-1][0] > found[-1][1]:
            unproved[number] = pair
    # The time that the easy ones have left goes to the hard ones.
    for done, (number, pair) in enumerate(unproved.items()):
        if budget.stop_reason():
            break
        upper, lower = _solved(pair, budget.part(1 / (len(unproved) - done)), compiled)
        found[number] = min(upper, found[number][0]), max(lower, found[number][1])
    return found


def _shuffled(prepared: Prepared, shuffles: int, seed: int) -> Iterator[SlotPair]:
    """Each main unit is one label. They change places in the second tree; its germline stays."""
    a, b = prepared.sides["a"], prepared.sides["b"]
    units = np.flatnonzero(prepared.is_main & (prepared.sizes > 0))
    node_a, places, rng = a.node_of[units], b.node_of[units].tolist(), random.Random(seed)
    for _ in range(shuffles):
        rng.shuffle(places)
        yield slot_pair_of(a.tree.parents, node_a, b.tree.parents, np.array(places))


def _uses_compiled_search(nodes: int, budget: Budget) -> bool:
    if loading.is_loaded():
        return True
    pays = _COMPILED_FROM_NODES <= nodes <= MAX_NODES and budget.remaining > _SECONDS_TO_LOAD
    return pays and not budget.stop_reason() and loading.get_ready(may_compile_here=False)


def _solved(pair: SlotPair, budget: Budget, compiled: bool) -> Bounds:
    if not (compiled and width_for(pair.a, pair.b) == MAX_NODES):
        solution = shortest_script(pair, budget, math.inf, use_kernel=len(pair.a) > MAX_NODES)
        return solution.cost, solution.lower_bound
    search = PairSearch(pair.a, pair.b, pair.root, MAX_NODES, pair.clones)
    steps = max(1, int(_SECONDS_AT_A_TIME / search.step_seconds))
    search.advance(steps)
    while search.lower_bound < search.upper_bound and not budget.stop_reason():
        search.advance(steps)
    return search.upper_bound, search.lower_bound
