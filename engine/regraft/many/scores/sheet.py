"""One estimate while it is scored: what is known of each of its trees, and then their mean."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.base.facts import Fact
from regraft.many.scores.estimates import Estimate
from regraft.many.scores.outcomes import (
    PAIR_SIDES,
    NoValue,
    Outcome,
    Outcomes,
    PairCounts,
    Value,
    by_formula,
    by_search,
    narrowed,
    of_comparison,
)
from regraft.many.scores.posterior import Batch, Posterior
from regraft.many.scores.result import Score
from regraft.measures.table import (
    LINK_AND_CUT,
    PAIR_KINDS,
    PERMUTATION,
    REARRANGEMENT,
    RELATIONSHIP_ERROR,
    TABLE,
)
from regraft.model.labels import loss_label, sorted_labels
from regraft.model.tree import Tree
from regraft.prepare import prepare
from regraft.prepare.renaming import renamed
from regraft.prepare.spelling import matched
from regraft.results.comparison import Comparison
from regraft.results.pairwise import compare_prepared
from regraft.wording.trace import Trace, trace


class ScoreSheet:
    """Nothing is prepared until it is asked for, so an estimate that is not reached costs little.

    Attributes:
        comparison: of the heaviest tree, if it `is_explained` and a search was asked for. The
            values of that tree are this comparison's.
        repeats: whether a label repeats in the truth, or in a tree that a formula was used on.
    """

    def __init__(
        self,
        truth: Tree,
        estimate: Estimate,
        measures: Sequence[str],
        labels: str,
        renames: Mapping[str, str],
        match: str,
        *,
        is_explained: bool,
    ) -> None:
        self.estimate, self._given_truth, self._measures = estimate, truth, measures
        self._labels, self._renames, self._match = labels, renames, match
        self._is_explained = is_explained
        self.comparison: Comparison | None = None
        self.repeats = False
        self._outcomes: dict[int, Outcomes] = {}
        self._counts: dict[int, PairCounts] = {}
        self._of_the_whole: Outcomes = {}
        self._seconds_tried: dict[int, float] = {}
        self._stopped = "time-limit"

    @cached_property
    def _matched(self) -> tuple[list[Tree], list[Fact]]:
        given = self._given_truth, *self.estimate.trees
        return matched([renamed(tree, self._renames) for tree in given], self._match)

    @property
    def truth(self) -> Tree:
        return self._matched[0][0]

    @property
    def spellings(self) -> list[Fact]:
        return self._matched[1]

    @cached_property
    def _posterior(self) -> Posterior:
        return Posterior(self.truth, self._matched[0][1:])

    @property
    def trees(self) -> list[Tree]:
        """The distinct ones that have any weight, the heaviest first."""
        return self._posterior.trees

    @property
    def batches(self) -> list[Batch]:
        return self._posterior.batches

    def compute(self, names: Sequence[str], batch: Batch) -> int:
        overlay = self._posterior.overlay(batch)
        self.repeats |= overlay.repeating is not None
        found = by_formula(names, overlay.shared() if self._labels == "shared" else overlay)
        for tree, (outcomes, counts) in zip(batch, found, strict=True):
            self._outcomes.setdefault(tree, {}).update(outcomes)
            self._counts.setdefault(tree, {}).update(counts)
        return len(batch)

    def explains(self, tree: int) -> bool:
        return self._is_explained and tree == 0

    def search(self, names: Sequence[str], tree: int, budget: Budget, compiled: bool) -> None:
        """A first try at these measures, or a longer one."""
        known = self._outcomes.setdefault(tree, {})
        if all(name in known for name in names) and budget.time_limit <= self._seconds_tried[tree]:
            return
        self._seconds_tried[tree] = budget.time_limit
        try:
            pair = prepare(self.truth, self.trees[tree])
        except RegraftError as error:
            known |= dict.fromkeys(self._searched, NoValue("refused", str(error)))
            return
        if self.explains(tree):
            self.comparison = compare_prepared(pair, budget, one_deadline=True)
            known |= of_comparison(self._searched, self.comparison)
            _ = self.comparison.headline  # while its time lasts
            return
        if pair.repeats is None:
            found = by_search(names, pair, budget, compiled)
        else:
            found = of_comparison(self._searched, compare_prepared(pair, budget, one_deadline=True))
        known |= {name: narrowed(name, known.get(name), found[name]) for name in found}
        for other in (PERMUTATION, LINK_AND_CUT):  # their scripts are scripts too
            if REARRANGEMENT in known and isinstance(script := known.get(other), Value):
                bound = Value(script.most, 0, script.most)
                known[REARRANGEMENT] = narrowed(REARRANGEMENT, known[REARRANGEMENT], bound)

    @cached_property
    def _searched(self) -> list[str]:
        return [name for name in self._measures if not TABLE[name].compute]

    def ranges(self) -> Iterator[tuple[int, list[str]]]:
        """Each tree that has unproved values, and those of them that the estimate will have."""
        if not self._seconds_tried:
            return
        whole = [name for name in self._searched if self._is_whole(name)]
        for tree, known in self._outcomes.items():
            values = {name: value for name in whole if isinstance(value := known[name], Value)}
            if names := [name for name, value in values.items() if value.least < value.most]:
                yield tree, names

    def _is_whole(self, name: str) -> bool:
        valued = [isinstance(known.get(name), Value) for known in self._outcomes.values()]
        return bool(valued) and all(valued) and len(valued) == len(self.trees)

    def add_distribution_error(self, is_over: Callable[[], bool]) -> None:
        """A posterior's relationship error is that of its whole distribution, and no mean."""
        if self._outcomes and len(self.trees) > 1:
            error = self._posterior.distribution_error(self._labels == "shared", is_over)
            self._of_the_whole[RELATIONSHIP_ERROR] = error

    def close(self, stopped: str) -> None:
        """`stopped` is why anything that is not yet known was not reached."""
        self._stopped = stopped

    @cached_property
    def labels(self) -> tuple[list[str], list[str], int]:
        """The true labels that some tree lacks, those the truth lacks, and how many all have."""
        true = _gained_and_lost(self.truth)
        trees = self._matched[0][1:]
        if self._outcomes:
            trees = [self.trees[batch[0]] for batch in self.batches]
        missing, extra = set[str](), set[str]()
        for estimated in map(_gained_and_lost, trees):
            if estimated != true:
                missing |= true - estimated
                extra |= estimated - true
        return sorted_labels(missing), sorted_labels(extra), len(true) - len(missing)

    def score(self) -> Score:
        """A measure that one tree lacks has no expected value."""
        count = len(self.trees) if self._outcomes else 1
        outcomes = [self._outcomes.get(tree, {}) for tree in range(count)]
        begun, not_reached = set[str]().union(*outcomes), NoValue(self._stopped)
        values: dict[str, float | None] = dict.fromkeys(self._measures)
        reasons, bounds = dict.fromkeys(self._measures, _no_score(*not_reached, 1, 1)), {}
        for name in filter(begun.__contains__, self._measures):
            each = [known.get(name, not_reached) for known in outcomes]
            if name in self._of_the_whole:
                each = [self._of_the_whole[name]]
            if any(isinstance(outcome, NoValue) for outcome in each):
                reasons[name] = _reason(each, not_reached)
                continue
            del reasons[name]
            numbers = [outcome for outcome in each if isinstance(outcome, Value)]
            values[name], least, most = self._mean(numbers, TABLE[name].whole)
            if least < most:
                bounds[name] = least, most
        pairs = {}
        for kind in PAIR_KINDS:
            counts = [own[kind] for own in self._counts.values() if kind in own]
            if len(counts) == count:
                by_tree = [self._counts[tree][kind] for tree in range(count)]
                pairs[kind] = dict(zip(PAIR_SIDES, self._mean(by_tree, True), strict=True))
        missing, extra, shared = self.labels
        name, trees = self.estimate.name, len(self.estimate.trees)
        return Score(
            name, trees, values, reasons, bounds, pairs, missing, extra, shared, self.comparison
        )

    def _mean(self, rows: Sequence[Sequence[float]], whole: bool) -> list[float]:
        if all(row == rows[0] for row in rows):
            return list(map(int if whole else float, rows[0]))
        table = np.array(rows, dtype=np.float64)
        means = [math.fsum(column) for column in table.T * self._posterior.weights]
        return list(map(float, np.clip(means, table.min(axis=0), table.max(axis=0))))


def _reason(outcomes: list[Outcome], not_reached: NoValue) -> Trace:
    """Why there is no value. A cause that more time would not remove comes first."""
    unreached = {not_reached, NoValue("time-limit")}
    reached = [outcome for outcome in outcomes if outcome not in unreached]
    if lacking := [outcome for outcome in reached if isinstance(outcome, NoValue)]:
        return _no_score(*lacking[0], len(lacking), len(reached))
    return _no_score(*not_reached, 1, 1)


@lru_cache(maxsize=256)
def _no_score(cause: str, detail: str, trees: int, of: int) -> Trace:
    """Thousands of estimates share a few reasons."""
    return trace("no-score", cause=cause, detail=detail, trees=trees, of=of)


def _gained_and_lost(tree: Tree) -> set[str]:
    lost = {loss_label(label) for node in tree.losses for label in node}
    return lost.union(*tree.labels)
