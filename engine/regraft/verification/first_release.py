"""The summary as release 0.1 worded it, against which its results are held. It never changes."""

from collections.abc import Mapping
from typing import Any

from regraft.verification.audit import require
from regraft.verification.headline import assumed_changes

_WHY_NOT_PROVED = {
    "time-limit": "time ran out",
    "cancelled": "the search was cancelled",
    "model-size": "the trees are too large for the exact search",
    None: "no exact search was run",
}


def check_first_summary(result: Mapping[str, Any]) -> None:
    preparation, script = result["preparation"], result["rearrangement"]
    answer = {
        "identical": "identical: 0 changes",
        "compatible": f"compatible: 0 changes, as {_why_compatible(preparation)}",
        "conflict": f"in conflict: {_changes(script)}",
    }[result["verdict"]]
    require(
        result["summary"]
        == f"The trees are {answer}. This rests on {_basis(preparation, script)}.",
        "the summary does not agree with the numbers",
    )


def _changes(script: Mapping[str, Any]) -> str:
    distance, bound = script["distance"], script["lower_bound"]
    changes = f"{distance:,} {'change turns' if distance == 1 else 'changes turn'}"
    if distance == bound:
        return f"{changes} one into the other, and no fewer will do"
    return (
        f"{changes} one into the other and at least {bound:,} {'is' if bound == 1 else 'are'} "
        f"needed, but the fewest is not proved, as {_WHY_NOT_PROVED[script['stopped']]}"
    )


def _why_compatible(preparation: Mapping[str, Any]) -> str:
    in_a, in_b = (preparation["assumed_order"][side] for side in "ab")
    if preparation["shared"] == 1:
        return "they share only one label, so no disagreement could have been found"
    if not (in_a or in_b):
        return "they agree on every label that they share"
    finer, coarser = ("the second", "the first") if in_a else ("the first", "the second")
    if in_a and in_b:
        finer, coarser = "each", "the other"
    return f"{finer} only puts in order labels that {coarser} keeps in one clone"


def _basis(preparation: Mapping[str, Any], script: Mapping[str, Any]) -> str:
    shared, units = preparation["shared"], sum(map(bool, preparation["units"].values()))
    aside = len(preparation["only_in_a"]) + len(preparation["only_in_b"])
    few = {0: "their roots alone", 1: "their 1 label", 2: "both labels"}
    basis = few.get(shared, f"all {shared:,} labels")
    if aside:
        basis = f"{shared:,} of {shared + aside:,} labels"
    if units < shared:
        basis += f", in {units:,} {'unit' if units == 1 else 'units'}"
    if aside:
        basis += f"; {aside:,} {'is' if aside == 1 else 'are'} in only one tree"
    if assumed := assumed_changes(script):
        verb = "touches" if assumed == 1 else "touch"
        touch = f"{assumed:,} of the {script['distance']:,} changes {verb}"
        if assumed == script["distance"]:
            touch = f"{'the' if assumed == 1 else 'every'} change touches"
        basis += f"; {touch} an order that was assumed"
    return basis
