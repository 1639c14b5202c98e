"""The trees of one analysis: their names and weights, their duplicates, and their clone sets."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import cached_property

import numpy as np

from regraft.base.errors import RegraftError
from regraft.many.bundles import Bundles
from regraft.many.clone_sets import NO_CLONE_SET, Sorter
from regraft.many.outlines import Outline
from regraft.measures.overlay import FloatArray
from regraft.model.arrays import BoolArray, IntArray
from regraft.model.genes import short_names
from regraft.model.labels import GERMLINE, loss_label, sorted_labels
from regraft.model.tree import Source, Tree
from regraft.prepare.renaming import checked_renames, renamed
from regraft.prepare.spelling import checked_match, genes_in, matched
from regraft.wording.history import clone_title

Clone = tuple[str, ...]

NEARLY_ALL = 1 - 1e-11  # the most that a share of the weight is given as, unless all trees count
_LABELS_IN_A_NAME = 3


class Candidates:
    """The trees as given, and the distinct ones among them, which are all that is ever solved.

    Attributes:
        rows: how many of the trees come before the reference trees, if there are any.
        distinct_of: for each tree given, its number among the distinct trees.
        first_of: for each distinct tree, the position where it first comes.
        placements: for each distinct tree, where the `bundles` lie in it.
        clone_set_of, row_of: for each distinct tree, any clone set, and its row there.
    """

    def __init__(
        self,
        rows: Sequence[Tree],
        references: Sequence[Tree] = (),
        rename: Mapping[str, str] | None = None,
        names: Sequence[str] | None = None,
        reference_names: Sequence[str] | None = None,
        match: str = "exact",
    ) -> None:
        trees = [*rows, *references]
        self.renames = checked_renames(rename)
        self.unused_renames = unused_renames(self.renames, trees)
        self.match = checked_match(match)
        self.trees, self.match_notes = matched([renamed(t, self.renames) for t in trees], match)
        self.rows = len(rows)
        self.names = _names(rows, names) + _names(references, reference_names)

        self.bundles = Bundles(self.trees)
        sorter = self._sorter = Sorter(self.bundles)
        numbers: dict[Hashable, int] = {}
        placed = list(map(sorter.placed, self.trees, self.bundles.placements))
        keys = map(sorter.key, self.trees, placed)
        self.distinct_of = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
        self.first_of: IntArray = np.unique(self.distinct_of, return_index=True)[1]
        self.distinct = [self.trees[position] for position in self.first_of]
        self.placements = [self.bundles.placements[position] for position in self.first_of]
        self._outlines: dict[int, Outline] = {}
        self.clone_sets, self.clone_set_of, self.row_of = sorter.clone_sets(
            [placed[position] for position in self.first_of]
        )

    def __len__(self) -> int:
        return len(self.distinct)

    @property
    def references(self) -> IntArray | None:
        return np.unique(self.distinct_of[self.rows :]) if self.rows < len(self.trees) else None

    def name(self, distinct: int) -> str:
        return self.names[int(self.first_of[distinct])]

    @property
    def sources(self) -> list[Source | None]:
        """Each file once. None stands for the trees that are from no file."""
        return list(dict.fromkeys(tree.source for tree in self.trees))

    @cached_property
    def genes(self) -> dict[str, str]:
        """`{label: gene}`, where a tree's table gave one."""
        return genes_in(self.distinct)

    @cached_property
    def short_names(self) -> dict[str, str]:
        return short_names(self.bundles.mutations, self.genes)

    def clone_name(self, clone: Clone) -> str:
        """Such as `TP53` or `s0,s1,s2 +40`; without labels, `germline`."""
        shown = [self.short_names.get(label, label) for label in clone[:_LABELS_IN_A_NAME]]
        more = len(clone) - len(shown)
        return (",".join(shown) or GERMLINE) + (f" +{more}" if more else "")

    def clone_titles(self, distinct: int) -> dict[int, str]:
        """For the largest bundle of each large clone of this tree, such as `clone 4`."""
        tree, placement = self.distinct[distinct], self.placements[distinct]
        sizes, titles = self.bundles.sizes, {}
        by_size = np.argsort(sizes[placement.bundles], kind="stable")
        nodes, bundles = placement.nodes[by_size].tolist(), placement.bundles[by_size].tolist()
        for node, largest in dict(zip(nodes, bundles, strict=True)).items():
            if sizes[largest] > _LABELS_IN_A_NAME and (number := tree.clone_name(node)):
                titles[largest] = clone_title(number)
        return titles

    @cached_property
    def tidy(self) -> BoolArray:
        """The distinct trees that their outlines can stand for."""
        return np.array(list(map(self._sorter.is_tidy, self.distinct, self.placements)))

    def outline(self, distinct: int) -> Outline:
        if distinct not in self._outlines:
            tree, placement = self.distinct[distinct], self.placements[distinct]
            self._outlines[distinct] = Outline.of(tree, placement, self.bundles.sizes)
        return self._outlines[distinct]

    def common_clone_sets(self, first: IntArray, second: IntArray) -> IntArray:
        """The clone set of each pair whose trees have one in common."""
        sets = self.clone_set_of[first]
        return np.where(sets == self.clone_set_of[second], sets, NO_CLONE_SET)

    @cached_property
    def counts(self) -> IntArray:
        return np.bincount(self.distinct_of)

    @cached_property
    def weighted(self) -> bool:
        """Whether every tree has a posterior weight. If not, each counts as often as it comes."""
        return are_weighted(self.trees)

    @cached_property
    def weights(self) -> FloatArray:
        """Each distinct tree's share of the whole."""
        summed = np.bincount(self.distinct_of, given_weights(self.trees))
        shares: FloatArray = summed / summed.sum()
        return shares

    @cached_property
    def overlap(self) -> tuple[int, int]:
        """How many labels are in every tree, and how many are in any."""
        bundles = self.bundles
        if any(any(tree.losses) for tree in self.distinct):  # a loss names a label too
            label_sets = {tree.label_set for tree in self.distinct}
            return len(frozenset.intersection(*label_sets)), len(bundles.mutations)
        return int(bundles.sizes[self._in_all].sum()), len(bundles.mutations)

    @cached_property
    def _in_all(self) -> BoolArray:
        placements = set(self.placements)
        holders = np.zeros(len(self.bundles.sizes), dtype=np.int64)
        for placement in placements:
            holders[placement.bundles] += 1
        in_all: BoolArray = holders == len(placements)
        return in_all

    @property
    def same_labels(self) -> bool:
        """Whether all the trees have the same labels and the same losses."""
        return bool(self._in_all.all())

    @property
    def repeats(self) -> bool:
        return any(placement.repeats for placement in self.placements)

    @property
    def one_clone_set(self) -> bool:
        return len(self.clone_sets) == 1 and NO_CLONE_SET not in self.clone_set_of

    @property
    def one_root(self) -> bool:
        """Whether the trees have one clone set and one root, so that pairs are prepared alike."""
        return self.one_clone_set and len(np.unique(self.clone_sets[0].roots)) == 1


def unused_renames(renames: Mapping[str, str], trees: Sequence[Tree]) -> list[str]:
    return sorted_labels(old for old in renames if not any(old in x.label_set for x in trees))


def are_weighted(trees: Sequence[Tree]) -> bool:
    weights = [tree.weight for tree in trees]
    return None not in weights and any(weights)


def given_weights(trees: Sequence[Tree]) -> FloatArray:
    """Posterior weights if every tree has one, or else equal ones. The greatest is 1."""
    if not are_weighted(trees):
        return np.ones(len(trees))
    given = np.array([tree.weight for tree in trees], dtype=float)
    scaled: FloatArray = given / given.max()
    return scaled


def clones_of(tree: Tree) -> list[Clone]:
    """Each node's labels in order, a loss being a label of its own."""
    if not any(tree.losses) and max(map(len, tree.labels)) < 2:
        return list(tree.labels)
    return [
        gained
        if len(gained) < 2 and not lost
        else tuple(sorted_labels([*gained, *map(loss_label, lost)]))
        for gained, lost in zip(tree.labels, tree.losses, strict=True)
    ]


def _names(trees: Sequence[Tree], given: Sequence[str] | None) -> list[str]:
    """A name that several trees have is told apart by their positions."""
    if given is not None and (
        isinstance(given, str) or not isinstance(given, Collection) or len(given) != len(trees)
    ):
        raise RegraftError(f"`tree_names` must hold one name for each of the {len(trees):,} trees.")
    names = _default_names(trees) if given is None else list(map(str, given))
    uses = Counter(names)
    return [name if uses[name] == 1 else f"{name} (#{at})" for at, name in enumerate(names)]


def _default_names(trees: Sequence[Tree]) -> list[str]:
    """A tree's own name; or its file's, if it is alone there; or `#` and its position."""
    per_source = Counter(tree.source for tree in trees)
    names = []
    for position, tree in enumerate(trees):
        alone = tree.source is not None and per_source[tree.source] == 1
        names.append(tree.name or (tree.source.file if tree.source and alone else f"#{position}"))
    return names
