"""What the rows of a benchmark add up to. A failure counts as the worst value that there can be."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from regraft.many.scores.result import bound_keys
from regraft.measures.overlay import FloatArray
from regraft.measures.table import TABLE

Row = Mapping[str, Any]

SCORED, NOT_REACHED = "scored", "not-reached"
FAILURES = ("missing", "unreadable", "failed")
_EQUAL = 1e-12


class Totals:
    """For each measure, the least and the most that each method's value on each case can be.

    Both are NaN where the measure is undefined or was not reached. Such a case is left out.
    """

    def __init__(self, rows: Sequence[Row], methods: list[str], measures: list[str]) -> None:
        """There is a row for each case and method, case by case."""
        self._methods, shape = methods, (len(rows) // len(methods), len(methods))
        self._failed = np.array([row["status"] in FAILURES for row in rows]).reshape(shape)
        self._ends: dict[str, FloatArray] = {}
        for name in measures:
            keys = [name] * 2 if TABLE[name].compute else bound_keys(name)
            ends = np.array([[row[key] for row in rows] for key in keys], dtype=np.float64)
            self._ends[name] = np.where(self._failed, worst_of(name), ends.reshape(2, *shape))

    def values(self, measure: str, method: int, cases: Sequence[int]) -> list[float]:
        """As found: a range stands at its worse end."""
        found = self._ends[measure][0 if TABLE[measure].is_similarity else 1, cases, method]
        values: list[float] = found[~np.isnan(found)].tolist()
        return values

    def middle(self, measure: str, method: int, cases: Sequence[int]) -> dict[str, Any]:
        """A median or a mean that a failure makes infinite is None."""
        ends = self._ends[measure][:, cases, method]
        ends = ends[:, ~np.isnan(ends[0])]
        found = {
            "method": self._methods[method],
            "measure": measure,
            "cases": ends.shape[1],
            "failed": int(self._failed[cases, method].sum()),
        }
        for name, average in (("median", np.median), ("mean", np.mean)):
            least, most = average(ends, axis=1).tolist() if ends.size else (math.inf, math.inf)
            value = least if TABLE[measure].is_similarity else most
            found[name] = value if most < math.inf else None
            found[f"{name}_bounds"] = [least, most] if least < most < math.inf else None
        return found

    def contests(self, measure: str) -> Iterator[dict[str, Any]]:
        """Each two methods, case by case. Ranges that overlap leave a case undecided."""
        least, most = self._ends[measure]
        worst, best = (least, most) if TABLE[measure].is_similarity else (-most, -least)
        for one, other in combinations(range(len(self._methods)), 2):
            failed, valued = self._failed[:, [one, other]].T, ~np.isnan(worst[:, [one, other]].T)
            # A failure loses to any estimate, even one that has the worst value.
            by_value = ~failed.any(axis=0)
            wins, losses = (
                (by_value & (worst[:, x] > best[:, y] + _EQUAL)) | (lost & ~own & has_value)
                for x, y, own, lost, has_value in (
                    (one, other, failed[0], failed[1], valued[0]),
                    (other, one, failed[1], failed[0], valued[1]),
                )
            )
            proved = (worst[:, [one, other]] == best[:, [one, other]]).all(axis=1)
            ties = proved & ~wins & ~losses
            yield {
                "method": self._methods[one],
                "other": self._methods[other],
                "measure": measure,
                "wins": int(wins.sum()),
                "losses": int(losses.sum()),
                "ties": int(ties.sum()),
                "undecided": int((~ties & ~wins & ~losses).sum()),
            }


def worst_of(measure: str) -> float:
    least, most = TABLE[measure].range
    if TABLE[measure].is_similarity:
        return least
    return math.inf if most is None else most
