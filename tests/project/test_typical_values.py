"""The table of docs/reading-the-numbers.md: what each measure gives for one error."""

import random
import re
from statistics import median

import regraft
from tests.support.corpus import PROJECT


def random_tree(rng, size=20):
    """One mutation a node, each under one of the four before it."""
    names = sorted((f"m{at}" for at in range(size)), key=lambda _: rng.random())
    above = [max(0, at - int(4 * rng.random())) for at in range(size - 1)]
    return regraft.Tree([-1, *above], ids=names)


def exchanged(tree, one, other):
    return tree.permute({tree.ids[one]: tree.ids[other], tree.ids[other]: tree.ids[one]})


ERRORS = {
    "neighbours exchanged": lambda tree, _: exchanged(tree, 10, tree.parents[10]),
    "a leaf moved up": lambda tree, _: tree.move(tree.ids[19], tree.ids[0]),
    "root and leaf exchanged": lambda tree, _: exchanged(tree, 0, 19),
    "unrelated": lambda _, rng: random_tree(rng),
}


def test_the_table_is_current():
    page = (PROJECT / "docs" / "reading-the-numbers.md").read_text("utf-8")
    rows = re.findall(r"^\| `([\w-]+)` \| [01] \| (.*) \|$", page, re.M)
    shown = {name: list(map(float, cells.split(" | "))) for name, cells in rows}
    assert len(shown) == 11
    rng = random.Random(1)
    truths = [random_tree(rng) for _ in range(15)]
    found = {name: [] for name in shown}
    for make in ERRORS.values():
        scores = [regraft.score(truth, make(truth, rng), measures=list(shown)) for truth in truths]
        for name, row in found.items():
            row.append(round(median(each[name] for each in scores), 2))
    assert found == shown
