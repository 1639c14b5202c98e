import csv
import io
import json
from pathlib import Path

import pytest

import regraft
from regraft.measures.table import TABLE
from tests.many import cohorts
from tests.support.results import validator

HOSTILE = '=1+1<img src=x onerror="alert(1)">'


def test_each_figure_says_what_it_is(regraft_command):
    printed = regraft_command("score", "first.nwk", "second.nwk", "--labels", "all").out
    lines = {line.strip().split("  ")[0]: line for line in printed.splitlines()}
    assert all(row.title in lines and row.meaning in printed for row in TABLE.values())
    assert "0.923 (24/26)" in lines["Ancestor-descendant recall"]
    assert "MP3, all labels" not in regraft_command("score", "first.nwk", "second.nwk").out


def test_a_file_of_trees_is_many_estimates_or_one(regraft_command):
    def sizes(*arguments):
        printed = regraft_command("score", "first.nwk", *arguments, "--json", "--measure", "mp3")
        validator("scores").validate(saved := json.loads(printed.out))
        return [each["trees"] for each in saved["estimates"]]

    assert sizes("candidates.nwk") == [1] * 10
    assert sizes("candidates.nwk", "second.nwk", "--pool") == [10, 1]
    weighted = [tree._replace(weight=1) for tree in regraft.read("candidates.nwk")]
    Path("posterior.json").write_text(regraft.write(weighted, "json"))
    assert sizes("posterior.json") == [10]
    assert sizes("posterior.json#0", "posterior.json#3") == [1, 1]
    many = regraft_command("score", "candidates.nwk#0", "candidates.nwk").out
    assert "#0 and #1 are closest" in many and "\n#9 " in many


def test_the_table_has_values_counts_and_reasons(regraft_command):
    measures = "--measure", "co-clustering-recall,mlted", "--measure", "ancestor-descendant-recall"
    printed = regraft_command(
        "score", "candidates.nwk#0", "candidates.nwk#6", *measures, "--to", "csv"
    )
    (row,) = csv.DictReader(io.StringIO(printed.out))
    both, true = (int(row[f"ancestor-descendant-pairs-{side}"]) for side in ("both", "truth"))
    assert float(row["ancestor-descendant-recall"]) == both / true == 15 / 22
    assert (row["mlted"], row["co-clustering-recall"]) == ("10", "NA")
    assert row["reasons"].startswith("co-clustering-recall: Not defined")


@pytest.mark.parametrize("count", [2, 8])
def test_names_stay_text(tmp_path, count):
    estimates = {f"{HOSTILE}{at}": "(B,C)A;" for at in range(count)}
    scores = regraft.score("((C)B)A;", estimates, measures=["mp3", "bourque"])
    for name in ("scores.html", "scores.tsv"):
        scores.write(tmp_path / name)
    page = (tmp_path / "scores.html").read_text("utf-8")
    assert "<img" not in page + scores._repr_html_() and "&lt;img" in page
    rows = csv.reader(io.StringIO((tmp_path / "scores.tsv").read_text("utf-8")), delimiter="\t")
    assert [row[0] for row in rows][1:] == [f"'{name}" for name in estimates]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-o", "scores.docx"), "does not say what to write"),
        (("--to", "xml"), "csv, tsv or json"),
        (("--to", "csv", "--json"), "would both print"),
        (("--measure", "accuracy"), "no measure 'accuracy'"),
    ],
)
def test_bad_options_are_named(regraft_command, arguments, message):
    failed = regraft_command("score", "first.nwk", "second.nwk", *arguments)
    assert failed.code == 2 and message in failed.err


def test_a_demand_for_proof_fails_on_a_range_but_not_on_what_is_undefined(regraft_command):
    assert regraft_command("score", "first.nwk", "second.nwk", "--require-proof").code == 0
    for name, tree in zip("ab", cohorts.unrelated(2, 80, seed=1), strict=True):
        Path(f"{name}.nwk").write_text(regraft.write(tree, "newick"))
    options = "--measure=rearrangement", "--time-limit=0", "--require-proof"
    done = regraft_command("score", "a.nwk", "b.nwk", *options)
    assert done.code == 3 and "1 value is a range" in done.err
