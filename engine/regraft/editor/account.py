"""What the user did and what came of it, in a few sentences: for an assistant, and for a still."""

from regraft.editor.drawings import said
from regraft.editor.history import SIDES
from regraft.editor.state import EditorState
from regraft.render.cells import shortened
from regraft.wording.editor import tree_record

_MOST_EDITS_TOLD = 4  # for each tree
_LONGEST_RESULT = 700


def account_of(state: EditorState) -> str:
    """Each tree's origin and latest edits, then the result, in about 2,000 characters at most."""
    history, answer = state.history, state.answer
    lines = []
    for side in SIDES:
        is_replaced = history.is_replaced(side)
        told = tree_record(side, state.trees[side], _MOST_EDITS_TOLD, is_replaced=is_replaced)
        lines.append(said(told))
    if (match := history.now.match) != "exact":
        lines.append(f"Labels are matched by {match}.")
    if answer.best is None:
        result = f"They cannot be compared: {answer.problem}"
    elif answer.settled:
        result = answer.best.summary
    else:
        script = answer.best.rearrangement
        result = (
            f"The search is still running. They are {script.lower_bound:,} to "
            f"{script.distance:,} changes apart."
        )
    return "\n".join(
        ["The editor now holds these trees.", *lines, shortened(said(result), _LONGEST_RESULT)]
    )
