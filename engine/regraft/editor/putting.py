"""Putting what differs in one tree where the other tree has it."""

from collections.abc import Collection

from regraft.base.errors import RegraftError, quoted
from regraft.base.facts import fact
from regraft.editor.regrafting import Destination, Guide, Regrafting
from regraft.editor.state import EditorState
from regraft.model.arrays import NO_PARENT
from regraft.model.edits import described
from regraft.model.labels import sorted_labels
from regraft.model.relations import Spans
from regraft.model.tree import Tree
from regraft.results.comparison import Comparison, prepared_of
from regraft.results.differences import differences
from regraft.results.positions import Positions
from regraft.results.structure import MovedClone
from regraft.wording.phrases import OTHER


def as_in_other(state: EditorState, side: str, label: str) -> Tree:
    """A label takes along all that is listed with it: its exceptions, its strays or its clone."""
    comparison = state.answer.so_far()
    prepared = prepared_of(comparison)
    if label not in prepared.unit_of:
        raise RegraftError(f"The trees do not share a label {quoted(label)}.")
    unit = prepared.unit_of[label]
    labels = list(prepared.labels_of(unit))
    if not comparison.has_strays:
        found = differences(Positions(prepared), comparison.agreement, comparison.cells)
        units = next((one.units.tolist() for one in found if unit in one.units), [unit])
        labels = [label for unit in units for label in prepared.labels_of(unit)]
    else:
        for clone in comparison.structure.moved:
            if clone.whole and clone.unit == prepared.names[unit]:
                return _with_clone_put(state, side, clone, label)
    return _with_labels_put(state, side, labels)[0]


def if_dropped_on_its_place(
    state: EditorState, side: str, own_label: str, origin: int, target: int
) -> Tree | None:
    """A misplaced mutation that is dropped on its parent or clone in the other tree fits in there.

    As a leaf it would still be an exception wherever the other tree has something below it.
    """
    comparison = state.answer.best
    if comparison is None:
        return None
    held = _draft(state, side).events[origin]
    label = next((event.label for event in held if event.own_label == own_label), None)
    agreement = comparison.agreement
    if label not in {*agreement.exceptions, *agreement.tied, *comparison.structure.strays}:
        return None
    new, places = _with_labels_put(state, side, [label])
    return new if places[0].node == target else None


def _with_labels_put(
    state: EditorState, side: str, labels: list[str]
) -> tuple[Tree, list[Destination]]:
    comparison, draft = state.answer.so_far(), _draft(state, side)
    moving = set(labels)
    taken = [event for node in range(len(draft.events)) for event in draft.take(node, moving)]
    places = _guide(comparison, side, draft, _misplaced(comparison, moving)).put(taken)
    own = sorted_labels(event.own_label for event in taken)
    step = fact("edit-put-as-other", label=own[0], others=len(own) - 1)
    return draft.finished(step), places


def _with_clone_put(state: EditorState, side: str, clone: MovedClone, label: str) -> Tree:
    """With its branch if the script moves it; alone if it changes places. Its strays go along."""
    comparison, tree, draft = state.answer.so_far(), state.trees[side], _draft(state, side)
    node, there = (clone.a, clone.b) if side == "a" else (clone.b, clone.a)
    strays = set(comparison.structure.strays)
    parent = _guide(comparison, side, draft, strays).parent_for(there)
    spans = Spans.of(tree.parents)
    if (
        clone.kind == "moved"
        and parent != NO_PARENT
        and not spans[node].at_or_before(spans[parent])
    ):
        draft.parents[node] = parent
    else:
        taken = draft.take(node, [event.label for event in draft.events[node]])
        draft.put(taken, _guide(comparison, side, draft, strays).place_of(there))
    return draft.finished(fact("edit-clone-put-as-other", node=described(tree, node, label)))


def _misplaced(comparison: Comparison, moving: set[str]) -> Collection[str]:
    """Of a tie, the side that is moved gives way, whichever the agreement chose."""
    agreement, strays = comparison.agreement, set(comparison.structure.strays)
    if moving <= strays:
        return strays
    blamed = agreement.exceptions if moving <= set(agreement.exceptions) else agreement.certain
    return strays.union(blamed)


def _draft(state: EditorState, side: str) -> Regrafting:
    return Regrafting(state.trees[side], prepared_of(state.answer.so_far()).sides[side].labels)


def _guide(
    comparison: Comparison, side: str, draft: Regrafting, misplaced: Collection[str]
) -> Guide:
    other = prepared_of(comparison).sides[OTHER[side]]
    return Guide(draft, other.tree, other.labels, misplaced)
