import csv
import io
import json
from pathlib import Path

import pytest


@pytest.fixture
def run(regraft_command):
    trees = {
        "x/P1.nwk": "(((FLT3)NPM1)DNMT3A)GL;",
        "y/P1.nwk": "(((DNMT3A)FLT3)NPM1)GL;",
        "x/P2.nwk": "({DNMT3A,NPM1})GL;",
        "y/P2.nwk": "((NPM1",
    }
    for name, text in trees.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)
    return lambda *arguments: regraft_command("study", *arguments)


def test_two_folders_give_a_row_each_in_every_form(run):
    done = run("x", "y", "-o", "s.html", "-o", "s.json")
    assert done.code == 0 and "in conflict in 1 of 2 patients" in done.out
    lines = [line.split() for line in done.out.splitlines()]
    assert ["P1", "conflict", "2", "of", "3", "2", "DNMT3A"] in lines
    assert Path("s.html").read_text("utf-8").count("<details") == 2
    assert json.loads(run("x", "y", "--json").out) == json.loads(Path("s.json").read_text())
    rows = csv.DictReader(io.StringIO(run("x", "y", "--to", "csv").out))
    assert [(row["name"], row["verdict"]) for row in rows] == [("P1", "conflict"), ("P2", "NA")]


def test_one_folder_counts_the_orders(run):
    said = run("x", "--genes", "DNMT3A,NPM1").out
    assert "DNMT3A comes before NPM1 in 1 of the 2 patients with both" in said


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["x", "y", "--genes", "NPM1"], "--genes is for counting"),
        (["x", "--genes", "KRAS"], "No tree has the label or gene 'KRAS'"),
        (["x", "-o", "s.xlsx"], "does not say what to write"),
        (["x", "nowhere.json"], "nowhere.json"),
        (["x", "y", "--match", "loosely"], "must be 'exact'"),
    ],
)
def test_bad_calls_name_their_cause(run, arguments, message):
    done = run(*arguments)
    assert done.code == 2 and message in done.err


def test_proof_can_be_required(run):
    assert run("x", "x", "--require-proof").code == 0
    failed = run("x", "y", "--require-proof", "-o", "s.md")
    assert failed.code == 3 and "1 patient could not be compared" in failed.err
    assert "P1" in Path("s.md").read_text("utf-8")
    assert run("x", "--require-proof", "--time-limit", 0).code == 3
