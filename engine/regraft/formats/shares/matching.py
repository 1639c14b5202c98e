"""Which node of a tree a table's row is about."""

from collections.abc import Collection, Iterable

from regraft.formats.drafts import Draft
from regraft.formats.tidying import is_root_name
from regraft.model.labels import clone_key

Pairs = Iterable[tuple[str | None, int]]

_SEVERAL = -1


def nodes_named(draft: Draft, names: Collection[str], *, by_id: bool = False) -> dict[str, int]:
    """The node of each name that has one: all by clone, all by label or all by id, as most fit.

    Ids come last, and must be spelt exactly, as a reader may have made them up. With `by_id`,
    the table is the one that gave them.
    """
    lists = draft.label_lists()
    ids = _matched(((name, node) for node, name in enumerate(draft.ids)), names, is_loose=by_id)
    if by_id and len(ids) == len(names):
        return ids
    clones = _matched(((name, node) for node, name in enumerate(draft.clones or ())), names)
    labels = _matched(((label, node) for node, own in enumerate(lists) for label in own), names)
    if draft.clones:
        found = max(clones, labels, key=len)
    else:
        found = max(ids, labels, key=len) if by_id else labels or ids
    if draft.root not in found.values() and has_germline(draft):
        for name in names:
            if name not in found and (is_root_name(name) or name in ("0", draft.ids[draft.root])):
                return found | {name: draft.root}
    return found


def has_germline(draft: Draft) -> bool:
    at_root = (draft.ids[draft.root],) if draft.labels is None else draft.labels[draft.root]
    return all(map(is_root_name, at_root))


def _matched(known: Pairs, names: Collection[str], *, is_loose: bool = True) -> dict[str, int]:
    """A name that several nodes have stands for none."""
    exact: dict[str, int] = {}
    for name, node in known:
        if name:
            exact[name] = node if exact.get(name, node) == node else _SEVERAL
    found = {name: exact[name] for name in names if name in exact}
    if is_loose and len(found) < len(names):
        used, loose = set(found), dict[str, int]()
        for name, node in exact.items():
            if name not in used:
                loose[clone_key(name)] = _SEVERAL if clone_key(name) in loose else node
        found |= {x: loose[clone_key(x)] for x in names if x not in used and clone_key(x) in loose}
    return {name: node for name, node in found.items() if node != _SEVERAL}
