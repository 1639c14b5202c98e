"""Check the shares of cells that a result states, and count its disputed cells again."""

from collections import defaultdict
from collections.abc import Collection
from functools import cached_property
from typing import Any

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.verification.audit import (
    ROUNDING,
    Audit,
    Result,
    require,
    require_close,
    require_equal,
)
from regraft.verification.clones import GivenTrees, Place

_ALWAYS_COUNTED = 1_000  # nodes; they take a moment, whatever the time limit


class SavedShares:
    """The shares of one tree as given, whose `side` is 0 or 1. Each answer has one a sample."""

    def __init__(self, given: GivenTrees, side: int, saved: Result) -> None:
        self._given, self._side, self._losses = given, side, saved["losses"]
        self._tree, self._other = given.trees[side], given.trees[1 - side]
        shares = saved["ab"[side]]["shares"]
        self.samples: list[str] = shares["samples"]
        self.own = np.array(shares["own"], dtype=float)
        self.cumulative = np.array(shares["cumulative"], dtype=float)
        shape = len(self._tree.parents), len(self.samples)
        require(
            self.own.shape == self.cumulative.shape == shape
            and (self.own >= 0).all()
            and ((self.cumulative >= 0) & (self.cumulative <= 1 + ROUNDING)).all(),
            "the shares of a tree as given are damaged",
        )
        left = np.vstack([self.cumulative, np.zeros(len(self.samples))])
        np.subtract.at(left, self._tree.parents, self.cumulative)
        require(
            (left[:-1] <= self.own + ROUNDING).all(),
            "a clone has more cells than it and its children",
        )

    def carrying(self, mutation: str) -> Any:
        """The cells whose latest event of this mutation is a gain."""
        gains, losses = self.events[mutation]
        carried, total = {-1: False}, np.zeros(len(self.samples))
        for node in sorted({*gains, *losses}, key=self._tree.depths.__getitem__):
            above = [x for x in carried if x == -1 or self._tree.at_or_above(x, node)][-1]
            carried[node] = node not in losses
            total += (int(carried[node]) - int(carried[above])) * self.cumulative[node]
        return total.clip(0, 1)

    @cached_property
    def events(self) -> dict[str, tuple[list[int], list[int]]]:
        """For each mutation, the nodes that gain it and those that lose it."""
        found = defaultdict[str, tuple[list[int], list[int]]](lambda: ([], []))
        for label, node in self._tree.node_of.items():
            plain = self._given.copies.get(label, label)
            gains, losses = found[self._losses.get(plain, plain)]
            (losses if plain in self._losses else gains).append(node)
        return dict(found)

    def disputed(self, budget: Budget, over: Place | None = None) -> Any:
        """The cells whose genotype cannot occur in the other tree; or only those `over` a unit."""
        places = np.array(self._given.main).reshape(-1, 2)
        here, there = places[:, self._side], places[:, 1 - self._side]
        held = set(here.tolist())
        nearest, fails = self._tree.nearest_above(held), set()
        for count, clone in enumerate(held):
            if count >= _ALWAYS_COUNTED:
                budget.check()
            has, later = self._tree.at_or_above(here, clone), self._tree.at_or_above(clone, here)
            if over is None:
                is_disputed = not self._can_occur(there, has, later)
            else:
                is_disputed = self._fails_over(over, clone, there, has, later)
            if is_disputed:
                fails.add(clone)
        nodes = [x for x in range(len(self.own)) if (x if x in held else nearest[x]) in fails]
        return np.minimum(self.own[nodes].sum(axis=0), 1)

    def _can_occur(self, there: Any, has: Any, later: Any) -> bool:
        """`has` flags the units of a genotype, and `later` those at or below its clone."""
        last = max(set(there[has].tolist()), key=self._other.depths.__getitem__)
        on_path = self._other.at_or_above(there, last)
        may_lack = (there == last) & later
        return not (has & ~on_path).any() and not (on_path & ~has & ~may_lack).any()

    def _fails_over(self, unit: Place, clone: int, there: Any, has: Any, later: Any) -> bool:
        own, other = unit[self._side], unit[1 - self._side]
        above, below = self._other.at_or_above(there, other), self._other.at_or_above(other, there)
        if self._tree.at_or_above(own, clone):
            may_lack = below & later
            return bool((has & ~above & ~below).any() or (above & ~has & ~may_lack).any())
        is_later = self._tree.at_or_above(clone, own)
        return bool((has & below & ~above if is_later else has & below).any())


Shares = tuple[SavedShares | None, SavedShares | None]


def shares_in(given: GivenTrees, saved: Result) -> Shares:
    a, b = (
        SavedShares(given, side, saved) if "shares" in saved[name] else None
        for side, name in enumerate("ab")
    )
    return a, b


def check_cells(audit: Audit, shares: Shares, cells: Result, budget: Budget) -> None:
    for name, own in zip("ab", shares, strict=True):
        stated = cells[name]
        require_equal(stated and stated["samples"], own and own.samples, "the list of samples")
        if own is None:
            continue
        claim = (
            f"The disputed cells of the {'first' if name == 'a' else 'second'} tree are as stated"
        )
        try:
            due = own.disputed(budget).tolist()
        except SearchStopped:
            audit.leave_main_claim(claim, "They take too long to count again.")
            continue
        require(len(stated["disputed"]) == len(due), "there is not one disputed share a sample")
        for share, counted in zip(stated["disputed"], due, strict=True):
            require_close(share, counted, "the share of disputed cells")
        audit.checked.append(f"{claim}: counted again from the clones' shares.")


def require_range(stated: Result | None, shares: Collection[float] | None, what: str) -> None:
    """A sentence gives the least and the most of a share over a tree's samples."""
    if stated is None or shares is None:
        require(stated is None and shares is None, f"{what} is missing or uncalled for")
        return
    require_close(stated["least"], float(min(shares)), what)
    require_close(stated["most"], float(max(shares)), what)
    require_equal(stated["samples"], len(shares), f"the number of samples of {what}")
