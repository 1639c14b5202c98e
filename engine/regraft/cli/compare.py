"""`regraft compare` and `regraft demo`, and what `regraft report` shares with them."""

from collections.abc import Sequence
from typing import Annotated

from regraft import examples
from regraft.api import comparing as api
from regraft.base.budget import DEFAULT_TIME_LIMIT
from regraft.cli import delivery, options
from regraft.cli.output import search_status, tell
from regraft.cli.parameters import Option
from regraft.formats import split_selector
from regraft.model.shares import CLONAL, checked_threshold
from regraft.model.tree import Tree
from regraft.results.comparison import Comparison
from regraft.wording.options import OPTIONS

Explain = Annotated[bool, Option("--explain", **OPTIONS["explain"])]
Highlight = Annotated[list[str] | None, Option("--highlight", **OPTIONS["highlight"])]
Clonal = Annotated[float, Option("--clonal", **OPTIONS["clonal"])]
Chance = Annotated[bool, Option("--chance", **OPTIONS["chance"])]
TimeLimit = Annotated[float | None, Option("--time-limit", **OPTIONS["time-limit-auto"])]


def compare(
    a: options.TreeA,
    b: options.TreeB,
    json: options.Json = False,
    explain: Explain = False,
    highlight: Highlight = None,
    clonal: Clonal = CLONAL,
    chance: Chance = False,
    alternatives: options.Alternatives = None,
    measures: options.Measures = False,
    time_limit: TimeLimit = None,
    require_proof: delivery.RequireProof = False,
    method: options.Method = "auto",
    readings: options.HowToReadBoth = options.BOTH_AS_FOUND,
    rename: options.Rename = None,
    match: options.Match = "exact",
    strict: options.Strict = False,
) -> None:
    """Compare two trees: clones, cells, distances, and why."""
    checked_threshold(clonal)
    trees = options.read_pair(a, b, readings)
    if json and time_limit is None:  # a program waits for the full count
        time_limit = DEFAULT_TIME_LIMIT
    with search_status() as progress:
        comparison = api.compare_for_reader(
            *trees,
            time_limit=time_limit,
            one_deadline=True,
            method=method,
            strict=strict,
            rename=options.renames(rename),
            match=match,
            alternatives=alternatives,
            measures=measures,
            chance=chance,
            progress=progress,
        )
    delivery.Delivery.checked((), None, json=json).show(
        comparison,
        explain=explain,
        highlight=",".join(highlight or ()),
        clonal=clonal,
        tree_names=names_of(a, b, trees),
        posterior=posterior_of(a, b, trees, readings) if chance and not json else (),
    )
    if require_proof:
        delivery.require_proof(not_proved(comparison, chance=chance))


def names_of(a: str, b: str, trees: tuple[Tree, Tree]) -> tuple[str, str] | None:
    """Where the trees' own names and files do not tell them apart, what was typed does."""
    first, second = trees
    (file, one), (other_file, other) = split_selector(a), split_selector(b)
    if file == other_file and first.name == second.name and one != other:
        return f"tree #{one}", f"tree #{other}"
    return options.by_folders(a, b, first, second)


def posterior_of(
    a: str, b: str, trees: tuple[Tree, Tree], readings: options.Readings
) -> Sequence[Tree]:
    """All the trees of the file that both came from, if they are candidates for one tumour."""
    first, second = trees
    if a == b or first.source != second.source:  # the usual case, which need load no more
        return ()
    from regraft.many import usual

    return usual.posterior_of(first, second, lambda: readings.a.read(split_selector(a)[0]))


def not_proved(comparison: Comparison, *, chance: bool) -> list[str]:
    """What stands in the way of --require-proof."""
    proved = {
        "the rearrangement distance": comparison.rearrangement.exact,
        "the structure distance": not comparison.has_strays or comparison.structure.exact,
        "the agreement": comparison.agreement.exact,
        "the comparison with chance": not chance or comparison.chance().exact,
    }
    return [f"{name} is not proved" for name, is_proved in proved.items() if not is_proved]


def demo(
    json: options.Json = False,
    explain: Explain = False,
) -> None:
    """Compare two synthetic example trees."""
    tell("Comparing two synthetic trees (not from a patient). For your own: regraft compare A B\n")
    compare(str(examples.FIRST), str(examples.SECOND), json=json, explain=explain)
