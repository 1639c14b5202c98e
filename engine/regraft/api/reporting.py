"""Writing a report to a file."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Never, cast

from regraft.api.comparing import compare_for_reader
from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.base.errors import RegraftError
from regraft.base.files import require_writable
from regraft.formats import Gathered, TreesLike, gather
from regraft.model.shares import CLONAL
from regraft.model.tree import Tree
from regraft.render import kinds
from regraft.results.comparison import Comparison

if TYPE_CHECKING:
    from regraft.many.summary import CohortSummary

_SECONDS_TO_WRITE = 1.0


def report(
    comparison: "Comparison | CohortSummary | TreesLike",
    path: str | os.PathLike[str],
    *mistaken: Never,
    case_id: str | None = None,
    tree_names: Sequence[str | None] | None = None,
    highlight: str | Iterable[str] = (),
    clonal: float = CLONAL,
    view: str = "auto",
    posterior: Sequence[Tree] = (),
    force: bool = False,
) -> Path:
    """Write a report that a clinician can read in two minutes, and return its path.

    >>> import regraft, tempfile
    >>> comparison = regraft.compare("((TP53)KRAS)APC;", "((KRAS)TP53)APC;")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     regraft.report(comparison, f"{folder}/case.md", highlight=["TP53"]).name
    'case.md'

    Args:
        comparison: the result of `regraft.compare`. Or the trees of one tumour, such as a
            posterior; or their `regraft.summarise`, which has its own names and genes.
        path: ends in .html, .md or .pdf, which sets the format. PDF needs the extra `pdf`.
        case_id: shown at the top of the report.
        tree_names: what to call the trees; by default, after their files.
        highlight: genes to put first, such as `["KRAS", "TP53"]`. KRAS also finds KRAS_p.G12V.
        clonal: the share of the cells, in every sample, from which a mutation is clonal.
        view: for two trees, "aligned" or "boxed"; by default, boxed only where that is legible.
        posterior: the trees that the two were drawn from, to say how far apart those usually are.
        force: replace the file if it exists.

    Raises:
        RegraftError: the file exists or cannot be written, or its suffix is none of the three.
    """
    if mistaken or not isinstance(path, str | os.PathLike):
        raise RegraftError(
            "`report` takes a comparison and a file name, and its options by name. "
            'Compare the trees first: regraft.report(regraft.compare(a, b), "report.html").'
        )
    target = Path(path)
    kinds.format_of(target, kinds.PAGE_FORMATS)
    require_writable(target, force=force)
    result: object = comparison
    if kinds.kind_of(comparison) is None:
        found = gather(cast(TreesLike, comparison))
        if len(found) == 2:
            result = compare_for_reader(found[0].tree, found[1].tree)
        else:
            names = cast(Sequence[str] | None, tree_names)
            result = summary_for_report(found, names, highlight=highlight, clonal=clonal)
    kinds.write(
        result,
        target,
        force=force,
        case_id=case_id,
        tree_names=tree_names,
        highlight=highlight,
        clonal=clonal,
        view=view,
        posterior=posterior,
    )
    return target


def summary_for_report(
    found: list[Gathered],
    tree_names: Sequence[str] | None = None,
    *,
    highlight: str | Iterable[str],
    clonal: float,
    time_limit: float | None = MANY_TREES_TIME_LIMIT,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    method: str = "auto",
) -> "CohortSummary":
    """By the structure distance where the trees have strays, and else by the rearrangement."""
    from regraft.many.analysis import Analysis, names_of

    if len(found) < 2:
        raise RegraftError(
            f"A report needs two trees or more, and was given {len(found)}. Add a second file, or "
            "give a file that holds several trees."
        )
    return Analysis(
        [each.tree for each in found],
        None,
        time_limit,
        tree_names=names_of(found, tree_names),
        rename=rename,
        match=match,
        method=method,
        highlight=highlight,
        clonal=clonal,
        seconds_for_output=_SECONDS_TO_WRITE,
    ).summary()
