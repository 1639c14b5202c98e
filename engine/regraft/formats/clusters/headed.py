"""The mutations in a table of clusters that has a header, or whose columns the user gave."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from regraft.base.errors import quoted, quoted_sample
from regraft.base.facts import Fact, fact
from regraft.base.option_names import option
from regraft.formats.cells import ABSENT, Row, column_key, is_figure, is_placeholder, whole_number
from regraft.formats.clusters.headings import (
    VAGUE_IDS,
    Headings,
    find_header,
    headings_of,
    lists_mutations,
)
from regraft.formats.drafts import is_clone_number
from regraft.formats.faults import Fault
from regraft.formats.joined import is_change
from regraft.formats.readers.table_labels import (
    describes_nodes,
    is_kind_of_change,
    listed_labels,
    may_be_labels,
    with_genes,
)
from regraft.formats.roles import (
    OF_CLUSTERS,
    are_numbers,
    has_column,
    header_named,
    positions,
    suggestion,
)
from regraft.formats.table import SAMPLE, TextTable

# For each cluster, its mutations in order.
Members = dict[str, dict[str, None]]

_NO_GENE = ABSENT | {"Unknown", "unknown", "intergenic"}
_GROUPED = re.compile(r"[0-9]{1,3}(?:[,. '\u202f][0-9]{3})+")
_AT_MOST_ONE = re.compile(r"[01](?:\.0*+)?|0?\.[0-9]++|[0-9.]++[eE]-[0-9]++")
_WORD = re.compile(r"[^\W\d]{2}[^0-9]*+")
_FIRST_CLONES = ("trunk", "truncal", "clonal", "founder", "root", "ancestor", "mrca")
_BEFORE_ALLELE = "\0"  # which no text holds
_MOST_NAMED = 10


def headed_rows(text: str, all_roles: Mapping[str, str]) -> "MutationRows | None":
    """None, if there is no header and the user gave no columns."""
    roles = {role: all_roles[role] for role in OF_CLUSTERS if role in all_roles}
    known = find_header(text)
    top = known.top if known and "cluster" not in roles else None
    top = top or (header_named(text, roles) if roles else None) or (known and known.top)
    if top is None and roles:
        raise Fault(f"No column is headed {quoted_sample(roles.values())}. Check the spelling.")
    if top is None:
        return None
    table = TextTable(text, top)
    if "patient" in all_roles and has_column(table.header.cells, all_roles["patient"]):
        roles["patient"] = all_roles["patient"]  # else it is meant for the table of nodes
    given = positions(table.header, roles)
    may_be_bare = bool(roles) and are_numbers(roles) and not known
    if may_be_bare and not is_header_of_numbers(top.row, top.below, range(len(top.row.cells))):
        table = TextTable(text, top, has_header=False)
    if len(table.header.cells) == 2 and len(given) == 1 and not known:
        ((role, at),) = given.items()
        if at is not None and role in ("cluster", "mutation"):
            given = {"cluster": 1 - at, "mutation": 1 - at, role: at}
    return MutationRows(table, given)


def is_header_of_numbers(first: Row, below: Sequence[Row], columns: Sequence[int]) -> bool:
    """Whether a row of words stands over a column of numbers."""

    def is_numbered(at: int) -> bool:
        cells = [row.cells[at] for row in below if at < len(row.cells)]
        return bool(cells) and all(is_clone_number(cell) for cell in cells if cell not in ABSENT)

    # APC in the cluster `trunk` is no header, though the other clusters have numbers.
    if any(cell in ABSENT or cell.lower() in _FIRST_CLONES for cell in first.cells if cell):
        return False
    if any(is_figure(cell) or is_clone_number(cell) for cell in first.cells):
        return False
    if len(first.cells) == 2 and first.cells[0].isupper() != first.cells[1].isupper():
        return False
    if not {cell for row in below for cell in row.cells}.isdisjoint(filter(None, first.cells)):
        return False
    return any(_WORD.fullmatch(first.cells[at]) and is_numbered(at) for at in columns)


class MutationRows:
    """A table, and what each of its columns holds."""

    def __init__(self, table: TextTable, given: Mapping[str, int | None]) -> None:
        self.table, self._unnamed = table, dict[str, int]()
        self._sample = list(islice(table.rows(), SAMPLE))
        line, cells = table.header
        if not self._sample:
            raise Fault("The table has a header but no rows. Add its mutations.", line)
        headings = headings_of(cells, given)
        if headings is None:
            raise Fault(
                f"No column is headed as a cluster's; the headings are {quoted_sample(cells, 8)}. "
                f"Add cluster= and its heading to {option('columns')}.",
                line,
            )
        if (at := given.get("mutation")) is None:
            headings = self._believed(headings)
        elif lists_mutations(cells[at]) or self._has_a_row_each(headings):
            headings = headings._replace(id=None, listed=at, chromosome=None, gene=None)
        self.headings = headings
        if len({cells[at] for at in headings.clusters}) < len(headings.clusters):
            raise Fault("Two cluster columns have one heading. Rename one.", line)
        has_a_column_each = len(headings.clusters) > 1 and all(
            cells[at][-1].isdigit() and all(map(_AT_MOST_ONE.fullmatch, self._cells(at)))
            for at in headings.clusters
        )
        if has_a_column_each:
            raise Fault(
                "It seems to have a column for each cluster, with each mutation's chance of being "
                "in it. Give a table with one column that names each mutation's cluster.",
                line,
            )
        if not headings.names_mutations and len(list(filter(None, cells))) > 1:
            others = [at for at in range(len(cells)) if at not in headings.clusters]
            named = [at for at in others if may_be_labels(self._sample, at)]
            way = suggestion(
                table.header, mutation=(named or others)[0], cluster=headings.clusters[0]
            )
            advice = f"Say which does, as in {way}."
            if not named and self._has_a_row_each(headings):
                advice = "It has a row for each cluster. Give the table with one for each mutation."
            raise Fault(
                f"No column names the mutations; the headings are {quoted_sample(cells, 8)}. "
                + advice,
                line,
            )

    def bare_clusters(self) -> list[str]:
        return [row.cells[self.headings.clusters[0]] for row in self.table.rows()]

    def members(self) -> tuple[dict[str, dict[str, Members]], dict[str, str]]:
        """For each column of clusters, the members by patient; and each mutation's gene."""
        headings = self.headings
        columns: dict[int, dict[str, Members]] = {
            at: defaultdict(lambda: defaultdict(dict)) for at in headings.clusters
        }
        genes = {}
        for patient, row in self._by_patient():
            gene = "" if headings.gene is None else row.cells[headings.gene]
            gene = "" if gene in _NO_GENE or is_placeholder(gene) else gene
            mutations = _mutations(row, headings, gene)
            if mutations is None:
                self._unnamed[patient] = self._unnamed.get(patient, 0) + 1
            for mutation in mutations or ():
                if gene and gene != mutation:
                    genes[mutation] = gene
                for at, members in columns.items():
                    members[patient][row.cells[at]][mutation] = None
        if not any(columns.values()):
            raise Fault("No row names a mutation. Check the table.", self.table.header.line)
        if headings.position is not None:
            _name_alleles(list(columns.values()), genes)
        return {self.table.header.cells[at]: found for at, found in columns.items()}, genes

    def of_patient(self, patient: str) -> Iterator[Row]:
        return (row for own, row in self._by_patient() if own == patient)

    def notes(self, file: str, patient: str, used: set[int]) -> list[Fact]:
        """What was left out: rows, and the columns of figures that are not among those `used`."""
        notes = self.table.notes(file or "the table of clusters")
        if patient in self._unnamed:
            notes.append(fact("rows-unnamed", file=file, rows=self._unnamed[patient]))
        used = {*used, *self.headings.clusters, *(at for at in self.headings[1:] if at is not None)}
        figures = [
            heading
            for at, heading in enumerate(self.table.header.cells)
            if heading and at not in used and self._holds_measurements(at)
        ]
        if figures:
            first = figures[:_MOST_NAMED]
            notes.append(fact("columns-unused", file=file, columns=first, count=len(figures)))
        return notes

    def _by_patient(self) -> Iterator[tuple[str, Row]]:
        at, patient = self.headings.patient, ""
        for row in self.table.rows():
            if at is not None:  # a merged cell is saved with blanks below it
                patient = row.cells[at] or patient
            yield patient, row

    def _cells(self, at: int) -> list[str]:
        return [row.cells[at] for row in self._sample if row.cells[at] not in ABSENT]

    def _holds_measurements(self, at: int) -> bool:
        cells = self._cells(at)
        is_named = headings_of([self.table.header.cells[at], "cluster"]) != Headings([1])
        return bool(cells) and all(map(is_figure, cells)) and not is_named

    def _has_a_row_each(self, headings: Headings) -> bool:
        return len(set(self._cells(headings.clusters[0]))) == len(self._sample)

    def _believed(self, headings: Headings) -> Headings:
        """The columns that the headings propose, less those that hold something else."""
        line, cells = self.table.header
        if headings.gene is not None and self._is_measure(headings.gene):
            headings = headings._replace(gene=None)
        if headings.id is not None and all(map(is_change, self._cells(headings.id))):
            # `p.G12D` or `C>T` is no id: several genes may have it.
            headings = headings._replace(id=None, change=headings.id)
        if headings.id is not None and self._is_no_id(headings, headings.id):
            headings = headings._replace(id=None)
        if not headings.names_mutations and not cells[0]:
            names = [row.cells[0] for row in self._sample]
            if all(names) and not all(map(str.isdigit, names)):  # as R or pandas name rows
                headings = headings._replace(id=0)
        is_only_listed = not headings._replace(listed=None).names_mutations
        at = headings.listed if is_only_listed and self._has_a_row_each(headings) else None
        if at is not None and all(map(str.isdigit, self._cells(at))):
            raise Fault(
                f"The column {quoted(cells[at])} seems to count each cluster's mutations, and not "
                "to name them. Give a table with a row for each mutation.",
                line,
            )
        return headings

    def _is_measure(self, at: int) -> bool:
        """Whether a column holds Booleans, fractions or classes, whatever its heading."""
        cells = self._cells(at)
        is_flag = set(cells) <= {"0", "1"} and len(cells) > 2
        return is_flag or (
            not all(map(str.isdigit, cells))
            and describes_nodes([list(dict.fromkeys(cells))], may_count=False)
        )

    def _is_no_id(self, headings: Headings, at: int) -> bool:
        """A column such as `name` or `id` may be the cluster's, the patient's or the row's."""
        has_place = headings.chromosome is not None and headings.position is not None
        ids = self._cells(at)
        is_vague = column_key(self.table.header.cells[at]) in VAGUE_IDS
        if (headings.listed is not None and is_vague) or (has_place and all(map(str.isdigit, ids))):
            return True
        has_other = has_place or headings.gene is not None
        if has_other and (all(map(is_kind_of_change, ids)) or self._is_measure(at)):
            return True
        beside = (headings.chromosome, headings.position) if has_place else (headings.gene,)
        columns = [at, *(other for other in beside if other is not None)]
        meant = {tuple(row.cells[other] for other in columns) for row in self._sample}
        return is_vague and len({each for each in meant if each[0] not in ABSENT}) > len(set(ids))


def _mutations(row: Row, headings: Headings, gene: str) -> Sequence[str] | None:
    """A mutation is its id, or else its chromosome and position, or else its gene and change.

    None, for a row that says that it has no name, as a passenger in a table of genes does.
    """
    cells = row.cells
    if headings.id is not None and cells[headings.id] not in ABSENT:
        return (cells[headings.id],)
    change = "" if headings.change is None else cells[headings.change]
    if headings.chromosome is not None and headings.position is not None:
        chromosome, position = cells[headings.chromosome], cells[headings.position]
        if chromosome not in ABSENT and position not in ABSENT:
            if not position.isdigit():
                is_grouped = _GROUPED.fullmatch(position)
                position = re.sub(r"\D", "", position) if is_grouped else whole_number(position)
            place = f"{whole_number(chromosome)}:{position}"
            if headings.allele is not None and cells[headings.allele].isalpha():
                bases = [
                    cells[at] for at in (headings.reference, headings.allele) if at is not None
                ]
                return (f"{place}{_BEFORE_ALLELE}:{':'.join(bases)}",)
            return (place if change in ABSENT else f"{place}{_BEFORE_ALLELE} {change}",)
    if gene:
        return (gene,) if change in ABSENT else with_genes((gene,), (change,))
    if headings.listed is not None:
        return [label for label in listed_labels(cells[headings.listed]) if label not in ABSENT]
    if headings.id is not None and not cells[headings.id] and headings.gene is None:
        raise Fault("This row names no mutation. Fill it in, or remove the row.", row.line)
    return None


def _name_alleles(columns: list[dict[str, Members]], genes: dict[str, str]) -> None:
    """A mutation is called by its place alone, unless its patient has two alleles there."""
    given_genes = dict(genes)
    for mutation in [mutation for mutation in genes if _BEFORE_ALLELE in mutation]:
        del genes[mutation]
    for patient, members in columns[0].items():
        at_place = defaultdict[str, dict[str, None]](dict)
        for mutations in members.values():
            for mutation in mutations:
                if _BEFORE_ALLELE in mutation:
                    at_place[mutation.partition(_BEFORE_ALLELE)[0]][mutation] = None
        names = {
            mutation: place if len(alleles) == 1 else mutation.replace(_BEFORE_ALLELE, "")
            for place, alleles in at_place.items()
            for mutation in alleles
        }
        if not names:
            continue
        genes.update({new: given_genes[old] for old, new in names.items() if old in given_genes})
        for column in columns:
            for cluster, mutations in column[patient].items():
                column[patient][cluster] = {names.get(old, old): None for old in mutations}
