"""Shares of cells. A share is of the tumour cells in one sample, from 0 to 1.

A node's *own* share is that of its clone alone; its *cumulative* share includes all below it.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from regraft.base.errors import RegraftError
from regraft.model.arrays import NO_PARENT, BoolArray, IntArray, preorder
from regraft.model.labels import loss_label
from regraft.model.relations import BEFORE, Spans

FloatArray = NDArray[np.float64]
# For each label and each loss, the nodes at which it begins, and those at which it ends.
Events = dict[str, tuple[list[int], list[int]]]

CLONAL = 0.9
ONLY_SAMPLE = "sample"  # the name of a single sample that its file does not name
_ROUNDING = 1e-9
_DIGITS = 12  # so that the parts of a whole add up to exactly 1


@dataclass(frozen=True, eq=False, slots=True)
class Shares:
    """A row of figures for each node and a column for each sample, of the kind that was given."""

    samples: tuple[str, ...]
    figures: FloatArray
    is_cumulative: bool = False

    def own(self, parents: IntArray) -> FloatArray:
        """Real figures give some children more than their parent; its own share is then 0."""
        if not self.is_cumulative:
            return self.figures
        return np.maximum(self.figures - of_children(parents, self.figures), 0)

    def cumulative(self, parents: IntArray) -> FloatArray:
        if self.is_cumulative:
            return self.figures
        summed, above = self.figures.copy(), parents.tolist()
        for node in reversed(preorder(parents)):
            if above[node] != NO_PARENT:
                summed[above[node]] += summed[node]
        return np.minimum(summed.round(_DIGITS), 1)

    def of_tumour_cells(self, parents: IntArray, gains: Sequence[bool]) -> "Shares | None":
        """Counts, or fractions of all cells, divided by those of the cells that carry a mutation.

        `gains` says which nodes gain one. A sample without such cells is left out.
        """
        above, is_mutated = parents.tolist(), [*gains, False]
        for node in preorder(parents):
            is_mutated[node] = is_mutated[node] or is_mutated[above[node]]
        flags = np.array(is_mutated)
        mutated = flags[:-1]
        counted = mutated & ~flags[parents] if self.is_cumulative else mutated
        totals = self.figures[counted].sum(axis=0)
        kept = np.flatnonzero(totals > 0)
        if not len(kept):
            return None
        figures = np.minimum(self.figures[:, kept] / totals[kept], 1)
        figures[~mutated] = 0
        if self.is_cumulative:
            for node in reversed(preorder(parents)):
                if not mutated[node]:
                    figures[node] = np.minimum(figures[parents == node].sum(axis=0), 1)
        return Shares(tuple(self.samples[at] for at in kept), figures, self.is_cumulative)


def of_children(parents: IntArray, figures: FloatArray) -> FloatArray:
    """For each node, the sum of its children's figures."""
    summed = np.zeros((len(parents) + 1, figures.shape[1]))  # the root adds into the extra row
    np.add.at(summed, parents, figures)
    return summed[:-1]


def events_of(labels: Sequence[Sequence[str]], losses: Sequence[Sequence[str]]) -> Events:
    """A loss `X (lost)` begins where X is lost, and ends where it is gained again."""
    events: Events = {}
    for node, gained in enumerate(labels):
        for label in gained:
            events.setdefault(label, ([], []))[0].append(node)
    for node, lost in enumerate(losses):
        for label in lost:
            events.setdefault(label, ([], []))[1].append(node)
    for label in {label for lost in losses for label in lost}:
        gained_at, lost_at = events[label]
        events.setdefault(loss_label(label), (lost_at, list(set(gained_at) - set(lost_at))))
    return events


def share_carrying(
    cumulative: FloatArray, spans: Spans, gained: Collection[int], lost: Collection[int]
) -> FloatArray:
    """The share of cells whose latest event, of a gain or a loss at these nodes, is a gain."""
    share = np.zeros(cumulative.shape[1])
    path: list[int] = []
    for node in sorted({*gained, *lost}, key=spans.starts.item):
        while path and spans.relation(path[-1], node) != BEFORE:
            path.pop()
        was_carried = bool(path) and path[-1] not in lost
        if node in lost and was_carried:
            share -= cumulative[node]
        elif node not in lost and not was_carried:
            share += cumulative[node]
        path.append(node)
    return np.clip(share, 0, 1)


def are_clonal(shares: FloatArray, threshold: float = CLONAL) -> BoolArray:
    """Whether the shares reach the threshold in every sample, which is the last axis."""
    return np.asarray((shares >= threshold - _ROUNDING).all(axis=-1))


def checked_threshold(threshold: float) -> float:
    if isinstance(threshold, bool) or not (isinstance(threshold, Real) and 0 < threshold <= 1):
        raise RegraftError(
            "The share from which a mutation is clonal must be above 0 and at most 1, "
            f"such as {CLONAL}, not {threshold!r}."
        )
    return float(threshold)


def checked_shares(
    figures: object, samples: Sequence[str] | None, nodes: int, *, is_cumulative: bool
) -> Shares:
    """Shares from a program's figures: for each node a number, or one for each sample."""
    try:
        table = np.array(figures, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        table = np.empty(0)
    if table.ndim == 1:
        table = table[:, None]
    if table.ndim != 2 or len(table) != nodes or not table.size:
        raise RegraftError(f"Give each of the {nodes} nodes one share, or one for each sample.")
    if not (np.isfinite(table) & (table >= 0)).all():
        raise RegraftError("A share of cells must be a number from 0 up.")
    names = unnamed_samples(table.shape[1]) if samples is None else tuple(map(str, samples))
    if len(set(names)) != len(names) or len(names) != table.shape[1]:
        raise RegraftError(
            f"There are figures for {table.shape[1]} samples. Give each a name of its own."
        )
    return Shares(names, table, is_cumulative)


def unnamed_samples(count: int) -> tuple[str, ...]:
    if count == 1:
        return (ONLY_SAMPLE,)
    return tuple(f"{ONLY_SAMPLE} {number}" for number in range(1, count + 1))
