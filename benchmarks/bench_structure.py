"""The structure under scatter, the distance by chance, and a whole result of an everyday pair."""

import random

import regraft
from benchmarks.baseline import now_and_then
from benchmarks.measure import Row, best_seconds, timed
from regraft.solvers.rearrangement.small import loading
from tests.support.clone_trees import related_clone_trees, scattered_pair
from tests.support.corpus import CORPUS
from tests.support.random_trees import bushy, deep, related

_READ_PAIRS = """
import regraft
pairs = [[regraft.parse(text)[0] for text in pair] for pair in texts]
regraft.compare(*pairs[0]).to_dict()
"""
_WHOLE_RESULTS = """
result = [regraft.compare(*pair).to_dict()["rearrangement"]["distance"] for pair in pairs]
"""


def run():
    yield _scattered(30, 50_000)
    if CORPUS.is_dir():
        yield _chance_on_hou()
    rng = random.Random(0)
    yield _whole("A clone pair", [related_clone_trees(rng) for _ in range(40)])
    trees = [shape(100, rng) for shape in (bushy, deep) for _ in range(20)]
    pairs = [map(regraft.Tree.from_array, (tree, related(tree, rng))) for tree in trees]
    yield _whole("Related trees of 100 nodes", pairs)


def _scattered(clones, mutations):
    trees = scattered_pair(random.Random(1), clones, mutations)
    texts = [regraft.write(tree, "newick") for tree in trees]

    def solve(a, b):
        comparison = regraft.compare(a, b, stray_time_limit=0)
        return comparison.structure.exact and comparison.agreement.exact

    reading, solving = [], []
    for _ in range(5):
        pair, seconds = timed(lambda: [regraft.parse(text)[0] for text in texts])
        reading.append(seconds)
        proved, seconds = timed(solve, *pair)
        solving.append(seconds)
    ratio = min(solving) / min(reading)
    return Row(
        f"Structure and agreement of {clones} clones and {mutations:,} mutations, 3% scattered",
        "both proved, in 3x the time to read them",
        f"{'proved' if proved else 'not proved'}; {ratio:.1f}x, {1000 * min(solving):.0f} ms",
        proved and ratio <= 3,
    )


def _chance_on_hou():
    """Against `compare` on 99 shuffles. The compiled search is loaded first, once a process."""
    a, b = (regraft.read(CORPUS / f"scite-hou/noRep/dataHou18_{x}0.gv")[0] for x in ("map", "ml"))
    comparison, rng, labels = regraft.compare(a, b), random.Random(1), sorted(b.label_set)
    renames = [dict(zip(labels, rng.sample(labels, len(labels)), strict=True)) for _ in range(99)]
    shuffled = list(map(b.relabelled, renames))
    plain = best_seconds(lambda: [regraft.compare(a, tree) for tree in shuffled])
    _, loaded = timed(loading.search_once)
    loading.get_ready()
    ours = best_seconds(comparison.chance)
    return Row(
        "Chance on the Hou pair",
        "5x faster than 99 calls of `compare`",
        f"{plain / ours:.0f}x, {1000 * ours:.0f} ms, once Numba has loaded in {loaded:.1f} s",
        comparison.chance().exact and plain >= 5 * ours,
    )


def _whole(name, pairs):
    texts = [[regraft.write(tree, "newick") for tree in pair] for pair in pairs]
    now, then = now_and_then(_WHOLE_RESULTS, setup=_READ_PAIRS, values={"texts": texts}, repeats=5)
    ratio = now.cpu_seconds / then.cpu_seconds
    return Row(
        f"{name}, to `to_dict()`",
        "half the time of release 0.2",
        f"{ratio:.2f}x, {1000 * now.cpu_seconds / len(texts):.1f} ms a pair",
        ratio <= 0.5 and now.result == then.result,
    )
