"""What a report costs: beyond the solve, in each format; and in all, for very many mutations."""

import random
import tempfile
from pathlib import Path

import regraft
from benchmarks.measure import Row, in_new_process, timed
from regraft.api.comparing import compare_for_reader
from regraft.render.kinds import PAGE_FORMATS as FORMATS
from regraft.render.kinds import rendered
from tests.support.clone_trees import scattered_pair
from tests.support.random_trees import bushy, deep, related

NODES = 300
MOST_SECONDS = 2
SOLVE_SECONDS = 5
CLONES, MUTATIONS, MOST_TIMES_READING = 20, 500_000, 5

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
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{side}.nwk") for side in "ab"]
        for file, tree in zip(
            files, scattered_pair(random.Random(1), CLONES, MUTATIONS), strict=True
        ):
            file.write_text(regraft.write(tree, "newick"))
        yield in_new_process(_bulk_row, files)


def _bulk_row(files):
    """All that `regraft report` does once it has read the trees, the full count's second too."""
    trees, reading = timed(lambda: [regraft.read(file)[0] for file in files])
    _, seconds = timed(lambda: rendered(compare_for_reader(*trees), "html", highlight="m77"))
    return Row(
        f"Compare, and report as html: {CLONES} clones, {MUTATIONS:,} mutations, 3% scattered",
        f"at most {MOST_TIMES_READING}x the time to read them",
        f"{seconds / reading:.1f}x: {seconds:.1f} s against {reading:.1f} s",
        seconds <= MOST_TIMES_READING * reading,
    )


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
