"""A synthetic tree as release 0.3 stores it with its CCFs, and again after two changes."""

import json
from pathlib import Path

import jsonschema

import regraft
import regraft_schemas
from regraft.wording.history import record

FILE = Path(__file__).parent / "v3" / "trees-with-shares.json"


def test_they_open_whole_and_are_written_again_unchanged():
    given, edited = trees = regraft.read(FILE)
    assert given.share("NRS") == {"Dx": 0.25, "Rel": 0.75}
    assert edited.share("NRAS") == {"Dx": 0.75, "Rel": 0.875}
    assert edited.labels[edited.find("clone 2")] == ("KRAS",)
    assert record(edited) == (
        "Read from synthetic.nwk, then changed: renamed NRS to NRAS on loading; "
        "moved KRAS under NRAS."
    )
    stored = json.loads(FILE.read_text())
    assert json.loads(regraft.write(trees, "json")) == stored
    jsonschema.validate(stored, regraft_schemas.load("tree"))
