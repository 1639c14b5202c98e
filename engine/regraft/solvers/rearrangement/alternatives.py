"""Other shortest scripts, and the nodes that all of them touch."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from regraft.base.budget import Budget, SearchStopped
from regraft.model.arrays import IntArray
from regraft.solvers.rearrangement.branching import Branching
from regraft.solvers.rearrangement.local_search import LocalSearch, touched
from regraft.solvers.rearrangement.relaxation import relaxations, solved, viable_pairs
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.script import moves
from regraft.solvers.rearrangement.solution import OtherScripts, Solution
from regraft.solvers.slots import Orders

# In all the permutations that are kept: 400 MB.
_MOST_NAMES = 50_000_000


def find_alternatives(
    forests: Forests, solution: Solution, most: int, budget: Budget
) -> OtherScripts:
    """Up to `most` other shortest scripts. What the budget leaves open is marked as open.

    With `most` at 0 the search ends at the first other script, whatever that leaves open. Clones
    must be in the solution's own orders.
    """
    if solution.lower_bound < solution.cost:
        return OtherScripts([], [], False, None, np.empty(0, dtype=np.int64), False)
    # Any permutation but the identity costs at least 2, but one move may suit several orders.
    if solution.cost == 0 or (solution.cost == 1 and forests.clones is None):
        return OtherScripts([], [], True, True, touched(forests, solution.permutation), True)
    census = _Census(forests, solution, min(most, _MOST_NAMES // (3 * forests.size)))
    with suppress(SearchStopped):
        budget.watch(lambda: census.take(budget))
    return census.known


class _Census:
    """`known` is only ever replaced whole, so it can be read while the census is being taken."""

    def __init__(self, forests: Forests, solution: Solution, most: int) -> None:
        self.forests, self.solution, self.most = forests, solution, most
        self.own_edits = _edits(forests.a, forests.b, solution.permutation)
        self.others: dict[bytes, tuple[IntArray, IntArray, IntArray]] = {}
        self.all_seen = False
        # A map that suits several orders stands for more scripts than are noted.
        self.has_unseen_orders = False
        # The nodes that every script seen so far touches: undecided, or proved to be in all.
        self.undecided = set(touched(forests, solution.permutation).tolist())
        self.always: set[int] = set()
        self.publish()

    @property
    def has_enough(self) -> bool:
        """One more than was asked for shows that the list is not complete."""
        return len(self.others) > self.most

    def note(self, slot_map: IntArray, spared: int | None = None) -> None:
        forests, clones = self.forests, self.forests.clones
        if clones is None:
            self.note_script(forests.a, forests.b, slot_map)
            return
        first: Orders = clones.orders(slot_map, spared)
        for orders in chain([first], islice(clones.other_orders(slot_map, first), self.most + 2)):
            self.has_unseen_orders |= orders is not first
            self.note_script(*orders.trees(forests.a, forests.b), orders.permutation(slot_map))

    def note_script(self, a: IntArray, b: IntArray, permutation: IntArray) -> None:
        self.undecided.intersection_update(touched(Forests(a, b, None), permutation).tolist())
        if not self.has_enough and (edits := _edits(a, b, permutation)) != self.own_edits:
            self.others.setdefault(edits, (a, b, permutation))
        self.publish()

    def take(self, budget: Budget) -> None:
        forests, target, own = self.forests, self.solution.cost, self.solution.permutation
        for tie in LocalSearch(Forests(forests.a, forests.b, forests.root), own, budget).ties():
            self.note_script(forests.a, forests.b, tie)
            if self.others and not self.most:
                return
        for tie in chain([own], LocalSearch(forests, own, budget).ties()) if forests.clones else ():
            budget.check()
            self.note(tie)
            if self.others and not self.most:
                return
        model, _ = deque(relaxations(forests, budget, enough=target), maxlen=1)[0]
        central = solved(model, budget, central=True)
        budget.check()
        pairs = viable_pairs(model, central.penalties, central.slack(target), budget, idle_too=True)
        branching = Branching(forests, pairs, target, budget, spares=False)
        everything = self.shortest(branching)
        while not self.has_enough and (slot_map := next(everything, None)) is not None:
            self.note(slot_map)
        if not (self.has_enough or self.has_unseen_orders):
            self.all_seen = True
            self.always, self.undecided = self.undecided, set()
            self.publish()
        for node in sorted(self.undecided) if self.most else ():
            if node in self.undecided:
                self.try_to_spare(node, branching)

    def try_to_spare(self, unit: int, branching: Branching) -> None:
        slots, images = np.divmod(branching.model.pairs, self.forests.size)
        hitting = self.forests.unit_hit(slots, images) == unit
        for slot, image in zip(slots[hitting].tolist(), images[hitting].tolist(), strict=True):
            for slot_map in self.shortest(branching, (slot, image)):
                if slot_map[slot] == image:
                    self.note(slot_map, slot)
                if unit not in self.undecided:
                    return
        self.undecided.remove(unit)
        self.always.add(unit)
        self.publish()

    def shortest(
        self, branching: Branching, spared: tuple[int, int] | None = None
    ) -> Iterator[IntArray]:
        forests = self.forests
        for shares in branching.explore(spared):
            nodes, names = np.divmod(branching.model.pairs[shares > 0.5], forests.size)
            is_permutation = np.array_equal(nodes, np.arange(forests.size)) and np.array_equal(
                np.sort(names), nodes
            )
            if is_permutation and forests.cost(names) == self.solution.cost:
                yield names

    def publish(self) -> None:
        unique = False if self.others else (True if self.all_seen else None)
        always = np.array(sorted(self.always), dtype=np.int64)
        permutations, reordered = [], []
        for a, b, permutation in islice(self.others.values(), self.most):
            if np.array_equal(a, self.forests.a) and np.array_equal(b, self.forests.b):
                permutations.append(permutation)
            else:
                reordered.append((a, b, permutation))
        complete = self.all_seen and not reordered
        self.known = OtherScripts(
            permutations, reordered, complete, unique, always, not self.undecided
        )


def _edits(a: IntArray, b: IntArray, permutation: IntArray) -> bytes:
    """Equal for two scripts just if they relabel and move alike."""
    relabelled = np.flatnonzero(permutation != np.arange(len(permutation)))
    moved = moves(a, b, permutation)
    by_node = np.argsort(moved.nodes)
    columns = (part[by_node] for part in (moved.nodes, moved.sources, moved.targets))
    return np.concatenate(
        [[len(relabelled)], relabelled, permutation[relabelled], *columns]
    ).tobytes()
