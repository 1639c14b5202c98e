"""From a file's figures to a draft's shares. A bad figure costs the shares, and not the tree."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import fact
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault
from regraft.model.shares import FloatArray, Shares, of_children, unnamed_samples

# By how much children may pass their parent before it is worth a word.
MUCH = 0.1

_NUMBER = re.compile(r"\+?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+")
_LARGEST = 1e100  # far past any count of cells, yet no sum of such overflows
_ROUNDING = 1e-6  # a tool's subtraction may leave a share this far below 0


class FigureError(Fault):
    """What is wrong with a file's figures."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message, line)
        self.line = line or None


@contextmanager
def costing_only_shares(drafts: Sequence[Draft], file: str = "") -> Iterator[None]:
    """An error inside leaves these trees without shares, and with a note that says why."""
    try:
        yield
    except RegraftError as error:
        line = error.line if isinstance(error, FigureError) else None
        for draft in drafts:
            draft.shares = None
            draft.notes.append(fact("shares-unread", file=file, line=line, reason=str(error)))


def figure(value: object, of: str, line: int | None = None, *, is_count: bool = False) -> float:
    """A number from 0 up, however a program or a spreadsheet wrote it. `of` says whose it is."""
    number = math.nan
    if isinstance(value, str):
        text = value.strip().removesuffix("%").rstrip()
        if _THOUSANDS.fullmatch(text) and (is_count or text.count(",") > 1):
            text = text.replace(",", "")
        if _NUMBER.fullmatch(text.removeprefix("-")):
            number = float(text.replace(",", "."))
    elif isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < _LARGEST:
        number = float(value)
    if not -_ROUNDING <= number < _LARGEST:
        raise FigureError(
            f"The figure {quoted(value)} of {quoted(of)} is no number from 0 up. Correct it.", line
        )
    return max(number, 0.0)


def sample_names(names: object, count: int) -> tuple[str, ...]:
    """The file's names for its samples, if it has one for each."""
    if isinstance(names, list) and len(set(map(str, names))) == len(names) == count:
        return tuple(map(str, names))
    return unnamed_samples(count)


def give_rows(draft: Draft, rows: Sequence[object], samples: object, what: str) -> None:
    """Give cumulative fractions of all cells, from a JSON list for each node."""
    with costing_only_shares([draft]):
        lists = [row for row in rows if isinstance(row, list) and row]
        if not len(rows) == len(lists) == len(draft.ids) or len(set(map(len, lists))) != 1:
            raise FigureError(f"{what} must list a figure for each node and each sample.")
        table = [[figure(x, node) for x in row] for node, row in zip(draft.ids, lists, strict=True)]
        shares = Shares(sample_names(samples, len(table[0])), np.array(table), is_cumulative=True)
        give(draft, shares, counts_all_cells=True)


def give(draft: Draft, shares: Shares, *, counts_all_cells: bool) -> None:
    """Give a draft its shares, in place of any that it had."""
    outdated = (
        "shares-unread",
        "shares-open",
        "shares-exceed",
        "shares-inferred",
        "shares-blank",
        "allele-frequencies",
    )
    draft.notes = [note for note in draft.notes if note.code not in outdated]
    draft.shares, draft.counts_all_cells = shares, counts_all_cells
    if shares.is_cumulative:
        over = excess(draft, shares.figures) / max(shares.figures.max(), 1)
        if over.max() > MUCH:
            note_excess(draft, shares.samples, over)


def excess(draft: Draft, cumulative: FloatArray) -> FloatArray:
    """By how much each node's children pass it."""
    return of_children(np.asarray(draft.parents), cumulative) - cumulative


def note_excess(draft: Draft, samples: Sequence[str], over: FloatArray) -> None:
    node, sample = map(int, np.unravel_index(over.argmax(), over.shape))
    draft.notes.append(
        fact(
            "shares-exceed",
            node=called(draft, node),
            sample=samples[sample] if len(samples) > 1 else None,
            excess=round(float(over.max()), 3),
        )
    )


def called(draft: Draft, node: int) -> str:
    """A node, as its file's reader would look for it."""
    clone = draft.clones[node] if draft.clones else None
    labels = draft.labels[node] if draft.labels else ()
    return clone or next(iter(labels), draft.ids[node])
