"""The first sentences on many trees of one tumour: its mutations, its cells, and the odd tree."""

from typing import Any

from regraft.wording.findings_cells import MANY_CELLS, ShareRange, of_cells
from regraft.wording.many import amount_of, distance_name, tree_called, trees_counted
from regraft.wording.phrases import Group, agreeing, capital, counted, listed, names, opening
from regraft.wording.registry import words
from regraft.wording.shares import percent

_FEW_CELLS = 0.05
_MOST_NAMED = 8
_IN_SOME = {
    "has": "in only some trees",
    "loses": "lost in some tree",
    "repeats": "gained more than once in some tree",
}


def of_weight(weight: float) -> str:
    """A share of the weight, which reads as all, or as none, only if that is so."""
    if 0 < weight < 0.0005:
        return "under 0.1%"
    return "over 99.9%" if 0.9995 <= weight < 1 else percent(weight)


def how_many(weight: float, trees: int, weighted: bool) -> str:
    """`all 3 trees`, `2 of the 3 trees` or `98.9% of the weight`."""
    if weight == 1:
        return {1: "the one tree", 2: "both trees"}.get(trees, f"all {trees:,} trees")
    if weighted:
        return f"{of_weight(weight)} of the weight"
    return f"{round(weight * trees):,} of the {trees:,} trees"


def _in_cells(shares: ShareRange | None) -> str:
    return f", in {of_cells(shares)}" if shares else ""


@words("many-no-shares")
def _no_shares() -> str:
    return "Shares of cells are not given, so it is not known which mutations are clonal."


@words("many-clonal")
def _clonal(
    *,
    threshold: float,
    subject: Group | None,
    shares: ShareRange | None,
    weight: float,
    some: bool,
    trees: int,
    of: int,
    weighted: bool,
) -> str:
    basis = f" Only {trees:,} of the {of:,} trees {agreeing(trees, 'gives', 'give')} shares."
    meaning = f"Clonal means in at least {100 * threshold:g}% of the tumour cells of every sample."
    if subject:
        where = how_many(weight, trees, weighted)
        if weight < 1 and not where.startswith("over") and subject["count"] > 1:
            where = f"at least {where}"
        said = f"Clonal in {where}: {names(subject, _MOST_NAMED)}{_in_cells(shares)}."
    elif some:
        said = "The trees do not agree that any mutation is clonal."
    else:
        said = "No mutation is likely to be clonal." if weight else "No mutation is clonal."
    return f"{said} {meaning}{basis if trees < of else ''}"


@words("many-clonal-in-some")
def _clonal_in_some(*, each: list[dict[str, Any]], more: int, trees: int, weighted: bool) -> str:
    if not each:
        return f"Besides, {counted(more, 'scattered mutation')} are clonal in some trees only."
    clauses = [
        f"{names(x['subject'])} in {how_many(x['weight'], trees, weighted)}{_in_cells(x['shares'])}"
        for x in each
    ]
    if more:
        clauses.append(f"and {counted(more, 'other')}")
    return f"Clonal in some trees only: {'; '.join(clauses)}."


@words("many-earliest")
def _earliest(
    *, subject: Group | None, weight: float, repeats: bool, trees: int, weighted: bool
) -> str:
    if subject is None:
        return (
            "No mutation is the earliest in any tree: each tree starts with several branches, or "
            "with mutations that arise again elsewhere."
        )
    verb = agreeing(subject["count"], "is", "are each" if weight < 1 else "are")
    place = "the earliest clone, and nowhere else," if repeats else "the earliest clone"
    said = f"{opening(subject)} {verb} in {place} in {how_many(weight, trees, weighted)}"
    return f"{said}." if weight > 0.5 + 1e-9 else f"{said}, and no mutation more often."


@words("many-before-branching")
def _before_branching(*, subject: Group, weight: float, trees: int, weighted: bool) -> str:
    where = how_many(weight, trees, weighted)
    if weight < 1 and not where.startswith("over"):
        where = f"at least {where}"
    return f"Before any branching in {where}: {names(subject, _MOST_NAMED)}."


@words("many-in-some")
def _in_some(
    *,
    verb: str,
    subject: Group,
    holders: list[str],
    weight: float,
    shares: ShareRange | None,
    trees: int,
    weighted: bool,
) -> str:
    what = names(subject, _MOST_NAMED // 2)
    where = how_many(weight, trees, weighted)
    if holders and weight < 1:
        who, several = f"Only {listed(list(map(tree_called, holders)))}", len(holders) > 1
    elif weighted and weight < 1:
        who, several = f"Trees with {where}", True
    else:
        who, several = capital(where), round(weight * trees) > 1
    if subject["count"] > 1 and not holders and weight < 1:  # they need not be the same trees
        what = f"each of {what}"
    if verb == "repeats":
        return f"{who} {'gain' if several else 'gains'} {what} more than once."
    if verb == "loses":
        return f"{who} {'lose' if several else 'loses'} {what} again{_in_cells(shares)}."
    return f"{who} {'have' if several else 'has'} {what}{_in_cells(shares)}."


@words("many-in-some-more")
def _in_some_more(*, verb: str, count: int) -> str:
    what = _IN_SOME[verb]
    return f"{counted(count, 'more mutation')} {agreeing(count, 'is', 'are')} {what}."


@words("many-unsettled")
def _unsettled(
    *,
    subject: Group,
    title: str | None,
    shares: ShareRange | None,
    parents: list[list[Any]],
    trees: int,
    weighted: bool,
) -> str:
    (first, weight), *others = (each for each in parents if each[1] >= 0.005)
    places = [f"directly under {first} in {how_many(weight, trees, weighted)}"]
    places += [
        f"under {name} in {of_weight(x) if weighted else round(x * trees)}" for name, x in others
    ]
    who = f"{title} ({counted(subject['count'], 'mutation')})" if title else names(subject)
    return f"Least settled is the place of {who}{_in_cells(shares)}: {listed(places)}."


@words("many-not-highlighted")
def _not_highlighted(*, genes: list[str], count: int) -> str:
    return f"No tree has a mutation by the name of {listed(genes, total=count)}."


def _touches(most: float) -> str:
    if most < _FEW_CELLS:
        return "few cells"
    return "many cells" if most >= MANY_CELLS else "some cells"


def _up_to(share: float, samples: int) -> str:
    figure = percent(share)
    if figure[0].isdigit():
        figure = f"up to {figure}"
    return f"{figure} of the cells{' of a sample' if samples > 1 else ''}"


@words("many-disputed")
def _disputed(*, most: float, names: list[str], samples: int, left_out: int) -> str:
    rest = f" For {counted(left_out, 'pair')} of trees it is not known." if left_out else ""
    if not most:
        return f"No cells were found to be disputed.{rest}" if rest else "No cells are disputed."
    return (
        f"The disagreement touches {_touches(most)}: {_up_to(most, samples)}, between "
        f"{tree_called(names[0])} and {tree_called(names[1])}.{rest}"
    )


@words("many-disputed-centre")
def _disputed_centre(
    *,
    median: float,
    most: float,
    names: list[str],
    samples: int,
    rivals: int,
    others: int,
    weight: float,
    weighted: bool,
) -> str:
    which = "the other trees"
    if rivals < others and weighted:
        which = f"the {rivals:,} heaviest others ({of_weight(weight)} of the weight)"
    elif rivals < others:
        which = f"a sample of {rivals:,} others"
    opening = f"Between the central tree and {which}, the disagreement"
    if not most:
        return f"{opening} leaves no cells in dispute."
    where = " of the sample most affected" if samples > 1 else ""
    return (
        f"{opening} typically touches {_touches(median) if median else 'no cells'}: "
        f"{percent(median)} of the cells{where}. The most is {percent(most)}, with "
        f"{tree_called(names[1])}."
    )


@words("many-disputed-unknown")
def _disputed_unknown() -> str:
    return "How many cells the disagreement touches could not be worked out in the time."


@words("odd-tree")
def _odd_tree(
    *,
    measure: str,
    name: str,
    to_others: list[float],
    among: float,
    weight: float | None,
    is_announced: bool = False,
) -> str:
    weighs = "" if weight is None else f" It has {of_weight(weight)} of the weight."
    whose = f"The odd tree out is {tree_called(name)}: its {distance_name(measure)}"
    if is_announced:
        whose = f"The {distance_name(measure)} from {tree_called(name)}"
    return (
        f"{whose} to each other tree "
        f"is {amount_of(to_others[1], to_others[0], measure)}, and among those it is "
        f"{'at most ' if among else ''}{amount_of(among, among, measure)}.{weighs}"
    )


@words("no-odd-tree")
def _no_odd_tree(*, measure: str, names: list[str], apart: list[float], proved: bool) -> str:
    return (
        f"No tree is {'' if proved else 'shown to be '}the odd one out. "
        f"Farthest apart are {tree_called(names[0])} and {tree_called(names[1])}: their "
        f"{distance_name(measure)} is {amount_of(apart[1], apart[0], measure)}."
    )


@words("mutations-key")
def _mutations_key(
    *, by_tree: bool, weighted: bool, shares: bool, samples: bool, left_out: int
) -> str:
    said = []
    if not by_tree:
        whose = "posterior weight" if weighted else "trees"
        said.append(f"Percentages are of the {whose}" + (", but for the cells." if shares else "."))
        said.append("Earliest means gained once, in the sole first clone.")
    if shares:
        cover = "" if by_tree else f", in the middle 95% of the {'weight' if weighted else 'trees'}"
        span = ", from the poorest sample to the richest" if samples else ""
        said.append(f"Shares are of the tumour cells that carry it{span}{cover}.")
    if by_tree and not shares:
        said.append("Under means directly under.")
    if left_out:
        said.append(
            f"{counted(left_out, 'more mutation')} {agreeing(left_out, 'is', 'are')} not shown."
        )
    return " ".join(said)


@words("no-rival-named")
def _no_rival_named() -> str:
    return (
        "A dash: no rival stands out. Other trees may lack the node, or group its labels otherwise."
    )


@words("many-counted")
def _counted(*, trees: int, distinct: int, weighted: bool) -> str:
    if distinct == 1:
        return f"All {trees:,} trees are the same." if trees > 1 else ""
    how = "by its posterior weight" if weighted else "once"
    return (
        f"There are {trees_counted(trees, distinct)}, and each counts {how}." if trees > 1 else ""
    )


def _the_trees(trees: int) -> str:
    return "The two trees" if trees == 2 else f"The {trees:,} trees"


@words("many-compatible")
def _compatible(*, trees: int, structure: bool) -> str:
    if structure:
        return f"{_the_trees(trees)} are compatible, apart from scattered mutations."
    return f"{_the_trees(trees)} are compatible: no two are in conflict."


@words("many-in-conflict")
def _in_conflict(*, trees: int, structure: bool, most: float | None) -> str:
    said = f"{_the_trees(trees)} are in conflict{' over whole clones' if structure else ''}"
    return f"{said}, which touches {_touches(most)}." if most else f"{said}."


@words("many-against-centre")
def _against_centre(
    *,
    median: float | None,
    weight: float,
    weighted: bool,
    at_least: bool,
    trees: int,
    structure: bool,
) -> str:
    who = how_many(weight, trees, weighted)
    if at_least and not who.startswith("over"):
        who = f"at least {who}"
    verb = "is" if not weighted and round(weight * trees) == 1 else "are"
    who = f"Trees with {who}" if weighted else capital(who)
    said = f"{who} {verb} in conflict with the central one"
    if structure:
        said += " over whole clones"
    if not median:
        return f"{said}."
    return f"{said}, and the conflict typically touches {_touches(median)}."


@words("clones-numbered-as")
def _numbered_as(*, name: str) -> str:
    return (
        f"Clones have the numbers that they have in {tree_called(name)}. Each stands for those of "
        "its mutations that every tree keeps together."
    )


@words("many-same-mutations")
def _same_mutations() -> str:
    return "Every tree has the same mutations, and none is lost again."
