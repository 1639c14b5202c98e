"""One mutation across many trees: is it there, is it early, is it clonal, and how sure is that?"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from regraft.many.candidates import NEARLY_ALL, Candidates, given_weights
from regraft.many.forest import CloneForest
from regraft.many.parents import LikelyParents
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import BoolArray, IntArray, run_starts
from regraft.model.labels import sorted_labels
from regraft.model.shares import are_clonal

_TAIL = 0.025
_NO_BUNDLE = -1


@dataclass(frozen=True)
class Mutation:
    """One mutation across the trees. Each figure but the two shares of cells is a share of the
    weight, and is 1 only if it holds in every tree.

    Attributes:
        present, repeated, lost: a tree gains it; gains it more than once; loses it somewhere.
        earliest: it is gained once, in the sole first clone.
        before_branching: it is gained once, and no clone lies on another branch.
        clonal: nearly all tumour cells carry it, in every sample. This is of the trees that give
            shares, and None if none does.
        share_low, share_high: the share of the tumour cells that carry it, from its poorest sample
            to its richest. They cover the middle 95% of the trees that have it and give shares.
        parents: up to three (name, weight), the likeliest first, of the trees that have it.
        unsettled: of those trees, the share that put it neither directly under its likeliest
            parent nor in one clone with that; or, if that is more, not in the larger clone that
            it most often belongs to.
    """

    label: str
    gene: str | None
    highlighted: bool
    present: float
    earliest: float
    before_branching: float
    clonal: float | None
    repeated: float
    lost: float
    share_low: float | None
    share_high: float | None
    parents: tuple[tuple[str, float], ...]
    unsettled: float

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"parents": [{"parent": x, "weight": w} for x, w in self.parents]}


@dataclass(frozen=True)
class MutationGroup:
    """Mutations that every tree gains and loses together. `figures` are those of the first.

    Attributes:
        title: that of the central tree's clone, if they are most of a large one.
        is_scatter: it was not asked for, and in every tree its clone has a larger group.
    """

    labels: tuple[str, ...]
    figures: Mutation
    title: str | None
    is_scatter: bool


class MutationTable:
    """The work on the trees is done here. `groups` only names its results."""

    def __init__(
        self,
        candidates: Candidates,
        forest: CloneForest,
        threshold: float,
        highlighted: Collection[str],
    ) -> None:
        self._candidates = candidates
        members = _members(candidates, highlighted)
        self._members = list(members.items())
        if not members:
            return
        gains, losses = np.array([key[:2] for key in members]).T
        firsts = [labels[0] for labels in members.values()]
        held, depths = _Holdings(candidates, forest), forest.depths[forest.nodes]
        unbranched = held.once & forest.before_branching[forest.nodes]
        self._present = held.weight_where(held.every)
        self._repeated = held.weight_where(~held.once)
        self._earliest = held.weight_where(unbranched & (depths == 0))
        self._before_branching = held.weight_where(unbranched)
        self._is_main = [*forest.is_main.tolist(), True]
        self._clonal, self._low, self._high = _cells(candidates, firsts, gains, losses, threshold)
        self._parents = LikelyParents(candidates, forest, held.portions)
        self._order = np.argsort(held.mean_of(depths)[gains].round(9), kind="stable").tolist()

    def groups(self, titles: Mapping[int, str]) -> list[MutationGroup]:
        """From the earliest down. `titles` are what some bundles are to be called."""
        return [self._group(at, titles) for at in self._order] if self._members else []

    def _group(self, at: int, titles: Mapping[int, str]) -> MutationGroup:
        (gain, loss, alone), labels = self._members[at]
        figures = Mutation(
            label=labels[0],
            gene=self._candidates.genes.get(labels[0]),
            highlighted=bool(alone),
            present=self._present[gain],
            earliest=self._earliest[gain],
            before_branching=self._before_branching[gain],
            clonal=self._clonal[at],
            repeated=self._repeated[gain],
            lost=self._present[loss],
            share_low=self._low[at],
            share_high=self._high[at],
            parents=self._parents.of(gain, titles),
            unsettled=self._parents.unsettled(gain),
        )
        if alone:
            return MutationGroup(tuple(labels), figures, None, is_scatter=False)
        return MutationGroup(tuple(labels), figures, titles.get(gain), not self._is_main[gain])


def each_mutation(groups: list[MutationGroup], genes: dict[str, str]) -> Iterator[Mutation]:
    for group in groups:
        yield group.figures
        for label in group.labels[1:]:
            yield replace(group.figures, label=label, gene=genes.get(label))


def _members(
    candidates: Candidates, highlighted: Collection[str]
) -> dict[tuple[int, int, str], list[str]]:
    """The mutations, by the bundles of their gain and loss. A highlighted one stands alone."""
    gained, lost = candidates.bundles.of_gains, candidates.bundles.of_losses
    members = defaultdict[tuple[int, int, str], list[str]](list)
    for label in sorted_labels(candidates.bundles.mutations):
        alone = label if label in highlighted else ""
        members[gained.get(label, _NO_BUNDLE), lost.get(label, _NO_BUNDLE), alone].append(label)
    return members


class _Holdings:
    """Sums over the forest's entries, for each bundle. A last place is that of _NO_BUNDLE.

    Attributes:
        portions: each entry's part of its tree's weight, which copies divide among themselves.
    """

    def __init__(self, candidates: Candidates, forest: CloneForest) -> None:
        self._bundles, self._count = forest.bundles, len(candidates.bundles.sizes) + 1
        self._trees = len(candidates)
        starts = run_starts(forest.trees * self._count + forest.bundles)
        lengths = np.diff(starts, append=len(forest.bundles))
        self._copies = np.repeat(lengths, lengths)
        self.every: BoolArray = self._copies > 0
        self.once: BoolArray = self._copies == 1
        self.portions: FloatArray = candidates.weights[forest.trees] / self._copies

    def weight_where(self, chosen: BoolArray) -> list[float]:
        bundles = self._bundles[chosen]
        weights = np.bincount(bundles, self.portions[chosen], self._count)
        trees = np.bincount(bundles, 1 / self._copies[chosen], self._count)
        return _one_only_if(trees.round() == self._trees, weights)

    def mean_of(self, values: IntArray) -> FloatArray:
        """Infinite for a bundle on which no weight lies."""
        summed = np.bincount(self._bundles, self.portions * values, self._count)
        weights = np.bincount(self._bundles, self.portions, self._count)
        means: FloatArray = np.full(self._count, np.inf)
        return np.divide(summed, weights, out=means, where=weights > 0)


def _one_only_if(in_all: BoolArray, weights: NDArray[Any]) -> list[float]:
    return list(np.where(in_all, 1.0, np.minimum(weights, NEARLY_ALL)).tolist())


def _cells(
    candidates: Candidates, labels: list[str], gains: IntArray, losses: IntArray, threshold: float
) -> tuple[list[float | None], list[float | None], list[float | None]]:
    """For each label: the weight on which it is clonal, and the two ends of its shares.

    Equal trees may give other shares, so this goes through all the trees given.
    """
    given = [at for at, tree in enumerate(candidates.trees) if tree.samples]
    if not given:
        return [None] * len(labels), [None] * len(labels), [None] * len(labels)
    found = [_shares_in(candidates, at, labels, gains, losses) for at in given]
    rows = np.concatenate([held for held, _ in found])
    low = np.concatenate([shares.min(axis=1) for _, shares in found])
    high = np.concatenate([shares.max(axis=1) for _, shares in found])
    weights = given_weights(candidates.trees)[given]
    weights = weights / weights.sum() if weights.any() else np.full(len(given), 1 / len(given))
    weights = np.repeat(weights, [len(held) for held, _ in found])
    is_clonal = are_clonal(low[:, None], threshold)
    in_all = np.bincount(rows[is_clonal], minlength=len(labels)) == len(given)
    return (
        list(_one_only_if(in_all, np.bincount(rows[is_clonal], weights[is_clonal], len(labels)))),
        _low_ends(rows, low, weights, len(labels)),
        [None if end is None else -end for end in _low_ends(rows, -high, weights, len(labels))],
    )


def _shares_in(
    candidates: Candidates, position: int, labels: list[str], gains: IntArray, losses: IntArray
) -> tuple[IntArray, FloatArray]:
    """Which of the labels this tree gains, and the share of each in each sample."""
    tree, placement = candidates.trees[position], candidates.bundles.placements[position]
    node_of = np.full(len(candidates.bundles.sizes) + 1, _NO_BUNDLE)
    node_of[placement.bundles] = placement.nodes
    held = np.flatnonzero(node_of[gains] != _NO_BUNDLE)
    if placement.repeats or node_of[losses].max() != _NO_BUNDLE:
        shares = tree.label_shares([labels[at] for at in held.tolist()])
        assert shares is not None
        return held, shares
    assert tree.cumulative_shares is not None
    return held, tree.cumulative_shares[node_of[gains[held]]]


def _low_ends(
    rows: IntArray, values: FloatArray, weights: FloatArray, count: int
) -> list[float | None]:
    """For each row, the least of its values once the lowest 2.5% of its weight is passed."""
    totals = np.bincount(rows, weights, count)[rows]
    order = np.lexsort((values, rows))
    rows, values = rows[order], values[order]
    parts = np.divide(weights, totals, out=np.ones(len(rows)), where=totals > 0)[order]
    summed, starts = np.cumsum(parts), run_starts(rows)
    picked = np.searchsorted(summed, summed[starts] - parts[starts] + _TAIL)
    ends = dict(zip(rows[starts].tolist(), values[picked].tolist(), strict=True))
    return [ends.get(row) for row in range(count)]
