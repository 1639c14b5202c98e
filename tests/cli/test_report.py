"""`regraft report`, and `regraft verify` on what it writes."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from regraft.render.kinds import PAGE_FORMATS as FORMATS
from regraft.verification.saved import sealed

PAIR = "first.nwk", "second.nwk"


@pytest.fixture
def written(regraft_command):
    assert regraft_command("report", *PAIR, "-o", "r.html").code == 0
    return Path("r.html")


def test_the_options_reach_the_report(regraft_command):
    outcome = regraft_command(
        *("report", *PAIR, "-o", "r.md", "--case-id", "C7", "--name-b", "Bulk", "--measures"),
        *("--highlight", "KRAS,MYC", "--highlight", "BRAF", "--method", "four-step"),
        *("--match", "variant", "--view", "boxed"),
    )
    assert (outcome.code, outcome.out) == (0, "") and "Wrote r.md" in outcome.err
    text = Path("r.md").read_text()
    for part in (
        "`C7`",
        "`first`",
        "`Bulk`",
        "KRAS, MYC, BRAF",
        "four-step",
        "** variant",
        "Parent-child",
    ):
        assert part in text


def test_two_runs_of_one_tool_go_by_their_folders(regraft_command):
    files = [Path(run, "out", "tree.nwk").absolute() for run in ("bulk", "cells")]
    for file, source in zip(files, PAIR, strict=True):
        file.parent.mkdir(parents=True)
        file.write_text(Path(source).read_text())
    assert regraft_command("report", files[0], f"{files[1]}#0", "-o", "r.md").code == 0
    text = Path("r.md").read_text()
    assert "`bulk/tree` against `cells/tree`" in text and Path.cwd().name not in text
    printed = regraft_command("compare", *files).out
    assert "First tree: bulk/tree" in printed and "Second tree: cells/tree" in printed


def test_a_file_is_replaced_only_by_force(regraft_command):
    Path("r.html").write_text("mine")
    outcome = regraft_command("report", *PAIR, "-o", "r.html")
    assert outcome.code == 2 and "--force" in outcome.err
    assert regraft_command("report", "first.nwk", "absent", "-o", "r.html", "--force").code == 2
    assert Path("r.html").read_text() == "mine"
    assert regraft_command("report", *PAIR, "-o", "r.html", "--force").code == 0
    assert "in conflict" in Path("r.html").read_text()


def test_a_report_that_cannot_be_written_is_refused_before_the_trees_are_read(
    regraft_command, monkeypatch
):
    monkeypatch.setitem(sys.modules, "typst", None)
    for name, message in (("r.txt", ".html, .md or .pdf"), ("r.pdf", "[pdf]")):
        outcome = regraft_command("report", "absent", "absent", "-o", name)
        assert outcome.code == 2 and message in outcome.err


def test_the_same_input_gives_the_same_bytes_in_another_process(regraft_command):
    script = (
        "import sys, pathlib, regraft\n"
        "found = regraft.compare(*map(pathlib.Path, sys.argv[1:]), chance=True)\n"
        "for suffix in 'html', 'md', 'pdf':\n"
        "    regraft.report(found, f'again.{suffix}', highlight=['KRAS', 'MYC', 'RB1'])"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    subprocess.run([sys.executable, "-c", script, *PAIR], check=True, env=environment)
    again = sorted(Path().glob("again.*"))
    assert len(again) == len(FORMATS)
    for path in again:
        options = "--chance", "--highlight", "KRAS,MYC,RB1"
        regraft_command("report", *PAIR, "-o", f"r{path.suffix}", *options)
        assert path.with_stem("r").read_bytes() == path.read_bytes()


def test_verify_checks_a_report_and_says_what_it_could_not(regraft_command, written):
    found = json.loads(regraft_command("verify", written, "--json").out)
    assert any("match the checksum" in claim for claim in found["checked"])
    assert any("is no signature" in claim for claim in found["not_checked"])


def test_other_line_ends_and_a_byte_order_mark_do_no_harm(regraft_command, written):
    written.write_bytes(b"\xef\xbb\xbf" + written.read_bytes().replace(b"\n", b"\r\n"))
    assert regraft_command("verify", written).code == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"distance":3', b'"distance":2', "has been changed"),
        (b'"file":"first.nwk"', b'"file":"other.nwk"', "has been changed"),
        (b">The trees agree except", b">The trees differ except", "has been changed"),
        (b" -->\n", b" -->\n<p>Approved</p>", "does not end in its checksum"),
        (b"<!-- regraft report", b"<!-- ", "does not end in its checksum"),
        (b"regraft report 1 ", b"regraft report 2 ", "upgrade"),
        (b'id="regraft-result"', b'id="other"', "embeds no result"),
        (b"</body>", b'<script type="application/json" id="regraft-result">1</script>', "embeds 2"),
    ],
)
def test_verify_refuses_a_report_that_was_changed(regraft_command, written, old, new, message):
    content = written.read_bytes()
    assert old in content
    written.write_bytes(content.replace(old, new))
    outcome = regraft_command("verify", written)
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err


def test_a_false_result_is_refused_under_a_fresh_checksum_too(regraft_command, written):
    content = written.read_bytes().rpartition(b"<!-- regraft report")[0]
    written.write_bytes(sealed(content.replace(b'"distance":3', b'"distance":2')))
    outcome = regraft_command("verify", written)
    assert outcome.code == 2 and "the size of the script" in outcome.err


@pytest.mark.parametrize("name", ["r.md", "r.pdf"])
def test_verify_says_that_only_html_can_be_checked(regraft_command, name):
    regraft_command("report", *PAIR, "-o", name)
    outcome = regraft_command("verify", name)
    assert outcome.code == 2 and "or an HTML report" in outcome.err


def test_three_trees_or_a_file_of_many_get_the_page_for_many(regraft_command):
    Path("third.nwk").write_text(Path("first.nwk").read_text())
    for inputs in (*PAIR, "third.nwk"), ["candidates.nwk"]:
        options = "-o", "r.md", "--force", "--highlight", "KRAS", "--case-id", "C7"
        assert regraft_command("report", *inputs, *options).code == 0
        text = Path("r.md").read_text()
        assert "two tumour trees" not in text and "C7" in text and "KRAS" in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["first.nwk"], "two trees or more"),
        (["candidates.nwk", "--name-a", "X"], "--name-a applies only to a report on two"),
        ([*PAIR, "--clonal", "90"], "at most 1"),
    ],
)
def test_what_cannot_be_reported_is_refused(regraft_command, arguments, message):
    outcome = regraft_command("report", *arguments, "-o", "r.md")
    assert outcome.code == 2 and message in outcome.err and not Path("r.md").exists()


def test_an_input_is_never_written_over(regraft_command):
    Path("tree.md").write_text(tree := Path("first.nwk").read_text())
    outcome = regraft_command("report", "tree.md", "second.nwk", "-o", "tree.md", "--force")
    assert outcome.code == 2 and Path("tree.md").read_text() == tree


@pytest.mark.parametrize("command", [["compare"], ["report", "-o", "r.md", "--force"]])
def test_a_range_exits_with_3_where_proof_is_required(regraft_command, command):
    Path("a.nwk").write_text("((((((F)E)D)C)B)A)R;")
    Path("b.nwk").write_text("((((((A)C)E)B)F)D)R;")
    arguments = *command, "a.nwk", "b.nwk", "--require-proof"
    assert regraft_command(*arguments).code == 0
    rough = regraft_command(*arguments, "--method", "four-step")
    assert rough.code == 3 and "the rearrangement distance is not proved" in rough.err


def test_two_trees_of_one_set_get_both_yardsticks(regraft_command):
    pair = "candidates.nwk#0", "candidates.nwk#5"
    assert "Shuffled" not in regraft_command("compare", *pair).out
    printed = regraft_command("compare", *pair, "--chance").out
    assert "Shuffled trees" in printed and "drawn from" in printed and "tree #5" in printed
    assert "drawn from" not in regraft_command("compare", *PAIR, "--chance").out


def test_a_file_of_two_trees_gets_the_page_for_two(regraft_command):
    Path("two.nwk").write_text("((C)B)A;\n(B,C)A;\n")
    assert regraft_command("report", "two.nwk", "-o", "r.md").code == 0
    assert "`tree #0` against `tree #1`" in Path("r.md").read_text()
