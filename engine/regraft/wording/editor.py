"""Sentences that only the editor needs."""

from collections.abc import Mapping, Sequence

from regraft.model.tree import Tree
from regraft.wording.clones import Clone, clone_title
from regraft.wording.history import steps
from regraft.wording.phrases import ORDINAL, counted, listed

_LONGEST_NAME = 60
_LONGEST_STEP = 200

WITHOUT_STRAYS = "The strays are left out."
CONSERVED_OR_AGREED = (
    "Conserved: needs no edit of its own, though its branch may move. Agreed: in conflict with no "
    "other agreed label."
)


def tree_record(side: str, tree: Tree, most: int, *, is_replaced: bool = False) -> str:
    """Which tree this is, where it came from, and the `most` latest things that were done to it."""
    title = f"{ORDINAL[side].capitalize()} tree"
    if tree.name and not (tree.file and tree.name.startswith(tree.file)):
        title += f" ({tree.name[:_LONGEST_NAME]})"
    origin = f"read from {tree.file[: 2 * _LONGEST_NAME]}" if tree.file else "given without a file"
    if is_replaced:
        origin = f"loaded by the user in place of the earlier one, {origin}"
    done = [step[:_LONGEST_STEP] for step in steps(tree)]
    if not done:
        return f"{title}: {origin}, with no edits."
    if len(done) > most:
        return f"{title}: {origin}, then {len(done):,} edits, last: {'; '.join(done[-most:])}."
    return f"{title}: {origin}, then changed: {'; '.join(done)}."


def respell_action(pairs: int) -> str:
    return "Match them" if pairs == 1 else f"Match all {pairs:,}"


def respell_effect(rename: Mapping[str, str]) -> str:
    pairs = listed([f"{old} to {new}" for old, new in rename.items()], 10)
    return f"Renames {pairs}. Undo takes it back."


def still_searching(distance: int, lower_bound: int) -> str:
    return (
        f"The best script so far takes {counted(distance, 'change')}, and at least "
        f"{lower_bound:,} are needed. The search goes on."
    )


def conserved_count(by: str, conserved: int, shared: int, *, is_shortest: bool) -> str:
    """`by` is "script" or "permutation". Other scripts of one length may conserve other labels."""
    if by == "permutation":
        actor = "The best relabelling" if is_shortest else "The best relabelling found"
    else:
        actor = "This shortest script" if is_shortest else "The shortest script found"
    return f"{actor} conserves {conserved:,} of {counted(shared, 'label')}."


def clone_in_both(clone: Clone, second_number: str | None) -> str:
    """A clone of the first tree. Two tools seldom number their clones alike."""
    if clone["number"] is None or second_number == clone["number"]:
        return clone_title(clone)
    if second_number is None:
        return f"{clone_title(clone)} (of the first)"
    return f"{clone_title(clone)} ({second_number} in the second)"


def cells_disputed(share: str) -> str:
    return f"{share} of the cells are disputed over it."


def step_leaves(label: str, step: int) -> str:
    if not step:
        return f"{label} is as it was prepared: no step has been taken yet."
    return f"Step {step} leaves {label} as it is."


def stray(label: str, clones: Sequence[str], trees: Sequence[str]) -> str:
    return (
        f"{label} is a stray: {trees[0]} has it in {clones[0]}, and {trees[1]} in {clones[1]}. "
        "Each of those clones shares more of its mutations with another."
    )
