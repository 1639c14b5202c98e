"""The public functions on two trees: each reads, prepares, solves, and hands back a result."""

from collections.abc import Callable, Mapping
from typing import Any

from regraft.base.budget import DEFAULT_TIME_LIMIT, STRAY_TIME_LIMIT, Budget, Progress
from regraft.base.errors import RegraftError
from regraft.formats import TreeLike, as_tree
from regraft.prepare import pair_of_forests, prepare
from regraft.prepare.spelling import checked_match
from regraft.results.comparison import Comparison, require_alternatives_count
from regraft.results.pairwise import compare_prepared
from regraft.results.permutation import PermutationResult, least_permutation
from regraft.results.rearrangement import ForestResult, RearrangementResult
from regraft.search.distances import checked_method, solve_forests
from regraft.solvers.permutation import Matcher


def compare(
    a: TreeLike,
    b: TreeLike,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    method: str = "auto",
    strict: bool = False,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    alternatives: int | None = None,
    measures: bool = False,
    chance: bool = False,
    stray_time_limit: float | None = None,
    one_deadline: bool = False,
    progress: Callable[[Progress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> Comparison:
    """Compare two trees, and return their agreement, distances, edits and the reasons for them.

    The distance is the least over all orders within clones and all pairings of repeated labels.
    If time runs out, the result holds the best script found and a proved lower bound. Check
    `rearrangement.exact` before calling its distance the distance.

    >>> comparison = compare("((KRAS)TP53)APC;", "(KRAS,TP53)APC;")
    >>> comparison.verdict, comparison.rearrangement.distance
    ('conflict', 1)
    >>> comparison.rearrangement.edits[0].labels
    ('KRAS',)

    Args:
        a, b: each a Tree, an anytree node, a Path, or tree text. A str is never a file name.
        time_limit: seconds for the search, or None for no limit.
        method: "auto"; "four-step" for the paper's linear-time approximation alone; or
            "fixed-order" for one assumed order and pairing, which may give a larger number.
        strict: refuse trees that need preparing, instead of preparing them.
        rename: `{old label: new label}`, applied to both trees first.
        match: "exact"; "variant" to ignore notation; or "gene" to compare by gene.
        alternatives: also look for this many other shortest scripts; 0 asks only if there are any.
        measures: also give the companion measures, such as ancestor-descendant and MP3.
        chance: also hold the distance against that of shuffled trees, in the time limit anew.
        stray_time_limit: where there are strays, at most so many seconds for the full count of
            changes, which is then mostly of them. The structure and the agreement keep theirs.
        one_deadline: the agreement, the structure and all else that is worked out on demand share
            `time_limit` with the count, instead of each getting it anew.
        progress: called with the bounds as they improve.
        cancel: polled often; once it returns True, the best result so far is returned.

    Raises:
        RegraftError: a tree cannot be read, is leaf-labelled, or shares no label with the other.
    """
    if alternatives is not None:
        require_alternatives_count(alternatives)
    stray_time_limit = Budget(stray_time_limit).time_limit
    trees = as_tree(a), as_tree(b)
    budget = Budget(time_limit, progress, cancel)
    fixed_order = checked_method(method) == "fixed-order"
    prepared = prepare(*trees, rename=rename, match=match, strict=strict, fixed_order=fixed_order)
    comparison = compare_prepared(
        prepared,
        budget,
        method,
        strict,
        checked_match(match),
        stray_time_limit=stray_time_limit,
        one_deadline=one_deadline,
    )
    if one_deadline and (chance or alternatives is not None):
        _ = comparison.structure, comparison.agreement  # before those take all the time
    if alternatives is not None:
        comparison = comparison.with_alternatives(
            alternatives, time_limit=budget.remaining, cancel=cancel
        )
    if measures:
        comparison = comparison._with(measures=_measures_of(comparison))
    return comparison.with_chance() if chance else comparison


def _measures_of(comparison: Comparison) -> dict[str, float | None]:
    """A bare figure cannot say that it is a range, so one that is not proved is None."""
    from regraft.measures.companions import companion_measures

    structure, agreement = comparison.structure, comparison.agreement
    return {
        **companion_measures(comparison.a, comparison.b),
        "structure": structure.distance if structure.exact else None,
        "omltd": 2 * len(agreement.exceptions) if agreement.exact else None,
    }


def compare_for_reader(
    a: TreeLike, b: TreeLike, *, time_limit: float | None = None, **options: Any
) -> Comparison:
    """`compare` for a terminal, a report, the editor or a chat, where someone is waiting.

    A `time_limit` of None means that the user set none; infinity, that there is to be none.
    """
    if time_limit is None:
        return compare(a, b, stray_time_limit=STRAY_TIME_LIMIT, **options)
    return compare(a, b, time_limit=time_limit, **options)


def rearrangement_distance(
    a: TreeLike,
    b: TreeLike,
    method: str = "auto",
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    strict: bool = False,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    alternatives: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> RearrangementResult:
    """The fewest relabelled nodes plus moved subtrees that turn one tree into the other.

    This is `compare(...).rearrangement`; the arguments and errors are the same. It is the d of
    Bernardini, Bonizzoni and Gawrychowski 2020, sections 1 and 2; "four-step" is their section 4.
    The problem is NP-hard (Bernardini et al. 2019), so `distance` is true only if `exact`.

    >>> rearrangement_distance("(((D)C)B)A;", "(((D)B)C)A;")
    <RearrangementResult: 2, exact>
    """
    return compare(
        a,
        b,
        time_limit=time_limit,
        method=method,
        strict=strict,
        rename=rename,
        match=match,
        alternatives=alternatives,
        progress=progress,
        cancel=cancel,
    ).rearrangement


def permutation_distance(
    a: TreeLike,
    b: TreeLike,
    method: str = "auto",
    *,
    matcher: Matcher | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    strict: bool = False,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
) -> PermutationResult:
    """The fewest labels to exchange so that one tree becomes another of the same shape.

    Returns the least over all orders within clones and all pairings of repeated labels, with its
    `permutation` and `trees`. The roots may differ.
    This is the paper's n - gamma (section 3), and "heavy-paths" is its Theorem 6.

    >>> permutation_distance("((C)B,D)A;", "((C)D,B)A;").cycles
    [['B', 'D']]

    Args:
        method: "auto", or "heavy-paths" for the paper's algorithm. The distance is the same.
            "fixed-order" takes one assumed order and pairing instead.
        time_limit: seconds for the search over pairings. If they run out, `exact` is False.
        matcher: the maximum-matching routine; Hopcroft-Karp by default.

    Raises:
        RegraftError: the prepared trees differ in shape, or as for `compare`.
    """
    trees, budget, fixed_order = (
        (as_tree(a), as_tree(b)),
        Budget(time_limit),
        method == "fixed-order",
    )
    prepared = prepare(
        *trees,
        rename=rename,
        match=match,
        strict=strict,
        common_root=False,
        fixed_order=fixed_order,
    )
    result = least_permutation(
        prepared, budget, method="auto" if fixed_order else method, matcher=matcher
    )
    if not result.defined:
        untried = "" if result.exact else " Not every pairing of the repeated labels was tried."
        raise RegraftError(
            f"{result.reason}{untried} The rearrangement distance works for any two shapes."
        )
    return result


def forest_distance(
    parents_a: Mapping[Any, Any],
    parents_b: Mapping[Any, Any],
    method: str = "auto",
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Callable[[Progress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> ForestResult:
    """The fewest relabelled nodes plus cuts after which no node has two different parents.

    This is the paper's d~ (section 2), on `{label: parent or None}`; on anchored trees it equals d
    (Lemma 9). It is not a metric: a forest without edges is at 0 from every forest. Nothing is
    prepared, and any label may be relabelled.

    >>> forest_distance({"x": None, "y": None, "z": "x"}, {"x": None, "y": None, "z": "y"}).cuts
    ['z']

    Raises:
        RegraftError: a mapping has a cycle, or the two have different labels.
    """
    budget = Budget(time_limit, progress, cancel)
    pair = pair_of_forests(parents_a, parents_b)
    return ForestResult(pair, solve_forests(pair, budget, method))
