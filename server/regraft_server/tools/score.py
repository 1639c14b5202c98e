"""score_trees: estimates against a truth, or methods against many, with what each figure is."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from regraft import RegraftError, Tree
from regraft.api.benchmark import benchmark
from regraft.api.score import score
from regraft.api.study import Arm
from regraft.base.budget import DEFAULT_TIME_LIMIT, MANY_TREES_TIME_LIMIT
from regraft.base.errors import quoted
from regraft.formats import Upload
from regraft.many.benchmark.cases import is_pattern, method_name
from regraft.many.scores.estimates import Estimate, estimates_in
from regraft.prepare.renaming import renamed
from regraft.prepare.spelling import matched
from regraft.render.topics import benchmark as benchmark_topics
from regraft.render.topics import scores as scores_topics
from regraft.render.topics.parts import Groups, meaning
from regraft_server import limits, uris
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, Portion, ask, fitted, rows_part, traces_part
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import clipped, line, tidied
from regraft_server.worker.results import summary_line
from regraft_server.worker.sources import argument, arm, gathered, is_source, table_file

_MOST_TREES_FOR_ALL_MEASURES = 100


def score_trees(call: Call) -> Answer:
    truths = arm(call, "truth")
    if len(truths.trees) + len(truths.unread) > 1:
        return _many_truths(call, truths)
    if not truths.trees:
        raise RegraftError(next(iter(truths.unread.values())))
    if call["conditions"]:
        raise RegraftError("conditions are for many truths. Give a folder or a pattern as truth.")
    return _scores(call, truths.trees[0].tree)


def _many_truths(call: Call, truths: Arm) -> Answer:
    """One file's trees may be cases, or candidates of which the caller forgot to pick one."""
    try:
        return _benchmark(call, arm(call, "truth", only=call["only"]) if call["only"] else truths)
    except RegraftError as error:
        if len(truths.sources) > 1 or truths.unread:
            raise
        raise RegraftError(
            f"truth holds {len(truths.trees):,} trees. To score against one, add #0, #1 and so on "
            f"to its path or handle. As the cases of a benchmark, they fail: {error}"
        ) from None


def _measures(call: Call, trees: int) -> str | Sequence[str] | None:
    """With no word from the caller, many trees get only the measures that an answer shows."""
    asked = call.words("measures")
    if asked in (["all"], ["main"]):
        return asked[0]
    return asked or (None if trees <= _MOST_TREES_FOR_ALL_MEASURES else scores_topics.IN_DETAIL)


def _seconds(call: Call, default: float) -> float:
    seconds: float | None = call["time_limit"]
    return default if seconds is None else seconds


def _scores(call: Call, truth: Tree) -> Answer:
    found = gathered(call, "estimates", only=call["only"])
    estimates = estimates_in(found)
    scores = score(
        truth,
        {estimate.name: estimate.trees for estimate in estimates},
        labels=call["labels"],
        measures=_measures(call, len(found)),
        rename=call["rename"],
        match=call["match"],
        time_limit=_seconds(call, DEFAULT_TIME_LIMIT),
        progress=call.report_work,
    )
    groups = _groups(call, truth, estimates) if len(found) <= limits.TREES_BESIDE_SCORES else {}
    kept = Kept((scores,), groups=groups)
    answer = _opening(call, kept, scores.truth)
    shown = scores_topics.shown_measures(scores)
    if others := [name for name in scores if name not in shown]:
        answer["more"] = f"{ask('scores')} has {len(others)} more, and the pairs behind each."
    reasons = scores_topics.reasons(scores)
    parts = [
        traces_part("notes", scores.notes, share=0.4),
        _meanings(shown),
        rows_part("estimates", scores_topics.estimates(scores), share=1),
        Portion("findings", list(map(line, reasons)), ask("findings"), share=1),
    ]
    return fitted(answer, parts, call["max_bytes"])


def _groups(call: Call, truth: Tree, estimates: Sequence[Estimate]) -> Groups:
    given = {"the truth": [truth]} | {each.name: each.trees for each in estimates}
    trees = [renamed(tree, call["rename"] or {}) for own in given.values() for tree in own]
    in_turn = iter(matched(trees, call["match"])[0])
    return {name: [next(in_turn) for _ in own] for name, own in given.items()}


def _benchmark(call: Call, truths: Arm) -> Answer:
    methods = _methods(call)
    result = benchmark(
        truths,
        methods,
        measures=_measures(call, sum(len(each.trees) for each in methods.values())),
        labels=call["labels"],
        conditions=_conditions(call),
        rename=call["rename"],
        match=call["match"],
        time_limit=_seconds(call, MANY_TREES_TIME_LIMIT),
        workers=1,  # so that the cap on calls is also the cap on cores
        progress=call.report_work,
    )
    answer = _opening(call, Kept((result,)), call["truth"].strip())
    shown = benchmark_topics.shown_measures(result)
    answer["cases"] = len(result.cases)
    answer["statuses"] = tidied(
        {name: {x: n for x, n in own.items() if n} for name, own in result.statuses.items()}
    )
    answer["more"] = f"{ask('rows')} has each case, and about=scores every measure's averages."
    averages, by_condition = (
        benchmark_topics.averages(result, shown, by_condition=each) for each in (False, True)
    )
    parts = [
        replace(rows_part("averages", averages, share=1), get=ask("scores")),
        traces_part("notes", result.notes, share=0.5),
        _meanings(shown),
    ]
    if by_condition:
        parts.append(replace(rows_part("by_condition", by_condition, share=0), get=ask("scores")))
    if contests := benchmark_topics.contests(result):
        parts.append(replace(rows_part("contests", contests, share=1), get=ask("pairs")))
    return fitted(answer, parts, call["max_bytes"])


def _methods(call: Call) -> dict[str, Arm]:
    """Each of `estimates` is one method, which NAME= before it names."""
    methods: dict[str, Arm] = {}
    for at, given in enumerate(call["estimates"]):
        name, equals, files = given.partition("=")
        if not (equals and files) or "/" in name or is_source(call, given):
            name, files = "", given
        found = arm(call, "estimates", given={f"estimates[{at}]": files})
        if (name := name.strip() or method_name(found)) in methods:
            raise RegraftError(
                f"Two methods would be called {quoted(name)}. With many truths, each of estimates "
                "is one method's folder or pattern; name each, as in SASC=runs/sasc. To score "
                "against one truth, pick it with #."
            )
        methods[name] = found
    return methods


def _conditions(call: Call) -> str | Path | Upload | None:
    given = (call["conditions"] or "").strip()
    if "\n" in given:
        return Upload("conditions", given.encode(errors="replace"))
    if not given or is_pattern(given):
        return given or None
    with argument("conditions"):
        return table_file(call, given, "Or give a pattern in the names, such as loss{rate}.")


def _opening(call: Call, kept: Kept, truth: str) -> Answer:
    return {
        "summary": summary_line(call, kept),
        "handle": call.keep(uris.SCORES, kept),
        "truth": clipped(truth),
        "labels": call["labels"],
    }


def _meanings(measures: Sequence[str]) -> Portion:
    meanings = {name: meaning(name) for name in measures}
    return Portion("measures", list(meanings), ask("measures"), lambda: meanings, share=0)
