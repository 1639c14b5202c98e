import csv
import io
import shutil
from pathlib import Path

import pytest

import regraft

HOSTILE = '=1+1<img src=x onerror="alert(1)">'


@pytest.fixture
def runs(regraft_command):
    for folder, file in (("truth", "first"), ("exact", "first"), ("k=3", "second")):
        Path(folder).mkdir()
        for case in ("s1_loss0.1", "s2_loss0.1", "s1_loss0.4"):
            shutil.copy(f"{file}.nwk", f"{folder}/{case}.nwk")


def test_one_command_gives_the_table_and_the_plots(regraft_command, runs):
    arguments = "truth", "exact", "Other=k=3/*.nwk", "--conditions", "loss{rate}", "--measure=main"
    outputs = "-o", "b.csv", "-o", "b.html", "-o", "b.md"
    done = regraft_command("benchmark", *arguments, *outputs, "--require-proof")
    assert done.code == 0 and "exact has the best median" in done.out and "3–0–0" in done.out
    rows = list(csv.DictReader(io.StringIO(Path("b.csv").read_text())))
    assert [(row["method"], row["rate"], row["rearrangement"]) for row in rows[:2]] == [
        ("exact", "0.1", "0"),
        ("Other", "0.1", "3"),
    ]
    assert 'class="regraft-box"' in Path("b.html").read_text("utf-8")
    assert "By rate" in Path("b.md").read_text("utf-8")


def test_a_failure_is_listed_and_fails_a_demand_for_proof(regraft_command, runs):
    Path("k=3/s2_loss0.1.nwk").write_text("((")
    assert regraft_command("benchmark", "truth", "k=3").code == 0
    done = regraft_command("benchmark", "truth", "k=3", "--require-proof")
    assert done.code == 3 and "1 row failed" in done.err
    assert "k=3 on s2_loss0.1: unreadable" in done.out


def test_inputs_are_safe_and_methods_need_their_own_names(regraft_command, runs):
    Path("c.csv").write_text(table := "case,rate\ns1_loss0.1,low\n")
    done = regraft_command(
        "benchmark", "truth", "exact", "--conditions=c.csv", "-o", "c.csv", "--force"
    )
    assert done.code == 2 and Path("c.csv").read_text() == table
    assert "Name each" in regraft_command("benchmark", "truth", "exact", "exact").err


def test_names_stay_text(tmp_path):

    cases = {HOSTILE: "((C)B)A;", "b": "((C)B)A;"}
    conditions = {HOSTILE: {HOSTILE: HOSTILE}}
    found = regraft.benchmark(cases, {HOSTILE: cases, "x": {"b": "(B,C)A;"}}, conditions=conditions)
    for name in ("b.html", "b.csv"):
        found.write(tmp_path / name)
    page = (tmp_path / "b.html").read_text("utf-8")
    assert "<img" not in page + found._repr_html_() and "&lt;img" in page
    rows = csv.reader(io.StringIO((tmp_path / "b.csv").read_text("utf-8-sig")))
    assert not any(cell.startswith("=") for row in rows for cell in row)
