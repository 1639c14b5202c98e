"""What any format may hold that is no mutation: a name for the root, and attached cells."""

import re
from itertools import chain

import numpy as np

from regraft.base.facts import fact
from regraft.formats.drafts import Draft
from regraft.formats.joined import joined_parts
from regraft.model.labels import is_root_marker

_ROOT_NAME = re.compile(
    r"(?:normal|healthy|germ[ _-]?line|neutral|diploid|wild[ _-]?type|wt|unmutated|root|mrca"
    r"|no[ _-]?mutations?)"
    r"(?:[ _-]?(?:clone|cells?|node|population|tissue|genome|root|0))?",
    re.IGNORECASE,
)
_CELL = re.compile(r"(?:cell|sc|sample)[ _.:-]?[0-9]+|[ACGT]{12,}-[0-9]", re.IGNORECASE)
_LOSS = re.compile(r"(?i:loss of |lost[ _:]+|-+)(.+)|(.+?)(?i:[ _]loss|[ _]lost| \(lost\)|-)")


def is_root_name(label: str) -> bool:
    return is_root_marker(label) or bool(_ROOT_NAME.fullmatch(label))


def clear_named_root(draft: Draft) -> None:
    at_root = (draft.ids[draft.root],) if draft.labels is None else draft.labels[draft.root]
    if len(at_root) == 1 and is_root_name(at_root[0]) and not is_root_marker(at_root[0]):
        draft.clear_root()
        draft.notes.append(fact("root-named", root=at_root[0]))


def tidy(draft: Draft) -> None:
    """Leave out what is no mutation, and note what may be none."""
    clear_named_root(draft)
    # One search of all the text spares most files a look at each label.
    text = "\n".join(draft.ids if draft.labels is None else chain.from_iterable(draft.labels))
    lower = text.lower()
    if any(mark in lower for mark in ("cell", "sample", "sc", "-1\n")) or lower.endswith("-1"):
        _drop_cells(draft)
    if " " in text or "+" in text:
        _note_joined(draft)
    if "-" in text or "los" in lower:
        _note_losses(draft)
    if draft.lists_genotypes():
        draft.notes.append(fact("inherited-kept"))
    if "scite" in draft.format and _numbers_cells(draft):
        draft.notes.append(fact("cells-numbered"))


def _drop_cells(draft: Draft) -> None:
    """Leaves named as cells hang on a tree of mutations. With no mutations, they are the tree."""
    lists, inner = draft.label_lists(), set(np.asarray(draft.parents).tolist())
    named = {at for at, own in enumerate(lists) if own and all(map(_CELL.fullmatch, own))}
    others = (x for at, own in enumerate(lists) if at not in named for x in own)
    if named and inner.isdisjoint(named) and not all(map(is_root_marker, others)):
        if any(lists[at][0].lower().startswith("sample") for at in named):
            draft.drop_leaves(named)
        else:
            draft.drop_cells(named)
        draft.notes.append(fact("cells-dropped", nodes=len(named)))


def _note_joined(draft: Draft) -> None:
    is_noted = any(note.code in ("labels-split", "labels-kept") for note in draft.notes)
    if not is_noted and (label := next(filter(joined_parts, draft.mutations()), None)):
        draft.notes.append(fact("labels-kept", label=label))


def _note_losses(draft: Draft) -> None:
    """`-APC` or `APC loss` beside `APC` may be that mutation's loss, or a deletion of the gene."""
    labels = dict.fromkeys(draft.mutations())
    for found in filter(None, map(_LOSS.fullmatch, labels)):
        lost = found[1] or found[2]
        if lost in labels or (f"+{lost}" in labels and lost[0].isalpha()):
            draft.notes.append(fact("loss-kept", label=found[0]))
            return


def _numbers_cells(draft: Draft) -> bool:
    """With -transpose, SCITE writes a binary tree whose lowest numbers are its leaves: cells."""
    size = len(draft.ids)
    if size < 5 or not all(name.isdecimal() and len(name) < 10 for name in draft.ids):
        return False
    parents = np.asarray(draft.parents)
    children = np.bincount(parents[parents >= 0], minlength=size)
    by_number: list[int] = children[np.argsort(list(map(int, draft.ids)))].tolist()
    return by_number == [0] * (size // 2 + 1) + [2] * (size // 2)
