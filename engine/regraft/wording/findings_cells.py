"""Sentences on how many of the tumour's cells something concerns. None implies an order in time."""

from collections.abc import Mapping, Sequence
from typing import Any

from regraft.wording.clones import Clone, clone_in_full, clone_of_tree, clone_with_gene
from regraft.wording.phrases import Group, agreeing, capital, counted, listed, names
from regraft.wording.registry import words
from regraft.wording.shares import percent

# From this share of the cells, a mutation that only one tree has, or loses, is a finding.
MANY_CELLS = 0.1
# So is a mutation whose shares in the two trees are this far apart.
LARGE_DIFFERENCE = 0.2

# {"least", "most", "samples": how many}
ShareRange = Mapping[str, Any]

_FEW_CELLS = 0.05
_MOST_NAMED = 8


def share_range(shares: ShareRange) -> str:
    """`5.4%`; over several samples, `13.0% to 18.5%` or `up to 0.2%`."""
    least, most = percent(shares["least"]), percent(shares["most"])
    if least == most:
        return most
    return f"{least} to {most}" if shares["least"] >= 0.001 else f"up to {most}"


def of_cells(shares: ShareRange) -> str:
    """`5.4% of the cells`, or `13.0% to 18.5% of the cells (by sample)`."""
    figures = share_range(shares)
    if shares["samples"] == 1:
        return f"{figures} of the cells"
    if figures == percent(shares["most"]):
        return f"{figures} of the cells of every sample"
    return f"{figures} of the cells (by sample)"


@words("disputed-cells")
def _disputed_cells(*, trees: list[str], shares: list[ShareRange | None], scatter: bool) -> str:
    given = [(tree, share) for tree, share in zip(trees, shares, strict=True) if share]
    start = "The disagreement on clones" if scatter else "The disagreement"
    most = max(share["most"] for _, share in given)
    if not most:
        whose = " or ".join(tree for tree, _ in given)
        if scatter:
            return f"Strays aside, no cells of {whose} are in dispute."
        return f"{start} touches no cells of {whose}."
    (tree, share), *other = given
    figures = f"{of_cells(share)} in {tree}"
    if other and share_range(other[0][1]) == share_range(share):
        figures = f"{of_cells(share)}, in either tree"
    elif other:
        figures += f", and {share_range(other[0][1])} in {other[0][0]}"
    if most < _FEW_CELLS:
        return f"{start} touches few cells: {figures}."
    if most < MANY_CELLS:
        return f"{start} touches {figures}."
    some = " in some samples" if all(x["least"] < MANY_CELLS for _, x in given) else ""
    return f"{start} touches many cells{some}: {figures}."


@words("finding-cells")
def _cells(*, most: float, several: bool) -> str:
    return f"Up to {percent(most)}" if several and most >= 0.001 else capital(percent(most))


def notable_clause(
    trees: Sequence[str],
    *,
    kind: str,
    subject: Group,
    side: int,
    shares: list[Any],
    respelt: Group | None,
    called: Mapping[str, Any] | None = None,
) -> str:
    """As in "only B has FLT3-ITD, in 52.5% of the cells". It starts with no mutation's name."""
    if kind == "share":
        what = names(subject)
        if called:
            whose = None if called["side"] is None else trees[called["side"]]
            what = clone_of_tree(called["clone"], whose)
        return (
            f"the share of {what} differs: {of_cells(shares[0])} in {trees[0]}, and "
            f"{share_range(shares[1])} in {trees[1]}"
        )
    cells = f", in {of_cells(shares[side])}" if shares[side] else ""
    if kind == "lost":
        return f"only {trees[side]} loses {names(subject)}{cells}"
    like = f" ({trees[1 - side]} has {names(respelt)}, which may be the same)" if respelt else ""
    return f"only {trees[side]} has {names(subject)}{cells}{like}"


@words("notable")
def _notable(*, trees: list[str], notable: dict[str, Any]) -> str:
    return f"{capital(notable_clause(trees, **notable))}."


@words("notable-more")
def _notable_more(*, count: int) -> str:
    return f"There {agreeing(count, 'is', 'are')} {counted(count, 'more such difference')}."


@words("finding-lost")
def _lost(*, trees: list[str], subject: Group, most: float | None) -> str:
    each = "each " if subject["count"] > 1 else ""
    cells = "" if most is None else f", {each}in at most {percent(most)} of the cells"
    shown = subject.get("names", subject["labels"])
    return f"Only {trees[0]} loses {listed(shown, len(shown), subject['count'])}{cells}."


@words("finding-clonal")
def _clonal(
    *, trees: list[str], subject: Group, least: float, most: float, elsewhere: ShareRange | None
) -> str:
    """`elsewhere` are their shares in the other tree, if it has shares and they are not clonal."""
    where = "both trees" if trees[1:] else trees[0]
    said = f"{names(subject, _MOST_NAMED)}, {_in_cells(least, most)}"
    if elsewhere is None:
        return f"Clonal in {where}: {said}."
    other = share_range(elsewhere) if elsewhere["most"] else "none"
    return f"Clonal in {where} only: {said}, against {other} in the other tree."


@words("finding-clonal-clones")
def _clonal_clones(
    *,
    trees: list[str],
    clones: list[Clone],
    count: int,
    mutations: int,
    whole: bool,
    least: float,
    most: float,
) -> str:
    named = listed(list(map(clone_in_full, clones)), total=count)
    part = "" if whole else f"{counted(mutations, 'mutation')} of "
    return f"Clonal in {trees[0]}: {part}{named}, {_in_cells(least, most)}."


@words("finding-clonal-alike")
def _clonal_alike(*, clones: list[Clone], in_one: int, least: float, most: float) -> str:
    named = listed(list(map(clone_with_gene, clones)))
    verb = agreeing(in_one, "is", "are")
    rest = f" But {counted(in_one, 'mutation')} {verb} clonal in only one tree." if in_one else ""
    return f"Clonal in both trees: {named}, {_in_cells(least, most)}.{rest}"


def _in_cells(least: float, most: float) -> str:
    return f"in {share_range({'least': least, 'most': most})} of the cells"


@words("finding-none-clonal")
def _none_clonal(*, trees: list[str]) -> str:
    return f"No mutation is clonal in {'either tree' if trees[1:] else trees[0]}."


@words("finding-no-shares")
def _no_shares(*, trees: list[str]) -> str:
    if trees[1:]:
        return "Shares of cells are not given, so it is not known which mutations are clonal."
    return f"Shares of cells are not given for {trees[0]}."


@words("finding-subclonal")
def _subclonal(*, trees: list[str], subject: Group, shares: ShareRange) -> str:
    return (
        f"Not all that comes before any branching is clonal: in {trees[0]}, {names(subject)} "
        f"{agreeing(subject['count'], 'is', 'are')} in {of_cells(shares)}."
    )


def gene_share(shares: Mapping[str, Any]) -> str:
    """A share range, with "clonal", and with "each" sample's name and figure if there are few."""
    each = [f"{percent(share)} in {sample}" for sample, share in shares["each"]]
    figures = listed(each) if each[1:] else f"in {of_cells(shares)}"
    if shares["clonal"] is None:  # a loss
        return capital(figures)
    if in_all := shares.get("all_copies"):
        figures += f" (all copies together: {share_range(in_all)})"
    return f"{'Clonal' if shares['clonal'] else 'Not clonal'}: {figures}"
