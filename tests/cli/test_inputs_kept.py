"""No command but `convert` writes over a file that it reads."""

import shutil

import pytest

import regraft
from regraft import examples


@pytest.mark.parametrize(
    ("arguments", "victim"),
    [
        ("consensus in.nwk -o in.nwk", "in.nwk"),
        ("consensus in.nwk --backbone link.nwk", "in.nwk"),
        ("consensus in.nwk --rename names.tsv -o names.tsv", "names.tsv"),
        ("matrix in.json -o ./in.json", "in.json"),
        ("score in.nwk#0 in.json -o in.json", "in.json"),
        ("study in.json -o in.json", "in.json"),
        ("report in.nwk#0 tree.md -o tree.md", "tree.md"),
    ],
)
def test_an_input_is_never_replaced(regraft_command, tmp_path, arguments, victim):
    shutil.copy(examples.CANDIDATES, "in.nwk")
    shutil.copy(examples.FIRST, "tree.md")
    (tmp_path / "link.nwk").hardlink_to("in.nwk")
    (tmp_path / "names.tsv").write_text("KRAS\tNRAS\n")
    (tmp_path / "in.json").write_text(regraft.write(regraft.read("in.nwk"), "json"))
    before = (tmp_path / victim).read_bytes()
    done = regraft_command(*arguments.split(), "--force")
    assert done.code == 2 and "one of this command's inputs" in done.err
    assert (tmp_path / victim).read_bytes() == before


def test_convert_may_rewrite_its_file(regraft_command, tmp_path):
    path = shutil.copy(examples.FIRST, tmp_path / "tree.nwk")
    assert regraft_command("convert", str(path), "-o", str(path), "--force").code == 0
    assert regraft.read(path) == regraft.read(examples.FIRST)
