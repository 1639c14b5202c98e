"""Check what a reader sees first: the verdict, the headline, the summary and the caveats."""

import re
from collections.abc import Mapping
from typing import Any

from regraft.base.errors import quoted
from regraft.model.labels import numbers_mutations, only_numbers
from regraft.verification.audit import Audit, Result, require, require_equal
from regraft.verification.clones import GivenTrees
from regraft.verification.sentences import alternatives_evidence, is_of_this_release
from regraft.wording.headline import grade_of, rests_on_little
from regraft.wording.summary import is_caveat

# Whatever else a release counts among its caveats.
_ALWAYS_CAVEATS = ("set-aside", "losses", "near-misses")
_CAVEATS_WHEN_FIXED = ("copies-paired", "order-assumed")


def check_verdict(audit: Audit, result: Result) -> None:
    require_equal(result["link_and_cut"]["distance"], audit.differing, "the link-and-cut distance")
    audit.checked.append(f"The link-and-cut distance of those trees is {audit.differing:,}.")
    preparation = result["preparation"]
    differ = _set_aside(result) or any(preparation["assumed_order"].values())
    verdict = "conflict" if audit.differing else "compatible" if differ else "identical"
    require_equal(result["verdict"], verdict, "the verdict")


def assumed_changes(script: Result) -> int:
    return sum(edit["size"] for edit in script["edits"] if edit["evidence"]["assumed"])


def check_caveats(result: Result) -> None:
    script, caveats = result["rearrangement"], result["caveats"]
    bounds = {key: script[key] for key in ("distance", "lower_bound", "stopped")}
    is_exact = script["lower_bound"] == script["distance"]
    require(not is_exact or script["stopped"] is None, "a finished search is given as stopped")
    assumed, others = assumed_changes(script), script.get("alternatives", {"unique": "yes"})
    due = {
        "not-proved": [] if is_exact else [bounds],
        "edits-assumed": [{"assumed": assumed, "distance": script["distance"]}] if assumed else [],
        "alternatives": [] if others["unique"] == "yes" else [alternatives_evidence(others)],
    }
    for code, evidence in due.items():
        stated = [caveat["evidence"] for caveat in caveats if caveat["code"] == code]
        require(stated == evidence, f"the caveat {code!r} is missing, wrong or uncalled for")

    method = "fixed-order" if result["schema_version"] == 1 else result["options"]["method"]
    notes = result["preparation"]["notes"]
    for note in notes:
        if is_of_this_release(result):
            is_due = is_caveat(note["code"], note["evidence"], method)
        else:
            is_due = note["code"] in _ALWAYS_CAVEATS or (
                method == "fixed-order" and note["code"] in _CAVEATS_WHEN_FIXED
            )
        require(
            not is_due or note in caveats,
            f"the note {quoted(note['code'])} is not among the caveats",
        )
    warnings = result.get("headline", {}).get("warnings", [])
    for caveat in caveats:
        require(
            caveat["code"] in (*due, "respelling") or caveat in notes or caveat in warnings,
            f"nothing calls for the caveat {quoted(caveat['code'])}",
        )
    require(all(each in caveats for each in warnings), "a warning is not among the caveats")


def check_headline(given: GivenTrees, result: Result, tied: set[str] | None) -> None:
    """`tied` is None if the tied labels could not be worked out again."""
    headline, agreement = result["headline"], result["agreement"]
    parts = [headline, *headline["details"], *headline["warnings"]]
    require(
        result["summary"] == " ".join(part["sentence"] for part in parts),
        "the summary is not what the headline's sentences say",
    )
    figures = _figures(given, result)
    for part in parts:
        for key in figures.keys() & part["evidence"].keys():
            require_equal(part["evidence"][key], figures[key], f"`{key}` in the summary")
    if not is_of_this_release(result):
        _require_figures_in(result["summary"], figures)
        _require_verdict_in(headline["sentence"], result["verdict"])

    require_equal(headline["grade"], grade_of(headline["evidence"]), "the grade")
    is_little = rests_on_little(figures["shared"], figures["set_aside"])
    due = {
        "summary-agreement": figures["shared"] > 1,
        "summary-changes": True,
        "summary-basis": figures["set_aside"] > 0 and not is_little,
        "cluster-numbers": figures["numbers"] or _are_bare_numbers(given, result),
        "few-shared": is_little,
    }
    evidence = {part["code"]: part["evidence"] for part in parts}
    for code, is_due in due.items():
        require((code in evidence) == is_due, f"the summary lacks {code!r}, or has it uncalled for")
    if basis := evidence.get("summary-basis"):
        require_equal(sum(basis["tally"].values()), figures["set_aside"], "what was not compared")
    lists = {key: set(agreement[key]) for key in ("exceptions", "certain")}
    if said := evidence.get("summary-agreement"):
        for key, labels in (lists | ({} if tied is None else {"tied": tied})).items():
            count, is_whole = said[f"{key}_count"], agreement.get("certain_complete", True)
            require(
                labels.issuperset(said[key]) and (count == len(labels) or not is_whole),
                f"the summary is wrong about the labels that are {key}",
            )
    respellings = [caveat for caveat in result["caveats"] if caveat["code"] == "respelling"]
    require(
        [each["evidence"]["count"] for each in respellings]
        == ([len(headline["rename"])] if headline["rename"] else [])
        and all(each in parts for each in respellings if each["evidence"]["changes"]),
        "the caveat 'respelling' is missing, wrong or uncalled for",
    )


def _require_figures_in(summary: str, figures: Mapping[str, Any]) -> None:
    """What every release's summary says in these words, however it words the rest."""
    if figures["distance"]:
        state = "are" if figures["proved"] else "may be"
        claim = f"{state} in conflict: {figures['distance']:,} change"
        require(claim in summary, "the summary does not give the verdict and the distance")
    else:
        require("0 changes" in summary, "the summary does not give the verdict and the distance")
    is_fewest = figures["distance"] == figures["lower_bound"] and not figures["assumed"]
    require(is_fewest or "no fewer will do" not in summary, "the summary claims an unproved count")
    share = f"{figures['agreed']:,} of the {figures['shared']:,} "
    is_settled = figures["upper_bound"] == figures["agreed"] < figures["shared"]
    require(not is_settled or share in summary, "the summary does not give the agreement")


def _require_verdict_in(lead: str, verdict: str) -> None:
    """However a release words its first sentence, it says none of these against its verdict."""
    passes = r"(are|look|seem) (identical|compatible|the same)|do not conflict|agree (fully|on all)"
    against = {
        "conflict": passes,
        "compatible": r"(are|look|seem) identical|are in conflict|disagree",
        "identical": r"are in conflict|disagree",
    }
    require(
        not re.search(rf"\b({against[verdict]})\b", lead), "the headline is against the verdict"
    )


def _figures(given: GivenTrees, result: Result) -> dict[str, Any]:
    """What each key means, wherever it stands in the summary's evidence."""
    script, agreement = result["rearrangement"], result["agreement"]
    is_fixed = result["options"]["method"] == "fixed-order"
    unordered = any(result["preparation"]["assumed_order"].values())
    choices = {"order": unordered, "pairing": bool(given.copies)}
    assumed = [name for name, is_open in choices.items() if is_fixed and is_open]
    respellings = [each["evidence"] for each in result["caveats"] if each["code"] == "respelling"]
    is_proved = script["lower_bound"] and agreement["exceptions"] and "pairing" not in assumed
    structure = result.get("structure", script)
    return {
        "verdict": result["verdict"],
        "structure": structure["distance"],
        "structure_bound": structure["lower_bound"],
        "strays": len(given.strays),
        **{key: script[key] for key in ("distance", "lower_bound", "stopped")},
        **{key: agreement[key] for key in ("shared", "agreed", "upper_bound")},
        "exceptions_count": len(agreement["exceptions"]),
        "certain_count": len(agreement["certain"]),
        "set_aside": _set_aside(result),
        "unordered": unordered,
        "assumed": assumed,
        "proved": bool(is_proved or not script["distance"]),
        "numbers": any(each["code"] == "cluster-numbers" for each in result["caveats"]),
        "doubts": any(each["code"] == "genes-differ" for each in result["caveats"]),
        "hidden_conflict": result["verdict"] != "conflict"
        and any(each["then"]["outcome"] == "conflict" for each in respellings),
    }


def _are_bare_numbers(given: GivenTrees, result: Result) -> bool:
    """Whether the labels are numbers that no reader has said anything else of."""
    notes = [x["evidence"] for x in result["preparation"]["notes"] if x["code"] == "reading"]
    if all(numbers_mutations(each["format"]) for each in result["inputs"].values()):
        return False
    return all(note["code"] == "clone-numbers" for note in notes) and all(
        only_numbers(tree.node_of) for tree in given.trees
    )


def _set_aside(result: Result) -> int:
    return sum(len(result["preparation"][f"only_in_{side}"]) for side in "ab")
