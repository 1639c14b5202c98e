"""Each error names the cause and the place, and shows how to mend the call."""

import pytest

from regraft_server import limits
from tests.server.running import A, B

pytestmark = pytest.mark.xdist_group("mcp-stdio")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"tree_b": None}, "lacks tree_b"),
        ({"tree_b": ""}, "tree_b must not be empty"),
        ({"tree_b": {"a": None}}, "tree_b must be of type string, not an object"),
        ({"tree_b": "x" * 4_000_001}, "tree_b must have at most 4,000,000 characters"),
        ({"timelimit": 1}, "Did you mean time_limit?"),
        ({"x" * 50_000: 1}, "takes no"),
        ({"time_limit": "1"}, "time_limit must be of type number, not a string"),
        ({"time_limit": -1}, "time_limit must be at least 0"),
        ({"time_limit": 121}, "time_limit must be at most 120"),
        ({"rename": {"a": 1}}, "rename.a must be of type string, not this number"),
    ],
)
def test_arguments_are_held_against_the_schema(server, arguments, words):
    message = server.error("compare_trees", **{"tree_a": A, "tree_b": B} | arguments)
    assert words in message and 'Example of a call: {"tree_a"' in message


def test_no_guess_is_made_at_which_tree_is_which(server):
    message = server.error("compare_trees", tree1=A, tree2=B)
    assert "takes no 'tree1', 'tree2'" in message and "Did you mean" not in message


def test_names_are_not_passed_over_for_a_handle(server):
    numbered, names = server.call("inspect_trees", source="((2)1)3;")["handle"], "KRAS\nTP53"
    assert "Give the file" in server.error("inspect_trees", source=numbered, names=names)
    named = server.call("inspect_trees", source="((2)1)3;", names=names)["handle"]
    assert server.compare(named, "((2)1)3;", names=names)["verdict"] == "identical"


@pytest.mark.parametrize(
    "mistake",
    [
        *("tree", "tree.nwk", "tree.nwk\n", "tree.nwk;", "tree.nwk#2", "data/tree", "my tree"),
        *("my tree.txt", "(old) tree.nwk", "(old) tree", "[1] tree", "run 1, tree 2", "a,b"),
        *("my tree.txt\n", "run 1.nwk\nrun 2.nwk"),
        *(
            "C:\\data\\tree",
            "~/tree",
            "file:///tree",
            "nul\0",
            "x" * 300,
            "x" * 5_000,
            "#",
        ),
        *("regraft://trees/gone", "regraft://examples/third", "regraft:/trees/x", "ibzpSeu7rfpf"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_mistyped_path_or_handle_is_never_read_as_a_tree(server, mistake):
    assert server.error("inspect_trees", source=mistake).startswith("source: ")
    assert server.error("compare_trees", tree_a=A, tree_b=mistake).startswith("tree_b: ")


@pytest.mark.parametrize(
    "text",
    [
        *("(B,C)A", "  (B,C)A;\n", "[a comment] (B,C)A;", "```\n(B,C)A;\n```"),
        *("digraph { A -> B; A -> C }", "A B\nA C", "node,parent\r\nA,\r\nB,A\r\nC,A"),
        '{"A": null, "B": "A", "C": "A"}',
    ],
)
def test_ordinary_text_is_read(server, text):
    assert server.compare(text, "(B,C)A;")["verdict"] == "identical"


def test_the_smallest_texts_are_read(server):
    assert server.call("inspect_trees", source="A;")["nodes"] == 1
    assert server.call("inspect_trees", source="A B\n")["nodes"] == 2
    assert server.call("inspect_trees", source="-1 0 0 1")["nodes"] == 4


def test_a_handle_that_is_gone_or_of_another_kind_says_what_to_do(server):
    message = server.error("explain_comparison", handle="regraft://comparison/gone", step=1)
    assert "expired" in message and "Call compare_trees again" in message
    trees = server.call("inspect_trees", source=A)["handle"]
    handle = server.compare()["handle"]
    for other in (trees, A, f"{handle}#0"):
        message = server.error("explain_comparison", handle=other, about="edits")
        assert "compare_trees" in message and "expired" not in message
    picture = server.call("render_comparison", handle=handle, format="svg")["resource"]
    assert "holds no trees" in server.error("inspect_trees", source=picture)


def test_a_tree_past_the_limit_is_refused(server):
    star = " ".join(["-1", *["0"] * limits.TREE_NODES])
    assert "limit of 200,000" in server.error("compare_trees", tree_a=star, tree_b=B)


def test_a_label_that_is_not_unicode_does_not_end_the_connection(server):
    tree = '{"schema_version": 1, "nodes": [{"id": "r"}, {"id": "\\ud800", "parent": "r"}]}'
    for tool, arguments in (
        ("inspect_trees", {"source": tree}),
        ("compare_trees", {"tree_a": tree, "tree_b": tree}),
    ):
        assert "fault of its own" not in server.result(tool, **arguments).content[0].text
    assert server.compare()["verdict"] == "conflict"
