"""The default method: match only where there is a choice, which is among twins.

A twin is at most half as big as its parent, so at most log2(n) twins lie above any place. Every
other place goes wherever the nearest twin above it, its anchor, goes. That leaves the plain
recurrence of section 3.1 on a tree of depth log2(n), solved a whole tier at a time.
"""

import numpy as np

from regraft.model.arrays import IntArray, stable_order
from regraft.solvers.permutation.frame import Frame
from regraft.solvers.permutation.grouping import numbered, totals
from regraft.solvers.permutation.matching import Routine
from regraft.solvers.permutation.weighted import heaviest_matching


def best_pairs(
    frame: Frame, routine: Routine, rewarded: tuple[IntArray, IntArray] | None = None
) -> tuple[IntArray, IntArray]:
    """The twins that an optimal symmetry must send to each other, as sources and targets.

    This solves equation (1), γ(u, v) = M(G(u, v)) + Γ(u, v). Γ is 1 for each pair of places that
    is `rewarded`: by default, a label's two places.
    """
    size = len(frame.parents)
    is_anchor = np.zeros(size, dtype=bool)
    is_anchor[frame.later_twins] = is_anchor[frame.first_twins[frame.later_twins]] = True
    tiers = frame.sum_from_root(np.flatnonzero(is_anchor), 1)
    is_anchor[0] = True
    anchors = frame.nearest_marked(is_anchor)
    above = anchors[frame.parents]

    # A label can be kept only if its two places are in one orbit; it then votes for their anchors.
    own, wanted = rewarded or (frame.places, frame.wanted)
    voters = np.flatnonzero(
        frame.orbits[wanted] == (frame.orbits[own] if rewarded else frame.orbits)
    )
    voter_tiers = tiers[own[voters]]
    voters = voters[stable_order(voter_tiers)]
    votes = anchors[own[voters]] * size + anchors[wanted[voters]]
    votes_by_tier = np.split(votes, np.cumsum(np.bincount(voter_tiers))[:-1])

    pairs, groups = numbered(votes_by_tier.pop())
    weights = np.bincount(groups)
    matchings = []
    while votes_by_tier:
        sources, targets = np.divmod(pairs, size)
        pairs_above, groups = numbered(
            np.concatenate((above[sources] * size + above[targets], votes_by_tier.pop()))
        )
        graphs, own_votes = groups[: len(pairs)], groups[len(pairs) :]
        picked = heaviest_matching(
            graphs * size + sources, graphs * size + targets, weights, routine
        )
        matchings.append((pairs[picked], np.flatnonzero(picked), graphs[picked], len(pairs)))
        weights = totals(graphs[picked], weights[picked], len(pairs_above))
        weights += np.bincount(own_votes, minlength=len(pairs_above))
        pairs = pairs_above

    chosen = [np.zeros(1, dtype=np.int64)]  # the root goes to the root
    is_made = np.ones(1, dtype=bool)
    for pairs, positions, graphs, pair_count in reversed(matchings):
        in_use = is_made[graphs]
        chosen.append(pairs[in_use])
        is_made = np.zeros(pair_count, dtype=bool)
        is_made[positions[in_use]] = True
    sources, targets = np.divmod(np.concatenate(chosen), size)
    return sources, targets
