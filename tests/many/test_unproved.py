"""Results whose bounds have not met. No output may claim more than they show."""

import csv
import io
import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import regraft
from regraft.api.many import compare_sets
from regraft.many import one_pair
from regraft.many.cells import Measured
from regraft.many.centre import CentreSearch
from regraft.many.study import rows
from regraft.many.table import BoundsTable
from regraft.render.kinds import rendered
from regraft.render.terminal import result_text
from tests.many import cohorts


def pages(result):
    """The words of each page, without markup."""
    html = [rendered(result, "html").decode(), result._repr_html_()]
    html = [re.sub(r"(?s)<(script|style).*?</\1>|</?span[^>]*>", "", page) for page in html]
    markdown = rendered(result, "markdown").decode().replace("\\", "")
    texts = [result_text(result), markdown, *(re.sub("<[^>]*>", " ", page) for page in html)]
    return [" ".join(re.sub(r"[|*]", " ", text).split()) for text in texts]


def table(result, **options):
    return list(csv.DictReader(io.StringIO(rendered(result, "csv", **options).decode())))


@pytest.fixture
def loose_bounds(monkeypatch):
    """Every search ends with a gap, as it does on trees that are too hard for it."""
    monkeypatch.setattr(one_pair.Attempt, "on_outlines", lambda *_: (7, 2, 0))
    return ["((c)b,x)a;", "(b,c,y)a;", "((b)c,z)a;"]


def test_a_matrix_shows_each_range(loose_bounds):
    matrix = regraft.distance_matrix(loose_bounds)
    for text in pages(matrix):
        assert text.count("2 to 7") == 6 and "only bounded" in text
    assert table(matrix)[0]["#1"] == "2 to 7" and matrix.shortfalls == ["3 pairs got only a range"]
    assert [(x["distance"], x["lower_bound"], x["exact"]) for x in matrix.to_rows()] == [
        (7, 2, False)
    ] * 3
    assert {(x["distance"], x["lower_bound"], x["exact"]) for x in table(matrix, pairs=True)} == {
        ("7", "2", "FALSE")
    }


def test_a_summary_proves_no_centre_and_rules_out_no_odd_tree(loose_bounds):
    summary = regraft.summarise(loose_bounds)
    assert not summary.to_dict()["centre"]["proved"] and summary.shortfalls
    for text in pages(summary):
        assert "found, not proved" in text and "between 2 and 7" in text
        assert "No tree is shown to be the odd one out" in text and "it is proved" not in text


def test_two_sets_get_no_verdict(loose_bounds):
    sets = compare_sets(loose_bounds[:2], loose_bounds[2:])
    assert (sets.exact, sets.verdict, sets.lower_bounds["between"]) == (False, "unknown", 2)
    for text in pages(sets):
        assert "It is not known whether" in text and "to the other is between 2 and 7" in text


def test_a_study_shows_each_range_and_its_pages_solve_nothing(monkeypatch):
    a, b = cohorts.unrelated(2, 60, seed=1)
    compare = rows.compare_prepared
    monkeypatch.setattr(
        rows, "compare_prepared", lambda pair, budget, **_: compare(pair, budget.at_most(0))
    )
    study = regraft.study({"P1": a}, {"P1": b})
    monkeypatch.setattr(rows, "compare_prepared", None)
    monkeypatch.setattr("regraft.many.study.methods.compare_prepared", None)
    (row,) = study.patients
    assert row.lower_bound < row.distance and row.agreed < row.upper_bound
    cells = f"{row.agreed} to {row.upper_bound} of 59 {row.lower_bound} to {row.distance} "
    for text in pages(study):
        assert f"P1 conflict {cells}" in text and f"at least {row.agreed} of the 59" in text
    assert "<svg" in rendered(study, "html").decode() and table(study)[0]["exact"] == "FALSE"
    assert study.shortfalls == ["1 patient got a range"]
    study.patients = [replace(row, strays=9, structure=8, structure_lower_bound=3, lower_bound=0)]
    assert all("may conflict" in text and " 3 to 8 9 0 to " in text for text in pages(study))


def test_a_patient_who_was_not_reached_has_not_failed():
    trees = {"P1": "((B)A)GL;", "P2": "((B)A)GL;"}
    study = regraft.study(trees, trees, time_limit=0)
    assert (study.totals["not_reached"], study.totals["failed"]) == (2, 0)
    for text in pages(study):
        assert (
            "P1 not reached" in text
            and "be compared" not in text
            and "in conflict in 0" not in text
        )
    orders = regraft.study(trees, time_limit=0)
    assert orders.shortfalls == ["2 patients went unreached"]
    assert all(
        "2 patients were not reached" in text and "none has" not in text for text in pages(orders)
    )


@pytest.mark.parametrize("seed", range(40))
def test_loose_bounds_never_rule_out_the_true_centre(seed):
    """Points on a line, with the distances from the first guess known only within bounds."""
    rng, count = np.random.default_rng(seed), 7
    places = rng.permutation(40)[:count]
    true = np.abs(places[:, None] - places).astype(float)
    upper, lower = true[0] + rng.integers(0, 9, count), true[0] - rng.integers(0, 9, count)
    upper[0] = 0
    bounds = BoundsTable(count, "rearrangement")
    first = Measured(upper, lower.clip(0), np.zeros(count, np.uint8))
    bounds.record(np.zeros(count, np.int64), np.arange(count), first, 1)
    job = SimpleNamespace(
        table=bounds,
        candidates=SimpleNamespace(weights=np.full(count, 1 / count)),
        fill=lambda *_, **__: None,
        stop_reason=lambda: "time-limit",
    )
    search = CentreSearch(job, np.arange(count), metric=True)
    search.start([0])
    centre = search.finish()
    assert (search._floor <= true.mean(axis=1) + 1e-6).all()
    assert centre.rivals >= np.count_nonzero(true.mean(axis=1)[1:] < centre.mean - 1e-6)


def test_bounds_under_another_pairing_of_copies_are_not_mixed():
    bounds = BoundsTable(2, "omltd", repeats=True)
    for rounds, (upper, lower) in enumerate([(4, 0), (8, 4)], start=1):
        found = Measured(np.array([upper], float), np.array([lower], float), np.zeros(1, np.uint8))
        bounds.record(np.array([0]), np.array([1]), found, rounds)
    assert (bounds.upper[1, 0], bounds.lower[1, 0]) == (8, 4)
