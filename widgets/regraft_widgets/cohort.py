"""Many trees: which one to use, above an editor that opens any of them against it."""

import json
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import traitlets

from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.base.errors import RegraftError
from regraft.editor import assets
from regraft.editor.drawings import said
from regraft.editor.history import SIDES, History, Moment
from regraft.formats import TreesLike
from regraft.formats.selection import position_of
from regraft.measures.table import REARRANGEMENT
from regraft.model.tree import Tree, with_details
from regraft_widgets.editor import TreeEditor
from regraft_widgets.stills import Still

if TYPE_CHECKING:
    from regraft.many.matrix import DistanceMatrix


class CohortView(TreeEditor):
    """The central tree, the backbone and the clusters, with a map and a heat map of the trees.

    A click on the map opens that tree against the central one, in the editor below; one on the
    heat map opens that pair. It is a TreeEditor, so `.a`, `.b`, `.comparison` and the edits are
    those of the open pair. Edits change neither the maps nor the trees given.

    Args:
        trees: two trees or more, of which up to 10,000 may differ; as for `regraft.summarise`.
        measure: what the trees are compared by.
        tree_names: a name for each tree.
        time_limit: seconds for the summary, and again for each pair opened; None for no limit.
        workers: how many cores the summary may use.
        match: which labels are one mutation: "exact", "variant" or "gene".

    Attributes:
        summary: the CohortSummary.
    """

    _esm = traitlets.Unicode(assets.script("cohort-view.js", "regraft_widgets")).tag(sync=True)
    _overview = traitlets.Unicode().tag(sync=True)
    _open_pair = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        trees: TreesLike,
        measure: str = REARRANGEMENT,
        *,
        tree_names: Sequence[str] | None = None,
        time_limit: float | None = MANY_TREES_TIME_LIMIT,
        workers: int | None = None,
        match: str = "exact",
    ) -> None:
        from regraft.formats import gather
        from regraft.many.analysis import Analysis, names_of
        from regraft.render.many.overview import overview

        gathered = gather(trees)
        if len(gathered) < 2:
            raise RegraftError("A cohort needs two trees or more. For one, use TreeEditor(tree).")
        given = [each.tree for each in gathered]
        names = names_of(gathered, tree_names)
        self._analysis = Analysis(
            given, measure, time_limit, tree_names=names, workers=workers, match=match
        )
        self.summary = self._analysis.summary()
        self._given, self._opened = given, dict[int, Tree]()
        shown = overview(self.summary)
        first, second = map(self._picked, shown["first_pair"])
        self._begin(History.starting_with(first, second, match), time_limit)
        self._handlers["open_pair"] = self.open_pair
        self._overview = json.dumps(shown, separators=(",", ":"))
        self._open_pair = json.dumps(self.pair)

    @cached_property
    def matrix(self) -> "DistanceMatrix":
        """The DistanceMatrix of all the trees. It is worked out when first asked for."""
        return self._analysis.matrix()

    @property
    def pair(self) -> tuple[int, int] | None:
        """The positions of the two trees that are open; None once another tree is loaded."""
        positions = {id(tree): position for position, tree in self._opened.items()}
        originals = self._bench.history.now.originals
        first, second = (positions.get(id(originals[side])) for side in SIDES)
        return None if first is None or second is None else (first, second)

    def open_pair(self, first: int | str, second: int | str) -> None:
        """Open two trees, each by its 0-based position or its name. This can be undone."""
        trees = {"a": self._picked(first), "b": self._picked(second)}
        self._bench.change(lambda history: history.loaded(trees))

    def _picked(self, tree: int | str) -> Tree:
        """The tree under the name that it has in the summary."""
        names = self.summary.names
        by_name = isinstance(tree, str) and tree in names
        at = names.index(str(tree)) if by_name else position_of(names, str(tree), "The cohort")
        given = self._given[at]
        return self._opened.setdefault(at, with_details(given, name=names[at]))

    def _changed(self, before: Moment, after: Moment) -> None:
        self._open_pair = json.dumps(self.pair)
        super()._changed(before, after)

    def _still(self) -> Still:
        from regraft.render.many.figures import central_tree_svg, summary_sentences

        sentences = list(map(said, summary_sentences(self.summary)))
        return Still(central_tree_svg(self.summary), sentences, "\n".join(sentences))

    def _still_revision(self) -> int:
        return 0
