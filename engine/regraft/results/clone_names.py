"""What to call a clone: its tool's own number, its size, and a gene to know it by."""

from collections.abc import Collection, Mapping, Sequence
from itertools import islice
from typing import TypedDict

from regraft.model.genes import short_names, well_named_gene
from regraft.model.labels import loss_label
from regraft.model.tree import Tree

_NO_DIGITS = str.maketrans("", "", "0123456789")
_MOST_TRIED = 200


class CloneName(TypedDict):
    """`label` is one of the clone's own. `gene` is how it is shown, if it is worth showing.

    `regraft.wording.clones` puts this into words.
    """

    number: str | None
    size: int
    gene: str | None
    label: str


def name_clone(
    tree: Tree, node: int, highlighted: Collection[str] = (), among: Sequence[str] | None = None
) -> CloneName:
    """The name of a node that gains or loses something.

    Its landmark is one of `among`, by default of all its labels: a highlighted one, or else one
    that names a gene well. The labels that two clones share give both the same landmark.
    """
    own = tree.labels[node] + tuple(map(loss_label, tree.losses[node]))
    among = among or own
    wanted = set(highlighted).intersection(among) if highlighted else set()
    label = min(wanted) if wanted else _of_a_gene(among, tree.genes)
    gene = label and short_names([label], tree.genes).get(label, label)
    return CloneName(
        number=tree.clone_name(node),
        size=len(own),
        gene=gene,
        label=label or min(among, default=tree.ids[node]),
    )


def _of_a_gene(labels: Sequence[str], genes: Mapping[str, str]) -> str | None:
    """The first label that names a gene well. Of ids that differ only in digits, one is tried."""
    if len(labels) > _MOST_TRIED:
        shapes = "\0".join(labels).translate(_NO_DIGITS).split("\0")
        listed = filter(genes.__contains__, labels) if genes else ()
        labels = [*islice(listed, _MOST_TRIED), *dict(zip(shapes, labels, strict=False)).values()]
    return next((x for x in sorted(labels)[:_MOST_TRIED] if well_named_gene(x, genes)), None)
