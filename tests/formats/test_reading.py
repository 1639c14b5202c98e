"""Picking a tree, and which files a reader may open."""

import hashlib
import json
from pathlib import Path

import pytest

import regraft
from regraft.formats import Reading, as_tree, as_trees
from tests.formats.archive_files import phylowgs_run
from tests.formats.outline import EXAMPLES, outline

PARAMS = json.dumps({"samples": [], "clusters": [["A"], ["B", "C"]]})


def read_one(path, **options):
    return Reading(**options).read_one(path)


@pytest.fixture
def cohort(tmp_path):
    path = tmp_path / "cohort.csv"
    path.write_text("patient,parent,child\nP#1,A,B\n0,A,C\nAML-07,A,D\n")
    return path


@pytest.fixture
def fastbe(tmp_path):
    (tmp_path / "params.json").write_text(PARAMS)
    path = tmp_path / "tree.txt"
    path.write_text(EXAMPLES["fastbe-adjacency"])
    return path


@pytest.fixture
def opened(monkeypatch):
    """The names of the files that are opened from now on."""
    names, really_open = [], Path.open

    def spy(path, *args, **options):
        names.append(path.name)
        return really_open(path, *args, **options)

    monkeypatch.setattr(Path, "open", spy)
    return names


@pytest.mark.parametrize(
    ("selector", "expected"),
    [("2", "A(D)"), ("AML-07", "A(D)"), ("P#1", "A(B)"), ("0", "A(B)"), ("name=0", "A(C)")],
)
def test_picking_by_position_or_name(cohort, selector, expected):
    assert outline(read_one(f"{cohort}#{selector}")) == expected


def test_a_position_that_is_also_another_trees_name_is_noted(cohort):
    assert [note.code for note in read_one(f"{cohort}#0").notes] == ["picked-by-position"]


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("", "holds 3 trees. Pick one by adding its position, #0 to #2, or # and its name"),
        ("#3", "has no tree '3'; it holds 3"),
        ("#aml", "Did you mean 'AML-07'"),
        (".gz", "There is no such file"),
    ],
)
def test_the_first_tree_is_never_taken_silently(cohort, ending, message):
    with pytest.raises(regraft.RegraftError, match=message):
        read_one(f"{cohort}{ending}")


def test_several_trees_are_not_one():
    for several in ("(B)A;(A)B;", regraft.parse("(B)A;(A)B;")):
        with pytest.raises(regraft.RegraftError, match=r"Pick one.*regraft\.compare_sets"):
            as_tree(several)
        assert len(as_trees(several)) == 2


def test_a_file_with_a_hash_in_its_name_wins(tmp_path):
    (tmp_path / "t").write_text("(B)A;")
    (tmp_path / "t#0").write_text("(C)A;")
    assert outline(read_one(tmp_path / "t#0")) == "A(C)"


def test_a_tree_knows_its_file(cohort):
    source = regraft.read(cohort)[0].source
    assert source.file == "cohort.csv"
    assert source.sha256 == hashlib.sha256(cohort.read_bytes()).hexdigest()


def test_errors_begin_with_the_file(tmp_path):
    (tmp_path / "t.nwk").write_text("((B)A;")
    with pytest.raises(regraft.FormatError, match=r"t\.nwk, line 1, column 6: "):
        regraft.read(tmp_path / "t.nwk")
    with pytest.raises(regraft.FormatError, match="This is a folder"):
        regraft.read(tmp_path)


def test_fastbe_takes_names_from_params_beside_it_unless_they_disagree(fastbe):
    assert outline(read_one(fastbe)) == "*(A(B C))"
    fastbe.with_name("other.json").write_text(PARAMS.replace("A", "X"))
    assert outline(read_one(fastbe)) == "*(1(2 3))"


def test_a_companion_is_opened_only_if_it_may_be(fastbe, tmp_path, opened):
    summary, assignments = phylowgs_run(tmp_path)
    asked = []
    opened.clear()
    assert outline(read_one(fastbe, may_open=asked.append)) == "*(1(2 3))"
    assert outline(read_one(summary, may_open=asked.append)) == "*(1(2))"
    with pytest.raises(regraft.FormatError, match="half of PhyloWGS's results"):
        read_one(assignments, may_open=asked.append)
    assert opened == [fastbe.name, summary.name, assignments.name]
    assert set(asked) - {fastbe} == {tmp_path / "params.json", summary, assignments}


def test_text_never_opens_a_file(fastbe, tmp_path, monkeypatch, opened):
    phylowgs_run(tmp_path)
    monkeypatch.chdir(tmp_path)
    as_tree(EXAMPLES["gml"])  # importing networkx opens its plug-ins' files
    opened.clear()
    for text in EXAMPLES.values():
        as_tree(text)
    for name in (str(fastbe), "tree.txt", "tree.txt#0", "./params.json"):
        with pytest.raises(regraft.FormatError, match=r"Pass Path\(\.\.\.\) to read the file"):
            as_tree(name)
        with pytest.raises(regraft.FormatError, match="no tree in a known format"):
            regraft.parse(name)
    assert opened == []
