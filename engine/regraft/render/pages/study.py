"""Two methods over many patients, as a page. In HTML, each patient's row opens."""

from collections.abc import Callable, Sequence
from dataclasses import fields

from regraft.base.budget import Budget
from regraft.base.printable import printable
from regraft.many.study.methods import MOST_KEPT, Study
from regraft.many.study.rows import StudyRow
from regraft.render.pages.parts import (
    Words,
    answer,
    bullets,
    framed,
    grid,
    name,
    paragraph,
    picture,
    section,
    share,
    text,
)
from regraft.render.report import paper
from regraft.render.report.model import Block, Heading, Medium, Report, Span
from regraft.render.spreadsheet import spreadsheet
from regraft.wording.phrases import listed
from regraft.wording.shares import percent
from regraft.wording.trace import trace

_MOST_IN_BRIEF = {"terminal": 30, "notebook": 10}
# A PDF takes a second for each thousand rows, and nothing can cut that short.
_MOST_ROWS = {**_MOST_IN_BRIEF, "pdf": 500}
_MOST_NAMED = 3
_MOST_ON_PAPER = 5
_LEAST_SECONDS, _MOST_SECONDS = 0.4, 60.0
# The columns of release 0.2 keep their places.
_FIELDS = [column.name for column in fields(StudyRow) if column.name not in ("summary", "trees")]
_AFTER_ERROR = _FIELDS.index("error") + 1
_COLUMNS = [*_FIELDS[:_AFTER_ERROR], "summary", "trees", *_FIELDS[_AFTER_ERROR:]]

Column = tuple[str, Callable[[StudyRow], Words]]


def page(study: Study, medium: Medium) -> Report:
    shown = study.patients[: _MOST_ROWS.get(medium)]
    notes: list[Words] = list(study.notes)
    opened, appendix = [], []
    if medium == "html":
        pictures = _pictures(study, shown[:MOST_KEPT])
        opened = [[paragraph(row.summary), *pictures.get(row.name, [])] for row in shown]
        compared = sum(row.verdict is not None for row in shown)
        if len(pictures) < compared:
            notes.append(trace("study-pictures", drawn=len(pictures), of=compared))
    elif medium in ("pdf", "markdown"):
        appendix = _worst_drawn(study)
    body = section(f"{study.names[0]} against {study.names[1]}", _table(study, shown, opened))
    failures = [f"{row.name}: {row.error}" for row in study.patients if row.error and row.reached]
    most_failures = 3 if medium in _MOST_IN_BRIEF else _MOST_ROWS.get(medium)
    body += section("Not compared", bullets(failures, most_failures))
    if medium not in _MOST_IN_BRIEF:
        for side, names in zip(study.names, study.unpaired.values(), strict=True):
            pieces = [piece for each in names for piece in (name(each), ", ")]
            body += section(f"Only in {side}", [paragraph(*pieces[:-1])] if names else [])
    headline, _, more = study.summary.partition(". ")
    return framed(
        "Two sets of trees, patient by patient",
        medium,
        [answer(f"{headline}." if more else headline, more)],
        body,
        inputs=study._sources,
        notes=notes,
        appendix=appendix,
    )


def _table(study: Study, shown: list[StudyRow], opened: Sequence[Sequence[Block]]) -> list[Block]:
    """A column that would be empty, or would repeat another, is left out."""
    has_cells = any(row.disputed is not None for row in shown)
    has_strays = any(row.strays for row in shown)
    figures: list[Column] = [("Disputed cells", _disputed)] if has_cells else []
    figures.append(("Agree on", _agreed))
    if has_strays:
        figures.append(("Structure", lambda row: _range(row.structure_lower_bound, row.structure)))
        figures.append(("Strays", lambda row: _range(row.strays, row.strays)))
    figures.append(("Changes", lambda row: _range(row.lower_bound, row.distance)))
    columns: list[Column] = [("Patient", lambda row: name(row.name)), ("Verdict", _verdict)]
    columns += [*figures, ("Exceptions", _exceptions)]
    if any(row.respellings for row in shown):
        columns.append(("Likely respellings", _respellings))
    ranges = any(row.agreed != row.upper_bound for row in shown)
    key = trace("study-key", cells=has_cells, structure=has_strays, ranges=ranges)
    blocks: list[Block] = [
        paragraph(key, " Click a row to see its trees." if opened else "", small=True),
        grid(
            [heading for heading, _ in columns],
            ([cell(row) for _, cell in columns] for row in shown),
            figures=range(2, 2 + len(figures)),
            opened=opened,
        ),
    ]
    if more := len(study.patients) - len(shown):
        blocks.append(paragraph(trace("more-rows", count=more), small=True))
    return blocks


def _verdict(row: StudyRow) -> Words:
    if row.verdict is None:
        return "not compared" if row.reached else "not reached"
    if row.verdict == "conflict" and not row.lower_bound:
        return "may conflict"
    verdict = f"{row.verdict}?" if row.doubtful else row.verdict
    if row.notable:
        return f"{verdict}, but differs"
    return Span(verdict, "strong") if row.verdict == "conflict" else verdict


def _disputed(row: StudyRow) -> Words:
    if row.disputed is None:
        return "not given" if row.verdict == "conflict" else ""
    return share(percent(row.disputed), row.disputed) if row.verdict == "conflict" else ""


def _agreed(row: StudyRow) -> Words:
    if row.verdict is None:
        return ""
    return text(_range(row.agreed, row.upper_bound), name(f" of {row.shared:,}"))


def _range(low: int | None, high: int | None) -> Words:
    if low is None:
        return ""
    return name(f"{low:,}" if low == high else f"{low:,} to {high:,}")


def _exceptions(row: StudyRow) -> Words:
    """A label that another smallest set spares must not look blamed."""
    certain = set(row.certain)
    mark = " (tie)" if row.agreed == row.upper_bound else ""
    others = (f"{label}{mark}" for label in row.exceptions if label not in certain)
    return listed([*row.certain, *others], _MOST_NAMED)


def _respellings(row: StudyRow) -> Words:
    pairs = listed([" / ".join(pair) for pair in row.respellings], _MOST_NAMED - 1)
    if row.verdict_if_respelt in (None, row.verdict):
        return pairs
    return f"{row.verdict_if_respelt} if matched: {pairs}"


def _worst_drawn(study: Study) -> list[Block]:
    worst = [row for row in study.patients[:_MOST_ON_PAPER] if row.lower_bound]
    pictures = _pictures(study, worst)
    blocks = [
        block
        for row in worst
        for block in (
            Heading(3, printable(row.name)),
            paragraph(row.summary),
            *pictures.get(row.name, []),
        )
    ]
    return section("The worst conflicts", blocks)


def _pictures(study: Study, rows: list[StudyRow]) -> dict[str, list[Block]]:
    """As many as fit into what the study left of its time limit."""
    from regraft.render.picture.pictures import comparison_svg

    budget = Budget(min(max(study._seconds_left, _LEAST_SECONDS), _MOST_SECONDS))
    pictures: dict[str, list[Block]] = {}
    for row in rows:
        if row.verdict and not budget.stop_reason() and (pair := study._behind(row, budget)):
            svg = comparison_svg(
                pair, view="aligned", names=study.names, caption=False, max_width=paper.WIDTH
            )
            pictures[row.name] = [picture(svg, f"The two trees of {row.name}")]
    study._seconds_left = budget.remaining  # a second page gets what the first has left
    return pictures


FORMATS = {
    "csv": lambda study: spreadsheet(study.to_rows(), ",", _COLUMNS),
    "tsv": lambda study: spreadsheet(study.to_rows(), "\t", _COLUMNS),
}
