"""Scores: MP3 and MLTED beside plain programs, large clones beside reading them, and the limits."""

import random
import tempfile
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

import regraft
from benchmarks import rivals
from benchmarks.measure import Row, best_seconds, timed
from regraft import score
from regraft.measures.table import PAIR_KINDS, TABLE
from tests.many import cohorts
from tests.measures import naive
from tests.support.random_trees import any_tree, bushy, related

PAIR_SCORES = [f"{kind}-{ratio}" for kind in PAIR_KINDS for ratio in ("precision", "recall", "f1")]


def run():
    yield whole_benchmark("dot", "dot")
    yield whole_benchmark("newick", "nwk")
    yield from within_the_limit()
    yield large_clones()
    yield mlted()
    yield from lineages()
    yield posterior()
    yield from at_the_limits()
    yield mp3()


def similar(nodes):
    return cohorts.alike(2, nodes, seed=1, swaps=nodes // 30, moves=nodes // 15)


def unrelated(labels):
    return [regraft.Tree(tree.parents) for tree in cohorts.unrelated(2, labels, seed=3)]


def ours(measure, texts):
    return score(*texts, labels="all", measures=measure)[measure]


def beside(work, times, rival, fast, slow, equal):
    measured = f"{1000 * fast:.0f} ms: {slow / fast:,.0f}x, {'equal' if equal else 'DIFFERENT'}"
    return Row(work, f"{times:,}x {rival}, and equal", measured, equal and slow >= times * fast)


def mp3():
    parents = [tree.parents for tree in similar(300)]
    texts = list(map(rivals.newick, parents))
    expected, slow = timed(rivals.mp3treesim(*parents))
    fast = best_seconds(lambda: ours("mp3", texts))
    equal = abs(ours("mp3", texts) - expected) < 1e-9
    return beside("MP3 of 300 labels, from text", 1000, "`mp3treesim`", fast, slow, equal)


def mlted():
    def matching(table):
        table = np.array(table)
        return int(table[linear_sum_assignment(table, maximize=True)].sum())

    def plain():
        # Most nodes have one child, and their matching needs no solver.
        return naive.most_kept(
            *trees, lambda t: max(map(max, t)) if min(len(t), len(t[0])) == 1 else matching(t)
        )

    trees = similar(300)
    slow, fast = best_seconds(plain), best_seconds(lambda: ours("mlted", trees))
    equal = ours("mlted", trees) == sum(len(tree.label_set) for tree in trees) - 2 * plain()
    return beside("MLTED of 300 labels", 5, "its recurrence in plain Python", fast, slow, equal)


def lineages():
    # Shallow trees have the smallest sets, and so favour the definitions.
    trees = [cohorts.named(bushy(1000, random.Random(seed))) for seed in (1, 2)]
    for name in ("caset-intersection", "disc-intersection"):
        expected, slow = timed(naive.DEFINITIONS[name], *trees)
        fast = best_seconds(lambda name=name: ours(name, trees))
        equal = abs(ours(name, trees) - expected) < 1e-9
        yield beside(f"{name} of 1,000 labels", 10, "its definition", fast, slow, equal)


def large_clones(mutations=100_000, clones=12):
    rng = random.Random(1)
    true = [rng.randrange(clones) for _ in range(mutations)]
    texts = []
    for clone_of in (true, [rng.randrange(clones) if rng.random() < 0.1 else c for c in true]):
        labels = [[] for _ in range(clones)]
        for mutation, clone in enumerate(clone_of):
            labels[clone].append(f"m{mutation}")
        tree = regraft.Tree([-1, *map(rng.randrange, range(1, clones))], labels=labels)
        texts.append(regraft.write(tree, "newick"))
    reading, scoring = [], []
    for _ in range(3):  # each time on new trees, which have nothing cached
        trees, seconds = timed(lambda: [regraft.parse(text)[0] for text in texts])
        reading.append(seconds)
        scoring.append(timed(score, *trees, measures=[*PAIR_SCORES, "v-measure"])[1])
    ratio = min(scoring) / min(reading)
    return Row(
        "The twelve pair scores and V-measure, of 100,000 mutations in 12 clones",
        "within 3x of reading them",
        f"{1000 * min(scoring):.0f} ms: {ratio:.1f}x",
        ratio <= 3,
    )


def whole_benchmark(format, suffix, cases=1000):
    """Three methods, a few to a dozen edits from each truth. The time includes the reading."""
    rng, edits = random.Random(1), {"truth": (0, 0), "good": (1, 2), "fair": (2, 5), "poor": (4, 9)}
    with tempfile.TemporaryDirectory() as root:
        folders = {name: Path(root, name) for name in edits}
        for case in range(cases):
            parents = any_tree(51, rng)
            for name, folder in folders.items():
                folder.mkdir(exist_ok=True)
                tree = cohorts.named(related(parents, rng, *edits[name]))
                (folder / f"s{case}.{suffix}").write_text(regraft.write(tree, format))
        files = list(Path(root).glob("*/*"))
        reading = best_seconds(lambda: list(map(regraft.read, files)))
        truths = folders.pop("truth")
        runs = [timed(regraft.benchmark, truths, folders, measures="main") for _ in range(2)]
    found, seconds = min(runs, key=lambda run: run[1])
    return Row(
        f"1,000 cases of 50 mutations and 3 methods in .{suffix} files, by the six main measures",
        "within 5x of reading them",
        f"{seconds:.1f} s: {seconds / reading:.1f}x",
        seconds <= 5 * reading and not found.shortfalls,
    )


def within_the_limit():
    truth, *trees = cohorts.alike(10_001, 50, seed=1, swaps=2, moves=4)
    for limit in (2, 10):
        scores, seconds = timed(score, truth, {"pool": trees}, time_limit=limit)
        reached = len(TABLE) - len(scores.estimates[0].not_reached)
        yield Row(
            f"A pool of 10,000 trees of 50 nodes, with a limit of {limit} s",
            "within 20% and a second",
            f"{seconds:.1f} s, for {reached} of {len(TABLE)} measures",
            seconds <= 1.2 * limit + 1,
        )


def posterior():
    truth, *trees = cohorts.alike(501, 30, seed=2, weighted=True)
    _, seconds = timed(score, truth, trees)
    return Row(
        "Every measure, of a posterior of 500 trees of 30 labels", "", f"{seconds:.1f} s", None
    )


def at_the_limits():
    for name in ("ancestor-descendant-f1", "mp3", "mlted"):
        size = min(filter(None, vars(TABLE[name].limit).values()))
        _, within = timed(ours, name, unrelated(size))
        refused, past = timed(ours, name, unrelated(size + 1))
        yield Row(
            f"{TABLE[name].title} of unrelated trees at its limit, {size:,} labels",
            "one label more is refused 10x sooner",
            f"{within:.1f} s; refused in {1000 * past:.0f} ms",
            refused is None and 10 * past < within,
        )
