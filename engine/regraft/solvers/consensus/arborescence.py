"""The cheapest tree by its edges: Chu, Liu and Edmonds's contraction, in quadratic time."""

import numpy as np
from numpy.typing import NDArray

from regraft.model.arrays import NO_PARENT, IntArray


def cheapest_by_edges(
    prices: NDArray[np.float64], at_top: NDArray[np.float64], *, one_root: bool
) -> IntArray:
    """The parents. `prices[u, v]` is for u as v's parent, and `at_top[v]` for v having none.

    An infinite price bars an edge; some tree must be left.
    """
    size = len(prices)
    if one_root:  # a toll on each root that no saving elsewhere can repay
        offers = np.vstack([prices, at_top])
        at_top = at_top + 1 + 2 * np.abs(np.where(np.isinf(offers), 0, offers)).max(axis=0).sum()
    # Groups are the nodes, then the top, then each cycle as it is contracted. For each group: the
    # price of entering it from each node or from the top, and the node at which that enters.
    entering = dict(enumerate(np.vstack([prices, at_top]).T.copy()))
    entered = {node: np.full(size + 1, node) for node in range(size)}
    group_of, inside = np.arange(size + 1), list(range(size + 1))
    chosen: dict[int, tuple[int, int]] = {}
    rooted = {size}
    for start in range(size):
        path: list[int] = []
        group = int(group_of[start])
        while group not in rooted:
            if group in chosen:
                cycle = path[path.index(group) :]
                del path[-len(cycle) :]
                group = len(inside)
                inside.append(group)
                for member in cycle:
                    inside[member] = group
                offers = np.array([entering.pop(member) for member in cycle])
                ends = np.array([entered.pop(member) for member in cycle])
                entering[group] = offers.min(axis=0)
                entered[group] = ends[offers.argmin(axis=0), np.arange(size + 1)]
                group_of[np.isin(group_of, cycle)] = group
            entering[group][group_of == group] = np.inf
            source = int(entering[group].argmin())
            entering[group] -= entering[group][source]
            chosen[group] = source, int(entered[group][source])
            path.append(group)
            group = int(group_of[source])
        rooted.update(path)

    parents = np.full(size, NO_PARENT)
    for group in sorted(chosen, reverse=True):
        if group in chosen:
            source, member = chosen[group]
            parents[member] = NO_PARENT if source == size else source
            while member != group:  # this edge takes the place of one in each cycle that it enters
                del chosen[member]
                member = inside[member]
    return parents
