"""The exact rearrangement distance of small trees, compiled; see docs/small-trees.md."""

from regraft.solvers.rearrangement.small.entry import best_permutations, solve_pairs
from regraft.solvers.rearrangement.small.one_pair import PairSearch, width_for
from regraft.solvers.rearrangement.small.workspace import MAX_NODES

__all__ = ["MAX_NODES", "PairSearch", "best_permutations", "solve_pairs", "width_for"]
