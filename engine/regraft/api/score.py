"""Scoring estimates against a true tree."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby

from regraft.base.budget import DEFAULT_TIME_LIMIT, Budget
from regraft.formats import TreeLike, TreesLike, as_tree, as_trees, gather
from regraft.many.dispatch import MatrixProgress
from regraft.many.scores.estimates import Estimate, estimates_in
from regraft.many.scores.notes import notes_on, warnings_on
from regraft.many.scores.result import Score, Scores
from regraft.many.scores.scoring import Scoring, checked_labels
from regraft.measures.table import measures_named
from regraft.model.tree import Tree
from regraft.prepare.renaming import checked_renames
from regraft.prepare.spelling import checked_match

__all__ = ["Score", "Scores", "score"]

_MOST_EXPLAINED = 12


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
        measures: the names of those wanted, or "main" for six; all by default.
        rename, match: as for `compare`.
        time_limit: seconds for all the work once the trees are read. What a search has not proved
            by then is a range, and what was not reached has no value.
        progress: called as the trees are scored, with the stage "study".
        cancel: polled often; once it returns True, what is known so far is returned.

    Returns:
        The scores. With one estimate, `scores["mp3"]` is a value; `scores.estimates` has a mapping
        for each. A measure that is undefined, or past its limit on size, is None with a reason.

    Raises:
        RegraftError: a tree cannot be read, or a measure is unknown.

    >>> score("(((D)C,E)B,{F,G})A;", "(((C)D,E)B,{F,G})A;")["ancestor-descendant-recall"]
    0.9
    """
    names, renames = measures_named(measures), checked_renames(rename)
    labels, match = checked_labels(labels), checked_match(match)
    tree, given = as_tree(truth), _estimates(estimates)
    sheets = Scoring(
        tree,
        given,
        names,
        labels=labels,
        renames=renames,
        match=match,
        budget=Budget(time_limit, cancel=cancel),
        progress=progress,
        explained=_MOST_EXPLAINED,
    ).run()
    scores = [sheet.score() for sheet in sheets]
    trees = [tree, *(each for estimate in given for each in estimate.trees)]
    return Scores(
        " ".join(filter(None, [tree.file, tree.name])) or "the truth",
        labels,
        scores,
        notes_on(tree, sheets, scores, labels, renames),
        _warnings=warnings_on(scores, labels),
        _inputs=list(dict.fromkeys(each.source for each in trees)),
        _most_nodes=max(map(len, trees)),
    )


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
