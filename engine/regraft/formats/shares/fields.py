"""The figures that JSON and graph files keep as fields of their nodes."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from regraft.base.facts import fact
from regraft.formats.cells import Row, column_key
from regraft.formats.drafts import Draft
from regraft.formats.shares.headings import names_shares
from regraft.formats.shares.tables import take_figures

# Fields that name or link nodes, or only serve their picture.
_NO_FIGURES = re.compile(
    "(?:node|mutation)?id|name|(?:matching)?labels?|parent|mutation|gene|event|[xyzrgb]|width|height"
    "|colou?r|children|geneevents|shape|graphics|viz"
)
_MOST_NAMED = 10


def take_fields(draft: Draft, nodes: Sequence[Mapping[Any, Any]]) -> None:
    """Read a field of shares as the column of a table, and note the figures that are not used."""
    keys = dict.fromkeys(chain.from_iterable(nodes))
    fields = [
        key
        for key in keys
        if not _NO_FIGURES.fullmatch(column_key(str(key)))
        and any(_holds_figures(node.get(key), str(key)) for node in nodes)
    ]
    fields = [key for key in fields if names_shares(str(key)) or not _is_constant(nodes, key)]
    if not fields:
        return
    header = ["node", *map(str, fields)]
    by_sample = [node[key] for node in nodes for key in fields if isinstance(node.get(key), dict)]
    samples = list({sample: None for figures in by_sample for sample in figures}) or [None]
    if by_sample:
        header.append("sample")
    rows = (
        Row(0, [name, *(_cell(node.get(key), sample) for key in fields), str(sample)])
        for name, node in zip(draft.ids, nodes, strict=True)
        for sample in samples
    )
    clones, draft.clones = draft.clones, None  # the rows go by id
    used = take_figures([draft], header, rows, 0)
    draft.clones = clones
    if unused := [str(key) for at, key in enumerate(fields, 1) if at not in used]:
        draft.notes.append(fact("fields-unused", fields=unused[:_MOST_NAMED], count=len(unused)))


def _is_constant(nodes: Sequence[Mapping[Any, Any]], key: object) -> bool:
    """Some programs give every node one default."""
    first = nodes[0].get(key)
    return isinstance(first, int) and all(node.get(key) == first for node in nodes)


def _holds_figures(value: object, key: str) -> bool:
    if isinstance(value, str):
        return names_shares(key)
    if isinstance(value, list | dict):
        values = list(value.values() if isinstance(value, dict) else value)[:1]
        is_figure = any(isinstance(x, float) for x in values)  # whole numbers may be labels
        return bool(values) and (is_figure or names_shares(key))
    return isinstance(value, int | float) and not isinstance(value, bool)


def _cell(value: object, sample: object) -> str:
    if isinstance(value, dict):
        value = value.get(sample)
    if isinstance(value, list):
        texts = [_cell(item, None) if not isinstance(item, list | dict) else "?" for item in value]
        return texts[0] if len(texts) == 1 else f"[{','.join(texts)}]"
    return "" if value is None or isinstance(value, dict) else str(value)
