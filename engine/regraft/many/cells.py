"""What a try at some pairs gives, and what each try may spend."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from regraft.measures.overlay import FloatArray
from regraft.model.arrays import BoolArray


class Reason(IntEnum):
    """Why a cell has no value. Checkpoints store these numbers."""

    NONE = 0
    NOT_REACHED = 1
    FAILED = 2
    SHAPES_DIFFER = 3
    NO_SHARED_LABELS = 4
    LEAF_LABELLED = 5
    TOO_FEW_LABELS = 6
    TOO_LARGE = 7

    @property
    def code(self) -> str:
        return self.name.lower().replace("_", "-")


@dataclass(frozen=True)
class Round:
    """What one try may spend on a pair: steps of the compiled search, or else seconds."""

    effort: int | None
    seconds: float


# Every pair gets a quick try before any gets a long one, so a time limit leaves narrow intervals.
ROUNDS = (
    Round(0, 0.05),
    Round(1_000, 0.5),
    Round(10_000, 4),
    Round(None, 30),
    Round(None, 300),
    Round(None, math.inf),
)
QUICK = 1
FOR_A_MAP = 3  # so many rounds: no one should wait long for a distance that is only drawn


@dataclass(frozen=True)
class Measured:
    """The results for a block's first pairs: for all of them, unless it was stopped."""

    upper: FloatArray
    lower: FloatArray
    reasons: NDArray[np.uint8]

    @classmethod
    def without_values(cls, count: int, reason: Reason) -> "Measured":
        nothing = np.full(count, np.nan)
        return cls(nothing, nothing, np.full(count, reason, dtype=np.uint8))

    def __getitem__(self, chosen: BoolArray) -> "Measured":
        return Measured(self.upper[chosen], self.lower[chosen], self.reasons[chosen])

    def __len__(self) -> int:
        return len(self.upper)
