"""The editor's state in a kernel: one change at a time, and the full search in the background."""

import atexit
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from regraft.base.errors import RegraftError
from regraft.editor.answer import Answer
from regraft.editor.history import History, Moment
from regraft.editor.requests import respond
from regraft.editor.scene import scene_of
from regraft.editor.state import EditorState, searched, with_answer, with_history
from regraft.results.comparison import Comparison

# The picture of an edit leaves first, and a burst of edits starts only the last search.
_HEAD_START = 0.1
_QUIET_SPELL = 1.5
_PATIENCE_AT_EXIT = 10.0
_LONGEST_STANDSTILL = 0.3


@dataclass(frozen=True)
class Listeners:
    """Who hears of a new scene, of a change to the trees, and of a pause in the editing."""

    show: Callable[[dict[str, Any]], None]
    changed: Callable[[Moment, Moment], None]
    quiet: Callable[[], None]


class Workbench:
    """Cells, the browser and the search each call from a thread of their own, hence the lock."""

    def __init__(self, state: EditorState, listeners: Listeners) -> None:
        self.state = state
        self._listeners = listeners
        self.lock = threading.RLock()
        self.right_of_way = _RightOfWay()
        self._background = _Background(self)
        self._pause = threading.Timer(_QUIET_SPELL, listeners.quiet)

    @property
    def history(self) -> History:
        return self.state.history

    def start(self) -> None:
        with self.lock:
            self._show()
            self._background.resume()

    def ask(self, name: str, arguments: Mapping[str, Any]) -> Any:
        """The reply to one of the page's requests."""
        replies = []

        def step(state: EditorState) -> EditorState:
            state, reply = respond(state, name, arguments)
            replies.append(reply)
            return state

        self.apply(step)
        return replies[0]

    def change(self, step: Callable[[History], History]) -> None:
        self.apply(lambda state: with_history(state, step(state.history)))

    def apply(self, step: Callable[[EditorState], EditorState]) -> None:
        """If `step` raises, nothing has changed."""
        with self.lock, self.right_of_way.taken():
            before, after = self.state, step(self.state)
            if after is before:
                return
            is_new_question = after.answer.ticket != before.answer.ticket
            if is_new_question:
                self.abandon()
            self.state = after
            if is_new_question:
                self._background = _Background(self)
            self.start()
        if after.history is not before.history:
            self._listeners.changed(before.history.now, after.history.now)

    def wait(self, seconds: float | None = None) -> None:
        self._background.answered.wait(seconds)

    def abandon(self) -> None:
        self._background.abandoned.set()
        self._pause.cancel()

    def final(self) -> Comparison:
        """The finished comparison. If a drag ends the search meanwhile, that of the new trees."""
        while True:
            with self.lock:
                background = self._background
            background.answered.wait()
            with self.lock:
                if background is not self._background:
                    continue
                if not self.state.answer.finished:  # the editor was closed
                    self.state = with_answer(self.state, searched(self.state))
                answer = self.state.answer
            if answer.problem:
                raise RegraftError(answer.problem)
            return answer.so_far()

    def _show(self) -> None:
        self._listeners.show(scene_of(self.state))
        self._pause.cancel()
        self._pause = threading.Timer(_QUIET_SPELL, self._listeners.quiet)
        self._pause.daemon = True
        self._pause.start()


class _Background:
    """The work that one question is owed: its search, and then perhaps its line on chance."""

    def __init__(self, bench: Workbench) -> None:
        self._bench, self._is_working = bench, False
        self.abandoned, self.answered = threading.Event(), threading.Event()
        if bench.state.answer.finished:
            self.answered.set()

    def resume(self) -> None:
        """Call it with the bench's lock held."""
        if self._bench.state.searching and not self._is_working:
            self._is_working = True
            _Worker(self._work, self.abandoned).start()

    def _work(self) -> None:
        try:
            if not self.abandoned.wait(_HEAD_START):
                while asked := self._owed():
                    self._hand_in(searched(asked, partial(self._is_unwanted, asked)))
        finally:
            self.answered.set()

    def _owed(self) -> EditorState | None:
        with self._bench.lock:
            state = self._bench.state
            self._is_working = state.searching and not self.abandoned.is_set()
            return state if self._is_working else None

    def _hand_in(self, found: Answer) -> None:
        if not self.abandoned.is_set():
            self._bench.apply(lambda state: with_answer(state, found))
        self.answered.set()

    def _is_unwanted(self, asked: EditorState) -> bool:
        self._bench.right_of_way.give()
        is_stopped = self._bench.state.answer.finished and not asked.answer.finished
        return is_stopped or self.abandoned.is_set()


class _RightOfWay:
    """A search stands still while a request is served, as the two share Python's one interpreter.

    Not for long, since the request may be waiting for a lock that the search holds.
    """

    def __init__(self) -> None:
        self._is_free, self._until = threading.Event(), 0.0

    @contextmanager
    def taken(self) -> Iterator[None]:
        self._until = time.monotonic() + _LONGEST_STANDSTILL
        self._is_free.clear()
        try:
            yield
        finally:
            self._is_free.set()

    def give(self) -> None:
        if (seconds := self._until - time.monotonic()) > 0:
            self._is_free.wait(seconds)


class _Worker(threading.Thread):
    def __init__(self, work: Callable[[], None], abandoned: threading.Event) -> None:
        super().__init__(target=work, daemon=True)
        self.abandoned = abandoned


@atexit.register
def _abandon_all() -> None:
    """A thread that is still inside the solver when Python exits would abort the process."""
    running = [thread for thread in threading.enumerate() if isinstance(thread, _Worker)]
    for thread in running:
        thread.abandoned.set()
    for thread in running:
        thread.join(_PATIENCE_AT_EXIT)
