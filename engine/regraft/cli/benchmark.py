"""`regraft benchmark`."""

import os
from pathlib import Path
from typing import Annotated

from regraft.base.budget import MANY_TREES_TIME_LIMIT
from regraft.base.errors import RegraftError, quoted
from regraft.cli import delivery, options, score, tables
from regraft.cli.output import tell
from regraft.cli.parameters import Argument, Exit, Option
from regraft.render.kinds import KINDS


def benchmark(
    truths: Annotated[
        str,
        Argument(metavar="TRUTHS", help="The true trees: a file, a folder or a quoted pattern."),
    ],
    methods: Annotated[
        list[str],
        Argument(
            metavar="[NAME=]ESTIMATES...", help="Each method's trees, likewise, and its name."
        ),
    ],
    output: score.Output = None,
    to: delivery.To = None,
    json: options.Json = False,
    conditions: Annotated[
        str | None,
        Option(
            metavar="FILE|PATTERN",
            help="Split the plots by a table with a row for each case, or by a pattern in the "
            "names, such as 'loss{rate}'.",
        ),
    ] = None,
    labels: score.Labels = "shared",
    measure: score.Measure = None,
    time_limit: Annotated[
        float, Option(metavar="S", help="Seconds for the whole benchmark; inf for no limit.")
    ] = MANY_TREES_TIME_LIMIT,
    require_proof: delivery.RequireProof = False,
    workers: tables.WorkerCount = None,
    scheduler: tables.Scheduler = None,
    checkpoint: tables.CheckpointFolder = None,
    readings: score.HowToRead = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    force: options.Force = False,
) -> None:
    """Score several methods against many truths."""
    from regraft.api.benchmark import benchmark as run_benchmark
    from regraft.cli import matrix_running as running
    from regraft.many.benchmark.cases import is_pattern, method_name
    from regraft.many.study.patients import arm_of

    formats = KINDS["benchmark"].formats
    outputs = delivery.Delivery.checked(formats, output, to=to, json=json, force=force)
    true, arms = arm_of(Path(truths), readings.a), {}
    for given in methods:
        name, files = _named(given)
        arm = arm_of(Path(files), readings.b)
        if (name := name or method_name(arm)) in arms:
            raise RegraftError(
                f"Two methods would be called {quoted(name)}. Name each, as in NAME={files}."
            )
        arms[name] = arm
    with (
        running.cluster(scheduler) as client,
        running.interruptible(checkpoint) as cancel,
        running.progress_bar("estimates") as bar,
    ):
        result = run_benchmark(
            true,
            arms,
            measures=score.measures_in(measure),
            labels=labels,
            conditions=Path(conditions)
            if conditions and not is_pattern(conditions)
            else conditions,
            rename=options.renames(rename),
            match=match,
            time_limit=time_limit,
            workers=workers,
            executor=client,
            checkpoint=checkpoint,
            progress=bar,
            cancel=cancel,
        )
    outputs.deliver(result)
    if not (output or outputs.printed):
        tell("\nFor every row, add -o benchmark.csv; for the plots, -o benchmark.html.")
    running.advise_on_time([result.stopped], checkpoint)
    if result.stopped == "failed":
        raise Exit(running.FAILED)
    if require_proof:
        delivery.require_proof(result.shortfalls)


def _named(given: str) -> tuple[str, str]:
    """A path may itself hold an equals sign, as in runs/k=3."""
    name, equals, files = given.partition("=")
    if not (equals and files) or "/" in name or os.path.exists(given):
        return "", given
    return name, files
