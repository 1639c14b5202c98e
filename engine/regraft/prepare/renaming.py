"""Rule 1: the user's own renames."""

from collections.abc import Mapping
from numbers import Integral

from regraft.base.errors import RegraftError, quoted
from regraft.model.tree import Tree


def checked_renames(rename: Mapping[str, str] | None) -> dict[str, str]:
    if rename is not None and not isinstance(rename, Mapping):
        raise RegraftError("`rename` must map old labels to new ones, such as {'NTRK': 'NTRK1'}.")
    for old, new in (rename or {}).items():
        # A table's empty cell comes as None or NaN, and as text it would merge all such labels.
        if not isinstance(new, str | Integral) or new == "":
            raise RegraftError(
                f"`rename` maps {quoted(old)} to {quoted(new)}, which is no label. "
                "Give it a new name, or leave it out."
            )
    return {str(old): str(new) for old, new in (rename or {}).items()}


def renamed(tree: Tree, renames: Mapping[str, str]) -> Tree:
    """For one comparison, whose result tells the renames. `edits.rename_labels` records them."""
    return tree.relabelled(renames)
