"""Rule 2: a loss is a label of its own, and copies of a label are numbered and paired."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from regraft.model.arrays import NO_PARENT, Children, inverse
from regraft.model.labels import loss_label, sorted_labels, unused_name
from regraft.model.tree import Tree
from regraft.solvers.pairings import NodePair, Pairing

NodeLabels = list[tuple[str, ...]]

# Weighing every copy against every other is quadratic; past this, they pair in tree order.
_MOST_PAIRS_WEIGHED = 2_500
_MOST_NODES_WEIGHED = 20_000


@dataclass(frozen=True)
class Numbered:
    """Each node's labels, now distinct within each tree, and what was done to get there."""

    labels: tuple[NodeLabels, NodeLabels]
    mutations: dict[str, str]
    lost: list[str]
    repeated: list[str]


def numbered(a: Tree, b: Tree) -> Numbered:
    """Under the likeliest pairing of copies."""
    numbering = Numbering(a, b)
    return numbering.under(numbering.guess)


class Numbering:
    """The losses and copies of two trees.

    A node goes by its *rank*, in a preorder that does not depend on how its file was listed.

    Attributes:
        losses: the labels that stand for a loss, and are not numbered copies of one.
        nodes: the nodes in each tree of every repeated label that both trees have.
        guess: a pairing of those by their positions.
    """

    def __init__(self, a: Tree, b: Tree) -> None:
        self._taken = _Names(a.label_set, b.label_set)
        self._lost = sorted_labels({x for tree in (a, b) for node in tree.losses for x in node})
        self._loss_names = {label: self._taken.take(loss_label(label)) for label in self._lost}
        self.losses = set(self._loss_names.values())
        self._sides = sides = [_Positions(tree, self._loss_names) for tree in (a, b)]
        self._repeated = sorted_labels({label for side in sides for label in side.repeated})
        in_both = sides[0].counts.keys() & sides[1].counts.keys() if self._repeated else set()
        self._shared = [label for label in self._repeated if label in in_both]
        self._step = 1
        if self._repeated:
            # Go in an order that the trees themselves fix, so that exchanging them changes nothing.
            self._step = -1 if b._digests[b.root] < a._digests[a.root] else 1
            for side in sides:
                side.locate(self._repeated, sorted(in_both.difference(self._repeated)))
        self.nodes = [(sides[0].ranked(label), sides[1].ranked(label)) for label in self._shared]
        first, second = sides[:: self._step]
        self.guess: Pairing = tuple(
            tuple(
                sorted(
                    self._turned((first.ranks[x], second.ranks[y]))
                    for x, y in _paired(first, second, label)
                )
            )
            for label in self._shared
        )

    def under(self, pairing: Pairing) -> Numbered:
        """Pairs are numbered from the top down, and then the copies that have no partner."""
        taken, sides = self._taken.copy(), self._sides[:: self._step]
        mutations = {name: label for label, name in self._loss_names.items()}
        names = [defaultdict[tuple[int, str], list[str]](list) for _ in sides]
        paired = dict(zip(self._shared, pairing, strict=True))
        for label in self._repeated:
            pairs = sorted(map(self._turned, paired.get(label, ())))
            copies = [dict(enumerate(pair)) for pair in pairs]
            for at, side in enumerate(sides):
                spare = Counter(side.ranked(label)) - Counter(pair[at] for pair in pairs)
                copies += [{at: node} for node in spare.elements()]
            for number, nodes in enumerate(copies, 1):
                name = taken.take(f"{label} (copy {number})")
                mutations[name] = mutations.get(label, label)
                for at, rank in nodes.items():
                    names[at][sides[at].preorder[rank], label].append(name)
        a, b = [side.labels_with(own) for side, own in zip(sides, names, strict=True)][
            :: self._step
        ]
        return Numbered((a, b), mutations, self._lost, self._repeated)

    @property
    def ranks(self) -> list[list[int]]:
        """For each tree, each node's rank."""
        return [side.ranks for side in self._sides]

    def _turned(self, pair: NodePair) -> NodePair:
        return pair if self._step == 1 else (pair[1], pair[0])


@dataclass
class _Names:
    """The labels of both trees, and the names that have been made up beside them."""

    in_a: frozenset[str]
    in_b: frozenset[str]
    made_up: set[str] = field(default_factory=set)

    def __contains__(self, name: object) -> bool:
        return name in self.in_a or name in self.in_b or name in self.made_up

    def take(self, wanted: str) -> str:
        name = unused_name(wanted, self)
        self.made_up.add(name)
        return name

    def copy(self) -> "_Names":
        return replace(self, made_up=set(self.made_up))


class _Positions:
    """One tree's labels, and ways to tell how alike the positions of two copies are."""

    def __init__(self, tree: Tree, loss_names: dict[str, str]) -> None:
        self.tree = tree
        self.labels: NodeLabels = [
            gained + tuple(loss_names[label] for label in lost) if lost else gained
            for gained, lost in zip(tree.labels, tree.losses, strict=True)
        ]
        self.repeated: list[str] = []
        if loss_names or sum(map(len, self.labels)) > len(tree.label_set):
            self.repeated = [label for label, copies in self.counts.items() if copies > 1]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(label for node in self.labels for label in node)

    def locate(self, repeated: list[str], landmarks: list[str]) -> None:
        """Find each copy, in a preorder that does not depend on how the file listed children."""
        self._landmark = {label: position for position, label in enumerate(landmarks)}
        parents = self.tree.parents.tolist()
        first_landmark = [
            min(
                (self._landmark.get(label, len(landmarks)) for label in node),
                default=len(landmarks),
            )
            for node in self.labels
        ]
        for node in Children.of(self.tree.parents).preorder()[:0:-1]:
            first_landmark[parents[node]] = min(first_landmark[parents[node]], first_landmark[node])
        digests = self.tree._digests
        order = sorted(range(len(parents)), key=lambda node: (first_landmark[node], digests[node]))
        self.preorder = Children.of(self.tree.parents, np.array(order)).preorder()
        self.ranks: list[int] = inverse(np.array(self.preorder)).tolist()
        self.copies: dict[str, list[int]] = {label: [] for label in repeated}
        for node in self.preorder:
            for label in self.labels[node]:
                if label in self.copies:
                    self.copies[label].append(node)

    def ranked(self, label: str) -> list[int]:
        return [self.ranks[node] for node in self.copies[label]]

    def labels_with(self, copy_names: dict[tuple[int, str], list[str]]) -> NodeLabels:
        names = {place: iter(names) for place, names in copy_names.items()}
        labels = list(self.labels)
        for node in {node for node, _ in names}:
            labels[node] = tuple(
                next(names[node, label]) if (node, label) in names else label
                for label in labels[node]
            )
        return labels

    @cached_property
    def paths(self) -> list[int]:
        """For each node, a fingerprint of the label sets on the way down to it."""
        from hashlib import blake2b

        parents = self.tree.parents.tolist()
        paths = [0] * (len(parents) + 1)
        for node in self.preorder:
            paths[node] = paths[parents[node]]
            if self.labels[node]:
                text = repr((paths[node], sorted(self.labels[node]))).encode()
                paths[node] = int.from_bytes(blake2b(text, digest_size=16).digest())
        return paths

    @cached_property
    def surroundings(self) -> list[tuple[int, int]]:
        """For each node, the landmarks at or above it and at or below it, as bit sets."""
        parents = self.tree.parents.tolist()
        below = [
            sum(1 << self._landmark[label] for label in node if label in self._landmark)
            for node in self.labels
        ]
        above = [*below, 0]
        for node in self.preorder:
            above[node] |= above[parents[node]]
        for node in reversed(self.preorder):
            if parents[node] != NO_PARENT:
                below[parents[node]] |= below[node]
        return list(zip(above, below, strict=False))


def _paired(first: _Positions, second: _Positions, label: str) -> list[NodePair]:
    """As many of the copies' nodes as can be, in pairs."""
    mine, theirs = first.copies[label], second.copies[label]
    partner: dict[int, int] = {}  # from a position in `mine` to a position in `theirs`
    free = dict.fromkeys(range(len(theirs)))

    def pair_equal(keys_mine: list[object], keys_theirs: list[object]) -> None:
        waiting = defaultdict[object, list[int]](list)
        for position in reversed(free):
            waiting[keys_theirs[position]].append(position)
        for position, key in enumerate(keys_mine):
            if position not in partner and waiting[key]:
                partner[position] = waiting[key].pop()
                del free[partner[position]]

    def unlikeness(positions: tuple[int, int]) -> tuple[bool, int]:
        here, there = mine[positions[0]], theirs[positions[1]]
        around = zip(first.surroundings[here], second.surroundings[there], strict=True)
        return first.paths[here] != second.paths[there], sum((x ^ y).bit_count() for x, y in around)

    pair_equal(
        [(first.paths[node], first.tree._digests[node]) for node in mine],
        [(second.paths[node], second.tree._digests[node]) for node in theirs],
    )
    unpaired = [position for position in range(len(mine)) if position not in partner]
    nodes = len(first.tree) + len(second.tree)
    if len(unpaired) * len(free) <= _MOST_PAIRS_WEIGHED and nodes <= _MOST_NODES_WEIGHED:
        for here, there in sorted(((x, y) for x in unpaired for y in free), key=unlikeness):
            if here not in partner and there in free:
                partner[here] = there
                del free[there]
    pair_equal([first.paths[node] for node in mine], [second.paths[node] for node in theirs])
    pair_equal([None] * len(mine), [None] * len(theirs))
    return [(mine[here], theirs[there]) for here, there in partner.items()]
