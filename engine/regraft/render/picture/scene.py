"""What a picture is to show, before anything is folded or placed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from numbers import Integral
from typing import Any

import numpy as np

from regraft.base.errors import RegraftError
from regraft.model.arrays import NO_PARENT, IntArray, depths, inverse
from regraft.model.forest import Forest
from regraft.model.genes import labels_meant, short_names
from regraft.model.labels import is_root_marker, loss_label
from regraft.model.shares import FloatArray
from regraft.model.tree import Tree
from regraft.model.validation import indexed
from regraft.prepare.prepared import ADDED_ROOT, Prepared, Side
from regraft.prepare.spelling import genes_in, labels_in
from regraft.render.picture.model import ASIDE, CHANGES, EdgeNotes, Mark, Status
from regraft.render.picture.ordering import ordered_walk
from regraft.results import naming
from regraft.results.comparison import Comparison, prepared_of
from regraft.wording.findings_cells import MANY_CELLS
from regraft.wording.phrases import counted

Drawable = Tree | Mapping[Any, Any]

MOST_HIGHLIGHTED = 12  # in one node
_MOST_HIGHLIGHTED_NODES = 40


@dataclass(frozen=True)
class CloneCaption:
    """A clone that is shown by its name and size.

    Attributes:
        number: its tool's name for it, if any. Otherwise it is called after its `landmark`.
        gene: the landmark's, if that is well named.
        shown: the labels that were asked for, and strays if there are few.
        moved_part: how many of its labels moved, where it did not as a whole.
        strays, aside: how many of its other labels are strays, and in this tree only.
    """

    number: str | None
    size: int
    landmark: str
    gene: str | None
    status: Status
    shown: tuple[str, ...]
    moved_part: int = 0
    strays: int = 0
    aside: int = 0

    def title(self, scene: "Scene") -> str:
        if self.number is not None:
            return f"Clone {self.number}"
        return f"Clone of {self.gene or scene.name_of(self.landmark)}"

    @property
    def gene_beside_title(self) -> str | None:
        return None if self.number is None or self.landmark in self.shown else self.gene

    @property
    def counts(self) -> list[tuple[str, int]]:
        """Each in words, and as a number."""
        every = [
            (counted(self.strays, "stray"), self.strays),
            (f"{self.aside:,} set aside", self.aside),
        ]
        return [(words, count) for words, count in every if count]


@dataclass(frozen=True, eq=False)
class Scene:
    """One tree with its marks. A forest hangs under an extra last node that is not drawn.

    Attributes:
        given: how many of the nodes are the user's; an extra one is always the root.
        root_name: what a mutation-free root is called.
        usual: the status of a label that has no mark.
        units: the unit of each label that shares one with others.
        chained: for each label of a clone with several units, its rank in the script's order.
        assumed: that order was fixed beforehand, not searched for.
        numbers: each node's name in its tool, where the user knows clones by those.
        captions: the nodes that do not list their labels. Their `labels` are only a few.
        weights: how many labels a label stands in for, where that is more than itself.
        shares: for each node and each of the `samples`, the share of cells at and below it.
        copies: the labels that stand for one place of a mutation that has several.
        short: the name to show for a label, where that is not the label.
        kept: labels that are spelt out whatever else gives way.
        named: the labels that matter most, each with its rank. The last are the first to fold.
        edges: the status of the edge above a node, where it has one.
        notes: the text and strength of the edge above a node.
        like: a place for each label, which the order of siblings follows.
    """

    parents: IntArray
    labels: Sequence[tuple[str, ...]]
    given: int
    fingerprints: Callable[[], Sequence[bytes]] = list
    ids: Callable[[], Sequence[str]] = list
    root_name: str | None = None
    is_forest: bool = False
    usual: Status = "plain"
    marks: Mapping[str, Mark] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    chained: Mapping[str, int] = field(default_factory=dict)
    assumed: bool = False
    numbers: Callable[[int], str | None] | None = None
    captions: Mapping[int, CloneCaption] = field(default_factory=dict)
    weights: Mapping[str, int] = field(default_factory=dict)
    samples: tuple[str, ...] = ()
    shares: FloatArray | None = None
    copies: frozenset[str] = frozenset()
    short: Mapping[str, str] = field(default_factory=dict)
    kept: frozenset[str] = frozenset()
    named: Mapping[str, int] = field(default_factory=dict)
    highlighted: frozenset[str] = frozenset()
    edges: Mapping[int, Status] = field(default_factory=dict)
    notes: Mapping[int, tuple[str, float | None]] = field(default_factory=dict)
    like: Mapping[str, int] = field(default_factory=dict)

    @cached_property
    def walk(self) -> "Walk":
        nodes, sizes = ordered_walk(self.parents, self.labels, self.like, self.fingerprints)
        return Walk(nodes, inverse(nodes), sizes[nodes], depths(self.parents)[nodes])

    @cached_property
    def places(self) -> dict[str, int]:
        """Where in the walk each label comes; for a repeated label, the last time."""
        nodes = self.walk.nodes.tolist()
        return {label: place for place, node in enumerate(nodes) for label in self.labels[node]}

    @cached_property
    def tallies(self) -> IntArray:
        """Before each place of the walk: how many labels are unchanged, changed and set aside."""
        counts = np.zeros((len(self.parents) + 1, 3), dtype=np.int64)
        counts[1:, 0] = np.array([self.count(held) for held in self.labels])[self.walk.nodes]
        for label, mark in self.marks.items():
            column = 1 if mark.status in CHANGES else 2 if mark.status in ASIDE else 0
            if column and label in self.places:
                counts[self.places[label] + 1, column] += self.weights.get(label, 1)
        counts[:, 0] -= counts[:, 1] + counts[:, 2]
        return counts.cumsum(axis=0)

    def name_of(self, label: str) -> str:
        return self.short.get(label, label)

    def count(self, labels: Sequence[str]) -> int:
        """How many labels these stand for."""
        return sum(self.weights.get(x, 1) for x in labels) if self.weights else len(labels)

    def size_of(self, node: int) -> int:
        return self.captions[node].size if node in self.captions else self.count(self.labels[node])

    def shares_of(self, node: int) -> tuple[float, ...]:
        """Nothing for a node without labels, such as the germline."""
        if self.shares is None or not self.labels[node]:
            return ()
        return tuple(self.shares[node].tolist())

    def asked(self, labels: Sequence[str]) -> list[str]:
        """Those of one node's labels that must be spelt out."""
        highlighted = [label for label in labels if label in self.highlighted][:MOST_HIGHLIGHTED]
        return list(dict.fromkeys([*highlighted, *(x for x in labels if x in self.kept)]))

    def is_assumed(self, node: int) -> bool:
        return self.assumed and any(label in self.chained for label in self.labels[node])

    def wanted(self, named: int) -> list[int]:
        """The places of the highlighted and the kept labels, and of the first that are `named`."""
        labels = [*self.kept, *islice(self.named, named)]
        return self._highlights + [self.places[label] for label in labels if label in self.places]

    @cached_property
    def _highlights(self) -> list[int]:
        nodes = enumerate(self.walk.nodes.tolist() if self.highlighted else ())
        found = [at for at, node in nodes if not self.highlighted.isdisjoint(self.labels[node])]
        return found[:_MOST_HIGHLIGHTED_NODES]


@dataclass(frozen=True, eq=False)
class Walk:
    """The preorder in which nodes are drawn. A subtree is a run of places; the root is at 0."""

    nodes: IntArray
    place_of: IntArray
    sizes: IntArray
    depths: IntArray


def tree_scene(
    tree: Drawable,
    *,
    marks: Mapping[str, Mark] | None = None,
    highlight: Iterable[str] = (),
    edge_notes: EdgeNotes | None = None,
    like: Drawable | None = None,
) -> Scene:
    scene = bare_tree(tree) if isinstance(tree, Tree) else _bare_forest(tree)
    marks = marks or {}
    wanted = highlighted(highlight, [tree]) if isinstance(tree, Tree) else label_set(highlight)
    changed = dict.fromkeys(label for label, mark in marks.items() if mark.status in CHANGES)
    edges: dict[int, Status] = {}
    for node, held in enumerate(scene.labels if changed else ()):
        if len(held) == 1 and held[0] in changed and marks[held[0]].status != "relabelled":
            edges[node] = "cut" if marks[held[0]].status == "cut" else "moved"
    return replace(
        scene,
        short=_short_names(tree) if isinstance(tree, Tree) else {},
        marks=marks,
        named=ranks(changed),
        edges=edges,
        highlighted=wanted.union(map(loss_label, wanted)),
        notes=_notes(tree, edge_notes) if edge_notes else {},
        like={} if like is None else tree_scene(like).places,
    )


def step_scene(comparison: Comparison, step: int) -> Scene:
    """The prepared first forest after a step, with what that step did."""
    if step not in range(1, 5):
        raise RegraftError(f"There is no step {step!r}. The steps are 1, 2, 3 and 4.")
    done = comparison.approximation.steps[int(step) - 1]
    marks = {cut.node: Mark("cut") for cut in done.cuts}
    marks |= {new: Mark("relabelled") for new in done.permutation.values()}
    short = short_unit_names(comparison)
    notes = {cut.node: f"from {short.get(cut.parent, cut.parent)}" for cut in done.cuts}
    notes |= {new: f"was {short.get(old, old)}" for old, new in done.permutation.items()}
    forest = comparison.approximation.forest_after(step)
    # Each node keeps its place from step to step, whatever it is called by then.
    places = tree_scene(comparison.trees["a"]).places
    like = {done.permutation.get(name, name): place for name, place in places.items()}
    return replace(tree_scene(forest, marks=marks, edge_notes=notes), like=like, short=short)


def short_unit_names(comparison: Comparison) -> dict[str, str]:
    """For each unit that is named after a long label, its name with that label's short one."""
    prepared = prepared_of(comparison)
    if not (short := naming.short_names(prepared)):
        return {}
    firsts = ((name, prepared.labels_of(unit)[:1]) for unit, name in enumerate(prepared.names))
    return {
        name: short[label] + name.removeprefix(label)
        for name, held in firsts
        for label in held
        if label in short and name.startswith(label)
    }


def labels_as_drawn(tree: Tree) -> Sequence[tuple[str, ...]]:
    """Each node's labels, and then its losses."""
    if not any(tree.losses):
        return tree.labels
    pairs = zip(tree.labels, tree.losses, strict=True)
    return [(*gained, *map(loss_label, lost)) for gained, lost in pairs]


def bare_tree(tree: Tree, labels: Sequence[tuple[str, ...]] | None = None) -> Scene:
    if labels is None:
        labels = labels_as_drawn(tree)
    root_name = None if labels[tree.root] else tree.node_names[tree.root]
    if root_name is not None and not is_root_marker(root_name):
        root_name += " (root)"  # a bare id would read as a mutation
    scene = Scene(tree.parents, labels, len(tree), lambda: tree._digests, lambda: tree.ids)
    is_joined = any(note.code == "clusters-joined" for note in tree.notes)
    return replace(
        scene,
        root_name=root_name,
        numbers=tree.clone_name if is_joined else None,
        samples=tree.samples,
        shares=tree.cumulative_shares,
    )


def side_scene(prepared: Prepared, name: str, labels: Sequence[tuple[str, ...]]) -> Scene:
    """One of two prepared trees as it was given, under their common root."""
    side, root = prepared.sides[name], prepared.root
    scene = bare_tree(side.tree, labels)
    if root is None or prepared.labels_of(root):
        return scene
    # A root that holds set-aside labels is not called germline: they are no germline variants.
    if side.node_of[root] == ADDED_ROOT or labels[side.tree.root]:
        scene = under_extra_root(scene)
    return replace(scene, root_name=prepared.names[root])


def aside_status(side: Side, node: int) -> Status:
    """Of this node's labels that the other tree lacks."""
    shares = side.tree.cumulative_shares
    return "only-here" if shares is not None and shares[node].max() >= MANY_CELLS else "set-aside"


def aside_marks(side: Side, labels: Sequence[tuple[str, ...]]) -> dict[str, Mark]:
    """For those of each node's `labels` that the other tree lacks."""
    aside = frozenset(side.set_aside)
    if not side.tree.samples:
        return dict.fromkeys(aside, Mark("set-aside"))
    marks: dict[str, Mark] = {}
    for node, held in enumerate(labels):
        if own := [label for label in held if label in aside]:
            marks |= dict.fromkeys(own, Mark(aside_status(side, node)))
    return marks


def _short_names(tree: Tree) -> dict[str, str]:
    short = short_names(labels_in([tree]), genes_in([tree]))
    return short | {loss_label(label): loss_label(name) for label, name in short.items()}


def _bare_forest(forest: Mapping[Any, Any]) -> Scene:
    names, parents = indexed(forest if isinstance(forest, Forest) else Forest(forest))
    scene = Scene(parents, list(zip(names)), len(names), ids=lambda: names, is_forest=True)
    return under_extra_root(scene)


def under_extra_root(scene: Scene) -> Scene:
    parents = np.where(scene.parents == NO_PARENT, scene.given, scene.parents)
    return replace(scene, parents=np.append(parents, NO_PARENT), labels=[*scene.labels, ()])


def ranks(labels: Iterable[str]) -> dict[str, int]:
    return {label: rank for rank, label in enumerate(labels)}


def label_set(labels: Iterable[str]) -> frozenset[str]:
    return frozenset([labels] if isinstance(labels, str) else map(str, labels))


def highlighted(typed: Iterable[str], trees: Sequence[Tree]) -> frozenset[str]:
    """The labels that were asked for: each as it is, in another case or notation, or by gene."""
    wanted = label_set(typed)
    if not wanted:
        return wanted
    known, genes = labels_in(trees), genes_in(trees)
    others = sorted(wanted.difference(known))[:_MOST_HIGHLIGHTED_NODES]
    return wanted.union(*(labels_meant(label, known, genes) for label in others))


def _notes(tree: Drawable, notes: EdgeNotes) -> dict[int, tuple[str, float | None]]:
    names = tree.node_names if isinstance(tree, Tree) else tuple(map(str, tree))
    positions = {name: node for node, name in enumerate(names)}
    found: dict[int, tuple[str, float | None]] = {}
    for key, note in notes.items():
        node = int(key) if isinstance(key, Integral) else positions.get(key)
        if node is None and isinstance(tree, Tree):
            node = tree.find(key)
        if node is None or not 0 <= node < len(names):
            raise RegraftError(f"An edge note is for {key!r}, but there is no such node.")
        found[node] = (note, None) if isinstance(note, str) else note
    return found
