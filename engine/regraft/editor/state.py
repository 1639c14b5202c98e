"""An editor's whole state, as a value that pickles. Each function gives a new one, or the same."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError, quoted
from regraft.editor.answer import (
    Answer,
    PairQuestion,
    TimeLimit,
    full_answer,
    quick_answer,
    seconds_of,
    with_chance,
)
from regraft.editor.folds import Folds
from regraft.editor.history import SIDES, History
from regraft.model.tree import Tree
from regraft.render import default_view
from regraft.results.comparison import Comparison, options_of

_ANSWERS_KEPT = 6
_ROOMS = 200, 4_000


@dataclass(frozen=True)
class Offer:
    """The trees of an upload, of which the user is to pick one."""

    number: int = 0
    trees: tuple[Tree, ...] = ()
    renames: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class EditorState:
    """Trees are told apart by identity, so pickle a state whole.

    Attributes:
        time_limit: seconds for the search after each change.
        view: "aligned" or "boxed". Until the user has `chosen_view`, it is the one that is legible
            for the trees as loaded, so that it does not change in the middle of the editing.
        marks_script: the script is on show: its edits are marked, and not the exceptions.
        conserved_by: "script" or "permutation" while the labels that it conserves are on show.
        shows_strays: the strays are drawn and listed, and the script is the one that counts them.
        sought: labels that are spelt out, whatever else of their clones is only counted.
        room: the width and height in pixels that the page has for the trees.
        earlier: finished answers for other moments, so that an undo is answered at once.
        revision: goes up whenever the trees or the answer change.
        changes: how often the trees have changed.
        loads: how often one of them was replaced by another.
    """

    history: History
    time_limit: TimeLimit
    answer: Answer
    folds: Mapping[str, Folds] = field(default_factory=lambda: dict.fromkeys(SIDES, Folds()))
    view: str = "boxed"
    chosen_view: bool = False
    marks_script: bool = False
    conserved_by: str | None = None
    shows_strays: bool = False
    sought: tuple[str, ...] = ()
    room: tuple[int, int] = (660, 380)
    offer: Offer = field(default_factory=Offer)
    earlier: tuple[Answer, ...] = ()
    revision: int = 1
    changes: int = 0
    loads: int = 0

    @property
    def trees(self) -> Mapping[str, Tree]:
        return self.history.now.trees

    @property
    def searching(self) -> bool:
        """Whether work is still owed: the full search, or then the script's line on chance."""
        answer = self.answer
        owes_chance = self.marks_script and answer.best is not None and answer.chance is None
        return owes_chance or not answer.finished

    @property
    def marks_edits(self) -> bool:
        """Without their strays, the clones that the script moves are marked in any case."""
        return self.marks_script and self.subject is self.answer.best

    @property
    def subject(self) -> Comparison:
        """The comparison whose script is shown: that without the strays, unless they are shown."""
        best = self.answer.so_far()
        return best if self.shows_strays else best.structure.comparison


def opened(history: History, time_limit: TimeLimit) -> EditorState:
    """A new editor, with quick bounds."""
    seconds = checked_time_limit(time_limit)
    answer = quick_answer(PairQuestion(history.now, seconds), 0, None, None)
    return _in_legible_view(EditorState(history, seconds, answer))


def opened_on(comparison: Comparison) -> EditorState:
    """A new editor that takes this comparison as final, and compares edited trees likewise."""
    options = options_of(comparison)
    history = History.starting_with(
        comparison.a,
        comparison.b,
        options.match,
        options.method,
        options.strict,
    )
    is_auto = options.time_limit == seconds_of("auto")
    seconds = checked_time_limit("auto" if is_auto else options.time_limit)
    question = PairQuestion(history.now, seconds)
    return _in_legible_view(EditorState(history, seconds, Answer(question, 0, comparison)))


def searched(
    state: EditorState, cancel: Callable[[], bool] | None = None, *, time_limit: float = math.inf
) -> Answer:
    """The next work that is owed, for `with_answer`, within the state's time limit or this one."""
    answer, asked = state.answer, seconds_of(state.answer.question.time_limit)
    if answer.finished:
        return with_chance(answer, cancel) if state.searching else answer
    if time_limit < (math.inf if asked is None else asked):
        answer = replace(answer, question=replace(answer.question, time_limit=time_limit))
    return full_answer(answer, cancel)


def with_answer(state: EditorState, found: Answer) -> EditorState:
    """The state with the result of a search, unless it has asked another question since."""
    if found.ticket != state.answer.ticket:
        return state
    if found.chance is not None:  # nothing else is new, so the page keeps its lists and its player
        return replace(state, answer=replace(state.answer, chance=found.chance))
    answer = replace(found, question=state.answer.question)  # `found` may hold copies of the trees
    return replace(state, answer=answer, revision=state.revision + 1)


def with_history(state: EditorState, history: History) -> EditorState:
    """The state at another moment, with quick bounds."""
    if history is state.history:
        return state
    before, after = state.history.now.originals, history.now.originals
    loaded = [side for side in SIDES if after[side] is not before[side]]
    moved = replace(
        state,
        history=history,
        folds={**state.folds, **dict.fromkeys(loaded, Folds())},
        sought=() if loaded else state.sought,
        changes=state.changes + 1,
        loads=state.loads + len(loaded),
    )
    asked = asking_again(moved, state.time_limit)
    return _in_legible_view(asked) if loaded or state.answer.best is None else asked


def in_view(state: EditorState, view: str) -> EditorState:
    """The state in the view "aligned" or "boxed", or with "auto" in the one that is legible."""
    if view == "auto":
        return _in_legible_view(replace(state, chosen_view=False)) if state.chosen_view else state
    if view not in ("aligned", "boxed"):
        raise RegraftError(f'The view must be "auto", "aligned" or "boxed", not {quoted(view)}.')
    return replace(state, view=view, chosen_view=True)


def in_room(state: EditorState, width: int, height: int) -> EditorState:
    """The state laid out for a page that has this many pixels for the trees."""
    width, height = (min(max(length, _ROOMS[0]), _ROOMS[1]) for length in (width, height))
    if (width, height) == state.room:
        return state
    resized = replace(state, room=(width, height))
    return resized if state.history.now.edited_sides else _in_legible_view(resized)


def asking_again(state: EditorState, time_limit: TimeLimit) -> EditorState:
    """The state with a new search owed, unless what is known of these trees is proved."""
    last, now = state.answer, state.history.now
    answers = (last, *state.earlier) if last.finished else state.earlier
    known = next((old.best for old in answers if old.question.is_about(now)), None)
    question = replace(last.question, moment=now, time_limit=checked_time_limit(time_limit))
    answer = quick_answer(question, last.ticket + 1, known, last.best)
    earlier = answers[:_ANSWERS_KEPT]
    return replace(state, answer=answer, earlier=earlier, revision=state.revision + 1)


def stopped(state: EditorState) -> EditorState:
    """The state that settles for what is known. The search may still hand in what it found."""
    if state.answer.finished:
        return state
    return with_answer(state, replace(state.answer, finished=True))


def _in_legible_view(state: EditorState) -> EditorState:
    if state.chosen_view or state.answer.best is None:
        return state
    return replace(state, view=default_view(state.answer.best, *state.room))


def checked_time_limit(time_limit: TimeLimit) -> TimeLimit:
    if time_limit == "auto":
        return time_limit
    seconds = Budget(time_limit).time_limit
    return seconds if math.isfinite(seconds) else None
