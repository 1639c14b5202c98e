import json
import subprocess
import sys
from pathlib import Path

import pytest

import regraft
from tests.support.results import validator

PAIR = ("first.nwk", "second.nwk")


def test_compare_puts_the_summary_first_and_the_edits_after(regraft_command):
    outcome = regraft_command("compare", *PAIR)
    assert (outcome.code, outcome.err) == (0, "")
    assert outcome.out.startswith("The trees agree except for where ARID1A belongs")
    assert "Swap KRAS and TP53" in outcome.out
    assert "Step 1" not in outcome.out
    assert "Step 1" in regraft_command("compare", *PAIR, "--explain").out


def test_the_demo_says_that_it_is_synthetic(regraft_command):
    outcome = regraft_command("demo")
    assert "synthetic" in outcome.err
    assert outcome.out == regraft_command("compare", *PAIR).out


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_output_follows_its_schema_and_verifies(regraft_command, encoding):
    saved = regraft_command("compare", *PAIR, "--json", "--alternatives", 2, "--measures").out
    validator("comparison").validate(json.loads(saved))
    Path("result.json").write_text(saved, encoding=encoding)
    outcome = regraft_command("verify", "result.json")
    assert outcome.code == 0
    assert "No script is smaller than 3" in outcome.out.partition("Not checked:")[0]


def test_verify_refuses_a_tampered_file(regraft_command):
    saved = regraft_command("compare", *PAIR, "--json").out
    for false, cause in (
        ('"distance": 2', "size of the script"),
        ('"distance": 2, "distance": 3', "twice"),
    ):
        Path("result.json").write_text(saved.replace('"distance": 3', false))
        outcome = regraft_command("verify", "result.json")
        assert (outcome.code, outcome.out) == (2, "")
        assert cause in outcome.err


def test_rename_takes_a_two_column_file(regraft_command):
    Path("other.nwk").write_text(Path("first.nwk").read_text().replace("KRAS", "K-ras"))
    Path("map.tsv").write_text("K-ras\tKRAS\n")
    assert (
        "identical" in regraft_command("compare", PAIR[0], "other.nwk", "--rename", "map.tsv").out
    )


def test_inspect_describes_the_picked_tree_and_counts_them_all(regraft_command):
    facts = json.loads(regraft_command("inspect", "candidates.nwk#2", "--json").out)
    assert [facts[key] for key in ("trees", "nodes", "labels", "depth")] == [10, 10, 9, 6]
    assert "k from 0 to 9" in regraft_command("inspect", "candidates.nwk").out


def test_a_note_from_a_later_release_does_not_stop_a_stored_tree(regraft_command):
    stored = json.loads(regraft_command("convert", "first.nwk", "--to", "json").out)
    stored["notes"] = [{"code": code, "evidence": {"x": 1}} for code in ("new", "cells-dropped")]
    Path("stored.json").write_text(json.dumps(stored))
    assert regraft_command("inspect", "stored.json").out.count("cannot put into words") == 2
    assert regraft_command("compare", "stored.json", "first.nwk").code == 0


@pytest.mark.parametrize("name", ["out.nwk", "out.gv", "out.json"])
def test_convert_keeps_the_tree_and_does_not_overwrite(regraft_command, name):
    assert regraft_command("convert", "first.nwk", "-o", name).code == 0
    assert "already exists" in regraft_command("convert", "second.nwk", "-o", name).err
    assert list(regraft.read(name)) == list(regraft.read("first.nwk"))
    assert regraft_command("convert", "second.nwk", "-o", name, "--force").code == 0
    assert list(regraft.read(name)) == list(regraft.read("second.nwk"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("R A\nB C\nC B\n", "cycle"),
        ("R A\nR B\nA C\nB C\n", "two parents"),
        ("R A\nS B\n", "several roots"),
        ("((A,B)C;", "line 1"),
        ("(X)Y;", "no shared labels"),
        ("(A)R;\n(B)R;", "2 trees"),
    ],
)
def test_bad_input_exits_2_with_its_cause(regraft_command, text, cause):
    Path("bad.txt").write_text(text)
    outcome = regraft_command("compare", "bad.txt", "first.nwk")
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["compare", "absent.nwk", "first.nwk"], "absent.nwk"),
        (["compare", *PAIR, "--strict"], "rule 3"),
        (["compare", *PAIR, "--time-limit", "-1"], "time limit"),
        (["convert", "first.nwk", "-o", "out.xyz"], "--to"),
        (["verify", "first.nwk"], "holds no result"),
        (["verify", "absent.json"], "cannot be opened"),
    ],
)
def test_bad_arguments_exit_2_with_their_cause(regraft_command, arguments, cause):
    outcome = regraft_command(*arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


def test_a_small_comparison_loads_nothing_heavy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "regraft.cli", "demo"],
        capture_output=True,
        text=True,
        check=True,
    )
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "numpy" in loaded
    assert loaded.isdisjoint({"scipy", "numba", "jinja2", "jsonschema", "mcp", "anytree"})


def test_a_chain_and_a_star_of_100000_nodes_are_read_compared_and_written(regraft_command):
    n = 100_000
    Path("chain.txt").write_text("".join(f"m{u} m{u + 1}\n" for u in range(n - 1)))
    Path("star.nwk").write_text(f"({','.join(f'm{u}' for u in range(1, n))})m0;")
    outcome = regraft_command("compare", "chain.txt", "star.nwk", "--time-limit", 1)
    assert "they are in conflict: 99,998 changes" in outcome.out.partition("\n")[0]
    assert regraft_command("convert", "chain.txt").out.startswith("(" * (n - 1) + f"m{n - 1})")
    assert len(regraft_command("convert", "star.nwk", "--to", "edges").out.splitlines()) >= n - 1


@pytest.mark.parametrize(
    "usage", ["", "compare A B", "report A [B]", "matrix FILE...", "convert FILE", "verify RESULT"]
)
def test_help_shows_no_python_types_and_cuts_no_line_short(regraft_command, usage):
    command, arguments = usage.split()[:1], usage.split()[1:]
    out = regraft_command(*command, "--help").out
    assert out.startswith(" ".join(["Usage: regraft", *command, "[OPTIONS]", *arguments]))
    assert not any(mark in out.split("\n", 1)[1] for mark in ("<", "{", "...\n"))


def test_convert_says_what_the_reader_assumed(regraft_command, tmp_path):
    (tmp_path / "legacy.nwk").write_bytes("(Ä)B;\n(C)B;\n".encode("cp1252"))
    outcome = regraft_command("convert", "legacy.nwk")
    assert outcome.out == "(Ä)B;\n(C)B;\n"
    assert outcome.err.count("Note: ") == outcome.err.count("Windows-1252") == 1
    assert regraft_command("convert", "first.nwk").err == ""


def test_the_options_of_reading_reach_each_side(regraft_command):
    Path("a.csv").write_text("kid,mum\nB,A\nC,A\n")
    Path("b.nwk").write_text("(2,3)1;")
    Path("b.csv").write_text("what,grp\nA,1\nB,2\nC,3\n")
    Path("ccf.csv").write_text("clone,sample,ccf\n1,Dx,1\n2,Dx,0.5\n3,Dx,0.25\n")
    of_b = ["--clusters", "b.csv", "--columns", "mutation=what,cluster=grp"]
    assert "Shares of cells: not given" in regraft_command("inspect", "b.nwk", *of_b).out
    told = regraft_command("inspect", "b.nwk", *of_b, "--prevalence", "ccf.csv").out
    assert "Shares of cells in 1 sample: Dx" in told
    sides = ["--columns-a", "node=kid,parent=mum", "--prevalence-b", "ccf.csv"]
    sides += ["--clusters-b", "b.csv", "--columns-b", "mutation=what,cluster=grp"]
    result = json.loads(regraft_command("compare", "a.csv", "b.nwk", "--json", *sides).out)
    assert result["rearrangement"]["distance"] == 0
    assert (result["cells"]["a"], result["cells"]["b"]["samples"]) == (None, ["Dx"])


def test_two_sets_are_pointed_to_the_matrix(regraft_command):
    for name in ("a.nwk", "b.nwk"):
        Path(name).write_text("(B)A;(A)B;")
    outcome = regraft_command("compare", "a.nwk", "b.nwk", "--format", "newick")
    assert "regraft matrix a.nwk --against b.nwk --format newick" in outcome.err
