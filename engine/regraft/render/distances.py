"""A comparison's three distances, each with what it is and whether it is proved."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison


def shown_distances(comparison: "Comparison") -> dict[str, str]:
    """Each is the least over all orders within clones, unless one order was asked for."""
    result = comparison.rearrangement
    moves = comparison.link_and_cut.least or comparison.link_and_cut
    swaps = comparison.permutation.least or comparison.permutation
    changes = next(x for x in comparison.headline.details if x.code == "summary-changes")
    proof = (
        "the fewest for what was assumed" if changes.evidence["assumed"] else "proved the fewest"
    )
    shapes = "the trees differ in shape" + ("" if swaps.exact else " in every pairing tried")
    return {
        "Rearrangement": _figure(
            result.lower_bound,
            result.distance,
            proof if result.exact else "the fewest is not proved",
        ),
        "Link-and-cut": _figure(moves.lower_bound, moves.distance, "moves alone"),
        "Permutation": f"not defined ({shapes})"
        if swaps.distance is None
        else _figure(swaps.lower_bound or 0, swaps.distance, "relabelling alone"),
    }


def _figure(lower_bound: int, distance: int, meaning: str) -> str:
    between = f"between {lower_bound:,} and " if lower_bound < distance else ""
    return f"{between}{distance:,} ({meaning})"
