"""Sentences for the edits, for each label's fate, and for the lower bound."""

from regraft.wording.phrases import ORDINAL, OTHER, agreeing, counted, listed
from regraft.wording.registry import words

_ASSUMED = " This touches an assumed order."
_LONGEST_CYCLE_SPELT_OUT = 25

_SOLVER_STAGES = {
    "sparse-relaxation": "by solving an easier problem whose answer is never larger",
    "moves-only": "by an exact search over the orders within clones",
    "pairings": "by a search over the ways to pair the copies of repeated labels",
    "exact-search": "by an exact search over all relabellings",
}


@words("relabel")
def _relabel(*, cycle: list[str], assumed: bool) -> str:
    if len(cycle) == 2:
        what = f"Swap {cycle[0]} and {cycle[1]}"
    else:
        shown = cycle[:_LONGEST_CYCLE_SPELT_OUT]
        rest = [f"{len(cycle) - len(shown):,} more"] if len(shown) < len(cycle) else []
        what = f"Relabel each as the next: {' → '.join([*shown, *rest, cycle[0]])}"
    return f"{what} ({len(cycle):,} changes).{_ASSUMED if assumed else ''}"


@words("move")
def _move(
    *,
    node: str,
    source: str,
    target: str,
    after_relabelling: bool,
    assumed: bool,
    same_clone_a: bool = False,
    same_clone_b: bool = False,
    between_a: str | None = None,
    between_b: str | None = None,
) -> str:
    origin = f"out of the clone of {source}" if same_clone_a else f"from under {source}"
    left = ", where the relabelling left it," if after_relabelling else ""
    goal = f"into the clone of {target}" if same_clone_b else f"to under {target}"
    skipped = "".join(
        f" In the {ORDINAL[tree]} tree {label}, which is set aside, lies in between."
        for tree, label in (("a", between_a), ("b", between_b))
        if label is not None
    )
    return f"Move {node} {origin}{left} {goal}.{skipped}{_ASSUMED if assumed else ''}"


def _parents(parent_a: str, parent_b: str, assumed_in: list[str]) -> str:
    where = "each" if len(assumed_in) > 1 else "".join(f"the {ORDINAL[x]}" for x in assumed_in)
    doubt = f" (once the clones of {where} are put in order)" if assumed_in else ""
    if parent_a == parent_b:
        return f"Its parent is {parent_a} in both trees{doubt}"
    return f"Its parent is {parent_a} in the first tree and {parent_b} in the second{doubt}"


@words("fate-root")
def _fate_root(*, label: str) -> str:
    return f"{label} is conserved: it is the common root, which no edit may touch."


@words("fate-conserved")
def _fate_conserved(*, label: str, parent_a: str, parent_b: str, assumed_in: list[str]) -> str:
    parents = _parents(parent_a, parent_b, assumed_in)
    return f"{label} is conserved. {parents}, and no edit touches it."


@words("fate-follows-parent")
def _fate_follows_parent(*, label: str, parent_a: str, parent_b: str, assumed_in: list[str]) -> str:
    return (
        f"{label} is conserved. {_parents(parent_a, parent_b, assumed_in)}, but {parent_a} is "
        f"relabelled as {parent_b}, so it needs no edit of its own."
    )


@words("fate-moved")
def _fate_moved(
    *, label: str, parent_a: str, parent_b: str, assumed_in: list[str], edit: int
) -> str:
    because = f", but the relabelling puts {parent_a} elsewhere" if parent_a == parent_b else ""
    return f"{label} is moved (edit {edit}). {_parents(parent_a, parent_b, assumed_in)}{because}."


@words("fate-relabelled")
def _fate_relabelled(
    *,
    label: str,
    parent_a: str,
    parent_b: str,
    assumed_in: list[str],
    place_of: str,
    edits: list[int],
) -> str:
    return (
        f"{label} is relabelled (edit {edits[0]}): it takes the place that {place_of} has in the "
        f"first tree. {_parents(parent_a, parent_b, assumed_in)}."
    )


@words("fate-relabelled-and-moved")
def _fate_relabelled_and_moved(
    *,
    label: str,
    parent_a: str,
    parent_b: str,
    assumed_in: list[str],
    place_of: str,
    edits: list[int],
) -> str:
    return (
        f"{label} is relabelled and moved: it takes the place that {place_of} has in the first "
        f"tree (edit {edits[0]}), then moves (edit {edits[1]}). "
        f"{_parents(parent_a, parent_b, assumed_in)}."
    )


@words("fate-set-aside")
def _fate_set_aside(*, label: str, tree: str) -> str:
    return f"{label} is only in the {ORDINAL[tree]} tree, so it was set aside and not compared."


@words("order-unknown")
def _order_unknown(*, label: str, gains: int) -> str:
    return f"unknown, as {label} is {'gained more than once' if gains else 'not gained'}"


def _at_least(value: int) -> str:
    return f"At least {counted(value, 'change')} {agreeing(value, 'is', 'are')} needed"


@words("bound-family-partition")
def _bound_family_partition(*, value: int, children: list[str]) -> str:
    if not children:
        return (
            "No change is needed: no node has one parent in the first tree and another in the "
            "second."
        )
    if len(children) == 1:
        return f"{_at_least(value)}: {children[0]} has different parents in the two trees."
    return (
        f"{_at_least(value)}: {listed(children)} change parent, each between a different pair of "
        f"parents, and one change mends at most two of these {len(children):,} pairs."
    )


@words("bound-migrations")
def _bound_migrations(*, value: int, tree: str, pairs: list[list[str]]) -> str:
    named = listed([f"({first}, {second})" for first, second in pairs[:6]], total=len(pairs))
    return (
        f"{_at_least(value)}: the pairs {named} are siblings in the {ORDINAL[tree]} tree but not "
        f"in the {ORDINAL[OTHER[tree]]}, and each pair needs a change of its own."
    )


@words("bound-scattered-families")
def _bound_scattered_families(
    *, value: int, tree: str, parents: list[str], forests: bool = False
) -> str:
    at_root = ", and a node that is left alone neither joins nor leaves the root's children"
    return (
        f"{_at_least(value)}: {value:,} of the children that {listed(parents)} "
        f"{agreeing(len(parents), 'has', 'have')} in the {ORDINAL[tree]} tree must be relabelled "
        f"or moved, as siblings that are left alone stay siblings{'' if forests else at_root}."
    )


@words("bound-split-clones")
def _bound_split_clones(*, value: int, tree: str, groups: list[list[str]]) -> str:
    named = listed([f"({listed(group)})" for group in groups[:6]], total=len(groups))
    return (
        f"{_at_least(value)}: the labels {named} share a clone in the {ORDINAL[tree]} tree but lie "
        f"on separate branches in the {ORDINAL[OTHER[tree]]}, and each branch of a clone after its "
        "first needs a change of its own."
    )


@words("bound-conflict")
def _bound_conflict(*, value: int, units: list[str]) -> str:
    return f"{_at_least(value)}: {listed(units)} are related in ways that cannot both hold."


@words("bound-none")
def _bound_none(*, value: int) -> str:
    return (
        f"The labels that occur once are not in conflict, so they show only that {value} or more "
        "changes are needed."
    )


@words("bound-by-solver")
def _bound_by_solver(*, value: int, stage: str) -> str:
    return f"{_at_least(value)}, as proved {_SOLVER_STAGES[stage]}."
