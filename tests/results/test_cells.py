"""Disputed cells, held against a count of them."""

import random

import pytest

import regraft
from tests.support import naive_clones
from tests.support.clone_trees import clone_tree
from tests.support.corpus import CORPUS, needs_corpus


def with_counts(tree, rng):
    return tree.with_shares([[rng.randint(1, 9), rng.randint(1, 9)] for _ in range(len(tree))])


def test_they_are_the_cells_whose_genotype_cannot_occur_in_the_other_tree():
    rng, disputes = random.Random(1), 0
    for number in range(150):
        bare = [clone_tree(rng, "ABCDEFGHIJ"[: rng.randint(3, 10)], number % 3 == 0) for _ in "ab"]
        a, b = (with_counts(tree, rng) for tree in bare)
        comparison = regraft.compare(a, b, method="four-step")
        cells, places = comparison.cells, naive_clones.places_of_labels(comparison)
        main = naive_clones.main_places(places.values())
        for name, own, other, units in ("a", a, b, main), ("b", b, a, [x[::-1] for x in main]):
            found, nodes = getattr(cells, name), naive_clones.disputed_nodes(own, other, units)
            assert list(found.clones) == nodes
            assert found.disputed == pytest.approx(own.own_shares[nodes].sum(axis=0))
            assert getattr(cells.touched_by(places), name) == found
        in_conflict = comparison.structure.comparison.verdict == "conflict"
        assert bool(cells.a.clones or cells.b.clones) == in_conflict
        assert cells.touched_by([*comparison.structure.strays, "absent"]).largest == 0
        disputes += in_conflict
    assert 30 < disputes < 140


def test_each_difference_touches_its_own_cells():
    counts = {"T": 30, "A": 10, "B": 40, "X": 15, "Y": 5}
    a = regraft.parse("((B)A,(Y)X)T;")[0].with_shares(counts, samples=["blood"])
    cells = regraft.compare(a, "(A,B,(X)Y)T;").cells
    assert cells.to_dict() == {"a": {"samples": ["blood"], "disputed": [0.55]}, "b": None}
    assert [cells.touched_by(label).largest for label in "ABXYT"] == [0.4, 0.4, 0.15, 0.15, 0]


def test_trees_without_shares_have_no_figure():
    cells = regraft.compare("((C)B)A;", "(B,C)A;").cells
    assert (cells.largest, cells.to_dict()) == (None, {"a": None, "b": None})


@needs_corpus
def test_known_answers():
    def read(file):
        return regraft.read(CORPUS / file)

    morita, compass = (
        {tree.name: tree for tree in read(f"oncotreevis/trees_aml_{tool}.json")}
        for tool in ("morita", "compass")
    )
    for name, share in ("AML-38-001", 0.031), ("AML-91-001", 0.602):
        assert round(regraft.compare(morita[name], compass[name]).cells.a.largest, 3) == share
    assert regraft.compare(morita["AML-99-001"], morita["AML-99-005"]).cells.largest == 0
    l50, l13 = (read(f"pairtree-gina/{x}.results.npz") for x in ("L50", "L13"))
    assert 0 < regraft.compare(l50[0], l50[1]).cells.largest <= 0.002
    assert regraft.compare(l13[0], l13[1]).cells.a.disputed == pytest.approx(
        (0.185, 0.13), abs=5e-4
    )
