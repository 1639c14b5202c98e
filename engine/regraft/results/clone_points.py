"""Two trees with scattered mutations, told by their clones: which correspond, and which moved."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from regraft.model.arrays import NO_PARENT
from regraft.results.cells import Cells
from regraft.results.positions import Group, Positions
from regraft.wording.trace import Trace, trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

_SIDES = 0, 1
_MOST_TOLD = 2  # moved clones, or splits; more are counted, and listed further down
_FEW_STRAYS = 3
_MOST_LISTED = 4


class Moved(NamedTuple):
    """A clone, or a part of one, that the structure's script touches."""

    unit: int
    subject: Group
    places: list[dict[str, Any]]
    cells: Cells


class CloneAccount:
    """The structure in the terms of the trees as given. A side is 0 or 1."""

    def __init__(self, comparison: "Comparison", positions: Positions, trees: list[str]) -> None:
        self._comparison, self._positions, self.trees = comparison, positions, trees
        self._structure = structure = comparison.structure
        self._given = positions.a, positions.b
        # Each clone's main units, the largest first.
        self._main = [defaultdict[int, list[int]](list) for _ in _SIDES]
        self.stray_units: list[int] = []
        for overlap in structure.overlaps:
            unit = positions.prepared.index[overlap.unit]
            if overlap.main:
                self._main[0][overlap.a].append(unit)
                self._main[1][overlap.b].append(unit)
            else:
                self.stray_units.append(unit)

    def lead(self) -> dict[str, Any]:
        """The evidence that the headline needs."""
        structure = self._structure
        few = len(structure.strays) <= _FEW_STRAYS
        return {
            "clones": [sum(map(bool, given.labels)) for given in self._given],
            "same": sum(match.kind == "same" for match in structure.matches),
            "moved": len(self.moved),
            "moved_size": sum(one.subject["count"] for one in self.moved),
            "named": [self.subject_of(one) for one in self.moved] if self.are_few_moved else [],
            "exact": structure.exact,
            "strays": len(structure.strays),
            "few_strays": self._positions.group(self.stray_units) if few else None,
            "blurred": any(structure.blurred.values()),
        }

    def points(self) -> list[Trace]:
        """What follows the headline: the moves and splits if they are few, then the scatter."""
        positions, structure, found = self._positions, self._structure, []
        if self.are_few_moved:
            found += [self.in_words(one, brief=True) for one in self.moved]
        regrouped = self.regrouped
        found += regrouped if self.are_few_regrouped else [self._regrouped_count()]
        if len(structure.strays) <= _FEW_STRAYS:
            return found + [self._stray(unit, positions.group([unit])) for unit in self.stray_units]
        if self.moved or regrouped:  # else the headline has said it
            shared = positions.prepared.shared
            found.append(trace("clones-scatter", strays=len(structure.strays), shared=shared))
        wanted = [unit for unit in self.stray_units if positions.is_wanted[unit]]
        for unit in wanted[:_FEW_STRAYS]:
            labels = [x for x in positions.prepared.labels_of(unit) if x in positions.wanted]
            found.append(self._stray(unit, positions.named(labels)))
        return found

    def blurred(self) -> Trace | None:
        """The warning that strays are a large part of some clones."""
        found = [
            (share, side, node)
            for side in _SIDES
            for node, share in self._structure.blurred["ab"[side]].items()
        ]
        if not found:
            return None
        share, side, node = max(found, key=lambda one: one[0])
        clone, count = self.clone(side, node), len(found)
        return trace(
            "clones-blurred", trees=self.trees, side=side, clone=clone, share=share, count=count
        )

    @cached_property
    def moved(self) -> list[Moved]:
        """Those that touch most cells first, where that is known, and else the largest."""
        positions, cells = self._positions, self._comparison.cells
        found = []
        for name in dict.fromkeys(one.unit for one in self._structure.moved):
            unit = positions.prepared.index[name]
            group, places = positions.group([unit]), self._places(unit)
            found.append(Moved(unit, group, places, cells.touched_by([name])))
        return sorted(found, key=lambda one: (-(one.cells.largest or 0), -one.subject["count"]))

    @property
    def are_few_moved(self) -> bool:
        """Whether `points` tells of each."""
        return len(self.moved) <= _MOST_TOLD

    @property
    def are_few_regrouped(self) -> bool:
        return len(self.regrouped) <= _MOST_TOLD

    def subject_of(self, moved: Moved) -> dict[str, Any]:
        """What to call it: a clone of the first tree in which it is a whole one."""
        side = next((side for side in _SIDES if moved.places[side]["whole"]), None)
        return {
            "subject": moved.subject,
            "clone": None if side is None else moved.places[side]["clone"],
            "side": None if self.are_numbered_alike else side,
        }

    def in_words(self, moved: Moved, *, brief: bool = False) -> Trace:
        """With `brief`, without the size that the headline has just given."""
        subject, places = moved.subject, moved.places
        return trace("clone-moved", trees=self.trees, subject=subject, places=places, brief=brief)

    @cached_property
    def regrouped(self) -> list[Trace]:
        """The clones that do not correspond one to one, the largest first."""
        matches = [match for match in self._structure.matches if match.kind != "same"]
        return [
            trace(
                "clones-regrouped",
                trees=self.trees,
                clones=[self._clones(0, match.a), self._clones(1, match.b)],
                counts=[len(match.a), len(match.b)],
            )
            for match in sorted(matches, key=lambda match: -match.size)
        ]

    def clone(self, side: int, node: int, without: int | None = None) -> dict[str, Any]:
        """A clone's name, after its largest unit but for `without`."""
        units = self._main[side][node]
        return dict(self._positions.clone(side, next((x for x in units if x != without), units[0])))

    def clone_of(self, side: int, unit: int) -> dict[str, Any]:
        return self.clone(side, self._given[side].node_of.item(unit))

    def _clones(self, side: int, nodes: Iterable[int]) -> list[dict[str, Any]]:
        largest = sorted(nodes, key=lambda node: -len(self._given[side].labels[node]))
        return [self.clone(side, node) for node in largest[:_MOST_LISTED]]

    def _regrouped_count(self) -> Trace:
        kinds = Counter(match.kind for match in self._structure.matches)
        split, merged, mixed = kinds["split"], kinds["merged"], kinds["mixed"]
        return trace(
            "clones-regrouped-count", trees=self.trees, split=split, merged=merged, mixed=mixed
        )

    def _stray(self, unit: int, subject: Group) -> Trace:
        clones = [self.clone_of(0, unit), self._with_alias(self._given[1].node_of.item(unit))]
        return trace("clones-stray", trees=self.trees, subject=subject, clones=clones)

    def _places(self, unit: int) -> list[dict[str, Any]]:
        nodes = [given.node_of.item(unit) for given in self._given]
        parents = [self._parent(side, nodes[side]) for side in _SIDES]
        # Two clones that changed places may keep their parent, and differ only in their children.
        above = [set(self._main[side].get(parents[side], [NO_PARENT])) for side in _SIDES]
        places = []
        for side, node, parent in zip(_SIDES, nodes, parents, strict=True):
            name = self._with_alias if side else lambda node: self.clone(0, node)
            place = {
                "clone": self.clone(side, node, without=unit),
                "whole": len(self._main[side][node]) == 1,
                "under": None if parent == NO_PARENT else name(parent),
            }
            if above[0] & above[1]:
                children = [x for x in self._main[side] if self._parent(side, x) == node]
                place["over"] = [name(child) for child in children[:_MOST_LISTED]]
                place["children"] = len(children)
            places.append(place)
        return places

    def _parent(self, side: int, node: int) -> int:
        """The nearest clone above that holds a shared mutation."""
        earlier = self._given[side].earlier
        parent = earlier[node]
        while parent != NO_PARENT and parent not in self._main[side]:
            parent = earlier[parent]
        return parent

    def _with_alias(self, node: int) -> dict[str, Any]:
        """A clone of the second tree, with the first tree's number for it if that is another."""
        clone, unit = self.clone(1, node), self._main[1][node][0]
        twin = self._given[0].node_of.item(unit)
        alias = self.clone(0, twin)["number"]
        if self._main[0][twin] == self._main[1][node] and alias not in (None, clone["number"]):
            clone["alias"] = alias
        return clone

    @cached_property
    def are_numbered_alike(self) -> bool:
        a, b = self._comparison.a, self._comparison.b
        return all(
            a.clone_name(match.a[0]) == b.clone_name(match.b[0]) and match.kind == "same"
            for match in self._structure.matches
        )
