"""`regraft report`."""

from pathlib import Path
from typing import Annotated

from regraft.api import comparing as api
from regraft.api import reporting
from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.base.files import require_writable
from regraft.cli import options
from regraft.cli.output import search_status, tell
from regraft.cli.parameters import Option
from regraft.wording.options import OPTIONS


def report(
    a: options.TreeA,
    b: options.TreeB,
    output: Annotated[Path, Option("--output", "-o", **OPTIONS["output"])],
    case_id: Annotated[str | None, Option(**OPTIONS["case-id"])] = None,
    name_a: Annotated[str | None, Option(**OPTIONS["name-a"])] = None,
    name_b: Annotated[str | None, Option(**OPTIONS["name-b"])] = None,
    highlight: Annotated[list[str] | None, Option(**OPTIONS["highlight"])] = None,
    view: Annotated[
        str,
        Option(metavar="NAME", help="The picture: aligned, boxed, or auto for the more legible."),
    ] = "auto",
    force: options.Force = False,
    alternatives: options.Alternatives = None,
    measures: options.Measures = False,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    method: options.Method = "auto",
    readings: options.HowToReadBoth = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    strict: options.Strict = False,
) -> None:
    """Write a report for clinicians, as HTML, Markdown or PDF."""
    from regraft.render.report import checked_view, format_of

    require_writable(output, force=force)
    format_of(output)
    checked_view(view)
    with search_status() as progress:
        comparison = api.compare(
            *options.read_pair(a, b, readings),
            time_limit=time_limit,
            method=method,
            alternatives=alternatives,
            measures=measures,
            strict=strict,
            rename=options.renames(rename),
            match=match,
            progress=progress,
        )
    folders = options.by_folders(a, b, comparison.a, comparison.b) or (None, None)
    reporting.report(
        comparison,
        output,
        case_id=case_id,
        tree_names=(name_a or folders[0], name_b or folders[1]),
        highlight=",".join(highlight or ()),
        view=view,
        force=force,
    )
    tell(f"Wrote {output}. {comparison.summary}")
