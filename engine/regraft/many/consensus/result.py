"""The result of `consensus`."""

from dataclasses import dataclass
from typing import Any

from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.formats import tree_to_dict
from regraft.many.candidates import Clone
from regraft.many.consensus.backbone import Backbone
from regraft.model.tree import Source, Tree
from regraft.wording.trace import Trace

SCHEMA_VERSION = 1


@dataclass(frozen=True)
class ConsensusEdge:
    """The edge above one clone of a consensus. A tree that groups labels otherwise counts in part.

    Attributes:
        node: the child's position in the tree.
        parent, child: their labels; the germline has none.
        support: the share of the weight on trees in which they are parent and child.
        order_support: the share on trees in which the parent is above the child, at any distance.
    """

    node: int
    parent: Clone
    child: Clone
    support: float
    order_support: float


@dataclass(frozen=True, repr=False, eq=False)
class Consensus(Presented):
    """The result of `regraft.consensus`. Other trees may be as near.

    `write` also takes .nwk, .dot, .edges and .tsv, for the tree alone.

    Attributes:
        cost: the sum of the distance from `tree` to each candidate, by its weight or else once.
        lower_bound: no tree that the rules of docs/consensus.md allow costs less.
        central_name, central_cost: the candidate that costs least, and its cost. It is central by
            this `measure`, and so may not be the central tree of `summarise`.
        edges: from the top down.
        notes: what to know before relying on it.
    """

    measure: str
    tree: Tree
    cost: float
    lower_bound: float
    central_name: str
    central_cost: float
    edges: list[ConsensusEdge]
    backbone: Backbone
    notes: list[Trace]
    _sentence: Trace
    _inputs: list[Source | None]

    @property
    def exact(self) -> bool:
        """Whether `cost` is proved to be the least."""
        return self.cost == self.lower_bound

    @property
    def summary(self) -> str:
        """The cost beside the central tree's, and how well the edges are supported."""
        return self._sentence.sentence

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "consensus"."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "summary": self.summary,
            "measure": self.measure,
            "trees": self._sentence.evidence["trees"],
            "weighted": self._sentence.evidence["weighted"],
            "tree": tree_to_dict(self.tree),
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "exact": self.exact,
            "central_name": self.central_name,
            "central_cost": self.central_cost,
            "edges": [
                vars(edge) | {"parent": [*edge.parent], "child": [*edge.child]}
                for edge in self.edges
            ],
            "backbone": self.backbone.to_dict(),
            "notes": [note.to_dict() for note in self.notes],
        }

    def to_rows(self) -> list[dict[str, Any]]:
        """A row for each edge, from the top down."""
        return [
            {
                "parent": [*edge.parent],
                "child": [*edge.child],
                "labels": len(edge.child),
                "support": edge.support,
                "order_support": edge.order_support,
            }
            for edge in self.edges
        ]

    def __repr__(self) -> str:
        return f"<Consensus: {self.summary}>"
