"""Whole pictures of comparisons, trees and steps, and the choice between the two views."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from math import inf
from typing import Literal, get_args

from regraft.base.errors import RegraftError
from regraft.base.printable import printable
from regraft.model.tree import Tree
from regraft.render.picture.aligned.column import PITCH
from regraft.render.picture.aligned.view import NodeChoices, rows_figure
from regraft.render.picture.figure import Figure
from regraft.render.picture.framing import TreeHeading
from regraft.render.picture.model import EdgeNotes
from regraft.render.picture.pages import pages_of
from regraft.render.picture.scene import Drawable, step_scene, tree_scene
from regraft.render.picture.scene_clones import by_clones
from regraft.render.picture.scene_pairs import agreement_scenes, comparison_scenes, marked_agreement
from regraft.render.picture.sheet import Sheet
from regraft.render.picture.svg import figure_svg
from regraft.results.agreement import Agreement
from regraft.results.comparison import Comparison, prepared_of
from regraft.results.naming import tree_names
from regraft.wording.phrases import counted

View = Literal["auto", "aligned", "boxed"]
Spell = Callable[[str], str]
_Nodes = Mapping[str, Collection[int]] | None

# Beyond these nodes, and labels in a node, the eye cannot match two trees of boxes without ribbons.
_SMALL_PAIR = 12, 3
_SMALL_TREE = 40, 6
# In a pane that scrolls: the rows that need no folding, those of a folded tree, and the most.
_SCROLLED_WHOLE, _SCROLLED_FOLDED, _SCROLLED_MOST = 120, 60, 200


def default_view(
    comparison: Comparison, max_width: float | None = None, max_height: float | None = None
) -> Literal["aligned", "boxed"]:
    """Boxes for two small trees that fit side by side with every label; else the aligned view."""
    if max(len(comparison.a), len(comparison.b)) > _SMALL_PAIR[0]:
        return "aligned"  # without waiting for the agreement
    scenes = list(agreement_scenes(comparison, marked_agreement(comparison)).values())
    sheet = Sheet(scenes, _headings(comparison, None, str), "", max_width, max_height)
    return "boxed" if sheet.boxes_if_whole(*_SMALL_PAIR) else "aligned"


def comparison_svg(
    comparison: Comparison,
    *,
    view: View = "auto",
    edits: bool = False,
    strays: bool = False,
    names: Sequence[str] | None = None,
    highlight: Iterable[str] = (),
    keep: Iterable[str] = (),
    caption: bool = True,
    max_width: float | None = None,
    max_height: float | None = None,
    fold: bool = True,
    spell: Spell = str,
) -> str:
    """The two trees as given, with the exceptions to their agreement marked.

    Where there are strays, clones are shown by name and size, and those that moved are marked.

    Args:
        edits: mark the script's edits instead, numbered as in the text.
        strays: draw a faint ribbon for all strays, and not only for those that are named.
        names: the two headings; by default, the trees' own names.
        highlight: labels to pick out, and to draw whatever else folds.
        keep: labels to draw whatever else folds, such as those that a text names.
        caption: say above the trees how far they agree.
        max_width: in pixels; 700 by default.
        max_height: agreed runs fold to keep within it, and then the smallest exceptions. By
            default agreed runs fold at about a page, and exceptions at three.
        fold: False draws every node and every label, however large that makes the picture.
        spell: rewrites users' text before it is measured; for PNG and PDF, `raster.drawable`.
    """
    if edits:
        scenes = comparison_scenes(comparison, highlight, keep)
    else:
        agreement = marked_agreement(comparison)
        scenes = agreement_scenes(
            comparison, agreement, highlight, keep, strays=strays, whole=not fold
        )
    headings = _headings(comparison, names, spell)
    said = _caption(comparison) if caption and not edits else ""
    sheet = Sheet(list(scenes.values()), headings, said, max_width, max_height, fold, spell)
    figure = _in_view(sheet, view, _SMALL_PAIR)
    return figure_svg(figure, sheet.width, printable(f"Two trees compared. {comparison.summary}"))


def comparison_pages(
    comparison: Comparison,
    *,
    page_height: float,
    most_pages: int = 4,
    names: Sequence[str] | None = None,
    highlight: Iterable[str] = (),
    keep: Iterable[str] = (),
    max_width: float | None = None,
    spell: Spell = str,
) -> list[str]:
    """The aligned view, cut between rows into pages. What `most_pages` cannot hold folds."""
    scenes = list(
        agreement_scenes(comparison, marked_agreement(comparison), highlight, keep).values()
    )
    sheet = Sheet(
        scenes, _headings(comparison, names, spell), "", max_width, page_height, True, spell
    )
    pages = pages_of(sheet, most_pages)
    return [
        figure_svg(page, sheet.width, f"Two trees compared, part {number} of {len(pages)}.")
        for number, page in enumerate(pages, 1)
    ]


def aligned_figure(
    comparison: Comparison,
    agreement: Agreement | None,
    *,
    edits: bool = False,
    strays: bool = False,
    names: Sequence[str] | None = None,
    highlight: Iterable[str] = (),
    keep: Iterable[str] = (),
    max_width: float = 700,
    max_height: float | None = None,
    fold: bool = True,
    opened: _Nodes = None,
    closed: _Nodes = None,
    expanded: _Nodes = None,
    framed: bool = True,
) -> Figure:
    """The aligned view for a pane that scrolls. With no `agreement` yet, every ribbon is grey.

    Args:
        max_height: gaps and further lines of names give way, if that makes it fit.
        edits, strays, keep: as for `comparison_svg`.
        opened, closed, expanded: as for `comparison_layout`.
        framed: with headings and legend.
    """
    if edits:
        sides = comparison_scenes(comparison, highlight, keep)
    else:
        sides = agreement_scenes(
            comparison, agreement, highlight, keep, strays=strays, expanded=expanded, whole=not fold
        )
    scenes = list(sides.values())
    sheet = Sheet(scenes, _headings(comparison, names, str), "", max_width)
    choices = [
        NodeChoices(*((nodes or {}).get(side, ()) for nodes in (opened, closed, expanded)))
        for side in "ab"
    ]
    width = sheet.room if framed else max_width
    rows = max(len(scene.parents) for scene in scenes)
    usual = _SCROLLED_WHOLE if rows <= _SCROLLED_WHOLE else _SCROLLED_FOLDED
    room = sheet.room_for_rows(usual * PITCH, _SCROLLED_MOST * PITCH) if fold else None
    figure = rows_figure(scenes, room, width, max_height or inf, choices, scrolls=True)
    return sheet.framed_rows(figure) if framed else figure


def tree_svg(
    tree: Drawable,
    *,
    view: View = "auto",
    edge_notes: EdgeNotes | None = None,
    name_clones: bool = False,
    name: str | None = None,
    highlight: Iterable[str] = (),
    max_width: float | None = None,
    max_height: float | None = None,
    fold: bool = True,
    spell: Spell = str,
) -> str:
    """One Tree or Forest, under the heading `name`. Other arguments are as for `comparison_svg`.

    Args:
        edge_notes: for a node's position or name, the text on the edge above it, or that text and
            a strength from 0 to 1, which sets the edge's thickness.
        name_clones: show a Tree's large clones by name and size, and not by some of their labels.
    """
    scene = tree_scene(tree, highlight=highlight, edge_notes=edge_notes)
    if name_clones and isinstance(tree, Tree):
        scene = by_clones(scene, tree)
    title = f"A {'tree' if isinstance(tree, Tree) else 'forest'} of {counted(len(tree), 'node')}."
    heading = TreeHeading(spell(printable(name or "")))
    sheet = Sheet([scene], [heading], "", max_width, max_height, fold, spell)
    return figure_svg(_in_view(sheet, view, _SMALL_TREE), sheet.width, title)


def step_svg(
    comparison: Comparison,
    step: int,
    *,
    view: View = "auto",
    max_width: float | None = None,
    max_height: float | None = None,
    fold: bool = True,
    spell: Spell = str,
) -> str:
    """The first forest after one of the four steps, with that step's cuts or relabelling marked."""
    scene = step_scene(comparison, step)
    done = comparison.approximation.steps[int(step) - 1]
    work = f"{counted(done.size, 'label')} relabelled" if step == 4 else counted(done.size, "cut")
    heading = TreeHeading(f"After step {done.step}: {work}")
    sheet = Sheet([scene], [heading], "", max_width, max_height, fold, spell)
    figure = sheet.boxes() if view == "auto" else _in_view(sheet, view, _SMALL_TREE)
    if view == "auto" and figure.width > sheet.width:
        figure = sheet.rows()
    return figure_svg(figure, sheet.width, printable(done.summary.sentence))


def _in_view(sheet: Sheet, view: View, small: tuple[int, int]) -> Figure:
    if not (isinstance(view, str) and view in get_args(View)):
        raise RegraftError(
            f'There is no view {view!r}. The views are "auto", "aligned" and "boxed".'
        )
    if view == "boxed":
        return sheet.boxes()
    return (view == "auto" and sheet.boxes_if_whole(*small)) or sheet.rows()


def _headings(
    comparison: Comparison, names: Sequence[str] | None, spell: Spell
) -> list[TreeHeading]:
    if names is None:
        names = tree_names(comparison.a, comparison.b)
    if (
        isinstance(names, str | bytes | Mapping)
        or not isinstance(names, Collection)
        or len(names) != 2
    ):
        raise RegraftError("Give two names, one for each tree.")
    return [
        TreeHeading(spell(printable(str(name))), counted(sum(map(bool, side.labels)), "clone"))
        for name, side in zip(names, prepared_of(comparison).sides.values(), strict=True)
    ]


def _caption(comparison: Comparison) -> str:
    if comparison.has_strays:
        structure = comparison.structure
        strays = counted(sum(x.size for x in structure.overlaps if not x.main), "stray mutation")
        changes = counted(structure.distance, "change")
        if not structure.exact:
            changes = f"{structure.lower_bound:,} to {changes}"
        return f"Without {strays}, they are {changes} apart"
    agreement = comparison.agreement
    shared = counted(agreement.shared, "shared mutation")
    if agreement.agreed == agreement.shared > 1:
        return f"They agree on all {shared}"
    return f"They agree on {'' if agreement.exact else 'at least '}{agreement.agreed:,} of {shared}"
