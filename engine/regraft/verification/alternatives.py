"""Check the other shortest scripts, and the labels that all of them touch."""

from collections.abc import Mapping
from typing import Any

from regraft.base.budget import Budget, SearchStopped
from regraft.verification.audit import Audit, require, require_equal, require_same_labels
from regraft.verification.bounds import TOO_HARD
from regraft.verification.choices import Choices
from regraft.verification.scripts import replay


def check_alternatives(audit: Audit, choices: Choices, result: Mapping[str, Any]) -> set[str]:
    """The labels that some listed script leaves alone."""
    if "alternatives" not in result:
        return set()
    claims = result["alternatives"]
    scripts = [(audit, script) for script in (result, *claims["scripts"])]
    for script in claims.get("other_orders", ()):
        own = Audit(script["trees"])
        require(
            choices.given
            and choices.given.places_of(own, "an alternative's trees") == choices.places,
            "an alternative script is on orders that the trees do not allow",
        )
        scripts.append((own, script))
    in_all = set.intersection(
        *(
            replay(own, script, result["distance"], "an alternative script")
            for own, script in scripts
        )
    )
    always = claims["always_touched"]
    due = in_all if claims["complete"] else in_all.intersection(always)
    require_same_labels(always, due, "the always-touched labels")
    distinct = {
        (
            frozenset(script["permutation"].items()),
            frozenset((move["node"], move["from"], move["to"]) for move in script["moves"]),
        )
        for _, script in scripts
    }
    require(len(distinct) == len(scripts), "an alternative script is listed twice")
    require(claims["unique"] in ("yes", "no", "not determined"), "`unique` has an unknown value")
    require(len(scripts) == 1 or claims["unique"] == "no", "a script with alternatives is unique")
    require(
        claims["complete"] or claims["unique"] != "yes", "uniqueness rests on a cut-short search"
    )
    require(
        result["exact"] or (claims["unique"] == "not determined" and not always),
        "something is settled of the shortest scripts, but not their size",
    )
    if claims["complete"]:
        require_equal(claims["unique"], "yes" if len(scripts) == 1 else "no", "`unique`")
    if len(scripts) > 1:
        audit.checked.append("Each alternative script is legal, distinct, and of the same size.")
    audit.not_checked.append("How many shortest scripts there are beyond those listed.")
    return audit.a.keys() - in_all


def prove_always_touched(
    audit: Audit, choices: Choices, result: Mapping[str, Any], spared: set[str], budget: Budget
) -> None:
    claims = result.get("alternatives")
    if not claims or not (claims["always_touched"] or claims["always_touched_complete"]):
        return
    always, size = set(claims["always_touched"]), result["distance"]
    claim = "Every shortest script touches the always-touched labels"
    try:
        if always:
            require(
                choices.spared(size, always, budget) is None,
                "a shortest script spares an always-touched label",
            )
        while claims["always_touched_complete"] and (others := audit.a.keys() - always - spared):
            more = choices.spared(size, others, budget)
            require(more and more & others, "an always-touched label is not listed")
            spared = spared.union(more or ())
    except SearchStopped:
        audit.not_checked.append(f"{claim}. {TOO_HARD}")
    else:
        scope = " (under this pairing)" if choices.has_pairings else ""
        audit.checked.append(f"{claim}{scope}.")
