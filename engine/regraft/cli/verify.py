"""`regraft verify`."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.cli import delivery, options
from regraft.cli.output import print_json, say
from regraft.cli.parameters import Argument, Option
from regraft.verification import Verification
from regraft.verification import verify as verify_result
from regraft.verification.saved import REPORT_CHECKED, REPORT_NOT_CHECKED, load_result


def verify(
    result: Annotated[
        Path, Argument(metavar="RESULT", help="A saved `compare --json`, or an HTML report.")
    ],
    json: Annotated[bool, Option("--json", help="Print what was checked as JSON.")] = False,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    require_proof: delivery.RequireProof = False,
) -> None:
    """Check a saved comparison or report afresh.

    The code that checks shares nothing with the solvers.
    """
    saved, is_report = load_result(result)
    found = verify_result(saved, time_limit=time_limit)
    if is_report:
        found = replace(
            found,
            checked=[*found.checked, REPORT_CHECKED],
            not_checked=[*found.not_checked, REPORT_NOT_CHECKED],
        )
    if json:
        print_json(asdict(found))
    else:
        _print(found, result)
    if require_proof:
        delivery.require_proof(found.unproved)


def _print(found: Verification, path: Path) -> None:
    if found.main_not_checked:
        claims = "; ".join(f"{claim[0].lower()}{claim[1:]}" for claim in found.main_not_checked)
        say(f"A main claim of {path} was not checked: {claims}.")
        say("No false claim was found in the rest.")
    else:
        say(f"No false claim was found in {path}.")
    for heading, listed in (("Checked:", found.checked), ("Not checked:", found.not_checked)):
        say()
        say(heading)
        for claim in listed:
            say(f"  - {claim}")
