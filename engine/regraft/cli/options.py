"""The arguments and options that several commands share, so that each has one name and help."""

import os
import shlex
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from regraft.base.errors import RegraftError
from regraft.cli.parameters import Argument, Bundle, Option
from regraft.formats import Reading, pick, split_selector
from regraft.formats.renames import typed_renames
from regraft.model.tree import Tree
from regraft.wording.options import OPTIONS

TreeA = Annotated[
    str,
    Argument(metavar="A", help="The first tree's file. FILE#k picks by position (from 0) or name."),
]
TreeB = Annotated[str, Argument(metavar="B", help="The second tree's file, likewise.")]
Match = Annotated[str, Option("--match", **OPTIONS["match"])]
Rename = Annotated[list[str] | None, Option("--rename", **OPTIONS["rename"])]
Strict = Annotated[bool, Option("--strict", **OPTIONS["strict"])]
TimeLimit = Annotated[float, Option("--time-limit", **OPTIONS["time-limit"])]
Method = Annotated[str, Option("--method", **OPTIONS["method"])]
Alternatives = Annotated[int | None, Option("--alternatives", **OPTIONS["alternatives"])]
Measures = Annotated[bool, Option("--measures", **OPTIONS["measures"])]
Force = Annotated[bool, Option("--force", **OPTIONS["force"])]
Only = Annotated[
    str | None,
    Option(
        "--only", metavar="PATTERN", help="Keep the trees with such a name, or those of a patient."
    ),
]
Json = Annotated[bool, Option("--json", help="Print the whole result as JSON.")]

_OF_EITHER_SIDE = ("clusters", "columns", "prevalence")


class Readings(NamedTuple):
    a: Reading
    b: Reading


def _readings(**given: Any) -> Readings:
    shared = Reading(**{name: given[name] for name in ("format", "names", *_OF_EITHER_SIDE)})

    def of_side(side: str) -> Reading:
        own: dict[str, Any] = {
            name: value for name in _OF_EITHER_SIDE if (value := given[f"{name}_{side}"])
        }
        return replace(shared, **own) if own else shared  # one Reading loads each table once

    return Readings(of_side("a"), of_side("b"))


def reading_of_sides(a: str, b: str) -> Bundle:
    """The options of reading, also with -a and -b for the sides that are so described."""
    declared = {name: Option(**OPTIONS[name]) for name in ("format", "names")}
    for name in _OF_EITHER_SIDE:
        declared[name] = Option(**OPTIONS[name])
        for side, what in (("a", a), ("b", b)):
            declared[f"{name}_{side}"] = Option(
                metavar=OPTIONS[name]["metavar"], help=f"Likewise, for {what} alone."
            )
    return Bundle(declared, _readings)


HowToRead = Annotated[
    Reading,
    Bundle(
        {name: Option(**OPTIONS[name]) for name in ("format", "names", *_OF_EITHER_SIDE)}, Reading
    ),
]
HowToReadBoth = Annotated[Readings, reading_of_sides("the first tree", "the second tree")]
AS_FOUND = Reading()
BOTH_AS_FOUND = Readings(AS_FOUND, AS_FOUND)


def read_pair(a: str, b: str, readings: Readings) -> tuple[Tree, Tree]:
    """The two trees of a command that compares one with one."""
    first, second = readings.a.read(a), readings.b.read(b)
    if len(first) > 1 and len(second) > 1 and a != b:
        command = shlex.join(["regraft", "matrix", a, "--against", b, *flags_of_both(readings)])
        try:
            pick(first, None, a)
        except RegraftError as error:
            raise RegraftError(f"{error} To compare the two sets, run: {command}") from None
    return _only_tree(first, a, readings.a), _only_tree(second, b, readings.b)


def by_folders(a: str, b: str, tree_a: Tree, tree_b: Tree) -> tuple[str, str] | None:
    """Two runs of a tool write files of one name. The last folders that differ tell them apart."""
    first, second = tree_a.source, tree_b.source
    if first and second and first.file == second.file:
        ours, theirs = (
            Path(os.path.abspath(split_selector(file)[0])).parts[-2:0:-1] for file in (a, b)
        )
        for one, other in zip(ours, theirs, strict=False):
            if one != other:
                return f"{one}/{Path(first.file).stem}", f"{other}/{Path(second.file).stem}"
    return None


def one_tree(file: str, reading: Reading) -> Tree:
    return _only_tree(reading.read(file), file, reading)


def _only_tree(trees: Sequence[Tree], file: str, reading: Reading) -> Tree:
    try:
        return pick(trees, None, file)
    except RegraftError as error:
        command = shlex.join(["regraft", "matrix", file, *flags(reading)])
        raise RegraftError(f"{error} To find the most central, run: {command}") from None


def flags(reading: Reading, rename: Sequence[str] | None = None) -> list[str]:
    """The words that make another command read as this one did."""
    given = [*reading.given().items(), *(("rename", each) for each in rename or ())]
    return [word for name, value in given for word in (f"--{name}", str(value))]


def flags_of_both(readings: Readings) -> list[str]:
    first, second = readings.a.given(), readings.b.given()
    words = []
    for name in {**first, **second}:
        if first.get(name) == second.get(name):
            words += [f"--{name}", str(first[name])]
            continue
        for side, given in (("a", first), ("b", second)):
            if name in given:
                words += [f"--{name}-{side}", str(given[name])]
    return words


def convert_command(argument: str, reading: Reading, rename: Sequence[str] | None) -> str:
    """The command that saves one gathered tree."""
    # A name that starts with a dash would be taken for an option.
    file = f"./{argument}" if argument.startswith("-") else argument
    return shlex.join(["regraft", "convert", file, *flags(reading, rename), "-o", "tree.nwk"])


def renames(given: Sequence[str] | None) -> dict[str, str] | None:
    return typed_renames(given) if given else None
