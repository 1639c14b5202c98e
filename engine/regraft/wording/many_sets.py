"""Sentences about one set of trees against another."""

from regraft.wording.many import amount_of, distance_name, percentage, why_no_value
from regraft.wording.phrases import agreeing, counted
from regraft.wording.registry import words

RELATION_WORDS = {
    "before": "comes before",
    "same-clone": "is in one clone with",
    "separate": "is on a separate branch from",
}
_VERDICTS = {
    "alike": "The two sets are alike: trees lie about as far apart between them as within each.",
    "different": "The two sets differ by more than each differs within itself.",
    "unknown": "It is not known whether the two sets differ by more than each does within itself.",
}

Bounds = list[float | None]


def mean_in_words(bounds: Bounds, measure: str) -> str:
    lower, upper = bounds
    return "not known" if lower is None or upper is None else amount_of(upper, lower, measure)


@words("sets-verdict")
def _verdict(*, verdict: str, by_spread: list[str], single: bool) -> str:
    if single:
        return "Each set holds only one distinct tree, so there is no spread to judge the gap by."
    if verdict == "overlapping":
        narrow, wide = by_spread
        return f"The trees of {narrow} lie within the spread of {wide}, which is the wider set."
    return _VERDICTS[verdict]


@words("sets-means")
def _means(
    *,
    measure: str,
    names: list[str],
    sample: int | None,
    within_a: Bounds,
    within_b: Bounds,
    between: Bounds,
) -> str:
    in_a, in_b, across = (mean_in_words(each, measure) for each in (within_a, within_b, between))
    opening = f"In a sample of {sample:,} trees, the" if sample else "The"
    return (
        f"{opening} mean {distance_name(measure)} from one set to the other is {across}. "
        f"Within {names[0]} it is {in_a}, and within {names[1]} it is {in_b}."
    )


@words("sets-shift")
def _shift(
    *,
    names: list[str],
    first: str,
    second: str,
    relation: str,
    probability_a: float,
    probability_b: float,
    tied: bool,
) -> str:
    said = (
        f"They differ most on whether {first} {RELATION_WORDS[relation]} {second}: "
        f"{percentage(probability_a)} in {names[0]}, and {percentage(probability_b)} in {names[1]}."
    )
    return f"{said} Other pairs differ as much." if tied else said


@words("sets-no-shift")
def _no_shift() -> str:
    return "No relation of two mutations that both sets have is 1% likelier in one than the other."


@words("sets-pairs-left-out")
def _pairs_left_out() -> str:
    return "Pairs of mutations were not compared: there are too many, or too little time was left."


@words("sets-no-test")
def _no_test() -> str:
    return (
        "Trees are drawn by weight, and two draws may be one tree. This is no test of "
        "significance: the trees of a Markov chain are not independent."
    )


@words("sets-few-trees")
def _few_trees(*, name: str, trees: int) -> str:
    return (
        f"{name} has only {counted(trees, 'tree')}. So small a sample understates the spread of "
        "its posterior, and two samples of one posterior may then look different."
    )


@words("sets-sampled")
def _sampled(*, measured: int, related: int, distinct: int) -> str:
    said = (
        f"The means are estimates, from {measured:,} of the {distinct:,} distinct trees, drawn by "
        "weight."
    )
    if not measured:
        said = "The work stopped before any sample of the trees had been measured."
    return f"{said} The probabilities are from {related:,} of them." if related < distinct else said


@words("sets-incomplete")
def _incomplete(*, reason: str, measure: str) -> str:
    return f"The means leave out pairs that have no distance, as {why_no_value(reason, measure)}."


@words("sets-labels-differ")
def _labels_differ(*, in_all: int, in_any: int, is_warned: bool) -> str:
    said = (
        "Two mutations' relation is counted in the trees that have both, and most measures leave "
        "out what only one tree has."
    )
    verb = agreeing(in_all, "is", "are")
    return (
        said
        if is_warned
        else f"Only {in_all:,} of the {in_any:,} labels {verb} in every tree. {said}"
    )
