"""compare_many: a summary with its matrix; or a ranking, a consensus, or two sets compared."""

from collections.abc import Sequence
from dataclasses import replace

from regraft import RegraftError, Tree
from regraft.api.consensus import Backbone, consensus
from regraft.api.study import Arm
from regraft.formats import Gathered
from regraft.many.analysis import Analysis
from regraft.many.matrix import DistanceMatrix
from regraft.many.summary import Cluster, CohortSummary, Member
from regraft.model.tree import with_details
from regraft.prepare.renaming import renamed
from regraft.prepare.spelling import matched
from regraft.render.topics import consensus as consensus_topics
from regraft.render.topics import matrix as matrix_topics
from regraft.render.topics import notes_of
from regraft.render.topics import sets as sets_topics
from regraft.render.topics.parts import meaning
from regraft.render.topics.summary import contrasts, findings, notes_on_strays
from regraft.render.topics.trees import mutation_row
from regraft_server import limits, uris
from regraft_server.tools.edit import tree_text
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import (
    Answer,
    Portion,
    ask,
    fitted,
    rows_part,
    text_part,
    traces_part,
)
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import clipped, line, tidied
from regraft_server.worker.results import asked_in, summary_line
from regraft_server.worker.sources import gathered, one_tree

_LONGEST_NAME = 60
_NO_MATRIX = (
    f"This server gives the whole matrix for up to {limits.MATRIX_TREES} trees. For more, use the "
    "command regraft matrix."
)


def compare_many(call: Call) -> Answer:
    found = [
        replace(each, name=clipped(each.name, _LONGEST_NAME))
        for each in gathered(call, "trees", only=call["only"])
    ]
    if call["consensus"] or call["share"] is not None:
        return _consensus(call, found)
    if call["against"]:
        return _two_sets(call, found)
    analysis = _analysis(call, found)
    if call["reference"]:
        return _ranking(call, found, analysis.matrix())
    if len(found) == 1:
        raise RegraftError("There is only one tree in all. Give at least two, or a reference.")
    if len(found) > limits.MATRIX_TREES:
        return _summary(call, found, analysis.summary(), None)
    return _summary(call, found, *analysis.both())


def _analysis(call: Call, found: list[Gathered]) -> Analysis:
    return Analysis(
        Arm(found),
        call["measure"],
        call["time_limit"],
        reference=one_tree(call, "reference") if call["reference"] else None,
        tree_names=[each.name for each in found],
        workers=1,  # so that the cap on calls is also the cap on cores
        rename=call["rename"],
        match=call["match"],
        method=call["method"],
        progress=call.report_work,
        **asked_in(call),
    )


def _as_compared(call: Call, found: Sequence[Gathered], names: Sequence[str] = ()) -> list[Tree]:
    """A tree answers to the name that the result gave it, as well as to its position there."""
    trees, _ = matched([renamed(x.tree, call["rename"] or {}) for x in found], call["match"])
    return [
        tree if name in (tree.name, f"#{at}") else with_details(tree, name=name)
        for at, (tree, name) in enumerate(zip(trees, names or [x.name for x in found], strict=True))
    ]


def _opening(call: Call, kept: Kept, trees: int, kind: str = uris.MANY) -> Answer:
    measure = kept.results[0].measure
    advice = notes_on_strays(kept.trees, measure)
    return {
        "summary": summary_line(call, kept),
        **({"advice": line(*advice)} if advice else {}),
        "handle": call.keep(kind, kept),
        "measure": measure,
        "meaning": meaning(measure),
        "trees": trees,
    }


def _ranking(call: Call, found: list[Gathered], matrix: DistanceMatrix) -> Answer:
    trees = _as_compared(call, found, matrix.names)
    kept = Kept((matrix,), trees, {"the trees": trees}, asked_in(call), is_keyed=True)
    parts = [
        traces_part("notes", matrix.notes, share=0.6),
        rows_part("ranking", matrix_topics.ranking(matrix), share=1),
    ]
    return fitted(_opening(call, kept, len(trees)), parts, call["max_bytes"])


def _two_sets(call: Call, found: list[Gathered]) -> Answer:
    if call["reference"]:
        raise RegraftError("Give reference, to rank trees, or against, to compare two sets.")
    others = gathered(call, "against", only=call["only"])
    sets = _analysis(call, found).against(Arm(others))
    trees = _as_compared(call, [*found, *others])
    groups = dict(zip(sets.names, (trees[: len(found)], trees[len(found) :]), strict=True))
    whole = sets.to_dict()
    keys = ["verdict", "names", "trees", "within_a", "within_b", "between", "exact"]
    keys += [] if sets.exact else ["lower_bounds", "sample"]
    answer = _opening(call, Kept((sets,), trees, groups, asked_in(call)), len(trees))
    answer["sets"] = tidied({key: whole[key] for key in keys if whole[key] is not None})
    parts = [
        traces_part("notes", sets.notes, share=0.6),
        rows_part("pairs", sets_topics.pairs(sets), share=1),
    ]
    return fitted(answer, parts, call["max_bytes"])


def _consensus(call: Call, found: list[Gathered]) -> Answer:
    measure = call["consensus"] or "parent-child"
    if call["reference"] or call["against"] or call["measure"] not in ("rearrangement", measure):
        raise RegraftError(
            "A consensus takes no reference or second set, and has its own measure. Leave out "
            'reference, against and measure, and give consensus="parent-child" or '
            '"ancestor-descendant".'
        )
    result = consensus(
        [each.tree for each in found],
        measure,
        share=1.0 if call["share"] is None else call["share"],
        tree_names=[each.name for each in found],
        rename=call["rename"],
        match=call["match"],
        time_limit=call["time_limit"],
    )
    groups = {"the consensus": [result.tree], "the candidates": _as_compared(call, found)}
    kept = Kept((result,), [result.tree], groups, asked_in(call))
    answer = _opening(call, kept, len(found), uris.CONSENSUS)
    answer["consensus"] = {
        "handle": call.keep(uris.TREES, Kept.of_trees([result.tree])),
        "cost": result.cost,
        "lower_bound": result.lower_bound,
        "exact": result.exact,
        "central_name": clipped(result.central_name),
        "central_cost": result.central_cost,
    }
    backbone = result.backbone
    answer["backbone"] = {"summary": line(backbone.summary)} | _backbone(call, backbone)
    parts = [
        traces_part("notes", result.notes, share=0.6),
        *_tree_parts("consensus", result.tree),
        rows_part("consensus.edges", consensus_topics.edges(result), share=0.5),
        *_tree_parts("backbone", backbone.tree),
    ]
    return fitted(answer, parts, call["max_bytes"])


def _summary(
    call: Call, found: list[Gathered], summary: CohortSummary, matrix: DistanceMatrix | None
) -> Answer:
    trees, centre = _as_compared(call, found, summary.names), summary.centre
    kept = Kept(
        (summary, matrix) if matrix else (summary,),
        trees,
        {"the trees": trees},
        asked_in(call),
        is_keyed=True,
        lacks="" if matrix else _NO_MATRIX,
    )
    answer = _opening(call, kept, len(trees))
    means = {"mean_distance": centre.mean_distance, "mean_lower_bound": centre.mean_lower_bound}
    answer |= {
        "distinct": summary.distinct,
        "weighted": summary.weighted,
        "centre": _member(centre)
        | {"handle": f"{answer['handle']}#{centre.position}"}
        | {"proved": centre.proved, "ties": len(centre.tied)}
        | {key: mean for key, mean in means.items() if mean is not None},
        "matrix": {"summary": line(matrix.summary) if matrix else _NO_MATRIX},
    }
    if summary.odd_tree:
        answer["odd_tree"] = _member(summary.odd_tree)
    parts = _summary_parts(summary, matrix)
    if summary.backbone:
        answer["backbone"] = _backbone(call, summary.backbone)
        parts += _tree_parts("backbone", summary.backbone.tree)
    rows = list(map(mutation_row, summary.mutations))
    return fitted(answer, [*parts, rows_part("mutations", rows, share=0)], call["max_bytes"])


def _summary_parts(summary: CohortSummary, matrix: DistanceMatrix | None) -> list[Portion]:
    clusters = summary.clusters
    parts = [
        traces_part("notes", notes_of([summary, matrix] if matrix else [summary]), share=0.6),
        traces_part("findings", findings(summary), share=0.8),
    ]
    if wanted := [mutation_row(row) for row in summary.mutations if row.highlighted]:
        parts.append(replace(rows_part("highlighted", wanted), get=ask("mutations")))
    parts += [
        Portion(
            "clusters",
            [cluster.summary for cluster in clusters],
            ask("clusters"),
            lambda: list(map(_cluster, clusters)),
        ),
        *_tree_parts("centre", summary.centre.tree),
        traces_part("doubts", summary.doubts),
        Portion("contrasts", list(map(line, contrasts(clusters))), ask("clusters"), share=0.5),
    ]
    return [*parts, _values(matrix)] if matrix else parts


def _values(matrix: DistanceMatrix) -> Portion:
    whole = matrix.to_dict()
    # An interval's upper end must never be seen without its lower end.
    beside = {"matrix.names": whole["names"]}
    if whole["values"] != whole["lower_bounds"]:
        beside["matrix.lower_bounds"] = whole["lower_bounds"]
    return Portion(
        "matrix.values",
        whole["names"],
        ask("pairs"),
        lambda: whole["values"],
        companions=lambda: beside,
        share=0,
    )


def _member(member: Member) -> Answer:
    return {"name": member.name, "position": member.position}


def _cluster(cluster: Cluster) -> Answer:
    return {
        "number": cluster.number,
        "centre": _member(cluster.centre),
        "trees": cluster.trees,
        "summary": line(cluster.summary),
    }


def _backbone(call: Call, backbone: Backbone) -> Answer:
    found = {
        "agreed": backbone.agreed,
        "upper_bound": backbone.upper_bound,
        "exact": backbone.exact,
    }
    if backbone.tree is None:
        return found
    return found | {"handle": call.keep(uris.TREES, Kept.of_trees([backbone.tree]))}


def _tree_parts(key: str, tree: Tree | None) -> list[Portion]:
    get = f"render_comparison with {key}.handle and save_as=tree.nwk"
    return [] if tree is None else [text_part(f"{key}.text", tree_text(tree)[1], get)]
