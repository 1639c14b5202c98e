import json
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from statistics import fmean, median

import pytest

import regraft
from regraft import RegraftError, benchmark, score
from regraft.measures.table import MAIN, TABLE
from regraft.render import kinds
from regraft.render.terminal import result_text
from tests.many import cohorts
from tests.support.clone_trees import clone_tree
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import validator

CHAIN, FORK, STAR = "(((D)C)B)A;", "((C,D)B)A;", "(B,C,D)A;"


def written(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def statuses(found):
    return [(row["case"], row["method"], row["status"]) for row in found.to_rows()]


def with_gaps(seed):
    rng = random.Random(seed)
    truths = {f"c{at}": clone_tree(rng, "ABCDEF") for at in range(9)}
    methods = {
        name: {case: clone_tree(rng, "ABCDEG") for case in truths if rng.random() < share}
        for name, share in (("x", 1), ("y", 0.8), ("z", 0.4))
    }
    return truths, methods


@pytest.mark.parametrize("labels", ["shared", "all"])
def test_each_row_is_the_score_of_its_pair(labels):
    truths, methods = with_gaps(1)
    found = benchmark(truths, methods, labels=labels)
    assert len(found.to_rows()) == 27
    for row in found.to_rows():
        if estimate := methods[row["method"]].get(row["case"]):
            (own,) = score(truths[row["case"]], estimate, labels=labels).estimates
            if row["status"] == "scored":
                assert {name: row[name] for name in TABLE} == dict(own) and row["exact"]
            else:
                assert row["status"] == "failed" and own["rearrangement"] is None
        else:
            assert row["status"] == "missing" and all(row[name] is None for name in TABLE)
    validator("benchmark").validate(json.loads(json.dumps(found.to_dict(), allow_nan=False)))
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict()


def test_averages_wins_and_losses_are_as_defined():
    found = benchmark(*with_gaps(2), measures=[*MAIN, "disc"], conditions="(?P<low>c[0-3])")
    rows = {(row["case"], row["method"]): row for row in found.to_rows()}

    def value(row, name):
        if row["status"] == "scored":
            return row[name]
        return 0 if TABLE[name].is_similarity else TABLE[name].range[1] or math.inf

    for each in found.averages:
        own = [row for row in rows.values() if row["method"] == each["method"]]
        own = [row for row in own if not each["condition"] or row["low"] == each["level"]]
        values = [x for row in own if (x := value(row, each["measure"])) is not None]
        for name, average in (("median", median), ("mean", fmean)):
            expected = average(values) if values else math.inf
            assert each[name] == (pytest.approx(expected) if expected < math.inf else None)
    assert len(found.contests) == 3 * len(found.measures)
    for each in found.contests:
        name, counts = each["measure"], dict.fromkeys(["wins", "losses", "ties", "undecided"], 0)
        for case in found.cases:
            pair = rows[case, each["method"]], rows[case, each["other"]]
            if None in (values := [value(row, name) for row in pair]):
                counts["undecided"] += 1
                continue
            sign = 1 if TABLE[name].is_similarity else -1
            x, y = (
                (r["status"] == "scored", round(sign * v, 9))
                for r, v in zip(pair, values, strict=True)
            )
            counts["wins" if x > y else "losses" if x < y else "ties"] += 1
        assert counts.items() <= each.items()


def test_a_method_cannot_gain_by_failing(tmp_path):
    files = {f"truth/s{at}.nwk": CHAIN for at in range(5)}
    files |= {f"steady/s{at}.nwk": FORK for at in range(5)}
    files |= {"picky/s0.nwk": CHAIN, "picky/s1.nwk": CHAIN, "picky/s2.nwk": "((A"}
    written(tmp_path, files | {"picky/s3.nwk": "(X)Y;", "picky/s9.nwk": CHAIN})
    methods = {name: tmp_path / name for name in ("picky", "steady")}
    found = benchmark(tmp_path / "truth", methods, measures="main")
    assert found.statuses["picky"] == {
        "scored": 2,
        "missing": 1,
        "unreadable": 1,
        "failed": 1,
        "not-reached": 0,
    }
    assert "steady has the best median" in found.summary and "picky has" not in found.summary
    assert "no usable estimate from picky for 3 of the 5 cases" in found.summary
    (contest,) = (each for each in found.contests if each["measure"] == "rearrangement")
    assert (contest["wins"], contest["losses"]) == (2, 3)
    assert found.unpaired == {"picky": ["s9"], "steady": []}
    assert found.shortfalls == ["3 rows failed"] and str(tmp_path) not in json.dumps(
        found.to_dict()
    )


@pytest.mark.parametrize(
    "estimate",
    ["m/{}.nwk", "m/{}_a0.1_mlt.nwk", "m/tool.{}.nwk", "m/{}/best.nwk", "m/{}/{}_tree.nwk"],
)
def test_cases_are_paired_by_name_whichever_are_missing(tmp_path, estimate):
    truths = {"n5_s1_loss0.1": CHAIN, "n5_s1_loss0.15": FORK, "n5_s10_loss0.1": STAR}
    written(tmp_path, {f"truth/{case}.nwk": text for case, text in truths.items()})
    for kept in (kept for size in (1, 2, 3) for kept in combinations(truths, size)):
        folder = tmp_path / f"try{len(list(tmp_path.iterdir()))}"
        written(folder, {estimate.replace("{}", case): truths[case] for case in kept})
        files = sorted(folder.rglob("*.nwk"))
        rows = benchmark(tmp_path / "truth", {"m": files}, measures="bourque").to_rows()
        assert [row["bourque"] for row in rows] == [0 if x in kept else None for x in truths]
        assert [row["case"] for row in rows] == list(truths)


def test_a_method_of_unreadable_files_and_an_unusable_truth_are_told(tmp_path):
    files = {"t/a.nwk": CHAIN, "t/b.nwk": CHAIN, "t/c.nwk": "(", "t/d.nwk": CHAIN + FORK}
    written(tmp_path, files | {"bad/a.nwk": "(", "two/a.nwk": CHAIN + FORK, "two/b.nwk": STAR})
    found = benchmark(tmp_path / "t", {x: tmp_path / x for x in ("bad", "two")}, measures="main")
    assert [status for *_, status in statuses(found)] == [
        "unreadable",
        "scored",
        "missing",
        "scored",
    ]
    assert found.to_rows()[1]["rearrangement"] == 0.5
    assert [note.code for note in found.notes] == [
        "benchmark-truths-unused",
        "benchmark-posteriors",
    ]


def test_conditions_come_from_a_pattern_a_table_or_a_mapping(tmp_path):
    truths = dict.fromkeys(["n100_s1_loss0.2", "n20_s2_loss0.1", "other"], CHAIN)
    table = "n,case,loss\n100,n100_s1_loss0.2.dot,0.2\n20,n20_s2_loss0.1,0.1\n"
    written(tmp_path, {"conditions.csv": table})
    mapping = {"n100_s1_loss0.2": {"n": 100, "loss": 0.2}, "n20_s2_loss0.1": {"n": 20, "loss": 0.1}}
    regex = r"n(?P<n>\d+).*loss(?P<loss>.+)"
    for conditions in ("n{n}_*loss{loss}", regex, tmp_path / "conditions.csv", mapping):
        found = benchmark(truths, {"m": truths}, measures="mp3", conditions=conditions)
        levels = [(row["n"], row["loss"]) for row in found.to_rows()]
        assert levels == [(20, 0.1), (100, 0.2), (None, None)]
        assert "no value for 1 case: other" in str(found.notes[0])
    page = kinds.rendered(found, "html").decode()
    assert page.index(">n 20<") < page.index(">n 100<") < page.index(">loss 0.1<")


def test_what_is_not_proved_is_never_shown_as_proved():
    truth, *others = cohorts.unrelated(3, 150, seed=1)
    methods = {name: {"hard": tree} for name, tree in zip("xy", others, strict=True)}
    found = benchmark({"hard": truth}, methods, measures="rearrangement", time_limit=0.3)
    for row, average in zip(found.to_rows(), found.averages, strict=True):
        if row["status"] == "not-reached":  # on a busy machine
            assert average["median"] is None
            continue
        least, most = row["rearrangement-lower-bound"], row["rearrangement-upper-bound"]
        assert least < most == row["rearrangement"] and not row["exact"]
        assert average["median_bounds"] == average["mean_bounds"] == [least, most]
        for text in (result_text(found), kinds.rendered(found, "markdown").decode()):
            assert f"{least} to {most}" in text
    assert found.contests[0]["undecided"] == 1 and "it is not settled" in found.summary
    assert found.stopped == "time-limit" and found.shortfalls == ["2 rows went unproved"]


def test_not_reached_is_no_failure():
    found = benchmark({"a": CHAIN}, {"m": {"a": FORK}}, cancel=lambda: True)
    assert statuses(found) == [("a", "m", "not-reached")]
    assert "cancelled" in found.summary and "usable" not in found.summary


def test_workers_progress_and_a_checkpoint(tmp_path):
    truths, methods = with_gaps(3)
    expected, seen = benchmark(truths, methods, measures="main").to_rows(), []
    options = {"measures": "main", "checkpoint": tmp_path / "kept"}
    with ThreadPoolExecutor(2) as pool:
        found = benchmark(truths, methods, executor=pool, progress=seen.append, **options)
    assert found.to_rows() == expected and seen[-1].done == sum(map(len, methods.values()))
    resumed = benchmark(truths, methods, time_limit=0, **options).to_rows()
    assert [x for x in resumed if x["exact"]] == [x for x in expected if x["exact"]]
    with pytest.raises(RegraftError):
        benchmark(truths, methods, labels="all", **options)


def test_few_shared_labels_and_renames_are_told():
    found = benchmark({"a": CHAIN}, {"lazy": {"a": "(b)A;"}}, rename={"b": "B"})
    assert "even a perfect score says little" in found.summary
    assert [note.code for note in found.notes] == ["benchmark-unshared", "renamed-in-all"]


@pytest.mark.parametrize(
    ("truths", "estimates", "options", "message"),
    [
        ({"a": CHAIN}, {"m": {"b": CHAIN}}, {}, "No estimate of 'm' is named as a truth is"),
        ({"a": CHAIN}, {}, {}, "no method"),
        ([], {"m": {"a": CHAIN}}, {}, "no truth"),
        (CHAIN, {"m": CHAIN}, {}, "no names"),
        ({"a": CHAIN}, {"m": {"a": CHAIN}}, {"conditions": "loss"}, "names no condition"),
        ({"a": CHAIN}, {"m": {"a": CHAIN}}, {"conditions": "loss{x}"}, "do not match"),
        ({"a": CHAIN}, {"m": {"a": CHAIN}}, {"conditions": "{method}"}, "cannot be called"),
        ({"a": CHAIN}, {"m": {"a": CHAIN}}, {"conditions": "(?P<x>"}, "cannot be read"),
        ({"a": CHAIN}, {"m": {"a": CHAIN}}, {"conditions": {"a": 3}}, "Conditions are given"),
        ({"a": CHAIN}, {"m": {"a": CHAIN}}, {"labels": "some"}, "'shared' or 'all'"),
    ],
)
def test_bad_input_is_named(truths, estimates, options, message):
    with pytest.raises(RegraftError, match=message):
        benchmark(truths, estimates, **options)


@needs_corpus
def test_the_mean_accuracy_of_a_real_cohort():
    folder, name = CORPUS / "ball-dobson", "ancestor-descendant-recall"
    found = benchmark(folder / "*" / "*.json", folder / "*" / "*.txt", measures=name)
    each = [
        regraft.score(next(own.glob("*.json")), own / "inferred_tree.txt", measures=name)[name]
        for own in folder.iterdir()
    ]
    assert set(found.cases) == {own.name for own in folder.iterdir()}
    assert found.averages[0]["mean"] == pytest.approx(fmean(each))
    assert "mean accuracy (recall) is 0.478" in found.summary
