"""The views as SVG and as text, for a notebook without a kernel and for the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass

from IPython.core.getipython import get_ipython

from regraft.editor.drawings import said
from regraft.editor.editing import names_of
from regraft.editor.state import EditorState
from regraft.editor.transfers import picture_of
from regraft.render import tree_svg
from regraft.results.comparison import Comparison
from regraft.results.summary import further_caveats
from regraft.wording.editor import tree_record

_UNFINISHED = "This was drawn before the search had ended."
_EDITED = "These trees were edited after they were loaded."
_MOST_LISTED = 50


@dataclass(frozen=True)
class Still:
    """A picture, the sentences that it must not be shown without, and all of it as text.

    Attributes:
        listed: what the numbers in the picture refer to.
    """

    svg: str
    sentences: list[str]
    text: str
    listed: Sequence[str] = ()


def editor_still(state: EditorState) -> Still:
    """The code above a still names the trees as loaded, so it says first what was edited."""
    from regraft.render.terminal import result_text

    answer, opening = state.answer, []
    if state.history.now.edited_sides:
        opening.append(_EDITED)
    for side, tree in state.trees.items():
        is_replaced = state.history.is_replaced(side)
        if tree.history or is_replaced:
            opening.append(said(tree_record(side, tree, _MOST_LISTED, is_replaced=is_replaced)))
    if state.history.now.match != "exact":
        opening.append(f"Labels are matched by {state.history.now.match}.")
    if not answer.settled:
        opening.append(_UNFINISHED)
    if (best := answer.best) is None:
        sentences = [*opening, said(answer.problem)]
        name = names_of(state.history.now)["a"]
        return Still(tree_svg(state.trees["a"], name=name), sentences, "\n".join(sentences))
    script = best.rearrangement.edits if state.marks_edits else []
    listed = [said(f"{edit.number}. {edit.sentence}") for edit in script[:_MOST_LISTED]]
    if len(script) > len(listed):
        listed.append(f"{len(script) - len(listed):,} more edits are in the comparison.")
    text = "\n".join([*opening, result_text(best)])
    return Still(str(picture_of(state)), [*opening, *verdict(best)], text, listed)


def verdict(comparison: Comparison) -> list[str]:
    return list(map(said, [comparison.summary, *further_caveats(comparison)]))


def in_terminal() -> bool:
    return getattr(get_ipython(), "kernel", None) is None
