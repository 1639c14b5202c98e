"""The questions that a result answers, each as a sentence and a list.

A kind's module here has `TOPICS`, with the default first. It may have `summary(result, question)`,
to lead in place of the result's own, and `member(result, name, question)`, for the comparison
behind one of its rows. Every kind also answers `DEFAULT_TOPICS`, and `trees.TOPICS` if its trees
are at hand.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from regraft.base.errors import RegraftError
from regraft.render import kinds
from regraft.render.topics import trees
from regraft.render.topics.parts import Explanation, Query, Topic, listing
from regraft.results.comparison import Comparison
from regraft.wording.trace import Trace


def notes_of(results: Sequence[Any]) -> list[Trace]:
    """Each note of these results of one run, once, but for the warnings that lead the first."""
    found: list[Trace] = []
    for result in results:
        told = [*found, *getattr(results[0], "warnings", ())] if result is not results[0] else []
        found += [note for note in result.notes if note not in told]
    return found


# These take all the results of one run.
DEFAULT_TOPICS: dict[str, Topic] = {
    "rows": listing(lambda results: results[0].to_rows()),
    **dict.fromkeys(("notes", "caveats", "findings"), listing(notes_of)),
}


def topic_names() -> list[str]:
    """Every topic of any kind."""
    own = (name for kind in kinds.KINDS.values() for name in getattr(kind.topics, "TOPICS", ()))
    return list(dict.fromkeys([*own, *trees.TOPICS, *DEFAULT_TOPICS]))


def topics_of(results: Sequence[object], question: Query) -> dict[str, tuple[Topic, object]]:
    """Each topic of these results of one run, with the first of them that answers it."""
    found: dict[str, tuple[Topic, object]] = {}
    for topics, subject in _tables(results, question):
        for name, topic in topics.items():
            found.setdefault(name, (topic, subject))
    return found


def explained(results: Sequence[object], about: str, question: Query) -> Explanation:
    """The answer to one of `topics_of`.

    >>> import regraft
    >>> explained([regraft.compare("((C)B)A;", "(B,C)A;")], "exceptions", Query()).items
    ['C']
    """
    topic, subject = topics_of(results, question)[about]
    answer = topic(subject, question)
    if answer.summary is None:
        return answer._replace(summary=summary_of(results[0], question))
    return answer


def summary_of(result: Any, question: Query) -> str | Trace:
    """What every answer about a result leads with."""
    own = getattr(_module_of(result), "summary", None)
    said: str | Trace = own(result, question) if own else result.summary
    return said


def has_members(result: object) -> bool:
    return hasattr(_module_of(result), "member")


def member_of(result: object, name: str, question: Query) -> Comparison:
    """The comparison behind the row of this name."""
    if not has_members(result):
        raise RegraftError("This result has no rows that are comparisons.")
    comparison: Comparison = _module_of(result).member(result, name, question)
    return comparison


def _module_of(result: object) -> Any:
    kind = kinds.kind_of(result)
    return kind and kind.topics


def _tables(
    results: Sequence[object], question: Query
) -> Iterator[tuple[dict[str, Topic], object]]:
    for result in results:
        yield getattr(_module_of(result), "TOPICS", {}), result
    if results:
        yield DEFAULT_TOPICS, results
    if question.groups:
        yield trees.TOPICS, question.groups
