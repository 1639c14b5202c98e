"""regraft's own JSON: flat, versioned, and the one format that keeps everything."""

import sys
from collections.abc import Mapping
from typing import Any

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import Fact, fact
from regraft.formats.drafts import Draft, Graph, Labels
from regraft.formats.faults import Fault, naming
from regraft.formats.json_values import expect
from regraft.model.shares import Shares, checked_shares
from regraft.model.tree import Tree

SCHEMA_VERSION = 1

Stored = dict[str, Any]

_OWN, _CUMULATIVE = "own_shares", "cumulative_shares"


def tree_to_dict(tree: Tree) -> dict[str, Any]:
    """A tree as JSON values, as the schema "tree" describes them."""
    ids = [*tree.ids, None]
    held = zip(tree.ids, tree.parents.tolist(), tree.labels, tree.losses, strict=True)
    nodes: list[Stored] = [
        {"id": name, "parent": ids[parent], "labels": list(labels), "losses": list(losses)}
        for name, parent, labels, losses in held
    ]
    return {
        "schema_version": SCHEMA_VERSION,
        "name": tree.name,
        "weight": tree.weight,
        "notes": list(map(_stored, tree.notes)),
        **store_facts(tree, tree._facts.shares, nodes),
        "nodes": nodes,
    }


def store_facts(tree: Tree, shares: Shares | None, of_nodes: list[Stored]) -> Stored:
    """Add to each node the keys of its facts, and return those of the whole tree."""
    of_tree: Stored = {}
    if tree.patient:
        of_tree["patient"] = tree.patient
    if tree.genes:
        of_tree["genes"] = dict(tree.genes)
    if tree.history:
        of_tree |= {"file": tree.file, "history": list(map(_stored, tree.history))}
    for node, clone in zip(of_nodes, tree._facts.clones or (), strict=False):
        if clone is not None:
            node["clone"] = clone
    if shares:
        of_tree["samples"] = list(shares.samples)
        # Where a file's figures broke their sums, an edit may add own shares up to more than 1.
        for node, figures in zip(of_nodes, shares.figures.clip(max=1).tolist(), strict=True):
            node[_CUMULATIVE if shares.is_cumulative else _OWN] = figures
    return of_tree


def restore_facts(draft: Draft, of_tree: Stored, of_nodes: list[Stored]) -> None:
    """The reverse of `store_facts`. Losses are stored and read with the labels."""
    draft.patient = _text_or_none(of_tree, "patient")
    genes = expect(of_tree.get("genes") or {}, dict, "'genes'")
    draft.genes = {label: expect(gene, str, "A gene") for label, gene in genes.items()}
    # Earlier releases passed over the keys below, so what is wrong in them must not cost the tree.
    try:
        if history := expect(of_tree.get("history", []), list, "'history'"):
            draft.file, draft.history = _text_or_none(of_tree, "file"), list(map(_note, history))
    except RegraftError:
        draft.history = [fact("edit-untold")]
    clones = [node.get("clone") for node in of_nodes]
    if any(clones):
        draft.clones = [clone if isinstance(clone, str) else None for clone in clones]
    try:
        draft.shares = _shares(of_tree, of_nodes)
    except RegraftError as error:
        draft.notes.append(fact("shares-unread", file="", line=None, reason=str(error)))


def _shares(of_tree: Stored, of_nodes: list[Stored]) -> Shares | None:
    key = next((key for key in (_CUMULATIVE, _OWN) for node in of_nodes if key in node), None)
    if key is None:
        return None
    samples = [
        expect(x, str, "A sample") for x in expect(of_tree.get("samples"), list, "'samples'")
    ]
    missing = [0] * len(samples) if key == _OWN else None
    figures = [expect(node.get(key, missing), list, f"Each node's {key!r}") for node in of_nodes]
    shares = checked_shares(figures, samples, len(figures), is_cumulative=key == _CUMULATIVE)
    if shares.figures.max() > 1:
        raise Fault(f"Each figure under {key!r} is a share from 0 to 1.")
    return shares


def _stored(note: Fact) -> Stored:
    return {"code": note.code, "evidence": dict(note.evidence)}


def _text_or_none(data: Stored, key: str) -> str | None:
    return None if data.get(key) is None else expect(data[key], str, repr(key))


def tree_from_dict(data: Mapping[str, Any]) -> Tree:
    """The tree that `tree_to_dict` stored."""
    with naming("The stored tree"):
        return _draft(expect(dict(data) if isinstance(data, Mapping) else data, dict, "It")).tree()


def drafts(data: dict[str, Any]) -> list[Draft]:
    if "trees" not in data:
        return [_draft(data)]
    _require_version(data)
    if isinstance(data["trees"], dict):
        raise Fault("This is a saved result, not a tree file. Check it with `regraft verify`.")
    return [_draft(expect(tree, dict, "A tree")) for tree in expect(data["trees"], list, "'trees'")]


def _require_version(data: dict[str, Any]) -> None:
    version: Any = data.get("schema_version")
    if type(version) not in (int, float) or not version >= 1:
        raise Fault(f"'schema_version' must be a number, without quotes. Write {SCHEMA_VERSION}.")
    if version > SCHEMA_VERSION:
        raise Fault(
            f"It has schema_version {version}, and this regraft reads up to {SCHEMA_VERSION}. "
            "Install a newer regraft."
        )


def _draft(data: dict[str, Any]) -> Draft:
    _require_version(data)
    nodes = [expect(node, dict, "A node") for node in expect(data.get("nodes"), list, "'nodes'")]
    graph = Graph()
    for position, node in enumerate(nodes):
        if graph.node(expect(node.get("id"), str, "A node's 'id'")) != position:
            raise Fault(f"Two nodes have the id {quoted(node['id'])}. Give each its own.")
    for node in nodes:
        if (parent := node.get("parent")) is not None:
            if expect(parent, str, "A node's 'parent'") not in graph.index:
                raise Fault(f"The parent {quoted(parent)} is no node's id. Add that node.")
            graph.edge(parent, node["id"])
    name = data.get("name")
    draft = graph.draft("regraft-json", None if name is None else expect(name, str, "'name'"))
    draft.labels = [_labels(node.get("labels", [node["id"]])) for node in nodes]
    draft.losses = [_labels(node.get("losses", [])) for node in nodes]
    draft.weight = _weight(data.get("weight"))
    draft.notes = list(map(_note, expect(data.get("notes", []), list, "'notes'")))
    restore_facts(draft, data, nodes)
    return draft


def _labels(labels: object) -> Labels:
    return tuple([expect(x, str, "A label") for x in expect(labels, list, "A node's labels")])


def _weight(weight: Any) -> float | None:
    if weight is None:
        return None
    if type(weight) not in (int, float) or not 0 <= weight <= sys.float_info.max:
        raise Fault("'weight' must be a number from 0 up, or null. Correct it.")
    return float(weight)


def _note(stored: object) -> Fact:
    note = expect(stored, dict, "A note")
    code = expect(note.get("code"), str, "A note's 'code'")
    return Fact(code, expect(note.get("evidence"), dict, "A note's 'evidence'"))
