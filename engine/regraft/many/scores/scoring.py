"""Working out the scores: each tree against the truth, and then the mean by weight."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError, quoted
from regraft.many.bundles import Bundles
from regraft.many.candidates import Candidates
from regraft.many.dispatch import MatrixProgress
from regraft.many.scores.estimates import Estimate
from regraft.many.scores.notes import Differences, notes_on
from regraft.many.scores.result import Score, Scores
from regraft.measures import pair_counts
from regraft.measures.companions import values_of
from regraft.measures.overlay import FloatArray, Overlay, Stack, TooLargeError
from regraft.measures.table import (
    AGREEMENT,
    LINK_AND_CUT,
    PAIR_KINDS,
    PERMUTATION,
    REARRANGEMENT,
    RELATIONSHIP_ERROR,
    TABLE,
    measure_named,
)
from regraft.model.tree import Tree
from regraft.prepare.renaming import checked_renames, renamed
from regraft.prepare.spelling import matched
from regraft.wording.trace import trace

if TYPE_CHECKING:
    from regraft.results.agreement import Agreement
    from regraft.results.comparison import Comparison
    from regraft.results.link_and_cut import LinkAndCut
    from regraft.results.permutation import PermutationResult

# Most searches end at once, so one may take far more than an equal share of the time left.
_MOST_SHARES = 10


class _Value(NamedTuple):
    """A value as found, and the least and the most that it can be."""

    value: float
    least: float
    most: float


@dataclass(frozen=True)
class _NoValue:
    cause: str
    detail: str


_Outcome = _Value | _NoValue
_CANCELLED = _NoValue("cancelled", "")


def chosen_measures(measures: str | Iterable[str] | None) -> list[str]:
    if measures is None:
        return list(TABLE)
    given = (
        measures if isinstance(measures, Iterable) and not isinstance(measures, str) else [measures]
    )
    names = list(dict.fromkeys(measure_named(name, tuple(TABLE)) for name in given))
    if not names:
        raise RegraftError("The list of measures is empty. Name some, or leave it out for all.")
    return names


class Scoring:
    """One call's options. `compare` is the public function, which gives regraft's own distances."""

    def __init__(
        self,
        labels: str,
        measures: str | Iterable[str] | None,
        rename: Mapping[str, str] | None,
        match: str,
        budget: Budget,
        progress: Callable[[MatrixProgress], object] | None,
        compare: Callable[..., "Comparison"],
    ) -> None:
        if labels not in ("shared", "all"):
            raise RegraftError(f"The labels to score are 'shared' or 'all', not {quoted(labels)}.")
        self._labels, self._match, self._renames = labels, match, checked_renames(rename)
        self._names = chosen_measures(measures)
        self._formulas = [name for name in self._names if TABLE[name].compute]
        self._searches = [name for name in self._names if not TABLE[name].compute]
        self._budget, self._compare = budget, compare
        self._progress = progress
        self._trees = self._trees_done = 0
        self._seconds_searched = 0.0

    def scores(self, truth: Tree, truth_name: str, estimates: Sequence[Estimate]) -> Scores:
        if not estimates or not all(estimate.trees for estimate in estimates):
            raise RegraftError("There is no tree to score. Give at least one for each estimate.")
        self._trees = sum(len(estimate.trees) for estimate in estimates)
        scored = [self._score(truth, estimate) for estimate in estimates]
        notes = notes_on(
            truth, estimates, [each for _, each in scored], self._labels, self._renames
        )
        return Scores(truth_name, self._labels, [score for score, _ in scored], notes)

    def _score(self, truth: Tree, estimate: Estimate) -> tuple[Score, Differences]:
        given = [renamed(tree, self._renames) for tree in (truth, *estimate.trees)]
        (truth, *trees), spellings = matched(given, self._match)
        trees, weights = _distinct(trees)
        self._count(len(estimate.trees) - len(trees))
        differences = Differences(truth, spellings)
        outcomes, counts = [], []
        for tree in trees:
            found: dict[str, _Outcome] = dict.fromkeys(self._names, _CANCELLED)
            counted = {}
            if not self._is_cancelled():
                overlay = Overlay.of(truth, tree)
                differences.add(tree, overlay)
                overlay = overlay.shared() if self._labels == "shared" else overlay
                found |= {name: _computed(name, overlay) for name in self._formulas}
                found |= self._searched(truth, tree)
                counted = _pair_counts(overlay, found)
            outcomes.append(found)
            counts.append(counted)
            self._count(1)
        means = {name: [found[name] for found in outcomes] for name in self._names}
        if len(trees) > 1 and RELATIONSHIP_ERROR in means and not self._is_cancelled():
            means[RELATIONSHIP_ERROR] = [self._distribution_error(truth, trees, weights)]
        return _averaged(estimate, means, counts, weights, differences), differences

    def _searched(self, truth: Tree, tree: Tree) -> Mapping[str, _Outcome]:
        if not self._searches:
            return {}
        started, left = self._budget.elapsed, self._budget.time_limit - self._seconds_searched
        seconds = max(left, 0) / min(self._trees - self._trees_done, _MOST_SHARES)
        try:
            comparison = self._compare(truth, tree, time_limit=seconds, cancel=self._is_cancelled)
            return {name: _FROM_COMPARISON[name](comparison) for name in self._searches}
        except RegraftError as error:
            return dict.fromkeys(self._searches, _NoValue("refused", str(error)))
        finally:
            self._seconds_searched += self._budget.elapsed - started

    def _count(self, trees: int) -> None:
        self._trees_done += trees
        if self._progress and trees:
            done, elapsed = self._trees_done, self._budget.elapsed
            left = elapsed * (self._trees - done) / done
            self._progress(MatrixProgress("study", done, self._trees, elapsed, left))

    def _distribution_error(self, truth: Tree, trees: list[Tree], weights: FloatArray) -> _Outcome:
        bundles = Bundles([truth, *trees])
        if any(placement.repeats for placement in bundles.placements):
            return _NoValue("undefined", "a label repeats, and its copies differ from tree to tree")
        stacks = [
            Stack.of(tree.parents, len(bundles.sizes), placement.bundles, placement.nodes)
            for tree, placement in zip([truth, *trees], bundles.placements, strict=True)
        ]
        sizes = bundles.sizes
        if self._labels == "shared":
            sizes = sizes * np.all([stack.present for stack in stacks], axis=0)
        try:
            value = pair_counts.distribution_error(stacks[0], stacks[1:], weights, sizes)
        except TooLargeError as error:
            return _NoValue("too-large", str(error))
        return _exact(RELATIONSHIP_ERROR, value)

    def _is_cancelled(self) -> bool:
        return self._budget.stop_reason() == "cancelled"


def _distinct(trees: list[Tree]) -> tuple[list[Tree], FloatArray]:
    """The distinct trees that have any weight, and their shares of it."""
    if len(trees) == 1:
        return trees, np.ones(1)
    candidates = Candidates(trees)
    kept = np.flatnonzero(candidates.weights)
    return [candidates.distinct[at] for at in kept], candidates.weights[kept]


def _computed(name: str, overlay: Overlay) -> _Outcome:
    try:
        return _exact(name, values_of(TABLE[name], overlay).item())
    except TooLargeError as error:
        return _NoValue("too-large", str(error))


def _exact(name: str, value: float) -> _Outcome:
    if math.isnan(value):
        return _NoValue("undefined", TABLE[name].undefined or "")
    return _Value(value, value, value)


def _pair_counts(overlay: Overlay, found: Mapping[str, _Outcome]) -> dict[str, FloatArray]:
    """The counts behind each measure of pairs that was not refused."""
    counts = {}
    for name, outcome in found.items():
        match TABLE[name].compute, outcome:
            case ("pair_counts", _, kind), _Value() | _NoValue(cause="undefined"):
                counts[kind] = pair_counts.counts(overlay, kind)[:, 0]
    return counts


def _distance(distance: int | None, lower_bound: int | None) -> _Outcome:
    """Only the permutation distance can lack one."""
    if distance is not None and lower_bound is not None:
        return _Value(distance, lower_bound, distance)
    if lower_bound is None:
        return _exact(PERMUTATION, math.nan)
    return _NoValue("undefined", "no pairing of copies that was tried gives the trees one shape")


def _least(result: "LinkAndCut | PermutationResult") -> _Outcome:
    """Over every order within the clones, and every pairing of copies."""
    least = result.least or result
    return _distance(least.distance, least.lower_bound)


def _agreement(agreement: "Agreement") -> _Outcome:
    if not agreement.shared:
        return _exact(AGREEMENT, math.nan)
    share = agreement.agreed / agreement.shared
    return _Value(share, share, agreement.upper_bound / agreement.shared)


_FROM_COMPARISON: dict[str, Callable[["Comparison"], _Outcome]] = {
    REARRANGEMENT: lambda c: _distance(c.rearrangement.distance, c.rearrangement.lower_bound),
    PERMUTATION: lambda c: _least(c.permutation),
    LINK_AND_CUT: lambda c: _least(c.link_and_cut),
    AGREEMENT: lambda c: _agreement(c.agreement),
}


def _averaged(
    estimate: Estimate,
    outcomes: Mapping[str, Sequence[_Outcome]],
    counts: Sequence[Mapping[str, FloatArray]],
    weights: FloatArray,
    differences: Differences,
) -> Score:
    """A measure that one tree lacks has no expected value."""

    def mean(rows: Sequence[Any], whole: bool) -> list[float]:
        table = np.array(rows, dtype=np.float64)
        if (table == table[0]).all():
            return list(map(int if whole else float, table[0]))
        return list(map(float, np.clip(weights @ table, table.min(axis=0), table.max(axis=0))))

    values: dict[str, float | None] = dict.fromkeys(outcomes)
    reasons, bounds = {}, {}
    for name, each in outcomes.items():
        if lacking := [outcome for outcome in each if isinstance(outcome, _NoValue)]:
            cause, detail = lacking[0].cause, lacking[0].detail
            reasons[name] = trace(
                "no-score", cause=cause, detail=detail, trees=len(lacking), of=len(each)
            )
            continue
        values[name], least, most = mean(each, TABLE[name].whole)
        if least < most:
            bounds[name] = least, most
    counted = {
        kind: dict(
            zip(("truth", "estimate", "both"), mean([c[kind] for c in counts], True), strict=True)
        )
        for kind in PAIR_KINDS
        if all(kind in each for each in counts)
    }
    missing, extra = differences.labels()
    return Score(
        estimate.name, len(estimate.trees), values, reasons, bounds, counted, missing, extra
    )
