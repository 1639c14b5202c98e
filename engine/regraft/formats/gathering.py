"""The one way to gather trees from files, folders, patterns, text and objects, and to name them."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TypeAlias, TypeGuard

from regraft.base.errors import FormatError, RegraftError, quoted
from regraft.formats.document import DataFrame, Upload
from regraft.formats.frames import is_object_of_trees
from regraft.formats.native import tree_from_dict
from regraft.formats.reading import Reading
from regraft.formats.registry import has_tree_suffix
from regraft.formats.selection import (
    files_meant,
    other_half,
    pick,
    positions_kept,
    selectors,
    without_common_folder,
)
from regraft.model.tree import Tree


class AnytreeNode(Protocol):
    """A node of the anytree library, which stands for the tree at and below it."""

    @property
    def children(self) -> Any: ...
    @property
    def parent(self) -> Any: ...
    def iter_path_reverse(self) -> Any: ...


class DiGraph(Protocol):
    """A networkx graph whose edges run from parent to child."""

    def is_directed(self) -> bool: ...


Edges: TypeAlias = Sequence[tuple[str | int, str | int]]
# A str is always tree text, never the name of a file. A list must hold just one tree.
TreeLike: TypeAlias = (
    Tree
    | AnytreeNode
    | os.PathLike[str]
    | str
    | bytes
    | Mapping[Any, Any]
    | Sequence[Tree]
    | DataFrame
    | DiGraph
    | Edges
)
TreesLike: TypeAlias = TreeLike | Iterable[TreeLike]
# What the user wrote for some trees, if anything, and how to get them.
Opener: TypeAlias = tuple[str | None, Callable[[], Sequence[Tree]]]
OnFailure: TypeAlias = Callable[[str, RegraftError], object]

_FOR_SETS = "To compare two sets of trees, use regraft.compare_sets."
# One word with a dot or a slash.
_FILE_NAME = re.compile(r"(?!.*-/-)[^\s(){};,>]*(?:\.[A-Za-z]\w*|[/\\][\w-]+)(?:#.*)?")


@dataclass(frozen=True)
class Gathered:
    """A tree, its name on every face, and the `FILE` or `FILE#k` that reads it again, if any."""

    tree: Tree
    name: str
    argument: str | None


def as_tree(source: TreeLike, reading: Reading | None = None) -> Tree:
    """One tree. `reading` says how to read a file or text."""
    reading = reading or Reading()
    if isinstance(source, list | tuple) and all(isinstance(tree, Tree) for tree in source):
        if len(source) == 1:
            return _trees_of(source[0], reading)[0]
        problem = f"the list holds {len(source):,}. Pick one, as in trees[0]."
    elif isinstance(source, os.PathLike):
        trees = reading.read(source)
        try:
            return pick(trees, None, str(source))
        except RegraftError as error:
            raise RegraftError(f"{error} {_FOR_SETS}") from None
    else:
        trees = _trees_of(source, reading)
        if len(trees) == 1:
            return trees[0]
        given = "text" if isinstance(source, str | bytes) else "table"
        problem = (
            f"the {given} holds {len(trees):,} trees. Pick one, as in regraft.parse({given})[0]."
        )
    raise RegraftError(f"One tree is needed, but {problem} {_FOR_SETS}")


def as_trees(sources: TreesLike, reading: Reading | None = None) -> list[Tree]:
    """Every tree of one source or of several, as for `gather`."""
    return [each.tree for each in gather(sources, reading)]


def gather(
    sources: TreesLike,
    reading: Reading | None = None,
    *,
    only: str | None = None,
    on_failure: OnFailure | None = None,
) -> list[Gathered]:
    """Every tree of one source or of several. A Path may be a folder, or a pattern with *."""
    reading = reading or Reading()

    def openers() -> Iterator[Opener]:
        for source in _listed(sources):
            is_nested = isinstance(source, list | tuple) and not is_object_of_trees(source)
            for member in source if is_nested else [source]:
                if isinstance(member, os.PathLike):
                    yield from file_openers([os.fspath(member)], reading)
                else:
                    yield None, partial(_trees_of, member, reading)

    return gather_opened(openers(), only=only, on_failure=on_failure)


def gather_files(
    files: Iterable[str],
    reading: Reading,
    *,
    only: str | None = None,
    by_file: bool = False,
    on_failure: OnFailure | None = None,
) -> list[Gathered]:
    """As `gather`, of files, `FILE#k`, folders and patterns as they were typed."""
    openers = file_openers(files, reading)
    return gather_opened(openers, only=only, by_file=by_file, on_failure=on_failure)


def file_openers(files: Iterable[str], reading: Reading) -> Iterator[Opener]:
    for given in files:
        for file in files_meant(given):
            yield file, partial(reading.read, file)


def gather_opened(
    openers: Iterable[Opener],
    *,
    only: str | None = None,
    by_file: bool = False,
    on_failure: OnFailure | None = None,
) -> list[Gathered]:
    """The trees of these sources, named before `only` picks among them.

    Args:
        only: keep the trees with a name like this, where * is any text, or those of this patient.
        by_file: begin each name with its file's, even if there is just one file.
        on_failure: told of each file that cannot be read, which is then left out.
    """
    contents, other_halves = [], set[Path]()
    for given, opened in openers:
        if given and other_halves and Path(given) in other_halves:
            continue
        try:
            trees = opened()
        except RegraftError as error:
            if on_failure is None or given is None:
                raise
            on_failure(given, error)
            continue
        contents.append((given, trees))
        other_halves |= other_half(given, trees[0]) if given else set()
    short = without_common_folder([given for given, trees in contents if given and trees[0].source])
    found: list[Gathered] = []
    as_typed = []
    for given, trees in contents:
        for tree, selector in zip(trees, selectors(trees), strict=True):
            name = typed = tree.name or f"#{len(found)}"
            argument = None
            if given and tree.source and len(trees) == 1:
                name, typed, argument = short[given], given, given
            elif given and tree.source:
                argument = f"{given}#{selector}"
                if by_file or len(contents) > 1:
                    name, typed = (f"{file}#{selector}" for file in (short[given], given))
            found.append(Gathered(tree, name, argument))
            as_typed.append(typed)
    names = [each.name for each in found], [each.tree.name for each in found], as_typed
    return [found[at] for at in positions_kept(only, *names)]


def _listed(sources: Any) -> Iterable[Any]:
    is_single = (
        isinstance(sources, str | bytes | Mapping)
        or is_anytree_node(sources)
        or is_object_of_trees(sources)
    )
    return sources if isinstance(sources, Iterable) and not is_single else [sources]


def is_anytree_node(candidate: object) -> TypeGuard[AnytreeNode]:
    return all(hasattr(candidate, name) for name in ("children", "parent", "iter_path_reverse"))


def _trees_of(source: object, reading: Reading) -> Sequence[Tree]:
    if isinstance(source, Tree):
        return [source]
    if isinstance(source, str) and _is_file_name(source):
        raise FormatError(
            f"{quoted(source)} looks like the name of a file, but a str is read as tree text. "
            "Pass Path(...) to read the file."
        )
    if isinstance(source, str | bytes | Upload) or is_object_of_trees(source):
        return reading.parse(source)
    if isinstance(source, Mapping):
        is_stored = "schema_version" in source and isinstance(source.get("nodes"), list)
        return [tree_from_dict(source) if is_stored else Tree.from_parents(source)]
    if is_anytree_node(source):
        return [Tree.from_anytree(source)]
    raise RegraftError(
        f"A {type(source).__name__} is no tree. Give a Tree, a Path, tree text, {{label: parent}}, "
        "a list of (parent, child), a data frame, a networkx DiGraph or an anytree node."
    )


def _is_file_name(text: str) -> bool:
    is_short = len(text) < 1024 and "\n" not in text
    return is_short and bool(has_tree_suffix(text) or _FILE_NAME.fullmatch(text))
