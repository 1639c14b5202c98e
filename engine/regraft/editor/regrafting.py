"""Edits that take single mutations or losses out of their nodes, and leave all else in place."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import Fact, fact
from regraft.model import edits
from regraft.model.arrays import NO_PARENT, path_to_root
from regraft.model.labels import loss_label
from regraft.model.relations import Spans
from regraft.model.tree import Tree

NodeLabels = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Event:
    """A mutation that a node gains or loses. `label` tells it from the node's others."""

    label: str
    mutation: str
    is_lost: bool

    @property
    def own_label(self) -> str:
        """As its own tree spells it."""
        return loss_label(self.mutation) if self.is_lost else self.mutation


@dataclass(frozen=True)
class Destination:
    """Within `node`; or, with `adopted` children, in a new node below it. NO_PARENT is the top."""

    node: int
    adopted: Sequence[int] | None = None


def events_at(tree: Tree, node: int, labels: Sequence[str] | None = None) -> list[Event]:
    """`labels` are what a comparison calls the node's gains and then its losses, in their order."""
    held = [(mutation, False) for mutation in tree.labels[node]]
    held += [(mutation, True) for mutation in tree.losses[node]]
    if labels is None:
        labels = [*tree.labels[node], *map(loss_label, tree.losses[node])]
    return [Event(label, *event) for label, event in zip(labels, held, strict=True)]


class Regrafting:
    """A tree while it is being changed. Its nodes keep their positions until it is `finished`."""

    def __init__(self, tree: Tree, labels: NodeLabels | None = None) -> None:
        self._tree = tree
        self.parents: list[int] = tree.parents.tolist()
        self.events = [
            events_at(tree, node, labels[node] if labels else None) for node in range(len(tree))
        ]
        self._vacated: dict[frozenset[Event], int] = {}

    def take(self, node: int, labels: Collection[str]) -> list[Event]:
        """The first event of each label leaves a node. If none is left, so do its children."""
        wanted, taken, left = set(labels), [], []
        for event in self.events[node]:
            if event.label in wanted:
                wanted.remove(event.label)
                taken.append(event)
            else:
                left.append(event)
        self.events[node] = left
        if taken and not left and self.parents[node] != NO_PARENT:
            self._hang(self.children_of(node), self.parents[node])
            self._vacated[frozenset(taken)] = node
        return taken

    def put(self, events: Sequence[Event], place: Destination) -> int:
        """The node that then holds them. A clone that moves whole keeps its name and its cells."""
        node = place.node
        if place.adopted is not None:
            node = self._vacated.pop(frozenset(events), len(self.parents))
            if node == len(self.parents):
                self.parents.append(NO_PARENT)
                self.events.append([])
            self._hang(place.adopted, node)
            self.parents[node] = place.node
        self.events[node] += events
        return node

    def children_of(self, node: int) -> list[int]:
        return [child for child, parent in enumerate(self.parents) if parent == node]

    def finished(self, step: Fact) -> Tree:
        gained = [tuple(x.mutation for x in held if not x.is_lost) for held in self.events]
        lost = [tuple(x.mutation for x in held if x.is_lost) for held in self.events]
        new = edits.rearranged(self._tree, self.parents, gained, lost)
        return edits.recorded(new, self._tree, step)

    def _hang(self, nodes: Iterable[int], parent: int) -> None:
        for node in nodes:
            self.parents[node] = parent


def moved_alone(tree: Tree, label: str, source: str, parent: int, step: Fact) -> Tree:
    """One mutation or loss becomes a leaf under `parent`."""
    draft, origin = Regrafting(tree), _carrier(tree, label, source)
    if len(draft.events[origin]) == 1 and origin == parent:
        raise RegraftError(f"{quoted(label)} cannot be moved under itself. Choose another node.")
    draft.put(draft.take(origin, [label]), Destination(parent, adopted=()))
    return draft.finished(step)


def without_label(tree: Tree, label: str, source: str) -> Tree:
    """One mutation or loss is deleted. A node that it leaves empty is removed."""
    draft = Regrafting(tree)
    draft.take(_carrier(tree, label, source), [label])
    if not any(draft.events):
        raise RegraftError(f"{quoted(label)} is the tree's last mutation, so it has to stay.")
    return draft.finished(fact("edit-label-deleted", label=label))


def _carrier(tree: Tree, label: str, source: str) -> int:
    node = tree.find(source)
    if all(event.label != label for event in events_at(tree, node)):
        raise RegraftError(
            f"The node {quoted(tree.node_names[node])} has no mutation {quoted(label)}. "
            "Name one of its mutations."
        )
    return node


class Guide:
    """Another tree, which says where things belong in a draft by the labels that both have.

    Args:
        labels: those of each node of the other tree, as the draft's events are called.
        misplaced: labels whose own places in the draft are nothing to go by.
    """

    def __init__(
        self, draft: Regrafting, other: Tree, labels: NodeLabels, misplaced: Collection[str]
    ) -> None:
        self._draft, self._other, self._labels = draft, other, labels
        self._spans = Spans.of(other.parents)
        own = {x.label: node for node, held in enumerate(draft.events) for x in held}
        # For each node of the other tree, how many of its labels each node of the draft holds.
        self._homes = [
            Counter(own[x] for x in held if x in own and x not in misplaced) for held in labels
        ]

    def put(self, events: Iterable[Event]) -> list[Destination]:
        """Put events that were taken out where the other tree has them, from the top down."""
        waiting, places = {event.label: event for event in events}, []
        for node in self._spans.preorder().tolist():
            if together := [waiting[x] for x in self._labels[node] if x in waiting]:
                places.append(self.place_of(node))
                self._homes[node][self._draft.put(together, places[-1])] += len(together)
        return places

    def place_of(self, node: int) -> Destination:
        """The place in the draft of a node of the other tree."""
        if self._homes[node]:
            return Destination(self._homes[node].most_common(1)[0][0])
        parent = self.parent_for(node)
        if parent == NO_PARENT:
            return Destination(parent, self._draft.children_of(parent))
        is_below = self._spans[node].before(self._spans).tolist()
        below: set[int] = set()
        beside: set[int] = set()
        for homes, is_descendant in zip(self._homes, is_below, strict=True):
            (below if is_descendant else beside).update(homes)
        if parent in below:  # one clone of the draft holds what comes before it and after it
            return Destination(parent)
        # It adopts the largest branches that hold nothing else to go by.
        below, beside = self._with_ancestors(below), self._with_ancestors(beside | {parent})
        parents = self._draft.parents
        adopted = [at for at in sorted(below - beside) if parents[at] in beside]
        forks = {parents[at] for at in adopted}
        if len(forks) == 1 and self._holds_nothing_shared(min(forks)):
            parent = min(forks)  # or they would lose what only the draft has there
        return Destination(parent, adopted)

    def parent_for(self, node: int) -> int:
        """The lowest node of the draft that holds what the other tree has next above this one."""
        draft = self._draft
        for ancestor in path_to_root(self._other.parents, node):
            if ancestor != node and self._homes[ancestor]:
                return max(self._homes[ancestor], key=self._depth)
        root = draft.parents.index(NO_PARENT)
        return NO_PARENT if any(root in homes for homes in self._homes) else root

    def _with_ancestors(self, nodes: set[int]) -> set[int]:
        found = {NO_PARENT}
        while nodes:
            found |= nodes
            nodes = {self._draft.parents[node] for node in nodes} - found
        return found - {NO_PARENT}

    def _holds_nothing_shared(self, node: int) -> bool:
        own = {event.label for event in self._draft.events[node]}
        return all(map(own.isdisjoint, self._labels))

    def _depth(self, node: int) -> int:
        depth = 0
        while (node := self._draft.parents[node]) != NO_PARENT:
            depth += 1
        return depth
