"""The least distance over all orders and pairings, on real pairs and on related clone trees."""

import random
from itertools import combinations
from statistics import median

import regraft
from benchmarks.measure import Row, in_new_process, timed
from regraft.results.comparison import prepared_of
from tests.support.clone_trees import related_clone_trees
from tests.support.corpus import CORPUS, groups_of_trees
from tests.support.dense_oracle import dense_distance


def run():
    yield from in_new_process(related)
    if CORPUS.is_dir():
        yield from in_new_process(real)


def related(count=40):
    rng = random.Random(0)
    pairs = [related_clone_trees(rng) for _ in range(count + 1)]
    runs = [timed(regraft.compare, *pair) for pair in pairs][1:]
    ratios, equal = [], 0
    for comparison, seconds in runs[:15]:
        pair = prepared_of(comparison)
        clones = [side.node_of for side in pair.sides.values()]
        distance, dense_seconds = timed(dense_distance, pair.a, pair.b, pair.root, clones)
        ratios.append(dense_seconds / seconds)
        if distance == comparison.rearrangement.distance:
            equal += 1
    proved = sum(comparison.rearrangement.exact for comparison, _ in runs)
    units = median(len(comparison.trees["a"]) - 1 for comparison, _ in runs)
    times = [seconds * 1e3 for _, seconds in runs]
    return [
        Row(
            f"12 clones, 400 mutations, 12 misplaced, 2 clones moved ({units:.0f} units)",
            "all proved",
            f"{proved} of {count}; median {median(times):.0f} ms, slowest {max(times):.0f} ms",
            proved == count,
        ),
        Row(
            "The same, against the dense slot model",
            "median 30x, and equal",
            f"{median(ratios):.0f}x; {equal} of {len(ratios)} equal",
            median(ratios) >= 30 and equal == len(ratios),
        ),
    ]


def real():
    rows, times, proved = [], [], 0
    for trees in groups_of_trees("methods"):
        for a, b in combinations(trees, 2):
            try:
                comparison, seconds = timed(regraft.compare, a, b)
            except regraft.RegraftError:  # they share no label
                continue
            files, result = f"{a.source.file}, {b.source.file}", comparison.rearrangement
            if "SiFit" in files or "CFMatrix" in files:
                most = 29 if "CFMatrix" in files else 3 if "SCITE" in files else None
                measured = f"{result!r}, {comparison.agreement!r}, {seconds:.1f} s"
                met = most and result.distance <= most
                rows.append(Row(files, f"at most {most}" if most else "", measured, met))
            else:
                times.append(seconds)
                if result.exact and comparison.agreement.exact:
                    proved += 1
    measured = f"{proved} of {len(times)}; the slowest {max(times):.2f} s"
    return [Row("The other real pairs", "all proved", measured, proved == len(times)), *rows]
