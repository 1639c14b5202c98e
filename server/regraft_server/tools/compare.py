"""compare_trees: a part of the comparison's JSON, under the same keys."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from regraft import Comparison, Trace, Tree
from regraft.api.comparing import compare_for_reader
from regraft.render.topics.comparison import beside_the_summary, findings_of
from regraft.render.topics.parts import Query, meaning
from regraft.results.script import Edit
from regraft.results.summary import further_caveats
from regraft_server import uris
from regraft_server.tools.editor import opening
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, Portion, ask, fitted, traces_part
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import brief, clipped, line
from regraft_server.worker.results import asked_in, question_of, summary_line
from regraft_server.worker.sources import one_tree, reading_arguments


def compare_trees(call: Call) -> Answer:
    asked, a, b = asked_in(call), one_tree(call, "tree_a"), one_tree(call, "tree_b")
    comparison = compare_for_reader(
        a,
        b,
        one_deadline=True,
        time_limit=call["time_limit"],
        method=call["method"],
        strict=call["strict"],
        match=call["match"],
        rename=call["rename"],
        measures=call["measures"],
        progress=call.report_bounds,
    )
    is_of_one_file = a.source and a.source == b.source and call["tree_a"] != call["tree_b"]
    origin = reading_arguments(call, "tree_a") if is_of_one_file else {}
    if is_of_one_file and a.name == b.name:  # only their positions tell them apart
        picks = [call[name].strip().rpartition("#")[2] for name in ("tree_a", "tree_b")]
        asked |= (
            {"tree_names": [f"tree #{x}" for x in picks]} if all(map(str.isdigit, picks)) else {}
        )
    kept = Kept.of_comparison(comparison, asked=asked, origin=origin)
    question = question_of(call, kept)
    answer = {
        "summary": summary_line(call, kept),
        "headline": {"grade": findings_of(comparison, question).grade},
        "verdict": comparison.verdict,
        "handle": call.keep(uris.COMPARISON, kept),
        **_figures(comparison),
    }
    if call.shows_pages:
        call.for_page = opening(comparison)
    return fitted(answer, _parts(comparison, question), call["max_bytes"])


def _figures(comparison: Comparison) -> Answer:
    result, permutation = comparison.rearrangement, comparison.permutation
    if permutation.difference:
        relabelling: Answer = {"defined": False, "reason": line(permutation.difference)}
    else:
        relabelling = {"defined": True, "distance": permutation.distance}
    moving = comparison.link_and_cut
    agreement = comparison.agreement.to_dict()
    return {
        **({"structure": _bounds(comparison.structure)} if comparison.has_strays else {}),
        "agreement": {key: v for key, v in agreement.items() if not isinstance(v, list)},
        "rearrangement": _bounds(result) | ({"stopped": result.stopped} if result.stopped else {}),
        "permutation": relabelling | _least(permutation.least),
        "link_and_cut": {"distance": moving.distance} | _least(moving.least),
        "approximation": {"size": comparison.approximation.size},
        "preparation": {"shared": comparison.preparation.shared},
        "inputs": {"a": _input(comparison.a), "b": _input(comparison.b)},
        **({} if comparison.measures is None else {"measures": dict(comparison.measures)}),
    }


def _bounds(result: Any) -> Answer:
    ends = {"distance": result.distance, "lower_bound": result.lower_bound}
    return {key: end for key, end in ends.items() if end is not None} | {"exact": result.exact}


def _least(least: object) -> Answer:
    return {} if least is None else {"least": _bounds(least)}


def _input(tree: Tree) -> Answer:
    known = {"name": tree.name, "format": tree.format, "file": tree.file}
    return {key: clipped(value) for key, value in known.items() if value}


def _parts(comparison: Comparison, question: Query) -> list[Portion]:
    preparation, rename = comparison.preparation, comparison.headline.rename
    notes, caveats, further = preparation.notes, comparison.caveats, further_caveats(comparison)
    parts = [
        _said_once("caveats", caveats, [x for x in caveats if x not in further], "summary", 0.7)
    ]
    if findings := beside_the_summary(comparison, question):
        parts.append(Portion("findings", list(map(line, findings)), ask("findings"), share=0.7))
    if comparison.cells.largest is not None:
        cells = comparison.cells
        samples = [sample for side in (cells.a, cells.b) if side for sample in side.samples]
        parts.append(Portion("cells", samples, ask("cells"), cells.to_dict, share=0))
    if comparison.measures is not None:
        meanings = _meanings(comparison.measures)
        parts.append(
            Portion("meanings", list(meanings), ask("measures"), lambda: meanings, share=0)
        )
    if rename:
        parts.append(
            Portion("headline.rename", list(rename), ask("respellings"), lambda: rename, share=0)
        )
    said = _said_once("preparation.notes", notes, caveats, "caveats", 0)
    if not comparison.has_strays:
        return [*parts, *_lists(comparison), said]
    # The full lists are then mostly of the scatter, so they get only the room that is left.
    strays = Portion("structure.strays", comparison.structure.strays, ask("strays"), share=0.1)
    return [*parts, strays, said, *(replace(part, share=0) for part in _lists(comparison))]


def _lists(comparison: Comparison) -> list[Portion]:
    result, preparation = comparison.rearrangement, comparison.preparation
    agreement, permutation = comparison.agreement, comparison.permutation
    parts = [
        Portion("agreement.exceptions", agreement.exceptions, ask("exceptions"), share=0.15),
        Portion("agreement.certain", agreement.certain, ask("certain"), share=0),
        Portion(
            "rearrangement.edits",
            result.edits,
            ask("edits"),
            lambda: list(map(_edit, result.edits)),
            share=0.7,
        ),
        Portion("preparation.only_in_a", preparation.only_in_a, ask("only_in_a"), share=0.15),
        Portion("preparation.only_in_b", preparation.only_in_b, ask("only_in_b"), share=0.15),
        Portion("rearrangement.conserved", result.conserved, ask("conserved")),
        # Half a script would replay to a wrong tree, so its halves come together or not at all.
        Portion(
            "rearrangement.moves",
            result.edits,
            "read the handle as a resource",
            lambda: [move.to_dict() for move in result.moves],
            companions=lambda: {"rearrangement.permutation": result.permutation},
            share=0,
            unpaged=True,
        ),
    ]
    if permutation.defined:
        parts += [
            Portion("permutation.conserved", permutation.conserved, ask("permutation_conserved")),
            Portion(
                "permutation.permutation",
                list(permutation.permutation),
                ask("permutation"),
                lambda: permutation.permutation,
                share=0,
            ),
        ]
    if any(note.code == "units" for note in preparation.notes):
        units = preparation.units
        parts.append(
            Portion("preparation.units", list(units), ask("units"), lambda: units, share=0)
        )
    return parts


def _meanings(measures: Iterable[str]) -> dict[str, str]:
    """What two meanings begin with is given once, as they barely fit in an answer."""
    first_with: dict[str, str] = {}
    found: dict[str, str] = {}
    for name in measures:
        start, comma, rest = meaning(name).partition(", ")
        first = first_with.setdefault(start, name)
        if first == name:
            found[name] = meaning(name)
        else:
            found[name] = (
                f"as {first}" if meaning(name) == meaning(first) else f"as {first}{comma}{rest}"
            )
    return found


def _said_once(
    key: str, traces: Sequence[Trace], told: Sequence[Trace], where: str, share: float
) -> Portion:
    """What is told elsewhere keeps its code, for programs, and only points to its sentence."""

    def listed() -> list[dict[str, str]]:
        pointer = {"sentence": f"See {where}."}
        return [{"code": x.code} | pointer if x in told else brief(x) for x in traces]

    return replace(traces_part(key, traces, share), build=listed)


def _edit(edit: Edit) -> Answer:
    return {"number": edit.number, "size": edit.size, **brief(edit.trace)}
