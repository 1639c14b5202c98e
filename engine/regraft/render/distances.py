"""A comparison's distances and measures, each with what it is and whether it is proved."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison


def shown_distances(comparison: "Comparison", *, every: bool = False) -> dict[str, str]:
    """Each is the least over all orders within clones, unless one order was asked for.

    Where there are strays, the last two count little but scatter and are slow to find. They are
    then given only with `every`.
    """
    result = comparison.rearrangement
    changes = next(x for x in comparison.headline.details if x.code == "summary-changes")
    fewest = (
        "the fewest for what was assumed" if changes.evidence["assumed"] else "proved the fewest"
    )

    def with_proof(lower_bound: int, distance: int, scope: str = "") -> str:
        proof = fewest if lower_bound == distance else "the fewest is not proved"
        return _figure(lower_bound, distance, scope + proof)

    shown, scope = {}, ""
    if comparison.has_strays:
        structure, scope = comparison.structure, "with the strays; "
        without = "without the strays; "
        shown["Structure"] = with_proof(structure.lower_bound, structure.distance, without)
    shown["Rearrangement"] = with_proof(result.lower_bound, result.distance, scope)
    if comparison.has_strays and not every:
        return shown
    moves = comparison.link_and_cut.least or comparison.link_and_cut
    swaps = comparison.permutation.least or comparison.permutation
    shapes = "the trees differ in shape" + ("" if swaps.exact else " in every pairing tried")
    return shown | {
        "Link-and-cut": _figure(moves.lower_bound, moves.distance, "moves alone"),
        "Permutation": f"not defined ({shapes})"
        if swaps.distance is None
        else _figure(swaps.lower_bound or 0, swaps.distance, "relabelling alone"),
    }


def shown_measures(measures: Mapping[str, float | None]) -> dict[str, str]:
    """Each measure's title, and its figure with what that is and which way is closer."""
    if not measures:  # as in most comparisons, which then need not load the table
        return {}
    from regraft.measures.table import TABLE
    from regraft.wording.score import explained

    rows = [(TABLE[name], value) for name, value in measures.items()]
    return {
        row.title: explained(value, row.meaning, row.scale, row.undefined, row.limit.applies)
        for row, value in rows
    }


def _figure(lower_bound: int, distance: int, meaning: str) -> str:
    between = f"between {lower_bound:,} and " if lower_bound < distance else ""
    return f"{between}{distance:,} ({meaning})"
