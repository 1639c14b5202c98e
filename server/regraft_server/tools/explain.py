"""explain_comparison: one topic of what a handle holds, a page at a time."""

from dataclasses import replace

from regraft import RegraftError
from regraft.render import topics
from regraft_server import uris
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, paged
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import whole_line
from regraft_server.worker.results import kept_for, question_of

_IMPLIED = {"label": "label", "other_label": "order", "step": "step"}
_NEEDED = {
    "label": {"label": '"KRAS"'},
    "order": {"label": '"KRAS"', "other_label": '"TP53"'},
    "step": {"step": "2"},
}
_ANSWERED_FOR_A_LABEL = {
    *("conserved", "edits", "permutation", "edges", "findings", "cells", "mutations", "clones"),
    *("structure", "strays", "agreement", "exceptions", "patients"),
}
_TAKE_HIGHLIGHT = ("findings", "mutations", "cells", "structure")


def explain_comparison(call: Call) -> Answer:
    kept = kept_for(call)
    question = question_of(call, kept)
    known = topics.topics_of(kept.results, question)
    about = _topic(call, next(iter(known)))
    if about not in known:
        raise RegraftError(_no_such_topic(about, list(known), kept))
    if call["highlight"] and not (about in _TAKE_HIGHLIGHT and kept.groups):
        raise RegraftError(
            f"Ask one thing a call: highlight goes with about={' or '.join(_TAKE_HIGHLIGHT)}, on "
            "trees of one tumour. Otherwise ask about one gene with label."
        )
    items, summary, found = topics.explained(kept.results, about, question)
    assert summary is not None
    # Kept, so that later pages and reports go on from it. Other handles hold more than this.
    if found and (handle := call["handle"].strip()).startswith(uris.COMPARISON):
        call.replace(handle, replace(kept, results=(found,)))
    answer = {"about": about, "summary": whole_line(summary)}
    return paged(answer, items, call["offset"], call["max_bytes"])


def _no_such_topic(about: str, known: list[str], kept: Kept) -> str:
    if kept.results and topics.has_members(kept.results[0]):
        advice = "For one row's comparison, add # and the name to the handle."
    else:
        advice = "For two of its trees, give compare_trees the handle with #0, #1 and so on."
    said = f'This handle cannot answer about="{about}". It answers {", ".join(known)}.'
    return " ".join(filter(None, [said, kept.lacks, advice if kept.results or kept.trees else ""]))


def _topic(call: Call, default: str) -> str:
    """`label` and `step` name their own topic. An argument is never passed over in silence."""
    asked = {topic for name, topic in _IMPLIED.items() if call[name]}
    asked |= {call["about"]} if call["about"] else set()
    if call["label"]:
        asked -= _ANSWERED_FOR_A_LABEL
    if "order" in asked:
        asked -= {"label", "orders", "pairs"}
    if len(asked) > 1:
        raise RegraftError(
            'Ask one thing a call: label (as in "KRAS"), step (1 to 4), or about (as in "bound").'
        )
    if call["highlight"] and default not in _TAKE_HIGHLIGHT:
        default = "mutations"
    about: str = asked.pop() if asked else default
    for name, example in _NEEDED.get(about, {}).items():
        if not call[name]:
            raise RegraftError(f'about="{about}" needs the argument {name}, such as {example}.')
    return about
