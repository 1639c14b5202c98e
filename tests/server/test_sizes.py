"""Answers stay small whatever the trees. `Session.result` checks the size of each one."""

import random
from itertools import product

import pytest

import regraft
from regraft_server.worker.lines import clipped
from tests.server.running import newick
from tests.support import random_trees
from tests.support.corpus import CORPUS, needs_corpus

pytestmark = pytest.mark.xdist_group("mcp-stdio")

LISTS = {
    "rearrangement": ["edits", "conserved", "moves", "permutation"],
    "preparation": ["only_in_a", "only_in_b", "notes"],
}
NOT_OF_THE_WHOLE = ("handle", "omitted", "findings")
NAMES = {
    "plain": "g{}".format,
    "long": lambda u: f"{'x' * 3_000}{u}{'x' * 3_000}",
    "emoji": lambda u: f"{'🧬' * 60}{u}",
    "escapes": lambda u: '"\\' * 300 + str(u),
}


def is_part_of(part, whole):
    """Keys may be left out of a record, but never an item out of a list. Sentences may shorten."""
    if isinstance(part, dict):
        return all(
            (key in ("summary", "sentence", "reason") and "…" in value)
            or value in ("See summary.", "See caveats.")
            or is_part_of(value, whole[key])
            for key, value in part.items()
        )
    if isinstance(part, list):
        return len(part) == len(whole) and all(map(is_part_of, part, whole))
    return part == whole


def check_against_the_whole(server, answer):
    whole = server.whole(answer["handle"])
    shared = {key: value for key, value in answer.items() if key not in NOT_OF_THE_WHOLE}
    assert is_part_of(shared, whole)
    omitted = {
        key: note for note in answer.get("omitted", []) for key in note["key"].split(" and ")
    }
    for outer, names in LISTS.items():
        for name in names:
            assert (name in answer[outer]) != (f"{outer}.{name}" in omitted)
    for outer, name in ("rearrangement", "permutation"), ("preparation", "units"):
        assert answer[outer].get(name) in (None, whole[outer][name])
    assert ("moves" in answer["rearrangement"]) == ("permutation" in answer["rearrangement"])
    assert "caveats" in answer or omitted["caveats"]["first"]
    for key, note in omitted.items():
        outer, _, name = key.rpartition(".")
        if " and " not in note["key"]:
            assert note["total"] == len((whole[outer] if outer else whole)[name])
        if note["get"].startswith("explain_comparison about="):
            about = note["get"].partition("=")[2]
            items = server.pages("explain_comparison", handle=answer["handle"], about=about)
            assert len(items) == note["total"] or about == "units"
            assert items[: len(note.get("first", []))] == note.get("first", [])
    return omitted


@pytest.mark.parametrize(("kind", "nodes"), [*product(NAMES, [8, 30]), ("plain", 400)])
def test_every_list_is_whole_or_counted_with_a_way_to_get_it(server, kind, nodes):
    rng, name = random.Random(nodes), NAMES[kind]
    first = random_trees.any_tree(nodes, rng)
    second = random_trees.related(first, rng, nodes // 8, rng.choice([0, nodes // 4]))
    a = newick([*first, *[0] * nodes], name)
    b = newick([*second, 0], lambda u: name(u if u < nodes else -u))
    answer = server.compare(a, b, time_limit=0.2)
    omitted = check_against_the_whole(server, answer)
    assert bool(omitted) == (kind != "plain" or nodes > 30)

    handle = answer["handle"]
    for question in (
        {"label": name(1)},
        {"label": name(1), "other_label": name(2)},
        *({"step": step} for step in (1, 2, 3, 4)),
        *({"about": about, "time_limit": 0.1} for about in ("bound", "alternatives", "findings")),
    ):
        server.call("explain_comparison", handle=handle, **question)
    server.call("inspect_trees", source=a)
    server.call("edit_tree", tree=b)
    server.error("edit_tree", tree=b, edits=[{"op": "delete", "node": name(-1)}])
    server.call("compare_many", trees=[a, b, newick(first, name)], time_limit=0.1)


def test_huge_units_are_paged(server):
    one, two = (",".join(f"{gene}{i}" for i in range(2_000)) for gene in "pq")
    answer = server.compare(f"(({{{one}}}){{{two}}})r;", f"({{{one}}},{{{two}}})r;")
    assert "preparation.units" in check_against_the_whole(server, answer)
    lines = server.pages("explain_comparison", handle=answer["handle"], about="units")
    assert sum(line.count('"') for line in lines) == 2 * 4_001


def test_more_room_gives_the_whole_script(server):
    rng = random.Random(3)
    a, b = (newick(random_trees.bushy(100, rng)) for _ in "ab")
    short = server.compare(a, b, time_limit=0)
    assert "moves" not in short["rearrangement"]
    assert any("max_bytes=90000" in note["get"] for note in short["omitted"])
    assert not check_against_the_whole(server, server.compare(a, b, time_limit=0, max_bytes=90_000))


def test_more_room_is_not_advised_where_it_would_not_do(server):
    (note,) = server.call("edit_tree", tree=newick([-1, *[0] * 9_000]))["omitted"]
    assert "max_bytes" not in note["get"] and "save_as" in note["get"]


def test_very_many_trees_with_long_names(server):
    rng = random.Random(4)
    trees = [
        regraft.Tree.from_array(random_trees.bushy(5, rng), name=f"{'n' * 500}{at}")
        for at in range(120)
    ]
    source = server.call("inspect_trees", source=regraft.write(trees, "json"))
    assert source["omitted"][0]["total"] == 120
    handle, measure = source["handle"], "link-and-cut"
    answer = server.call("compare_many", trees=[handle], measure=measure)
    assert "up to 100 trees" in answer["matrix"]["summary"]
    assert "up to 100" in server.error("render_comparison", handle=answer["handle"], format="csv")
    ranked = server.call("compare_many", trees=[handle], reference=f"{handle}#0", measure=measure)
    assert len(server.pages("explain_comparison", handle=ranked["handle"], about="ranking")) == 120


def test_labels_that_differ_only_in_the_middle_stay_apart():
    assert len({clipped(NAMES["long"](u), 40) for u in range(100)}) == 100


@needs_corpus
@pytest.mark.parametrize(
    ("a", "b", "distance"),
    [
        ("mp3-gerlinger/lichee.gv", "mp3-gerlinger/mipup.gv", 1),
        ("scite-hou/noRep/dataHou18_map0.gv", "scite-hou/noRep/dataHou18_ml0.gv", 12),
    ],
)
def test_real_pairs_are_answered_whole_in_one_call(server, a, b, distance):
    answer = server.compare((CORPUS / a).read_text(), (CORPUS / b).read_text())
    assert answer["rearrangement"]["distance"] == distance
    assert not check_against_the_whole(server, answer)
