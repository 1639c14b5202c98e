"""The ways to pair the copies of repeated labels, searched depth first; see docs/clones.md.

For each label, every copy in the tree that has fewer *chooses* a partner in the other. Copies on
one node are alike, so an *option* is a pair of nodes, and a pairing is one option for each chooser.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from regraft.base.budget import Budget
from regraft.model.arrays import BoolArray, IntArray
from regraft.model.relations import Spans

NodePair = tuple[int, int]
Pairing = tuple[tuple[NodePair, ...], ...]  # for each label, its pairs in sorted order

MOST_OPTIONS = 1_000_000
# Past this many nodes or units, the bound only tells whether there is a conflict.
_MOST_FOR_PATHS = 2_000
_MOST_PATHS = 200
_OPEN = -1


def option_count(copies: Sequence[tuple[Sequence[int], Sequence[int]]]) -> int:
    return sum(min(len(x), len(y)) * len(set(y if len(x) <= len(y) else x)) for x, y in copies)


class _Places:
    def __init__(self, parents: IntArray, places: IntArray, crowded: BoolArray) -> None:
        self._parents, self._crowded = parents, crowded
        spans = Spans.of(parents)
        self._walk: list[int] = spans.preorder().tolist()
        self._spans = spans[places]
        self._nodes: list[int] = places.tolist()

    def relations(self, place: int) -> tuple[BoolArray, BoolArray]:
        """The places at or after this one, and those at or before it."""
        own = self._spans[place]
        return own.at_or_before(self._spans), self._spans.at_or_before(own)

    def path(self, one: int, other: int) -> int:
        """Where an edit could part two places, as bits: for each node its edge, then its inside."""
        x, y = self._nodes[one], self._nodes[other]
        return self._from_root[x] ^ self._from_root[y] | 2 << 2 * x | 2 << 2 * y

    @cached_property
    def _from_root(self) -> list[int]:
        bits = [0] * (len(self._parents) + 1)
        for node in self._walk:
            own = 3 if self._crowded[node] else 1
            bits[node] = bits[self._parents[node]] | own << 2 * node
        return bits


class PairingSearch:
    """Takes two trees, the node pairs of the labels that occur once, and each other's nodes."""

    def __init__(
        self,
        trees: tuple[IntArray, IntArray],
        firm: Sequence[NodePair],
        copies: Sequence[tuple[Sequence[int], Sequence[int]]],
    ) -> None:
        self._labels = len(copies)
        self._choosers: list[tuple[int, int]] = []  # the label, and the chooser's own node
        self._starts = [0]
        options: list[NodePair] = []
        seats: list[int] = []
        room: list[int] = []
        for label, (in_a, in_b) in enumerate(copies):
            a_chooses = len(in_a) <= len(in_b)
            own, partners = (in_a, Counter(in_b)) if a_chooses else (in_b, Counter(in_a))
            for node in sorted(own):
                options += [(node, x) if a_chooses else (x, node) for x in partners]
                seats += range(len(room), len(room) + len(partners))
                self._choosers.append((label, node))
                self._starts.append(len(options))
            room += partners.values()
        self._options, self._seats, self._room = options, np.array(seats), np.array(room)
        places = np.array([*options, *firm])
        self._firm = range(len(options), len(places))
        self._has_paths = max(*map(len, trees), len(firm)) <= _MOST_FOR_PATHS
        self._trees = []
        for side, parents in enumerate(trees):
            held = [*(pair[side] for pair in firm), *(x for both in copies for x in both[side])]
            crowded = np.bincount(held, minlength=len(parents)) > 1
            self._trees.append(_Places(parents, places[:, side], crowded))

    def below(
        self, limit: Callable[[], float], budget: Budget, *, same: bool = False
    ) -> Iterator[Pairing]:
        """Every pairing whose distance may be below the limit, those with few conflicts first.

        The limit may fall meanwhile. With `same`, any two labels whose relation differs count as
        in conflict.
        """
        clashes = np.zeros(self._firm.stop, dtype=np.int64)
        placed: list[int] = []
        paths: list[tuple[list[int], list[int]]] = [([], [])]

        def place(option: int) -> int:
            """Add the pair, and give a lower bound for every pairing that has those so far."""
            budget.check()
            row = self._clashing(option, same)
            rivals = [other for other in placed if row[other]] if clashes[option] else []
            paths.append(self._with_paths(paths[-1], option, rivals))
            clashes[:] += row
            placed.append(option)
            return max(map(_disjoint, paths[-1]))

        def take_back() -> None:
            clashes[:] -= self._clashing(placed.pop(), same)
            paths.pop()

        if any(place(pair) >= limit() for pair in self._firm):
            return
        chosen, room = np.full(len(self._choosers), _OPEN), self._room.copy()
        stack = [self._next_choice(chosen, room, clashes, limit())]
        while stack:
            chooser, options = stack[-1]
            if chosen[chooser] != _OPEN:
                room[self._seats[chosen[chooser]]] += 1
                chosen[chooser] = _OPEN
                take_back()
            if not options:
                stack.pop()
                continue
            chosen[chooser] = option = options.pop()
            room[self._seats[option]] -= 1
            if place(option) >= limit():
                continue
            if len(stack) < len(chosen):
                stack.append(self._next_choice(chosen, room, clashes, limit()))
            else:
                yield self._pairing(chosen)

    def _next_choice(
        self, chosen: IntArray, room: IntArray, clashes: IntArray, limit: float
    ) -> tuple[int, list[int]]:
        """The chooser with the fewest options free of conflict, and its options, the best last."""
        is_usable = room[self._seats] > 0
        is_free = is_usable & (clashes[: len(is_usable)] == 0)
        counts = np.add.reduceat(is_free, self._starts[:-1], dtype=np.int64)
        chooser = int(np.where(chosen == _OPEN, counts, len(is_free) + 1).argmin())
        first, end = self._starts[chooser : chooser + 2]
        if chooser and self._choosers[chooser - 1] == self._choosers[chooser]:
            # Alike choosers tie, so they come up in turn, and one order of their choices will do.
            first += chosen[chooser - 1] - self._starts[chooser - 1]
        options = first + np.flatnonzero((is_free if limit <= 1 else is_usable)[first:end])
        return chooser, options[np.argsort(clashes[options], kind="stable")][::-1].tolist()

    def _clashing(self, place: int, same: bool) -> BoolArray:
        (after_a, before_a), (after_b, before_b) = (tree.relations(place) for tree in self._trees)
        if same:
            differs: BoolArray = (after_a != after_b) | (before_a != before_b)
            return differs
        return (after_a | before_a | after_b | before_b) & ~(
            after_a & after_b | before_a & before_b
        )

    def _with_paths(
        self, paths: tuple[list[int], list[int]], place: int, rivals: list[int]
    ) -> tuple[list[int], list[int]]:
        """In each tree, the shortest paths between two labels in conflict."""
        if not rivals or not self._has_paths:
            return ([1], [1]) if rivals else paths
        in_a, in_b = (
            sorted({*known, *(tree.path(place, x) for x in rivals)}, key=int.bit_count)
            for known, tree in zip(paths, self._trees, strict=True)
        )
        return in_a[:_MOST_PATHS], in_b[:_MOST_PATHS]

    def _pairing(self, chosen: IntArray) -> Pairing:
        pairs: list[list[NodePair]] = [[] for _ in range(self._labels)]
        for (label, _), option in zip(self._choosers, chosen.tolist(), strict=True):
            pairs[label].append(self._options[option])
        return tuple(tuple(sorted(own)) for own in pairs)


def _disjoint(paths: list[int]) -> int:
    """How many share nothing, taken greedily. Each of those needs an edit of its own."""
    count = taken = 0
    for path in paths:
        if not path & taken:
            count, taken = count + 1, taken | path
    return count


def neighbours(
    pairing: Pairing, copies: Sequence[tuple[Sequence[int], Sequence[int]]]
) -> Iterator[Pairing]:
    """The pairings in which one copy takes a spare partner, or two exchange theirs."""
    for label, (pairs, both) in enumerate(zip(pairing, copies, strict=True)):
        spare_a, spare_b = (Counter(both[x]) - Counter(pair[x] for pair in pairs) for x in (0, 1))
        for at, (u, v) in enumerate(pairs):
            rest = pairs[:at] + pairs[at + 1 :]
            changed = [(*rest, (x, v)) for x in spare_a] + [(*rest, (u, y)) for y in spare_b]
            for other, (x, y) in enumerate(pairs[:at]):
                changed.append((*rest[:other], *rest[other + 1 :], (u, y), (x, v)))
            for own in changed:
                yield (*pairing[:label], tuple(sorted(own)), *pairing[label + 1 :])
