"""Editors' states as each release saved them, on synthetic trees. They are never rewritten."""

import json
from contextlib import closing
from pathlib import Path

from jsonschema import Draft202012Validator

import regraft
import regraft_schemas
from regraft_widgets import TreeEditor

STORED = Path(__file__).parent / "v2" / "editor-state.json"


def test_it_opens_with_its_match_and_its_edits():
    schema = regraft_schemas.load("editor-state")
    Draft202012Validator(schema).validate(json.loads(STORED.read_text("utf-8")))
    with closing(TreeEditor.load(STORED)) as editor:
        assert [editor.b] == regraft.parse("(((TP53)KRAS_G12D)APC)germline;")
        assert (editor.match, editor.comparison.verdict) == ("variant", "identical")
        assert "placed KRAS_G12D just above TP53" in editor._still_bundle()["text/plain"]
        editor.undo()
        assert editor.match == "exact"


def test_a_state_of_version_1_says_which_tree_was_edited():
    with closing(TreeEditor.load(STORED.parents[1] / "v1" / STORED.name)) as editor:
        told = editor._still_bundle()["text/plain"].splitlines()
        assert "were edited" in told[0] and told[1].startswith("First tree")
        assert not told[2].startswith("Second tree")


def test_a_state_of_release_0_3_keeps_its_shares_and_its_record():
    stored = STORED.parents[1] / "v3" / STORED.name
    schema = regraft_schemas.load("editor-state")
    Draft202012Validator(schema).validate(json.loads(stored.read_text("utf-8")))
    with closing(TreeEditor.load(stored)) as editor:
        assert editor.a.share("KRAS") == {"colon": 0.5, "liver": 0.75}
        told = editor._still_bundle()["text/plain"]
        assert "renamed p53 to TP53 on loading; put TP53 where the other tree has it" in told
        editor.reset()
        assert editor.a.share("KRAS") == {"colon": 0.25, "liver": 0.5}
