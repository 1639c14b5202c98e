"""Whose each tree is. Trees are paired by name, and never by position."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product, takewhile
from pathlib import PurePath
from typing import TypeAlias, TypeGuard

from regraft.base.errors import RegraftError, quoted_sample
from regraft.formats import Gathered, Reading, TreesLike, gather
from regraft.formats.patients import patients_of
from regraft.formats.selection import split_selector
from regraft.many.notes import reading_notes
from regraft.model.tree import Source, Tree
from regraft.wording.trace import Trace

Patients = dict[str, list[Tree]]


@dataclass
class Arm:
    """The trees of one file, folder or method.

    Attributes:
        unread: the error of each file that could not be read.
        given: each tree's patient, if the caller named them.
    """

    trees: Sequence[Gathered]
    unread: Mapping[str, str] = field(default_factory=dict)
    given: Sequence[str] | None = None

    @property
    def sources(self) -> list[Source | None]:
        return list(dict.fromkeys(each.tree.source for each in self.trees))

    def notes(self) -> list[Trace]:
        """What the readers assumed."""
        return reading_notes([each.tree for each in self.trees], [each.name for each in self.trees])


PatientsLike: TypeAlias = TreesLike | Mapping[str, TreesLike] | Arm


def arm_of(source: PatientsLike, reading: Reading | None = None, only: str | None = None) -> Arm:
    """The trees, and what could not be read."""
    unread: dict[str, str] = {}
    if isinstance(source, Arm):
        arm = source
    elif _is_by_patient(source):
        names, trees = [], []
        for name, own in source.items():
            try:
                found = gather(own, reading)
            except RegraftError as error:
                folder = os.path.dirname(own) if isinstance(own, os.PathLike) else ""
                unread[str(name)], found = str(error).replace(os.path.join(folder, ""), ""), []
            trees += found
            names += [str(name)] * len(found)
        arm = Arm(trees, unread, names)
    else:
        found = gather(
            source,
            reading,
            only=only,
            on_failure=lambda file, error: unread.update({file: str(error)}),
        )
        arm = Arm(found, unread)
    return arm


def _is_by_patient(source: object) -> TypeGuard[Mapping[str, TreesLike]]:
    """Any other mapping is one tree: `{label: parent}`, which has a root, or a stored one."""
    return (
        isinstance(source, Mapping)
        and "schema_version" not in source
        and None not in source.values()
    )


@dataclass(frozen=True)
class Naming:
    """One way to tell an arm's patients. `by` is "given", "file", "names", "files" or "trees"."""

    by: str
    patients: Patients
    errors: dict[str, str]

    @property
    def names(self) -> set[str]:
        return {*self.patients, *self.errors}


def paired(a: Arm, b: Arm) -> tuple[Naming, Naming]:
    """The namings under which most trees find a partner; of those, the most literal."""

    def partnered(namings: tuple[Naming, Naming]) -> int:
        both = namings[0].names & namings[1].names
        return sum(len(naming.patients.get(name, [None])) for naming in namings for name in both)

    namings = list(namings_of(a)), list(namings_of(b))
    best = max(product(*namings), key=partnered, default=None)
    if best is None or not partnered(best):
        first, second = (
            quoted_sample(sorted(found[0].names), 3) if found else "no names" for found in namings
        )
        raise RegraftError(
            f"No patient is on both sides: the first has {first}, and the second {second}. Trees "
            "are paired by their names, or by their files' names. For one pair, use compare."
        )
    return best


def counted_once(arm: Arm) -> Naming:
    """The patients of one arm, with all the trees of each."""
    trees, files = [each.tree for each in arm.trees], _files(arm)
    if arm.given is not None:
        return _naming("given", arm, arm.given)
    found = patients_of(trees, [each.name for each in arm.trees])
    if found.shown_by:
        return _naming(found.shown_by, arm, found.of)
    if files and not any(tree.format == "mastro" for tree in trees):
        return _by_file(arm, files, without_folder(files))
    return _naming("trees", arm, _distinct([each.name for each in arm.trees]))


def side_names(a: Arm, b: Arm) -> tuple[str, str]:
    """Each arm's one file, or else the folder that holds its files; never a whole path."""
    names = []
    for arm in (a, b):
        files, source = _files(arm), arm.trees[0].tree.source
        if files:
            folders = [PurePath(os.path.abspath(file)).parent.parts for file in files]
            names.append("".join(_shared_start(folders)[1:][-1:]))
        else:
            names.append(source.file if source else "")
    return (names[0], names[1]) if all(names) and names[0] != names[1] else ("A", "B")


def shares(trees: Sequence[Tree]) -> list[float]:
    """Each tree's share of its patient: by weight if all have one, and otherwise equal."""
    weights = [tree.weight or 0.0 for tree in trees]
    if any(tree.weight is None for tree in trees) or not any(weights):
        weights = [1.0] * len(trees)
    total = sum(weights)
    return [weight / total for weight in weights]


def namings_of(arm: Arm) -> Iterator[Naming]:
    """Each way to tell the patients of an arm that has trees, the most literal first."""
    trees, files = [each.tree for each in arm.trees], _files(arm)
    if arm.given is not None:
        yield _naming("given", arm, arm.given)
        return
    found = patients_of(trees, [each.name for each in arm.trees])
    if found.shown_by == "file":
        yield _naming("file", arm, found.of)
    names = [tree.name or "" for tree in trees]
    sources = {tree.source for tree in trees}
    # Where each file numbers its own trees, a tree's name is no patient's.
    own = names and all(names) and (not files or len(set(names)) == len(names))
    if own and len(sources) < len(trees):
        yield _naming("trees", arm, names)
    if files:
        stems = without_folder(files)
        yield _by_file(arm, files, stems)
        yield _by_file(arm, files, _varying(stems))
    elif len(sources) == 1 and trees[0].source:
        yield _naming("files", arm, [_stem(trees[0].source.file)] * len(trees))
    if own:
        yield _naming("trees", arm, names)
    if found.shown_by == "names":
        yield _naming("names", arm, found.of)


def _naming(by: str, arm: Arm, names: Sequence[str], unread: Sequence[str] = ()) -> Naming:
    patients: Patients = defaultdict(list)
    for name, each in zip(names, arm.trees, strict=True):
        patients[name].append(each.tree)
    unread = unread or [
        file if by == "given" else _stem(os.path.basename(file)) for file in arm.unread
    ]
    # A report holds no absolute path.
    errors = [
        error.replace(file, os.path.basename(file)) if os.path.isabs(file) else error
        for file, error in arm.unread.items()
    ]
    return Naming(by, dict(patients), dict(zip(unread, errors, strict=True)))


def _files(arm: Arm) -> list[str]:
    """Each tree's file, and then the unread ones; none, unless there are several files."""
    if not all(each.argument for each in arm.trees):
        return []
    files = [str(split_selector(each.argument or "")[0]) for each in arm.trees] + [*arm.unread]
    return files if len(set(files)) > 1 else []


def _by_file(arm: Arm, files: list[str], names: Mapping[str, str]) -> Naming:
    named = [names[file] for file in files]
    return _naming("files", arm, named[: len(arm.trees)], named[len(arm.trees) :])


def _stem(file: str) -> str:
    return re.sub(r"(?<=[^/])\.[A-Za-z]\w*(?:\.gz)?$", "", file)


def without_folder(files: list[str]) -> dict[str, str]:
    parts = {file: PurePath(os.path.abspath(file)).parts for file in files}
    common = len(_shared_start([own[:-1] for own in parts.values()]))
    return {file: _stem("/".join(own[common:])) for file, own in parts.items()}


def _varying(stems: dict[str, str]) -> dict[str, str]:
    """Without the words that end them all, as in P1_scite or P1/tree, or begin them all."""
    words = {file: re.split(r"([/_. ])", stem) for file, stem in stems.items()}
    spare = min(map(len, words.values())) - 1
    end = min(len(_shared_start([own[::-1] for own in words.values()])), spare)
    start = min(len(_shared_start(list(words.values()))), spare - end)
    return {file: "".join(own[start : len(own) - end]) for file, own in words.items()}


def _shared_start(lists: Sequence[Sequence[str]]) -> list[str]:
    alike = takewhile(lambda words: len(set(words)) == 1, zip(*lists, strict=False))
    return [words[0] for words in alike]


def _distinct(names: list[str]) -> list[str]:
    return names if len(set(names)) == len(names) else [f"#{at}" for at in range(len(names))]
