"""Where mutations lie in the two trees as given, with no assumed order."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain, combinations, islice
from typing import NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, depths
from regraft.model.labels import sorted_labels
from regraft.model.relations import AFTER, BEFORE, SAME, SEPARATE, Spans
from regraft.model.tree import Tree
from regraft.prepare import Prepared
from regraft.prepare.prepared import Side
from regraft.results.clone_names import CloneName, name_clone
from regraft.results.naming import short_names
from regraft.wording.phrases import CROWD

Pattern = tuple[int, int]  # one relation in each tree

# The most telling first.
CONFLICTS: tuple[Pattern, ...] = (
    *((BEFORE, AFTER), (AFTER, BEFORE), (AFTER, SEPARATE), (SAME, SEPARATE)),
    *((SEPARATE, AFTER), (SEPARATE, SAME), (BEFORE, SEPARATE), (SEPARATE, BEFORE)),
)
_IS_CONFLICT = np.array([[(a, b) in CONFLICTS for b in range(4)] for a in range(4)])

_SAMPLE = 10
_MOST_PAIRED = 50
_MOST_CLONES = 6


class Group(TypedDict):
    labels: list[str]
    count: int
    names: NotRequired[list[str]]
    clones: NotRequired[list[str]]
    landmark: NotRequired[bool]


class GivenTree:
    """One tree. `labels`, `earlier` and `on_trunk` go by node; the rest goes by unit.

    In code and in JSON, the trunk is the part before any branching. No sentence calls it that,
    as readers take "trunk" to mean "in nearly all cells".
    """

    def __init__(self, side: Side) -> None:
        self._side = side
        self.node_of = side.node_of
        self._parents = parents = side.tree.parents
        self._nodes = Spans.of(parents)
        self.preorder: list[int] = self._nodes.preorder().tolist()
        # A unit may be a root that was put above the tree.
        self._units = self._nodes.with_root_above()[side.node_of]
        self.depth: IntArray = np.append(depths(parents), -1)[side.node_of]

    @property
    def labels(self) -> Sequence[tuple[str, ...]]:
        return self._side.labels

    @property
    def tree(self) -> Tree:
        return self._side.tree

    @property
    def before_matching(self) -> Tree | None:
        return self._side.before_matching

    def relation(self, unit: int, other: int) -> int:
        return self._units.relation(unit, other)

    def relations(self, unit: int) -> NDArray[np.int8]:
        """`relation(unit, other)` for every other unit at once."""
        return self._units[unit : unit + 1].relations(self._units)

    def relations_between(self, units: IntArray, others: IntArray) -> NDArray[np.int8]:
        """A row for each of the units."""
        return self._units[units[:, None]].relations(self._units[others])

    def footholds(self, marked: BoolArray) -> IntArray:
        """A row for each unit, equal for those that stand alike to every marked unit."""
        holds = np.zeros(len(self._parents) + 1, dtype=bool)
        holds[self.node_of[marked]] = True
        nearest, parents = [*range(len(self._parents)), NO_PARENT], self._parents.tolist()
        for node, has_one in zip(self.preorder, holds[self.preorder].tolist(), strict=True):
            if not has_one:
                nearest[node] = nearest[parents[node]]
        starts, ends = self._units.starts, self._units.ends
        entries = np.sort(starts[marked])
        first, last = np.searchsorted(entries, starts), np.searchsorted(entries, ends)
        below = last - first
        above = np.array(nearest)[self.node_of]
        return np.column_stack([above, holds[self.node_of], np.where(below, first, 0), below])

    def clone_above(self, nodes: Collection[int]) -> int:
        """The nearest node with a mutation that lies above all of these, or NO_PARENT."""
        start = self._nodes.starts.item
        above, last = self.earlier[min(nodes, key=start)], max(nodes, key=start)
        while above != NO_PARENT and self._nodes.relation(above, last) != BEFORE:
            above = self.earlier[above]
        return above

    def loses(self, node: int, mutation: str) -> bool:
        """Whether the mutation is lost again at this node or after it."""
        places = self._lost_at.get(mutation, ())
        return any(self._nodes.relation(node, place) in (BEFORE, SAME) for place in places)

    @cached_property
    def _lost_at(self) -> dict[str, list[int]]:
        places = defaultdict[str, list[int]](list)
        for node, mutations in enumerate(self._side.tree.losses):
            for mutation in mutations:
                places[mutation].append(node)
        return places

    @cached_property
    def earlier(self) -> list[int]:
        """The nearest node above each node that holds a mutation, or NO_PARENT."""
        nearest = self._parents.tolist()
        for node in self.preorder[1:]:
            if not self.labels[nearest[node]]:
                nearest[node] = nearest[nearest[node]]
        return list(nearest)

    def nodes_of(self, labels: frozenset[str]) -> dict[str, int]:
        """As `node_with`, for a few labels of what may be very many."""
        held = enumerate(map(labels.intersection, self.labels))
        return {label: node for node, found in held for label in found}

    @cached_property
    def node_with(self) -> dict[str, int]:
        return {label: node for node, held in enumerate(self.labels) for label in held}

    @cached_property
    def on_trunk(self) -> list[bool]:
        """Whether no mutation at all is on a separate branch from the node."""
        return self.unbranched(list(map(len, self.labels)))

    @property
    def branches_at_once(self) -> bool:
        """Whether the tree has mutations, and none on its trunk."""
        on_trunk = [flag for held, flag in zip(self.labels, self.on_trunk, strict=True) if held]
        return bool(on_trunk) and not any(on_trunk)

    def unbranched(self, counts: list[int]) -> list[bool]:
        """Whether all that is counted, so many to a node, lies at, above or below the node."""
        parents = self._parents.tolist()
        below = [*counts, 0]
        for node in reversed(self.preorder):
            below[parents[node]] += below[node]
        above = [0] * len(parents)
        for node in self.preorder[1:]:
            above[node] = above[parents[node]] + counts[parents[node]]
        return [up + down == below[NO_PARENT] for up, down in zip(above, below, strict=False)]


class Positions:
    """Both trees, and the way from units back to the mutations that a reader can find."""

    def __init__(self, prepared: Prepared, wanted: Iterable[str] = ()) -> None:
        self.prepared = prepared
        self.wanted = frozenset(wanted)
        self.a, self.b = (GivenTree(prepared.sides[side]) for side in "ab")
        self.sizes = prepared.sizes
        self._clones: dict[tuple[int, int], CloneName] = {}
        self._wanted_of = defaultdict[int, list[str]](list)
        for label in sorted_labels(x for x in self.wanted if x in prepared.unit_of):
            self._wanted_of[prepared.unit_of[label]].append(label)
        self.is_wanted = np.zeros(len(self.sizes), dtype=bool)
        self.is_wanted[list(self._wanted_of)] = True

    @cached_property
    def wanted_mutations(self) -> frozenset[str]:
        """The highlighted labels, and the mutations behind those that are copies or losses."""
        return self.wanted | {self.prepared.mutations.get(label, label) for label in self.wanted}

    def pattern(self, unit: int, other: int) -> Pattern:
        return self.a.relation(unit, other), self.b.relation(unit, other)

    def with_pattern(self, unit: int, *patterns: Pattern) -> IntArray:
        """The units with mutations to which `unit` is so related: by pattern, the nearest first."""
        in_a, in_b = self.a.relations(unit), self.b.relations(unit)
        parts = []
        for first, second in patterns:
            found = np.flatnonzero((in_a == first) & (in_b == second) & (self.sizes > 0))
            depth = (self.b if first in (SEPARATE, SAME) else self.a).depth
            parts.append(found[np.argsort(abs(depth[found] - depth[unit]), kind="stable")])
        return np.concatenate(parts)

    def sizes_in_conflict(self, units: IntArray, others: IntArray) -> list[int]:
        """For each of the units, how many of the others' mutations are in conflict with it."""
        in_a, in_b = (tree.relations_between(units, others) for tree in (self.a, self.b))
        sizes: list[int] = (_IS_CONFLICT[in_a, in_b] @ self.sizes[others]).tolist()
        return sizes

    def none_in_conflict(self, units: Sequence[int]) -> bool:
        """Whether it is known that no two of these are in conflict. Many are not looked at."""
        return len(units) <= _MOST_PAIRED and not any(
            self.pattern(*pair) in CONFLICTS for pair in combinations(units, 2)
        )

    def trunk(self, tree: GivenTree, shared_only: bool = False) -> IntArray:
        """The units with mutations on this tree's trunk, or on that of its shared mutations."""
        on_trunk = tree.on_trunk
        if shared_only:
            shared = self.prepared.unit_of
            on_trunk = tree.unbranched([sum(x in shared for x in held) for held in tree.labels])
        return np.flatnonzero(np.array(on_trunk)[tree.node_of] & (self.sizes > 0))

    def group(self, units: IntArray | Sequence[int], without: str | None = None) -> Group:
        """The units' mutations, the highlighted ones first."""
        units = np.asarray(units, dtype=np.int64)
        count = int(self.sizes[units].sum())
        if without is not None and self.prepared.unit_of.get(without, -1) in units:
            count -= 1
        wanted = (self._wanted_of[unit] for unit in units[self.is_wanted[units]].tolist())
        others = map(self.prepared.labels_of, units[: _SAMPLE + 1].tolist())
        labels = list(islice(chain(*wanted, *others), 2 * _SAMPLE + 1))
        first = self.clone(0, units.item(0)) if count > CROWD and labels else None
        if first and first["gene"] and labels[0] not in self.wanted:
            labels.insert(0, first["label"])
        group = self.named([label for label in dict.fromkeys(labels) if label != without])
        group["count"] = count
        if first and without is None and (numbers := self._clone_numbers(units)):
            group["clones"] = numbers
            group["landmark"] = bool(first["gene"]) or labels[0] in self.wanted
        return group

    def clone(self, side: int, unit: int) -> CloneName:
        """The clone that holds a unit in the first tree (0) or the second, named after the unit."""
        if (side, unit) not in self._clones:
            given = self.prepared.sides["ab"[side]]
            node, labels = given.node_of.item(unit), self.prepared.labels_of(unit)
            self._clones[side, unit] = clone = name_clone(given.tree, node, self.wanted, labels)
            if clone["number"] is None and (clone["size"] == 1 or not clone["gene"]):
                # It goes by this label alone, so by the name that the label has everywhere.
                clone["gene"] = short_names(self.prepared).get(clone["label"], clone["gene"])
        return self._clones[side, unit]

    def _clone_numbers(self, units: IntArray) -> list[str]:
        """If each unit is a whole clone, and the trees do not number it differently."""
        numbers: list[str] = []
        for unit in units.tolist() if len(units) <= _MOST_CLONES else ():
            clones = self.clone(0, unit), self.clone(1, unit)
            given = {clone["number"] for clone in clones if clone["number"] is not None}
            if len(given) != 1 or any(clone["size"] != self.sizes[unit] for clone in clones):
                return []
            numbers += given
        return numbers

    def named(self, labels: Sequence[str]) -> Group:
        """These mutations, the highlighted ones first."""
        wanted = self.wanted_mutations
        first = sorted(labels, key=lambda x: x not in wanted) if wanted else list(labels[:_SAMPLE])
        del first[_SAMPLE:]
        group = Group(labels=first, count=len(labels))
        short = short_names(self.prepared)
        if any(label in short for label in first):
            group["names"] = [short.get(label, label) for label in first]
        return group
