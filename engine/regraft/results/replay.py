"""A script put to further use: part of the way, or on trees that have since been edited."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from regraft.base.budget import Budget
from regraft.model.tree import Tree
from regraft.results.agreement import Agreement
from regraft.results.comparison import Comparison
from regraft.results.rearrangement import RearrangementResult
from regraft.solvers.rearrangement.script import cost


def after_edits(comparison: Comparison, count: int) -> Tree:
    """The prepared first tree once the first `count` edits of the script are made."""
    names: dict[str, str] = {}
    moved: dict[str, str] = {}
    script = comparison.rearrangement
    for edit in script.edits[:count]:
        if edit.trace.code == "move":
            moved[edit.labels[0]] = edit.trace.evidence["target"]
        else:
            names |= {label: script.permutation[label] for label in edit.labels}
    relabelled = {
        names.get(node, node): parent and names.get(parent, parent)
        for node, parent in comparison.trees["a"].items()
    }
    return Tree.from_parents(relabelled | moved)


def with_relabelling_of(comparison: Comparison, earlier: Comparison) -> Comparison:
    """The comparison, with the relabelling of an `earlier` one if that gives a shorter script.

    An edit seldom spoils the best relabelling from before it. The lower bound is left alone.
    """
    prepared, solution = comparison._prepared, comparison.rearrangement._solution
    relabelling, permutation = earlier.rearrangement.permutation, np.arange(len(prepared.a))
    for old, new in relabelling.items():
        if prepared.index.get(old, prepared.root) == prepared.root or new not in prepared.index:
            return comparison
        permutation[prepared.index[old]] = prepared.index[new]
    size = cost(prepared.a, prepared.b, permutation)
    if size >= solution.cost:
        return comparison
    shorter = replace(solution, permutation=permutation, cost=size)
    result = RearrangementResult(prepared, shorter)
    return comparison._with(same_script=False, rearrangement=result)


def with_agreement(
    comparison: Comparison, seconds: float, cancel: Callable[[], bool] | None = None
) -> Comparison:
    """A copy whose agreement has been worked out now, in so much time."""
    copy = comparison._with(same_script=False)
    vars(copy)["agreement"] = Agreement(comparison._prepared, seconds, cancel)
    return copy


def with_structure(
    comparison: Comparison, seconds: float, cancel: Callable[[], bool] | None = None
) -> Comparison:
    """A copy whose structure, and its agreement, have been worked out now, in so much time."""
    if not comparison.has_strays:
        return comparison
    budget, copy = Budget(seconds, cancel=cancel), comparison._with(same_script=False)
    main = comparison._search_structure(budget)
    assert main is not None
    vars(copy)["_without_strays"] = with_agreement(main, budget.remaining, cancel)
    return copy
