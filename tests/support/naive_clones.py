"""The distances of trees as given, by trying every pairing, every order and every permutation."""

from collections import Counter, defaultdict
from itertools import permutations, product

from tests.support import naive


def _places(tree):
    places = defaultdict(list)
    for node, (gained, lost) in enumerate(zip(tree.labels, tree.losses, strict=True)):
        for label in (*gained, *((label, "lost") for label in lost)):
            places[label].append(node)
    return places


def pairings(a, b):
    """Each as the list of its shared labels' pairs of nodes."""
    in_a, in_b = _places(a), _places(b)
    ways = []
    for label in in_a.keys() & in_b.keys():
        x, y = in_a[label], in_b[label]
        size = min(len(x), len(y))
        both = product(permutations(x, size), permutations(y, size))
        ways.append({tuple(sorted(zip(us, vs, strict=True))) for us, vs in both})
    return [[pair for own in choice for pair in own] for choice in product(*ways)]


def _chained(tree, nodes):
    """Every parent list for units on these nodes. The germline is the last."""
    clones = defaultdict(list)
    for unit, node in enumerate(nodes):
        clones[node].append(unit)
    for orders in product(*map(permutations, clones.values())):
        order_at, parents = dict(zip(clones, orders, strict=True)), [-1] * (len(nodes) + 1)
        for node, order in order_at.items():
            above = [x for x in naive.ancestors(tree.parents.tolist(), node) if x in order_at]
            first = order_at[above[0]][-1] if above else len(nodes)
            for unit, parent in zip(order, (first, *order), strict=False):
                parents[unit] = parent
        yield parents


def ordered_pairs(a, b, pairing):
    """Every two chained trees for one pairing, and their common root."""
    units = sorted(set(pairing))
    at_roots = [[unit for unit in units if unit[x] == tree.root] for x, tree in enumerate((a, b))]
    chains = [list(_chained(tree, [unit[x] for unit in units])) for x, tree in enumerate((a, b))]
    for both in product(*chains):
        if len(at_roots[0]) == 1 and at_roots[0] == at_roots[1]:
            bare = ([-1 if p == len(units) else p for p in parents[:-1]] for parents in both)
            yield *bare, units.index(at_roots[0][0])
        else:
            yield *both, len(units)


def distances(a, b, pairing):
    """The least rearrangement, link-and-cut and permutation distances; None for no such."""
    found = [
        (
            naive.rearrangement_distance(x, y, root),
            sum(p != q for p, q in zip(x, y, strict=True)),
            naive.permutation_distance(x, y),
        )
        for x, y, root in ordered_pairs(a, b, pairing)
    ]
    return [least_of(column) for column in zip(*found, strict=True)]


def least_of(values):
    return min((value for value in values if value is not None), default=None)


def places_of_labels(comparison):
    """The two nodes of each shared label, under the comparison's own pairing."""
    in_a, in_b = (
        {label: node for node, held in enumerate(side.labels) for label in held}
        for side in comparison._prepared.sides.values()
    )
    return {label: (in_a[label], in_b[label]) for label in in_a if label in in_b}


def main_places(places):
    """From each label's two nodes, the units that are the largest of one of their clones."""
    sizes = Counter(places)
    return [
        place
        for place, size in sizes.items()
        if any(all(sizes[x] <= size for x in sizes if x[at] == place[at]) for at in (0, 1))
    ]


def disputed_nodes(own, other, places):
    """The nodes of `own` whose cells cannot occur in `other`. A place is a node of each."""

    def path(tree, node):
        return [node, *naive.ancestors(tree.parents.tolist(), node)]

    def can_occur(node):
        clone = next((x for x in path(own, node) if any(x == here for here, _ in places)), None)
        if clone is None:
            return True
        genotype = {place for place in places if place[0] in path(own, clone)}
        for _, last in genotype:
            on_path = {place for place in places if place[1] in path(other, last)}
            lacking = on_path - genotype
            if genotype <= on_path and all(y == last and clone in path(own, x) for x, y in lacking):
                return True
        return False

    return [node for node in range(len(own)) if not can_occur(node)]
