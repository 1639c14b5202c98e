"""Seeded sets of trees, and what `compare` says of each pair of them."""

import math
import random

import numpy as np

import regraft
from regraft import RegraftError, Tree
from regraft.measures.table import COMPANIONS
from tests.support import random_trees
from tests.support.clone_trees import clone_tree, relisted


def named(parents, **options):
    return Tree(parents, ids=["GL", *(f"m{u}" for u in range(1, len(parents)))], **options)


def alike(count, nodes, seed, *, swaps=1, moves=2, weighted=False):
    """Trees a few edits from one tree, as the candidates of one analysis are."""
    rng = random.Random(seed)
    origin = random_trees.any_tree(nodes, rng)
    return [
        named(
            random_trees.related(origin, rng, rng.randint(0, swaps), rng.randint(0, moves)),
            weight=rng.random() ** 4 if weighted else None,
        )
        for _ in range(count)
    ]


def unrelated(count, nodes, seed):
    rng = random.Random(seed)
    return [named(random_trees.any_tree(nodes, rng)) for _ in range(count)]


def untidy(count, seed, repeats=True):
    """Clones, empty nodes, unshared labels, repeats and losses; and one tree listed twice."""
    rng = random.Random(seed)
    trees = [clone_tree(rng, repeats=repeats) for _ in range(count - 1)]
    return [*trees, relisted(trees[0], rng)]


def same_clones(count, seed):
    """One set of clones and a loss, under any root: a clone, or a germline by several names."""
    rng = random.Random(seed)
    clones = [("A", "B"), ("C",), ("D", "E", "F"), ("G",), (), ("H",)]
    trees = []
    for _ in range(count):
        nodes = [(clone, () if clone else ("C",)) for clone in rng.sample(clones, len(clones))]
        if rng.random() < 0.5:
            nodes.insert(0, (rng.choice([(), ("GL",), ("Root",)]), ()))
        parents = [-1, *(rng.randrange(max(0, u - 2), u) for u in range(1, len(nodes)))]
        labels, losses = zip(*nodes, strict=True)
        trees.append(Tree(parents, labels=labels, losses=losses))
    return trees


def clusterings(count, labels, seed):
    """As PhyloWGS samples them: a few large clones, with some labels in another clone each time."""
    rng = random.Random(seed)
    origin, trees = random_trees.deep(7, rng), []
    for _ in range(count):
        clones = [[] for _ in origin]
        for label in range(labels):
            clones[rng.randrange(1, 7) if rng.random() < 0.03 else 1 + label % 6].append(
                f"s{label}"
            )
        trees.append(Tree(random_trees.related(origin, rng, 0, rng.randint(0, 1)), labels=clones))
    return trees


def variants(count, mutations, seed, clones=12, misplaced=6):
    """Of one clone tree: each has some mutations in a neighbouring clone, and one clone moved."""
    rng = random.Random(seed)
    origin, trees = random_trees.deep(clones + 1, rng), []
    above = [int(parent) for parent in origin]
    near = [
        [v for v in range(1, clones + 1) if above[v] == u or above[u] == v]
        for u in range(clones + 1)
    ]
    for _ in range(count):
        homes = [1 + label % clones for label in range(mutations)]
        for clone in (rng.randrange(clones) for _ in range(misplaced)):
            label = clone + clones * int(rng.random() * (mutations // clones))
            homes[label] = rng.choice(near[1 + clone] or [1 + clone])
        labels = [[] for _ in origin]
        for label, home in enumerate(homes):
            labels[home].append(f"s{label}")
        trees.append(Tree(random_trees.related(origin, rng, 0, 1), labels=labels))
    return trees


def compared(a, b, method="auto"):
    """Every measure of one pair, by way of `compare`; NaN where it has none."""
    from regraft.measures.companions import companion_measures

    try:
        comparison = regraft.compare(a, b, time_limit=None, measures=True, method=method)
    except RegraftError:
        found = dict.fromkeys(
            ["rearrangement", "link-and-cut", "permutation", "structure", "omltd"]
        )
        found |= companion_measures(a, b)
    else:
        assert comparison.rearrangement.exact
        saved = {
            key: part.get("least", part)
            for key, part in comparison.to_dict().items()
            if key in ("rearrangement", "link_and_cut", "permutation")
        }
        found = {
            "rearrangement": saved["rearrangement"]["distance"],
            "link-and-cut": saved["link_and_cut"]["distance"],
            "permutation": saved["permutation"].get("distance"),
            "structure": comparison.structure.distance,
            "omltd": 2 * len(comparison.agreement.exceptions),
        } | {name: comparison.measures[name] for name in COMPANIONS}
    return {name: math.nan if value is None else value for name, value in found.items()}


def matrices_by_compare(trees, method="auto"):
    cells = [[compared(a, b, method) for b in trees] for a in trees]
    return {name: np.array([[cell[name] for cell in row] for row in cells]) for name in cells[0][0]}
