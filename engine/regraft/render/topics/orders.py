"""The questions on the orders of genes over many patients."""

from regraft.many.study.orders import GeneOrders
from regraft.model.genes import label_meant
from regraft.render.topics.parts import Explanation, Item, Prose, Query, Topic, listing


def _pairs(orders: GeneOrders) -> list[str]:
    return [pair.sentence for pair in orders.pairs]


def _order(orders: GeneOrders, question: Query) -> Explanation:
    pair = orders.pair(question.label or "", question.other_label or "")
    return Explanation(orders.notes, pair.sentence)


def _label(orders: GeneOrders, question: Query) -> Explanation:
    gene = label_meant(question.label or "", orders._known)
    found = [pair.sentence for pair in orders.pairs if gene in (pair.first, pair.second)]
    return Explanation(found, found[0] if found else f"No pair with {gene} was counted.")


def _not_counted(orders: GeneOrders) -> list[Item]:
    return [{"not counted": name, "why": Prose(why)} for name, why in orders.failed.items()]


TOPICS: dict[str, Topic] = {
    "pairs": listing(_pairs),
    "orders": listing(_pairs),
    "order": _order,
    "label": _label,
    "patients": listing(_not_counted),
}
