"""Keeping an answer within its size. A list is whole or absent, so a cut one never looks whole."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from regraft import RegraftError, Trace
from regraft.render.topics.parts import Item, Row
from regraft_server import limits
from regraft_server.answers import result_bytes
from regraft_server.worker.lines import brief, line, tidied

Answer = dict[str, Any]

_LEAST_BYTES_AN_ITEM = 4


@dataclass(frozen=True, eq=False)
class Portion:
    """Something that an answer can do without.

    Attributes:
        key: its place in the answer, such as "rearrangement.conserved".
        items: what is counted, and shown in part, if it is left out.
        get: the way to get it then.
        build: its value; by default the items themselves.
        companions: other keys and values, which come and go with this one.
        share: of the room that is left, how much its first items may take.
        unpaged: no tool pages it, so a larger `max_bytes` is advised if that would do.
    """

    key: str
    items: Sequence[Item]
    get: str
    build: Callable[[], Any] | None = None
    companions: Callable[[], Answer] = dict
    share: float = 0.3
    unpaged: bool = False

    @cached_property
    def values(self) -> Answer:
        return self.companions() | {self.key: self.build() if self.build else list(self.items)}

    def note(self, first: Sequence[str], *, room_helps: bool = False) -> Answer:
        key = " and ".join([*self.companions(), self.key])
        shown = {"first": list(first)} if first else {}
        more = f", or call again with max_bytes={limits.ANSWER_BYTES}"
        get = self.get + more * (self.unpaged and room_helps)
        return {"key": key, "total": len(self.items), **shown, "get": get}


def ask(about: str) -> str:
    """The way to get a list that was left out."""
    return f"explain_comparison about={about}"


def traces_part(key: str, traces: Sequence[Trace], share: float = Portion.share) -> Portion:
    """Sentences, which explain_comparison pages under the last word of the key."""
    get = ask(key.rpartition(".")[2])
    return Portion(key, traces, get, lambda: list(map(brief, traces)), share=share)


def rows_part(key: str, rows: Sequence[Row], share: float = Portion.share) -> Portion:
    """Rows of a topic, which explain_comparison pages under the last word of the key."""
    return Portion(key, rows, ask(key.rpartition(".")[2]), lambda: tidied(rows), share=share)


def text_part(key: str, text: str, get: str) -> Portion:
    """A text, which is counted in characters and never shown in part."""
    return Portion(key, text, get, lambda: text, share=0, unpaged=True)


def fitted(answer: Answer, parts: Sequence[Portion], most_bytes: int) -> Answer:
    """The answer with as many of the parts as fit, the earlier first, and the rest `omitted`."""
    possible = [part for part in parts if _could_fit(part, most_bytes)]
    omitted: dict[Portion, Sequence[str]] = {part: () for part in parts if part not in possible}

    def composed(left_out: dict[Portion, Sequence[str]]) -> Answer:
        result = answer
        for part in parts:
            if part not in left_out:
                for key, value in part.values.items():
                    result = _with(result, key, value)
        notes = [p.note(left_out[p], room_helps=room_helps) for p in parts if p in left_out]
        return result | ({"omitted": notes} if notes else {})

    def showing(part: Portion, first: Sequence[str]) -> Answer:
        return composed(omitted | {part: first})

    room_helps = False
    if all(_could_fit(part, limits.ANSWER_BYTES) for part in parts):
        size = result_bytes(whole := composed({}))
        if size < most_bytes:
            return whole
        room_helps = size < limits.ANSWER_BYTES
    omitted |= {p: () for p in possible if result_bytes(p.values) > result_bytes(p.note(()))}
    for part in [part for part in parts if part in omitted]:
        others = {other: first for other, first in omitted.items() if other is not part}
        if part in possible and result_bytes(composed(others)) < most_bytes:
            omitted = others
        elif part.share:
            used = result_bytes(composed(omitted))
            room = used + part.share * (most_bytes - used)
            omitted[part] = _first_lines(part.items, partial(showing, part), room)
    return composed(omitted)


def paged(answer: Answer, items: Sequence[Item], offset: int, most_bytes: int) -> Answer:
    """The answer with as many `items` from `offset` as fit, and `next_offset` if more follow."""
    if offset and offset >= len(items):
        raise RegraftError(f"offset must be below {len(items):,}, which is the number of items.")

    def page(lines: Sequence[str]) -> Answer:
        end = offset + len(lines)
        more = {"next_offset": end} if end < len(items) else {}
        return answer | {"total": len(items), "offset": offset, "items": list(lines), **more}

    rest = items[offset:]
    return page(_first_lines(rest, page, most_bytes) or [line(item) for item in rest[:1]])


def _could_fit(part: Portion, most_bytes: int) -> bool:
    least = 2 if isinstance(part.items, str) else _LEAST_BYTES_AN_ITEM
    return least * len(part.items) < most_bytes


def _first_lines(
    items: Sequence[Item], answer_with: Callable[[Sequence[str]], Answer], most_bytes: float
) -> list[str]:
    lines: list[str] = []
    written = 0
    for item in items:
        if written > most_bytes:
            break
        lines.append(line(item))
        written += 2 * len(lines[-1]) + _LEAST_BYTES_AN_ITEM

    def size(count: int) -> int:
        return result_bytes(answer_with(lines[:count]))

    return lines[: bisect_right(range(1, len(lines) + 1), most_bytes - 1, key=size)]


def _with(answer: Answer, key: str, value: Any) -> Answer:
    outer, _, inner = key.partition(".")
    return answer | {outer: answer[outer] | {inner: value} if inner else value}
