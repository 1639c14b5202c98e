"""What a new row of the table must bring with it."""

import random
import subprocess
import sys
from dataclasses import MISSING, fields

import pytest

import regraft
from regraft.measures import pair_counts
from regraft.measures.row import Limit, Measure, Metric
from regraft.measures.table import MEASURES, TABLE
from tests.measures.naive import DEFINITIONS
from tests.support.clone_trees import clone_tree
from tests.support.corpus import PROJECT


def in_the_docs(row):
    limits = [f"{most:,} {what}" for what, most in vars(row.limit).items() if most]
    cells = (
        f"`{row.name}`",
        row.scale.partition(",")[0],
        row.better,
        "yes" if row.symmetric else "no",
        "" if row.metric is Metric.NEVER else row.metric.value,
        ", ".join(limits),
    )
    return f"| {' | '.join(cells)} |".replace("  ", " ")


def test_the_docs_list_every_measure_as_the_table_has_it():
    lines = (PROJECT / "docs" / "measures.md").read_text("utf-8").splitlines()
    assert [in_the_docs(row) for row in TABLE.values() if in_the_docs(row) not in lines] == []


def test_each_row_has_its_own_function_and_a_naive_definition():
    computed = {name: row.compute for name, row in TABLE.items() if row.compute}
    assert computed.keys() == DEFINITIONS.keys()
    assert len(set(computed.values())) == len(computed)
    assert len({row.title for row in TABLE.values()}) == len(TABLE)


def test_no_field_can_be_left_out():
    assert all(field.default is MISSING for field in (*fields(Measure), *fields(Limit)))


def test_a_similarity_is_at_most_1_and_no_metric():
    for row in TABLE.values():
        assert not row.is_similarity or (row.range[1], row.metric) == (1, Metric.NEVER)
        assert row.symmetric or row.metric is Metric.NEVER


def test_a_matrix_refuses_what_is_not_symmetric():
    assert all(TABLE[name].symmetric for name in MEASURES)
    with pytest.raises(regraft.RegraftError, match="Only `score` gives parent-child-recall"):
        regraft.distance_matrix(["(B)A;", "(A)B;"], "parent-child-recall")


def test_the_table_loads_no_mathematics():
    code = "import sys, regraft.measures.table; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_large_trees_count_ancestors_as_small_ones_do(monkeypatch):
    rng = random.Random(3)
    trees = [clone_tree(rng) for _ in range(20)]

    def scored():
        found = regraft.score(
            trees[0], trees[1:], labels="all", measures=["ancestor-descendant-f1"]
        )
        return [each.pairs for each in found.estimates]

    jointly = scored()
    monkeypatch.setattr(pair_counts, "_MOST_UNITS_JOINTLY", 0)
    assert scored() == jointly and any(x["ancestor-descendant"]["both"] for x in jointly)
