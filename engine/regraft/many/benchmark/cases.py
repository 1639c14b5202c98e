"""The cases of a benchmark: which estimate is of which truth, and under what conditions."""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import tee
from pathlib import Path
from typing import Any, TypeAlias

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.formats.decoding import decoded, load, unpacked
from regraft.formats.document import Upload
from regraft.formats.faults import Fault, naming
from regraft.formats.selection import split_selector
from regraft.formats.table import TextTable, first_full_row
from regraft.many.study.patients import Arm, Naming, namings_of
from regraft.model.tree import Tree

ConditionsLike: TypeAlias = str | os.PathLike[str] | Upload | Mapping[str, Mapping[str, Any]]
Level: TypeAlias = str | int | float | None

_BETWEEN_WORDS = re.compile(r"[/\\_. -]")
_PLACEHOLDER = re.compile(r"\{(\w+)\}|(\*)")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE]-?[0-9]{1,2})?")
_MOST_WORDS = 60


def paired_cases(truths: Arm, methods: Mapping[str, Arm]) -> tuple[Naming, dict[str, Naming]]:
    """One naming of the truths for all methods: that under which most cases find an estimate."""
    sides = {name: _Method(arm) for name, arm in methods.items()}
    best: tuple[int, Naming, dict[str, Naming]] | None = None
    for cases in namings_of(truths):
        names = cases.names
        own = {name: side.naming_for(names) for name, side in sides.items()}
        partnered = sum(len(each.names & names) for each in own.values())
        if best is None or partnered > best[0]:
            best = partnered, cases, own
        if all(each.names <= names for each in own.values()):
            break
    if best is None:
        raise RegraftError(
            "The truths have no names. Give files, named trees, or {case: tree}. For one truth, "
            "use score."
        )
    _, cases, own = best
    for name, each in own.items():
        if methods[name].trees and not each.names & cases.names:
            theirs = quoted_sample(sorted(each.names), 3) if each.names else "no names"
            raise RegraftError(
                f"No estimate of {quoted(name)} is named as a truth is: the truths have "
                f"{quoted_sample(sorted(cases.names), 3)}, and it has {theirs}. Trees are paired "
                "by their names, or by their files' names."
            )
    return cases, own


class _Method:
    def __init__(self, arm: Arm) -> None:
        self._arm = arm
        self._namings = namings_of(arm) if arm.trees else iter(())

    def naming_for(self, cases: set[str]) -> Naming:
        """The most literal naming that gives most of these cases an estimate."""
        best = Naming("files", {}, {})
        for at, each in enumerate(self._each_naming(cases)):
            if not at or len(each.names & cases) > len(best.names & cases):
                best = each
            if each.names <= cases:
                break
        return best

    def _each_naming(self, cases: set[str]) -> Iterator[Naming]:
        self._namings, namings = tee(self._namings)
        if first := next(namings, None):
            yield first
        if self._arm.given is not None:
            if not first:
                yield Naming("given", {}, dict(self._arm.unread))
            return
        # A study's other namings drop the words that all files share, and so depend on which of
        # them are missing. A case's name inside a path does not.
        if self._files:
            yield self._by_name_in_path(cases)
        yield from namings

    @cached_property
    def _files(self) -> list[str]:
        """Each tree's file, and then the unread ones. None, if some tree is from no file."""
        arguments = [each.argument for each in self._arm.trees]
        if not all(arguments):
            return []
        return [*(str(split_selector(x or "")[0]) for x in arguments), *self._arm.unread]

    def _by_name_in_path(self, cases: set[str]) -> Naming:
        by_words = {tuple(_words(case)): case for case in cases if re.search(r"[^\W\d_]", case)}
        lengths = sorted(set(map(len, by_words)), reverse=True)

        def case_of(file: str) -> str:
            """The longest name, and of those the last."""
            words = _words(os.path.abspath(file))[-_MOST_WORDS:]
            runs = (
                tuple(words[at : at + length])
                for length in lengths
                for at in range(len(words) - length, -1, -1)
            )
            return next((by_words[run] for run in runs if run in by_words), os.path.basename(file))

        named = {file: case_of(file) for file in dict.fromkeys(self._files)}
        trees: dict[str, list[Tree]] = {}
        for each, file in zip(self._arm.trees, self._files, strict=False):
            trees.setdefault(named[file], []).append(each.tree)
        errors = {
            named[file]: error.replace(file, os.path.basename(file))
            for file, error in self._arm.unread.items()
        }
        return Naming("files", trees, errors)


def _words(name: str) -> list[str]:
    return _BETWEEN_WORDS.split(name)


def method_name(arm: Arm) -> str:
    """The name that its files all have, or else that of their folder."""
    files = [Path(os.path.abspath(split_selector(x.argument)[0])) for x in arm.trees if x.argument]
    if not files:
        return "estimates"
    if len({file.name for file in files}) == 1 and len(arm.trees) > 1:
        return files[0].name.partition(".")[0]
    return Path(os.path.commonpath([file.parent for file in files])).name or "estimates"


@dataclass(frozen=True)
class Conditions:
    """`levels` has, for each condition, each case's value; None where it has none."""

    levels: dict[str, dict[str, Level]]

    @classmethod
    def of(
        cls, given: ConditionsLike | None, files: Mapping[str, str], taken: Collection[str]
    ) -> "Conditions":
        """`files` has the stem of each case's file, which can stand for it. `taken` are columns."""
        if given is None:
            return cls({})
        if isinstance(given, str):
            pattern = _compiled(given)
            matches = {x: pattern.search(x) or pattern.search(file) for x, file in files.items()}
            found = {case: match.groupdict() for case, match in matches.items() if match}
        else:
            found = _by_case(given if isinstance(given, Mapping) else _table(given), files)
        if not found:
            what = f"match {quoted(given)}" if isinstance(given, str) else "stand in their table"
            raise RegraftError(
                f"No case has conditions: the names {quoted_sample(list(files), 3)} do not {what}."
            )
        names = list(dict.fromkeys(name for own in found.values() for name in own))
        if clashes := [name for name in names if name in taken]:
            raise RegraftError(
                f"A condition cannot be called {quoted(clashes[0])}, as a column is."
            )
        return cls(
            {
                str(name): _typed({case: found.get(case, {}).get(name) for case in files})
                for name in names
            }
        )

    def of_case(self, case: str) -> dict[str, Level]:
        return {name: own[case] for name, own in self.levels.items()}

    def without_value(self) -> list[str]:
        lacking = (case for own in self.levels.values() for case in own if own[case] is None)
        return list(dict.fromkeys(lacking))

    def groups(self, name: str) -> dict[Level, list[str]]:
        """The cases at each level of one condition, in order."""
        groups: dict[Level, list[str]] = {}
        for case, level in self.levels[name].items():
            groups.setdefault(level, []).append(case)
        return dict(sorted(groups.items(), key=lambda group: (group[0] is None, group[0])))


def is_pattern(text: str) -> bool:
    return "(?P<" in text or bool(re.search(r"\{\w+\}", text))


def _compiled(pattern: str) -> re.Pattern[str]:
    """In "n{cells}_*_loss{loss}", a name in braces takes one word, and * any text."""
    if not is_pattern(pattern):
        raise RegraftError(
            f"{quoted(pattern)} names no condition. Put each in braces, as in 'loss{{rate}}', or "
            "give the Path of a table."
        )
    expression = pattern
    if "(?P<" not in pattern:
        expression, end = "(?<![A-Za-z0-9])" if pattern[0].isalnum() else "", 0
        for mark in _PLACEHOLDER.finditer(pattern):
            expression += re.escape(pattern[end : mark.start()])
            expression += rf"(?P<{mark[1]}>[^_/\s]+)" if mark[1] else ".*?"
            end = mark.end()
        expression += re.escape(pattern[end:])
    try:
        return re.compile(expression)
    except re.error as error:
        raise RegraftError(f"The pattern {quoted(pattern)} cannot be read: {error.msg}.") from None


def _table(source: os.PathLike[str] | Upload) -> dict[str, dict[str, str]]:
    """The column headed "case", or else the first, names the cases."""
    if not isinstance(source, os.PathLike | Upload):
        raise RegraftError("Conditions are a pattern, a table's Path, or {case: {name: value}}.")
    with naming(source.file if isinstance(source, Upload) else os.fspath(source)):
        data = source.content if isinstance(source, Upload) else load(Path(source))
        text, _ = decoded(unpacked(data))
        if not (top := first_full_row(text)):
            raise Fault("It is no table of conditions: a column of cases, and one for each.")
        table = TextTable(text, top)
        headings = table.header.cells
        key = next((at for at, name in enumerate(headings) if name.lower() == "case"), 0)
        found: dict[str, dict[str, str]] = {}
        for row in table.rows():
            own = {name: row.cells[at] for at, name in enumerate(headings) if at != key and name}
            if found.setdefault(row.cells[key], own) != own:
                raise Fault(f"The case {quoted(row.cells[key])} has two different rows.", row.line)
        return found


def _by_case(table: Mapping[Any, Any], files: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    if not all(isinstance(own, Mapping) for own in table.values()):
        raise RegraftError("Conditions are given as {case: {name: value}}.")
    rows = {str(case): dict(own) for case, own in table.items()}
    rows = {name.rpartition(".")[0]: own for name, own in rows.items()} | rows  # names of files
    found = {}
    for case, file in files.items():
        if key := next((name for name in (case, file) if name in rows), None):
            found[case] = rows[key]
    return found


def _typed(levels: dict[str, Any]) -> dict[str, Level]:
    """Numbers, if all are."""
    texts = {
        case: None if x in (None, "", "NA") or x != x else str(x) for case, x in levels.items()
    }
    given = [text for text in texts.values() if text is not None]
    if not all(map(_NUMBER.fullmatch, given)):
        return dict(texts)
    number = int if all(text.lstrip("-").isdigit() for text in given) else float
    return {case: None if text is None else number(text) for case, text in texts.items()}
