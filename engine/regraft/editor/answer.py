"""What is known of one pair of trees: quick bounds at first, then the full search's result."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from regraft.api.comparing import compare
from regraft.base.errors import RegraftError
from regraft.editor.history import SIDES, Moment
from regraft.results.comparison import Comparison
from regraft.results.replay import with_agreement, with_relabelling_of

Cancel = Callable[[], bool] | None

_QUICK_AGREEMENT = 0.03  # seconds


@dataclass(frozen=True)
class Question:
    """What to compare, and how."""

    moment: Moment
    time_limit: float | None

    def is_about(self, moment: Moment) -> bool:
        same_trees = all(self.moment.trees[side] is moment.trees[side] for side in SIDES)
        return same_trees and self.moment.options == moment.options

    def compared(self, seconds: float | None, cancel: Cancel = None) -> Comparison:
        trees, options = self.moment.trees, self.moment.options
        return compare(trees["a"], trees["b"], time_limit=seconds, cancel=cancel, **options)


@dataclass(frozen=True)
class Answer:
    """The question never changes, so no answer can be stale: other trees get another ticket.

    Attributes:
        ticket: tells this asking of the question from all others of one editor.
        best: the best comparison so far; None if the trees cannot be compared.
        problem: why they cannot, or why the search broke off.
        finished: `best` is proved, or the search for a better one ran out of time or was stopped.
    """

    question: Question
    ticket: int
    best: Comparison | None
    problem: str | None = None
    finished: bool = True

    @property
    def settled(self) -> bool:
        """Whether the numbers are final. A proved script may yet give way to its equal."""
        return self.finished or _is_proved(self.so_far())

    def so_far(self) -> Comparison:
        if self.best is None:
            raise RegraftError(self.problem)
        return self.best


def quick_answer(
    question: Question, ticket: int, known: Comparison | None, earlier: Comparison | None
) -> Answer:
    """`known` is a comparison of these very trees, and `earlier` one of those before an edit."""
    if known and _is_proved(known):
        return Answer(question, ticket, known)
    try:
        best = known or with_agreement(question.compared(0), _QUICK_AGREEMENT)
    except RegraftError as error:
        return Answer(question, ticket, None, str(error))
    shortest = with_relabelling_of(best, earlier) if earlier else best
    # Even a proved answer is searched again, for the other distances and `compare`'s own script.
    return Answer(question, ticket, shortest, finished=question.time_limit == 0)


def full_answer(quick: Answer, cancel: Cancel) -> Answer:
    """A search that is stopped early does not undo what was found before it."""
    seconds, known = quick.question.time_limit, quick.so_far()
    try:
        found = with_relabelling_of(quick.question.compared(seconds, cancel), known)
        if cancel and cancel():
            found = with_agreement(found, _QUICK_AGREEMENT)
        else:
            found = with_agreement(found, math.inf if seconds is None else seconds, cancel)
        # What a comparison works out on demand must not hold up the scene.
        _ = found.headline, found.link_and_cut.least, found.permutation.least
    except Exception as error:  # such as too little memory; or "searching" would never end
        return replace(quick, problem=f"The search broke off with {error!r}.", finished=True)
    return replace(quick, best=found if _gaps(found) <= _gaps(known) else known, finished=True)


def _is_proved(comparison: Comparison) -> bool:
    return comparison.rearrangement.exact and comparison.agreement.exact


def _gaps(comparison: Comparison) -> tuple[int, int]:
    script, agreement = comparison.rearrangement, comparison.agreement
    return script.distance - script.lower_bound, agreement.upper_bound - agreement.agreed
