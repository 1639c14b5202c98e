"""On how many of their shared labels two trees agree, and which are the exceptions."""

from collections.abc import Callable
from typing import Any

import numpy as np

from regraft.base.budget import DEFAULT_TIME_LIMIT, Budget
from regraft.model.arrays import BoolArray
from regraft.model.labels import sorted_labels
from regraft.prepare import Prepared
from regraft.search.agreement import least_cover_of
from regraft.solvers.agreement import Cover
from regraft.wording.trace import Trace, trace


class Agreement:
    """The most shared labels of which no two are in conflict.

    Attributes:
        shared: how many labels both trees have.
        agreed: how many of them are no exception.
        upper_bound: no more than this many agree.
        exact: whether `agreed` is proved the most, under a pairing of copies that is settled.
        exceptions: labels without which no two are in conflict; if `exact`, a smallest such set.
        certain: the labels that are proved to be in every smallest set. Only these can be blamed
            alone: another smallest set spares each of the other exceptions.
        tied: the labels that are proved to be in some smallest set and not in another.
    """

    def __init__(
        self,
        prepared: Prepared,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        cancel: Callable[[], bool] | None = None,
    ) -> None:
        budget = Budget(time_limit, cancel=cancel)
        cover = least_cover_of(prepared, budget)
        is_open = not prepared.is_settled and cover.weight > 0
        self._prepared, self._cover = prepared, cover
        self.shared = prepared.shared
        self.agreed = self.shared - cover.weight
        self.upper_bound = self.shared - cover.lower_bound
        self.exact = self.agreed == self.upper_bound and not is_open
        self.exceptions = self._labels(cover.chosen)
        self.certain = self._labels(cover.certain)
        self.tied = self._labels(cover.tied)

    def to_dict(self) -> dict[str, Any]:
        """All but `tied` as JSON values, with `certain_complete: false` if more may be certain."""
        return {
            "shared": self.shared,
            "agreed": self.agreed,
            "upper_bound": self.upper_bound,
            "exact": self.exact,
            "exceptions": list(self.exceptions),
            "certain": list(self.certain),
            **({} if self._cover.settled else {"certain_complete": False}),
        }

    def __repr__(self) -> str:
        agreed = self.agreed if self.exact else f"{self.agreed} to {self.upper_bound}"
        return f"<Agreement: {agreed} of {self.shared}>"

    def _labels(self, units: BoolArray) -> list[str]:
        labels_of = self._prepared.labels_of
        return sorted_labels(
            label for unit in np.flatnonzero(units).tolist() for label in labels_of(unit)
        )


def cover_of(agreement: Agreement) -> Cover:
    """For the engine's later stages: `chosen`, `certain` and `tied`, as a flag for each unit."""
    return agreement._cover


def agreement_on(agreement: Agreement, label: str) -> Trace:
    """Whether a shared label, or a unit that has labels, is an exception."""
    prepared, cover = agreement._prepared, agreement._cover
    unit = prepared.index[label] if label in prepared.index else prepared.unit_of[label]
    if cover.certain[unit]:
        found = "certain"
    elif cover.tied[unit]:
        found = "tied"
    else:
        found = "agreed" if cover.settled else "unsettled"
    return trace(
        "label-agreement",
        label=label,
        standing=found,
        exception=bool(cover.chosen[unit]),
        agreed=agreement.agreed,
        shared=agreement.shared,
    )
