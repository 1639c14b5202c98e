"""The steps in a tree's record of what was done to it. `wording/history.py` words them."""

from collections.abc import Sequence
from typing import Any

from regraft.model.labels import loss_label

_MOST_NAMED = 3


def described(
    gained: Sequence[str], lost: Sequence[str], name: str, clone: str | None, touched: str | None
) -> dict[str, Any]:
    """A node as a step names it, so that a clone is never taken for one of its mutations.

    Args:
        name: what it is called if it holds nothing.
        clone: what its tool calls it.
        touched: the label by which the user chose it, which then comes first.
    """
    held = [*gained, *map(loss_label, lost)]
    if touched in lost and touched not in gained:
        touched = loss_label(str(touched))
    chosen = [label for label in held if label == touched][:1]
    others = [label for label in held[: _MOST_NAMED + 1] if label != touched]
    return {
        "labels": (chosen + others)[:_MOST_NAMED] if held else [name],
        "mutations": len(gained),
        "losses": len(lost),
        "clone": clone,
        "touched": bool(chosen),
    }
