"""Whether two sets of trees differ by more than each differs within itself, as a result."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.many.dispatch import Stopped
from regraft.many.heat_map import HeatMap
from regraft.model.tree import Source
from regraft.wording.trace import Trace

SCHEMA_VERSION = 1

SetVerdict = Literal["alike", "overlapping", "different", "unknown"]


@dataclass(frozen=True)
class RelationShift:
    """How likely it is in each set that the mutations `first` stand in a `relation` to `second`.

    Attributes:
        first, second: short names for `first_labels` and `second_labels`, which no tree parts.
        relation: "before", "same-clone" or "separate": the one whose probability differs most.
        probability_a, probability_b: by weight, among the set's trees that have both once.
    """

    first: str
    second: str
    relation: str
    probability_a: float
    probability_b: float
    first_labels: list[str]
    second_labels: list[str]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SetComparison(Presented):
    """The result of `regraft.compare_sets`. Trees are drawn independently, by weight.

    Attributes:
        within_a, within_b: the mean distance of two draws from that set, which may be one tree.
        between: that of one draw from each. Each is None if no distance was found.
        lower_bounds: for each of those three names, the least that it can be.
        exact: all three are proved, and are of all the trees and not of a sample.
        verdict: "different" if both means within are under 90% of `between`; else "overlapping" if
            one is under 80% of it; else "alike". It is "unknown" if the bounds do not tell.
        names, trees, distinct: for each set, what it is called, and how many trees it has.
        sample: of how many distinct trees the means are estimates; None if all were used.
        pairs: those whose relation differs most in probability, the greatest difference first.
        warnings, notes, stopped: as for a summary.
    """

    measure: str
    within_a: float | None
    within_b: float | None
    between: float | None
    lower_bounds: Mapping[str, float | None]
    exact: bool
    verdict: SetVerdict
    names: tuple[str, str]
    trees: tuple[int, int]
    distinct: tuple[int, int]
    sample: int | None
    pairs: list[RelationShift]
    warnings: list[Trace]
    notes: list[Trace]
    stopped: Stopped | None
    _answer: list[Trace]
    _heat_map: HeatMap
    _options: Mapping[str, str]
    _sources: list[Source | None] = field(default_factory=list)

    @property
    def summary(self) -> str:
        """Any warnings, the verdict, the three means, and the pair that differs most."""
        return " ".join(map(str, [*self.warnings, *self._answer]))

    @property
    def shortfalls(self) -> list[str]:
        """What is not proved, as clauses."""
        return [] if self.exact else ["the means are ranges, or are not of all pairs"]

    def to_rows(self) -> list[dict[str, Any]]:
        """A dict for each of `pairs`."""
        return list(map(asdict, self.pairs))

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "sets"."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "measure": self.measure,
            **self._options,
            "summary": self.summary,
            "verdict": self.verdict,
            "within_a": self.within_a,
            "within_b": self.within_b,
            "between": self.between,
            "lower_bounds": dict(self.lower_bounds),
            "exact": self.exact,
            "sample": self.sample,
            "stopped": self.stopped,
            "names": list(self.names),
            "trees": list(self.trees),
            "distinct": list(self.distinct),
            "pairs": self.to_rows(),
            "warnings": [warning.to_dict() for warning in self.warnings],
            "notes": [note.to_dict() for note in self.notes],
            "inputs": [dict(vars(source)) for source in self._sources if source],
        }

    def __repr__(self) -> str:
        return f"<SetComparison: {self.summary}>"
