"""The labels that the text formats write."""

from collections.abc import Sequence

from regraft.formats.believing import would_not_be_believed
from regraft.formats.document import VERBATIM
from regraft.formats.drafts import Draft, Labels
from regraft.formats.tidying import is_root_name, tidy
from regraft.model.labels import GERMLINE, is_root_marker
from regraft.model.tree import Tree


def labels_to_write(tree: Tree) -> list[Labels]:
    """Each node's labels, with a marker standing in at a mutation-free root."""
    labels, root_id = list(tree.labels), tree.ids[tree.root]
    if not labels[tree.root] and not tree.losses[tree.root]:
        labels[tree.root] = (root_id if is_root_marker(root_id) else GERMLINE,)
    return labels


def verbatim_line(trees: Sequence[Tree], comment: str) -> str:
    """The first line, as a `comment`, if a label would be taken for a root's name or a cell's."""
    for tree in trees:
        labels = labels_to_write(tree)
        read_back = Draft("", tree.parents, tree.ids, labels)
        if would_not_be_believed(read_back):
            return comment.format(VERBATIM) + "\n"
        tidy(read_back)
        is_chain = tree.depth == len(tree) - 1
        if read_back.labels is not labels or (is_chain and any(map(is_root_name, tree.label_set))):
            return comment.format(VERBATIM) + "\n"
    return ""
