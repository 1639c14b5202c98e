import json
from pathlib import Path

import pytest

import regraft
from tests.many import cohorts
from tests.support.results import validator


def test_the_tree_is_shown_with_its_support_and_written(regraft_command):
    outputs = "-o", "tree.nwk", "-o", "all.json", "--backbone", "backbone.dot"
    printed = regraft_command("consensus", "candidates.nwk", "--share", 0.6, *outputs).out
    assert "APC  100%" in printed and "KRAS comes before MYC and SMAD4." in printed
    assert "6 of the 10 trees, with 60% of the weight, agree on 6 of the 9" in printed
    expected = regraft.consensus(Path("candidates.nwk"), share=0.6)
    assert regraft.read("tree.nwk") == [expected.tree]
    assert regraft.read("backbone.dot") == [expected.backbone.tree]
    validator("consensus").validate(saved := json.loads(Path("all.json").read_text()))
    assert saved == expected.to_dict()
    asked = regraft_command(
        "consensus", "candidates.nwk", "--measure=ancestor-descendant", "--json"
    )
    assert json.loads(asked.out)["measure"] == "ancestor-descendant"


def test_labels_stay_text(tmp_path):
    labels = ["A", '<img src=x onerror="alert(1)">', "B"]
    found = regraft.consensus([regraft.Tree([-1, 0, at], labels=labels) for at in (0, 1, 1)])
    found.write(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert "<img" not in page + found._repr_html_() and "&lt;img" in page and "67%" in page


@pytest.mark.parametrize("option", ["-o", "--backbone"])
def test_an_unknown_suffix_is_refused_before_the_work(regraft_command, option):
    failed = regraft_command("consensus", "candidates.nwk", option, "tree.docx")
    assert failed.code == 2 and ".nwk" in failed.err and not failed.out


def test_no_input_is_written_over(regraft_command):
    before = Path("candidates.nwk").read_text()
    for option in ("-o", "--backbone"):
        failed = regraft_command("consensus", "candidates.nwk", option, "candidates.nwk", "--force")
        assert failed.code == 2 and Path("candidates.nwk").read_text() == before


def test_a_demand_for_proof(regraft_command):
    assert regraft_command("consensus", "candidates.nwk", "--require-proof").code == 0
    trees = cohorts.alike(3, 10, seed=1, swaps=4, moves=4)
    Path("hard.nwk").write_text(regraft.write(trees, "newick"))
    options = "--measure=ancestor-descendant", "--time-limit=0", "--require-proof"
    done = regraft_command("consensus", "hard.nwk", *options, "-o", "edges.csv")
    assert done.code == 3 and "the cost is a range" in done.err
    assert Path("edges.csv").read_text().startswith("parent,child,labels,support,order_support\n")
