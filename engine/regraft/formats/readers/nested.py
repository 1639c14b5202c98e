"""Nodes that hold their children: anytree's objects, their JSON export, and oncotreeVIS."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from regraft.formats.cells import split_labels
from regraft.formats.drafts import UNWRITTEN, Draft, Labels, distinct_ids
from regraft.formats.faults import Fault, require_counts
from regraft.formats.json_values import expect, name_of
from regraft.formats.selection import patient_of
from regraft.formats.shares.fields import take_fields
from regraft.model.arrays import NO_PARENT

ID_KEYS = ("node_id", "id", "name")
MUTATION_KEYS = ("mutations", "mutation", "muts", "genes", "gene", "variants", "snvs", "ssms")
_NAMING_KEYS = (*ID_KEYS, "label", "labels", *MUTATION_KEYS)
Namer = Callable[[Any, str], str]


def flattened(root: Any, children: Callable[[Any], Sequence[Any]]) -> tuple[list[Any], list[int]]:
    """The nodes in preorder, and their parents."""
    nodes, parents = list[Any](), list[int]()
    stack = [(root, NO_PARENT)]
    while stack:
        node, parent = stack.pop()
        stack += [(child, len(nodes)) for child in reversed(children(node))]
        nodes.append(node)
        parents.append(parent)
        require_counts(len(nodes))
    return nodes, parents


def labelled(nodes: list[dict[str, Any]], parents: list[int], text: Namer) -> Draft:
    """A node's labels are its `gene_events`, `labels`, `mutations` or `label`, or else its name."""
    wanted_ids = [text(_first(node, ID_KEYS, UNWRITTEN), "A node's id") for node in nodes]
    draft = Draft("anytree-json", parents, distinct_ids(wanted_ids, parents.index(NO_PARENT)))
    if any("gene_events" in node for node in nodes):
        draft.labels = [_events(node.get("gene_events") or {}) for node in nodes]
    elif key := next((key for key in MUTATION_KEYS if _names_mutations(nodes, key)), None):
        labels = [_listed(_first(node, ("labels", key), ()), text) for node in nodes]
        for at, node in enumerate(nodes):
            if key.endswith("s") and isinstance(node.get(key), str) and "labels" not in node:
                labels[at] = split_labels(text(node[key], "A label"), ",;")
        draft.labels = labels
        draft.clones = [name or None for name in wanted_ids]
    else:
        keys = ("labels", "label", "name", *ID_KEYS)
        draft.labels = [_listed(_first(node, keys, ()), text) for node in nodes]
    draft.losses = [_listed(_first(node, ("losses",), ()), text) for node in nodes]
    return draft


def _names_mutations(nodes: list[dict[str, Any]], key: str) -> bool:
    """Under a plural, a bare number says how many there are."""
    counts = (int, float) if key.endswith("s") else ()
    return any(node.get(key) is not None and not isinstance(node[key], counts) for node in nodes)


def _first(node: dict[str, Any], keys: Iterable[str], default: object) -> Any:
    for key in keys:
        if node.get(key) is not None:
            return node[key]
    return default


def _listed(value: Any, text: Namer) -> Labels:
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple):
        return tuple([text(label, "A label") for label in value])
    return (label,) if (label := text(value, "A label")) else ()


def _events(by_gene: object) -> Labels:
    """`NPM1 p.W288fs` for a small variant, as COMPASS spells it, and `TP53 CNA -` otherwise."""
    labels = []
    for gene, events in expect(by_gene, dict, "'gene_events'").items():
        for kind, value in (expect(events, dict, "A gene's events") or {"SNV": ""}).items():
            words = (gene, "" if kind == "SNV" else kind, "" if value is None else value)
            labels.append(" ".join(filter(None, (name_of(word, "An event") for word in words))))
    return tuple(filter(None, labels))


def is_node(data: object) -> bool:
    return (
        isinstance(data, dict)
        and isinstance(data.get("children"), list)
        and any(
            isinstance(node, dict) and not node.keys().isdisjoint(_NAMING_KEYS)
            for node in (data, *data["children"][:1])
        )
    )


def is_cohort(data: dict[str, Any]) -> bool:
    if is_node(data.get("tree")):
        return True
    trees = data.get("trees", data)
    first = next(iter(trees.values()), None) if isinstance(trees, dict) else None
    return is_node(first) or (isinstance(first, dict) and isinstance(first.get("tree"), dict))


def cohort_drafts(data: dict[str, Any]) -> list[Draft]:
    """oncotreeVIS's trees. Their metadata, which may hold vital status, is left behind."""
    if is_node(data.get("tree")):
        return [draft_of(data["tree"])]
    found = []
    for name, entry in expect(data.get("trees", data), dict, "'trees'").items():
        entry = expect(entry, dict, "An entry of 'trees'")
        found.append(draft_of(entry.get("tree", entry)))
        found[-1].name = name_of(name, "A tree's name")
        found[-1].patient = patient_of(name)
    return found


def draft_of(root: object) -> Draft:
    nodes, parents = flattened(
        root,
        lambda node: expect(expect(node, dict, "A node").get("children") or [], list, "'children'"),
    )
    draft = labelled(nodes, parents, name_of)
    if not any(draft.label_lists()) and not any(draft.ids[:1]):
        raise Fault("No node has a name or a label. Give each node a 'name'.")
    if "node_id" in nodes[0] and not any("gene_events" in node for node in nodes):
        draft.format = "anytree-json-clones"
    draft.note_clone_numbers()
    take_fields(draft, nodes)
    return draft
