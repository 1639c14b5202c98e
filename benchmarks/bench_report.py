"""What a report costs beyond the solve, in each format."""

import random

import regraft
from benchmarks.measure import Row, in_new_process, timed
from regraft.render.kinds import PAGE_FORMATS as FORMATS
from regraft.render.kinds import rendered
from tests.support.random_trees import bushy, deep, related

NODES = 300
MOST_SECONDS = 2
SOLVE_SECONDS = 5

PAIRS = {
    "bushy, 45 changes": lambda n, rng: (tree := bushy(n, rng), related(tree, rng, 15, 15)),
    "deep, 45 changes": lambda n, rng: (tree := deep(n, rng), related(tree, rng, 15, 15)),
    "unrelated": lambda n, rng: (bushy(n, rng), deep(n, rng)),
}


def run():
    for shape in PAIRS:
        for format in FORMATS:
            yield in_new_process(_row, shape, NODES, format)
    yield in_new_process(_row, "bushy, 45 changes", 100_000, "html")


def _row(shape, nodes, format):
    """The first report of a process, so that it pays for its imports as the command does."""
    labels = [f"GENE{node}_p.G{node}V" for node in range(nodes)]
    pair = PAIRS[shape](nodes, random.Random(1))
    trees = [regraft.Tree.from_array(parents, labels) for parents in pair]
    comparison = regraft.compare(*trees, time_limit=SOLVE_SECONDS)
    content, seconds = timed(rendered, comparison, format, highlight="GENE7,GENE70")
    has_target = nodes == NODES
    return Row(
        f"Report as {format}: {nodes:,} nodes, {shape}",
        f"under {MOST_SECONDS} s beyond the solve" if has_target else "",
        f"{seconds:.2f} s, {len(content) / 1e6:.2f} MB",
        seconds < MOST_SECONDS if has_target else None,
    )
