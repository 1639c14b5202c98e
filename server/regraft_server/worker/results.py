"""What the argument `handle` stands for, and the question that a call puts to it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from regraft import RegraftError, Tree
from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.many.usual import posterior_of
from regraft.model.shares import checked_threshold
from regraft.render import topics
from regraft.render.topics.parts import Query
from regraft_server import uris
from regraft_server.worker.call import Call
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import whole_line
from regraft_server.worker.sources import argument, picked_trees, source

_OF_A_QUESTION = ("about", "label", "other_label", "step", "alternatives")


def kept_for(call: Call) -> Kept:
    """With `#`, a handle stands for one of its trees, or for the comparison behind a row."""
    given = call["handle"].strip()
    handle, mark, name = given.partition("#")
    with argument("handle"):
        if handle in uris.EXAMPLE_TREES:
            return Kept.of_trees(picked_trees(call, given))
        kept = call.fetch(handle)
        if not isinstance(kept, Kept):
            raise RegraftError("It is a rendered file's. Give the handle of the result itself.")
        if not mark:
            return kept
        if kept.results and topics.has_members(kept.results[0]):
            member = topics.member_of(kept.results[0], name, question_of(call, kept))
            return Kept.of_comparison(member)
        return Kept.of_trees(picked_trees(call, given))


def asked_in(call: Call) -> dict[str, Any]:
    """What the reader cares about, where the call says so."""
    asked = {"highlight": call["highlight"]} if call["highlight"] else {}
    if call["clonal"] is not None:
        asked["clonal"] = checked_threshold(call["clonal"])
    return asked


def question_of(call: Call, kept: Kept) -> Query:
    return Query(
        kept.groups,
        **{name: call[name] for name in _OF_A_QUESTION if call[name] is not None},
        **kept.asked | asked_in(call),
        time_limit=DEFAULT_TIME_LIMIT if call["time_limit"] is None else call["time_limit"],
        is_continued=bool(call["offset"]),
        posterior=partial(posterior_behind, call, kept),
    )


def summary_line(call: Call, kept: Kept) -> str:
    """What every answer about a result leads with."""
    return whole_line(topics.summary_of(kept.results[0], question_of(call, kept)))


def posterior_behind(call: Call, kept: Kept) -> Sequence[Tree]:
    """It is read again, and not kept: a posterior is large, and is seldom asked about."""
    if not kept.origin:
        return ()
    earlier, (first, second) = call.with_arguments(kept.origin), kept.trees
    try:
        every = posterior_of(first, second, lambda: source(earlier, earlier["tree_a"], "tree_a")[0])
    except RegraftError:  # the file or the handle has gone
        return ()
    return every if every and every[0].source == first.source else ()
