"""One patient's row: its figures, its place among the others, and their totals."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.many.each import UNSAVED
from regraft.many.study.running import Values
from regraft.model.labels import sorted_labels
from regraft.model.tree import Tree
from regraft.prepare import prepare
from regraft.prepare.renaming import renamed
from regraft.prepare.spelling import genes_in, matched
from regraft.prepare.spelling_guesses import likely_respellings
from regraft.results.comparison import Comparison
from regraft.results.headline import respelling_of
from regraft.results.pairwise import compare_prepared
from regraft.wording.findings_cells import MANY_CELLS


@dataclass(frozen=True)
class StudyRow:
    """One patient. Without a `verdict` the numbers are None too, and `error` says why.

    Attributes:
        summary: the comparison's headline, or the error.
        doubtful: no conflict is proved, but that rests on few labels, a spelling or a pairing.
        exact: both `distance` and `agreed` are proved. If not, they lie from `lower_bound` to
            `distance`, and from `agreed` to `upper_bound`.
        set_aside: how many labels are in only one of the two trees.
        warnings: the codes of what could overturn the verdict, as in a comparison's headline.
        respellings: pairs of labels set aside, one from each tree, that look like one mutation.
        verdict_if_respelt: the verdict once they are matched, where that was settled.
        trees: how many trees each side has of this patient. The heaviest two were compared.
        structure, structure_lower_bound: the structure distance lies between them.
        strays: how many labels it leaves out. Without any, it is `distance`.
        disputed: the greatest share of cells, in any sample of either tree, that cannot occur in
            the other tree. None if neither gives shares.
        notable: there is no conflict, but the trees differ in what many cells carry.
        reached: False if the work ended first. That is no failure of these trees.
    """

    name: str
    summary: str
    trees: list[int]
    verdict: Literal["identical", "compatible", "conflict"] | None = None
    doubtful: bool = False
    distance: int | None = None
    lower_bound: int | None = None
    agreed: int | None = None
    upper_bound: int | None = None
    shared: int | None = None
    exact: bool = False
    set_aside: int | None = None
    exceptions: list[str] = field(default_factory=list)
    certain: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    respellings: list[list[str]] = field(default_factory=list)
    verdict_if_respelt: str | None = None
    error: str | None = None
    structure: int | None = None
    structure_lower_bound: int | None = None
    strays: int | None = None
    disputed: float | None = None
    notable: bool = False
    reached: bool = True

    @property
    def proved(self) -> bool:
        """Whether it has all its figures, and none is a range."""
        return self.exact and self.structure == self.structure_lower_bound


def compared(
    rename: Mapping[str, str], match: str, trees: tuple[Tree, Tree], budget: Budget
) -> Values:
    """The row's figures, and the comparison itself, so that a page need not solve it again."""
    try:
        prepared = prepare(*trees, rename=rename, match=match)
        comparison = compare_prepared(prepared, budget, match=match, one_deadline=True)
        return _figures(comparison) | {UNSAVED: comparison}
    except RegraftError as error:  # spelling is the usual cause of sharing no label
        (a, b), _ = matched([renamed(tree, dict(rename)) for tree in trees], match)
        only = [sorted_labels(x.label_set - y.label_set) for x, y in ((a, b), (b, a))]
        alike = [[x.a, x.b] for x in likely_respellings(only[0], only[1], genes_in([a, b]))]
        return {"summary": str(error), "error": str(error), "respellings": alike}


def _figures(comparison: Comparison) -> Values:
    script, agreement = comparison.rearrangement, comparison.agreement
    structure, headline = comparison.structure, comparison.headline
    respelling = respelling_of(headline)
    then = respelling.evidence["then"] if respelling else None
    return {
        "summary": headline.sentence,
        "verdict": comparison.verdict,
        "doubtful": headline.grade == "doubtful",
        "distance": script.distance,
        "lower_bound": script.lower_bound,
        "agreed": agreement.agreed,
        "upper_bound": agreement.upper_bound,
        "shared": agreement.shared,
        "exact": script.exact and agreement.exact,
        "set_aside": len(comparison.preparation.only_in_a) + len(comparison.preparation.only_in_b),
        "exceptions": agreement.exceptions,
        "certain": agreement.certain,
        "warnings": [warning.code for warning in headline.warnings],
        "respellings": [[a, b] for b, a in headline.rename.items()],
        "verdict_if_respelt": then["outcome"] if then and then["proved"] else None,
        "structure": structure.distance,
        "structure_lower_bound": structure.lower_bound,
        "strays": len(structure.strays),
        "disputed": comparison.cells.largest,
        "notable": headline.grade == "notable",
    }


def is_settled(values: Values) -> bool:
    same = values.get("structure") == values.get("structure_lower_bound")
    return bool(values.get("error") or (values["exact"] and same))


def conflicts_if_respelt(row: StudyRow) -> bool:
    return row.verdict_if_respelt == "conflict" and not row.lower_bound


def worst_first(row: StudyRow) -> tuple[object, ...]:
    if row.verdict is None:
        return (True, not row.reached)
    return (
        False,
        not row.lower_bound,
        -round(row.disputed or 0, 9),
        row.structure == 0,
        (row.agreed or 0) / row.shared if row.shared else 1,
        -(row.distance or 0),
        not conflicts_if_respelt(row),
        not row.notable,
        not row.doubtful,
        row.verdict == "identical",
    )


def totals(rows: list[StudyRow]) -> dict[str, int]:
    verdicts = Counter(row.verdict for row in rows)
    conflicts = [row for row in rows if row.lower_bound]
    disputed = [row.disputed for row in conflicts if row.disputed is not None]
    not_reached = sum(not row.reached for row in rows)
    return {
        "patients": len(rows),
        "conflict": len(conflicts),
        "may_conflict": verdicts["conflict"] - len(conflicts),
        "compatible": verdicts["compatible"],
        "identical": verdicts["identical"],
        "failed": verdicts[None] - not_reached,
        "not_reached": not_reached,
        "doubtful": sum(row.doubtful and row.verdict != "conflict" for row in rows),
        "respelt": sum(bool(row.respellings) for row in rows),
        "agreed": sum(row.agreed or 0 for row in rows),
        "upper_bound": sum(row.upper_bound or 0 for row in rows),
        "shared": sum(row.shared or 0 for row in rows),
        "notable": sum(row.notable for row in rows),
        "scatter_only": sum(row.structure == 0 for row in conflicts),
        "with_cells": len(disputed),
        "many_cells": sum(share >= MANY_CELLS - 1e-9 for share in disputed),
    }
