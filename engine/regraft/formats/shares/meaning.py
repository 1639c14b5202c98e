"""Whether a table's figures are own or cumulative, and in what unit: as told, or else asked."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from regraft.formats.drafts import Draft
from regraft.formats.shares.figures import MUCH, FigureError, excess
from regraft.formats.shares.headings import CUMULATIVE, OWN, UNKNOWN, ShareColumns
from regraft.model.shares import FloatArray, Shares

PERCENT, FRACTION, ALL_CELLS = "percent", "fraction", "all-cells"
ANSWERS = (OWN, CUMULATIVE, PERCENT, FRACTION, ALL_CELLS)

LARGEST_CCF = 1.5  # an estimate may pass 1, but not by more
_LEAST_PERCENT = 5  # no tumour's first clone is smaller
_ROUNDED = 0.03  # by how much rounded own shares may pass their whole


class OpenQuestionError(FigureError):
    """The numbers allow two readings. Each of `answers` settles it."""

    def __init__(self, question: str, answers: Sequence[str]) -> None:
        super().__init__(question)
        self.answers = list(answers)


class Meaning(NamedTuple):
    """`whole` is the figure of all tumour cells: 1 or 100; or None if it is to be counted."""

    is_cumulative: bool
    whole: int | None


def meaning_of(
    draft: Draft, figures: FloatArray, columns: ShareColumns, answers: Sequence[str]
) -> Meaning:
    """`figures` has a row for each node of the draft, with 0 where the table has none."""
    is_percent = PERCENT in answers or (columns.is_percent and FRACTION not in answers)
    kind = next((answer for answer in answers if answer in (OWN, CUMULATIVE)), columns.kind)
    if kind == UNKNOWN:
        kind = _kind_by_numbers(draft, figures, is_percent=is_percent)
    if kind == OWN:
        return Meaning(is_cumulative=False, whole=None)
    if ALL_CELLS in answers or columns.counts_all_cells or columns.is_count:
        return Meaning(is_cumulative=True, whole=None)
    if is_percent or FRACTION in answers:
        return Meaning(is_cumulative=True, whole=100 if is_percent else 1)
    first = _first_clones(draft, figures).max()
    if first > 100 * LARGEST_CCF and columns.kind != CUMULATIVE:
        return Meaning(is_cumulative=True, whole=None)  # counts of cells
    if LARGEST_CCF < first < _LEAST_PERCENT:
        raise OpenQuestionError(
            f"Its first clone has {first:g}, which is neither plainly a fraction nor in percent.",
            (FRACTION, PERCENT),
        )
    return Meaning(is_cumulative=True, whole=100 if first > LARGEST_CCF else 1)


def _first_clones(draft: Draft, cumulative: FloatArray) -> FloatArray:
    """The figure of the whole tree: its root's, or where that has none, its children's."""
    root: FloatArray = cumulative[draft.root]
    below: FloatArray = cumulative[np.asarray(draft.parents) == draft.root].sum(axis=0)
    return root if root.any() else below


def _kind_by_numbers(draft: Draft, figures: FloatArray, *, is_percent: bool) -> str:
    whole = 100 if is_percent or figures.max() > LARGEST_CCF else 1
    sums, first = figures.sum(axis=0), _first_clones(draft, figures)
    may_be_counts = whole == 100 and not is_percent and not (figures % 1).any()
    may_be_own = (sums <= whole * (1 + _ROUNDED)).all() or (may_be_counts and first.max() != 100)

    filled = figures.copy()
    filled[draft.root] = first
    is_nested = excess(draft, filled).max() <= MUCH * max(first.max(), figures.max())
    is_within_whole = may_be_counts or first.max() <= whole * (1 + MUCH)
    may_be_cumulative = is_nested and is_within_whole

    if may_be_own != may_be_cumulative:
        return OWN if may_be_own else CUMULATIVE
    summed = Shares((), figures / whole).cumulative(np.asarray(draft.parents))
    if np.allclose(summed, filled / whole) and np.allclose(first, whole):
        return OWN  # each sample is of one clone, or no clone has another below it
    raise OpenQuestionError(
        "Its figures may be of each clone alone, or cumulative: with all clones below it. "
        + ("The numbers allow both." if may_be_own else "The numbers fit neither well."),
        (OWN, CUMULATIVE),
    )
