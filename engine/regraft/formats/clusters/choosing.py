"""What the option `clusters` does to the trees of one file."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from regraft.base.errors import quoted_sample
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats.clusters.beside import Neighbours
from regraft.formats.clusters.joining import join
from regraft.formats.clusters.tables import ClusterTable, load_clusters
from regraft.formats.document import ClusterSource, Document, Upload
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault

AUTO = "auto"
_MOST_NAMED = 3


class Clusters:
    def __init__(
        self,
        source: ClusterSource | None,
        names: Sequence[str],
        roles: Mapping[str, str],
        may_open: Callable[[Path], bool] | None,
    ) -> None:
        is_auto = isinstance(source, str) and source == AUTO
        self._names, self._roles = names, roles
        self._given = None if source is None or is_auto else load_clusters(source, names, roles)
        self._neighbours = Neighbours(may_open, is_asked=is_auto)
        self._last: tuple[Path, ClusterTable] | None = None

    def apply(self, drafts: list[Draft], document: Document) -> bool:
        """Join the trees over clusters, and say if there were any. The others stay as they are."""
        table = self._given or self._own_table(drafts, document)
        if table is None:
            return False
        others = join(drafts, table, "" if document.path is None else str(document.path))
        if self._given:
            for draft in others:
                draft.notes.append(fact("clusters-unused"))
        if len(others) == len(drafts):
            return False
        document.notes[:] = [note for note in document.notes if note.code != "clone-numbers"]
        return True

    def note_tables_beside(self, drafts: list[Draft], path: Path) -> None:
        files = [table.name for table in self._neighbours.nearby(path)[:_MOST_NAMED]]
        is_own = len(self._neighbours.own(path)) == 1
        for draft in drafts:
            if files and draft.may_number_clusters():
                draft.notes.append(fact("cluster-table-beside", files=files, auto=is_own))

    def _own_table(self, drafts: list[Draft], document: Document) -> ClusterTable | None:
        path, is_needed = document.path, any(map(Draft.may_number_clusters, drafts))
        if is_needed and document.archive and document.is_workbook:
            book = Upload(path.name if path else "the workbook", document.archive)
            return load_clusters(book, roles=self._roles)
        own = [] if path is None else self._neighbours.own(path)
        if len(own) == 1 and not any(map(Draft.numbers_mutations, drafts)):
            if self._last is None or self._last[0] != own[0]:
                self._last = own[0], load_clusters(own[0], self._names, self._roles)
            return self._last[1]
        if not is_needed or (self._names and not own):
            return None
        if path is None:
            problem = "it is in no folder to look in"
        elif own:
            problem = (
                f"several tables beside it could be its own: {quoted_sample([p.name for p in own])}"
            )
        elif others := [table.name for table in self._neighbours.nearby(path)]:
            problem = f"no table beside it is named as its run is; there is {quoted_sample(others)}"
        else:
            problem = "no table of mutations and clusters lies beside it"
        raise Fault(
            f"{option('clusters', AUTO)} cannot be used, as {problem}. "
            f"Give the table itself with {option('clusters')}."
        )
