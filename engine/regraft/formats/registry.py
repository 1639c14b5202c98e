"""Every format's names and suffixes, and how a file's format is found from its content.

Readers are named here and not imported, so that each is loaded only when a file may need it.
"""

import re
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from regraft.base.errors import FormatError, quoted
from regraft.base.option_names import option
from regraft.formats.cells import lines
from regraft.formats.document import Document
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault
from regraft.formats.foreign import refuse_foreign_text

Reader = Callable[[Document], list[Draft]]


class _Kind(NamedTuple):
    """`reader` is `module.function` in readers/. No suffix ever decides how a file is read."""

    reader: str
    names: str
    suffixes: str = ""


class _Sign(NamedTuple):
    """`test` is asked only of text whose first line begins with the pattern `first`."""

    test: str
    reader: str
    first: str = "."


_ARCHIVE, _WORKBOOK = "json_trees.read_archive", "sheets.read"
_KINDS = (
    _Kind(
        "newick_wrappers.read",
        "newick newick-label-sets scite-newick nexus",
        "nwk newick nw nex nexus tre tree trees",
    ),
    _Kind(
        "dot.read",
        "dot dot-node-labels dot-plain scite-gv sasc-gv sphyr-dot compass-gv dot-spaced "
        "condor-dot machina-dot mipup-dot",
        "dot gv graphviz",
    ),
    _Kind(
        "edges.read",
        "edges edges-plain edges-counted edges-recap edges-conipher "
        "edges-child-first scarlet-edges",
        "txt edges edgelist",
    ),
    _Kind("tables.read", "table csv tsv node-table-csv", "csv tsv"),
    _Kind("adjacency.read", "adjacency fastbe-adjacency"),
    _Kind("mlted.read", "mlted"),
    _Kind("mastro.read", "mastro"),
    _Kind(
        "vectors.read",
        "parent-vector parent-vector-0 parent-vector-1 pairtree-vector scite-vector",
    ),
    _Kind("vectors.read_bscite", "bscite-parent-vectors"),
    _Kind("genotypes.read", "cfmatrix cells-in-rows cells-in-columns", "cfmatrix"),
    _Kind("matrices.read", "matrix matrix-parents-in-rows matrix-parents-in-columns"),
    _Kind("lichee.read", "lichee"),
    _Kind("phylogic.read", "phylogicndt"),
    _Kind("graph_files.read", "gml graphml gexf", "gml graphml gexf"),
    _Kind(_WORKBOOK, "xlsx", "xlsx"),
    _Kind(
        "json_trees.read",
        "json regraft-json parents-json children-json edges-json records-json node-link-json "
        "anytree-json anytree-json-clones compass-json pairtree-params phylowgs-summ",
        "json",
    ),
    _Kind(_ARCHIVE, "pairtree-npz phylowgs-mutass", "npz zip"),
)
_READERS = {name: kind.reader for kind in _KINDS for name in kind.names.split()}
READ_FORMATS = tuple(_READERS)
READ_SUFFIXES = (*(f".{end}" for kind in _KINDS for end in kind.suffixes.split()), ".gz")

# The more a format says about itself, the earlier it is tried.
_SIGNS = (
    _Sign("newick_wrappers.is_nexus", "newick_wrappers.read", "#"),
    _Sign("graph_files.recognises", "graph_files.read", "[#<gCV]"),
    _Sign("dot.recognises", "dot.read", "[#/sdgSDG]"),
    _Sign("matrices.is_nested", "matrices.read", r"\[|array"),
    _Sign("vectors.recognises", "vectors.read", "[^({]"),
    _Sign("newick.recognises", "newick.read"),
    _Sign("json_trees.recognises", "json_trees.read"),
    _Sign("lichee.recognises", "lichee.read"),
    _Sign("edges.has_headings", "edges.read"),
    _Sign("vectors.is_bscite", "vectors.read_bscite"),
    _Sign("mastro.recognises", "mastro.read"),
    _Sign("columns.has_header", "tables.read"),
    _Sign("phylogic.recognises", "phylogic.read"),
    _Sign("matrices.recognises", "matrices.read"),
    _Sign("cluster_tables.recognises", "cluster_tables.read"),
    _Sign("mlted.recognises", "mlted.read"),
    _Sign("newick_wrappers.recognises", "newick_wrappers.read"),
    _Sign("dot.has_title", "dot.read"),
    _Sign("newick.is_broken", "newick.read"),
    _Sign("adjacency.recognises", "adjacency.read"),
    _Sign("genotypes.recognises", "genotypes.read"),
    _Sign("edge_lines.recognises", "edges.read"),
    _Sign("genotypes.has_misplaced_names", "genotypes.read"),
)


def has_tree_suffix(name: str) -> bool:
    """Whether this ends as the names of tree files do, with or without a `#k` after it."""
    return any(piece.lower().endswith(READ_SUFFIXES) for piece in name.split("#"))


def known_format(format: str | None) -> str | None:
    if format is None:
        return None
    if str(format).lower() not in _READERS:
        raise FormatError(
            f"There is no format {quoted(format)}. Choose from: {', '.join(READ_FORMATS)}."
        )
    return format.lower()


def reader_for(document: Document) -> Reader:
    reader: Reader = _loaded(_reader_name(document))
    return reader


def _reader_name(document: Document) -> str:
    if document.is_workbook:
        return _WORKBOOK
    if document.archive is not None:
        if document.dialect and _READERS[document.dialect] != _ARCHIVE:
            raise Fault(f"This is a zip archive, not {document.dialect}. Leave the format out.")
        return _ARCHIVE
    first = next(lines(document.text), None)
    if first is None:
        raise Fault("It is empty. Give a tree, such as ((C)B)A; in Newick.")
    if document.dialect:
        return _READERS[document.dialect]
    refuse_foreign_text(document.text)
    for sign in _SIGNS:
        if re.match(sign.first, first[1]) and _loaded(sign.test)(document.text):
            return sign.reader
    raise Fault(
        f"This is no tree in a known format; it begins {quoted(first[1])}. Give Newick, DOT, "
        "JSON, a 'parent child' pair a line, or a table with 'node' and 'parent' columns. "
        f"If it is one of these, name it with {option('format')} to see what is wrong.",
        first[0],
    )


def _loaded(function: str) -> Any:
    module, name = function.split(".")
    return getattr(import_module(f"regraft.formats.readers.{module}"), name)
