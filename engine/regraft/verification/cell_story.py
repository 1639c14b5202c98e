"""Check what a headline says of cells: those disputed, and those that only one tree marks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from regraft.base.errors import quoted
from regraft.verification.audit import ROUNDING, Result, require
from regraft.verification.cells import Shares, require_range
from regraft.verification.clones import GivenTrees
from regraft.wording.findings_cells import LARGE_DIFFERENCE, MANY_CELLS


def check_cell_story(given: GivenTrees, shares: Shares, result: Result) -> None:
    headline = result["headline"]
    evidence = [part["evidence"] for part in (headline, *headline["details"])]
    disputes = [x["evidence"] for x in headline["details"] if x["code"] == "disputed-cells"]
    is_due = any(shares) and result["verdict"] == "conflict"
    require(len(disputes) == int(is_due), "the disputed cells are missing or uncalled for")
    for dispute in disputes:
        for name, stated in zip("ab", dispute["shares"], strict=True):
            cells = result["cells"][name]
            require_range(stated, cells and cells["disputed"], "the share of disputed cells")

    notables = [each["notable"] for each in evidence if each.get("notable")]
    events = _Events(given, result["given"], shares)
    for notable in notables:
        events.check(notable)
    respelt = {*headline["rename"], *headline["rename"].values()}  # they have their own caveat
    missed = next((x for x in events.of_many_cells() if x not in respelt), None)
    told = notables if result["verdict"] == "conflict" else headline["evidence"].get("notable")
    require(told or missed is None, f"the summary is silent on {quoted(missed)}, in many cells")


class _Events:
    """What each tree gains and loses, and in how many cells."""

    def __init__(self, given: GivenTrees, saved: Result, shares: Shares) -> None:
        self._given, self._shares = given, shares
        self._held: list[set[str]] = [set(), set()]
        self._lost: list[set[str]] = [set(), set()]
        for side, tree in enumerate(given.trees):
            plain = {given.copies.get(label, label) for label in tree.node_of}
            self._lost[side] = {saved["losses"][x] for x in plain & saved["losses"].keys()}
            self._held[side] = (plain - saved["losses"].keys()) | self._lost[side]

    def check(self, notable: Result) -> None:
        kind, side = notable["kind"], notable["side"]
        for mutation in notable["subject"]["labels"]:
            what = f"the share of {quoted(mutation)}"
            if kind == "share":
                due = [own.carrying(mutation) if own else None for own in self._shares]
            else:
                require(
                    mutation in self._only(kind, side),
                    f"the summary is wrong that only one tree has, or loses, {quoted(mutation)}",
                )
                due = [None, None]
                due[side] = self._share(kind, side, mutation)
            for stated, shares in zip(notable["shares"], due, strict=True):
                require_range(stated, shares, what)
        if "called" in notable:
            self._check_clone(notable["subject"], **notable["called"])

    def _check_clone(self, subject: Result, clone: Result, side: int | None) -> None:
        """Without a `side`, both trees give it that number, and the size is that in the first."""
        for each in (0, 1) if side is None else (side,):
            tree = self._given.trees[each]
            node = tree.node_of[clone["label"]]
            size = len(tree.labels[node])
            require(
                clone["number"] == tree.names[node]
                and (clone["size"] == size or (side is None and each == 1))
                and all(tree.node_of.get(x, node) == node for x in subject["labels"])
                and 3 * subject["count"] >= 2 * size,
                "the summary misnames the clone whose share differs",
            )

    def of_many_cells(self) -> Iterator[str]:
        """The mutations that a headline must not pass over in silence."""
        for side, own in enumerate(self._shares):
            for kind in ("only", "lost") if own else ():
                for mutation in sorted(self._only(kind, side)):
                    if self._share(kind, side, mutation).max() >= MANY_CELLS + ROUNDING:
                        yield mutation
        a, b = self._shares
        if a and b and len(a.samples) == len(b.samples) == 1:
            for place in self._given.main:
                label = min(self._given.units[place])
                if label not in a.events:  # it names a copy or a loss
                    continue
                if abs(a.carrying(label) - b.carrying(label))[0] >= LARGE_DIFFERENCE + ROUNDING:
                    yield label

    def _only(self, kind: str, side: int) -> set[str]:
        if kind == "only":
            return self._held[side] - self._held[1 - side]
        return (self._lost[side] & self._held[1 - side]) - self._lost[1 - side]

    def _share(self, kind: str, side: int, mutation: str) -> Any:
        own = self._shares[side]
        if own is None:
            return None
        if kind == "only":
            return own.carrying(mutation)
        return np.minimum(own.cumulative[own.events[mutation][1]].sum(axis=0), 1)
