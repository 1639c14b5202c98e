"""The record of what was done to a tree. A step is a phrase, such as "moved KRAS under APC"."""

from collections.abc import Mapping, Sequence
from typing import Any

from regraft.base.facts import Fact
from regraft.model.labels import names_a_clone
from regraft.model.tree import Tree
from regraft.wording import sentence
from regraft.wording.phrases import counted, listed, tallied
from regraft.wording.registry import words

Node = Mapping[str, Any]  # as `Tree._described` gives it

_MOST_STEPS = 10
_MOST_RENAMES = 5
_LONGEST_LABEL = 60
_UNKNOWN = "edited in a way that is not recorded"


def steps(tree: Tree) -> list[str]:
    """A phrase for each step of the tree's history, the earliest first."""
    return list(map(step_phrase, tree.history))


def step_phrase(step: Fact) -> str:
    try:
        return sentence(step) if step.code.startswith("edit-") else _UNKNOWN
    except (LookupError, TypeError, ValueError, AttributeError):  # a later release stored it
        return _UNKNOWN


def is_edited(tree: Tree) -> bool:
    """Whether more was done to it than renames on loading."""
    return any(not step.evidence.get("on_loading") for step in tree.history)


def record(tree: Tree, most: int = _MOST_STEPS) -> str:
    """Where the tree came from, and what was done to it: "Read from a.nwk, then moved ..."."""
    phrases = steps(tree)
    if len(phrases) > most:
        phrases[most:] = [f"and {counted(len(phrases) - most, 'more step')}"]
    done = "; ".join(phrases)
    if tree.file is None:
        return f"Changed since it was given: {done}." if done else "As it was given."
    return f"Read from {tree.file}, then changed: {done}." if done else f"As read from {tree.file}."


def clone_title(name: str) -> str:
    """A tool's name for a clone, as a sentence has it: "clone 2", but "Cluster B" as it is."""
    return name if names_a_clone(name) else f"clone {name}"


def _short(label: str) -> str:
    """Long labels often differ only at one end, so both ends stay."""
    half = _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[:half]}…{label[1 - half :]}"


def _node(node: Node) -> str:
    labels, count = list(map(_short, node["labels"])), node["mutations"] + node["losses"]
    if count <= 1:
        return labels[0]
    tally = tallied({"mutations": node["mutations"], "losses": node["losses"], "repeats": 0})
    if node["clone"] is not None:
        held = f"{tally}, with {labels[0]}" if node["touched"] else tally
        return f"{clone_title(_short(node['clone']))} ({held})"
    if count <= len(labels):
        return f"the clone of {listed(labels)}"
    return f"the clone that holds {labels[0]} ({tally})"


@words("edit-moved")
def _moved(*, node: Node, parent: Node) -> str:
    return f"moved {_node(node)} under {_node(parent)}"


@words("edit-permuted")
def _permuted(*, nodes: Sequence[Node], count: int) -> str:
    if count == 2:
        return f"swapped {_node(nodes[0])} {_joining(nodes)} {_node(nodes[1])}"
    return f"exchanged the places of {listed(list(map(_node, nodes)), total=count)}"


def _joining(nodes: Sequence[Node]) -> str:
    """A clone's own name may hold an "and"."""
    return "with" if any(node["mutations"] + node["losses"] > 1 for node in nodes) else "and"


@words("edit-swapped")
def _swapped(*, first: str, second: str) -> str:
    return f"swapped {_short(first)} and {_short(second)}"


@words("edit-placed")
def _placed(*, label: str, where: str, node: Node) -> str:
    """`where` is "into", "above", "below", or "under" for a branch of its own."""
    if where == "under":
        return f"moved {_short(label)} alone under {_node(node)}"
    if where != "into":
        return f"placed {_short(label)} just {where} {_node(node)}"
    is_one = node["mutations"] + node["losses"] == 1
    return f"moved {_short(label)} into {'the clone of ' if is_one else ''}{_node(node)}"


@words("edit-put-as-other")
def _put_as_other(*, label: str, others: int = 0) -> str:
    if others:
        return f"put {_short(label)} and {counted(others, 'other')} where the other tree has them"
    return f"put {_short(label)} where the other tree has it"


@words("edit-clone-put-as-other")
def _clone_put_as_other(*, node: Node) -> str:
    return f"put {_node(node)} where the other tree has it"


@words("edit-added")
def _added(*, label: str, parent: Node) -> str:
    return f"added {_short(label)} under {_node(parent)}"


@words("edit-deleted")
def _deleted(*, node: Node) -> str:
    return f"deleted {_node(node)}"


@words("edit-label-deleted")
def _label_deleted(*, label: str) -> str:
    return f"deleted {_short(label)}"


@words("edit-renamed")
def _renamed(*, renames: Sequence[Sequence[str]], on_loading: bool) -> str:
    pairs = [f"{_short(old)} to {_short(new)}" for old, new in renames[:_MOST_RENAMES]]
    phrase = f"renamed {listed(pairs, total=len(renames))}"
    return f"{phrase} on loading" if on_loading else phrase


@words("edit-untold")
def _untold(*, phrase: str = _UNKNOWN) -> str:
    """Editor states of earlier releases hold a phrase, or nothing, in place of a step."""
    return str(phrase)
