"""A block of pairs, and how a worker measures it. A block holds all that it needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from regraft.base.budget import Budget
from regraft.many.cells import ROUNDS, Measured, Reason
from regraft.many.clone_sets import GERMLINE_SLOT, CloneSet
from regraft.many.one_pair import Attempt, Outcome, without_value
from regraft.many.outlines import Outline
from regraft.measures.companions import SameClones
from regraft.measures.overlay import FloatArray, TooLargeError
from regraft.measures.table import TABLE
from regraft.model.arrays import IntArray
from regraft.model.tree import Tree
from regraft.prepare.slots import SlotPair
from regraft.solvers.rearrangement import small

_SECONDS_BETWEEN_POLLS = 0.02
# The compiled search cannot be interrupted, and a step takes longer the more nodes there are.
_MOST_NODE_STEPS_BETWEEN_POLLS = 5_000_000


@dataclass(frozen=True)
class PairBlock:
    """Pairs of rows of a clone set; or else of outlines, or of trees that need preparing."""

    attempt: Attempt
    trees: CloneSet | Sequence[Outline] | Sequence[Tree]
    first: IntArray
    second: IntArray

    @property
    def releases_the_gil(self) -> bool:
        trees = self.trees
        return isinstance(trees, CloneSet) and self.attempt.searches(trees.parents.shape[1])


def measure_block(block: PairBlock, budget: Budget) -> Measured:
    """Work through the block in short stretches, until it is done or its time is up."""
    measurer = _Measurer(block, budget)
    results = np.empty((3, len(block.first)))
    done, stretch = 0, 1
    while done < len(block.first) and not budget.stop_reason():
        before, pairs = budget.elapsed, slice(done, done + stretch)
        results[:, pairs] = measurer.measure(block.first[pairs], block.second[pairs])
        done = min(pairs.stop, len(block.first))
        quick = budget.elapsed - before < _SECONDS_BETWEEN_POLLS
        stretch = min(stretch * 4, measurer.longest_stretch) if quick else max(1, stretch // 2)
    upper, lower, reasons = results[:, :done]
    return Measured(upper, lower, reasons.astype(np.uint8))


class _Measurer:
    def __init__(self, block: PairBlock, budget: Budget) -> None:
        self._block, self._budget = block, budget
        self._round = ROUNDS[block.attempt.round]

    @cached_property
    def longest_stretch(self) -> int:
        block = self._block
        if not isinstance(block.trees, CloneSet):
            return 1
        nodes: int = block.trees.parents.shape[1]
        if block.releases_the_gil:
            return _MOST_NODE_STEPS_BETWEEN_POLLS // (nodes * ((self._round.effort or 0) + 10))
        return self._same_clones.at_once if TABLE[block.attempt.measure].compute else 1

    def measure(self, first: IntArray, second: IntArray) -> FloatArray:
        """Three rows: each pair's upper bound, lower bound and reason."""
        trees, measure = self._block.trees, self._block.attempt.measure
        try:
            if isinstance(trees, CloneSet) and TABLE[measure].compute:
                return self._companions(first, second)
            if isinstance(trees, CloneSet) and self._block.releases_the_gil:
                return self._searched(trees, first, second)
            outcome = self._one_pair(first.item(), second.item())
        except TooLargeError:
            outcome = without_value(Reason.TOO_LARGE)
        except Exception:  # such as a lack of memory; one pair must not stop the rest
            outcome = without_value(Reason.FAILED)
        return np.array(outcome, dtype=float)[:, None]

    def _companions(self, first: IntArray, second: IntArray) -> FloatArray:
        values = self._same_clones.values(first, second)
        reasons = np.where(np.isnan(values), Reason.TOO_FEW_LABELS, Reason.NONE)
        return np.array([values, values, reasons])

    @cached_property
    def _same_clones(self) -> SameClones:
        trees = self._block.trees
        assert isinstance(trees, CloneSet)
        return SameClones(self._block.attempt.measure, trees.parents, trees.sizes)

    def _searched(self, clone_set: CloneSet, first: IntArray, second: IntArray) -> FloatArray:
        results = np.zeros((3, len(first)))
        roots = _common_roots(clone_set, first, second)
        for root in np.unique(roots).tolist():
            chosen = roots == root
            rows, one, other = renumbered(first[chosen], second[chosen])
            parents, top = _under(clone_set.parents[rows], root)
            effort = self._round.effort or 0
            results[:2, chosen] = small.solve_pairs(parents, one, other, top, effort=effort)
        return results

    def _one_pair(self, first: int, second: int) -> Outcome:
        trees, attempt = self._block.trees, self._block.attempt
        if isinstance(trees, CloneSet):
            rows = np.array([first, second])
            root = _common_roots(trees, rows[:1], rows[1:]).item()
            (parents_a, parents_b), top = _under(trees.parents[rows], root)
            sizes = np.append(0, trees.sizes) if root == GERMLINE_SLOT else trees.sizes
            return attempt.on_slots(SlotPair(parents_a, parents_b, top, None, sizes), self._budget)
        a, b = trees[first], trees[second]
        if isinstance(a, Outline) and isinstance(b, Outline):
            return attempt.on_outlines(a, b, self._budget)
        assert isinstance(a, Tree) and isinstance(b, Tree)
        return attempt.on_trees(a, b, self._budget)


def renumbered(first: IntArray, second: IntArray) -> tuple[IntArray, IntArray, IntArray]:
    """The trees that these pairs use, and the pairs as positions among just those.

    It does not sort, as `np.unique` would while the other threads wait.
    """
    used = np.zeros(max(first.max(), second.max()) + 1, dtype=bool)
    used[first] = used[second] = True
    positions = np.cumsum(used) - 1
    return np.flatnonzero(used), positions[first], positions[second]


def _common_roots(clone_set: CloneSet, first: IntArray, second: IntArray) -> IntArray:
    """The root rule: two trees keep a root that they share, and otherwise get a germline."""
    roots = clone_set.roots[first]
    return np.where(roots == clone_set.roots[second], roots, GERMLINE_SLOT)


def _under(parents: NDArray[np.int32], root: int) -> tuple[IntArray, int]:
    """The trees and their root, without the germline unless that is the root."""
    if root == GERMLINE_SLOT:
        return parents.astype(np.int64), root
    return parents[:, 1:].astype(np.int64) - 1, root - 1
