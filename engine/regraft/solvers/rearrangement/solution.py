"""What the solvers hand to `results`: arrays and facts, never sentences."""

from dataclasses import dataclass
from typing import Literal

from regraft.base.budget import Stop
from regraft.model.arrays import IntArray
from regraft.solvers.rearrangement.bounds import CheapBound, CheapBoundName
from regraft.solvers.rearrangement.four_steps import FourSteps

BoundStage = CheapBoundName | Literal["moves-only", "pairings", "sparse-relaxation", "exact-search"]


@dataclass(frozen=True)
class Solution:
    """The best permutation found, its cost, and a proved lower bound on every other's.

    `stopped` says why the search ended before the bounds met, and is None if they met. What a
    search came by on its way is kept, to spare working it out again: its `cheap_bound`, the
    `four_steps`, and with clones the proved `fewest_moves` without relabelling.
    """

    permutation: IntArray
    cost: int
    lower_bound: int
    proved_by: BoundStage
    stopped: Stop | None
    cheap_bound: CheapBound | None = None
    fewest_moves: "Solution | None" = None
    four_steps: FourSteps | None = None


@dataclass(frozen=True)
class OtherScripts:
    """Other shortest scripts, each given by its permutation.

    Attributes:
        permutations: the solution's own is not among them.
        reordered: those that need other orders within clones, each with its two trees. With
            `permutations`, they are up to the number asked for.
        complete: it is proved that there are none but `permutations`.
        unique: whether the solution's is the only shortest script; None if not determined.
        always_touched: nodes proved to be relabelled or moved in every shortest script.
        always_touched_complete: it is proved that each other node is spared by some such script.
    """

    permutations: list[IntArray]
    reordered: list[tuple[IntArray, IntArray, IntArray]]
    complete: bool
    unique: bool | None
    always_touched: IntArray
    always_touched_complete: bool
