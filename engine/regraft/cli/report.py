"""`regraft report`."""

from pathlib import Path
from typing import Annotated

from regraft.api import comparing as api
from regraft.api import reporting
from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.base.errors import RegraftError
from regraft.base.files import require_writable
from regraft.cli import compare, delivery, options
from regraft.cli.output import search_status, tell
from regraft.cli.parameters import Argument, Option
from regraft.formats import gather_files
from regraft.model.shares import CLONAL, checked_threshold
from regraft.render import kinds
from regraft.wording.options import OPTIONS


def report(
    a: Annotated[
        str,
        Argument(metavar="A", help="A tree's file, or a file of many trees. FILE#k picks one."),
    ],
    b: Annotated[str | None, Argument(metavar="[B]", help="The second tree's file.")] = None,
    more: Annotated[
        list[str] | None, Argument(metavar="[MORE]...", help="Further trees of the same tumour.")
    ] = None,
    *,
    output: Annotated[Path, Option("--output", "-o", **OPTIONS["output"])],
    case_id: Annotated[str | None, Option(**OPTIONS["case-id"])] = None,
    name_a: Annotated[str | None, Option(**OPTIONS["name-a"])] = None,
    name_b: Annotated[str | None, Option(**OPTIONS["name-b"])] = None,
    highlight: compare.Highlight = None,
    clonal: compare.Clonal = CLONAL,
    view: Annotated[
        str,
        Option(metavar="NAME", help="The picture: aligned, boxed, or auto for the more legible."),
    ] = "auto",
    force: options.Force = False,
    chance: compare.Chance = False,
    alternatives: options.Alternatives = None,
    measures: options.Measures = False,
    time_limit: compare.TimeLimit = None,
    require_proof: delivery.RequireProof = False,
    method: options.Method = "auto",
    readings: options.HowToReadBoth = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    strict: options.Strict = False,
) -> None:
    """Write a report for clinicians, as HTML, Markdown or PDF.

    Give two trees, or three or more of one tumour, or a file that holds a posterior.
    """
    from regraft.findings import Findings
    from regraft.render.pages.comparison.report import checked_view

    require_writable(output, force=force)
    kinds.format_of(output, kinds.PAGE_FORMATS)
    checked_view(view)
    checked_threshold(clonal)
    genes = ",".join(highlight or ())
    files = [a, *filter(None, [b]), *(more or ())]
    found = [] if len(files) == 2 else gather_files(files, readings.a)
    if len(found) == 2:
        files = [str(each.argument) for each in found]
    if len(files) != 2:
        of_a_pair = {
            "--name-a": name_a,
            "--name-b": name_b,
            "--view": view != "auto",
            "--chance": chance,
            "--alternatives": alternatives is not None,
            "--measures": measures,
            "--strict": strict,
            "an option for one side, such as --clusters-a,": readings.a != readings.b,
        }
        if flag := next((flag for flag, is_given in of_a_pair.items() if is_given), None):
            raise RegraftError(f"{flag} applies only to a report on two trees.")
        summary = reporting.summary_for_report(
            found,
            highlight=genes,
            clonal=clonal,
            time_limit=MANY_TREES_TIME_LIMIT if time_limit is None else time_limit,
            rename=options.renames(rename),
            match=match,
            method=method,
        )
        reporting.report(summary, output, case_id=case_id, force=force)
        tell(f"Wrote {output}, on {len(found):,} trees.")
        if require_proof:
            delivery.require_proof(summary.shortfalls)
        return

    a, b = files
    trees = options.read_pair(a, b, readings)
    with search_status() as progress:
        comparison = api.compare_for_reader(
            *trees,
            time_limit=time_limit,
            one_deadline=True,
            method=method,
            alternatives=alternatives,
            measures=measures,
            chance=chance,
            strict=strict,
            rename=options.renames(rename),
            match=match,
            progress=progress,
        )
    typed = compare.names_of(a, b, trees) or (None, None)
    names = name_a or typed[0], name_b or typed[1]
    reporting.report(
        comparison,
        output,
        case_id=case_id,
        tree_names=names,
        highlight=genes,
        clonal=clonal,
        view=view,
        posterior=compare.posterior_of(a, b, trees, readings),
        force=force,
    )
    findings = Findings(comparison, genes, names, clonal)
    said = [findings.verdict, *findings.key_points, *findings.counts, *comparison.headline.warnings]
    tell(f"Wrote {output}. {' '.join(map(str, said))}")
    if require_proof:
        delivery.require_proof(compare.not_proved(comparison, chance=chance))
