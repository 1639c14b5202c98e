"""Whether what a general format gave is a tree of mutations, judged by what its labels are.

A tool's own format says what its labels mean. Newick, a table or a list of edges does not.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from regraft.base.errors import quoted, quoted_sample
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats.cells import (
    is_figure,
    is_placeholder,
    marks_root,
    split_labels,
    without_figures,
)
from regraft.formats.drafts import Draft, Labels, is_clone_number
from regraft.formats.faults import Fault, first_edges
from regraft.formats.tidying import is_root_name
from regraft.model.arrays import NO_PARENT
from regraft.model.labels import GERMLINE

_GENERAL = re.compile(
    r"|newick.*|nexus|edges-(?:plain|child-first|labelled|json)|adjacency|node-.*|matrix-.*"
    r"|(?:records|parents|children|anytree)-json|dot-plain|dot-node-labels|gml|graphml|gexf"
)
_FRACTION = r"-?(?:0?\.[0-9]++|[0-9]++\.[0-9]{2,}+|[0-9.]++[eE]-[0-9]++)|[0-9.]++ ?%"
_BOOLEAN = r"TRUE|FALSE|[Tt]rue|[Ff]alse"
_NO_MUTATION = re.compile(rf"{_FRACTION}|[0-9]++/[0-9]++|{_BOOLEAN}")
_HALF_A_ROW = re.compile(
    rf"[^(\[{{]*?(?:[,;|\t]|: |:(?=0\.))\s*+(?:{_FRACTION}|{_BOOLEAN})(?:[,;|\t].*)?"
)
_PRINTED = re.compile(r"\[[^\[\]]*+\]|\{[^{}]*+\}|\((?>'[^']*+',? ?)*+\)|b'[^']*+'")
_WRAPPED = re.compile(r"""(?>np\.\w++\()?+b?(?:['"]|(?<=\())(.+?)(?:['"]\)?|\))""")
_IN_SERIES = re.compile(r"(.{0,40}?)([0-9]{1,9})")
_OF_FORKS = re.compile(
    r"(?:(?:internal|interior|inner|int|anc|ancestor)?[ _.-]?node|internal|inner|clade|anc"
    r"|ancestor|mrca)[ _.#-]?|#",
    re.IGNORECASE,
)
_OF_MUTATIONS = re.compile(
    r"(?i:m|mut|mutation|s|snv|ssm|snp|rs|v|var|variant|gene|g)[ _.-]?|.*:|.*[0-9][_.]"
)
_LIKE_A_GENE = re.compile(
    r"[A-Z][A-Z0-9]|[A-Z]\Z|[A-Z][a-z]{1,5}[0-9]{0,2}[a-z]?\b|chr|[0-9]+[:pq]"
)
_SAMPLE, _FEW = 2000, 200
_FEWEST_CELLS = 5


def keep_only_mutations(draft: Draft) -> None:
    if _GENERAL.fullmatch(draft.format):
        _open_lists(draft)
        _clear_root_mark(draft)
        _drop_figures(draft)
        _drop_paths(draft)


def _open_lists(draft: Draft) -> None:
    """A script that prints each node's list, as `['APC', 'TP53']`, means the mutations in it."""
    if not next(iter(draft.mutations()), "").startswith(("[", "{", "(", "b'")):
        return
    texts = [",".join(own) for own in draft.label_lists()]
    if all(_PRINTED.fullmatch(text) for text in texts if text and not is_root_name(text)):
        draft.labels = list(map(_printed_items, texts))


def _printed_items(text: str) -> Labels:
    inside = text[1:-1] if text.startswith(("[", "{", "(")) else text
    items = (_WRAPPED.fullmatch(item) or (item, item) for item in split_labels(inside, ","))
    return tuple(item[1] for item in items)


def _drop_paths(draft: Draft) -> None:
    """R's data.tree names a node by its path from the root, as in `APC/KRAS`."""
    if len(draft.ids) < 3 or not any("/" in x for x in _labels_at(draft, 1) + _labels_at(draft, 2)):
        return
    steps = [(up, *node.rpartition("/")[::2]) for up, node in edges_of(draft)]
    if all(up == start and not end.isdigit() for up, start, end in steps):
        draft.relabel(lambda own: (own.rpartition("/")[2],), are_clones=False)
        draft.notes.append(fact("inherited-dropped"))


def _drop_figures(draft: Draft) -> None:
    some = [_labels_at(draft, node) for node in range(min(len(draft.ids), _FEW))]
    found = [x for own in some for x in own if x[-1:] in ")]%" and without_figures(x) != x]
    if not found:
        return
    # Outside brackets, a percentage that few nodes have is part of a name, as in `LOH 50%`.
    could = sum(bool(own) for at, own in enumerate(some) if at != draft.root or found[0] in own)
    label = found[0]
    if not label.endswith("%") or 2 * len(found) > could:
        draft.relabel(lambda own: (without_figures(own),), are_clones=False)
        figure = label.removeprefix(without_figures(label)).strip(" _")
        draft.notes.append(fact("figures-ignored", figure=figure))


def _clear_root_mark(draft: Draft) -> None:
    """A root `0` or `None` above named mutations only holds the place of the germline."""
    own = _labels_at(draft, draft.root)
    # NA is also a name, and has a note of its own.
    if len(own) != 1 or own[0] == "NA":
        return
    if not (own[0] == "0" or marks_root(own[0]) or is_placeholder(own[0])):
        return
    others = [label for label in islice(draft.mutations(), _SAMPLE) if label != own[0]]
    if not others:
        return
    if own[0] != "0":
        draft.clear_root()
        draft.notes = [note for note in draft.notes if note.code != "missing-kept"]
        draft.notes.append(fact("root-named", root=own[0]))
    elif 2 * sum(is_clone_number(x) or x.startswith(("0.", "0_")) for x in others) < len(others):
        draft.clear_root()
        draft.notes.append(fact("numbered-root", root="0"))


def doubt_about(draft: Draft, *, has_lengths: bool = False) -> Fault | None:
    """Why this is no tree of mutations, if that is plain. Naming its very format insists."""
    if not _GENERAL.fullmatch(draft.format):
        return None
    if reason := _no_mutation(draft) or _names_as_edges(draft):
        if edges := first_edges(edges_of(draft)):
            reason += f" The edges would have been {edges}."
        if draft.format.startswith(("edges", "adjacency", "node-table")):
            columns = option("columns", "node=1,parent=2")
            reason += f" If it is a table, say which column is which, as in {columns}."
        return Fault(f"{reason} If these are its labels, give {option('format', draft.format)}.")
    if reason := _of_cells(draft, has_lengths):
        return Fault(
            f"This tree is leaf-labelled, as one of cells or samples is: {reason}. These distances "
            "need mutations on inner nodes too, so give the mutation tree or the clone tree. If "
            f"the inner names are clusters, give their table with {option('clusters')}; if they "
            f"are mutations, give {option('format', draft.format)}."
        )
    return None


def would_not_be_believed(draft: Draft) -> bool:
    """For writers: whether reading these labels back would refuse them, or change them."""
    labels = draft.labels
    keep_only_mutations(draft)
    return draft.labels is not labels or doubt_about(draft) is not None


def note_leaves_in_series(draft: Draft) -> None:
    """Many leaves `x1`, `x2` and so on, below nodes with other names, may be attached cells."""
    last = _labels_at(draft, len(draft.ids) - 1)
    if len(draft.ids) <= _FEWEST_CELLS or not _GENERAL.fullmatch(draft.format):
        return
    series = _series(last[0]) if len(last) == 1 else None
    if not series or (series.isupper() and len(series) > 1) or ":" in series:
        return
    if any(_series(label) == series for label in _labels_above(draft, len(draft.ids) - 1)):
        return
    inner = set(np.asarray(draft.parents).tolist())
    members = []
    for node in range(len(draft.ids)):
        if any(_series(label) == series for label in _labels_at(draft, node)):
            if node in inner:
                return
            members.append(node)
    if len(members) >= _FEWEST_CELLS and any(
        _labels_at(draft, node) for node in inner - {NO_PARENT, draft.root}
    ):
        draft.notes.append(fact("leaves-in-series", leaves=len(members), label=last[0]))


def edges_of(draft: Draft) -> Iterator[tuple[str, str]]:
    def name(node: int) -> str:
        return ",".join(_labels_at(draft, node)) or draft.ids[node] or GERMLINE

    return ((name(up), name(node)) for node, up in enumerate(draft.parents) if up != NO_PARENT)


def _labels_at(draft: Draft, node: int) -> Labels:
    return (draft.ids[node],) if draft.labels is None else draft.labels[node]


def _labels_above(draft: Draft, node: int) -> Labels:
    parent = draft.parents[node]
    return () if parent == NO_PARENT else _labels_at(draft, parent)


def _series(label: str) -> str | None:
    """What stands before a label's last number."""
    found = _IN_SERIES.fullmatch(label)
    return found[1] if found else None


def _no_mutation(draft: Draft) -> str | None:
    for node in range(min(len(draft.ids), _FEW)):
        for label in _labels_at(draft, node):
            if label.isalnum() and label[-1] not in "eE":
                continue
            if _HALF_A_ROW.fullmatch(label):
                return f"{quoted(label)} looks like part of a table's row, and not like a mutation."
            if _NO_MUTATION.fullmatch(label) and not _may_be_a_name(draft, label, node):
                return f"{quoted(label)} is a figure or a Boolean, and no mutation."
    return None


def _names_as_edges(draft: Draft) -> str | None:
    """Some formats list `1 APC` to name node 1, among lines that are edges between numbers."""
    if draft.format != "edges-plain" or len(draft.ids) % 2 or not 2 < len(draft.ids) < _SAMPLE:
        return None
    named = {node: name for node, name in enumerate(draft.ids) if not name[:1].isdigit()}
    owners = {draft.parents[node] for node in named}
    if 2 * len(named) != len(draft.ids) or owners != set(range(len(draft.ids))) - named.keys():
        return None
    if not named.keys().isdisjoint(draft.parents):
        return None
    return (
        f"Each numbered node has one leaf with a name, such as {quoted(next(iter(named.values())))}"
        ", so some lines may name nodes and be no edges. Give those as a column of labels."
    )


def _may_be_a_name(draft: Draft, label: str, node: int) -> bool:
    """As 1.10 is under 1, or a lone 11/14 among genes."""
    if "/" in label:
        others = [x for x in islice(draft.mutations(), _FEW) if x != label]
        return len(others) > 1 and not any(map(is_figure, others))
    return label.rpartition(".")[0] in _labels_above(draft, node)


def _of_cells(draft: Draft, has_lengths: bool) -> str | None:
    """What shows that the inner nodes' names were only given to tell the forks apart."""
    above = _labels_above(draft, len(draft.ids) - 1)
    if any(_OF_MUTATIONS.fullmatch(_series(label) or "") for label in above):
        return None  # one look spares most trees the rest
    children = Counter(np.asarray(draft.parents).tolist())
    root, inner = draft.root, children.keys() - {NO_PARENT}
    leaves = [_labels_at(draft, node) for node in range(len(draft.ids)) if node not in inner]
    if len(inner) < 2 or any(len(own) != 1 for own in leaves) or any(draft.losses or ()):
        return None
    named = {node: own for node in sorted(inner) if (own := _labels_at(draft, node))}
    if any(len(own) > 1 for own in named.values()):
        return None
    names = [own[0] for own in named.values() if not is_root_name(own[0])]
    below_root = [own[0] for node, own in named.items() if node != root]
    only_forks = all(children[node] > 1 for node in inner - {root})
    if not names:
        return None
    has_support = any(note.code == "support-ignored" for note in draft.notes)
    if only_forks and (has_lengths or has_support) and not below_root and len(inner) > 2:
        return f"of its {len(inner):,} inner nodes only the root has a name"
    outgroup = next((own[0] for own in leaves if is_root_name(own[0])), None)
    if only_forks and children[root] > 1 and outgroup:
        return f"every inner node is a fork, and the normal sample {quoted(outgroup)} is a leaf"
    # SiCloneFit names only the clones on which cells hang.
    holds_cells = len(named) < len(inner) and {draft.parents[node] for node in inner}.isdisjoint(
        named
    )
    tips = [own[0] for own in leaves]
    is_binary = all(children[node] == 2 for node in inner - {root})
    if is_binary and has_lengths and len(tips) > 3 and not any(map(_may_be_mutation, names)):
        return f"it only forks in two, and inner names such as {quoted(names[-1])} are no mutations"
    if _are_automatic(
        below_root or names, tips, len(names), only_forks or holds_cells, has_lengths
    ):
        return f"its inner nodes are only numbered ({quoted_sample(below_root or names, 3)})"
    return None


def _may_be_mutation(name: str) -> bool:
    is_numbered = is_clone_number(name) or bool(_OF_MUTATIONS.fullmatch(_series(name) or ""))
    return is_numbered or bool(_LIKE_A_GENE.match(name))


def _are_automatic(
    names: list[str], leaves: list[str], count: int, is_phylogeny: bool, has_lengths: bool
) -> bool:
    """Whether the names are one numbered series that no leaf is in, and no family of genes."""
    series = _series(names[0])
    if series is None or any(_series(name) != series for name in names):
        return False
    stems = tuple(names)
    if any(_series(leaf) == series or leaf.startswith(stems) for leaf in leaves):
        return False
    if _OF_FORKS.fullmatch(series):
        return True
    if not is_phylogeny or _OF_MUTATIONS.fullmatch(series):
        return False
    if not series:  # mutations may be numbered too, with cells or subclones such as 15a below
        # ape numbers the leaves, then the root, then the other forks.
        after = {str(len(leaves) + number) for number in range(2, count + 1)}
        is_telling = has_lengths or (set(names) == after and len(leaves) > count)
        return is_telling and count > 1 and not any(leaf[0].isdigit() for leaf in leaves)
    is_like_a_gene = len(series) > 1 and series.isupper()  # as NOTCH1, NOTCH2 and NOTCH3 are
    return count > 3 if is_like_a_gene else count > 2 or (has_lengths and count > 1)
