"""The cells that a DOT graph attaches to its tree, counted for each node."""

import re
from collections import defaultdict
from collections.abc import Collection

from regraft.formats.drafts import Draft
from regraft.formats.readers.dot_syntax import HTML, DotGraph
from regraft.formats.shares.figures import costing_only_shares, figure

_COUNT = re.compile(r"(\S+) cells?\b|([0-9.]+)\\?%")
_BETWEEN_NAMES = re.compile(r"(?:\\[nlr]|<[^<>]*+>|[\s,;])+")
_SAMPLE = re.compile(r"(?i)sample|region|biopsy")


def count_attached(draft: Draft, dot: DotGraph, cells: Collection[str]) -> None:
    """SCITE lists a cell under every equally good parent, so it is split among them.

    A cell that is also a node of the tree counts for that node.
    """
    position = {name: node for node, name in enumerate(draft.ids)}
    holders = defaultdict[str, set[int]](set)
    for edge in dot.edges:
        if edge.child in cells:
            holders[edge.child].add(position.get(edge.child, position[edge.parent]))
    captions = {cell: (dot.nodes[cell].get("label") or cell).lstrip(HTML) for cell in holders}
    if not captions or any(map(_SAMPLE.search, captions.values())):
        return
    with costing_only_shares([draft]):
        counts = [0.0] * len(draft.ids)
        for cell, nodes in holders.items():
            count = _count(captions[cell], cell, are_listed=draft.format == "sphyr-dot")
            for node in nodes:
                counts[node] += count / len(nodes)
        draft.count_cells(counts)


def _count(caption: str, node: str, *, are_listed: bool) -> float:
    """COMPASS's bubble states a number, SPhyR's leaf lists its cells, and any other is one cell."""
    if stated := _COUNT.match(caption):
        return figure(stated[1] or stated[2], node, is_count=True)
    return len(list(filter(None, _BETWEEN_NAMES.split(caption)))) if are_listed else 1
