"""Small pieces of English that many sentences share."""

from collections.abc import Mapping, Sequence
from typing import Any

ORDINAL = {"a": "first", "b": "second"}
OTHER = {"a": "b", "b": "a"}

# {"labels": the first few, "count": how many in all}, and "names" if some are shown shorter.
# A crowd that is whole clones has their numbers as "clones", and "landmark" if its first label is
# worth naming.
Group = Mapping[str, Any]
Tally = Mapping[str, int]

# A caller that wants to style the names wraps each label in these before wording it.
NAME_START, NAME_END = "\x02", "\x03"

_MOST_NAMES = 3
CROWD = 12  # more mutations than this are not told by their names
_MOST_CHARACTERS = 36

_KINDS = {"mutations": "mutation", "losses": "loss", "repeats": "repeat"}


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """`1 label`, `1,200 labels`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def agreeing(number: int, singular: str, plural: str) -> str:
    """The word that goes with a count: `agreeing(2, "is", "are")`."""
    return singular if number == 1 else plural


def listed(items: Sequence[str], most: int = 6, total: int | None = None) -> str:
    """`A, B and C`, or `A, B and 7 more`. `total` is the full count if `items` is a sample."""
    total = len(items) if total is None else total
    shown = list(items[:most])
    if total > len(shown):
        shown.append(f"{total - len(shown):,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def names(group: Group, most: int = _MOST_NAMES) -> str:
    """`KRAS, TP53 and 4 others`. Bare numbers are introduced, lest they be taken for counts."""
    labels, count = group.get("names", group["labels"]), group["count"]
    if count > max(CROWD, most):
        return _crowd(group)
    shown = labels[: most + 1 if count == most + 1 else most]  # all, if one more does it
    room = _MOST_CHARACTERS * most / _MOST_NAMES
    while len(shown) > 1 and sum(len(_bare(label)) for label in shown) > room:
        shown = shown[:-1]
    if count == len(labels) == len(shown) + 1:  # "and 1 other" would save little, and tell less
        shown = labels
    rest = [counted(count - len(shown), "other")] if count > len(shown) else []
    text = listed([*shown, *rest], most=len(shown) + 1)
    return f"{agreeing(count, 'mutation', 'mutations')} {text}" if _is_numbered(group) else text


def _crowd(group: Group) -> str:
    """Of a crowd, a few names would tell nothing. Its clones do, or else its size and one name."""
    first = group.get("names", group["labels"])[0]
    many = counted(group["count"], "mutation")
    if numbers := group.get("clones"):
        landmark = f" (with {first})" if group["landmark"] else ""
        noun = agreeing(len(numbers), "clone", "clones")
        return f"the {many} of {noun} {listed(numbers)}{landmark}"
    return f"{many} such as {'number ' if _bare(first).isdigit() else ''}{first}"


def opening(group: Group, most: int = _MOST_NAMES) -> str:
    """`names` at the start of a sentence. A mutation's own name keeps its case."""
    text = names(group, most)
    return capital(text) if _is_numbered(group) or "clones" in group else text


def tallied(tally: Tally) -> str:
    """`6 mutations and 3 losses`."""
    return listed([counted(tally[kind], one, kind) for kind, one in _KINDS.items() if tally[kind]])


def _is_numbered(group: Group) -> bool:
    return all(_bare(name).isdigit() for name in group.get("names", group["labels"])[:_MOST_NAMES])


def _bare(label: str) -> str:
    return label.strip(NAME_START + NAME_END)
