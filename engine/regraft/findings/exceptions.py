"""Each difference, once: where its mutations lie in each tree, and how many cells it touches."""

from typing import Any, NamedTuple

import numpy as np

from regraft.findings.places import place_of
from regraft.model.relations import AFTER, BEFORE, RELATIONS, SAME, SEPARATE
from regraft.results.cells import Cells
from regraft.results.clone_points import CloneAccount, Moved
from regraft.results.differences import Difference
from regraft.results.positions import Positions
from regraft.wording.phrases import CROWD
from regraft.wording.trace import Trace, trace

# Each of these is held against every unit.
MOST_TOLD = 200


class Told(NamedTuple):
    """Exceptions that lie alike, or a clone that is placed differently.

    Attributes:
        a, b: its place in each tree, without what it says of crowds of other mutations.
        tie: None for exceptions that are certain, and for clones.
        cells: the share of cells that it puts in dispute, if a tree has shares.
        in_words: its places and its tie in full, as running text.
    """

    subject: Trace
    a: Trace
    b: Trace
    tie: Trace | None
    cells: Trace | None
    in_words: Trace


def told(positions: Positions, difference: Difference, trees: list[str]) -> Told:
    places = [_place(positions, difference, side) for side in (0, 1)]
    subject = positions.group(difference.units)
    tie = rivals = None
    if difference.blame == "tied":
        rivals = positions.group(difference.rivals)
        tie = trace("finding-tie", rivals=rivals)
    elif difference.blame == "unsettled":
        tie = trace("finding-unsettled")
    in_words = trace(
        "finding-exception",
        subject=subject,
        trees=trees,
        places=places,
        rivals=rivals,
        certain=tie is None,
    )
    brief = list(map(_without_crowds, places))
    a, b = (
        trace("finding-exception-place", **place)
        for place in (places if brief[0] == brief[1] else brief)
    )
    cells = _cells(difference.cells)
    return Told(trace("finding-names", subject=subject), a, b, tie, cells, in_words)


def told_clone(clones: CloneAccount, moved: Moved, trees: list[str]) -> Told:
    called = clones.subject_of(moved)
    subject = trace("finding-moved-clone", subject=moved.subject, clone=called["clone"])
    numbered, size = called["side"] is not None, moved.subject["count"]
    a, b = (
        trace("finding-clone-place", trees=trees, place=place, size=size, numbered=numbered)
        for place in moved.places
    )
    return Told(subject, a, b, None, _cells(moved.cells), clones.in_words(moved))


def _cells(cells: Cells) -> Trace | None:
    if cells.largest is None:
        return None
    figures = {share for side in (cells.a, cells.b) if side for share in side.disputed}
    return trace("finding-cells", most=cells.largest, several=len(figures) > 1)


def _without_crowds(place: dict[str, Any]) -> dict[str, Any]:
    contrasts = place["contrasts"].items()
    return place | {
        "contrasts": {way: group for way, group in contrasts if group["count"] <= CROWD}
    }


def _place(positions: Positions, difference: Difference, side: int) -> dict[str, Any]:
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
    return {"place": place, "contrasts": contrasts}
