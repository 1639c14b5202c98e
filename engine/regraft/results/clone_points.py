"""Two trees with scattered mutations, told by their clones: which correspond, and which moved."""

from collections import Counter, defaultdict
from functools import cached_property
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from regraft.model.arrays import NO_PARENT
from regraft.model.genes import well_named_gene
from regraft.model.relations import BEFORE
from regraft.prepare.spelling import genes_in
from regraft.results.cells import Cells
from regraft.results.notable import share_range
from regraft.results.positions import Group, Positions
from regraft.results.structure import Match
from regraft.wording.clones import stands_for
from regraft.wording.trace import Trace, trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

_SIDES = 0, 1
_MOST_TOLD = 2  # moved clones, or splits; more are counted, and listed further down
_FEW_STRAYS = 3
_MOST_LISTED = 4
_MOST_SEARCHED = 2_000  # strays, for the names of genes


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
            "regrouped": sum(match.kind != "same" for match in structure.matches),
            "moved": len(self.moved),
            "moved_size": sum(one.subject["count"] for one in self.moved),
            "named": [self.subject_of(one) for one in self.moved] if self.are_few_moved else [],
            "exact": structure.exact,
            "strays": len(structure.strays),
            "few_strays": self._positions.group(self.stray_units) if few else None,
            "blurred": any(structure.blurred.values()),
        }

    def points(self) -> list[Trace]:
        """What follows the headline: the moves and splits, or a count if they are many."""
        found = []
        if self.are_few_moved:
            found += [self.in_words(one, brief=True) for one in self.moved]
        return found + (self.regrouped if self.are_few_regrouped else [self._regrouped_count()])

    def scatter(self) -> list[Trace]:
        """How many strays there are, unless the headline says so, and those that are named."""
        strays, shared = len(self._structure.strays), self._positions.prepared.shared
        found = [self._stray(labels) for labels in self.named_strays]
        if strays > _FEW_STRAYS and (self.moved or self.regrouped):
            found.insert(0, trace("clones-scatter", strays=strays, shared=shared))
        return found

    @cached_property
    def named_strays(self) -> list[list[str]]:
        """All, if they are few. Else the highlighted, or the few genes among nameless ids.

        Those of one list are in the same cells.
        """
        positions, strays = self._positions, self._structure.strays
        prepared = positions.prepared
        if len(strays) > _FEW_STRAYS:
            wanted = [label for label in strays if label in positions.wanted]
            strays = wanted or self._few_genes(strays)
        alike = defaultdict[object, list[str]](list)
        unusual = {*prepared.mutations, *prepared.mutations.values()}  # repeated or lost
        for label in strays:
            alike[label if label in unusual else prepared.unit_of[label]].append(label)
        return list(alike.values())[:_FEW_STRAYS]

    def _few_genes(self, strays: list[str]) -> list[str]:
        if len(strays) > _MOST_SEARCHED:
            return []
        genes = genes_in(given.tree for given in self._given)
        found = list(islice((x for x in strays if well_named_gene(x, genes)), _FEW_STRAYS + 1))
        return found if len(found) <= _FEW_STRAYS else []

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
        size, places = moved.subject["count"], moved.places
        sides = (x for x in _SIDES if places[x]["whole"] and stands_for(size, places[x]["clone"]))
        side = next(sides, None)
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
        return list(map(self._regrouped, sorted(matches, key=lambda match: -match.size)))

    def clone(self, side: int, node: int, without: int | None = None) -> dict[str, Any]:
        """A clone's name, after its largest unit but for `without`."""
        units = self._main[side][node]
        return dict(self._positions.clone(side, next((x for x in units if x != without), units[0])))

    def clone_of(self, side: int, unit: int) -> dict[str, Any]:
        return self.clone(side, self._given[side].node_of.item(unit))

    def _regrouped(self, match: Match) -> Trace:
        clones, held = [], []
        for side, nodes in enumerate((match.a, match.b)):
            sizes = {x: int(self._positions.sizes[self._main[side][x]].sum()) for x in nodes}
            largest = sorted(nodes, key=lambda node: -sizes[node])[:_MOST_LISTED]
            clones.append([self.clone(side, node) for node in largest])
            held.append([sizes[node] for node in largest])
        return trace(
            "clones-regrouped",
            trees=self.trees,
            clones=clones,
            counts=[len(match.a), len(match.b)],
            held=held,
            lie=self._lie(match),
        )

    def _lie(self, match: Match) -> Literal["apart", "forked"] | None:
        """How the parts of a split clone lie, where that contradicts their being one clone."""
        if match.kind == "mixed":
            return None
        side, parts = (1, match.b) if match.kind == "split" else (0, match.a)
        given = self._given[side]
        units = sorted((self._main[side][node][0] for node in parts), key=given.depth.item)
        if any(given.relation(*pair) != BEFORE for pair in pairwise(units)):
            return "apart"
        under = {x for unit in units[:-1] for x in self._children(side, given.node_of.item(unit))}
        return "forked" if under.difference(parts) else None

    def _regrouped_count(self) -> Trace:
        kinds = Counter(match.kind for match in self._structure.matches)
        split, merged, mixed = kinds["split"], kinds["merged"], kinds["mixed"]
        return trace(
            "clones-regrouped-count", trees=self.trees, split=split, merged=merged, mixed=mixed
        )

    def _stray(self, labels: list[str]) -> Trace:
        prepared = self._positions.prepared
        unit, subject = prepared.unit_of[labels[0]], self._positions.named(labels)
        is_plain = labels[0] not in prepared.mutations  # a copy or a loss has no share of its own
        rows = [given.tree.label_shares(labels[:1]) if is_plain else None for given in self._given]
        shares = [None if row is None else share_range(row) for row in rows]
        clones = [self.clone_of(0, unit), self._with_alias(self._given[1].node_of.item(unit))]
        return trace(
            "clones-stray", trees=self.trees, subject=subject, clones=clones, shares=shares
        )

    def _places(self, unit: int) -> list[dict[str, Any]]:
        nodes = [given.node_of.item(unit) for given in self._given]
        parents = [self._parent(side, nodes[side]) for side in _SIDES]
        # Two clones that changed places may keep their parent, and differ only in their children.
        above = [set(self._main[side].get(parents[side], [NO_PARENT])) for side in _SIDES]
        children = [self._children(side, nodes[side]) for side in _SIDES]
        below = [{x for node in children[side] for x in self._main[side][node]} for side in _SIDES]
        places: list[dict[str, Any]] = []
        for side, node, parent in zip(_SIDES, nodes, parents, strict=True):
            name = self._with_alias if side else lambda node: self.clone(0, node)
            place = {
                "clone": self.clone(side, node, without=unit),
                "whole": len(self._main[side][node]) == 1,
                "under": None if parent == NO_PARENT else name(parent),
            }
            if above[0] & above[1] and below[0] != below[1]:
                place["over"] = [name(child) for child in children[side][:_MOST_LISTED]]
                place["children"] = len(children[side])
            places.append(place)
        first, second = (place["under"] and place["under"]["number"] for place in places)
        if first is not None and first == second and above[0] != above[1]:
            places[1]["other_parent"] = True
        return places

    def _children(self, side: int, node: int) -> list[int]:
        return self._children_of[side].get(node, [])

    @cached_property
    def _children_of(self) -> list[dict[int, list[int]]]:
        found: list[dict[int, list[int]]] = [{}, {}]
        for side in _SIDES:
            for node in self._main[side]:
                found[side].setdefault(self._parent(side, node), []).append(node)
        return found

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
