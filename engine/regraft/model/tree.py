"""The tree model: immutable, array-backed, and as faithful to its file as it can be."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from numbers import Real
from types import MappingProxyType
from typing import Any, cast

import numpy as np

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.facts import Fact, fact
from regraft.model import door
from regraft.model.arrays import NO_PARENT, Children, IntArray, inverse, path_to_root
from regraft.model.facts import Facts, replaced
from regraft.model.forest import Forest, parent_names
from regraft.model.labels import (
    GERMLINE,
    clone_key,
    is_root_marker,
    loss_label,
    names_a_clone,
    sorted_labels,
    unused_name,
    without_clone_word,
)
from regraft.model.relations import Spans
from regraft.model.shares import (
    CLONAL,
    Events,
    FloatArray,
    are_clonal,
    checked_shares,
    checked_threshold,
    events_of,
    share_carrying,
)
from regraft.model.validation import (
    checked_depths,
    checked_permutation,
    indexed,
    parent_array,
    require_distinct,
)

LabelSets = tuple[tuple[str, ...], ...]

_MOST_TOLD = 3  # labels of a node, or nodes of a permutation, in a step of `history`


@dataclass(frozen=True)
class Source:
    """The file that a tree came from: its name without folders, and the checksum of its bytes."""

    file: str
    sha256: str


class Tree:
    """A rooted tree whose nodes carry any number of labels (mutations) and losses.

    Nodes are the positions 0..n-1. Most trees come from `regraft.read`, `regraft.parse` or a
    `from_...` method. A root whose only label is a marker such as `GL` or `Root` is mutation-free.

    Args:
        parents: each node's parent, and -1 for the root.
        ids: each node's own distinct name, as its file wrote it. By default, its position.
        labels: the labels gained at each node. By default, its id.
        losses: the labels lost at each node. By default, none.
        name: the tree's name among the trees of its file.
        weight: its posterior weight, where the file gives one.
        format: the format that it was read from.
        source: the file that it was read from.
        notes: what the reader did or noticed; a comparison repeats them.
        genes: `{label: gene}`, for labels that do not show their gene.
        patient: its patient, where the file names one.
        facts: for regraft's readers: all else that is known of its nodes.
        file: the name of the file that it first came from. By default, that of `source`.
        history: what was done to it since, a step for each rename or edit.

    >>> tree = Tree.from_parents({"APC": None, "KRAS": "APC", "TP53": "APC"})
    >>> tree.move("TP53", "KRAS").to_parents()
    {'APC': None, 'KRAS': 'APC', 'TP53': 'KRAS'}
    """

    parents: IntArray
    root: int
    depth: int
    name: str | None
    weight: float | None
    format: str | None
    source: Source | None
    notes: tuple[Fact, ...]
    patient: str | None = None
    file: str | None
    history: tuple[Fact, ...]
    _facts: Facts
    _given_ids: tuple[str, ...] | None
    _given_labels: LabelSets | None

    def __init__(
        self,
        parents: Sequence[int] | IntArray,
        *,
        ids: Iterable[str] | None = None,
        labels: Iterable[Iterable[str]] | None = None,
        losses: Iterable[Iterable[str]] | None = None,
        name: str | None = None,
        weight: float | None = None,
        format: str | None = None,
        source: Source | None = None,
        notes: Iterable[Fact] = (),
        genes: Mapping[str, str] | None = None,
        patient: str | None = None,
        facts: Facts | None = None,
        file: str | None = None,
        history: Iterable[Fact] = (),
    ) -> None:
        array = parent_array(parents)
        names = None if ids is None else _node_ids(ids, len(array))
        if weight is not None and not (isinstance(weight, Real) and 0 <= weight < math.inf):
            raise RegraftError(f"A tree's weight must be a number from 0 up, not {weight!r}.")
        if genes is not None and not isinstance(genes, Mapping):
            raise RegraftError("Genes are a mapping, such as {'17:7577120': 'TP53'}.")
        known = Facts() if facts is None else facts.facts()
        if losses is not None:
            known.losses = _label_sets(losses, len(array))
        if genes is not None:
            known.genes = dict(genes)
        if facts is not None and not known.fits(len(array)):
            raise RegraftError(f"There are {len(array)} nodes, but facts of another number.")
        vars(self).update(
            parents=array,
            depth=int(checked_depths(array, names).max()),
            root=_only_root(array, names),
            name=None if name is None else str(name),
            weight=weight,
            format=format,
            source=source,
            notes=tuple(notes),
            patient=None if patient is None else str(patient),
            file=file or (source.file if source else None),
            history=tuple(history),
            _facts=known,
            _given_ids=names,
            _given_labels=None if labels is None else _label_sets(labels, len(array)),
        )

    @classmethod
    def from_parents(cls, parents: Mapping[Any, Any], *, name: str | None = None) -> "Tree":
        """A tree from `{label: parent or None}`."""
        ids, array = indexed(parents)
        return cls(array, ids=ids, name=name)

    @classmethod
    def from_array(
        cls,
        parents: Sequence[int] | IntArray,
        labels: Iterable[object] | None = None,
        *,
        name: str | None = None,
    ) -> "Tree":
        """A tree from parent positions (-1 for the root), labelled "0", "1", ... by default."""
        return cls(parents, ids=None if labels is None else map(str, labels), name=name)

    @classmethod
    def from_anytree(cls, root: Any) -> "Tree":
        """A copy of the tree at and below an anytree node."""
        tree: Tree = door.call("from_anytree", root)
        return tree

    def to_anytree(self) -> Any:
        """The root of new anytree nodes, each with `name`, `labels` and `losses`."""
        return door.call("to_anytree", self)

    def to_parents(self) -> dict[str, str | None]:
        """`{node name: parent's name or None}`, with the names of `node_names`."""
        return parent_names(self.node_names, self.parents.tolist())

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return self._given_ids or tuple(map(str, range(len(self))))

    @cached_property
    def labels(self) -> LabelSets:
        """The labels gained at each node."""
        gained = list(self._given_labels or zip(self.ids))
        if self._root_marker is not None:
            gained[self.root] = ()
        return tuple(gained)

    @cached_property
    def losses(self) -> LabelSets:
        """The labels lost at each node."""
        return tuple(self._facts.losses or ((),) * len(self))

    @cached_property
    def label_set(self) -> frozenset[str]:
        """The distinct mutation names, gained or lost."""
        return frozenset(label for node in self.labels + self.losses for label in node)

    @property
    def genes(self) -> Mapping[str, str]:
        """`{label: gene}` for the labels whose gene a table gave. Most trees have none."""
        return MappingProxyType(self._genes)

    @cached_property
    def _genes(self) -> dict[str, str]:
        given = self._facts.genes or {}
        return {label: str(gene) for label, gene in given.items() if label in self.label_set}

    @property
    def samples(self) -> tuple[str, ...]:
        """The samples in which its shares of cells are known. Most trees have none."""
        return self._facts.shares.samples if self._facts.shares else ()

    @cached_property
    def own_shares(self) -> FloatArray | None:
        """For each node and sample, the share of tumour cells in that clone alone."""
        shares = self._facts.shares
        return _read_only(shares.own(self.parents)) if shares else None

    @cached_property
    def cumulative_shares(self) -> FloatArray | None:
        """For each node and sample, the share of tumour cells in that clone or below it."""
        shares = self._facts.shares
        return _read_only(shares.cumulative(self.parents)) if shares else None

    def share(self, label: str) -> dict[str, float]:
        """For each sample, the share of tumour cells that have gained a label and not lost it.

        It is empty if the tree has no shares, or no such label.

        >>> tree = Tree.from_parents({"APC": None, "KRAS": "APC"})
        >>> tree.with_shares({"APC": 75, "KRAS": 25}, samples=["colon"]).share("KRAS")
        {'colon': 0.25}
        """
        shares = self.label_shares([str(label)])
        if shares is None or str(label) not in self._events:
            return {}
        return dict(zip(self.samples, shares[0].tolist(), strict=True))

    def is_clonal(self, label: str, threshold: float = CLONAL) -> bool | None:
        """Whether its share reaches the threshold in every sample; None if it is unknown."""
        threshold, shares = checked_threshold(threshold), list(self.share(label).values())
        return bool(are_clonal(np.array(shares), threshold)) if shares else None

    def label_shares(self, labels: Iterable[str]) -> FloatArray | None:
        """A row of `share` for each label, with 0 for one that the tree lacks.

        `X (lost)` stands for the cells that have lost X.
        """
        cumulative = self.cumulative_shares
        if cumulative is None:
            return None
        events = [self._events.get(label, ((), ())) for label in labels]
        shares = cumulative[[gained[0] if gained else 0 for gained, _ in events]]
        for row, (gained, lost) in enumerate(events):
            if len(gained) != 1 or lost:
                shares[row] = share_carrying(cumulative, self._spans, gained, set(lost))
        return shares

    def with_shares(
        self,
        figures: Mapping[str, Any] | Sequence[Any] | FloatArray,
        *,
        samples: Sequence[str] | None = None,
        cumulative: bool = False,
    ) -> "Tree":
        """A copy with these shares of cells.

        Args:
            figures: a number, or one for each sample, for each node: in order, or by a name that
                `find` takes. They are each clone's own cells, in any unit, and are divided by
                those of the cells that carry a mutation. A node that is not named has none.
            samples: the samples' names.
            cumulative: the figures are CCFs instead, from 0 to 1, and are taken as given.
        """
        rows: Any = figures
        if isinstance(figures, Mapping):
            rows = [np.zeros(np.shape(next(iter(figures.values()), 0)))] * len(self)
            if cumulative and not self.labels[self.root]:
                rows[self.root] = rows[self.root] + 1
            for node, row in figures.items():
                rows[self.find(node)] = row
        facts = self._facts.facts()
        facts.shares = checked_shares(rows, samples, len(self), is_cumulative=cumulative)
        if not cumulative:
            facts.shares = facts.shares.of_tumour_cells(self.parents, list(map(bool, self.labels)))
        elif facts.shares.figures.max() > 1:
            raise RegraftError("A cumulative share is from 0 to 1. Divide percentages by 100.")
        return with_details(self, facts=facts)

    @cached_property
    def _events(self) -> Events:
        return events_of(self.labels, self._facts.losses or ())

    @cached_property
    def _spans(self) -> Spans:
        return Spans.of(self.parents)

    def clone_name(self, node: int) -> str | None:
        """What its tool calls the node at this position: "2" for clone 2. None if it is unnamed."""
        name = self._facts.clones[node] if self._facts.clones else None
        return name and without_clone_word(name)

    def find_clone(self, name: str) -> int | None:
        """The position of the one node that its tool calls so. "clone 2" finds the clone "2"."""
        clones = self._facts.clones or ()
        found = [at for at, own in enumerate(clones) if own == str(name)] or [
            at for at, own in enumerate(clones) if own and clone_key(own) == clone_key(str(name))
        ]
        return found[0] if len(found) == 1 else None

    @cached_property
    def node_names(self) -> tuple[str, ...]:
        """A distinct, readable name for each node: its labels, or else its id."""
        if self._labelled_by_id:
            return self.ids
        names: dict[str, None] = {}
        for node, node_id in enumerate(self.ids):
            wanted = ",".join([*self.labels[node], *map(loss_label, self.losses[node])])
            if not wanted:
                wanted = (
                    (self._root_marker or node_id or GERMLINE) if node == self.root else node_id
                )
            names[unused_name(f"{wanted} [{node_id}]" if wanted in names else wanted, names)] = None
        return tuple(names)

    def find(self, node: str) -> int:
        """The position of the node with this name, label or id, or else such as "clone 2"."""
        wanted = str(node)
        if wanted in self.node_names:
            carriers = [self.node_names.index(wanted)]
        else:
            carriers = [at for at, labels in enumerate(self.labels) if wanted in labels]
        if len(carriers) > 1:
            raise RegraftError(
                f"{len(carriers)} nodes carry {quoted(wanted)}. Name one of them: "
                f"{quoted_sample([self.node_names[at] for at in carriers])}."
            )
        if carriers:
            return carriers[0]
        if wanted in self.ids:
            return self.ids.index(wanted)
        if names_a_clone(wanted) and (clone := self.find_clone(wanted)) is not None:
            return clone
        raise RegraftError(
            f"The tree has no label or node {quoted(wanted)}. "
            f"Its nodes are {quoted_sample(self.node_names)}."
        )

    def move(self, node: str, new_parent: str) -> "Tree":
        """Hang `node`, with all below it, under `new_parent`.

        This is the paper's link-and-cut operation v | u → w (section 1).
        """
        moved, target = self.find(node), self.find(new_parent)
        if moved == self.root:
            raise RegraftError(f"{quoted(node)} is the root, which cannot be moved.")
        if moved in path_to_root(self.parents, target):
            where = "itself" if moved == target else f"{quoted(new_parent)}, which lies below it"
            raise RegraftError(f"{quoted(node)} cannot be moved under {where}.")
        parents = self.parents.copy()
        parents[moved] = target
        step = fact(
            "edit-moved",
            node=self._described(moved, str(node)),
            parent=self._described(target, str(new_parent)),
        )
        return self._replace(parents=parents, history=(*self.history, step))

    def permute(self, permutation: Mapping[str, str]) -> "Tree":
        """Each key's place is taken by its value, and the shape stays.

        This is the paper's permutation operation π (section 1).

        >>> Tree.from_parents({"A": None, "B": "A"}).permute({"A": "B", "B": "A"}).to_parents()
        {'A': 'B', 'B': None}
        """
        newcomer = checked_permutation(permutation, self.node_names, self.find)
        if newcomer[self.root] != self.root and not self.labels[self.root]:
            raise RegraftError(
                f"The root {quoted(self.node_names[self.root])} carries no mutation, "
                "so it cannot change places with one."
            )
        parents = np.append(newcomer, NO_PARENT)[self.parents[inverse(newcomer)]]
        changed = np.flatnonzero(newcomer != np.arange(len(self))).tolist()
        if not changed:
            return self._replace()
        touched = {self.find(name): str(name) for name in islice(permutation, _MOST_TOLD)}
        told = [node for node in dict.fromkeys([*touched, *changed]) if newcomer[node] != node]
        nodes = [self._described(node, touched.get(node)) for node in told[:_MOST_TOLD]]
        step = fact("edit-permuted", nodes=nodes, count=len(changed))
        return self._replace(parents=parents, history=(*self.history, step))

    def relabelled(self, renames: Mapping[str, str]) -> "Tree":
        """A copy with labels renamed all at once, so that two may also change names."""
        if not renames or self.label_set.isdisjoint(renames):
            return self

        def new_labels(label: str) -> tuple[str, ...]:
            return (str(renames.get(label, label)),)

        facts = self._facts.facts()
        facts.genes = self._genes
        facts.follow_labels(new_labels)
        labels = [replaced(gained, new_labels) for gained in self.labels]
        return with_details(self, labels=labels, facts=facts)

    def cut(self, node: str) -> Forest:
        """The forest left without the edge above `node`: the paper's cut, v † u (section 2)."""
        return Forest(self.to_parents()).cut(self.node_names[self.find(node)])

    def _replace(self, **changes: Any) -> "Tree":
        """A copy with some constructor arguments changed. It no longer is what its file holds.

        With other `parents`, each clone keeps its own cells. With other nodes, give their `facts`.
        """
        facts = self._facts
        parents = self.parents if "facts" in changes else changes.get("parents", self.parents)
        if facts.shares and not np.array_equal(parents, self.parents):
            facts = facts.facts()
            facts.follow_nodes(self.parents, range(len(self)))
        if changes.get("losses", ()) is None:
            facts = replace(facts, losses=None)
        arguments: dict[str, Any] = {
            "parents": self.parents,
            "ids": self._given_ids,
            "labels": self._given_labels,
            "name": self.name,
            "weight": self.weight,
            "format": self.format,
            "notes": self.notes,
            "patient": self.patient,
            "facts": facts,
            "file": self.file,
            "history": self.history,
        }
        return Tree(**(arguments | changes))

    def _described(self, node: int, touched: str | None = None) -> dict[str, Any]:
        """A node as a step of `history` names it, so that no clone is taken for one mutation.

        `touched` is the label by which the user chose it, which then comes first.
        """
        gained, lost = self.labels[node], self.losses[node]
        held = [*gained, *map(loss_label, lost)]
        if touched in lost and touched not in gained:
            touched = loss_label(str(touched))
        first = sorted(held, key=lambda label: label != touched)[:_MOST_TOLD]
        return {
            "labels": first or [self.node_names[node]],
            "mutations": len(gained),
            "losses": len(lost),
            "clone": self.clone_name(node),
            "touched": touched in held,
        }

    @property
    def _labelled_by_id(self) -> bool:
        return self._given_labels is None and self._facts.losses is None

    @cached_property
    def _root_marker(self) -> str | None:
        """The marker that the root was labelled with, if any."""
        if self._given_labels is not None:
            at_root = self._given_labels[self.root]
        else:
            at_root = () if self._given_ids is None else (self._given_ids[self.root],)
        return at_root[0] if len(at_root) == 1 and is_root_marker(at_root[0]) else None

    @cached_property
    def _digests(self) -> list[bytes]:
        """For each node, a fingerprint of the labelled subtree there, whatever its listing."""
        from hashlib import blake2b

        children = Children.of(self.parents)
        digests = [b""] * len(self)
        for node in reversed(children.preorder()):
            content = repr((sorted_labels(self.labels[node]), sorted_labels(self.losses[node])))
            below = b"".join(sorted(digests[child] for child in children[node]))
            digests[node] = blake2b(content.encode() + below, digest_size=16).digest()
        return digests

    def __len__(self) -> int:
        return len(self.parents)

    def __eq__(self, other: object) -> bool:
        """The same labels in the same places. Ids, names and the order of listing do not count."""
        if not isinstance(other, Tree):
            return NotImplemented
        return self._digests[self.root] == other._digests[other.root]

    def __hash__(self) -> int:
        return hash(self._digests[self.root])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Tree is immutable; its operations return a new one.")

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_facts" not in state:  # pickled before release 0.3
            facts = Facts(losses=state["_given_losses"], genes=state.get("_given_genes"))
            file = state["source"].file if state["source"] else None
            state = state | {"_facts": facts, "file": file, "history": ()}
        vars(self).update(state)
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False  # pickling and copying forget this

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        return f"<Tree{name}: {len(self)} nodes, {len(self.label_set)} labels, depth {self.depth}>"

    def _repr_svg_(self) -> str:
        svg: str = door.call("tree_svg", self)
        return svg


def with_details(tree: Tree, **details: Any) -> Tree:
    """A copy with another `name`, `weight`, `format`, `source` or `notes`. The rest is kept."""
    if details.get("source") and not tree.history:
        details.setdefault("file", None)  # it is then that of the new source
    return tree._replace(**{"source": tree.source, **details})


def _read_only(shares: FloatArray) -> FloatArray:
    view = shares.view()
    view.flags.writeable = False
    return view


def _node_ids(ids: Iterable[str], size: int) -> tuple[str, ...]:
    names = tuple(ids)
    if len(names) != size:
        raise RegraftError(f"There are {size} nodes but {len(names)} names. Give one a node.")
    if set(map(type, names)) != {str}:
        names = tuple(map(str, names))
    require_distinct(names)
    return names


def _label_sets(labels: Iterable[Iterable[str]], size: int) -> LabelSets:
    try:
        sets: Any = tuple(labels)
        if set(map(type, sets)) != {tuple}:
            sets = tuple([(node,) if isinstance(node, str) else tuple(node) for node in sets])
    except TypeError:
        raise RegraftError(
            "Labels and losses are one list a node, such as [[], ['TP53'], ['KRAS', 'APC']]."
        ) from None
    if len(sets) != size:
        raise RegraftError(f"There are {size} nodes but {len(sets)} label lists. Give one a node.")
    if set(map(type, chain.from_iterable(sets))) - {str}:
        sets = tuple(tuple(map(str, node)) for node in sets)
    return cast(LabelSets, sets)


def _only_root(parents: IntArray, names: Sequence[str] | None) -> int:
    roots = (parents == NO_PARENT).nonzero()[0].tolist()
    if len(roots) > 1:
        raise RegraftError(
            f"There are several roots ({quoted_sample([names[r] if names else r for r in roots])})"
            ", and a tree has one. Hang them under a common root such as 'germline'."
        )
    return int(roots[0])
