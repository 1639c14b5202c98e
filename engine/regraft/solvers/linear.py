"""Linear programmes on HiGHS: silent, on one thread, interruptible, and never taken on trust."""

import math
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import BoolArray, IntArray

FloatArray = NDArray[np.float64]

# Far above the rounding error of a bound, which is a sum of a few million terms near 1.
TOLERANCE = 1e-5
_CLEAR_MARGIN = 0.01

# HiGHS needs up to some 400 bytes for each.
_MOST_ENTRIES = 2_500_000

# Loading a programme and setting up its first iteration cannot be interrupted.
_SETUP_SECONDS_PER_ENTRY = 4e-7

# Iterations times entries that take about a tenth of a second at worst.
_SHORT_RUN_WORK = 10_000_000
_NO_LIMIT = 2**31 - 1


@dataclass(frozen=True)
class Programme:
    """Minimise `offset + costs @ x`, for x from 0 to 1, under one constraint a row.

    A row's sum equals its limit where `is_equation`, and is at most its limit elsewhere.
    The matrix is given by its entries, sorted by column.
    """

    offset: float
    costs: FloatArray
    limits: FloatArray
    is_equation: BoolArray
    rows: IntArray
    columns: IntArray
    entries: FloatArray


@dataclass(frozen=True)
class Outcome:
    """Any solution x in whole numbers costs at least `bound + penalties @ x`.

    That holds however the run ended; `values` are an optimum only if it ran to its end.
    """

    bound: float
    penalties: FloatArray
    values: FloatArray
    prices: FloatArray

    @property
    def whole_bound(self) -> int:
        return math.ceil(self.bound - TOLERANCE)

    def slack(self, target: int) -> float:
        """The most that the penalties of a solution costing at most `target` can add up to."""
        return target - self.bound + TOLERANCE


class LinearSolver:
    """One programme, solved again from its last basis as columns are barred.

    With `central`, an interior-point method runs instead. It is slower, but puts a penalty on
    every column that no optimum uses, where the simplex method leaves many at zero. With
    `unbounded`, values may pass 1, and only they and the prices mean anything.

    Run it under `Budget.watch`. HiGHS swallows whatever its callback raises, Ctrl-C included, and
    keeps a pool of workers for each calling thread, which must not be the user's.
    """

    def __init__(
        self,
        programme: Programme,
        budget: Budget,
        *,
        central: bool = False,
        unbounded: bool = False,
    ) -> None:
        import highspy

        if len(programme.entries) > _MOST_ENTRIES:
            raise SearchStopped("model-size")
        budget.check(len(programme.entries) * _SETUP_SECONDS_PER_ENTRY)
        self._programme = programme
        self._budget = budget
        self._allowed = np.ones(len(programme.costs), dtype=bool)
        self._required = ~self._allowed
        self._highs = cast(Any, highspy)._Highs()  # the bare binding, without its own callbacks
        options = {"output_flag": False, "threads": 1, "presolve": "off", "run_crossover": "off"}
        for name, value in {**options, "solver": "ipx" if central else "simplex"}.items():
            self._set(name, value)
        self._has_run = False
        self._short_run = 1 + _SHORT_RUN_WORK // len(programme.entries)
        self._set("simplex_callback_frequency", min(self._short_run, 100))
        width = len(programme.costs)
        self._highs.passModel(
            width,
            len(programme.limits),
            len(programme.entries),
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            programme.offset,
            programme.costs,
            np.zeros(width),
            np.full(width, np.inf if central or unbounded else 1.0),  # the rows imply the 1
            np.where(programme.is_equation, programme.limits, -np.inf),
            programme.limits,
            np.searchsorted(programme.columns, np.arange(width)).astype(np.int32),
            programme.rows.astype(np.int32),
            programme.entries,
            np.zeros(width, dtype=np.int32),
        )

        def interrupt(_kind: int, _text: str, _state: Any, reply: Any, _data: None) -> None:
            reply.user_interrupt = budget.stop_reason() is not None

        kinds = highspy.cb.HighsCallbackType
        self._highs.setCallback(interrupt, None)
        self._highs.startCallback(kinds.kCallbackSimplexInterrupt)
        self._highs.startCallback(kinds.kCallbackIpmInterrupt)

    def allow(self, allowed: BoolArray, required: BoolArray | None = None) -> None:
        """Hold all other columns at 0, and those that are `required` at 1."""
        required = self._required if required is None else required
        changed = np.flatnonzero((allowed != self._allowed) | (required != self._required))
        lowest, highest = (marks[changed].astype(np.float64) for marks in (required, allowed))
        self._highs.changeColsBounds(len(changed), changed.astype(np.int32), lowest, highest)
        self._allowed, self._required = allowed, required

    def solve(self, enough: float = math.inf) -> Outcome:
        """The simplex method gives up once the bound, rounded up, is this whole number."""
        highs = self._highs
        self._set("objective_bound", enough - 1 + _CLEAR_MARGIN)
        # HiGHS makes no callbacks in a run that carries on from another. Such a run is kept short,
        # and if it needs longer, it starts afresh from the basis that it reached.
        if not self._has_run:
            self._run(_NO_LIMIT)
        elif self._run(self._short_run) == "kIterationLimit":
            basis = highs.getBasis()
            highs.clearSolver()
            highs.setBasis(basis)
            self._run(_NO_LIMIT)
        self._has_run = True
        solution = highs.getSolution()
        prices = _finite(solution.row_dual, len(self._programme.limits))
        bound, penalties = proved_bound(self._programme, prices, self._allowed)
        bound += float(penalties[self._required].sum())
        penalties[self._required] = 0
        return Outcome(bound, penalties, _finite(solution.col_value, len(penalties)), prices)

    def _set(self, option: str, value: object) -> None:
        if self._highs.setOptionValue(option, value).name == "kError":
            raise RuntimeError(f"This version of HiGHS rejects the option {option}.")

    def _run(self, most_iterations: int) -> str:
        self._budget.check()
        self._set("simplex_iteration_limit", most_iterations)
        self._highs.run()
        self._budget.iterations += max(0, self._highs.getInfo().simplex_iteration_count)
        return str(self._highs.getModelStatus().name)


def proved_bound(
    programme: Programme, prices: FloatArray, allowed: BoolArray
) -> tuple[float, FloatArray]:
    """Weak duality, which holds for any prices on the rows: a bound, and the columns' penalties."""
    prices = np.where(programme.is_equation, prices, np.minimum(prices, 0))
    paid = programme.entries * prices[programme.rows]
    reduced = programme.costs - np.bincount(programme.columns, paid, len(programme.costs))
    bound = (prices * programme.limits).sum() + np.minimum(reduced[allowed], 0).sum()
    return programme.offset + float(bound), np.maximum(reduced, 0)


def _finite(numbers: list[float], length: int) -> FloatArray:
    """A run that was cut short may leave no numbers, or wild ones."""
    if len(numbers) != length:
        return np.zeros(length)
    array = np.fromiter(numbers, np.float64, length)
    return np.where(np.abs(array) < 1e4, array, 0.0)
