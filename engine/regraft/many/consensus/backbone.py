"""The most mutations on which the trees agree, as a tree, and the orders that all trees have."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.formats import tree_to_dict
from regraft.many.candidates import Candidates, Clone
from regraft.many.consensus.places import (
    MOST_BUNDLES,
    SEEN_AFTER,
    SEEN_BEFORE,
    SEEN_SAME,
    SEEN_SEPARATE,
    Places,
)
from regraft.measures.overlay import TooLargeError
from regraft.model.arrays import BoolArray, IntArray
from regraft.model.tree import Tree
from regraft.solvers.agreement import least_cover
from regraft.solvers.consensus.majority import MajoritySearch
from regraft.wording.trace import Trace, trace

_ROUNDING = 1e-12
_SECONDS_A_CELL, _SECONDS_UNNOTICED = 2e-9, 0.2


@dataclass(frozen=True, repr=False, eq=False)
class Backbone:
    """A largest set of mutations of which no two are in conflict among the trees.

    Other sets may be as large. With a `share` below 1, trees of the remaining weight may dissent.

    Attributes:
        tree: those mutations; None if there are none. Each order in it holds in every agreeing
            tree. Mutations that the clones of such trees link share a node.
        agreed, upper_bound: how many mutations it has, and the most that any such set can have.
        left_out: the other labels of any tree.
        support: the share of the weight on the trees that agree with it; at least `share`.
        orders: (earlier, later) labels, for the orders that hold in every tree, in or out of the
            backbone. Those that follow from others are not listed. Past 2,000 groups of labels,
            only the orders of each clone's largest group are.
    """

    tree: Tree | None
    agreed: int
    upper_bound: int
    left_out: list[str]
    share: float
    support: float
    orders: list[tuple[Clone, Clone]]
    _sentence: Trace

    @property
    def exact(self) -> bool:
        """Whether it is proved that no such set is larger."""
        return self.agreed == self.upper_bound

    @property
    def summary(self) -> str:
        return self._sentence.sentence

    def to_dict(self) -> dict[str, Any]:
        """The attributes as JSON values; see "backbone" in the schema "consensus"."""
        return {
            "summary": self.summary,
            "tree": None if self.tree is None else tree_to_dict(self.tree),
            "agreed": self.agreed,
            "upper_bound": self.upper_bound,
            "exact": self.exact,
            "left_out": list(self.left_out),
            "share": self.share,
            "support": self.support,
            "orders": [
                {"earlier": [*earlier], "later": [*later]} for earlier, later in self.orders
            ],
        }

    def __repr__(self) -> str:
        return f"<Backbone: {self.summary}>"


def checked_share(share: float) -> float:
    if not (isinstance(share, Real) and 0.5 < share <= 1):
        raise RegraftError(
            f"The backbone's share must be above 0.5 and at most 1, such as 0.9, not {share!r}."
        )
    return float(share)


def backbone_of(candidates: Candidates, budget: Budget) -> Backbone | None:
    """The backbone of all the trees; None if they are too large for it, or for the time left."""
    cells = len(candidates) * len(candidates.bundles.sizes) ** 2
    if cells * _SECONDS_A_CELL > budget.remaining + _SECONDS_UNNOTICED:
        return None
    try:
        return find_backbone(Places(candidates), 1.0, budget)
    except TooLargeError:
        return None


def find_backbone(everything: Places, share: float, budget: Budget) -> Backbone:
    """Of very many bundles only the largest are searched, and the bound allows for the rest."""
    sizes, weights, places = everything.sizes, everything.candidates.weights, everything
    searched = np.sort(np.argsort(-sizes, kind="stable")[:MOST_BUNDLES])
    if len(searched) < len(sizes):
        places = everything.among(searched)
    seen, in_all = places.seen, places.everywhere
    reversed_somewhere = seen & (SEEN_BEFORE | SEEN_AFTER) == SEEN_BEFORE | SEEN_AFTER
    conflicts = reversed_somewhere | ((seen & SEEN_SEPARATE != 0) & (seen != SEEN_SEPARATE))
    kept, most = _most_in_no_conflict(conflicts, np.where(in_all, places.sizes, 0), budget)
    agreeing = np.ones(len(weights), dtype=bool)
    if share < 1 and len(sizes):
        kept, most, agreeing = _of_a_share(places, kept, share, budget)

    agreed = int(places.sizes[kept].sum())
    left_out = list(everything.labels_of(np.delete(np.arange(len(sizes)), searched[kept])))
    is_compared = weights @ everything.present >= share - 1e-9
    is_compared[searched[kept]] = True
    compared = int(sizes[is_compared].sum())
    most += compared - int(sizes[searched][is_compared[searched]].sum())
    support = 1.0 if agreeing.all() else max(float(weights[agreeing].sum()), share)
    sentence = trace(
        "backbone",
        agreed=agreed,
        upper_bound=most,
        compared=compared,
        not_compared=int(sizes.sum()) - compared,
        trees=len(places.candidates.trees),
        agreeing_trees=int(places.candidates.counts[agreeing].sum()),
        support=support,
        share=share,
        losses=any(any(tree.losses) for tree in places.candidates.distinct),
    )
    tree = _tree(places, kept, agreeing) if agreed else None
    ordered = in_all if places is everything else places.main(in_all)
    orders = _orders(places, (seen == SEEN_BEFORE) & ordered & ordered[:, None])
    return Backbone(tree, agreed, most, left_out, share, support, orders, sentence)


def _most_in_no_conflict(
    conflicts: BoolArray, sizes: IntArray, budget: Budget
) -> tuple[BoolArray, int]:
    """The bundles kept, of those that have a size, and a bound on their labels."""
    cover = least_cover(conflicts, sizes, budget, ties=False)
    return (sizes > 0) & ~cover.chosen, int(sizes.sum()) - cover.lower_bound


def _of_a_share(
    places: Places, of_all: BoolArray, share: float, budget: Budget
) -> tuple[BoolArray, int, BoolArray]:
    """The bundles kept, a bound on their labels, and the trees that agree on them.

    A pair keeps the relation that most weight allows. One clone allows either order, so the other
    order may have the share too: the search does not try it, and then proves nothing.
    """
    weights, enough = places.candidates.weights, share - _ROUNDING
    above, together, apart = (
        places.summed(kind, weights) for kind in (places.above, places.together, places.apart)
    )
    in_line = np.maximum(above, above.T) + together
    conflicts = (np.maximum(in_line, apart) < enough) & ~np.eye(len(above), dtype=bool)
    _, most = _most_in_no_conflict(
        conflicts, np.where(in_line.diagonal() >= enough, places.sizes, 0), budget
    )

    branched = apart > in_line
    earlier = (above > above.T) | np.triu(above == above.T)
    objections = []
    for trees in places.bands():
        ordered = places.above(trees) & earlier
        in_order = ordered | ordered.transpose(0, 2, 1) | places.together(trees)
        objections.append(np.packbits(~np.where(branched, places.apart(trees), in_order), axis=0))
    packed = np.ascontiguousarray(np.concatenate(objections).transpose(1, 2, 0))
    search = MajoritySearch(packed, places.sizes, weights, 1 - enough)
    nodes, bound = search.best(np.flatnonzero(of_all).tolist(), most, budget)
    either_order = (above * above.T > 0) & (np.minimum(above, above.T) + together >= enough)
    lost = np.bitwise_or.reduce(packed[np.ix_(nodes, nodes)], axis=(0, 1))
    agreeing = np.unpackbits(lost, count=len(weights)) == 0
    return np.isin(np.arange(len(above)), nodes), most if either_order.any() else bound, agreeing


def _tree(places: Places, kept: BoolArray, agreeing: BoolArray) -> Tree:
    if agreeing.all():
        together = places.seen & SEEN_SAME != 0
    else:
        together = places.summed(places.together, agreeing.astype(float)) > 0
    clones = _joined(together & kept & kept[:, None])
    parents = places.parents_among(clones, int(agreeing.argmax()))
    return places.tree(list(map(places.labels_of, clones)), parents, "backbone")


def _joined(links: BoolArray) -> list[IntArray]:
    """The groups that chains of these links make, of the items that are linked to themselves."""
    groups, left = [], links.diagonal().copy()
    while left.any():
        group = fresh = np.arange(len(left)) == left.argmax()
        while (fresh := links[fresh].any(axis=0) & left & ~group).any():
            group = group | fresh
        groups.append(np.flatnonzero(group))
        left &= ~group
    return groups


def _orders(places: Places, above: BoolArray) -> list[tuple[Clone, Clone]]:
    """From the top down. The bundles that directly follow one are listed together."""
    steps = above.astype(np.float32)
    direct = above & (steps @ steps == 0)
    earlier: dict[bytes, list[int]] = {}
    for bundle in np.argsort(above.sum(axis=0), kind="stable").tolist():
        if direct[bundle].any():
            earlier.setdefault(direct[bundle].tobytes(), []).append(bundle)
    return [
        (places.labels_of(bundles), places.labels_of(np.flatnonzero(direct[bundles[0]])))
        for bundles in earlier.values()
    ]
