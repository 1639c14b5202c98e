"""The best lower bound that can be checked by hand, in the trees' own names."""

from collections import defaultdict
from collections.abc import Sequence

from regraft.prepare import Pair, Prepared
from regraft.solvers.rearrangement.bounds import CheapBound, cheap_bound
from regraft.wording.trace import Trace, trace


def witness_of(pair: Pair, known: CheapBound | None = None) -> Trace:
    """It holds for all orders and all pairings, unless the pair's own are fixed.

    `known` is the cheap bound of this pairing, in any orders.
    """
    names: Sequence[str] = pair.names
    if not isinstance(pair, Prepared):
        return _worded(known or cheap_bound(pair.a, pair.b, pair.root), names, forests=True)
    if pair.repeats is None:
        bound = known or cheap_bound(pair.a, pair.b, pair.root, pair.clones)
    else:
        bound = pair.repeats.firm_bound
        names = [pair.names[pair.unit_of[label]] for label in pair.repeats.firm_labels]
    if bound.value == 0 and (pair.a != pair.b).any():
        return trace("bound-none", value=0)
    return _worded(bound, names, forests=False)


def _worded(bound: CheapBound, names: Sequence[str], *, forests: bool) -> Trace:
    value, rows = bound.value, bound.witness.tolist()
    kind, _, tree = bound.name.partition("-")
    if kind == "family" or value == 0:
        return trace("bound-family-partition", value=value, children=[names[x] for x in rows])
    if kind == "conflict":
        return trace("bound-conflict", value=value, units=[names[x] for x in rows])
    if kind == "split":
        groups = defaultdict[int, list[str]](list)
        for clone, unit in rows:
            groups[clone].append(names[unit])
        return trace("bound-split-clones", value=value, tree=tree, groups=list(groups.values()))
    if kind == "migrations":
        pairs = [[names[x] for x in row] for row in rows]
        return trace("bound-migrations", value=value, tree=tree, pairs=pairs)
    parents = [names[x] for x in rows]
    if forests:
        return trace(
            "bound-scattered-families", value=value, tree=tree, parents=parents, forests=True
        )
    return trace("bound-scattered-families", value=value, tree=tree, parents=parents)
