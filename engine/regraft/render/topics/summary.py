"""The questions on many candidate trees."""

from collections.abc import Collection, Sequence

from regraft.base.errors import RegraftError
from regraft.many.consensus.backbone import Backbone
from regraft.many.summary import Cluster, CohortSummary
from regraft.measures.table import REARRANGEMENT
from regraft.model.tree import Tree
from regraft.prepare import prepare
from regraft.render.topics import trees
from regraft.render.topics.consensus import backbone_items, order_items
from regraft.render.topics.naming import all_trees
from regraft.render.topics.parts import Explanation, Item, Query, Topic, listing
from regraft.wording.trace import Trace, trace

_MOST_LABELS_TOLD = 3


def contrasts(clusters: Sequence[Cluster]) -> list[Item]:
    """For each cluster, its clearest hallmarks and its distance from the nearest other."""
    found: list[Item] = []
    for cluster in clusters:
        found += [{f"Cluster {cluster.number}": mark} for mark in cluster.hallmarks[:2]]
        found += [cluster.separation.summary] if cluster.separation else []
    return found


def findings(summary: CohortSummary) -> list[Trace]:
    """What its page leads with: what the trees say of the mutations."""
    return [*summary.key_points, *summary.findings]


def notes_on_strays(candidates: Sequence[Tree], measure: str) -> list[Trace]:
    """That this measure counts their scatter, if the first two trees show some."""
    if measure != REARRANGEMENT or len(candidates) < 2:
        return []
    try:
        has_strays = prepare(*candidates[:2]).has_strays
    except RegraftError:  # the result says why they cannot be compared
        return []
    return [trace("topic-counts-scatter")] if has_strays else []


def _findings(summary: CohortSummary, question: Query) -> Explanation:
    if question.highlight:
        return trees.mutations(question.groups, question)
    return Explanation(findings(summary))


def _label(summary: CohortSummary, question: Query) -> Explanation:
    said, labels, _ = trees.labels_asked(question.groups, question)
    candidates = all_trees(question.groups)
    each = trees.across_trees(candidates, labels, question.clonal)
    places = trees.in_each_tree(candidates, labels, question.clonal) or _edges(summary, labels)
    items = [*each[_MOST_LABELS_TOLD:], *places]
    return Explanation(items, trees.joined(*summary.warnings, *said, *each[:_MOST_LABELS_TOLD]))


def _edges(summary: CohortSummary, labels: Collection[str] | None = None) -> list[Item]:
    """The summary's edges, or those that lead to these labels."""
    return [
        {
            "parent": edge.parent,
            "child": edge.child,
            "support": edge.support,
            "in the central tree": edge.central,
        }
        for edge in summary.edges
        if labels is None or not set(labels).isdisjoint(edge.child_labels)
    ]


def _cells(summary: CohortSummary) -> list[Item]:
    codes = ("many-no-shares", "many-clonal", "many-disputed")
    found: list[Item] = [x for x in summary.key_points if x.code.startswith(codes)]
    return found or [trace("topic-no-shares")]


def _clusters(summary: CohortSummary) -> list[Item]:
    found: list[Item] = []
    for cluster in summary.clusters:
        found += [cluster.summary, *cluster.hallmarks]
        if cluster.separation:
            found += [cluster.separation.summary, *cluster.separation.edits]
    return found


def _members(summary: CohortSummary) -> list[Item]:
    return [
        {"position": at, "name": name, "cluster": cluster}
        for at, (name, cluster) in enumerate(zip(summary.names, summary.cluster_of, strict=True))
    ]


def _backbone(summary: CohortSummary) -> Backbone:
    if summary.backbone is None:
        raise RegraftError(
            "This result has no backbone: its trees are of several patients, or too many for the "
            "time limit. Take one patient's trees with only, or ask for their consensus."
        )
    return summary.backbone


TOPICS: dict[str, Topic] = {
    "findings": _findings,
    "label": _label,
    "cells": listing(_cells),
    "doubts": listing(lambda summary: summary.doubts),
    "clusters": listing(_clusters),
    "members": listing(_members),
    "edges": listing(_edges),
    "backbone": listing(lambda summary: backbone_items(_backbone(summary))),
    "orders": listing(lambda summary: order_items(_backbone(summary))),
}
