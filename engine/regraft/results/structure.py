"""How two trees differ in their clones, once the stray mutations are left out."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from regraft.model.arrays import NO_PARENT
from regraft.model.labels import sorted_labels
from regraft.prepare import Prepared
from regraft.results.given import places_in_given
from regraft.results.script import Edit

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

# From this share of strays on, a clone's main units may not be what the clone is about.
BLURRED_FROM = 1 / 3


@dataclass(frozen=True)
class Overlap:
    """The `size` labels that node `a` of the first tree shares with node `b` of the second."""

    a: int
    b: int
    unit: str
    size: int
    main: bool


@dataclass(frozen=True)
class Match:
    """Nodes of the two trees that are joined by main units, which hold `size` labels."""

    a: tuple[int, ...]
    b: tuple[int, ...]
    size: int

    @property
    def kind(self) -> Literal["same", "split", "merged", "mixed"]:
        """A clone of the first tree is "split" in the second; several are "merged" there."""
        if len(self.a) == 1:
            return "same" if len(self.b) == 1 else "split"
        return "merged" if len(self.b) == 1 else "mixed"


@dataclass(frozen=True)
class MovedClone:
    """A main unit that the script touches, with its node in each tree.

    Attributes:
        kind: it hangs elsewhere, or it changes places with the others of its `edit`.
        parent_a, parent_b: the nearest node above that has shared labels; None for the germline.
        whole: it is the only main unit of both its nodes, and not just a part of one.
    """

    a: int
    b: int
    unit: str
    size: int
    kind: Literal["moved", "exchanged"]
    parent_a: int | None
    parent_b: int | None
    edit: int
    whole: bool


class Structure:
    """The rearrangement distance of two trees without their strays, and what it says of clones.

    Nodes are positions in the comparison's `a` and `b`.

    >>> import regraft
    >>> a = "(({d,e,f},{g,h,i}){a,b,c})germline;"
    >>> b = "(({d,e},{f,g,h,i}){a,b,c})germline;"
    >>> structure = regraft.compare(a, b).structure
    >>> structure.strays, structure.distance, structure.exact
    (['f'], 0, True)

    Attributes:
        comparison: of the two trees without strays, which keep their nodes. Where there are no
            strays, it is the comparison itself.
        distance: the size of the script. It is the structure distance only if `exact`.
        lower_bound: no script on those trees is smaller.
    """

    def __init__(self, prepared: Prepared, comparison: "Comparison") -> None:
        self._prepared = prepared
        self.comparison = comparison
        self.distance = comparison.rearrangement.distance
        self.lower_bound = comparison.rearrangement.lower_bound

    @property
    def exact(self) -> bool:
        return self.lower_bound == self.distance

    @property
    def edits(self) -> list[Edit]:
        """The script on the main units. `preparation.units` has each unit's labels."""
        return self.comparison.rearrangement.edits

    @cached_property
    def strays(self) -> list[str]:
        """The labels of the units that are the largest of neither of their clones."""
        prepared = self._prepared
        units = np.flatnonzero(~prepared.is_main).tolist()
        return sorted_labels(label for unit in units for label in prepared.labels_of(unit))

    @property
    def stray_share(self) -> float:
        """The share of the shared labels that are strays."""
        prepared = self._prepared
        return int(prepared.sizes[~prepared.is_main].sum()) / max(prepared.shared, 1)

    @cached_property
    def overlaps(self) -> list[Overlap]:
        """The table of clone against clone, without its empty cells. The largest come first."""
        prepared = self._prepared
        in_a, in_b = (side.node_of.tolist() for side in prepared.sides.values())
        rows = zip(
            in_a,
            in_b,
            prepared.names,
            prepared.sizes.tolist(),
            prepared.is_main.tolist(),
            strict=True,
        )
        cells = (Overlap(*row) for row in rows)
        return sorted((cell for cell in cells if cell.size), key=lambda cell: -cell.size)

    @cached_property
    def matches(self) -> list[Match]:
        """Which clones correspond, the largest first. Each node with shared labels is in one."""
        main = [cell for cell in self.overlaps if cell.main]
        at_a, at_b = defaultdict[int, list[Overlap]](list), defaultdict[int, list[Overlap]](list)
        for cell in main:
            at_a[cell.a].append(cell)
            at_b[cell.b].append(cell)
        found = []
        for first in main:
            joined = at_a.pop(first.a, [])
            for cell in joined:  # it grows as it is read, and comes to hold each cell twice
                joined += at_a.pop(cell.a, []) + at_b.pop(cell.b, [])
            if cells := list(dict.fromkeys(joined)):
                a, b = dict.fromkeys(x.a for x in cells), dict.fromkeys(x.b for x in cells)
                found.append(Match(tuple(a), tuple(b), sum(x.size for x in cells)))
        return sorted(found, key=lambda match: -match.size)

    @cached_property
    def moved(self) -> list[MovedClone]:
        """What the script relabels or moves, in its order.

        Left out is a clone that is moved only to make room for a lesser part of itself or of its
        parent, and so hangs where it did.
        """
        touched = self._touched()
        stayed = _those_that_stay(touched, self.overlaps)
        return [one for one in touched if one not in stayed]

    def _touched(self) -> list[MovedClone]:
        main = self.comparison._prepared
        a, b = main.sides["a"], main.sides["b"]
        above_a, above_b = _clones_above(main, "a"), _clones_above(main, "b")
        found = []
        for edit in self.edits:
            for name in edit.labels:
                unit = main.index[name]
                node_a, node_b = a.node_of.item(unit), b.node_of.item(unit)
                found.append(
                    MovedClone(
                        node_a,
                        node_b,
                        name,
                        main.sizes.item(unit),
                        "moved" if edit.trace.code == "move" else "exchanged",
                        above_a.get(node_a),
                        above_b.get(node_b),
                        edit.number,
                        whole=not (a.order_assumed[unit] or b.order_assumed[unit]),
                    )
                )
        return found

    @cached_property
    def stray_shares(self) -> dict[str, dict[int, float]]:
        """For "a" and "b", the share of each node's shared labels that are strays."""
        prepared, shares = self._prepared, {}
        real = prepared.sizes > 0
        for name, side in prepared.sides.items():
            totals = np.bincount(side.node_of[real], prepared.sizes[real])
            strays = np.bincount(side.node_of[real], (prepared.sizes * ~prepared.is_main)[real])
            nodes = np.flatnonzero(totals)
            values = strays[nodes] / totals[nodes]
            shares[name] = dict(zip(nodes.tolist(), values.tolist(), strict=True))
        return shares

    @property
    def blurred(self) -> dict[str, dict[int, float]]:
        """The `stray_shares` of a third or more. What is said of those clones is less sure."""
        return {
            name: {node: share for node, share in shares.items() if share >= BLURRED_FROM}
            for name, shares in self.stray_shares.items()
        }

    def to_dict(self) -> dict[str, Any]:
        """As JSON values, with nodes as `given` numbers them. Without strays, it is brief."""
        if not self._prepared.has_strays:
            return {
                "distance": self.distance,
                "lower_bound": self.lower_bound,
                "exact": self.exact,
                "strays": [],
                "edits": [edit.to_dict() for edit in self.edits],
            }
        places = {name: places_in_given(side) for name, side in self._prepared.sides.items()}
        return {
            **self.comparison.rearrangement.to_dict(),
            "strays": list(self.strays),
            "trees": self.comparison.trees,
            "clones": [_as_given(cell, places) for cell in self.overlaps],
            "moved": [_as_given(clone, places) for clone in self.moved],
        }

    def __repr__(self) -> str:
        proof = "exact" if self.exact else f"at least {self.lower_bound}"
        return f"<Structure: {self.distance}, {proof}; {len(self.strays)} strays>"


def _those_that_stay(touched: list[MovedClone], overlaps: list[Overlap]) -> set[MovedClone]:
    """Those that outweigh the rest of both their clones, whose parents have one largest unit."""
    largest = defaultdict[tuple[str, int | None], list[Overlap]](list)
    for cell in overlaps:  # the largest come first
        for leading in largest["a", cell.a], largest["b", cell.b]:
            if not leading or leading[0].size == cell.size:
                leading.append(cell)

    def stays(one: MovedClone) -> bool:
        own = [cell.unit for cell in (*largest["a", one.a], *largest["b", one.b])]
        if one.kind != "moved" or own != [one.unit, one.unit]:
            return False
        if one.parent_a is None and one.parent_b is None:
            return True
        return not set(largest["a", one.parent_a]).isdisjoint(largest["b", one.parent_b])

    return set(filter(stays, touched))


def _as_given(row: Overlap | MovedClone, places: dict[str, dict[int, int]]) -> dict[str, Any]:
    values = dict(vars(row))
    for side, place_of in places.items():
        for key in side, f"parent_{side}":
            if values.get(key) is not None:
                values[key] = place_of[values[key]]
    return values


def _clones_above(prepared: Prepared, name: str) -> dict[int, int]:
    """For each node with shared labels, the nearest such node above it, if there is one."""
    parents, node_of = prepared.a if name == "a" else prepared.b, prepared.sides[name].node_of
    is_first = (
        (parents != NO_PARENT) & (node_of[parents] != node_of) & (prepared.sizes[parents] > 0)
    )
    firsts = np.flatnonzero(is_first)
    return dict(zip(node_of[firsts].tolist(), node_of[parents[firsts]].tolist(), strict=True))
