"""Many truths against several methods: a row for each case and method."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.base.facts import Fact
from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.many.benchmark.cases import Conditions, ConditionsLike, Level, paired_cases
from regraft.many.benchmark.totals import FAILURES, NOT_REACHED, SCORED, Totals
from regraft.many.checkpoint import tree_text
from regraft.many.scores.estimates import Estimate
from regraft.many.scores.notes import notes_on_reading, shares_few
from regraft.many.scores.result import bound_columns, described
from regraft.many.scores.scoring import COMPILED_FROM_TREES, Scoring
from regraft.many.study.patients import Arm, Naming
from regraft.many.study.running import SAMPLE, Run, Values
from regraft.measures.table import MAIN, TABLE
from regraft.model.tree import Tree
from regraft.prepare.spelling import genes_in
from regraft.results.headline import cluster_numbers
from regraft.search.measures import uses_compiled_search
from regraft.wording.phrases import counted
from regraft.wording.trace import Trace, trace

SCHEMA_VERSION = 1
ACCURACIES = ("ancestor-descendant-recall", "different-lineage-recall")
_COUNTS = ("trees", "shared", "missing", "extra")
_OWN_COLUMNS = ("case", "method", "status", *_COUNTS, "exact", "reasons")

_Item = tuple[Tree, list[Tree]]


@dataclass(frozen=True)
class _Work:
    """Scores one method on one case, in any process."""

    measures: list[str]
    labels: str
    renames: Mapping[str, str]
    match: str
    compiled: bool

    def __call__(self, item: _Item, budget: Budget) -> Values:
        truth, trees = item
        if self.compiled:  # one item's share of the time would never pay for the loading
            uses_compiled_search(len(truth), Budget(None))
        (sheet,) = Scoring(
            truth,
            [Estimate("", trees)],
            self.measures,
            labels=self.labels,
            renames=self.renames,
            match=self.match,
            budget=budget,
            is_one_of_many=self.compiled,
        ).run()
        score = sheet.score()
        refusals = [why for why in score.reasons.values() if why.evidence["cause"] == "refused"]
        if refusals or not score.shared:
            detail = refusals[0].evidence["detail"] if refusals else "The trees share no label."
            raise RegraftError(detail)
        return {
            "values": score._values,
            "bounds": score.bounds,
            "reasons": " ".join(f"{name}: {why}" for name, why in score.reasons.items()),
            "not_reached": bool(score.not_reached),
            "too_large": any(x.evidence["cause"] == "too-large" for x in score.reasons.values()),
            "counts": [score.trees, score.shared, len(score.missing), len(score.extra)],
            "repeats": sheet.repeats,
            "spellings": [[note.code, note.evidence] for note in sheet.spellings],
        }


def _is_settled(values: Values) -> bool:
    return not (values["bounds"] or values["not_reached"])


class Benchmark(Presented):
    """The result of `regraft.benchmark`. `to_rows()` is its table.

    Attributes:
        cases, methods, measures, conditions: their names.
        labels: "shared" or "all", as asked for.
        unpaired: for each method, the names of its estimates that no truth has.
        notes: what to know before relying on the figures.
        stopped: why some rows are unproved or were not reached, if they are.
    """

    def __init__(
        self,
        truths: Arm,
        methods: Mapping[str, Arm],
        measures: list[str],
        labels: str,
        conditions: ConditionsLike | None,
        run: Run,
    ) -> None:
        cases, namings = paired_cases(truths, methods)
        true, self._unusable = _one_truth_each(cases)
        self.cases, self.methods = sorted(true, key=_in_natural_order), list(methods)
        self.measures, self.labels = measures, labels
        self.unpaired = {name: sorted(own.names - cases.names) for name, own in namings.items()}
        files = {case: (true[case].file or case).rpartition(".")[0] or case for case in self.cases}
        self._conditions = Conditions.of(conditions, files, [*_OWN_COLUMNS, *TABLE])
        self.conditions = list(self._conditions.levels)
        self._inputs = [source for arm in (truths, *methods.values()) for source in arm.sources]

        items = {
            (case, method): (true[case], own.patients[case])
            for case in self.cases
            for method, own in namings.items()
            if case in own.patients and case not in own.errors
        }
        is_searched = any(not TABLE[name].compute for name in measures)
        compiled = is_searched and len(items) >= COMPILED_FROM_TREES and run.budget.remaining > 1
        work = _Work(measures, labels, dict(run.rename), run.match, compiled)
        done = run.each(work, list(items.values()), _texts(work, items), _is_settled)
        found = dict(zip(items, zip(done.results, done.errors, strict=True), strict=True))
        self.stopped = done.stopped
        self._rows = [
            self._row(case, method, found.get((case, method)), namings[method].errors.get(case))
            for case in self.cases
            for method in self.methods
        ]
        self._totals = Totals(self._rows, self.methods, measures)
        results = [values for values in done.results if values]
        self._too_large = sum(values["too_large"] for values in results)
        self.notes = [*self._notes(truths, methods, results, run.rename), *done.notes]

    @cached_property
    def summary(self) -> str:
        """How the methods compare, in plain words, and what could mislead."""
        return " ".join(map(str, [self._lead, *self._warnings]))

    @cached_property
    def averages(self) -> list[dict[str, Any]]:
        """Each method's `median` and `mean` of each measure: over all cases, and at each level of
        each condition. A failure counts as the worst value. See the schema "benchmark"."""
        return [
            {"condition": condition, "level": level, **self._totals.middle(measure, method, cases)}
            for condition in (None, *self.conditions)
            for level, cases in self._groups(condition).items()
            for measure in self.measures
            for method in range(len(self.methods))
        ]

    @cached_property
    def contests(self) -> list[dict[str, Any]]:
        """For each two methods and each measure, on how many cases `method` `wins` over `other`,
        and its `losses` and `ties`. A failure loses, and ranges that overlap are `undecided`."""
        return [each for measure in self.measures for each in self._totals.contests(measure)]

    @cached_property
    def statuses(self) -> dict[str, dict[str, int]]:
        """For each method, how many of its rows have each `status`."""
        counts = Counter((row["method"], row["status"]) for row in self._rows)
        every = (SCORED, *FAILURES, NOT_REACHED)
        return {method: {x: counts[method, x] for x in every} for method in self.methods}

    def to_rows(self) -> list[dict[str, Any]]:
        """A row for each case and method; docs/score.md lists the columns."""
        return list(map(dict, self._rows))

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "benchmark"."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "summary": self.summary,
            "labels": self.labels,
            "methods": list(self.methods),
            "conditions": list(self.conditions),
            "measures": described(self.measures),
            "stopped": self.stopped,
            "statuses": {method: dict(own) for method, own in self.statuses.items()},
            "averages": list(map(dict, self.averages)),
            "contests": list(map(dict, self.contests)),
            "rows": self.to_rows(),
            "unpaired": {method: list(names) for method, names in self.unpaired.items()},
            "notes": [note.to_dict() for note in self.notes],
        }

    def __repr__(self) -> str:
        return f"<Benchmark: {self.summary}>"

    def _row(
        self,
        case: str,
        method: str,
        outcome: tuple[Values | None, str | None] | None,
        unread: str | None,
    ) -> dict[str, Any]:
        values, error = outcome or (None, unread)
        if values:
            status, reasons = SCORED, values["reasons"]
        elif error:
            status, reasons = "failed" if outcome else "unreadable", error
        else:
            status, reasons = NOT_REACHED if outcome else "missing", ""
        figures = values["values"] if values else dict.fromkeys(self.measures)
        bounds = bound_columns(figures, values["bounds"] if values else {})
        bounds["exact"] = bool(values and _is_settled(values))
        return {
            "case": case,
            "method": method,
            **self._conditions.of_case(case),
            "status": status,
            **figures,
            **dict(zip(_COUNTS, values["counts"] if values else [None] * 4, strict=True)),
            **bounds,
            "reasons": reasons,
        }

    def _groups(self, condition: str | None) -> dict[Level, list[int]]:
        """The positions of the cases at each level; without a condition, of all."""
        position = {case: at for at, case in enumerate(self.cases)}
        groups = self._conditions.groups(condition) if condition else {None: self.cases}
        return {level: [position[case] for case in cases] for level, cases in groups.items()}

    def _average(self, measure: str, method: int) -> dict[str, Any]:
        return self._totals.middle(measure, method, range(len(self.cases)))

    @cached_property
    def _valued(self) -> list[str]:
        """The measures that some row has a value of; or, if none has any, all."""
        valued = [x for x in self.measures if any(row[x] is not None for row in self._rows)]
        return valued or self.measures

    @cached_property
    def _main(self) -> list[str]:
        """Those that were asked for, if they are few; or else the main ones."""
        main = [x for x in MAIN if x in self._valued] if len(self.measures) > len(MAIN) else []
        return main or self._valued[: len(MAIN)]

    @cached_property
    def _lead(self) -> Trace:
        def of(measures: Sequence[str]) -> list[list[dict[str, Any]]]:
            return [[self._average(x, at) for at in range(len(self.methods))] for x in measures]

        return trace(
            "benchmark",
            cases=len(self.cases),
            methods=self.methods,
            main=of(self._main),
            accuracies=of([name for name in ACCURACIES if name in self.measures]),
        )

    @cached_property
    def _warnings(self) -> list[Trace]:
        warnings = []
        failed = {x: sum(own[status] for status in FAILURES) for x, own in self.statuses.items()}
        if any(failed.values()):
            warnings.append(trace("benchmark-failures", failed=failed, cases=len(self.cases)))
        if unsettled := self._unsettled:
            late = sum(own[NOT_REACHED] for own in self.statuses.values())
            evidence = {"stopped": self.stopped, "rows": len(self._rows), "not_reached": late}
            warnings.append(trace("benchmark-stopped", **evidence, unproved=unsettled - late))
        scored = [row for row in self._rows if row["status"] == SCORED]
        few = Counter(row["method"] for row in scored if shares_few(row["shared"], row["missing"]))
        if few and self.labels == "shared":
            warnings.append(trace("benchmark-few-shared", cases=dict(few)))
        return warnings

    @property
    def _unsettled(self) -> int:
        return sum(not row["exact"] and row["status"] not in FAILURES for row in self._rows)

    @property
    def shortfalls(self) -> list[str]:
        """What failed or is not proved, in a few words each; nothing if all is well."""
        failed = sum(row["status"] in FAILURES for row in self._rows)
        counts = {
            f"{counted(failed, 'row')} failed": failed,
            f"{counted(self._unsettled, 'row')} went unproved": self._unsettled,
            f"{counted(self._too_large, 'row')} went past a measure's limit": self._too_large,
            f"{counted(len(self._unusable), 'truth')} could not be used": len(self._unusable),
        }
        return [said for said, count in counts.items() if count]

    def _notes(
        self,
        truths: Arm,
        methods: Mapping[str, Arm],
        results: list[Values],
        renames: Mapping[str, str],
    ) -> Iterator[Trace]:
        gathered = [each for arm in (truths, *methods.values()) for each in arm.trees]
        trees = [each.tree for each in gathered]
        if numbers := cluster_numbers(trees):
            yield numbers
        if self._unusable:
            case, error = min(self._unusable.items())
            yield trace(
                "benchmark-truths-unused", count=len(self._unusable), case=case, error=error
            )
        scored = [row for row in self._rows if row["status"] == SCORED]
        unshared = {
            method: [
                sum(row[key] for row in scored if row["method"] == method) for key in _COUNTS[1:]
            ]
            for method in self.methods
        }
        if any(missing or extra for _, missing, extra in unshared.values()):
            yield trace("benchmark-unshared", methods=unshared, labels=self.labels)
        for method, names in self.unpaired.items():
            if names:
                yield trace(
                    "benchmark-unpaired", method=method, names=names[:SAMPLE], count=len(names)
                )
        if lacking := self._conditions.without_value():
            yield trace("benchmark-no-conditions", cases=lacking[:SAMPLE], count=len(lacking))
        if pooled := sum(row["trees"] > 1 for row in scored):
            yield trace("benchmark-posteriors", count=pooled)
        if repeating := sum(values["repeats"] for values in results):
            yield trace("benchmark-repeats", count=repeating)
        spellings = [Fact(*note) for values in results for note in values["spellings"]]
        yield from notes_on_reading(trees, [each.name for each in gathered], renames, spellings)


def _one_truth_each(cases: Naming) -> tuple[dict[str, Tree], dict[str, str]]:
    """The cases that can be scored, and why each other cannot."""
    true, unusable = {}, dict(cases.errors)
    for case, trees in cases.patients.items():
        if len(trees) > 1 and len(set(trees)) > 1:
            unusable[case] = f"It has {len(set(trees)):,} different trees, and a truth is one."
        elif case not in unusable:
            true[case] = trees[0]
    if not true:
        case, error = min(unusable.items())
        raise RegraftError(f"No case has a truth that can be used. {case}: {error}")
    return true, unusable


def _in_natural_order(name: str) -> list[tuple[int, str]]:
    """s2 before s10."""
    return [(len(x) if x.isdigit() else 0, x) for x in re.split(r"([0-9]+)", name)]


def _texts(work: _Work, items: Mapping[tuple[str, str], _Item]) -> Iterator[str]:
    """All that a checkpoint's results depend on."""
    renames = sorted(work.renames.items())
    yield json.dumps(["benchmark", work.measures, work.labels, renames, work.match])
    for key, (truth, trees) in items.items():
        genes = sorted(genes_in([truth, *trees]).items())
        yield json.dumps([key, [tree.weight for tree in trees], genes])
        yield from map(tree_text, [truth, *trees])
