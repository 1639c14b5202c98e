"""A tree argument is one string: a handle, a file's path or tree text. This tells which."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from regraft import Tree, examples, formats
from regraft.base.errors import RegraftError, quoted
from regraft.formats import Gathered, Reading, Upload, selection
from regraft.formats.gathering import OnFailure, Opener, gather_opened
from regraft.formats.registry import has_tree_suffix
from regraft.formats.shares.companions import are_answers
from regraft.many.study.patients import Arm
from regraft_server import limits, uris
from regraft_server.worker.call import Call
from regraft_server.worker.kept import Kept

_LONGEST_PATH = 4096
_OF_EACH_SIDE = ("clusters", "columns", "prevalence")
# Newick, JSON, DOT, arrows, MASTRO's relations, or a parent vector.
_SYNTAX = re.compile(r"^[(\[{]|[;}]$|->|-[/?]-|^-?\d*([ \t,]+-?\d+){2,}$")
_ONE_EDGE = re.compile(r"[^\s/\\]+[ \t]+[^\s/\\]+\r?\n")
_LONE_NODE = re.compile(r"[\w-]+\s*;|.*\}", re.DOTALL)
_NUMBERED = re.compile(r"[sc]?\d+(_copy)?")
_TEXT_EXAMPLE = 'Tree text looks like "((C)B)A;", or has a "parent child" pair on each line.'


@contextmanager
def argument(name: str) -> Iterator[None]:
    """Say which argument an error inside is about."""
    try:
        yield
    except RegraftError as error:
        raise RegraftError(f"{name}: {error}") from None


def one_tree(call: Call, name: str) -> Tree:
    with argument(name):
        given = call[name]
        trees = picked_trees(call, given, name)
        if len(trees) > 1 and _is_text(call, given):
            raise RegraftError(
                f"The text holds {len(trees):,} trees. Give one, or pass the text to inspect_trees "
                "and add #0, #1 and so on to its handle."
            )
        try:
            return formats.pick(trees, None, quoted(given.strip()))
        except RegraftError as error:
            if name not in ("tree_a", "tree_b"):
                raise
            advice = "For one set of trees against another, use compare_many with against."
            raise RegraftError(f"{error} {advice}") from None


def picked_trees(call: Call, given: str, name: str = "") -> Sequence[Tree]:
    """Every tree of an argument, or the one that its `#` picks."""
    trees, selector = source(call, given, name, only_picked=True)
    if selector is not None:
        trees = [formats.pick(trees, selector, "The handle or file")]
    return list(map(within_limit, trees))


def arm(
    call: Call, name: str, *, only: str | None = None, given: dict[str, str] | None = None
) -> Arm:
    """As `gathered`, but a file that cannot be read is counted, and stops nothing."""
    unread: dict[str, str] = {}

    def note(file: str, error: RegraftError) -> None:
        unread[file] = str(error)

    return Arm(gathered(call, name, only=only, given=given, on_failure=note), unread)


def gathered(
    call: Call,
    name: str,
    *,
    only: str | None = None,
    given: dict[str, str] | None = None,
    on_failure: OnFailure | None = None,
) -> list[Gathered]:
    """The trees of an argument that is one source or an array of them, named as by the command.

    `given` takes the argument's place: `{what to call it in an error: a source}`.
    """
    listed = call[name]
    places = given or (
        {f"{name}[{at}]": each for at, each in enumerate(listed)}
        if isinstance(listed, list)
        else {name: listed}
    )
    nodes = 0

    def opened(place: str, given: str) -> Sequence[Tree]:
        nonlocal nodes
        with argument(place):
            trees = picked_trees(call, given, name)
        nodes += sum(map(len, trees))
        return trees

    def openers() -> Iterator[Opener]:
        for place, given in places.items():
            with argument(place):
                files = expanded(call, given)
            for file in files:
                yield None if _is_text(call, file) else file.strip(), partial(opened, place, file)
                if nodes > limits.COHORT_NODES:
                    raise RegraftError(
                        f"The trees have more than {limits.COHORT_NODES:,} nodes in all, which is "
                        "this server's limit. Give fewer, or use the command regraft matrix."
                    )

    return gather_opened(openers(), only=only, on_failure=on_failure)


def expanded(call: Call, given: str) -> list[str]:
    """The files that a folder or a pattern with * stands for; or else the argument."""
    text = given.strip()
    if text.startswith(uris.SCHEME) or _is_text(call, given):
        return [given]
    if found := _file(call, text):
        inside = call.roots.matching(f"{text}/*") if os.path.isdir(found[0]) else []
        return [path for path in inside if _is_tree_file(call, path)] or [given]
    if "*" not in text:
        return [given]
    if paths := selection.expanded(text, call.roots.matching):
        return paths
    raise RegraftError(call.roots.why_not_found(str(formats.split_selector(text)[0])))


def _is_tree_file(call: Call, name: str) -> bool:
    path = call.roots.find(name)
    return path is not None and selection.is_tree_file(path)


def within_limit(tree: Tree) -> Tree:
    if len(tree) > limits.TREE_NODES:
        raise RegraftError(
            f"A tree of {len(tree):,} nodes is past this server's limit of {limits.TREE_NODES:,}. "
            "Use the regraft command."
        )
    return tree


def source(
    call: Call, given: str, name: str = "", *, only_picked: bool = False
) -> tuple[Sequence[Tree], str | None]:
    """The trees of an argument, and the selector that is still to be applied to them."""
    text = given.strip()
    if text.startswith(uris.SCHEME):
        handle, mark, picked = text.partition("#")
        trees = _held_trees(call, handle)
        _refuse_unusable_options(call, name, trees)
        return trees, picked if mark else None
    if _is_text(call, given):
        return _parsed(given, _reading(call, name)), None
    found = _file(call, text)
    if found is None:
        missing = call.roots.why_not_found(text.partition("#")[0] or text)
        raise RegraftError(missing if has_tree_suffix(text) else f"{missing} {_TEXT_EXAMPLE}")
    file, selector = found
    call.roots.require_readable(file, text)
    # The reader is quicker when it picks, but would open anything that has the whole name.
    whole = f"{file}#{selector}"
    if only_picked and selector and os.sep not in selector and not os.path.lexists(whole):
        file, selector = Path(whole), None
    return _reading(call, name).read(file), selector


def example_file(uri: str) -> Path:
    return examples.FOLDER / f"{uri.removeprefix(uris.EXAMPLES)}.nwk"


def _held_trees(call: Call, handle: str) -> Sequence[Tree]:
    if handle in uris.EXAMPLE_TREES:
        return formats.read(example_file(handle))
    kept = call.fetch(handle)
    if isinstance(kept, Kept) and kept.trees:
        return kept.trees
    raise RegraftError(
        "This handle holds no trees to pick from. Give a file, or a handle from inspect_trees, "
        "edit_tree, compare_trees or compare_many."
    )


def _refuse_unusable_options(call: Call, name: str, trees: Sequence[Tree]) -> None:
    """A handle's trees have been read already, and so can gain neither names nor shares."""
    for option in ("names", _of_side("clusters", name), "clusters"):
        if call[option] and any(map(_is_numbered, trees)):
            raise RegraftError(
                f"{option} cannot name the numbered mutations of a handle. Give the file or "
                f"the text itself with {option}."
            )
    for option in (_of_side("prevalence", name), "prevalence"):
        if call[option] not in (None, "", "auto") and not all(tree.samples for tree in trees):
            raise RegraftError(
                f"{option} cannot give shares to the trees of a handle. Give the file or the "
                f"text itself with {option}."
            )


def _is_numbered(tree: Tree) -> bool:
    return bool(tree.label_set) and all(map(_NUMBERED.fullmatch, tree.label_set))


def is_source(call: Call, given: str) -> bool:
    """Whether it is tree text, a handle or a path that exists."""
    text = given.strip()
    return text.startswith(uris.SCHEME) or _is_text(call, given) or bool(_file(call, text))


def _is_text(call: Call, given: str) -> bool:
    """Only clear syntax makes one line a tree, or any mistyped path would be a small tree."""
    text = given.strip()
    if "\n" in text or len(text) > _LONGEST_PATH or not text:
        return True
    if text.startswith(uris.SCHEME) or has_tree_suffix(text):
        return False
    if text.startswith("(") and text.endswith(";"):
        return True
    return bool(_SYNTAX.search(text) or _ONE_EDGE.fullmatch(given)) and _file(call, text) is None


def _file(call: Call, text: str) -> tuple[Path, str | None] | None:
    """The longest name that exists wins, as names of files and of trees may both hold a #."""
    cuts = [at for at, character in enumerate(text) if character == "#" and at]
    for cut in [len(text), *reversed(cuts)]:
        if path := call.roots.find(text[:cut]):
            return path, text[cut + 1 :] if cut < len(text) else None
    return None


def _parsed(text: str, reading: Reading) -> Sequence[Tree]:
    lines = text.strip()[:_LONGEST_PATH].splitlines()
    if lines and all(has_tree_suffix(line.strip()) for line in lines):
        raise RegraftError("This lists several paths. Give one; compare_many takes an array.")
    try:
        trees = reading.parse(text)
    except RegraftError as error:
        raise RegraftError(f"{error} {_TEXT_EXAMPLE}") from None
    if all(len(tree) == 1 for tree in trees) and not _LONE_NODE.fullmatch(text.strip()):
        raise RegraftError(
            f"{quoted(text)} is neither one file's path nor a tree with an edge. {_TEXT_EXAMPLE}"
        )
    return trees


def _reading(call: Call, name: str) -> Reading:
    """How to read the argument `name`. For `tree_a`, an option with `_a` outranks its twin."""
    clusters, columns, prevalence = (
        _of_side(option, name) if call[_of_side(option, name)] else option
        for option in _OF_EACH_SIDE
    )
    return Reading(
        call["format"] or None,
        _names(call),
        _table(call, clusters),
        call.roots.may_open,
        columns=call[columns] or None,
        prevalence=_prevalence(call, prevalence),
    )


def reading_arguments(call: Call, name: str) -> dict[str, Any]:
    """The argument `name`, and all that says how to read it."""
    own = (_of_side(option, name) for option in _OF_EACH_SIDE)
    return {key: call[key] for key in (name, "format", "names", *_OF_EACH_SIDE, *own)}


def _of_side(option: str, name: str) -> str:
    return f"{option}_{name.removeprefix('tree_').removeprefix('trees_')}"


def _prevalence(call: Call, name: str) -> Upload | str | None:
    """Beside a table, it may be only words that say what a file's own figures are."""
    given = (call[name] or "").strip()
    return given if are_answers(given) or given.startswith("auto#") else _table(call, name)


def _table(call: Call, name: str) -> Upload | str | None:
    """A table's text; "auto"; or a path under the roots, with any words after its `#`."""
    given = (call[name] or "").strip()
    if "\n" in given:
        return Upload(name, call[name].encode(errors="replace"))
    if given in ("", "auto"):
        return given or None
    with argument(name):
        found = _file(call, given)
        if found is None:
            raise RegraftError(
                f'{call.roots.why_not_found(given)} Or give "auto", or the table itself.'
            )
        path, column = found
        call.roots.require_readable(path, given)
        whole = str(path) if column is None else f"{path}#{column}"
        if formats.split_selector(whole)[0] != path:
            raise RegraftError(f"{quoted(column)} cannot be the name of a column.")
    return whole


def table_file(call: Call, given: str, otherwise: str) -> Path:
    """A file under the roots. `otherwise` says what else the argument may be."""
    path = call.roots.find(given)
    if path is None:
        raise RegraftError(f"{call.roots.why_not_found(given)} {otherwise}")
    call.roots.require_readable(path, given)
    return path


def _names(call: Call) -> Path | list[str] | None:
    given = (call["names"] or "").strip()
    if not given:
        return None
    if "\n" in given:
        return [line.strip() for line in given.splitlines() if line.strip()]
    with argument("names"):
        return table_file(call, given, "Or give the names, one a line.")
