"""Labels set aside that look like one mutation spelt in two ways. They are never merged."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from regraft.model.genes import NO_GENES, copy_number_change, gene_event, variant_key, variant_words
from regraft.prepare.near_misses import near_misses

MOST_SEARCHED = 20_000
_MOST_IN_ONE_GENE = 30
_SAME_PLACE = 5  # residues by which callers differ on where an insertion or deletion lies
_SAME_TRANSCRIPT_SHIFT = 100  # and by which two transcripts may number one frameshift


class Respelling(NamedTuple):
    """A label of each tree, and why they look like one mutation.

    The reason is "notation" (which `match="variant"` ignores), "spelling", "position" or "gene".
    """

    a: str
    b: str
    reason: str


class _Change(NamedTuple):
    before: str
    position: int
    after: str


def likely_respellings(
    only_in_a: Sequence[str], only_in_b: Sequence[str], genes: Mapping[str, str] = NO_GENES
) -> list[Respelling]:
    """Pairs in which each label is the other's one best match. Two variants of a gene are none."""
    left = [list(only_in_a[:MOST_SEARCHED]), list(only_in_b[:MOST_SEARCHED])]
    rules: dict[str, Callable[[list[str], list[str]], Iterator[tuple[str, str, int]]]] = {
        "notation": _in_other_notation,
        "position": _at_one_position,
        "gene": lambda first, second: _in_one_gene(first, second, genes),
        "spelling": _misspelt,
    }
    found: list[Respelling] = []
    for reason, rule in rules.items():
        if all(left):
            pairs = _unrivalled(list(rule(*left)))
            found += [Respelling(a, b, reason) for a, b in pairs]
            taken = {label for pair in pairs for label in pair}
            left = [[label for label in side if label not in taken] for side in left]
    return sorted(found)


def _unrivalled(scored: list[tuple[str, str, int]]) -> list[tuple[str, str]]:
    best: dict[str, int] = {}
    for a, b, gap in scored:
        for label in (a, b):
            best[label] = min(gap, best.get(label, gap))
    rivals = Counter(label for *pair, gap in scored for label in pair if gap == best[str(label)])
    return [
        (a, b) for a, b, gap in scored if best[a] == best[b] == gap and rivals[a] == rivals[b] == 1
    ]


def _sharing(
    first: list[str], second: list[str], key: Callable[[str], str | None]
) -> Iterator[tuple[str, str]]:
    groups = defaultdict[str | None, tuple[list[str], list[str]]](lambda: ([], []))
    for side, labels in enumerate((first, second)):
        for label in labels:
            groups[key(label)][side].append(label)
    for shared, (ours, theirs) in groups.items():
        if shared and max(len(ours), len(theirs)) <= _MOST_IN_ONE_GENE:
            yield from ((a, b) for a in ours for b in theirs)


def _in_other_notation(first: list[str], second: list[str]) -> Iterator[tuple[str, str, int]]:
    return ((a, b, 0) for a, b in _sharing(first, second, variant_key))


def _at_one_position(first: list[str], second: list[str]) -> Iterator[tuple[str, str, int]]:
    """One place in the genome, unless both give their alleles and those differ."""

    def locus(label: str) -> tuple[str | None, str | None]:
        words = " ".join(variant_words(label))
        found = re.search(r"\b((?:\d\d?|[XY]|MT?) \d{4,})\b((?: [ACGT-]+){2}(?!\S))?", words)
        return (found[1], found[2]) if found else (None, None)

    for a, b in _sharing(first, second, lambda label: locus(label)[0]):
        if len({locus(a)[1], locus(b)[1]} - {None}) < 2:
            yield a, b, 0


def _in_one_gene(
    first: list[str], second: list[str], genes: Mapping[str, str]
) -> Iterator[tuple[str, str, int]]:
    for a, b in _sharing(first, second, lambda label: (gene_event(label, genes) or "").casefold()):
        bare = any(label == gene_event(label, genes) for label in (a, b))
        if copy_number_change(a) or bare or all("splic" in label.lower() for label in (a, b)):
            yield a, b, _SAME_TRANSCRIPT_SHIFT
        elif (ours := _change(a)) and (theirs := _change(b)) and _alike(ours, theirs):
            yield a, b, abs(ours.position - theirs.position)


def _change(label: str) -> _Change | None:
    if re.search(r"(?<![^\W_])[cg]\.", label) and "p." not in label:
        return None
    for word in variant_words(label)[1:]:
        found = re.fullmatch(r"([A-Z*]?)(\d{1,5})(\D.*)?", word)
        if found and (found[1] or "p." in label):
            return _Change(found[1], int(found[2]), found[3] or "")
    return None


def _alike(ours: _Change, theirs: _Change) -> bool:
    gap = abs(ours.position - theirs.position)
    if "fs" in ours.after and "fs" in theirs.after:
        return gap <= _SAME_TRANSCRIPT_SHIFT
    if all(re.fullmatch(r"[A-Z*]", change.after) for change in (ours, theirs)):
        # The same exchange, numbered on another transcript. G12D and G13D are neighbours instead.
        same = (ours.before, ours.after) == (theirs.before, theirs.after)
        return same and (gap == 0 or gap > _SAME_PLACE)
    kinds = {"".join(re.findall("fs|del|ins|dup", change.after)) for change in (ours, theirs)}
    if not (ours.after and theirs.after):
        return gap <= (_SAME_PLACE if any(kinds) else 0)
    return gap <= _SAME_PLACE and (kinds == {"ins", "dup"} or (len(kinds) == 1 and any(kinds)))


def _misspelt(first: list[str], second: list[str]) -> Iterator[tuple[str, str, int]]:
    """Another case, a letter more, or O for 0. KRAS and NRAS are a letter apart too, but differ."""

    def look(label: str) -> str:
        return variant_key(label.upper()).translate(str.maketrans("OI", "01"))

    pairs = dict.fromkeys(_sharing(first, second, look), 0)
    for a, b in near_misses(first, second):
        if len(a) != len(b) and a[0] == b[0] and not (_change(a) or _change(b)):
            pairs.setdefault((a, b), 1)
    return ((a, b, gap) for (a, b), gap in pairs.items())
