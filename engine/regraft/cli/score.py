"""`regraft score`."""

from pathlib import Path
from typing import Annotated

from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.cli import delivery, options
from regraft.cli.parameters import Argument, Option
from regraft.formats import gather_files
from regraft.render.kinds import KINDS
from regraft.wording.phrases import agreeing, counted

Output = Annotated[
    list[Path] | None,
    Option(
        "--output",
        "-o",
        metavar="OUT",
        help="A table (.csv, .tsv, .json), or a page (.html, .pdf, .md). May be repeated.",
    ),
]
Labels = Annotated[
    str,
    Option(
        metavar="WHICH",
        help="shared; or all, so that a missing or extra mutation counts against an estimate.",
    ),
]
Measure = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="Give only this measure, such as mp3, or main. May be repeated."),
]
HowToRead = Annotated[options.Readings, options.reading_of_sides("the truth", "the estimates")]


def score(
    truth: Annotated[
        str, Argument(metavar="TRUTH", help="The true tree's file. FILE#k picks one tree.")
    ],
    estimates: Annotated[
        list[str],
        Argument(
            metavar="ESTIMATE...",
            help="Files of trees. A file's weighted trees are one estimate; any other is its own.",
        ),
    ],
    output: Output = None,
    to: delivery.To = None,
    json: options.Json = False,
    labels: Labels = "shared",
    measure: Measure = None,
    pool: Annotated[
        bool,
        Option("--pool", help="Take each file's trees as one estimate, even without weights."),
    ] = False,
    only: options.Only = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    require_proof: delivery.RequireProof = False,
    readings: HowToRead = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    force: options.Force = False,
) -> None:
    """Score estimated trees against a true one."""
    from regraft.api.score import score as scored
    from regraft.cli.matrix_running import progress_bar
    from regraft.many.scores.estimates import estimates_in

    formats = KINDS["scores"].formats
    outputs = delivery.Delivery.checked(formats, output, to=to, json=json, force=force)
    tree = options.one_tree(truth, readings.a)
    gathered = gather_files(estimates, readings.b, only=only)
    with progress_bar("trees") as bar:
        scores = scored(
            tree,
            {each.name: each.trees for each in estimates_in(gathered, pool=pool, picked=estimates)},
            labels=labels,
            measures=measures_in(measure),
            rename=options.renames(rename),
            match=match,
            time_limit=time_limit,
            progress=bar,
        )
    outputs.deliver(scores)
    if require_proof:
        ranges = sum(len(each.bounds) for each in scores.estimates)
        reasons = [why for each in scores.estimates for why in each.reasons.values()]
        lacking = sum(why.evidence["cause"] != "undefined" for why in reasons)
        delivery.require_proof(
            f"{counted(count, 'value')} {agreeing(count, *how)}"
            for count, how in (
                (ranges, ("is a range", "are ranges")),
                (lacking, ("was not worked out", "were not worked out")),
            )
            if count
        )


def measures_in(given: list[str] | None) -> list[str] | None:
    return ",".join(given).split(",") if given else None
