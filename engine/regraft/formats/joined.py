"""Several mutations in one label, parted only by spaces or plus signs."""

import re

_AND = re.compile(r"(?<=\S) (?:and|&) (?=\S)")
_PLUS = re.compile(r"[A-Za-z][\w.:-]*+(?>\s*+\+\s*+[A-Za-z][\w.:-]*+)++")
# `G12D`, `p.G12D`, `c.35G>A` and `C>T` say how the gene before them changed.
_CHANGE = re.compile(
    r"\(?(?:[pcg]\.\S+|[A-Z][0-9]+(?:[A-Z*=]|fs\S*|del\S*|ins\S*|dup)"
    r"|[A-Z][a-z]{2}[0-9]+[A-Z][a-z]{2}\S*|[ACGT]+[>/][ACGT]+)\)?"
)
_QUALIFIER = re.compile(
    r"(?i:CN[ANV]|CNLOH|LOH|SNV|SV|ITD|TKD|PTD|AMP|DEL|INS|DUP|INV|GAIN|LOSS|LOST|MUT|WT|HET|HOM"
    r"|FS|FUSION|CLONE|CLUSTER|NORMAL|CELL|SAMPLE|V?I+|(?:CHR|EXON|EX)[0-9XY]*)"
)
_KINDS = tuple(
    map(
        re.compile,
        (
            r"[0-9]+-?",
            r"(?:[A-Z][A-Z0-9]|C[0-9XY]+orf)[A-Z0-9]*+(?:[-_.][\w.*-]*+)?",  # TP53, HLA-A, APC_1
            r"[A-Z]-?",
            r"(?:[a-z]|mut|snv|ssm)_?[0-9]+-?",
            r"(?:chr)?[0-9XY]{1,2}[:_][0-9]+\S*",
        ),
    )
)


def is_change(word: str) -> bool:
    return bool(_CHANGE.fullmatch(word))


def words_of(label: str) -> list[str]:
    """The label cut at its spaces, with each change kept beside its gene."""
    parts: list[list[str]] = []
    for word in _AND.sub(" ", label).split():
        if parts and len(parts[-1]) == 1 and is_change(word) and not is_change(parts[-1][0]):
            parts[-1].append(word)
        else:
            parts.append([word])
    return list(map(" ".join, parts))


def joined_parts(label: str) -> list[str]:
    """The mutations that a label seems to join, as `APC TP53` or `s1+s2`; or else none."""
    if "+" in label and _PLUS.fullmatch(label):
        return [part.strip() for part in label.split("+")]
    parts = words_of(label) if " " in label and "\\" not in label else []
    names = [part.partition(" ")[0] for part in parts]
    if len(parts) < 2 or any(map(_QUALIFIER.fullmatch, names)):
        return []
    return parts if any(all(map(kind.fullmatch, names)) for kind in _KINDS) else []


def is_plainly_one(label: str) -> bool:
    """Whether a label gives no reason to doubt that spaces part the file's mutations."""
    return " " not in label or len(words_of(label)) == 1
