"""Every format's names and suffixes, and how a file's format is found from its content.

A text is read by the plainest evidence that it gives: a syntax of its own, then known headings,
then any names over its columns, then its shape alone. Every reader with evidence of that kind is
asked. If they give different trees, a rule in `_ordinary` decides, or else the user does.

Readers are named here and not imported, so that each is loaded only when a file may need it.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from regraft.base.errors import FormatError, RegraftError, quoted
from regraft.base.option_names import option
from regraft.formats.believing import edges_of
from regraft.formats.cells import lines
from regraft.formats.document import Document
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault, QuestionError, first_edges
from regraft.formats.foreign import refuse_foreign_text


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
_EDGES, _TABLE, _MATRIX, _GENOTYPES = "edges.read", "tables.read", "matrices.read", "genotypes.read"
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
    _Kind("edges.read_labelled", "edges-labelled"),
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
        "anytree-json anytree-json-clones compass-json pairtree-params phylowgs-summ "
        "pairtree-json paths-json",
        "json",
    ),
    _Kind(_ARCHIVE, "pairtree-npz phylowgs-mutass", "npz zip"),
)
_READERS = {name: kind.reader for kind in _KINDS for name in kind.names.split()}
READ_FORMATS = tuple(_READERS)
READ_SUFFIXES = (*(f".{end}" for kind in _KINDS for end in kind.suffixes.split()), ".gz")

# Where a text has two of these, the earlier is a special case of the later: a list of numbers is
# JSON, and `(A, B)` is Newick.
_SYNTAXES = (
    _Sign("newick_wrappers.is_nexus", "newick_wrappers.read", "#"),
    _Sign("graph_files.recognises", "graph_files.read", "[#<gCV]"),
    _Sign("dot.recognises", "dot.read", "[#/sdgSDG]"),
    _Sign("matrices.is_nested", "matrices.read", r"\[|array"),
    _Sign("vectors.is_one", "vectors.read", r"(?![\w ]++= ?\{)[^({]"),
    _Sign("edge_lines.are_tuples", _EDGES, r"\([^();]++\),?\Z"),
    _Sign("newick.recognises", "newick.read"),
    _Sign("json_trees.recognises", "json_trees.read"),
    _Sign("lichee.recognises", "lichee.read"),
)
_HEADINGS = (
    _Sign("edges.has_headings", _EDGES),
    _Sign("vectors.is_bscite", "vectors.read_bscite"),
    _Sign("mastro.recognises", "mastro.read"),
    _Sign("edges.has_labels", "edges.read_labelled"),
    _Sign("tables.recognises", _TABLE),
    _Sign("phylogic.recognises", "phylogic.read"),
    _Sign("mlted.recognises", "mlted.read"),
    _Sign("newick_wrappers.recognises", "newick_wrappers.read"),
    _Sign("dot.has_title", "dot.read"),
)
_NAMES = (
    _Sign("matrices.has_names", _MATRIX),
    _Sign("tables.has_parent_heading", _TABLE),
    _Sign("tables.holds_clusters", "tables.refuse_clusters"),
    _Sign("newick.is_broken", "newick.read"),
    _Sign("genotypes.has_names", _GENOTYPES),
)
_SHAPES = (
    _Sign("vectors.recognises", "vectors.read", "[^({]"),
    _Sign("matrices.recognises", _MATRIX),
    _Sign("adjacency.recognises", "adjacency.read"),
    _Sign("genotypes.recognises", _GENOTYPES),
    _Sign("edge_lines.has_only_pairs", _EDGES),
)
# What a text with some flaw was meant to be. Its reader names the flaw.
_LIKENESSES = (
    _Sign("edge_lines.recognises", _EDGES),
    _Sign("genotypes.has_misplaced_names", _GENOTYPES),
)
_DRAWN = re.compile(r"^[\s0-9]*+(?:[\u2500-\u257f]{3}|[¦°]--)", re.MULTILINE)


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


def drafts_in(document: Document) -> list[Draft]:
    """The trees of a file, in the format that was asked for, or else in the one that it shows."""
    if reader := _settled_reader(document):
        return _read(reader, document)
    readers, is_named = _readers_of(document.text)
    readings: dict[str, tuple[list[Draft], Document]] = {}
    faults: dict[str, RegraftError] = {}
    for reader in readers:
        attempt = replace(document, notes=[])
        try:
            readings[reader] = _read(reader, attempt), attempt
        except RegraftError as error:
            faults[reader] = error
    if readings.keys() <= {_GENOTYPES} and _TABLE not in readers:
        _loaded("columns.require_upright")(document.text)
    # One reader's doubt is not settled by another's having none.
    questions = [fault for fault in faults.values() if isinstance(fault, QuestionError)]
    if questions and readings and _EDGES not in readings:
        raise questions[0]
    if not readings:
        raise _refusal(
            document.text, next(iter(questions or faults.values()), None), is_named=is_named
        )
    drafts, attempt = readings[_ordinary({name: found for name, (found, _) in readings.items()})]
    document.notes += attempt.notes
    return drafts


def is_only_edges(text: str) -> bool:
    """For the writer: whether no other reader would be asked about this text."""
    return _settled_reader(Document(text)) is None and _readers_of(text)[0] == [_EDGES]


def _read(reader: str, document: Document) -> list[Draft]:
    drafts: list[Draft] = _loaded(reader)(document)
    return drafts


def _settled_reader(document: Document) -> str | None:
    """The reader that the user chose, or that the file's own syntax calls for."""
    if document.is_workbook:
        return _WORKBOOK
    if document.archive is not None:
        if document.dialect and _READERS[document.dialect] != _ARCHIVE:
            raise Fault(f"This is a zip archive, not {document.dialect}. Leave the format out.")
        return _ARCHIVE
    if next(lines(document.text), None) is None:
        raise Fault("It is empty. Give a tree, such as ((C)B)A; in Newick.")
    if document.dialect:
        return _READERS[document.dialect]
    has_ends = not document.roles.keys().isdisjoint(("node", "parent"))
    if not has_ends:
        refuse_foreign_text(document.text)
    reader = next(_accepting(_SYNTAXES, document.text), None)
    return _TABLE if has_ends and reader in (None, "vectors.read") else reader


def _accepting(signs: Iterable[_Sign], text: str) -> Iterator[str]:
    _, first = next(lines(text))
    return (s.reader for s in signs if re.match(s.first, first) and _loaded(s.test)(text))


def _readers_of(text: str) -> tuple[list[str], bool]:
    """The readers with the plainest evidence, and whether that is more than the text's shape."""
    for signs in (_HEADINGS, _NAMES, _SHAPES, _LIKENESSES):
        if readers := list(_accepting(signs, text)):
            # What has a square of names, or a column of clusters, is not cells by mutations.
            if _MATRIX in readers or "tables.refuse_clusters" in readers:
                readers = [reader for reader in readers if reader != _GENOTYPES]
            return readers, signs in (_HEADINGS, _NAMES)
    return [], False


def _ordinary(readings: dict[str, list[Draft]]) -> str:
    """Which reader to believe, if all agree or one reading is plainly the ordinary one."""
    (first, drafts), *others = readings.items()
    differing = [other for _, other in others if _shapes(other) != _shapes(drafts)]
    if not differing:
        return first
    # Two names on every line are an edge, though such lines can be a matrix or a list of children.
    if _EDGES in readings and _TABLE not in readings:
        return _EDGES

    ways = (
        f"with {option('format', found[0].format)}, {first_edges(edges_of(found[0]))}"
        for found in (drafts, differing[0])
    )
    raise Fault(
        f"It can be read in two ways, which give different trees: {'; '.join(ways)}. Give the "
        "format that was meant."
    )


def _shapes(drafts: list[Draft]) -> list[Counter[tuple[str, str]]]:
    return [Counter(edges_of(draft)) for draft in drafts]


def _refusal(text: str, fault: RegraftError | None, *, is_named: bool) -> RegraftError:
    """The reader's own complaint, unless the text is rather a table whose columns are not known."""
    if _DRAWN.search(text, 0, 2000):
        return Fault(
            "This is a tree or a table as it is drawn on a screen. Save it as CSV, with a column "
            "for the node and one for its parent."
        )
    if fault is not None and (is_named or type(fault) is not Fault):
        return fault
    from regraft.formats.readers.links import question_about_columns

    if question := question_about_columns(text, fault):
        return question
    line, first = next(lines(text))
    return Fault(
        f"This is no tree in a known format; it begins {quoted(first)}. Give Newick, DOT, "
        "JSON, a 'parent child' pair a line, or a table with 'node' and 'parent' columns. "
        f"For a table with other headings, give {option('columns')}; for one of the others, name "
        f"it with {option('format')} to see what is wrong.",
        line,
    )


@cache
def _loaded(function: str) -> Any:
    module, name = function.split(".")
    return getattr(import_module(f"regraft.formats.readers.{module}"), name)
