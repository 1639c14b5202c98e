"""How many of each tree's tumour cells cannot occur in the other tree."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from regraft.prepare import Prepared
from regraft.results.given import DIGITS
from regraft.search.cells import Genotypes


@dataclass(frozen=True)
class Disputed:
    """One tree's disputed share of the cells in each sample, and the nodes that hold it."""

    samples: tuple[str, ...]
    disputed: tuple[float, ...]
    clones: tuple[int, ...]

    @property
    def largest(self) -> float:
        return max(self.disputed)

    def to_dict(self) -> dict[str, Any]:
        return {"samples": list(self.samples), "disputed": list(self.disputed)}


class Cells:
    """The disputed cells of `a` and of `b`; None for a tree without shares.

    Strays and labels that only one tree has play no part.

    >>> import regraft
    >>> a = regraft.parse("((KRAS)TP53)APC;")[0].with_shares({"APC": 50, "TP53": 30, "KRAS": 20})
    >>> cells = regraft.compare(a, "(KRAS,TP53)APC;").cells
    >>> cells.a.disputed, cells.b
    ((0.2,), None)
    """

    def __init__(
        self, prepared: Prepared, genotypes: Mapping[str, Genotypes], units: set[int] | None = None
    ) -> None:
        self._prepared, self._genotypes, self._units = prepared, genotypes, units

    @classmethod
    def _of(cls, prepared: Prepared) -> "Cells":
        with_shares = (name for name, side in prepared.sides.items() if side.tree.samples)
        return cls(prepared, {name: Genotypes(prepared, name) for name in with_shares})

    @cached_property
    def a(self) -> Disputed | None:
        return self._disputed("a")

    @cached_property
    def b(self) -> Disputed | None:
        return self._disputed("b")

    @property
    def largest(self) -> float | None:
        """The largest disputed share in any sample of either tree; None if neither has shares."""
        return max((side.largest for side in (self.a, self.b) if side), default=None)

    def touched_by(self, labels: Iterable[str]) -> "Cells":
        """Only the cells that are disputed over where these labels or units lie.

        Each distinct unit takes one pass over the trees.
        """
        prepared = self._prepared
        found = (
            prepared.index[x] if x in prepared.index else prepared.unit_of.get(x) for x in labels
        )
        return Cells(prepared, self._genotypes, {unit for unit in found if unit is not None})

    def to_dict(self) -> dict[str, Any]:
        return {"a": self.a and self.a.to_dict(), "b": self.b and self.b.to_dict()}

    def __repr__(self) -> str:
        if self.largest is None:
            return "<Cells: no shares are given>"
        return f"<Cells: up to {self.largest:.3g} disputed>"

    def _disputed(self, side: str) -> Disputed | None:
        tree = self._prepared.sides[side].tree
        if tree.own_shares is None:
            return None
        genotypes = self._genotypes[side]
        if self._units is None:
            flags = genotypes.disputed
        else:
            flags = np.zeros(len(tree), dtype=bool)
            for unit in self._units:
                flags |= genotypes.disputed_over(unit)
        # Real figures can give a tree's clones a little more than all of its cells.
        shares = np.minimum(tree.own_shares[flags].sum(axis=0), 1).round(DIGITS)
        return Disputed(tree.samples, tuple(shares.tolist()), tuple(np.flatnonzero(flags).tolist()))
