"""What could make the whole answer meaningless, and so is said before it."""

import re
from collections import defaultdict
from itertools import islice

from regraft.formats.patients import patients_of
from regraft.many.candidates import Candidates
from regraft.model.labels import only_numbers, sorted_labels
from regraft.prepare.spelling_guesses import likely_respellings
from regraft.results.headline import cluster_numbers
from regraft.wording.trace import Trace, trace

_SAMPLE = 10
_MOST_TREES_SPELT = 20
_ID_OF_A_RUN = re.compile(r"[sc][0-9]+")  # as Pairtree and PhyloWGS number their input's rows


def warnings_on(candidates: Candidates) -> list[Trace]:
    patients = _patients(candidates)
    if not (patients and patients[0].evidence["certain"]):
        patients += _few_shared(candidates) + _respellings(candidates)
        patients += _ids_of_other_runs(candidates)
    return patients + _numbers(candidates)


def not_one_tumour(warnings: list[Trace]) -> bool:
    return any(each.code == "several-patients" and each.evidence["certain"] for each in warnings)


def _patients(candidates: Candidates) -> list[Trace]:
    """Names alone leave a doubt where all trees have the same labels: they may name methods."""
    found = patients_of(candidates.trees[: candidates.rows], candidates.names[: candidates.rows])
    patients = list(dict.fromkeys(found.of))
    if len(patients) < 2:
        return []
    warning = trace(
        "several-patients",
        patients=patients[:_SAMPLE],
        count=len(patients),
        shown_by=found.shown_by,
        maybe_samples=bool(found.alike),
        certain=found.shown_by == "file" or not candidates.same_labels,
    )
    return [warning]


def _few_shared(candidates: Candidates) -> list[Trace]:
    in_all, in_any = candidates.overlap
    return [trace("few-in-all", in_all=in_all, in_any=in_any)] if 2 * in_all < in_any else []


def _ids_of_other_runs(candidates: Candidates) -> list[Trace]:
    """Two runs on one input have the same ids. Those of two tumours overlap, and mean nothing."""
    labels = candidates.bundles.mutations
    if candidates.same_labels or not all(map(_ID_OF_A_RUN.fullmatch, labels)):
        return []
    of_file = defaultdict[object, set[str]](set)
    for tree in candidates.trees:
        of_file[tree.source] |= tree.label_set
    if None in of_file or all(own == labels for own in of_file.values()):
        return []
    return [trace("ids-differ", example=sorted_labels(labels)[0])]


def _respellings(candidates: Candidates) -> list[Trace]:
    """Those between the first tree and the first few that have other labels."""
    if candidates.same_labels or candidates.match == "gene":
        return []
    first, *others = islice(
        dict.fromkeys(tree.label_set for tree in candidates.distinct), _MOST_TREES_SPELT
    )
    pairs = {
        (*sorted_labels([each.a, each.b]),): each.reason
        for other in others
        for each in likely_respellings(
            sorted_labels(first - other), sorted_labels(other - first), candidates.genes
        )
    }
    # Two labels of one tree are two mutations.
    trees = candidates.distinct
    apart = (pair for pair in pairs if not any(tree.label_set.issuperset(pair) for tree in trees))
    if not (shown := list(islice(apart, _SAMPLE))):
        return []
    notation = all(pairs[pair] == "notation" for pair in shown)
    return [trace("spellings-differ", pairs=list(map(list, shown)), notation=notation)]


def _numbers(candidates: Candidates) -> list[Trace]:
    """The trees of one file number alike."""
    sources = {tree.source for tree in candidates.trees}
    if len(candidates.trees) == 1 or (len(sources) == 1 and None not in sources):
        return []
    if not only_numbers(candidates.bundles.mutations):  # spares a look at each tree's labels
        return []
    return list(filter(None, [cluster_numbers(candidates.trees)]))
