"""`regraft study`."""

import sys
from pathlib import Path
from typing import Annotated

from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.cli import options, tables
from regraft.cli.output import print_json, tell
from regraft.cli.parameters import Argument, Exit, Option
from regraft.formats import Reading, gather_files

_FAILED = 1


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
            help="A report (.html), or every row (.csv, .tsv, .json). May be repeated.",
        ),
    ] = None,
    to: Annotated[
        str | None, Option(metavar="NAME", help="Print every row, as csv, tsv or json.")
    ] = None,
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
    format: options.Format = None,
    names: options.Names = None,
    clusters: options.Clusters = None,
    clusters_a: options.ClustersA = None,
    clusters_b: options.ClustersB = None,
    rename: options.Rename = None,
    force: options.Force = False,
) -> None:
    """Compare two methods, or order genes, over many patients."""
    from regraft.api.study import Arm
    from regraft.api.study import study as run_study
    from regraft.cli.matrix_running import cluster, interruptible, progress_bar
    from regraft.render.study import FORMATS, study_text

    tables.checked_outputs(output, FORMATS, to, json, force)

    def arm(given: str, own_clusters: str | None) -> Arm:
        unread: dict[str, str] = {}
        trees = gather_files(
            [given],
            Reading(format, names, own_clusters or clusters),
            only=only,
            on_failure=lambda file, error: unread.update({file: str(error)}),
        )
        return Arm(trees, unread)

    first, second = arm(a, clusters_a), None if b is None else arm(b, clusters_b)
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
    for path in output or []:
        result.write(path, force=force)
        tell(f"Wrote {path}.")
    if json:
        print_json(result.to_dict())
    elif to:
        sys.stdout.buffer.write(study_text(result, to).encode())
        sys.stdout.flush()
        tell("\n".join([result.summary, *map(str, result.notes)]))
    else:
        from regraft.render.study.terminal import study_rows
        from regraft.render.terminal import print_rows

        print_rows(lambda page: study_rows(result, page))
        if not output:
            tell("\nFor every row, add -o study.csv; for a report, -o study.html.")
    if result.stopped == "time-limit":
        way_on = "Run the same command again" if checkpoint else "Raise --time-limit"
        tell(f"\nThe time limit cut the work short. {way_on} to go on.")
    if result.stopped == "failed":
        raise Exit(_FAILED)
