"""`regraft study`."""

from pathlib import Path
from typing import Annotated

from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.cli import options, tables
from regraft.cli.delivery import Delivery, RequireProof, To
from regraft.cli.delivery import require_proof as exit_unless_proved
from regraft.cli.output import tell
from regraft.cli.parameters import Argument, Exit, Option
from regraft.formats import Reading, gather_files
from regraft.render.kinds import KINDS


def study(
    a: Annotated[
        str,
        Argument(metavar="A", help="Many patients' trees: a file, a folder or a quoted pattern."),
    ],
    b: Annotated[
        str | None,
        Argument(metavar="[B]", help="Another method's trees of the same patients, likewise."),
    ] = None,
    output: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A report (.html, .pdf, .md), or every row (.csv, .tsv, .json). May be repeated.",
        ),
    ] = None,
    to: To = None,
    json: options.Json = False,
    genes: Annotated[
        list[str] | None,
        Option(metavar="X,Y", help="Without B: count only the pairs of these, or those with one."),
    ] = None,
    group_samples: Annotated[
        bool,
        Option("--group-samples", help="Without B: count P1-001 and P1-002 as one patient."),
    ] = False,
    match: Annotated[
        str | None,
        Option(metavar="HOW", help="exact, variant or gene. By default exact with B, else gene."),
    ] = None,
    only: options.Only = None,
    time_limit: Annotated[
        float, Option(metavar="S", help="Seconds for the whole study; inf for no limit.")
    ] = MANY_TREES_TIME_LIMIT,
    workers: tables.WorkerCount = None,
    scheduler: tables.Scheduler = None,
    checkpoint: tables.CheckpointFolder = None,
    readings: Annotated[
        options.Readings, options.reading_of_sides("A", "B")
    ] = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    require_proof: RequireProof = False,
    force: options.Force = False,
) -> None:
    """Compare two methods, or order genes, over many patients."""
    from regraft.api.study import Arm
    from regraft.api.study import study as run_study
    from regraft.cli.matrix_running import (
        FAILED,
        advise_on_time,
        cluster,
        interruptible,
        progress_bar,
    )

    delivery = Delivery.checked(KINDS["study"].formats, output, to=to, json=json, force=force)

    def arm(given: str, reading: Reading) -> Arm:
        unread: dict[str, str] = {}
        trees = gather_files(
            [given],
            reading,
            only=only,
            on_failure=lambda file, error: unread.update({file: str(error)}),
        )
        return Arm(trees, unread)

    first, second = arm(a, readings.a), None if b is None else arm(b, readings.b)
    with (
        cluster(scheduler) as client,
        interruptible(checkpoint) as cancel,
        progress_bar("patients") as bar,
    ):
        result = run_study(
            first,
            second,
            genes=[gene.strip() for given in genes or [] for gene in given.split(",")],
            group_samples=group_samples,
            match=match,
            rename=options.renames(rename),
            time_limit=time_limit,
            workers=workers,
            executor=client,
            checkpoint=checkpoint,
            progress=bar,
            cancel=cancel,
        )
    delivery.deliver(result)
    if not (output or delivery.printed):
        tell("\nFor every row, add -o study.csv; for a report, -o study.html.")
    advise_on_time([result.stopped], checkpoint)
    if result.stopped == "failed":
        raise Exit(FAILED)
    if require_proof:
        exit_unless_proved(result.shortfalls)
