"""From candidates to their consensus, with its support, its backbone and its notes."""

import math

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.many.candidates import Candidates, Clone
from regraft.many.consensus.backbone import find_backbone
from regraft.many.consensus.nearest import Nearest, central_trees, is_no_dearer, nearest
from regraft.many.consensus.orders import broken_orders
from regraft.many.consensus.places import Places
from regraft.many.consensus.result import Consensus, ConsensusEdge
from regraft.many.consensus.tally import ANCESTOR_DESCENDANT, PARENT_CHILD, PairTally, tally_of
from regraft.many.notes import notes_on_input
from regraft.many.warnings import not_one_tumour, warnings_on
from regraft.model.arrays import NO_PARENT, preorder
from regraft.wording.trace import Trace, trace

_SAMPLE = 10
_DIGITS = 12
_SHARE_FOR_THE_TREE = 0.7


def consensus_of(candidates: Candidates, measure: str, share: float, budget: Budget) -> Consensus:
    whole = Places(candidates, scattered=True)
    places = whole.with_losses_apart()
    tallies = {name: tally_of(places, name) for name in (PARENT_CHILD, ANCESTOR_DESCENDANT)}
    central = central_trees(tallies[measure]) if places.present.any() else []
    found = central and nearest(tallies[measure], central, budget.part(_SHARE_FOR_THE_TREE))
    if not found:
        raise RegraftError(
            "The trees have too little in common for a consensus: their labels repeat, or too few "
            "trees have them."
        )
    cost, central_cost = (
        _in_given_units(found.cost, places),
        _in_given_units(central[0].cost, places),
    )
    bound = _in_given_units(math.ceil(found.lower_bound), places)
    clones = list(map(places.labels_of, found.clones))
    tree = places.tree(clones, found.parents, "consensus")
    edges = _edges(tallies, found, clones)
    given = [each.tree for each in central if candidates.distinct[each.tree] == tree]
    centre = candidates.name(given[0] if given else central[0].tree)
    notes = _notes(places, found)
    sentence = trace(
        "consensus",
        measure=measure,
        one_tumour=not not_one_tumour(notes),
        trees=len(candidates.trees),
        weighted=candidates.weighted,
        cost=cost,
        lower_bound=min(bound, cost),
        restricted=_is_held(found) or not places.same_clones,
        mean=found.cost / tallies[measure].total,
        central=centre,
        central_cost=central_cost,
        is_central=bool(given),
        broken=_broken(places, found),
        edges=len(edges),
        unanimous=sum(edge.support == 1 for edge in edges),
        weakest=min((edge.support for edge in edges), default=1.0),
        minority=sum(edge.support <= 0.5 for edge in edges),
    )
    backbone = find_backbone(whole, share, budget)
    return Consensus(
        *(measure, tree, cost, min(bound, cost), centre, central_cost, edges, backbone, notes),
        _sentence=sentence,
        _inputs=list(dict.fromkeys(each.source for each in candidates.trees)),
    )


def _edges(
    tallies: dict[str, PairTally], found: Nearest, clones: list[Clone]
) -> list[ConsensusEdge]:
    support = tallies[PARENT_CHILD].support(found.clones)
    order_support = tallies[ANCESTOR_DESCENDANT].support(found.clones)
    has_germline = tallies[PARENT_CHILD].places.germline
    return [
        ConsensusEdge(
            node,
            () if parent == NO_PARENT else clones[parent],
            clones[node],
            round(support.item(parent, node), _DIGITS),
            round(order_support.item(parent, node), _DIGITS),
        )
        for node in preorder(found.parents)
        if (parent := int(found.parents[node])) != NO_PARENT or has_germline
    ]


def _in_given_units(cost: float, places: Places) -> float:
    if not places.candidates.weighted:
        return round(cost)
    if places.scale <= 10**6 and cost < 2**53:  # then no weight or sum was rounded
        return cost / places.scale
    return float(f"{cost / places.scale:.{_DIGITS}g}")


def _is_held(found: Nearest) -> bool:
    return not is_no_dearer(found.cost, found.bare_cost)


def _broken(places: Places, found: Nearest) -> dict[str, object] | None:
    """The orders of every tree that the published definition gives up: one, and their number."""
    if not places.is_plain or not len(pairs := broken_orders(places, found.clones, found.parents)):
        return None
    earlier, later = (places.labels[bundle][0] for bundle in pairs[0])
    return {"earlier": earlier, "later": later, "count": len(pairs)}


def _notes(places: Places, found: Nearest) -> list[Trace]:
    candidates = places.candidates
    notes = warnings_on(candidates)
    if not places.same_clones:
        kept = np.concatenate(found.clones)
        dropped = places.labels_of(np.delete(np.arange(len(places.sizes)), kept))
        notes.append(trace("consensus-clones", labels=[*dropped[:_SAMPLE]], count=len(dropped)))
    if repeated := places.repeated:
        notes.append(trace("consensus-repeats", labels=[*repeated[:_SAMPLE]], count=len(repeated)))
    if _is_held(found):
        bare_cost = _in_given_units(found.bare_cost, places)
        notes.append(trace("consensus-held", bare_cost=bare_cost, orders=found.bare_breaks_orders))
    return notes + notes_on_input(candidates)
