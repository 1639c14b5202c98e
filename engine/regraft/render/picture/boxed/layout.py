"""Layouts for whoever draws their own picture, such as the notebook editor."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from regraft.render.picture.boxed.boxes import Layout
from regraft.render.picture.boxed.draft import BoxDraft, Detail
from regraft.render.picture.folding import Room
from regraft.render.picture.model import Mark
from regraft.render.picture.scene import Drawable, step_scene, tree_scene
from regraft.render.picture.scene_pairs import agreement_scenes, comparison_scenes

if TYPE_CHECKING:
    from regraft.results.agreement import Agreement
    from regraft.results.comparison import Comparison

_WHOLE = Detail(None, None, 18)
_ROOMY = Detail(Room(named=200, boxes=80, levels=24), 4, 18)


def tree_layout(
    tree: Drawable,
    *,
    marks: Mapping[str, Mark] | None = None,
    like: Drawable | None = None,
    short: Mapping[str, str] | None = None,
    highlight: Iterable[str] = (),
    fold: bool = True,
    opened: Collection[int] = (),
    closed: Collection[int] = (),
    expanded: Collection[int] = (),
    max_width: float | None = None,
) -> Layout:
    """The layout of a Tree, a Forest or a `{label: parent or None}`.

    Args:
        marks: what happened to some of the labels.
        like: another tree, whose order of siblings to follow.
        short: names to show for labels, such as `short_unit_names`; by default, their genes.
        highlight: labels that are drawn whatever else folds.
        fold: fold a large tree, and cut long lists of labels.
        opened: the positions of nodes to draw in any case. To open a fold, give its `nodes`.
        closed: nodes below which everything folds.
        expanded: nodes that list all their labels.
        max_width: the trees of a forest that would exceed it go on in a further row.
    """
    scene = tree_scene(tree, marks=marks, highlight=highlight, like=like)
    if short is not None:
        scene = replace(scene, short=short)
    return BoxDraft(scene, _ROOMY if fold else _WHOLE, opened, closed, expanded).tidy(max_width)


def step_layout(
    comparison: "Comparison",
    step: int,
    *,
    fold: bool = True,
    opened: Collection[int] = (),
    closed: Collection[int] = (),
    expanded: Collection[int] = (),
    max_width: float | None = None,
) -> Layout:
    """The layout of `comparison.approximation.forest_after(step)`, with that step's work marked."""
    scene = step_scene(comparison, step)
    return BoxDraft(scene, _ROOMY if fold else _WHOLE, opened, closed, expanded).tidy(max_width)


def comparison_layout(
    comparison: "Comparison",
    *,
    agreement: "Agreement | None" = None,
    edits: bool | None = None,
    strays: bool = False,
    highlight: Iterable[str] = (),
    keep: Iterable[str] = (),
    fold: bool = True,
    opened: Mapping[str, Collection[int]] | None = None,
    closed: Mapping[str, Collection[int]] | None = None,
    expanded: Mapping[str, Collection[int]] | None = None,
    max_width: float | None = None,
) -> dict[str, Layout]:
    """The layouts of the trees "a" and "b" as given, each with its own origin and `max_width`.

    They are marked as by `comparison_svg`; by default, with the edits if there is no `agreement`.
    The other arguments are those of `tree_layout`, with the nodes listed under "a" and "b".
    """
    detail, choices = _ROOMY if fold else _WHOLE, (opened or {}, closed or {}, expanded or {})
    if edits or (edits is None and agreement is None):
        scenes = comparison_scenes(comparison, highlight, keep)
    else:
        scenes = agreement_scenes(
            comparison, agreement, highlight, keep, strays=strays, expanded=expanded, whole=not fold
        )
    return {
        side: BoxDraft(scene, detail, *(nodes.get(side, ()) for nodes in choices)).tidy(max_width)
        for side, scene in scenes.items()
    }
