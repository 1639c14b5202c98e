"""The tools' schemas keep to what every host accepts, and to the engine's own words."""

import json
from dataclasses import fields
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator, ValidationError

import regraft_schemas
from regraft import formats
from regraft.base import budget
from regraft.editor.editing import OPERATIONS
from regraft.measures import table as measures
from regraft.prepare.spelling import MATCHES
from regraft.render import kinds, topics
from regraft_server import catalogue, limits
from regraft_server.worker.arguments import EXAMPLES, check_answer, checked_arguments

TOOLS = list(catalogue.tools())
# Each of these is one that a model can be told about in plain words.
INPUT_KEYWORDS = {
    *("type", "description", "default", "enum", "required", "properties", "additionalProperties"),
    *("items", "minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"),
    "maxProperties",
}


def subschemas(schema):
    found = [schema]
    for each in found:
        inner = [*each.get("properties", {}).values(), *each.get("anyOf", [])]
        inner += [each.get("items"), each.get("additionalProperties")]
        found += [one for one in inner if isinstance(one, dict)]
    return found


def argument(tool, name):
    return regraft_schemas.load(f"{tool}.input")["properties"][name]


@pytest.mark.parametrize("side", ["input", "output"])
@pytest.mark.parametrize("tool", TOOLS)
def test_a_schema_is_flat_and_inlined(tool, side):
    schema = regraft_schemas.load(f"{tool}.{side}")
    Draft202012Validator.check_schema(schema)
    assert schema["type"] == "object" and not {"anyOf", "oneOf", "allOf"} & set(schema)
    for each in subschemas(schema):
        assert set(each) <= INPUT_KEYWORDS | ({"anyOf"} if side == "output" else set())
        assert "anyOf" in each or isinstance(each["type"], str)
        assert each.get("type") != "array" or each["items"]


@pytest.mark.parametrize("tool", TOOLS)
def test_an_input_schema_is_small_described_and_fits_its_example(tool):
    schema = regraft_schemas.load(f"{tool}.input")
    assert len(json.dumps(schema, indent=2)) < 5_000
    assert all(each["description"] for each in schema["properties"].values())
    assert checked_arguments(tool, EXAMPLES[tool]).items() >= EXAMPLES[tool].items()


def test_choices_and_defaults_are_those_of_the_code():
    assert argument("explain_comparison", "time_limit")["default"] == budget.DEFAULT_TIME_LIMIT
    assert argument("compare_many", "time_limit")["default"] == budget.MANY_TREES_TIME_LIMIT
    assert argument("compare_many", "time_limit")["maximum"] < limits.CALL_SECONDS
    assert argument("compare_trees", "max_bytes")["maximum"] == limits.ANSWER_BYTES
    assert argument("compare_trees", "match")["enum"] == list(MATCHES)
    edit = argument("edit_tree", "edits")["items"]["properties"]
    assert set(edit["op"]["enum"]) == set(OPERATIONS)
    assert argument("compare_many", "measure")["enum"] == list(measures.MEASURES)
    assert argument("edit_tree", "output_format")["enum"] == list(formats.WRITE_FORMATS)
    assert argument("render_comparison", "format")["enum"] == list(kinds.FILE_FORMATS)
    assert set(argument("explain_comparison", "about")["enum"]) == set(topics.topic_names())


def test_an_option_is_declared_once_and_every_tool_that_reads_trees_has_them_all():
    folder = files(regraft_schemas)
    shared = json.loads((folder / "shared.json").read_text("utf-8"))["$defs"]
    reading = {field.name for field in fields(formats.Reading)} - {"may_open"}
    for tool in set(TOOLS) - {"explain_comparison", "render_comparison", catalogue.PAGE_TOOL}:
        written = json.loads((folder / f"{tool}.input.schema.json").read_text("utf-8"))
        assert reading <= written["properties"].keys()
        for name in shared.keys() & written["properties"].keys():
            assert written["properties"][name]["$ref"] == f"shared.json#/$defs/{name}"


@pytest.mark.parametrize(
    "wrong", [{"total": True}, {"total": "1"}, {"about": 1}, {"items": ["a", 1]}, {"items": "a"}]
)
def test_an_answer_is_held_against_its_schema(wrong):
    answer = {"about": "edits", "summary": "", "total": 1, "offset": 0, "items": ["a"]}
    check_answer("explain_comparison", answer)
    with pytest.raises(ValidationError):
        check_answer("explain_comparison", answer | wrong)


def test_the_instructions_fit_where_hosts_cut_them():
    assert len(catalogue.instructions([])) < 2_000
