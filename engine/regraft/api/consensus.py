"""The consensus of many candidate trees."""

from collections.abc import Callable, Mapping, Sequence

from regraft.base.budget import DEFAULT_TIME_LIMIT, Budget
from regraft.base.errors import RegraftError, quoted
from regraft.formats import TreesLike, gather
from regraft.many.candidates import Candidates
from regraft.many.consensus.backbone import Backbone, checked_share
from regraft.many.consensus.building import consensus_of
from regraft.many.consensus.result import Consensus, ConsensusEdge
from regraft.many.consensus.tally import ANCESTOR_DESCENDANT, PARENT_CHILD
from regraft.measures.table import spelt_as_in_table

__all__ = ["Backbone", "Consensus", "ConsensusEdge", "consensus"]


def consensus(
    trees: TreesLike,
    measure: str = PARENT_CHILD,
    *,
    share: float = 1.0,
    tree_names: Sequence[str] | None = None,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    cancel: Callable[[], bool] | None = None,
) -> Consensus:
    """The tree that is nearest to all the candidates, which need not be one of them.

    Trees count by their posterior weights if all have one, and otherwise once each. For trees with
    a germline or with differing clones, docs/consensus.md says among which trees it is nearest.

    Args:
        trees: Trees, anytree nodes, Paths or tree text; one source or several.
        measure: "parent-child" or "ancestor-descendant".
        share: of the weight that must agree on the backbone; above 0.5.
        tree_names, rename, match: as for `distance_matrix`.
        time_limit: seconds for all the work once the trees are read, or None for no limit.
        cancel: polled often; once it returns True, the best result so far is returned.

    Returns:
        The `tree`, its `cost` beside the central tree's, the support of its `edges`, and the
        `backbone`. Check `exact` before calling it the nearest.

    Raises:
        RegraftError: a tree cannot be read, or the trees are past the limit on size.

    >>> found = consensus(["((C,E)B,(F)D)A;", "(B,C,(E,F)D)A;", "((C,F)B,(E)D)A;"])
    >>> found.cost, found.central_cost, found.exact
    (6, 8, True)
    """
    if (name := spelt_as_in_table(measure)) not in (PARENT_CHILD, ANCESTOR_DESCENDANT):
        raise RegraftError(
            f"A consensus is under {PARENT_CHILD} or {ANCESTOR_DESCENDANT}, not {quoted(measure)}."
        )
    share = checked_share(share)
    if not (gathered := gather(trees)):
        raise RegraftError("There is no tree to take the consensus of.")
    budget = Budget(time_limit, cancel=cancel)
    names = [each.name for each in gathered] if tree_names is None else tree_names
    candidates = Candidates([each.tree for each in gathered], (), rename, names, match=match)
    return consensus_of(candidates, name, share, budget)
