"""What a typed name means in some trees: a label, a gene's labels, or a clone of their tool."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.model.genes import label_meant, labels_meant
from regraft.model.labels import names_a_clone, sorted_labels, without_clone_word
from regraft.model.tree import Tree
from regraft.prepare.spelling import genes_in, labels_in
from regraft.render.topics.parts import Groups
from regraft.wording.history import clone_title
from regraft.wording.trace import Trace, trace

_MOST_NAMED = 3


@dataclass(frozen=True)
class Meant:
    """One label; or, if `is_clone`, the node that each tree's own tool calls by this name."""

    name: str
    is_clone: bool = False

    @property
    def title(self) -> str:
        return clone_title(without_clone_word(self.name)) if self.is_clone else self.name

    def nodes_in(self, tree: Tree) -> list[int]:
        if self.is_clone:
            node = tree.find_clone(self.name)
            return [] if node is None else [node]
        return [node for node, labels in enumerate(tree.labels) if self.name in labels]

    def contents(self, trees: Sequence[Tree]) -> list[frozenset[str]]:
        """The distinct sets of labels that the trees have at its nodes."""
        held = (frozenset(tree.labels[x]) for tree in trees for x in self.nodes_in(tree))
        return list(dict.fromkeys(held))


def all_trees(groups: Groups) -> list[Tree]:
    return list(chain.from_iterable(groups.values()))


def clone_meant(typed: str, trees: Sequence[Tree]) -> Meant | None:
    """None if it is a label or a gene, which come first, or if it is not written as a clone is."""
    name = typed.strip()
    if labels_meant(typed, labels_in(trees), genes_in(trees)):
        return None
    if any(tree.find_clone(name) is not None for tree in trees):
        return Meant(name, is_clone=True)
    if not (names_a_clone(name) or name.isdigit()):
        return None
    # A label that only looks like the number is not suggested: Pairtree's clone 2 may hold s1.
    known = {x for tree in trees for x in map(tree.clone_name, range(len(tree))) if x}
    if known:
        advice = f"Their clones are {quoted_sample(sorted_labels(known))}."
    else:
        labels = quoted_sample(sorted_labels(labels_in(trees)))
        advice = f"Their files name no clones, so give a label of the clone. They have {labels}."
    raise RegraftError(f"No tree has a label or a clone {quoted(name)}. {advice}")


def one_meant(typed: str, trees: Sequence[Tree]) -> Meant:
    """Refuses a name that means nothing, or several labels."""
    return clone_meant(typed, trees) or Meant(_label(typed, trees))


def every_label_meant(typed: str, trees: Sequence[Tree]) -> list[str]:
    """A gene stands for each of its labels. Refuses a name that means none."""
    return labels_meant(typed, labels_in(trees), genes_in(trees)) or [_label(typed, trees)]


def how_taken(meant: Meant, trees: Sequence[Tree]) -> list[Trace]:
    """What a clone holds; and of a number that is a label, that a clone so numbered is another."""
    clone = Meant(meant.name, is_clone=True)
    if not (meant.is_clone or meant.name.isdigit()):
        return []
    contents = clone.contents(trees)
    if not meant.is_clone:
        differs = any(meant.name not in labels for labels in contents)
        return [trace("topic-label-not-clone", label=meant.name)] if differs else []
    if len(contents) > 1:
        return [trace("topic-clone-differs", clone=clone.title)]
    labels = sorted_labels(contents[0])
    return [
        trace(
            "topic-clone-holds", clone=clone.title, labels=labels[:_MOST_NAMED], count=len(labels)
        )
    ]


def _label(typed: str, trees: Sequence[Tree]) -> str:
    try:
        return label_meant(typed, labels_in(trees), genes_in(trees))
    except RegraftError as error:
        if "," not in typed:
            raise
        advice = "Give one label; for the order of two, add other_label."
        raise RegraftError(f"{error} {advice}") from None
