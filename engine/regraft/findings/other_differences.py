"""How the trees differ beside the exceptions: in their trunks, and in how finely they order."""

from collections import defaultdict

import numpy as np

from regraft.model.arrays import BoolArray
from regraft.results.notable import Notable, lost_in_one
from regraft.results.positions import Positions
from regraft.wording.trace import Trace, trace


def losses(positions: Positions, told: list[Notable], trees: list[str]) -> list[Trace]:
    """For each tree, what it alone loses and is not `told` already; the earliest gained first."""
    untold = [(lost, one) for lost, one in lost_in_one(positions) if one not in told]
    found = []
    for side, given in enumerate((positions.a, positions.b)):
        if own := [(lost, one["shares"][side]) for lost, one in untold if one["side"] == side]:
            lost = {mutation for mutations, _ in own for mutation in mutations}
            gained = (x for node in given.preorder for x in given.tree.labels[node] if x in lost)
            subject = positions.named(list(dict.fromkeys([*gained, *sorted(lost)])))
            most = max((shares["most"] for _, shares in own if shares), default=None)
            found.append(trace("finding-lost", trees=[trees[side]], subject=subject, most=most))
    return found


def trunk_differences(positions: Positions, agreed: BoolArray, trees: list[str]) -> list[Trace]:
    """The agreed mutations that are on the trunk of one tree, and on a branch of the other."""
    found = []
    a, b = positions.a, positions.b
    for tree, other, names in ((a, b, trees), (b, a, trees[::-1])):
        units = np.setdiff1d(positions.trunk(tree), positions.trunk(other))
        if len(units := units[agreed[units]]):
            subject = positions.group(units[np.argsort(tree.depth[units], kind="stable")])
            unshared = bool(np.isin(units, positions.trunk(other, shared_only=True)).all())
            found.append(
                trace("finding-trunk-differs", subject=subject, trees=names, unshared=unshared)
            )
    return found


def refinements(positions: Positions, agreed: BoolArray, trees: list[str]) -> list[Trace]:
    """For each tree, how many of its clones the other splits, and one order that it gives."""
    found = []
    a, b = positions.a, positions.b
    for whole, finer, names in ((a, b, trees), (b, a, trees[::-1])):
        clones = defaultdict[int, list[int]](list)
        order = np.lexsort((finer.depth, whole.depth))
        for unit in order[agreed[order]].tolist():
            clones[whole.node_of.item(unit)].append(unit)
        # The agreed mutations of one clone lie on one path in the other tree.
        if split := [units for units in clones.values() if len(units) > 1]:
            units = max(split, key=lambda units: bool(positions.is_wanted[units].any()))
            first, last = (
                positions.named(positions.group([unit])["labels"][:1])
                for unit in (units[0], units[-1])
            )
            found.append(
                trace("finding-finer", subject=first, others=last, clones=len(split), trees=names)
            )
    return found
