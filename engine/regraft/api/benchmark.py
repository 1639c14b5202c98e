"""Scoring several methods against many truths."""

import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor

from regraft.base.budget import MANY_TREES_TIME_LIMIT, Budget
from regraft.base.errors import RegraftError
from regraft.many.benchmark import Benchmark
from regraft.many.benchmark.cases import ConditionsLike, method_name
from regraft.many.dispatch import MatrixProgress
from regraft.many.scores.scoring import checked_labels
from regraft.many.study.patients import PatientsLike, arm_of
from regraft.many.study.running import Run
from regraft.many.workers import Workers
from regraft.measures.table import measures_named
from regraft.prepare.renaming import checked_renames
from regraft.prepare.spelling import checked_match

__all__ = ["Benchmark", "benchmark"]


def benchmark(
    truths: PatientsLike,
    estimates: Mapping[str, PatientsLike] | PatientsLike,
    *,
    measures: str | Iterable[str] | None = None,
    labels: str = "shared",
    conditions: ConditionsLike | None = None,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    time_limit: float | None = MANY_TREES_TIME_LIMIT,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Callable[[MatrixProgress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> Benchmark:
    """Score each method's estimate of each truth. They are paired by name, as in a `study`.

    An estimate that is missing or cannot be read is a row too, and counts against its method.

    >>> truths = {"one": "((C)B)A;", "two": "(B,C)A;"}
    >>> found = benchmark(truths, {"flat": {"one": "(B,C)A;"}}, measures="rearrangement")
    >>> [(row["case"], row["status"], row["rearrangement"]) for row in found.to_rows()]
    [('one', 'scored', 1), ('two', 'missing', None)]

    Args:
        truths: named Trees; the Path of a file, a folder or a pattern with *; or `{case: tree}`.
        estimates: `{method: its trees}`, each given as the truths are; or one method's Path or
            Trees. Several trees of one case are a posterior.
        measures, labels, rename, match: as for `score`. `measures="main"` is several times quicker.
        conditions: what splits the plots, and adds columns: a pattern in the cases' names, such as
            "loss{rate}"; the Path of a table with a row for each case; or `{case: {name: value}}`.
        time_limit: seconds for all the work once the trees are read. The rest are as for
            `distance_matrix`.

    Raises:
        RegraftError: there is no truth, a method has no estimate that is named as a truth is, or
            the checkpoint was made from other inputs.
    """
    names, labels = measures_named(measures), checked_labels(labels)
    renames, match, pool = checked_renames(rename), checked_match(match), Workers(workers, executor)
    true = arm_of(truths)
    if not true.trees:
        raise RegraftError(
            next(iter(true.unread.values()), "There is no truth. Give at least one.")
        )
    if isinstance(estimates, Mapping):
        methods = {str(name): arm_of(source) for name, source in estimates.items()}
    else:
        only = arm_of(estimates)
        methods = {method_name(only): only}
    if not methods:
        raise RegraftError("There is no method. Give {method: its estimates}.")
    run = Run(renames, match, Budget(time_limit, cancel=cancel), pool, checkpoint, progress)
    return Benchmark(true, methods, names, labels, conditions, run)
