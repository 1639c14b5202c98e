"""The steps of a summary, each with its share of the time, and their results put together."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from regraft.findings.highlights import labels_of_genes
from regraft.many import clusters
from regraft.many.candidates import Candidates
from regraft.many.cells import FOR_A_MAP
from regraft.many.centre import Centre, CentreSearch
from regraft.many.clusters import Sample
from regraft.many.consensus.backbone import Backbone, backbone_of
from regraft.many.dispatch import Stopped
from regraft.many.forest import CloneForest
from regraft.many.grouping import Grouping, member
from regraft.many.heat_map import heat_map_of
from regraft.many.job import Job
from regraft.many.key_points import FEW_TREES, KeyPoints
from regraft.many.mutations import MutationTable
from regraft.many.notes import is_metric, notes_on, weight_notes
from regraft.many.rivals import disputed_cells, odd_tree, verdict_on
from regraft.many.sampling import priorities
from regraft.many.summary import CentralTree, CohortSummary
from regraft.many.support import Edges, EdgeSupport
from regraft.many.warnings import not_one_tumour, warnings_on
from regraft.model.labels import sorted_labels
from regraft.wording.trace import Trace, trace

_STRONG_SUPPORT = 0.95 - 1e-9
_MOST_RIVALS = 3
_BACKBONE_SHARE = 0.1
_CELLS_SHARE, _LEAST_SECONDS_FOR_CELLS = 0.5, 0.5


@dataclass(frozen=True)
class Asked:
    """The genes to highlight, as they were typed, and the share from which a mutation is clonal."""

    genes: list[str]
    clonal: float


class Survey:
    """What needs no distance is worked out at once, so that it counts against the limit."""

    def __init__(self, job: Job, asked: Asked) -> None:
        candidates, forest = job.candidates, CloneForest(job.candidates)
        self._job, self._asked = job, asked
        self._edges, self._warnings = Edges(candidates, forest), warnings_on(candidates)
        self._mixed = not_one_tumour(self._warnings)
        labels = sorted_labels(candidates.bundles.mutations) if asked.genes else []
        self._of_gene = labels_of_genes(asked.genes, labels, candidates.genes)
        self._table = None
        if not self._mixed or len(candidates.trees) <= FEW_TREES:
            highlighted = {label for own in self._of_gene.values() for label in own}
            self._table = MutationTable(candidates, forest, asked.clonal, highlighted)

    def _key_points(self, points: KeyPoints | None, disputed: list[Trace]) -> list[Trace]:
        said = []
        if unknown := [gene for gene, labels in self._of_gene.items() if not labels]:
            said.append(trace("many-not-highlighted", genes=unknown[:10], count=len(unknown)))
        if points is None:
            return said
        if self._mixed:
            return [*points.lacking(), *points.lost(), *said]
        return [
            *points.clonal(self._asked.clonal),
            *points.earliest(),
            *points.same_mutations(),
            *points.lacking(),
            *points.lost(),
            *points.repeated(),
            *disputed,
            *points.unsettled(),
            *said,
        ]

    def _searched(self, end: float) -> tuple[Sample, Grouping, Centre, Stopped | None]:
        """The clusters and the centre, each stage with its share of the time until `end`."""
        job, candidates = self._job, self._job.candidates
        ranks = candidates.weights if candidates.weighted else priorities(candidates.weights)
        order = np.argsort(-ranks, kind="stable")
        search = CentreSearch(job, order, metric=is_metric(candidates, job.measure))
        job.allow(0.35, until=end)
        sample = clusters.measured_sample(job)
        job.allow(0.4, until=end)
        guesses = [sample.medoid] if sample.complete else []
        guesses.insert(0 if candidates.one_clone_set else 1, self._edges.most_agreeable())
        search.start(guesses)
        job.allow(0.5, until=end)
        grouping = Grouping(job, sample, self._edges, end)
        cut_short = job.stop_reason() or sample.cut_short
        job.allow(0.95, until=end)
        centre = search.finish()
        stopped = job.stop_reason() or ("time-limit" if cut_short else None)
        if not stopped and centre.comparable == 1 and not centre.proved:
            stopped = job.why_unsettled()
        return sample, grouping, centre, stopped

    def _answer(
        self, centre: Centre, central: CentralTree, grouping: Grouping, stopped: Stopped | None
    ) -> Trace:
        candidates = self._job.candidates
        about = {
            "trees": len(candidates.trees),
            "distinct": len(candidates),
            "centre": central.name,
        }
        if self._mixed:
            return trace("no-centre-of-patients", **about)
        return trace(
            "cohort",
            **about,
            measure=self._job.measure,
            weighted=candidates.weighted,
            mean=centre.mean,
            mean_lower_bound=centre.mean_lower_bound,
            comparable=centre.comparable,
            proved=central.proved,
            rivals=centre.rivals,
            tied=central.tied[:3],
            tied_count=len(central.tied),
            stopped=stopped,
            clusters=len(grouping.clusters) if grouping.tried else None,
            silhouette=grouping.silhouette,
        )

    def summary(
        self, share: float = 1.0, then: Callable[[], object] | None = None
    ) -> CohortSummary:
        """Summarise the trees within this share of the time left.

        `then` may go on to narrow the bounds. It runs before any pair's distance is quoted, so
        that one page does not give a pair two ranges.
        """
        job, edges, warnings, mixed = self._job, self._edges, self._warnings, self._mixed
        candidates, end = job.candidates, job.budget.elapsed + share * job.budget.remaining
        backbone = None
        if not mixed:
            backbone = backbone_of(candidates, job.budget.part(_BACKBONE_SHARE * share))
        sample, grouping, centre, stopped = self._searched(end)
        heaviest = int(candidates.weights.argmax())
        for_cells = job.budget.part(_CELLS_SHARE * share, at_least=_LEAST_SECONDS_FOR_CELLS)
        disputed = [] if mixed else disputed_cells(job, centre.tree, for_cells)
        shown = sorted({*sample.trees.tolist(), centre.tree, heaviest})
        job.fill(clusters.STAGE, np.array(shown), np.array(shown), FOR_A_MAP)
        titles = candidates.clone_titles(centre.tree)
        groups = self._table.groups(titles) if self._table else []
        supports = edges.supports(centre.tree)
        if then:
            then()
        cells = heat_map_of(
            job,
            shown,
            of=len(candidates),
            clusters=list(map(grouping.number, shown)),
            weights=candidates.weights[shown].tolist(),
            centre=shown.index(centre.tree),
        )
        odd, on_the_odd_tree = (None, []) if mixed else odd_tree(candidates, cells)
        points = KeyPoints(candidates, groups) if groups else None
        listed = list(supports.values())
        central = CentralTree(
            **vars(member(candidates, centre.tree)),
            proved=centre.proved and not mixed,
            mean_distance=centre.mean,
            mean_lower_bound=centre.mean_lower_bound,
            tied=[candidates.name(tree) for tree in centre.tied],
        )
        answer = self._answer(centre, central, grouping, stopped)
        few_shared = any(warning.code == "few-in-all" for warning in warnings)
        meaning = [trace("central-is-not-true")] if len(candidates) > 1 and not mixed else []
        if any(group.title for group in groups):
            meaning.append(trace("clones-numbered-as", name=central.name))
        verdict = None if mixed else verdict_on(job, centre.tree, cells, disputed)
        sentences = [each.sentence for each in [*warnings, answer, verdict] if each]
        if backbone and len(candidates) > 1 and _speaks_for_most(backbone, candidates):
            sentences.append(backbone.summary)
        return CohortSummary(
            job.measure,
            " ".join(sentences),
            warnings,
            grouping.beside_patients()
            if mixed
            else _findings(job, centre, heaviest, listed) + grouping.cluster_of_centre(centre.tree),
            [
                *meaning,
                *notes_on(job),
                *weight_notes(candidates.trees),
                *grouping.notes,
            ],
            stopped,
            list(candidates.names),
            len(candidates),
            candidates.weighted,
            central,
            backbone,
            member(candidates, heaviest),
            grouping.clusters,
            [grouping.number(tree) for tree in candidates.distinct_of.tolist()],
            listed,
            _weak_edges(listed),
            {node: supports[edge] for node, edge in edges.of_tree(centre.tree).items()},
            key_points=[*on_the_odd_tree, *self._key_points(points, disputed)],
            odd_tree=None if odd is None else member(candidates, odd),
            clonal_threshold=self._asked.clonal,
            _verdict=verdict,
            _has_notable_gap=bool(points and points.has_notable_gap()),
            _groups=groups,
            _genes=candidates.genes,
            _short_names=candidates.short_names,
            _few_trees=candidates.trees if len(candidates.trees) <= FEW_TREES else [],
            _headline=trace(
                "centre-headline",
                name=central.name,
                proved=centre.proved,
                ties=len(centre.tied),
                doubtful=mixed or few_shared or centre.comparable < 1,
                distinct=len(candidates),
            ),
            _support_meaning=trace(
                "support-meaning",
                weighted=candidates.weighted,
                one_grouping=candidates.one_clone_set,
            ),
            _heat_map=cells,
            _options={"match": candidates.match, "method": job.method},
            _sources=candidates.sources,
        )


def _speaks_for_most(backbone: Backbone, candidates: Candidates) -> bool:
    """It leaves out what some tree lacks or repeats. Agreement on a small rest would mislead."""
    return (candidates.same_labels and not candidates.repeats) or (
        backbone.agreed >= len(backbone.left_out)
    )


def _findings(job: Job, centre: Centre, heaviest: int, edges: Sequence[EdgeSupport]) -> list[Trace]:
    candidates, row = job.candidates, job.table.row(centre.tree)
    if len(candidates) == 1:
        return []
    findings = []
    weights = candidates.weights
    if np.count_nonzero(weights >= weights[heaviest] * (1 - 1e-9)) == 1:
        bounds = row.upper.item(heaviest), row.lower.item(heaviest)
        known = not np.isnan(bounds[0])
        findings.append(
            trace(
                "heaviest",
                name=candidates.name(heaviest),
                weight=weights.item(heaviest),
                weighted=candidates.weighted,
                count=int(candidates.counts[heaviest]),
                central=heaviest == centre.tree,
                central_weight=weights.item(centre.tree),
                measure=job.measure,
                distance=bounds[0] if known else None,
                lower_bound=bounds[1] if known else None,
            )
        )
    if central := [edge for edge in edges if edge.central]:
        regrouped = any(e.support == 1 and e.trees < len(candidates.trees) for e in central)
        findings.append(
            trace(
                "agreement",
                edges=len(central),
                unanimous=sum(edge.support == 1 for edge in central),
                strong=sum(edge.support >= _STRONG_SUPPORT for edge in central),
                weak=sum(edge.support < 0.5 - 1e-9 for edge in central),
                **({"regrouped": True} if regrouped else {}),
            )
        )
    return findings


def _weak_edges(edges: Sequence[EdgeSupport]) -> list[Trace]:
    rivals = defaultdict[object, list[dict[str, object]]](list)
    named = {edge.child_labels: [set(edge.parent_labels)] for edge in edges if edge.central}
    for edge in edges:
        if not edge.central and edge.child_labels in named:
            # A clone with a few labels more or fewer is no other parent.
            parent, earlier = set(edge.parent_labels), named[edge.child_labels]
            if not any(2 * len(parent & other) > len(parent | other) for other in earlier):
                earlier.append(parent)
                rivals[edge.child_labels].append({"parent": edge.parent, "support": edge.support})
    weak = [edge for edge in edges if edge.central and edge.support < _STRONG_SUPPORT]
    return [
        trace(
            "doubt",
            parent=edge.parent,
            child=edge.child,
            support=edge.support,
            rivals=rivals[edge.child_labels][:_MOST_RIVALS],
            rival_count=len(rivals[edge.child_labels]),
        )
        for edge in sorted(weak, key=lambda edge: round(edge.support, 9))
    ]
