"""explain_comparison: one topic of a kept result, a page at a time."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from regraft import Comparison, RegraftError
from regraft.api.consensus import Consensus
from regraft.api.score import Scores
from regraft.api.study import GeneOrders, Study
from regraft.findings import Findings
from regraft.measures.companions import companion_measures
from regraft.results.agreement import agreement_on
from regraft_server import uris
from regraft_server.tools import labels
from regraft_server.tools.consensus import CONSENSUS_TOPICS, edge_above
from regraft_server.tools.labels import Explanation
from regraft_server.tools.many import MANY_TOPICS
from regraft_server.tools.score import SCORE_TOPICS
from regraft_server.tools.study import ORDER_TOPICS, STUDY_TOPICS
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, paged
from regraft_server.worker.lines import Item, line, meaning, rounded
from regraft_server.worker.many_result import ManyResult
from regraft_server.worker.results import Result, kept_result, summary_line

_IMPLIED = {"label": "label", "other_label": "order", "step": "step", "highlight": "findings"}
_NEEDED = {
    "label": {"label": '"KRAS"'},
    "order": {"label": '"KRAS"', "other_label": '"TP53"'},
    "step": {"step": "2"},
}
_ANSWERED_FOR_A_LABEL = {"conserved", "edits", "permutation", "edges"}
_LABELS_A_LINE = 4
_ONE_PAIR = "For one pair of trees, use compare_trees"
# For each other kind of result: its tool, its lists with the default first, and a way on.
LISTS: dict[type, tuple[str, Mapping[str, Callable[[Any], Sequence[Item]]], str]] = {
    ManyResult: ("compare_many", MANY_TOPICS, f"{_ONE_PAIR} on the handle with #0, #1 and so on."),
    Consensus: ("compare_many", CONSENSUS_TOPICS, "For two genes, leave out consensus."),
    Scores: ("score_trees", SCORE_TOPICS, f"{_ONE_PAIR}."),
    Study: ("study_patients", STUDY_TOPICS, "For one patient, add # and the name to the handle."),
    GeneOrders: ("study_patients", ORDER_TOPICS, "For two genes, give label and other_label."),
}


def explain_comparison(call: Call) -> Answer:
    result = kept_result(call)
    if isinstance(result, Comparison):
        about = _topic(call, "findings")
        _require_among(about, TOPICS, "compare_trees")
        summary, items = TOPICS[about](result, call)
    else:
        about = _topic(call, next(iter(LISTS[type(result)][1])))
        summary, items = _of_several(result, call, about)
    answer = {"about": about, "summary": line(summary)}
    return paged(answer, items, call["offset"], call["max_bytes"])


def _of_several(result: Result, call: Call, about: str) -> Explanation:
    maker, topics, advice = LISTS[type(result)]
    if call["highlight"]:
        raise RegraftError("highlight is for two trees. Of many, ask about one gene with label.")
    if isinstance(result, ManyResult) and about in ("label", "order"):
        return labels.parents(result, call) if about == "label" else labels.order(result, call)
    if isinstance(result, Consensus) and about == "label":
        return summary_line(result), edge_above(result, call["label"])
    if isinstance(result, GeneOrders) and about == "order":
        return result.pair(call["label"], call["other_label"]).sentence, result.notes
    _require_among(about, topics, maker, f" {advice}")
    return summary_line(result), topics[about](result)


def _require_among(about: str, known: Collection[str], maker: str, advice: str = "") -> None:
    if about not in known:
        raise RegraftError(
            f"For a handle from {maker}, about must be one of {', '.join(known)}.{advice}"
        )


def _topic(call: Call, default: str) -> str:
    """`label` and `step` name their own topic. An argument is never passed over in silence."""
    asked = {topic for name, topic in _IMPLIED.items() if call[name]}
    asked |= {call["about"]} if call["about"] else set()
    if call["label"]:
        asked -= _ANSWERED_FOR_A_LABEL
    if "order" in asked:
        asked.discard("label")
    if len(asked) > 1:
        raise RegraftError(
            'Ask one thing a call: label (as in "KRAS"), step (1 to 4), or about (as in "bound"). '
            'highlight goes with about="findings".'
        )
    about: str = asked.pop() if asked else default
    for name, example in _NEEDED.get(about, {}).items():
        if not call[name]:
            raise RegraftError(f'about="{about}" needs the argument {name}, such as {example}.')
    return about


def _step(comparison: Comparison, call: Call) -> Explanation:
    step = comparison.approximation.steps[call["step"] - 1]
    return step.summary, [*(cut.reason for cut in step.cuts), *step.details]


def _bound(comparison: Comparison, call: Call) -> Explanation:
    result = comparison.rearrangement
    proofs = [result.bound] if result.bound is result.witness else [result.bound, result.witness]
    return summary_line(comparison), proofs


def _alternatives(comparison: Comparison, call: Call) -> Explanation:
    if not (call["offset"] and comparison.rearrangement.alternatives):
        most, seconds = call["alternatives"], call["time_limit"]
        comparison = comparison.with_alternatives(most, time_limit=seconds)
        # Kept, so that later pages go on with the same lists. Other handles hold more than this.
        if (handle := call["handle"].strip()).startswith(uris.COMPARISON):
            call.replace(handle, comparison)
    found = comparison.rearrangement.alternatives
    assert found
    return found.summary, [
        {f"Alternative {number}, edit {edit.number}/{len(script.edits)}": edit.trace}
        for number, script in enumerate([*found.scripts, *found.other_orders], start=1)
        for edit in script.edits
    ]


def _findings(comparison: Comparison, call: Call) -> Explanation:
    findings = Findings(comparison, call["highlight"] or ())
    # What must be said comes before the lists that may run over many pages.
    items: list[Item] = [findings.extent, *({"Warning": one} for one in findings.warnings)]
    items += [findings.changes, findings.disclaimer]
    items += [{"Caution": one} for one in findings.cautions]
    items += [findings.absent] if findings.absent else []
    items += map(labels.placed, findings.highlights)
    told = findings.disagreements
    items += [{"Disagreement": one} for one in told]
    if untold := findings.difference_count - len(told):
        items.append(f"{untold:,} smaller ones are not told; about=exceptions lists every label.")
    items += [{"Agreement": one} for one in findings.agreements]
    items += [{"More detail in one tree": one} for one in findings.refinements]
    return findings.verdict, items


def _permutation_summary(comparison: Comparison) -> str:
    result = comparison.permutation
    if result.least is None or result.least.distance == result.distance:
        return line((result.least or result).summary)
    return f"{line(result.least.summary)} This list is for other orders: those that the edits use."


def _permutation(comparison: Comparison, call: Call) -> Explanation:
    result = comparison.permutation
    reasons = result.not_conserved
    return _permutation_summary(comparison), [
        {"label": label, "becomes": new, "why": reasons[label]}
        for label, new in result.permutation.items()
    ]


def _agreement(comparison: Comparison, call: Call) -> Explanation:
    agreement = comparison.agreement
    named = dict.fromkeys([*agreement.certain, *agreement.exceptions, *agreement.tied])
    return summary_line(comparison), [agreement_on(agreement, label) for label in named]


def _measures(comparison: Comparison, call: Call) -> Explanation:
    values = comparison.measures or companion_measures(comparison.a, comparison.b)
    return summary_line(comparison), [
        {name: "undefined" if value is None else rounded(value), "this is": meaning(name)}
        for name, value in values.items()
    ]


def _units(comparison: Comparison, call: Call) -> Explanation:
    return summary_line(comparison), [
        {"unit": unit, "labels": held[at : at + _LABELS_A_LINE]}
        for unit, held in comparison.preparation.units.items()
        for at in range(0, len(held), _LABELS_A_LINE)
    ]


TOPICS: dict[str, Callable[[Comparison, Call], Explanation]] = {
    "label": labels.fate,
    "order": labels.order,
    "step": _step,
    "bound": _bound,
    "alternatives": _alternatives,
    "findings": _findings,
    "agreement": _agreement,
    "exceptions": lambda c, _: (summary_line(c), c.agreement.exceptions),
    "certain": lambda c, _: (summary_line(c), c.agreement.certain),
    "respellings": lambda c, _: (
        summary_line(c),
        [{"label": old, "may be": new} for old, new in c.headline.rename.items()],
    ),
    "measures": _measures,
    "edits": lambda c, _: (summary_line(c), c.rearrangement.edits),
    "conserved": lambda c, _: (summary_line(c), c.rearrangement.conserved),
    "permutation": _permutation,
    "permutation_conserved": lambda c, _: (_permutation_summary(c), c.permutation.conserved),
    "only_in_a": lambda c, _: (summary_line(c), c.preparation.only_in_a),
    "only_in_b": lambda c, _: (summary_line(c), c.preparation.only_in_b),
    "units": _units,
    "caveats": lambda c, _: (summary_line(c), c.caveats),
    "notes": lambda c, _: (summary_line(c), c.preparation.notes),
}
