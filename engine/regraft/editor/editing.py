"""The edits that the editor offers. Each adds one step to the record that its tree carries."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import fact
from regraft.editor import putting
from regraft.editor.history import SIDES, Moment
from regraft.editor.regrafting import events_at, moved_alone, without_label
from regraft.editor.state import EditorState, with_history
from regraft.model import edits
from regraft.model.tree import Tree, with_details
from regraft.prepare.renaming import checked_renames
from regraft.prepare.spelling import checked_match
from regraft.results.comparison import prepared_of
from regraft.results.naming import tree_names

EDITED = " (edited)"

Names = Sequence[str]


@dataclass(frozen=True)
class Operation:
    """`apply` takes the tree, so many `names` that the user touched, and the nodes that have them.

    A node is named apart from its label, as one label may stand at several nodes.
    """

    names: int
    apply: Callable[[Tree, Names, Names], Tree]


def _move(tree: Tree, names: Names, nodes: Names) -> Tree:
    node, parent = _told(tree, names, nodes)
    return edits.recorded(tree.move(*nodes), tree, fact("edit-moved", node=node, parent=parent))


def _move_alone(tree: Tree, names: Names, nodes: Names) -> Tree:
    origin, target = map(tree.find, nodes)
    if len(events_at(tree, origin)) == 1 and origin not in tree.parents:
        return _move(tree, names, nodes)  # it is its whole branch
    step = fact("edit-placed", label=names[0], where="under", node=_told(tree, names, nodes)[1])
    return moved_alone(tree, names[0], nodes[0], target, step)


def _swap(tree: Tree, names: Names, nodes: Names) -> Tree:
    """The model knows a loss by its mutation's name."""

    def mutation(name: str, node: str) -> str:
        held = events_at(tree, tree.find(node))
        return next((event.mutation for event in held if event.label == name), name)

    return edits.swap(tree, *map(mutation, names, nodes), nodes=nodes)


def _swap_nodes(tree: Tree, names: Names, nodes: Names) -> Tree:
    swapped = tree.permute({nodes[0]: nodes[1], nodes[1]: nodes[0]})
    step = fact("edit-permuted", nodes=_told(tree, names, nodes), count=2)
    return edits.recorded(swapped, tree, step)


def _placing(where: str) -> Operation:
    def apply(tree: Tree, names: Names, nodes: Names) -> Tree:
        label, source, target = names[0], nodes[0], _touched_or_node(tree, names[1], nodes[1])
        if where == "into":
            return edits.move_label(tree, label, target, source=source)
        return edits.place(tree, label, source=source, **{where: target})

    return Operation(2, apply)


def _add(tree: Tree, names: Names, nodes: Names) -> Tree:
    return edits.add(tree, names[0], _touched_or_node(tree, names[1], nodes[1]))


def _delete(tree: Tree, names: Names, nodes: Names) -> Tree:
    return edits.delete(tree, _touched_or_node(tree, names[0], nodes[0]))


OPERATIONS: Mapping[str, Operation] = {
    "move": Operation(2, _move),
    "swap": Operation(2, _swap),
    "move_label": _placing("into"),
    "place_above": _placing("above"),
    "place_below": _placing("below"),
    "add": Operation(2, _add),
    "rename": Operation(2, lambda tree, names, _: edits.rename(tree, *names)),
    "delete": Operation(1, _delete),
}
# Where a pointer tells a mutation from its node, as typed names cannot.
_ALL_OPERATIONS: Mapping[str, Operation] = {
    **OPERATIONS,
    "move_alone": Operation(2, _move_alone),
    "swap_nodes": Operation(2, _swap_nodes),
    "delete_label": Operation(1, lambda tree, names, nodes: without_label(tree, *names, *nodes)),
}


def edited(
    state: EditorState, side: str, operation: str, names: list[str], nodes: list[str] | None = None
) -> EditorState:
    """The state after one edit. `nodes` says where each name is, in case a label is repeated."""
    old, nodes = tree_of(state, side), nodes or names
    chosen = _ALL_OPERATIONS.get(operation)
    if chosen is None or not chosen.names == len(names) == len(nodes):
        raise RegraftError(f"There is no edit {quoted(operation)} of {len(names)} names.")
    new = chosen.apply(old, names, nodes)
    if operation == "move_alone":
        fitted = putting.if_dropped_on_its_place(state, side, names[0], *map(old.find, nodes))
        if fitted is not None and fitted != new:  # or else the plain move is the plainer record
            new = fitted
    return _with_tree(state, side, new, operation.replace("_", " "), [*names, *nodes])


def put_as_in_other(state: EditorState, side: str, label: str) -> EditorState:
    """The state in which one tree has a label, and all that differs with it, as the other has."""
    tree_of(state, side)
    return _with_tree(state, side, putting.as_in_other(state, side, label), "move", [label])


def respelt(state: EditorState, rename: dict[str, str]) -> EditorState:
    """The state with these labels, as they are compared, renamed in both trees at one stroke."""
    changed, compared = {}, prepared_of(state.answer.so_far()).sides
    for side, tree in state.trees.items():
        spelt = compared[side].tree
        given = zip(*(chain(*it.labels, *it.losses) for it in (tree, spelt)), strict=True)
        renames = checked_renames({own: rename[x] for own, x in given if x in rename})
        new = edits.rename_labels(tree, renames)
        if new is not tree:
            changed[side] = marked(new, tree)
    if not changed:
        return state
    return with_history(state, state.history.edited("respell", changed))


def matching(state: EditorState, match: str) -> EditorState:
    return with_history(state, state.history.matched(checked_match(match)))


def tree_of(state: EditorState, side: str) -> Tree:
    if side not in SIDES:
        raise RegraftError(
            f'There is no tree {quoted(side)}. Begin with "a" for the first tree or "b" for '
            'the second, as in editor.move("a", node, new_parent).'
        )
    return state.trees[side]


def names_of(moment: Moment) -> dict[str, str]:
    """What to call each tree where the editor's own headings are not there to say "edited"."""
    names = dict(zip(SIDES, tree_names(moment.originals["a"], moment.originals["b"]), strict=True))
    for side in moment.edited_sides:
        names[side] = names[side].removesuffix(EDITED) + EDITED
    return names


def marked(new: Tree, old: Tree) -> Tree:
    """A report or a file must not give a what-if tree the name and weight of the real one."""
    name = old.name or old.file
    return with_details(
        new, name=name and name.removesuffix(EDITED) + EDITED, weight=None, source=None
    )


def _with_tree(
    state: EditorState, side: str, new: Tree, action: str, touched: Iterable[str]
) -> EditorState:
    old = state.trees[side]
    same_shape = np.array_equal(old.parents, new.parents)
    if same_shape and (old.labels, old.losses) == (new.labels, new.losses):
        return state
    history = state.history.edited(action, {side: marked(new, old)})
    folds = state.folds[side].keeping_in_view(old, new, dict.fromkeys(touched))
    return with_history(replace(state, folds={**state.folds, side: folds}), history)


def _told(tree: Tree, names: Names, nodes: Names) -> list[dict[str, Any]]:
    """Each node for the record, by the label that the user touched."""
    return [
        edits.described(tree, tree.find(node), name)
        for name, node in zip(names, nodes, strict=True)
    ]


def _touched_or_node(tree: Tree, name: str, node: str) -> str:
    """The model records a node by the name that it is given: best the label that was touched."""
    carriers = [at for at, labels in enumerate(tree.labels) if name in labels]
    return name if carriers == [tree.find(node)] else node
