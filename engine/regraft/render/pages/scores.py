"""Estimates against a truth: a few main figures, why each scores so, and then all the rest."""

from typing import TYPE_CHECKING

from regraft.base.budget import Budget
from regraft.findings import Findings
from regraft.many.scores.result import Score, Scores, fraction_behind
from regraft.measures.table import MAIN, OMLTD, PAIR_KINDS, TABLE
from regraft.render.pages import parts
from regraft.render.pages.parts import Words
from regraft.render.report import paper
from regraft.render.report.model import Block, Folded, Heading, Medium, Report
from regraft.wording.phrases import listed
from regraft.wording.score import figure, span
from regraft.wording.trace import trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

NO_VALUE = "–"
_MOST_COLUMNS = 4
_MOST_ROWS_ON_A_SCREEN, _MOST_ROWS = 50, 500
_TALLEST_PICTURE = 520
_SECONDS_FOR_PICTURES = 0.7
_SAME_ON_SHARED_LABELS = {
    "caset-union": "caset-intersection",
    "disc-union": "disc-intersection",
    **dict.fromkeys(("mp3-intersection", "mp3-union", "mp3-geometric"), "mp3"),
}


def page(scores: Scores, medium: Medium) -> Report:
    main, is_few = main_measures(scores), len(scores.estimates) <= _MOST_COLUMNS
    others = other_measures(list(scores), main, scores.labels)
    if is_few and medium in ("terminal", "markdown"):
        figures = _by_measure(scores, main, medium)
    elif is_few:
        figures = _with_bars(scores, main)
    else:
        figures = _by_estimate(scores, main, medium)
    body = [*parts.section("The main figures", figures), *_why(scores, medium)]
    if others and medium == "terminal" and len(scores.estimates) > _MOST_COLUMNS:
        body.append(parts.paragraph("For every measure of every estimate, add -o scores.csv."))
    elif others:
        rest = _by_measure(scores, others, medium) if is_few else _spread(scores, others)
        body.append(Folded(f"The other {len(others)} measures" if others[1:] else "One more", rest))
    if is_few and medium != "terminal" and (pairs := _pairs(scores)):
        body.append(Folded("The pairs of labels behind them", pairs))
    about = f"The truth is {scores.truth}." if scores.truth != "the truth" else ""
    return parts.framed(
        "Estimates against the truth",
        medium,
        [parts.answer(scores._lead, about, warnings=scores._warnings)],
        body,
        inputs=scores._inputs,
        notes=scores.notes,
    )


def main_measures(scores: Scores) -> list[str]:
    """Those that were asked for, if they are few; or else the main ones that have a value."""
    if len(scores.estimates[0]) <= len(MAIN):
        return list(scores)
    valued = [name for name in scores if any(each[name] is not None for each in scores.estimates)]
    return [name for name in MAIN if name in valued] or (valued or list(scores))[: len(MAIN)]


def other_measures(measures: list[str], main: list[str], labels: str) -> list[str]:
    """Without the forms of a measure that cannot differ, where only shared labels were scored."""
    twins = _SAME_ON_SHARED_LABELS if labels == "shared" else {}
    return [name for name in measures if name not in main and twins.get(name) not in measures]


def closeness(scores: Scores, score: Score, measure: str) -> float:
    """From 0 for the farthest that trees of this size could be, to 1 for equal trees."""
    row, value = TABLE[measure], score[measure] or 0
    if row.range[1] is not None:
        return value if row.is_similarity else 1 - value
    labels = score.shared + len(score.missing) + len(score.extra)
    if counts := score.pairs.get(measure):
        farthest = counts["truth"] + counts["estimate"]
    elif measure in (OMLTD, "mlted"):
        farthest = 2 * labels
    else:  # each node may move, and each edge of both trees may differ
        farthest = 2 * scores._most_nodes if row.compute else scores._most_nodes
        farthest = farthest if value < farthest else labels
    return 1 - value / max(farthest, value, 1)


def _cell(score: Score, measure: str, *, counts: bool = False) -> str:
    if (value := score[measure]) is None:
        return NO_VALUE
    shown = span(value, score.bounds.get(measure))
    if counts and (behind := fraction_behind(score, measure)):
        return "{} ({:,}/{:,})".format(shown, *behind)
    return shown


def _by_measure(scores: Scores, measures: list[str], medium: Medium) -> list[Block]:
    """A row for each measure. What it means runs under it where the screen may be narrow."""
    headings = [*_headings(scores), "Best"]
    rows = [
        [
            TABLE[name].title,
            *(_cell(each, name, counts=True) for each in scores.estimates),
            "1" if TABLE[name].is_similarity else "0",
            TABLE[name].meaning,
        ]
        for name in measures
    ]
    figures = range(1, len(headings))
    if medium not in ("html", "notebook"):
        headings.append("What it is")
    return [parts.grid(headings, rows, figures=figures), *_missing_values(scores, measures)]


def _with_bars(scores: Scores, measures: list[str]) -> list[Block]:
    def bar(score: Score, name: str) -> Words:
        if score[name] is None:
            return NO_VALUE
        return parts.share(_cell(score, name), closeness(scores, score, name))

    rows = [
        [TABLE[name].title, *(bar(each, name) for each in scores.estimates)] for name in measures
    ]
    return [
        parts.grid(_headings(scores), rows),
        parts.paragraph(trace("score-bars"), small=True),
        *_missing_values(scores, measures),
        Folded("What these measures are", meanings(measures)),
    ]


def _headings(scores: Scores) -> list[Words]:
    names = [parts.name(each.name) for each in scores.estimates]
    return ["Measure", *names] if len(names) > 1 else ["Measure", "Value"]


def _by_estimate(scores: Scores, measures: list[str], medium: Medium) -> list[Block]:
    shown = scores.estimates[: _MOST_ROWS_ON_A_SCREEN if medium == "terminal" else _MOST_ROWS]
    rows: list[list[Words]] = [
        [parts.name(each.name), *(_cell(each, name) for name in measures)] for each in shown
    ]
    headings = ["Estimate", *(TABLE[name].title for name in measures)]
    blocks: list[Block] = [] if medium == "terminal" else _plots(scores, measures)
    blocks.append(parts.grid(headings, rows, figures=range(1, len(headings))))
    if left_out := len(scores.estimates) - len(shown):
        blocks.append(parts.paragraph(f"… and {left_out:,} more, which a .csv has.", small=True))
    return [*blocks, *meanings(measures), *_missing_values(scores, measures)]


def meanings(measures: list[str]) -> list[Block]:
    rows = [TABLE[name] for name in measures]
    return [parts.paragraph(f"{x.title}: {x.meaning} ({x.scale}).", small=True) for x in rows]


def _plots(scores: Scores, measures: list[str]) -> list[Block]:
    from regraft.render.pages.box_plots import BoxOfValues, box_plots

    panels = []
    for name in measures:
        if values := [value for each in scores.estimates if (value := each[name]) is not None]:
            unproved = sum(name in each.bounds for each in scores.estimates)
            group = f"{unproved:,} not proved, drawn at their worst" if unproved else ""
            panels.append(
                (TABLE[name], [BoxOfValues(f"{len(values):,} values", values, group=group)])
            )
    return box_plots(panels, "How the estimates' scores are spread")


def _spread(scores: Scores, measures: list[str]) -> list[Block]:
    rows = []
    for name in measures:
        ends = [
            x.bounds.get(name, [value]) for x in scores.estimates if (value := x[name]) is not None
        ]
        flat = [end for both in ends for end in both]
        extremes = [figure(min(flat)), figure(max(flat))] if flat else [NO_VALUE, NO_VALUE]
        row = TABLE[name]
        rows.append([row.title, f"{len(ends):,}", *extremes, f"{row.meaning} ({row.scale})"])
    headings = ["Measure", "Estimates", "None is below", "None is above"]
    return [parts.grid(headings, rows, figures=(1, 2, 3))]


def _missing_values(scores: Scores, measures: list[str]) -> list[Block]:
    """Each reason once, after the measures and the estimates that it holds for."""
    lacking: dict[tuple[str, str], list[str]] = {}
    for each in scores.estimates:
        for name in measures:
            if name in each.reasons:
                lacking.setdefault((name, each.reasons[name].sentence), []).append(each.name)
    titles: dict[tuple[str, str], list[str]] = {}
    for (name, reason), estimates in lacking.items():
        where = f" ({listed(estimates, 3)})" if len(estimates) < len(scores.estimates) else ""
        titles.setdefault((where, reason), []).append(TABLE[name].title)
    return [
        parts.paragraph(f"{NO_VALUE} {'; '.join(each)}{where}. {reason}", small=True)
        for (where, reason), each in titles.items()
    ]


def _pairs(scores: Scores) -> list[Block]:
    rows: list[list[Words]] = [
        [parts.name(each.name), PAIR_KINDS[kind], *map(figure, counts.values())]
        for each in scores.estimates
        for kind, counts in each.pairs.items()
    ]
    headings = ["Estimate", "Pairs that are", "In the truth", "In the estimate", "In both"]
    return [parts.grid(headings, rows, figures=(2, 3, 4))] if rows else []


def _why(scores: Scores, medium: Medium) -> list[Block]:
    """Each estimate's own comparison with the truth, which names the mutations."""
    explained = [(each, each.comparison) for each in scores.estimates if each.comparison]
    is_few, budget = len(scores.estimates) <= _MOST_COLUMNS, Budget(_SECONDS_FOR_PICTURES)
    blocks: list[Block] = []
    for at, (score, comparison) in enumerate(explained):
        title = "The estimate" if score.name == "#0" and not scores.estimates[1:] else score.name
        names = "the truth", "the estimate" if title == "The estimate" else score.name
        title += f": the heaviest of its {score.trees:,} trees" if score.trees > 1 else ""
        findings = Findings(comparison, names=names)
        points = [*findings.story, *findings.warnings]
        own = [parts.paragraph(findings.verdict), *parts.bullets(points)]
        is_drawn = medium != "terminal" and comparison.verdict != "identical"
        if is_drawn and (at < _MOST_COLUMNS or not budget.stop_reason()):
            own.append(_picture(comparison, names))
        if is_few:
            blocks += parts.section(title, own)
        else:
            blocks.append(parts.paragraph(parts.name(title, bold=True), ": ", findings.verdict))
            if medium != "terminal" and own[1:]:
                blocks.append(Folded(f"{names[1]} beside the truth", own[1:]))
    if is_few or not blocks:
        return blocks
    which = f"the first {len(explained)}" if len(explained) < len(scores.estimates) else ""
    return [Heading(2, "Where each differs from the truth", which), *blocks]


def _picture(comparison: "Comparison", names: tuple[str, str]) -> Block:
    from regraft.render.picture.pictures import comparison_svg

    svg = comparison_svg(
        comparison, names=names, max_width=paper.WIDTH, max_height=_TALLEST_PICTURE
    )
    return parts.picture(svg, f"The truth beside {names[1]}")
