"""Small trees, and each general layout in which a program might write one."""

import json
import re
from itertools import product
from typing import NamedTuple

GENES = ("TP53", "KRAS", "APC", "NRAS", "PTEN", "IDH1", "FLT3")
NAMINGS = {
    "from 1": lambda node: str(node + 1),
    "from 0": str,
    "genes": GENES.__getitem__,
    "clones": lambda node: f"Clone {'ABCDEFG'[node]}",
}


class Small(NamedTuple):
    """`order` is that of the rows, and `parents` has None for the root."""

    parents: tuple
    order: list
    name: object

    @property
    def rows(self):
        return [(self.name(node), self.parent_name(node)) for node in self.order]

    @property
    def edges(self):
        return [(parent, node) for node, parent in self.rows if parent is not None]

    @property
    def is_chain(self):
        return len(set(self.parents)) == len(self.parents)

    def parent_name(self, node):
        return None if self.parents[node] is None else self.name(self.parents[node])

    def children(self, name):
        return [node for parent, node in self.edges if parent == name]

    def ancestors(self, node):
        above = []
        while (node := self.parents[node]) is not None and len(above) <= len(self.parents):
            above.append(node)
        return above

    def outline(self, name=None):
        name = name or self.name(self.parents.index(None))
        below = sorted(map(self.outline, self.children(name)))
        return f"{name}({' '.join(below)})" if below else name


def all_parents(size):
    """Every rooted tree on the nodes 0 to size - 1."""
    for parents in product([None, *range(size)], repeat=size):
        tree = Small(parents, [], str)
        if parents.count(None) == 1 and all(len(tree.ancestors(v)) < size for v in range(size)):
            yield parents


def lines(rows, delimiter):
    def cell(value):
        return f'"{value}"' if delimiter == " " and " " in str(value) else str(value)

    return "".join(delimiter.join(map(cell, row)) + "\n" for row in rows)


def node_table(header, mark, delimiter):
    def write(tree):
        rows = ((node, mark.format(node) if up is None else up) for node, up in tree.rows)
        return lines([header, *rows], delimiter)

    return write


def matrix(delimiter, *, ancestors=False, turned=False, header=True, row_names=True):
    def write(tree):
        order = tree.order if header else sorted(tree.order)

        def entry(above, below):
            if turned:
                above, below = below, above
            if ancestors:
                return int(above == below or above in tree.ancestors(below))
            return int(tree.parents[below] == above)

        rows = [[entry(row, column) for column in order] for row in order]
        names = list(map(tree.name, order))
        if header and row_names:
            rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
            names = names if delimiter == " " else ["", *names]  # R leaves out the corner
        return lines([names, *rows] if header else rows, delimiter)

    return write


def vector(mark, delimiter=" "):
    def write(tree):
        parents = (tree.parent_name(node) or mark for node in sorted(tree.order))
        return delimiter.join(parents) + "\n"

    return write


def newick(tree, name=None):
    own = name or tree.name(tree.parents.index(None))
    below = ",".join(newick(tree, child) for child in tree.children(own))
    return (f"({below})" if below else "") + f"'{own}'" + ("" if name else ";")


def adjacency(tree):
    return lines(([node, *tree.children(node)] for node, _ in tree.rows), " ")


LAYOUTS = {
    "newick": newick,
    "dot": lambda t: "digraph {" + "".join(f'"{a}" -> "{b}";' for a, b in t.edges) + "}",
    "arrows": lambda t: "".join(f"{a} -> {b}\n" for a, b in t.edges),
    "tuples": lambda t: "".join(f"{edge!r}\n" for edge in t.edges),
    "adjacency": adjacency,
    "adjacency with colons": lambda t: "".join(
        f"{node}: {', '.join(t.children(node))}\n" for node, _ in t.rows
    ),
    "edges as JSON": lambda t: json.dumps(t.edges),
    "parents as JSON": lambda t: json.dumps(dict(t.rows)),
    "children as JSON": lambda t: json.dumps({node: t.children(node) for node, _ in t.rows}),
    "records": lambda t: json.dumps([{"id": node, "parent": up} for node, up in t.rows]),
    "vector with -1": vector("-1"),
    "vector with NA": vector("NA", ","),
}
for name, mark in {"spaces": " ", "tabs": "\t", "commas": ",", "semicolons": ";"}.items():
    LAYOUTS |= {
        f"edges, {name}": lambda t, mark=mark: lines(t.edges, mark),
        f"weighted edges, {name}": lambda t, mark=mark: lines([(*e, 1.0) for e in t.edges], mark),
        f"reversed edges, {name}": lambda t, mark=mark: lines([e[::-1] for e in t.edges], mark),
        f"headed edges, {name}": lambda t, mark=mark: lines([("from", "to"), *t.edges], mark),
        f"oddly headed edges, {name}": lambda t, mark=mark: lines([("up", "dn"), *t.edges], mark),
        f"nodes, {name}": node_table(("node", "parent"), "NA", mark),
        f"nodes with the root twice, {name}": node_table(("id", "parent_id"), "{}", mark),
        f"half-known nodes, {name}": node_table(("lineage", "parent"), "-1", mark),
        f"oddly headed nodes, {name}": node_table(("lineage", "mother"), "-1", mark),
        f"matrix, {name}": matrix(mark),
        f"reversed matrix, {name}": matrix(mark, turned=True),
        f"matrix with a header only, {name}": matrix(mark, row_names=False),
        f"bare matrix, {name}": matrix(mark, header=False),
        f"ancestors, {name}": matrix(mark, ancestors=True),
        f"bare ancestors, {name}": matrix(mark, ancestors=True, header=False),
    }


def can_hold(layout, naming, tree):
    """False where the text would not say what is meant, or is the ordinary text of another tree."""
    counts_down_to_zero = tree.outline() == "3(2(1(0)))"
    if counts_down_to_zero and re.match("(weighted )?edges,|ancestors|arrows|tuples", layout):
        return False
    if layout.startswith("bare"):
        return naming == "from 1"
    if layout.startswith("vector"):
        return naming.startswith("from")
    if layout.startswith("reversed"):
        return not tree.is_chain
    return not (layout == "adjacency with colons" and naming == "clones")
