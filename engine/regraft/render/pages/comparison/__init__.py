"""Two trees: the terminal's text, and the report of one page for a clinician and an appendix."""

from collections.abc import Iterable, Sequence
from functools import partial

from regraft.base.errors import RegraftError
from regraft.findings import Findings
from regraft.model.shares import CLONAL
from regraft.model.tree import Tree
from regraft.render.report.model import Medium, Report
from regraft.results.chance import quick_chance
from regraft.results.comparison import Comparison
from regraft.wording.trace import Trace

_MOST_SECONDS_A_YARDSTICK = 2


def page(
    comparison: Comparison,
    medium: Medium,
    *,
    highlight: str | Iterable[str] = (),
    clonal: float = CLONAL,
    tree_names: Sequence[str | None] | None = None,
    case_id: str | None = None,
    view: str = "auto",
    explain: bool = False,
    posterior: Sequence[Tree] = (),
) -> Report:
    """The options are those of `regraft.report`. `explain` gives a terminal the whole trace."""
    names = _checked_names(tree_names)
    if medium == "terminal":
        from regraft.render.pages.comparison.terminal import terminal_page

        chance = [comparison._chance.summary] if comparison._chance else []
        yardsticks = [*chance, *_usual(comparison, posterior)]
        return terminal_page(comparison, highlight, clonal, names, yardsticks, explain=explain)

    from regraft.render.pages.comparison.report import checked_view, report_pages
    from regraft.render.pages.comparison.writer import Request

    findings, view = Findings(comparison, highlight, names, clonal), checked_view(view)
    found = quick_chance(comparison, _MOST_SECONDS_A_YARDSTICK)
    yardsticks = [*([found.summary] if found else []), *_usual(comparison, posterior)]
    case = None if case_id is None else str(case_id).strip()
    return report_pages(Request(comparison, findings, case, view, yardsticks), medium)


def _picture(
    format: str,
    comparison: Comparison,
    *,
    highlight: str | Iterable[str] = (),
    tree_names: Sequence[str | None] | None = None,
    view: str = "auto",
    edits: bool = False,
    strays: bool = False,
) -> str | bytes:
    from regraft.render.pages.comparison.report import checked_view
    from regraft.render.pages.drawings import picture_file

    findings = Findings(comparison, highlight, _checked_names(tree_names))
    names, labels = findings.trees, findings.highlighted
    return picture_file(
        comparison,
        format,
        view=checked_view(view),
        edits=edits,
        strays=strays,
        tree_names=names,
        highlight=labels,
    )


FORMATS = {format: partial(_picture, format) for format in ("svg", "png")}


def _usual(comparison: Comparison, posterior: Sequence[Tree]) -> list[Trace]:
    if len(posterior) <= 2:
        return []
    from regraft.many.usual import usual_distance

    usual = usual_distance(posterior, comparison._budget(_MOST_SECONDS_A_YARDSTICK))
    return [usual.trace] if usual else []


def _checked_names(names: Sequence[str | None] | None) -> tuple[str | None, str | None]:
    if names is None:
        return None, None
    if isinstance(names, str) or not isinstance(names, Sequence) or len(names) != 2:
        raise RegraftError("`tree_names` must be two names, such as ('Biopsy', 'Relapse').")
    first, second = (None if name is None else str(name).strip() for name in names)
    return first, second
