"""What the trees never dispute, as rules that a consensus must keep; see docs/consensus.md."""

import numpy as np
from numpy.typing import NDArray

from regraft.many.consensus.places import (
    SEEN_AFTER,
    SEEN_BEFORE,
    SEEN_SAME,
    SEEN_SEPARATE,
    Places,
)
from regraft.model.arrays import BoolArray, IntArray
from regraft.solvers.consensus.rules import Rules, ancestors

Seen = NDArray[np.uint8]


def always_in_line(seen: Seen) -> BoolArray:
    """Each tree that has both puts them on one path from the root."""
    in_line: BoolArray = (seen != 0) & (seen & SEEN_SEPARATE == 0)
    return in_line


def never_before(seen: Seen) -> BoolArray:
    """No tree puts the first above the second, and they are not merely left open in one clone."""
    left_open = seen & (SEEN_SAME | SEEN_AFTER) == SEEN_SAME
    never: BoolArray = (seen != 0) & (seen & SEEN_BEFORE == 0) & ~left_open
    return never


def rules_among(places: Places, clones: list[IntArray]) -> Rules:
    """A rule holds for two clones if it does for any two of their bundles."""
    barred, in_line = np.zeros((2, len(clones), len(clones)), dtype=bool)
    order, starts = np.concatenate(clones), np.cumsum([0, *map(len, clones[:-1])])
    for number, clone in enumerate(clones):
        seen = places.seen[clone]
        barred[number] = np.logical_or.reduceat(never_before(seen).max(axis=0)[order], starts)
        in_line[number] = np.logical_or.reduceat(always_in_line(seen).max(axis=0)[order], starts)
    if places.gain_of:
        clone_of = {bundle: at for at, clone in enumerate(clones) for bundle in clone.tolist()}
        for loss, gains in places.gain_of.items():
            for gain in gains:
                if loss in clone_of and gain in clone_of:
                    upper, lower = clone_of[gain], clone_of[loss]
                    in_line[upper, lower] = in_line[lower, upper] = barred[lower, upper] = True
    np.fill_diagonal(barred, False)
    np.fill_diagonal(in_line, False)
    return Rules(barred, in_line)


def broken_orders(places: Places, clones: list[IntArray], parents: IntArray) -> IntArray:
    """(earlier, later) bundles, so ordered in every tree but not in this one of a bundle a node."""
    bundles = np.concatenate(clones)
    seen = places.seen[np.ix_(bundles, bundles)]
    found: IntArray = bundles[np.argwhere((seen == SEEN_BEFORE) & ~ancestors(parents))]
    return found
