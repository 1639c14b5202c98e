"""The two trees of a saved result, and the record of what has been checked against them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from regraft.base.errors import VerificationError, quoted

Parents = dict[str, Any]  # a label's parent, or None
Result = Mapping[str, Any]

ROUNDING = 1e-6


def require(holds: object, claim: str) -> None:
    if not holds:
        raise VerificationError(f"Verification failed: {claim}.")


def require_equal(stated: object, actual: object, what: str) -> None:
    """`what` is stated as one value and is really another. True is not 1 here."""
    if stated != actual or isinstance(stated, bool) != isinstance(actual, bool):
        raise VerificationError(
            f"Verification failed: {what} is given as {quoted(stated)}, but is {quoted(actual)}."
        )


def require_same_labels(stated: list[str], actual: set[str], what: str) -> None:
    require(isinstance(stated, list) and len(stated) == len(set(stated)), f"{what} repeat a label")
    if wrong := actual.symmetric_difference(stated):
        raise VerificationError(
            f"Verification failed: {what} are wrong about {quoted(min(wrong))}."
        )


def require_close(stated: object, actual: float, what: str) -> None:
    """For a share, which has been rounded."""
    if not (isinstance(stated, int | float) and abs(stated - actual) <= ROUNDING):
        require_equal(stated, actual, what)


def children_of(parents: Parents) -> dict[Any, list[str]]:
    children = defaultdict(list)
    for node, parent in parents.items():
        children[parent].append(node)
    return children


def depths_of(parents: Parents) -> dict[str, int]:
    """The depth of each node that a root reaches, shallowest first."""
    children = children_of(parents)
    depths = dict.fromkeys(children[None], 0)
    reached = list(depths)
    for node in reached:
        for child in children[node]:
            depths[child] = depths[node] + 1
            reached.append(child)
    return depths


def relabelled(parents: Parents, permutation: Mapping[str, str], what: str) -> Parents:
    require(set(permutation) == set(permutation.values()), f"{what} is not a permutation")
    require(set(permutation) <= set(parents), f"{what} names a label that the trees lack")
    require(all(old != new for old, new in permutation.items()), f"{what} lists a fixed label")
    return {
        permutation.get(node, node): permutation.get(parent, parent)
        for node, parent in parents.items()
    }


def links_of(cycles: list[list[str]]) -> dict[str, str]:
    """The permutation that these disjoint cycles spell out."""
    links = {old: new for c in cycles for old, new in zip(c, [*c[1:], c[0]], strict=True)}
    require(len(links) == sum(map(len, cycles)), "two cycles share a label")
    return links


class Audit:
    def __init__(self, trees: Mapping[str, Parents]) -> None:
        self.a, self.b = dict(trees["a"]), dict(trees["b"])
        require(all(isinstance(node, str) for node in self.a), "a node's name is not text")
        require(self.a.keys() == self.b.keys(), "the prepared trees have different labels")
        self.depths_a, self.depths_b = depths_of(self.a), depths_of(self.b)
        roots = [[node for node in tree if tree[node] is None] for tree in (self.a, self.b)]
        require(roots[0] == roots[1] and len(roots[0]) == 1, "the trees have no one common root")
        require(
            len(self.depths_a) == len(self.depths_b) == len(self.a),
            "a prepared tree has a cycle or an unknown parent",
        )
        self.root = roots[0][0]
        self.differing = sum(self.a[node] != self.b[node] for node in self.a)
        self.checked = [
            f"The prepared trees are trees, with one root and {len(self.a):,} nodes each."
        ]
        self.not_checked: list[str] = []
        self.main_not_checked: list[str] = []  # of those, the ones that a reader is told first

    def leave_main_claim(self, claim: str, why: str) -> None:
        self.not_checked.append(f"{claim}. {why}")
        self.main_not_checked.append(claim)
