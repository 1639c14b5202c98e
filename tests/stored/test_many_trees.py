"""Stored work on synthetic clone trees. Release 0.1 made v1-clones, and 0.2 made those in v2."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import regraft
from tests.support.results import validator

STORED = Path(__file__).parent
TREES = STORED / "v1-clones/trees.nwk"
OLD = json.loads((STORED / "v1-clones/matrix.json").read_text())
ONE_LABEL_A_NODE = np.ix_([2, 3, 6], [2, 3, 6])


@pytest.fixture(scope="module")
def least():
    return regraft.distance_matrix(TREES, time_limit=None).values


@pytest.fixture
def resume(tmp_path):
    def resume(stored, **options):
        if not (tmp_path / "kept").exists():
            shutil.copytree(STORED / stored / "checkpoint", tmp_path / "kept")
        return regraft.distance_matrix(TREES, checkpoint=tmp_path / "kept", **options)

    return resume


def test_cells_of_one_assumed_order_resume_as_upper_bounds(resume, least):
    matrix = resume("v1-clones", time_limit=0)
    assert_array_equal(matrix.values, OLD["values"])
    assert (least < matrix.values).any()
    assert (matrix.lower_bounds <= least).all()
    assert matrix.exact[ONE_LABEL_A_NODE].all()
    finished = resume("v1-clones", time_limit=None)
    assert_array_equal(finished.lower_bounds, least)
    assert_array_equal(finished.values, least)


def test_they_stay_proved_of_that_order_even_beside_the_least(resume):
    resume("v1-clones")
    matrix = resume("v1-clones", method="fixed-order", time_limit=0)
    assert matrix.to_dict()["values"] == matrix.to_dict()["lower_bounds"] == OLD["values"]


def test_fixed_order_gives_the_matrix_of_release_0_1():
    validator("matrix").validate(OLD)
    assert_array_equal(regraft.distance_matrix(TREES, method="fixed-order").values, OLD["values"])


def test_a_version_2_checkpoint_resumes_with_nothing_left_to_solve(resume, least):
    matrix = resume("v2", time_limit=0)
    assert matrix.exact.all()
    assert_array_equal(matrix.values, least)


def test_a_matrix_and_a_summary_of_release_0_2_fit_their_schemas_and_still_hold(least):
    matrix, summary = (
        json.loads((STORED / f"v2/{x}.json").read_text()) for x in ("matrix", "summary")
    )
    validator("matrix").validate(matrix)
    validator("summary").validate(summary)
    assert_array_equal(matrix["values"], least)
    assert summary["centre"]["mean_distance"] == pytest.approx(least.mean(axis=1).min())
    assert regraft.summarise(TREES).backbone.agreed == summary["backbone"]["agreed"]


def test_a_study_resumes_from_a_version_3_checkpoint(tmp_path):
    shutil.copytree(STORED / "v3/study-checkpoint", tmp_path / "kept")
    first = regraft.parse("((B)A)GL;")[0].with_shares({"A": 75, "B": 25})
    study = regraft.study(
        {"P": first}, {"P": "(A,B)GL;"}, checkpoint=tmp_path / "kept", time_limit=0
    )
    (row,) = study.patients
    assert (row.distance, row.structure, row.disputed, study.stopped) == (1, 1, 0.25, None)
