"""The search box: labels by any part of any name that the user may know them by."""

import re
from dataclasses import replace
from typing import Any

from regraft.editor.drawings import Contents, figures_of
from regraft.editor.history import SIDES
from regraft.editor.state import EditorState
from regraft.model.genes import variant_words
from regraft.model.labels import names_a_clone, sorted_labels
from regraft.render.picture.scene import labels_as_drawn

_MOST_FOUND = 500
_MOST_REVEALED = 20
_LONGEST_TEXT = 300


def found(state: EditorState, text: str) -> dict[str, Any]:
    """The labels as they are drawn. Those with just this name come first.

    A label is also found by its file's own spelling, its gene, and in another notation: `chr1:1796`
    finds `1:1796`. `clone 4` finds that clone's labels.
    """
    text = text.strip()[:_LONGEST_TEXT]
    typed, words = text.casefold(), _in_one_notation(text)
    # Few labels are worth the time that their notation takes to read.
    clues = [*re.findall(r"\d+", words), *re.findall(r"^[a-z]{2,3}", words)]
    whole, partly = set[str](), set[str]()
    for side in SIDES:
        contents = Contents.of(state, side)
        tree = contents.tree
        if names_a_clone(text) and (clone := tree.find_clone(text)) is not None:
            whole.update(contents.labels[clone])
        for labels, own_labels in zip(contents.labels, labels_as_drawn(tree), strict=True):
            for label, own in zip(labels, own_labels, strict=True):
                for name in {label, own, tree.genes.get(own, own)}:
                    folded = name.casefold()
                    if typed == folded:
                        whole.add(label)
                    elif typed in folded:
                        partly.add(label)
                    elif all(x in folded for x in clues) and _begins_a_word(words, name):
                        (whole if words == _in_one_notation(name) else partly).add(label)
    labels = [*sorted_labels(whole), *sorted_labels(partly - whole)]
    return {"labels": labels[:_MOST_FOUND], "count": len(labels)}


def revealing(state: EditorState, labels: list[str]) -> EditorState:
    """The state that draws these labels in both trees, but no more of their clones."""
    wanted = set(labels[:_MOST_REVEALED])
    parts = [part for figure in figures_of(state).values() for part in figure.parts]
    folds = dict(state.folds)
    for side, tree in state.trees.items():
        hidden = wanted - {spot.label for part in parts if part.side == side for spot in part.spots}
        for node, held in enumerate(Contents.of(state, side).labels):
            if not hidden.isdisjoint(held):
                folds[side] = folds[side].opening(tree, [node])
    return replace(state, folds=folds, sought=tuple(labels[:_MOST_REVEALED]))


def _in_one_notation(name: str) -> str:
    return " ".join(variant_words(name)).casefold()


def _begins_a_word(words: str, name: str) -> bool:
    """So that `chr1:1796` does not find `11:1796`."""
    return f" {words}" in f" {_in_one_notation(name)}"
