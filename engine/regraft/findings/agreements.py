"""What both trees state: their trunk, the orders and branchings below it, and their clones."""

from itertools import pairwise, product

import numpy as np

from regraft.model.arrays import NO_PARENT, BoolArray, subtree_sizes
from regraft.model.relations import BEFORE, SAME, SEPARATE
from regraft.results.clone_points import CloneAccount
from regraft.results.positions import Positions
from regraft.wording.trace import Trace, trace

_MOST_OF_A_KIND = 4
_MOST_CANDIDATES = 60
_ALL_NAMED = 4
_APART = (SEPARATE, SEPARATE)
_AT_OR_ABOVE = frozenset(product((BEFORE, SAME), repeat=2))


def agreements(positions: Positions, agreed: BoolArray) -> list[Trace]:
    a, b = positions.a, positions.b
    shared = np.intersect1d(positions.trunk(a), positions.trunk(b))
    trunk = shared[np.lexsort((b.depth[shared], a.depth[shared]))].tolist()
    found = [_trunk(positions, trunk)] if trunk else []
    if all(tree.branches_at_once for tree in (a, b)):
        found.append(trace("finding-no-trunk"))
    candidates = _candidates(positions, agreed, trunk)
    kinds = (
        _orders(positions, agreed, candidates),
        _forks(positions, candidates),
        _clones(positions, agreed, trunk[:1]),
    )
    # Take the kinds in turn, so that a list cut short still shows each.
    return found + [kind[at] for at in range(_MOST_OF_A_KIND) for kind in kinds if at < len(kind)]


def first_clone(clones: CloneAccount, positions: Positions, trees: list[str]) -> list[Trace]:
    """The clone that both trees start with, if there is one."""
    a, b = positions.a, positions.b
    for unit in np.intersect1d(positions.trunk(a), positions.trunk(b)).tolist():
        starts = all(tree.earlier[tree.node_of[unit]] == NO_PARENT for tree in (a, b))
        if starts and positions.prepared.is_main[unit]:
            named = [clones.clone_of(side, unit) for side in (0, 1)]
            return [trace("finding-first-clone", trees=trees, clones=named)]
    return []


def _trunk(positions: Positions, trunk: list[int]) -> Trace:
    steps = {positions.pattern(*pair) for pair in pairwise(trunk)}
    starts = all(
        tree.earlier[tree.node_of[trunk[0]]] == NO_PARENT for tree in (positions.a, positions.b)
    )
    rest = trunk[1:] if starts else trunk
    return trace(
        "finding-trunk",
        first=positions.group(trunk[:1]) if starts else None,
        rest=positions.group(rest),
        same_order=steps == {(BEFORE, BEFORE)} and bool((positions.sizes[rest] == 1).all()),
    )


def _candidates(positions: Positions, agreed: BoolArray, trunk: list[int]) -> list[int]:
    """The units off the trunk that may have most below them in both trees, largest first."""
    prepared = positions.prepared
    bound = np.minimum(subtree_sizes(prepared.a), subtree_sizes(prepared.b))
    eligible = agreed.copy()
    eligible[trunk] = False
    order = np.lexsort((-positions.sizes, -bound, ~positions.is_wanted))
    return list(order[eligible[order]][:_MOST_CANDIDATES].tolist())


def _orders(positions: Positions, agreed: BoolArray, candidates: list[int]) -> list[Trace]:
    later = {unit: positions.with_pattern(unit, (BEFORE, BEFORE)) for unit in candidates}
    later = {unit: units[agreed[units]] for unit, units in later.items()}
    weight = {unit: int(positions.sizes[later[unit]].sum()) for unit in candidates}
    chosen: list[int] = []
    for unit in sorted(candidates, key=lambda unit: (not positions.is_wanted[unit], -weight[unit])):
        # The next step down a chain would say almost the same again.
        repeats = any(
            (2 * weight[unit] > weight[other] or weight[other] <= _ALL_NAMED)
            and positions.pattern(other, unit) in _AT_OR_ABOVE
            for other in chosen
        )
        if weight[unit] and not repeats and len(chosen) < _MOST_OF_A_KIND:
            chosen.append(unit)
    return [_agreed(positions, unit, "before", later[unit].tolist()) for unit in chosen]


def _forks(positions: Positions, candidates: list[int]) -> list[Trace]:
    """Pairs on separate branches, without those that follow from an earlier pair."""
    chosen: list[tuple[int, int]] = []
    for at, unit in enumerate(candidates):
        for other in candidates[:at]:
            if len(chosen) < _MOST_OF_A_KIND and positions.pattern(other, unit) == _APART:
                follows = any(
                    positions.pattern(x, one) in _AT_OR_ABOVE
                    and positions.pattern(y, two) in _AT_OR_ABOVE
                    for x, y in chosen
                    for one, two in ((other, unit), (unit, other))
                )
                if not follows:
                    chosen.append((other, unit))
    return [_agreed(positions, one, "separate", [other]) for one, other in chosen]


def _agreed(positions: Positions, unit: int, relation: str, others: list[int]) -> Trace:
    return trace(
        "finding-agreement",
        subject=positions.group([unit]),
        relation=relation,
        others=positions.group(others),
    )


def _clones(positions: Positions, agreed: BoolArray, told: list[int]) -> list[Trace]:
    largest = np.lexsort((-positions.sizes, ~positions.is_wanted)).tolist()
    several = agreed & (positions.sizes > 1)
    units = [unit for unit in largest if several[unit] and unit not in told]
    return [
        trace("finding-clone", subject=positions.group([unit])) for unit in units[:_MOST_OF_A_KIND]
    ]
