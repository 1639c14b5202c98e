"""How to read each tree of a pair, of which either may have been read already."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from regraft.base.errors import RegraftError
from regraft.base.option_names import option
from regraft.formats import Reading
from regraft.formats.frames import is_object_of_trees

# The options that each tree may have for itself, as `clusters_a` and `clusters_b`.
OF_EITHER_TREE = ("clusters", "columns", "prevalence")


def readings(sources: Sequence[object], shared: Reading, own: Mapping[str, Any]) -> list[Reading]:
    """One for each source. An option that would reach no file or text is refused, not ignored."""
    unread = [side for side, source in zip("ab", sources, strict=False) if _is_unread(source)]
    idle = [] if unread else list(shared.given())
    chosen = []
    for side in "ab":
        given = {x: own[f"{x}_{side}"] for x in OF_EITHER_TREE if own[f"{x}_{side}"] is not None}
        chosen.append(replace(shared, **given))
        if side not in unread:
            idle += [f"{name}_{side}" for name in given]
    if idle:
        raise RegraftError(
            f"{option(idle[0])} is for files and text, but there is no tree here that is not read "
            "already. Give it where the tree is read."
        )
    return chosen[: len(sources)]


def _is_unread(source: object) -> bool:
    return isinstance(source, str | bytes | os.PathLike) or is_object_of_trees(source)
