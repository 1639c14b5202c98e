"""The public functions on many trees."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor

from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.formats import TreesLike
from regraft.many.analysis import Analysis
from regraft.many.dispatch import MatrixProgress
from regraft.many.matrix import DistanceMatrix
from regraft.many.sets.result import SetComparison
from regraft.many.summary import CohortSummary
from regraft.measures.table import REARRANGEMENT
from regraft.model.shares import CLONAL

__all__ = [
    "CohortSummary",
    "DistanceMatrix",
    "MatrixProgress",
    "SetComparison",
    "compare_sets",
    "distance_matrix",
    "summarise",
]


def distance_matrix(
    trees: TreesLike,
    measure: str = REARRANGEMENT,
    *,
    reference: TreesLike | None = None,
    tree_names: Sequence[str] | None = None,
    time_limit: float | None = MANY_TREES_TIME_LIMIT,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    method: str = "auto",
    progress: Callable[[MatrixProgress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> DistanceMatrix:
    """The distance of every pair of trees, each as `compare` gives it. Duplicates are solved once.

    If time runs out, cells are left as intervals or as NaN. Check `exact` before calling a value
    the distance. A pair that cannot be compared gets NaN and a reason, and stops nothing.

    Args:
        trees: Trees, anytree nodes, Paths or tree text; one source or several.
        measure: "rearrangement", "permutation", "link-and-cut", or any other symmetric measure,
            such as "ancestor-descendant" or "mp3". A similarity's cells hold its own values.
        reference: one or more trees to use as the columns, instead of `trees` themselves.
        tree_names: one for each of `trees`. By default a tree's own, its file's, or `#position`.
        time_limit: seconds for the whole matrix, or None for no limit.
        workers: how many cores to use; by default all, if the work is big enough. With an
            executor, how many workers to keep busy.
        executor: any `concurrent.futures.Executor`, or a Dask client. It is not shut down.
        checkpoint: a folder that keeps finished work, and from which a second call resumes.
        rename: `{old label: new label}`, applied to every tree first.
        match: which labels are one mutation: "exact", "variant" or "gene", as for `compare`.
        method: "auto" for the least over all orders within clones and pairings of copies, or
            "fixed-order" for one assumed order and pairing, as in release 0.1.
        progress: called often, on the caller's thread.
        cancel: polled often; once it returns True, what is known so far is returned.

    Returns:
        A DistanceMatrix, with a row for every tree given.

    Raises:
        RegraftError: a tree cannot be read, the matrix would pass 100 million cells, or the
            checkpoint was made from other inputs.

    >>> distance_matrix(["((B)A)GL;", "(A,B)GL;"]).values.tolist()
    [[0.0, 1.0], [1.0, 0.0]]
    """
    return Analysis(
        trees,
        measure,
        time_limit,
        reference,
        tree_names=tree_names,
        workers=workers,
        executor=executor,
        checkpoint=checkpoint,
        rename=rename,
        match=match,
        method=method,
        progress=progress,
        cancel=cancel,
    ).matrix()


def summarise(
    trees: TreesLike,
    measure: str = REARRANGEMENT,
    *,
    tree_names: Sequence[str] | None = None,
    time_limit: float | None = MANY_TREES_TIME_LIMIT,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    method: str = "auto",
    progress: Callable[[MatrixProgress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
    highlight: str | Iterable[str] = (),
    clonal: float = CLONAL,
) -> CohortSummary:
    """Which of many candidate trees to use: the most central, the clusters, and edge support.

    Trees count by their posterior weights if all have one, and otherwise once each. Bounds spare
    most pairs from being solved. Check `centre.proved`; the clusters are always heuristic. The
    other arguments are those of `distance_matrix`.

    Args:
        highlight: genes whose mutations lead the table of mutations and the sentences on it.
        clonal: a mutation is clonal from this share of the tumour cells, in every sample.

    Returns:
        A CohortSummary, whose `centre.tree` is the tree to use, with a row for each of `mutations`.

    Raises:
        RegraftError: a tree cannot be read, more than 10,000 are distinct, or the checkpoint was
            made from other inputs.

    >>> summary = summarise(["((B)A)GL;", "((B)A)GL;", "((B)A)GL;", "(A,B)GL;"])
    >>> summary.centre.name, summary.odd_tree.name, summary.mutations[0].earliest
    ('#0', '#3', 0.75)
    """
    return Analysis(
        trees,
        measure,
        time_limit,
        tree_names=tree_names,
        workers=workers,
        executor=executor,
        checkpoint=checkpoint,
        rename=rename,
        match=match,
        method=method,
        progress=progress,
        cancel=cancel,
        highlight=highlight,
        clonal=clonal,
    ).summary()


def compare_sets(
    trees_a: TreesLike,
    trees_b: TreesLike,
    measure: str = REARRANGEMENT,
    *,
    time_limit: float | None = MANY_TREES_TIME_LIMIT,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    method: str = "auto",
    progress: Callable[[MatrixProgress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> SetComparison:
    """Whether two sets of trees differ by more than each does within itself, and on what.

    Trees are drawn independently, by their set's posterior weights or else equally. Of more than
    1,500 distinct trees, or if time is short, a sample is measured, and the result says so. A
    similarity counts as 1 minus its value. The arguments are those of `distance_matrix`.

    Returns:
        A SetComparison, with the mean distances `within_a`, `within_b` and `between`.

    Raises:
        RegraftError: a tree cannot be read, or the checkpoint was made from other inputs.

    >>> found = compare_sets(["((B)A)GL;", "(A,B)GL;"], ["(A,B)GL;"])
    >>> found.within_a, found.within_b, found.between, found.exact
    (0.5, 0.0, 0.5, True)
    """
    return Analysis(
        trees_a,
        measure,
        time_limit,
        workers=workers,
        executor=executor,
        checkpoint=checkpoint,
        rename=rename,
        match=match,
        method=method,
        progress=progress,
        cancel=cancel,
    ).against(trees_b)
