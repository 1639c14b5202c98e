"""Main units and strays, and the two trees without their strays; see docs/structure.md."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from regraft.prepare.joining import JOINING_NOTES, Labelled, joined
from regraft.prepare.notes import Notes
from regraft.prepare.prepared import Prepared, Side
from regraft.prepare.units import Unit


def without_strays(prepared: Prepared) -> Prepared:
    """The same nodes with only their main units, under this pairing of copies and no other.

    Every clone keeps its largest unit, so none is emptied. No rule for input is applied again.
    """
    if not prepared.has_strays:
        return prepared
    a, b = prepared.sides["a"], prepared.sides["b"]
    units = {
        prepared.names[unit]: Unit(
            prepared.labels_of(unit), a.node_of.item(unit), b.node_of.item(unit)
        )
        for unit in np.flatnonzero(prepared.is_main & (prepared.sizes > 0)).tolist()
    }
    stray_units = np.flatnonzero(~prepared.is_main).tolist()
    sides = {name: _thinned(side, prepared, stray_units) for name, side in prepared.sides.items()}
    facts = [note for note in prepared.notes if note.code not in JOINING_NOTES]
    main = joined(sides, units, Notes(False, prepared.fixed_order, facts), common_root=True)
    strays = {label for unit in stray_units for label in prepared.labels_of(unit)}
    mutations = {name: of for name, of in prepared.mutations.items() if name not in strays}
    return replace(main, mutations=mutations)


def _thinned(side: Side, prepared: Prepared, stray_units: list[int]) -> Labelled:
    strays_at = defaultdict[int, set[str]](set)
    for unit in stray_units:
        strays_at[side.node_of.item(unit)].update(prepared.labels_of(unit))
    tree, compared = side.tree, list(side.labels)
    gained, lost = list(tree.labels), list(tree.losses)
    for node, strays in strays_at.items():
        # As compared, a node lists its gains and then its losses, each under a name of its own.
        names, gains = compared[node], len(gained[node])
        compared[node] = tuple([name for name in names if name not in strays])
        if prepared.mutations:
            gained[node] = _kept(gained[node], names[:gains], strays)
            lost[node] = _kept(lost[node], names[gains:], strays)
        else:
            gained[node] = compared[node]
    if tree._root_marker is not None:
        gained[tree.root] = (tree._root_marker,)
    thinned = tree._replace(labels=gained, losses=lost, source=tree.source)
    return Labelled(thinned, compared, side.set_aside)


def _kept(labels: tuple[str, ...], names: tuple[str, ...], strays: set[str]) -> tuple[str, ...]:
    return tuple(label for label, name in zip(labels, names, strict=True) if name not in strays)
