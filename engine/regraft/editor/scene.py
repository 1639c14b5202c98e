"""All that the editor shows, as JSON values. Every number and sentence is the engine's."""

import json
from pathlib import PurePath
from typing import Any

from regraft.editor.answer import Answer
from regraft.editor.drawings import Contents, drawings, figures_of, said
from regraft.editor.editing import names_of
from regraft.editor.history import SIDES
from regraft.editor.lists import conserved_list, differences_list, script_list
from regraft.editor.state import EditorState
from regraft.findings import Findings
from regraft.formats import tree_to_dict
from regraft.model.tree import Tree
from regraft.results.comparison import Comparison
from regraft.results.headline import respelling_of
from regraft.results.naming import tree_names
from regraft.results.summary import further_caveats
from regraft.wording import editor as words
from regraft.wording.shares import percent

_LONGEST_KEEPSAKE = 200_000
_BYTES_A_NODE = 40


def scene_of(state: EditorState) -> dict[str, Any]:
    history, answer = state.history, state.answer
    now, contents = history.now, {side: Contents.of(state, side) for side in SIDES}
    names = dict(zip(SIDES, tree_names(now.originals["a"], now.originals["b"]), strict=True))
    figures, is_compared = figures_of(state), answer.best is not None
    shows_conserved = is_compared and state.conserved_by is not None
    return {
        "revision": state.revision,
        "changes": state.changes,
        "loads": state.loads,
        "searching": state.searching,
        "undo": history.to_undo,
        "redo": history.to_redo,
        "match": now.match,
        "view": state.view if answer.best else "boxed",
        "room": list(state.room),
        "marksScript": state.marks_script,
        "showsStrays": state.shows_strays,
        "trees": {
            side: {
                "name": said(names[side]),
                "details": said(_origin(now.originals[side], names[side])),
                "clones": sum(map(bool, contents[side].labels)),
                "edited": side in now.edited_sides,
            }
            for side in SIDES
        },
        **drawings(figures, contents),
        "keepsake": {side: _keepsake(tree) for side, tree in now.trees.items()},
        "problem": answer.problem and said(answer.problem),
        "respelling": answer.best and _respelling(answer.best),
        "result": answer.best and _result(state),
        "conserved": conserved_list(state, figures.values()) if shows_conserved else None,
    }


def _keepsake(tree: Tree) -> str | None:
    """The tree as a file, which the page can still hand to the user once its host has gone."""
    if len(tree) * _BYTES_A_NODE > _LONGEST_KEEPSAKE:
        return None
    text = json.dumps(tree_to_dict(tree), separators=(",", ":"))
    return text if len(text) <= _LONGEST_KEEPSAKE else None


def _origin(tree: Tree, name: str) -> str:
    """What the name in the heading leaves out. The patient comes first, so as never to be cut."""
    told: list[str] = []
    for part in filter(None, (tree.patient, tree.name, tree.file)):
        if all(part not in earlier for earlier in (name, *told)) and PurePath(part).stem != name:
            told.append(part)
    return " · ".join(told)


def _respelling(comparison: Comparison) -> dict[str, Any] | None:
    """The one step that matches labels which look like one mutation."""
    headline = comparison.headline
    if not headline.rename:
        return None
    return {
        "rename": headline.rename,
        "action": words.respell_action(len(headline.rename)),
        "effect": said(words.respell_effect(headline.rename)),
    }


def _result(state: EditorState) -> dict[str, Any]:
    """Where there are strays, the distance that leads is that of the structure."""
    answer, comparison = state.answer, state.answer.so_far()
    leading, headline = comparison.structure.comparison, comparison.headline
    agreement, respelling = comparison.agreement, respelling_of(headline)
    findings = Findings(comparison, names=list(names_of(state.history.now).values()))
    beside_badge = [*headline.warnings, *([respelling] if respelling else [])]
    basis = [x for x in headline.details if x.code == "summary-basis"]
    is_open = not answer.settled and not leading.rearrangement.lower_bound
    result = {
        **_distance(leading, answer),
        "grade": "searching" if is_open and leading.rearrangement.distance else findings.grade,
        "headline": said(findings.verdict),
        "details": said(" ".join(map(str, findings.key_points or basis))),
        "warnings": list(dict.fromkeys(map(said, beside_badge))),
        "agreed": [agreement.agreed, agreement.upper_bound],
        "shared": agreement.shared,
        "strays": _strays(comparison, answer),
        "disputed": _disputed(comparison),
        "caveats": [said(x) for x in further_caveats(comparison) if x not in beside_badge],
    }
    return result | differences_list(state, findings) | script_list(state, findings)


def _distance(comparison: Comparison, answer: Answer) -> dict[str, Any]:
    script = comparison.rearrangement
    return {
        "distance": [script.lower_bound, script.distance],
        "exact": script.exact and comparison.agreement.exact,
        "searching": not answer.settled,
        "stopped": script.stopped,
    }


def _strays(comparison: Comparison, answer: Answer) -> dict[str, Any] | None:
    """How many there are, and the count of changes that includes them."""
    if not comparison.has_strays:
        return None
    structure = comparison.structure
    count = {"count": len(structure.strays), "share": percent(structure.stray_share)}
    return count | _distance(comparison, answer)


def _disputed(comparison: Comparison) -> dict[str, Any] | None:
    cells = comparison.cells
    if cells.largest is None:
        return None
    figures = sum(len(tree.samples) for tree in (cells.a, cells.b) if tree is not None)
    return {"share": percent(cells.largest), "isLargest": figures > 1 and cells.largest > 0}
