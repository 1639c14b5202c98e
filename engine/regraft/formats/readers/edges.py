"""Edge lists: plain, counted (MCT, PhyDOSE), RECAP's and CONIPHER's."""

import re
from dataclasses import dataclass, field
from itertools import islice

from regraft.base.errors import quoted
from regraft.base.facts import Fact, fact
from regraft.base.option_names import option
from regraft.formats.cells import (
    MISSING,
    Row,
    content_lines,
    lines,
    marks_root,
    require_no_sheet_error,
    split_labels,
    whole_numbers,
)
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph, label_by_ids, numbered_names, split_losses
from regraft.formats.faults import Fault, QuestionError, first_edges, require_counts
from regraft.formats.joined import words_of
from regraft.formats.readers import vectors
from regraft.formats.readers.columns import columns_of
from regraft.formats.readers.edge_lines import is_pair, pair_rows, without_brackets, without_remark
from regraft.formats.readers.edge_order import Pair, edges_of_ancestors, is_child_first
from regraft.formats.tidying import is_root_name

CHILD_FIRST, SCARLET = "edges-child-first", "scarlet-edges"

_FEW = 1000
_COUNT = re.compile(r"([0-9]{1,12})\s*+#\s*+(patient|tree|edge)s?\b[\s,]*+(?:for\s++)?(.*)", re.I)
_TREE_TOTAL = re.compile(r"###\s*+([0-9]{1,12})\s++trees?", re.IGNORECASE)
_TREE_HEADING = re.compile(r"#\s*+(tree\s++[0-9]++$|tree:.*)", re.IGNORECASE)
_LEAVES = re.compile(r"[0-9]++\s*+#\s*+leaves\b", re.IGNORECASE)
_SCARLET = re.compile(r"(ROOT|MUT|CELL):(.+?)(?: \([0-9]+\))?")
_OTHER_SECTION = re.compile(r"[0-9]++\s*+#\s*+(?:anatomical|samples|characters)", re.IGNORECASE)
_LABELLED = re.compile(r"\[?([0-9]++)\]?\s*+->\s*+\[?([0-9]++)\]?\s*+:((?:\s.*)?)")


@dataclass
class _Block:
    """The lines of one tree, and how many its heading promised."""

    line: int = 0
    name: str | None = None
    promised: int | None = None
    patient: str | None = None
    rows: list[Row] = field(default_factory=list)


def has_headings(text: str) -> bool:
    patterns = (_COUNT, _TREE_TOTAL, _TREE_HEADING)
    is_headed = any(p.match(line) for _, line in islice(lines(text), 20) for p in patterns)
    return is_headed and not vectors.recognises(text)


def has_labels(text: str) -> bool:
    start = [line for _, line in islice(content_lines(text), 20)]
    return bool(start) and all(map(_LABELLED.fullmatch, start))


def read_labelled(document: Document) -> list[Draft]:
    """`[3]->[1]: KRAS NRAS`, as PhISCS writes: the mutations belong to the child."""
    require_counts(document.text.count("->") + 1)
    graph, labels = Graph(), {}
    for number, line in content_lines(document.text):
        found = _LABELLED.fullmatch(line)
        if found is None:
            raise Fault(f"{quoted(line)} is not like '1 -> 2: APC TP53'. Correct it.", number)
        graph.edge(found[1], found[2], number)
        parts = split_labels(found[3].strip())
        labels[found[2]] = tuple(words_of(parts[0])) if len(parts) == 1 else parts
    draft = graph.draft("edges-labelled")
    draft.labels = [labels.get(node, ()) for node in draft.ids]
    split_losses(draft)
    return [draft]


def read(document: Document) -> list[Draft]:
    text = without_brackets(document.text)
    require_counts(text.count("\n") - text.count("\n\n") - text.count("#"))
    dialect, blocks = _blocks(text, document.notes)
    for block in blocks:
        _drop_header(block)
    if dialect == "edges-plain" and len(blocks) == 1:
        _drop_title(blocks[0], document)
        if not blocks[0].line and document.dialect is None:
            _require_one_meaning(blocks[0], document)
    if any(len(row.cells) == 3 for block in blocks for row in block.rows):
        document.notes.append(fact("weights-ignored"))
    return [_draft(block, dialect, document.dialect_unless("edges")) for block in blocks]


def _blocks(text: str, notes: list[Fact]) -> tuple[str, list[_Block]]:
    dialect = "edges-plain"
    blocks = [_Block()]
    groups: list[tuple[_Block, int]] = []  # each count of trees, and the block that follows it
    patients: _Block | None = None
    source = text.split("\n") if "#" in text else None
    number, line, has_remark, lists_leaves = 0, "", False, False
    for row in pair_rows(text):
        if source and row.line != number:
            number, line = row.line, source[row.line - 1].strip().rstrip(",;\t")
            has_remark = "#" in line
        if not has_remark:
            if not (lists_leaves and len(row.cells) == 1):
                blocks[-1].rows.append(row)
        elif lists_leaves := bool(_LEAVES.match(line)):  # Phertilizer's, which the edges show too
            continue
        elif count := _COUNT.match(line):
            heading, kind = _Block(row.line, count[3] or None, int(count[1])), count[2].lower()
            if kind == "edge":
                blocks.append(heading)
            elif kind == "tree":
                groups.append((heading, len(blocks)))
            else:
                patients = heading
            dialect = "edges-recap" if patients else "edges-counted"
        elif total := _TREE_TOTAL.match(line):
            dialect = "edges-conipher"
            groups.append((_Block(row.line, None, int(total[1])), len(blocks)))
        elif named := _TREE_HEADING.match(line):
            if blocks[-1].promised is None or blocks[-1].rows:
                blocks.append(_Block(row.line, named[1].removeprefix("tree:").strip() or None))
        elif _OTHER_SECTION.match(line):
            notes.append(fact("allele-frequencies"))
            break
        elif line.startswith("#"):
            require_no_sheet_error(line, row.line)
        else:
            if '"' not in line and len(row.cells) > 1:
                row.cells[1] = row.cells[1].partition(" # ")[0].rstrip()
            blocks[-1].rows.append(without_remark(row))
    require_counts(0, len(blocks) - 1)
    if patients:
        _require_promised(patients, len(groups), "patients")
    ends = [start for _, start in groups[1:]] + [len(blocks)]
    for (heading, start), end in zip(groups, ends, strict=False):
        _require_promised(heading, end - start, "trees")
        if heading.name:
            names = numbered_names(heading.name, end - start)
            for block, name in zip(blocks[start:end], names, strict=True):
                block.name, block.patient = name, heading.name if patients else None
    if len(blocks) > 1 and not any(map(is_pair, blocks[0].rows)):
        del blocks[0]  # nothing, or a title, stands above the first heading
    return dialect, blocks


def _require_promised(heading: _Block, found: int, things: str) -> None:
    if heading.promised not in (None, found):
        raise Fault(
            f"This line promises {heading.promised} {things}, but {found} follow. "
            "Correct the count, or is the file cut short?",
            heading.line,
        )


def _drop_header(block: _Block) -> None:
    """Under a tool's heading for a tree, a line such as `child parent` says which is which."""
    if len(block.rows) < 2 or not block.line:
        return
    header, *below = block.rows
    columns = columns_of(header.cells) if len(header.cells) <= 3 else None
    if columns is None or {columns.parent, columns.node} != {0, 1}:
        return
    if set(header.cells).isdisjoint(cell for row in below for cell in row.cells):
        if columns.parent == 1:
            below = [Row(line, [*cells[1::-1], *cells[2:]]) for line, cells in below]
        block.rows = below


def _require_one_meaning(block: _Block, document: Document) -> None:
    """A few lines of small numbers may mean different trees, with nothing to prefer one."""
    if not block.rows or len(block.rows) > _FEW or not all(map(is_pair, block.rows)):
        return
    pairs = _pairs(block)
    if len(pairs) == 1 and any(map(marks_root, pairs[0])) and {*pairs[0]} & {"0", "1", "2"}:
        raise QuestionError(
            f"This line may be a tree of one node ({option('format', 'edges')}), or the parents "
            f"of two ({option('format', 'parent-vector')}). Give the format that was meant."
        )
    is_chain = len({second for _, second in pairs}) == len(pairs)
    if not (is_chain and pairs[0][0] == "1" and is_child_first(pairs)):
        return
    is_smc_het = (document.path and "3A" in document.path.name) or (
        len(pairs) > 2 and _counts_up(pairs)
    )
    if not is_smc_het and all(name.isdigit() for pair in pairs for name in pair):
        raise QuestionError(
            f"These lines are a tree both ways round. With {option('format', 'edges-plain')}, its "
            f"edges would be {first_edges(pairs)}. If each line has the child first, and 0 is the "
            f"germline, as in SMC-Het, give {option('format', CHILD_FIRST)}."
        )


def _drop_title(block: _Block, document: Document) -> None:
    """A first line that is no edge and names no node of the others is a title."""
    if len(block.rows) > 2 and not is_pair(block.rows[0]):
        title = block.rows[0]
        if set(title.cells).isdisjoint(cell for row in block.rows[1:] for cell in row.cells):
            del block.rows[0]
            if not document.dialect and _may_head_a_chain(title, block):
                raise QuestionError(
                    "This line may be a header, and the lines below are a tree both ways round. "
                    f"With {option('format', 'edges')}, its edges would be "
                    f"{first_edges(_pairs(block))}; for the reverse, give "
                    f"{option('format', CHILD_FIRST)}.",
                    title.line,
                )
            document.notes.append(fact("title-skipped", line=title.line))


def _may_head_a_chain(title: Row, block: _Block) -> bool:
    if any(len(row.cells) != len(title.cells) or not is_pair(row) for row in block.rows):
        return False
    pairs = _pairs(block)
    has_root = any(is_root_name(name) or marks_root(name) for pair in pairs for name in pair)
    return not has_root and all(len(set(ends)) == len(pairs) for ends in zip(*pairs, strict=True))


def _draft(block: _Block, found: str, asked: str | None) -> Draft:
    _require_promised(block, len(block.rows), "edges")
    if not block.rows:
        raise Fault("This tree has no edges. Give one 'parent child' a line.", block.line)
    pairs, places = _pairs(block), [row.line for row in block.rows]
    dialect, notes = asked or found, []
    is_bare = asked is None and not block.line  # a tool's heading says which way its edges run
    if asked == CHILD_FIRST or (is_bare and is_child_first(pairs)):
        dialect, notes = CHILD_FIRST, [] if asked else [fact("child-first")]
        firsts = {child for child, _ in pairs}
        pairs = [(up if up in firsts or not marks_root(up) else "", node) for node, up in pairs]
    elif is_bare and (edges := edges_of_ancestors(pairs)):
        pairs, places, notes = edges, [0] * len(edges), [fact("ancestors-listed")]
    graph = Graph()
    firsts, seconds = (set(ends) for ends in zip(*pairs, strict=True))
    if is_bare and len(firsts) == len(pairs) and len(seconds) < len(pairs):
        graph.advice = f" If each line has the child first, give {option('format', CHILD_FIRST)}."
    for (parent, child), line in zip(pairs, places, strict=True):
        if parent in ("", "-1", child):  # the root, and what stands for the parent that it lacks
            graph.node(child, line)
        else:
            graph.edge(parent, child, line)
    draft = graph.draft(dialect, block.name)
    draft.patient, draft.notes = block.patient, notes
    root = draft.ids[draft.root]
    for (parent, child), line in zip(pairs, places, strict=True):
        if parent == child and child != root:
            raise Fault(f"There is a cycle: {quoted(child)} is its own parent. Correct it.", line)
    if asked in (None, SCARLET) and root.startswith("ROOT:") and _label_as_scarlet(draft):
        return draft
    label_by_ids(draft)
    if dialect == CHILD_FIRST and root == "0":
        draft.clear_numbered_root()
    if root in MISSING:
        draft.notes.append(fact("missing-kept", word=root))
    leaves = set(range(len(draft.ids))).difference(graph.parents)
    last = draft.ids[leaves.pop()]
    is_doubtful = is_root_name(last) or marks_root(last) or (is_bare and _counts_up(pairs))
    if not leaves and last != root and is_doubtful:
        draft.notes.append(fact("root-at-leaf", leaf=last))
    return draft


def _pairs(block: _Block) -> list[Pair]:
    whole = whole_numbers(cell for row in block.rows for cell in row.cells[:2])
    pairs = []
    for row in block.rows:
        line, cells = row
        cells[-1] = cells[-1].removesuffix(";")
        if len(cells) == len(block.rows) == 1:
            cells.insert(0, "")
        elif not (is_pair(row) and (cells[0] or len(cells) == 2) and cells[1]):
            raise Fault(
                f"An edge is two names, parent then child, but this line has "
                f"{quoted(' '.join(cells))}. Put a name that has spaces in double quotes. "
                f"If the line lists a node's children, give {option('format', 'adjacency')}.",
                line,
            )
        pairs.append((whole.get(cells[0], cells[0]), whole.get(cells[1], cells[1])))
    return pairs


def _counts_up(pairs: list[Pair]) -> bool:
    """Whether the lines are `2 1`, `3 2` and so on, as a chain is with its child first."""
    first = 0 if pairs[0][1] == "0" else 1
    return len(pairs) > 1 and all(
        pair == (str(at + 1), str(at)) for at, pair in enumerate(pairs, first)
    )


def _label_as_scarlet(draft: Draft) -> bool:
    """`MUT:x` is a mutation, `CELL:x` a cell, and `ROOT:x` the start of a copy-number state."""
    parts = [found.groups() for found in map(_SCARLET.fullmatch, draft.ids) if found]
    cells = {node for node, (kind, _) in enumerate(parts) if kind == "CELL"}
    if len(parts) < len(draft.ids) or not cells.isdisjoint(draft.parents):
        return False
    draft.format = SCARLET
    draft.labels = [(name,) if kind == "MUT" else () for kind, name in parts]
    if cells:
        draft.drop_cells(cells)
        draft.notes.append(fact("cells-dropped", nodes=len(cells)))
    if sum(kind == "ROOT" for kind, _ in parts) > 1:
        draft.notes.append(fact("losses-unlisted"))
    return True
