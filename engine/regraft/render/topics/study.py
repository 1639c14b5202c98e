"""The questions on two methods over many patients."""

from regraft.base.budget import Budget
from regraft.formats import Gathered
from regraft.many.study.methods import Study
from regraft.many.study.orders import GeneOrders
from regraft.many.study.patients import Arm
from regraft.many.study.rows import StudyRow
from regraft.many.study.running import Run
from regraft.many.workers import Workers
from regraft.model.genes import labels_meant
from regraft.prepare.spelling import genes_in, labels_in
from regraft.render.topics.naming import every_label_meant
from regraft.render.topics.parts import Explanation, Item, Prose, Query, Row, Topic, listing
from regraft.results.comparison import Comparison
from regraft.wording.trace import Trace, trace

_MOST_RESPELLINGS = 3


def patients(study: Study) -> list[Row]:
    return list(map(_row, study.patients))


def unpaired(study: Study) -> list[Item]:
    return [{f"only in trees_{side}": name} for side in "ab" for name in study.unpaired[side]]


def member(study: Study, name: str, question: Query) -> Comparison:
    """The very comparison whose figures the patient's row has, where that was kept."""
    return study._kept.get(name) or study.comparison(name, time_limit=question.time_limit)


def _row(row: StudyRow) -> Row:
    """A bound stands beside its figure only where that is not proved."""
    shown: Row = {"name": row.name, "summary": Prose(row.summary)}
    if row.verdict is None:
        return shown if row.reached else shown | {"reached": False}
    shown |= {"verdict": row.verdict, "distance": row.distance}
    shown |= {"agreed": row.agreed, "shared": row.shared}
    if row.strays:
        shown |= {"structure": row.structure, "strays": row.strays}
    if not row.proved:
        shown |= {"exact": False, "lower_bound": row.lower_bound, "upper_bound": row.upper_bound}
    if row.strays and not row.proved:
        shown["structure_lower_bound"] = row.structure_lower_bound
    if row.disputed is not None and row.verdict == "conflict":
        shown["disputed"] = row.disputed
    if row.notable:
        shown["notable"] = True
    if row.warnings:
        shown["warnings"] = row.warnings
    if 0 < len(row.respellings) <= _MOST_RESPELLINGS:
        shown["respellings"] = row.respellings
    if row.verdict_if_respelt not in (None, row.verdict):
        shown["verdict_if_respelt"] = row.verdict_if_respelt
    return shown


def _label(study: Study, question: Query) -> Explanation:
    """The patients in whom a mutation or a gene is among the exceptions."""
    typed, trees = question.label or "", [tree for pair in study._pairs.values() for tree in pair]
    labels, genes = set(every_label_meant(typed, trees)), genes_in(trees)
    carriers = {name for name, pair in study._pairs.items() if labels & labels_in(pair)}
    rows = [
        {"name": row.name, "certain": bool(labels_meant(typed, row.certain, genes))}
        | {"summary": Prose(row.summary)}
        for row in study.patients
        if labels_meant(typed, row.exceptions, genes)
    ]
    said = trace("topic-study-label", label=typed, patients=len(carriers), exceptions=len(rows))
    return Explanation(rows, said)


def _order(study: Study, question: Query) -> Explanation:
    """The order of two genes over the paired patients, by each method."""
    run = Run(study._rename, "gene", Budget(question.time_limit), Workers(1, None), None, None)
    genes, names = [question.label or "", question.other_label or ""], list(study._pairs)
    said, notes = [], list[Trace]()
    for side, method in enumerate(study.names):
        trees = [Gathered(study._pairs[name][side], name, None) for name in names]
        orders = GeneOrders(Arm(trees, given=names), run, genes, group_samples=False)
        said.append(f"In {method}: {orders.pair(*genes).sentence}")
        notes += [note for note in orders.notes if note not in (*notes, *study.notes)]
    return Explanation(notes, " ".join(said))


TOPICS: dict[str, Topic] = {
    "patients": listing(patients),
    "rows": listing(patients),
    "unpaired": listing(unpaired),
    "label": _label,
    "order": _order,
}
