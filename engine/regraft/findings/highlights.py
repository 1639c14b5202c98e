"""Which mutations a typed gene name means, and where they lie in each tree."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress, count, islice
from typing import NamedTuple

import numpy as np

from regraft.base.errors import RegraftError
from regraft.findings.places import place_of
from regraft.model.genes import NO_GENES, gene_event
from regraft.model.labels import sorted_labels
from regraft.model.shares import are_clonal
from regraft.prepare import Prepared
from regraft.prepare.spelling import genes_in
from regraft.results import naming
from regraft.results.clone_names import CloneName
from regraft.results.clone_points import CloneAccount
from regraft.results.notable import share_range
from regraft.results.positions import CONFLICTS, GivenTree, Positions
from regraft.results.respellings import respellings_of
from regraft.wording.phrases import CROWD
from regraft.wording.trace import Trace, trace

MOST_GENES = 1_000
MOST_PLACED = 200
MOST_SAMPLES = 4  # of more, a row gives only the range
_MOST_RIVALS = 3
_MOST_VARIANTS = 6

# KRAS-AS1 and the like are genes of their own, so such an ending belongs to the word before it.
_WORD = re.compile(r"[^\W_]+(?:-(?:as\d*|it\d+|ot\d+|dt)(?![^\W_]))?")
_VARIANT_PREFIX = re.compile(r"(?<![^\W_])[pcg]\.")
_SHORTEST_SIMILAR = 3


class Placing(NamedTuple):
    """Where a mutation lies in each tree, and against which others the trees conflict on that."""

    label: str
    a: Trace
    b: Trace
    disputed: Trace


def matches(prepared: Prepared, highlight: str | Iterable[str]) -> dict[str, list[str]]:
    """For each gene as typed, the labels of either tree that belong to it."""
    if not (typed := typed_genes(highlight)):
        return {}
    table = genes_in(side.tree for side in prepared.sides.values())
    found = labels_of_genes(typed, _all_labels(prepared), table, prepared.mutations)

    def rank(label: str) -> tuple[bool, bool]:
        """What was compared leads, and a loss follows the mutations."""
        return naming.is_loss(prepared, label), label not in prepared.unit_of

    return {gene: sorted(sorted_labels(labels), key=rank) for gene, labels in found.items()}


def labels_of_genes(
    highlight: str | Iterable[str],
    labels: Sequence[str],
    genes: Mapping[str, str] = NO_GENES,
    mutations: Mapping[str, str] = NO_GENES,
) -> dict[str, list[str]]:
    """For each gene as typed, those of the labels that belong to it.

    `genes` is a table's gene for each label. A loss or a copy answers to the name that
    `mutations` gives it, and not to "lost" or "copy".

    >>> labels_of_genes("kras", ["KRAS_p.G12V", "KRAS-AS1", "12:25"], {"12:25": "KRAS"})
    {'kras': ['KRAS_p.G12V', '12:25']}
    """
    if not (typed := typed_genes(highlight)):
        return {}
    stems = [next(iter(_spaced(gene).split()), gene.casefold()) for gene in typed]
    has_stem = re.compile("|".join(map(re.escape, stems))).search
    names = [mutations.get(label, label) for label in labels] if mutations else labels
    texts = [f"{genes[x]} {x}" if x in genes else x for x in names] if genes else names
    candidates = [
        (labels[at], (names[at].casefold(), labels[at].casefold()), _spaced(texts[at]))
        for at in compress(count(), map(has_stem, map(str.casefold, texts)))
    ]
    found = {}
    for gene in typed:
        words = _spaced(gene)
        # One letter or a bare number could be any part of a name, so it must be the whole.
        partial = len(words.strip()) > 1 and any(map(str.isalpha, words))
        found[gene] = [
            label
            for label, whole, text in candidates
            if gene.casefold() in whole or (partial and words in text)
        ]
    return found


def typed_genes(highlight: str | Iterable[str]) -> list[str]:
    """The distinct genes in `"KRAS, TP53"` or `["KRAS", "TP53"]`."""
    if not isinstance(highlight, Iterable) or isinstance(highlight, bytes):
        raise RegraftError("`highlight` must list genes, such as ['KRAS', 'TP53'].")
    given = highlight.split(",") if isinstance(highlight, str) else highlight
    if isinstance(highlight, set | frozenset):
        given = sorted(highlight, key=str)
    genes: dict[str, str] = {}
    for gene in filter(None, (str(gene).strip() for gene in given)):
        genes.setdefault(gene.casefold(), gene)
    if len(genes) > MOST_GENES:
        raise RegraftError(f"At most {MOST_GENES:,} genes can be highlighted, not {len(genes):,}.")
    return list(genes.values())


def placed(
    positions: Positions, found: dict[str, list[str]], clones: CloneAccount | None, clonal: float
) -> list[Placing]:
    """Each gene's first label, and then the other labels."""
    if not positions.wanted:
        return []
    trees = positions.a, positions.b
    nodes = [tree.nodes_of(positions.wanted) for tree in trees]
    firsts = [labels[0] for labels in found.values() if labels]
    labels = dict.fromkeys([*firsts, *(label for labels in found.values() for label in labels)])
    respelt = ([pair.a, pair.b] for pair in respellings_of(positions.prepared))
    kin = [*found.values(), *respelt, *naming.near_misses(positions.prepared)]
    alike = [(set(labels), labels) for labels in kin]
    placings = []
    for label in islice(labels, MOST_PLACED):
        related = [other for members, labels in alike if label in members for other in labels]
        a, b = (
            _place(positions, tree, held[label], label, clonal)
            if label in held
            else _no_place(positions, label, (x for x in related if x in tree.node_with))
            for tree, held in zip(trees, nodes, strict=True)
        )
        placings.append(Placing(label, a, b, _disputed(positions, clones, label, a, b)))
    return placings


def absent(positions: Positions, found: dict[str, list[str]]) -> Trace | None:
    genes = [gene for gene, labels in found.items() if not labels]
    if not genes:
        return None
    # Whoever asks for KRAS G12D must hear of KRAS G12V, and of a plain KRAS.
    words = {word for gene in genes for word in _spaced(gene).split()}
    stems = [word for word in words if len(word) >= _SHORTEST_SIMILAR]
    labels = _all_labels(positions.prepared)
    similar = [
        label
        for label in labels
        if label not in positions.wanted and any(stem in label.casefold() for stem in stems)
    ]
    return trace(
        "finding-absent",
        genes=positions.named(genes),
        similar=positions.named(sorted_labels(similar)),
        unnamed=bool(labels)
        and naming.lack_gene_names(labels)
        and not any(side.tree.genes for side in positions.prepared.sides.values())
        and not naming.lack_gene_names(genes),
    )


def _disputed(
    positions: Positions, clones: CloneAccount | None, label: str, a: Trace, b: Trace
) -> Trace:
    prepared = positions.prepared
    unit = prepared.unit_of.get(label)
    if unit is None:
        return trace("finding-not-compared")
    first, second = a.evidence, b.evidence
    shares = first["shares"], second["shares"]
    clonal_in_one = all(shares) and shares[0]["clonal"] != shares[1]["clonal"]
    rivals = positions.with_pattern(unit, *CONFLICTS)
    if clones:
        nodes = positions.a.node_of[rivals[prepared.is_main[rivals]]].tolist()
        own = positions.a.node_of.item(unit)
        others = [node for node in dict.fromkeys(nodes) if node != own]
        return trace(
            "finding-gene-clone",
            stray=not prepared.is_main[unit],
            moved=any(one.unit == unit for one in clones.moved),
            others=[clones.clone(0, node) for node in others[:_MOST_RIVALS]],
            count=len(others),
            divided=own in nodes,
            trees=[] if clones.are_numbered_alike else clones.trees[:1],
            lost=first["lost"] != second["lost"],
            clonal_in_one=clonal_in_one,
        )
    return trace(
        "finding-disputed",
        others=positions.group(rivals),
        lost_in_one=first["lost"] != second["lost"],
        trunk_in_one=first["place"]["trunk"] != second["place"]["trunk"],
        clonal_in_one=clonal_in_one,
        set_aside=any(side.set_aside for side in prepared.sides.values()),
    )


def _place(positions: Positions, given: GivenTree, node: int, label: str, clonal: float) -> Trace:
    prepared, tree, size = positions.prepared, given.tree, len(given.labels[node])
    mutation, is_loss = prepared.mutations.get(label, label), naming.is_loss(prepared, label)
    named = None
    if size > CROWD and (number := tree.clone_name(node)) is not None:
        named = CloneName(number=number, size=size, gene=None, label=label)
    shares, is_lost = None, not is_loss and given.loses(node, mutation)
    if (cumulative := tree.cumulative_shares) is not None:
        in_all = cumulative[node] if is_loss else np.array([*tree.share(mutation).values()])
        is_copy = label != mutation and sum(mutation in held for held in tree.labels) > 1
        row = cumulative[node] if is_copy and not is_lost else in_all
        each = zip(tree.samples, row.tolist(), strict=True) if len(row) <= MOST_SAMPLES else ()
        shares = {
            **share_range(row),
            "each": list(map(list, each)),
            "clonal": None if is_loss else bool(are_clonal(row, clonal)),
        }
        if is_copy and not is_loss:
            shares["all_copies"] = share_range(in_all)
    return trace(
        "finding-place",
        place=place_of(positions, given, [node]),
        clone=size,
        lost=is_lost,
        named=named,
        shares=shares,
        variants=[] if is_loss else _variants(given, node, mutation),
    )


def _variants(given: GivenTree, node: int, mutation: str) -> list[str]:
    """The file's own labels, where matching by gene has put the gene in their place."""
    if (tree := given.before_matching) is None:
        return []
    gene = mutation.casefold()
    own = (x for x in tree.labels[node] if (gene_event(x, tree.genes) or "").casefold() == gene)
    return [label for label in own if label != mutation][:_MOST_VARIANTS]


def _no_place(positions: Positions, label: str, related: Iterable[str]) -> Trace:
    """A tree that lacks this label must not seem to lack the gene, if it has the like."""
    prepared = positions.prepared
    instead = [other for other in dict.fromkeys(related) if not naming.is_loss(prepared, other)]
    return trace(
        "finding-no-place", loss=naming.is_loss(prepared, label), instead=positions.named(instead)
    )


def _all_labels(prepared: Prepared) -> list[str]:
    return [*prepared.unit_of, *naming.set_aside(prepared)]


def _spaced(name: str) -> str:
    """The name's words with a space on either side of each: `KRAS_p.G12V` is ` kras g12v `."""
    return f" {' '.join(_WORD.findall(_VARIANT_PREFIX.sub('', name.casefold())))} "
