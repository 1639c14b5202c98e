"""What is known of one pair of trees: quick bounds at first, then the full search's result."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from regraft.api.comparing import compare
from regraft.base.budget import DEFAULT_TIME_LIMIT, STRAY_TIME_LIMIT
from regraft.base.errors import RegraftError
from regraft.editor.history import SIDES, Moment
from regraft.results.chance import quick_chance
from regraft.results.comparison import Comparison
from regraft.results.replay import with_agreement, with_relabelling_of, with_structure

Cancel = Callable[[], bool] | None
# Seconds for each search, None for no limit, or "auto" if the user has set none.
TimeLimit = float | Literal["auto"] | None

_QUICK_SECONDS = 0.03


@dataclass(frozen=True)
class PairQuestion:
    """What to compare, and how."""

    moment: Moment
    time_limit: TimeLimit

    def is_about(self, moment: Moment) -> bool:
        same_trees = all(self.moment.trees[side] is moment.trees[side] for side in SIDES)
        return same_trees and self.moment.options == moment.options

    def compared(self, time_limit: TimeLimit, cancel: Cancel = None) -> Comparison:
        return compare(
            self.moment.trees["a"],
            self.moment.trees["b"],
            time_limit=seconds_of(time_limit),
            stray_time_limit=STRAY_TIME_LIMIT if time_limit == "auto" else None,
            cancel=cancel,
            **self.moment.options,
        )


@dataclass(frozen=True)
class Answer:
    """The question never changes, so no answer can be stale: other trees get another ticket.

    Attributes:
        ticket: tells this asking of the question from all others of one editor.
        best: the best comparison so far; None if the trees cannot be compared.
        problem: why they cannot, or why the search broke off.
        finished: `best` is proved, or the search for a better one ran out of time or was stopped.
        chance: the line on shuffled trees: None until it has been sought, and "" if there is none.
    """

    question: PairQuestion
    ticket: int
    best: Comparison | None
    problem: str | None = None
    finished: bool = True
    chance: str | None = None

    @property
    def settled(self) -> bool:
        """Whether the numbers are final. A proved script may yet give way to its equal."""
        return self.finished or _is_proved(self.so_far())

    def so_far(self) -> Comparison:
        if self.best is None:
            raise RegraftError(self.problem)
        return self.best


def seconds_of(time_limit: TimeLimit) -> float | None:
    return DEFAULT_TIME_LIMIT if time_limit == "auto" else time_limit


def quick_answer(
    question: PairQuestion, ticket: int, known: Comparison | None, earlier: Comparison | None
) -> Answer:
    """`known` is a comparison of these very trees, and `earlier` one of those before an edit."""
    if known and _is_proved(known):
        return Answer(question, ticket, known)
    try:
        best = known or _worked_out(question.compared(0), _QUICK_SECONDS)
    except RegraftError as error:
        return Answer(question, ticket, None, str(error))
    shortest = with_relabelling_of(best, earlier) if earlier else best
    # Even a proved answer is searched again, for the other distances and `compare`'s own script.
    return Answer(question, ticket, shortest, finished=question.time_limit == 0)


def full_answer(quick: Answer, cancel: Cancel) -> Answer:
    """A search that is stopped early does not undo what was found before it."""
    time_limit, known = quick.question.time_limit, quick.so_far()
    seconds, is_running = seconds_of(time_limit), True

    def is_cancelled() -> bool:
        """The comparison keeps this for what it works out later, which is the user's to stop."""
        return is_running and cancel is not None and cancel()

    try:
        found = with_relabelling_of(quick.question.compared(time_limit, is_cancelled), known)
        if is_cancelled():
            found = _worked_out(found, _QUICK_SECONDS)
        else:
            found = _worked_out(found, math.inf if seconds is None else seconds, is_cancelled)
        # What a comparison works out on demand must not hold up the scene.
        leading = found.structure.comparison
        _ = found.headline, leading.link_and_cut.least, leading.permutation.least
    except Exception as error:  # such as too little memory; or "searching" would never end
        return replace(quick, problem=f"The search broke off with {error!r}.", finished=True)
    finally:
        is_running = False
    return replace(quick, best=found if _gaps(found) <= _gaps(known) else known, finished=True)


def with_chance(answer: Answer, cancel: Cancel) -> Answer:
    chance = quick_chance(answer.so_far(), cancel=cancel or (lambda: False))
    return replace(answer, chance=chance.sentence if chance else "")


def _worked_out(comparison: Comparison, seconds: float, cancel: Cancel = None) -> Comparison:
    """With its structure and its agreement, which would else search when they are first shown."""
    return with_agreement(with_structure(comparison, seconds, cancel), seconds, cancel)


def _is_proved(comparison: Comparison) -> bool:
    return comparison.agreement.exact and not any(_gaps(comparison))


def _gaps(comparison: Comparison) -> tuple[int, int, int]:
    structure, script, agreement = (
        comparison.structure,
        comparison.rearrangement,
        comparison.agreement,
    )
    return (
        structure.distance - structure.lower_bound,
        script.distance - script.lower_bound,
        agreement.upper_bound - agreement.agreed,
    )
