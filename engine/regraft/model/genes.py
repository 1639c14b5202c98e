"""What a label says of its gene and its variant, and which labels a typed name means."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from types import MappingProxyType

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.model.genes_grammar import (
    AMINO_ACIDS,
    NUMBERED_GENE,
    PROTEIN_CHANGE,
    THREE_LETTERS,
    LabelParts,
    parts_of,
)
from regraft.model.labels import sorted_labels

NO_GENES: Mapping[str, str] = MappingProxyType({})
_LONGEST_IN_FULL = 20
_LONGEST_GENE = 3_000_000  # bases
_PROTEIN_WORD = rf"(?:{THREE_LETTERS}|[A-Z*])\d+[A-Za-z\d*=]*|\d+(?:fs|del|ins|dup)[A-Za-z\d*]*"
_SEPARATORS = r"(?:[\s_:.|,;/>()\[\]]|(?<=[^\W_])-(?=[^\W_]))+"
_COPY_NUMBER_EVENTS = ("loss", "gain", "LOH")
_SEX_CHROMOSOMES = {"23": "X", "24": "Y"}


def gene_of(label: str, genes: Mapping[str, str] = NO_GENES) -> str | None:
    """The gene that `genes` gives for a label, or else the one that it plainly names.

    >>> gene_of("chr1_226252135_H3F3A"), gene_of("RK26:17:7577120:C:T")
    ('H3F3A', None)
    """
    if label in genes:
        return genes[label]
    parts = parts_of(label)
    return parts.names[0] if len(parts.names) == 1 and not parts.name_before_locus else None


def copy_number_change(label: str) -> str | None:
    """`loss`, `gain` or `LOH` for a label such as `-EZH2`, `MYC CNA +` or `CNLOH FLT3`."""
    event = parts_of(label).event
    return event if event in _COPY_NUMBER_EVENTS else None


def gene_event(label: str, genes: Mapping[str, str] = NO_GENES) -> str | None:
    """The gene of a small variant, or the gene and its change in copy number, if both are plain.

    >>> gene_event("TP53_frameshift_deletion"), gene_event("Loss TP53"), gene_event("ALK fusion")
    ('TP53', 'TP53 loss', None)
    """
    gene = gene_of(label, genes)
    return _event_in(gene, parts_of(label)) if gene else None


def _event_in(gene: str, parts: LabelParts) -> str | None:
    # A label that does not hold its gene's name is an id, whose words need have no meaning.
    if parts.event == "unclear" or (parts.event == "other" and gene in parts.names):
        return None
    return f"{gene} {parts.event}" if parts.event in _COPY_NUMBER_EVENTS else gene


def well_named_gene(label: str, genes: Mapping[str, str] = NO_GENES) -> str | None:
    """The label's gene, if a reader may know it by its symbol: not a catalogue's number.

    >>> [well_named_gene(label) for label in ("KRAS p.G12D", "LOC101927", "m1033")]
    ['KRAS', None, None]
    """
    gene = gene_of(label, genes)
    if not gene or re.fullmatch(rf"{NUMBERED_GENE}|C[\dXY]+orf\d+|ENS[A-Z]*G\d.*", gene):
        return None
    return gene


def gene_events(
    label_sets: Collection[Collection[str]], genes: Mapping[str, str] = NO_GENES
) -> dict[str, str]:
    """`gene_event` for the labels of some trees, where a label's neighbours can tell more.

    A name that begins every label of a tree is a patient's or a sample's, and so is one that is
    found at places far apart. Names that differ from place to place are genes.
    """
    return {label: event for label, (_, event) in _genes_and_events(label_sets, genes).items()}


def _genes_and_events(
    label_sets: Collection[Collection[str]], genes: Mapping[str, str]
) -> dict[str, tuple[str, str]]:
    parsed = {label: parts_of(label) for label in set[str]().union(*label_sets)}
    named = {label: parts for label, parts in parsed.items() if parts.names and label not in genes}
    trees = [{x: named[x] for x in labels if x in named} for labels in label_sets]
    not_genes = _scattered_names(named.values())
    not_genes.update(name for tree in trees if (name := _common_prefix(tree)))
    before_loci_are_genes = not _names_before_loci(named.values()) & not_genes and any(
        len(_names_before_loci(tree.values())) > 1 for tree in trees
    )
    found = {label: genes[label] for label in parsed if genes.get(label)}
    for label, parts in named.items():
        names = [name for name in parts.names if name not in not_genes or _is_plain(parts)]
        in_doubt = parts.name_before_locus and parts.names[0] in names
        if len(names) == 1 and (before_loci_are_genes or not in_doubt):
            found[label] = names[0]
    return {x: (gene, event) for x, gene in found.items() if (event := _event_in(gene, parsed[x]))}


def _is_plain(parts: LabelParts) -> bool:
    """`KRAS p.G12D` names a gene, whatever the other labels are."""
    return len(parts.names) == 1 and parts.described and not parts.locus


def _names_before_loci(labels: Iterable[LabelParts]) -> set[str]:
    return {parts.names[0] for parts in labels if parts.name_before_locus}


def _scattered_names(labels: Iterable[LabelParts]) -> set[str]:
    places = defaultdict[str, list[tuple[str, int]]](list)
    for parts in labels:
        if parts.locus:
            chromosome, position = parts.locus
            for name in parts.names:
                places[name].append((_SEX_CHROMOSOMES.get(chromosome, chromosome), position))
    ends = {name: (min(loci), max(loci)) for name, loci in places.items()}
    return {
        name
        for name, (first, last) in ends.items()
        if first[0] != last[0] or last[1] - first[1] > _LONGEST_GENE
    }


def _common_prefix(labels: Mapping[str, LabelParts]) -> str | None:
    """The name with which all these labels begin, unless one of them shows it to be a gene."""
    if len(labels) < 2:
        return None
    name = next(iter(labels.values())).names[0]
    for label, parts in labels.items():
        if label == name or not label.startswith(name) or parts.names[0] != name:
            return None
        if _is_plain(parts):
            return None
    return name


def variant_words(label: str) -> list[str]:
    """A label's words in one notation: `KRAS_p.Gly12Ter` gives `KRAS` and `G12*`."""
    if label.isalnum() and label[:3].lower() != "chr":
        return [label]
    text = re.sub(r"(?<=\S) ?\(chr\w{1,2}\)$", "", label)
    text = re.sub(r"(?<![^\W_])[cnr]\.\S+", _with_offsets, text)
    # Two changes lie on one allele in [a;b], on two in [a];[b], and in a(;)b it is not known.
    text = re.sub(r"\] ?; ?\[", " in trans ", text).replace("(;)", " unphased ")
    text, prefixed = re.subn(r"(?<![^\W_])p\.(?=[(A-Z*\d])", " ", text)
    words = [word for word in re.split(_SEPARATORS, text) if word]
    for at, word in enumerate(words):
        if chromosome := re.fullmatch(r"(?i:chr)(\d{1,2}(?:[pq]\d*)?|[XY][pq]?|MT?)", word):
            words[at] = _SEX_CHROMOSOMES.get(chromosome[1], chromosome[1])
        elif word in _SEX_CHROMOSOMES and re.fullmatch(r"\d{3,}", "".join(words[at + 1 : at + 2])):
            words[at] = _SEX_CHROMOSOMES[word]
        elif (at or (prefixed and len(words) == 1)) and re.fullmatch(_PROTEIN_WORD, word):
            one_letter = re.sub(THREE_LETTERS, lambda code: AMINO_ACIDS[code[0]], word)
            words[at] = one_letter.replace("X", "*")
    return words or [label]


def _with_offsets(change: re.Match[str]) -> str:
    """In c.88-1G>A the hyphen is an offset into an intron, and not a separator."""
    return re.sub(r"(?<=\d)-(?=\d)", "\N{MINUS SIGN}", change[0])


def variant_key(label: str) -> str:
    """The same for two labels that differ in notation only.

    >>> variant_key("KRAS:p.Gly12Asp") == variant_key("KRAS G12D")
    True
    """
    first, *others = variant_words(label)
    # KRASG12D is KRAS G12D, but APC2 is not APC 2.
    return first + "".join(x if re.fullmatch(PROTEIN_CHANGE, x) else f" {x}" for x in others)


def short_names(labels: Collection[str], genes: Mapping[str, str] = NO_GENES) -> dict[str, str]:
    """For each long label, and each that hides its gene, a short name that no other label has.

    That is its gene; or, among several of one gene, the gene and the change or the position.
    """
    if not genes and max(map(len, labels), default=0) <= _LONGEST_IN_FULL:
        return {}
    known = dict.fromkeys(labels)
    found = _genes_and_events([known], genes)
    labels_of_gene = Counter(gene for gene, _ in found.values())
    names = {}
    for label in filter(found.__contains__, known):
        name, event = found[label]
        if len(label) <= _LONGEST_IN_FULL and name in label:
            continue
        names[label] = event
        if event == name and labels_of_gene[name] > 1:
            words = (word for word in variant_words(label) if word != name)
            details = (x for x in words if re.fullmatch(rf"{PROTEIN_CHANGE}|\d{{4,}}", x))
            names[label] = f"{name} {next(details, label)}"
    uses = Counter(names.values())
    return {
        label: name
        for label, name in names.items()
        if uses[name] == 1 and name not in known and (len(name) < len(label) or label in genes)
    }


def labels_meant(
    typed: str, known: Iterable[str], genes: Mapping[str, str] = NO_GENES
) -> list[str]:
    """The label itself; or else those that differ in case or notation; or else the gene's."""
    labels = set(known)
    if typed in labels:
        return [typed]
    folded, key = typed.strip().casefold(), variant_key(typed).casefold()
    if same := [label for label in labels if label.casefold() == folded]:
        return sorted_labels(same)
    stem = variant_words(typed)[0].casefold()[:3]
    near = [label for label in labels if stem in label.casefold() or label in genes]
    return sorted_labels(
        [label for label in near if variant_key(label).casefold() == key]
        or [label for label in near if folded in map(str.casefold, _possible_genes(label, genes))]
    )


def _possible_genes(label: str, genes: Mapping[str, str]) -> tuple[str, ...]:
    """Whoever types a name has said that it is a gene, so a name in doubt will do."""
    return (genes[label],) if label in genes else parts_of(label).names


def label_meant(typed: str, known: Iterable[str], genes: Mapping[str, str] = NO_GENES) -> str:
    """The one label that `typed` means. Refuses a name that means none, or several."""
    labels = set(known)
    found = labels_meant(typed, labels, genes)
    if len(found) > 1:
        raise RegraftError(
            f"{quoted(typed)} could be any of {len(found):,} labels: {quoted_sample(found)}. "
            "Name one of them, or match by gene."
        )
    if not found:
        raise RegraftError(f"No tree has the label or gene {quoted(typed)}. {hint(typed, labels)}")
    return found[0]


def hint(typed: str, known: Iterable[str]) -> str:
    """What to try instead of a name that means no label."""
    from difflib import get_close_matches

    labels, folded = sorted_labels(known), typed.strip().casefold()
    alike = [label for label in labels if folded and folded in label.casefold()]
    alike = alike or get_close_matches(typed[:100], labels[:5_000])
    return (
        f"Did you mean {quoted_sample(alike)}?" if alike else f"They have {quoted_sample(labels)}."
    )
