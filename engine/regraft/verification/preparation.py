"""Check what was compared: the units, the labels set aside, the orders, and the notes on them."""

from collections.abc import Collection, Mapping
from typing import Any

from regraft.base.errors import quoted
from regraft.verification.audit import Audit, require, require_equal, require_same_labels
from regraft.verification.clones import GivenTrees, Place


def check_preparation(audit: Audit, preparation: Mapping[str, Any]) -> None:
    require_same_labels(list(preparation["units"]), set(audit.a), "the units")
    shared = [label for labels in preparation["units"].values() for label in labels]
    set_aside = [*preparation["only_in_a"], *preparation["only_in_b"]]
    require(len({*shared, *set_aside}) == len(shared) + len(set_aside), "a label is counted twice")
    require_equal(preparation["shared"], len(shared), "the number of shared labels")
    for side in "ab":
        notes = [note for note in preparation["notes"] if note["evidence"].get("tree") == side]
        _require_note(notes, "set-aside", "labels", preparation[f"only_in_{side}"])
        _require_note(notes, "order-assumed", "units", preparation["assumed_order"][side])


def check_given(audit: Audit, given: GivenTrees, result: Mapping[str, Any]) -> dict[str, Place]:
    """Each unit's two clones, once the prepared trees are seen to be orders of the clones."""
    preparation = result["preparation"]
    places = given.places_of(audit, "the prepared trees")
    for unit, labels in preparation["units"].items():
        held = given.units.get(places[unit], set())
        require_same_labels(labels, held, f"the labels of {quoted(unit)}")
    for at, (side, tree) in enumerate(zip("ab", given.trees, strict=True)):
        only = tree.node_of.keys() - given.place_of.keys()
        require_same_labels(preparation[f"only_in_{side}"], only, "the labels set aside")
        unordered = given.unordered(at)
        units = {unit for unit, place in places.items() if place in unordered}
        require_same_labels(preparation["assumed_order"][side], units, "the unordered units")

    notes = preparation["notes"]
    _require_note(notes, "copies-paired", "labels", given.repeats)
    _require_note(notes, "losses", "labels", result["given"]["losses"].values())
    require(
        [note["code"] for note in notes] == result["given"]["notes"],
        "a note has been added or removed",
    )
    audit.checked.append(
        "The prepared trees are orders of the clones as given, with as many copies paired as can "
        "be, and only the labels of one tree set aside."
    )
    return places


def _require_note(notes: list[Any], code: str, key: str, due: Collection[str]) -> None:
    """One note counts what is `due`, and names some of it."""
    stated = [note["evidence"] for note in notes if note["code"] == code]
    require(
        [evidence["count"] for evidence in stated] == ([len(due)] if due else [])
        and all(set(due).issuperset(evidence[key]) for evidence in stated),
        f"the note {code!r} is missing, wrong or uncalled for",
    )
