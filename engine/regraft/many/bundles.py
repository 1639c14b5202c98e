"""Labels that share a node in every tree are merged once, so that no pair pays for each label."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count

import numpy as np

from regraft.model.arrays import IntArray, inverse
from regraft.model.labels import loss_label, sorted_labels
from regraft.model.tree import LabelSets, Tree


@dataclass(frozen=True, eq=False)
class Placement:
    """The bundles that a tree holds, in order, and the node of each. A repeat comes twice.

    Trees that list their labels alike share one.
    """

    bundles: IntArray
    nodes: IntArray

    @cached_property
    def repeats(self) -> bool:
        return bool((self.bundles[1:] == self.bundles[:-1]).any())


class Bundles:
    """A bundle is the labels that no tree tells apart: each has all, together, or has none.

    A loss is a label of its own.

    Attributes:
        labels: of each bundle, in order. The bundles are in the order of their first labels.
        sizes: how many labels each has.
        mutations: the name of everything that a tree gains or loses.
        of_gains, of_losses: the bundle of each mutation's gain, and of its loss.
        placements: one for each tree.
    """

    def __init__(self, trees: Sequence[Tree]) -> None:
        numbers = count()
        gained, lost = (defaultdict[str, int](numbers.__next__) for _ in range(2))
        listings: dict[tuple[LabelSets, LabelSets], int] = {}
        listed = [listings.setdefault((tree.labels, tree.losses), len(listings)) for tree in trees]
        held = [
            np.hstack([_numbered(labels, gained), _numbered(losses, lost)])
            if any(losses)
            else _numbered(labels, gained)
            for labels, losses in listings
        ]
        texts = {number: label for label, number in gained.items()}
        texts |= {number: loss_label(label) for label, number in lost.items()}
        rank = {text: at for at, text in enumerate(sorted_labels(texts.values()))}
        order = np.array(sorted(texts, key=lambda number: rank[texts[number]]), dtype=np.int64)

        _, firsts, group_of = np.unique(
            _told_apart(held, len(texts))[order], return_index=True, return_inverse=True
        )
        bundle_of = inverse(np.argsort(firsts))[group_of]
        members: list[list[str]] = [[] for _ in firsts]
        for number, bundle in zip(order.tolist(), bundle_of.tolist(), strict=True):
            members[bundle].append(texts[number])
        self.labels = list(map(tuple, members))
        self.sizes: IntArray = np.bincount(bundle_of)
        self.mutations = gained.keys() | lost.keys()
        by_number = bundle_of[inverse(order)].tolist()
        self.of_gains = {label: by_number[number] for label, number in gained.items()}
        self.of_losses = {label: by_number[number] for label, number in lost.items()}

        led_by = np.full(len(texts), -1)
        led_by[order[firsts]] = bundle_of[firsts]
        placements = [_placement(led_by[labels], nodes) for labels, nodes in held]
        self.placements = [placements[at] for at in listed]


def _numbered(nodes: LabelSets, numbers: dict[str, int]) -> IntArray:
    """Two rows: each label's number, and its node."""
    labels = np.fromiter(map(numbers.__getitem__, chain.from_iterable(nodes)), np.int64)
    sizes = np.fromiter(map(len, nodes), np.int64, len(nodes))
    return np.array([labels, np.arange(len(nodes)).repeat(sizes)])


def _told_apart(held: list[IntArray], labels: int) -> IntArray:
    """A number for each label, which each tree in turn splits by where the labels lie in it."""
    groups, unused = np.zeros(labels, dtype=np.int64), 1
    entry_of = np.zeros(labels, dtype=np.int64)
    for numbers, nodes in held:
        entry_of[numbers] = entries = np.arange(len(numbers))
        once = np.array_equal(entry_of[numbers], entries)
        places = nodes if once else _places(numbers, nodes)
        keys = groups[numbers] * (places.max(initial=0) + 1) + places
        kinds, kind_of = np.unique(keys, return_inverse=True)
        groups[numbers] = unused + kind_of
        if len(kinds) == labels:  # each label stands alone, and no tree can split it further
            break
        unused += len(numbers)
    return groups


def _places(numbers: IntArray, nodes: IntArray) -> IntArray:
    """Where a label repeats, its place is all the nodes that hold it."""
    holders = defaultdict[int, list[int]](list)
    for number, node in zip(numbers.tolist(), nodes.tolist(), strict=True):
        holders[number].append(node)
    places: dict[tuple[int, ...], int] = {}
    return np.array([places.setdefault((*holders[n],), len(places)) for n in numbers.tolist()])


def _placement(bundles: IntArray, nodes: IntArray) -> Placement:
    leaders = np.flatnonzero(bundles >= 0)
    leaders = leaders[np.argsort(bundles[leaders], kind="stable")]
    return Placement(bundles[leaders], nodes[leaders])
