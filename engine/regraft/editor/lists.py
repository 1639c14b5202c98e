"""What the panel beside the trees lists: differences, strays, edits, and conserved labels."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from regraft.editor.drawings import first_labels, part_id, said, sample
from regraft.editor.state import EditorState
from regraft.findings import Findings
from regraft.model.labels import sorted_labels
from regraft.render.distances import shown_distances
from regraft.render.picture import style
from regraft.render.picture.figure import Figure, Part
from regraft.render.picture.marks import sign, sign_width, status_of
from regraft.render.picture.model import Status
from regraft.results.clone_names import name_clone
from regraft.results.comparison import Comparison, permutation_shown, prepared_of
from regraft.results.naming import short_names, tree_names
from regraft.results.structure import Overlap
from regraft.wording import editor as words
from regraft.wording.clones import clone_title
from regraft.wording.phrases import names
from regraft.wording.trace import Trace

MOST_LISTED = 300
_MOST_DIFFERENCES = 20
_MOST_BEFORE_THE_SEARCH = 6  # the picture after a drop must not wait for rows that are out of sight
_MOST_POINTED_AT = 5


def differences_list(state: EditorState, findings: Findings) -> dict[str, Any]:
    comparison, trees = state.answer.so_far(), list(map(said, findings.trees))
    most = _MOST_DIFFERENCES if state.answer.finished else _MOST_BEFORE_THE_SEARCH
    overlaps = comparison.structure.overlaps if state.shows_strays else []
    strays = [overlap for overlap in overlaps if not overlap.main]
    return {
        "exceptionCount": findings.difference_count,
        "exceptions": [
            {
                "sentence": said(told.subject),
                "places": list(zip(trees, map(said, (told.a, told.b)), strict=True)),
                "remarks": [said(remark) for remark in (told.tie, _cells(told.cells)) if remark],
                "labels": told.subject.evidence["subject"]["labels"],
            }
            for told in findings.exceptions(most)
        ],
        "strayGroupCount": len(strays),
        "strayGroups": [_strays_row(comparison, x, trees) for x in strays[:_MOST_DIFFERENCES]],
    }


def script_list(state: EditorState, findings: Findings) -> dict[str, Any]:
    comparison, answer = state.subject, state.answer
    script = comparison.rearrangement
    if not (answer.finished or state.marks_script):  # the picture after a drop comes first
        return {"editCount": len(script.edits), "edits": None}
    permutation = comparison.permutation.least or comparison.permutation
    if answer.settled or script.exact:
        counts = findings.counts_of_changes  # where there are strays, first without them
        note: object = counts[-1] if comparison is answer.best else counts[0]
    else:  # the sentence that says why the search ended would be false
        note = words.still_searching(script.distance, script.lower_bound)
    reasons = [script.bound, permutation.summary] if script.distance else [permutation.summary]
    distances, titles = shown_distances(comparison), clone_titles(state)
    if comparison is not answer.best:
        distances = {"Structure": distances.pop("Rearrangement"), **distances}
    return {
        "scriptNote": said(note),
        "chance": answer.chance and said(answer.chance),
        "editCount": len(script.edits),
        "edits": [
            {
                "sign": sign_figure(status_of(edit), edit.number),
                "sentence": said(of_clones(edit.trace, titles)),
                "labels": first_labels(comparison, edit.labels),
            }
            for edit in script.edits[:MOST_LISTED]
        ],
        "distances": distances,
        "reasons": list(map(said, reasons)),
    }


def conserved_list(state: EditorState, figures: Iterable[Figure]) -> dict[str, Any]:
    """The units that the script or the permutation conserves, and what to mark in the picture."""
    comparison, by = state.subject, str(state.conserved_by)
    prepared = prepared_of(comparison)
    if by == "script":
        units, is_shortest = comparison.rearrangement.conserved, comparison.rearrangement.exact
        undefined = None
    else:
        permutation = permutation_shown(comparison)
        units, is_shortest, undefined = permutation.conserved, permutation.exact, permutation.reason
    groups = {x: held for x in units if (held := prepared.labels_of(prepared.index[x]))}
    conserved = {label for held in groups.values() for label in held}
    short, titles = short_names(prepared), clone_titles(state)
    count = words.conserved_count(by, len(conserved), prepared.shared, is_shortest=is_shortest)
    if comparison is not state.answer.best:
        count = f"{words.WITHOUT_STRAYS} {count}"
    parts = [part for figure in figures for part in figure.parts if part.nodes]
    return {
        "by": by,
        "sentence": said(undefined or count),
        "difference": words.CONSERVED_OR_AGREED,
        "count": len(groups),
        "units": [
            {"text": said(titles.get(unit) or _unit_name(held, short)), "labels": held[:1]}
            for unit, held in islice(groups.items(), MOST_LISTED)
        ],
        "labels": [x.label for part in parts for x in part.spots if x.label in conserved],
        "boxes": [
            part_id(part)
            for part in parts
            if _is_all_conserved(prepared.sides[str(part.side)].labels, part, conserved)
        ],
    }


def clone_titles(state: EditorState) -> dict[str, str]:
    """Without the strays, what to call each unit that is a whole clone of the first tree."""
    if state.subject is state.answer.best:
        return {}
    prepared, titles = prepared_of(state.subject), {}
    first, second = prepared.sides["a"], prepared.sides["b"]
    for unit, name in enumerate(prepared.names):
        labels = prepared.labels_of(unit)
        if len(labels) > 1 and not first.order_assumed[unit]:
            clone = name_clone(state.trees["a"], first.node_of.item(unit), among=labels)
            other = state.trees["b"].clone_name(second.node_of.item(unit))
            titles[name] = words.clone_in_both(clone, other)
    return titles


def of_clones(edit: Trace, titles: Mapping[str, str]) -> Trace:
    """An edit in which these units go by the titles of their clones."""
    evidence = dict(edit.evidence)
    if edit.code == "relabel":
        evidence["cycle"] = [titles.get(unit, unit) for unit in evidence["cycle"]]
        return Trace(edit.code, evidence)
    # Those ends are worded as "the clone of" their unit already.
    within = {"source": evidence.get("same_clone_a"), "target": evidence.get("same_clone_b")}
    for end in ("node", "source", "target"):
        if not within.get(end):
            evidence[end] = titles.get(evidence[end], evidence[end])
    return Trace(edit.code, evidence)


def stray_reasons(comparison: Comparison, label: str) -> list[str]:
    """Why a label is a stray; nothing if it is none."""
    prepared = prepared_of(comparison)
    unit = prepared.unit_of.get(label)
    if unit is None or prepared.is_main[unit]:
        return []
    overlap = next(x for x in comparison.structure.overlaps if x.unit == prepared.names[unit])
    trees = tree_names(comparison.a, comparison.b)
    return [said(words.stray(label, _clones_of(comparison, overlap), trees))]


def sign_figure(status: Status, number: int | None) -> dict[str, Any]:
    """The mark that the trees bear, for a list."""
    width, height = sign_width(status, number), style.BADGE_HEIGHT
    part = Part("sign", "note", 0, 0, width, height, sign(status, number, 0, height / 2))
    return sample(part)


def _cells(share: Trace | None) -> str | None:
    return None if share is None else words.cells_disputed(share.sentence)


def _strays_row(comparison: Comparison, overlap: Overlap, trees: list[str]) -> dict[str, Any]:
    prepared = prepared_of(comparison)
    labels = sorted_labels(prepared.labels_of(prepared.index[overlap.unit]))[:_MOST_POINTED_AT]
    short = short_names(prepared)
    group = {"labels": [short.get(label, label) for label in labels], "count": overlap.size}
    places = [said(f"in {clone}") for clone in _clones_of(comparison, overlap)]
    return {
        "sentence": said(names(group)),
        "places": list(zip(trees, places, strict=True)),
        "labels": labels,
    }


def _clones_of(comparison: Comparison, overlap: Overlap) -> list[str]:
    nodes = (comparison.a, overlap.a), (comparison.b, overlap.b)
    return [clone_title(name_clone(tree, node)) for tree, node in nodes]


def _unit_name(labels: Sequence[str], short: Mapping[str, str]) -> str:
    name = short.get(labels[0], labels[0])
    return name if len(labels) == 1 else f"{name} +{len(labels) - 1:,}"


def _is_all_conserved(labels: Sequence[Sequence[str]], part: Part, conserved: set[str]) -> bool:
    held = [label for node in part.nodes for label in labels[node]]
    return bool(held) and conserved.issuperset(held)
