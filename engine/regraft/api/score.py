"""Scoring estimates against a true tree."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby

from regraft.api.comparing import compare
from regraft.base.budget import DEFAULT_TIME_LIMIT, Budget
from regraft.formats import TreeLike, TreesLike, as_tree, as_trees, gather
from regraft.many.dispatch import MatrixProgress
from regraft.many.scores.estimates import Estimate, estimates_in
from regraft.many.scores.result import Score, Scores
from regraft.many.scores.scoring import Scoring
from regraft.model.tree import Tree

__all__ = ["Score", "Scores", "score"]


def score(
    truth: TreeLike,
    estimates: TreesLike | Mapping[str, TreesLike],
    *,
    labels: str = "shared",
    measures: str | Iterable[str] | None = None,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Callable[[MatrixProgress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> Scores:
    """How close each estimate is to the truth, by every measure of docs/measures.md.

    Args:
        truth: one tree, as for `compare`.
        estimates: one source of trees or several. The weighted trees of one source are one
            estimate, a posterior, and any other tree is its own. Or `{name: trees}`, in which each
            value is one estimate, with weights or without.
        labels: "shared" first drops the labels that one of two trees lacks. With "all", they
            count against the estimate.
        measures: the names of those wanted; all by default.
        rename, match: as for `compare`.
        time_limit: seconds for all the searches, which the edit distances and the agreement need.
        progress: called after each tree, with the stage "study".
        cancel: polled often; once it returns True, what is known so far is returned.

    Returns:
        The scores. With one estimate, `scores["mp3"]` is a value; `scores.estimates` has a mapping
        for each. A measure that is undefined, or past its limit on size, is None with a reason.

    Raises:
        RegraftError: a tree cannot be read, or a measure is unknown.
    """
    budget = Budget(time_limit, cancel=cancel)
    scoring = Scoring(labels, measures, rename, match, budget, progress, compare)
    tree = as_tree(truth)
    file = tree.source.file if tree.source else None
    name = " ".join(filter(None, [file, tree.name])) or "the truth"
    return scoring.scores(tree, name, _estimates(estimates))


def _estimates(given: TreesLike | Mapping[str, TreesLike]) -> Sequence[Estimate]:
    if isinstance(given, Mapping) and not _is_tree(given):
        return [Estimate(str(name), as_trees(trees)) for name, trees in given.items()]
    if not isinstance(given, list | tuple):
        return estimates_in(gather(given))
    # Text and lists have no file to tell where one posterior ends, so each is gathered alone.
    sources: list[TreesLike] = []
    for plain, run in groupby(given, lambda part: isinstance(part, Tree | os.PathLike)):
        parts = list(run)
        sources += [parts] if plain else parts
    paths = {os.fspath(part) for part in given if isinstance(part, os.PathLike)}
    return estimates_in(*map(gather, sources), picked=paths)


def _is_tree(given: Mapping[str, object]) -> bool:
    """`{label: parent}` has a root, whose parent is None; a stored tree has its version."""
    return "schema_version" in given or any(value is None for value in given.values())
