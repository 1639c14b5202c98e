"""Every pair of trees that an editor has held, and which of them it holds now."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from regraft.model.tree import Tree

SIDES = ("a", "b")


@dataclass(frozen=True)
class Moment:
    """The two trees after an `action`.

    Attributes:
        originals: what a reset goes back to.
        match, method, strict: how they are compared, as for `compare`.
    """

    action: str
    trees: Mapping[str, Tree]
    originals: Mapping[str, Tree]
    match: str = "exact"
    method: str = "auto"
    strict: bool = False

    @property
    def options(self) -> dict[str, Any]:
        return {"match": self.match, "method": self.method, "strict": self.strict}

    @property
    def edited_sides(self) -> list[str]:
        return [side for side in SIDES if self.trees[side] is not self.originals[side]]


@dataclass(frozen=True)
class History:
    """Immutable, so that a change which fails half-way leaves the editor as it was."""

    moments: tuple[Moment, ...]
    position: int

    @classmethod
    def starting_with(
        cls, a: Tree, b: Tree, match: str = "exact", method: str = "auto", strict: bool = False
    ) -> "History":
        trees = {"a": a, "b": b}
        return cls((Moment("open", trees, trees, match, method, strict),), 0)

    @property
    def now(self) -> Moment:
        return self.moments[self.position]

    @property
    def to_undo(self) -> str | None:
        return self.now.action if self.position else None

    @property
    def to_redo(self) -> str | None:
        later = self.moments[self.position + 1 :]
        return later[0].action if later else None

    def is_replaced(self, side: str) -> bool:
        """Whether another tree has been loaded in place of the one that the editor opened with."""
        return self.now.originals[side] is not self.moments[0].originals[side]

    def edited(self, action: str, trees: Mapping[str, Tree]) -> "History":
        return self._then(replace(self.now, action=action, trees={**self.now.trees, **trees}))

    def loaded(self, trees: Mapping[str, Tree]) -> "History":
        now = self.now
        both, originals = {**now.trees, **trees}, {**now.originals, **trees}
        return self._then(replace(now, action="load", trees=both, originals=originals))

    def matched(self, match: str) -> "History":
        now = self.now
        return self if match == now.match else self._then(replace(now, action="match", match=match))

    def reset(self) -> "History":
        now = self.now
        if not now.edited_sides:
            return self
        return self._then(replace(now, action="reset", trees=now.originals))

    def undone(self) -> "History":
        return self if self.to_undo is None else replace(self, position=self.position - 1)

    def redone(self) -> "History":
        return self if self.to_redo is None else replace(self, position=self.position + 1)

    def continued_by(self, other: "History") -> "History":
        """Another history on top of this one, so that opening a saved state loses no work."""
        past = self.moments[: self.position + 1]
        return History(past + other.moments, len(past) + other.position)

    def _then(self, moment: Moment) -> "History":
        return History((*self.moments[: self.position + 1], moment), self.position + 1)
