"""A consensus tree, and the backbone of many trees."""

from collections.abc import Mapping
from typing import Any

from regraft.measures.table import PAIR_KINDS
from regraft.wording.many import percentage, tree_called
from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words
from regraft.wording.score import figure


@words("consensus")
def _consensus(
    *,
    measure: str,
    one_tumour: bool,
    trees: int,
    weighted: bool,
    cost: float,
    lower_bound: float,
    restricted: bool,
    mean: float,
    central: str,
    central_cost: float,
    is_central: bool,
    broken: Mapping[str, Any] | None,
    edges: int,
    unanimous: int,
    weakest: float,
    minority: int,
) -> str:
    sentences = []
    if not one_tumour:
        sentences.append(
            "These trees are of several patients, so their consensus describes no tumour."
        )
    if broken:
        sentences.append(_broken_orders(**broken))
    least = "the least"
    if restricted:
        least = "the least among trees that keep well-supported clones, parents and orders"
    proof = f"which is {least}"
    if cost != lower_bound:
        proof = f"not proved {least}: none costs under {figure(lower_bound)}"
    summed = "summed over the trees by weight" if weighted else "summed over the trees"
    sentences += [
        f"The consensus of {counted(trees, 'tree')} costs {figure(cost)}, {proof}.",
        f"The cost counts the pairs of mutations that are {PAIR_KINDS[measure]} in the consensus "
        f"or in a tree, but not in both, {summed}: {figure(mean)} a tree on average.",
    ]
    if one_tumour:
        sentences.append(_beside_central(measure, cost, central, central_cost, is_central))
    if edges:
        sentences.append(_support(edges, unanimous, minority, weakest))
    return " ".join(sentences)


def _broken_orders(*, earlier: str, later: str, count: int) -> str:
    others = f", nor {counted(count - 1, 'other such order')}" if count > 1 else ""
    return (
        f"{earlier} comes before {later} in every tree, but the consensus does not keep "
        f"that{others}: its published definition asks only for the least cost."
    )


def _beside_central(
    measure: str, cost: float, central: str, central_cost: float, is_central: bool
) -> str:
    which = f"the given tree that is nearest to the others by the {measure} distance"
    if is_central:
        return f"It is {tree_called(central)}, {which}."
    lacking = ", but that tree lacks labels that the consensus keeps" if central_cost < cost else ""
    return f"For {tree_called(central)}, {which}, the cost is {figure(central_cost)}{lacking}."


def _support(edges: int, unanimous: int, minority: int, weakest: float) -> str:
    if edges == unanimous:
        return "Each edge of the consensus has full support."
    if edges == 1:
        return "The one edge of the consensus lacks full support."
    strong = f"{unanimous or 'none'} {agreeing(unanimous, 'has', 'have')} full support"
    weak = f", and the weakest has {percentage(weakest)}"
    if minority:
        weak = f", and {minority:,} {agreeing(minority, 'has', 'have')} 50% or less"
    return f"Of the consensus's {edges:,} edges, {strong}{weak}."


@words("consensus-support")
def _consensus_support() -> str:
    return (
        "Each figure is the share of the trees (by weight, if they have any) that give the clone "
        "this parent. A tree that groups the mutations otherwise counts in part."
    )


@words("consensus-clones")
def _clones(*, labels: list[str], count: int) -> str:
    rule = (
        "The trees differ in their clones or labels. The consensus takes the labels that most of "
        "them have, in the clones of a vote or of the nearest given tree. No other grouping was "
        "tried."
    )
    if not count:
        return rule
    return (
        f"{rule} It leaves out the {agreeing(count, 'label', 'labels')} {listed(labels, 6, count)}."
    )


@words("consensus-repeats")
def _repeats(*, labels: list[str], count: int) -> str:
    return (
        f"Some tree has {listed(labels, 6, count)} in several places. Nothing says which copy is "
        "which, so a tree counts as lacking what it repeats, in the costs too."
    )


@words("consensus-held")
def _held(*, bare_cost: float, orders: bool) -> str:
    if orders:
        return (
            f"A tree was found that costs only {figure(bare_cost)}. It was not chosen, as it puts "
            "some mutations in an order, or on separate branches, as no given tree does."
        )
    return (
        "Doubtful clones keep well-supported parents. A tree that hangs them from the germline or "
        f"from small clones instead would cost {figure(bare_cost)}, only because such edges make "
        "fewer pairs, so it was not chosen."
    )


@words("backbone")
def _backbone(
    *,
    agreed: int,
    upper_bound: int,
    compared: int,
    not_compared: int,
    trees: int,
    agreeing_trees: int,
    support: float,
    share: float,
    losses: bool,
) -> str:
    kinds = "mutations and losses" if losses else "mutations"
    if not agreed:
        return "There is no backbone: too few trees have any one mutation in just one place."
    who = {1: "The one tree agrees", 2: "Both trees agree"}.get(trees, f"All {trees:,} trees agree")
    if agreeing_trees < trees:
        weight = f"with {percentage(support)} of the weight"
        who = f"{agreeing_trees:,} of the {trees:,} trees, {weight}, agree"
    lacking = "too many trees lack or repeat" if share < 1 else "some tree lacks or repeats"
    rest = f" Not compared: {not_compared:,} that {lacking}." if not_compared else ""
    of_those = " compared" if not_compared else ""
    if agreed == compared:
        which = f"all {agreed:,} {kinds}" if agreed > 1 else "the one mutation"
        return f"{who} on {which}{of_those}.{rest}"
    asked = f" for {100 * share:g}% of the weight" if share < 1 else ""
    most = (
        f"No such set is larger{asked}, but others may be as large."
        if agreed == upper_bound
        else f"It is not proved the largest{asked}: such a set may have up to {upper_bound:,}."
    )
    return f"{who} on {agreed:,} of the {compared:,} {kinds}{of_those}. {most}{rest}"


@words("backbone-meaning")
def _backbone_meaning() -> str:
    return (
        "Each order shown holds in every tree that agrees. Mutations share a node if clones "
        "of those trees link them, and a node says nothing of their order."
    )


@words("order-in-all")
def _order_in_all(*, earlier: list[str], later: list[str]) -> str:
    return (
        f"{listed(earlier, 4)} {agreeing(len(earlier), 'comes', 'come')} before {listed(later, 4)}."
    )
