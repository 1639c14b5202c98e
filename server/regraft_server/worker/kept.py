"""What handles hold, other than a rendered file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from regraft import Comparison, Tree
from regraft.editor.state import EditorState
from regraft.render.topics.comparison import groups_of
from regraft.render.topics.parts import Groups


@dataclass(frozen=True)
class Kept:
    """Some trees, or the results of one call. The engine's table of kinds presents them.

    Attributes:
        results: the one that leads comes first.
        trees: what the handle stands for as a tree argument, and what its `#` picks from.
        groups: the trees that a question about a label is answered from.
        asked: `highlight`, `clonal` and `tree_names`, which hold for its follow-ups too.
        origin: the arguments that read the first of two trees again, with all of its file.
        is_keyed: its JSON has each result under the name of its kind.
        lacks: a sentence on what such a handle usually has, and this one does not.
    """

    results: tuple[Any, ...] = ()
    trees: Sequence[Tree] = ()
    groups: Groups = field(default_factory=dict)
    asked: dict[str, Any] = field(default_factory=dict)
    origin: dict[str, Any] = field(default_factory=dict)
    is_keyed: bool = False
    lacks: str = ""

    @classmethod
    def of_trees(cls, trees: Sequence[Tree]) -> "Kept":
        return cls((), list(trees), {"the trees" if trees[1:] else "the tree": list(trees)})

    @classmethod
    def of_comparison(cls, comparison: Comparison, **more: Any) -> "Kept":
        return cls((comparison,), [comparison.a, comparison.b], groups_of(comparison), **more)


@dataclass(frozen=True)
class KeptEditor:
    """`serial` counts the states that a handle has held, so that a page can tell the latest."""

    state: EditorState
    serial: int = 1

    @property
    def on_show(self) -> Kept:
        """The comparison; or the two trees, if they cannot be compared."""
        if comparison := self.state.answer.best:
            return Kept.of_comparison(comparison)
        return Kept.of_trees(list(self.state.trees.values()))
