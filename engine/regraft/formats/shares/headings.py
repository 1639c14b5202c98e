"""What a table's headings say: which columns are shares, of what kind, and of which sample."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from regraft.formats.cells import column_key

OWN, CUMULATIVE, UNKNOWN = "own", "cumulative", "unknown"
_VAGUE = "vague"  # in a tree's own file, such a column may as well be an edge's support

_COUNTS = "sequencedcells cells ncells numcells cellcount cellcounts numberofcells population"
# Cumulative figures come first, as they hold for each tree of a file, and own figures for one.
_HEADINGS = {
    CUMULATIVE: "clustccfmean clusterccf meanccf ccfmean ccfphylo ccf ccfs cancercellfraction "
    "cellularprevalence cumulative cumulativeshare cumulativeshares cumulativeprevalence "
    "cumulativefraction cumulativefrequency phi",
    OWN: "clonalprev cloneproportionsdefault cloneproportion cloneproportions nodefrequencies "
    f"sizepercent own ownshare ownshares ownfraction eta {_COUNTS}",
    UNKNOWN: "prevalence clonalprevalence cellfraction cellfrac clonefraction clonalfraction "
    "clonefrequency clonalfrequency proportion proportions share shares cellularity cp",
    _VAGUE: "frequency frequencies freq fraction percent percentage pct abundance",
}
_KIND_OF = {key: kind for kind, keys in _HEADINGS.items() for key in keys.split()}
_RANK = {key: rank for rank, key in enumerate(_KIND_OF)}
_OF_ALL_CELLS = ("phi",)

_SAMPLE = re.compile(
    r"(?:tumou?rsample|sample|region|biopsy|timepoint)s?(?:ids?|names?|label|barcode)?"
)
_TIME = re.compile(r"time|generation|day|week|month|visit|site")
_MUTATION = re.compile(
    r"(?:mut(?:ation)?|variant|snv|ssm|gene|label)s?(?:id|name)?|hugosymbol"
    r"|(?:start)?pos(?:ition)?|start|coord"
)
_ALLELE_FREQUENCY = re.compile(r"(?i)(?<![a-z])(?:vafs?|af|allel(?:e|ic)[\W_]?fr[a-z]*+)(?![a-z])")
_WORD = re.compile(r"[^\W_]+")
_UNIT = re.compile(r"(?i)%|percent|pct")
_ESTIMATE = frozenset({"mean", "median", "estimate", "est", "percent", "pct", "in", "value"})
# Beside `ccf`, these words make a column a statistic, and not a sample's.
_STATISTIC = re.compile(
    "ci|low(?:er)?|high|upper|lo|hi|min|max|sd|std|se|var|err(?:or)?|obs|predp|raw|n|num|total"
    "|pval|prob|rank|id|adj|cutoff|threshold|type|status|parent|child"
)


class ShareColumns(NamedTuple):
    """The columns of figures: one for each sample, or else one beside a column of samples."""

    figures: tuple[int, ...]
    kind: str
    samples: tuple[str, ...] = ()
    sample_at: int | None = None
    is_percent: bool = False
    is_count: bool = False
    counts_all_cells: bool = False


def share_columns(
    header: Sequence[str], taken: Collection[int], *, vague: bool
) -> ShareColumns | None:
    """The columns whose headings name shares. With `vague`, even such as `frequency`."""
    keys = {at: column_key(heading) for at, heading in enumerate(header) if at not in taken}
    if "parents" in keys.values() or any(column_key(header[at]) == "parents" for at in taken):
        times = tuple(at for at in keys if re.fullmatch(r"X?-?[0-9]+(?:\.[0-9]+)?", header[at]))
        if times:  # clevRvis and fishplot
            return ShareColumns(
                times, CUMULATIVE, tuple(header[at] for at in times), is_percent=True
            )
    found: dict[str, dict[int, str]] = {}
    for at in keys:
        key, sample = _meaning(header[at])
        if key and (vague or _KIND_OF[key] != _VAGUE):
            found.setdefault(key, {})[at] = sample
    sample_at = sample_column(header, taken)
    for key in sorted(found, key=_RANK.__getitem__):
        plain = [at for at, sample in found[key].items() if not sample]
        named = {at: sample for at, sample in found[key].items() if sample}
        if named and sample_at is None and len(named) > len(plain):
            return _columns(header, key, tuple(named))._replace(samples=tuple(named.values()))
        if plain:
            return _columns(header, key, (plain[0],))._replace(sample_at=sample_at)
    return None


def named_column(header: Sequence[str], at: int, taken: Collection[int]) -> ShareColumns:
    """The one column that the user chose."""
    key, sample = _meaning(header[at])
    sample_at = sample_column(header, {at, *taken})
    name = sample if key else header[at]
    samples = (name,) if name and sample_at is None else ()
    return _columns(header, key, (at,))._replace(samples=samples, sample_at=sample_at)


def _columns(header: Sequence[str], key: str, figures: tuple[int, ...]) -> ShareColumns:
    kind = _KIND_OF.get(key, UNKNOWN)
    return ShareColumns(
        figures,
        UNKNOWN if kind == _VAGUE else kind,
        is_percent=bool(_UNIT.search(header[figures[0]])) and key != "sizepercent",
        is_count=key in _COUNTS.split(),
        counts_all_cells=key in _OF_ALL_CELLS,
    )


@lru_cache(maxsize=1024)
def _meaning(heading: str) -> tuple[str, str]:
    """A known heading at either end of this one, and the rest, which names a sample."""
    if (key := column_key(heading)) in _KIND_OF:
        return key, ""
    words = list(_WORD.finditer(heading[:200]))
    lower = [word[0].lower() for word in words]
    if any(map(_STATISTIC.fullmatch, lower)) or _ALLELE_FREQUENCY.search(heading):
        return "", ""
    for length in range(min(len(words) - 1, 3), 0, -1):
        for known, rest in ((lower[:length], words[length:]), (lower[-length:], words[:-length])):
            key = "".join(known)
            # `mutant_cells` or `population_id` names no sample.
            if _KIND_OF.get(key, _VAGUE) != _VAGUE and key not in _COUNTS.split():
                rest = [word for word in rest if word[0].lower() not in _ESTIMATE]
                return key, heading[rest[0].start() : rest[-1].end()] if rest else ""
    return "", ""


def sample_column(header: Sequence[str], taken: Collection[int]) -> int | None:
    for pattern in (_SAMPLE, _TIME):
        for at, heading in enumerate(header):
            if at not in taken and pattern.fullmatch(column_key(heading)):
                return at
    return None


def may_describe_clones(heading: str) -> bool:
    """Whether a column taken for the samples' may as well say when or where each clone arose."""
    return bool(_TIME.fullmatch(column_key(heading)))


def mutation_columns(header: Sequence[str]) -> list[int]:
    return [at for at, heading in enumerate(header) if _MUTATION.fullmatch(column_key(heading))]


def allele_frequency_columns(header: Sequence[str]) -> set[int]:
    return {at for at, heading in enumerate(header) if _ALLELE_FREQUENCY.search(heading)}


def names_shares(heading: str) -> bool:
    return bool(_meaning(heading)[0])
