import json
import shlex
import socket
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

import regraft
from regraft.cli import matrix_running
from regraft.many.dispatch import MatrixProgress
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import validator


def tree_written_by_the_advice(run, out):
    advice = next(line for line in out.splitlines() if line.startswith("To write it out: "))
    assert run(*shlex.split(advice.partition("regraft ")[2])).code == 0
    return regraft.read("tree.nwk")[0]


def test_the_default_says_which_tree_to_use_and_how_to_get_it(regraft_command):
    run = regraft_command("matrix", "candidates.nwk")
    summary = regraft.summarise(Path("candidates.nwk"))
    assert run.code == 0
    assert "in conflict with the central one. The most central tree: #0" in run.out.splitlines()[0]
    assert all(sentence in run.out for sentence in summary.summary.split(". "))
    assert "ARID1A  40%" in run.out
    assert "Cluster 2 has 4 trees" in run.out
    assert "#9 7 7 7 7 6 7 1 1 2 0" in " ".join(run.out.split())
    assert tree_written_by_the_advice(regraft_command, run.out) == summary.centre.tree


def test_the_advice_holds_for_several_files_a_filter_and_renames(regraft_command):
    Path("run 1.nwk").write_text("((c,d)b)a;\n(y)x;")
    Path("run's 2.nwk").write_text("(b,c,d)a;\n(y)x;\n((C)b,d)a;")
    Path("renames.tsv").write_text("C\tc\n")
    files = "run 1.nwk", "run's 2.nwk"
    run = regraft_command("matrix", *files, "--only", "*#[02]", "--rename", "renames.tsv")
    assert "Of 3 trees (all distinct), the most central is run's 2.nwk#2:" in run.out
    assert tree_written_by_the_advice(regraft_command, run.out) == regraft.parse("((c)b,d)a;")[0]


def test_several_outputs_from_one_run(regraft_command):
    outputs = [word for suffix in ("csv", "json", "npy", "html") for word in ("-o", f"m.{suffix}")]
    run = regraft_command("matrix", "candidates.nwk", "--json", *outputs)
    validator("summary").validate(json.loads(run.out))
    saved = json.loads(Path("m.json").read_text())
    validator("matrix").validate(saved)
    assert np.load("m.npy")[:9].tolist() == saved["values"][0][1:]
    assert (
        Path("m.csv").read_text() == regraft_command("matrix", "candidates.nwk", "--to", "csv").out
    )
    assert "regraft convert" in Path("m.html").read_text("utf-8")


def test_against_a_reference_the_nearest_come_first(regraft_command):
    arguments = "matrix", "candidates.nwk", "--reference", "candidates.nwk#9"
    lines = regraft_command(*arguments, "-o", "r.html").out.splitlines()
    assert [line.split() for line in lines[2:5]] == [
        ["Tree", "candidates.nwk#9", "Shared", "labels"],
        ["#9", "0", "9"],
        ["#6", "1", "9"],
    ]
    assert "heat map" in Path("r.html").read_text("utf-8")
    assert json.loads(regraft_command(*arguments, "--json").out)["values"][0] == [7]


def test_a_time_limit_is_reported_beside_the_table(regraft_command):
    run = regraft_command("matrix", "candidates.nwk", "--to", "tsv", "--time-limit", 0)
    assert (run.code, "\t2 to 8\t" in run.out) == (0, True)
    assert "only bounded" in run.err
    assert "--time-limit" in run.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.nwk", "absent.nwk"),
        ("--measure rf", "no measure 'rf'"),
        ("-o m.xlsx", "End it in .html, .md, .pdf, .csv, .tsv, .json or .npy"),
        ("-o old.csv", "already exists"),
        ("--to npy", "For a file, use -o"),
        ("--to csv --json", "both print"),
        ("--pairs", "a form of CSV"),
        ("--reference first.nwk -o m.npy", "no condensed form"),
        ("--only P07", "No tree has a name like 'P07'"),
        ("--workers 0", "number of workers"),
        ("--checkpoint .", "holds other files"),
        ("--scheduler ''", "address is empty"),
    ],
)
def test_bad_input(regraft_command, arguments, message):
    Path("old.csv").touch()
    run = regraft_command("matrix", "candidates.nwk", *shlex.split(arguments))
    assert (run.code, run.out) == (2, "")
    assert message in run.err


def test_a_scheduler_that_does_not_answer(regraft_command, monkeypatch):
    monkeypatch.setattr(matrix_running, "_SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        run = regraft_command("matrix", "candidates.nwk", "--scheduler", address)
    assert (run.code, "No Dask scheduler answers" in run.err) == (2, True)


def test_a_scheduler_without_dask(regraft_command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = regraft_command("matrix", "candidates.nwk", "--scheduler", "unused")
    assert (run.code, "[dask]" in run.err) == (2, True)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_the_time_left_once_the_work_is_slow(capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setenv("TERM", "xterm")
    with matrix_running.progress_bar() as show:
        show(MatrixProgress("matrix", 1, 5000, 0.1, None))
        assert capsys.readouterr().err == ""
        show(MatrixProgress("matrix", 1200, 5000, 20.0, 63.2))
    out, err = capsys.readouterr()
    assert (out, "1,200 of 5,000 pairs, 1:03 left" in err) == ("", True)


@needs_corpus
@pytest.mark.parametrize(
    "pattern",
    ["pairtree-gina/L13.*", "phylowgs-example/*.json", "conipher-example/*", "scite-hou/rep8/*.gv"],
)
def test_real_files(regraft_command, pattern):
    files = sorted(CORPUS.glob(pattern))
    run = regraft_command("matrix", *files)
    assert (
        tree_written_by_the_advice(regraft_command, run.out) == regraft.summarise(files).centre.tree
    )


PATIENTS = """2 # patients
2 #trees for P1
2 #edges
GL a
a b
2 #edges
GL b
b a
1 #trees for P10
2 #edges
GL x
x y
"""


def test_a_file_of_several_patients_says_how_to_take_one(regraft_command):
    Path("patients.txt").write_text(PATIENTS)
    run = regraft_command("matrix", "patients.txt")
    assert run.out.startswith("These are the trees of 2 patients (P1 and P10), and not rival")
    assert "proved" not in run.out
    assert run.err.endswith("add --only P1; for all, see regraft study.\n")
    run = regraft_command("matrix", "patients.txt", "--only", "P1", "--json")
    assert json.loads(run.out)["names"] == ["P1_0", "P1_1"]


@pytest.mark.parametrize("step", [1, -1])
def test_both_halves_of_phylowgs_give_its_trees_once(regraft_command, step):
    shapes = {"0": {"0": [1], "1": [2]}, "1": {"0": [1, 2]}}
    trees = {name: {"structure": shape, "populations": {}} for name, shape in shapes.items()}
    Path("run.summ.json").write_text(json.dumps({"trees": trees}))
    held = {"mut_assignments": {"1": {"ssms": ["s0"]}, "2": {"ssms": ["s1"]}}}
    with zipfile.ZipFile("run.mutass.zip", "w") as archive:
        for name in shapes:
            archive.writestr(f"{name}.json", json.dumps(held))
    run = regraft_command("matrix", *["run.summ.json", "run.mutass.zip"][::step], "--json")
    assert json.loads(run.out)["names"] == ["0", "1"]


def test_comparing_a_file_of_many_trees_points_to_the_matrix(regraft_command):
    run = regraft_command("compare", "first.nwk", "candidates.nwk")
    assert run.err.endswith("#9. To find the most central, run: regraft matrix candidates.nwk\n")


def test_a_log_hears_at_once_of_a_compile_and_then_only_now_and_then(capsys):
    with matrix_running.progress_bar() as show:
        for elapsed in (1.0, 2.0, 3.0):
            show(MatrixProgress("compile", 0, 5000, elapsed, None))
    assert capsys.readouterr().err == "Compiling the search, normally needed once: 1 s so far\n"


def test_a_report_holds_no_absolute_path(regraft_command):
    Path("renames.tsv").write_text("MYC\tMYCN\n")
    files = [Path(name).resolve() for name in ("candidates.nwk", "first.nwk", "renames.tsv")]
    run = regraft_command("matrix", *files[:2], "--rename", files[2], "-o", "r.html")
    report = Path("r.html").read_text("utf-8")
    assert str(Path.cwd()) in run.out
    assert str(Path.cwd()) not in report
    assert "--rename renames.tsv -o tree.nwk" in report


def test_a_tree_named_by_a_number_is_written_out_by_that_name(regraft_command):
    trees = regraft.parse("((c,d)b)a; ((c)b,d)a; (b,c,d)a;")
    trees = [tree._replace(name=str(at)) for at, tree in enumerate(trees, start=1)]
    Path("run.json").write_text(regraft.write(trees, "json"))
    run = regraft_command("matrix", "run.json")
    assert "the most central is tree 2:" in run.out
    assert "run.json#name=2" in run.out
    assert tree_written_by_the_advice(regraft_command, run.out) == trees[1]


def test_each_run_is_joined_to_its_own_clusters(regraft_command):
    for run, table in ("x", "APC\t1\nKRAS\t2\nATM\t3"), ("y", "APC\t1\nKRAS\t3\nATM\t2"):
        Path(run).mkdir()
        Path(run, "allTrees.txt").write_text(
            "### 1 trees\n# tree 1\n" + {"x": "1\t2\n2\t3\n", "y": "1\t3\n3\t2\n"}[run]
        )
        Path(run, "treeTable.tsv").write_text(f"mutation_id\ttreeCLUSTER\n{table}\n")
    files = "x/allTrees.txt", "y/allTrees.txt"
    assert "treeTable.tsv" in regraft_command("matrix", *files).out.partition("Of 2 trees")[0]
    joined = regraft_command("matrix", *files, "--clusters", "auto")
    assert "All 2 trees are the same." in joined.out.splitlines()[0]


def test_a_long_name_keeps_its_support(regraft_command):
    Path("t.nwk").write_text("((KRAS_p.Gly12Asp_abc)TP53)APC; (KRAS_p.Gly12Asp_abc,TP53)APC;")
    assert "KRAS_p.Gly12Asp_abc  50%" in regraft_command("matrix", "t.nwk").out


def test_two_sets_and_the_table_of_mutations(regraft_command):
    Path("other.nwk").write_text(Path("candidates.nwk").read_text().splitlines()[-1])
    run = regraft_command("matrix", "candidates.nwk", "--against", "other.nwk", "-o", "s.json")
    assert run.code == 0 and "Within candidates.nwk it is" in run.out
    assert json.loads(Path("s.json").read_text())["within_b"] == 0
    run = regraft_command(
        "matrix", "candidates.nwk", "--mutations", "--to", "csv", "--highlight", "apc"
    )
    assert run.out.splitlines()[1].startswith("APC,NA,TRUE,1.0,")
    for wrong in "--mutations", "--against other.nwk --highlight APC", "--clonal 90":
        assert regraft_command("matrix", "candidates.nwk", *wrong.split()).code == 2


@pytest.mark.parametrize("more", ["", "--to csv", "--against candidates.nwk"])
def test_proof_can_be_required(regraft_command, more):
    arguments = "matrix", "candidates.nwk", "--require-proof", *more.split()
    assert regraft_command(*arguments).code == 0
    assert regraft_command(*arguments, "--time-limit", 0).code == 3


def test_no_input_is_written_over(regraft_command):
    Path("t.csv").write_text("parent,child\na,b\nb,c\n")
    run = regraft_command("matrix", "t.csv", "candidates.nwk", "-o", "t.csv", "--force")
    assert run.code == 2 and Path("t.csv").read_text().startswith("parent,child")
