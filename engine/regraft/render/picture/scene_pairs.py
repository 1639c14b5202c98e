"""The two trees of a comparison as scenes: marked with the exceptions, or with the edits."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from regraft.model.arrays import NO_PARENT, depths
from regraft.prepare.prepared import Prepared, Side
from regraft.render.picture.marks import marks_of
from regraft.render.picture.model import CHANGES, Mark, Status
from regraft.render.picture.scene import (
    Scene,
    aside_marks,
    highlighted,
    label_set,
    ranks,
    side_scene,
)
from regraft.render.picture.scene_clones import clone_scenes
from regraft.results.agreement import Agreement
from regraft.results.comparison import Comparison, options_of, prepared_of
from regraft.results.naming import is_loss, short_names

_LONGEST_SHORT_BLOCK = 6
_LARGE_UNIT, _FEW = 2_000, 400


def marked_agreement(comparison: Comparison) -> Agreement | None:
    """What `agreement_scenes` needs. Where there are strays, no picture waits for its search."""
    return None if comparison.has_strays else comparison.agreement


def agreement_scenes(
    comparison: Comparison,
    agreement: Agreement | None,
    highlight: Iterable[str] = (),
    keep: Iterable[str] = (),
    *,
    strays: bool = False,
    expanded: Mapping[str, Collection[int]] | None = None,
    whole: bool = False,
) -> dict[str, Scene]:
    """The two trees as they were given, with the exceptions marked, if they are known yet.

    Where there are strays, the clones that moved are marked instead, as `clone_scenes` says.
    """
    prepared = prepared_of(comparison)
    if comparison.has_strays:
        asked = _asked_for(prepared, highlight, keep)
        return clone_scenes(comparison, asked, strays, expanded or {}, whole)
    marks: dict[str, Mark] = {}
    if agreement is not None:
        marks |= dict.fromkeys(agreement.exceptions, Mark("suspected"))
        marks |= dict.fromkeys(agreement.tied, Mark("tied"))
        marks |= dict.fromkeys(agreement.certain, Mark("exception"))
    usual: Status = "plain" if agreement is None else "agreed"
    shared = _asked_for(prepared, highlight, keep) | {"usual": usual}
    ranked = list(dict.fromkeys(_exceptions_and_parents(prepared, marks)))
    labels = {name: side.labels for name, side in prepared.sides.items()}
    if not whole:
        needed = {*ranked, *shared["highlighted"], *shared["kept"]}
        labels, shared["weights"] = _thinned(prepared, needed, expanded or {})
    a, b = (_side_scene(prepared, side, marks, shared, labels[side]) for side in "ab")
    only_here = (x for scene in (a, b) for x in scene.marks if scene.marks[x].status == "only-here")
    named = ranks(dict.fromkeys([*ranked, *only_here]))
    a = replace(a, named=named)
    return {"a": a, "b": replace(b, named=named, like=a.places)}


def _thinned(
    prepared: Prepared, needed: set[str], expanded: Mapping[str, Collection[int]]
) -> tuple[dict[str, Sequence[tuple[str, ...]]], dict[str, int]]:
    """Each tree's labels with only the first few of a large unit, and the `weights` of the scenes.

    No row has room for more, and the work is then in the number of units.
    """
    sides = prepared.sides
    few: dict[int, list[str]] = {}
    weights = {}
    for unit, held in prepared.grouped.items():
        is_open = any(sides[x].node_of[unit] in nodes for x, nodes in expanded.items())
        if len(held) > _LARGE_UNIT and not is_open:
            few[unit] = list(dict.fromkeys([*held[:_FEW], *sorted(needed.intersection(held))]))
            weights[held[_FEW - 1]] = len(held) - len(few[unit]) + 1
    if not few:
        return {name: side.labels for name, side in sides.items()}, {}
    thinned: dict[str, Sequence[tuple[str, ...]]] = {}
    for name, side in sides.items():
        aside = frozenset(side.set_aside)
        labels = [[x for x in held if x in aside] if aside else [] for held in side.labels]
        for unit, node in enumerate(side.node_of.tolist()):
            labels[node] += few.get(unit, prepared.labels_of(unit))
        thinned[name] = list(map(tuple, labels))
    return thinned, weights


def _exceptions_and_parents(prepared: Prepared, marks: Mapping[str, Mark]) -> Iterator[str]:
    """A label of each marked unit, the largest first, and of the clone above it in each tree.

    A long block of exceptions is one difference, so only its top is named, with all its weight,
    and those of its units that lie on their own in the other tree.
    """
    units = sorted({prepared.unit_of[label] for label in marks})
    weights = {unit: len(prepared.labels_of(unit)) for unit in units}
    within_blocks, alone = set(), set()
    for side in prepared.sides.values():
        nodes = dict(zip(units, side.node_of[units].tolist(), strict=True))
        company = Counter(nodes.values())
        lone = {unit for unit, node in nodes.items() if company[node] == 1}
        for top, *others in _long_blocks(side, nodes, marks):
            within_blocks.update(others)
            lone.difference_update(others)
            weights[top] += sum(len(prepared.labels_of(unit)) for unit in others)
        alone |= lone

    def rank(unit: int) -> tuple[int, int]:
        return -weights[unit], CHANGES.index(marks[prepared.labels_of(unit)[0]].status)

    short = short_names(prepared)
    for unit in sorted(
        (unit for unit in units if unit in alone or unit not in within_blocks), key=rank
    ):
        yield min(prepared.labels_of(unit), key=lambda label: len(short.get(label, label)))
        for side in prepared.sides.values():
            if (parent := side.tree.parents[side.node_of[unit]]) != NO_PARENT:
                yield from side.labels[parent][:1]


def _long_blocks(
    side: Side, nodes: dict[int, int], marks: Mapping[str, Mark]
) -> Iterator[list[int]]:
    """The units of each connected set of many nodes that hold only marked labels, from the top."""
    if len(nodes) <= _LONGEST_SHORT_BLOCK:
        return
    depth = depths(side.tree.parents).tolist()
    whole = {
        node for node in set(nodes.values()) if all(label in marks for label in side.labels[node])
    }
    top_of: dict[int, int] = {}
    blocks: dict[int, list[int]] = {}
    for unit, node in sorted(nodes.items(), key=lambda pair: depth[pair[1]]):
        if node in whole:
            top_of[node] = top_of.get(side.tree.parents.item(node), node)
            blocks.setdefault(top_of[node], []).append(unit)
    sizes = Counter(top_of.values())
    yield from (block for top, block in blocks.items() if sizes[top] > _LONGEST_SHORT_BLOCK)


def comparison_scenes(
    comparison: Comparison, highlight: Iterable[str] = (), keep: Iterable[str] = ()
) -> dict[str, Scene]:
    """The two trees as they were given, with the script's edits marked on both."""
    prepared, script = prepared_of(comparison), comparison.rearrangement
    marks: dict[str, Mark] = {}
    named: dict[str, None] = {}
    for unit, mark in marks_of(script.edits).items():
        labels = prepared.labels_of(prepared.index[unit])
        marks.update(dict.fromkeys(labels, mark))
        named[labels[0]] = None
    # The parents come last: a picture with little room does without them before it hides a change.
    for name in (end for move in script.moves for end in (move.source, move.target)):
        named.update(dict.fromkeys(prepared.labels_of(prepared.index[name])[:1]))

    shared = _asked_for(prepared, highlight, keep) | {
        "usual": "conserved",
        "named": ranks(named),
        "assumed": options_of(comparison).method == "fixed-order",
        "units": {
            label: prepared.names[unit] for unit, held in prepared.grouped.items() for label in held
        },
    }
    moved = [move.node for move in script.moves]
    # A label that is relabelled first moves from another place than it has in the first tree.
    moved_in_a = [name for name in moved if name not in script.permutation]
    a = _side_scene(prepared, "a", marks, shared | _script_on(prepared, "a", moved_in_a))
    like = dict(a.places)
    for old, new in script.permutation.items():
        place = a.places[prepared.labels_of(prepared.index[old])[0]]
        like.update(dict.fromkeys(prepared.labels_of(prepared.index[new]), place))
    shared |= _script_on(prepared, "b", moved) | {"like": like}
    return {"a": a, "b": _side_scene(prepared, "b", marks, shared)}


def _asked_for(prepared: Prepared, highlight: Iterable[str], keep: Iterable[str]) -> dict[str, Any]:
    wanted = highlighted(highlight, [side.tree for side in prepared.sides.values()])
    derived = (label for label, mutation in prepared.mutations.items() if mutation in wanted)
    return {
        "highlighted": wanted.union(derived),
        "kept": label_set(keep),
        "short": short_names(prepared),
        "copies": frozenset(x for x in prepared.mutations if not is_loss(prepared, x)),
    }


def _side_scene(
    prepared: Prepared,
    name: str,
    marks: dict[str, Mark],
    shared: dict[str, Any],
    labels: Sequence[tuple[str, ...]] | None = None,
) -> Scene:
    side = prepared.sides[name]
    scene = side_scene(prepared, name, labels or side.labels)
    return replace(scene, marks=marks | aside_marks(side, side.labels), **shared)


def _script_on(prepared: Prepared, name: str, moved: list[str]) -> dict[str, Any]:
    """The orders that the script uses in one tree, and the edges that its moves change."""
    side, above = prepared.sides[name], prepared.a if name == "a" else prepared.b
    units = np.array([prepared.index[unit] for unit in moved], dtype=np.int64)
    # A move within a clone, or out of the middle of one, changes no edge that is drawn.
    on_top = units[side.node_of[units] != side.node_of[above[units]]]
    in_chains = np.flatnonzero(side.order_assumed)
    orders = depths(above)[in_chains].tolist() if len(in_chains) else []
    return {
        "chained": {
            label: rank
            for unit, rank in zip(in_chains.tolist(), orders, strict=True)
            for label in prepared.labels_of(unit)
        },
        "edges": dict.fromkeys(side.node_of[on_top].tolist(), "moved"),
    }
