"""The values of one estimated tree: by formula, or by search."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from regraft.base.budget import Budget
from regraft.measures import pair_counts
from regraft.measures.companions import values_of
from regraft.measures.overlay import Overlay, TooLargeError
from regraft.measures.table import (
    AGREEMENT,
    LINK_AND_CUT,
    OMLTD,
    PERMUTATION,
    REARRANGEMENT,
    STRUCTURE,
    TABLE,
)
from regraft.prepare import Prepared
from regraft.prepare.strays import without_strays
from regraft.results.comparison import Comparison
from regraft.search.agreement import agreed_range
from regraft.search.distances import moves_alone, relabelling_alone
from regraft.search.least import UNDEFINED
from regraft.search.measures import script_bounds

PAIR_SIDES = ("truth", "estimate", "both")


class Value(NamedTuple):
    """A value as found, and the least and the most that it can be."""

    value: float
    least: float
    most: float


class NoValue(NamedTuple):
    """`cause` is "undefined", "too-large", "refused", "time-limit" or "cancelled"."""

    cause: str
    detail: str = ""


Outcome = Value | NoValue
Outcomes = dict[str, Outcome]
PairCounts = dict[str, list[float]]


def by_formula(names: Sequence[str], overlay: Overlay) -> list[tuple[Outcomes, PairCounts]]:
    """For each pair of the overlay, the values, and the counts behind those that count pairs."""
    found: list[tuple[Outcomes, PairCounts]] = [({}, {}) for _ in range(len(overlay))]
    kinds = set()
    for name in names:
        try:
            column = [exact(name, value) for value in values_of(TABLE[name], overlay).tolist()]
        except TooLargeError as error:
            column = [NoValue("too-large", str(error))] * len(overlay)
        else:
            match TABLE[name].compute:
                case ("pair_counts", _, kind):
                    kinds.add(kind)
        for (outcomes, _), outcome in zip(found, column, strict=True):
            outcomes[name] = outcome
    for kind in kinds:
        for (_, counts), own in zip(found, pair_counts.counts(overlay, kind).T, strict=True):
            counts[kind] = own.tolist()
    return found


def exact(name: str, value: float) -> Outcome:
    if math.isnan(value):
        return NoValue("undefined", TABLE[name].undefined or "")
    return Value(value, value, value)


def by_search(names: Collection[str], pair: Prepared, budget: Budget, compiled: bool) -> Outcomes:
    """What a comparison would give, at a fraction of its cost, for a pair without repeats.

    The searches that usually end soonest go first, and leave their time to the others.
    """
    found: Outcomes = {}
    if PERMUTATION in names:
        solution = relabelling_alone(pair, budget, math.inf)
        shapes_differ = solution.cost >= UNDEFINED
        found[PERMUTATION] = exact(PERMUTATION, math.nan if shapes_differ else solution.cost)
    if AGREEMENT in names or OMLTD in names:
        found |= _of_agreement(*agreed_range(pair, budget.part(0.5)), pair.shared)
    if STRUCTURE in names and pair.has_strays:
        found[STRUCTURE] = _distance(
            *script_bounds(without_strays(pair), budget.part(0.5), compiled)
        )
    if LINK_AND_CUT in names:
        solution = moves_alone(pair, budget.part(0.5), math.inf)
        found[LINK_AND_CUT] = _distance(solution.cost, solution.lower_bound)
    if REARRANGEMENT in names or (STRUCTURE in names and not pair.has_strays):
        found[REARRANGEMENT] = _distance(*script_bounds(pair, budget, compiled))
        found.setdefault(STRUCTURE, found[REARRANGEMENT])
    return {name: found[name] for name in names}


def of_comparison(names: Collection[str], comparison: Comparison) -> Outcomes:
    """Each distance is the least over every order within the clones, and every pairing."""
    script = comparison.rearrangement
    found = {REARRANGEMENT: _distance(script.distance, script.lower_bound)}
    if AGREEMENT in names or OMLTD in names:
        agreement = comparison.agreement
        found |= _of_agreement(agreement.agreed, agreement.upper_bound, agreement.shared)
    if STRUCTURE in names:
        found[STRUCTURE] = _distance(
            comparison.structure.distance, comparison.structure.lower_bound
        )
    if PERMUTATION in names:
        relabelling = comparison.permutation.least or comparison.permutation
        found[PERMUTATION] = _distance(relabelling.distance, relabelling.lower_bound)
    if LINK_AND_CUT in names:
        moves = comparison.link_and_cut.least or comparison.link_and_cut
        found[LINK_AND_CUT] = _distance(moves.distance, moves.lower_bound)
    return {name: found[name] for name in names}


def narrowed(name: str, known: Outcome | None, found: Outcome) -> Outcome:
    """What two searches for one value have proved between them."""
    if not (isinstance(known, Value) and isinstance(found, Value)):
        return known if isinstance(known, Value) else found
    least, most = max(known.least, found.least), min(known.most, found.most)
    return Value(least if TABLE[name].is_similarity else most, least, most)


def _distance(distance: int | None, lower_bound: int | None) -> Outcome:
    """Only the permutation distance can lack one."""
    if distance is not None and lower_bound is not None:
        return Value(distance, lower_bound, distance)
    if lower_bound is None:
        return exact(PERMUTATION, math.nan)
    return NoValue("undefined", "no pairing of copies that was tried gives the trees one shape")


def _of_agreement(agreed: int, upper_bound: int, shared: int) -> Outcomes:
    omltd = _distance(2 * (shared - agreed), 2 * (shared - upper_bound))
    if not shared:
        return {AGREEMENT: exact(AGREEMENT, math.nan), OMLTD: omltd}
    return {AGREEMENT: Value(agreed / shared, agreed / shared, upper_bound / shared), OMLTD: omltd}
