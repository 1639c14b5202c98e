"""Several methods against many truths: medians, box plots, wins and losses, and failures."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from regraft.measures.table import TABLE
from regraft.render.pages import parts
from regraft.render.pages.scores import meanings, other_measures
from regraft.render.report.model import Block, Folded, Medium, Report
from regraft.wording.benchmark import averaged
from regraft.wording.phrases import counted
from regraft.wording.trace import trace

if TYPE_CHECKING:
    from regraft.many.benchmark import Benchmark

_MOST_LEVELS, _MOST_BOXES = 12, 36
_MOST_FAILURES_ON_A_SCREEN, _MOST_FAILURES = 5, 100
_MOST_METHODS_IN_FULL = 3
_AVERAGES = "the median, with the mean in brackets"
_FAILURES = {"missing": "No estimate is named as this case is.", "unreadable": "", "failed": ""}


def page(benchmark: "Benchmark", medium: Medium) -> Report:
    main, is_brief = benchmark._main, medium == "terminal"
    others = other_measures(benchmark._valued, main, benchmark.labels)
    body = [
        *parts.section("The main measures", _averages(benchmark, main), _AVERAGES),
        *([] if is_brief else _plots(benchmark, None)),
        *_contests(benchmark),
    ]
    for condition in benchmark.conditions:
        body += parts.section(f"By {condition}", _by_condition(benchmark, condition, is_brief))
    body += _failures(benchmark, _MOST_FAILURES_ON_A_SCREEN if is_brief else _MOST_FAILURES)
    if others and not is_brief:
        body.append(Folded(f"The other measures: {_AVERAGES}", _averages(benchmark, others)))
    body.append(Folded("What the measures are", meanings(main if is_brief else [*main, *others])))
    return parts.framed(
        "Methods against the truths",
        medium,
        [parts.answer(benchmark._lead, warnings=benchmark._warnings)],
        body,
        inputs=benchmark._inputs,
        notes=benchmark.notes,
    )


def _averages(benchmark: "Benchmark", measures: Sequence[str]) -> list[Block]:
    def cell(average: dict[str, Any]) -> str:
        shown = averaged(average, "median")
        if average["mean"] is not None:
            shown += f" ({averaged(average, 'mean')})"
        if 0 < average["cases"] < len(benchmark.cases):
            shown += f" of {counted(average['cases'], 'case')}"
        return shown

    methods = range(len(benchmark.methods))
    rows = [
        [
            TABLE[name].title,
            *(cell(benchmark._average(name, x)) for x in methods),
            TABLE[name].better,
        ]
        for name in measures
    ]
    headings: list[parts.Words] = ["Measure", *map(parts.name, benchmark.methods), "Closer"]
    return [parts.grid(headings, rows, figures=range(1, len(headings) - 1))]


def _plots(benchmark: "Benchmark", condition: str | None) -> list[Block]:
    from regraft.render.pages.box_plots import BoxOfValues, box_plots

    panels = []
    for measure in benchmark._main:
        boxes = [
            BoxOfValues(
                method, benchmark._totals.values(measure, at, cases), at, _level(condition, level)
            )
            for level, cases in benchmark._groups(condition).items()
            for at, method in enumerate(benchmark.methods)
        ]
        if any(box.values for box in boxes):
            panels.append((TABLE[measure], boxes))
    failed = any(own[status] for own in benchmark.statuses.values() for status in _FAILURES)
    caption = trace("benchmark-plots", failed=failed, unproved=bool(benchmark._unsettled))
    pictures = box_plots(panels, "Box plots of each method's scores")
    return [*pictures, parts.paragraph(caption, small=True)] if pictures else []


def _level(condition: str | None, level: object) -> str:
    if condition is None:
        return ""
    return f"no {condition}" if level is None else f"{condition} {level}"


def _by_condition(benchmark: "Benchmark", condition: str, is_brief: bool) -> list[Block]:
    groups, main = benchmark._groups(condition), benchmark._main
    if len(groups) > _MOST_LEVELS:
        return [
            parts.paragraph(f"It has {len(groups):,} levels: too many to show. Each row has it.")
        ]
    rows: list[list[parts.Words]] = [
        [
            "none" if level is None else str(level),
            parts.name(method),
            f"{len(cases):,}",
            *(averaged(benchmark._totals.middle(name, at, cases), "median") for name in main),
        ]
        for level, cases in groups.items()
        for at, method in enumerate(benchmark.methods)
    ]
    headings = [condition, "Method", "Cases", *(TABLE[name].title for name in main)]
    table: list[Block] = [
        parts.grid(headings, rows, figures=range(2, len(headings))),
        parts.paragraph("Each figure is a median.", small=True),
    ]
    return table if is_brief or len(rows) > _MOST_BOXES else [*_plots(benchmark, condition), *table]


def _contests(benchmark: "Benchmark") -> list[Block]:
    """A row for each measure, and a column for each two methods; of many, the other way round."""
    cells: dict[str, dict[str, str]] = {}
    for each in benchmark.contests:
        if each["measure"] in benchmark._main:
            counts = f"{each['wins']:,}–{each['losses']:,}–{each['ties']:,}"
            if each["undecided"]:
                counts += f" ({each['undecided']:,} open)"
            cells.setdefault(f"{each['method']} against {each['other']}", {})[each["measure"]] = (
                counts
            )
    if not cells:
        return []
    table = [["", *(TABLE[name].title for name in benchmark._main)]]
    table += [[pair, *own.values()] for pair, own in cells.items()]
    if len(benchmark.methods) <= _MOST_METHODS_IN_FULL:
        table = list(map(list, zip(*table, strict=True)))
    blocks: list[Block] = [
        parts.grid(table[0], table[1:], figures=range(1, len(table[0]))),
        parts.paragraph(trace("benchmark-contests"), small=True),
    ]
    return parts.section("Case by case", blocks, "wins–losses–ties")


def _failures(benchmark: "Benchmark", most: int) -> list[Block]:
    failed = [row for row in benchmark._rows if row["status"] in _FAILURES]
    entries = [
        parts.text(
            parts.name(row["method"]),
            " on ",
            parts.name(row["case"]),
            f": {row['status']}. {row['reasons'] or _FAILURES[row['status']]}",
        )
        for row in failed
    ]
    return parts.section("Failures", parts.bullets(entries, most))
