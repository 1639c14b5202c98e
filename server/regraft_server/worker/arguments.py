"""Holding arguments and answers against the tools' schemas."""

import difflib
import json
import math
from functools import cache
from itertools import islice
from typing import Any

from jsonschema import Draft202012Validator, ValidationError, validators

import regraft_schemas
from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft_server import limits

_MOST_PROBLEMS = 3
_JSON_TYPES = {str: "a string", list: "an array", dict: "an object", bool: "a boolean"}
_PLAIN = {str: "string", int: "integer", bool: "boolean"}
_LIMITS = {
    "minimum": "must be at least {:,}",
    "maximum": "must be at most {:,}",
    "minLength": "must not be empty",
    "minItems": "must not be empty",
    "maxLength": "must have at most {:,} characters",
    "maxItems": "must have at most {:,} items",
    "maxProperties": "must have at most {:,} entries",
}

EXAMPLES: dict[str, dict[str, Any]] = {
    "inspect_trees": {"source": "((C)B)A;"},
    "compare_trees": {"tree_a": "((C)B)A;", "tree_b": "(B,C)A;"},
    "explain_comparison": {"handle": "regraft://comparison/…", "label": "KRAS"},
    "edit_tree": {"tree": "((C)B)A;", "edits": [{"op": "move", "node": "C", "to": "A"}]},
    "compare_many": {"trees": ["((C)B)A;", "(B,C)A;", "((B)C)A;"]},
    "score_trees": {"truth": "((C)B)A;", "estimates": ["(B,C)A;"]},
    "study_patients": {"trees_a": "patients.txt", "genes": "DNMT3A,NPM1"},
    "editor_request": {"handle": "regraft://comparison/…", "request": "open"},
    "render_comparison": {"handle": "regraft://comparison/…", "format": "svg"},
}


@cache
def _schema(name: str) -> dict[str, Any]:
    return regraft_schemas.load(name)


def checked_arguments(tool: str, given: dict[str, Any]) -> dict[str, Any]:
    """The arguments with their defaults."""
    schema = _schema(f"{tool}.input")
    given = _without_nulls(given)
    if isinstance(given.get("edits"), list):
        given["edits"] = list(map(_without_nulls, given["edits"]))
    errors = islice(Draft202012Validator(schema).iter_errors(given), _MOST_PROBLEMS)
    problems = dict.fromkeys(map(_problem, errors)) or [
        f"{name} must be a number."
        for name, value in given.items()
        if isinstance(value, float) and math.isnan(value)
    ]
    problems = problems or [
        f"{name} {_LIMITS['maxLength'].format(limits.TEXT_CHARACTERS)}."
        for name, value in given.items()
        if isinstance(value, str) and _is_too_long(value, schema["properties"][name])
    ]
    if problems:
        example = json.dumps(EXAMPLES[tool], ensure_ascii=False)
        raise RegraftError(f"{' '.join(problems)} Example of a call: {example}")
    arguments = {}
    for name, rules in schema["properties"].items():
        value = given.get(name, rules.get("default"))
        is_count = rules["type"] == "integer" and value is not None
        arguments[name] = int(value) if is_count else value  # JSON Schema lets 2.0 be an integer
    return arguments


def _is_too_long(text: str, rules: dict[str, Any]) -> bool:
    """The usual limit is not written at each argument, where it would lengthen the tool list."""
    return "maxLength" not in rules and len(text) > limits.TEXT_CHARACTERS


def check_answer(tool: str, answer: dict[str, Any]) -> None:
    _AnswerValidator(_schema(f"{tool}.output")).validate(answer)


def _plainly_fits(value: object, rules: dict[str, Any]) -> bool:
    return rules.keys() <= {"type", "description"} and _PLAIN.get(type(value)) == rules["type"]


def _properties(validator: Any, rules: Any, value: Any, schema: Any) -> Any:
    if isinstance(value, dict):
        rules = {k: rules[k] for k in value if k in rules and not _plainly_fits(value[k], rules[k])}
    return Draft202012Validator.VALIDATORS["properties"](validator, rules, value, schema)


def _items(validator: Any, rules: Any, value: Any, schema: Any) -> Any:
    if isinstance(value, list):
        value = [item for item in value if not _plainly_fits(item, rules)]
    return Draft202012Validator.VALIDATORS["items"](validator, rules, value, schema)


# jsonschema builds a validator for each label and number, which is most of the time of a check.
_AnswerValidator = validators.extend(  # type: ignore[no-untyped-call]
    Draft202012Validator, {"properties": _properties, "items": _items}
)


def _without_nulls(record: Any) -> Any:
    """Models write null for what they leave out."""
    if not isinstance(record, dict):
        return record
    return {name: value for name, value in record.items() if value is not None}


def _problem(error: ValidationError) -> str:
    """jsonschema's own messages quote the whole value, which may be megabytes of tree."""
    steps = [step if isinstance(step, int) else quoted(step)[1:-1] for step in error.path]
    place = "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in steps).lstrip(".")
    rule, wanted = str(error.validator), error.validator_value
    value: Any = error.instance
    schema: Any = error.schema
    if rule == "required":
        missing = [name for name in schema["required"] if name not in value]
        return f"{place or 'The call'} lacks {' and '.join(missing)}."
    if rule == "additionalProperties":
        known = list(schema["properties"])
        unknown = [name for name in value if name not in known]
        alike = difflib.get_close_matches(unknown[0][:80], known, 2)
        # tree1 is as like tree_b as tree_a, and a wrong guess would turn the edits round.
        hint = f" Did you mean {alike[0]}?" if len(unknown) == len(alike) == 1 else ""
        given = quoted_sample(unknown)
        return f"{place or 'The tool'} takes no {given}, only {', '.join(known)}.{hint}"
    if rule == "enum":
        return f"{place} must be one of {', '.join(schema['enum'])}, not {quoted(value)}."
    if rule == "type":
        kind = _JSON_TYPES.get(type(value), "null" if value is None else "this number")
        return f"{place} must be of type {wanted}, not {kind}."
    return f"{place} {_LIMITS[rule].format(wanted)}."
