"""A table that stores few rows must answer as one that stores all."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import regraft
from regraft.many import analysis
from regraft.many.cells import Measured
from regraft.many.centre import CentreSearch
from regraft.many.table import BoundsTable
from tests.many import cohorts

COUNT = 30
EVERYONE = np.arange(COUNT)


def filled_alike(seed):
    """Loose bounds on the distances of points on a line, by single cells and by rectangles."""
    rng = np.random.default_rng(seed)
    places = rng.integers(0, 50, COUNT)
    true = np.abs(places[:, None] - places).astype(float)
    tables = [BoundsTable(COUNT, "rearrangement", sparse=sparse) for sparse in (False, True)]
    for table in tables:
        table.enter_zeros(EVERYONE)
        table.bound(np.array([0]), EVERYONE, true[:1] + 1, (true[:1] - 1).clip(0))
    for step in range(6):
        rows, columns = rng.permutation(COUNT)[: rng.integers(1, 4)], rng.permutation(COUNT)[:12]
        if step % 2:
            rows, columns = columns, rows
        cells, slack = true[np.ix_(rows, columns)], rng.integers(0, 3)
        upper, lower = cells + slack, (cells - slack).clip(0)
        found = Measured(upper.ravel(), lower.ravel(), np.zeros(cells.size, np.uint8))
        for table in tables:
            if step % 3:
                table.record(rows.repeat(len(columns)), np.tile(columns, len(rows)), found, 1)
            else:
                table.bound(rows, columns, upper, lower)
    return tables


@pytest.mark.parametrize("seed", range(20))
def test_a_sparse_table_has_the_same_cells_and_rules_out_the_same_trees(seed):
    whole, sparse = filled_alike(seed)
    weights = np.random.default_rng(seed).dirichlet(np.ones(COUNT))
    job = SimpleNamespace(
        table=sparse,
        candidates=SimpleNamespace(weights=weights),
        fill=lambda *_: None,
        stop_reason=lambda: "time-limit",
    )
    search = CentreSearch(job, EVERYONE, metric=True)
    search.start([0])
    search.finish()
    assert len(sparse.stored) < COUNT * 0.7
    beyond = whole.lower[0][:, None] - whole.upper[0]
    assert_allclose(search._floor, np.max([whole.lower, beyond, beyond.T], axis=0) @ weights)

    for name, cells in vars(sparse.among(EVERYONE, EVERYONE)).items():
        assert_array_equal(cells, getattr(whole, name))


def test_a_summary_stores_few_rows(monkeypatch):
    jobs, survey = [], analysis.Survey
    monkeypatch.setattr(
        analysis, "Survey", lambda job, asked: jobs.append(job) or survey(job, asked)
    )
    summary = regraft.summarise(cohorts.alike(300, 20, seed=1, moves=4), time_limit=0)
    assert summary.distinct > 200
    assert len(jobs[0].table.stored) < 40
