"""How the lines of an edge list part into pairs, and whether some text is such a list at all."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from regraft.base.errors import quoted
from regraft.formats.cells import (
    SPACES,
    Row,
    content_lines,
    delimiters_in,
    first_rows,
    is_placeholder,
    is_set,
    lines,
    rows,
    split_labels,
    whole_numbers,
    without_figures,
)
from regraft.formats.drafts import is_clone_number
from regraft.formats.faults import Fault, require_counts
from regraft.model.labels import is_root_marker

ARROWS = "->"  # as a delimiter
_ARROW = re.compile(r"--?>|→|=>")
_IN_QUOTES = re.compile(r'"[^"]*+"')
_STATEMENT = re.compile(r'(?>"[^"]*+"|\{[^{}]*+\}|\([^()]*+\)|[^,;])++')
_WEIGHT = re.compile(r"[-+]?[0-9]*+[.,]?[0-9]*+(?:[eE][-+]?[0-9]++)?|\{.*")
_NAME = re.compile(r"(?:[\w+{-].*+(?<!:))?")
_WORD = re.compile(r"[^\W\d_][a-zà-ÿ']++\W*+")
_REMARK = re.compile(r"#|[0-9]++\s*+#")
_TUPLE = r"\(([^(),;:{\n]++),([^(),;:{\n]++)\),?"
_TUPLES = re.compile(rf"(?>\s*+{_TUPLE}[^\S\n]*+(?:\n|\Z))++\s*+")
_SOME_WEIGHT = "0.0"  # in place of a figure beside a name, which is not used either
_SAMPLE = 200
_LONGEST_NAME = 4  # words


def is_pair(row: Row) -> bool:
    """Two names, and perhaps a weight. Three whole numbers might as well be a node's children."""
    cells = row.cells
    if len(cells) == 3 and not all(map(str.isdigit, cells)):
        return bool(_WEIGHT.fullmatch(cells[2]))
    return len(cells) == 2


def has_only_pairs(text: str) -> bool:
    """Whether all the first lines are pairs, but for any title."""
    delimiter = _delimiter(text)
    if delimiter == ARROWS:
        return True
    sample = _sample(text, delimiter)
    if len(sample) in (2, 3) and {*sample[-2].cells, *sample[-1].cells} <= {"0", "1"}:
        return False  # a matrix of two nodes
    return all(map(is_pair, sample[1:])) and _are_edges(text, delimiter, sample)


def recognises(text: str) -> bool:
    """Whether most of the first lines are pairs, and more than words that happen to be two."""
    delimiter = _delimiter(text)
    return delimiter == ARROWS or _are_edges(text, delimiter, _sample(text, delimiter))


def _are_edges(text: str, delimiter: str, sample: list[Row]) -> bool:
    pairs = [r.cells for r in sample if is_pair(r) and all(map(_NAME.fullmatch, r.cells[:2]))]
    if not 2 * len(pairs) >= len(sample) > 0:
        return False
    if delimiter == SPACES and _cuts_names(text, pairs):
        return False
    whole = whole_numbers(name for pair in pairs for name in pair[:2])
    parents, children = ({whole.get(pair[at], pair[at]) for pair in pairs} for at in (0, 1))
    if parents & children or any(map(is_root_marker, parents)):
        return True
    is_bulleted = len(pairs) > 1 and all(map(is_placeholder, parents))
    if is_bulleted or len(parents) == len(children) == len(sample) > 2:
        return False  # a list, or rows that have no name in common
    # No name is both a parent and a child, so only the names can show that these are edges.
    names = [name.split() for name in parents | children]
    is_prose = any(len(words) > _LONGEST_NAME for words in names) or all(
        _WORD.fullmatch(word) for words in names for word in words
    )
    if len(pairs) > 2 and not _WEIGHT.fullmatch(pairs[0][1]):
        below = {child for _, child, *_ in pairs[1:]}
        children = below if all(map(_WEIGHT.fullmatch, below)) else children  # under a heading
    is_measured = (
        all(map(_WEIGHT.fullmatch, children))
        and (not all(map(str.isdigit, children)) or all(name.startswith("chr") for name in parents))
        and not any(map(str.isdigit, parents))
    )
    return not (is_prose or is_measured)


def _cuts_names(text: str, pairs: list[list[str]]) -> bool:
    """Whether the space is inside a name such as `Clone A`, in rows that something else parts."""
    word = pairs[0][0]
    if not _WORD.fullmatch(word) or is_root_marker(word) or any(pair[0] != word for pair in pairs):
        return False
    own = [line for _, line in islice(content_lines(text), _SAMPLE) if line.startswith(word)]
    is_caption = is_clone_number(f"{word} 1") and all(line.startswith(f"{word} ") for line in own)
    return is_caption or any(
        all(line.startswith(f"{word} ") and len(split_labels(line, mark)) > 1 for line in own)
        for mark in "\t,|"
    )


def are_tuples(text: str) -> bool:
    """Edges as Python prints them, one a line. Newick would end each line with a semicolon."""
    return bool(_TUPLES.fullmatch(text)) and (text.count("(") > 1 or "', '" in text)


def without_brackets(text: str) -> str:
    if not are_tuples(text):
        return text
    return re.sub(_TUPLE, lambda edge: "\t".join(end.strip(" '\"") for end in edge.groups()), text)


def pair_rows(text: str) -> Iterator[Row]:
    delimiter = _delimiter(text)
    return _arrow_rows(text) if delimiter == ARROWS else rows(text, delimiter)


def without_remark(row: Row) -> Row:
    """The row as far as a `#` that follows its two names."""
    if len(row.cells) < 3:
        return row
    remarks = (at for at, cell in enumerate(row.cells) if at > 1 and cell.startswith("#"))
    return Row(row.line, row.cells[: next(remarks, None)])


def _sample(text: str, delimiter: str) -> list[Row]:
    found = map(without_remark, first_rows(text, delimiter, _SAMPLE))
    return [row for row in found if not _REMARK.match(" ".join(row.cells[:2]))]


def _delimiter(text: str) -> str:
    """The one whose pairs link up best. In `GL A;B` the space parts, and in `A 1,B 2` the comma."""

    def merit(delimiter: str) -> tuple[int, int, int]:
        pairs = [row.cells[:2] for row in _sample(text, delimiter) if is_pair(row)]
        if delimiter == SPACES:
            pairs = [[a, b] for a, b in pairs if a[-1:] not in ",;|" and b[:1] not in ",;|"]
        pairs = [[a, b] for a, b in pairs if delimiter != "," or "{" not in a or "}" in a]
        uses = Counter(name for pair in pairs for name in pair)
        linked = {b for a, b in pairs if uses[a] + uses[b] > 2}
        children = {b for _, b in pairs}
        return len(linked), sum(a in children for a, _ in pairs), 0 if linked else len(pairs)

    if _has_arrows(text):
        return ARROWS
    if text.lstrip().startswith("# tree:") and '"\t' in text:  # as `write` gives it
        return "\t"
    possible = delimiters_in(text)
    return max((mark for mark in ("\t", ",", SPACES, ";", "|") if mark in possible), key=merit)


def _has_arrows(text: str) -> bool:
    """Whether arrows part the names, and are not inside them as in `GL 5:C->T`."""
    if ">" not in text and "→" not in text:
        return False
    sample = [line for _, line in islice(content_lines(text), _SAMPLE) if not _REMARK.match(line)]
    sample = [_IN_QUOTES.sub("name", line) for line in sample]
    with_arrows = [line for line in sample if _ARROW.search(line) and line[0] != "<"]

    def is_two_names(line: str) -> bool:
        names = line.split("\t" if "\t" in line else None)
        ends = (end for name in names for end in _ARROW.split(name))
        return len(names) == 2 and names[0][-1] not in ",;" and all(map(str.strip, ends))

    return 2 * len(with_arrows) > len(sample) and not all(map(is_two_names, with_arrows))


def _arrow_rows(text: str) -> Iterator[Row]:
    """`A -> B -> C` is two edges, and so is `A -> B, B -> C`."""
    require_counts(text.count(">") + text.count("→"))
    for number, line in lines(text):
        line = line if _REMARK.match(line) else line.partition(" # ")[0].rstrip(",; ")
        statements = _STATEMENT.findall(line)
        for statement in statements if all(map(_ARROW.search, statements)) else [line]:
            names = [_unquoted(name.strip(), number) for name in _ARROW.split(statement)]
            for parent, child in pairwise(names):
                ends = [without_figures(parent), without_figures(child)]
                yield Row(number, ends if ends == [parent, child] else [*ends, _SOME_WEIGHT])
            if len(names) == 1:
                yield Row(number, names)


def _unquoted(name: str, line: int) -> str:
    if len(name) > 1 and name[0] in '"“' and name[-1] in '"”':
        return name[1:-1]
    if len(split_labels(name, ",")) > 1 and not is_set(name) and not _REMARK.match(name):
        raise Fault(
            f"{quoted(name)} could be several nodes, or one with several labels. "
            "Give each edge its own arrow, or write the labels as {A,B}.",
            line,
        )
    return name
