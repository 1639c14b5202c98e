"""`regraft compare` and `regraft demo`."""

from typing import Annotated

from regraft import examples
from regraft.api import comparing as api
from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.cli import options
from regraft.cli.output import print_json, search_status, tell
from regraft.cli.parameters import Option
from regraft.wording.options import OPTIONS

Explain = Annotated[bool, Option("--explain", **OPTIONS["explain"])]


def compare(
    a: options.TreeA,
    b: options.TreeB,
    json: options.Json = False,
    explain: Explain = False,
    alternatives: options.Alternatives = None,
    measures: options.Measures = False,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    method: options.Method = "auto",
    readings: options.HowToReadBoth = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    strict: options.Strict = False,
) -> None:
    """Compare two trees: the distances, the edits, and why."""
    with search_status() as progress:
        comparison = api.compare(
            *options.read_pair(a, b, readings),
            time_limit=time_limit,
            method=method,
            strict=strict,
            rename=options.renames(rename),
            match=match,
            alternatives=alternatives,
            measures=measures,
            progress=progress,
        )
    if json:
        print_json(comparison.to_dict())
    else:
        from regraft.render.terminal import print_comparison

        folders = options.by_folders(a, b, comparison.a, comparison.b)
        print_comparison(comparison, explain=explain, names=folders)


def demo(
    json: options.Json = False,
    explain: Explain = False,
) -> None:
    """Compare two synthetic example trees."""
    tell("Comparing two synthetic trees (not from a patient). For your own: regraft compare A B\n")
    compare(str(examples.FIRST), str(examples.SECOND), json=json, explain=explain)
