"""The questions on a consensus, and on the backbone that a summary has too."""

from collections.abc import Collection

from regraft.many.consensus.backbone import Backbone
from regraft.many.consensus.result import Consensus
from regraft.render.pages.consensus import clone_namer
from regraft.render.topics import trees
from regraft.render.topics.parts import Explanation, Item, Query, Row, Topic, listing
from regraft.wording.trace import trace


def edges(consensus: Consensus, labels: Collection[str] | None = None) -> list[Row]:
    """Its edges, or those that lead to these labels."""
    named = clone_namer(consensus.tree)
    return [
        {
            "parent": named(edge.parent),
            "child": named(edge.child),
            "support": edge.support,
            "order_support": edge.order_support,
        }
        for edge in consensus.edges
        if labels is None or not set(labels).isdisjoint(edge.child)
    ]


def backbone_items(backbone: Backbone) -> list[Item]:
    return [backbone.summary, *({"left out": label} for label in backbone.left_out)]


def order_items(backbone: Backbone) -> list[Item]:
    return [trace("order-in-all", earlier=[*x], later=[*y]) for x, y in backbone.orders]


def _label(consensus: Consensus, question: Query) -> Explanation:
    groups = question.groups or {"the consensus": [consensus.tree]}
    found = trees.label(groups, question)
    _, labels, _ = trees.labels_asked(groups, question)
    return found._replace(items=[*edges(consensus, labels), *found.items])


TOPICS: dict[str, Topic] = {
    "edges": listing(edges),
    "rows": listing(edges),
    "label": _label,
    "backbone": listing(lambda consensus: backbone_items(consensus.backbone)),
    "orders": listing(lambda consensus: order_items(consensus.backbone)),
}
