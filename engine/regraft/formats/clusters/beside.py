"""The cluster tables that lie beside a tree's file, and which of them is its own."""

import gzip
import os
import re
import zlib
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path

from regraft.base.errors import RegraftError
from regraft.formats.clusters.headings import is_cluster_table
from regraft.formats.decoding import decoded

_TABLE_SUFFIX = re.compile(r"(?i)\.(?:tsv|csv|txt|tab|maf)(?:\.gz)?\Z")
_SUFFIX = re.compile(r"\.[a-z]\w{0,7}(?:\.gz)?\Z")
# What tools call their files. The rest of a name tells one run from another.
_TOOL_WORDS = re.compile(
    r"(?<![a-z])(?:all|build|trees?|edges?|posteriors|table|cluster(?:s|ing)?|clones?|mut|ccfs"
    r"|mutations?|variants?|snvs?|ssms?|assignments?|results?|loci|consensus|relationships)+(?![a-z])"
)
# The ends of a tool's two file names, the tree's and the table's, where several tables may fit.
_OWN = (
    ("alltrees.txt", "treetable.tsv"),
    ("tree.nwk", "table.tsv"),
    ("tree.txt", "snv_clusters.csv"),
)
_SMC_HET = re.compile(r"(?<![0-9A-Za-z])3A(?![0-9A-Za-z])")
_START = 2**15
_MOST_TRIED = 20
_LARGEST_FOLDER_UNASKED = 500

Run = tuple[str, ...]


class Neighbours:
    """Each folder is listed once, however many of its trees are read."""

    def __init__(self, may_open: Callable[[Path], bool] | None, *, is_asked: bool) -> None:
        self._may_open = may_open
        self._most = None if is_asked else _LARGEST_FOLDER_UNASKED
        self._by_run = cache(self._listed)
        self._is_table = cache(lambda path: self._can_open(path) and is_table_file(path))

    def own(self, tree: Path) -> list[Path]:
        """The tables that are named as this tree's run is, or else as the start of its name."""
        if _SMC_HET.search(tree.name):  # its list of clusters has no header
            table = tree.with_name(_SMC_HET.sub("2A", tree.name))
            if self._can_open(table):
                return [table]
        by_run, run = self._by_run(tree.parent), _run(tree.name)
        for length in range(len(run), -1, -1):
            if found := self._tables(by_run.get(run[:length], []), tree):
                ends = tuple(table for own, table in _OWN if tree.name.lower().endswith(own))
                return [path for path in found if path.name.lower().endswith(ends)] or found
        return []

    def nearby(self, tree: Path) -> list[Path]:
        """Its own tables, or else any others in its folder."""
        every = (path for paths in self._by_run(tree.parent).values() for path in paths)
        return self.own(tree) or self._tables(list(islice(every, _MOST_TRIED)), tree)

    def _tables(self, paths: list[Path], tree: Path) -> list[Path]:
        return [path for path in paths[:_MOST_TRIED] if path != tree and self._is_table(path)]

    def _listed(self, folder: Path) -> dict[Run, list[Path]]:
        by_run: dict[Run, list[Path]] = defaultdict(list)
        with suppress(OSError), os.scandir(folder) as entries:
            names = [entry.name for entry in islice(entries, self._most)]
            if len(names) == self._most:
                return by_run
            for name in sorted(names):
                if _TABLE_SUFFIX.search(name) and not name.startswith("."):
                    by_run[_run(name)].append(folder / name)
        return by_run

    def _can_open(self, path: Path) -> bool:
        try:
            return (not self._may_open or self._may_open(path)) and path.is_file()
        except OSError:
            return False


def is_table_file(path: Path) -> bool:
    """Whether a file begins as a table of mutations and clusters does, or is SMC-Het's list."""
    if not _TABLE_SUFFIX.search(path.name):
        return False
    if ".2A." in path.name:
        return True
    try:
        with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as stream:
            return is_cluster_table(decoded(stream.read(_START))[0])
    except (OSError, EOFError, zlib.error, RegraftError):
        return False


def _run(name: str) -> Run:
    return tuple(re.findall(r"[^\W_]+", _TOOL_WORDS.sub(" ", _SUFFIX.sub("", name.lower()))))
