"""A machine's first large matrix, which compiles the search, and the speed of what it compiles."""

import random

from benchmarks.baseline import COMMIT, now_and_then
from benchmarks.measure import Row
from tests.support import random_trees
from tests.support.corpus import CORPUS

MATRIX = """
import contextlib, sys
from regraft.cli import main
sys.argv = ["regraft", "matrix", path]
try:
    with contextlib.redirect_stderr(sys.stdout):
        main()
except SystemExit as end:
    assert not end.code
"""
# The kernel is the one that the compiling process makes, as a user's is.
WAIT_FOR_KERNEL = """
import time
import numpy as np
from regraft.solvers.rearrangement.small import loading, solve_pairs
while not loading.get_ready():
    time.sleep(0.05)
sets = [(np.array(trees), *np.triu_indices(len(trees), 1)) for trees in sets]
"""
SOLVE = "result = [int(solve_pairs(*pairs, 0, effort=100)[0].sum()) for pairs in sets]"


def run():
    if CORPUS.is_dir():
        values = {"path": str(CORPUS / "pairtree-gina" / "L41.results.npz")}
        runs = [now_and_then(MATRIX, values=values, empty_cache=True) for _ in range(3)]
        now, then = (min(cost.seconds for cost in side) for side in zip(*runs, strict=True))
        yield Row(
            f"`regraft matrix` on L41 with an empty compile cache, against {COMMIT}",
            "half the time",
            f"{now:.1f} s against {then:.1f} s, {now / then:.2f}x",
            now <= then / 2,
        )
    rng = random.Random(1)
    sizes = (random_trees.bushy, 20, 60), (random_trees.deep, 40, 20), (random_trees.bushy, 100, 5)
    sets = [[shape(n, rng).tolist() for _ in range(count)] for shape, n, count in sizes]
    now, then = now_and_then(
        SOLVE, setup=WAIT_FOR_KERNEL, values={"sets": sets}, repeats=40, empty_cache=True
    )
    ratio = now.cpu_seconds / then.cpu_seconds
    yield Row(
        f"The compiled search on unrelated trees of 20 to 100 nodes, against {COMMIT}",
        "the same answers, in at most 1.1x the time",
        f"{1000 * now.cpu_seconds:.0f} ms, {ratio:.2f}x",
        now.result == then.result and ratio <= 1.1,
    )
