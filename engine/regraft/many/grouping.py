"""The clusters of a summary, with what sets each apart."""

import numpy as np

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.formats.patients import patients_of
from regraft.many import clusters
from regraft.many.candidates import Candidates
from regraft.many.clusters import UNASSIGNED, Sample
from regraft.many.job import Job
from regraft.many.summary import Cluster, Member, Separation
from regraft.many.support import Edges
from regraft.measures.table import TABLE
from regraft.model.arrays import IntArray
from regraft.prepare import prepare
from regraft.results.pairwise import compare_prepared
from regraft.wording.trace import Trace, trace

_MOST_HALLMARKS = 5
_HALLMARK_GAP = 0.5
_MOST_SECONDS_FOR_EDITS = 2.0


class Grouping:
    def __init__(self, job: Job, sample: Sample, edges: Edges, end: float) -> None:
        self._job, self._edges, self._end = job, edges, end
        candidates = job.candidates
        self.tried = sample.complete and len(sample.trees) > 1
        self.clusters: list[Cluster] = []
        self.notes: list[Trace] = []
        self.silhouette: float | None = None
        self.assigned = np.full(len(candidates), UNASSIGNED)
        if not self.tried:
            return
        positive = sample.distances[sample.distances > 0]
        centres, silhouette = clusters.cluster_centres(
            sample,
            one_copy=0 if candidates.weighted else 1 / len(candidates.trees),
            step=1 if TABLE[job.measure].whole else positive.min(initial=1),
        )
        if len(sample.trees) < len(candidates):
            self.notes.append(trace("sampled", sample=len(sample.trees), distinct=len(candidates)))
        if len(centres):
            self._assign(centres)
            self.silhouette = silhouette
            self.clusters = [self._cluster(at) for at in range(len(centres))]
            if left := int(candidates.counts[self.assigned == UNASSIGNED].sum()):
                self.notes.append(trace("unassigned", trees=left))

    def number(self, tree: int) -> int | None:
        return None if self.assigned[tree] == UNASSIGNED else int(self.assigned[tree]) + 1

    def cluster_of_centre(self, centre: int) -> list[Trace]:
        if (number := self.number(centre)) is None:
            return []
        weight, weighted = self.clusters[number - 1].weight, self._job.candidates.weighted
        return [trace("centre-in-cluster", number=number, weight=weight, weighted=weighted)]

    def beside_patients(self) -> list[Trace]:
        """Says so if the clusters only tell patients apart."""
        candidates = self._job.candidates
        patients = patients_of(candidates.trees, candidates.names).of
        met = set(zip(patients, self.assigned[candidates.distinct_of].tolist(), strict=True))
        if not self.clusters or len(met) > len(set(patients)):
            return []
        return [trace("clusters-are-patients", clusters=len(self.clusters), patients=len(met))]

    def _assign(self, centres: IntArray) -> None:
        nearest = clusters.nearest_centres(self._job, centres)
        weights = np.bincount(nearest + 1, self._job.candidates.weights)[1:]
        heaviest_first = np.argsort(-weights.round(9), kind="stable")
        self._centres = centres[heaviest_first]
        self.assigned = np.append(np.argsort(heaviest_first), UNASSIGNED)[nearest]

    def _cluster(self, at: int) -> Cluster:
        candidates = self._job.candidates
        inside = self.assigned == at
        centre = member(candidates, self._centres[at])
        trees, weight = (
            int(candidates.counts[inside].sum()),
            min(1.0, float(candidates.weights[inside].sum())),
        )
        summary = trace(
            "cluster",
            number=at + 1,
            centre=centre.name,
            trees=trees,
            weight=weight,
            weighted=candidates.weighted,
        )
        distinct = int(inside.sum())
        separation, hallmarks = self._separation(at), self._hallmarks(at)
        return Cluster(at + 1, centre, trees, distinct, weight, separation, hallmarks, summary)

    def _separation(self, at: int) -> Separation | None:
        job, centres = self._job, self._centres
        others = np.arange(at) if at else np.arange(1, len(centres))
        source = int(others[job.table.row(centres[at]).upper[centres[others]].argmin()])
        try:
            trees = (job.candidates.distinct[centres[which]] for which in (source, at))
            prepared = prepare(*trees, fixed_order=job.fixed_order)
        except RegraftError:  # a companion measure may be defined where the edits are not
            return None
        seconds = min(_MOST_SECONDS_FOR_EDITS, max(0, self._end - job.budget.elapsed) / 20)
        budget = Budget(seconds, cancel=lambda: job.budget.stop_reason() is not None)
        script = compare_prepared(prepared, budget, job.method).rearrangement
        bounds = {"distance": script.distance, "lower_bound": script.lower_bound}
        summary = trace("separation", source=source + 1, target=at + 1, **bounds)
        return Separation(source + 1, script.distance, script.lower_bound, script.edits, summary)

    def _hallmarks(self, at: int) -> list[Trace]:
        weights = self._job.candidates.weights
        inside = self.assigned == at
        outside = ~inside & (self.assigned != UNASSIGNED)
        if not (weights[inside].any() and weights[outside].any()):
            return []
        here, elsewhere = (
            self._edges.shares(np.where(part, weights, 0)) for part in (inside, outside)
        )
        found = []
        for edge in np.argsort((elsewhere - here).round(9), kind="stable")[:_MOST_HALLMARKS]:
            if here[edge] - elsewhere[edge] >= _HALLMARK_GAP:
                parent, child = self._edges.names(edge)
                shares = {"inside": min(here.item(edge), 1), "outside": elsewhere.item(edge)}
                found.append(trace("hallmark", parent=parent, child=child, **shares))
        return found


def member(candidates: Candidates, tree: int) -> Member:
    return Member(
        candidates.name(tree),
        int(candidates.first_of[tree]),
        int(candidates.counts[tree]),
        float(candidates.weights[tree]),
        candidates.distinct[tree],
    )
