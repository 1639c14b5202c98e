"""score_trees: estimates against a truth, with what each figure is."""

from collections.abc import Callable, Sequence

from regraft.api.score import Score, Scores, score
from regraft.many.scores.estimates import estimates_in
from regraft.many.scores.result import fraction_behind
from regraft.measures.table import TABLE
from regraft.render.pages.scores import main_measures
from regraft_server import uris
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, Portion, ask, fitted, traces_part
from regraft_server.worker.lines import Item, clipped, line, meaning, rounded
from regraft_server.worker.results import summary_line
from regraft_server.worker.sources import gathered, one_tree

_MOST_IN_DETAIL = 2
_MOST_TREES_FOR_ALL_MEASURES = 100
# Only so many fit in an answer beside their meanings.
_MAIN = (
    *("ancestor-descendant-recall", "ancestor-descendant-precision", "ancestor-descendant-f1"),
    *("different-lineage-recall", "different-lineage-precision"),
    *("co-clustering-recall", "co-clustering-precision"),
    *("relationship-error", "v-measure", "mp3", "agreement", "rearrangement"),
)


def score_trees(call: Call) -> Answer:
    truth = one_tree(call, "truth")
    found = gathered(call, "estimates", only=call["only"])
    measures = call.words("measures") or (
        TABLE if len(found) <= _MOST_TREES_FOR_ALL_MEASURES else _MAIN
    )
    scores = score(
        truth,
        {estimate.name: estimate.trees for estimate in estimates_in(found)},
        labels=call["labels"],
        measures=None if measures == ["all"] else list(measures),
        rename=call["rename"],
        match=call["match"],
        time_limit=call["time_limit"],
        progress=call.report_work,
    )
    answer = {
        "summary": summary_line(scores),
        "handle": call.keep(uris.SCORES, scores),
        "truth": clipped(scores.truth),
        "labels": scores.labels,
    }
    shown = _shown(scores)
    if others := [name for name in scores if name not in shown]:
        answer["more"] = f"{ask('scores')} has {len(others)} more, and the pairs behind each."
    meanings = {name: meaning(name) for name in shown}
    parts = [
        traces_part("notes", scores.notes, share=0.4),
        Portion("measures", list(meanings), ask("measures"), lambda: meanings, share=0),
        Portion("estimates", _rows(scores), ask("estimates"), share=1),
    ]
    return fitted(answer, parts, call["max_bytes"])


def _shown(scores: Scores) -> Sequence[str]:
    """The measures that were asked for, or else the main ones."""
    if set(scores) not in (set(TABLE), set(_MAIN)):
        return list(scores)
    return _MAIN if len(scores.estimates) <= _MOST_IN_DETAIL else main_measures(scores)


def _rows(scores: Scores) -> list[Answer]:
    shown, in_detail = _shown(scores), len(scores.estimates) <= _MOST_IN_DETAIL
    return [
        _row(estimate, shown) | (_details(estimate, shown) if in_detail else {})
        for estimate in scores.estimates
    ]


def _row(estimate: Score, shown: Sequence[str]) -> Answer:
    """A value that is not proved stands only as its bounds."""
    values = {name: estimate[name] for name in shown if name not in estimate.bounds}
    bounds = {x: list(map(rounded, estimate.bounds[x])) for x in shown if x in estimate.bounds}
    return {
        "name": clipped(estimate.name),
        **({"trees": estimate.trees} if estimate.trees > 1 else {}),
        "values": {x: None if value is None else rounded(value) for x, value in values.items()},
        **({"bounds": bounds} if bounds else {}),
    }


def _details(estimate: Score, shown: Sequence[str]) -> Answer:
    details = {
        "reasons": {x: line(estimate.reasons[x]) for x in shown if x in estimate.reasons},
        "pairs": {
            kind: {whose: rounded(count) for whose, count in counts.items()}
            for kind, counts in estimate.pairs.items()
            if any(name.startswith(f"{kind}-") for name in shown)
        },
        "missing": len(estimate.missing),
        "extra": len(estimate.extra),
    }
    return {key: value for key, value in details.items() if value}


def _figure(estimate: Score, name: str) -> Item:
    value = estimate[name]
    if value is None:
        return {"estimate": estimate.name, name: estimate.reasons[name]}
    figure = " to ".join(str(rounded(end)) for end in estimate.bounds.get(name, [value]))
    if behind := fraction_behind(estimate, name):
        figure += " ({:,.0f} of {:,.0f} pairs)".format(*behind)
    return {"estimate": estimate.name, name: figure, "this is": meaning(name)}


def _unshared(scores: Scores, key: str) -> list[Item]:
    return [
        {"estimate": estimate.name, key: label}
        for estimate in scores.estimates
        for label in (estimate.missing if key == "missing" else estimate.extra)
    ]


SCORE_TOPICS: dict[str, Callable[[Scores], Sequence[Item]]] = {
    "scores": lambda scores: [_figure(each, name) for each in scores.estimates for name in scores],
    "estimates": _rows,
    "measures": lambda scores: [{name: meaning(name)} for name in scores],
    "only_in_a": lambda scores: _unshared(scores, "missing"),
    "only_in_b": lambda scores: _unshared(scores, "extra"),
    "notes": lambda scores: scores.notes,
}
