"""What a reader should know of the trees, and of the work on them, before using the numbers."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from regraft.base.facts import Fact
from regraft.many.candidates import Candidates, are_weighted
from regraft.many.cells import Reason
from regraft.many.job import Job
from regraft.measures.row import Metric
from regraft.measures.table import TABLE
from regraft.model.labels import sorted_labels
from regraft.model.tree import Tree
from regraft.wording.trace import Trace, trace

_SAMPLE = 10


def is_metric(candidates: Candidates, measure: str) -> bool:
    """Whether the triangle inequality is certain, as it is when all pairs are treated alike.

    The edit distances are none where clones differ: a tree that keeps two labels in one clone is
    at 0 from two trees that put them in opposite orders.
    """
    return {
        Metric.NEVER: False,
        Metric.SAME_CLONES_AND_ROOT: candidates.one_root,
        Metric.SAME_CLONES: candidates.one_clone_set,
        Metric.SAME_LABELS: candidates.same_labels and not candidates.repeats,
        Metric.NO_REPEATS: not candidates.repeats,
    }[TABLE[measure].metric]


def no_value(reason: Reason, measure: str) -> Trace:
    """Why a cell has none. Each measure has its own need for labels."""
    if reason == Reason.TOO_FEW_LABELS:
        return trace("no-value", reason=reason.code, measure=measure)
    return trace("no-value", reason=reason.code)


def notes_on(job: Job) -> list[Trace]:
    comparability = _comparability(job.candidates, job.measure)
    return [*comparability, *notes_on_work(job), *notes_on_input(job.candidates)]


def notes_on_work(job: Job) -> list[Trace]:
    notes = []
    if job.fixed_order and not (job.candidates.one_clone_set or TABLE[job.measure].compute):
        notes.append(trace("orders-fixed"))
    notes += job.failure_notes() + job.kernel_notes()
    return notes + (job.checkpoint.notes() if job.checkpoint else [])


def notes_on_input(candidates: Candidates) -> list[Trace]:
    """What was renamed, matched or left out."""
    return [
        *rename_notes(candidates.renames, candidates.unused_renames),
        *(Trace(note.code, note.evidence) for note in candidates.match_notes),
        *reading_notes(candidates.trees, candidates.names),
    ]


def rename_notes(renames: Mapping[str, str], unused: Sequence[str]) -> list[Trace]:
    notes = []
    if used := sorted_labels(renames.keys() - unused):
        sample = {old: renames[old] for old in used[:_SAMPLE]}
        notes.append(trace("renamed-in-all", renames=sample, count=len(used)))
    if unused:
        notes.append(trace("renames-unused", labels=list(unused[:_SAMPLE]), count=len(unused)))
    return notes


def weight_notes(trees: Sequence[Tree]) -> list[Trace]:
    given = [tree for tree in trees if tree.weight is not None]
    if given and not are_weighted(trees):
        return [trace("weights-unused", weighted=len(given), trees=len(trees))]
    files = len({tree.source for tree in given})
    return [trace("weights-pooled", files=files)] if files > 1 else []


def _comparability(candidates: Candidates, measure: str) -> list[Trace]:
    metric, row = is_metric(candidates, measure), TABLE[measure]
    in_all, in_any = candidates.overlap
    if in_all < in_any:
        evidence = {"in_all": in_all, "in_any": in_any, "shared_only": row.labels == "shared"}
        return [trace("label-sets-differ", **evidence, metric=metric)]
    if metric:
        return []
    if row.metric == Metric.NEVER:
        return [trace("measure-is-no-metric", measure=measure)]
    if candidates.one_clone_set:
        return [trace("roots-differ", roots=len(set(candidates.clone_sets[0].roots.tolist())))]
    return [trace("copies-differ" if row.compute else "clones-differ")]


def reading_notes(trees: Sequence[Tree], names: Sequence[str]) -> list[Trace]:
    """One note of each kind. Where its details vary, it names the tree that it quotes."""
    kinds = defaultdict[str, dict[int, Fact]](dict)
    for position, tree in enumerate(trees):
        for note in tree.notes:
            kinds[note.code].setdefault(position, note)
    notes = []
    for code, by_tree in sorted(kinds.items()):
        position, first = next(iter(by_tree.items()))
        alike = all(note == first for note in by_tree.values())
        notes.append(
            trace(
                "reading-many",
                trees=len(by_tree),
                of=len(trees),
                example=None if alike else names[position],
                code=code,
                evidence=first.evidence,
            )
        )
    return notes
