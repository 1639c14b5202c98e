"""The forests of the paper's section 2: one label a node, any number of roots."""

from collections.abc import Iterator, Mapping
from typing import Any

from regraft.base.errors import RegraftError, quoted
from regraft.model.arrays import NO_PARENT, permuted
from regraft.model.validation import checked_depths, checked_permutation, indexed


class Forest(Mapping[str, str | None]):
    """An immutable `{label: parent or None}` without cycles. Operations return a new forest."""

    def __init__(self, parents: Mapping[Any, Any]) -> None:
        self._names, self._parents = indexed(parents)
        checked_depths(self._parents, self._names)
        self._index = {name: node for node, name in enumerate(self._names)}

    def __getitem__(self, label: str) -> str | None:
        parent = self._parents[self._index[label]]
        return None if parent == NO_PARENT else self._names[parent]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"Forest({dict(self)!r})"

    def cut(self, node: str) -> "Forest":
        """Remove the edge above `node`, which becomes a root. It must not be one already.

        This is the paper's cut operation, v † u (section 2).
        """
        if self._parents[self._find(node)] == NO_PARENT:
            raise RegraftError(f"{quoted(node)} is a root, so there is no edge above it to cut.")
        return Forest({**self, str(node): None})

    def permute(self, permutation: Mapping[str, str]) -> "Forest":
        """Rename each key to its value; the values must be the keys in another order.

        This is the paper's permutation operation π (section 1).
        """
        parents = permuted(self._parents, checked_permutation(permutation, self._names, self._find))
        return Forest(parent_names(self._names, parents.tolist()))

    def _find(self, label: str) -> int:
        if str(label) not in self._index:
            raise RegraftError(f"The forest has no label {quoted(label)}. Check the spelling.")
        return self._index[str(label)]


def parent_names(names: tuple[str, ...], parents: list[int]) -> dict[str, str | None]:
    """`{name: its parent's name or None}`."""
    name_or_none = (*names, None)
    return dict(zip(names, map(name_or_none.__getitem__, parents), strict=True))
