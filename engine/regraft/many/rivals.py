"""How the trees stand against each other: the odd one out, and the cells that they dispute."""

from itertools import combinations

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.many.candidates import NEARLY_ALL, Candidates
from regraft.many.heat_map import HeatMap, as_distances
from regraft.many.job import Job
from regraft.many.key_points import FEW_TREES
from regraft.many.one_pair import SCRIPTED
from regraft.many.sampling import priorities
from regraft.measures.table import STRUCTURE
from regraft.prepare import prepare
from regraft.results.cells import Cells
from regraft.search.distances import least_script
from regraft.wording.trace import Trace, trace

_MOST_TOLD_APART = 12  # among more, that no tree stands out is no news
_MOST_RIVALS = 40
_SECONDS_FOR_A_PAIRING = 0.2


def odd_tree(candidates: Candidates, cells: HeatMap) -> tuple[int | None, list[Trace]]:
    """The distinct tree that is farther from each other tree than any two of those are.

    Only what the bounds prove is said, and so `cells` must hold every distinct tree.
    """
    count = len(candidates)
    if len(candidates.trees) < 3 or count < 2 or len(cells.names) < count or cells.reasons.any():
        return None, []
    upper, lower = cells.distances, as_distances(cells.lower_bounds, cells.measure)
    copies, others = candidates.counts, ~np.eye(count, dtype=bool)
    nearest = np.where(others, lower, np.inf).min(axis=1)
    nearest[copies > 1] = 0
    odd = int(nearest.argmax())
    rest = others[odd]
    if nearest[odd] > (among := upper[np.ix_(rest, rest)].max()):
        evidence = {
            "name": cells.names[odd],
            "to_others": [nearest.item(odd), upper[odd].max().item()],
            "among": float(among),
            "weight": candidates.weights.item(odd) if candidates.weighted else None,
        }
        return odd, [trace("odd-tree", measure=cells.measure, **evidence)]
    if len(candidates.trees) > _MOST_TOLD_APART:
        return None, []
    first, second = divmod(int(lower.argmax()), count)
    could_be = np.where(copies > 1, 0, np.where(others, upper, np.inf).min(axis=1))
    is_proved = all(
        could_be[tree] <= lower[np.ix_(others[tree], others[tree])].max() for tree in range(count)
    )
    evidence = {
        "names": [cells.names[first], cells.names[second]],
        "apart": [lower.item(first, second), upper.item(first, second)],
        "proved": is_proved,
    }
    return None, [trace("no-odd-tree", measure=cells.measure, **evidence)]


def disputed_cells(job: Job, centre: int, budget: Budget) -> list[Trace]:
    """Among a few trees, for every pair. Among many, for the central tree against the likeliest."""
    candidates = job.candidates
    if len(candidates) < 2 or not any(tree.samples for tree in candidates.distinct):
        return []
    weights, every_pair = candidates.weights, len(candidates) <= FEW_TREES
    if every_pair:
        pairs = list(combinations(range(len(candidates)), 2))
    else:
        order = np.argsort(
            -(weights if candidates.weighted else priorities(weights)), kind="stable"
        )
        pairs = [(centre, tree) for tree in order[order != centre][:_MOST_RIVALS].tolist()]
    found, seconds = {}, min(_SECONDS_FOR_A_PAIRING, budget.remaining / len(pairs) / 3)
    for pair in pairs:
        if budget.stop_reason():
            break
        if (share := _disputed(candidates, pair, budget.at_most(seconds))) is not None:
            found[pair] = share
    if not found:
        return [trace("many-disputed-unknown")]
    worst = max(found, key=found.__getitem__)
    evidence = {
        "most": found[worst],
        "names": list(map(candidates.name, worst)),
        "samples": max(len(tree.samples) for tree in candidates.distinct),
    }
    if every_pair:
        return [trace("many-disputed", left_out=len(pairs) - len(found), **evidence)]
    shares, rivals = np.array(list(found.values())), [tree for _, tree in found]
    # A sample drawn by weight must not be weighted again.
    is_sample = not candidates.weighted and len(rivals) < len(candidates) - 1
    own = np.ones(len(rivals)) if is_sample else weights[rivals]
    # Trees that do not disagree say nothing of how many cells a disagreement touches.
    disagree = (shares > 0) | (job.table.row(centre).lower[rivals] > 0)
    if job.measure in SCRIPTED and disagree.any():
        own = np.where(disagree, own, 0)
    order = np.argsort(shares, kind="stable")
    median = shares[order][np.searchsorted(own[order].cumsum(), own.sum() / 2)]
    return [
        trace(
            "many-disputed-centre",
            median=float(median),
            rivals=len(rivals),
            others=len(candidates) - 1,
            weight=float(weights[rivals].sum()),
            weighted=candidates.weighted,
            **evidence,
        )
    ]


def _disputed(candidates: Candidates, pair: tuple[int, int], budget: Budget) -> float | None:
    """The greatest disputed share, in either tree and any sample. Only repeats need a search."""
    try:
        prepared = prepare(*(candidates.distinct[tree] for tree in pair))
    except RegraftError:
        return None
    if prepared.repeats is None:
        return Cells._of(prepared).largest
    paired = least_script(prepared, budget).prepared
    return Cells._of(paired).largest


def verdict_on(job: Job, centre: int, cells: HeatMap, disputed: list[Trace]) -> Trace | None:
    """Whether the trees are in conflict. Only a measure that counts edits can tell."""
    candidates, row = job.candidates, job.table.row(centre)
    if job.measure not in SCRIPTED or len(candidates) < 2:
        return None
    counting = {"trees": len(candidates.trees), "structure": job.measure == STRUCTURE}
    if len(cells.names) == len(candidates) and not (cells.reasons.any() or cells.values.any()):
        return trace("many-compatible", **counting)
    rivals = row.lower > 0
    if len(candidates.trees) > FEW_TREES and rivals.any():
        weight = min(float(candidates.weights[rivals].sum()), NEARLY_ALL)
        is_all = bool((rivals | (row.upper == 0)).all())
        evidence = {"weight": weight, "weighted": candidates.weighted, "at_least": not is_all}
        median = next((x.evidence["median"] for x in disputed if "median" in x.evidence), None)
        return trace("many-against-centre", median=median, **evidence, **counting)
    if not (cells.lower_bounds > 0).any():
        return None
    whole = (x.evidence for x in disputed if x.code == "many-disputed")
    most = next((evidence["most"] for evidence in whole if not evidence["left_out"]), None)
    return trace("many-in-conflict", most=most, **counting)
