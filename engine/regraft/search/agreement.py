"""The fewest exceptions of a prepared pair, and what holds of them under other pairings."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.prepare import Prepared
from regraft.solvers.agreement import Chains, Cover, least_exceptions
from regraft.solvers.pairings import MOST_OPTIONS, PairingSearch, option_count

_MOST_RIVALS = 500
_SHARE_FOR_RIVALS = 0.25


def least_cover_of(prepared: Prepared, budget: Budget, *, ties: bool = True) -> Cover:
    """The exceptions under the pair's own pairing, claiming only what no rival pairing undoes."""
    cover = _cover(prepared, budget, ties=ties and prepared.is_settled)
    if not prepared.is_settled and cover.weight > 0:
        return _for_any_pairing(prepared, cover, budget)
    if ties and prepared.pairing == "tied" and cover.certain.any():
        return _for_tied_pairings(prepared, cover, budget.part(_SHARE_FOR_RIVALS))
    return cover


def agreed_range(prepared: Prepared, budget: Budget) -> tuple[int, int]:
    """`agreed` and `upper_bound` alone. With no time left, they come from one greedy pass."""
    cover = _cover(prepared, budget, ties=False)
    return prepared.shared - cover.weight, prepared.shared - cover.lower_bound


def _cover(
    prepared: Prepared, budget: Budget, *, ties: bool, left_out: Iterable[str] = ()
) -> Cover:
    weights = prepared.sizes.copy()
    for label in left_out:
        weights[prepared.unit_of[label]] -= 1
    a = Chains(prepared.a, prepared.sides["a"].node_of)
    b = Chains(prepared.b, prepared.sides["b"].node_of)
    return least_exceptions(a, b, weights, budget, ties=ties)


def _for_any_pairing(prepared: Prepared, cover: Cover, budget: Budget) -> Cover:
    """Where the pairing is not settled, only the labels that occur once bound the agreement."""
    copies = prepared.copies.keys() & prepared.unit_of.keys()
    bound = _cover(prepared, budget, ties=False, left_out=copies).lower_bound
    nothing = np.zeros_like(cover.chosen)
    return replace(cover, lower_bound=bound, certain=nothing, tied=nothing, settled=False)


def _for_tied_pairings(prepared: Prepared, cover: Cover, budget: Budget) -> Cover:
    """A unit stays certain only if it is under each pairing that may be as good as this one."""
    copies = prepared.copies
    own = blamed = _blamed(prepared, cover)
    try:
        for rival in _rivals(prepared, budget):
            found = _cover(rival, budget, ties=True)
            # One that agrees more needs more changes, or it would have been taken.
            if found.lower_bound <= cover.weight <= found.weight:
                blamed = blamed & _blamed(rival, found)
            if not blamed:
                break
    except SearchStopped:
        blamed = Counter()
    spared, certain = own - blamed, cover.certain.copy()
    for unit in np.flatnonzero(certain).tolist():
        certain[unit] = not any(spared[copies.get(x, x)] for x in prepared.labels_of(unit))
    return replace(cover, certain=certain, settled=cover.settled and not spared)


def _blamed(prepared: Prepared, cover: Cover) -> Counter[str]:
    copies, units = prepared.copies, np.flatnonzero(cover.certain).tolist()
    return Counter(copies.get(x, x) for unit in units for x in prepared.labels_of(unit))


def _rivals(prepared: Prepared, budget: Budget) -> Iterator[Prepared]:
    """Every pairing that needs no more changes than this one, and perhaps some that do."""
    repeats = prepared.repeats
    assert repeats
    if option_count(repeats.nodes) > MOST_OPTIONS:
        raise SearchStopped("model-size")
    moves = int(np.count_nonzero(prepared.a != prepared.b))
    search = PairingSearch(repeats.trees, repeats.firm_pairs, repeats.nodes)
    for count, pairing in enumerate(search.below(lambda: moves + 1, budget)):
        if count == _MOST_RIVALS:
            raise SearchStopped("model-size")
        yield repeats.prepared(pairing)
