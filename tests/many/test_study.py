import csv
import io
import json
import pickle
import random
from concurrent.futures import ProcessPoolExecutor
from itertools import permutations

import pytest

import regraft
from regraft import RegraftError, Tree
from regraft.api.study import study
from regraft.many.study import orders, relations
from regraft.render.kinds import rendered
from tests.many import cohorts
from tests.support.clone_trees import clone_tree, scattered_pair
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import validator

FIRST = {
    "same": "((B)A)GL;",
    "finer": "(((C)B)A)GL;",
    "one wrong": "(((((E)D)C)B)A)GL;",
    "reversed": "(((C)B)A)GL;",
    "respelt": "(((IDH2)FLT3)NPM1_p.L287fs)GL;",
    "strangers": "(A)GL;",
    "alone": "(A)GL;",
}
SECOND = {
    "strangers": "(B)GL;",
    "respelt": "(((NPM1_p.W288fs)IDH2)FLT3)GL;",
    "reversed": "(((A)B)C)GL;",
    "one wrong": "(((((A)E)D)C)B)GL;",
    "finer": "({A,B,C})GL;",
    "same": "((B)A)GL;",
}


def study_text(result, format):
    return rendered(result, format).decode()


def saved(result):
    document = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    validator("study").validate(document)
    return document


def codes(result):
    assert all(note.sentence for note in result.notes)
    return [note.code for note in result.notes]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def test_rows_are_comparisons_with_the_worst_first():
    result = study(FIRST, SECOND)
    rows = saved(result)["patients"]
    order = ["reversed", "one wrong", "respelt", "finer", "same", "strangers"]
    assert [row["name"] for row in rows] == order
    for row in rows[:-1]:
        pair = regraft.compare(FIRST[row["name"]], SECOND[row["name"]])
        assert (row["verdict"], row["distance"]) == (pair.verdict, pair.rearrangement.distance)
        assert (row["agreed"], row["shared"]) == (pair.agreement.agreed, pair.agreement.shared)
    assert rows[1]["exceptions"] == rows[1]["certain"] == ["A"]
    assert rows[2]["respellings"] == [["NPM1_p.L287fs", "NPM1_p.W288fs"]]
    assert rows[2]["doubtful"] and rows[2]["verdict_if_respelt"] == "conflict"
    assert rows[-1]["verdict"] is None and "no shared labels" in rows[-1]["error"]
    assert result.unpaired == {"a": ["alone"], "b": []}
    assert result.summary.startswith("The two trees are in conflict in 2 of 6 patients.")
    assert codes(result) == ["study-set-aside", "study-respellings", "study-unpaired"]
    assert study(FIRST, SECOND, match="gene").totals["conflict"] == 3


@pytest.mark.parametrize(
    ("a", "b", "pattern"),
    [
        ("{}.nwk", "{}.txt", ""),
        ("{}_scite.nwk", "run_{}.nwk", ""),
        ("{}.nwk", "{}/out/tree.nwk", "*/out/tree.nwk"),
    ],
)
def test_files_pair_by_name_and_an_unreadable_one_is_a_row(a, b, pattern, tmp_path):
    write(tmp_path / "x", {a.format(name): "((B)A)GL;" for name in ("ann", "bo", "cy", "di")})
    others = {"bo": "((A)B)GL;", "cy": "((B)A)GL;", "di": "((B;", "ed": "(A)GL;"}
    write(tmp_path / "y", {b.format(name): text for name, text in others.items()})
    result = study(tmp_path / "x", tmp_path / "y" / pattern)
    verdicts = [(row.name, row.verdict) for row in result.patients]
    assert verdicts == [("bo", "conflict"), ("cy", "identical"), ("di", None)]
    assert result.unpaired == {"a": ["ann"], "b": ["ed"]} and result.names == ("x", "y")
    assert str(tmp_path) not in study_text(result, "html") + study_text(result, "json")


def test_trees_are_never_paired_by_position():
    with pytest.raises(RegraftError, match="No patient is on both sides"):
        study(["(A)GL;", "(B)GL;"], ["(A)GL;", "(B)GL;"])


def test_the_heaviest_of_several_trees_is_compared():
    trees = [Tree([-1, 0, 1], ids=["GL", *ids], weight=w) for ids, w in (("BA", 1), ("AB", 3))]
    result = study({"P": trees}, {"P": "((B)A)GL;"})
    assert (result.patients[0].verdict, result.patients[0].trees) == ("identical", [2, 1])
    assert codes(result) == ["study-heaviest"]
    assert study({"P": trees}).pair("A", "B").before == 0.75


def naive_relation(tree, one, other):
    def above(node):
        return [] if node == tree.root else [tree.parents[node], *above(tree.parents[node])]

    def firsts(gene):
        nodes = {node for node, labels in enumerate(tree.labels) if gene in labels}
        return [node for node in nodes if nodes.isdisjoint(above(node))]

    ways = {
        "together"
        if u == v
        else "before"
        if u in above(v)
        else "after"
        if v in above(u)
        else "apart"
        for u in firsts(one)
        for v in firsts(other)
    }
    ways = ways - {"apart"} or ways
    return "mixed" if len(ways) > 1 else next(iter(ways), None)


def test_orders_equal_their_definition():
    rng = random.Random(3)
    patients = {
        f"p{at}": [clone_tree(rng, "ABCD", repeats=True) for _ in range(rng.randint(1, 3))]
        for at in range(150)
    }
    result = study(patients, match="exact")
    assert saved(result)["totals"] == {"patients": 150, "failed": 0}
    assert any(pair.mixed for pair in result.pairs)
    assert all(pair.before >= pair.after for pair in result.pairs)
    for one, other in permutations("ABCD", 2):
        with_both = [
            [way for tree in trees if (way := naive_relation(tree, one, other))]
            for trees in patients.values()
        ]
        assert result.pair(one, other).patients == sum(map(bool, with_both))
        for relation in relations.RELATIONS:
            expected = sum(own.count(relation) / len(own) for own in with_both if own)
            assert getattr(result.pair(one, other), relation) == pytest.approx(expected, abs=1e-5)


def test_samples_are_told_from_patients_or_said_not_to_be():
    texts = {"AML-01-001": "((NPM1)TET2)GL;", "AML-01-002": "(NPM1,TET2)GL;"}
    texts["AML-02-001"] = "((NPM1_p.W288fs)TET2_p.Q5X)GL;"
    apart = study(texts, genes=["npm1", "TET2"])
    assert "NPM1 comes before TET2 in 0 of the 3 patients with both" in apart.summary
    assert "study-samples" in codes(apart)
    grouped = study(texts, group_samples=True)
    assert (grouped.patients, grouped.pairs[0].before, grouped.pairs[0].apart) == (2, 1.5, 0.5)
    assert "study-patients-assumed" in codes(study(list(texts.values())))


def test_limits_on_genes_and_nodes(monkeypatch):
    trees = {"x": "(((TP53)KRAS)APC)GL;", "y": "({KRAS,APC})GL;"}
    assert [pair.second for pair in study(trees, genes=["TP53"]).pairs] == ["APC", "KRAS"]
    monkeypatch.setattr(orders, "MOST_GENES", 2)
    monkeypatch.setattr(relations, "MOST_NODES", 1)
    result = study(trees)
    assert (result.patients, list(result.failed), len(result.pairs)) == (1, ["x"], 1)
    assert codes(result) == ["study-commonest", "study-failed"]
    for bad in {"genes": ["APC", "KRAS", "TP53"]}, {"genes": ["NRAS"]}, {"genes": 7}:
        with pytest.raises(RegraftError):
            study(trees, **bad)


@pytest.mark.parametrize("sides", [(FIRST, SECOND), (FIRST,)])
def test_a_checkpoint_resumes_and_processes_give_the_same(sides, tmp_path):
    hurried = study(*sides, time_limit=0)
    assert hurried.stopped == "time-limit" and "study-stopped" in codes(hurried) and saved(hurried)
    seen = []
    with ProcessPoolExecutor(1) as pool:
        whole = study(*sides, checkpoint=tmp_path, executor=pool, progress=seen.append)
    assert seen and saved(pickle.loads(pickle.dumps(whole))) == saved(study(*sides))
    assert saved(study(*sides, checkpoint=tmp_path, time_limit=0)) == saved(whole)
    with pytest.raises(RegraftError, match="other inputs"):
        study(*sides, checkpoint=tmp_path, rename={"A": "Z"})


def test_names_stay_text_in_every_file():
    name, tree = "=<script>x</script>", Tree([-1, 0, 1], ids=["GL", "@<b>", "SEPT2"])
    result = study({name: tree}, {name: Tree([-1, 0, 1], ids=["GL", "SEPT2", "@<b>"])})
    (row,) = csv.DictReader(io.StringIO(study_text(result, "csv")))
    assert row["name"] == f"'{name}" and row["exceptions"].startswith("'")
    assert "<svg" in study_text(result, "html")
    for each in result, study({name: tree}, match="exact"):
        for page in study_text(each, "html"), each._repr_html_():
            assert "<script" not in page and "<b>" not in page and "&lt;" in page


@needs_corpus
def test_the_two_aml_files():
    files = [CORPUS / "oncotreevis" / f"trees_aml_{name}.json" for name in ("morita", "compass")]
    result = study(*files)
    rows = {row["name"]: row for row in saved(result)["patients"]}
    assert len(rows) == 145 and all(row["exact"] or row["error"] for row in rows.values())
    assert rows["AML-49-001"]["verdict_if_respelt"] == "conflict"
    assert "study-samples" in codes(result)


def test_equal_trees_add_up_and_any_text_may_be_a_patients():
    first = {"P": ["((B)A)GL;", "((A)B)GL;", "((A)B)GL;"], "Q": "(B)A;"}
    found = regraft.study(first, {"P": "GL B\nB A", "Q": "((B)A"})
    assert {row.name: row.verdict for row in found.patients} == {"P": "identical", "Q": None}


def test_conflicts_are_ordered_by_their_disputed_cells():
    def with_shares(text, last):
        return regraft.parse(text)[0].with_shares({"A": 100 - last, "C": last})

    first = {"few": with_shares("(((C)B)A)GL;", 2), "many": with_shares("(((C)B)A)GL;", 60)}
    first |= {"unknown": "(((C)B)A)GL;", "new clone": with_shares("(((C)B)A)GL;", 50)}
    second = {"few": "((B,C)A)GL;", "many": "((B,C)A)GL;", "unknown": "(((A)B)C)GL;"}
    result = study(first, second | {"new clone": "((B)A)GL;"})
    rows = [(row["name"], row["disputed"], row["notable"]) for row in saved(result)["patients"]]
    assert rows == [
        ("many", 0.6, False),
        ("few", 0.02, False),
        ("unknown", None, False),
        ("new clone", 0, True),
    ]
    assert "disputed in 1 of the 2 conflicts whose trees give shares" in result.summary
    assert "compatible, but differs" in study_text(result, "markdown").replace("?", "")


def test_a_row_tells_a_moved_clone_from_scatter():
    rng = random.Random(1)
    pairs = {f"moved {n}": scattered_pair(rng, 5, 300, 0.02, moved=n) for n in (0, 1)}
    result = study(*({name: pair[side] for name, pair in pairs.items()} for side in (0, 1)))
    assert [(row.name, row.structure, row.strays) for row in result.patients] == [
        ("moved 1", 1, 6),
        ("moved 0", 0, 6),
    ]
    assert "In 1 of the conflicts, only scattered mutations are at odds." in result.summary


@pytest.mark.parametrize("format", ["html", "markdown"])
def test_a_page_says_once_what_was_matched_and_renamed(format, tmp_path):
    write(
        tmp_path, {f"{side}/{name}.nwk": "((TP53_p.R1X)KRAS)GL;" for side in "xy" for name in "pq"}
    )
    for sides in (tmp_path / "x", tmp_path / "y"), (tmp_path / "x",):
        page = study_text(study(*sides, match="gene", rename={"KRAS": "NRAS"}), format)
        assert page.count("matched by gene") == page.count("KRAS to NRAS") == 1
        assert "p.nwk" in page


def test_a_person_with_several_samples_is_a_whole_patient():
    texts = {"AML-01-001": "((B)A)GL;", "AML-01-002": "(A)GL;", "AML-02-001": "((B)A)GL;"}
    assert "A comes before B in 2 of the 2 patients" in study(texts, group_samples=True).summary
    divided = study(texts | {"AML-01-003": "((A)B)GL;"}, group_samples=True).summary
    assert "in 75% of the 2 patients with both; it is later in 25%" in divided


def test_bare_numbers_are_only_ordered_when_asked():
    texts = {"x": "((2)1)GL;", "y": "((3,2)1)GL;"}
    assert study(texts).pairs == [] and study(texts).summary.startswith("No order is listed")
    assert study(texts, genes=["1", "2"]).pairs[0].before == 2
    assert study({"x": "((s1)s0)GL;"}).pairs == [] and study({"x": "((IDH2)IDH1)GL;"}).pairs


def test_an_unknown_patient_is_told_from_an_unpaired_one():
    result = study(FIRST, SECOND)
    with pytest.raises(RegraftError, match=r"no patient 'reverse'\. Did you mean 'reversed'"):
        result.comparison("reverse")
    with pytest.raises(RegraftError, match="Only A has a tree of 'alone'"):
        result.comparison("alone")


def test_hard_patients_leave_time_for_the_last():
    trees = cohorts.unrelated(24, 100, seed=1)
    first, second = ({f"P{at}": x for at, x in enumerate(own)} for own in (trees[:12], trees[12:]))
    reached = []

    def progress(now):
        reached.append((now.stage, now.done))

    result = study(
        first, second, time_limit=5, progress=progress, cancel=lambda: ("study", 12) in reached
    )
    assert result.totals["conflict"] == 12


def test_a_checkpoint_never_gives_the_cells_of_other_shares(tmp_path):
    def run(share, **options):
        tree = regraft.parse("((B)A)GL;")[0].with_shares({"A": 1 - share, "B": share})
        return study({"P": tree}, {"P": "(A,B)GL;"}, checkpoint=tmp_path, **options)

    assert run(0.25).patients[0].disputed == 0.25
    hurried = run(0.5, time_limit=0)
    assert (hurried.patients[0].distance, hurried.patients[0].disputed) == (1, None)
    assert codes(hurried) == ["study-older-rows"] and saved(hurried)
    assert run(0.5).patients[0].disputed == run(0.5, time_limit=0).patients[0].disputed == 0.5
