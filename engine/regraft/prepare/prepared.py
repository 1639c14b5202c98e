"""What preparation hands on: arrays for the solvers, and the way back to the trees as given."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.facts import Fact
from regraft.model.arrays import BoolArray, IntArray
from regraft.model.forest import parent_names
from regraft.model.tree import Tree
from regraft.solvers.pairings import Pairing
from regraft.solvers.slots import Clones

if TYPE_CHECKING:
    from regraft.prepare.repeats import Repeats

ADDED_ROOT = -1
_COPY = re.compile(r"(.*) \(copy \d+\)'*", re.DOTALL)

# Whether other pairings of the copies give the least distance too. "open" if that, or which of
# them agrees most, was not settled, and "assumed" if no other was to be tried.
PairingStatus = Literal["sole", "tied", "open", "assumed"]


@dataclass(frozen=True, eq=False)
class Pair:
    """Two parent arrays over the same names, which stand in the order that breaks ties.

    `root` is the common root, which no script may relabel. Forests have none.
    """

    names: tuple[str, ...]
    a: IntArray
    b: IntArray
    root: int | None

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: unit for unit, name in enumerate(self.names)}

    def unit(self, name: str) -> int:
        if name not in self.index:
            raise RegraftError(
                f"The prepared trees have no node {quoted(name)}. "
                f"They have {quoted_sample(self.names)}."
            )
        return self.index[name]

    def named(self, units: IntArray | Sequence[int]) -> list[str]:
        return [self.names[unit] for unit in np.asarray(units).tolist()]

    def named_trees(self) -> dict[str, dict[str, str | None]]:
        return {
            "a": parent_names(self.names, self.a.tolist()),
            "b": parent_names(self.names, self.b.tolist()),
        }


@dataclass(frozen=True, eq=False)
class Side:
    """One of the two trees as given (after the user's renames), and where the units lie in it.

    Attributes:
        node_of: for each unit, its node in `tree`; ADDED_ROOT for a root that was put above it.
        set_aside: the labels that the other tree lacks.
        before_matching: where labels are matched by gene, the same nodes with their variants.
    """

    tree: Tree
    node_of: IntArray
    set_aside: tuple[str, ...] = ()
    numbered_labels: Sequence[tuple[str, ...]] | None = None
    before_matching: Tree | None = None

    @property
    def labels(self) -> Sequence[tuple[str, ...]]:
        """Each node's labels as compared: a loss and each copy have a name of their own."""
        return self.numbered_labels or self.tree.labels

    @cached_property
    def order_assumed(self) -> BoolArray:
        """The units that share a node with another, so that their order is not in the data."""
        slots = self.node_of - ADDED_ROOT
        shared: BoolArray = np.bincount(slots)[slots] > 1
        return shared


@dataclass(frozen=True, eq=False)
class Prepared(Pair):
    """A pair of prepared trees. Their nodes are units: labels that go together in both.

    Attributes:
        sides: the two trees as given, under "a" and "b".
        grouped: the labels of each unit that is not just the one label of its name. A
            mutation-free root has none.
        mutations: the mutation behind each label that stands for a loss or a numbered copy.
        fixed_order: these orders and this pairing are taken as given, and no other is searched.
        repeats: the other ways to pair copies, if any are to be searched; `paired` is this one.
    """

    sides: Mapping[str, Side]
    notes: tuple[Fact, ...] = ()
    grouped: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    mutations: Mapping[str, str] = field(default_factory=dict)
    fixed_order: bool = False
    repeats: "Repeats | None" = None
    paired: Pairing = ()
    pairing: PairingStatus = "sole"

    @cached_property
    def clones(self) -> Clones | None:
        """The clones whose orders are to be searched, if there are any."""
        if self.fixed_order or self.sides["a"].numbered_labels is None:
            return None
        return Clones.of(self.sides["a"].node_of, self.sides["b"].node_of)

    @property
    def has_choices(self) -> bool:
        """Whether other orders or another pairing could give other numbers."""
        return self.clones is not None or self.repeats is not None

    @property
    def is_settled(self) -> bool:
        """Whether this pairing is proved to need the fewest changes, and then to agree most."""
        return self.pairing in ("sole", "tied")

    @cached_property
    def copies(self) -> dict[str, str]:
        """The label of which each numbered label is a copy."""
        return {name: found[1] for name in self.mutations if (found := _COPY.fullmatch(name))}

    @cached_property
    def sizes(self) -> IntArray:
        """How many labels each unit has."""
        sizes = np.ones(len(self.names), dtype=np.int64)
        sizes[list(self.grouped)] = list(map(len, self.grouped.values()))
        sizes.flags.writeable = False
        return sizes

    @cached_property
    def is_main(self) -> BoolArray:
        """The units that are the largest of one of their two clones, and any germline."""
        if not self.grouped or self.sides["a"].numbered_labels is None:
            return np.ones(len(self.names), dtype=bool)
        in_a, in_b = (side.node_of - ADDED_ROOT for side in self.sides.values())
        return main_units(in_a, in_b, self.sizes)

    @property
    def has_strays(self) -> bool:
        return not self.is_main.all()

    def labels_of(self, unit: int) -> tuple[str, ...]:
        return self.grouped.get(unit, (self.names[unit],))

    @property
    def shared(self) -> int:
        """How many labels the comparison rests on."""
        return len(self.names) + sum(len(labels) - 1 for labels in self.grouped.values())

    @cached_property
    def unit_of(self) -> dict[str, int]:
        """The unit of each shared label."""
        return {label: unit for unit in range(len(self.names)) for label in self.labels_of(unit)}


def main_units(in_a: IntArray, in_b: IntArray, sizes: IntArray) -> BoolArray:
    """Of units with these clones and sizes, those that are the largest of one of their clones."""
    is_main = np.zeros(len(sizes), dtype=bool)
    for clone in in_a, in_b:
        largest = np.zeros(clone.max() + 1, dtype=np.int64)
        np.maximum.at(largest, clone, sizes)
        is_main |= sizes == largest[clone]
    return is_main
