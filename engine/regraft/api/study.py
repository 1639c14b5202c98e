"""The public function on many patients."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor

from regraft.base.budget import MANY_TREES_TIME_LIMIT, Budget
from regraft.base.errors import RegraftError
from regraft.base.option_names import option
from regraft.many.dispatch import MatrixProgress
from regraft.many.study.methods import Study
from regraft.many.study.orders import GeneOrders, GenePair
from regraft.many.study.patients import Arm, PatientsLike, arm_of
from regraft.many.study.rows import StudyRow
from regraft.many.study.running import Run
from regraft.many.workers import Workers
from regraft.prepare.renaming import checked_renames
from regraft.prepare.spelling import checked_match

__all__ = ["Arm", "GeneOrders", "GenePair", "Study", "StudyRow", "study"]


def study(
    trees_a: PatientsLike,
    trees_b: PatientsLike | None = None,
    *,
    genes: Sequence[str] | None = None,
    group_samples: bool = False,
    match: str | None = None,
    rename: Mapping[str, str] | None = None,
    time_limit: float | None = MANY_TREES_TIME_LIMIT,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Callable[[MatrixProgress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> Study | GeneOrders:
    """Compare two methods over many patients, or count the orders of genes over one's.

    One patient's failure, an unreadable file included, is recorded and stops nothing.

    Args:
        trees_a, trees_b: named Trees; the Path of a file, a folder or a pattern with *; or
            `{patient: a Tree, a Path or a list of them}`.
        genes: without `trees_b`, count only the pairs of these; or, of one, the pairs with it.
        group_samples: without `trees_b`, count names such as P1-001 and P1-002 as one patient.
        match: as for `compare`. By default "exact" with `trees_b`, and "gene" without.
        time_limit: seconds for the whole study. The rest are as for `distance_matrix`.

    Returns:
        With `trees_b`, a Study: a row for each name that both sides have. Without, GeneOrders: for
        each two genes, in how many patients one comes before, after, with or apart from the other.

    Raises:
        RegraftError: a side has no tree, no name is on both sides, no tree has one of `genes`, or
            the checkpoint was made from other inputs.

    >>> study({"P1": "((B)A)GL;"}, {"P1": "((A)B)GL;"}).patients[0].verdict
    'conflict'
    >>> study({"P1": "((NPM1)TET2)GL;", "P2": "(NPM1,TET2)GL;"}).pair("TET2", "NPM1").before
    1
    """
    if match is None:
        match = "gene" if trees_b is None else "exact"
    budget, pool = Budget(time_limit, cancel=cancel), Workers(workers, executor)
    run = Run(checked_renames(rename), checked_match(match), budget, pool, checkpoint, progress)
    if trees_b is not None:
        if genes or group_samples:
            raise RegraftError(
                f"{option('genes' if genes else 'group_samples')} is for counting the orders of "
                "genes, in one set of trees. Leave it out, or leave out the second set."
            )
        return Study(_with_trees(trees_a), _with_trees(trees_b), run)
    named = [genes] if isinstance(genes, str) else [] if genes is None else genes
    if not (isinstance(named, list | tuple) and all(isinstance(gene, str) for gene in named)):
        raise RegraftError(f"{option('genes')} takes a list of names, such as ['DNMT3A', 'NPM1'].")
    return GeneOrders(_with_trees(trees_a), run, named, bool(group_samples))


def _with_trees(source: PatientsLike) -> Arm:
    if not (arm := arm_of(source)).trees:
        raise RegraftError(
            next(iter(arm.unread.values()), "There are no trees. Give at least one.")
        )
    return arm
