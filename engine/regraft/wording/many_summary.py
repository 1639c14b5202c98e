"""Sentences about many trees' centre, their clusters and their edges."""

from typing import Any

from regraft.wording.many import (
    WHY_OPEN,
    amount_of,
    distance_name,
    percentage,
    tree_called,
    trees_counted,
)
from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words

_CLEAR_SILHOUETTE = 0.5


@words("cohort")
def _cohort(
    *,
    measure: str,
    trees: int,
    distinct: int,
    weighted: bool,
    centre: str,
    mean: float | None,
    mean_lower_bound: float | None,
    comparable: float,
    proved: bool,
    rivals: int,
    tied: list[str],
    tied_count: int,
    stopped: str | None,
    clusters: int | None,
    silhouette: float | None,
) -> str:
    if distinct == 1:
        return "There is only one tree." if trees == 1 else f"All {trees:,} trees are the same."
    among = f"Of {trees_counted(trees, distinct)}"
    centre = tree_called(centre)
    its_mean = f"{'weighted mean' if weighted else 'mean'} {distance_name(measure)}"
    if not comparable:
        answer = (
            f"{among}, none could be shown to be central: no {distance_name(measure)} was found."
        )
    elif mean is None or mean_lower_bound is None:
        answer = (
            f"{among}, {centre} looks the most central, but that is a guess: "
            f"{WHY_OPEN[stopped]} before it had been compared with all the others."
        )
    elif comparable < 1:
        answer = (
            f"{among}, none was found that can be compared with all the others, so none is proved "
            f"central. The best found is {centre}, which can be compared with "
            f"{percentage(comparable)} of {'the weight' if weighted else 'them'}, at a {its_mean} "
            f"of {amount_of(mean, mean_lower_bound, measure)}."
        )
    else:
        amount = amount_of(mean, mean_lower_bound, measure)
        if proved:
            answer = f"{among}, the most central is {centre}: its {its_mean} to them is {amount}"
            answer += ", and it is proved that none has a smaller one."
        else:
            answer = (
                f"{among}, the most central found is {centre}: its {its_mean} to them is {amount}. "
                f"This is not proved to be the smallest, as {WHY_OPEN[stopped]} with "
                f"{counted(rivals, 'tree')} not yet ruled out."
            )
        if tied:
            names = listed([*map(tree_called, tied)], total=tied_count)
            answer += f" It ties with {names}."
    grouping = _grouping(clusters, silhouette) if trees > 2 or clusters else ""
    return " ".join(filter(None, [answer, grouping]))


@words("no-centre-of-patients")
def _no_centre_of_patients(*, trees: int, distinct: int, centre: str) -> str:
    return (
        f"So none of the {trees_counted(trees, distinct)} is the central tree of a tumour: "
        f"{tree_called(centre)} is only the one found to be least unlike the others. Take one "
        "patient at a time, or compare the patients in a study."
    )


@words("clusters-are-patients")
def _clusters_are_patients(*, clusters: int, patients: int) -> str:
    what = "the patients" if clusters == patients else "groups of whole patients"
    return f"The {clusters} clusters are {what}, and not rival accounts of one tumour."


@words("centre-headline")
def _centre_headline(*, name: str, proved: bool, ties: int, doubtful: bool, distinct: int) -> str:
    name = tree_called(name)
    if distinct == 1:
        return f"The only tree: {name}"
    if doubtful:
        return f"No tree stands for all of these. The best found: {name}"
    if not proved:
        return f"The most central tree found, not proved: {name}"
    if distinct == 2 and ties:
        return "Neither tree is more central than the other"
    tied = f" (tied with {counted(ties, 'other')})" if ties else ""
    return f"The most central tree: {name}{tied}"


@words("support-meaning")
def _support_meaning(*, weighted: bool, one_grouping: bool) -> str:
    whose = "posterior weight on trees" if weighted else "trees"
    meaning = f"Each percentage is the share of the {whose} in which that node has that parent."
    in_part = " A tree that groups the labels otherwise counts in part, label pair by label pair."
    return meaning if one_grouping else meaning + in_part


def _grouping(clusters: int | None, silhouette: float | None) -> str:
    if clusters is None:
        return "Too few distances are known to look for clusters."
    if silhouette is None:
        return "A heuristic search found no clear clusters."
    kind = "loose clusters" if silhouette < _CLEAR_SILHOUETTE else "clusters"
    return f"A heuristic search, which proves nothing, puts them in {clusters} {kind}."


@words("central-is-not-true")
def _central_is_not_true() -> str:
    return (
        "Central means closest to the trees given, and support counts only those trees. Neither "
        "shows that a tree or an edge is true of the tumour."
    )


@words("centre-in-cluster")
def _centre_in_cluster(*, number: int, weight: float, weighted: bool) -> str:
    return (
        f"The central tree lies in cluster {number}, which holds {percentage(weight)} of the "
        f"{'weight' if weighted else 'trees'}. Check any conclusion against the central trees of "
        "the other clusters too."
    )


def rival_parents(rivals: list[dict[str, Any]], count: int) -> str:
    each = [f"{rival['parent']} ({percentage(rival['support'])})" for rival in rivals]
    return listed(each, total=count)


@words("doubt")
def _doubt(
    *, parent: str, child: str, support: float, rivals: list[dict[str, Any]], rival_count: int
) -> str:
    others = f" Other parents: {rival_parents(rivals, rival_count)}." if rivals else ""
    return f"{child} directly under {parent}: {percentage(support)} support.{others}"


@words("heaviest")
def _heaviest(
    *,
    name: str,
    weight: float,
    weighted: bool,
    count: int,
    central: bool,
    central_weight: float,
    measure: str,
    distance: float | None,
    lower_bound: float | None,
) -> str:
    kind = "has the greatest weight" if weighted else "is the commonest"
    size = percentage(weight) if weighted else counted(count, "copy", "copies")
    if central:
        return f"The central tree {kind} too ({size})."
    if weighted and size == percentage(central_weight):
        size = f"about {size}, like the central tree"
    elif weighted:
        size += f"; the central tree has {percentage(central_weight)}"
    sentence = f"Another tree, {tree_called(name)}, {kind} ({size})."
    if distance is None or lower_bound is None:
        return sentence
    amount = amount_of(distance, lower_bound, measure)
    return f"{sentence} Its {distance_name(measure)} to the central tree is {amount}."


@words("agreement")
def _agreement(
    *, edges: int, unanimous: int, strong: int, weak: int, regrouped: bool = False
) -> str:
    caveat = ""
    if regrouped:
        caveat = " That counts pairs of labels: some trees group them into other clones."
    if unanimous == edges and regrouped:
        return (
            "Every tree has the central tree's parent-child pairs of labels, but some group the "
            "labels into other clones."
        )
    if unanimous == edges:
        return "Every edge of the central tree is in every tree."
    parts = [f"{unanimous or 'none'} {agreeing(unanimous or 1, 'is', 'are')} in every tree"]
    if more := strong - unanimous:
        also = " more" if unanimous else ""
        parts.append(f"{more:,}{also} {agreeing(more, 'has', 'have')} at least 95% support")
    if weak:
        parts.append(f"{weak:,} {agreeing(weak, 'has', 'have')} less than 50% support")
    return f"Of the central tree's {counted(edges, 'edge')}, {listed(parts)}.{caveat}"


@words("cluster")
def _cluster(*, number: int, centre: str, trees: int, weight: float, weighted: bool) -> str:
    share = f"{percentage(weight)} of {'the weight' if weighted else 'all'}"
    return f"Cluster {number} has {counted(trees, 'tree')} ({share}), around {tree_called(centre)}."


@words("separation")
def _separation(*, source: int, target: int, distance: int, lower_bound: int) -> str:
    least = (
        "" if distance == lower_bound else f" (perhaps not the fewest; at least {lower_bound:,})"
    )
    return (
        f"{counted(distance, 'change')}{least} {agreeing(distance, 'turns', 'turn')} the central "
        f"tree of cluster {source} into that of cluster {target}."
    )


@words("hallmark")
def _hallmark(*, parent: str, child: str, inside: float, outside: float) -> str:
    return (
        f"{child} directly under {parent}: {percentage(inside)} here, "
        f"{percentage(outside)} elsewhere."
    )
