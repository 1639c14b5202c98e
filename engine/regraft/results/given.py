"""The clones as given, which a saved comparison carries so that it can be checked against them."""

from typing import Any

from regraft.model.arrays import NO_PARENT, preorder
from regraft.prepare import Prepared
from regraft.prepare.prepared import Side


def given_of(prepared: Prepared) -> dict[str, Any]:
    """Both trees with their labels as compared, and what the names of copies and losses stand for.

    `notes` repeats the notes' codes, since not all of them follow from the trees.
    """
    derived, copies = prepared.mutations, prepared.copies
    return {
        **{name: _clones(side) for name, side in prepared.sides.items()},
        "copies": dict(copies),
        "losses": {name: mutation for name, mutation in derived.items() if name not in copies},
        "notes": [note.code for note in prepared.notes],
    }


def own_trees(prepared: Prepared, beside: Prepared) -> dict[str, Any]:
    """The JSON that places a figure which is not of a comparison's own `trees`."""
    given = {} if prepared.paired == beside.paired else {"given": given_of(prepared)}
    return {"trees": prepared.named_trees(), **given}


def _clones(side: Side) -> dict[str, Any]:
    """The root, and then the nodes that have labels, in an order that no file's listing affects."""
    root, above, labels = side.tree.root, side.tree.parents.tolist(), list(map(sorted, side.labels))
    others = (node for node, held in enumerate(labels) if held and node != root)
    nodes = [root, *sorted(others, key=labels.__getitem__)]
    position = {node: at for at, node in enumerate(nodes)} | {NO_PARENT: NO_PARENT}
    for node in preorder(side.tree.parents) if len(nodes) < len(labels) else ():
        position.setdefault(node, position[above[node]])
    return {
        "parents": [position[above[node]] for node in nodes],
        "labels": [labels[node] for node in nodes],
    }
