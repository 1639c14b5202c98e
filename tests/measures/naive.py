"""Every measure as docs/measures.md defines it, with no regard for speed. None is undefined."""

import math
from collections import Counter
from functools import cache, partial
from itertools import combinations, permutations, product

from tests.support import naive_clones


def held(tree):
    """Each node's labels, a loss being a label of its own."""
    nodes = zip(tree.labels, tree.losses, strict=True)
    return [{*gained, *(f"-{x}" for x in lost)} for gained, lost in nodes]


def labels(tree):
    return set().union(*held(tree))


def path(tree, node):
    """The node and its ancestors, upward."""
    found = []
    while node != -1:
        found.append(node)
        node = int(tree.parents[node])
    return found


def lineages(tree):
    """For each label: its node's labels, its parent's, and all from the root down to it."""
    at, found = held(tree), {}
    for node, own in enumerate(at):
        up = [at[above] for above in path(tree, node)]
        found |= dict.fromkeys(own, (own, [*up, set()][1], set().union(*up)))
    return found


def pairs(tree, kind):
    side = lineages(tree)
    ordered = set(permutations(side, 2))
    return {
        "ancestor-descendant": {(x, y) for x, y in ordered if x in side[y][2] - side[y][0]},
        "parent-child": {(x, y) for x, y in ordered if x in side[y][1]},
        "co-clustering": {(x, y) for x, y in ordered if x < y and x in side[y][0]},
        "different-lineage": {
            (x, y) for x, y in ordered if x < y and x not in side[y][2] and y not in side[x][2]
        },
    }[kind]


def share(part, whole):
    return part / whole if whole else None


def pair_distance(kind, a, b):
    return len(pairs(a, kind) ^ pairs(b, kind))


def precision(kind, a, b):
    return share(len(pairs(a, kind) & pairs(b, kind)), len(pairs(b, kind)))


def recall(kind, a, b):
    return precision(kind, b, a)


def f1(kind, a, b):
    one, other = pairs(a, kind), pairs(b, kind)
    return share(2 * len(one & other), len(one) + len(other))


def relationship_error(truths, estimates):
    """Between two lists of (tree, weight). A pair that a tree lacks matches nothing."""

    def distribution(weighted, x, y):
        found = Counter()
        for side, weight in weighted:
            known = x in side and y in side
            found[(x in side[y][2], y in side[x][2]) if known else id(weighted)] += weight
        return found

    sides = [[(lineages(t), weight) for t, weight in trees] for trees in (truths, estimates)]
    terms = []
    for x, y in combinations({x for trees in sides for side, _ in trees for x in side}, 2):
        p, q = (distribution(trees, x, y) for trees in sides)
        terms += [sum(d[k] * math.log2(2 * d[k] / (p[k] + q[k])) for d in (p, q) for k in +d) / 2]
    return share(sum(terms), len(terms))


def jaccard_mean(sets, which, a, b):
    sides = lineages(a), lineages(b)
    among = which(labels(a), labels(b))
    one, other = ({x: side[x][2] if x in side else set() for x in among} for side in sides)
    chosen = (combinations if sets is set.intersection else permutations)(among, 2)
    both = ((sets(one[x], one[y]), sets(other[x], other[y])) for x, y in chosen)
    terms = [1 - len(s & t) / len(s | t) if s or t else 0 for s, t in both]
    return share(sum(terms), len(terms))


def clones(a, b):
    """For each shared label, its node in each tree."""
    at = [{x: node for node, own in enumerate(held(tree)) for x in own} for tree in (a, b)]
    return [(at[0][x], at[1][x]) for x in labels(a) & labels(b)]


def homogeneity(a, b):
    def entropy(values):
        return -sum(n / len(values) * math.log(n / len(values)) for n in Counter(values).values())

    if not (both := clones(a, b)):
        return None
    one, other = map(entropy, zip(*both, strict=True))
    return (one + other - entropy(both)) / one if one else 1


def v_measure(a, b):
    h, c = homogeneity(a, b), homogeneity(b, a)
    return None if h is None else 2 * h * c / (h + c or 1)


def adjusted_rand(a, b):
    n = Counter((x[0] == y[0], x[1] == y[1]) for x, y in combinations(clones(a, b), 2))
    tp, fn, fp, tn = n[1, 1], n[1, 0], n[0, 1], n[0, 0]
    if not fn + fp:
        return 1 if clones(a, b) else None
    return 2 * (tp * tn - fn * fp) / ((tp + fn) * (fn + tn) + (tp + fp) * (fp + tn))


def shapes(tree, triple):
    at, found = held(tree), Counter()

    def meet(*nodes):
        return next(u for u in path(tree, nodes[0]) if all(u in path(tree, v) for v in nodes))

    for nodes in product(*([u for u, own in enumerate(at) if x in own] for x in triple)):
        forks = [meet(u, v) for u, v in combinations(nodes, 2)]
        on = [frozenset(at[u] & {*triple} or at[meet(*nodes)] & {*triple}) for u in forks]
        found[tuple(own or forks.index(u) for own, u in zip(on, forks, strict=True))] += 1
    return found


@cache
def mp3_forms(a, b):
    shared, n, d = labels(a) & labels(b), 0, Counter()
    for triple in combinations(labels(a) | labels(b), 3):
        one, other = shapes(a, triple), shapes(b, triple)
        n += (one & other).total()
        d[shared.issuperset(triple)] += max(one.total(), other.total())
    return (share(n, d[True]), share(n, d.total())) if shared else (0, 0)


def mp3(blend, a, b):
    i, u = mp3_forms(a, b)
    return None if i is None else blend(i, u)


def sigmoid(i, u):
    return u + (i if i in (0, 1) else 1 / (1 + math.exp(5 - 10 * i))) * min(i - u, u)


def heaviest_matching(table):
    columns = [*range(len(table[0])), *[None] * len(table)] if table else []
    return max(
        sum(row[at] for row, at in zip(table, chosen, strict=True) if at is not None)
        for chosen in set(permutations(columns, len(table)))
    )


def most_kept(a, b, matching=heaviest_matching):
    at = held(a), held(b)
    below = [[[] for _ in range(len(tree) + 1)] for tree in (a, b)]
    for children, tree in zip(below, (a, b), strict=True):
        for node, parent in enumerate(tree.parents.tolist()):
            children[parent].append(node)
    upward = [sorted(range(len(t)), key=lambda u, t=t: -len(path(t, u))) for t in (a, b)]
    kept = {}
    for u, v in product(*upward):
        us, vs = below[0][u], below[1][v]
        matched = matching([[kept[x, y] for y in vs] for x in us]) if us and vs else 0
        onward = [matched, *(kept[x, v] for x in us), *(kept[u, y] for y in vs)]
        kept[u, v] = len(at[0][u] & at[1][v]) + max(onward)
    return kept[a.root, b.root]


def bourque(a, b):
    germline = {"germline"} if not all(held(tree)[tree.root] for tree in (a, b)) else set()
    shared, edges, sets = labels(a) & labels(b) | germline, 0, []
    for tree in (a, b):
        at, side = held(tree), lineages(tree)
        lower = [own for node, own in enumerate(at) if own and (germline or node != tree.root)]
        below = [frozenset(x for x in shared & {*side} if own <= side[x][2]) for own in lower]
        sets.append(Counter(each for each in below if each and each != shared))
        edges += len(lower)
    return edges - (sets[0] & sets[1]).total() * (2 if labels(a) == labels(b) else 1)


KINDS = "ancestor-descendant", "different-lineage", "co-clustering", "parent-child"
DEFINITIONS = {
    "parent-child": partial(pair_distance, "parent-child"),
    "ancestor-descendant": partial(pair_distance, "ancestor-descendant"),
    "caset-intersection": partial(jaccard_mean, set.intersection, set.intersection),
    "caset-union": partial(jaccard_mean, set.intersection, set.union),
    "disc-intersection": partial(jaccard_mean, set.difference, set.intersection),
    "disc-union": partial(jaccard_mean, set.difference, set.union),
    **{f"{k}-{f.__name__}": partial(f, k) for k in KINDS for f in (precision, recall, f1)},
    "relationship-error": lambda a, b: relationship_error([(a, 1)], [(b, 1)]),
    "homogeneity": homogeneity,
    "completeness": lambda a, b: homogeneity(b, a),
    "v-measure": v_measure,
    "adjusted-rand": adjusted_rand,
    "mp3": partial(mp3, sigmoid),
    "mp3-intersection": lambda a, b: mp3_forms(a, b)[0],
    "mp3-union": lambda a, b: mp3_forms(a, b)[1],
    "mp3-geometric": partial(mp3, lambda i, u: math.sqrt(i * u)),
    "mlted": lambda a, b: len(labels(a)) + len(labels(b)) - 2 * most_kept(a, b),
    "mlted-normalised": lambda a, b: share(most_kept(a, b), len(labels(a) | labels(b))),
    "bourque": bourque,
}


def structure(a, b):
    """The fewest changes, over all orders within clones, once the strays are gone."""
    shared = labels(a) & labels(b)
    places = {x: (a.find(x), b.find(x)) for x in shared}
    kept = naive_clones.main_places(list(places.values()))
    return naive_clones.distances(a, b, kept)[0]


def omltd(a, b):
    """Twice the fewest shared labels without which no two are in conflict."""
    shared = sorted(labels(a) & labels(b))
    orders, apart = ([pairs(tree, kind) for tree in (a, b)] for kind in KINDS[:2])
    conflicts = {(x, y) for x, y in orders[0] if (y, x) in orders[1]} | apart[0] ^ apart[1]
    conflicts = [set(pair) for pair in conflicts if set(pair) <= set(shared)]
    sets = (set(x) for size in range(len(shared)) for x in combinations(shared, size))
    return 2 * len(next(x for x in sets if all(pair & x for pair in conflicts)))


# Of the measures that need a search, those that the solvers' own tests do not define.
SEARCHED = {"structure": structure, "omltd": omltd}
