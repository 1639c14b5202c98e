"""Which two columns of a table are nodes and their parents, by what they hold."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, permutations

from regraft.formats.cells import Row, is_figure, marks_root, whole_numbers
from regraft.formats.faults import Fault, first_edges
from regraft.formats.readers.edge_order import Pair, parents_in
from regraft.formats.readers.table_labels import may_be_labels
from regraft.formats.roles import suggestion
from regraft.formats.table import TextTable, first_full_row

_MOST_COLUMNS = 30
_LONGEST_GUESSED = 2**21  # characters
_MOST_GROUPINGS = 3


def column(body: Sequence[Row], at: int) -> list[str]:
    cells = [row.cells[at] for row in body]
    whole = whole_numbers(cells)
    return [whole.get(cell, cell) for cell in cells] if whole else cells


def edges_between(nodes: Sequence[str], parents: Sequence[str]) -> list[Pair]:
    """The edges, if these are nodes of one tree and their parents. Otherwise none."""
    known = set(nodes)
    rows = dict.fromkeys(zip(parents, nodes, strict=True))
    edges = [(up, node) for up, node in rows if up != node and (up in known or not marks_root(up))]
    roots = (known | {up for up, _ in edges}) - {node for _, node in edges}
    is_tree = len(rows) == len(known) and len(roots) == 1 and "" not in known
    return edges if is_tree and parents_in(edges) is not None else []


def node_column(headings: Sequence[str], body: Sequence[Row], parent: int) -> int | None:
    """The one column in which the parents are found again."""
    parents = column(body, parent)
    others = [at for at in range(min(len(headings), _MOST_COLUMNS)) if at != parent]
    if len(others) == 1:
        return others[0]
    fitting = []
    for at in others:
        nodes = column(body, at)
        is_linked = not set(nodes).isdisjoint(parents) and not is_figure(headings[at])
        if is_linked and edges_between(nodes, parents):
            fitting.append(at)
    fitting = [at for at in fitting if headings[at]] or fitting  # not the rows' own numbers
    return fitting[0] if len(fitting) == 1 else None


def rows_meant(nodes: Sequence[str], parents: Sequence[str]) -> tuple[dict[str, str], int] | None:
    """Where named nodes have rows' numbers for parents: each number's node, and the first."""
    if any(map(str.isdecimal, nodes)) or not all(x.isdecimal() or marks_root(x) for x in parents):
        return None
    numbers = {parent for parent in parents if not marks_root(parent)}
    if len(set(parents)) < 2 or len(set(nodes)) < len(nodes):
        return None
    first = 0 if "0" in numbers and len(numbers) < len(set(parents)) else 1
    meant = {str(number): node for number, node in enumerate(nodes, first)}
    endings = {node[len(node.rstrip("0123456789")) :]: node for node in nodes}
    if endings.keys() == meant.keys():  # Clone 2 is number 2, wherever its row stands
        meant = endings
    used = numbers - {"0"} if first else numbers
    return (meant, first) if used and used <= meant.keys() else None


def tree_column(body: Sequence[Row], node: int, parent: int, unused: Iterable[int]) -> int | None:
    """A column that parts the rows into several trees."""
    for at in islice(unused, _MOST_COLUMNS):
        groups: dict[str, list[Row]] = {}
        for row in body:
            groups.setdefault(row.cells[at], []).append(row)
        trees = (edges_between(column(own, node), column(own, parent)) for own in groups.values())
        if 1 < len(groups) <= len(body) // 2 and all(trees):
            return at
    return None


def question_about_columns(text: str, fault: Fault | None) -> Fault | None:
    """For a table that no reader took: how it could be read. `fault` is a reader's complaint."""
    top = first_full_row(text) if len(text) < _LONGEST_GUESSED else None
    if top is None or len(top.below) < (1 if len(top.row.cells) > 2 else 2):
        return fault
    for has_header in (False, True):
        try:
            table = TextTable(text, top, has_header=has_header)
            body = list(table.rows())
        except Fault:
            continue
        width = len(table.header.cells)
        found = next(_readings(body, width), None) if has_header or width > 2 else None
        if found is None:
            continue
        node, parent, tree, edges = found
        headings = [table.header.cells[at] for at in (node, parent)]
        if has_header and not {name for edge in edges for name in edge}.isdisjoint(headings):
            continue
        rest = (at for at in range(width) if at not in (node, parent, tree))
        is_numbered = all(child[-1:].isdigit() or len(child) == 1 for _, child in edges)
        labels = next((at for at in rest if is_numbered and may_be_labels(body, at)), None)
        way = suggestion(table.header, node=node, parent=parent, labels=labels, tree=tree)
        reading = f"With {way}, its edges would be {first_edges(edges)}."
        if tree is None and edges_between(column(body, parent), column(body, node)):
            other = suggestion(table.header, node=parent, parent=node, labels=labels)
            reading = f"{reading[:-1]}; with {other}, the reverse."
        is_worded = all(heading[-2:].isalpha() and len(heading) > 1 for heading in headings)
        is_unlike_rows = is_numbered or not "".join(headings).isupper()
        if fault and not (has_header and is_worded and is_unlike_rows):
            return Fault(f"{fault} Or is it a table? {reading}", fault.line)
        doubt = "It has no header to say what its columns hold."
        if has_header:
            doubt = "This line looks like a header, but its headings are not known."
        return Fault(f"{doubt} {reading} If that is right, give that option.", top.row.line)
    return fault


def _readings(body: list[Row], width: int) -> Iterator[tuple[int, int, int | None, list[Pair]]]:
    """The node's, the parent's and any tree's column of each reading, the likeliest first."""
    width = min(width, _MOST_COLUMNS)
    columns = [column(body, at) for at in range(width)]
    names = list(map(set, columns))

    def doubt(ends: tuple[int, int]) -> tuple[bool, int]:
        parent, node = ends
        return any(map(marks_root, names[node])), len(names[parent] - names[node])

    pairs = [
        (parent, node)
        for parent, node in sorted(permutations(range(width), 2), key=doubt)
        if (width == 2 or not names[parent].isdisjoint(names[node]))
        and not any(name.startswith("0.") or name in ("TRUE", "FALSE") for name in names[node])
    ]
    for parent, node in pairs:
        if edges := edges_between(columns[node], columns[parent]):
            yield node, parent, None, edges
    for parent, node in pairs[:_MOST_GROUPINGS]:
        unused = (at for at in range(width) if at not in (node, parent))
        if (tree := tree_column(body, node, parent, unused)) is not None:
            first = [row for row in body if row.cells[tree] == body[0].cells[tree]]
            yield node, parent, tree, edges_between(column(first, node), column(first, parent))
