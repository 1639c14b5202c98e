"""What to call trees and labels, and what a label stands for: a mutation, a loss or a repeat."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import TypedDict
from weakref import WeakKeyDictionary

from regraft.model import genes
from regraft.model.labels import loss_label
from regraft.model.tree import Tree
from regraft.prepare import Prepared
from regraft.prepare.spelling import genes_in

_POSITION_OR_NUMBER = re.compile(r"(?:chr)?(?:\d+|[XY]|MT?)[:_.]\d+.*|[a-z]?\d+")
_CHECKSUM_DIGITS = 8
_SHORT_NAMES = WeakKeyDictionary[Prepared, dict[str, str]]()


class Tally(TypedDict):
    """A mutation counts once, however many places it has. Its further places are repeats."""

    mutations: int
    losses: int
    repeats: int


def tree_names(a: Tree, b: Tree) -> tuple[str, str]:
    """The shortest names that tell the trees apart, from their files or their own. Never a path."""
    first, second = (_possible_names(tree) for tree in (a, b))
    for ours, theirs in zip(first, second, strict=True):
        if ours and theirs and ours != theirs:
            return ours, theirs
    ours, theirs = (next(filter(None, names), None) for names in (first, second))
    if ours and ours == theirs:
        # Of two unnamed trees of one file, the file's name would say nothing of either.
        is_own = own_name(a) is not None
        return (f"{ours} (A)", f"{theirs} (B)") if is_own else ("Tree A", "Tree B")
    return ours or "Tree A", theirs or "Tree B"


def own_name(tree: Tree) -> str | None:
    """Its name among the trees of its file. Of a path, only the last part."""
    is_path = tree.name is not None and re.match(r"[/~]|\\\\|[A-Za-z]:[/\\]", tree.name)
    return re.split(r"[/\\]", tree.name or "")[-1] if is_path else tree.name


def _possible_names(tree: Tree) -> list[str | None]:
    own = own_name(tree)
    own = f"Tree {own}" if own and own.isdigit() else own
    if tree.file is None:
        return [own, own, None, None]
    stem = PurePath(tree.file).stem
    # An edited tree keeps its file's name, but not its checksum.
    mark = tree.source.sha256[:_CHECKSUM_DIGITS] if tree.source else "edited"
    return [stem, own, tree.file, f"{stem} ({mark})"]


def short_names(prepared: Prepared) -> Mapping[str, str]:
    """What to show for each label, as compared, that is not shown in full."""
    if prepared not in _SHORT_NAMES:
        trees = [side.tree for side in prepared.sides.values()]
        grouped = (label for labels in prepared.grouped.values() for label in labels)
        single = (name for unit, name in enumerate(prepared.names) if unit not in prepared.grouped)
        labels = [*(single if prepared.grouped else prepared.names), *grouped, *set_aside(prepared)]
        if prepared.mutations:
            labels = [prepared.mutations.get(label, label) for label in labels]
        short = genes.short_names(labels, genes_in(trees))
        for label, mutation in prepared.mutations.items():
            if mutation in short:
                short[label] = short[mutation] + label.removeprefix(mutation)
        _SHORT_NAMES[prepared] = short
    return _SHORT_NAMES[prepared]


def is_loss(prepared: Prepared, label: str) -> bool:
    mutation = prepared.mutations.get(label)
    return mutation is not None and label.startswith(loss_label(mutation))


def set_aside(prepared: Prepared) -> list[str]:
    return [label for side in prepared.sides.values() for label in side.set_aside]


def tallies(prepared: Prepared) -> tuple[Tally, Tally]:
    """Of the labels that the trees share, and of those that were set aside."""
    if not prepared.mutations:
        shared, aside = prepared.shared, len(set_aside(prepared))
        return Tally(mutations=shared, losses=0, repeats=0), Tally(
            mutations=aside, losses=0, repeats=0
        )
    seen: set[str] = set()

    def tally(labels: Iterable[str]) -> Tally:
        kinds = Counter[str]()
        for label in labels:
            mutation = prepared.mutations.get(label, label)
            if is_loss(prepared, label):
                kinds["losses"] += 1
            else:
                kinds["repeats" if mutation in seen else "mutations"] += 1
                seen.add(mutation)
        return Tally(mutations=kinds["mutations"], losses=kinds["losses"], repeats=kinds["repeats"])

    return tally(prepared.unit_of), tally(set_aside(prepared))


def kinds_in(*tallied: Tally) -> list[str]:
    """What these count beside mutations: "losses", "repeats", both or neither."""
    return [kind for kind in ("losses", "repeats") if any(dict(one)[kind] for one in tallied)]


def near_misses(prepared: Prepared) -> list[list[str]]:
    """Pairs of labels, each in one tree only, that are spelt almost alike."""
    notes = (note for note in prepared.notes if note.code == "near-misses")
    return [pair for note in notes for pair in note.evidence["pairs"]]


def lack_gene_names(labels: Iterable[str]) -> bool:
    """Whether all are such as 3:10183865, s12 or 7."""
    return all(map(_POSITION_OR_NUMBER.fullmatch, labels))
