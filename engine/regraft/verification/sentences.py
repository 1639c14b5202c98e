"""Check that each sentence says what its code and evidence say."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from regraft.base.errors import VerificationError, quoted
from regraft.base.facts import Fact
from regraft.base.version import VERSION
from regraft.verification.audit import Audit, require
from regraft.wording import sentence

_NAMES_IN_ANY_EDIT = 3


def is_of_this_release(result: Mapping[str, Any]) -> bool:
    return bool(result["schema_version"] > 1 and result["regraft_version"] == VERSION)


def check_sentences(audit: Audit, result: Mapping[str, Any]) -> None:
    permutation = result["permutation"]
    for figure in permutation, permutation.get("least") or {}:
        require(
            figure.get("reason") == figure.get("difference", {}).get("sentence"),
            "the reason why the shapes differ is worded in two ways",
        )
    traces = list(_traces(result))
    if claims := result["rearrangement"].get("alternatives"):
        evidence = alternatives_evidence(claims)
        traces.append({"code": "alternatives", "evidence": evidence, "sentence": claims["summary"]})
    if is_of_this_release(result):
        reworded = []
        for trace in traces:
            require_worded(trace["sentence"], trace["code"], trace["evidence"])
    else:
        reworded = [trace for trace in traces if not _is_worded_as_now(trace)]
    if not reworded:
        audit.checked.append("Every sentence was worded again from its evidence, and is the same.")
        return
    for edit in (trace for trace in reworded if trace["code"] in ("move", "relabel")):
        _require_names(edit)
    audit.checked.append(
        f"{len(traces) - len(reworded):,} of the {len(traces):,} sentences were worded again from "
        "their evidence, and are the same."
    )
    why = "It is another release's, and this one words the same evidence otherwise."
    lead = result.get("headline")
    if any(trace is lead for trace in reworded):
        audit.leave_main_claim(f"The wording of {quoted(result['headline']['sentence'])}", why)
    if codes := sorted({trace["code"] for trace in reworded if trace is not lead}):
        audit.not_checked.append(f"The wording of the sentences coded {', '.join(codes)}. {why}")


def _is_worded_as_now(trace: Mapping[str, Any]) -> bool:
    try:
        return bool(trace["sentence"] == sentence(Fact(trace["code"], trace["evidence"])))
    except (KeyError, TypeError):  # this release has no such code, or takes other evidence
        return False


def require_worded(stated: object, code: str, evidence: dict[str, Any]) -> None:
    if stated != (due := sentence(Fact(code, evidence))):
        raise VerificationError(
            f"Verification failed: the sentence {quoted(stated)} should be {quoted(due)}."
        )


def alternatives_evidence(claims: Mapping[str, Any]) -> dict[str, Any]:
    return {
        **{key: claims[key] for key in ("unique", "complete", "always_touched_complete")},
        "found": len(claims["scripts"]) + len(claims.get("other_orders", ())),
        "always_touched": claims["always_touched"][:10],
        "always_touched_count": len(claims["always_touched"]),
    }


def _traces(result: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    stack: list[Any] = [result]
    while stack:
        found = stack.pop()
        if isinstance(found, Mapping):
            # Users' labels are keys too, but no label leads to text and another to a mapping.
            if isinstance(found.get("code"), str) and isinstance(found.get("evidence"), Mapping):
                yield found
                found = {key: value for key, value in found.items() if key != "evidence"}
            found = found.values()
        stack.extend(value for value in found if isinstance(value, dict | list))


def _require_names(edit: Mapping[str, Any]) -> None:
    evidence = edit["evidence"]
    names = evidence.get("cycle") or [evidence[key] for key in ("node", "source", "target")]
    for name in names[:_NAMES_IN_ANY_EDIT]:
        require(
            re.search(rf"(?<!\w){re.escape(name)}(?!\w)", edit["sentence"]),
            f"the sentence of edit {edit['number']} does not name {quoted(name)}",
        )
