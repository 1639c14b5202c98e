"""`match`: labels that count as one mutation are given one spelling, before anything else."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal, get_args

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import Fact, fact
from regraft.model.genes import gene_event, gene_events, variant_key
from regraft.model.labels import sorted_labels
from regraft.model.tree import Tree
from regraft.prepare.renaming import renamed

Match = Literal["exact", "variant", "gene"]
MATCHES: tuple[Match, ...] = get_args(Match)
_SAMPLE = 10


def checked_match(match: object) -> Match:
    for known in MATCHES:
        if isinstance(match, str) and match == known:
            return known
    raise RegraftError(f"`match` must be 'exact', 'variant' or 'gene', not {quoted(match)}.")


def matched(trees: Sequence[Tree], match: str) -> tuple[list[Tree], list[Fact]]:
    """The trees with one spelling for each mutation, and notes of what was rewritten.

    The spellings depend on the labels and their genes alone, and not on the order of the trees.
    """
    clashing = _of_several_genes(trees)
    notes = []
    if clashing and checked_match(match) == "gene":
        trees = [
            renamed(tree, {x: gene_event(x, tree.genes) or x for x in clashing & tree.genes.keys()})
            for tree in trees
        ]
    elif clashing:
        label = sorted_labels(clashing)[0]
        given = sorted_labels({tree.genes[label] for tree in trees if label in tree.genes})
        notes.append(fact("genes-differ", label=label, genes=given[:2], count=len(clashing)))
    if checked_match(match) == "exact":
        return list(trees), notes
    labels = sorted_labels(labels_in(trees))
    events = {}
    if match == "gene":
        events = gene_events({tree.label_set for tree in trees}, genes_in(trees))
    spellings = defaultdict[str, list[str]](list)
    for label in labels:
        spellings[events[label].casefold() if label in events else variant_key(label)].append(label)
    table = {}
    for alike in spellings.values():
        chosen = min((events.get(label, label) for label in alike), key=_plainest)
        table.update({label: chosen for label in alike if label != chosen})
    if table:
        sample = {label: table[label] for label in sorted_labels(table)[:_SAMPLE]}
        notes.append(fact("matched", match=match, labels=sample, count=len(table)))
    if match == "gene" and (nameless := [label for label in labels if label not in events]):
        notes.append(fact("no-gene-named", labels=nameless[:_SAMPLE], count=len(nameless)))
    return [renamed(tree, table) for tree in trees], notes


def labels_in(trees: Iterable[Tree]) -> frozenset[str]:
    return frozenset().union(*(tree.label_set for tree in trees))


def genes_in(trees: Iterable[Tree]) -> dict[str, str]:
    """The genes that the trees' own tables give for their labels."""
    genes: dict[str, str] = {}
    for tree in trees:
        genes.update(tree.genes)
    return genes


def _of_several_genes(trees: Sequence[Tree]) -> set[str]:
    """The labels for which two trees' tables name different genes, as a run's own ids do."""
    first: dict[str, str] = {}
    return {
        label
        for tree in trees
        for label, gene in tree.genes.items()
        if first.setdefault(label, gene.casefold()) != gene.casefold()
    }


def _plainest(spelling: str) -> tuple[int, str]:
    return len(spelling), spelling
