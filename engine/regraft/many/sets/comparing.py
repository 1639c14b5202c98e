"""The mean distances within two sets and between them, from one table of their distinct trees."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import NamedTuple

import numpy as np

from regraft.many.candidates import Candidates, are_weighted, given_weights
from regraft.many.cells import Reason
from regraft.many.heat_map import HeatMap, heat_map_of
from regraft.many.job import Job
from regraft.many.notes import notes_on_input, notes_on_work, weight_notes
from regraft.many.sampling import priorities, size_in_reach
from regraft.many.sets.relations import greatest_shifts
from regraft.many.sets.result import RelationShift, SetComparison, SetVerdict
from regraft.many.warnings import warnings_on
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import IntArray
from regraft.wording.trace import Trace, trace

MOST_TREES = 1_500
STAGE = "matrix"
_MOST_MAPPED_OF_A_SET = 150
_FEW_TREES = 10
_CLEARLY_LESS, _MUCH_LESS = 0.9, 0.8
_NEGLIGIBLE = 1e-6
_MEANS = {"within_a": (0, 0), "within_b": (1, 1), "between": (0, 1)}


class _Mean(NamedTuple):
    """It is over the pairs that have a distance; `complete` says that all have one."""

    upper: float | None
    lower: float | None
    complete: bool


def compared_sets(
    candidates: Candidates,
    in_first: int,
    names: tuple[str, str],
    job_on: Callable[[Candidates], AbstractContextManager[Job]],
) -> SetComparison:
    """The first `in_first` of the candidates are one set, and the others the second."""
    sets = slice(in_first), slice(in_first, None)
    weights = np.array([_weights_of(candidates, own) for own in sets])
    priority = np.append(priorities(weights.sum(axis=0)), 0)
    order = np.argsort(-priority, kind="stable")
    drawn = order[: min(len(candidates), MOST_TREES)]

    def stand_ins(size: int) -> FloatArray:
        """What each of the first trees drawn stands for, in each set."""
        own = weights[:, drawn[:size]]
        both = own.sum(axis=0)
        parts = np.divide(own, both, out=np.zeros_like(own), where=both > 0)
        scaled: FloatArray = parts * np.maximum(both, priority[order[size]])
        return scaled

    # Distinct trees are numbered as they come, so these keep the order of `drawn`.
    trees = [candidates.distinct[tree] for tree in drawn.tolist()]
    sampled = Candidates(trees, names=list(map(candidates.name, drawn.tolist())))
    with job_on(sampled) as job:
        spread = np.zeros((2, len(sampled)))
        np.add.at(spread.T, sampled.distinct_of, stand_ins(len(drawn)).T)
        pairs = greatest_shifts(sampled, spread, job.budget.part(0.3))
        job.allow(0.6)
        size = size_in_reach(job, STAGE, sampled.distinct_of)
        job.allow(1.0)
        measured = sampled.distinct_of[:size]
        job.fill(STAGE, np.unique(measured), np.unique(measured))
        cells = np.ix_(measured, measured)
        reasons = job.table.reasons[cells]
        is_open = (job.table.lower[cells] < job.table.upper[cells]).any()
        stopped = job.why_unsettled() if is_open or Reason.FAILED in reasons else None
        if size < len(drawn):
            stopped = job.stop_reason() or "time-limit"
        stood_for = stand_ins(size)
        means = {
            name: _mean(job, measured, stood_for[[*sides]], weights[[*sides]])
            for name, sides in _MEANS.items()
        }
        sample = size if size < len(candidates) else None
        verdict = _verdict(*means.values())
        proved = all(mean.complete and mean.upper == mean.lower for mean in means.values())
        counts = len(candidates.trees[sets[0]]), len(candidates.trees[sets[1]])
        distinct = [len(np.unique(candidates.distinct_of[own])) for own in sets]
        figures = {name: [mean.lower, mean.upper] for name, mean in means.items()}
        is_first_wider = (means["within_a"].upper or 0) > (means["within_b"].upper or 0)
        by_spread = list(reversed(names) if is_first_wider else names)
        answer = [
            trace("sets-verdict", verdict=verdict, by_spread=by_spread, single=max(distinct) == 1),
            trace("sets-means", measure=job.measure, names=list(names), sample=sample, **figures),
        ]
        if pairs != [] or _share_two_labels(candidates, sets):
            answer += _greatest_shift(pairs, names)
        warnings = warnings_on(candidates)
        notes = [
            *_notes(candidates, sets, names, warnings),
            *notes_on_work(job),
            *notes_on_input(candidates),
        ]
        if sample is not None:
            evidence = {"measured": size, "related": len(drawn), "distinct": len(candidates)}
            notes.insert(0, trace("sets-sampled", **evidence))
        if size and not all(mean.complete for mean in means.values()):
            notes.insert(
                0, trace("sets-incomplete", reason=Reason(reasons.max()).code, measure=job.measure)
            )
        return SetComparison(
            measure=job.measure,
            within_a=means["within_a"].upper,
            within_b=means["within_b"].upper,
            between=means["between"].upper,
            lower_bounds={name: mean.lower for name, mean in means.items()},
            exact=proved and sample is None,
            verdict=verdict,
            names=names,
            trees=counts,
            distinct=(distinct[0], distinct[1]),
            sample=sample,
            pairs=pairs or [],
            warnings=warnings,
            notes=notes,
            stopped=stopped,
            _answer=answer,
            _heat_map=_heat_map(job, measured, stood_for, sum(distinct)),
            _options={"match": candidates.match, "method": job.method},
            _sources=candidates.sources,
        )


def _weights_of(candidates: Candidates, own: slice) -> FloatArray:
    given = given_weights(candidates.trees[own])
    summed = np.bincount(candidates.distinct_of[own], given, len(candidates))
    shares: FloatArray = summed / given.sum()
    return shares


def _mean(job: Job, trees: IntArray, stand_ins: FloatArray, weights: FloatArray) -> _Mean:
    """The mean for a draw by each row of `weights`, from `trees` that stand for them all.

    How often both draws are one tree is known from the weights. A sample would overrate it.
    """
    cells = np.ix_(trees, trees)
    pairs = np.outer(*stand_ins)
    np.fill_diagonal(pairs, 0)
    is_known = job.table.reasons[cells] == Reason.NONE
    complete = bool(is_known[pairs > 0].all())
    differ = float(weights[0] @ (weights[1].sum() - weights[1]))
    if not (known := pairs[is_known].sum()):
        return _Mean(0.0, 0.0, complete) if differ < _NEGLIGIBLE else _Mean(None, None, False)
    upper, lower = (
        float(pairs[is_known] @ bounds[cells][is_known] / known * differ)
        for bounds in (job.table.upper, job.table.lower)
    )
    return _Mean(upper, lower, complete)


def _verdict(within_a: _Mean, within_b: _Mean, between: _Mean) -> SetVerdict:
    """It is given only if it is the same at both ends of the bounds."""
    at_ends = {
        _verdict_on(within_a.lower, within_b.lower, between.upper),
        _verdict_on(within_a.upper, within_b.upper, between.lower),
    }
    return at_ends.pop() if len(at_ends) == 1 else "unknown"


def _verdict_on(in_a: float | None, in_b: float | None, between: float | None) -> SetVerdict:
    if in_a is None or in_b is None or between is None:
        return "unknown"
    if max(in_a, in_b) < _CLEARLY_LESS * between:
        return "different"
    return "overlapping" if min(in_a, in_b) < _MUCH_LESS * between else "alike"


def _greatest_shift(pairs: list[RelationShift] | None, names: tuple[str, str]) -> list[Trace]:
    if pairs is None:
        return [trace("sets-pairs-left-out")]
    if not pairs:
        return [trace("sets-no-shift")]
    shift = {key: value for key, value in vars(pairs[0]).items() if not key.endswith("_labels")}
    gaps = [abs(pair.probability_a - pair.probability_b) for pair in pairs[:2]]
    tied = len(gaps) > 1 and gaps[0] - gaps[1] < _NEGLIGIBLE
    return [trace("sets-shift", names=list(names), tied=tied, **shift)]


def _share_two_labels(candidates: Candidates, sets: tuple[slice, slice]) -> bool:
    first, second = (
        set[str]().union(*(tree.label_set for tree in candidates.trees[own])) for own in sets
    )
    return len(first & second) > 1


def _notes(
    candidates: Candidates, sets: tuple[slice, slice], names: tuple[str, str], warnings: list[Trace]
) -> Iterator[Trace]:
    is_one_pair = len(candidates.trees) == 2
    if not is_one_pair:
        yield trace("sets-no-test")
    in_all, in_any = candidates.overlap
    if in_all < in_any:
        is_warned = any(warning.code == "few-in-all" for warning in warnings)
        yield trace("sets-labels-differ", in_all=in_all, in_any=in_any, is_warned=is_warned)
    for own, name in zip(sets, names, strict=True):
        trees = candidates.trees[own]
        if len(trees) < _FEW_TREES and not (is_one_pair or are_weighted(trees)):
            yield trace("sets-few-trees", name=name, trees=len(trees))
        yield from weight_notes(trees)


def _heat_map(job: Job, trees: IntArray, stand_ins: FloatArray, distinct: int) -> HeatMap:
    """The first trees of each set. One that both sets have comes twice; its cluster is its set."""
    chosen = [np.flatnonzero(own)[:_MOST_MAPPED_OF_A_SET] for own in stand_ins]
    rows = trees[np.concatenate(chosen)]
    return heat_map_of(
        job,
        rows.tolist(),
        of=distinct,
        clusters=[number for number, own in enumerate(chosen, start=1) for _ in own],
        weights=[
            weight for own, at in zip(stand_ins, chosen, strict=True) for weight in own[at].tolist()
        ],
    )
