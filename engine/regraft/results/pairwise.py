"""One prepared pair, from its search to its explained result."""

from regraft.base.budget import Budget
from regraft.prepare import Prepared
from regraft.results.comparison import Comparison, Options
from regraft.results.rearrangement import RearrangementResult
from regraft.search.distances import least_script
from regraft.search.distances import shortest_script as shortest_script


def compare_prepared(
    prepared: Prepared,
    budget: Budget,
    method: str = "auto",
    strict: bool = False,
    match: str = "exact",
) -> Comparison:
    found = least_script(prepared, budget, method)
    options = Options(method, budget.time_limit, bool(strict), match)
    result = RearrangementResult(found.prepared, found.solution)
    return Comparison(found.prepared, options, result, _later=budget.for_later())
