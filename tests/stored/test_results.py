"""Synthetic comparisons and studies, as releases 0.2 and 0.3 store them."""

import json
from pathlib import Path

import pytest

import regraft
from tests.support.results import validator

STORED = Path(__file__).with_name("v2")


def stored(name, folder=STORED):
    return json.loads((folder / f"{name}.json").read_text("utf-8"))


@pytest.mark.parametrize("name", ["comparison", "study-methods", "study-orders"])
def test_it_still_fits_its_schema(name):
    validator(name.partition("-")[0]).validate(stored(name))


def test_a_comparison_verifies_against_its_clones():
    """To reword a sentence without raising the version would make users' results fail too."""
    checked = " ".join(regraft.verify(stored("comparison"), time_limit=None).checked)
    assert "under any order within clones and any pairing of copies" in checked
    assert "the certain exceptions are as listed" in checked


def test_a_comparison_with_strays_shares_and_chance_verifies():
    result = stored("comparison", STORED.with_name("v3"))
    validator("comparison").validate(result)
    checked = " ".join(regraft.verify(result, time_limit=None).checked)
    assert "Without the strays, no script is smaller than 1" in checked
    assert "The disputed cells of the second tree are as stated" in checked
