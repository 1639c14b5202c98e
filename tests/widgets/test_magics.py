"""The extension, in a real IPython shell."""

import os
import subprocess
import sys

import pytest
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import regraft
from regraft import examples
from regraft.cli.commands import app
from regraft_widgets import magics
from tests.widgets.client import FIRST, SECOND

LINE_MAGICS = ("compare", "edit_trees", "report")


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # IPython replaces it
    config = Config(HistoryManager={"enabled": False})
    shell = InteractiveShell.instance(config=config, ipython_dir=str(tmp_path))
    shell.run_line_magic("load_ext", "regraft_widgets")
    shell.run_cell_magic("tree", "a", FIRST)
    shell.run_cell_magic("tree", "b", SECOND)
    yield shell
    InteractiveShell.clear_instance()


def test_a_cell_in_any_format_becomes_a_tree_or_a_list(shell):
    shell.run_cell_magic("tree", "one", "digraph { A -> B; A -> C }")
    shell.run_cell_magic("tree", "two", "(B,C)A;\n((C)B)A;")
    assert shell.user_ns["two"][0] == shell.user_ns["one"]
    assert len(shell.user_ns["two"]) == 2


def test_trees_are_named_by_variable_part_or_path(shell, tmp_path):
    (tmp_path / "my trees.nwk").write_text(f"{FIRST}\n{SECOND}\n")
    shell.user_ns["both"] = regraft.read("my trees.nwk")
    shell.user_ns["editor"] = shell.run_line_magic("edit_trees", "a b")
    for line in ["a b", 'a "my trees.nwk#1"', "both#0 both[-1]", "editor.a editor.b"]:
        assert shell.run_line_magic("compare", line).rearrangement.distance == 3


@pytest.mark.parametrize("name", ["compare", "report"])
def test_the_options_are_those_of_the_command_line(shell, name):
    command = app.get_command(None, name)
    wanted = {
        (frozenset(it.opts), it.metavar, it.to_info_dict()["default"], it.help)
        for it in command.params
        if it.param_type_name == "option" and it.name not in ("json", "require_proof")
    }
    actions = shell.find_line_magic(name).parser._get_optional_actions()
    assert wanted == {
        (frozenset(it.option_strings), it.metavar, it.default, it.help) for it in actions
    }


def test_the_options_reach_the_engine(shell, tmp_path):
    (tmp_path / "numbered.txt").write_text("digraph { 3 -> 1; 1 -> 2 }")
    (tmp_path / "names.txt").write_text("APC\nkras\n")
    (tmp_path / "renames.txt").write_text("kras\tKRAS\n")
    shell.user_ns["named"] = "((APC)KRAS)Root;"
    line = "numbered.txt named --names names.txt --rename renames.txt"
    comparison = shell.run_line_magic("compare", f"{line} --measures --alternatives 2")
    assert comparison.preparation.shared == 2
    assert comparison.measures and comparison.rearrangement.alternatives
    assert shell.run_line_magic("edit_trees", line).a == comparison.a
    result = shell.run_line_magic("compare", "a b --strict --method four-step").to_dict()
    assert result["options"] == {
        "method": "four-step",
        "time_limit": 10,
        "strict": True,
        "match": "exact",
    }


def test_clusters_and_match_reach_every_magic(shell, tmp_path):
    (tmp_path / "a.csv").write_text("mutation,cluster\nAPC,1\nKRAS_p.G12D,2\n")
    (tmp_path / "b.csv").write_text("mutation,cluster\nAPC,2\nKRAS:G12D,1\n")
    shell.user_ns |= {"x": "(2)1;", "y": "(1)2;"}
    line = "x y --clusters a.csv --clusters-b b.csv --match variant"
    assert shell.run_line_magic("compare", line).verdict == "identical"
    assert shell.run_line_magic("edit_trees", line).comparison.verdict == "identical"
    assert "APC" in shell.run_cell_magic("tree", "t --clusters a.csv", "(2)1;").label_set


def test_a_notebook_is_told_what_is_proved(shell, capsys, monkeypatch):
    monkeypatch.setattr(magics, "in_terminal", lambda: False)
    comparison = shell.run_line_magic("compare", "a b --time-limit 0")
    assert capsys.readouterr().out.splitlines() == [comparison.summary]
    assert "not proved" in comparison.summary


def test_every_highlight_counts(shell, tmp_path):
    trees = f"'{examples.FIRST}' '{examples.SECOND}'"
    shell.run_line_magic("report", f"{trees} -o each.md --highlight ATM --highlight 'PTEN'")
    shell.run_line_magic("report", f"{trees} -o both.md --highlight ATM,PTEN")
    shell.run_line_magic("report", f"{trees} -o last.md --highlight PTEN")
    each, both, last = ((tmp_path / f"{it}.md").read_text() for it in ("each", "both", "last"))
    assert each == both != last


def test_one_tree_opens_beside_its_copy(shell):
    editor = shell.run_line_magic("edit_trees", "b --time-limit 2")
    assert (editor.a, editor.b, editor.time_limit) == (shell.user_ns["b"], shell.user_ns["b"], 2)


def test_a_report_replaces_a_file_only_by_force(shell, tmp_path):
    shell.run_line_magic("report", "a b -o r.md --case-id 'Case 7' --name-a Biopsy")
    with pytest.raises(UsageError, match="already exists"):
        shell.run_line_magic("report", "a b -o r.md")
    assert all(word in (tmp_path / "r.md").read_text() for word in ("Case 7", "Biopsy"))
    shell.run_line_magic("report", "a b -o r.md --force")
    assert "Case 7" not in (tmp_path / "r.md").read_text()


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("%%tree t\n((A,B", "line 1"),
        ("%%tree 2x\n(B)A;", "cannot name a variable"),
        ("%compare a", "required: B"),
        ("%compare a nothing", "no variable or file 'nothing'"),
        ("%compare a 'b", "quotation mark"),
        ("%compare a b --time-limit -1", "time limit"),
        ("%compare a b --format dot", "--format is for files"),
        ("%compare a b --rename nothing.txt", "nothing.txt"),
        ("%%tree t --format dot\n(B)A;", "DOT"),
        ("%compare a a[3]", "gives no tree"),
        ("n = 3\n%edit_trees n", "is no tree"),
        (f"%edit_trees '{examples.CANDIDATES}'", "holds 10 trees"),
        ("%report a b -o r.docx", ".html, .md or .pdf"),
    ],
)
def test_a_mistake_gets_one_line_and_no_traceback(shell, capsys, cell, reason):
    shell.run_cell(cell)
    printed = capsys.readouterr()
    assert printed.out == ""
    (line,) = printed.err.splitlines()
    assert reason in line


def test_each_magic_has_help(shell):
    for name in LINE_MAGICS:
        assert "--time-limit" in shell.find_line_magic(name).__doc__
    assert "any text format" in shell.find_cell_magic("tree").__doc__


def test_it_reloads_and_unloads(shell):
    shell.run_line_magic("reload_ext", "regraft_widgets")
    assert shell.run_line_magic("compare", "a a").verdict == "identical"
    shell.run_line_magic("unload_ext", "regraft_widgets")
    assert not any([shell.find_cell_magic("tree"), *map(shell.find_line_magic, LINE_MAGICS)])


def test_the_terminal_gets_text(tmp_path):
    lines = ["%load_ext regraft_widgets", f"a, b = {FIRST!r}, {SECOND!r}", "c = %compare a b"]
    lines += ["e = %edit_trees a b", "e", "e.move('a', 7, 3); e.close()"]
    run = subprocess.run(
        [sys.executable, "-m", "IPython", "--simple-prompt", "--no-banner"],
        input="\n".join([*lines, "exit", ""]),
        env=os.environ | {"IPYTHONDIR": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.count("Swap 2 and 3") == 2
    assert "<svg" not in run.stdout and "live view" not in run.stdout


def test_columns_and_chance_reach_the_engine(shell, tmp_path, capsys):
    (tmp_path / "t.csv").write_text("up,lineage\n,A\nA,B\nB,C\n")
    (tmp_path / "u.nwk").write_text("(B,C)A;")
    line = "t.csv u.nwk --columns-a node=lineage,parent=up --chance"
    comparison = shell.run_line_magic("compare", line)
    assert comparison.a == regraft.parse("((C)B)A;")[0]
    assert "chance" in comparison.to_dict() and "huffled" in capsys.readouterr().out
