"""Finding the header of a table of nodes, and what each of its columns holds."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from regraft.base.errors import quoted_sample
from regraft.base.option_names import option
from regraft.formats.cells import (
    SPACES,
    Row,
    column_key,
    delimiters_in,
    first_rows,
    marks_root,
    top_mentions,
)
from regraft.formats.drafts import is_clone_number
from regraft.formats.faults import Fault
from regraft.formats.readers.links import column, node_column, rows_meant
from regraft.formats.readers.table_labels import describes_nodes, flags_mutations, may_be_labels
from regraft.formats.roles import are_numbers, header_named, positions
from regraft.formats.table import SAMPLE, TextTable, Top, possible_headers


def _headings(words: str, kinds: str = "") -> list[str]:
    """Each word, alone or with a kind of node, as in `parent`, `parent_clone_id` and `id_tree`."""
    stems = [word + kind for word in words.split() for kind in ("", *kinds.split())]
    forms = ("{}id", "{}", "{}name", "{}label", "id{}", "{}index", "{}number", "{}no")
    return [form.format(stem) for stem in stems for form in forms]


def _plurals(words: str) -> list[str]:
    return [word + ending for word in words.split() for ending in ("s", "", "name", "names")]


# Each list is in order of preference.
_KINDS = "node clone subclone cluster mutation mut gene"
_PARENT_WORDS = "parent parents parental ancestor from source src"
_PARENT = _headings(_PARENT_WORDS, _KINDS)
_CHILD = _headings("child descendant to target dst", _KINDS)
_NODE = [*_CHILD, *_headings("node clone subclone cluster vertex"), "id", "identity", "lab"]
_VARIANT = _plurals("mutation variant")
_GENE = [*_plurals("gene drivergene"), "genesymbol", "hugosymbol"]
_CHANGE = [*_VARIANT, "proteinchange", "aachange", "hgvsp", "hgvspshort"]
_LABEL = [
    *("labels", *_plurals("mutation"), "label", "nodelabel", *_plurals("variant"), *_GENE),
    *_plurals("event snv ssm mut drivermutation driver alteration aberration newmutation gain"),
    *("gained", "name", "nodename", "mutationids", "mutationid", "mutid", "variantid"),
]
_NAMING = ("name", "label", "gene", "mutation")
_LOSS = ["losses", "loss", "lost", "lostmutations"]
_PATIENT = ["patient", "patientname", *_headings("patient case tumour tumor subject donor")]
_TREE = ["treename", "tree", *_headings("tree solution model method run")]
_SAMPLE = ["sample", "sampleid", "samplename"]
# What R, pandas and people head the two ends of an edge, when they give them no names.
_UNNAMED = (["v1", "v2"], ["x1", "x2"], ["u", "v"], ["node1", "node2"], ["0", "1"])
_KNOWN_PARENT = frozenset(_PARENT)
# In a longer heading, such as MUTATIONS_AT_NODE.
_OF_MUTATIONS = re.compile(r"mut(?:ation|s)|variant|gene(?!ra)|snv|ssm|event|driver|alteration")
_OF_OTHERS = re.compile(
    r"\A\Z|los[st]|parent|type|class|status|effect|note|comment|remove|exclud"
    r"|sample|site|region|tissue|time|date|colou?r"
)
_CLONE_CODE = re.compile(r"(?i:(?:sub)?clone[ _.-]?)?[A-Z]|[0-9][0-9.]*[a-z]?")
_FLAG = re.compile(r"[01](?:[.,]0++)?")

Given = Mapping[str, int | None]


class Columns(NamedTuple):
    """Positions in a row. `gene` is set where `label` may only say how that gene changed."""

    keys: list[str]
    node: int
    parent: int
    label: int | None = None
    gene: int | None = None
    loss: int | None = None
    patient: int | None = None
    tree: int | None = None
    sample: int | None = None

    @property
    def lists_edges(self) -> bool:
        """Whether a row is an edge, not a node. Without a header, an edge has its parent first."""
        is_bare = self.keys[self.node].isdigit() or self.keys[-2:] in _UNNAMED
        return self.keys[self.node] in _CHILD or (is_bare and self.parent < self.node)

    @property
    def parent_label(self) -> int | None:
        """As `parent_mutations` is beside `child_mutations`. Only it can label the root."""
        node, parent = (self.keys[at].removesuffix("id") for at in (self.node, self.parent))
        if self.label is None or not node or not self.keys[self.label].startswith(node):
            return None
        wanted = parent + self.keys[self.label].removeprefix(node)
        return _find(self.keys, [wanted], [self.parent])

    @property
    def has_usual_node(self) -> bool:
        return self.keys[self.node] in ("", *_NODE, *_LABEL)

    @property
    def headed_as_label(self) -> int | None:
        return _find(self.keys, _LABEL, [self.node])


def _find(keys: list[str], wanted: list[str], taken: Container[int | None] = ()) -> int | None:
    found = (keys.index(heading) for heading in wanted if heading in keys)
    return next((at for at in found if at not in taken), None)


def columns_of(headings: Sequence[str]) -> Columns | None:
    """The node and the parent, if the headings alone show them."""
    keys = list(map(column_key, headings))
    if _KNOWN_PARENT.isdisjoint(keys):
        return None
    parent, node = _find(keys, _PARENT), _find(keys, _NODE + _LABEL)
    if node is None and keys[:2] == ["", "parent"]:
        node = 0  # the row names of R or the index of pandas
    if parent is None or node is None:
        return None
    if keys[parent].startswith(("from", "source", "src")) and keys[node] not in _CHILD:
        return None  # a table of genes may well have a `source`
    return Columns(keys, node, parent)


def _is_unnamed(top: Top) -> bool:
    cells = top.row.cells
    if top.above or not top.below:
        return False
    keys = list(map(column_key, cells))
    if len(keys) == 3 and not cells[0]:
        return keys[1:] in _UNNAMED
    # Without row names beside them, these could as well be the first edge.
    is_reused = any(cell in cells for other in top.below for cell in other.cells)
    return keys in _UNNAMED and not keys[0].isdigit() and not is_reused


def _is_an_edge(top: Top) -> bool:
    """Whether two words such as `source target` are labels, as other rows show by using them."""
    own = top.row.cells
    others = (other.cells for other in top.above + top.below if other.cells != own)
    if len(own) != 2:
        return False
    first, second = own
    return any(len(cells) == 2 and (cells[0] == second or cells[1] == first) for cells in others)


def find_header(text: str) -> Top | None:
    """The row with known headings. A title may use the same words, but no rows fit under it."""
    has_parent = top_mentions(text, _PARENT_WORDS.split())
    candidates = []
    for top in possible_headers(text):
        columns = columns_of(top.row.cells) if has_parent else None
        if (columns or _is_unnamed(top)) and not _is_an_edge(top):
            least = min(columns.node, columns.parent) if columns else len(top.row.cells) - 2
            fits = any(width > least for width in top.widths)
            if fits or not top.below:
                is_full = any(width >= len(top.row.cells) for width in top.widths)
                candidates.append(((fits, is_full), top))
    return max(candidates, key=lambda candidate: candidate[0])[1] if candidates else None


def find_parent_heading(text: str) -> Top | None:
    """A header that names only the parent's column, over rows that show which is the node's."""
    if not top_mentions(text, ["parent"]):
        return None
    for top in possible_headers(text):
        cells = top.row.cells
        at = _find(list(map(column_key, cells)), _PARENT)
        is_title = top.delimiter == SPACES and len(cells) > 2
        if at is None or is_title or not any(width >= len(cells) for width in top.widths):
            continue
        if "parent" in cells[at].lower() and not any(cells[at] in row.cells for row in top.below):
            try:
                table = TextTable(text, top)
                ends_of(table.header, list(table.rows()), {})
            except Fault:
                continue
            return top
    return None


def require_upright(text: str) -> None:
    """Refuse a table whose headings run down its first column. It could pass for genotypes."""
    if not top_mentions(text, ["parent"]):
        return
    for delimiter in delimiters_in(text):
        rows = first_rows(text, delimiter, SAMPLE)
        columns = columns_of([row.cells[0] for row in rows])
        is_wide = columns and len(rows[columns.node].cells) > 2
        if (
            columns
            and is_wide
            and columns.keys[columns.parent] in ("parent", "parents", "parentid")
        ):
            raise Fault(
                "This table lies on its side, with a column for each node. Transpose it, so that "
                "each node has a row.",
                rows[columns.parent].line,
            )


def table_of_nodes(text: str, roles: Mapping[str, str]) -> tuple[TextTable, Given]:
    """The table, and the position of each column that the user gave a role."""
    has_ends = "node" in roles and "parent" in roles
    top = None if has_ends else find_header(text)
    if roles:
        top = top or header_named(text, roles)
    top = top or find_header(text) or find_parent_heading(text)
    if top is None:
        wanted = f"has the headings {quoted_sample(roles.values())}" if roles else "is a header"
        raise Fault(
            f"No row near the top {wanted}. Head two columns 'node' and 'parent', or give "
            f"their headings or numbers, as in {option('columns', 'node=1,parent=2')}."
        )
    table = TextTable(text, top)
    if has_ends and are_numbers(roles) and _is_a_row(top, table, positions(table.header, roles)):
        table = TextTable(text, top, has_header=False)
    return table, positions(table.header, roles)


def _is_a_row(top: Top, table: TextTable, given: Given) -> bool:
    """Whether a first row belongs to the tree: it shares a name with some other row."""
    ends = [at for at in (given["node"], given["parent"]) if at is not None]
    if table.header != top.row or columns_of(top.row.cells) or _is_unnamed(top):
        return False
    if not top.row.cells[ends[0]]:
        return False  # as pandas heads its index
    body = list(table.rows())
    own = {top.row.cells[at] for at in ends}
    return not body or any(not own.isdisjoint(column(body, at)) for at in ends)


def ends_of(header: Row, body: list[Row], given: Given) -> Columns:
    """The columns of the node and its parent, and those that tell trees apart."""
    keys = list(map(column_key, header.cells))
    taken = set(given.values())

    def find(role: str, wanted: list[str]) -> int | None:
        return given[role] if role in given else _find(keys, wanted, taken)

    parent, node = find("parent", _PARENT), find("node", _NODE + _LABEL)
    if parent is None and node is None and keys[-2:] in _UNNAMED:
        parent, node = len(keys) - 2, len(keys) - 1
    if node is None and keys[:2] == ["", "parent"]:
        node = 0
    if parent is not None and "node" not in given and not _holds_parents(body, node, parent):
        node = _node_by_content(header, body, parent, node)
    if parent is None or node is None or node == parent:
        raise Fault(
            f"The headings {quoted_sample(header.cells, 12)} do not show which column is the "
            f"{'parent' if parent is None else 'node'}. Give both, as in "
            f"{option('columns', 'node=1,parent=2')}.",
            header.line,
        )
    taken |= {node, parent}
    patient, tree = find("patient", _PATIENT), find("tree", _TREE)
    return Columns(keys, node, parent, patient=patient, tree=tree, sample=find("", _SAMPLE))


def _holds_parents(body: list[Row], node: int | None, parent: int) -> bool:
    """Whether the parents are named as the nodes of this column are, as far as can be seen."""
    if node is None:
        return False
    parents = column(body[:SAMPLE], parent)
    named = {up for up in parents if not marks_root(up)}
    if not named or len(set(parents)) < 2:
        return True
    return any(row.cells[node] in named for row in body) or not named.isdisjoint(column(body, node))


def _node_by_content(header: Row, body: list[Row], parent: int, headed: int | None) -> int | None:
    found = node_column(header.cells, body, parent)
    first = 0 if headed is None else headed
    if found is None and first != parent:
        by_row = rows_meant(column(body, first), column(body, parent))
        return first if by_row else headed
    return headed if found is None else found


def by_names(columns: Columns, body: list[Row]) -> Columns:
    """Where each edge gives both ends a number and a name, the names are what trees can share."""
    ends = [columns.keys[at].removesuffix("id") for at in (columns.parent, columns.node)]
    parent, node = (_find(columns.keys, [end + word for word in _NAMING]) for end in ends)
    if parent is None or node is None or not may_be_labels(body, node):
        return columns
    pairs = {
        (row.cells[number], row.cells[name])
        for row in body
        for number, name in ((columns.parent, parent), (columns.node, node))
    }
    numbers, names = map(set, zip(*pairs, strict=True))
    is_one_to_one = len(pairs) == len(numbers) == len(names)
    if is_one_to_one and all(is_clone_number(number) or marks_root(number) for number in numbers):
        return columns._replace(parent=parent, node=node)
    return columns


def with_labels(
    columns: Columns, groups: Sequence[list[Row]], given: Given, *, awaits_table: bool
) -> Columns:
    """Add the columns of the labels. A heading proposes one, and what it holds decides.

    With `awaits_table`, numbered nodes are to get their mutations from another file.
    """
    keys = columns.keys
    taken = {*columns[1:], *given.values()}

    def names_mutations(at: int) -> bool:
        if keys[at] in ("mutationid", "mutid", "variantid"):
            return True
        may_count = keys[at].endswith("s") and keys[at] not in ("labels", "mutationids")
        trees = [
            [cell for _, cell in {(row.cells[columns.node], row.cells[at]): 0 for row in group}]
            for group in groups
        ]
        may_class = keys[at] not in (*_GENE, *_VARIANT)
        first = {row.cells[columns.node]: row.cells[at] for row in groups[0][:SAMPLE]}
        if may_class and flags_mutations(first):
            return False
        return not describes_nodes(trees, may_count=may_count, may_class=may_class)

    def find(wanted: list[str]) -> int | None:
        while (at := _find(keys, wanted, taken)) is not None and not names_mutations(at):
            taken.add(at)
        return at

    loss = given["losses"] if "losses" in given else find(_LOSS)
    if loss is not None and "losses" not in given:
        cells = (row.cells[loss] for group in groups for row in group)
        loss = None if all(map(_FLAG.fullmatch, filter(None, cells))) else loss
    taken.add(loss)
    if "labels" in given or "gene" in given:
        label, gene = given.get("labels"), given.get("gene")
        if "labels" not in given:
            label = find(_CHANGE)
        if label is None:
            label, gene = gene, None
        return columns._replace(label=label, gene=gene, loss=loss)
    if keys[columns.node] in _LABEL:
        return columns._replace(loss=loss)
    label, gene = find(_LABEL), None
    if label is not None and keys[label] in (*_GENE, *_CHANGE):
        gene, change = find(_GENE), find(_CHANGE)
        label, gene = (label, None) if gene is None or change is None else (change, gene)
    if label is None and not awaits_table:
        spare = possible_labels(columns, groups[0], set(range(len(keys))) - taken)
        named = [at for at in spare if _OF_MUTATIONS.search(keys[at])]
        label = named[0] if len(named) == 1 else None
    return columns._replace(label=label, gene=gene, loss=loss)


def possible_labels(columns: Columns, group: list[Row], spare: Iterable[int]) -> list[int]:
    """Where the nodes have no names of mutations: the other columns that could hold them."""
    nodes = {row.cells[columns.node]: row for row in group[:SAMPLE]}
    codes = [node for node in nodes if is_clone_number(node) or _CLONE_CODE.fullmatch(node)]
    if 2 * len(codes) <= len(nodes):
        return []
    headed = (at for at in sorted(spare) if not _OF_OTHERS.search(columns.keys[at]))
    return [at for at in headed if may_be_labels(list(nodes.values()), at)]
