"""Two trees with strays as scenes: clones by name and size, marked only where a clone moved.

A large clone's labels stay out of the scene. One label stands in for each unit, so that the work
is in the number of clones and not of mutations.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from regraft.model.tree import Tree
from regraft.prepare.prepared import Prepared
from regraft.render.picture.model import Mark, Status
from regraft.render.picture.scene import (
    MOST_HIGHLIGHTED,
    CloneCaption,
    Scene,
    aside_marks,
    aside_status,
    ranks,
    side_scene,
)
from regraft.results.clone_names import name_clone
from regraft.results.comparison import Comparison, prepared_of
from regraft.results.structure import Overlap, Structure

# A clone lists up to this many labels; or up to the second, where no clone has more.
_LISTED, _LISTED_IF_ALL_ARE = 3, 8
_FEW_STRAYS = 6
_STATUSES: dict[str, Status] = {"moved": "regrafted", "exchanged": "exchanged"}


def clone_scenes(
    comparison: Comparison,
    shared: dict[str, Any],
    strays: bool,
    expanded: Mapping[str, Collection[int]],
    whole: bool,
) -> dict[str, Scene]:
    """`shared` has the fields of both scenes.

    Args:
        strays: give every stray a ribbon, and not only those that are spelt out.
        expanded: for each tree, the nodes that list all their labels; with `whole`, all do.
    """
    prepared, structure = prepared_of(comparison), comparison.structure
    largest = max(len(held) for side in prepared.sides.values() for held in side.labels)
    most_listed = largest if whole or largest <= _LISTED_IF_ALL_ARE else _LISTED
    listed = {
        name: {node for node, held in enumerate(side.labels) if len(held) <= most_listed}
        | set(expanded.get(name, ()))
        for name, side in prepared.sides.items()
    }
    spelt = set(shared["highlighted"] | shared["kept"])
    if sum(cell.size for cell in structure.overlaps if not cell.main) <= _FEW_STRAYS:
        spelt.update(structure.strays)

    statuses: dict[str, Status] = {x.unit: "stray" for x in structure.overlaps if not x.main}
    statuses |= {clone.unit: _STATUSES[clone.kind] for clone in structure.moved}
    drawn: dict[Overlap, list[str]] = {}
    weights: dict[str, int] = {}
    for cell in structure.overlaps:
        labels = prepared.labels_of(prepared.index[cell.unit])
        if cell.a in listed["a"] or cell.b in listed["b"]:
            drawn[cell] = list(labels)
            continue
        drawn[cell] = sorted(spelt.intersection(labels)) if spelt else []
        if (rest := cell.size - len(drawn[cell])) and (cell.main or strays):
            drawn[cell].append(next(label for label in labels if label not in spelt))
            weights[drawn[cell][-1]] = rest
    marks = {
        label: Mark(statuses[cell.unit])
        for cell, labels in drawn.items()
        if cell.unit in statuses
        for label in labels
    }
    named = ranks(dict.fromkeys(_by_importance(structure, drawn)))
    shared = shared | {"usual": "matched", "weights": weights, "named": named}
    a, b = (
        _scene(prepared, structure, name, drawn, marks, listed[name], spelt, shared)
        for name in "ab"
    )
    return {"a": a, "b": replace(b, like=a.places)}


def by_clones(scene: Scene, tree: Tree) -> Scene:
    """The scene of one tree, with its large clones shown by name and size."""
    labels, captions = list(scene.labels), {}
    for node, held in enumerate(scene.labels):
        if len(held) > _LISTED_IF_ALL_ARE:
            clone, shown = name_clone(tree, node, scene.highlighted), tuple(scene.asked(held))
            labels[node] = shown or held[:1]
            captions[node] = CloneCaption(
                clone["number"], clone["size"], clone["label"], clone["gene"], "plain", shown
            )
    return replace(scene, labels=labels, captions=captions)


def _by_importance(structure: Structure, drawn: Mapping[Overlap, list[str]]) -> Iterator[str]:
    """A label of each moved clone and of its parents, and then of the others, the largest first."""
    main = [cell for cell in structure.overlaps if cell.main]
    for clone in sorted(structure.moved, key=lambda clone: -clone.size):
        yield from (drawn[cell][0] for cell in main if cell.unit == clone.unit)
        yield from (drawn[x][0] for x in main if x.a == clone.parent_a or x.b == clone.parent_b)
    yield from (drawn[cell][0] for cell in main)


def _scene(
    prepared: Prepared,
    structure: Structure,
    name: str,
    drawn: Mapping[Overlap, list[str]],
    marks: dict[str, Mark],
    listed: set[int],
    spelt: set[str],
    shared: dict[str, Any],
) -> Scene:
    side = prepared.sides[name]
    cells: list[list[Overlap]] = [[] for _ in side.labels]
    for cell in structure.overlaps:
        cells[getattr(cell, name)].append(cell)
    main_units = Counter(getattr(cell, name) for cell in structure.overlaps if cell.main)
    # A clone of which only a part moved stays plain, and that part's ribbon is coloured.
    moved = {
        node: _STATUSES[clone.kind]
        for clone in structure.moved
        if main_units[node := getattr(clone, name)] == 1
    }
    moved_labels: Counter[int] = Counter()
    for part in structure.moved:
        moved_labels[getattr(part, name)] += part.size
    aside = frozenset(side.set_aside)
    labels, captions = list(side.labels), {}
    for node, held in enumerate(side.labels):
        if node in listed:
            continue
        own_aside = len(held) - sum(cell.size for cell in cells[node])
        present = [label for cell in cells[node] for label in drawn[cell]]
        present += sorted(spelt.intersection(aside).intersection(held)) if own_aside else []
        labels[node] = tuple(present) or held[:1]
        stray_count = sum(cell.size for cell in cells[node] if not cell.main)
        # A stray must not name its clones, as they are not each other's counterparts.
        among = prepared.labels_of(prepared.index[cells[node][0].unit]) if cells[node] else held
        asked = shared["highlighted"] and shared["highlighted"].intersection(among)
        clone = name_clone(side.tree, node, asked, among)
        # The title spells the landmark already.
        in_title = () if clone["label"] in shared["highlighted"] else (clone["label"],)
        wanted = (label for label in present if label in spelt and label not in in_title)
        first = sorted(wanted, key=lambda label: label not in shared["kept"])
        shown = tuple(first[: MOST_HIGHLIGHTED + len(shared["kept"])])
        captions[node] = CloneCaption(
            number=clone["number"],
            size=clone["size"],
            landmark=clone["label"],
            gene=clone["gene"],
            status=moved.get(node, "matched") if cells[node] else aside_status(side, node),
            shown=shown,
            moved_part=0 if node in moved else moved_labels[node],
            strays=stray_count - sum(x in marks and marks[x].status == "stray" for x in shown),
            aside=own_aside - len(aside.intersection(shown)) if cells[node] else 0,
        )
    marks = marks | aside_marks(side, labels)
    edges = {node: status for node, status in moved.items() if status == "regrafted"}
    return replace(
        side_scene(prepared, name, labels), marks=marks, captions=captions, edges=edges, **shared
    )
