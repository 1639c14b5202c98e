"""What a topic takes and gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.measures.table import TABLE
from regraft.model.shares import CLONAL
from regraft.model.tree import Tree
from regraft.results.script import Edit
from regraft.wording.trace import Trace

Row = dict[str, Any]
Item = str | Trace | Edit | Row
# Under a name such as "the first tree" or a file's, one tree or a set of candidates.
Groups = Mapping[str, Sequence[Tree]]


class Prose(str):
    """Words in a row. Any other text there is a name, which may be shortened to fit."""


@dataclass(frozen=True)
class Query:
    """What was asked, beside the topic's name.

    Attributes:
        groups: the trees that the result is about, as they were compared.
        label, other_label: a mutation, a gene, or a clone as its tool calls it.
        is_continued: an earlier page was given, so a list must not be searched for anew.
        posterior: gives all the trees of the file that two compared trees came from.
    """

    groups: Groups = field(default_factory=dict)
    about: str | None = None
    label: str | None = None
    other_label: str | None = None
    step: int | None = None
    highlight: str = ""
    clonal: float = CLONAL
    tree_names: Sequence[str | None] = (None, None)
    alternatives: int = 5
    time_limit: float = DEFAULT_TIME_LIMIT
    is_continued: bool = False
    posterior: Callable[[], Sequence[Tree]] = tuple


class Explanation(NamedTuple):
    """Without a `summary`, the result's own leads. `found` is a copy of it that holds new work."""

    items: Sequence[Item]
    summary: str | Trace | None = None
    found: object = None


Topic = Callable[[Any, Query], Explanation]


def listing(items: Callable[[Any], Sequence[Item]]) -> Topic:
    """A topic that is one list of the result, whatever else is asked."""
    return lambda result, _: Explanation(items(result))


def meaning(measure: str) -> Prose:
    """What a figure is, lest a count of differences be taken for an accuracy."""
    return Prose(f"{TABLE[measure].meaning} ({TABLE[measure].scale})")
