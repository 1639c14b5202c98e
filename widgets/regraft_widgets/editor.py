"""The tree editor, as Python sees it."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import traitlets

from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.base.errors import RegraftError
from regraft.base.files import write_file
from regraft.editor import assets
from regraft.editor.answer import TimeLimit, seconds_of
from regraft.editor.editing import edited, matching, put_as_in_other
from regraft.editor.history import SIDES, History, Moment
from regraft.editor.saved_state import read_state, state_text
from regraft.editor.state import asking_again, checked_time_limit, in_view, opened
from regraft.editor.transfers import loaded
from regraft.formats import Reading, TreeLike, as_tree
from regraft.formats.decoding import load
from regraft.formats.document import ClusterSource, NameSource, PrevalenceSource
from regraft.formats.faults import naming
from regraft.formats.roles import ColumnSource
from regraft.model.edits import rename_labels
from regraft.model.tree import Tree
from regraft.prepare.renaming import checked_renames
from regraft.prepare.spelling import checked_match
from regraft.results.comparison import Comparison
from regraft_widgets.canvas import Canvas
from regraft_widgets.readings import readings
from regraft_widgets.stills import Still, editor_still, in_terminal
from regraft_widgets.workbench import Listeners, Workbench

_WAIT_FOR_STILL = 1.0


class _DefaultSeconds(float):
    """Tells the default time limit from the same number that a user has given."""


UNSET_TIME_LIMIT = _DefaultSeconds(DEFAULT_TIME_LIMIT)


class _TreeTrait(traitlets.TraitType[Tree, TreeLike]):
    """A window on the history, so that the observers of one tree never see the other outdated."""

    def get(self, obj: Any, cls: type[Any] | None = None) -> Tree:
        tree: Tree = obj._bench.history.now.trees[self.name]
        return tree

    def set(self, obj: Any, value: TreeLike) -> None:
        tree, side = as_tree(value), str(self.name)
        obj._bench.apply(lambda state: loaded(state, side, tree))


class TreeEditor(Canvas):
    """Two trees to edit on screen or from Python, with their distance kept up to date.

    Every edit names its side, "a" or "b", and its nodes by a label, a name or an anytree node. One
    that is impossible raises a RegraftError and changes nothing. The objects given are never
    changed; `editor.a.to_anytree()` gives new anytree nodes.

    Args:
        a, b: each a Tree, an anytree node, a Path or tree text. Without `b`, both start as `a`.
        time_limit: seconds for each search in the background, or None for no limit. Unless it
            is given, the count that includes strays gets only 1.
        format, names, clusters, columns, prevalence: how to read a file or text, as for
            `regraft.read`. With `_a` or `_b`, the last three are for one tree alone.
        rename: `{old label: new label}`, applied to both trees as they are opened.
        match: which labels are one mutation, as for `regraft.compare`.
        view: "aligned", "boxed", or "auto" for the one that is legible.

    Attributes:
        a, b: the trees as they are now. Both can be observed, and assigned to.

    >>> editor = TreeEditor("((TP53)KRAS)APC;", "((KRAS)TP53)APC;")
    >>> editor.swap("a", "KRAS", "TP53")
    >>> editor.comparison.verdict
    'identical'
    >>> editor.close()
    """

    a = _TreeTrait()
    b = _TreeTrait()

    _esm = traitlets.Unicode(assets.script("editor-view.js", "regraft_widgets")).tag(sync=True)
    _css = traitlets.Unicode(assets.styles("regraft_widgets")).tag(sync=True)

    def __init__(
        self,
        a: TreeLike,
        b: TreeLike | None = None,
        *,
        time_limit: float | None = UNSET_TIME_LIMIT,
        format: str | None = None,
        names: NameSource | None = None,
        clusters: ClusterSource | None = None,
        clusters_a: ClusterSource | None = None,
        clusters_b: ClusterSource | None = None,
        columns: ColumnSource | None = None,
        columns_a: ColumnSource | None = None,
        columns_b: ColumnSource | None = None,
        prevalence: PrevalenceSource | None = None,
        prevalence_a: PrevalenceSource | None = None,
        prevalence_b: PrevalenceSource | None = None,
        rename: Mapping[str, str] | None = None,
        match: str = "exact",
        view: str = "auto",
    ) -> None:
        sources = [a] if b is None else [a, b]
        shared = Reading(format, names, clusters, columns=columns, prevalence=prevalence)
        own = {
            "clusters_a": clusters_a,
            "clusters_b": clusters_b,
            "columns_a": columns_a,
            "columns_b": columns_b,
            "prevalence_a": prevalence_a,
            "prevalence_b": prevalence_b,
        }
        given = map(as_tree, sources, readings(sources, shared, own))
        renames = checked_renames(rename)
        trees = [rename_labels(tree, renames, on_loading=True) for tree in given]
        history = History.starting_with(trees[0], trees[-1], checked_match(match))
        self._begin(history, "auto" if time_limit is UNSET_TIME_LIMIT else time_limit, view)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "TreeEditor":
        """The editor that `save`, or the Save menu, stored: trees, originals and history."""
        with naming(str(path)):
            data = load(Path(path))
        state = read_state(data, str(path))
        editor = TreeEditor.__new__(TreeEditor)
        editor._begin(*state)
        return editor

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Store the whole state as JSON. An existing file is replaced only with `force`."""
        state = self._bench.state
        write_file(Path(path), state_text(state.history, state.time_limit), force=force)

    @property
    def comparison(self) -> Comparison:
        """The comparison of the trees as they are now. It waits for the search to end.

        It is exact unless `time_limit` ran out; see `comparison.rearrangement.exact`.

        Raises:
            RegraftError: the trees cannot be compared, as when they share no label.
        """
        return self._bench.final()

    @property
    def time_limit(self) -> float | None:
        """Seconds for each search. Setting it searches again, unless the answer is proved."""
        return seconds_of(self._bench.state.time_limit)

    @time_limit.setter
    def time_limit(self, seconds: float | None) -> None:
        limit = checked_time_limit(seconds)
        self._bench.apply(lambda state: asking_again(replace(state, time_limit=limit), limit))

    @property
    def match(self) -> str:
        """Which labels are one mutation: "exact", "variant" or "gene". Setting it can be undone."""
        return self._bench.history.now.match

    @match.setter
    def match(self, match: str) -> None:
        self._bench.apply(lambda state: matching(state, match))

    def move(self, side: str, node: Any, new_parent: Any) -> None:
        """Hang `node`, with all below it, under `new_parent`."""
        self._edit(side, "move", node, new_parent)

    def move_alone(self, side: str, label: Any, new_parent: Any) -> None:
        """Hang one mutation under `new_parent`. Its clone and its children stay where they are.

        An exception that comes to its parent or its clone in the other tree takes its place there.
        """
        self._edit(side, "move_alone", label, new_parent)

    def put_as_in_other(self, side: str, label: Any) -> None:
        """Put a label where the other tree has it, with its group of exceptions or its clone."""
        self._bench.apply(lambda state: put_as_in_other(state, side, _named(label)))

    def swap(self, side: str, first: Any, second: Any) -> None:
        """Exchange two labels."""
        self._edit(side, "swap", first, second)

    def move_label(self, side: str, label: Any, clone: Any) -> None:
        """Move one mutation into another clone. A node that is left empty is removed."""
        self._edit(side, "move_label", label, clone)

    def place(self, side: str, label: Any, *, above: Any = None, below: Any = None) -> None:
        """Give one mutation a node of its own, just `above` or `below` another. Nothing else moves.

        Below a node, it comes before all that node's children.
        """
        if (above is None) == (below is None):
            raise RegraftError("Say where it goes, with either `above` or `below`.")
        if below is None:
            self._edit(side, "place_above", label, above)
        else:
            self._edit(side, "place_below", label, below)

    def add(self, side: str, label: Any, parent: Any) -> None:
        """Hang a new leaf under `parent`."""
        self._edit(side, "add", label, parent)

    def rename(self, side: str, label: Any, new_label: Any) -> None:
        """Give a label another name in one tree."""
        self._edit(side, "rename", label, new_label)

    def delete(self, side: str, node: Any) -> None:
        """Remove a node with all its labels. Its children go to its parent."""
        self._edit(side, "delete", node)

    def delete_label(self, side: str, label: Any) -> None:
        """Remove one mutation. A node that is left empty is removed."""
        self._edit(side, "delete_label", label)

    def undo(self) -> None:
        """Take back the last change, if there is one."""
        self._bench.change(History.undone)

    def redo(self) -> None:
        """Make the last undone change again, if there is one."""
        self._bench.change(History.redone)

    def reset(self) -> None:
        """Go back to the trees as they were opened or last loaded. This too can be undone."""
        self._bench.change(History.reset)

    def close(self) -> None:
        """Stop the search in the background, and remove the views. The trees stay readable."""
        if hasattr(self, "_bench"):  # it is not, if the trees were refused
            self._bench.abandon()
            if self.comm is not None:
                self._refresh_still()  # it now takes the views' place
        super().close()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: a={self.a!r}, b={self.b!r}>"

    def _begin(self, history: History, time_limit: TimeLimit, view: str = "auto") -> None:
        listeners = Listeners(self._show, self._changed, self._refresh_still)
        self._bench = Workbench(in_view(opened(history, time_limit), view), listeners)
        super().__init__(self._bench.ask)
        self._bench.start()

    def _edit(self, side: str, operation: str, *nodes: Any) -> None:
        self._bench.apply(lambda state: edited(state, side, operation, list(map(_named, nodes))))

    def _changed(self, before: Moment, after: Moment) -> None:
        self._changes += 1
        for side in SIDES:
            old, new = before.trees[side], after.trees[side]
            if old is not new:
                change = traitlets.Bunch(name=side, old=old, new=new, owner=self, type="change")
                self.notify_change(change)

    def _settle(self) -> None:
        self._bench.wait(None if in_terminal() else _WAIT_FOR_STILL)

    def _still(self) -> Still:
        return editor_still(self._bench.state)

    def _still_revision(self) -> object:
        state = self._bench.state
        return state.revision, state.view, state.marks_script, state.shows_strays


def _named(node: Any) -> str:
    """An anytree node stands for its name, or for what it has in place of one."""
    given = (getattr(node, key) for key in ("name", "id", "label") if hasattr(node, key))
    return str(next(given, node))
