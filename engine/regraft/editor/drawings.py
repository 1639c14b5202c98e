"""The engine's figures, with what the page needs to name each box and find each label."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import blake2s
from itertools import chain
from typing import Any

from regraft.base.printable import printable
from regraft.editor.history import SIDES
from regraft.editor.regrafting import events_at
from regraft.editor.state import EditorState
from regraft.model.tree import Tree
from regraft.render import (
    Figure,
    aligned_figure,
    boxed_figure,
    comparison_layout,
    legend_figure,
    tree_layout,
)
from regraft.render.picture.figure import Part
from regraft.render.picture.scene import labels_as_drawn
from regraft.render.picture.style import FONT
from regraft.results.clone_names import name_clone
from regraft.results.comparison import Comparison, prepared_of
from regraft.wording.clones import clone_title

_MOST_NODES_UNFOLDED = 150
_MOST_LABELS_LISTED = 4
_LONGEST_NAME = 60
_SAMPLE_HEIGHT = 20
_KEYS_REMEMBERED = 4096  # most outlast an edit


@dataclass(frozen=True)
class Contents:
    """A tree, and each node's labels as they are drawn: its gains and then its losses, in order."""

    tree: Tree
    labels: Sequence[Sequence[str]]

    @classmethod
    def plain(cls, tree: Tree) -> "Contents":
        return cls(tree, labels_as_drawn(tree))

    @classmethod
    def of(cls, state: EditorState, side: str) -> "Contents":
        if state.answer.best is None:
            return cls.plain(state.trees[side])
        return cls(state.trees[side], prepared_of(state.answer.best).sides[side].labels)

    def name_of(self, node: int) -> str:
        """What an edit calls a node. A large clone goes by its id, or a label that only it has."""
        tree = self.tree
        name, own_id = tree.node_names[node], tree.ids[node]
        if len(name) <= _LONGEST_NAME:
            return name
        if own_id not in self._carriers and own_id not in tree.node_names:
            return own_id
        return next((label for label in tree.labels[node] if self._carriers[label] == 1), name)

    def caption_of(self, node: int) -> str:
        """What the user is told that a node is."""
        labels = self.labels[node]
        if len(labels) > 1:
            return said(clone_title(name_clone(self.tree, node)))
        return said(labels[0] if labels else self.tree.node_names[node])

    @cached_property
    def _carriers(self) -> Counter[str]:
        return Counter(chain(*self.tree.labels))

    def spellings(self, node: int, drawn: Collection[str | None]) -> dict[str, dict[str, str]]:
        """Where an edit knows a drawn label by another name: that, and the mutation of a loss."""
        labels = self.labels[node]
        if labels == self.tree.labels[node]:
            return {}
        events = (event for event in events_at(self.tree, node, labels) if event.label in drawn)
        return {
            event.label: {"own": event.own_label, "mutation": event.mutation} for event in events
        }


def figures_of(state: EditorState) -> dict[str, Figure]:
    """The two trees as they are: a figure under "both", or one under "a" and one under "b"."""
    trees, best = state.trees, state.answer.best
    chosen: dict[str, Any] = {side: state.folds[side].positions(trees[side]) for side in SIDES}
    fold = any(map(is_crowded, trees.values()))
    if best is None:
        layouts = {
            side: tree_layout(trees[side], fold=fold, highlight=state.sought, **chosen[side])
            for side in SIDES
        }
    else:
        both: dict[str, Any] = {x: {side: chosen[side][x] for side in SIDES} for x in chosen["a"]}
        both |= {"edits": state.marks_edits, "strays": state.shows_strays, "keep": state.sought}
        agreement = best.agreement
        if state.view == "aligned":
            width, height = state.room
            figure = aligned_figure(
                best,
                agreement,
                max_width=width,
                max_height=height,
                framed=False,
                **both,
            )
            return {"both": figure}
        layouts = comparison_layout(best, agreement=agreement, fold=fold, **both)
    return {side: boxed_figure(layouts[side], side, trees[side].node_names) for side in SIDES}


def is_crowded(tree: Tree) -> bool:
    return len(tree) > _MOST_NODES_UNFOLDED or max(map(len, tree.labels)) > _MOST_LABELS_LISTED


def drawings(figures: Mapping[str, Figure], contents: Mapping[str, Contents]) -> dict[str, Any]:
    """The "figures" and their "legend" as JSON values."""
    return {
        "figures": {name: _drawing(figure, contents) for name, figure in figures.items()},
        "legend": list(map(sample, legend_figure(figures.values(), math.inf).parts)),
    }


def sample(part: Part) -> dict[str, Any]:
    """One mark on its own, in a line of text."""
    size = {
        "width": part.width,
        "height": _SAMPLE_HEIGHT,
        "top": (part.height - _SAMPLE_HEIGHT) / 2,
    }
    return size | {"font": FONT, "elements": part.elements}


def _drawing(figure: Figure, contents: Mapping[str, Contents]) -> dict[str, Any]:
    parts = [_part(part, contents) for part in figure.parts]
    return {"width": figure.width, "height": figure.height, "font": FONT, "parts": parts}


def _part(part: Part, contents: Mapping[str, Contents]) -> dict[str, Any]:
    """Only what the page needs. A box gains its node's `name`, and the labels `hidden` in it."""
    plain: dict[str, Any] = {
        "kind": part.kind,
        "key": part_id(part),
        "x": part.x,
        "y": part.y,
        "width": part.width,
        "height": part.height,
        "elements": part.elements,
    }
    if part.kind in ("edge", "note"):
        return plain
    plain |= {"links": list(map(_short, part.links)), "title": part.title}
    if part.kind == "ribbon":
        return plain | {"labels": part.labels}
    own, spelt = contents[str(part.side)], {spot.label for spot in part.spots}
    top = part.nodes[0] if part.nodes else None
    spellings = {} if top is None else own.spellings(top, spelt)
    return plain | {
        "side": part.side,
        "parent": part.parent and _short(part.parent),
        "name": None if top is None else own.name_of(top),
        "caption": None if top is None else own.caption_of(top),
        "hidden": [x for node in part.nodes for x in own.labels[node] if x not in spelt],
        "spots": [spot._asdict() | spellings.get(spot.label or "", {}) for spot in part.spots],
    }


def part_id(part: Part) -> str:
    return _short(part.key)


@lru_cache(maxsize=_KEYS_REMEMBERED)
def _short(key: str) -> str:
    """A key may hold a clone's name, which holds all its labels."""
    return blake2s(key.encode(errors="surrogatepass"), digest_size=6).hexdigest()


def first_labels(comparison: Comparison, units: Sequence[str]) -> list[str]:
    """The label by which each unit is found in the trees as they are drawn."""
    prepared = prepared_of(comparison)
    return [label for unit in units for label in prepared.labels_of(prepared.index[unit])[:1]]


def said(sentence: object) -> str:
    """A sentence or a trace, safe to show whatever its labels hold."""
    return printable(str(sentence))
