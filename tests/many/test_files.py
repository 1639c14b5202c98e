import csv
import io
import json

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.cluster.hierarchy import linkage

import regraft
from regraft import RegraftError
from regraft.render.spreadsheet import as_text
from tests.many import cohorts

TREES = "((c)b)a; (b,c)a; ((b)c)a;"
FORMULAS = ["=1+1", "+A1", "-2", "@SUM(A1)", "  =1", '"=1', "＝1", "\u00a0=1"]
REWRITTEN = [
    *("SEPT2", "MARCH1", "Dec 1", "oct-4", "1-Mar", "2 Sep 2020", "1-2", "3/4", "2020-01-02"),
    *("1E5", "2310009E13", "007", "1.50", ".5", "1,000", "12:30", "5%", "$5", "(5)", " 5", "1 PM"),
    *("1234567890123456789", "TRUE", "false", "#N/A", "#REF!", "#DIV/0!", "'quoted"),
]
PLAIN = [
    "#0",
    "0",
    "17",
    "tree 1",
    "TP53",
    "AML-01",
    "a=b",
    "run1/map0.gv",
    "May",
    "L41.npz#3",
    "7B",
]


def table(path, delimiter=","):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=delimiter))


@pytest.mark.parametrize("name", FORMULAS + REWRITTEN)
def test_a_name_that_a_spreadsheet_would_run_or_rewrite_is_marked_as_text(name):
    assert as_text(name) == f"'{name}"


def test_other_names_are_left_alone():
    assert [as_text(name) for name in PLAIN] == PLAIN


@pytest.mark.parametrize("pairs", [False, True])
@pytest.mark.parametrize(("suffix", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_no_cell_is_a_formula_whatever_the_file_is_split_at(tmp_path, suffix, delimiter, pairs):
    names = [*FORMULAS, "a;=1", "a,=1", 'a";"=1', "a\t=1", "a\n=1", "\r=1", 'say "x"', "é"]
    path = tmp_path / f"m.{suffix}"
    regraft.distance_matrix(["(b)a;"] * len(names), tree_names=names).write(path, pairs=pairs)
    for guess in ",;\t":
        cells = [cell.strip() for row in table(path, guess) for cell in row]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@＝"))]
    rows = table(path, delimiter)
    assert len({len(row) for row in rows}) == 1
    assert {'say "x"', "é"} <= {cell for row in rows for cell in row}
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")


def test_a_plain_matrix_is_plain(tmp_path):
    regraft.distance_matrix(TREES).write(tmp_path / "m.csv")
    assert (tmp_path / "m.csv").read_bytes() == b"tree,#0,#1,#2\n#0,0,1,2\n#1,1,0,1\n#2,2,1,0\n"


def test_fractions_keep_every_digit(tmp_path):
    matrix = regraft.distance_matrix(cohorts.unrelated(4, 9, seed=1), "caset")
    matrix.write(tmp_path / "m.TSV")
    rows = table(tmp_path / "m.TSV", "\t")[1:]
    assert [[*map(float, row[1:])] for row in rows] == matrix.values.tolist()


def test_intervals_and_gaps_are_never_plain_numbers(tmp_path):
    trees = ["((((e)d)c)b)a;", "(b,c,d,e)a;", "(y)x;"]
    matrix = regraft.distance_matrix(trees, time_limit=0)
    matrix.write(tmp_path / "m.csv")
    assert table(tmp_path / "m.csv")[1] == ["#0", "0", "2 to 3", "NA (not-reached)"]
    matrix.write(tmp_path / "pairs.csv", pairs=True)
    assert table(tmp_path / "pairs.csv") == [
        ["first", "second", "distance", "lower_bound", "exact", "reason"],
        ["#0", "#1", "3", "2", "FALSE", ""],
        ["#0", "#2", "NA", "NA", "FALSE", "not-reached"],
        ["#1", "#2", "NA", "NA", "FALSE", "not-reached"],
    ]


def test_pairs_against_a_reference_are_all_listed(tmp_path):
    regraft.distance_matrix(TREES, reference="(b,c)a;").write(tmp_path / "p.csv", pairs=True)
    assert [row[2] for row in table(tmp_path / "p.csv")[1:]] == ["1", "0", "1"]


def test_json_and_the_condensed_array(tmp_path):
    for result in regraft.distance_matrix([TREES, "(y)x;"]), regraft.summarise(TREES):
        result.write(tmp_path / "r.json", force=True)
        assert json.loads((tmp_path / "r.json").read_text()) == result.to_dict()
    regraft.distance_matrix(TREES).write(tmp_path / "m.npy")
    assert_array_equal(linkage(np.load(tmp_path / "m.npy"), "complete")[:, 2], [1, 2])


def test_nothing_is_overwritten_or_guessed(tmp_path):
    (tmp_path / "m.csv").write_text("mine")
    with pytest.raises(RegraftError, match="already exists"):
        regraft.distance_matrix(TREES).write(tmp_path / "m.csv")
    with pytest.raises(RegraftError, match=r"End it in \.html, \.md"):
        regraft.summarise(TREES).write(tmp_path / "m.npy", force=True)
    assert (tmp_path / "m.csv").read_text() == "mine"
