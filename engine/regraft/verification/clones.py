"""The clones as given: their units under each pairing of copies, and the orders that they allow."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from itertools import combinations, permutations, product
from math import perm
from typing import Any

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.base.errors import quoted
from regraft.verification.audit import Audit, children_of, depths_of, require
from regraft.verification.optimum import Slots

MOST_PAIRINGS = 100_000
_MOST_COPIES = 8
_COUNTED = re.compile(r"(.*) \+([0-9]{1,9})'*", re.DOTALL)

Place = tuple[int, int]  # a node of each tree
GERMLINE: Place = (-1, -1)


class SavedTree:
    """One tree as given. Its nodes are numbers, and -1 stands for a germline above its root."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.parents: list[int] = list(given["parents"])
        self.labels: list[list[str]] = given["labels"]
        require(
            len(self.parents) == len(self.labels)
            and all(type(parent) is int for parent in self.parents)
            and all(isinstance(held, list) for held in self.labels)
            and self.parents.count(-1) == 1,
            "a tree as given is damaged",
        )
        self.names: list[str | None] = given.get("names") or [None] * len(self.parents)
        self.root = self.parents.index(-1)
        above: dict[Any, Any] = {-1: None, **dict(enumerate(self.parents))}
        self.depths: dict[Any, int] = depths_of(above)
        require(len(self.depths) > len(self.parents), "a tree as given has a cycle")
        self.node_of = {label: node for node, held in enumerate(self.labels) for label in held}
        require(len(self.node_of) == sum(map(len, self.labels)), "a label is given twice in a tree")

    def nearest_above(self, held: Collection[int]) -> dict[int, int]:
        """For each node, the nearest of these that is strictly above it, or else -1."""
        nearest = {-1: -1}
        for node in self.depths:
            if node != -1:
                parent = self.parents[node]
                nearest[node] = parent if parent in held else nearest[parent]
        return nearest

    @cached_property
    def spans(self) -> tuple[list[int], list[int]]:
        """A node is at or below another if its start lies from the other's start up to its end."""
        nodes = list(self.depths)[1:]
        sizes = [1] * (len(nodes) + 1)
        for node in reversed(nodes):
            sizes[self.parents[node]] += sizes[node]
        starts, free = [0] * len(nodes), [0] * (len(nodes) + 1)
        for node in nodes:
            starts[node] = free[self.parents[node]]
            free[self.parents[node]] += sizes[node]
            free[node] = starts[node] + 1
        return starts, [start + size for start, size in zip(starts, sizes, strict=False)]

    def at_or_above(self, nodes: Any, others: Any) -> Any:
        """For nodes or arrays of them, whether the one is the other or its ancestor."""
        starts, ends = self._span_arrays
        return (starts[nodes] <= starts[others]) & (starts[others] < ends[nodes])

    @cached_property
    def _span_arrays(self) -> Any:
        return np.array(self.spans)


class GivenTrees:
    """Both trees, under the pairing of copies that their labels' names show."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.a, self.b = self.trees = SavedTree(given["a"]), SavedTree(given["b"])
        self.copies: Mapping[str, str] = given["copies"]
        self.place_of = {
            label: (node, self.b.node_of[label])
            for label, node in self.a.node_of.items()
            if label in self.b.node_of
        }
        self.units = defaultdict[Place, set[str]](set)
        for label, place in self.place_of.items():
            self.units[place].add(label)
        self.repeats = defaultdict[str, tuple[list[int], list[int]]](lambda: ([], []))
        for side, tree in enumerate(self.trees):
            for label in tree.node_of.keys() & self.copies.keys():
                self.repeats[self.copies[label]][side].append(tree.node_of[label])
        require(
            all(name.startswith(f"{label} (copy ") for name, label in self.copies.items()),
            "a copy is given as that of another label",
        )
        paired = Counter(self.copies[label] for label in self.place_of.keys() & self.copies.keys())
        for label, nodes in self.repeats.items():
            require(
                paired[label] == min(map(len, nodes))
                and all(label not in tree.node_of for tree in self.trees),
                f"more copies of {quoted(label)} could be paired",
            )

    def plainly(self, numbers: dict[object, int]) -> list[int]:
        """A number for each tree that no pairing changes. Equal trees get equal `numbers`."""
        found = []
        for tree in self.trees:
            below = defaultdict[int, list[int]](list)
            for node in list(tree.depths)[:0:-1]:
                labels = sorted(self.copies.get(label, label) for label in tree.labels[node])
                subtree = tuple(labels), tuple(sorted(below[node]))
                below[tree.parents[node]].append(numbers.setdefault(subtree, len(numbers)))
            found += below[-1]
        return found

    @cached_property
    def main(self) -> list[Place]:
        """The units that no other unit of one of their two clones outweighs."""
        largest = Counter[tuple[int, int]]()
        for place, labels in self.units.items():
            for clone in enumerate(place):
                largest[clone] = max(largest[clone], len(labels))
        return [
            place
            for place, labels in self.units.items()
            if any(len(labels) == largest[clone] for clone in enumerate(place))
        ]

    @cached_property
    def strays(self) -> set[str]:
        return {x for place in self.units.keys() - self.main for x in self.units[place]}

    def unordered(self, side: int) -> set[Place]:
        """The units that share a clone of that tree with another."""
        sizes = Counter(place[side] for place in self.units)
        return {place for place in self.units if sizes[place[side]] > 1}

    @cached_property
    def movable(self) -> dict[str, tuple[list[int], list[int]]]:
        """The repeated labels whose units depend on the pairing. Copies on one node are alike."""
        found = {}
        for label, nodes in self.repeats.items():
            fewer, more = sorted(nodes, key=len)
            is_forced = len(set(more)) == 1 or (len(fewer) == len(more) and len(set(fewer)) == 1)
            if fewer and not is_forced:
                found[label] = nodes
        return found

    @cached_property
    def firm(self) -> frozenset[Place]:
        """The units that every pairing has."""
        places = self.place_of.items()
        return frozenset(at for label, at in places if self.copies.get(label) not in self.movable)

    def pairings(self, budget: Budget) -> Iterator[frozenset[Place]]:
        """The units under each pairing that pairs as many copies as it can."""
        choices, count = [], 1
        for ours, theirs in self.movable.values():
            size = min(len(ours), len(theirs))
            if size > _MOST_COPIES or perm(max(len(ours), len(theirs)), size) > MOST_PAIRINGS:
                raise SearchStopped("model-size")
            ways = product(combinations(ours, size), permutations(theirs, size))
            choices.append({frozenset(zip(*way, strict=True)) for way in ways})
            if (count := count * len(choices[-1])) > MOST_PAIRINGS:
                raise SearchStopped("model-size")
        seen: set[frozenset[Place]] = set()
        for chosen in product(*choices):
            if seen:
                budget.check()
            if (further := frozenset[Place]().union(*chosen) - self.firm) not in seen:
                seen.add(further)
                yield self.firm | further

    def chains(self, places: Collection[Place]) -> list[dict[Place, Place]]:
        """Both trees over these units, under a germline, each clone in the order of the other tree.

        The two are equal exactly if no two of the units are in conflict.
        """
        found = []
        for side, (tree, other) in enumerate((self.trees, self.trees[::-1])):
            nearest = tree.nearest_above({place[side] for place in places})
            last, parents = {-1: GERMLINE}, {}
            for *_, place in sorted(
                (tree.depths[place[side]], other.depths[place[1 - side]], place) for place in places
            ):
                parents[place] = last.get(place[side]) or last[nearest[place[side]]]
                last[place[side]] = place
            found.append(parents)
        return found

    def in_conflict(self, places: Collection[Place]) -> bool:
        first, second = self.chains(places)
        return first != second

    def slots(self, places: Collection[Place]) -> Slots:
        """With a germline, unless both roots hold just one unit, the same. Each is `str(place)`."""
        top = self.a.root, self.b.root
        on_top = [place for place in places if place[0] == top[0] or place[1] == top[1]]
        root = top if on_top == [top] else GERMLINE
        a, b = (
            {str(place): str(parent) for place, parent in chain.items()} | {str(root): None}
            for chain in self.chains(places)
        )
        return Slots(a, b, {str(place): place for place in (*places, root)})

    def places_of(self, audit: Audit, what: str) -> dict[str, Place]:
        """Each unit's two clones, once these trees are seen to be orders of the clones.

        A unit is named by its label, or by one of them and the number of others.
        """
        places = {}
        for unit in audit.a:
            counted = _COUNTED.fullmatch(unit)
            if unit in self.place_of:
                places[unit], others = self.place_of[unit], 0
            elif counted and counted[1] in self.place_of:
                places[unit], others = self.place_of[counted[1]], int(counted[2])
            else:
                require(unit == audit.root, f"{what} have {quoted(unit)}, which is no unit")
                places[unit] = GERMLINE
                continue
            require(len(self.units[places[unit]]) == others + 1, f"{quoted(unit)} is misnamed")
        require(
            len(set(places.values())) == len(places) and self.units.keys() <= {*places.values()},
            f"{what} do not have each unit once",
        )
        for side, (tree, parents) in enumerate(zip(self.trees, (audit.a, audit.b), strict=True)):
            # Each clone must be a chain, with its children under its end.
            clone_of = {unit: place[side] for unit, place in places.items()}
            nearest = tree.nearest_above(set(clone_of.values()))
            children, firsts = children_of(parents), Counter[int]()
            for unit, parent in parents.items():
                clone, above = clone_of[unit], clone_of.get(parent, -1)
                if parent is not None and above == clone:
                    fits = len(children[parent]) == 1
                else:
                    firsts[clone] += 1
                    fits = above == nearest[clone] and firsts[clone] == 1
                require(fits, f"{what} place {quoted(unit)} where no order of the clones does")
        return places
