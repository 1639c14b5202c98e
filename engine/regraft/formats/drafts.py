"""What a reader returns, and the graph from which most readers make it."""

import operator
import re
from collections.abc import Callable, Collection, Container, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.facts import Fact, fact
from regraft.formats.cells import is_set, split_labels
from regraft.formats.faults import Fault, require_counts
from regraft.model.arrays import NO_PARENT, IntArray, depths
from regraft.model.facts import Facts, replaced
from regraft.model.labels import (
    CLONE_NUMBER,
    GERMLINE,
    is_root_marker,
    loss_label,
    numbers_mutations,
    unused_name,
)
from regraft.model.shares import Shares, unnamed_samples
from regraft.model.tree import Source, Tree
from regraft.model.validation import checked_depths

Labels = tuple[str, ...]

UNWRITTEN = ""  # the id of a root that the file does not write
LOST = loss_label("")
_CLONE_NUMBER = re.compile(CLONE_NUMBER, re.IGNORECASE)


@dataclass
class Draft(Facts):
    """A tree as its reader found it. Without `labels`, each node's id is its label.

    With `counts_all_cells`, its shares are counts, or fractions of all cells, and are yet to be
    divided by the cells that carry a mutation. Which those are is known only after any join.
    `answer_shares` reads its table's figures again, given the user's word on what they mean.
    """

    format: str
    parents: Sequence[int] | IntArray
    ids: Sequence[str]
    labels: Sequence[Labels] | None = None
    name: str | None = None
    weight: float | None = None
    notes: list[Fact] = field(default_factory=list)
    patient: str | None = None
    counts_all_cells: bool = False
    answer_shares: Callable[[Sequence[str]], None] | None = None
    file: str | None = None
    history: Sequence[Fact] = ()

    @property
    def root(self) -> int:
        if isinstance(self.parents, list) and NO_PARENT in self.parents:
            return self.parents.index(NO_PARENT)
        return int(np.argmin(self.parents))

    def label_lists(self) -> Sequence[Labels]:
        return list(zip(self.ids)) if self.labels is None else self.labels

    def mutations(self) -> Iterable[str]:
        """Every label gained, lazily: most questions about them are settled by the first."""
        for labels in zip(self.ids) if self.labels is None else self.labels:
            yield from (label for label in labels if not is_root_marker(label))

    def clear_root(self) -> None:
        """Make the root mutation-free. It keeps its id."""
        labels = list(self.label_lists())
        labels[self.root] = ()
        self.labels = labels

    def drop_leaves(self, leaves: Container[int]) -> None:
        """Leave these out. Any cells of theirs go to their parents."""
        nodes, parents = range(len(self.ids)), np.asarray(self.parents)
        kept = [node for node in nodes if node not in leaves]
        self.follow_nodes(parents, kept, {node: parents[node] for node in nodes if node in leaves})
        place = {old: new for new, old in enumerate(kept)} | {NO_PARENT: NO_PARENT}
        self.parents = [place[self.parents[node]] for node in kept]
        self.ids = [self.ids[node] for node in kept]
        self.labels = self.labels and [self.labels[node] for node in kept]

    def drop_cells(self, leaves: Collection[int]) -> None:
        """Leave out these leaves, which stand for cells, and count them for their parents."""
        if self.shares is None and leaves:
            lists = self.label_lists()
            self.count_cells([len(own) or 1 if at in leaves else 0 for at, own in enumerate(lists)])
        self.drop_leaves(leaves)

    def relabel(self, new_labels: Callable[[str], Labels], *, are_clones: bool = True) -> None:
        """Replace each label by any number of others. If they named clones, the names are kept."""
        lists = self.label_lists()
        if are_clones and self.clones is None:
            self.clones = [
                own[0] if len(own) == 1 and not is_root_marker(own[0]) else None for own in lists
            ]
        self.labels = [replaced(own, new_labels) for own in lists]
        self.follow_labels(new_labels)

    def count_cells(self, counts: Sequence[float]) -> None:
        """Give each node its own cells, in one sample."""
        self.shares = Shares(unnamed_samples(1), np.array(counts, dtype=np.float64)[:, None])
        self.counts_all_cells = True

    def has_scite_numbers(self) -> bool:
        """Mutations 1..n under a root n+1."""
        size = len(self.ids)
        return (
            self.labels is None
            and size > 1
            and self.ids[self.root] == str(size)
            and set(self.ids) == set(map(str, range(1, size + 1)))
        )

    def clear_numbered_root(self) -> None:
        self.clear_root()
        self.notes.append(fact("numbered-root", root=self.ids[self.root]))

    def is_numbered(self) -> bool:
        return any(self.mutations()) and all(map(is_clone_number, self.mutations()))

    def numbers_mutations(self) -> bool:
        """Whether the format's numbers are so surely mutations that no table may join them."""
        return "scite" in self.format and self.is_numbered()

    def may_number_clusters(self) -> bool:
        return not numbers_mutations(self.format) and self.is_numbered()

    def note_clone_numbers(self) -> None:
        if self.may_number_clusters():
            self.notes.append(fact("clone-numbers"))

    def lists_genotypes(self) -> bool:
        """Whether each node has all its parent's labels and more, as two or more nodes show."""
        labels, shown = self.labels, 0
        if labels is None:
            return False
        for own, parent in zip(labels, self.parents, strict=True):
            above = () if parent == NO_PARENT else labels[parent]
            if above and not is_root_marker(above[0]):
                if len(own) <= len(above) or not set(own).issuperset(above):
                    return False
                shown += 1
        return shown > 1

    def tree(self, source: Source | None = None, notes: Iterable[Fact] = ()) -> Tree:
        # A tree that is labelled by its ids alone is smaller, and quicker to prepare.
        is_by_id = self.labels is None or all(map(operator.eq, self.labels, zip(self.ids)))
        if not any(self.losses or ()):
            self.losses = None
        if self.shares and self.counts_all_cells:
            self._keep_tumour_cells(self.shares)
        return Tree(
            self.parents,
            ids=self.ids,
            labels=None if is_by_id else self.labels,
            name=self.name,
            weight=self.weight,
            format=self.format,
            source=source,
            notes=[*notes, *self.notes],
            patient=self.patient,
            facts=self,
            file=self.file,
            history=self.history,
        )

    def _keep_tumour_cells(self, given: Shares) -> None:
        gains = list(map(bool, self.label_lists()))
        if all(map(is_root_marker, self.label_lists()[self.root])):
            gains[self.root] = False
        self.shares = given.of_tumour_cells(np.asarray(self.parents), gains)
        self.counts_all_cells = False
        kept = self.shares.samples if self.shares else ()
        if empty := [sample for sample in given.samples if sample not in kept]:
            self.notes.append(fact("samples-empty", samples=empty[:10], count=len(empty)))


class Graph:
    """Nodes and edges as a file lists them. What is no tree is refused, with its line.

    A place is a line number, or whatever `line_of` turns into one; 0 is unknown.
    """

    def __init__(self, line_of: Callable[[int], int] = int) -> None:
        self.index: dict[str, int] = {}
        self.parents: list[int] = []
        self._places: list[int] = []
        self._line_of = line_of
        self.advice = ""  # what else may explain a node with two parents

    def node(self, name: str, place: int = 0) -> int:
        position = self.index.get(name)
        if position is None:
            position = self.index[name] = len(self.parents)
            self.parents.append(NO_PARENT)
            self._places.append(place)
            require_counts(position + 1)
        return position

    def edge(self, parent: str, child: str, place: int = 0) -> None:
        above, below = self.node(parent, place), self.node(child, place)
        if self.parents[below] not in (NO_PARENT, above):
            first = list(self.index)[self.parents[below]]
            raise Fault(
                f"{quoted(child)} has two parents, {quoted(first)} and {quoted(parent)}, and in a "
                "tree it has one. Check that edges run from parent to child, that each copy of a "
                "mutation has a name of its own, and that two trees have not run together."
                + self.advice,
                self._line_of(place),
            )
        self.parents[below] = above
        self._places[below] = place

    def draft(self, format: str, name: str | None = None) -> Draft:
        ids = list(self.index)
        inside = "" if name is None else f"In the tree {quoted(name)}: "
        if not ids:
            raise Fault(f"{inside}There are no nodes. A tree needs at least one.")
        parents = np.array(self.parents, dtype=np.int64)
        try:
            checked_depths(parents, ids)
        except RegraftError as error:
            raise Fault(f"{inside}{error}", self._line_on_cycle(parents)) from None
        if self.parents.count(NO_PARENT) > 1:
            roots = np.flatnonzero(parents == NO_PARENT).tolist()
            raise Fault(
                f"{inside}There are several roots ({quoted_sample([ids[at] for at in roots])}), "
                "and a tree has one. Check their spelling, or hang them under a common root "
                f"such as {GERMLINE!r}.",
                self._line_of(self._places[roots[1]]),
            )
        return Draft(format, parents, ids, name=name)

    def _line_on_cycle(self, parents: IntArray) -> int:
        node = int(depths(parents).argmin())
        for _ in self.parents:  # this many steps up certainly end on the cycle
            node = self.parents[node]
        return self._line_of(self._places[node])


def is_clone_number(label: str) -> bool:
    return bool(_CLONE_NUMBER.fullmatch(label))


def distinct_ids(wanted: Sequence[str], root: int) -> list[str]:
    """An id for each node: the wanted one, or else one made of its position."""
    taken, used = set(wanted), set()
    ids = []
    for node, name in enumerate(wanted):
        if name in used or not (name or node == root):
            name = unused_name(f"n{node}", taken)
        used.add(name)
        ids.append(name)
    return ids


def split_losses(draft: Draft) -> None:
    """Turn each label `X (lost)` into a loss of X; and `X-` too, if the tree gains X."""
    lists = draft.label_lists()
    endings = {label[-1:] for labels in lists for label in labels}
    if "-" in endings:
        lost = {f"{label}-": loss_label(label) for labels in lists for label in labels}
        lists = [tuple(lost.get(label, label) for label in labels) for labels in lists]
    if endings & {"-", ")"} and any(label.endswith(LOST) for labels in lists for label in labels):
        draft.labels = [tuple(x for x in labels if not x.endswith(LOST)) for labels in lists]
        draft.losses = [
            tuple(x.removesuffix(LOST) for x in labels if x.endswith(LOST)) for labels in lists
        ]


def label_by_ids(draft: Draft) -> None:
    """Label each node by its id, in which `;` joins several labels."""
    if any(";" in name or is_set(name) for name in draft.ids):
        draft.labels = [split_labels(name, ";") for name in draft.ids]
        join_site_leaves(draft)
    split_losses(draft)
    draft.note_clone_numbers()


def join_site_leaves(draft: Draft) -> None:
    """MACHINA names a leaf `A;B_liver` after its clone `A;B`. That is one name, and no repeat."""
    labels, inner = draft.label_lists(), set(np.asarray(draft.parents).tolist())
    gained = {label for node in inner - {NO_PARENT} for label in labels[node]}

    def is_site_leaf(node: int, own: Labels) -> bool:
        is_named_so = len(own) > 1 and own[-1].partition("_")[0] in gained and "_" in own[-1]
        return is_named_so and node not in inner and gained.issuperset(own[:-1])

    draft.labels = [
        (";".join(own),) if is_site_leaf(node, own) else own for node, own in enumerate(labels)
    ]


def numbered_names(group: str, count: int) -> list[str]:
    """Names for the trees of one patient, numbered from 0 if there are several."""
    return [group] if count == 1 else [f"{group}_{number}" for number in range(count)]
