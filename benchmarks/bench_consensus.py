"""The consensus and the backbone: of a real posterior, and of trees that have little in common."""

import random

from benchmarks.measure import Row, timed
from regraft import Tree, consensus, score
from tests.many import cohorts
from tests.many.consensus.test_consensus import plain_vote
from tests.support.clone_trees import scattered_variants
from tests.support.corpus import CORPUS

L51 = CORPUS / "pairtree-gina" / "L51.results.npz"


def run():
    yield from within_the_limit()
    yield from scattered()
    if L51.exists():
        yield from posterior()
    else:
        yield Row("L51", "", "not run: the corpus is absent; set REGRAFT_CORPUS", None)
    for work, trees in (
        ("20 similar trees of 300 labels", cohorts.alike(20, 300, seed=1, swaps=15, moves=30)),
        ("20 similar trees of 2,000 labels", cohorts.alike(20, 2000, seed=1, swaps=100, moves=200)),
        ("5 chains of 30 labels in random orders", chains(5, 30)),
        ("5 chains of 80 labels in random orders", chains(5, 80)),
    ):
        for measure in ("parent-child", "ancestor-descendant"):
            found, seconds = timed(consensus, trees, measure)
            yield Row(f"{work}, {measure}", "", f"{seconds:.1f} s, {proof(found)}", None)


def within_the_limit():
    trees = cohorts.alike(10_000, 100, seed=1, swaps=2, moves=4)
    for measure in ("parent-child", "ancestor-descendant"):
        found, seconds = timed(consensus, trees, measure, time_limit=2)
        yield Row(
            f"10,000 trees of 100 nodes, {measure}, with a limit of 2 s",
            "within 20% and a second",
            f"{seconds:.1f} s, {proof(found)}",
            seconds <= 3.4,
        )


def scattered(measure="parent-child"):
    for methods, moved in ((3, 0), (5, 0), (3, 1)):
        truth, *trees = scattered_variants(random.Random(1), methods + 1, 10, 50_000, 0.1, moved)
        found, seconds = timed(consensus, trees, measure)
        voted = score(plain_vote(truth, trees), trees, measures=measure).estimates
        ratio = found.cost / sum(each[measure] for each in voted)
        yield Row(
            f"{methods} methods on 50,000 mutations, 10% scattered, {moved} clone moved in each",
            "within 2% of a plain vote's cost",
            f"{ratio:.3f}x, in {seconds:.1f} s",
            ratio <= 1.02,
        )


def chains(count, labels):
    """The hardest kind: their ancestor-descendant consensus is Kemeny's ranking."""
    rng = random.Random(1)
    orders = (rng.sample(range(labels), labels) for _ in range(count))
    return [Tree.from_array(range(-1, labels - 1), order) for order in orders]


def proof(found):
    return "exact" if found.exact else f"within {found.cost / found.lower_bound - 1:.1%}"


def posterior():
    found, seconds = timed(consensus, L51)
    yield Row(
        "L51 (3,284 trees), parent-child consensus and backbone, from the file",
        "under 2 s",
        f"{seconds:.1f} s, {proof(found)}",
        seconds < 2 and found.exact,
    )
    found, seconds = timed(consensus, L51, "ancestor-descendant", share=0.9)
    backbone = "exact" if found.backbone.exact else "not proved"
    yield Row(
        "L51, ancestor-descendant consensus, and the backbone of 90% of the weight",
        "",
        f"{seconds:.1f} s, {proof(found)} and {backbone}",
        None,
    )
