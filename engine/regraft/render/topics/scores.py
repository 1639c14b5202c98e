"""The questions on estimates against a truth."""

from collections.abc import Sequence

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.findings import Findings
from regraft.many.scores.result import Score, Scores, fraction_behind
from regraft.measures.table import TABLE
from regraft.render.pages.scores import main_measures
from regraft.render.topics import trees
from regraft.render.topics.parts import Item, Prose, Query, Row, Topic, listing, meaning
from regraft.results.comparison import Comparison
from regraft.wording.trace import Trace

_MOST_IN_DETAIL = 2
_DIGITS = 4
# Only so many fit in an answer beside their meanings.
IN_DETAIL = (
    *("ancestor-descendant-recall", "ancestor-descendant-precision", "ancestor-descendant-f1"),
    *("different-lineage-recall", "different-lineage-precision"),
    *("co-clustering-recall", "co-clustering-precision"),
    *("relationship-error", "v-measure", "mp3", "agreement", "rearrangement"),
)


def shown_measures(scores: Scores) -> Sequence[str]:
    """Those that were asked for, or else the main ones."""
    if set(scores) not in (set(TABLE), set(IN_DETAIL)):
        return list(scores)
    return IN_DETAIL if len(scores.estimates) <= _MOST_IN_DETAIL else main_measures(scores)


def estimates(scores: Scores) -> list[Row]:
    shown, in_detail = shown_measures(scores), len(scores.estimates) <= _MOST_IN_DETAIL
    return [
        _row(estimate, shown) | (_details(estimate, shown) if in_detail else {})
        for estimate in scores.estimates
    ]


def reasons(scores: Scores) -> list[Item]:
    """Why each estimate scores so: the headline of its comparison with the truth."""
    return [
        {estimate.name: _why(estimate.comparison, estimate.name)}
        for estimate in scores.estimates
        if estimate.comparison
    ]


def member(scores: Scores, name: str, _: Query) -> Comparison:
    """The truth against one estimate, which is picked by its name or its position."""
    by_position = {str(at): each for at, each in enumerate(scores.estimates)}
    by_name = {each.name: each for each in scores.estimates}
    estimate = by_position.get(name, by_name.get(name))
    if estimate is None:
        raise RegraftError(f"There is no estimate {quoted(name)}, only {quoted_sample(by_name)}.")
    if estimate.comparison is None:
        raise RegraftError(f"No comparison of {quoted(name)} was kept. Compare it with the truth.")
    return estimate.comparison


def _why(comparison: Comparison, name: str) -> Trace:
    findings = Findings(comparison, names=("the truth", name))
    return trees.joined(findings.verdict, *findings.story)


def _row(estimate: Score, shown: Sequence[str]) -> Row:
    """A value that is not proved stands only as its bounds."""
    bounds = {name: estimate.bounds[name] for name in shown if name in estimate.bounds}
    return {
        "name": estimate.name,
        **({"trees": estimate.trees} if estimate.trees > 1 else {}),
        "values": {name: estimate[name] for name in shown if name not in bounds},
        **({"bounds": bounds} if bounds else {}),
    }


def _details(estimate: Score, shown: Sequence[str]) -> Row:
    details = {
        "reasons": {name: estimate.reasons[name] for name in shown if name in estimate.reasons},
        "pairs": {
            kind: counts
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
    shown: object = value
    if name in estimate.bounds:
        shown = Prose("{:g} to {:g}".format(*(round(x, _DIGITS) for x in estimate.bounds[name])))
    elif behind := fraction_behind(estimate, name):
        shown = Prose("{:g} ({:,.0f} of {:,.0f} pairs)".format(round(value, _DIGITS), *behind))
    return {"estimate": estimate.name, name: shown, "this is": meaning(name)}


def _figures(scores: Scores) -> list[Item]:
    return [_figure(each, name) for each in scores.estimates for name in scores]


def _missing(scores: Scores) -> list[Item]:
    return [{"estimate": x.name, "missing": label} for x in scores.estimates for label in x.missing]


def _extra(scores: Scores) -> list[Item]:
    return [{"estimate": x.name, "extra": label} for x in scores.estimates for label in x.extra]


TOPICS: dict[str, Topic] = {
    "scores": listing(_figures),
    "estimates": listing(estimates),
    "rows": listing(estimates),
    "findings": listing(reasons),
    "measures": listing(lambda scores: [{name: meaning(name)} for name in scores]),
    "only_in_a": listing(_missing),
    "only_in_b": listing(_extra),
}
