"""The answer to "which tree do I use?", as a result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.formats import tree_to_dict
from regraft.many.consensus.backbone import Backbone
from regraft.many.dispatch import Stopped
from regraft.many.heat_map import HeatMap
from regraft.many.mutations import Mutation, MutationGroup, each_mutation
from regraft.many.support import EdgeSupport
from regraft.many.warnings import not_one_tumour
from regraft.model.tree import Source, Tree
from regraft.results.script import Edit
from regraft.wording.trace import Trace

SCHEMA_VERSION = 1


@dataclass(frozen=True)
class Member:
    """A distinct tree, by the name and the position of its first copy among the trees given.

    Attributes:
        count: how many copies of it were given.
        weight: its copies' share of the posterior weight or, without weights, of the trees.
    """

    name: str
    position: int
    count: int
    weight: float
    tree: Tree

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "tree"}


@dataclass(frozen=True)
class CentralTree(Member):
    """The tree with the least weighted mean distance to all, as far as was found.

    Attributes:
        proved: no other tree given has a smaller mean distance. Never for several patients' trees.
        mean_distance, mean_lower_bound: its true mean lies between them; None if not measured.
        tied: the names of other trees that were shown to be just as central.
    """

    proved: bool
    mean_distance: float | None
    mean_lower_bound: float | None
    tied: list[str]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"tied": list(self.tied), "tree": tree_to_dict(self.tree)}


@dataclass(frozen=True)
class Separation:
    """The edits that turn the central tree of cluster `source` into that of this cluster.

    `distance` is their size. It is the rearrangement distance if it equals `lower_bound`.
    """

    source: int
    distance: int
    lower_bound: int
    edits: list[Edit]
    summary: Trace

    def to_dict(self) -> dict[str, Any]:
        edits = [edit.to_dict() for edit in self.edits]
        return vars(self) | {"edits": edits, "summary": self.summary.sentence}


@dataclass(frozen=True)
class Cluster:
    """A group of similar trees. Clusters are numbered from 1, the heaviest first.

    Attributes:
        separation: the edits from the nearest heavier cluster; for the first, from the nearest.
        hallmarks: edges that most of this cluster's weight has, and most of the others' lacks.
    """

    number: int
    centre: Member
    trees: int
    distinct: int
    weight: float
    separation: Separation | None
    hallmarks: list[Trace]
    summary: Trace

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "centre": self.centre.to_dict() | {"tree": tree_to_dict(self.centre.tree)},
            "separation": self.separation and self.separation.to_dict(),
            "hallmarks": [hallmark.to_dict() for hallmark in self.hallmarks],
            "summary": self.summary.sentence,
        }


@dataclass(frozen=True, eq=False, repr=False)
class CohortSummary(Presented):
    """The result of `regraft.summarise`.

    Attributes:
        summary: the answer, what was proved and what is heuristic, in plain sentences.
        warnings: what could make the answer meaningless, such as trees of several patients. The
            summary begins with them.
        findings: further sentences: on the heaviest tree, and on what the trees agree on.
        notes: what to know before relying on the answer.
        stopped: as for a matrix, why the work ended before all of it was done; or None.
        weighted: whether posterior weights were used. If not, every tree given counts once.
        backbone: the most mutations on which all the trees agree. None for several patients, or
            if there was no time or room for it.
        clusters: empty if no clear groups were found.
        cluster_of: for each tree given, the number of its cluster, or None.
        edges: the central tree's edges from the top down, then the others by support.
        doubts: the central tree's edges with under 95% support, weakest first, and their rivals.
        node_support: the edge above each labelled node of `centre.tree`, by the node's position.
        key_points: sentences on the odd tree out, on what is clonal, lacking or lost, and on how
            many cells the disagreement touches.
        odd_tree: the tree that is proved farther from each other than any two of those are.
        clonal_threshold: the share of the cells from which a mutation counts as clonal.
    """

    measure: str
    summary: str
    warnings: list[Trace]
    findings: list[Trace]
    notes: list[Trace]
    stopped: Stopped | None
    names: list[str]
    distinct: int
    weighted: bool
    centre: CentralTree
    backbone: Backbone | None
    heaviest: Member
    clusters: list[Cluster]
    cluster_of: list[int | None]
    edges: list[EdgeSupport]
    doubts: list[Trace]
    node_support: Mapping[int, EdgeSupport]
    key_points: list[Trace] = field(kw_only=True)
    odd_tree: Member | None = field(kw_only=True)
    clonal_threshold: float = field(kw_only=True)
    _verdict: Trace | None = field(kw_only=True)
    _has_notable_gap: bool = field(kw_only=True)
    _groups: list[MutationGroup] = field(kw_only=True)
    _genes: dict[str, str] = field(kw_only=True)
    _short_names: dict[str, str] = field(kw_only=True)
    _few_trees: list[Tree] = field(kw_only=True)
    _headline: Trace = field(kw_only=True)
    _support_meaning: Trace = field(kw_only=True)
    _heat_map: HeatMap = field(kw_only=True)
    _options: Mapping[str, str] = field(kw_only=True)
    _sources: list[Source | None] = field(kw_only=True)

    @property
    def trees(self) -> int:
        """How many trees were given."""
        return len(self.names)

    @cached_property
    def mutations(self) -> list[Mutation]:
        """One for each, from the earliest down. Empty for the trees of many patients."""
        return list(each_mutation(self._groups, self._genes))

    @property
    def shortfalls(self) -> list[str]:
        """What is not proved, as clauses. The clusters never are, and are not listed."""
        found = []
        if not self.centre.proved:
            found.append("no tree is proved central")
        elif self.centre.mean_distance != self.centre.mean_lower_bound:
            found.append("the central tree's mean distance is a range")
        if not (self.backbone and self.backbone.exact):
            found.append("no backbone is proved largest")
        return found

    @property
    def _of_one_tumour(self) -> bool:
        """If not, the central tree and the support of its edges mean nothing, and are not shown."""
        return not not_one_tumour(self.warnings)

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "summary"."""
        return self._document(math.inf)

    def _document(self, most_mutations: float) -> dict[str, Any]:
        """A table of more mutations than that is left out."""
        document: dict[str, Any] = {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "measure": self.measure,
            **self._options,
            "summary": self.summary,
            "warnings": [warning.to_dict() for warning in self.warnings],
            "findings": [finding.to_dict() for finding in self.findings],
            "notes": [note.to_dict() for note in self.notes],
            "stopped": self.stopped,
            "inputs": [dict(vars(source)) for source in self._sources if source],
            "trees": self.trees,
            "distinct": self.distinct,
            "weighted": self.weighted,
            "centre": self.centre.to_dict(),
            "backbone": self.backbone and self.backbone.to_dict(),
            "heaviest": self.heaviest.to_dict(),
            "clusters": [cluster.to_dict() for cluster in self.clusters],
            "names": list(self.names),
            "cluster_of": list(self.cluster_of),
            "edges": [edge.to_dict() for edge in self.edges],
            "doubts": [doubt.to_dict() for doubt in self.doubts],
            "key_points": [point.to_dict() for point in self.key_points],
            "odd_tree": self.odd_tree and self.odd_tree.to_dict(),
            "clonal_threshold": self.clonal_threshold,
        }
        if sum(len(group.labels) for group in self._groups) <= most_mutations:
            document["mutations"] = [mutation.to_dict() for mutation in self.mutations]
        return document

    def to_rows(self) -> list[dict[str, Any]]:
        """The table of mutations. Of the parents it has the likeliest, with its weight."""
        rows = []
        for mutation in self.mutations:
            row = dict(vars(mutation))
            row["parent"], row["parent_weight"] = next(iter(row.pop("parents")), (None, None))
            rows.append(row)
        return rows

    def __repr__(self) -> str:
        return f"<CohortSummary: {self.summary}>"
