"""In how many patients one gene comes before another."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import chain, combinations, islice
from typing import Any

from regraft.base.errors import RegraftError
from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.formats.patients import alike_names, patients_of
from regraft.many.checkpoint import tree_text
from regraft.many.study.patients import Arm, Naming, Patients, counted_once, shares
from regraft.many.study.relations import RELATIONS, relations_in
from regraft.many.study.running import SAMPLE, SCHEMA_VERSION, Run, patients_who, stop_notes
from regraft.model.genes import label_meant
from regraft.model.labels import only_numbers, sorted_labels
from regraft.prepare.renaming import renamed
from regraft.prepare.spelling import labels_in, matched
from regraft.wording.trace import Trace, trace

MOST_GENES = 200
_DIGITS = 6
_NUMBERED_ID = re.compile(r"(?:s|m|ssm|snv|mut|mutation|var|variant)[_.-]?[0-9]+", re.IGNORECASE)


@dataclass(frozen=True)
class GenePair:
    """Of the `patients` with both genes, in how many `first` stands so to `second`.

    The five counts add up to `patients`, a whole number. Those of a patient's trees that have both
    genes share its one count, by their weights.

    Attributes:
        together: in one clone.
        apart: only on separate branches.
        mixed: in more than one of the first three ways, on different branches.
    """

    first: str
    second: str
    patients: float
    before: float
    after: float
    together: float
    apart: float
    mixed: float

    @property
    def sentence(self) -> str:
        return trace("gene-pair", **vars(self)).sentence


class GeneOrders(Presented):
    """The orders of genes over many patients.

    Attributes:
        pairs: each two genes that some patient has, the commonest first, with the gene that is
            more often the earlier as `first`. Numbers and ids are listed only if asked for.
        patients: how many were counted.
        failed: the error of each patient or file that was not.
        notes: what to know before relying on the counts.
        stopped: why some patients were not reached, if they were not.
    """

    def __init__(
        self, arm: Arm, run: Run, genes: Sequence[str] | None, group_samples: bool
    ) -> None:
        naming = counted_once(arm)
        trees, matching = matched(
            [renamed(tree, dict(run.rename)) for tree in chain(*naming.patients.values())],
            run.match,
        )
        in_turn = iter(trees)
        patients = {name: list(islice(in_turn, len(own))) for name, own in naming.patients.items()}
        groups = alike_names(list(patients))
        if group_samples:
            patients = _grouped(patients, groups)
        self._match, self._known, self._sources = run.match, labels_in(trees), arm.sources
        self._are_numbers = _are_only_numbered(self._known)
        self._asked = list(dict.fromkeys(label_meant(gene, self._known) for gene in genes or ()))
        self._genes = _chosen(patients, self._asked)

        numbers = {gene: number for number, gene in enumerate(self._genes)}
        inputs = chain(
            [json.dumps(self._genes)],
            (json.dumps([*map(tree_text, own), shares(own)]) for own in patients.values()),
        )
        done = run.each(partial(relations_in, numbers), list(patients.values()), inputs, bool)
        self.failed = naming.errors | {
            name: error for name, error in zip(patients, done.errors, strict=True) if error
        }
        self.patients = sum(map(bool, done.results))
        self._not_reached = len(patients) - self.patients - sum(map(bool, done.errors))
        self.stopped = done.stopped
        self._counts = dict[tuple[int, int], list[float]]()
        for result in filter(None, done.results):
            self._count(result["pairs"])
        self.pairs = self._listed()
        self.notes = [
            *self._notes(arm, naming, patients, groups, group_samples),
            *run.rename_notes(arm),
            *(Trace(note.code, note.evidence) for note in matching),
            *arm.notes(),
            *stop_notes(done, self._not_reached),
        ]

    @property
    def summary(self) -> str:
        """How many patients were counted, and what they show of the first of `pairs`."""
        numbers = self._are_numbers and not self._asked
        counted = trace(
            "gene-orders", patients=self.patients, pairs=len(self.pairs), numbers=numbers
        )
        return " ".join([counted.sentence, *(pair.sentence for pair in self.pairs[:1])])

    @property
    def shortfalls(self) -> list[str]:
        """Who was not counted, as clauses."""
        counts = {"could not be counted": len(self.failed), "went unreached": self._not_reached}
        return patients_who(counts)

    def pair(self, first: str, second: str) -> GenePair:
        """The counts for two genes, in this order. They are 0 if no patient has both."""
        first, second = (label_meant(gene, self._known) for gene in (first, second))
        if first == second or not {first, second}.issubset(self._genes):
            raise RegraftError(
                "Name two different genes among those that were counted. To count others, give "
                "them to study as genes."
            )
        return self._pair(self._genes.index(first), self._genes.index(second))

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "study"."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "kind": "orders",
            "summary": self.summary,
            "match": self._match,
            "stopped": self.stopped,
            "notes": [note.to_dict() for note in self.notes],
            "totals": {"patients": self.patients, "failed": len(self.failed)},
            "pairs": self.to_rows(),
            "failed": dict(self.failed),
            "inputs": [dict(vars(source)) for source in self._sources if source],
        }

    def to_rows(self) -> list[dict[str, Any]]:
        """A dict for each of `pairs`."""
        return list(map(asdict, self.pairs))

    def __repr__(self) -> str:
        return f"<GeneOrders: {self.summary}>"

    def _count(self, relations: list[list[Any]]) -> None:
        """Add one patient, who counts whole for each pair that any of its trees has."""
        with_both = defaultdict[tuple[int, int], float](float)
        for one, other, _, share in relations:
            with_both[one, other] += share
        for one, other, relation, share in relations:
            counts = self._counts.setdefault((one, other), [0.0] * len(RELATIONS))
            counts[relation] += share / with_both[one, other]

    def _pair(self, one: int, other: int) -> GenePair:
        counts = self._counts.get((min(one, other), max(one, other)), [0.0] * len(RELATIONS))
        if one > other:
            counts = [counts[1], counts[0], *counts[2:]]
        return GenePair(self._genes[one], self._genes[other], *map(_tidy, (sum(counts), *counts)))

    def _listed(self) -> list[GenePair]:
        """Genes that were asked for keep their order, and are listed even if they never meet."""
        if len(self._asked) > 1:
            pairs = [self._pair(*pair) for pair in combinations(range(len(self._genes)), 2)]
        elif self._asked:
            pairs = [self._pair(one, other) for one, other in self._counts if one == 0]
        elif self._are_numbers:
            pairs = []
        else:
            pairs = [
                self._pair(*(pair if counts[0] >= counts[1] else pair[::-1]))
                for pair, counts in self._counts.items()
            ]
        return sorted(pairs, key=lambda pair: (-pair.patients, pair.first, pair.second))

    def _notes(
        self,
        arm: Arm,
        naming: Naming,
        patients: Patients,
        groups: Sequence[Sequence[str]],
        group_samples: bool,
    ) -> Iterator[Trace]:
        if only_numbers(self._known):
            yield trace("study-numbers", patients=len(patients))
        people = len(naming.patients) - sum(len(group) - 1 for group in groups)
        if groups and group_samples:
            yield trace(
                "study-grouped", example=list(groups[0]), names=len(naming.patients), people=people
            )
        elif groups:
            yield trace("study-samples", example=list(groups[0]), people=people, can_group=True)
        elif naming.by != "given" and not patients_of([e.tree for e in arm.trees]).tells_samples:
            yield trace("study-patients-assumed", by=naming.by)
        if several := sum(len(own) > 1 for own in patients.values()):
            yield trace("study-shared-count", patients=several)
        nodes = (node for each in arm.trees for node in each.tree.labels)
        has_orders = any(pair.before or pair.after for pair in self.pairs)
        if has_orders and all(len(node) < 2 for node in nodes):
            yield trace("study-one-a-node")
        if len(self._asked) < 2 and len(self._genes) < len(self._known):
            yield trace("study-commonest", counted=len(self._genes), genes=len(self._known))
        if self.failed:
            names = sorted_labels(self.failed)
            yield trace(
                "study-failed", names=names[:SAMPLE], count=len(names), error=self.failed[names[0]]
            )


def _are_only_numbered(labels: frozenset[str]) -> bool:
    """Ids such as Pairtree's s0 and s1 start again in each patient, as numbers do."""
    others = [label for label in labels if not _NUMBERED_ID.fullmatch(label)]
    return only_numbers(others) if others else bool(labels)


def _chosen(patients: Patients, asked: list[str]) -> list[str]:
    """The genes that were asked for; with fewer than two, also those that most patients have."""
    if len(asked) > MOST_GENES:
        raise RegraftError(f"{len(asked):,} genes were named, and the limit is {MOST_GENES}.")
    if len(asked) > 1:
        return asked
    counts = Counter(gene for trees in patients.values() for gene in labels_in(trees))
    commonest = sorted(sorted_labels(counts), key=lambda gene: -counts[gene])
    return list(dict.fromkeys([*asked, *commonest]))[:MOST_GENES]


def _grouped(patients: Patients, groups: Sequence[Sequence[str]]) -> Patients:
    """Each person under their first sample's name, with an equal share for each sample."""
    people = dict(patients)
    for group in groups:
        samples = [people.pop(name) for name in group]
        people[group[0]] = [
            tree._replace(weight=share)
            for trees in samples
            for tree, share in zip(trees, shares(trees), strict=True)
        ]
    return people


def _tidy(count: float) -> float:
    count = round(count, _DIGITS)
    return int(count) if count.is_integer() else count
