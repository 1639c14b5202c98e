"""What the page is sent, and how its requests are answered."""

import gzip
import random
from base64 import b64encode

import pytest

import regraft
from regraft import Tree, examples
from regraft_widgets import TreeEditor
from tests.support import random_trees
from tests.support.clone_trees import clone_tree
from tests.support.corpus import CORPUS, needs_corpus
from tests.widgets.client import (
    FIRST,
    SECOND,
    Refused,
    ask,
    boxes,
    boxes_in,
    download,
    parents_in,
    scene,
    spelt_out,
)


@pytest.fixture(params=["aligned", "boxed"])
def view(request):
    return request.param


@pytest.fixture
def editor():
    return TreeEditor(FIRST, SECOND)


@pytest.fixture
def large(view):
    return TreeEditor(Tree.from_array(random_trees.bushy(400, random.Random(1))), view=view)


@pytest.mark.parametrize("seed", range(12))
def test_untidy_trees_are_drawn_whole_explained_and_played_through(seed, view):
    rng = random.Random(seed)
    editor = TreeEditor(clone_tree(rng, repeats=True), clone_tree(rng, repeats=True), view=view)
    comparison = editor.comparison
    ask(editor, "strays", shown=True)
    for side, tree in (("a", editor.a), ("b", editor.b)):
        drawn = boxes(editor, side)
        assert len({box["key"] for box in drawn}) == len(drawn)
        for box in (box for box in drawn if box["name"] is not None and box["kind"] != "fold"):
            node = tree.find(box["name"])
            lines = [line for line in box["spots"] if line["label"] is not None]
            held = [*tree.labels[node], *tree.losses[node]]
            assert len(lines) + len(box["hidden"]) == len(held)
            assert {line.get("mutation", line["label"]) for line in lines} <= set(held)
        for label in spelt_out(drawn):
            sentences = ask(editor, "why", label=label)["sentences"]
            sentences = [x for x in sentences if not x.startswith(f"{label} is a stray")]
            assert sorted(sentences) == sorted(map(str, comparison.why(label)))

    last = ask(editor, "frame", kind="script", position=len(comparison.rearrangement.edits))
    assert parents_in(boxes_in(last, "a")) == comparison.trees["b"]
    for step in range(5):
        frame = ask(editor, "frame", kind="steps", position=step)
        assert parents_in(boxes_in(frame, "a")) == dict(comparison.approximation.forest_after(step))


def test_a_step_lists_each_cut_with_its_reason(editor):
    (step, *_) = editor.comparison.approximation.steps
    reasons = ask(editor, "frame", kind="steps", position=1)["reasons"]
    assert step.cuts
    assert [(it["labels"], it["sentence"]) for it in reasons] == [
        ([cut.node], cut.reason.sentence) for cut in step.cuts
    ]


def test_a_request_about_a_node_that_has_gone_touches_no_other(editor):
    editor.delete("a", "6")
    before = editor.a
    with pytest.raises(Refused, match="no label or node '6'"):
        ask(editor, "edit", side="a", operation="move", names=["6", "3"])
    assert editor.a is before


def test_an_observer_that_fails_is_named_in_the_reply(editor):
    replies = []
    editor.send = replies.append
    editor.observe(lambda change: 1 / 0, "a")
    arguments = {"side": "a", "operation": "move", "names": ["7", "3"]}
    with pytest.raises(ZeroDivisionError):
        editor._answer(editor, {"id": "1", "name": "edit", "arguments": arguments}, [])
    assert "ZeroDivisionError" in replies[0]["error"]


def test_the_report_on_an_edited_tree_says_that_it_is_edited():
    editor = TreeEditor(examples.FIRST, examples.SECOND)
    editor.move("a", "ARID1A", "PIK3CA")
    editor.move("a", "ATM", "KRAS")
    assert editor.comparison.a.name == "first.nwk (edited)"
    assert b"edited" in download(editor, "save_report", format="markdown")[1]
    editor.reset()
    assert editor.comparison.a.name is None
    assert b"edited" not in download(editor, "save_report", format="markdown")[1]


def test_a_fold_outlasts_edits_and_opens_again(editor, view):
    ask(editor, "view", view=view)
    ask(editor, "fold", side="a", node="5")
    editor.delete("a", "4")
    (fold,) = [box for box in boxes(editor, "a") if box["kind"] == "fold"]
    assert sorted([*fold["hidden"], *spelt_out([fold])]) == ["8", "9"]
    ask(editor, "unfold", side="a", node=fold["name"])
    assert spelt_out(boxes(editor, "a")) == editor.a.label_set


def test_a_folded_label_is_revealed_in_both_trees(large):
    label = next(box["hidden"][-1] for box in boxes(large, "a") if len(box["hidden"]) > 3)
    ask(large, "reveal", labels=[label])
    assert all(label in spelt_out(boxes(large, side)) for side in "ab")


def test_a_node_that_is_added_to_a_large_tree_is_drawn(large):
    parent = next(box["hidden"][-1] for box in boxes(large, "a") if len(box["hidden"]) > 3)
    large.add("a", "new", parent)
    assert {"new", parent} <= spelt_out(boxes(large, "a"))


def test_a_long_clone_lists_all_its_labels_on_request(view):
    editor = TreeEditor(Tree([-1, 0], labels=[["A"], [f"M{at}" for at in range(60)]]), view=view)
    clone = boxes(editor, "a")[1]
    assert clone["hidden"]
    ask(editor, "expand", side="a", node=clone["name"])
    assert spelt_out(boxes(editor, "a")) == editor.a.label_set


def test_characters_that_would_reorder_a_sentence_are_shown_as_escapes():
    editor = TreeEditor({"A": None, "B": "A", "x\u202ey": "A"})
    editor.move("b", "x\u202ey", "B")
    ask(editor, "mark", script=True)
    assert "x\\u202ey" in scene(editor)["result"]["edits"][0]["sentence"]


def test_a_file_of_many_trees_is_offered_and_changes_nothing_until_one_is_picked(editor):
    before, data = editor.b, gzip.compress(examples.CANDIDATES.read_bytes())
    offer = ask(editor, "upload", data, side="b", file="candidates.nwk.gz")
    assert len(offer["trees"]) == 10
    assert editor.b is before
    ask(editor, "pick", side="b", upload=offer["upload"], position=6)
    assert editor.b == regraft.read(examples.CANDIDATES)[6]
    assert (editor.b.name, editor.b.source.file) == ("#6", "candidates.nwk.gz")

    ask(editor, "upload", b"(B)A;(A)B;", side="a", file=None)
    with pytest.raises(Refused, match="Another file"):
        ask(editor, "pick", side="b", upload=offer["upload"], position=0)


@pytest.mark.parametrize("data", [b"((A,B", b""])
def test_a_bad_upload_is_refused_by_its_name(editor, data):
    with pytest.raises(Refused, match=r"^bad\.nwk"):
        ask(editor, "upload", data, side="a", file="bad.nwk")


@pytest.mark.parametrize("format", ["newick", "dot", "edges", "json"])
def test_a_saved_tree_reads_back(editor, format):
    editor.move("b", "7", "1")
    file, content = download(editor, "save_tree", side="b", format=format)
    assert regraft.formats.format_for_suffix(file) == format
    assert regraft.parse(content) == [editor.b]


def test_an_uploaded_state_comes_back_whole_and_can_be_undone(editor):
    editor.move("a", "7", "3")
    editor.time_limit = 3
    other = TreeEditor("(B)A;")
    ask(other, "upload", download(editor, "save_state")[1], side="a", file="state.json")
    assert (other.a, other.b, other.time_limit) == (editor.a, editor.b, 3)
    other.undo()
    assert [other.a] == regraft.parse(FIRST)
    other.undo()
    assert [other.a] == regraft.parse("(B)A;")


def test_the_saved_report_is_the_one_that_python_writes(editor, tmp_path):
    written = regraft.report(editor.comparison, tmp_path / "report.md")
    assert download(editor, "save_report", format="markdown") == (
        written.name,
        written.read_bytes(),
    )


def table(file, content):
    return {"file": file, "base64": b64encode(content).decode()}


def test_an_upload_takes_names_clusters_and_renames(editor):
    tables = {"names": table("names.txt", b"APC\nkras\n"), "rename": table("r.csv", b"kras,KRAS\n")}
    ask(editor, "upload", b"digraph { 3 -> 1; 1 -> 2 }", side="a", file="t.gv", tables=tables)
    rows = b"mutation,one,other\nAPC,1,2\nKRAS,2,1\n"
    tables = {"clusters": table("clusters.csv#other", rows)}
    ask(editor, "upload", b"(2)1;", side="b", file="u.nwk", tables=tables)
    assert editor.a == regraft.parse("((KRAS)APC)Root;")[0]
    assert editor.b == regraft.parse("(APC)KRAS;")[0]


def test_an_error_names_an_option_as_the_editor_has_it(editor):
    ask(editor, "upload", b"(2,3)1;", side="a", file=None)
    ask(editor, "upload", b"(B,C)A;", side="b", file=None)
    assert "Names in Load" in scene(editor)["problem"]
    assert "--" not in scene(editor)["problem"]


@needs_corpus
def test_two_runs_over_cluster_numbers_are_compared_by_their_mutations(editor):
    for side, run in zip("ab", ("results", "wrapper"), strict=True):
        folder = CORPUS.parent / "more-tools" / "conipher" / run
        tables = {"clusters": table("treeTable.tsv", (folder / "treeTable.tsv").read_bytes())}
        data = (folder / "allTrees.txt").read_bytes()
        if offer := ask(editor, "upload", data, side=side, file="allTrees.txt", tables=tables):
            ask(editor, "pick", side=side, upload=offer["upload"], position=0)
    result = scene(editor)["result"]
    assert (result["distance"], result["agreed"], result["shared"]) == ([0, 0], [413, 413], 413)


RESPELT = "(((NPM1_p.L287fs)FLT3)NRAS)Root;", "(((FLT3)NRAS)NPM1_p.W288fs)Root;"


def test_a_likely_respelling_is_applied_in_one_step_and_undone():
    editor = TreeEditor(*RESPELT)
    before = scene(editor)
    assert before["result"]["grade"] == "doubtful"
    assert "may be one mutation" in before["result"]["warnings"][0]
    ask(editor, "respell", rename=before["respelling"]["rename"])
    assert editor.comparison.verdict == "conflict"
    assert scene(editor)["respelling"] is None
    ask(editor, "undo")
    assert scene(editor)["respelling"] == before["respelling"]


def test_under_another_match_an_edit_still_names_the_trees_own_label(view):
    editor = TreeEditor(*RESPELT, view=view)
    ask(editor, "match", match="gene")
    assert editor.comparison.verdict == "conflict"
    spots = [spot for box in boxes(editor, "b") for spot in box["spots"]]
    assert [spot["own"] for spot in spots if spot["label"] == "NPM1"] == ["NPM1_p.W288fs"]
    ask(editor, "undo")
    assert (editor.match, editor.comparison.verdict) == ("exact", "compatible")


def test_the_view_is_the_legible_one_until_the_user_chooses():
    editor = TreeEditor("((C)B,D)A;")
    assert scene(editor)["view"] == "boxed"
    editor.a = editor.b = chain = Tree.from_array(range(-1, 18))
    assert scene(editor)["view"] == "aligned"
    ask(editor, "room", width=500, height=400)
    assert scene(editor)["figures"]["both"]["width"] <= 500
    ask(editor, "view", view="boxed")
    editor.a = chain.move("18", "0")
    assert set(scene(editor)["figures"]) == {"a", "b"}


def test_the_picture_is_saved_with_the_word_edited(editor, view):
    ask(editor, "view", view=view)
    editor.move("b", "7", "1")
    _ = editor.comparison
    file, content = download(editor, "save_picture", format="svg")
    assert file == "trees.svg" and b"Tree B (edited)" in content
    assert b"Tree A (edited)" not in content
    pytest.importorskip("typst")
    assert download(editor, "save_picture", format="png")[1].startswith(b"\x89PNG")


def test_the_scene_carries_the_edited_trees_for_a_page_that_loses_its_host(editor):
    editor.move("b", "7", "1")
    assert regraft.parse(scene(editor)["keepsake"]["b"]) == [editor.b]


def test_an_upload_takes_columns_and_a_table_of_prevalence_but_no_path(editor, tmp_path):
    data, shares = b"up,lineage\n,A\nA,B\n", b"node,share\nA,0.75\nB,0.25\n"
    given = {"side": "a", "file": "t.csv", "columns": "node=lineage,parent=up"}
    ask(editor, "upload", data, tables={"prevalence": table("p.csv#own", shares)}, **given)
    assert list(editor.a.share("A").values()) == [1]
    (tmp_path / "p.csv").write_bytes(shares)
    with pytest.raises(Refused, match="no kind of figures"):
        ask(editor, "upload", data, prevalence=f"{tmp_path / 'p.csv'}#own", **given)
