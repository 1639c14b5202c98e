"""The rearrangement distance: the best script found, and a proved lower bound beside it.

The stages run from the cheapest up and stop as soon as the bounds meet. The clock only ever ends
the search and never steers it. docs/solver.md gives the argument for each bound.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from regraft.base.budget import Budget, SearchStopped, Stop
from regraft.model.arrays import IntArray
from regraft.solvers.linear import FloatArray
from regraft.solvers.rearrangement.bounds import cheap_bound
from regraft.solvers.rearrangement.branching import Branching
from regraft.solvers.rearrangement.four_steps import four_steps
from regraft.solvers.rearrangement.local_search import SETUP_SECONDS_PER_NODE, LocalSearch
from regraft.solvers.rearrangement.model import Model
from regraft.solvers.rearrangement.moves_only import QUICK_STEPS, ever_fewer_moves, reordered
from regraft.solvers.rearrangement.region import induced, region_near
from regraft.solvers.rearrangement.relaxation import relaxations, solved, viable_pairs
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.rounding import rounded
from regraft.solvers.rearrangement.script import FEWEST_RELABELLED, cost
from regraft.solvers.rearrangement.small import PairSearch, loading, width_for
from regraft.solvers.rearrangement.solution import BoundStage, Solution
from regraft.solvers.rearrangement.untouched import fewest_touched
from regraft.solvers.slots import Clones

_WATCHED_FROM_NODES = 500
_REORDER_FROM_NODES = 40
_REGIONS_FROM_NODES = 300
_RADII = (2, 4, 8, 16)
_MOST_NODES_IN_A_MODEL = 150_000

# The compiled search joins in once HiGHS has worked about as long as loading Numba takes. Then it
# gets most of the time. Its seconds are estimates from the trees, never readings of the clock.
_ITERATIONS_BEFORE_KERNEL = 3_000
_KERNEL_SECONDS_AN_ITERATION = 5e-4
_KERNEL_SECONDS_AT_A_TIME = 0.03
# It goes first on trees this far apart, where even the first linear programme is slow.
_FAR_APART, _FAR_APART_SHARE = 128, 0.25
_HEAD_START_ITERATIONS = 6_000


@dataclass
class _Bounds:
    """The best permutation so far and the best proof. Only a strict gain replaces either."""

    forests: Forests
    permutation: IntArray
    upper: int
    lower: int
    proved_by: BoundStage
    enough: float = math.inf
    fewest_moves: Solution | None = None

    @property
    def have_met(self) -> bool:
        return self.lower >= min(self.upper, self.enough)

    def offer(self, permutation: IntArray) -> None:
        size = self.forests.cost(permutation)
        if size < self.upper:
            self.permutation, self.upper = permutation, size

    def prove(self, lower: int, stage: BoundStage) -> None:
        if lower > self.lower:
            self.proved_by, self.lower = stage, lower


def solve(
    a: IntArray,
    b: IntArray,
    root: int | None,
    budget: Budget,
    starts: Iterable[IntArray] = (),
    *,
    clones: Clones | None = None,
    enough: float = math.inf,
    use_kernel: bool = True,
) -> Solution:
    """Solve two trees with a common `root`, or two forests (`root` is None).

    `starts` are further permutations to try. It may be lazy: it is read only if the identity and
    the four steps leave a gap. Without `use_kernel`, Numba is neither loaded nor set compiling.
    With `clones`, the bounds are on the least over all orders, and a permutation is a map of slots.
    The search ends early once it has proved `enough`.
    """
    identity, cheap = np.arange(len(a)), cheap_bound(a, b, root, clones)
    forests = Forests(a, b, root, clones)
    bounds = _Bounds(forests, identity, cost(a, b, identity), cheap.value, cheap.name, enough)
    run = None if bounds.have_met else four_steps(a, b, root)
    if run:
        bounds.offer(run.permutation)
    reported = "cheap-bounds", bounds.lower, bounds.upper
    budget.report(*reported)

    stopped: Stop | None = None
    first_steps = _first_steps(bounds, starts, budget)
    steps = chain(first_steps, _later_steps(bounds, budget, use_kernel))

    def report(stage: str) -> None:
        nonlocal reported
        if (state := (stage, bounds.lower, bounds.upper)) != reported:
            budget.report(*(reported := state))

    def advance() -> str:
        """One step, or all of them if nobody listens: each pause costs a thread."""
        stage = next(steps)
        while not (budget.is_heard or bounds.have_met):
            budget.check()
            stage = next(steps)
        return stage

    try:
        # These steps are over in less time than a thread costs, and none of them calls HiGHS.
        if clones is None and len(a) < _WATCHED_FROM_NODES and not bounds.have_met:
            budget.check()
            for stage in first_steps:
                report(stage)
                if bounds.have_met:
                    break
        while not bounds.have_met:
            report(budget.watch(advance))
    except SearchStopped as stop:
        stopped = stop.reason
        if stopped == "cancelled":
            loading.stop_compiling()
    except KeyboardInterrupt:
        loading.stop_compiling()
        raise
    # A step that was left behind may still be at work, so each bound is read once.
    permutation, lower = bounds.permutation, bounds.lower
    size = forests.cost(permutation) if stopped else bounds.upper
    stopped = stopped if lower < size else None
    return Solution(
        permutation, size, lower, bounds.proved_by, stopped, cheap, bounds.fewest_moves, run
    )


def _first_steps(bounds: _Bounds, starts: Iterable[IntArray], budget: Budget) -> Iterator[str]:
    """Narrow the bounds by quick means, pausing after each step with the name of its stage."""
    forests, identity = bounds.forests, np.arange(bounds.forests.size)
    for start in starts:
        if forests.root is None or start[forests.root] == forests.root:
            bounds.offer(start)
    yield "cheap-bounds"
    if forests.clones is not None:
        for moved in islice(ever_fewer_moves(forests, forests.clones, budget), QUICK_STEPS):
            bounds.offer(moved.permutation)
            if moved.lower_bound >= moved.cost:
                bounds.fewest_moves = moved
            bounds.prove(min(moved.lower_bound, FEWEST_RELABELLED), "moves-only")
            yield "local-search"
            if moved.lower_bound >= bounds.upper:
                break
    best_start = bounds.permutation
    to_improve = [identity] if np.array_equal(best_start, identity) else [identity, best_start]
    if forests.clones is None and (touched := fewest_touched(forests)):
        bounds.prove(touched.lower_bound, "sparse-relaxation")
        to_improve.append(touched.permutation)
        yield "local-search"
    for start in to_improve:
        _improve(bounds, start, budget)
        yield "local-search"


def _later_steps(bounds: _Bounds, budget: Budget, use_kernel: bool) -> Iterator[str]:
    """Go on likewise until the bounds meet."""
    forests = bounds.forests
    steps = _search_with_highs(bounds, budget)
    if use_kernel and forests.root is not None and (width := width_for(forests.a, forests.b)):
        steps = _in_turns_with_kernel(steps, bounds, forests.root, width, budget)
    yield from steps


def _in_turns_with_kernel(
    steps: Iterator[str], bounds: _Bounds, root: int, width: int, budget: Budget
) -> Iterator[str]:
    """Before each of the `steps`, the compiled search catches up with its share of the work."""
    forests, search, seconds = bounds.forests, None, 0.0
    is_far_apart = bounds.upper > max(_FAR_APART, _FAR_APART_SHARE * forests.size)
    origin = budget.iterations - (_HEAD_START_ITERATIONS if is_far_apart else 0)
    has_steps = True
    while True:
        budget.check()
        iterations = budget.iterations - origin if has_steps else math.inf
        is_due = iterations >= _ITERATIONS_BEFORE_KERNEL
        if is_due and loading.get_ready(width, may_compile_here=False):
            search = search or PairSearch(forests.a, forests.b, root, width, forests.clones)
            while seconds < iterations * _KERNEL_SECONDS_AN_ITERATION:
                seconds += _advance(bounds, search, budget)
                yield "exact-search"
        if not has_steps:
            raise SearchStopped("model-size")
        try:
            yield next(steps)
        except SearchStopped as stop:
            if stop.reason != "model-size":
                raise
            has_steps = False


def _advance(bounds: _Bounds, search: PairSearch, budget: Budget) -> float:
    """A short run of the compiled search, and its estimated seconds."""
    budget.check()
    before = search.permutation
    steps = max(3, int(_KERNEL_SECONDS_AT_A_TIME / search.step_seconds))
    search.advance(steps)
    bounds.prove(search.lower_bound, "exact-search")
    bounds.offer(search.permutation)
    if not bounds.have_met and not np.array_equal(before, search.permutation):
        _improve(bounds, search.permutation, budget)
    return steps * search.step_seconds


def _search_with_highs(bounds: _Bounds, budget: Budget) -> Iterator[str]:
    forests = bounds.forests
    for radius in _RADII if forests.size >= _REGIONS_FROM_NODES else ():
        budget.check()
        nodes = region_near(forests, bounds.permutation, radius)
        if len(nodes) > _MOST_NODES_IN_A_MODEL:  # the tightest region may yet give a good bound
            nodes = region_near(forests, bounds.permutation, 0)
            yield from _search_region(bounds, nodes, budget)
            break
        if 2 * len(nodes) > forests.size:
            break
        yield from _search_region(bounds, nodes, budget)
    yield from _search_models(bounds, budget)


def _search_region(bounds: _Bounds, nodes: IntArray, budget: Budget) -> Iterator[str]:
    """Solve a region. That settles the whole, unless its answer breaks an edge at the rim."""
    region = induced(bounds.forests, nodes)
    start = np.searchsorted(nodes, bounds.permutation[nodes])
    inner = _Bounds(region, start, region.cost(start), bounds.lower, bounds.proved_by)
    steps = _search_models(inner, budget)
    while not inner.have_met:
        try:
            stage = next(steps)
        finally:  # a step that is stopped may have gained something first
            bounds.prove(inner.lower, inner.proved_by)
            if inner.permutation is not start:
                start, extended = inner.permutation, np.arange(bounds.forests.size)
                extended[nodes] = nodes[start]
                bounds.offer(extended)
        yield stage


def _search_models(bounds: _Bounds, budget: Budget) -> Iterator[str]:
    forests = bounds.forests
    for model, outcome in relaxations(forests, budget, min(bounds.upper, bounds.enough)):
        bounds.prove(outcome.whole_bound, "sparse-relaxation")
        if not bounds.have_met:
            _round(bounds, model, model.shares(outcome.values), budget)
        yield "sparse-relaxation"
    yield "exact-search"
    central = solved(model, budget, central=True)
    # Ask for a script as short as the lower bound: the nearer the target, the fewer the pairs.
    while True:
        budget.check()
        target = bounds.lower
        pairs = viable_pairs(model, central.penalties, central.slack(target), budget)
        branching = Branching(forests, pairs, target, budget, spares=True)
        for shares in branching.explore():
            _round(bounds, branching.model, shares, budget)
            yield "exact-search"
            if bounds.lower > target:  # the compiled search got there first
                break
        bounds.prove(target + 1, "exact-search")
        yield "exact-search"


def _round(bounds: _Bounds, model: Model, shares: FloatArray, budget: Budget) -> None:
    budget.check(bounds.forests.size * SETUP_SECONDS_PER_NODE)
    forests = bounds.forests
    start = rounded(forests, model.pairs, shares)
    # A solution says which clones to join, but is vague about where in a long chain.
    if forests.clones and forests.size >= _REORDER_FROM_NODES and forests.root is not None:
        start = reordered(forests, forests.clones, start, budget)
    _improve(bounds, start, budget)


def _improve(bounds: _Bounds, start: IntArray, budget: Budget) -> None:
    search = LocalSearch(bounds.forests, start, budget)
    try:
        search.descend()
    except SearchStopped:
        bounds.offer(search.permutation)
        raise
    bounds.offer(search.permutation)
