"""The tree with the least summed distance to the candidates; see docs/consensus.md.

A pair of labels in the consensus has a price: the weight of the trees that lack it, less that of
the trees that have it. Nothing here may depend on the order in which the trees came.
"""

from dataclasses import dataclass, replace

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.many.consensus.orders import rules_among
from regraft.many.consensus.tally import ANCESTOR_DESCENDANT, PairTally
from regraft.many.consensus.vote import voted_clones
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.solvers.consensus.ancestry import cheapest_by_ancestors
from regraft.solvers.consensus.arborescence import cheapest_by_edges
from regraft.solvers.consensus.edges import cheapest_by_edges_under
from regraft.solvers.consensus.rules import PricedTree, Rules

MOST_CENTRAL_TREES = 8
_EQUAL_COSTS = 1e-13
_EQUAL_SUPPORT = 1e-9
_SHARE_FOR_A_FIRST_TREE = 0.3
_SECONDS_FOR_ANY_VOTE = 0.3


@dataclass(frozen=True)
class Nearest:
    """A tree on clones of bundles.

    Attributes:
        bare_cost: that of the best tree found on these clones, if no rule had to be kept.
        bare_breaks_orders: whether that tree relates two labels as no candidate does.
    """

    clones: list[IntArray]
    parents: IntArray
    cost: float
    lower_bound: float
    bare_cost: float
    bare_breaks_orders: bool = False


@dataclass(frozen=True)
class Central:
    """A candidate that costs least."""

    tree: int
    clones: list[IntArray]
    parents: IntArray
    cost: float


def central_trees(tally: PairTally) -> list[Central]:
    """Those that tie, each with other clones."""
    places, found = tally.places, {}
    for tree in places.in_own_order(tally.nearly_cheapest_trees()):
        clones = places.clones_in(tree)
        parents = places.parents_among(clones, tree)
        key = tuple(clone.tobytes() for clone in clones)
        if key not in found:
            found[key] = Central(tree, clones, parents, tally.cost(clones, parents))
        if places.same_clones or len(found) == MOST_CENTRAL_TREES:
            break
    least = min(each.cost for each in found.values())
    return [each for each in found.values() if is_no_dearer(each.cost, least)]


def is_no_dearer(cost: float, other: float) -> bool:
    """Whole costs of up to 13 digits are compared exactly."""
    return cost <= other * (1 + _EQUAL_COSTS)


def nearest(tally: PairTally, central: list[Central], budget: Budget) -> Nearest | None:
    """The best of the trees on a central tree's clones and on the voted ones, if there are any."""
    places = tally.places
    wanted: BoolArray = 2 * (places.weights @ places.present) > tally.total
    for loss, gains in places.gain_of.items():
        wanted[loss] &= wanted[gains].all()
    # A tree may be central only because it leaves much out.
    usable = [each for each in central if _is_complete(tally, each, wanted)]
    trials = [(each.clones, each.parents) for each in usable]
    is_vote_missing = False
    if not places.same_clones and wanted.any():
        try:
            trials.append(_voted(tally, wanted, budget, is_needed=not trials))
        except SearchStopped:
            is_vote_missing = True
    found = [
        _on(tally, clones, start, budget.part(1 / (len(trials) - at)))
        for at, (clones, start) in enumerate(trials)
        if clones
    ]
    if not found:
        return None
    least = min(each.cost for each in found)
    best = next(each for each in found if is_no_dearer(each.cost, least))
    if usable and is_no_dearer(usable[0].cost, best.cost):
        # Of equally near trees, one that a method really gave is the safest.
        best = replace(found[0], parents=usable[0].parents, cost=usable[0].cost)
    bound = 0 if is_vote_missing else min(each.lower_bound for each in found)
    bare = min(found, key=lambda each: each.bare_cost)
    return replace(
        best,
        lower_bound=best.cost if is_no_dearer(best.cost, bound) else bound,
        bare_cost=bare.bare_cost,
        bare_breaks_orders=bare.bare_breaks_orders,
    )


def _is_complete(tally: PairTally, central: Central, wanted: BoolArray) -> bool:
    """Whether it has the wanted bundles, and the gain of each of its losses."""
    places = tally.places
    present, spans = places.present[central.tree], places.spans[central.tree]
    gains_are_above = all(
        spans[gains].at_or_before(spans[loss]).all()
        for loss, gains in places.gain_of.items()
        if present[loss] and not places.same_clones
    )
    return bool(present.any() and present[wanted].all() and gains_are_above)


def _voted(
    tally: PairTally, wanted: BoolArray, budget: Budget, *, is_needed: bool
) -> tuple[list[IntArray], IntArray]:
    def arrange(clones: list[IntArray], cores: list[IntArray], start: IntArray) -> IntArray:
        return _on(tally, clones, start, budget.part(_SHARE_FOR_A_FIRST_TREE), cores).parents

    own = Budget(None) if is_needed else budget.part(1, at_least=_SECONDS_FOR_ANY_VOTE)
    return voted_clones(tally.places, wanted, tally.measure, arrange, own)


def _on(
    tally: PairTally,
    clones: list[IntArray],
    start: IntArray,
    budget: Budget,
    ruled: list[IntArray] | None = None,
) -> Nearest:
    """The nearest tree on these clones. The rules are those of the `ruled` part of each."""
    places = tally.places
    rules = None if places.is_plain else rules_among(places, ruled or clones).kept_by(start)
    search = _by_ancestors if tally.measure == ANCESTOR_DESCENDANT else _by_edges
    found, bare = search(tally, clones, start, rules, budget)
    cost = tally.cost(clones, found.parents)
    bound = max(cost - (found.price - found.lower_bound), 0)
    if bare is found.parents:
        return Nearest(clones, found.parents, cost, bound, cost)
    breaks_orders = rules is not None and bool(rules.broken_by(bare).any())
    return Nearest(clones, found.parents, cost, bound, tally.cost(clones, bare), breaks_orders)


def _by_ancestors(
    tally: PairTally, clones: list[IntArray], start: IntArray, rules: Rules | None, budget: Budget
) -> tuple[PricedTree, IntArray]:
    """The best tree that keeps the rules, and the best of any."""
    prices, one_root = tally.prices(clones), not tally.places.germline
    found = cheapest_by_ancestors(prices, start, budget, one_root=one_root, rules=rules)
    if rules is None or found.lower_bound < found.price:
        return found, found.parents
    rest = budget.part(_SHARE_FOR_A_FIRST_TREE)
    return found, cheapest_by_ancestors(prices, found.parents, rest, one_root=one_root).parents


def _by_edges(
    tally: PairTally, clones: list[IntArray], start: IntArray, rules: Rules | None, budget: Budget
) -> tuple[PricedTree, IntArray]:
    """Likewise. Without rules, this is the consensus of Govek, Sikes and Oesper."""
    one_root, nodes = not tally.places.germline, np.arange(len(clones))

    def cheapest(table: FloatArray) -> IntArray:
        return cheapest_by_edges(table[:-1], table[-1], one_root=one_root)

    # The last row is the germline, which makes no pairs. So does having no parent at all.
    prices = np.vstack([tally.prices(clones), np.zeros(len(clones))])
    bare = cheapest(prices)
    if rules is None:
        return PricedTree(bare, 0, 0), bare
    sizes, support = np.append(tally.sizes(clones), 0), tally.support(clones)
    if one_root:
        support[NO_PARENT] = 0
    usual = cheapest(-support)
    barred = (sizes[:, None] < sizes[usual]) & (support < support[usual, nodes] - _EQUAL_SUPPORT)
    barred[NO_PARENT] &= not one_root
    barred[start, nodes] = False
    held = np.where(barred, np.inf, prices)
    return cheapest_by_edges_under(rules, held, start, budget, one_root=one_root), bare
