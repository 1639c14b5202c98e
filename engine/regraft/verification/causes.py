"""Check the differences that a headline names: their labels, their rivals and their kind."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.verification.audit import ROUNDING, Audit, Result, require, require_equal
from regraft.verification.cells import Shares
from regraft.verification.clones import GivenTrees, Place

_MOST_CAUSES = 3
_MOST_NAMED = 10
_MOST_COUNTED = 200  # of the largest differences, a headline names those that touch most cells
_ALWAYS_GROUPED = 200  # exceptions; they take a moment, whatever the time limit

# How one unit lies to another in one tree; and the pairs of these that are no conflict.
_APART, _ABOVE, _BELOW, _TOGETHER = range(4)
_AGREEING = {
    *((way, way) for way in range(4)),
    *((_TOGETHER, _ABOVE), (_TOGETHER, _BELOW), (_ABOVE, _TOGETHER), (_BELOW, _TOGETHER)),
}


@dataclass
class _Difference:
    """Exceptions that lie alike to every agreed label, in both trees."""

    places: list[Place] = field(default_factory=list)
    labels: set[str] = field(default_factory=set)


def check_causes(
    audit: Audit, given: GivenTrees, shares: Shares, result: Result, budget: Budget
) -> None:
    lead, agreement = result["headline"]["evidence"], result["agreement"]
    causes, exceptions = lead["causes"], set(agreement["exceptions"])
    if "clones" in lead or not exceptions:
        require(not causes, "the headline blames a label that the agreement does not")
        return
    excepted = dict.fromkeys(given.place_of[label] for label in agreement["exceptions"])
    agreed = [place for place in given.units if place not in excepted]
    certain = set(agreement["certain"])
    for cause in causes:
        _check_one(given, cause, agreed, exceptions, certain)
    claim = "The headline names the largest differences"
    try:
        differences = _grouped(given, list(excepted), agreed, certain, budget)
        _check_choice(given, lead, differences, agreement.get("certain_complete", True))
        _check_order(given, shares, causes[0], differences, agreement, budget)
    except SearchStopped:
        audit.not_checked.append(f"{claim}. They take too long to work out again.")
    else:
        audit.checked.append(f"{claim}, each with its kind and its rivals.")


def _relations(given: GivenTrees, place: Place, others: Any) -> list[Any]:
    """For each tree, how one unit lies to each of the others."""
    found = []
    for side, tree in enumerate(given.trees):
        above = tree.at_or_above(place[side], others[:, side])
        below = tree.at_or_above(others[:, side], place[side])
        found.append(
            np.where(above, np.where(below, _TOGETHER, _ABOVE), np.where(below, _BELOW, _APART))
        )
    return found


def _check_one(
    given: GivenTrees, cause: Result, agreed: list[Place], exceptions: set[str], certain: set[str]
) -> None:
    subject, rivals = cause["subject"], cause["rivals"]
    require(
        subject["labels"]
        and (exceptions - certain if rivals else certain).issuperset(subject["labels"]),
        "the headline blames a label that the agreement does not",
    )
    in_a, in_b = _relations(given, given.place_of[subject["labels"][0]], np.array(agreed))
    sizes, against = Counter[tuple[int, int]](), set[str]()
    for place, way in zip(agreed, zip(in_a.tolist(), in_b.tolist(), strict=True), strict=True):
        if way not in _AGREEING:
            sizes[way] += len(given.units[place])
            against |= given.units[place]
    require_equal(cause["kind"], _kind(sizes), "the kind of a difference in the headline")
    if rivals:
        require(against.issuperset(rivals["labels"]), "the headline names a wrong rival")
        require_equal(rivals["count"], len(against), "the number of rivals in the headline")
    for group in filter(None, (subject, rivals)):
        require(
            len(set(group["labels"])) == min(group["count"], _MOST_NAMED),
            "the headline miscounts the labels that it blames",
        )


def _kind(sizes: Counter[tuple[int, int]]) -> str:
    """From how many agreed labels are in conflict with a difference in each way."""
    reversals = [way for way in sizes if _APART not in way]
    partings = [way for way in sizes if _APART in way]
    if not reversals:
        return "branch"
    if not partings:
        return "order"
    # It is a matter of time if the labels only lie higher on one path, and so above more branches.
    higher = reversals[0].index(_ABOVE)
    is_higher = all(way[higher] in (_ABOVE, _TOGETHER) for way in partings)
    is_mostly_order = sizes[reversals[0]] == max(sizes.values())
    return "time" if len(reversals) == 1 and is_higher and is_mostly_order else "both"


def _grouped(
    given: GivenTrees, excepted: list[Place], agreed: list[Place], certain: set[str], budget: Budget
) -> list[_Difference]:
    from hashlib import blake2b

    found: dict[tuple[bool, bytes], _Difference] = {}
    others = np.array(agreed)
    for count, place in enumerate(excepted):
        if count >= _ALWAYS_GROUPED:
            budget.check()
        labels = given.units[place]
        stance = blake2b(np.array(_relations(given, place, others), dtype=np.int8).tobytes())
        difference = found.setdefault((labels <= certain, stance.digest()), _Difference())
        difference.places.append(place)
        difference.labels |= labels
    return sorted(found.values(), key=lambda one: -len(one.labels))


def _difference_of(cause: Result, differences: list[_Difference]) -> _Difference:
    named = [one for one in differences if one.labels.issuperset(cause["subject"]["labels"])]
    require(named, "the headline tells two differences as one")
    return named[0]


def _check_choice(
    given: GivenTrees, lead: Result, differences: list[_Difference], is_settled: bool
) -> None:
    """Unless the ties are settled, one difference may be told in two parts."""
    causes, told = lead["causes"], Counter[int]()
    for cause in causes:
        difference = _difference_of(cause, differences)
        told[id(difference)] += cause["subject"]["count"]
        size, said = len(difference.labels), told[id(difference)]
        require(said == size if is_settled else said <= size, "the headline miscounts a difference")
    require(
        len(told) >= min(len(differences), _MOST_CAUSES if is_settled else 1),
        "the headline drops a cause",
    )
    if lead["complete"]:
        require(
            told.total() == sum(len(one.labels) for one in differences),
            "the headline drops a cause, and yet claims to name them all",
        )
        tied = [
            x for one in causes if one["rivals"] for x in _difference_of(one, differences).places
        ]
        require(
            not given.in_conflict(set(tied)),
            "the headline leaves out a conflict between the labels that it names",
        )


def _check_order(
    given: GivenTrees,
    shares: Shares,
    first: Result,
    differences: list[_Difference],
    agreement: Result,
    budget: Budget,
) -> None:
    """The first cause is called the largest: by cells where any are disputed, else by labels."""
    if len(differences) == 1 or not agreement.get("certain_complete", True):
        return
    main, named = set(given.main), _difference_of(first, differences)

    def cells(place: Place) -> float:
        budget.check()
        counted = (own.disputed(budget, place).max() for own in shares if own and place in main)
        return float(max(counted, default=0))

    if not any(shares):
        require(
            len(named.labels) == len(differences[0].labels),
            "the headline's first cause is not the largest",
        )
        return
    most = max(map(cells, named.places))
    # Those that tie in size with the last one counted may have been left uncounted.
    least_size = len(differences[_MOST_COUNTED].labels) if differences[_MOST_COUNTED:] else 0
    for other in differences:
        if len(other.labels) > least_size:
            require(
                min(map(cells, other.places)) <= most + ROUNDING,
                "the headline's first cause does not touch most cells",
            )
