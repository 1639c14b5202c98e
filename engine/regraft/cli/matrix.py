"""`regraft matrix`."""

import os
import shlex
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.base.errors import RegraftError
from regraft.base.files import write_file
from regraft.cli import options, tables
from regraft.cli.matrix_running import cluster, interruptible, progress_bar
from regraft.cli.output import print_json, tell
from regraft.cli.parameters import Argument, Exit, Option
from regraft.formats import Gathered, Reading, gather_files
from regraft.formats.selection import positions_like, without_common_folder
from regraft.measures.table import MEASURES, REARRANGEMENT, measure_named

if TYPE_CHECKING:
    from regraft.many.matrix import DistanceMatrix
    from regraft.many.summary import CohortSummary
    from regraft.render.terminal.page import Page, Row

_FAILED = 1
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
            help="A report (.html), or every distance (.csv, .tsv, .json; .npy for SciPy). "
            "May be repeated.",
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
    only: options.Only = None,
    time_limit: Annotated[
        float, Option(metavar="S", help="Seconds for the whole run; inf for no limit.")
    ] = MANY_TREES_TIME_LIMIT,
    workers: tables.WorkerCount = None,
    scheduler: tables.Scheduler = None,
    checkpoint: tables.CheckpointFolder = None,
    format: options.Format = None,
    names: options.Names = None,
    clusters: options.Clusters = None,
    rename: options.Rename = None,
    match: options.Match = "exact",
    method: Annotated[
        str,
        Option(metavar="NAME", help="auto, or fixed-order for one assumed order within clones."),
    ] = "auto",
    force: options.Force = False,
) -> None:
    """Compare many trees: which one to use, and every distance."""
    from regraft.many.analysis import Analysis
    from regraft.render.many.terminal import MOST_COLUMNS

    outputs = _checked_outputs(output or [], to, json, pairs, bool(reference), force)
    measure = measure_named(measure)
    reading = Reading(format, names, clusters)
    inputs = gather_files(files, reading, only=only)
    references = gather_files(reference, reading, by_file=True) if reference else []
    wants_table = bool(to or reference or set(outputs.values()) - {"html"})
    wants_summary = not reference and (json or "html" in outputs.values() or not wants_table)
    fits_the_screen = len(inputs) <= MOST_COLUMNS and not json

    summary = table = None
    with cluster(scheduler) as client, interruptible(checkpoint) as cancel, progress_bar() as bar:
        analysis = Analysis(
            [each.tree for each in inputs],
            measure,
            time_limit,
            reference=[each.tree for each in references] or None,
            tree_names=[each.name for each in inputs],
            reference_names=[each.name for each in references],
            workers=workers,
            executor=client,
            checkpoint=checkpoint,
            rename=options.renames(rename),
            match=match,
            method=method,
            progress=bar,
            cancel=cancel,
        )
        if not wants_summary:
            table = analysis.matrix()
        elif wants_table or fits_the_screen:
            summary, table = analysis.both()
        else:
            summary = analysis.summary()

    result = _Result(summary, table, [str(each.argument) for each in inputs], reading, rename)
    for path, kind in outputs.items():
        result.write(path, kind, pairs, force)
    result.show(to, json, pairs)
    has_output = bool(outputs or to or json)
    next_step = None if has_output or not summary or summary.distinct == 1 else _MORE
    result.advise(checkpoint, (summary and _one_patient_advice(summary, inputs)) or next_step)


def _one_patient_advice(summary: "CohortSummary", inputs: list[Gathered]) -> str | None:
    warning = next((each for each in summary.warnings if each.code == "several-patients"), None)
    if warning is None:
        return None
    names = [each.name for each in inputs], [each.tree.name for each in inputs]
    patient = warning.evidence["patients"][0]
    pattern = patient if positions_like(patient, *names) else f"*{patient}[!0-9]*"
    return f"To take one patient, add --only {shlex.quote(pattern)}; for all, see regraft study."


@dataclass(frozen=True)
class _Result:
    summary: "CohortSummary | None"
    table: "DistanceMatrix | None"
    arguments: list[str]
    reading: Reading
    rename: list[str] | None

    def command(self, position: int) -> str:
        return options.convert_command(self.arguments[position], self.reading, self.rename)

    def portable_command(self, position: int) -> str:
        """For a report, which is passed on and must tell nothing of this machine's folders."""
        short = without_common_folder(self.arguments)
        words = shlex.split(self.command(position))
        return shlex.join(
            short.get(word, os.path.basename(word)) if os.path.isabs(word) else word
            for word in words
        )

    def write(self, path: Path, kind: str, pairs: bool, force: bool) -> None:
        if self.summary and kind == "html":
            from regraft.render.many.html import summary_page

            write_file(path, summary_page(self.summary, self.portable_command), force=force)
        elif self.table:
            self.table.write(path, pairs=pairs, force=force)
        tell(f"Wrote {path}.")

    def show(self, to: str | None, json: bool, pairs: bool) -> None:
        from regraft.render.many import matrix_text
        from regraft.render.terminal import print_rows

        if not (to or json):
            print_rows(self._rows)
            return
        if self.summary and json:
            print_json(self.summary.to_dict())
        elif self.table:
            pieces = matrix_text(self.table, to or "json", pairs=pairs)
            sys.stdout.buffer.writelines(piece.encode() for piece in pieces)
            sys.stdout.flush()
        if self.table:
            tell("\n".join([self.table.summary, *map(str, self.table.notes)]))

    def advise(self, checkpoint: Path | None, next_step: str | None) -> None:
        stops = {result.stopped for result in (self.summary, self.table) if result}
        if "time-limit" in stops and checkpoint:
            tell("\nThe time limit cut the work short. Run the same command again to go on.")
        elif "time-limit" in stops:
            tell("\nThe time limit cut the work short. Raise it with --time-limit (inf for none).")
        if next_step:
            tell(f"\n{next_step}")
        if "failed" in stops:
            raise Exit(_FAILED)

    def _rows(self, page: "Page") -> Iterator["Row"]:
        from regraft.render.many.terminal import result_rows

        return result_rows(self.summary, self.table, page, self.command)


def _checked_outputs(
    paths: list[Path], to: str | None, json: bool, pairs: bool, reference: bool, force: bool
) -> dict[Path, str]:
    from regraft.render.many import MATRIX_FORMATS, TABLES

    outputs = tables.checked_outputs(paths, MATRIX_FORMATS, to, json, force)
    if pairs and {to, *outputs.values()}.isdisjoint(TABLES):
        raise RegraftError("--pairs is a form of CSV and TSV. Add -o pairs.csv or --to csv.")
    if reference and "npy" in outputs.values():
        raise RegraftError("A matrix against a reference has no condensed form. Write it as .csv.")
    return outputs
