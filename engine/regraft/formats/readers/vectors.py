"""Parent vectors: B-SCITE's, and bare lists of numbers in each of their conventions."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats.cells import content_lines
from regraft.formats.document import Document
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault, QuestionError, require_counts
from regraft.model.arrays import NO_PARENT, IntArray, depths
from regraft.model.validation import checked_depths, parent_array

_BSCITE = re.compile(r'^[^\S\n]*+"?PARENT_VECTOR_?(\w*+)([^\n]*+)', re.MULTILINE)
_ENTRY = (
    r"(?:-1(?>\.0++)?+(?>[eE]\+00)?+|[0-9](?>\.[0-9]++)?+[eE]\+0[0-8]|[0-9]{1,9}+(?>\.0++)?+"
    r"|-|NA|None|null|nan|NaN)"
)
_VECTOR = re.compile(rf"\[?\s*+{_ENTRY}(?>[\s,;]++{_ENTRY}){{2,}}+[\s,;]*+\]?")
_ANY_ENTRY = re.compile(_ENTRY)
_COLUMN = re.compile(rf"(?>\s*+{_ENTRY}[^\S\n]*+(?:\n|\Z)){{3,}}+\s*+")
# As R and NumPy write and print them: parents <- c(0L, 1L), [1] 0 1, array([0, 1], dtype=int32)
_IN_CODE = re.compile(
    r"\s*+(?:[\w.$]++\s*+(?:=|<-)\s*+)?"
    r"(?:c\(([^()]*+)\)|(?:\w++\.)?(?:array|tensor)\(\[([^\[\]]*+)\][^()]*+\)|\[([^\[\]]*+)\])[\s;]*+"
)
_AS_PRINTED = re.compile(r"(?>\s*+\[[0-9]++\][^\n\[]++)++\s*+")
_WEIGHTED = re.compile(r"[0-9]++[\s,;]++[0-9]++[\s,;]++[0-9]++\.0++")
_TELLING_LENGTH = 100_000  # so much of a line settles what it is
_SEPARATOR = re.compile(r'[\s,;"\[\]]++')


def is_bscite(text: str) -> bool:
    return "PARENT_VECTOR" in text and bool(_BSCITE.search(text))


def is_one(text: str) -> bool:
    """One list of numbers, on a line, in brackets or as code. No other format looks so."""
    return len(list(islice(_lines(text), 2))) == 1 and recognises(text)


def recognises(text: str) -> bool:
    """Lines of numbers, all as long. Several lines of three would be weighted edges."""
    widths, count = set(), 0
    for count, (_, line) in enumerate(_lines(text), 1):
        if len(line) > _TELLING_LENGTH:
            start = _VECTOR.match(line, 0, _TELLING_LENGTH)
            return start is not None and start.end() > _TELLING_LENGTH // 2
        if not _VECTOR.fullmatch(line) or _WEIGHTED.fullmatch(line):
            return False
        if ";" in line and "," in line:
            return False
        widths.add(len(_SEPARATOR.split(line.strip("[] ,;"))))
        if len(widths) > 1 or (count > 1 and 3 in widths):
            return False
    return count == 1 or (count > 1 and bool(re.search("[2-9N-]|[0-9]{2}", text)))


def read_bscite(document: Document) -> list[Draft]:
    drafts = []
    line, position = 1, 0
    for found in _BSCITE.finditer(document.text):
        line += document.text.count("\n", position, found.start())
        position = found.start()
        draft = _checked(_scite, _entries(found[2], line), line)
        draft.format, draft.name = "bscite-parent-vectors", found[1] or None
        drafts.append(draft)
    return drafts


def read(document: Document) -> list[Draft]:
    text = document.text
    require_counts(max(map(text.count, ", \t;")))
    listed = list(_lines(text))
    require_counts(0, len(listed))
    vectors = [(number, _entries(line, number)) for number, line in listed]
    if not vectors:
        return []
    convention = _CONVENTIONS.get(document.dialect or "") or _convention(vectors)
    return [_checked(convention, entries, number) for number, entries in vectors]


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Each vector's text. One in square brackets, or with an entry a line, runs over several."""
    if (code := _IN_CODE.fullmatch(text)) and not text[:100].lstrip().startswith("["):
        return iter([(1, re.sub(r"(?<=[0-9])L", "", "".join(code.groups(""))).strip())])
    if _AS_PRINTED.fullmatch(text):
        return iter([(1, re.sub(r"\[[0-9]+\]", "", text).strip())])
    if text[:100].lstrip().startswith("[") and text.count("[") == 1:
        return iter([(1, text.strip())])
    if _COLUMN.fullmatch(text) and "-1" in text:
        return iter([(1, text.strip())])
    return (
        (number, line.replace("−", "-").replace('"', ""))
        for number, line in content_lines(text)
        if line.strip(",;") and not line.startswith("sep=")
    )


def _entries(line: str, number: int) -> IntArray:
    """The numbers of a line, with -1 for every mark of a root."""
    words = list(filter(None, _SEPARATOR.split(line)))
    require_counts(len(words))
    for word in words or [line]:
        if not _ANY_ENTRY.fullmatch(word):
            raise Fault(f"{quoted(word)} is not the number of a node. Correct it.", number)
    return np.array([int(float(x)) if x[0].isdigit() else NO_PARENT for x in words], np.int64)


def _from_zero(entries: IntArray) -> Draft:
    """Nodes 0..n-1; the root's parent is a mark, or else itself."""
    return _numbered("parent-vector-0", entries, first=0)


def _from_one(entries: IntArray) -> Draft:
    """Nodes 1..n; the root's parent is a mark, or else itself. A 0 is out of range."""
    parents = np.where(entries > 0, entries - 1, np.where(entries == 0, len(entries), NO_PARENT))
    return _numbered("parent-vector-1", parents, first=1)


def _numbered(format: str, parents: IntArray, first: int) -> Draft:
    if NO_PARENT not in parents:
        parents = np.where(parents == np.arange(len(parents)), NO_PARENT, parents)
    ids = list(map(str, range(first, first + len(parents))))
    return Draft(format, parents, ids, notes=[fact("vector-read", first=first)])


def _pairtree(entries: IntArray) -> Draft:
    """Nodes 1..n under the root 0."""
    ids = list(map(str, range(len(entries) + 1)))
    notes = [fact("vector-read", first=1)]
    draft = Draft("pairtree-vector", np.append(NO_PARENT, entries), ids, notes=notes)
    draft.clear_numbered_root()
    return draft


def _scite(entries: IntArray) -> Draft:
    """Mutations 0..n-1 under the root n."""
    size = len(entries)
    labels = [*((str(number + 1),) for number in range(size)), ()]
    ids = list(map(str, range(size + 1)))
    notes = [fact("numbered-from-one")]
    return Draft("scite-vector", np.append(entries, NO_PARENT), ids, labels, notes=notes)


Convention = Callable[[IntArray], Draft]
_CONVENTIONS: dict[str, Convention] = {
    "parent-vector-0": _from_zero,
    "parent-vector-1": _from_one,
    "pairtree-vector": _pairtree,
    "scite-vector": _scite,
}


def _convention(vectors: list[tuple[int, IntArray]]) -> Convention:
    """The one convention under which every line is a tree."""
    fitting = [
        name
        for name, convention in _CONVENTIONS.items()
        if all(_is_tree(convention(entries).parents) for _, entries in vectors)
    ]
    line, entries = vectors[0]
    if len(fitting) > 1:
        raise QuestionError(
            "This list of parents is a tree under several conventions, as it does not show how "
            f"its nodes are numbered. Choose with {option('format')}: {' or '.join(fitting)}.",
            line,
        )
    if not fitting and NO_PARENT in entries:
        return _from_zero if 0 in entries else _from_one  # which will say what is wrong
    if not fitting:
        raise Fault(
            "These numbers are no list of parents under any known convention. "
            "Number the nodes from 0, and write -1 as the root's parent.",
            line,
        )
    return _CONVENTIONS[fitting[0]]


def _is_tree(parents: Sequence[int] | IntArray) -> bool:
    array = np.asarray(parents)
    has_one_root = np.count_nonzero(array == NO_PARENT) == 1
    return bool(has_one_root and array.max() < len(array) and depths(array).min() >= 0)


def _checked(convention: Convention, entries: IntArray, line: int) -> Draft:
    draft = convention(entries)
    try:
        if not _is_tree(draft.parents):
            if np.max(draft.parents) >= len(draft.ids):
                node = int(np.argmax(draft.parents))
                raise RegraftError(f"The parent of node {draft.ids[node]} is no node. Correct it.")
            checked_depths(parent_array(draft.parents), draft.ids)
            raise RegraftError(
                "There are several roots, and a tree has one. Give all others a parent."
            )
    except RegraftError as error:
        raise Fault(str(error), line) from None
    return draft
