"""The table in docs/distances.md, and the lemmas that no distance would show to be broken."""

import math
import random
import re

import numpy as np
import pytest

from regraft.model.arrays import permuted
from regraft.solvers.permutation.frame import frame_of
from regraft.solvers.permutation.heavy_paths import HeavyPaths, _graphs
from tests.support import random_trees
from tests.support.corpus import PROJECT

DOCS = PROJECT / "docs"
PAGE = (DOCS / "distances.md").read_text("utf-8")
ROWS = re.findall(r"^\| ([^|]+) \| (\[`\w+`\]\(\.\./engine.*) \| (.*) \|$", PAGE, re.M)
NUMBERED = r"(?:Lemma|Theorem|Definition|Corollary) (\d+)"


def linked_source(link):
    name, path = re.fullmatch(r"\[`(\w+)`\]\((.*)\)", link).groups()
    found = re.search(
        rf"^(?:def|class) {name}\b.*?(?=^(?:def|class) |\Z)",
        (DOCS / path).read_text("utf-8"),
        re.M | re.S,
    )
    assert found, f"{path} has no {name}"
    return found[0]


@pytest.mark.parametrize(("result", "function", "test"), ROWS, ids=[row[0] for row in ROWS])
def test_each_row_names_a_function_that_cites_it_and_a_test(result, function, test):
    source = linked_source(function)
    for number in re.findall(NUMBERED, result):
        assert number in re.findall(NUMBERED, source)
    for section in re.findall(r"§([\d.]+)", result):
        assert f"section {section}" in source.lower()
    assert linked_source(test).startswith("def test_")


def test_the_table_has_every_numbered_result_that_is_implemented():
    numbers = {int(n) for result, _, _ in ROWS for n in re.findall(NUMBERED, result)}
    assert numbers == set(range(1, 17)) - {7}


@pytest.mark.parametrize("seed", range(20))
def test_the_light_edges_are_the_papers(seed):
    rng = random.Random(seed)
    a = np.array([-1, *((node - 1) // (2 + seed % 2) for node in range(1, 40 + seed))])
    frame = frame_of(a, permuted(a, np.array(rng.sample(range(len(a)), len(a)))))
    if seed % 4 == 0:
        a = random_trees.bushy(60, rng)
        frame = frame_of(a, a)
    paths, classes, parents = HeavyPaths.of(frame), frame.classes, frame.parents
    expected = set()
    for z, w in enumerate(frame.wanted.tolist()):
        own = []
        while z and frame.depths[z] == frame.depths[w] and classes[z] == classes[w]:
            is_light = paths.heads[z] == z or paths.heads[w] == w
            if is_light and classes[parents[z]] == classes[parents[w]]:
                own.append((z, w))
            z, w = parents[z], parents[w]
        assert len(own) <= 2 * math.log2(len(a))
        expected.update(own)
    graphs = _graphs(paths)
    assert expected == set(zip(graphs.sources, graphs.targets, strict=True)) != set()
