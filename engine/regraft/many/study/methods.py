"""Two trees of each patient, compared."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from difflib import get_close_matches
from functools import partial
from typing import Any

from regraft.base.budget import DEFAULT_TIME_LIMIT, Budget
from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.formats.patients import alike_names
from regraft.many.checkpoint import tree_text
from regraft.many.each import UNSAVED
from regraft.many.study.patients import Arm, Naming, paired, shares, side_names
from regraft.many.study.rows import (
    StudyRow,
    compared,
    conflicts_if_respelt,
    is_settled,
    totals,
    worst_first,
)
from regraft.many.study.running import SAMPLE, SCHEMA_VERSION, Run, Values, patients_who, stop_notes
from regraft.model.labels import sorted_labels
from regraft.model.tree import Tree
from regraft.prepare import prepare
from regraft.prepare.spelling import genes_in
from regraft.results.comparison import Comparison
from regraft.results.pairwise import compare_prepared
from regraft.wording.trace import Trace, trace

MOST_KEPT = 1_000
_SHARES = "shares"
_NEED_SHARES = ("structure", "structure_lower_bound", "strays", "disputed", "notable")
_LEAST_SHARE_FOR_PAGES = 0.1


class Study(Presented):
    """Two methods' trees of many patients, paired by name.

    Attributes:
        names: what the two sides are called: their files or folders, or else "A" and "B".
        patients: a row each, the worst first. Those that could not be compared, or were not
            reached, come last.
        totals: how many patients there are of each kind.
        unpaired: under "a" and "b", the names that the other side lacks.
        notes: what to know before relying on the rows.
        stopped: why some rows are unproved or missing, if they are.
    """

    def __init__(self, a: Arm, b: Arm, run: Run) -> None:
        sides = paired(a, b)
        self.names = side_names(a, b)
        names = sorted_labels(sides[0].names & sides[1].names)
        self.unpaired = {
            key: sorted_labels(side.names.difference(names))
            for key, side in zip("ab", sides, strict=True)
        }
        unread = {**sides[1].errors, **sides[0].errors}
        self._match, self._rename = run.match, dict(run.rename)
        self._pairs = {
            name: (_heaviest(sides[0].patients[name]), _heaviest(sides[1].patients[name]))
            for name in names
            if name not in unread
        }
        shares_key = _digest_of_shares(tree for pair in self._pairs.values() for tree in pair)
        work = partial(_compared_under, shares_key, self._rename, run.match)
        done = run.each(
            work,
            list(self._pairs.values()),
            self._inputs(),
            lambda values: is_settled(values) and values.get(_SHARES) == shares_key,
        )
        results = [values and _as_row(values, shares_key) for values in done.results]
        found = dict(zip(self._pairs, results, strict=True))
        errors = unread | dict(zip(self._pairs, done.errors, strict=True))
        rows, kept = [], {}
        for name in names:
            error = errors[name] or trace("study-not-reached").sentence
            reached = bool(errors[name])
            values: Values = dict(
                found.get(name) or {"summary": error, "error": error, "reached": reached}
            )
            if UNSAVED in values:
                kept[name] = values.pop(UNSAVED)
            counts = [len(side.patients.get(name, ())) for side in sides]
            rows.append(StudyRow(name=name, trees=counts, **values))
        self.patients = sorted(rows, key=worst_first)
        worst = (row.name for row in self.patients[:MOST_KEPT])
        self._kept: dict[str, Comparison] = {name: kept[name] for name in worst if name in kept}
        self._sources = [*a.sources, *b.sources]
        self.totals = totals(rows)
        unsettled = sum(
            not (is_settled(values) if values else errors[name]) for name, values in found.items()
        )
        self.stopped = done.stopped if unsettled else None
        self.notes = [
            *stop_notes(done, unsettled),
            *run.rename_notes(a, b),
            *self._notes(sides),
            *Arm([*a.trees, *b.trees]).notes(),
        ]
        # What a page may spend on its pictures: a study and its page share one limit.
        limit = run.budget.time_limit
        self._seconds_left = max(run.budget.remaining, _LEAST_SHARE_FOR_PAGES * limit)

    @property
    def summary(self) -> str:
        """The totals, in plain words."""
        return trace("study", **self.totals).sentence

    @property
    def shortfalls(self) -> list[str]:
        """What is not proved, as clauses."""
        counts = {
            "could not be compared": self.totals["failed"],
            "went unreached": self.totals["not_reached"],
            "got a range": sum(row.verdict is not None and not row.proved for row in self.patients),
        }
        return patients_who(counts)

    def comparison(self, name: str, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> Comparison:
        """One patient's whole comparison, worked out afresh."""
        if name not in self._pairs:
            raise RegraftError(self._why_no_pair(name))
        budget = Budget(time_limit)
        prepared = prepare(*self._pairs[name], rename=self._rename, match=self._match)
        return compare_prepared(prepared, budget, match=self._match)

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "study"."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "kind": "methods",
            "summary": self.summary,
            "names": list(self.names),
            "match": self._match,
            "stopped": self.stopped,
            "notes": [note.to_dict() for note in self.notes],
            "totals": dict(self.totals),
            "patients": self.to_rows(),
            "unpaired": {key: list(names) for key, names in self.unpaired.items()},
            "inputs": [dict(vars(source)) for source in self._sources if source],
        }

    def to_rows(self) -> list[dict[str, Any]]:
        """A dict for each of `patients`."""
        return list(map(asdict, self.patients))

    def __repr__(self) -> str:
        return f"<Study: {self.summary}>"

    def _behind(self, row: StudyRow, budget: Budget) -> Comparison | None:
        """The comparison whose figures the row has. A row from a checkpoint kept none."""
        if row.name not in self._kept and row.proved:
            values = compared(self._rename, self._match, self._pairs[row.name], budget)
            if is_settled(values):
                self._kept[row.name] = values[UNSAVED]
        return self._kept.get(row.name)

    def _why_no_pair(self, name: str) -> str:
        for row in self.patients:
            if row.name == name:
                return f"The trees of {quoted(name)} could not be read. {row.error}"
        for side, names in zip(self.names, self.unpaired.values(), strict=True):
            if name in names:
                return f"Only {side} has a tree of {quoted(name)}, so there is no pair to compare."
        alike = get_close_matches(str(name)[:100], list(self._pairs)[:5_000])
        advice = f"Did you mean {quoted_sample(alike)}?" if alike else None
        advice = advice or f"It has {quoted_sample(self._pairs)}."
        return f"The study has no patient {quoted(name)}. {advice}"

    def _inputs(self) -> Iterator[str]:
        yield json.dumps([self._match, sorted(self._rename.items())])
        for name, trees in self._pairs.items():
            yield json.dumps([name, [tree.name for tree in trees], sorted(genes_in(trees).items())])
            yield from map(tree_text, trees)

    def _notes(self, sides: tuple[Naming, Naming]) -> Iterator[Trace]:
        if older := sum(bool(row.verdict) and row.structure is None for row in self.patients):
            yield trace("study-older-rows", patients=older)
        if self._match != "exact":
            yield trace("study-matched", match=self._match)
        if aside := [row.set_aside for row in self.patients if row.set_aside]:
            yield trace("study-set-aside", labels=sum(aside), patients=len(aside))
        if respelt := self.totals["respelt"]:
            turned = [row.name for row in self.patients if conflicts_if_respelt(row)]
            yield trace(
                "study-respellings", patients=respelt, names=turned[:SAMPLE], count=len(turned)
            )
        for key, side in zip("ab", sides, strict=True):
            if names := self.unpaired[key]:
                yield trace("study-unpaired", tree=key, names=names[:SAMPLE], count=len(names))
            for name in side.errors.keys() & names:
                yield trace("study-unread", name=name, error=side.errors[name])
        if numbered := sum("cluster-numbers" in row.warnings for row in self.patients):
            yield trace("study-numbers", patients=numbered)
        if several := sum(max(row.trees) > 1 for row in self.patients):
            yield trace("study-heaviest", patients=several)
        if groups := alike_names([row.name for row in self.patients]):
            people = len(self.patients) - sum(len(group) - 1 for group in groups)
            yield trace("study-samples", example=list(groups[0]), people=people, can_group=False)


def _digest_of_shares(trees: Iterable[Tree]) -> str:
    """A row keeps this, as a checkpoint's own fingerprint leaves the shares of cells out."""
    digest = hashlib.sha256()
    for tree in trees:
        digest.update(b"-" if tree.own_shares is None else tree.own_shares.round(9).tobytes())
    return digest.hexdigest()[:16]


def _compared_under(shares_key: str, *arguments: Any) -> Values:
    return compared(*arguments) | {_SHARES: shares_key}


def _as_row(values: Values, shares_key: str) -> Values:
    """A stored row loses what it says of cells, if it was made from other shares or from none."""
    stale = () if values.get(_SHARES) == shares_key else _NEED_SHARES
    return {key: value for key, value in values.items() if key not in (_SHARES, *stale)}


def _heaviest(trees: list[Tree]) -> Tree:
    if len(trees) == 1:
        return trees[0]
    weights = dict.fromkeys(trees, 0.0)  # equal trees are one key
    for tree, share in zip(trees, shares(trees), strict=True):
        weights[tree] += share
    return max(weights, key=weights.__getitem__)
