"""Check the lower bound: by its witness, or else by proving it again."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from regraft.base.budget import Budget, SearchStopped
from regraft.verification.audit import Audit, Parents, children_of, require, require_equal
from regraft.verification.choices import Choices
from regraft.verification.clones import Place

TOO_HARD = "It has no short witness, and cannot be proved again within the limits."


def check_bounds(audit: Audit, choices: Choices, result: Mapping[str, Any], budget: Budget) -> int:
    """The greatest lower bound on the rearrangement distance that was confirmed."""
    figures = [result["link_and_cut"], result["permutation"]]
    figures += [figure.get("least") or {} for figure in figures]
    sizes = [result["approximation"]["size"], *(each.get("distance") for each in figures)]
    return check_lower_bound(audit, choices, result["rearrangement"], sizes, budget)


def check_lower_bound(
    audit: Audit,
    choices: Choices,
    script: Mapping[str, Any],
    other_sizes: list[int | None],
    budget: Budget,
) -> int:
    """How much of it was confirmed. `other_sizes` are those of any other scripts that are known."""
    lower_bound: int = script["lower_bound"]
    require(type(lower_bound) is int and lower_bound >= 0, "the lower bound is not a count")
    require_equal(script["exact"], lower_bound == script["distance"], "`exact`")
    known_sizes = [script["distance"], *other_sizes]
    require(
        all(size is None or lower_bound <= size for size in known_sizes),
        f"the lower bound {lower_bound:,} is above the size of a known script",
    )
    require_equal(script["bound"]["evidence"]["value"], lower_bound, "the value in `bound`")
    witnessed = _witnessed(choices, script["witness"])
    if script["bound"]["code"] != "bound-by-solver" and script["bound"] != script["witness"]:
        witnessed = max(witnessed, _witnessed(choices, script["bound"]))

    def claim(bound: int) -> str:
        return f"No script is smaller than {bound:,}{choices.scope}"

    if lower_bound <= witnessed:
        audit.checked.append(f"{claim(lower_bound)}: the witness holds.")
        return lower_bound
    try:
        is_refuted = choices.has_smaller(lower_bound, budget)
    except SearchStopped:
        audit.checked.append(f"{claim(witnessed)}: the witness holds.")
        audit.leave_main_claim(claim(lower_bound), TOO_HARD)
        return witnessed
    require(not is_refuted, f"the lower bound is {lower_bound:,}, but a smaller script exists")
    audit.checked.append(f"{claim(lower_bound)}: proved again from the definition.")
    return lower_bound


def _witnessed(choices: Choices, witness: Mapping[str, Any]) -> int:
    """The bound that the witness proves, which must be the one that it states."""
    code, evidence = witness["code"], witness["evidence"]
    a, b = choices.firm_edges
    together, apart = {"a": (a, b), "b": (b, a)}[evidence.get("tree", "a")]
    if code == "bound-none":
        value = 0
    elif code == "bound-family-partition":
        # The paper's Definition 10 and Lemma 13.
        pairs = {(a[child], b[child]) for child in evidence["children"]}
        require(
            len(pairs) == len(evidence["children"]) and all(_differ(*pair) for pair in pairs),
            "the witness's children do not each have their own pair of unequal parents",
        )
        value = (len(pairs) + 1) // 2
    elif code == "bound-scattered-families":
        value = _children_to_touch(together, apart, choices.audit.root, evidence["parents"])
    elif code == "bound-conflict":
        places = _firm_places(choices, evidence["units"])
        require(choices.given and choices.given.in_conflict(places), "the witness is no conflict")
        value = 1
    elif code == "bound-split-clones":
        value = _further_branches(choices, "ab".index(evidence["tree"]), evidence["groups"])
    else:
        # The paper's Definition 11 and Lemma 14.
        require_equal(code, "bound-migrations", "the kind of witness")
        siblings = evidence["pairs"]
        require(
            len({node for pair in siblings for node in pair}) == 2 * len(siblings)
            and all(
                together[x] == together[y] is not None and _differ(apart[x], apart[y])
                for x, y in siblings
            ),
            "the witness's pairs are not disjoint pairs of siblings in one tree only",
        )
        value = len(siblings)
    require_equal(evidence["value"], value, "what the witness proves")
    return value


def _differ(one: str | None, other: str | None) -> bool:
    return None not in (one, other) and one != other


def _children_to_touch(together: Parents, apart: Parents, root: str, parents: list[str]) -> int:
    children = children_of(together)
    require(
        len(set(parents)) == len(parents) and all(parent in together for parent in parents),
        "the witness's parents are not distinct nodes",
    )
    count = 0
    for parent in parents:
        groups = Counter(apart[child] for child in children[parent] if apart[child] is not None)
        may_stay = (n for to, n in groups.items() if _may_map(parent, to, root))
        count += groups.total() - max(may_stay, default=0)
    return count


def _may_map(node: str, to: str, root: str) -> bool:
    """A permutation sends the root to itself, and nothing else to it."""
    return to == root if node == root else to != root


def _firm_places(choices: Choices, units: list[str]) -> list[Place]:
    places = [choices.places[unit] for unit in units]
    require(
        choices.given and len(set(places)) == len(places) and choices.given.firm.issuperset(places),
        "the witness's units are not distinct, or not there under every pairing",
    )
    return places


def _further_branches(choices: Choices, side: int, groups: list[list[str]]) -> int:
    """A chain that is cut k times leaves k + 1 paths, and each keeps at most one of a group."""
    clones = set()
    for group in groups:
        places = _firm_places(choices, group)
        assert choices.given
        starts, ends = choices.given.trees[1 - side].spans
        nodes = sorted((place[1 - side] for place in places), key=starts.__getitem__)
        require(
            len({place[side] for place in places}) == 1
            and places[0][side] not in clones
            and all(ends[one] <= starts[other] for one, other in pairwise(nodes)),
            "the witness's groups are not each of one clone, on separate branches",
        )
        clones.add(places[0][side])
    return sum(len(group) - 1 for group in groups)
