"""Where each bundle lies in each distinct tree, and so how any two are related."""

import math
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from regraft.many.candidates import Candidates, Clone
from regraft.measures.overlay import FloatArray, TooLargeError
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray
from regraft.model.labels import GERMLINE, loss_label, sorted_labels, unused_name
from regraft.model.relations import AFTER, BEFORE, SAME, SEPARATE, Spans
from regraft.model.tree import Tree
from regraft.prepare.spelling import genes_in
from regraft.solvers.consensus.rules import parents_from

MOST_BUNDLES = 2_000
MOST_CELLS = 1_000_000_000
# A few trees of a few clones can be counted clone by clone, however their labels are scattered.
MOST_SCATTERED_BUNDLES, MOST_SCATTERED_TREES, MOST_SCATTERED_NODES = 20_000, 50, 200
SEEN_SEPARATE, SEEN_BEFORE, SEEN_AFTER, SEEN_SAME = (
    1 << relation for relation in (SEPARATE, BEFORE, AFTER, SAME)
)
_CELLS_AT_ONCE = 2**19
_ABSENT = -2
_EXACT_BITS = 52
_MOST_DECIMALS = 6

Relation = Callable[[IntArray], BoolArray]


class Places:
    """A tree that repeats a bundle counts as lacking it. Nodes that hold none are passed over.

    Each relation takes some trees' numbers, and gives a table of bundles by bundles for each.

    Args:
        scattered: take very many bundles too, if the trees and their nodes are few.

    Attributes:
        repeated: the labels that some tree repeats.
        weights: of each distinct tree, or how often it comes, times `scale`. They are whole
            numbers, so their sums are exact and do not depend on the order of the trees.
        present, everywhere: whether each tree has each bundle, and whether all do.
        spans: for each tree and bundle, those of its node. Their start is the node's number.
        parents: for each tree and bundle, the number of the node above.
        is_scattered: whether the bundles are too many for tables of floats.
        germline: whether some tree has a root without labels.
    """

    def __init__(self, candidates: Candidates, *, scattered: bool = False) -> None:
        self.candidates = candidates
        trees, placements, bundles = candidates.distinct, candidates.placements, candidates.bundles
        self.sizes, self.labels = bundles.sizes, bundles.labels
        lengths = np.array(list(map(len, trees)))
        _require_within_limits(len(trees), len(self.sizes), int(lengths.max()), scattered)
        self.is_scattered = len(self.sizes) > MOST_BUNDLES
        given = [(tree.weight or 0) if candidates.weighted else 1 for tree in candidates.trees]
        whole, self.scale = _as_whole_numbers(np.array(given, dtype=np.float64))
        self.weights: FloatArray = np.bincount(candidates.distinct_of, whole).astype(np.float64)

        # All the trees are walked at once, as one forest.
        offsets = np.cumsum(lengths) - lengths
        parents = np.concatenate([tree.parents for tree in trees]) + np.repeat(offsets, lengths)
        roots = offsets + [tree.root for tree in trees]
        parents[roots] = NO_PARENT
        nodes = np.full((len(trees), len(self.sizes)), NO_PARENT)
        repeated = np.zeros(len(self.sizes), dtype=bool)
        for row, placement, offset in zip(nodes, placements, offsets, strict=True):
            row[placement.bundles] = placement.nodes + offset
            if placement.repeats:
                again = placement.bundles[1:][np.diff(placement.bundles) == 0]
                row[again], repeated[again] = NO_PARENT, True
        self.repeated = self.labels_of(np.flatnonzero(repeated))
        self.present: BoolArray = nodes != NO_PARENT
        self.everywhere: BoolArray = self.present.min(axis=0)
        holding = np.append(parents, NO_PARENT)
        holding[nodes[self.present]] = nodes[self.present]
        self.germline = bool((holding[roots] != roots).any())
        while not np.array_equal(higher := holding[holding], holding):
            holding = higher
        spans, first = Spans.of(parents), np.repeat(offsets, lengths)
        above = np.append(spans.starts - first, NO_PARENT)[holding[parents]]
        narrow = np.int16 if lengths.max() < 2**15 else np.int32
        starts, ends, self.parents = (
            np.where(self.present, column.astype(narrow)[nodes], narrow(_ABSENT))
            for column in (spans.starts - first, spans.ends - first, above)
        )
        self.spans = Spans(starts, ends)

    def among(self, bundles: IntArray) -> "Places":
        """Only these bundles. The nodes of the others still count as parents."""
        part = copy(self)
        for known in ("seen", "weight_above", "gain_of", "same_clones"):
            vars(part).pop(known, None)
        part.is_scattered = self.is_scattered and len(bundles) > MOST_BUNDLES
        part.sizes, part.labels = self.sizes[bundles], [self.labels[at] for at in bundles]
        part.present, part.spans = self.present[:, bundles], self.spans[:, bundles]
        part.parents, part.everywhere = self.parents[:, bundles], self.everywhere[bundles]
        return part

    def with_losses_apart(self) -> "Places":
        """Where clones differ, each loss is a bundle of its own, as it must follow its gain."""
        lost = self._lost_labels
        if self.same_clones or not lost:
            return self
        parts: list[tuple[int, Clone]] = []
        for bundle, labels in enumerate(self.labels):
            if gained := tuple(label for label in labels if label not in lost):
                parts.append((bundle, gained))
            parts += [(bundle, (label,)) for label in labels if label in lost]
        split = self.among(np.array([bundle for bundle, _ in parts]))
        split.labels = [labels for _, labels in parts]
        split.sizes = np.array(list(map(len, split.labels)))
        return split

    def above(self, trees: IntArray) -> BoolArray:
        return self.spans[trees, :, None].before(self.spans[trees, None])

    def parent_of(self, trees: IntArray) -> BoolArray:
        upper = np.where(self.present[trees], self.spans.starts[trees], _ABSENT - 1)
        same: BoolArray = upper[:, :, None] == self.parents[trees, None]
        return same

    def together(self, trees: IntArray) -> BoolArray:
        same = self.spans[trees, :, None].same(self.spans[trees, None])
        return same & self.present[trees, None]

    def apart(self, trees: IntArray) -> BoolArray:
        separate = self.spans[trees, :, None].separate(self.spans[trees, None])
        return separate & self.present[trees, :, None] & self.present[trees, None]

    def bands(self) -> Iterator[IntArray]:
        """The trees, a few at a time: a multiple of eight, so that their bits fill bytes."""
        step = 8 * (_CELLS_AT_ONCE // (8 * len(self.sizes) ** 2 + 1) + 1)
        everything = np.arange(len(self.weights))
        return (everything[start : start + step] for start in everything[::step])

    def summed(self, relation: Relation, weights: FloatArray) -> FloatArray:
        """For each two bundles, the weight of the trees in which they are so related."""
        total = np.zeros((len(self.sizes), len(self.sizes)))
        for trees in self.bands():
            if (weights[trees] == weights[trees[0]]).all():  # counting is several times quicker
                counts = relation(trees).view(np.uint8).sum(0, np.min_scalar_type(len(trees)))
                total += weights[trees[0]] * counts
            else:
                total += np.einsum("t,txy->xy", weights[trees], relation(trees))
        return total

    @cached_property
    def weight_above(self) -> FloatArray:
        return self.summed(self.above, self.weights)

    @cached_property
    def seen(self) -> NDArray[np.uint8]:
        """For each two bundles, a SEEN_ bit for each relation that some tree gives them."""
        if self.is_scattered:
            return self._seen_by_node()
        before, same, separate = np.zeros((3, len(self.sizes), len(self.sizes)), dtype=bool)
        if self.same_clones and self.weights.all():  # then the weights tell it all
            before, same = self.weight_above > 0, np.eye(len(self.sizes), dtype=bool)
            separate = (self.weight_above + self.weight_above.T < self.weights.sum()) & ~same
        else:
            for trees in self.bands():
                before |= self.above(trees).any(axis=0)
                same |= self.together(trees).any(axis=0)
                separate |= self.apart(trees).any(axis=0)
        seen = np.zeros(before.shape, dtype=np.uint8)
        seen[before] |= SEEN_BEFORE
        seen[before.T] |= SEEN_AFTER
        seen[same] |= SEEN_SAME
        seen[separate] |= SEEN_SEPARATE
        return seen

    def _seen_by_node(self) -> NDArray[np.uint8]:
        """With few nodes, each bundle's row is a copy of its node's."""
        seen = np.zeros((len(self.sizes), len(self.sizes)), dtype=np.uint8)
        for tree, present in enumerate(self.present):
            spans = self.spans[tree]
            for node in np.unique(spans.starts[present]):
                here = np.flatnonzero(spans.starts == node)
                row = np.where(present, 1 << spans[here[:1]].relations(spans), 0)
                seen[here] |= row.astype(np.uint8)
        return seen

    @cached_property
    def gain_of(self) -> dict[int, list[int]]:
        """For each bundle that has losses, the other bundles that gain those mutations."""
        lost = self._lost_labels
        bundle_of = {x: at for at, labels in enumerate(self.labels) for x in labels} if lost else {}
        found: dict[int, list[int]] = {}
        for loss, gain in sorted(lost.items()):
            if gain in bundle_of and bundle_of[gain] != bundle_of[loss]:
                found.setdefault(bundle_of[loss], []).append(bundle_of[gain])
        return found

    @cached_property
    def _lost_labels(self) -> dict[str, str]:
        listings = {tree.losses for tree in self.candidates.distinct if any(tree.losses)}
        return {loss_label(label): label for nodes in listings for node in nodes for label in node}

    @cached_property
    def same_clones(self) -> bool:
        """Whether every tree has every bundle, each on a node of its own."""
        return bool(self.present.all() and np.diff(np.sort(self.spans.starts)).all())

    @property
    def is_plain(self) -> bool:
        """Whether the trees are of the kind that the published definitions speak of."""
        one_label_a_node = self.same_clones and (self.sizes == 1).all()
        return bool(one_label_a_node and not self.germline and not self._lost_labels)

    def numbered_throughout(self) -> IntArray:
        """For each tree and bundle, a number for its node that no other tree uses; 0 for none."""
        nodes = self.spans.starts.astype(np.int64)
        offsets = (nodes.max(initial=0) + 1) * np.arange(len(nodes))[:, None]
        return np.where(self.present, nodes + offsets + 1, 0)

    def main(self, wanted: BoolArray) -> BoolArray:
        """Which of the wanted bundles share a node with no larger one, in some tree.

        Of two trees, these are the main units of the structure distance.
        """
        sizes, nodes = np.where(wanted & self.present, self.sizes, 0), self.numbered_throughout()
        largest = np.zeros(nodes.max() + 1, dtype=np.int64)
        np.maximum.at(largest, nodes.ravel(), sizes.ravel())
        is_main: BoolArray = ((sizes == largest[nodes]) & (sizes > 0)).any(axis=0)
        return is_main

    def in_own_order(self, trees: IntArray) -> list[int]:
        """These trees, in an order that depends on what they hold, and not on how they came."""

        def content(tree: int) -> tuple[bytes, bytes]:
            nodes = self.spans.starts[tree]
            first_on = np.full(max(int(nodes.max()), 0) + 3, len(nodes), dtype=">i4")
            first_on[nodes[::-1]] = np.arange(len(nodes))[::-1]
            first_on[[_ABSENT, NO_PARENT]] = -2, -1
            return first_on[nodes].tobytes(), first_on[self.parents[tree]].tobytes()

        return sorted(trees.tolist(), key=content)

    def clones_in(self, tree: int) -> list[IntArray]:
        """The bundles on each node of one tree."""
        return grouped(np.where(self.present[tree], self.spans.starts[tree], NO_PARENT))

    def parents_among(self, clones: Sequence[IntArray], tree: int) -> IntArray:
        """How one tree arranges these groups of bundles, each taken by its first."""
        if not clones:
            return np.zeros(0, dtype=np.int64)
        spans = self.spans[tree, [clone[0] for clone in clones]]
        return parents_from(spans[:, None].before(spans))

    def labels_of(self, bundles: Sequence[int] | IntArray) -> Clone:
        return tuple(sorted_labels(label for at in bundles for label in self.labels[at]))

    def tree(self, clones: Sequence[Clone], parents: IntArray, name: str) -> Tree:
        """These clones, under a germline unless one alone is at the top and no tree has one."""
        lost = self._lost_labels
        ids = [clone[0] for clone in clones]
        if self.germline or np.count_nonzero(parents == NO_PARENT) > 1:
            parents = np.append(np.where(parents == NO_PARENT, len(clones), parents), NO_PARENT)
            clones, ids = [*clones, ()], [*ids, unused_name(GERMLINE, ids)]
        return Tree(
            parents,
            ids=ids,
            labels=[[label for label in clone if label not in lost] for clone in clones],
            losses=[[lost[label] for label in clone if label in lost] for clone in clones],
            name=name,
            genes=genes_in(self.candidates.distinct),
        )


def grouped(group_of: IntArray) -> list[IntArray]:
    """The items of each group, in the order of their first items. A negative group is none."""
    groups: dict[int, list[int]] = {}
    for item, group in enumerate(group_of.tolist()):
        if group >= 0:
            groups.setdefault(group, []).append(item)
    return list(map(np.array, groups.values()))


def _as_whole_numbers(weights: FloatArray) -> tuple[FloatArray, float]:
    """The weights times a scale, and that. Only those with many decimals are rounded at all."""
    total = math.fsum(weights)
    for decimals in range(_MOST_DECIMALS + 1):
        scale = 10.0**decimals
        whole = (weights * scale).round()
        if total * scale < 2**_EXACT_BITS and np.array_equal(whole / scale, weights):
            return whole, scale
    scale = 2.0 ** min(_EXACT_BITS - math.ceil(math.log2(total)), 1023)
    return np.ceil(weights * scale), scale


def _require_within_limits(trees: int, bundles: int, nodes: int, scattered: bool) -> None:
    if bundles <= MOST_BUNDLES and trees * bundles**2 <= MOST_CELLS:
        return
    are_few = trees <= MOST_SCATTERED_TREES and nodes <= MOST_SCATTERED_NODES
    if not (scattered and are_few and bundles <= MOST_SCATTERED_BUNDLES):
        raise TooLargeError(
            f"A consensus takes up to {MOST_BUNDLES:,} groups of labels that share a node in every "
            f"tree, and up to {MOST_CELLS:,} pairs of them over all distinct trees; or "
            f"{MOST_SCATTERED_BUNDLES:,} groups in up to {MOST_SCATTERED_TREES} trees of "
            f"{MOST_SCATTERED_NODES} nodes. Here {trees:,} trees have {bundles:,} groups. "
            "Give fewer trees, or cluster the mutations."
        )
