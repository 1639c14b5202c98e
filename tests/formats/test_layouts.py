"""Every small tree in every general layout comes back as itself, or as a question."""

import random
import re

import pytest

import regraft
from tests.formats.layouts import LAYOUTS, NAMINGS, Small, all_parents, can_hold
from tests.formats.outline import outline, outlines, refusal

TREES = [parents for size in (2, 3, 4) for parents in all_parents(size)]
KINDS = sorted({layout.partition(",")[0] for layout in LAYOUTS})
# These have one ordinary meaning, so a question would be a fault.
PLAIN = {"newick", "dot", "nodes", "half-known nodes", "headed edges", "records", "bare matrix"}


def is_right(tree, small):
    """A root 0 may be the germline, with a note."""
    expected = small.outline()
    if any(note.code == "numbered-root" for note in tree.notes) and expected[0] == "0":
        expected = "*" + expected[1:]
    return outline(tree) == expected


@pytest.mark.parametrize("kind", KINDS)
def test_a_tree_or_a_question_and_never_another_tree(kind):
    rng, read = random.Random(kind), 0
    layouts = [layout for layout in LAYOUTS if layout.partition(",")[0] == kind]
    for parents in TREES:
        for naming in (rng.choice(["from 0", "from 1"]), rng.choice(["genes", "clones"])):
            layout = rng.choice(layouts)
            small = Small(parents, rng.sample(range(len(parents)), len(parents)), NAMINGS[naming])
            if not can_hold(layout, naming, small):
                continue
            text = LAYOUTS[layout](small)
            try:
                (tree,) = regraft.parse(text)
            except regraft.FormatError as error:
                assert kind not in PLAIN, text
                way = re.search(r'columns="([^"]+)"', str(error))
                if kind == "oddly headed nodes" and len(parents) > 2:
                    assert is_right(regraft.parse(text, columns=way[1])[0], small), text
                    read += 1
            else:
                assert is_right(tree, small), text
                read += 1
    assert read or kind == "oddly headed edges"


def test_numbered_edge_lists_are_read_as_in_the_first_release():
    rng = random.Random(0)
    for parents in TREES:
        small = Small(parents, rng.sample(range(len(parents)), len(parents)), NAMINGS["from 1"])
        for delimiter in ("commas", "spaces"):
            assert outlines(LAYOUTS[f"edges, {delimiter}"](small)) == small.outline()
    assert outlines("1,2\n2,4\n1,3") == "1(2(4) 3)"


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1 0\n2 1", {"edges-plain": "2(1(0))", "edges-child-first": "*(1(2))"}),
        ("-1 0", {"edges": "0", "parent-vector": "0(1)"}),
        ("kid mum w\nB A .5\nC B .2", {"edges": "C(B(A))", "edges-child-first": "A(B(C))"}),
        (
            ",0,1,2\n0,0,0,0\n1,1,0,0\n2,0,1,0",
            {"matrix-parents-in-rows": "2(1(0))", "matrix-parents-in-columns": "0(1(2))"},
        ),
        ("0 1 2 3\n0 1 1 0\n0 0 0 1\n0 0 0 0\n0 0 0 0", {"matrix-parents-in-rows": "0(1(3) 2)"}),
    ],
)
def test_a_question_names_the_formats_that_settle_it(text, readings):
    for format, expected in readings.items():
        assert f'format="{format}"' in refusal(text)
        assert outlines(text, format=format) == expected


def test_smc_het_is_known_by_its_name(tmp_path):
    (tmp_path / "T1.3A.txt").write_text("1\t0\n2\t1\n")
    assert outline(regraft.read(tmp_path / "T1.3A.txt")[0]) == "*(1(2))"
