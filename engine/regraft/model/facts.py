"""What is known of a tree's nodes and labels, beyond its shape and the labels that each gains.

Readers' drafts and trees both hold their facts so, and every join, rename and edit goes through
the methods here. A new kind of fact needs a field, a line in the method that concerns it, and its
key in `formats/native.py`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields

import numpy as np

from regraft.model.arrays import IntArray
from regraft.model.shares import Shares

Labels = tuple[str, ...]

NEW_NODE = -1


@dataclass(kw_only=True)
class Facts:
    """Each is None where nothing is known. Values are replaced, and never changed in place.

    Attributes:
        losses: the labels lost at each node.
        clones: what its tool calls each node, such as a cluster's number.
        shares: each node's share of the cells.
        genes: `{label: gene}`, for labels that do not show their gene.
    """

    losses: Sequence[Labels] | None = None
    clones: Sequence[str | None] | None = None
    shares: Shares | None = None
    genes: Mapping[str, str] | None = None

    def facts(self) -> "Facts":
        """A copy of the facts alone."""
        return Facts(**{name: getattr(self, name) for name in _KINDS})

    def follow_labels(self, new_labels: Callable[[str], Labels]) -> None:
        """Each label is replaced by any number of others."""
        if self.losses is not None:
            self.losses = [replaced(lost, new_labels) for lost in self.losses]
        if self.genes is not None:
            self.genes = {new: gene for old, gene in self.genes.items() for new in new_labels(old)}

    def follow_nodes(
        self,
        old_parents: IntArray,
        origins: Sequence[int],
        heirs: Mapping[int, int] | None = None,
    ) -> None:
        """The nodes are rearranged, and each clone keeps its own cells.

        Args:
            origins: for each node, the old one that it is, or NEW_NODE.
            heirs: for each old node that goes, the old node that stays and takes its cells.
        """
        if self.losses is not None:
            self.losses = [() if old == NEW_NODE else self.losses[old] for old in origins]
        if self.clones is not None:
            self.clones = [None if old == NEW_NODE else self.clones[old] for old in origins]
        if self.shares is not None:
            own = self.shares.own(old_parents)
            own = np.vstack([own, np.zeros(own.shape[1])])  # NEW_NODE indexes the row of zeros
            for gone, heir in (heirs or {}).items():
                own[heir] += own[gone]
            self.shares = Shares(self.shares.samples, own[list(origins)])

    def fits(self, size: int) -> bool:
        columns = self.losses, self.clones, self.shares.figures if self.shares else None
        return all(column is None or len(column) == size for column in columns)


_KINDS = tuple(field.name for field in fields(Facts))


def replaced(labels: Labels, new_labels: Callable[[str], Labels]) -> Labels:
    if len(labels) == 1:
        return new_labels(labels[0])
    return tuple(new for old in labels for new in new_labels(old))
