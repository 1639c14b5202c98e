"""inspect_trees: what a file, a text, a handle or a folder holds."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress
from typing import Any

from regraft import RegraftError, Tree, formats
from regraft.formats.selection import position_of, positions_kept
from regraft.model.labels import sorted_labels
from regraft.model.shares import CLONAL, are_clonal
from regraft.prepare.spelling import genes_in
from regraft.render.topics.parts import Item
from regraft.render.topics.trees import clone_rows
from regraft.wording.history import record
from regraft.wording.preparation import reading_note
from regraft_server import uris
from regraft_server.tools.edit import tree_text
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, Portion, ask, fitted, paged, text_part
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import clipped, line
from regraft_server.worker.sources import argument, source, within_limit

_MOST_CLONES_UNASKED = 200


def inspect_trees(call: Call) -> Answer:
    with argument("source"):
        folder = call.roots.find(call["source"].strip())
        if folder and folder.is_dir():
            entries = call.roots.entries(folder)
            entries = [entries[at] for at in positions_kept(call["only"], entries)]
            return paged({"list": "files"}, entries, call["offset"], call["max_bytes"])
        trees, selector = source(call, call["source"])
        trees = [trees[at] for at in positions_kept(call["only"], [tree.name for tree in trees])]
        names = [tree.name for tree in trees]
        position = 0 if selector is None else position_of(names, selector, "It")
        tree = within_limit(trees[position])
    facts = formats.describe(trees, position)
    answer = {
        "handle": call.keep(uris.TREES, Kept.of_trees(trees if selector is None else [tree])),
        **{
            key: clipped(v) if isinstance(v, str) else v
            for key, v in facts.items()
            if v is not None
        },
        "position": position,
        **_of_all(trees),
        **({"record": line(record(tree))} if tree.history else {}),
    }
    if call["list"]:
        answer["list"] = call["list"]
        items = _listed(call["list"], trees, tree)
        return paged(answer, items, call["offset"], call["max_bytes"])
    if call["offset"]:
        raise RegraftError('offset pages one list. Say which, as in list="labels".')
    return fitted(answer, _parts(trees, tree, is_picked=selector is not None), call["max_bytes"])


def _of_all(trees: Sequence[Tree]) -> Answer:
    if len(trees) == 1:
        return {}
    weighted = any(tree.weight is not None for tree in trees)
    return {"labels_in_all_trees": len(_carriers(trees)), "weighted": weighted}


def _carriers(trees: Sequence[Tree]) -> Counter[str]:
    """For each label, how many of the trees have it."""
    return Counter(label for tree in trees for label in tree.label_set)


def _all_labels(trees: Sequence[Tree]) -> list[Item]:
    carriers, genes = _carriers(trees), genes_in(trees)
    return [
        {"label": label, "trees": carriers[label]}
        | ({"gene": genes[label]} if label in genes else {})
        for label in sorted_labels(carriers)
    ]


def _listed(name: str, trees: Sequence[Tree], tree: Tree) -> Sequence[Item]:
    if name == "labels":
        return sorted_labels(tree.label_set)
    if name == "all_labels":
        return _all_labels(trees)
    if name == "notes":
        return [line(reading_note(note)) for note in tree.notes]
    if name == "clones":
        return clone_rows(tree, CLONAL)
    if name == "parents":
        return [{"node": node, "parent": parent} for node, parent in tree.to_parents().items()]
    return [
        {"position": at, "name": other.name, "nodes": len(other)}
        | ({} if other.weight is None else {"weight": other.weight})
        for at, other in enumerate(trees)
    ]


def _cell_parts(tree: Tree) -> list[Portion]:
    """What is clonal, and the clones, where the file gives them shares or names of their own."""
    parts, labels = [], sorted_labels(tree.label_set) if tree.samples else []
    if (shares := tree.label_shares(labels)) is not None:
        clonal = list(compress(labels, are_clonal(shares, CLONAL)))
        parts += [
            Portion("samples", tree.samples, "explain_comparison with a label", share=0.1),
            Portion("clonal", clonal, ask("mutations"), share=0.1),
        ]
    is_named = any(map(tree.clone_name, range(len(tree))))
    if (tree.samples or is_named) and len(tree) <= _MOST_CLONES_UNASKED:
        rows = list(map(line, clone_rows(tree, CLONAL)))
        parts.append(Portion("clones", rows, "inspect_trees list=clones"))
    return parts


def _parts(trees: Sequence[Tree], tree: Tree, *, is_picked: bool) -> list[Portion]:
    parts = [
        Portion("notes", _listed("notes", trees, tree), "inspect_trees list=notes"),
        text_part("text", tree_text(tree)[1], "inspect_trees list=parents"),
        Portion("label_names", _listed("labels", trees, tree), "inspect_trees list=labels"),
    ]
    parts[1:1] = _cell_parts(tree)
    if len(trees) > 1 and any(other.name for other in trees):
        names = [other.name or "" for other in trees]
        named = Portion("tree_names", names, "inspect_trees list=trees")
        parts.insert(len(parts) if is_picked else 1, named)
    if any(other.weight is not None for other in trees):
        weights: list[Any] = [other.weight for other in trees]
        parts.append(Portion("weights", weights, "inspect_trees list=trees", share=0))
    if len(trees) > 1 and len(every := _carriers(trees)) > len(tree.label_set):
        parts.append(Portion("all_labels", sorted_labels(every), "inspect_trees list=all_labels"))
    return parts
