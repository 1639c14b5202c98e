"""The engine's sentences and figures, and users' labels, as lines of bounded length."""

import json
from hashlib import blake2b
from typing import Any

from regraft import Trace
from regraft.render.topics.parts import Item, Prose
from regraft.results.script import Edit
from regraft_server.answers import as_text

_USUAL_LINE, _LONGEST_LINE = 700, 2_000
_LABEL_LENGTHS = (120, 40)
_DIGITS = 4


def clipped(text: str, most: int = _LABEL_LENGTHS[0]) -> str:
    """The text within `most` bytes of escaped JSON, with a checksum in place of its middle.

    Two labels must not come out alike, or a sentence would speak of them as one.
    """
    if len(text) <= most and len(json.dumps(text)) <= most:
        return text
    checksum = blake2b(text.encode(errors="surrogatepass"), digest_size=3).hexdigest()
    kept = min(most, len(text)) // 2
    while len(json.dumps(short := f"{text[:kept]}…{checksum}…{text[-kept:]}")) > most and kept > 1:
        kept -= max(1, kept // 8)
    return min(text, short, key=lambda either: len(json.dumps(either[: 2 * most])))


def whole_line(summary: str | Trace) -> str:
    """A summary in the engine's very words, unless it is too long for that."""
    return str(summary) if len(json.dumps(str(summary))) <= _LONGEST_LINE else line(summary)


def rounded(value: float) -> float:
    """Only what is whole is shown so: a share of 0.99999 is not 1."""
    if value == int(value):
        return int(value)
    digits = _DIGITS
    while (short := round(value, digits)) == int(short) and short != value:
        digits += 1
    return short


def tidied(value: Any, most: int = _LABEL_LENGTHS[0]) -> Any:
    """A row as JSON values: its figures rounded, its sentences as text, its labels shortened."""
    if isinstance(value, float):
        return rounded(value)
    if isinstance(value, Trace):
        return Trace(value.code, _with_short_labels(value.evidence, most)).sentence
    if isinstance(value, list | tuple):
        return [tidied(member, most) for member in value]
    if isinstance(value, dict):
        return {tidied(key, most): tidied(member, most) for key, member in value.items()}
    return _with_short_labels(value, most)


def line(item: Item) -> str:
    """An item in words. Long labels give way before any other word does."""
    return Prose(_in_words(item))


def _in_words(item: Item) -> str:
    if isinstance(item, Edit):
        return f"{item.number}. {line(item.trace)}"
    if isinstance(item, str):
        return clipped(item, _LONGEST_LINE)
    if isinstance(item, Trace) and len(json.dumps(text := item.sentence)) <= _LABEL_LENGTHS[0]:
        return text  # too short to hold a long label
    for most in _LABEL_LENGTHS:
        short = tidied(item, most)
        text = short if isinstance(short, str) else "; ".join(_fields(short))
        if len(json.dumps(text)) <= _USUAL_LINE:
            break
    return clipped(text, _LONGEST_LINE)


def brief(trace: Trace) -> dict[str, str]:
    """A trace as in the whole result, without the evidence that its sentence repeats."""
    return {"code": trace.code, "sentence": line(trace)}


def _fields(record: dict[str, Any]) -> list[str]:
    return [f"{key}: {v if isinstance(v, str) else as_text(v)}" for key, v in record.items()]


def _with_short_labels(value: Any, most: int) -> Any:
    if isinstance(value, str):
        return clipped(value, _LONGEST_LINE if isinstance(value, Prose) else most)
    if isinstance(value, list | tuple):
        return [_with_short_labels(member, most) for member in value]
    if isinstance(value, dict):
        return {_with_short_labels(k, most): _with_short_labels(v, most) for k, v in value.items()}
    return value
