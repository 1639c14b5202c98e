"""The agreement: on real pairs, on unrelated trees, and as the trees grow."""

import csv
import random
from functools import cache
from itertools import combinations

import regraft
from benchmarks.measure import Row, timed
from regraft.results.agreement import Agreement, cover_of
from regraft.results.comparison import prepared_of
from tests.support.corpus import CORPUS
from tests.support.random_trees import bushy, deep, related, shuffled


def chain(n, rng):
    return shuffled(range(-1, n - 1), rng)


def run():
    if CORPUS.is_dir():
        yield _real_pairs()
    for shape, n in (chain, 5_000), (deep, 1_000), (bushy, 300), (bushy, 2_000):
        rng = random.Random(1)
        yield _row(f"{shape.__name__}, {n:,} nodes, unrelated", shape(n, rng), shape(n, rng))
    for shape in bushy, deep:
        for n, changes in (2_000, 100), (100_000, 100), (100_000, 10_000):
            rng = random.Random(1)
            tree = shape(n, rng)
            other = related(tree, rng, changes // 2, changes // 2 if shape is bushy else 5)
            yield _row(f"{shape.__name__}, {n:,} nodes, up to {changes:,} changes", tree, other)


def _row(work, a, b):
    trees = map(regraft.Tree.from_array, (a, b))
    agreement, seconds = timed(Agreement, prepared_of(regraft.compare(*trees, method="four-step")))
    found = f"{agreement.agreed:,}"
    if not agreement.exact:
        found += f" to {agreement.upper_bound:,}"
    ties = ", ties open" if agreement.exact and not cover_of(agreement).settled else ""
    return Row(f"Agreement: {work}", "", f"{found} agree{ties}; {seconds:.2f} s", None)


def _real_pairs():
    read = cache(lambda file: regraft.read(CORPUS / file))
    proved, misses, times = 0, 0, []
    with (CORPUS / "pairs.tsv").open() as table:
        groups = [row for row in csv.DictReader(table, delimiter="\t") if row["kind"] == "methods"]
    for group in groups:
        members = (member.partition("#") for member in group["members"].split(";"))
        for a, b in combinations([read(file)[int(at or 0)] for file, _, at in members], 2):
            try:
                prepared = prepared_of(regraft.compare(a, b))
            except regraft.RegraftError:
                continue
            agreement, seconds = timed(Agreement, prepared)
            if agreement.exact:
                proved += 1
            elif not any("SiFit" in x.source.file for x in (a, b)):
                misses += 1
            times.append(seconds)
    measured = f"{proved} of {len(times)} proved; the slowest {1000 * max(times):.0f} ms"
    target = "all proved, but SiFit's may be ranges"
    return Row("Agreement: the corpus's pairs of methods", target, measured, not misses)
