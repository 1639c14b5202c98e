"""The graded headline, and the warnings that stand beside it."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from regraft.wording.findings_cells import notable_clause
from regraft.wording.findings_clones import clones_answer
from regraft.wording.phrases import Group, agreeing, capital, counted, listed, names, opening
from regraft.wording.registry import words

Grade = Literal["identical", "compatible", "notable", "doubtful", "minor", "partial", "major"]
Cause = Mapping[str, Any]

_MINOR_SHARE = 0.8
_MOST_NAMED = 4
_MOST_PAIRS = 2
_TIMING = ("order", "time")


def rests_on_little(shared: int, set_aside: int) -> bool:
    """Whether a verdict rests on one label, or on under half of them."""
    return shared <= 1 or shared < set_aside


def grade_of(headline: Mapping[str, Any]) -> Grade:
    """The grade that goes with the evidence of a headline."""
    shared = headline["shared"]
    if headline["verdict"] == "conflict":
        if not headline["proved"]:
            return "doubtful"
        return _extent(shared, headline["agreed"], headline["upper_bound"])
    little = rests_on_little(shared, headline["set_aside"])
    if little or headline["numbers"] or headline["hidden_conflict"] or headline["doubts"]:
        return "doubtful"
    if headline.get("notable"):
        return "notable"
    return "identical" if headline["verdict"] == "identical" else "compatible"


def _extent(shared: int, agreed: int, upper_bound: int) -> Literal["minor", "partial", "major"]:
    if agreed >= _MINOR_SHARE * shared:
        return "minor"
    return "partial" if 2 * upper_bound > shared else "major"


@words("headline")
def _headline(
    *,
    verdict: str,
    proved: bool,
    shared: int,
    set_aside: int,
    agreed: int,
    upper_bound: int,
    numbers: bool,
    hidden_conflict: bool,
    doubts: bool,
    causes: list[Cause],
    complete: bool,
    trees: Sequence[str] = (),
    notable: dict[str, Any] | None = None,
    clones: dict[str, Any] | None = None,
) -> str:
    start = "These labels may be cluster numbers. Taken as mutations, " if numbers else ""
    if clones:
        answer = clones_answer(trees, shared, set_aside, **clones)
        return capital(f"{start}{answer}.")
    if verdict != "conflict":
        answer = _without_conflict(verdict, shared, set_aside, hidden_conflict)
        if doubts and answer.startswith("are "):
            answer = f"look {verdict}, but their labels may not mean the same"
        elif notable and answer.startswith("are "):
            alike = "have the same shape" if verdict == "identical" else "do not conflict"
            answer = f"{alike}, but {notable_clause(trees, **notable)}"
    elif proved:
        answer = _conflict(
            _extent(shared, agreed, upper_bound), causes, complete, agreed == upper_bound
        )
    else:
        answer = "may be in conflict, unless their repeated mutations can be paired in a better way"
    return capital(f"{start}the trees {answer}.")


def _without_conflict(verdict: str, shared: int, set_aside: int, hidden_conflict: bool) -> str:
    if hidden_conflict:
        return "look compatible, but a difference in spelling may hide a conflict"
    if shared <= 1:
        held = "only one mutation" if shared else "no mutation"
        if verdict == "identical":
            return f"are identical, but hold {held}"
        return f"look compatible, but share {held}"
    if rests_on_little(shared, set_aside):
        return "look compatible, but share under half of what they hold"
    if verdict == "identical":
        return "are identical"
    scope = " in what they share" if set_aside else ""
    return f"are compatible{scope}: neither contradicts the other"


def _conflict(extent: str, causes: Sequence[Cause], complete: bool, exact: bool) -> str:
    named = sum(group["count"] for cause in causes for group in _groups(cause))
    if complete and (len(causes) == 1 or named <= _MOST_NAMED):
        start = {"minor": "agree except for", "partial": "agree in part, but not on"}
        return f"{start.get(extent, 'disagree on')} {_all_of(causes)}"
    start = {"minor": "agree on most mutations", "partial": "agree only in part"}
    largest = f"the largest difference {'is' if exact else 'found is'} {_cause(causes[0])}"
    return f"{start.get(extent, 'disagree widely')}; {largest}"


def _groups(cause: Cause) -> list[Group]:
    return [group for group in (cause["subject"], cause["rivals"]) if group]


def _all_of(causes: Sequence[Cause]) -> str:
    """Certain exceptions that would be worded alike share a clause."""
    alike: dict[object, Cause] = {}
    for at, cause in enumerate(causes):
        key = at if cause["rivals"] else "when" if cause["kind"] in _TIMING else "where"
        if earlier := alike.get(key):
            groups = earlier["subject"], cause["subject"]
            shown = [name for group in groups for name in group.get("names", group["labels"])]
            cause = {**cause, "subject": {"labels": shown, "count": len(shown)}}
        alike[key] = cause
    clauses = [_cause(cause, _MOST_NAMED if causes[1:] else 2) for cause in alike.values()]
    return ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))


def _cause(cause: Cause, most: int = 2) -> str:
    """Only a certain exception is blamed alone. Any other is named with its rivals."""
    subject, count, kind = names(cause["subject"], most), cause["subject"]["count"], cause["kind"]
    if not (cause["rivals"] and cause["rivals"]["count"]):
        if kind in _TIMING:
            return f"when {subject} arose"
        return f"where {subject} {agreeing(count, 'belongs', 'belong')}"
    rivals = names(cause["rivals"], 2)
    if kind == "order" and count == cause["rivals"]["count"] == 1:
        return f"the order of {' and '.join(sorted([subject, rivals]))}"
    if kind == "order":
        return f"whether {subject} {agreeing(count, 'comes', 'come')} before or after {rivals}"
    if kind == "branch":
        return f"whether {subject} {agreeing(count, 'shares', 'share')} a branch with {rivals}"
    return f"how {subject} {agreeing(count, 'is', 'are')} related to {rivals}"


@words("cluster-numbers")
def _cluster_numbers(*, tables: list[str], auto: bool, advise: bool = True) -> str:
    warning = (
        "The trees hold only numbers, and the result stands only if each means the same in all. "
        "Two runs seldom number their clusters alike."
    )
    advice = "give each tree's table of clusters with the option clusters"
    if auto:
        advice = 'set the option clusters to "auto"'
    if tables:
        advice += f": {listed(tables, 3)} {agreeing(len(tables), 'lies', 'lie')} beside them"
    else:
        advice += ". If the numbers stand for mutations, the option names gives their names"
    return f"{warning} To compare the mutations, {advice}." if advise else warning


@words("genes-differ")
def _genes_differ(*, label: str, genes: list[str], count: int, advise: bool = True) -> str:
    more = f", and likewise for {counted(count - 1, 'other label')}" if count > 1 else ""
    advice = ': set the option match to "gene"' if advise else ""
    return (
        f"One table puts {label} in {genes[0]} and another in {genes[1]}{more}. If each run has "
        f"ids of its own, they cannot be compared{advice}."
    )


@words("other-patients")
def _other_patients(*, patients: list[str]) -> str:
    return f"These trees seem to be of two patients, {listed(patients)}, and so of two tumours."


@words("few-shared")
def _few_shared(*, shared: int, set_aside: int, kinds: list[str]) -> str:
    why = "too few for any disagreement to show"
    if not set_aside:
        return (
            f"One mutation is {why}." if shared else "With no mutation there is nothing to compare."
        )
    rest = f"nothing is known of how the other {set_aside:,} compare"
    return (
        f"Only {shared:,} of {shared + set_aside:,} {listed(['mutations', *kinds])} "
        f"{agreeing(shared, 'is', 'are')} in both trees: {why if shared <= 1 else rest}."
    )


@words("respelling")
def _respelling(
    *,
    pairs: list[list[Group]],
    count: int,
    match: str | None,
    changes: list[str],
    then: dict[str, Any],
    advise: bool = True,
) -> str:
    first, second = pairs[0]
    also = [f"{names(a)} and {names(b)}" for a, b in pairs[1:_MOST_PAIRS]]
    if count > _MOST_PAIRS:
        also.append(counted(count - _MOST_PAIRS, "more pair"))
    likewise = f", and so may {', and '.join(also)}" if also else ""
    steps = [] if match == "variant" else ["rename one to the other"]
    if match:
        steps.append(f'set the option match to "{match}"')
    advice = f" To match them, {', or '.join(steps)}." if advise else ""
    return (
        f"{opening(first)} and {names(second)} may be one mutation{likewise}. If so, "
        f"{_consequence(changes, then)}.{advice}"
    )


def _consequence(changes: list[str], then: Mapping[str, Any]) -> str:
    effects = []
    agreed, most = then["agreeing"]
    share = f"{'at least ' if agreed < most else ''}{agreed:,} of {then['compared']:,}"
    if "verdict" in changes and then["outcome"] == "conflict":
        state = "are" if then["proved"] else "may be"
        effects.append(f"the trees {state} in conflict, and agree on {share}")
    elif "verdict" in changes:
        effects.append(f"the trees are {then['outcome']}")
    elif "exceptions" in changes:
        effects.append(f"the conflict is larger: the trees agree on {share}")
    for key, where in (("on_both_trunks", "both trees"), ("on_one_trunk", "only one tree")):
        if count := then[key]["count"]:
            subject = f"{names(then[key], 2)} {agreeing(count, 'comes', 'come')}"
            effects.append(f"{subject} before any branching in {where}")
    return "; ".join(effects) or "the verdict stays the same"


@words("command-line-step")
def _command_line_step(*, choices: list[list[str]]) -> str:
    import shlex

    return f"On the command line: {' or '.join(map(shlex.join, choices))}"
