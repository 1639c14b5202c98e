"""Every check of a saved comparison, in order: the quick ones, and then the proofs."""

from regraft.base.budget import Budget
from regraft.verification.agreement import check_agreement
from regraft.verification.alternatives import check_alternatives, prove_always_touched
from regraft.verification.audit import Audit, Result, require
from regraft.verification.bounds import check_bounds
from regraft.verification.causes import check_causes
from regraft.verification.cell_story import check_cell_story
from regraft.verification.cells import check_cells, shares_in
from regraft.verification.chance import check_chance
from regraft.verification.choices import Choices
from regraft.verification.clone_story import check_clone_story
from regraft.verification.clones import GivenTrees, Place
from regraft.verification.first_release import check_first_summary
from regraft.verification.headline import check_caveats, check_headline, check_verdict
from regraft.verification.least import check_least
from regraft.verification.names import check_names
from regraft.verification.permutation import check_permutation
from regraft.verification.preparation import check_given, check_preparation
from regraft.verification.scripts import check_script
from regraft.verification.sentences import check_sentences
from regraft.verification.steps import check_steps
from regraft.verification.structure import check_structure


def audited(result: Result, budget: Budget) -> Audit:
    is_first_release = result["schema_version"] == 1
    method, script = result["options"]["method"], result["rearrangement"]
    require(method in ("auto", "four-step", "fixed-order"), "the method is unknown")
    require(
        not is_first_release or {"given", "agreement", "headline"}.isdisjoint(result),
        "a result of version 1 has keys of version 2",
    )
    require(
        is_first_release or not result["regraft_version"].startswith("0.1."),
        "release 0.1 wrote no result of version 2",
    )
    is_early = result["regraft_version"].startswith(("0.1.", "0.2."))
    require(
        is_early or is_first_release or {"structure", "cells"} <= result.keys(),
        "the structure or the cells are missing",
    )
    is_fixed = is_first_release or method == "fixed-order"

    audit = Audit(result["trees"])
    preparation = result["preparation"]
    check_preparation(audit, preparation)
    given = None if is_first_release else GivenTrees(result["given"])
    places = check_given(audit, given, result) if given else {}
    choices = Choices(audit, None if is_fixed else given, places)
    assumed = preparation["assumed_order"] if is_fixed else {"a": [], "b": []}
    check_script(audit, script, assumed)
    check_permutation(audit, result["permutation"], budget)
    check_steps(audit, result["approximation"])
    spared = check_alternatives(audit, choices, script)
    check_verdict(audit, result)
    check_caveats(result)
    check_sentences(audit, result)
    if given:
        _check_what_comes_first(audit, given, places, result, budget)
    else:
        check_first_summary(result)
    audit.checked.append("The verdict, the summary and the caveats agree with the numbers.")

    proved = check_bounds(audit, choices, result, budget)
    check_least(audit, choices, result, proved, budget)
    prove_always_touched(audit, choices, script, spared, budget)
    if choices.has_pairings and script["distance"]:
        audit.not_checked.append(
            "That no other pairing of copies with as few changes agrees on more labels."
        )
    if "measures" in result:
        audit.not_checked.append("The companion measures.")
    return audit


def _check_what_comes_first(
    audit: Audit, given: GivenTrees, places: dict[str, Place], result: Result, budget: Budget
) -> None:
    """The headline, and the figures that it rests on. No hard proof may take all their time."""
    shares = shares_in(given, result["given"])
    if "structure" in result:
        check_cells(audit, shares, result["cells"], budget.part(0.2))
        check_structure(audit, given, places, result, budget.part(0.5))
    if "chance" in result:
        check_chance(audit, result["chance"], result["structure"])
    tied = check_agreement(audit, given, result["agreement"], budget.part(0.7))
    check_headline(given, result, tied)
    check_names(audit, given, result)
    check_causes(audit, given, shares, result, budget.part(0.5))
    if "structure" in result:
        check_clone_story(given, shares, result)
        check_cell_story(given, shares, result)
    else:
        said = result["headline"]["evidence"].keys() & {"clones", "notable"}
        require(not said, "the headline rests on a structure or on cells that are missing")


def beyond_any_check(result: Result) -> list[str]:
    """What a result does not claim, or what no saved result could show."""
    said = []
    is_fixed = result["schema_version"] == 1 or result["options"]["method"] == "fixed-order"
    has_copies = any(note["code"] == "copies-paired" for note in result["preparation"]["notes"])
    if is_fixed and (has_copies or any(result["preparation"]["assumed_order"].values())):
        source = "release 0.1" if result["schema_version"] == 1 else "the method fixed-order"
        said.append(
            f"Other orders within clones, and other pairings of copies. This result of {source} "
            "holds for the one that it assumed; the trees as given may need fewer changes."
        )
    if result["schema_version"] == 1:
        said.append("The agreement and the clones as given, which release 0.1 did not store.")
    return [
        *said,
        "That the trees and their shares came from the named files, in the way that the notes say. "
        "Compare the checksums, or run again.",
        "Details of the evidence on which no claim above rests.",
    ]


def ranges_in(result: Result) -> list[str]:
    """The figures whose bounds have not met."""
    figures = {
        "the rearrangement distance": result["rearrangement"],
        "the structure distance": result["structure"]
        if result.get("structure", {}).get("strays")
        else None,
        "the agreement": result.get("agreement"),
        "the link-and-cut distance": result["link_and_cut"].get("least"),
        "the permutation distance": result["permutation"].get("least"),
        "the distance by chance": result.get("chance"),
    }
    return [name for name, figure in figures.items() if figure and not figure["exact"]]
