"""Rules 6 and 7: units are joined into two trees of chains, under one root."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from regraft.base.errors import quoted, quoted_sample
from regraft.base.facts import fact
from regraft.model.arrays import NO_PARENT, IntArray, permuted
from regraft.model.labels import GERMLINE, is_root_marker, sorted_labels, unused_name
from regraft.model.tree import Tree
from regraft.prepare.chains import CloneTree
from regraft.prepare.notes import ORDINALS, SAMPLE, Notes
from regraft.prepare.prepared import ADDED_ROOT, Prepared, Side
from regraft.prepare.units import Unit

# The codes of all that `joined` may note.
JOINING_NOTES = ("units", "order-assumed", "root-added", "one-root")


@dataclass(frozen=True)
class Labelled:
    """A tree, each node's labels as compared, and those of them that the other tree lacks."""

    tree: Tree
    labels: Sequence[tuple[str, ...]]
    set_aside: tuple[str, ...]


@dataclass(frozen=True)
class _AnyLabel:
    """Whether a tree has a label. This is asked once or twice, so no set of them all is made."""

    sides: Mapping[str, Labelled]

    def __contains__(self, label: object) -> bool:
        return any(label in held for side in self.sides.values() for held in side.labels)


def joined(
    sides: Mapping[str, Labelled], units: Mapping[str, Unit], notes: Notes, common_root: bool
) -> Prepared:
    """The pair of trees "a" and "b" over these units, which go by name."""
    trees = {side: given.tree for side, given in sides.items()}
    grouped = {name: unit.labels for name, unit in units.items() if len(unit.labels) > 1}
    _note_units(grouped, notes)
    names = sorted_labels(units)
    node_of = {
        "a": np.array([units[name].node_a for name in names]),
        "b": np.array([units[name].node_b for name in names]),
    }
    clones = {side: CloneTree(tree, node_of[side]) for side, tree in trees.items()}
    parents = {}
    for side, other in ("ab", "ba"):
        _note_chains(side, clones[side], names, notes)
        parents[side] = clones[side].chained(clones[other].walk_positions())

    tops = {
        side: int(parents[side].argmin()) if tree.root in node_of[side] else None
        for side, tree in trees.items()
    }
    root = tops["a"] if tops["a"] == tops["b"] else None
    if not notes.fixed_order and any(
        np.count_nonzero(node_of[x] == trees[x].root) > 1 for x in "ab"
    ):
        root = None  # which unit comes first would depend on an order
    if root is None and (common_root or None in tops.values()):
        root_name = _germline_name(trees, tops, names, _AnyLabel(sides), notes)
        grouped[root_name] = ()
        names = sorted_labels([*names, root_name])
        root = names.index(root_name)
        for side, tree in trees.items():
            parents[side] = _under_new_root(parents[side], root)
            node = tree.root if tops[side] is None else ADDED_ROOT
            node_of[side] = np.insert(node_of[side], root, node)

    return Prepared(
        tuple(names),
        parents["a"],
        parents["b"],
        root,
        sides={
            side: Side(given.tree, node_of[side], given.set_aside, given.labels)
            for side, given in sides.items()
        },
        grouped={unit: grouped[name] for unit, name in enumerate(names) if name in grouped},
        notes=tuple(notes.facts),
        fixed_order=notes.fixed_order,
    )


def _note_units(grouped: dict[str, tuple[str, ...]], notes: Notes) -> None:
    if grouped:
        name, example = next(iter(grouped.items()))
        labels = sum(map(len, grouped.values()))
        note = fact("units", count=len(grouped), labels=labels, example=name)
        notes.applied("5 (units)", f"{quoted_sample(example)} share a node in both trees", note)


def _note_chains(side: str, clones: CloneTree, names: list[str], notes: Notes) -> None:
    sizes = np.bincount(clones.clone_of)
    chained = [names[unit] for unit in np.flatnonzero(sizes[clones.clone_of] > 1).tolist()]
    if chained:
        note = fact(
            "order-assumed",
            tree=side,
            clones=int(np.count_nonzero(sizes > 1)),
            units=chained[:SAMPLE],
            count=len(chained),
            **notes.searched,
        )
        cause = f"the {ORDINALS[side]} tree gives no order for {quoted_sample(chained)}"
        notes.applied("6 (clones with several units)", cause, note)


def _germline_name(
    trees: dict[str, Tree],
    tops: dict[str, int | None],
    names: list[str],
    taken: Container[str],
    notes: Notes,
) -> str:
    """The name of the common mutation-free root: the trees' own, if they agree on a marker."""
    roots = {
        side: trees[side].node_names[trees[side].root] if top is None else names[top]
        for side, top in tops.items()
    }
    above = [side for side, top in tops.items() if top is not None]
    if not above and roots["a"] == roots["b"]:
        return unused_name(roots["a"] if is_root_marker(roots["a"]) else GERMLINE, taken)
    name = unused_name(GERMLINE, taken)
    note = fact("root-added", name=name, above=above) if above else fact("one-root", name=name)
    cause = f"the roots are {quoted(roots['a'])} and {quoted(roots['b'])}"
    notes.applied("7 (root)", cause, note)
    return name


def _under_new_root(parents: IntArray, root: int) -> IntArray:
    """The forest joined under a new node, which is inserted at position `root`."""
    joined = np.append(np.where(parents == NO_PARENT, len(parents), parents), NO_PARENT)
    return permuted(joined, np.append(np.delete(np.arange(len(joined)), root), root))
