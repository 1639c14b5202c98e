"""Everything that is known about two trees, in one object and one JSON document."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import Any, Literal

from regraft.base.budget import DEFAULT_TIME_LIMIT, Allowance, Budget
from regraft.base.errors import RegraftError
from regraft.base.version import VERSION
from regraft.model.tree import Tree
from regraft.prepare import Prepared
from regraft.results.agreement import Agreement
from regraft.results.approximation import Approximation
from regraft.results.given import given_of
from regraft.results.headline import Headline, headline_of
from regraft.results.labels import why
from regraft.results.link_and_cut import LinkAndCut
from regraft.results.permutation import PermutationResult
from regraft.results.preparation import Preparation
from regraft.results.rearrangement import RearrangementResult
from regraft.results.summary import caveats_of, summary_of
from regraft.wording.trace import Trace

SCHEMA_VERSION = 2
MOST_ALTERNATIVES = 1_000
_MOST_SECONDS_ASIDE = 2.0


@dataclass(frozen=True)
class Options:
    """How a comparison was asked for."""

    method: str
    time_limit: float
    strict: bool
    match: str = "exact"

    def to_dict(self) -> dict[str, Any]:
        time_limit = self.time_limit if math.isfinite(self.time_limit) else None
        return {
            "method": self.method,
            "time_limit": time_limit,
            "strict": self.strict,
            "match": self.match,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The result of `regraft.compare`. `trees` are the two in the orders that its script uses.

    Attributes:
        measures: the companion measures, if they were asked for; None where one is undefined.
    """

    _prepared: Prepared
    _options: Options
    rearrangement: RearrangementResult
    measures: Mapping[str, float | None] | None = None
    _later: Allowance = field(default_factory=Allowance)

    @property
    def a(self) -> Tree:
        """The first tree as given, after any renames."""
        return self._prepared.sides["a"].tree

    @property
    def b(self) -> Tree:
        """The second tree as given, after any renames."""
        return self._prepared.sides["b"].tree

    @property
    def trees(self) -> dict[str, dict[str, str | None]]:
        """The prepared trees "a" and "b", as `{unit: parent or None}`."""
        return self._prepared.named_trees()

    @cached_property
    def preparation(self) -> Preparation:
        return Preparation(self._prepared)

    @cached_property
    def link_and_cut(self) -> LinkAndCut:
        return LinkAndCut(self._prepared, self.rearrangement.lower_bound, self._aside)

    @cached_property
    def permutation(self) -> PermutationResult:
        return PermutationResult(self._prepared, later=self._aside)

    @cached_property
    def agreement(self) -> Agreement:
        """On how many shared labels the trees agree. It gets a time limit of its own."""
        return Agreement(self._prepared, self._later.seconds, self._later.cancel)

    @cached_property
    def headline(self) -> Headline:
        """What every face leads with: a grade, its sentence, and what could overturn it."""
        return headline_of(self)

    @property
    def approximation(self) -> Approximation:
        return self.rearrangement.approximation

    @property
    def verdict(self) -> Literal["identical", "compatible", "conflict"]:
        """Compatible trees are at distance 0, but one orders or holds what the other does not."""
        if self.rearrangement.distance:
            return "conflict"
        sides = self._prepared.sides.values()
        differ = any(side.set_aside or side.order_assumed.any() for side in sides)
        return "compatible" if differ else "identical"

    @cached_property
    def summary(self) -> str:
        """The answer, and what it rests on, in two plain sentences."""
        return summary_of(self).sentence

    @cached_property
    def caveats(self) -> list[Trace]:
        """What a reader should know before relying on the number."""
        return caveats_of(self)

    def why(self, label: str) -> list[Trace]:
        """All that the comparison says of one label, unit or mutation, its fate first."""
        return why(
            str(label), self._prepared, self.rearrangement, self._permutation_shown, self.agreement
        )

    def with_alternatives(
        self,
        most: int = 5,
        *,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        cancel: Callable[[], bool] | None = None,
    ) -> "Comparison":
        """A copy whose `rearrangement.alternatives` lists up to `most` other shortest scripts."""
        require_alternatives_count(most)
        result = self.rearrangement._with_alternatives(most, Budget(time_limit, cancel=cancel))
        return self._with(rearrangement=result)

    def to_dict(self) -> dict[str, Any]:
        """The whole result as flat JSON values; see the schema "comparison"."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "summary": self.summary,
            "verdict": self.verdict,
            "headline": self.headline.to_dict(),
            "caveats": [caveat.to_dict() for caveat in self.caveats],
            "inputs": {"a": _described(self.a), "b": _described(self.b)},
            "options": self._options.to_dict(),
            "preparation": self.preparation.to_dict(),
            "trees": self.trees,
            "given": given_of(self._prepared),
            "agreement": self.agreement.to_dict(),
            "link_and_cut": self.link_and_cut.to_dict(),
            "permutation": self.permutation.to_dict(),
            "rearrangement": self.rearrangement.to_dict(),
            "approximation": self.approximation.to_dict(),
            **({} if self.measures is None else {"measures": dict(self.measures)}),
        }

    def __repr__(self) -> str:
        result = self.rearrangement
        changes = result.distance if result.exact else f"{result.lower_bound} to {result.distance}"
        verdict = (
            "may be in conflict" if result.distance and not result.lower_bound else self.verdict
        )
        return f"<Comparison: {verdict}, distance {changes}, {self._prepared.shared} shared labels>"

    def _repr_svg_(self) -> str:
        from regraft.render import comparison_svg

        return comparison_svg(self)

    def _budget(self, most_seconds: float = math.inf) -> Budget:
        """For a search that runs when its result is first asked for."""
        return self._later.at_most(most_seconds).start()

    @property
    def _seconds(self) -> float:
        return self._later.seconds

    @property
    def _aside(self) -> Allowance:
        return self._later.at_most(_MOST_SECONDS_ASIDE)

    @property
    def _permutation_shown(self) -> PermutationResult:
        """The least, unless it has other units."""
        least = self.permutation.least
        return (
            least if least and least._prepared.paired == self._prepared.paired else self.permutation
        )

    def _with(self, **changes: Any) -> "Comparison":
        """A copy with the same script, which need not search again for what this one has found."""
        copy = replace(self, **changes)
        found = vars(self).keys() & {"agreement", "headline", "link_and_cut", "permutation"}
        vars(copy).update({name: vars(self)[name] for name in found})
        return copy


def prepared_of(comparison: Comparison) -> Prepared:
    """For the engine's later stages. Users get the same from `preparation` and `trees`."""
    return comparison._prepared


def options_of(comparison: Comparison) -> Options:
    return comparison._options


def require_alternatives_count(most: object) -> None:
    if not (isinstance(most, Integral) and 0 <= int(most) <= MOST_ALTERNATIVES):
        raise RegraftError(
            f"The number of alternatives must be from 0 to {MOST_ALTERNATIVES:,}, not {most!r}."
        )


def _described(tree: Tree) -> dict[str, str | None]:
    return {
        "name": tree.name,
        "format": tree.format,
        "file": tree.source.file if tree.source else None,
        "sha256": tree.source.sha256 if tree.source else None,
    }
