"""The player's frames: the prepared first tree on its way to the second."""

from collections.abc import Mapping
from typing import Any

from regraft.editor.drawings import Contents, drawings, is_crowded, said
from regraft.editor.lists import MOST_LISTED, of_clones, sign_figure
from regraft.model.tree import Tree
from regraft.render import Layout, Mark, boxed_figure, short_unit_names, step_layout, tree_layout
from regraft.render.picture.marks import marks_of
from regraft.render.picture.model import Status
from regraft.results.comparison import Comparison
from regraft.results.replay import after_edits
from regraft.wording.editor import step_leaves
from regraft.wording.four_steps import overview


def script_frame(
    comparison: Comparison, position: int, titles: Mapping[str, str]
) -> dict[str, Any]:
    """The first tree after this many edits, beside the second. `titles` name some units."""
    edits = comparison.rearrangement.edits[:position]
    marks = marks_of(edits)
    # The next edit's nodes are drawn already, so that they can be seen to move.
    nearby = comparison.rearrangement.edits[max(0, position - 1) : position + 1]
    in_view = {label for edit in nearby for label in edit.labels}
    trees = {"a": after_edits(comparison, position), "b": _prepared(comparison, "b")}
    layouts = {
        side: _layout(comparison, tree, trees["b"], marks, in_view, titles)
        for side, tree in trees.items()
    }
    return _drawings(trees, layouts) | {
        "labels": list(edits[-1].labels) if edits else [],
        "sentence": said(of_clones(edits[-1].trace, titles)) if edits else None,
    }


def step_frame(comparison: Comparison, position: int, width: int) -> dict[str, Any]:
    """The first forest after this many of the paper's four steps, with the last one's reasons.

    Its trees wrap into rows, in half of the stage's `width`.
    """
    trees = {side: _prepared(comparison, side) for side in ("a", "b")}
    first, steps = trees["a"], comparison.approximation.steps
    layouts = {
        "a": step_layout(comparison, position, fold=is_crowded(first), max_width=width / 2)
        if position
        else _layout(comparison, first, first, {}, set()),
        "b": _layout(comparison, trees["b"], first, {}, set()),
    }
    reasons = _step_reasons(comparison, position)
    return _drawings(trees, layouts) | {
        "labels": [],
        "sentence": None,
        "steps": [said(step.summary) for step in steps],
        "overview": overview(comparison.approximation.size),
        "reasonCount": len(reasons),
        "reasons": [
            {
                "sign": status and sign_figure(status, None),
                "labels": [label],
                "sentence": said(reason),
            }
            for status, label, reason in reasons[:MOST_LISTED]
        ],
    }


def step_reasons(comparison: Comparison, position: int, label: str) -> list[str]:
    """What one of the four steps did to a label, whatever the shortest script does to it."""
    own = [
        (x, reason) for x, about, reason in _step_reasons(comparison, position) if about == label
    ]
    sentences = [said(reason) for _, reason in own]
    if not any(status for status, _ in own):
        sentences.insert(0, said(step_leaves(label, position)))
    earlier = comparison.approximation.steps[: max(0, position - 1)]
    for step in earlier:
        cuts = (cut for cut in step.cuts if cut.node == label)
        sentences += (said(f"Step {step.step}: {cut.reason}") for cut in cuts)
    return sentences


def _step_reasons(comparison: Comparison, position: int) -> list[tuple[Status | None, str, object]]:
    """Each with its mark, if it has one, and the label that it is about."""
    if not position:
        return []
    step = comparison.approximation.steps[position - 1]
    reasons: list[tuple[Status | None, str, object]] = []
    reasons += [("cut", cut.node, cut.reason) for cut in step.cuts]
    for detail in step.details:
        if position == 4:
            reasons.append(("relabelled", detail.evidence["becomes"], detail))
        else:
            reasons.append((None, detail.evidence["family"], detail))
    return reasons


def _prepared(comparison: Comparison, side: str) -> Tree:
    return Tree.from_parents(comparison.trees[side])


def _layout(
    comparison: Comparison,
    tree: Tree,
    like: Tree,
    marks: dict[str, Mark],
    in_view: set[str],
    titles: Mapping[str, str] | None = None,
) -> Layout:
    opened = [node for node, name in enumerate(tree.ids) if name in in_view]
    return tree_layout(
        tree,
        marks=marks,
        like=like,
        fold=is_crowded(tree),
        opened=opened,
        short={**short_unit_names(comparison), **(titles or {})},
    )


def _drawings(trees: dict[str, Tree], layouts: dict[str, Layout]) -> dict[str, Any]:
    figures = {side: boxed_figure(layouts[side], side, trees[side].ids) for side in trees}
    return drawings(figures, {side: Contents.plain(tree) for side, tree in trees.items()})
