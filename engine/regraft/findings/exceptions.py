"""Each exception to the agreement, once: where it lies in each tree, and whether it is a tie."""

from typing import NamedTuple

import numpy as np

from regraft.findings.places import place_of
from regraft.model.relations import AFTER, BEFORE, RELATIONS, SAME, SEPARATE
from regraft.results.differences import Difference
from regraft.results.positions import Positions
from regraft.wording.trace import Trace, trace

# Each of these is held against every unit.
MOST_TOLD = 200


class Told(NamedTuple):
    """Exceptions that lie alike. `tie` is None for those that are certain."""

    subject: Trace
    a: Trace
    b: Trace
    tie: Trace | None

    def in_words(self, trees: list[str]) -> Trace:
        """The same as running text, for trees of these names."""
        return trace(
            "finding-exception",
            subject=self.subject.evidence["subject"],
            trees=trees,
            places=[self.a.evidence, self.b.evidence],
            rivals=self.tie.evidence.get("rivals") if self.tie else None,
            certain=self.tie is None,
        )


def told(positions: Positions, difference: Difference) -> Told:
    a, b = (_place(positions, difference, side) for side in (0, 1))
    tie = None
    if difference.blame == "tied":
        tie = trace("finding-tie", rivals=positions.group(difference.rivals))
    elif difference.blame == "unsettled":
        tie = trace("finding-unsettled")
    return Told(trace("finding-names", subject=positions.group(difference.units)), a, b, tie)


def _place(positions: Positions, difference: Difference, side: int) -> Trace:
    """Where they lie, and how they stand to the agreed mutations that they are in conflict with."""
    tree = (positions.a, positions.b)[side]
    place = place_of(positions, tree, tree.node_of[difference.units].tolist())
    said = place["after"]["labels"][0] if place["after"] else None
    contrasts = {}
    for relation in (AFTER, SAME, BEFORE, SEPARATE):
        parts = [
            units for pattern, units in difference.conflicts.items() if pattern[side] == relation
        ]
        if parts:
            units = np.concatenate(parts)
            others = positions.group(units, without=said)
            if others["count"]:
                contrasts[RELATIONS[relation]] = others
    return trace("finding-exception-place", place=place, contrasts=contrasts)
