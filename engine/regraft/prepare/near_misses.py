"""Unshared labels that may be one label spelt in two ways. They are pointed out, never merged."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

MOST_REPORTED = 50
_MOST_SEARCHED = 20_000
_LETTERS_CHECKED = range(4, 65)  # shorter names are a letter apart by chance


def near_misses(only_in_a: Sequence[str], only_in_b: Sequence[str]) -> list[list[str]]:
    """Pairs that differ in case, in `_` against `-`, or by one letter."""
    by_key = defaultdict[str, list[str]](list)
    for label in only_in_b[:_MOST_SEARCHED]:
        for key in _keys(_folded(label)):
            by_key[key].append(label)
    pairs = (
        [label, other]
        for label in only_in_a[:_MOST_SEARCHED]
        for other in dict.fromkeys(
            candidate for key in _keys(_folded(label)) for candidate in by_key.get(key, ())[:10]
        )
        if _is_near(_folded(label), _folded(other))
    )
    return list(islice(pairs, MOST_REPORTED))


def _folded(label: str) -> str:
    return label.casefold().replace("_", "-").replace(" ", "-")


def _keys(folded: str) -> Iterator[str]:
    """The label and each of its one-letter deletions: near labels have a key in common."""
    yield folded
    if len(folded) in _LETTERS_CHECKED and any(map(str.isalpha, folded)):
        for at in range(len(folded)):
            yield folded[:at] + folded[at + 1 :]


def _is_near(first: str, second: str) -> bool:
    if first == second:
        return True
    shorter, longer = sorted((first, second), key=len)
    at = next((i for i, letter in enumerate(shorter) if letter != longer[i]), len(shorter))
    same_length = len(shorter) == len(longer)
    rest = shorter[at + 1 :] if same_length else shorter[at:]
    if rest != longer[at + 1 :] or len(shorter) not in _LETTERS_CHECKED:
        return False
    # Another number is another mutation: s101 and s102, or s101 and s1011.
    beside = shorter[at] if same_length else shorter[max(0, at - 1) : at + 1]
    return not (longer[at].isdigit() and any(map(str.isdigit, beside)))
