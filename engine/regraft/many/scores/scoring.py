"""Working out the scores within one time limit: a few measures at a time, for all the trees."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError, quoted
from regraft.many.dispatch import MatrixProgress
from regraft.many.scores.estimates import Estimate
from regraft.many.scores.sheet import ScoreSheet
from regraft.measures.table import LINK_AND_CUT, PERMUTATION, RELATIONSHIP_ERROR, TABLE
from regraft.model.tree import Tree
from regraft.search.measures import uses_compiled_search

# A formula cannot give a range, so it may begin this long after the limit.
_SECONDS_OF_GRACE = 0.4
_SECONDS_TO_SUM_UP_A_TREE = 5e-5
_SHARE_FOR_FIRST_TRIES, _MOST_SECONDS_FOR_A_FIRST_TRY = 0.4, 0.2
_SECONDS_TO_KNOW_THE_PACE = 0.1
_ROUNDS_OF_PROOF = 2
COMPILED_FROM_TREES = 100

# Does a part of one estimate, and says how many of its trees that was.
_Step = Callable[[], int]


def checked_labels(labels: str) -> str:
    if labels not in ("shared", "all"):
        raise RegraftError(f"The labels to score are 'shared' or 'all', not {quoted(labels)}.")
    return labels


def _stages_of(measures: Sequence[str], trees: int) -> list[list[str]]:
    """Those that share their work go together, and the cheap and the main ones go first."""

    def stage(name: str) -> int:
        if trees == 1:  # all will be reached, and fewer stages share more
            return 0 if TABLE[name].compute else 2
        if compute := TABLE[name].compute:
            return {"pair_counts": 0, "clustering": 0, "mp3": 1, "mlted": 5}.get(compute[0], 3)
        return 4 if name in (PERMUTATION, LINK_AND_CUT) else 2

    stages: dict[int, list[str]] = {}
    for name in sorted(measures, key=stage):
        stages.setdefault(stage(name), []).append(name)
    return list(stages.values())


class Scoring:
    """Fills in a sheet for each estimate.

    Args:
        explained: how many of the first estimates keep the comparison of their heaviest tree.
        is_one_of_many: others follow, so loading the compiled search pays even for easy pairs.
    """

    def __init__(
        self,
        truth: Tree,
        estimates: Sequence[Estimate],
        measures: Sequence[str],
        *,
        labels: str,
        renames: Mapping[str, str],
        match: str,
        budget: Budget,
        progress: Callable[[MatrixProgress], object] | None = None,
        explained: int = 0,
        is_one_of_many: bool = False,
    ) -> None:
        if not estimates or not all(estimate.trees for estimate in estimates):
            raise RegraftError("There is no tree to score. Give at least one for each estimate.")
        self.sheets = [
            ScoreSheet(
                truth, estimate, measures, labels, renames, match, is_explained=at < explained
            )
            for at, estimate in enumerate(estimates)
        ]
        self._budget, self._progress = budget, progress
        self._done, self._total = 0.0, sum(len(estimate.trees) for estimate in estimates)
        self._is_of_many = is_one_of_many or self._total >= COMPILED_FROM_TREES
        self._stages = _stages_of(measures, self._total)

    def run(self) -> list[ScoreSheet]:
        for names in self._stages:
            self._run_stage(names)
            if RELATIONSHIP_ERROR in names:
                for sheet in self.sheets:
                    sheet.add_distribution_error(self._is_over)
        for _ in range(_ROUNDS_OF_PROOF):
            self._prove()
        for sheet in self.sheets:
            sheet.close("cancelled" if self._is_cancelled() else "time-limit")
        return self.sheets

    def _run_stage(self, names: list[str]) -> None:
        """A first estimate of one tree is always scored. One that cannot be finished is left."""
        is_formula, seconds, compiled = bool(TABLE[names[0]].compute), 0.0, False
        if not is_formula and not self._is_over():
            compiled = self._is_of_many and self._compiled_search_is_ready()
            fair = _SHARE_FOR_FIRST_TRIES * self._budget.remaining / self._total
            seconds = min(fair, _MOST_SECONDS_FOR_A_FIRST_TRY)
        for at, sheet in enumerate(self.sheets):
            if self._is_cancelled() or (self._is_over() and (at or len(sheet.estimate.trees) > 1)):
                return
            steps: list[_Step]
            if is_formula:
                steps = [partial(sheet.compute, names, batch) for batch in sheet.batches]
            else:
                search = partial(self._search, sheet, names, seconds, compiled)
                steps = [partial(search, tree) for tree in range(len(sheet.trees))]
            self._take(steps, sheet)

    def _take(self, steps: list[_Step], sheet: ScoreSheet) -> None:
        # The first step also loads what is needed, so the pace is taken after it.
        share = len(sheet.estimate.trees) / len(sheet.trees) / len(self._stages)
        left = len(sheet.trees) - (first := steps[0]())
        started, done = self._budget.elapsed, 0
        self._report(first * share)
        for step in steps[1:]:
            spent = self._budget.elapsed - started
            needed = spent * (left - done) / done if spent > _SECONDS_TO_KNOW_THE_PACE else 0
            if self._is_over(needed):
                self._report((left - done) * share)
                return
            done += (trees := step())
            self._report(trees * share)

    def _search(
        self, sheet: ScoreSheet, names: list[str], seconds: float, compiled: bool, tree: int
    ) -> int:
        # So short a try need not listen for a cancel, which is a good part of its cost.
        sheet.search(names, tree, Budget(min(seconds, self._budget.remaining)), compiled)
        return 1

    def _prove(self) -> None:
        """Each range gets an equal share of the time left. What one leaves goes to the others."""
        ranges = [(sheet, *each) for sheet in self.sheets for each in sheet.ranges()]
        for at, (sheet, tree, names) in enumerate(ranges):
            if self._budget.stop_reason() or self._is_over():
                return
            # A comparison finds its own way to the compiled search.
            compiled = not sheet.explains(tree) and self._compiled_search_is_ready()
            sheet.search(names, tree, self._budget.part(1 / (len(ranges) - at)), compiled)

    def _compiled_search_is_ready(self) -> bool:
        return uses_compiled_search(len(self.sheets[0].estimate.trees[0]), self._budget)

    def _report(self, trees: float) -> None:
        """A tree counts in parts, as each stage is done for it."""
        before, self._done = round(self._done), self._done + trees
        if self._progress and (done := round(self._done)) > before:
            elapsed, total = self._budget.elapsed, self._total
            left = min(elapsed * (total - done) / done, self._budget.remaining)
            self._progress(MatrixProgress("study", done, total, elapsed, left))

    def _is_over(self, seconds_needed: float = 0.0) -> bool:
        deadline = self._budget.time_limit + _SECONDS_OF_GRACE
        deadline -= _SECONDS_TO_SUM_UP_A_TREE * self._total
        return self._is_cancelled() or self._budget.elapsed + seconds_needed > deadline

    def _is_cancelled(self) -> bool:
        return self._budget.stop_reason() == "cancelled"
