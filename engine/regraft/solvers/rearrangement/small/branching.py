"""Depth-first branching: u goes to v and nothing else does, or u does not go to v."""

from regraft.base.jit import kernel_helper
from regraft.solvers.rearrangement.small.workspace import (
    BARRED,
    MAX_DEPTH,
    NONE,
    UNIT,
    Record,
    span,
)


@kernel_helper
def set_rewards(work: Record, a: Record, b: Record) -> None:
    """Bar what the fixed root, and the branchings above this depth, rule out."""
    n, reward, ordinary = work["n"], work["reward"], work["star"]
    for v in range(span(work)):
        reward[0, v] = BARRED
        ordinary[v] = 0 if 0 < v < n else BARRED
    for u in range(1, n):
        for v in range(span(work)):
            reward[u, v] = ordinary[v]
    for u in range(n):
        twin = work["twin"][u]
        if not work["has_clones"]:
            reward[u, twin] = UNIT
        elif not work["is_loose"][u]:
            for slot in range(a["top"][u], a["end"][u]):
                for v in range(b["top"][twin], b["end"][twin]):
                    reward[slot, v] = UNIT
    for level in range(work["depth"]):
        row, column = work["branch_u"][level], work["branch_v"][level]
        kept = reward[row, column]
        reward[row, column] = BARRED
        if work["joined"][level]:
            for other in range(n):
                reward[row, other] = reward[other, column] = BARRED
            reward[row, column] = kept


@kernel_helper
def count_step(work: Record) -> None:
    """Note the relaxed solution's choices, for `pick_branch`."""
    choice, votes = work["choice"], work["votes"]
    for u in range(work["n"]):
        if work["steps"] == 0:
            for v in range(span(work)):
                votes[u, v] = 0
        if choice[u] != NONE:
            votes[u, choice[u]] += 1
    work["steps"] += 1


@kernel_helper
def pick_branch(work: Record) -> int:
    """Open a branching on the undecided choice that was made most nearly half of the time.

    Returns its level, or NONE if there is no such choice or no room.
    """
    depth, votes = work["depth"], work["votes"]
    for level in range(depth):
        if work["joined"][level]:
            votes[work["branch_u"][level], work["branch_v"][level]] = 0
    most = 0
    for u in range(1, work["n"]):
        for v in range(1, work["n"]):
            evenness = votes[u, v] * (work["steps"] + 1 - votes[u, v])
            if evenness > most:
                most = evenness
                work["branch_u"][depth], work["branch_v"][depth] = u, v
    work["joined"][depth] = True
    return int(depth) if most and depth + 1 < MAX_DEPTH else NONE


@kernel_helper
def backtrack(work: Record) -> int:
    """Turn to the deepest second branch that may hold a better score. Its level, or NONE."""
    for level in range(work["depth"] - 1, -1, -1):
        if work["joined"][level] and work["ceiling"][level] > work["score"]:
            work["joined"][level] = False
            return level
    return NONE


@kernel_helper
def descend(work: Record, level: int) -> None:
    """Enter the current branch of this level, with the level's bound and prices."""
    work["depth"] = level + 1
    work["ceiling"][level + 1] = work["ceiling"][level]
    for v in range(work["n"]):
        work["prices"][level + 1, v] = work["prices"][level, v]
    for k in range(work["loose_count"]):
        work["discounts"][level + 1, k] = work["discounts"][level, k]


@kernel_helper
def proved_ceiling(work: Record) -> int:
    """Ceilings never rise with depth, so the shallowest unfinished level bounds what is left."""
    level = 0
    while level < work["depth"] and not work["joined"][level]:
        level += 1
    return int(max(work["ceiling"][level], work["score"]))
