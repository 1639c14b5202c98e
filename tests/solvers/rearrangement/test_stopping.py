"""The time limit, cancelling, Ctrl-C and the cap on a model. No test reads the real clock."""

import _thread
import math
import threading
import tracemalloc
from itertools import count, pairwise
from types import SimpleNamespace

import numpy as np
import pytest

import regraft
from regraft.base import budget as budgets
from regraft.base.budget import Budget, SearchStopped
from regraft.solvers.linear import LinearSolver
from regraft.solvers.rearrangement import model, relaxation
from regraft.solvers.rearrangement import renamings as pair_sets
from regraft.solvers.rearrangement.branching import Branching
from regraft.solvers.rearrangement.four_steps import four_steps
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.solver import solve
from tests.solvers.rearrangement.budgets import CountingBudget
from tests.solvers.rearrangement.inputs import any_pairs, related_pair, star, unrelated_pair
from tests.support import naive


@pytest.fixture
def clock(monkeypatch):
    """Stands still unless the test moves it."""
    now = SimpleNamespace(seconds=0.0)
    monkeypatch.setattr(budgets, "time", SimpleNamespace(monotonic=lambda: now.seconds))
    return now


@pytest.fixture(scope="module")
def endless_programme():
    """HiGHS needs minutes for it."""
    forests = Forests(*unrelated_pair(3000, seed=0))
    pairs = forests.hitting_pairs()
    pairs = pair_sets.union(pairs, forests.pairs_above(pairs, 6))
    return model.relaxed_model(forests, pairs, Budget(None)).programme


def search_threads():
    return [thread for thread in threading.enumerate() if thread.name == "regraft-search"]


def assert_search_threads_end():
    for thread in search_threads():
        thread.join(20)
    assert not search_threads()


def assert_sound(pair, solution, distance):
    a, b, _ = pair
    fallbacks = np.arange(len(a)), four_steps(*pair).permutation
    assert solution.lower_bound <= distance <= solution.cost
    assert solution.cost == naive.cost(a, b, solution.permutation)
    assert solution.cost <= min(naive.cost(a, b, permutation) for permutation in fallbacks)
    assert (solution.stopped is None) == (solution.lower_bound == solution.cost)


@pytest.mark.parametrize("limit", [-1, math.nan, "10", [1]])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(regraft.RegraftError, match="number of seconds from 0 up"):
        Budget(limit)


def test_a_budget_runs_out_and_refuses_a_step_that_would_overrun(clock):
    budget = Budget(10)
    clock.seconds = 9
    budget.check(seconds_needed=1)
    with pytest.raises(SearchStopped, match="time-limit"):
        budget.check(seconds_needed=1.2)
    assert budget.stop_reason() is None
    clock.seconds = 11
    assert (budget.stop_reason(), budget.remaining) == ("time-limit", 0)
    assert Budget(None).stop_reason() is Budget(math.inf).stop_reason() is None


def test_a_cancel_is_final():
    answers = iter([False, True, False])
    budget = Budget(None, cancel=lambda: next(answers))
    assert [budget.stop_reason() for _ in range(3)] == [None, "cancelled", "cancelled"]


def test_watched_work_gives_its_result_or_its_error():
    assert Budget(None).watch(lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        Budget(None).watch(lambda: 1 / 0)


def test_watched_work_that_will_not_stop_is_left_behind():
    release = threading.Event()
    with pytest.raises(SearchStopped, match="time-limit"):
        Budget(0).watch(release.wait)
    release.set()


def test_a_start_that_takes_too_long_does_not_hold_up_the_answer():
    release, pair = threading.Event(), unrelated_pair(8, seed=0)
    solution = solve(*pair, Budget(0), (np.arange(8) for _ in iter(release.wait, True)))
    release.set()
    assert solution.stopped == "time-limit"
    assert_sound(pair, solution, naive.rearrangement_distance(*pair))


def test_no_time_at_all_still_gives_a_sound_answer():
    for pair in any_pairs(200, 2, 8, seed=0):
        assert_sound(pair, solve(*pair, Budget(0)), naive.rearrangement_distance(*pair))


@pytest.mark.parametrize(
    ("pair", "reason", "approximate_from"),
    [
        (unrelated_pair(22, seed=9), "time-limit", math.inf),
        (unrelated_pair(22, seed=9), "cancelled", 0),
        (related_pair(600, seed=0, edits=8), "cancelled", math.inf),
    ],
)
def test_a_stop_at_any_moment_gives_a_sound_answer(monkeypatch, pair, reason, approximate_from):
    monkeypatch.setattr(relaxation, "_MOST_ROUNDS", 1)  # which leaves work for the branching
    monkeypatch.setattr(relaxation, "_APPROXIMATE_FROM_ENTRIES", approximate_from)
    endless, gaps = CountingBudget(), set()
    distance = solve(*pair, endless, use_kernel=False).cost
    for look in np.linspace(0, endless.looks, 15):
        solution = solve(*pair, CountingBudget(reason, look), use_kernel=False)
        assert_sound(pair, solution, distance)
        assert solution.stopped in (None, reason)
        gaps.add(solution.cost - solution.lower_bound)
    assert len(gaps) > 1


def test_the_summary_says_that_time_ran_out():
    trees = [regraft.Tree.from_array(parents) for parents in unrelated_pair(40, seed=0)[:2]]
    comparison = regraft.compare(*trees, time_limit=0)
    assert not comparison.rearrangement.exact
    assert "the fewest is not proved, as time ran out" in comparison.summary


def test_progress_only_narrows_and_both_callbacks_run_on_the_callers_thread(monkeypatch):
    monkeypatch.setattr(relaxation, "_MOST_ROUNDS", 1)
    heard, threads = [], set()

    def note(*progress):
        heard.extend(progress)
        threads.add(threading.current_thread())

    solution = solve(*unrelated_pair(22, seed=9), Budget(None, note, note), use_kernel=False)
    assert threads == {threading.current_thread()}
    for earlier, later in pairwise(heard):
        assert earlier.lower_bound <= later.lower_bound <= later.upper_bound <= earlier.upper_bound
    assert heard[-1].lower_bound == heard[-1].upper_bound == solution.cost
    stages = list(dict.fromkeys(progress.stage for progress in heard))
    assert stages == ["cheap-bounds", "local-search", "sparse-relaxation", "exact-search"]


@pytest.mark.parametrize("central", [False, True])
@pytest.mark.parametrize("error", [KeyboardInterrupt, ConnectionError])
def test_ctrl_c_and_a_callbacks_error_get_out_of_highs(endless_programme, central, error):
    polls = count()

    def poll():
        if next(polls) == 8:
            if error is not KeyboardInterrupt:
                raise error
            threading.Thread(target=_thread.interrupt_main).start()

    budget = Budget(None, cancel=poll)
    with pytest.raises(error):
        budget.watch(LinearSolver(endless_programme, budget, central=central).solve)
    assert_search_threads_end()


def test_highs_is_halted_part_way_and_still_gives_a_bound(endless_programme):
    budget = CountingBudget("time-limit", first_look=100)
    assert 0 < budget.watch(LinearSolver(endless_programme, budget).solve).whole_bound < 3000


@pytest.mark.parametrize(
    "cap",
    [
        "rearrangement.model.MOST_ENTRIES",
        "rearrangement.renamings.MOST_ENTRIES",
        "linear._MOST_ENTRIES",
    ],
)
def test_a_model_that_is_too_large_ends_the_search_soundly(monkeypatch, cap):
    pair = unrelated_pair(22, seed=9)
    distance = solve(*pair, Budget(None), use_kernel=False).cost
    monkeypatch.setattr(f"regraft.solvers.{cap}", 50)
    solution = solve(*pair, Budget(None), use_kernel=False)
    assert solution.stopped == "model-size"
    assert_sound(pair, solution, distance)


def test_the_open_branches_are_capped_too(monkeypatch):
    monkeypatch.setattr("regraft.solvers.rearrangement.branching._MOST_STACK_BYTES", -1)
    forests = Forests(star(4), np.arange(-1, 3), 0)
    branching = Branching(forests, np.arange(16), 6, Budget(None), spares=True)
    with pytest.raises(SearchStopped, match="model-size"):
        list(branching.explore())


def test_a_list_of_pairs_is_sized_before_it_is_built():
    n = 20_000
    forests, everyone = Forests(star(n), star(n), 0), np.ones(n, dtype=bool)
    tracemalloc.start()
    try:
        with pytest.raises(SearchStopped, match="model-size"):
            forests.pairs_below(np.array([0]), everyone, everyone)
        assert tracemalloc.get_traced_memory()[1] < 200 * n
    finally:
        tracemalloc.stop()


def test_a_search_without_a_limit_can_be_cancelled():
    trees = [regraft.Tree.from_array(tree) for tree in unrelated_pair(60, 0)[:2]]
    result = regraft.compare(*trees, time_limit=None, cancel=lambda: True).rearrangement
    assert result.stopped == "cancelled"
    assert result.lower_bound < result.distance
