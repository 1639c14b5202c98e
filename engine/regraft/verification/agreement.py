"""Check the exceptions against the clones as given, and prove again that no fewer will do."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.verification.audit import Audit, require, require_equal, require_same_labels
from regraft.verification.clones import GivenTrees
from regraft.verification.programme import IntegerProgramme

MOST_UNITS = 5_000


def check_agreement(
    audit: Audit, given: GivenTrees, result: Mapping[str, Any], budget: Budget
) -> set[str] | None:
    """The labels that are in some smallest set and not in another, if that was worked out."""
    shared, agreed, most = (result[key] for key in ("shared", "agreed", "upper_bound"))
    exceptions, certain = set(result["exceptions"]), set(result["certain"])
    require_equal(shared, len(given.place_of), "the number of labels that the agreement is out of")
    require_same_labels(result["exceptions"], exceptions & given.place_of.keys(), "the exceptions")
    require_same_labels(result["certain"], certain & exceptions, "the certain exceptions")
    require_equal(agreed, shared - len(exceptions), "the number of agreed labels")
    require(type(most) is int and agreed <= most <= shared, "the agreement's bound is out of range")
    complete = result.get("certain_complete", True)
    pairing_is_open = given.movable and not complete and result["exact"] is False
    is_exact = agreed == most and not pairing_is_open
    require_equal(result["exact"], is_exact, "whether the agreement is exact")
    require(agreed == most or not complete, "an unproved agreement is given as settled")
    rest = {place for label, place in given.place_of.items() if label not in exceptions}
    require(not given.in_conflict(rest), "two labels that are given as agreed are in conflict")
    audit.checked.append(f"No two of the {agreed:,} agreed labels are in conflict.")
    if not exceptions:
        return set()

    claim = f"No more than {most:,} labels agree, and the certain exceptions are as listed"
    try:
        best, always, tied = _smallest_sets(given, budget)
    except SearchStopped:
        audit.leave_main_claim(claim, "That takes too long to prove again.")
        return None
    require(best <= most, f"no more than {most:,} labels are said to agree, but {best:,} do")
    require_same_labels(
        result["certain"], always if complete else always & certain, "the certain exceptions"
    )
    audit.checked.append(f"{claim}: proved again from the definition.")
    return tied


def _smallest_sets(given: GivenTrees, budget: Budget) -> tuple[int, set[str], set[str]]:
    """The most labels that agree, those never among them, and those only sometimes among them."""
    labels, conflicts = _conflict_graph(given, budget)
    programme = IntegerProgramme(budget)
    programme.variables(range(len(labels)))
    uncovered = conflicts.copy()
    for vertex in range(len(labels)):
        while uncovered[vertex].any():
            budget.check()
            clique, candidates = [vertex], conflicts[vertex].copy()
            while candidates.any():
                wanted = candidates & uncovered[vertex]
                clique.append(int(wanted.argmax() if wanted.any() else candidates.argmax()))
                candidates &= conflicts[clique[-1]]
            uncovered[np.ix_(clique, clique)] = False
            programme.require(dict.fromkeys(clique, 1), most=1)

    weights = dict(enumerate(map(len, labels)))
    possible = programme.best(weights) or set()
    best = sum(weights[vertex] for vertex in possible)
    while (others := weights.keys() - possible) and (more := programme.best(weights, best, others)):
        possible |= more
    always = {label for vertex in others for label in labels[vertex]}
    tied = {
        label
        for vertex in possible
        if conflicts[vertex, list(possible)].any()
        for label in labels[vertex]
    }
    return best, always, tied


def _conflict_graph(given: GivenTrees, budget: Budget) -> tuple[list[list[str]], Any]:
    """Groups of labels that are in conflict with just the same ones, and a matrix over them."""
    if len(given.units) > MOST_UNITS:
        raise SearchStopped("model-size")
    above = []
    for tree, nodes in zip(given.trees, zip(*given.units, strict=True), strict=True):
        budget.check()
        starts, ends = (np.take(column, nodes) for column in tree.spans)
        above.append((starts[:, None] <= starts) & (starts < ends[:, None]))
    in_either, in_both = above[0] | above[1], above[0] & above[1]
    conflicts = (in_either | in_either.T) & ~(in_both | in_both.T)
    groups: dict[bytes, tuple[int, list[str]]] = {}
    for unit, labels in enumerate(given.units.values()):
        groups.setdefault(conflicts[unit].tobytes(), (unit, []))[1].extend(labels)
    firsts = [unit for unit, _ in groups.values()]
    return [labels for _, labels in groups.values()], conflicts[np.ix_(firsts, firsts)]
