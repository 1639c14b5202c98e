"""The clones of a consensus where the trees' clones differ: matched by main units, then voted on.

The largest main bundles found the clones, and the trees vote on where each other bundle goes.
"""

from collections.abc import Callable

import numpy as np

from regraft.base.budget import Budget
from regraft.many.consensus.growing import NO_CLONE, GrowingTree
from regraft.many.consensus.places import SEEN_AFTER, SEEN_BEFORE, SEEN_SAME, Places
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import BoolArray, IntArray

# Gives a better tree on some clones, from the bundles whose orders it must keep, and a first tree.
Arranger = Callable[[list[IntArray], list[IntArray], IntArray], IntArray]


def voted_clones(
    places: Places, wanted: BoolArray, measure: str, arrange: Arranger, budget: Budget
) -> tuple[list[IntArray], IntArray]:
    """Clones of the wanted bundles, and a tree on them that keeps every order of all the trees.

    Raises:
        SearchStopped: the budget ran out.
    """
    is_loss = np.isin(np.arange(len(wanted)), list(places.gain_of))
    main = np.flatnonzero(places.main(wanted))
    main = main[np.lexsort((-places.sizes[main], is_loss[main]))]
    founders, matches = _matched(places, main, budget)
    growing = GrowingTree(places, measure)
    for founder in _from_the_top(places, founders[~is_loss[founders]]):
        budget.check()
        growing.add_clone(founder)

    rest = np.flatnonzero(wanted & (growing.clone_of == NO_CLONE))
    votes = _votes(places, matches, rest, budget)
    if len(growing) and not is_loss[rest].all():
        cores = growing.clones()
        likely = growing.clone_of.copy()
        likely[rest] = growing.clone_of[founders][votes.argmax(axis=1)]
        clones = [np.flatnonzero(likely == clone) for clone in range(len(cores))]
        growing.parents = arrange(clones, cores, growing.parents)
    # The surest go first, so that where an order forbids a place, a doubtful bundle yields.
    doubt = -votes.max(axis=1, initial=0)
    order = np.lexsort((-places.sizes[rest], doubt, ~np.isin(rest, founders), is_loss[rest]))
    votes_of = dict(zip(rest[order].tolist(), votes[order], strict=True))
    strays = ~np.isin(np.arange(len(wanted)), main)
    grown = _grown(growing.copy(), founders, votes_of, strays, budget)
    if (wanted & ~is_loss & (grown.clone_of == NO_CLONE)).any():
        grown = _grown(growing, founders, votes_of, np.zeros_like(strays), budget)
    return grown.clones(), grown.parents


def _grown(
    growing: GrowingTree,
    founders: IntArray,
    votes_of: dict[int, FloatArray],
    strays: BoolArray,
    budget: Budget,
) -> GrowingTree:
    """The tree with these bundles too. The votes are for the founders' clones."""
    waiting = list(votes_of)[::-1]
    while waiting:
        budget.check()
        bundle, numbers = waiting.pop(), growing.clone_of[founders]
        if bundle in founders:
            growing.add_clone(bundle)
        else:
            exist = numbers != NO_CLONE
            votes = np.bincount(numbers[exist], votes_of[bundle][exist], len(growing))
            waiting += growing.join(bundle, votes.astype(np.float64), strays)
    return growing


def _matched(places: Places, main: IntArray, budget: Budget) -> tuple[IntArray, list[list[int]]]:
    """The founders, and for each the main bundles that share its node in most of the weight."""
    nodes, half = np.ascontiguousarray(places.spans.starts.T), places.weights.sum() / 2
    founders = np.zeros(0, dtype=np.int64)
    matches: list[list[int]] = []
    for bundle in main.tolist():
        budget.check()
        met = np.flatnonzero(places.seen[bundle, founders] & SEEN_SAME)
        together = (nodes[founders[met]] == nodes[bundle]) & places.present[:, bundle]
        weights = together @ places.weights
        if weights.max(initial=0) > half:
            matches[met[weights.argmax()]].append(bundle)
        else:
            founders = np.append(founders, bundle)
            matches.append([bundle])
    return founders, matches


def _votes(
    places: Places, matches: list[list[int]], bundles: IntArray, budget: Budget
) -> FloatArray:
    """For each of these and each match, the weight of the trees that put it on a matched node."""
    nodes = places.numbered_throughout()
    theirs, count = np.ascontiguousarray(nodes[:, bundles].T), nodes.max() + 1
    votes = np.zeros((len(bundles), len(matches)))
    for at, match in enumerate(matches):
        budget.check()
        is_matched = np.zeros(count, dtype=bool)
        is_matched[nodes[:, match]], is_matched[0] = True, False
        votes[:, at] = is_matched[theirs] @ places.weights
    return votes


def _from_the_top(places: Places, bundles: IntArray) -> list[int]:
    """Those come first that fewest others precede without dispute."""
    seen = places.seen[np.ix_(bundles, bundles)]
    earlier = np.count_nonzero(seen & (SEEN_BEFORE | SEEN_AFTER) == SEEN_BEFORE, axis=0)
    order: list[int] = bundles[np.argsort(earlier, kind="stable")].tolist()
    return order
