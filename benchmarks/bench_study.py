"""A study of many patients, as a whole command."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import regraft
from benchmarks.measure import Row, timed
from regraft.render.kinds import rendered
from tests.many import cohorts
from tests.support.corpus import CORPUS
from tests.support.random_trees import bushy, related

AML = [CORPUS / "oncotreevis" / f"trees_aml_{name}.json" for name in ("morita", "compass")]
PATIENTS = 1_000


def run():
    if CORPUS.is_dir():
        result, seconds = _command(*AML)
        rows = len(result["patients"])
        measured, met = f"{rows} rows in {seconds:.1f} s", rows == 145 and seconds < 5
        yield Row("Study: the two AML files", "145 rows in under 5 s", measured, met)
        with tempfile.TemporaryDirectory() as folder:
            seconds = _command(*AML, "-o", Path(folder) / "study.html")[1]
        yield Row("Study: the same, with its HTML report", "", f"{seconds:.1f} s", None)
    rng, first, second = random.Random(1), {}, {}
    for patient in range(PATIENTS):
        labels = ["GL", *(f"GENE{number}" for number in rng.sample(range(100), 11))]
        tree = bushy(12, rng)
        first[f"P{patient}"] = regraft.Tree.from_array(tree, labels)
        second[f"P{patient}"] = regraft.Tree.from_array(related(tree, rng, 0, 1), labels)
    for work, sides in ("two methods", (first, second)), ("orders of 100 genes", (first,)):
        seconds = timed(regraft.study, *sides)[1]
        yield Row(f"Study: {PATIENTS:,} patients, {work}", "", f"{seconds:.1f} s", None)
    yield hard_patients()


def hard_patients(count=40, limit=5):
    trees = cohorts.unrelated(2 * count, 300, seed=1)
    first, second = ({f"P{at}": x for at, x in enumerate(trees[side::2])} for side in (0, 1))
    result, seconds = timed(regraft.study, first, second, time_limit=limit)
    seconds += timed(rendered, result, "html")[1]
    ranges, most = sum(row.verdict is not None for row in result.patients), 1.2 * limit + 1
    return Row(
        f"Study: {count} unrelated pairs of 300 nodes and their HTML, with a limit of {limit} s",
        f"a range for each, in at most {most:g} s",
        f"{ranges} ranges in {seconds:.1f} s",
        ranges == count and seconds <= most,
    )


def _command(*arguments):
    command = [sys.executable, "-m", "regraft.cli", "study", "--json", *arguments]
    done, seconds = timed(subprocess.run, command, capture_output=True, check=True)
    return json.loads(done.stdout), seconds
