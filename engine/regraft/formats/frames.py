"""Data frames, networkx graphs and lists of edges, as the text that their readers take.

No library of frames or graphs is imported: an object of one shows that it is loaded already.
"""

import json
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from regraft.base.errors import RegraftError
from regraft.formats.cells import tab_separated
from regraft.formats.decoding import cleaned
from regraft.formats.faults import require_counts

_FRAME_LIBRARIES = ("pandas", "polars", "pyarrow", "modin", "narwhals")


def _is_from(libraries: Sequence[str], candidate: object, *names: str) -> bool:
    return any(
        kind.__name__ in names and kind.__module__.partition(".")[0] in libraries
        for kind in type(candidate).__mro__
    )


def is_frame(candidate: object) -> bool:
    return _is_from(_FRAME_LIBRARIES, candidate, "DataFrame", "LazyFrame", "Table")


def is_series(candidate: object) -> bool:
    """A pandas Series has an index, and so is a mapping."""
    return _is_from(["pandas"], candidate, "Series")


def is_graph(candidate: object) -> bool:
    return _is_from(["networkx"], candidate, "Graph")


def is_edge_list(candidate: object) -> bool:
    """Whether this is pairs of names. A str that is a whole tree ends as no name does."""
    if isinstance(candidate, np.ndarray):
        return candidate.ndim == 2 and candidate.dtype.kind in "iufU"
    if _is_from(["networkx"], candidate, "OutEdgeView"):
        return not _is_from(["networkx"], candidate, "EdgeView")  # which has no direction
    return (
        isinstance(candidate, list | tuple | set | frozenset)
        and len(candidate) > 0
        and all(map(_is_edge, candidate))
    )


def _is_edge(pair: object) -> bool:
    """Two names, and perhaps a weight."""
    if not isinstance(pair, list | tuple) or len(pair) not in (2, 3):
        return False
    if len(pair) == 3 and not isinstance(pair[2], float):
        return False
    return all(
        "\n" not in end and not end.rstrip().endswith((";", "}"))
        if isinstance(end, str)
        else end is None or hasattr(end, "__index__") or isinstance(end, float)
        for end in pair
    )


def is_object_of_trees(candidate: object) -> bool:
    return is_frame(candidate) or is_graph(candidate) or is_edge_list(candidate)


def text_of_object(source: Any) -> tuple[str, str]:
    """What to call it in messages, and its text."""
    if is_frame(source):
        return "The data frame", text_of_frame(source)
    if is_graph(source):
        return "The graph", _text_of_graph(source)
    rows = [_plain(row) for row in (sorted(source, key=str) if isinstance(source, set) else source)]
    require_counts(len(rows))
    if not isinstance(source, np.ndarray) and any(len(row) == 3 for row in rows):
        rows = [dict(zip(("parent", "child", "weight"), row, strict=False)) for row in rows]
        return "The list", json.dumps(rows)
    return "The list", json.dumps([row for row in rows if row[:1] != [None]] or rows)


def text_of_frame(source: Any) -> str:
    """Tab-separated. An index that is more than the rows' numbers gives the first columns."""
    import narwhals

    frame = narwhals.from_native(source)
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    require_counts(len(frame))
    headings: list[Any] = list(frame.columns)
    rows: Iterable[Sequence[object]] = frame.iter_rows(named=False)
    index = narwhals.maybe_get_index(frame)
    is_unheaded = headings in (
        list(range(len(headings))),
        [f"column_{at}" for at in range(len(headings))],
        [f"column_{at + 1}" for at in range(len(headings))],
    )
    if index is not None and (any(index.names) or index.dtype.kind != "i"):
        headings, is_unheaded = [name or "" for name in index.names] + headings, False
        keys = index if index.nlevels > 1 else zip(index)
        rows = ((*key, *row) for key, row in zip(keys, rows, strict=True))
    lines = [tab_separated(map(_cell, row)) for row in rows]
    return cleaned(
        "\n".join(lines if is_unheaded else [tab_separated(map(_cell, headings)), *lines])
    )


def _cell(value: object) -> str:
    value = _plain(value)
    if isinstance(value, list):
        return json.dumps(list(map(str, value)), ensure_ascii=False)
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return "" if value is None else str(value)


def _plain(value: Any) -> Any:
    """A value as JSON has it, with None for each kind of missing value."""
    if isinstance(value, str):
        return value
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        value = value.tolist()
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if value is None or _is_from(["pandas"], value, "NAType", "NaTType"):
        return None
    return value if isinstance(value, int | float) else str(value)


def _text_of_graph(graph: Any) -> str:
    """As networkx's node-link JSON. A node that is a set or a tuple is a clone's mutations."""
    require_counts(len(graph))
    if not len(graph):
        raise RegraftError("The graph has no nodes. A tree needs at least one.")
    if not graph.is_directed():
        raise RegraftError(
            "The graph is undirected, so it does not show its root. Give a DiGraph whose edges run "
            "from parent to child, such as networkx.bfs_tree(graph, root)."
        )
    ids, nodes = {}, []
    for node, attributes in graph.nodes(data=True):
        name = _plain(node)
        described = {str(key): _plain(value) for key, value in attributes.items()}
        if isinstance(name, list):
            described.setdefault("labels", name)
            name = ";".join(map(str, name)) or "germline"
        ids[node] = name
        nodes.append({**described, "id": name})
    links = [{"source": ids[parent], "target": ids[child]} for parent, child in graph.edges()]
    return json.dumps({"nodes": nodes, "links": links})
