"""What can be asked of any trees, whatever result they come with. No order is ever assumed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

import numpy as np

from regraft.base.errors import RegraftError, quoted
from regraft.findings.highlights import MOST_SAMPLES, labels_of_genes
from regraft.many.candidates import NEARLY_ALL, Candidates, are_weighted, given_weights
from regraft.many.forest import CloneForest
from regraft.many.mutations import Mutation, MutationTable, each_mutation
from regraft.many.warnings import not_one_tumour, warnings_on
from regraft.model.arrays import NO_PARENT
from regraft.model.labels import GERMLINE, loss_label, sorted_labels
from regraft.model.relations import RELATIONS, Spans
from regraft.model.shares import FloatArray, are_clonal
from regraft.model.tree import Tree
from regraft.prepare.spelling import genes_in, labels_in
from regraft.render.topics.naming import (
    Meant,
    all_trees,
    clone_meant,
    every_label_meant,
    how_taken,
    one_meant,
)
from regraft.render.topics.parts import Explanation, Groups, Item, Prose, Query, Row, Topic
from regraft.results.clone_names import name_clone
from regraft.results.notable import share_range
from regraft.wording.clones import clone_title
from regraft.wording.findings_cells import of_cells
from regraft.wording.phrases import listed
from regraft.wording.shares import percent
from regraft.wording.trace import Trace, trace

Titles = Mapping[int, str]

_NO_TITLES: Titles = MappingProxyType({})
_MOST_TOLD = 3  # groups or labels in a summary; the items have them all
_MOST_TREES_ONE_BY_ONE = 4
_MOST_LABELS_OF_A_CLONE = 6


def joined(*sentences: Trace) -> Trace:
    """One trace, so that a long label in any of them can still be shortened."""
    return trace(
        "topic-joined", parts=[{"code": x.code, "evidence": x.evidence} for x in sentences]
    )


def order(groups: Groups, question: Query) -> Explanation:
    """Where one mutation or clone is gained, relative to another."""
    trees = all_trees(groups)
    one, other = (one_meant(typed or "", trees) for typed in (question.label, question.other_label))
    if one == other:
        raise RegraftError(
            f"label and other_label are both {quoted(one.title)}. Give two mutations."
        )
    items: list[Item] = []
    said = []
    for where, own in groups.items():
        relations = [_relation(tree, one, other) for tree in own]
        counts, is_weighted = Counter(relations), len(own) > 1 and are_weighted(own)
        weights, given = defaultdict[str, float](float), given_weights(own)
        for relation, weight in zip(relations, (given / given.sum()).tolist(), strict=True):
            weights[relation] += weight
        if len(own) == 1:
            items.append({_heading(where): relations[0]})
        else:
            items += [
                _of_group(where, groups)
                | {"relation": name, "trees": count}
                | ({"share of the weight": weights[name]} if is_weighted else {})
                for name, count in counts.most_common()
            ]
        likeliest = sorted(weights.items(), key=lambda pair: -pair[1])[:_MOST_TOLD]
        said.append(
            trace(
                "topic-order",
                where=where if len(groups) > 1 else None,
                label=one.title,
                other=other.title,
                relations=[
                    [name, 1 if len(counts) == 1 else min(weight, NEARLY_ALL)]
                    for name, weight in likeliest
                ],
                trees=len(own),
                weighted=is_weighted,
            )
        )
    taken = [*how_taken(one, trees), *how_taken(other, trees)]
    return Explanation(items, joined(*said[:_MOST_TOLD], *taken))


def label(groups: Groups, question: Query) -> Explanation:
    """Where a mutation or a clone lies, and in how many of the cells."""
    said, labels, clones = labels_asked(groups, question)
    items: list[Item] = [*clones]
    for where, own in groups.items():
        if len(own) == 1:
            said += [_place(where, own[0], x, question.clonal) for x in labels[:_MOST_TOLD]]
            items += shares_by_sample(where, own[0], labels)
            continue
        rows = [x for x in _mutations(own, question.clonal, labels)[0] if x.label in labels]
        said += [across(x, own, where if len(groups) > 1 else None) for x in rows[:_MOST_TOLD]]
        items += [_of_group(where, groups) | mutation_row(row) for row in rows]
    most = _MOST_TOLD + 1
    return Explanation([*said[most:], *items], joined(*said[:most]))


def labels_asked(groups: Groups, question: Query) -> tuple[list[Trace], list[str], list[Row]]:
    """How the name was taken, and its labels. A clone gives its rows, and one of its labels."""
    trees, typed = all_trees(groups), question.label or ""
    if (clone := clone_meant(typed, trees)) is None:
        labels = every_label_meant(typed, trees)
        return how_taken(Meant(labels[0]), trees), labels, []
    rows = [
        _of_group(where, groups) | _clone_row(own[0], node, question.clonal)
        for where, own in groups.items()
        if len(own) == 1
        for node in clone.nodes_in(own[0])
    ]
    common = frozenset.intersection(*clone.contents(trees))
    return how_taken(clone, trees), sorted_labels(common)[:1], rows


def across_trees(trees: Sequence[Tree], labels: Collection[str], clonal: float) -> list[Trace]:
    """For each of a few labels: how surely it is there, early and clonal."""
    rows = [row for row in _mutations(trees, clonal, labels)[0] if row.label in labels]
    return [across(row, trees, None) for row in rows]


def in_each_tree(trees: Sequence[Tree], labels: Sequence[str], clonal: float) -> list[Item]:
    """Of a few trees, each one's own shares, which the figures over all of them would hide."""
    if len(trees) > _MOST_TREES_ONE_BY_ONE or not any(tree.samples for tree in trees):
        return []
    return [
        _place(tree.name or f"#{at}", tree, one, clonal)
        for one in labels
        for at, tree in enumerate(trees)
    ]


def across(row: Mutation, trees: Sequence[Tree], where: str | None) -> Trace:
    return trace(
        "topic-mutation",
        where=where,
        label=row.label,
        trees=len(trees),
        weighted=are_weighted(trees),
        with_shares=sum(bool(tree.samples) for tree in trees),
        present=row.present,
        earliest=row.earliest,
        lost=row.lost,
        clonal=row.clonal,
        shares=[row.share_low, row.share_high],
        parents=list(map(list, row.parents)),
    )


def shares_by_sample(where: str, tree: Tree, labels: Sequence[str]) -> list[Item]:
    """Where they are too many for a sentence."""
    if len(tree.samples) <= MOST_SAMPLES:
        return []
    return [
        {"tree": _heading(where), "label": one, "sample": sample, "share of cells": share}
        for one in labels
        for sample, share in tree.share(one).items()
    ]


def mutations(groups: Groups, question: Query) -> Explanation:
    """A row for each mutation, those that are highlighted first."""
    trees = all_trees(groups)
    known = sorted_labels(labels_in(trees))
    of_gene = labels_of_genes(question.highlight, known, genes_in(trees))
    wanted = {one for labels in of_gene.values() for one in labels}
    singles = {where: own[0] for where, own in groups.items() if len(own) == 1}
    sets = {where: own for where, own in groups.items() if len(own) > 1}
    rows, warnings = [], []
    for where, own in sets.items():
        found, warned = _mutations(own, question.clonal, wanted)
        rows += [_of_group(where, sets) | mutation_row(row) for row in found]
        warnings += warned
    if not sets:
        rows = _side_by_side(singles, question.clonal)
    key = trace(
        "topic-mutations-key",
        sets=bool(sets),
        clonal=question.clonal if any(tree.samples for tree in trees) else None,
    )
    unknown = [gene for gene, labels in of_gene.items() if not labels]
    absent = [trace("many-not-highlighted", genes=unknown[:10], count=len(unknown))]
    rows.sort(key=lambda row: row["label"] not in wanted)
    return Explanation(rows, joined(*warnings, *(absent if unknown else []), key))


def mutation_row(mutation: Mutation) -> Row:
    """Without what is not known, and what holds in no tree and seldom does."""
    row = vars(replace(mutation, gene=_hidden_gene(mutation))) | {"parents": dict(mutation.parents)}
    del row["highlighted"]
    return {
        key: value
        for key, value in row.items()
        if value is not None and (value or key not in ("repeated", "lost"))
    }


def clones(groups: Groups, question: Query, titles: Sequence[Titles] = ()) -> Explanation:
    """`titles` are, for each tree, what some of its nodes are called elsewhere."""
    singles = {where: own[0] for where, own in groups.items() if len(own) == 1}
    if not singles:
        raise RegraftError("Clones are listed for one tree. Add #0, #1 and so on to the handle.")
    rows = [
        _of_group(where, singles) | row
        for at, (where, tree) in enumerate(singles.items())
        for row in clone_rows(tree, question.clonal, titles[at] if titles else _NO_TITLES)
    ]
    has_shares = any(tree.samples for tree in singles.values())
    return Explanation(rows, trace("topic-clones-key", shares=has_shares))


def clone_rows(tree: Tree, clonal: float, titles: Titles = _NO_TITLES) -> list[Row]:
    """From the top down."""
    nodes = Spans.of(tree.parents).preorder().tolist()
    return [_clone_row(tree, x, clonal, titles) for x in nodes if tree.labels[x] or tree.losses[x]]


def _clone_row(tree: Tree, node: int, clonal: float, titles: Titles = _NO_TITLES) -> Row:
    events = [*tree.labels[node], *map(loss_label, tree.losses[node])]
    row: Row = {"clone": _called(tree, node, titles), "under": _above(tree, node, titles)}
    if len(events) > _MOST_LABELS_OF_A_CLONE:
        row |= {"size": len(events), "first labels": events[:_MOST_LABELS_OF_A_CLONE]}
    elif events != [row["clone"]]:
        row["labels"] = events
    if tree.cumulative_shares is not None:
        row["with its descendants"] = _in_cells(tree, tree.cumulative_shares[node], clonal)
    return row


def _called(tree: Tree, node: int, titles: Titles) -> str:
    if node in titles:
        return titles[node]
    if tree.labels[node] or tree.losses[node]:
        name = name_clone(tree, node)
        # A lone label stands as it is: a bare number may be a clone's, and not a mutation's.
        return name["label"] if name["size"] == 1 and name["number"] is None else clone_title(name)
    return GERMLINE if node == tree.root else f"clone {tree.clone_name(node)}"


def _above(tree: Tree, node: int, titles: Titles = _NO_TITLES) -> str:
    while (node := tree.parents.item(node)) != NO_PARENT:
        if tree.labels[node] or tree.losses[node]:
            return _called(tree, node, titles)
    return GERMLINE


def _in_cells(tree: Tree, shares: FloatArray, clonal: float) -> Prose:
    """Of a few samples, each one's: which of two is the richer may be the whole question."""
    told = of_cells(share_range(shares))
    if 1 < len(shares) <= MOST_SAMPLES and len(set(map(percent, shares.tolist()))) > 1:
        each = [f"{percent(x)} in {name}" for name, x in zip(tree.samples, shares, strict=True)]
        told = listed([each[0].replace(" in ", " of the cells in ", 1), *each[1:]])
    return Prose(f"{told}, {'clonal' if are_clonal(shares, clonal) else 'not clonal'}")


def _place(where: str, tree: Tree, label: str, clonal: float) -> Trace:
    nodes, shares = Meant(label).nodes_in(tree), np.array([*tree.share(label).values()])
    return trace(
        "topic-place",
        where=where,
        label=label,
        under=list(dict.fromkeys(_above(tree, node) for node in nodes)),
        gains=len(nodes),
        lost=any(label in losses for losses in tree.losses),
        cells=_in_cells(tree, shares, clonal) if len(shares) else None,
    )


def _side_by_side(trees: dict[str, Tree], clonal: float) -> list[Row]:
    """A column for each tree: a mutation's share of the cells, or else the clone above it."""
    columns: dict[str, dict[str, str]] = {}
    for where, tree in trees.items():
        cells = columns[_heading(where)] = {}
        for node in Spans.of(tree.parents).preorder().tolist():
            cells |= dict.fromkeys(tree.labels[node], f"under {_above(tree, node)}")
        if (shares := tree.label_shares(list(cells))) is not None:
            distinct, which = np.unique(shares, axis=0, return_inverse=True)
            worded = [_in_cells(tree, row, clonal) for row in distinct]
            cells |= dict(zip(list(cells), map(worded.__getitem__, which.ravel()), strict=True))
        for lost in {one for losses in tree.losses for one in losses} & cells.keys():
            cells[lost] = f"{cells[lost]}, lost again"
    labels = dict.fromkeys(one for cells in columns.values() for one in cells)
    return [
        {"label": one} | {where: cells.get(one, "absent") for where, cells in columns.items()}
        for one in labels
    ]


def _mutations(
    trees: Sequence[Tree], clonal: float, highlighted: Collection[str]
) -> tuple[list[Mutation], list[Trace]]:
    """The rows, and the warning that the trees are not of one tumour, if they are not."""
    candidates = Candidates(trees)
    groups = MutationTable(candidates, CloneForest(candidates), clonal, highlighted).groups({})
    warnings = warnings_on(candidates)
    rows = list(each_mutation(groups, candidates.genes))
    return rows, warnings if not_one_tumour(warnings) else []


def _hidden_gene(mutation: Mutation) -> str | None:
    return mutation.gene if mutation.gene and mutation.gene not in mutation.label else None


def _relation(tree: Tree, one: Meant, other: Meant) -> str:
    """One of RELATIONS; or why there is no answer."""
    nodes = []
    for meant in one, other:
        carriers = meant.nodes_in(tree)
        if len(carriers) != 1:
            return trace("order-unknown", label=meant.title, gains=len(carriers)).sentence
        nodes += carriers
    return RELATIONS[Spans.of(tree.parents).relation(*nodes)]


def _heading(where: str) -> str:
    return where.removeprefix("the ")


def _of_group(where: str, groups: Collection[str]) -> Row:
    return {"of": _heading(where)} if len(groups) > 1 else {}


TOPICS: dict[str, Topic] = {
    "mutations": mutations,
    "label": label,
    "order": order,
    "clones": clones,
}
