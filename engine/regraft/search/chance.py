"""How far apart two trees of these shapes are by chance; see docs/structure.md."""

import random
from collections.abc import Iterator

import numpy as np

from regraft.base.budget import Budget
from regraft.prepare import Prepared
from regraft.prepare.slots import SlotPair, slot_pair_of
from regraft.search.measures import Bounds, script_bounds, uses_compiled_search


def shuffled_distances(
    prepared: Prepared, shuffles: int, seed: int, budget: Budget
) -> list[Bounds]:
    """Bounds on the distance of each shuffle that was reached in time, in the order drawn."""
    compiled = uses_compiled_search(int(prepared.is_main.sum()), budget)
    found: list[Bounds] = []
    unproved: dict[int, SlotPair] = {}
    for number, pair in enumerate(_shuffled(prepared, shuffles, seed)):
        if budget.stop_reason():
            break
        found.append(script_bounds(pair, budget.part(1 / (shuffles - number)), compiled))
        if found[-1][0] > found[-1][1]:
            unproved[number] = pair
    # The time that the easy ones have left goes to the hard ones.
    for done, (number, pair) in enumerate(unproved.items()):
        if budget.stop_reason():
            break
        upper, lower = script_bounds(pair, budget.part(1 / (len(unproved) - done)), compiled)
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
