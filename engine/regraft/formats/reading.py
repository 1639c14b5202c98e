"""From a file or a text to trees, and the one value that says how."""

import gc
import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regraft.base.errors import RegraftError
from regraft.base.facts import fact
from regraft.formats.believing import doubt_about, keep_only_mutations, note_leaves_in_series
from regraft.formats.decoding import StrPath, load
from regraft.formats.document import ClusterSource, Document, NameSource, PrevalenceSource, Upload
from regraft.formats.drafts import UNWRITTEN, Draft
from regraft.formats.faults import Fault, naming, require_counts
from regraft.formats.frames import is_object_of_trees, text_of_object
from regraft.formats.registry import drafts_in, known_format
from regraft.formats.roles import ColumnSource, roles_given, roles_of_nodes
from regraft.formats.selection import pick, position_of, split_selector
from regraft.formats.tidying import tidy
from regraft.model.tree import Source, Tree

if TYPE_CHECKING:
    from regraft.formats.clusters.choosing import Clusters
    from regraft.formats.names import Names
    from regraft.formats.shares.companions import Prevalence

_TEXT = "The text"
_TREES_JUDGED = 20  # one program wrote all the trees of a file


@contextmanager
def _without_collection() -> Iterator[None]:
    """Reading makes many objects and no garbage, so Python's searches for it only slow it down."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@dataclass(frozen=True)
class Reading:
    """How to read trees; `read` explains each field. Its tables are loaded once, for all files."""

    format: str | None = None
    names: NameSource | None = None
    clusters: ClusterSource | None = None
    may_open: Callable[[Path], bool] | None = None
    columns: ColumnSource | None = None
    prevalence: PrevalenceSource | None = None

    def given(self) -> dict[str, Any]:
        """The options that the user set, by name."""
        options = {
            "format": self.format,
            "names": self.names,
            "clusters": self.clusters,
            "columns": self.columns,
            "prevalence": self.prevalence,
        }
        return {name: value for name, value in options.items() if value is not None}

    def read(self, path: StrPath) -> Sequence[Tree]:
        """Every tree of a file, or the one that `#position` or `#name` after its path picks."""
        if is_object_of_trees(path):
            return self.parse(path)
        file, selector = split_selector(path)
        with naming(str(file)):
            data = load(file)
        source = Source(file.name, hashlib.sha256(data).hexdigest())
        return self._trees(data, str(file), source, file, selector)

    def read_one(self, path: StrPath) -> Tree:
        """The only tree of a file, or the one that its path picks. Never silently the first."""
        return pick(self.read(path), None, str(path))

    def parse(self, data: object) -> Sequence[Tree]:
        """Every tree of a text, a file's content, a data frame, a graph or a list of edges."""
        if is_object_of_trees(data):
            called, text = text_of_object(data)
            return self._trees(text, called)
        if isinstance(data, Upload):
            source = Source(data.file, hashlib.sha256(data.content).hexdigest())
            return self._trees(data.content, data.file, source)
        if not isinstance(data, str | bytes):
            raise RegraftError(
                f"Expected text, bytes, a data frame, a graph or edges, but got a "
                f"{type(data).__name__}. For a file, use read(path)."
            )
        return self._trees(data, _TEXT)

    @cached_property
    def _names(self) -> "Names | None":
        if self.names is None:
            return None
        from regraft.formats.names import load_names

        return load_names(self.names)

    @cached_property
    def _clusters(self) -> "Clusters":
        from regraft.formats.clusters.choosing import Clusters

        with _without_collection():
            names = self._names.ordered if self._names else ()
            return Clusters(self.clusters, names, roles_given(self.columns), self.may_open)

    @cached_property
    def _prevalence(self) -> "Prevalence | None":
        if self.prevalence is None:
            return None
        from regraft.formats.shares.companions import Prevalence

        return Prevalence(self.prevalence, self.may_open)

    def _trees(
        self,
        data: str | bytes,
        where: str,
        source: Source | None = None,
        path: Path | None = None,
        selector: str | None = None,
    ) -> list[Tree]:
        dialect, names = known_format(self.format), self._names
        roles = roles_given(self.columns)
        clusters = None if self.clusters is None else self._clusters
        prevalence = self._prevalence
        with naming(where), _without_collection():
            document = Document.of(data)
            document.dialect, document.path, document.may_open = dialect, path, self.may_open
            document.roles = roles_of_nodes(roles, document.text, has_clusters=bool(clusters))
            document.has_ordered_names = bool(clusters or (names and not names.by_id))
            drafts, doubted = _drafts(document)
            joined = clusters.apply(drafts, document) if clusters else False
            for draft, fault in doubted:
                if not any(note.code == "clusters-joined" for note in draft.notes):
                    raise fault
            if names is not None and (names.by_id or not joined):
                from regraft.formats.names import give_names

                give_names(drafts, names)
            if not joined and path is not None and any(map(Draft.may_number_clusters, drafts)):
                self._clusters.note_tables_beside(drafts, path)
        if selector is not None:
            tree_names = [draft.name for draft in drafts]
            drafts = [drafts[position_of(tree_names, selector, where)]]
            if drafts[0].name != selector and selector in tree_names:
                drafts[0].notes.append(fact("picked-by-position", position=selector))
        with naming(where), _without_collection():
            if prevalence is not None:
                prevalence.apply(drafts, document)
            return [draft.tree(source, document.notes) for draft in drafts]


def read(
    path: StrPath,
    *,
    format: str | None = None,
    names: NameSource | None = None,
    clusters: ClusterSource | None = None,
    columns: ColumnSource | None = None,
    prevalence: PrevalenceSource | None = None,
    may_open: Callable[[Path], bool] | None = None,
) -> Sequence[Tree]:
    """Every tree of a file, or the one that `#position` or `#name` after its path picks.

    Args:
        path: the file, which may be gzipped. Its format is found from its content.
        format: one of `READ_FORMATS`, to override what is found.
        names: names for numbered mutations: a list, a file with one a line, or a Pairtree params
            or .ssm file. A tree whose labels are names already is left as it is.
        clusters: for a tree over cluster numbers, each mutation's cluster: a table's file, with
            `#COLUMN` after it to choose the cluster's column; a data frame; `{mutation: cluster}`;
            or "auto" for the tool's own table beside the file.
        columns: which column of a table plays which role, by heading or by number from 1:
            `{"node": "lineage", "parent": "up"}`, or the text `"node=lineage,parent=up"`.
        prevalence: a table of each clone's share of the cells, or "auto" for the tool's own table
            beside the file. A file's own figures need no option.
        may_open: asked before a companion file, such as PhyloWGS's other half, is looked at.

    Raises:
        RegraftError: naming the file, the place in it, and the way out.

    >>> from regraft.examples import FIRST
    >>> (tree,) = read(FIRST)
    >>> tree.format
    'newick-label-sets'
    """
    return Reading(format, names, clusters, may_open, columns, prevalence).read(path)


def parse(
    data: object,
    *,
    format: str | None = None,
    names: NameSource | None = None,
    clusters: ClusterSource | None = None,
    columns: ColumnSource | None = None,
    prevalence: PrevalenceSource | None = None,
) -> Sequence[Tree]:
    """Every tree of a text, of the bytes of a file, or of an object that holds a table or a graph.

    That is a pandas or Polars data frame, a networkx DiGraph, or a list of (parent, child). The
    other arguments are those of `read`.

    >>> (tree,) = parse("lineage,up\\nAPC,\\nKRAS,APC", columns="node=lineage,parent=up")
    >>> tree == parse([("APC", "KRAS")])[0]
    True
    """
    return Reading(format, names, clusters, columns=columns, prevalence=prevalence).parse(data)


def _drafts(document: Document) -> tuple[list[Draft], list[tuple[Draft, Fault]]]:
    """The trees, and those that are not to be believed unless their labels prove to be clusters."""
    drafts = drafts_in(document)
    if not drafts:
        raise Fault("It holds no tree. Check that the program that wrote it finished.")
    require_counts(sum(len(draft.ids) for draft in drafts), len(drafts))
    has_lengths = any(note.code == "branch-lengths-ignored" for note in document.notes)
    doubted = []
    for position, draft in enumerate(drafts):
        if draft.format == "regraft-json" or document.is_verbatim:
            continue
        is_insisted = document.dialect == draft.format
        if not is_insisted:
            keep_only_mutations(draft)
        is_judged = position < _TREES_JUDGED
        is_open = is_judged and not is_insisted and "labels" not in document.roles
        if is_open and (fault := doubt_about(draft, has_lengths=has_lengths)):
            doubted.append((draft, fault))
        tidy(draft)
        if is_judged:
            note_leaves_in_series(draft)
    return drafts, doubted


def describe(trees: Sequence[Tree], picked: int = 0) -> dict[str, Any]:
    """The counts that `inspect` shows: of the file's trees, and of the picked one's parts."""
    tree = trees[picked]
    root = tree.ids[tree.root]
    return {
        "format": tree.format,
        "trees": len(trees),
        "name": tree.name,
        "nodes": len(tree),
        "labels": len(tree.label_set),
        "depth": tree.depth,
        "root": "(implicit)" if root == UNWRITTEN else root,
    }
