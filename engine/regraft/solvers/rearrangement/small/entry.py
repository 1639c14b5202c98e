"""The way in: check the arrays, and hand them to the kernel."""

import numpy as np

from regraft.base import jit
from regraft.model.arrays import NO_PARENT, IntArray
from regraft.solvers.rearrangement.small.search import search_pairs
from regraft.solvers.rearrangement.small.workspace import MAX_NODES, tree_type, workspace_type

_ENDLESS = 2**62


def solve_pairs(
    parents: IntArray,
    first: IntArray,
    second: IntArray,
    root: int,
    *,
    effort: int,
    compiled: bool = True,
) -> tuple[IntArray, IntArray]:
    """Upper and lower bounds on the distance of each pair, equal if its search finished.

    The upper bound is the cost of a permutation that was found, and the lower bound is proved.
    They depend on the pair and the effort alone, and more effort never loosens either.

    Args:
        parents: one tree a row, all on the same nodes, of which there are at most MAX_NODES.
        first: the row of each pair's first tree.
        second: the row of each pair's second tree.
        root: the root of every tree. It keeps its label.
        effort: the most steps that a pair may take after its first. A pair stops once it is proved.
            A step takes about n / 10 microseconds on deep trees, and up to 2n with large families.
        compiled: False runs plain Python, some 2,000 times slower. That suits a few hundred steps
            in all: it spares loading Numba, and some seconds of compiling on a new machine.

    Raises:
        ValueError: the arguments are not as above. Callers hand over prepared trees only.
    """
    upper, lower, _ = _run(parents, first, second, root, effort, compiled, keep=False)
    return upper, lower


def best_permutations(
    parents: IntArray,
    first: IntArray,
    second: IntArray,
    root: int,
    *,
    effort: int,
    compiled: bool = True,
) -> tuple[IntArray, IntArray, IntArray]:
    """`solve_pairs`'s two arrays, and for each pair a permutation that costs the upper bound."""
    return _run(parents, first, second, root, effort, compiled, keep=True)


def _run(
    parents: IntArray,
    first: IntArray,
    second: IntArray,
    root: int,
    effort: int,
    compiled: bool,
    keep: bool,
) -> tuple[IntArray, IntArray, IntArray]:
    # Compiled code checks no index, so nothing unchecked may reach it.
    count, n = parents.shape
    if n > MAX_NODES:
        raise ValueError(f"the trees have {n} nodes, and this search takes at most {MAX_NODES}")
    if not 0 <= root < n:
        raise ValueError(f"the root, {root}, is not one of the {n} nodes")
    if effort < 0:
        raise ValueError(f"the effort, {effort}, is negative")
    if len(first) != len(second):
        raise ValueError(f"there are {len(first)} first trees but {len(second)} second trees")
    pairs = np.array([first, second], dtype=np.int64)
    if pairs.size and not 0 <= pairs.min() <= pairs.max() < count:
        raise ValueError(f"a pair names a row that is not one of the {count}")
    bounds = np.empty_like(pairs)
    permutations = np.empty((len(first) if keep else 0, n), dtype=np.int64)
    if not pairs.size:
        return bounds[0], bounds[1], permutations

    # Only the trees in use are laid out, so that a short call stays short.
    in_use = np.zeros(count, dtype=bool)
    in_use[pairs] = True
    used = np.ascontiguousarray(parents[in_use], dtype=np.int64)
    in_range = (used >= 0) & (used < n)
    in_range[:, root] = used[:, root] == NO_PARENT
    if in_range.all():
        kernel = jit.compiled(search_pairs) if compiled else search_pairs
        width = MAX_NODES if compiled else n
        sound = kernel(
            np.zeros(1, dtype=workspace_type(width)),
            np.zeros(len(used), dtype=tree_type(width)),
            used,
            used[:0],
            int(root),
            (np.cumsum(in_use, dtype=np.int64) - 1)[pairs],
            int(min(effort, _ENDLESS)),
            bounds,
            permutations,
        )
    else:
        sound = int(in_range.all(axis=1).argmin())
    if sound < len(used):
        raise ValueError(f"row {np.flatnonzero(in_use)[sound]} is not a tree with root {root}")
    return bounds[0], bounds[1], permutations
