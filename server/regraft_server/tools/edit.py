"""edit_tree: a copy of a tree, after some edits."""

from regraft import FormatError, RegraftError, Tree, formats
from regraft.editor.editing import OPERATIONS, marked
from regraft.model.genes import label_meant, labels_meant
from regraft.prepare.spelling import genes_in
from regraft.wording.history import record
from regraft_server import uris
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, fitted, text_part
from regraft_server.worker.kept import Kept
from regraft_server.worker.lines import line
from regraft_server.worker.sources import argument, one_tree

_TARGETS = {
    "move": "the new parent",
    "swap": "the label to swap with",
    "rename": "the new name",
    "add": "the new leaf's parent",
    "move_label": "a label of the clone to join",
    "place_above": "the label that is to follow it",
    "place_below": "the label that it is to follow",
}


def edit_tree(call: Call) -> Answer:
    tree = given = one_tree(call, "tree")
    for at, edit in enumerate(call["edits"]):
        with argument(f"No edit was kept, because of edits[{at}]"):
            tree = _applied(tree, edit["op"], edit["node"], edit.get("to"))
    if call["edits"]:
        tree = marked(tree, given)
    format, text = tree_text(tree, call["output_format"])
    facts = formats.describe([tree])
    answer = {
        "handle": call.keep(uris.TREES, Kept.of_trees([tree])),
        "applied": len(call["edits"]),
        **{key: facts[key] for key in ("nodes", "labels", "depth")},
        "format": format,
    }
    if tree.history:
        answer["record"] = line(record(tree))
    get = "render_comparison with the handle and save_as=tree.nwk"
    return fitted(answer, [text_part("text", text, get)], call["max_bytes"])


def tree_text(tree: Tree, format: str | None = None) -> tuple[str, str]:
    """A format, and the tree in it: by default Newick, or JSON if Newick cannot hold it."""
    if format is not None:
        return format, formats.write(tree, format)
    try:
        return "newick", formats.write(tree, "newick").strip()
    except FormatError:
        return tree_text(tree, "json")


def _applied(tree: Tree, op: str, node: str, to: str | None) -> Tree:
    if op == "delete" and to:
        raise RegraftError('delete takes no "to": the children go to the node\'s parent.')
    if op != "delete" and to is None:
        raise RegraftError(f'{op} needs "to": {_TARGETS[op]}.')
    names = [node if op == "add" else _meant(tree, node)]
    if op != "delete" and to is not None:
        names.append(to if op == "rename" else _meant(tree, to))
    return OPERATIONS[op].apply(tree, names, names)


def _meant(tree: Tree, typed: str) -> str:
    """A gene stands for its label, and "clone 2" for its node, unless a node has that very name."""
    if typed in tree.label_set or typed in tree.node_names:
        return typed
    if (clone := tree.find_clone(typed)) is not None and not labels_meant(typed, tree.label_set):
        return tree.node_names[clone]
    if typed in tree.ids:
        return typed
    genes = genes_in([tree])
    is_known = labels_meant(typed, tree.label_set, genes)
    return label_meant(typed, tree.label_set, genes) if is_known else typed
