"""What an editor does to a tree, beyond the paper's operations.

Each returns a new tree, with the step added to its `history`. Each clone keeps its own cells.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import Fact, fact
from regraft.model.arrays import NO_PARENT, IntArray, mapped, preorder
from regraft.model.facts import NEW_NODE, Labels
from regraft.model.labels import GERMLINE, is_root_marker, loss_label, unused_name
from regraft.model.tree import Tree, with_details
from regraft.model.validation import checked_depths


def recorded(new: Tree, old: Tree, step: Fact) -> Tree:
    """`new`, as what became of `old` in this one step, however many it took to build."""
    return new._replace(file=old.file, history=(*old.history, step))


def described(tree: Tree, node: int, touched: str | None = None) -> dict[str, Any]:
    """A node as evidence, for a caller that makes its own step."""
    return tree._described(node, touched)


def swap(tree: Tree, first: str, second: str, *, nodes: Sequence[str] | None = None) -> Tree:
    """Exchange two labels. Where one names a whole node, the two nodes exchange all theirs.

    `nodes` names the two nodes that carry them, which is needed only if a label is repeated.
    """
    one, other = nodes or (first, second)
    here, there = tree.find(one), tree.find(other)
    if here == there:
        raise RegraftError(
            f"{quoted(first)} and {quoted(second)} are on the same node. Choose two nodes."
        )
    held = [len(tree.labels[node]) + len(tree.losses[node]) for node in (here, there)]
    for label, node in ((first, here), (second, there)):
        if label in tree.losses[node] and label not in tree.labels[node] and max(held) > 1:
            raise RegraftError(
                f"{quoted(label)} is lost at {quoted(tree.node_names[node])}, and a loss cannot "
                "be swapped on its own. Move its node instead."
            )
    if first not in tree.labels[here] or second not in tree.labels[there]:
        told = [tree._described(here, first), tree._described(there, second)]
        swapped = tree.permute({one: other, other: one})
        return recorded(swapped, tree, fact("edit-permuted", nodes=told, count=2))
    labels = list(tree.labels)
    labels[here] = _replaced(labels[here], first, (second,))
    labels[there] = _replaced(labels[there], second, (first,))
    swapped = _relabelled(tree, labels, tree.losses)
    if max(held) == 1:  # each label is a whole clone, which takes its cells and its name along
        origins, facts = list(range(len(tree))), swapped._facts.facts()
        origins[here], origins[there] = there, here
        facts.follow_nodes(tree.parents, origins)
        swapped = swapped._replace(facts=facts)
    return recorded(swapped, tree, fact("edit-swapped", first=first, second=second))


def rename(tree: Tree, label: str, new_label: str) -> Tree:
    """Give a label another name, wherever it is gained or lost."""
    if label not in tree.label_set:
        tree.find(label)
        raise RegraftError(f"{quoted(label)} is a node, not a label. Name one of its labels.")
    _require_new(tree, new_label)
    new = rename_labels(tree, {label: new_label})
    ids = _following_ids(tree, new.labels)
    return _built(new, tree.parents, ids, new.labels, new.losses)


def rename_labels(tree: Tree, renames: Mapping[str, str], *, on_loading: bool = False) -> Tree:
    """`Tree.relabelled`, with those renames that apply recorded.

    A tree that is renamed as it is loaded keeps its `source`, as it is still read from that file.
    """
    applied = [[old, new] for old, new in renames.items() if old != new and old in tree.label_set]
    if not applied:
        return tree
    step = fact("edit-renamed", renames=applied, on_loading=on_loading)
    new = recorded(tree.relabelled(renames), tree, step)
    return with_details(new, source=tree.source) if on_loading else new


def add(tree: Tree, label: str, parent: str) -> Tree:
    """Hang a new leaf with this label under `parent`."""
    _require_new(tree, label)
    ids, above = _ids(tree), tree.find(parent)
    ids.append(unused_name(label, ids))
    parents = np.append(tree.parents, above)
    grown = _built(tree, parents, ids, [*tree.labels, (label,)], [*tree.losses, ()])
    step = fact("edit-added", label=label, parent=tree._described(above, parent))
    return recorded(grown, tree, step)


def delete(tree: Tree, node: str) -> Tree:
    """Remove a node with all its labels. Its children and its cells go to its parent."""
    gone = tree.find(node)
    step = fact("edit-deleted", node=tree._described(gone, node))
    return recorded(_without_node(tree, gone, int(tree.parents[gone])), tree, step)


def move_label(tree: Tree, label: str, clone: str, *, source: str | None = None) -> Tree:
    """Move one mutation into another node. A node that is left empty is removed.

    `source` names the node that it leaves, which is needed only if several carry it.
    """
    origin, target = _carrier(tree, label, source), tree.find(clone)
    if origin == target:
        raise RegraftError(f"{quoted(label)} is in that clone already. Choose another.")
    labels = list(tree.labels)
    labels[origin] = _replaced(labels[origin], label, ())
    labels[target] += (label,)
    moved = _relabelled(tree, labels, tree.losses)
    if not (labels[origin] or tree.losses[origin] or origin == tree.root):
        moved = _without_node(moved, origin, heir=target)
    step = fact("edit-placed", label=label, where="into", node=tree._described(target, clone))
    return recorded(moved, tree, step)


def place(
    tree: Tree,
    label: str,
    *,
    above: str | None = None,
    below: str | None = None,
    source: str | None = None,
) -> Tree:
    """Take one mutation out of its node, and give it a node of its own next to another.

    Nothing else moves: a node that is left empty is removed, and its children go to its parent.

    Args:
        above: it comes between this node and its parent.
        below: it comes between this node and all its children.
        source: the node that it leaves, which is needed only if several carry it.
    """
    beside = below if above is None else above
    if beside is None or None not in (above, below):
        raise RegraftError(f"Say where {quoted(label)} goes: either above a node, or below one.")
    origin, target = _carrier(tree, label, source), tree.find(beside)
    if origin == target and len(tree.labels[origin]) + len(tree.losses[origin]) == 1:
        raise RegraftError(f"{quoted(label)} cannot be placed next to itself. Choose another node.")
    if above is not None and target == tree.root and not tree.labels[target]:
        raise RegraftError(f"Nothing can come above {quoted(above)}. Place it below instead.")
    placed = _placed(tree, label, origin, target, is_above=above is not None)
    where = "below" if above is None else "above"
    # Its own clone is named as the label leaves it.
    told = (placed if origin == target else tree)._described(target, beside)
    return recorded(placed, tree, fact("edit-placed", label=label, where=where, node=told))


def rearranged(
    tree: Tree,
    parents: Sequence[int] | IntArray,
    labels: Sequence[Labels],
    losses: Sequence[Labels],
) -> Tree:
    """The tree with other parents, labels and losses. The caller records the step: see `recorded`.

    The first positions are the old nodes, and any further ones are new. An old node that is left
    empty is removed, unless it is a root that several branches need. Its cells go where all that
    it held went, or else to its parent.
    """
    parents, ids = np.array(parents, dtype=np.int64), _following_ids(tree, labels)
    checked_depths(parents, None)
    for node in range(len(tree), len(parents)):
        ids.append(unused_name(next(iter((*labels[node], *losses[node])), GERMLINE), ids))
    new = _built(tree, parents, ids, labels, losses)
    emptied = [
        node
        for node in preorder(parents)
        if node < len(tree) and _held(tree, node) and not _held(new, node)
    ]
    takers = {node: _taker(tree, new, node) for node in emptied}
    positions = list(range(len(new)))
    for node in reversed(emptied):
        at = positions.index(node)
        heir, children = int(new.parents[at]), np.flatnonzero(new.parents == at)
        if at == new.root and len(children) != 1:
            continue
        if (taker := takers[node]) is not None:
            heir = positions.index(taker)
        elif at == new.root:
            heir = int(children[0])
        new = _spliced_out(new, at, heir)
        del positions[at]
    return new


def _held(tree: Tree, node: int) -> set[str]:
    return {*tree.labels[node], *map(loss_label, tree.losses[node])}


def _taker(old: Tree, new: Tree, emptied: int) -> int | None:
    """The node that has newly taken all that another held."""
    for node in range(len(new)):
        is_new = node >= len(old) or not _held(old, emptied) <= _held(old, node)
        if is_new and _held(old, emptied) <= _held(new, node):
            return node
    return None


def _placed(tree: Tree, label: str, origin: int, target: int, *, is_above: bool) -> Tree:
    labels = list(tree.labels)
    labels[origin] = _replaced(labels[origin], label, ())
    is_emptied = not (labels[origin] or tree.losses[origin])
    parents, new = np.append(tree.parents, target), len(tree)
    if is_above:
        parents[new], parents[target] = parents[target], new
    else:
        parents[:new][tree.parents == target] = new
    if not is_emptied:
        ids = _ids(_relabelled(tree, labels, tree.losses))
        ids.append(unused_name(label, ids))
        return _built(tree, parents, ids, [*labels, (label,)], [*tree.losses, ()])
    # The new node takes over the old one's id and position, so that all else stays as it was.
    parents[[origin, new]] = parents[[new, origin]]
    parents = np.select([parents == origin, parents == new], [new, origin], parents)
    if parents[new] == NO_PARENT and np.count_nonzero(parents == new) > 1:
        ids = _ids(tree)  # its branches still need a root
        ids.append(unused_name(GERMLINE, ids))
        return _built(tree, parents, ids, [*tree.labels, ()], [*tree.losses, ()])
    parents = np.where(parents == new, parents[new], parents)[:new]
    return _built(tree, parents, _ids(tree), tree.labels, tree.losses)


def _carrier(tree: Tree, label: str, source: str | None) -> int:
    node = tree.find(label if source is None else source)
    if label not in tree.labels[node]:
        raise RegraftError(
            f"The node {quoted(tree.node_names[node])} gains no mutation {quoted(label)}. "
            "Name one mutation, or move the whole node."
        )
    return node


def _replaced(labels: Labels, old: str, new: Labels) -> Labels:
    at = labels.index(old)
    return labels[:at] + new + labels[at + 1 :]


def _require_new(tree: Tree, label: str) -> None:
    if not label.strip():
        raise RegraftError("A label cannot be empty. Type a name.")
    if is_root_marker(label):
        raise RegraftError(f"{quoted(label)} marks a mutation-free root. Choose another name.")
    if label in tree.label_set or label in tree.node_names:
        raise RegraftError(f"The tree already has {quoted(label)}. Choose another name.")


def _without_node(tree: Tree, node: int, heir: int) -> Tree:
    if tree.parents[node] == NO_PARENT:
        raise RegraftError(f"{quoted(tree.node_names[node])} is the root, which cannot be deleted.")
    return _spliced_out(tree, node, heir)


def _spliced_out(tree: Tree, node: int, heir: int) -> Tree:
    """The node's children go to its parent, and its cells to the heir."""
    lifted = np.where(tree.parents == node, tree.parents[node], tree.parents)
    positions = np.arange(len(tree)) - (np.arange(len(tree)) > node)
    ids, labels, losses = _ids(tree), list(tree.labels), list(tree.losses)
    origins = list(range(len(tree)))
    del ids[node], labels[node], losses[node], origins[node]
    parents = np.delete(mapped(lifted, positions), node)
    return _built(tree, parents, ids, labels, losses, origins, {node: heir})


def _relabelled(tree: Tree, labels: Sequence[Labels], losses: Sequence[Labels]) -> Tree:
    return _built(tree, tree.parents, _following_ids(tree, labels), labels, losses)


def _following_ids(tree: Tree, labels: Sequence[Labels]) -> list[str]:
    """An id that only repeats a label goes with it, or else the old name would still be found."""
    ids = _ids(tree)
    wanted = {
        node: next(iter(labels[node]), GERMLINE if node == tree.root else "empty")
        for node, old in enumerate(ids)
        if old in tree.labels[node] and old not in labels[node]
    }
    taken = {name for node, name in enumerate(ids) if node not in wanted}
    for node, name in wanted.items():
        ids[node] = unused_name(name, taken)
        taken.add(ids[node])
    return ids


def _ids(tree: Tree) -> list[str]:
    """The ids, with a mutation-free root keeping the name that it is shown by."""
    ids, root = list(tree.ids), tree.root
    if not (tree.labels[root] or tree.losses[root]) and tree.node_names[root] not in ids:
        ids[root] = tree.node_names[root]
    return ids


def _built(
    tree: Tree,
    parents: IntArray,
    ids: Sequence[str],
    labels: Sequence[Labels],
    losses: Sequence[Labels],
    origins: Sequence[int] | None = None,
    heirs: Mapping[int, int] | None = None,
) -> Tree:
    """Without `origins`, the old nodes keep their positions, and any further ones are new."""
    facts = tree._facts.facts()
    if not np.array_equal(parents, tree.parents):
        added = [NEW_NODE] * (len(parents) - len(tree))
        facts.follow_nodes(tree.parents, origins or [*range(len(tree)), *added], heirs)
    facts.losses = None
    # A tree that is labelled by its ids alone stays so, as it is much quicker to compare.
    plain = tree._replace(parents=parents, ids=ids, labels=None, facts=facts)
    if plain.labels == tuple(labels) and not any(losses):
        return plain
    return plain._replace(labels=labels, losses=losses)
