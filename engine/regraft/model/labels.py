"""How labels are ordered and named, and which names stand for a mutation-free root."""

import re
from collections.abc import Collection, Container, Iterable

GERMLINE = "germline"
CLONE_NUMBER = r"(?:(?:sub)?clone|cluster|node|population|cl|[cnv])?[ _.-]?[0-9]+"
_CLONE_WORD = re.compile(
    r"(?i)(?:(?:sub)?clone|cluster|node|population|lineage)(?:[ _.#-]+|(?=[0-9]))"
)
_ROOT_MARKERS = frozenset({"root", "gl", GERMLINE, "normal"})


def is_root_marker(label: str) -> bool:
    return label.lower() in _ROOT_MARKERS


def names_a_clone(text: str) -> bool:
    """Whether it begins as "clone 2" or "Cluster_B" does."""
    return bool(_CLONE_WORD.match(text))


def without_clone_word(name: str) -> str:
    """`B` of `Clone B`, and `3` of `cluster_3`."""
    word = _CLONE_WORD.match(name)
    return name[word.end() :] if word and word.end() < len(name) else name


def clone_key(name: str) -> str:
    """What the spellings of one clone's name share: "Clone 3", "C3", "03" and "3.0" are "3"."""
    name = name.strip()
    if number := re.fullmatch(rf"(?i)({CLONE_NUMBER})(?:\.0+)?", name):
        return re.sub("^[^0-9]*0*(?=[0-9])", "", number[1]) if name[0] != "-" else name
    return without_clone_word(name).casefold()


def sorted_labels(labels: Iterable[str]) -> list[str]:
    """The one order in which ties are broken: numbers by value, then the rest by code point."""
    ordered = sorted(labels)
    numbers = [label for label in ordered if label.isdigit()]
    if not numbers:
        return ordered
    numbers.sort(key=len)
    return numbers + [label for label in ordered if not label.isdigit()]


def loss_label(mutation: str) -> str:
    return f"{mutation} (lost)"


def unused_name(wanted: str, taken: Container[str]) -> str:
    """`wanted`, with primes added until it differs from every name that is taken."""
    while wanted in taken:
        wanted += "'"
    return wanted


def numbers_mutations(format: str | None) -> bool:
    """Whether the format is of a tool that places single mutations, so that none is a cluster."""
    return any(tool in (format or "") for tool in ("scite", "sasc", "sphyr", "condor", "scarlet"))


def only_numbers(labels: Collection[str]) -> bool:
    """Whether all are such as `7` or `cluster_7`, and so may number clusters, not mutations."""
    numbered = rf"(?i:{CLONE_NUMBER}|trunk|clonal|founder)"
    return bool(labels) and all(x.isdecimal() or re.fullmatch(numbered, x) for x in labels)
