"""What a reader is told first: the headline's sentence, and the few that stand right under it."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from regraft.results.clone_points import CloneAccount
from regraft.results.differences import Difference, differences
from regraft.results.notable import Notable, is_wanted, notable, share_range
from regraft.results.positions import Positions
from regraft.wording.headline import grade_of
from regraft.wording.trace import Trace, trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

_MOST_CAUSES = 3
_MOST_NOTABLE = 3


class Opening:
    """It depends on what the reader calls the trees, and on the labels that they asked about.

    Args:
        figures: the part of the headline's evidence that depends on neither.
    """

    def __init__(
        self,
        comparison: "Comparison",
        figures: Mapping[str, Any],
        trees: list[str],
        highlighted: Iterable[str] = (),
    ) -> None:
        self._comparison, self._figures, self._trees = comparison, figures, trees
        self._highlighted = frozenset(highlighted)

    @cached_property
    def positions(self) -> Positions:
        return Positions(self._comparison._prepared, self._highlighted)

    @cached_property
    def clones(self) -> CloneAccount | None:
        """Where there are strays, unless even the verdict is in doubt."""
        if not self._comparison.has_strays or grade_of(self._figures) == "doubtful":
            return None
        return CloneAccount(self._comparison, self.positions, self._trees)

    @cached_property
    def differences(self) -> list[Difference]:
        comparison = self._comparison
        if not comparison.agreement.exceptions:
            return []
        return differences(self.positions, comparison.agreement, comparison.cells)

    @cached_property
    def notable(self) -> list[Notable]:
        comparison = self._comparison
        if not (self._highlighted or comparison.a.samples or comparison.b.samples):
            return []
        return notable(self.positions, self._named_strays)

    @cached_property
    def _named_strays(self) -> set[str]:
        return set().union(*self.clones.named_strays) if self.clones else set()

    @cached_property
    def lead(self) -> Trace:
        more: dict[str, Any] = {"causes": [], "complete": False}
        if self.clones:
            more |= {"trees": self._trees, "clones": self.clones.lead()}
        else:
            more |= self._causes()
        if self.notable and self._figures["verdict"] != "conflict":
            more |= {"trees": self._trees, "notable": self.notable[0]}
        return trace("headline", **self._figures, **more)

    @cached_property
    def story(self) -> list[Trace]:
        """What became of the clones, how many cells that touches, and then the scatter."""
        clones, strays = (self.clones.points(), self.clones.scatter()) if self.clones else ([], [])
        cells, disputed = self._comparison.cells, []
        if self._figures["verdict"] == "conflict" and cells.largest is not None:
            shares = [x and share_range(np.array(x.disputed)) for x in (cells.a, cells.b)]
            scatter = self._comparison.has_strays
            disputed = [trace("disputed-cells", trees=self._trees, shares=shares, scatter=scatter)]
        # That no cells are in dispute must not be read before a stray that many cells carry.
        return clones + (disputed + strays if cells.largest else strays + disputed)

    @cached_property
    def first_notable(self) -> list[Trace]:
        """The first few that the headline's sentence does not tell, and a count of the rest."""
        first, rest = self._divided
        more = sum(not one["respelt"] for one in rest)
        return self._told(first) + ([trace("notable-more", count=more)] if more else [])

    @cached_property
    def further_notable(self) -> list[Trace]:
        return self._told(self._divided[1])

    @property
    def _divided(self) -> tuple[list[Notable], list[Notable]]:
        """A likely respelling has a caution of its own, and so does not come first unasked."""
        is_told = not self.clones and grade_of(self.lead.evidence) == "notable"
        found = self.notable[1:] if is_told else self.notable
        # The story has given the shares of the strays that it names.
        found = [one for one in found if not self._is_named_stray(one)]
        count = sum(not one["respelt"] or is_wanted(self.positions, one) for one in found)
        count = count if count <= _MOST_NOTABLE + 1 else _MOST_NOTABLE
        return found[:count], found[count:]

    def _is_named_stray(self, one: Notable) -> bool:
        return one["kind"] == "share" and self._named_strays.issuperset(one["subject"]["labels"])

    def _told(self, found: list[Notable]) -> list[Trace]:
        return [trace("notable", trees=self._trees, notable=one) for one in found]

    def _causes(self) -> dict[str, Any]:
        """The largest differences, and whether they hold every conflict as they are worded."""
        if not self.differences:
            return {"causes": [], "complete": True}
        positions, first = self.positions, self.differences[:_MOST_CAUSES]
        causes = [
            {
                "subject": positions.group(one.units),
                "kind": one.kind,
                "rivals": None if one.blame == "certain" else positions.group(one.rivals),
            }
            for one in first
        ]
        # A tie is worded by its rivals, which leaves out a conflict between two tied exceptions.
        tied = [unit for one in first if one.blame != "certain" for unit in one.units]
        complete = len(self.differences) <= _MOST_CAUSES and positions.none_in_conflict(tied)
        return {"causes": causes, "complete": complete}
