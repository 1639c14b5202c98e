"""Which columns of a table give a mutation and its cluster, by their headings."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from regraft.formats.cells import SPACES, Row, column_key, top_mentions
from regraft.formats.table import Top, possible_headers

_CLUSTER = re.compile(
    r"(?!parent|is|has|n(?:um|o|umber)?(?:of)?c)(?:[a-z]*(?:cluster|clone)|node|population|clust)"
    r"(?:id|no|nr|num|number|index|idx|assignment|label|name)?[0-9]*"
)
VAGUE_IDS = ("name", "id", "label")
# Each is in order of preference.
_ID = (
    *("mutationid", "mutid", "uniquemutationid", "variantid", "snvid", "ssmid", "mutationname"),
    *("mutation", "variant", "mut", "snv", "ssm", "event", "alteration", *VAGUE_IDS),
)
_LISTS = ("mutations", "mutationids", "variants", "muts", "snvs", "ssms", "events", "genes")
_CHROMOSOME = ("chr", "chrom", "chromosome", "seqnames", "contig")
_POSITION = ("pos", "position", "coord", "coordinate", "startposition", "startpos", "start", "st")
_GENE = ("gene", "genename", "genesymbol", "hugosymbol", "hugo", "symbol", "generefgene", "driver")
_CHANGE = ("proteinchange", "aachange", "hgvspshort", "hgvsp", "aminoacidchange", "change")
_REFERENCE = ("ref", "referenceallele", "refallele", "reference")
_ALLELE = ("alt", "tumorseqallele2", "tumorseqallele", "altallele", "alternate", "varallele", "var")
_PATIENT = re.compile(r"(?:patient|case|subject|donor|tumou?r)(?:id|name)?")


class Headings(NamedTuple):
    """Positions in a row. Any of `clusters` could be the tree's."""

    clusters: list[int]
    id: int | None = None
    listed: int | None = None
    chromosome: int | None = None
    position: int | None = None
    gene: int | None = None
    change: int | None = None
    patient: int | None = None
    reference: int | None = None
    allele: int | None = None

    @property
    def names_mutations(self) -> bool:
        has_place = self.chromosome is not None and self.position is not None
        return has_place or any(at is not None for at in (self.id, self.listed, self.gene))


class Header(NamedTuple):
    top: Top
    headings: Headings


def headings_of(
    cells: Sequence[str], given: Mapping[str, int | None] | None = None
) -> Headings | None:
    """`given` has the columns to which the user gave a role."""
    keys, given = list(map(column_key, cells)), given or {}
    if (chosen := given.get("cluster")) is not None:
        clusters = [chosen]
    else:
        spare = (at for at in range(len(keys)) if at not in given.values())
        clusters = [at for at in spare if _CLUSTER.fullmatch(keys[at])]
    if not clusters:
        return None
    taken = {*clusters, *given.values()}

    def find(wanted: Sequence[str]) -> int | None:
        found = (keys.index(heading) for heading in wanted if heading in keys)
        return next((at for at in found if at not in taken), None)

    patient = next((at for at, key in enumerate(keys) if _PATIENT.fullmatch(key)), None)
    is_placed = "position" in given or "chromosome" in given
    return Headings(
        _documented(keys, clusters),
        id=given.get("mutation", None if is_placed else find(_ID)),
        listed=None if "mutation" in given else find(_LISTS),
        chromosome=given.get("chromosome", find(_CHROMOSOME)),
        # DPClust's start is one before the variant.
        position=given.get(
            "position", find(("end", *_POSITION) if "mostlikelycluster" in keys else _POSITION)
        ),
        gene=given.get("gene", find(_GENE)),
        change=find(_CHANGE),
        patient=given.get("patient", None if patient in taken else patient),
        reference=find(_REFERENCE),
        allele=find(_ALLELE),
    )


def lists_mutations(heading: str) -> bool:
    return column_key(heading) in _LISTS


def _documented(keys: list[str], clusters: list[int]) -> list[int]:
    """CONIPHER and PhyClone write a second numbering beside the tree's."""
    found = {keys[at]: at for at in clusters}
    if "treecluster" in found:
        return [found["treecluster"]]
    if {"cloneid", "clusterid"} <= found.keys() and "clonalprev" in keys:
        return [found["cloneid"]]
    return clusters


def find_header(text: str) -> Header | None:
    """The row that heads a cluster column. A title may use the same words, but no rows fit it."""
    if not top_mentions(text, ("clust", "clone", "node", "population")):
        return None
    candidates = []
    for top in possible_headers(text):
        headings, width = headings_of(top.row.cells), len(top.row.cells)
        # A cell such as `clone1` is a cluster, not a heading.
        if headings is None or (_is_numbered(top.row, headings) and not headings.names_mutations):
            continue
        fits = any(min(headings.clusters) < other <= width + 1 for other in top.widths)
        merit = headings.names_mutations, fits, top.delimiter != SPACES, width
        candidates.append((merit, Header(top, headings)))
    return max(candidates, key=lambda candidate: candidate[0])[1] if candidates else None


def _is_numbered(row: Row, headings: Headings) -> bool:
    return all(row.cells[at][-1:].isdigit() for at in headings.clusters)


def is_cluster_table(text: str) -> bool:
    """Whether a header names mutations and their clusters, and no parents as a tree's would."""
    header = find_header(text)
    return (
        header is not None
        and header.headings.names_mutations
        and not _is_numbered(header.top.row, header.headings)  # as a matrix heads its clones
        and not any(column_key(cell).startswith("parent") for cell in header.top.row.cells)
    )
