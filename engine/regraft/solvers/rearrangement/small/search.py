"""The kernel: branch and bound on the score of a permutation, which is 2n - 1 less its cost."""

from regraft.model.arrays import IntArray
from regraft.solvers.rearrangement.small.branching import (
    backtrack,
    count_step,
    descend,
    pick_branch,
    proved_ceiling,
    set_rewards,
)
from regraft.solvers.rearrangement.small.layout import find_loose_units, lay_out, lay_out_clones
from regraft.solvers.rearrangement.small.prices import guess_prices, move_prices, round_prices
from regraft.solvers.rearrangement.small.relaxation import choose, relax
from regraft.solvers.rearrangement.small.repair import keep_if_better, repair
from regraft.solvers.rearrangement.small.workspace import NONE, UNIT, Record

# The steps before a branching, for each unit of the gap between the ceiling and the best score.
_ROOT_STEPS = 10
_BRANCH_STEPS = 5
_MAX_STEPS = 250  # `votes` counts in one byte


def search_pairs(
    workspace: Record,
    trees: Record,
    parents: IntArray,
    clones: IntArray,
    root: int,
    pairs: IntArray,
    effort: int,
    bounds: IntArray,
    permutations: IntArray,
) -> int:
    """Fill `bounds`, and `permutations` unless it is empty. Returns how many trees were sound.

    `clones` has each node's clone, in the shape of `parents`, or else no rows.
    A `workspace` that is not zeroed carries on with the one pair that it was last used for.
    Numba may optimise a helper again at each level of calls, so the calls are kept shallow.
    """
    work = workspace[0]
    is_new = work["n"] == 0
    n = work["n"] = parents.shape[1]
    for row in range(len(parents)):
        if is_new and not lay_out(work, trees[row], parents[row], root):
            return row
        if is_new and len(clones):
            lay_out_clones(trees[row], clones[row])
    ceiling = work["ceiling"]
    for pair in range(pairs.shape[1]):
        a, b = trees[pairs[0, pair]], trees[pairs[1, pair]]
        if is_new:
            for u in range(n):
                work["twin"][u] = work["image"][u] = b["position"][a["label"][u]]
                work["inner"][u] = -1 if b["degree"][u] else 0
            work["score"] = work["depth"] = work["steps"] = work["loose_count"] = 0
            work["has_clones"] = len(clones)
            if len(clones):
                find_loose_units(work, a, b)
            ceiling[0] = 2 * n - 1
            keep_if_better(work, a, b)
            guess_prices(work, a, b)
        for spent in range(effort + 1):
            if work["steps"] == 0:
                set_rewards(work, a, b)
            round_prices(work)
            bound, depth = relax(work, a, b), work["depth"]
            ceiling[depth] = min(ceiling[depth], bound // UNIT)
            if ceiling[depth] > work["score"]:
                choose(work, a, b)
                repair(work, a, b)
                keep_if_better(work, a, b)
            gap = ceiling[depth] - work["score"]
            if spent == effort:
                break
            if gap > 0:
                move_prices(work, a, b, bound)
                count_step(work)
                if work["steps"] < min(gap * (_BRANCH_STEPS if depth else _ROOT_STEPS), _MAX_STEPS):
                    continue
                level = pick_branch(work)
            else:
                level = backtrack(work)
            if level != NONE:
                descend(work, level)
            elif gap <= 0:
                break
            work["steps"] = 0
        bounds[0, pair] = 2 * n - 1 - work["score"]
        bounds[1, pair] = 2 * n - 1 - proved_ceiling(work)
        if len(permutations):
            for u in range(n):
                permutations[pair, a["label"][u]] = b["label"][work["best"][u]]
    return len(parents)
