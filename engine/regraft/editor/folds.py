"""What the user has folded and opened in one tree. Nodes go by their ids, which outlast edits."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from regraft.base.errors import RegraftError
from regraft.model.arrays import depths, path_to_root
from regraft.model.tree import Tree

_OPENED_AT_ONCE = 60


@dataclass(frozen=True)
class Folds:
    """The three sets that `regraft.render.tree_layout` takes."""

    opened: frozenset[str] = frozenset()
    closed: frozenset[str] = frozenset()
    expanded: frozenset[str] = frozenset()

    def positions(self, tree: Tree) -> dict[str, list[int]]:
        return {
            choice: [node for node, name in enumerate(tree.ids) if name in ids] if ids else []
            for choice, ids in vars(self).items()
        }

    def closing(self, tree: Tree, node: int) -> "Folds":
        return replace(self, closed=self.closed | {tree.ids[node]})

    def toggling_labels(self, tree: Tree, node: int) -> "Folds":
        return replace(self, expanded=self.expanded ^ {tree.ids[node]})

    def opening(self, tree: Tree, nodes: Sequence[int]) -> "Folds":
        """With these nodes drawn. Of very many, the highest."""
        highest = sorted(nodes, key=depths(tree.parents).__getitem__)[:_OPENED_AT_ONCE]
        closed = self.closed
        if closed:
            above = (at for at in path_to_root(tree.parents, highest[0]) if at != highest[0])
            closed -= {tree.ids[at] for at in above}
        return replace(self, opened=self.opened | {tree.ids[at] for at in highest}, closed=closed)

    def keeping_in_view(self, old: Tree, new: Tree, names: Iterable[str]) -> "Folds":
        """What an edit names must not vanish into a fold, nor must the place that it left."""
        folds = self
        for name in names:
            with suppress(RegraftError):  # a new label is not in the old tree
                folds = replace(folds, opened=folds.opened | {old.ids[old.find(name)]})
            with suppress(RegraftError):
                folds = folds.opening(new, [new.find(name)])
        return folds
