"""The checks that make a parent array a forest, shared by every way of building one."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.model.arrays import NO_PARENT, IntArray, depths


def parent_array(parents: object) -> IntArray:
    """A read-only copy of the parents, each a node's index or -1."""
    try:
        given = np.asarray(parents)
    except ValueError:
        given = np.asarray(None)
    if given.size == 0:
        raise RegraftError("A tree needs at least one node, and none was given.")
    if given.ndim != 1 or given.dtype.kind not in "iu":
        raise RegraftError("Parents must be a flat list of whole numbers, such as [-1, 0, 0].")
    if given[given.argmin()] < NO_PARENT or given[given.argmax()] >= len(given):
        outside = np.flatnonzero((given < NO_PARENT) | (given >= len(given)))
        raise RegraftError(
            f"The parent of node {outside[0]} is {given[outside[0]]}, which is no node. "
            f"Use 0 to {len(given) - 1}, or -1 for the root."
        )
    array = given.astype(np.int64)
    array.flags.writeable = False
    return array


def indexed(parents: Mapping[Any, Any]) -> tuple[tuple[str, ...], IntArray]:
    """The names and the parent array of `{label: parent or None}`; labels become text."""
    if not isinstance(parents, Mapping):
        raise RegraftError(
            f"Expected {{label: parent or None}}, but got a {type(parents).__name__}."
        )
    names = tuple(map(str, parents))
    require_distinct(names)
    index = {name: position for position, name in enumerate(names)}
    try:
        above = [NO_PARENT if parent is None else index[str(parent)] for parent in parents.values()]
    except KeyError as missing:
        raise RegraftError(
            f"The parent {quoted(missing.args[0])} has no entry of its own. "
            "Add one; a root's parent is None."
        ) from None
    return names, parent_array(above)


def require_distinct(names: Sequence[str]) -> None:
    if len(set(names)) < len(names):
        repeated = [name for name, count in Counter(names).items() if count > 1]
        raise RegraftError(
            f"Two nodes are named {quoted_sample(repeated)}. Give each its own name."
        )


def checked_depths(parents: IntArray, names: Sequence[str] | None) -> IntArray:
    """Each node's depth; refuses a cycle and names its nodes."""
    depth = depths(parents)
    if depth[depth.argmin()] >= 0:
        return depth
    node, seen = int(depth.argmin()), dict[int, int]()
    while node not in seen:
        seen[node] = len(seen)
        node = int(parents[node])
    cycle = [names[member] if names else member for member in list(seen)[seen[node] :]]
    raise RegraftError(
        f"There is a cycle through {quoted_sample(cycle)}: a node cannot be its own ancestor. "
        "Remove one of those edges."
    )


def checked_permutation(
    given: Mapping[str, str], names: Sequence[str], find: Callable[[str], int]
) -> IntArray:
    """The whole permutation that sends each key to its value and fixes every other node."""
    advice = "To swap A and B, give {'A': 'B', 'B': 'A'}."
    if not isinstance(given, Mapping):
        raise RegraftError(f"A permutation is a mapping, not a {type(given).__name__}. {advice}")
    mapping = {find(old): find(new) for old, new in given.items()}
    unmatched = sorted(set(mapping).symmetric_difference(mapping.values()))
    if unmatched:
        raise RegraftError(
            "A permutation must hand out exactly the labels that it takes, which fails for "
            f"{quoted_sample([names[node] for node in unmatched])}. {advice}"
        )
    permutation = np.arange(len(names))
    permutation[list(mapping)] = list(mapping.values())
    return permutation
