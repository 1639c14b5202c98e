"""The clones as given, which a saved comparison carries so that it can be checked against them."""

from typing import Any

import numpy as np

from regraft.model.arrays import NO_PARENT, preorder
from regraft.prepare import Prepared
from regraft.prepare.prepared import Side
from regraft.prepare.spelling import genes_in

DIGITS = 12  # of a share; the rest depends on the order in which it was added up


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


def places_in_given(side: Side) -> dict[int, int]:
    """Where `given` lists the root and each node with labels. No file's listing affects it."""
    root, labels = side.tree.root, side.labels
    others = (node for node, held in enumerate(labels) if held and node != root)
    nodes = [root, *sorted(others, key=lambda node: min(labels[node]))]
    return {node: place for place, node in enumerate(nodes)}


def _clones(side: Side) -> dict[str, Any]:
    """An empty node goes with the nearest one above it that is listed, and so do its cells."""
    tree, above, place = side.tree, side.tree.parents.tolist(), places_in_given(side)
    nodes = list(place)
    place[NO_PARENT] = NO_PARENT
    if len(nodes) < len(tree):
        for node in preorder(tree.parents):
            place.setdefault(node, place[above[node]])
    clones: dict[str, Any] = {
        "parents": [place[above[node]] for node in nodes],
        "labels": [sorted(side.labels[node]) for node in nodes],
    }
    if any(names := list(map(tree.clone_name, nodes))):
        clones["names"] = names
    if tree.own_shares is not None and tree.cumulative_shares is not None:
        own = np.zeros((len(nodes), len(tree.samples)))
        np.add.at(own, [place[node] for node in range(len(tree))], tree.own_shares)
        clones["shares"] = {
            "samples": list(tree.samples),
            "own": own.round(DIGITS).tolist(),
            "cumulative": tree.cumulative_shares[nodes].round(DIGITS).tolist(),
        }
    return clones


def genes_named(prepared: Prepared, said: object) -> dict[str, Any]:
    """For `given`: the genes that a table gave to the labels which some JSON values mention."""
    genes = genes_in([side.tree for side in prepared.sides.values()])
    stack, found = [said] if genes else [], {}
    while stack:
        value = stack.pop()
        if isinstance(value, dict):
            stack += [*value, *value.values()]
        elif isinstance(value, list):
            stack += value
        elif isinstance(value, str) and (label := prepared.mutations.get(value, value)) in genes:
            found[label] = genes[label]
    return {"genes": dict(sorted(found.items()))} if found else {}
