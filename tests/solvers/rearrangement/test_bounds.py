"""The bounds that come with a witness, and the bound of a region."""

import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import regraft
from regraft.solvers.rearrangement.bounds import (
    cheap_bound,
    migrations_matching,
    scattered_families,
)
from regraft.solvers.rearrangement.region import induced, region_near
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.script import cost
from tests.solvers.rearrangement.inputs import any_pairs, related_pair, star
from tests.support import naive


def fewest_touched(a, b, root):
    """Over each family in `a`: its children, less the most that can all be left alone."""
    counts = Counter()
    for parent in range(len(a)):
        targets = [b[u] for u in range(len(a)) if a[u] == parent and b[u] != -1]
        may_stay = [t for t in targets if root is None or (t == root) == (parent == root)]
        counts[parent] = len(targets) - max(Counter(may_stay).values(), default=0)
    return +counts


def test_scattered_families_are_as_defined_and_never_below_the_matching():
    for a, b, root in any_pairs(300, 1, 30, seed=0):
        parents, count = scattered_families(a, b, root)
        expected = fewest_touched(a, b, root)
        assert (parents.tolist(), count) == (sorted(expected), expected.total())
        assert count >= len(migrations_matching(a, b))


def test_no_cheap_bound_exceeds_the_distance():
    winners = set()
    for a, b, root in any_pairs(1500, 1, 7, seed=1):
        bound = cheap_bound(a, b, root)
        assert bound.value <= naive.rearrangement_distance(a, b, root)
        assert bound.value == cheap_bound(b, a, root).value
        winners.add(bound.name)
    assert len(winners) == 5


@pytest.mark.parametrize("stem", [0, 1])
def test_a_chain_against_a_star_is_settled_at_once(stem):
    n = 5000
    chain, broom = np.arange(-1, n - 1), star(n)
    broom[2:] = stem
    assert cheap_bound(chain, broom, 0).value == cost(chain, broom, np.arange(n)) == n - 2 - stem


def test_the_root_counts_only_where_it_is_fixed():
    a, b = np.array([-1, 0, 0, 0, 0]), np.array([-1, 0, 1, 1, 1])
    assert cheap_bound(a, b, 0).value == naive.rearrangement_distance(a, b, 0) == 3
    assert cheap_bound(a, b, None).value == 1


def test_the_witness_names_the_families():
    bound = regraft.rearrangement_distance("(a,b,c,d)r;", "((((d)c)b)a)r;").bound
    assert bound.evidence == {"value": 3, "tree": "a", "parents": ["r"]}
    assert bound.sentence.startswith(
        "At least 3 changes are needed: 3 of the children that r has in the first tree must be"
    )


@pytest.mark.parametrize(
    ("trees", "key", "value", "message"),
    [
        (("(a,b,c,d)r;", "((((d)c)b)a)r;"), "parents", ["r", "r"], "not distinct nodes"),
        (("(a,b,c,d)r;", "((((d)c)b)a)r;"), "parents", ["x"], "not distinct nodes"),
        (("(a,b,c,d)r;", "((((d)c)b)a)r;"), "parents", ["a"], "what the witness proves"),
        (("(a,b,c,d)r;", "((((d)c)b)a)r;"), "tree", "b", "what the witness proves"),
        (("((a,b,c,d)x,y)r;", "((a,b)x,(c,d)y)r;"), "pairs", [["a", "b"]], "disjoint pairs"),
        (("((a,b,c,d)x,y)r;", "((a,b)x,(c,d)y)r;"), "pairs", [["a", "c"]] * 2, "disjoint pairs"),
    ],
)
def test_a_tampered_witness_is_refused(trees, key, value, message):
    saved = regraft.compare(*trees).to_dict()
    regraft.verify(saved)
    evidence = saved["rearrangement"]["witness"]["evidence"]
    assert key in evidence
    evidence[key] = value
    witness = saved["rearrangement"]["witness"]
    witness["sentence"] = regraft.Trace(witness["code"], evidence).sentence
    with pytest.raises(regraft.VerificationError, match=message):
        regraft.verify(saved)


def test_the_verifier_counts_every_witness_as_the_solver_does():
    for a, b, _ in any_pairs(60, 3, 12, seed=2, forests=0):
        trees = [regraft.Tree.from_array(parents) for parents in (a, b)]
        saved = regraft.compare(*trees, method="four-step").to_dict()
        assert any("the witness holds" in line for line in regraft.verify(saved).checked)


def test_no_region_is_further_apart_than_the_whole():
    for a, b, root in any_pairs(60, 3, 7, seed=3):
        whole = naive.rearrangement_distance(a, b, root)
        for size in len(a) - 1, len(a) - 2:
            for nodes in combinations(range(len(a)), size):
                if root is None or root in nodes:
                    part = induced(Forests(a, b, root), np.array(nodes))
                    assert naive.rearrangement_distance(part.a, part.b, part.root) <= whole


@pytest.mark.parametrize("seed", range(4))
def test_a_region_holds_the_whole_cost_of_its_permutation(seed):
    a, b, root = related_pair(2000, seed, edits=3)
    permutation = np.arange(len(a))
    swapped = random.Random(seed).sample(range(1, len(a)), 2)
    permutation[swapped] = swapped[::-1]
    nodes = region_near(Forests(a, b, root), permutation, radius=2)
    part = induced(Forests(a, b, root), nodes)
    assert len(nodes) < len(a) / 4
    assert cost(part.a, part.b, np.arange(len(nodes))) == cost(a, b, np.arange(len(a)))
    assert set(swapped) <= set(nodes.tolist())
