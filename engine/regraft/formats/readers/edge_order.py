"""Lists of pairs, and those that are not parent then child: turned round, or all ancestors."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from regraft.formats.cells import marks_root
from regraft.formats.tidying import is_root_name

Pair = tuple[str, str]


def is_child_first(pairs: Sequence[Pair]) -> bool:
    """Whether the second column ends in what only a root is, and the first has no name twice."""
    firsts = [first for first, _ in pairs]
    known = set(firsts)
    seconds = {second for _, second in pairs}
    ends = seconds - known
    if len(known) < len(pairs) or len(ends) != 1 or any(map(is_root_name, known - seconds)):
        return False
    (end,) = ends
    if is_root_name(end) or marks_root(end) or end.startswith("ROOT:"):
        return True
    if len(seconds) < len(pairs):  # parent first, some node would have two parents
        return all(map(str.isdigit, [end, *firsts]))
    return end == "0" and firsts == [str(number + 1) for number in range(len(pairs))]  # SMC-Het


def parents_in(pairs: Iterable[Pair]) -> dict[str, str] | None:
    """Each node's parent, if the pairs are a forest's edges or all its ancestor pairs."""
    above: dict[str, set[str]] = {}
    for ancestor, node in pairs:
        above.setdefault(ancestor, set())
        if ancestor != node:
            above.setdefault(node, set()).add(ancestor)
    parents = {
        node: max(own, key=lambda ancestor: len(above[ancestor]))
        for node, own in above.items()
        if own
    }
    if all(len(own) < 2 for own in above.values()):
        return None if _has_cycle(parents) else parents
    is_closed = all(
        len(above[node]) == len(above[parent]) + 1 and above[node] == above[parent] | {parent}
        for node, parent in parents.items()
    )
    return parents if is_closed else None


def _has_cycle(parents: dict[str, str]) -> bool:
    reached_from: dict[str, str] = {}
    for start in parents:
        node = start
        while node in parents and node not in reached_from:
            reached_from[node], node = start, parents[node]
        if reached_from.get(node) == start:
            return True
    return False


def edges_of_ancestors(pairs: Sequence[Pair]) -> list[Pair] | None:
    """The tree's edges, if the pairs give some nodes several ancestors and are a tree's."""
    if len({child for _, child in pairs}) == len(pairs):
        return None
    parents = parents_in(pairs)
    if parents is None or len(parents) == len(set(pairs)) or any(a == b for a, b in pairs):
        return None
    return [(parent, child) for child, parent in parents.items()]


def against_root(pairs: Sequence[Pair], roots: Sequence[str], *, is_directed: bool) -> set[Pair]:
    """The edges that point at the one node named as a root, if they were not meant as written.

    They were not if the graph is undirected, or if all its arrows run that way.
    """
    if len(roots) != 1 or all(child != roots[0] for _, child in pairs):
        return set()
    beside = defaultdict(list)
    for first, second in pairs:
        beside[first].append(second)
        beside[second].append(first)
    above, reached = {roots[0]: roots[0]}, [roots[0]]
    for node in reached:
        for other in beside[node]:
            if other not in above:
                above[other] = node
                reached.append(other)
    turned = {(first, second) for first, second in pairs if above.get(first) == second}
    return set() if is_directed and len(turned) < len(set(pairs)) else turned
