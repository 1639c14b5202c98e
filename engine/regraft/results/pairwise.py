"""One prepared pair, from its search to its explained result."""

import math

from regraft.base.budget import Budget
from regraft.prepare import Prepared
from regraft.results.comparison import Comparison, Options
from regraft.search.distances import least_script

# Under one deadline, the count leaves the rest for the structure and the agreement.
_SHARE_FOR_THE_COUNT = 0.7


def compare_prepared(
    prepared: Prepared,
    budget: Budget,
    method: str = "auto",
    strict: bool = False,
    match: str = "exact",
    *,
    stray_time_limit: float | None = None,
    one_deadline: bool = False,
) -> Comparison:
    """With `one_deadline`, all that the comparison puts off must also be done within `budget`."""
    seconds = _SHARE_FOR_THE_COUNT * budget.remaining if one_deadline else math.inf
    if stray_time_limit is not None and prepared.has_strays:
        seconds = min(seconds, stray_time_limit)
    found = least_script(
        prepared, budget.at_most(seconds) if seconds < math.inf else budget, method
    )
    options = Options(method, budget.time_limit, bool(strict), match)
    return Comparison._of(found, options, budget.for_later(one_deadline=one_deadline))
