"""Seeded trees as untidy as real ones: clones, empty nodes, unshared labels, repeats, losses."""

from regraft import Tree
from tests.support.naive import ancestors


def clone_tree(rng, pool="ABCDEFGH", repeats=False):
    size = rng.randint(2, 7)
    parents = [-1, *(rng.randrange(node) for node in range(1, size))]
    labels, losses = [[] for _ in parents], [[] for _ in parents]
    first_labelled = rng.choice([0, 1])
    present = [pool[0], *(label for label in pool[1:] if rng.random() < 0.9)]
    for label in present + rng.choices(present, k=rng.randint(0, 3) * repeats):
        labels[rng.randrange(first_labelled, size)].append(label)
    for label in rng.choices(present, k=rng.randint(0, 2) * repeats):
        losses[rng.randrange(1, size)].append(label)
    inner = set(parents[1:])
    if len(inner) > 1 and not any(labels[node] for node in inner):
        return clone_tree(rng, pool, repeats)
    return Tree(parents, ids=[f"n{node}" for node in range(size)], labels=labels, losses=losses)


def relisted(tree, rng):
    """The same tree, with its nodes and labels listed in another order and under other ids."""
    order = rng.sample(range(len(tree)), len(tree))
    position = {node: at for at, node in enumerate(order)} | {-1: -1}
    return Tree(
        [position[tree.parents[node]] for node in order],
        ids=[tree.ids[node] if node == tree.root else f"m{at}" for at, node in enumerate(order)],
        labels=[rng.sample(tree.labels[node], len(tree.labels[node])) for node in order],
        losses=[rng.sample(tree.losses[node], len(tree.losses[node])) for node in order],
    )


def from_clones(parents, clone_of):
    """Mutation k lies on node `clone_of[k]`. Node 0 is the germline."""
    labels = [[] for _ in parents]
    for mutation, clone in enumerate(clone_of):
        labels[clone].append(f"m{mutation}")
    return Tree(
        parents, ids=["germline", *(f"c{k}" for k in range(1, len(parents)))], labels=labels
    )


def random_clones(rng, clones, mutations):
    """The parents and `clone_of` of a tree with one trunk and no empty clone."""
    parents = [-1, 0, *(rng.randrange(1, node) for node in range(2, clones + 1))]
    return parents, [1 + k % clones for k in range(mutations)]


def disturbed(rng, parents, clone_of, misplaced, moved):
    """The same, with so many mutations put in a neighbouring clone and so many clones moved."""
    nodes, clone_of = range(1, len(parents)), list(clone_of)
    for mutation in rng.sample(range(len(clone_of)), misplaced):
        own = clone_of[mutation]
        clone_of[mutation] = rng.choice(
            [x for x in nodes if own == parents[x] or parents[own] == x]
        )
    parents = list(parents)
    while moved:
        node, target = rng.choice(nodes[1:]), rng.choice(nodes)
        if target not in (node, parents[node]) and node not in ancestors(parents, target):
            parents[node], moved = target, moved - 1
    return parents, clone_of


def related_clone_trees(rng, clones=12, mutations=400, misplaced=12, moved=2):
    first = random_clones(rng, clones, mutations)
    return from_clones(*first), from_clones(*disturbed(rng, *first, misplaced, moved))


def scattered_variants(rng, count, clones=10, mutations=5000, scatter=0.03, moved=1):
    """A tree, then variants of it: each has so many clones moved, and a share of its mutations
    put in any other clone. Clone k is node k, with the id `ck`, in all of them."""
    parents, clone_of = random_clones(rng, clones, mutations)
    trees = [from_clones(parents, clone_of)]
    while len(trees) < count:
        other_parents, others = disturbed(rng, parents, clone_of, 0, moved)
        for mutation in rng.sample(range(mutations), round(scatter * mutations)):
            others[mutation] = 1 + (others[mutation] + rng.randrange(clones - 1)) % clones
        trees.append(from_clones(other_parents, others))
    return trees


def scattered_pair(rng, clones=10, mutations=5000, scatter=0.03, moved=1):
    """Two bulk methods on one tumour: the same clones, with a few mutations assigned otherwise."""
    return tuple(scattered_variants(rng, 2, clones, mutations, scatter, moved))
