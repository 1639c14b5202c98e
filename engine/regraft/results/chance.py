"""A yardstick for a distance: what it would be if the labels were shuffled."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from regraft.base.budget import Budget
from regraft.search.measures import Bounds
from regraft.wording.trace import Trace, trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

SHUFFLES = 99
SEED = 1
MOST_SHUFFLES = 100_000
# Larger trees take minutes to prove, so a report does not try.
_MOST_UNITS_IN_A_HURRY = 40


class Chance:
    """The distances of two trees without strays, when the second one's units are shuffled.

    Coming closer than chance is a low bar: it shows that two trees are related, not that either
    is right.

    >>> import regraft
    >>> chance = regraft.compare("(((D)C)B,E)A;", "(((D)C)B,E)A;").chance(20)
    >>> chance.shuffles, chance.distance, chance.median > 0
    (20, 0, True)

    Attributes:
        distance: that of the real pair, or its upper bound; the structure distance.
        shuffles: how many were solved. It is fewer than were asked for only if time ran out.
        median: their median distance; an upper bound on it, unless `exact`. None if there are none.
        median_lower_bound: the median is no less than this.
        as_close: how many are no farther apart than the real pair, or may not be.
        exact: every shuffle that was asked for is proved, and so is the real distance.
    """

    def __init__(
        self, found: Sequence[Bounds], real: Bounds, asked: int, seed: int, has_strays: bool
    ) -> None:
        self._found, self._real, self._has_strays = list(found), real, has_strays
        self.seed, self.distance, self.shuffles = seed, real[0], len(found)
        self.median = _median([upper for upper, _ in found])
        self.median_lower_bound = _median([lower for _, lower in found])
        self.as_close = sum(lower <= self.distance for _, lower in found)
        self.exact = len(found) == asked and all(x == y for x, y in (real, *found))

    @property
    def summary(self) -> Trace:
        return trace(
            "chance",
            shuffles=self.shuffles,
            median=self.median,
            median_lower_bound=self.median_lower_bound,
            as_close=self.as_close,
            surely_as_close=sum(upper <= self._real[1] for upper, _ in self._found),
            distance=self.distance,
            lower_bound=self._real[1],
            strays=self._has_strays,
        )

    @property
    def sentence(self) -> str:
        return self.summary.sentence

    def to_dict(self) -> dict[str, Any]:
        """The attributes as JSON values, with the sentence, and the bounds of every shuffle."""
        return {
            "distance": self.distance,
            "shuffles": self.shuffles,
            "seed": self.seed,
            "median": self.median,
            "median_lower_bound": self.median_lower_bound,
            "as_close": self.as_close,
            "exact": self.exact,
            "distances": [upper for upper, _ in self._found],
            "lower_bounds": [lower for _, lower in self._found],
            "summary": self.summary.to_dict(),
        }

    def __repr__(self) -> str:
        return f"<Chance: {self.sentence}>"


def quick_chance(
    comparison: "Comparison", seconds: float = 2.0, cancel: Callable[[], bool] | None = None
) -> Chance | None:
    """The one that was asked for; or else one that says something and is proved in so much time.

    A caller with a `cancel` of its own is not held to the comparison's time limit or cancel.
    """
    if comparison._chance is not None:
        return comparison._chance
    if (
        not comparison.structure.distance
        or comparison._prepared.is_main.sum() > _MOST_UNITS_IN_A_HURRY
    ):
        return None
    budget = Budget(seconds, cancel=cancel) if cancel else comparison._budget(seconds)
    chance = comparison._search_chance(SHUFFLES, SEED, budget)
    return chance if chance.exact else None


def _median(values: list[int]) -> float | None:
    if not values:
        return None
    middle = float(np.median(values))
    return int(middle) if middle == int(middle) else middle
