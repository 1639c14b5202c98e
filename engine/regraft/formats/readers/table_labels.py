"""The labels in a table's cells, as R, pandas and people list them, and columns that hold none."""

import re
from collections.abc import Sequence
from itertools import filterfalse

from regraft.formats.cells import (
    ABSENT,
    MEASURE,
    MISSING,
    NOTHING,
    Row,
    is_figure,
    is_placeholder,
    require_no_sheet_error,
    split_labels,
    whole_numbers,
)
from regraft.formats.drafts import Labels

_ITEM = r"""\s*+(?:'([^']*+)'|"((?>[^"\\]++|\\.)*+)"|([0-9]++))\s*+(?>,\s*+)?+"""
_LIST = re.compile(rf"(?:\w++\((?=[\[{{]))?(?:[\[{{(]|c\()((?>{_ITEM})*+)[\]}})]\)?")
_ITEMS = re.compile(_ITEM)
_ESCAPE = re.compile(r'\\(["\\tn])')
_COUNT = re.compile(r"[0-9]{1,12}(?:\.0++)?")
_MEASURED = re.compile(r"\.[0-9]*[1-9]|[0-9] ?%|[0-9]/[0-9]|[eE]-[0-9]")
_DECIMAL_COMMA = re.compile(r"0,[0-9]++|1(?:,0++)?|0")
_CAPTIONED = re.compile(
    r"[A-Za-z][A-Za-z_ ]{0,20}?(?: ?= ?|: )(.+)|(.+) [A-Za-z]{2,}[^s]s"
)  # n=2, 2 cells
_MEASURE = re.compile(MEASURE)
_SUBCLONE = re.compile(r"([1-9][0-9.]*)\.[0-9]++")
_ANSWERS = ({"true", "false"}, {"t", "f"}, {"yes", "no"}, {"y", "n"})
_COLOUR = re.compile(r"#[0-9A-Fa-f]{6}(?:[0-9A-Fa-f]{2})?")
_WORDS = re.compile(r"[A-Z]?[a-z]++(?>[ _-][A-Za-z]++)*+")
_NONE_FOUND = re.compile(r"\(?(?:[Nn]one|[Nn]ot?)(?> [a-z]++)++\)?")  # no driver, not found
_PROSE = re.compile(r"\b[a-z]{2,} [a-z]{2,}\b")
_GENE = re.compile(r"[A-Z]{2}[A-Z0-9]")
_KIND = re.compile(
    r"(?i:(?:missense|nonsense|frame[ _-]?shift|in[ _-]?frame|splic|silent|(?:non)?synonymous|stop|"
    r"truncat|indel|snv|insertion|deletion|intron)[a-z]*+(?>[ _-][a-z]{3,}+)*+"
    r"|cn[av]|snp|(?:sub)?clonal|driver|passenger|gain|loss)"
)


def is_kind_of_change(cell: str) -> bool:
    """Whether a cell, such as `missense` or `CNA`, could describe any number of mutations."""
    return bool(_KIND.fullmatch(cell))


def describes_nodes(
    trees: Sequence[Sequence[str]], *, may_count: bool, may_class: bool = True
) -> bool:
    """Whether a column, with one cell for each node of each tree, measures or classes the nodes.

    `may_count` is for a heading in the plural, which may give only the number of mutations, and
    `may_class` for one that does not promise genes.
    """
    trees = [[cell for cell in tree if cell not in ABSENT] for tree in trees]
    cells = [cell for tree in trees for cell in tree]
    if not cells:
        return False
    is_repeated = any(len(set(tree)) < len(tree) for tree in trees)
    if all(map(_COUNT.fullmatch, cells)):
        # Numbered mutations, one to a node, would be distinct and no larger than the table.
        is_flag = is_repeated and max(map(float, cells)) <= 1
        return is_flag or (may_count and (is_repeated or max(map(float, cells)) > len(cells)))
    if all(map(is_figure, cells)):
        is_decimal = all(map(_DECIMAL_COMMA.fullmatch, cells))
        return (is_decimal or any(map(_MEASURED.search, cells))) and not _are_subclones(cells)
    if any(all(cell.lower() in answers for cell in cells) for answers in _ANSWERS):
        return is_repeated or len(cells[0]) > 1
    if any(all(map(test, cells)) for test in (_is_captioned, _COLOUR.fullmatch, is_kind_of_change)):
        return True
    # A few plain words, each on several nodes, are sites or classes.
    distinct = sum(len(set(tree)) for tree in trees)
    return may_class and len(cells) > 2 * distinct and all(map(_WORDS.fullmatch, cells))


def _are_subclones(cells: Sequence[str]) -> bool:
    """As 1, 1.1 and 1.2 are: each is numbered within another."""
    names = set(cells)
    within = [_SUBCLONE.fullmatch(cell) for cell in names if not cell.isdigit()]
    return len(names) == len(cells) and all(found and found[1] in names for found in within)


def _is_captioned(cell: str) -> bool:
    found = _CAPTIONED.fullmatch(cell)
    return bool(_MEASURE.fullmatch(cell) or (found and is_figure(found[1] or found[2])))


def flags_mutations(cells: dict[str, str]) -> bool:
    """Whether the nodes are genes, and their cells only say yes or no, in whatever words."""
    given = [cell for cell in cells.values() if cell not in ABSENT]
    words = set(given)
    is_flag = len(words) < len(given) or all(len(word) == 1 for word in words)
    if not (0 < len(words) <= 2 and is_flag and all(map(str.isalpha, words))):
        return False
    return all(map(_GENE.match, cells)) and len({node[:2] for node in cells}) > 1


def may_be_labels(body: Sequence[Row], at: int) -> bool:
    """Whether a column could name mutations, whatever its heading: no figures, classes or prose."""
    cells = [row.cells[at] for row in body if row.cells[at] not in ABSENT]
    return (
        len(cells) < 2 * len(set(cells))
        and not all(map(is_figure, cells))
        and not all(map(_WORDS.fullmatch, cells))
        and not any(map(_PROSE.search, cells))
        and not describes_nodes([cells], may_count=True)
    )


def labels_in(group: Sequence[Row], at: int | None) -> list[Labels]:
    if at is None:
        return [()] * len(group)
    cells = [row.cells[at] for row in group]
    for row, cell in zip(group, cells, strict=True):
        if cell[:1] == "#" and cell not in NOTHING:
            require_no_sheet_error(cell, row.line)
    whole = whole_numbers(cell for cell in cells if "," not in cell)
    return [listed_labels(whole.get(cell, cell)) for cell in cells]


def listed_labels(cell: str) -> Labels:
    if cell.isalnum():
        return (cell,)
    if cell in NOTHING or _NONE_FOUND.fullmatch(cell):
        return ()
    if listing := _LIST.fullmatch(cell):
        items = _ITEMS.findall(listing[1])
        return tuple(filter(None, (a + _ESCAPE.sub(_unescaped, b) + c for a, b, c in items)))
    return tuple(filterfalse(is_placeholder, split_labels(cell)))


def _unescaped(escape: re.Match[str]) -> str:
    return {"t": "\t", "n": "\n"}.get(escape[1], escape[1])


def with_genes(genes: Labels, changes: Labels) -> Labels:
    """`KRAS p.G12D`, since `p.G12D` alone would be NRAS's too."""
    if MISSING.issuperset(changes):
        return genes
    if MISSING.issuperset(genes):
        return changes
    if len(genes) == 1:
        genes *= len(changes)
    if len(genes) != len(changes):
        return changes
    pairs = zip(genes, changes, strict=True)
    return tuple(change if gene in change else f"{gene} {change}" for gene, change in pairs)
