"""Everything that is known about two trees, in one object and one JSON document."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from numbers import Integral
from typing import Any, Literal

from regraft.base.budget import DEFAULT_TIME_LIMIT, Allowance, Budget
from regraft.base.errors import RegraftError
from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.model.tree import Tree
from regraft.prepare import Prepared
from regraft.results.agreement import Agreement
from regraft.results.approximation import Approximation
from regraft.results.cells import Cells
from regraft.results.chance import MOST_SHUFFLES, SEED, SHUFFLES, Chance
from regraft.results.given import genes_named, given_of
from regraft.results.headline import Headline, headline_of
from regraft.results.labels import why
from regraft.results.link_and_cut import LinkAndCut
from regraft.results.permutation import PermutationResult
from regraft.results.preparation import Preparation
from regraft.results.rearrangement import RearrangementResult
from regraft.results.structure import Structure
from regraft.results.summary import caveats_of, summary_of
from regraft.search.chance import shuffled_distances
from regraft.search.distances import Shortest
from regraft.search.least import MOST_SECONDS_ASIDE, Least
from regraft.search.structure import structure_script
from regraft.wording.trace import Trace

SCHEMA_VERSION = 2
MOST_ALTERNATIVES = 1_000
# What a copy on the same prepared trees need not search for again, whatever its script.
_OF_THE_TREES = ("agreement", "cells", "_without_strays")
_OF_THE_SCRIPT = ("headline", "link_and_cut", "permutation")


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
class Comparison(Presented):
    """The result of `regraft.compare`. `trees` are the two in the orders that its script uses.

    Attributes:
        measures: the companion measures, if they were asked for; None where one is undefined.
    """

    _prepared: Prepared
    _options: Options
    rearrangement: RearrangementResult
    measures: Mapping[str, float | None] | None = None
    _later: Allowance = field(default_factory=Allowance)
    _moves_alone: Least | None = None
    _relabelling_alone: Least | None = None
    _chance: Chance | None = None

    @classmethod
    def _of(cls, found: Shortest, options: Options, later: Allowance) -> "Comparison":
        result = RearrangementResult(found.prepared, found.solution)
        others = found.moves_alone, found.relabelling_alone
        return cls(found.prepared, options, result, None, later, *others)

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
        known = self.rearrangement.lower_bound
        return LinkAndCut(self._prepared, known, self._aside, found=self._moves_alone)

    @cached_property
    def permutation(self) -> PermutationResult:
        return PermutationResult(self._prepared, later=self._aside, found=self._relabelling_alone)

    @cached_property
    def agreement(self) -> Agreement:
        """On how many shared labels the trees agree. It gets a time limit of its own."""
        return Agreement(self._prepared, self._later.seconds, self._later.cancel)

    @property
    def has_strays(self) -> bool:
        """Whether some labels are scattered, so that `structure` says more than `rearrangement`."""
        return self._prepared.has_strays

    @cached_property
    def structure(self) -> Structure:
        """How the clones differ, with the strays left out. It gets a time limit of its own."""
        return Structure(self._prepared, self._without_strays or self)

    @cached_property
    def cells(self) -> Cells:
        """The share of each tree's tumour cells that cannot occur in the other tree."""
        return Cells._of(self._prepared)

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

    def chance(
        self,
        shuffles: int = SHUFFLES,
        *,
        seed: int = SEED,
        time_limit: float | None = None,
        cancel: Callable[[], bool] | None = None,
    ) -> Chance:
        """How far apart trees of these shapes are when the second one's labels are shuffled.

        It has the comparison's own time limit anew, and its cancel, unless others are given.
        """
        if not (isinstance(shuffles, Integral) and 1 <= shuffles <= MOST_SHUFFLES):
            raise RegraftError(
                f"The number of shuffles must be from 1 to {MOST_SHUFFLES:,}, not {shuffles!r}."
            )
        if not isinstance(seed, Integral):
            raise RegraftError(f"The seed must be a whole number, not {seed!r}.")
        known = self._chance
        if known and known.exact and (known.shuffles, known.seed) == (shuffles, seed):
            return known
        _ = self.structure  # its time is its own
        seconds = self._later.seconds if time_limit is None else time_limit
        budget = Budget(seconds, cancel=cancel or self._later.cancel)
        return self._search_chance(int(shuffles), int(seed), budget)

    def with_chance(
        self,
        shuffles: int = SHUFFLES,
        *,
        seed: int = SEED,
        time_limit: float | None = None,
        cancel: Callable[[], bool] | None = None,
    ) -> "Comparison":
        """A copy that carries its `chance`, in `to_dict()` and on its pages."""
        chance = self.chance(shuffles, seed=seed, time_limit=time_limit, cancel=cancel)
        return self._with(_chance=chance)

    def to_dict(self) -> dict[str, Any]:
        """The whole result as flat JSON values; see the schema "comparison"."""
        headline, caveats = self.headline.to_dict(), [caveat.to_dict() for caveat in self.caveats]
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "summary": self.summary,
            "verdict": self.verdict,
            "headline": headline,
            "caveats": caveats,
            "inputs": {"a": _described(self.a), "b": _described(self.b)},
            "options": self._options.to_dict(),
            "preparation": self.preparation.to_dict(),
            "trees": self.trees,
            "given": given_of(self._prepared) | genes_named(self._prepared, [headline, caveats]),
            "agreement": self.agreement.to_dict(),
            "link_and_cut": self.link_and_cut.to_dict(),
            "permutation": self.permutation.to_dict(),
            "rearrangement": self.rearrangement.to_dict(),
            "structure": self.structure.to_dict(),
            "cells": self.cells.to_dict(),
            "approximation": self.approximation.to_dict(),
            **({} if self._chance is None else {"chance": self._chance.to_dict()}),
            **({} if self.measures is None else {"measures": dict(self.measures)}),
        }

    def to_rows(self) -> list[dict[str, Any]]:
        """One row a change: the structure's script if there are strays, and then the full one.

        A relabelled unit goes `from` its own name `to` another; a moved one changes its parent.

        >>> import regraft
        >>> [row] = regraft.compare("((C)B)A;", "(B,C)A;").to_rows()
        >>> row["kind"], row["label"], row["from"], row["to"]
        ('move', 'C', 'B', 'A')
        """
        scripts = {"structure": self._without_strays, "full": self}
        return [
            {"script": name, **row}
            for name, comparison in scripts.items()
            if comparison is not None
            for row in comparison.rearrangement.to_rows()
        ]

    def __repr__(self) -> str:
        result = self.rearrangement
        changes = result.distance if result.exact else f"{result.lower_bound} to {result.distance}"
        verdict = (
            "may be in conflict" if result.distance and not result.lower_bound else self.verdict
        )
        return f"<Comparison: {verdict}, distance {changes}, {self._prepared.shared} shared labels>"

    def _repr_svg_(self) -> str:
        svg: str = import_module("regraft.render").comparison_svg(self)
        return svg

    def _repr_html_(self) -> None:  # type: ignore[override]
        """A notebook shows the picture, and not the whole report."""

    @cached_property
    def _without_strays(self) -> "Comparison | None":
        return self._search_structure(self._budget())

    def _search_structure(self, budget: Budget) -> "Comparison | None":
        if not self.has_strays:
            return None
        found = structure_script(self._prepared, budget, self._options.method)
        return Comparison._of(found, self._options, self._later)

    def _search_chance(self, shuffles: int, seed: int, budget: Budget) -> Chance:
        found = shuffled_distances(self._prepared, shuffles, seed, budget)
        real = self.structure.distance, self.structure.lower_bound
        return Chance(found, real, shuffles, seed, self.has_strays)

    def _budget(self, most_seconds: float = math.inf) -> Budget:
        """For a search that runs when its result is first asked for."""
        return self._later.at_most(most_seconds).start()

    @property
    def _aside(self) -> Allowance:
        return self._later.at_most(MOST_SECONDS_ASIDE)

    @property
    def _permutation_shown(self) -> PermutationResult:
        """The least, unless it has other units."""
        least = self.permutation.least
        return (
            least if least and least._prepared.paired == self._prepared.paired else self.permutation
        )

    def _with(self, *, same_script: bool = True, **changes: Any) -> "Comparison":
        """A copy on the same trees, which need not search again for what this one has found."""
        copy = replace(self, **changes)
        kept = _OF_THE_TREES + _OF_THE_SCRIPT if same_script else _OF_THE_TREES
        vars(copy).update({name: vars(self)[name] for name in kept if name in vars(self)})
        return copy


def prepared_of(comparison: Comparison) -> Prepared:
    """For the engine's later stages. Users get the same from `preparation` and `trees`."""
    return comparison._prepared


def permutation_shown(comparison: Comparison) -> PermutationResult:
    return comparison._permutation_shown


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
