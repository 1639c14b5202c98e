"""Prices, by subgradient steps. Any that are not negative give a true bound; these give a low one.

The constants were fitted to take few steps, on real posteriors and on random trees.
"""

import numpy as np

from regraft.base.jit import kernel_helper
from regraft.solvers.rearrangement.small.workspace import MAX_PRICE, NONE, UNIT, Record

# The first guess, in UNITs.
_BASE = 0.55
_LEAF = -0.2
_FORK = 0.2
_SHARED_EDGE = 0.3
# The steps.
_STRIDE = 0.6
_DECAY = 0.97
_MOMENTUM = 0.65
_AIM = 0.6  # each step aims this far above the best score: below 1, which would be a proof


@kernel_helper
def guess_prices(work: Record, a: Record, b: Record) -> None:
    """An image costs more if it has several children, or children that both trees give it."""
    prices, twin = work["prices"][0], work["twin"]
    for v in range(work["n"]):
        guess = _BASE
        if b["degree"][v] == 0:
            guess += _LEAF
        elif b["degree"][v] > 1:
            guess += _FORK
        prices[v] = UNIT * guess
    for u in range(1, work["n"]):
        above = b["parent"][twin[u]]
        if above == twin[a["parent"][u]]:
            prices[above] += UNIT * _SHARED_EDGE
    prices[0] = 0


@kernel_helper
def round_prices(work: Record) -> None:
    prices = work["prices"][work["depth"]]
    for v in range(len(prices)):
        work["price"][v] = np.int16(min(max(prices[v], np.float32(0)), np.float32(MAX_PRICE)))
    for k in range(work["loose_count"]):
        work["worth"][work["loose"][k]] = UNIT - np.int16(work["discounts"][work["depth"], k])


@kernel_helper
def move_prices(work: Record, a: Record, b: Record, bound: int) -> None:
    """Raise the prices of shared images and lower those of unused ones, to bring `bound` down."""
    n, prices, direction = work["n"], work["prices"][work["depth"]], work["direction"]
    is_first = work["steps"] == 0
    work["stride"] = _STRIDE if is_first else work["stride"] * _DECAY
    momentum = np.float32(0 if is_first else _MOMENTUM)
    for v in range(len(prices)):
        direction[v] = momentum * direction[v] - np.float32(1 if v < n else 0)
    for u in range(n):
        if work["choice"][u] != NONE:
            direction[work["choice"][u]] += 1
    for v in range(len(prices)):
        direction[v] = direction[v] if prices[v] > 0 else max(direction[v], np.float32(0))
    norm = 0.0
    for v in range(n):
        norm += float(direction[v] * direction[v])
    # A unit is discounted while several runs start in its clones.
    discounts, heading, choice = (
        work["discounts"][work["depth"]],
        work["discount_direction"],
        work["choice"],
    )
    for k in range(work["loose_count"]):
        unit, starts = work["loose"][k], 0
        for u in range(a["top"][unit], a["end"][unit]):
            v = choice[u]
            if v != NONE and b["top"][v] == b["top"][work["twin"][unit]]:
                is_start = u == a["top"][u] or v == b["top"][v] or choice[u - 1] + 1 != v
                starts += 1 if is_start else 0
        heading[k] = momentum * heading[k] + np.float32(starts - 1)
        if discounts[k] <= 0:
            heading[k] = max(heading[k], np.float32(0))
        norm += float(heading[k] * heading[k])
    drop = bound - (work["score"] + _AIM) * UNIT
    length = np.float32(work["stride"] * drop / max(norm, 1.0))
    for v in range(len(prices)):
        prices[v] = max(prices[v] + length * direction[v], np.float32(0))
    for k in range(work["loose_count"]):
        discounts[k] = min(max(discounts[k] + length * heading[k], np.float32(0)), np.float32(UNIT))
