"""The paper's method (section 3.2): distance graphs along pairs of heavy paths.

The graph G(u, v) joins the children of u to those of v, each edge weighing γ, the labels that its
two subtrees can keep. Its special edge joins the heavy children. Only graphs with another edge
(type 1) or with one label on both u and v (type 2) are built. Any other (type 3) is worth as much
as the next built graph down the same two paths (Lemma 4).
"""

from dataclasses import dataclass

import numpy as np

from regraft.model.arrays import BoolArray, IntArray, inverse, run_starts, stable_order
from regraft.solvers.permutation.frame import Frame
from regraft.solvers.permutation.grouping import maxima, numbered, totals
from regraft.solvers.permutation.matching import Routine
from regraft.solvers.permutation.weighted import heaviest_matching


@dataclass(frozen=True)
class HeavyPaths:
    """The frame's heavy paths: `listing` holds them one after another, each from its head down."""

    frame: Frame
    heads: IntArray
    listing: IntArray
    positions: IntArray

    @classmethod
    def of(cls, frame: Frame) -> "HeavyPaths":
        """The decomposition of section 3.2: equal shapes have heavy children of equal shape."""
        # A tie goes to the last child. Equal shapes are laid out alike, so their ties agree.
        size = len(frame.parents)
        ranks = frame.sizes.astype(np.int64) * size + frame.places
        is_head = maxima(frame.parents + 1, ranks, size + 1)[frame.parents + 1] != ranks
        is_head[0] = True
        heads = frame.nearest_marked(is_head)
        listing = stable_order(heads)
        return cls(frame, heads, listing, inverse(listing))

    def climb(self, first: IntArray, second: IntArray) -> tuple[IntArray, IntArray]:
        """From places of equal depth, go up in step until one of them is the head of its path.

        This is one turn of the loop in the proof of Lemma 2; `listing` serves as its access(u, l).
        """
        at_first, at_second = self.positions[first], self.positions[second]
        rise = np.minimum(
            at_first - self.positions[self.heads[first]],
            at_second - self.positions[self.heads[second]],
        )
        return self.listing[at_first - rise], self.listing[at_second - rise]

    def keys(self, first: IntArray, second: IntArray) -> IntArray:
        """Names for pairs of places of equal depth. They sort by pair of paths, then by depth."""
        return self.heads[second] * len(self.heads) + self.positions[first]


@dataclass(frozen=True)
class _Graphs:
    """The graphs of types 1 and 2 in the order of their keys, and their non-special edges.

    Attributes:
        own_label: whether one label sits on both of the graph's places.
        lists: a number shared by the graphs on one pair of paths; it rises with their order.
        rounds: the light edges above the graph's two places. An edge leads to a later round.
        sources, targets: each edge's two ends.
        owners: the graph that each edge is in.
        below: the graph that gives each edge its weight.
    """

    own_label: BoolArray
    lists: IntArray
    rounds: IntArray
    sources: IntArray
    targets: IntArray
    owners: IntArray
    below: IntArray


def best_pairs(frame: Frame, routine: Routine) -> tuple[IntArray, IntArray]:
    """The non-special edges that an optimal symmetry uses, as sources and targets.

    This is the algorithm of Theorem 6. `values` holds γ(u, v) for each graph that is built.
    """
    paths = HeavyPaths.of(frame)
    graphs = _graphs(paths)
    size, count = len(frame.parents), len(graphs.lists)
    is_light = paths.heads == frame.places
    values = np.zeros(count, dtype=np.int64)
    uses_special = np.zeros(count, dtype=bool)
    edge_rounds = graphs.rounds[graphs.owners]
    matchings = []
    for current in np.flatnonzero(np.bincount(graphs.rounds))[::-1]:
        members = np.flatnonzero(graphs.rounds == current)
        edges = np.flatnonzero(edge_rounds == current)
        # The special edge may be heavy, so it stays out of both matchings: G' has every other
        # edge, and G'' only those that leave room for it.
        light_edges = edges[is_light[graphs.sources[edges]] & is_light[graphs.targets[edges]]]
        candidates = []
        for part in edges, light_edges:
            owners, weights = graphs.owners[part], values[graphs.below[part]]
            rows, columns = (
                owners * size + ends[part] for ends in (graphs.sources, graphs.targets)
            )
            picked = heaviest_matching(rows, columns, weights, routine)
            candidates.append(
                (part[picked], totals(owners[picked], weights[picked], count)[members])
            )
        (without, weight_without), (beside, weight_beside) = candidates
        own = np.where(graphs.own_label[members], 1, 0)  # Γ(u, v)
        values[members] = _values(weight_without + own, weight_beside + own, graphs.lists[members])
        uses_special[members] = values[members] > weight_without + own
        without = without[~uses_special[graphs.owners[without]]]
        beside = beside[uses_special[graphs.owners[beside]]]
        matchings.append((members, np.concatenate((without, beside))))

    # Top down. A graph is in use if an edge in use leads to it, or special edges from one that is.
    in_use = np.zeros(count, dtype=bool)
    in_use[:1] = graphs.rounds[:1] == 0
    chosen = [np.zeros(0, dtype=np.int64)]
    for members, edges in reversed(matchings):
        steps = np.arange(len(members))
        last_entry = np.maximum.accumulate(np.where(in_use[members], steps, -1))
        is_cut_off = np.append(True, ~uses_special[members[:-1]])
        is_cut_off[run_starts(graphs.lists[members])] = True
        in_use[members] = last_entry >= np.maximum.accumulate(np.where(is_cut_off, steps, 0))
        chosen.append(edges[in_use[graphs.owners[edges]]])
        in_use[graphs.below[chosen[-1]]] = True
    used = np.concatenate(chosen)
    return graphs.sources[used], graphs.targets[used]


def _graphs(paths: HeavyPaths) -> _Graphs:
    """Find the graphs of types 1 and 2 (Lemma 2), and their non-special edges (Lemma 3).

    Each label climbs past O(log n) heads, which bounds the weight of those edges (Lemma 1).
    """
    frame = paths.frame
    size, parents, classes = len(frame.parents), frame.parents, frame.classes
    first, second = frame.places, frame.wanted
    alike = (frame.depths[first] == frame.depths[second]) & (classes[first] == classes[second])
    first, second = first[alike], second[alike]
    labelled = paths.keys(first, second)
    found = [np.zeros(0, dtype=np.int64)]
    while len(first):
        first, second = paths.climb(first, second)
        is_edge = (first != 0) & (classes[first] == classes[second])
        is_edge &= classes[parents[first]] == classes[parents[second]]
        found.append(numbered(first[is_edge] * size + second[is_edge])[0])
        first, second = (parents[ends] for ends in np.divmod(found[-1], size))
    sources, targets = np.divmod(numbered(np.concatenate(found))[0], size)

    keys, numbers = numbered(
        np.concatenate((paths.keys(parents[sources], parents[targets]), labelled))
    )
    own_label = np.zeros(len(keys), dtype=bool)
    own_label[numbers[len(sources) :]] = True
    second_heads, positions = np.divmod(keys, size)
    first_heads = paths.heads[paths.listing[positions]]
    light_depths = frame.sum_from_root(np.flatnonzero(paths.heads == frame.places)[1:], 1)
    return _Graphs(
        own_label,
        lists=numbered(second_heads * size + first_heads)[1],
        rounds=light_depths[first_heads] + light_depths[second_heads],
        sources=sources,
        targets=targets,
        owners=numbers[: len(sources)],
        # Lemma 4: γ of an edge is that of the first built graph at or below it on the same paths.
        below=np.searchsorted(keys, paths.keys(sources, targets)),
    )


def _values(without: IntArray, beside: IntArray, lists: IntArray) -> IntArray:
    """Solve value[i] = max(without[i], beside[i] + value[i + 1]) up each list, all at once.

    That is equation (2), with M(G') + Γ as `without` and M(G'') + Γ as `beside`.
    Unrolled, it is the best j from i on of beside[i] + ... + beside[j - 1] + without[j].
    """
    # The step from one list to the next costs so much that no maximum crosses over.
    gains = np.where(np.diff(lists), -int(without.sum()), beside[:-1])
    before = np.append(0, np.cumsum(gains))
    values: IntArray = np.maximum.accumulate((before + without)[::-1])[::-1] - before
    return values
