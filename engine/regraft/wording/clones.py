"""A clone's name in words."""

from collections.abc import Mapping
from typing import Any

from regraft.wording.phrases import capital, counted, names

# As `regraft.results.clone_names.name_clone` gives it.
Clone = Mapping[str, Any]


def clone_title(clone: Clone) -> str:
    """`clone 4`; without a number, `the clone of TP53`, or just `TP53` if it holds no more."""
    if clone["number"] is not None:
        return f"clone {clone['number']}"
    return _landmark(clone) if clone["size"] == 1 else f"the clone of {_landmark(clone)}"


def clone_in_full(clone: Clone) -> str:
    """`clone 4 (303 mutations, with TP53)`."""
    title, is_numbered = clone_title(clone), clone["number"] is not None
    if clone["size"] == 1:
        return f"{title} ({_landmark(clone)})" if is_numbered else title
    gene = f", with {clone['gene']}" if is_numbered and clone["gene"] else ""
    return f"{title} ({counted(clone['size'], 'mutation')}{gene})"


def clone_with_gene(clone: Clone) -> str:
    """`clone 4 (with TP53)`, for a clone of both trees, whose size may be another in each."""
    if clone["number"] is None or clone["size"] == 1:
        return clone_title(clone) if clone["number"] is None else clone_in_full(clone)
    return clone_title(clone) + (f" (with {clone['gene']})" if clone["gene"] else "")


def clone_of_tree(clone: Clone, tree: str | None) -> str:
    """`clone 4 of B (303 mutations)`, where the trees number their clones differently."""
    if tree is None or clone["number"] is None:
        return clone_in_full(clone)
    title = clone_title(clone)
    return clone_in_full(clone).replace(title, f"{title} of {tree}", 1)


def stands_for(mutations: int, clone: Clone) -> bool:
    """Whether so many of a clone's mutations, a third or more, may go by its name.

    A few that are scattered into a clone which only one tree has are all that it shares.
    """
    return bool(3 * mutations >= clone["size"])


def clone_opening(clone: Clone) -> str:
    """`clone_in_full` at the start of a sentence. A mutation's own name keeps its case."""
    text = clone_in_full(clone)
    return text if clone["number"] is None and clone["size"] == 1 else capital(text)


def clone_row(clone: Clone) -> str:
    """`Clone 4 · 303 mutations · TP53`, for a picture."""
    size = counted(clone["size"], "mutation")
    if clone["number"] is None:
        landmark = clone["gene"] or clone["label"]
        return landmark if clone["size"] == 1 else f"Clone of {landmark} · {size}"
    title = capital(clone_title(clone))
    if clone["size"] == 1:
        return f"{title} · {clone['gene'] or clone['label']}"
    return " · ".join(filter(None, [title, size, clone["gene"]]))


def _landmark(clone: Clone) -> str:
    return names({"labels": [clone["gene"] or clone["label"]], "count": 1})
