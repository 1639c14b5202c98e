import json
import signal
import subprocess
import sys

import pytest

import regraft
from regraft import RegraftError
from regraft.many import dispatch
from tests.many import cohorts

TREES = cohorts.untidy(12, seed=1)
MEASURE = "parent-child"


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(dispatch, "LARGEST_BLOCK", 8)


@pytest.fixture(scope="module")
def whole():
    """The result of a run that nothing stops, and how many pairs it solves."""
    return resumed(None)


def resumed(folder, trees=TREES, measure=MEASURE, **options):
    seen = []
    matrix = regraft.distance_matrix(
        trees, measure, checkpoint=folder, progress=seen.append, **options
    )
    return matrix.to_dict(), seen[0].total if seen else 0


def test_an_interrupt_loses_no_finished_block(tmp_path, whole):
    done = []

    def interrupt(now):
        done.append(now.done)
        if now.done > 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        regraft.distance_matrix(TREES, MEASURE, checkpoint=tmp_path, progress=interrupt)
    assert resumed(tmp_path) == (whole[0], whole[1] - done[-1])
    assert resumed(tmp_path) == (whole[0], 0)


STALLS_MIDWAY = f"""
import sys
from regraft.cli import main, matrix_running
from regraft.many import dispatch

def stall(self, now):
    if now.done > 20:
        print(now.done, flush=True)
        sys.stdin.read()

dispatch.LARGEST_BLOCK, matrix_running._Lines.show = 8, stall
sys.argv[1:] = "matrix trees.json --measure {MEASURE} --checkpoint kept -o matrix.csv".split()
main()
"""


@pytest.mark.parametrize(("ending", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_the_command_resumes_after_a_kill_or_ctrl_c(tmp_path, whole, ending, code):
    (tmp_path / "trees.json").write_text(regraft.write(TREES, "json"))
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", STALLS_MIDWAY], cwd=tmp_path, **pipes) as run:
        done = int(run.stdout.readline())
        run.send_signal(ending)
        _, messages = run.communicate(timeout=60)
    assert run.returncode == code
    assert (b"run the same command to go on" in messages) == (ending == signal.SIGINT)
    assert not (tmp_path / "matrix.csv").exists()
    matrix, solved = resumed(tmp_path / "kept", tmp_path / "trees.json")
    assert (matrix["values"], solved) == (whole[0]["values"], whole[1] - done)


def test_short_runs_add_up_to_a_proof(tmp_path, kernel):
    trees = cohorts.unrelated(10, 16, seed=2)
    for runs in range(1, 200):  # noqa: B007
        left = iter(range(40))
        matrix, _ = resumed(
            tmp_path,
            trees,
            "rearrangement",
            workers=1,
            cancel=lambda left=left: next(left, None) is None,
        )
        if not matrix["stopped"]:
            break
    assert runs > 1
    assert matrix == regraft.distance_matrix(trees).to_dict()


@pytest.mark.parametrize("damage", ["torn", "empty", "flipped", "foreign"])
def test_a_damaged_block_is_solved_again(tmp_path, whole, damage):
    resumed(tmp_path / "kept")
    resumed(tmp_path / "other", cohorts.untidy(4, seed=2))
    block, foreign = (next((tmp_path / name).glob("block-*")) for name in ("kept", "other"))
    content = block.read_bytes()
    inside = content.index(b"upper.npy") + 50
    block.write_bytes(
        {
            "torn": content[: len(content) // 2],
            "empty": b"",
            "flipped": content[:inside] + bytes([content[inside] ^ 255]) + content[inside + 1 :],
            "foreign": foreign.read_bytes(),
        }[damage]
    )
    (tmp_path / "kept" / ".regraft-0123").write_bytes(content[:10])  # a kill within a write
    matrix, solved = resumed(tmp_path / "kept")
    assert 0 < solved <= 8
    assert matrix["values"] == whole[0]["values"]
    assert "checkpoint-damaged" in [note["code"] for note in matrix["notes"]]


@pytest.mark.parametrize(
    "other",
    [
        {"trees": TREES[1:]},
        {"trees": TREES[::-1]},
        {"measure": "disc"},
        {"rename": {"A": "B"}},
        {"reference": TREES[0]},
    ],
)
def test_other_inputs_are_refused_and_nothing_is_touched(tmp_path, other):
    resumed(tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(RegraftError, match="made from other inputs"):
        resumed(tmp_path, **other)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_summary_and_a_matrix_share_a_checkpoint(tmp_path):
    regraft.summarise(TREES, MEASURE, checkpoint=tmp_path)
    assert resumed(tmp_path)[1] == 0


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("thesis.tex", "mine", "holds other files"),
        ("checkpoint.json", "{", "damaged"),
        ("checkpoint.json", json.dumps({"checkpoint_version": 4}), "later regraft"),
    ],
)
def test_a_folder_that_is_no_checkpoint_is_refused(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(RegraftError, match=message):
        resumed(tmp_path)
    with pytest.raises(RegraftError, match="cannot be used"):
        resumed(tmp_path / name)
    assert (tmp_path / name).read_text() == content
