"""`regraft consensus`."""

from pathlib import Path
from typing import Annotated

from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.base.errors import RegraftError, quoted
from regraft.base.files import require_writable, write_file
from regraft.cli import delivery, options
from regraft.cli.output import tell
from regraft.cli.parameters import Argument, Option
from regraft.formats import format_for_suffix, gather_files, write
from regraft.render.kinds import KINDS


def consensus(
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="Files of candidate trees of one tumour.")
    ],
    output: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="OUT",
            help="The tree (.nwk, .dot, .edges), a page (.html, .pdf, .md), the edges' support "
            "(.csv), or the whole result (.json). May be repeated.",
        ),
    ] = None,
    backbone: Annotated[
        Path | None, Option(metavar="OUT", help="Write the backbone's tree to this file.")
    ] = None,
    json: options.Json = False,
    measure: Annotated[
        str, Option(metavar="NAME", help="parent-child, or ancestor-descendant.")
    ] = "parent-child",
    share: Annotated[
        float,
        Option(metavar="S", help="The share of the weight that must agree on the backbone."),
    ] = 1.0,
    only: options.Only = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    require_proof: delivery.RequireProof = False,
    reading: options.HowToRead = options.AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    force: options.Force = False,
) -> None:
    """Build the tree nearest to many, and their backbone."""
    from regraft.api.consensus import consensus as consensus_of

    outputs = delivery.Delivery.checked(KINDS["consensus"].formats, output, json=json, force=force)
    if backbone:
        require_writable(backbone, force=force)
        if not format_for_suffix(backbone):
            raise RegraftError(f"End {quoted(backbone.name)} in .nwk, .dot, .edges or .json.")
    gathered = gather_files(files, reading, only=only)
    result = consensus_of(
        [each.tree for each in gathered],
        measure,
        share=share,
        tree_names=[each.name for each in gathered],
        rename=options.renames(rename),
        match=match,
        time_limit=time_limit,
    )

    for path in outputs.files:
        outputs.write(result, path)
    if backbone:
        if result.backbone.tree is None:
            raise RegraftError(f"{backbone} was not written. {result.backbone.summary}")
        text = write(result.backbone.tree, format_for_suffix(backbone) or "")
        write_file(backbone, text, force=force)
        tell(f"Wrote {backbone}.")
    outputs.show(result)
    if require_proof:
        proofs = {"the cost": result.exact, "the backbone's size": result.backbone.exact}
        delivery.require_proof(f"{what} is a range" for what, exact in proofs.items() if not exact)
