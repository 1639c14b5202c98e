"""Trees to and from anytree's nodes."""

from typing import Any

from regraft.base.errors import RegraftError
from regraft.formats.gathering import is_anytree_node
from regraft.formats.native import Stored, restore_facts, store_facts
from regraft.formats.readers.nested import ID_KEYS, MUTATION_KEYS, flattened, labelled
from regraft.model.arrays import Children
from regraft.model.shares import Shares
from regraft.model.tree import Tree, with_details

_ATTRIBUTES = (*ID_KEYS, "label", "labels", "losses", "gene_events", *MUTATION_KEYS)
_TREE = "tree_"


def from_anytree(root: Any) -> Tree:
    """A copy of the tree at and below a node. `labels`, where a node has them, outrank `name`."""
    if not is_anytree_node(root):
        raise RegraftError(f"Expected an anytree node, but got a {type(root).__name__}.")
    nodes, parents = flattened(root, lambda node: node.children)
    values = [{key: getattr(n, key) for key in _ATTRIBUTES if hasattr(n, key)} for n in nodes]
    if not any(values):
        raise RegraftError("No node has a name or a label. Give each anytree node a `name`.")
    draft = labelled(values, parents, lambda value, _: str(value))
    of_tree = {
        key[len(_TREE) :]: x for key, x in _attributes(root).items() if key.startswith(_TREE)
    }
    restore_facts(draft, of_tree, list(map(_attributes, nodes)))
    draft.name, draft.weight = of_tree.get("name"), of_tree.get("weight")
    return with_details(draft.tree(), format=None)


def _attributes(node: Any) -> dict[str, Any]:
    return getattr(node, "__dict__", {})  # anytree's light nodes have slots alone


def to_anytree(tree: Tree) -> Any:
    """New nodes with `name`, `id`, `labels`, `losses` and their other facts, as in the JSON.

    The root has those of the whole tree, such as `tree_name`.
    """
    from anytree import Node

    # Own shares stay true when the nodes are moved.
    own = None if tree.own_shares is None else Shares(tree.samples, tree.own_shares)
    of_nodes: list[Stored] = [
        {"id": node_id, "labels": labels, "losses": losses}
        for node_id, labels, losses in zip(tree.ids, tree.labels, tree.losses, strict=True)
    ]
    of_tree = store_facts(tree, own, of_nodes)
    nodes = [Node(name, **node) for name, node in zip(tree.node_names, of_nodes, strict=True)]
    children = Children.of(tree.parents)
    # From the leaves up, because anytree walks from each new parent to its root to look for loops.
    for node in reversed(children.preorder()):
        for child in children[node]:
            nodes[child].parent = nodes[node]
    root = nodes[tree.root]
    for key, value in {"name": tree.name, "weight": tree.weight, "genes": {}, **of_tree}.items():
        setattr(root, _TREE + key, value)
    return root
