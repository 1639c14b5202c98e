"""The text of `regraft compare`: its drawing is read back, at any width and in any encoding."""

import io
import random
import re
import sys

import pytest

import regraft
from regraft import Tree
from regraft.measures.table import TABLE
from regraft.render.cells import cells, wrapped
from regraft.render.terminal import print_result, result_text, tree_text
from tests.support import random_trees
from tests.support.corpus import needs_corpus
from tests.support.pictures import (
    REAL_PAIRS,
    awkward_pair,
    example,
    huge_pair,
    quickly,
    real_pair,
)

COLOUR = re.compile(r"\x1b\[[\d;]*m")


class Stream(io.TextIOWrapper):
    terminal = False

    def isatty(self):
        return self.terminal


@pytest.fixture
def printed(monkeypatch):
    """What goes to a terminal of so many columns or, with none, into a pipe."""
    for name in ("NO_COLOR", "FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm-256color")

    def run(comparison, columns=None, encoding="utf-8", explain=False):
        stream = Stream(io.BytesIO(), encoding=encoding, write_through=True)
        stream.terminal = columns is not None
        with monkeypatch.context() as patch:
            patch.setenv("COLUMNS", str(columns or 80))
            patch.setattr(sys, "stdout", stream)
            print_result(comparison, explain=explain)
        return stream.buffer.getvalue().decode(encoding)

    return run


def read_back(drawing):
    """A bullet's parent is the last bullet in the column of its branch, or else in its own."""
    parents, last_in = {}, {}
    for line in drawing.splitlines():
        column = line.index("●")
        name = line[column + 2 :]
        parents[name] = last_in.get(column - 2 if "─" in line else column)
        last_in[column] = name
    return parents


def test_the_summary_comes_first_then_the_trees_the_exceptions_and_the_edits():
    comparison = regraft.compare("(((D){C,G})B,{E,F})A;", "(({C,G},D)B,((X)F)E)A;")
    parts = result_text(comparison, width=400).split("\n\n")
    summary, trees, legend, exceptions, edits = parts[:5]
    assert summary == comparison.summary
    assert trees.splitlines() == [
        "First tree      Second tree",
        "● A             ● A",
        "├─● B           ├─● B",
        "│ ● C, G        │ ├─● C, G",
        "│ ● D [!]       │ └─● D [!]",
        "└─● E, F        └─● E",
        "                  ● F",
        "                  ● X [aside]",
    ]
    assert "[!]" in legend and "[aside]" in legend and "[?]" not in legend
    assert "In the first tree, D is on a branch, directly after the clone of C" in exceptions
    assert edits == "Edits\n  1. Move D from under C +1 to under B."


def test_each_caveat_is_said_once_and_the_step_is_ready_to_type():
    pair = "(((C)B)NPM1_L287fs,X,Y)GL;", "(((NPM1_W288fs)C)B,Z)GL;"
    comparison = regraft.compare(*pair).with_alternatives(1)
    text = result_text(comparison, width=999)
    assert [text.count(caveat.sentence) for caveat in comparison.caveats] == [1] * 4
    assert "On the command line: --rename NPM1_W288fs=NPM1_L287fs or --match gene\n" in text


def test_the_least_figures_are_shown_and_each_measure_says_what_it_is():
    comparison = regraft.compare("(({b,d,e},c)a)GL;", "(({c,e}){a,b,d})GL;", measures=True)
    text = result_text(comparison, width=999)
    moves = comparison.link_and_cut.least or comparison.link_and_cut
    assert f"{moves.distance} (moves alone)" in text and "1 (proved the fewest)" in text
    assert TABLE["ancestor-descendant"].meaning in text


def test_the_drawing_reads_back_as_the_tree():
    rng = random.Random(7)
    trees = [random_trees.any_tree(rng.randint(1, 20), rng) for _ in range(100)]
    comb = [-1, *((node - 1) // 2 * 2 for node in range(1, 25))]
    for tree in map(Tree.from_array, [*trees, comb]):
        assert read_back(tree_text(tree)) == tree.to_parents()


def test_only_the_exceptions_and_their_rivals_are_marked():
    rng = random.Random(3)
    for _ in range(30):
        trees = (Tree.from_array(random_trees.any_tree(8, rng), "ABCDEFGH") for _ in "ab")
        comparison = regraft.compare(*trees)
        drawn = result_text(comparison, width=400).split("\n\n")[1]
        for sign, labels in (("!", comparison.agreement.certain), ("?", comparison.agreement.tied)):
            assert sorted(re.findall(rf"(\w) \[[{sign}]\]", drawn)) == sorted(labels * 2)


def check_fits(comparison, printed):
    for columns, encoding in ((60, "ascii"), (80, "utf-8"), (200, "cp1252")):
        for explain in (False, True):
            text = COLOUR.sub("", printed(comparison, columns, encoding, explain))
            assert max(map(cells, text.splitlines())) <= columns


def test_awkward_labels_fit_any_terminal(printed):
    check_fits(awkward_pair(), printed)


@needs_corpus
@pytest.mark.parametrize("name", REAL_PAIRS)
def test_real_pairs_fit_any_terminal(name, printed):
    check_fits(real_pair(name), printed)


def test_labels_are_never_markup_or_control_codes(printed):
    text = COLOUR.sub("", printed(awkward_pair(), 200, explain=True))
    assert "[bold red]TP53[/] :smile:" in text and r"\x1b[31mred\x1b]0;title\x07" in text
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u202e]", text)


def test_only_a_terminal_that_wants_colour_gets_it(printed, monkeypatch):
    coloured = printed(example(), 80)
    assert COLOUR.search(coloured) and "\x1b" not in printed(example())
    monkeypatch.setenv("NO_COLOR", "1")
    assert printed(example(), 80) == COLOUR.sub("", coloured)


def test_a_pipe_gets_each_sentence_on_one_line(printed):
    assert printed(example()).splitlines()[0] == example().summary


def test_ascii_has_signs_of_its_own_and_escapes_only_labels(printed):
    comparison = regraft.compare("((((D)C)B)A)é;", "((((D)A)C)B)é;")
    text = printed(comparison, encoding="ascii", explain=True)
    assert "* A [" in text and "Cycle: A -> B -> C -> A" in text
    assert set(re.findall(r"\\\w{3}", text)) == {r"\xe9"}


def test_explain_adds_the_whole_trace():
    comparison = example()
    short, whole = (result_text(comparison, explain=e, width=999) for e in (False, True))
    traces = [comparison.rearrangement.fate(unit) for unit in comparison.preparation.units]
    traces += [comparison.rearrangement.witness, *comparison.permutation.not_conserved.values()]
    for step in comparison.approximation.steps:
        traces += [step.summary, *step.details, *(cut.reason for cut in step.cuts)]
    assert all(trace.sentence in whole and trace.sentence not in short for trace in traces)


def test_many_edits_are_cut_with_a_count_and_an_unproved_number_says_so():
    rng = random.Random(8)
    comparison = quickly(*(Tree.from_array(random_trees.bushy(300, rng)) for _ in "ab"))
    text, result = result_text(comparison), comparison.rearrangement
    assert f"and {len(result.edits) - 30} more edits; --explain lists all" in text
    assert f"between {result.lower_bound} and {result.distance} (the fewest is not proved)" in text
    assert " changed" in text and len(text.splitlines()) < 300


@pytest.mark.parametrize("shape", ["chain", "star"])
def test_a_huge_tree_stays_short(shape):
    text = result_text(huge_pair(shape))
    assert len(text.splitlines()) < 50 and len(re.findall(r"99999 \[[!?]\]", text)) == 2


@pytest.mark.parametrize(
    ("text", "width", "lines"),
    [
        ("Move A to B", 6, ["Move A", "to B"]),
        ("a LONGNAME b", 9, ["a", "LONGNAME", "b"]),
        ("under TP53 +7 now", 11, ["under", "TP53 +7 now"]),
        ("GENE_chr1.12345", 11, ["GENE_chr1.", "12345"]),
        ("中文中文中", 4, ["中文", "中文", "中"]),
        ("", 5, [""]),
    ],
)
def test_lines_break_between_words_and_keep_a_units_count(text, width, lines):
    assert wrapped(text, width) == lines


def test_wrapping_loses_nothing_but_spaces():
    rng = random.Random(9)
    for _ in range(500):
        text, width = (
            "".join(rng.choices("ab _.+1中\u0301", k=rng.randint(0, 40))),
            rng.randint(2, 9),
        )
        lines = wrapped(text, width)
        assert "".join(lines).replace(" ", "") == text.replace(" ", "")
        assert max(map(cells, lines)) <= width
