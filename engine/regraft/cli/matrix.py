"""`regraft matrix`."""

import os
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.base.errors import RegraftError
from regraft.cli import options, tables
from regraft.cli.delivery import Delivery, RequireProof
from regraft.cli.delivery import require_proof as exit_unless_proved
from regraft.cli.matrix_running import (
    FAILED,
    advise_on_time,
    cluster,
    interruptible,
    progress_bar,
    seconds_to_write,
)
from regraft.cli.output import tell
from regraft.cli.parameters import Argument, Exit, Option
from regraft.formats import Gathered, Reading, gather_files
from regraft.formats.selection import positions_like, without_common_folder
from regraft.measures.table import MEASURES, REARRANGEMENT, measure_named
from regraft.model.shares import CLONAL
from regraft.render.kinds import KINDS, PAGE_FORMATS, SEPARATORS

if TYPE_CHECKING:
    from regraft.many.summary import CohortSummary

_MORE = "For a report with pictures, add -o report.html; for every distance, -o matrix.csv."


def matrix(
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="Files of trees. FILE#k picks one tree.")
    ],
    output: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A report (.html, .pdf, .md), or every distance (.csv, .tsv, .json; .npy for "
            "SciPy). May be repeated.",
        ),
    ] = None,
    to: Annotated[
        str | None, Option(metavar="NAME", help="Print every distance, as csv, tsv or json.")
    ] = None,
    pairs: Annotated[bool, Option("--pairs", help="In CSV and TSV, one line a pair.")] = False,
    json: Annotated[
        bool, Option("--json", help="Print the summary as JSON; with --reference, the matrix.")
    ] = False,
    measure: Annotated[
        str, Option(metavar="NAME", help=f"One of {', '.join(MEASURES)}.")
    ] = REARRANGEMENT,
    reference: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="Compare with these trees, and not each tree with each."),
    ] = None,
    against: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="Compare with this second set of trees, as a whole."),
    ] = None,
    highlight: Annotated[
        list[str] | None, Option(metavar="GENES", help="Genes that lead the table of mutations.")
    ] = None,
    clonal: Annotated[
        float, Option(metavar="SHARE", help="A mutation is clonal from this share of the cells.")
    ] = CLONAL,
    mutations: Annotated[
        bool, Option("--mutations", help="In CSV and TSV, a line a mutation, and no distances.")
    ] = False,
    only: options.Only = None,
    time_limit: Annotated[
        float, Option(metavar="S", help="Seconds for the whole run; inf for no limit.")
    ] = MANY_TREES_TIME_LIMIT,
    workers: tables.WorkerCount = None,
    scheduler: tables.Scheduler = None,
    checkpoint: tables.CheckpointFolder = None,
    readings: Annotated[
        options.Readings, options.reading_of_sides("FILE", "--against or --reference")
    ] = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    method: Annotated[
        str,
        Option(metavar="NAME", help="auto, or fixed-order for one assumed order within clones."),
    ] = "auto",
    require_proof: RequireProof = False,
    force: options.Force = False,
) -> None:
    """Compare many trees: which one to use, and every distance."""
    from regraft.many.analysis import Analysis
    from regraft.many.study.patients import Arm
    from regraft.render.pages.matrix import MOST_COLUMNS

    kind = "sets" if against else "summary" if mutations else "matrix"
    delivery = Delivery.checked(KINDS[kind].formats, output, to=to, json=json, force=force)
    formats = [*delivery.files.values(), *filter(None, [to])]
    of_the_summary = {
        "--mutations": mutations,
        "--highlight": highlight,
        "--clonal": clonal != CLONAL,
    }
    _require_sense(formats, pairs, bool(reference), bool(against), of_the_summary)
    measure = measure_named(measure)
    inputs = gather_files(files, readings.a, only=only)
    references = gather_files(reference, readings.b, by_file=True) if reference else []
    others = gather_files(against, readings.b, only=only) if against else []
    has_table = not set(formats).issubset(PAGE_FORMATS)
    wants_matrix = bool(reference or (has_table and not mutations))
    has_page = not set(formats).isdisjoint(PAGE_FORMATS)
    wants_summary = not reference and (json or has_page or not wants_matrix)
    fits_the_screen = len(inputs) <= MOST_COLUMNS and not (json or to)
    cells = len(inputs) * len(references or inputs) if wants_matrix and not against else 0

    summary = table = sets = None
    with cluster(scheduler) as client, interruptible(checkpoint) as cancel, progress_bar() as bar:
        analysis = Analysis(
            Arm(inputs),
            measure,
            time_limit,
            reference=Arm(references) if references else None,
            workers=workers,
            executor=client,
            checkpoint=checkpoint,
            rename=options.renames(rename),
            match=match,
            method=method,
            progress=bar,
            cancel=cancel,
            highlight=",".join(highlight or ()),
            clonal=clonal,
            seconds_for_output=seconds_to_write(formats, len(inputs), cells),
        )
        if against:
            sets = analysis.against(Arm(others))
        elif not wants_summary:
            table = analysis.matrix()
        elif wants_matrix or fits_the_screen:
            summary, table = analysis.both()
        else:
            summary = analysis.summary()

    commands = _ConvertCommands([str(each.argument) for each in inputs], readings.a, rename)
    for path, format in delivery.files.items():
        of_page = summary if format in PAGE_FORMATS or mutations else None
        delivery.write(sets or of_page or table, path, command=commands.portable, pairs=pairs)
    printed = table if to and not mutations else summary or table
    delivery.show(sets or printed, command=commands.here, matrix=table, pairs=pairs)
    if table and delivery.printed == "json":
        tell("\n".join([table.summary, *map(str, table.notes)]))

    results = [result for result in (summary, table, sets) if result]
    stops = {result.stopped for result in results}
    advise_on_time(stops, checkpoint)
    if summary and (advice := _one_patient_advice(summary, inputs)):
        tell(f"\n{advice}")
    elif summary and summary.distinct > 1 and not (formats or json):
        tell(f"\n{_MORE}")
    if "failed" in stops:
        raise Exit(FAILED)
    if require_proof:
        exit_unless_proved(each for result in results for each in result.shortfalls)


def _require_sense(
    formats: list[str], pairs: bool, reference: bool, against: bool, of_the_summary: dict[str, Any]
) -> None:
    if reference and against:
        raise RegraftError(
            "Give --reference for each tree's distance, or --against to compare two whole sets."
        )
    asked = [flag for flag, value in of_the_summary.items() if value]
    if asked and (reference or against):
        raise RegraftError(f"{asked[0]} is for the summary of one set of trees. Leave it out.")
    if pairs and (against or of_the_summary["--mutations"]):
        raise RegraftError("--pairs is a form of the matrix, which is not what you asked for.")
    for flag, given in (("pairs", pairs), ("mutations", of_the_summary["--mutations"])):
        if given and SEPARATORS.keys().isdisjoint(formats):
            raise RegraftError(f"--{flag} is a form of CSV and TSV. Add -o {flag}.csv or --to csv.")
    if reference and "npy" in formats:
        raise RegraftError("A matrix against a reference has no condensed form. Write it as .csv.")


def _one_patient_advice(summary: "CohortSummary", inputs: list[Gathered]) -> str | None:
    warning = next((each for each in summary.warnings if each.code == "several-patients"), None)
    if warning is None:
        return None
    names = [each.name for each in inputs], [each.tree.name for each in inputs]
    patient = warning.evidence["patients"][0]
    pattern = patient if positions_like(patient, *names) else f"*{patient}[!0-9]*"
    return f"To take one patient, add --only {shlex.quote(pattern)}; for all, see regraft study."


@dataclass(frozen=True)
class _ConvertCommands:
    """For a tree's position, the command that writes that tree out."""

    arguments: list[str]
    reading: Reading
    rename: list[str] | None

    def here(self, position: int) -> str:
        return options.convert_command(self.arguments[position], self.reading, self.rename)

    def portable(self, position: int) -> str:
        """For a report, which is passed on and must tell nothing of this machine's folders."""
        short = without_common_folder(self.arguments)
        words = shlex.split(self.here(position))
        return shlex.join(
            short.get(word, os.path.basename(word)) if os.path.isabs(word) else word
            for word in words
        )
