"""What the option `prevalence` does: it names a table of shares, or answers a question on one."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from regraft.base.errors import RegraftError, quoted_sample
from regraft.base.facts import Fact, fact
from regraft.base.option_names import option
from regraft.formats.document import Document, PrevalenceSource, Upload, file_of, texts_of
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault, naming
from regraft.formats.selection import split_selector
from regraft.formats.shares.figures import FigureError
from regraft.formats.shares.headings import CUMULATIVE, OWN
from regraft.formats.shares.layouts import OtherTreeError, figures_for
from regraft.formats.shares.meaning import ANSWERS, FRACTION, PERCENT, OpenQuestionError

AUTO = "auto"

_TABLE_SUFFIX = re.compile(r"(?i)\.(?:tsv|csv|txt|tab|xlsx)(?:\.gz)?\Z")
_SHARE_WORDS = (
    "cp|ccfs?|prev(?:alences?)?|freq(?:uency|uencies|s)?|proportions?|fractions?|shares?"
    "|clusterinfo|phi"
)
_NAMES_SHARES = re.compile(rf"(?<![a-z])(?:{_SHARE_WORDS})(?![a-z])")
# What tools call their files. The rest of a name tells one run from another.
_TOOL_WORDS = re.compile(
    rf"(?<![a-z])(?:{_SHARE_WORDS}|all|build|trees?|edges?|paths|parents|posteriors|table|mut"
    r"|clonal|clones?|clusters?|cellular|cells?|results?|consensus|relationships)+(?![a-z])"
)
_MOST_TRIED = 20


class Prevalence:
    """One value of the option. Its table is loaded once, for all files."""

    def __init__(self, source: PrevalenceSource, may_open: Callable[[Path], bool] | None) -> None:
        self._may_open = may_open
        self._table, self._is_auto, words = _parsed(source)
        self._answers = [word.lower() for word in words if word.lower() in ANSWERS]
        self._column = ",".join(word for word in words if word.lower() not in ANSWERS) or None
        for pair in ((OWN, CUMULATIVE), (FRACTION, PERCENT)):
            if set(pair) <= set(self._answers):
                raise RegraftError(f"Figures are not both {' and '.join(pair)}. Choose one.")

    def apply(self, drafts: list[Draft], document: Document) -> None:
        if self._table is not None:
            used = self._from_table(drafts, self._table, self._texts)
            if document.text in self._texts.values() or self._table == document.path:
                for notes in (document.notes, *(draft.notes for draft in drafts)):
                    notes[:] = filter(None, (_less(note, used) for note in notes))
            return
        answered = self._answer(drafts)
        lacking = [draft for draft in drafts if not draft.shares]
        if self._is_auto and lacking and (found := self._own_table(lacking, document)):
            self._from_table(lacking, *found)
        elif not answered:
            for draft in lacking:
                draft.notes.append(fact("shares-not-found", beside=self._is_auto))

    def _answer(self, drafts: list[Draft]) -> bool:
        """Read the trees' own figures again, as the user says that they are meant."""
        asking = [draft.answer_shares for draft in drafts if draft.answer_shares and self._answers]
        for answer in asking:
            try:
                answer(self._answers)
            except OpenQuestionError as question:
                raise Fault(self._asked(question, "")) from None
        return bool(asking)

    @cached_property
    def _texts(self) -> dict[str, str]:
        assert self._table is not None
        with naming(file_of(self._table)):
            return texts_of(self._table)

    def _from_table(
        self, drafts: list[Draft], table: Path | Upload, texts: dict[str, str]
    ) -> set[str]:
        """Give the trees its shares, and return the headings of the columns that were used."""
        file = os.path.basename(file_of(table))
        with naming(f"In the table of shares {file}"):
            try:
                groups = figures_for(drafts, texts, self._column)
            except OtherTreeError:
                # One table may be given for two trees, of which only one is over its clones.
                if any(draft.is_numbered() or draft.clones for draft in drafts):
                    raise
                groups = []
            for group, figures, notes in groups:
                try:
                    figures.give_to(group, self._answers, by_id=False)
                except OpenQuestionError as question:
                    given = AUTO if self._is_auto else file_of(table)
                    raise Fault(self._asked(question, f"{given}#")) from None
                for draft in group:
                    draft.notes += [fact("shares-joined", file=file), *notes]
        served = {id(draft) for group, _, _ in groups for draft in group}
        for draft in drafts:
            if id(draft) not in served:
                draft.notes.append(fact("prevalence-unused", file=file))
        return {heading for _, figures, _ in groups for heading in figures.headings}

    def _asked(self, question: OpenQuestionError, start: str) -> str:
        before = "".join(f"{word}," for word in filter(None, [self._column, *self._answers]))
        ways = [option("prevalence", f"{start}{before}{answer}") for answer in question.answers]
        return f"{question} Say which, with {' or '.join(ways)}."

    def _own_table(
        self, drafts: list[Draft], document: Document
    ) -> tuple[Path | Upload, dict[str, str]] | None:
        """The table that is named as the tree's run is, holds shares, and has the tree's clones."""
        path = document.path
        candidates: list[Path | Upload] = []
        if path is not None:
            run = _run(path.name)

            def is_of_run(name: str) -> bool:
                is_table = bool(_TABLE_SUFFIX.search(name)) and name[0] != "."
                return is_table and name != path.name and _run(name) == run[: len(_run(name))]

            beside = document.companions(is_of_run)
            candidates += sorted(beside, key=lambda table: -len(_run(table.name)))[:_MOST_TRIED]
        if document.archive and document.is_workbook:
            candidates.append(Upload(path.name if path else "the workbook", document.archive))
        fitting = {}
        for table in candidates:
            name = os.path.basename(file_of(table))
            is_named = bool(_NAMES_SHARES.search(name.lower()))
            with suppress(RegraftError):
                texts = texts_of(table)
                if _fits(drafts, texts, self._column, is_named=is_named):
                    fitting[name] = (len(_run(name)), is_named), table, texts
        best = max((merit for merit, _, _ in fitting.values()), default=None)
        names = [name for name, (merit, _, _) in fitting.items() if merit == best]
        if len(names) > 1:
            raise Fault(
                f"Several tables beside it could hold its shares: {quoted_sample(names)}. "
                f"Give the right one with {option('prevalence')}."
            )
        return fitting[names[0]][1:] if names else None


def _less(note: Fact, used: set[str]) -> Fact | None:
    """A note on a tree's own table, now that these of its columns have given the shares."""
    if note.code != "columns-ignored":
        return note
    ignored = [heading for heading in note.evidence["ignored"] if heading not in used]
    return fact(note.code, **{**note.evidence, "ignored": ignored}) if ignored else None


def _fits(
    drafts: list[Draft], texts: dict[str, str], column: str | None, *, is_named: bool
) -> bool:
    """A table with a bad figure fits, so that the figure is named."""
    try:
        return bool(figures_for(drafts, texts, column, needs_heading=not is_named))
    except OtherTreeError:
        return False
    except FigureError:
        return True


def _parsed(source: PrevalenceSource) -> tuple[Path | Upload | None, bool, Sequence[str]]:
    """The table, whether it is to be looked for, and the words after its `#`."""
    if isinstance(source, Upload):
        file, mark, after = source.file.rpartition("#")
        if mark and _TABLE_SUFFIX.search(file):
            return Upload(file, source.content), False, _words(after)
        return source, False, ()
    if isinstance(source, str):
        start, _, after = source.partition("#")
        if start == AUTO:
            return None, True, _words(after)
        if are_answers(source):
            return None, False, _words(source)
    path, selector = split_selector(source)
    return path, False, _words(selector or "")


def are_answers(text: str) -> bool:
    """Whether a value of the option names no file, and only says what a file's figures mean."""
    return bool(_words(text)) and all(word.lower() in ANSWERS for word in _words(text))


def _words(text: str) -> list[str]:
    return list(filter(None, map(str.strip, re.split("[,#]", text))))


def _run(name: str) -> list[str]:
    stem = re.sub(r"\.[a-z]\w{0,7}(?:\.gz)?\Z", "", name.lower())
    return re.findall(r"[^\W_]+", _TOOL_WORDS.sub(" ", stem))
