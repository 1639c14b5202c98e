"""Check the strays, the table of clone against clone, and the script on what is left."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from regraft.base.budget import Budget
from regraft.base.errors import VerificationError
from regraft.verification.audit import Audit, Result, require, require_same_labels
from regraft.verification.bounds import check_lower_bound
from regraft.verification.choices import Choices
from regraft.verification.clones import GivenTrees, Place
from regraft.verification.scripts import check_script

_SAME_WITHOUT_STRAYS = ("distance", "lower_bound", "exact", "edits")


class CloneTable:
    """Which clones of the two trees correspond, from their main units. A side is 0 or 1."""

    def __init__(self, given: GivenTrees) -> None:
        self.given = given
        self.units_of = [defaultdict[int, list[Place]](list) for _ in given.trees]
        for place in given.main:
            for side, node in enumerate(place):
                self.units_of[side][node].append(place)
        # For each node, the nearest one above it that has a shared label, or else -1.
        self.above = [
            tree.nearest_above(set(self.units_of[side])) for side, tree in enumerate(given.trees)
        ]

    def is_whole(self, side: int, place: Place) -> bool:
        return len(self.units_of[side][place[side]]) == 1

    def stays(self, place: Place) -> bool:
        """Whether a unit is the bulk of both its clones, and the bulk of their parents is one."""
        if any(self._largest(side, node) != {place} for side, node in enumerate(place)):
            return False
        above_a, above_b = (self.above[side][node] for side, node in enumerate(place))
        if above_a == above_b == -1:
            return True
        return bool(self._largest(0, above_a) & self._largest(1, above_b))

    def _largest(self, side: int, node: int) -> set[Place]:
        sizes = {x: len(self.given.units[x]) for x in self.units_of[side].get(node, ())}
        most = max(sizes.values(), default=0)
        return {place for place, size in sizes.items() if size == most}

    @cached_property
    def matches(self) -> list[tuple[set[int], set[int]]]:
        """The nodes of each tree that main units join, directly or through others."""
        found, seen = [], set[Place]()
        for first in self.given.main:
            if first in seen:
                continue
            nodes: tuple[set[int], set[int]] = set(), set()
            waiting = [first]
            while waiting:
                seen.add(place := waiting.pop())
                for side, node in enumerate(place):
                    if node not in nodes[side]:
                        nodes[side].add(node)
                        waiting += self.units_of[side][node]
            found.append(nodes)
        return found

    @cached_property
    def stray_shares(self) -> dict[tuple[int, int], float]:
        """By side and node, the share of its shared labels that are strays."""
        labels, strays, main = (
            Counter[tuple[int, int]](),
            Counter[tuple[int, int]](),
            set(self.given.main),
        )
        for place, held in self.given.units.items():
            for clone in enumerate(place):
                labels[clone] += len(held)
                strays[clone] += 0 if place in main else len(held)
        return {clone: strays[clone] / count for clone, count in labels.items()}


def check_structure(
    audit: Audit, given: GivenTrees, places: dict[str, Place], result: Result, budget: Budget
) -> None:
    structure = result["structure"]
    require_same_labels(structure["strays"], given.strays, "the strays")
    if not given.strays:
        require(
            structure
            == {"strays": []} | {x: result["rearrangement"][x] for x in _SAME_WITHOUT_STRAYS},
            "there are no strays, but the structure is not the rearrangement script",
        )
        return
    main = set(given.main)
    due = {
        unit: {
            "a": at[0],
            "b": at[1],
            "unit": unit,
            "size": len(given.units[at]),
            "main": at in main,
        }
        for unit, at in places.items()
        if at in given.units
    }
    require(
        len(structure["clones"]) == len(due) and {x["unit"]: x for x in structure["clones"]} == due,
        "the table of clone against clone is not that of the trees as given",
    )
    audit.checked.append("The strays are as listed, and the clones overlap as stated.")

    with _without_strays():
        inner = Audit(structure["trees"])
        kept = _main_units_only(given)
        kept_places = kept.places_of(inner, "the trees")
        is_fixed = result["options"]["method"] == "fixed-order"
        assumed = {}
        for side, name in enumerate("ab"):
            unordered = kept.unordered(side) if is_fixed else set()
            assumed[name] = [unit for unit, at in kept_places.items() if at in unordered]
        check_script(inner, structure, assumed)
        require(
            structure["moved"] == _moved(CloneTable(given), kept_places, structure),
            "the moved clones are not those of the script",
        )
        require(
            not structure["exact"] or structure["stopped"] is None,
            "a finished search is given as stopped",
        )
        choices = Choices(inner, None if is_fixed else kept, kept_places)
        check_lower_bound(inner, choices, structure, [], budget)
    audit.checked += map(_of_the_structure, inner.checked)
    audit.not_checked += map(_of_the_structure, inner.not_checked)
    audit.main_not_checked += map(_of_the_structure, inner.main_not_checked)


def _of_the_structure(claim: str) -> str:
    return f"Without the strays, {claim[0].lower()}{claim[1:]}"


@contextmanager
def _without_strays() -> Iterator[None]:
    try:
        yield
    except VerificationError as error:
        raise VerificationError(f"{error} This concerns the structure, without strays.") from None


def _main_units_only(given: GivenTrees) -> GivenTrees:
    """Copies become plain labels, as the structure is of the result's own pairing."""
    trees = {
        name: {
            "parents": tree.parents,
            "labels": [[x for x in held if x not in given.strays] for held in tree.labels],
        }
        for name, tree in zip("ab", given.trees, strict=True)
    }
    return GivenTrees({**trees, "copies": {}})


def _moved(table: CloneTable, places: dict[str, Place], script: Result) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = []
    for edit in script["edits"]:
        for unit in edit["evidence"].get("cycle") or [edit["evidence"]["node"]]:
            place = places[unit]
            above_a, above_b = (table.above[side][node] for side, node in enumerate(place))
            found.append(
                {
                    "a": place[0],
                    "b": place[1],
                    "unit": unit,
                    "size": len(table.given.units[place]),
                    "kind": "moved" if edit["code"] == "move" else "exchanged",
                    "parent_a": None if above_a == -1 else above_a,
                    "parent_b": None if above_b == -1 else above_b,
                    "edit": edit["number"],
                    "whole": table.is_whole(0, place) and table.is_whole(1, place),
                }
            )
    return [x for x in found if x["kind"] != "moved" or not table.stays((x["a"], x["b"]))]
