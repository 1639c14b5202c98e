"""How two nodes, or two units, are related in each tree of a stack."""

import numpy as np
from numpy.typing import NDArray

from regraft.measures.overlay import FloatArray, Stack
from regraft.model.arrays import BoolArray, IntArray, NarrowArray, depths
from regraft.model.relations import RELATIONS, Spans

CELLS_AT_ONCE = 2**16
ABSENT = len(RELATIONS)


def slices(units: int) -> list[slice]:
    """Bands of units, so that a table of one band against all stays small."""
    step = max(1, CELLS_AT_ONCE // max(units, 1))
    return [slice(start, min(start + step, units)) for start in range(0, units, step)]


def over_label_pairs(terms: FloatArray | BoolArray, sizes: IntArray, units: slice) -> FloatArray:
    """For each tree, the sum over ordered pairs of different labels of their units' term."""
    weights = sizes.astype(np.float64)
    with_others = np.einsum("txy,y->tx", terms, weights) - terms[:, :, units].diagonal(0, 1, 2)
    summed: FloatArray = with_others @ weights[units]
    return summed


def spans(parents: IntArray) -> NarrowArray:
    """For each tree, the starts and the ends of its `Spans`, as one table that a stack can keep."""
    found = np.empty((len(parents), 2, parents.shape[1]), dtype=np.int32)
    for row, own in zip(found, map(Spans.of, parents), strict=True):
        row[0], row[1] = own.starts, own.ends
    return found


def _of_units(stack: Stack, units: slice) -> tuple[Spans, Spans]:
    """The spans of these units down the rows, and of all units along the columns."""
    both = stack.table(spans).take(stack.node_of, axis=2)
    every = Spans(both[:, 0], both[:, 1])
    return every[:, units, None], every[:, None]


# Each of these says, for each tree, whether each of these units is so related to each unit. A unit
# that the tree lacks is related to none: it lies on the void, which is before all else.


def above(stack: Stack, units: slice) -> BoolArray:
    rows, columns = _of_units(stack, units)
    return Spans(rows.starts, np.where(stack.present[units, None], rows.ends, 0)).before(columns)


def parent_of(stack: Stack, units: slice) -> BoolArray:
    upper = np.where(stack.present[units], stack.node_of[units], stack.parents.shape[1])
    found: BoolArray = stack.parents[:, None, stack.node_of] == upper[:, None]
    return found


def relation(stack: Stack, units: slice) -> NDArray[np.int8]:
    """For each tree, how each of these units is related to each; ABSENT if it lacks either."""
    rows, columns = _of_units(stack, units)
    found = rows.relations(columns)
    if (absent := ~stack.present).any():
        found[:, absent[units]] = found[:, :, absent] = ABSENT
    return found


def top_down(parents: IntArray) -> IntArray:
    return np.argsort([depths(above) for above in parents], kind="stable")


def meets(parents: IntArray) -> NDArray[np.int16]:
    """For each tree, the lowest common ancestor of every two nodes."""
    count, size = parents.shape
    tables = np.zeros((count, size, size), dtype=np.int16)
    for table, above, nodes in zip(
        tables, parents.tolist(), top_down(parents).tolist(), strict=True
    ):
        for node in nodes[1:]:  # a node meets each earlier one where its parent does
            table[node] = table[:, node] = table[above[node]].copy()
            table[node, node] = node
    return tables
