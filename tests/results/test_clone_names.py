"""What a clone is called."""

import pytest

import regraft
from regraft.model.facts import Facts
from regraft.results.clone_names import name_clone
from regraft.wording.clones import clone_in_full, clone_row

IDS = [f"m{number}" for number in range(300)]


def clone_of(labels, numbered):
    tree = regraft.Tree([-1, 0], labels=[["first"], labels])
    return tree._replace(facts=Facts(clones=["1", "4"])) if numbered else tree, 1


@pytest.mark.parametrize(
    ("labels", "numbered", "highlighted", "words", "row"),
    [
        (IDS, True, [], "clone 4 (300 mutations)", "Clone 4 · 300 mutations"),
        (
            [*IDS, "LOC10192", "TP53"],
            True,
            [],
            "clone 4 (302 mutations, with TP53)",
            "Clone 4 · 302 mutations · TP53",
        ),
        (
            [*IDS, "TP53"],
            True,
            ["m7"],
            "clone 4 (301 mutations, with m7)",
            "Clone 4 · 301 mutations · m7",
        ),
        (["s1"], True, [], "clone 4 (s1)", "Clone 4 · s1"),
        (
            ["m1", "TP53"],
            False,
            [],
            "the clone of TP53 (2 mutations)",
            "Clone of TP53 · 2 mutations",
        ),
        (["TP53"], False, [], "TP53", "TP53"),
    ],
)
def test_a_clone_goes_by_its_number_its_size_and_a_gene(labels, numbered, highlighted, words, row):
    name = name_clone(*clone_of(labels, numbered), highlighted)
    assert (clone_in_full(name), clone_row(name)) == (words, row)
