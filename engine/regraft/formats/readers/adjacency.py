"""Adjacency lists, `node child child ...`, and fastBE's numbered form of them."""

import re

from regraft.base.errors import RegraftError
from regraft.base.facts import fact
from regraft.formats.cells import SPACES, Row, first_rows, rows, whole_numbers
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph, label_by_ids
from regraft.formats.faults import Fault, require_counts
from regraft.formats.names import load_names

_LARGEST_PARAMS = 2**24
_MOST_NEIGHBOURS = 50
_HEADED = re.compile(r"(?>\s*+(?:#[^\n]*+|[^\s:]++:(?!\S)[^\n:]*+))++\s*+")


def recognises(text: str) -> bool:
    """Whether each line is headed by another node, all but one of them a child of some line."""
    has_colons = bool(_HEADED.fullmatch(text))
    if not has_colons and _has_only_pairs(text):
        return False
    starts = [row.cells[0] for row in first_rows(text, SPACES, 200) if row.cells[0][:1] != "#"]
    if len(set(starts)) < len(starts):
        return False
    require_counts(text.count("\n") - text.count("\n\n"))
    try:
        listed = _rows(text)
    except Fault:  # the quotes do not fit spaces as the delimiter
        return False
    heads = {row.cells[0] for row in listed}
    children = {child for row in listed for child in row.cells[1:]}
    if len(heads) < len(listed) or len(listed) < 2 or len(heads - children) > 1:
        return False
    if has_colons:
        return True
    # Unless leaves have lines of their own, a third cell might be a weight, or half of a name.
    is_ragged = len({len(row.cells) for row in listed}) > 1
    return children <= heads or (is_ragged and all(map(str.isdigit, children)))


def _has_only_pairs(text: str) -> bool:
    return all(len(row.cells) == 2 for row in first_rows(text, SPACES, 200)) and all(
        len(line.split()) in (0, 2) for line in text[-2000:].split("\n")[1:]
    )


def _rows(text: str) -> list[Row]:
    if _HEADED.fullmatch(text):  # node: child, child
        text = text.replace(":", " ").replace(",", " ")
    listed = [row for row in rows(text, SPACES) if not row.cells[0].startswith("#")]
    if whole := whole_numbers(cell for row in listed for cell in row.cells):
        return [Row(line, [whole.get(cell, cell) for cell in cells]) for line, cells in listed]
    return listed


def read(document: Document) -> list[Draft]:
    graph = Graph()
    for line, (node, *children) in _rows(document.text):
        graph.node(node, line)
        for child in children:
            graph.edge(node, child, line)
    draft = graph.draft("adjacency")
    is_numbered = draft.ids[draft.root] == "0" and set(draft.ids) == set(
        map(str, range(len(draft.ids)))
    )
    if document.dialect == "adjacency" or not is_numbered:
        label_by_ids(draft)
        return [draft]
    draft.format = "fastbe-adjacency"
    draft.clear_numbered_root()
    if document.has_ordered_names or not _name_from_neighbour(draft, document):
        draft.note_clone_numbers()
    return [draft]


def _name_from_neighbour(draft: Draft, document: Document) -> bool:
    """Use the Pairtree params beside the file, if those that fit it agree on the names."""
    fitting: dict[tuple[str, ...], str] = {}
    for path in document.companions(_is_params)[:_MOST_NEIGHBOURS]:
        try:
            names = load_names(path) if path.stat().st_size <= _LARGEST_PARAMS else None
        except (RegraftError, OSError):
            continue
        if names and names.clusters and len(names.ordered) == len(draft.ids) - 1:
            fitting.setdefault(tuple(names.ordered), path.name)
    if len(fitting) != 1:
        return False
    ((ordered, file),) = fitting.items()
    draft.labels = [() if node == "0" else (ordered[int(node) - 1],) for node in draft.ids]
    draft.notes.append(fact("names-found", file=file))
    return True


def _is_params(name: str) -> bool:
    return name.lower().endswith((".json", ".json.gz"))
