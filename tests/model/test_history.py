import pytest

import regraft
from regraft import Tree
from regraft.base.facts import fact
from regraft.formats import tree_from_dict, tree_to_dict
from regraft.model import edits
from regraft.model.facts import Facts
from regraft.wording import history

MANY = [f"m{number}" for number in range(65)]
TREE = Tree(
    [-1, 0, 1, 1, 2, 1],
    ids=["germline", "n1", "n2", "n3", "n4", "n5"],
    labels=[[], ["APC", "TP53"], MANY, ["KRAS"], [], ["NRAS"]],
    losses=[[], [], [], [], ["APC"], []],
)
NUMBERED = TREE._replace(facts=Facts(losses=TREE.losses, clones=list("012345")))


@pytest.mark.parametrize(
    ("new", "phrase"),
    [
        (TREE.move("KRAS", "NRAS"), "moved KRAS under NRAS"),
        (TREE.move("m40", "KRAS"), "moved the clone that holds m40 (65 mutations) under KRAS"),
        (NUMBERED.move("n2", "KRAS"), "moved clone 2 (65 mutations) under KRAS"),
        (edits.delete(TREE, "m40"), "deleted the clone that holds m40 (65 mutations)"),
        (edits.delete(NUMBERED, "m40"), "deleted clone 2 (65 mutations, with m40)"),
        (edits.swap(TREE, "APC", "KRAS", nodes=["n4", "n3"]), "swapped APC (lost) and KRAS"),
        (edits.swap(TREE, "m3", "KRAS"), "swapped m3 and KRAS"),
        (edits.swap(TREE, "n1", "KRAS"), "swapped the clone of APC and TP53 with KRAS"),
        (
            TREE.permute({"KRAS": "NRAS", "NRAS": "n4", "n4": "KRAS"}),
            "exchanged the places of KRAS, NRAS and APC (lost)",
        ),
        (edits.move_label(TREE, "m3", "KRAS"), "moved m3 into the clone of KRAS"),
        (edits.place(TREE, "APC", above="TP53"), "placed APC just above TP53"),
        (edits.add(TREE, "X", "TP53"), "added X under the clone of TP53 and APC"),
        (edits.rename(TREE, "KRAS", "X"), "renamed KRAS to X"),
    ],
)
def test_each_edit_is_one_step_that_says_what_was_done(new, phrase):
    assert history.steps(new) == [phrase]
    assert history.is_edited(new)


def test_an_edited_tree_keeps_its_files_name_but_not_its_checksum(tmp_path):
    (tmp_path / "p7.nwk").write_text("(KRAS,NRAS)APC;")
    (read,) = regraft.read(tmp_path / "p7.nwk")
    assert history.record(read) == "As read from p7.nwk."
    loaded = edits.rename_labels(read, {"APC": "apc", "absent": "x"}, on_loading=True)
    assert loaded.source == read.source
    assert not history.is_edited(loaded)
    edited = loaded.move("KRAS", "NRAS")
    assert (edited.file, edited.source) == ("p7.nwk", None)
    (tmp_path / "saved.json").write_text(regraft.write(edited, "json"))
    for kept in (edited, *regraft.read(tmp_path / "saved.json")):
        assert history.record(kept) == (
            "Read from p7.nwk, then changed: renamed APC to apc on loading; moved KRAS under NRAS."
        )


def test_a_step_that_cannot_be_read_still_says_that_the_tree_was_edited():
    later = edits.recorded(TREE, TREE, fact("edit-of-a-later-release", what=1))
    for stored in (tree_to_dict(later), tree_to_dict(later) | {"history": [7]}):
        assert history.steps(tree_from_dict(stored)) == ["edited in a way that is not recorded"]


def test_rearranging_removes_an_emptied_root_unless_branches_need_it():
    chain = Tree.from_parents({"A": None, "B": "A", "C": "B"})
    labels, none = [(), ("B",), ("C",)], [()] * 3
    assert edits.rearranged(chain, [-1, 0, 1], labels, none).to_parents() == {"B": None, "C": "B"}
    assert edits.rearranged(chain, [-1, 0, 0], labels, none).to_parents()["C"] == "germline"
