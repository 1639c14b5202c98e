"""A label taken apart: the names in it, its place in the genome, and its kind of event.

Every word must be accounted for. The vocabularies below only ever make a label plain: a word
that they lack leaves the label whole, so a new tool's spelling cannot be misread.
"""

import re
from collections import defaultdict
from functools import lru_cache
from typing import Literal, NamedTuple

_REMEMBERED = 2**14  # labels: the editor asks for the same ones after every edit

_CODES = "AlaArgAsnAspCysGlnGluGlyHisIleLeuLysMetPheProSerThrTrpTyrValTer"
AMINO_ACIDS = {_CODES[3 * at : 3 * at + 3]: one for at, one in enumerate("ARNDCQEGHILKMFPSTWYV*")}
# Patterns are compiled when first used, as most comparisons need none of them.
THREE_LETTERS = "|".join(AMINO_ACIDS)
_RESIDUE = rf"(?:{THREE_LETTERS}|[ARNDCQEGHILKMFPSTWYVX*])"
# Nothing but an indel's details may follow the new residue: H3F3A is a gene.
PROTEIN_CHANGE = (
    rf"{_RESIDUE}\d+(?:{_RESIDUE}?(?:fs|del|ins|dup|ext)[A-Za-z\d*]*|{_RESIDUE}|=)(?![^\W_])"
)
_START, _END = r"(?<![^\W_])", r"(?![^\W_])"  # of a word, where `_` separates words too
_NOTATION = (
    rf"{_START}(?:[pcgnmr]\.[\[(]*[-*?A-Z\d][^\s:|]*|\d+(?:fs|del|ins|dup|[ACGT]>)[A-Za-z\d*]*)"
    rf"|(?<=[\W_])p?{PROTEIN_CHANGE}"
)
_CHROMOSOME = r"(?i:chr)?(\d\d?|[XY]|MT?)"
# After a hyphen, four digits are too few for a position: TCGA-05-4384 is a patient.
_LOCUS = rf"{_START}{_CHROMOSOME}(?:[\s_:.|]|-(?=\d{{5}}))(?:g\.)?(\d{{4,}})(?:-\d{{4,}})?{_END}"
_ACCESSION = rf"{_START}(?:(?:[NXYW][A-Z]|A[CP]|LRG)_\d\w*?|[A-Z]{{2,3}}_0\d{{4,}})(?:\.\d+)?{_END}"
# A name after its BAC clone has a version; other hyphens are the gene's own, as in HLA-DRB1.
_CLONE_NAME = r"(?:RP\d+|CT[A-D])-\w+?\.\d+|A[CFLP]\d{6}\.\d+"
_WORD = rf"{_CLONE_NAME}|[^\W_]+(?:-[^\W_]+)*"
_SYMBOL = r"[A-Z][A-Za-z\d.-]+|\d{7}[A-Z]\d\dRik"
NUMBERED_GENE = rf"(?:KIAA|LOC|LINC|FLJ|MIR|Mir|Gm|Olfr)\d.*|.*Rik|{_CLONE_NAME}"
_BAND = r"(?i:chr).{1,2}|MT|(?i:chr)?(?:\d\d?|[XY])[pq]\d*"
_IDENTIFIER = (
    r"\d+|[A-Za-z]\d*|[A-Za-z]+(?:0\d+|\d{4,}).*|.*-\d{4,}.*|rs\d+|(?i:(?:sn[vp]|ssm|indel|mut|"
    r"mutation|var|variant|cluster|(?:sub)?clone|node|cell|sample|patient|case|gene|site|locus|id"
    r"|na|none|unknown|igr|intergenic|germline|root|normal)-?\d*)"
)
_NUMBERED_EVENT = r"(?i:(?:sv|cn[av]|(?:cn-?)?loh|gain|loss|amp|del)-?\d+)"
_SMALL_VARIANT = (
    r"(?i:(?:non-?)?(?:synonymous|frame-?shift|coding)|in-?frame|frame|shift|fs|missense|nonsense|"
    r"nonstop|silent|(?:stop|start)(?:gain|loss)?|splic(?:e|ing)|donor|acceptor|substitution|"
    r"trunc(?:ating|ation)?|ins|insertion|delins|(?:exon|intron)(?:ic|\d*)|ex\d+|utr[35]?|"
    r"promoter|hotspot|itd|tkd|ptd|indel|sn[vp])"
)
_OF_SMALL_VARIANT = {"in", "non", "region", "prime", "gained", "lost", "dup", "duplication"}
_COPY_NUMBER: dict[str, "Event"] = {
    "loss": "loss",
    "del": "loss",
    "deletion": "loss",
    "homdel": "loss",
    "gain": "gain",
    "amp": "gain",
    "amplification": "gain",
    "loh": "LOH",
    "cnloh": "LOH",
}
_OF_COPY_NUMBER = {"cn", "cna", "cnv", "copy", "number", "neutral", "deep", "focal", "of"}
_OF_EITHER = {"ref", "alt", "hom", "het", "homozygous", "heterozygous", "somatic"}
# Signs and phrases, each with the word that it stands for.
_SHORTHANDS = {
    rf"{_START}CNV[+-]?0{_END}|(?i:loss.of.heterozygosity)": " loh ",
    rf"^-(?=\w)|{_START}CNV-\d{_END}|{_START}CN[AV][ _]?-$": " loss ",
    rf"^\+(?=\w)|{_START}CNV\+\d{_END}|{_START}CN[AV][ _]?\+$": " gain ",
    # EGFR19del is an exon's deletion, so two digits keep `del` in the name.
    r"(?<=[A-Z\d]{3})(?=(?:amp|gain|loss|(?<!\d\d)del)$)": " ",
}
_MAY_HAVE_SHORTHAND = r"^[+-]|CN|[Zz][Yy]|amp|gain|loss|del"  # most labels are spared the above

Event = Literal["variant", "loss", "gain", "LOH", "other", "unclear"]


class LabelParts(NamedTuple):
    """What a label's words say.

    `event` is "other" beside a word of unknown meaning, and "unclear" where words disagree.
    """

    names: tuple[str, ...]
    """The words that could be a gene's symbol."""
    event: Event = "variant"
    described: bool = False
    """Whether it says what happened, and does not merely number or place it."""
    locus: tuple[str, int] | None = None
    name_before_locus: bool = False
    """Tools put a gene there, and also a patient."""


@lru_cache(maxsize=_REMEMBERED)
def parts_of(label: str) -> LabelParts:
    """The parts of one label, which alone may not settle its gene.

    >>> parts_of("CNLOH TP53")[:2]
    (('TP53',), 'LOH')
    >>> parts_of("SMAD4_exon9_stop_gain")[:2]
    (('SMAD4',), 'variant')
    """
    if ensembl := re.match(r"ENS[A-Z]*G\d+(?:\.\d+)?[_|:]([A-Z\d][\w.-]+?)\.chr", label):
        return LabelParts((ensembl[1],), described=True)
    if label.isalnum() and not label[-1].islower():
        return LabelParts((label,) if _role(label, first=True) == "name" else ())
    # Before a protein change stands a gene, though it be `kras` or `F8`.
    changed = re.fullmatch(rf"([a-zA-Z\d]+)[ _:.-](?:p\.)?{PROTEIN_CHANGE}", label)
    if changed and (
        re.fullmatch(r"[CF]\d\d?|[Pp]53", changed[1])
        or _role(changed[1].upper(), first=True) == "name"
    ):
        return LabelParts((changed[1],), described=True)
    return _word_by_word(label)


def _word_by_word(label: str) -> LabelParts:
    text = re.sub(_ACCESSION, " ", label)
    if re.search(_MAY_HAVE_SHORTHAND, text):
        for shorthand, word in _SHORTHANDS.items():
            text = re.sub(shorthand, word, text)
    locus = re.search(_LOCUS, text)
    before_locus = text[: locus.start()] if locus else ""
    text, notations = re.subn(_NOTATION, " ", text)
    if locus:
        text = re.sub(_LOCUS, " 0 ", text)
    words = defaultdict[str, list[str]](list)
    numbered = False
    for at, word in enumerate(_words(text)):
        role = _role(word, first=at == 0)
        words[role].append(word)
        numbered |= role == "identifier" and bool(words["name"])
    if re.search(r"[^\W_]{2} ?[+-]$", label) and not words["copy number"]:
        words["unknown"].append(label[-1])
    return LabelParts(
        names=tuple(dict.fromkeys(words["name"])),
        event=_event(words, notated=notations > 0, placed=numbered or bool(locus)),
        described=bool(notations or words["small variant"] or words["copy number"]),
        locus=(locus[1], int(locus[2][:12])) if locus else None,
        name_before_locus=any(name in before_locus for name in words["name"]),
    )


def _words(text: str) -> list[str]:
    """A hyphen separates only where a side of it tells of the event, as in FLT3-ITD or MYC-amp."""
    words = []
    for word in re.findall(_WORD, text):
        pieces = word.split("-")
        if len(pieces) > 1 and any(map(_tells_of_event, pieces)) and not _tells_of_event(word):
            words += pieces
        else:
            words.append(word)
    return words


def _tells_of_event(word: str) -> bool:
    if word.lower() in _COPY_NUMBER:
        return True
    return word != "INS" and bool(re.fullmatch(_SMALL_VARIANT, word))  # INS is insulin


@lru_cache(maxsize=_REMEMBERED)
def _role(word: str, *, first: bool) -> str:
    lower = word.lower()
    if lower in _COPY_NUMBER:
        return "copy number"
    if re.fullmatch(_SMALL_VARIANT, word) and not (first and word == "INS"):
        return "small variant"
    if lower in _OF_COPY_NUMBER:
        return "of copy number"
    if lower in _OF_SMALL_VARIANT:
        return "of small variant"
    if lower in _OF_EITHER or re.fullmatch(_BAND, word):
        return "of either"
    if re.fullmatch(NUMBERED_GENE, word):
        return "name"
    if lower == "sv" or re.fullmatch(_NUMBERED_EVENT, word):
        return "unknown"
    if re.fullmatch(_IDENTIFIER, word) or (not first and re.fullmatch("[ACGTN]+", word)):
        return "identifier"
    return "name" if re.fullmatch(_SYMBOL, word) else "unknown"


def _event(words: dict[str, list[str]], *, notated: bool, placed: bool) -> Event:
    told = [word.lower() for word in words["copy number"]]
    small = " ".join(words["small variant"]).lower()
    if notated or small:
        # A small variant may be a deletion, or the gain or loss of a stop or a splice site.
        allowed = {"del", "deletion"}
        if re.search("stop|start|splic", small):
            allowed |= {"gain", "loss", "lost", "gained"}
        told += [word for word in words["of small variant"] if word in ("lost", "gained")]
        if not allowed.issuperset(told) or words["of copy number"]:
            return "unclear"
        return "other" if words["unknown"] and not notated else "variant"
    unexplained = words["unknown"] or words["of small variant"]
    if not told:
        return "other" if unexplained or words["of copy number"] else "variant"
    events = {_COPY_NUMBER[word] for word in told}
    # A deletion at a position or a residue may be of a few bases, or of the gene.
    if unexplained or len(events) > 1 or (placed and told[0].startswith("del")):
        return "unclear"
    return events.pop()
