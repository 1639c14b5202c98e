"""Rules for the source as a whole, which no single module's tests can hold."""

import ast
import contextlib
import doctest
import importlib
import inspect
import re
import shutil
import typing
import warnings
from collections import defaultdict
from functools import cached_property

import pytest

import regraft
from tests.support.corpus import PROJECT

ENGINE = PROJECT / "engine" / "regraft"
SOURCES = {
    path: ast.parse(path.read_text("utf-8"))
    for folder in ("engine", "server", "widgets", "schemas")
    for path in (PROJECT / folder).rglob("*.py")
}
PUBLIC = {name: getattr(regraft, name) for name in regraft.__all__}


def test_no_class_name_is_defined_twice():
    homes = defaultdict(list)
    for path, module in SOURCES.items():
        for node in module.body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(str(path.relative_to(PROJECT)))
    twice = {name: paths for name, paths in homes.items() if len(paths) > 1}
    assert not twice, str(twice)


def test_the_faces_reach_into_no_underscored_member_of_a_result():
    private = set()
    for module in (tree for path, tree in SOURCES.items() if ENGINE in path.parents):
        for kind in module.body:
            if isinstance(kind, ast.ClassDef) and kind.name in PUBLIC:
                private |= set(
                    re.findall(r"(?:self\.|def |^    )(_[a-z]\w*)", ast.unparse(kind), re.M)
                )
    assert {"_prepared", "_solution", "_digests"} <= private
    reached = [
        f"{path.name}: {ast.unparse(node)}"
        for path, module in SOURCES.items()
        if ENGINE not in path.parents or {"cli", "editor"} & set(path.relative_to(ENGINE).parts)
        for node in ast.walk(module)
        if isinstance(node, ast.Attribute) and node.attr in private
        if not re.fullmatch(r"self|cls|super\(\)", ast.unparse(node.value))
    ]
    assert not reached, str(reached)


def annotations_of(public):
    """What a function returns, or what a class's public members give."""
    if inspect.isfunction(public):
        return [public.__annotations__["return"]]
    found = []
    for kind in public.__mro__:
        found += [x for name, x in inspect.get_annotations(kind).items() if name[0] != "_"]
        for name, member in vars(kind).items():
            member = member.func if isinstance(member, cached_property) else member
            member = getattr(member, "fget", member)
            if name[0] != "_" and inspect.isfunction(member):
                found.append(member.__annotations__.get("return"))
    return found


def test_every_class_that_is_returned_can_be_imported():
    ours = {
        node.name
        for tree in SOURCES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef)
    }
    named = {
        (name, word)
        for name, public in PUBLIC.items()
        if inspect.isfunction(public) or (inspect.isclass(public) and not typing.get_origin(public))
        for annotation in annotations_of(public)
        for word in re.findall(r"\w+", str(annotation))
    }
    assert ("compare", "Comparison") in named
    hidden = sorted((name, word) for name, word in named if word in ours and word not in PUBLIC)
    assert not hidden, str(hidden)


@pytest.mark.parametrize(
    "name", [name for name, public in PUBLIC.items() if inspect.isfunction(public)]
)
def test_each_public_function_has_an_example(name):
    assert ">>>" in PUBLIC[name].__doc__


@pytest.mark.parametrize(
    "path",
    [path for path in SOURCES if ">>> " in path.read_text("utf-8")],
    ids=lambda path: path.relative_to(PROJECT).as_posix(),
)
def test_the_examples_in_docstrings_run(path, tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    name = ".".join(path.relative_to(PROJECT).with_suffix("").parts[1:]).removesuffix(".__init__")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, tried = doctest.testmod(importlib.import_module(name), optionflags=flags)
    assert tried and not failed


def is_boolean(node):
    """Whether it is plainly a Boolean: a comparison, `not x`, `bool(x)`, or named like one."""
    match node:
        case ast.Compare() | ast.UnaryOp(op=ast.Not()):
            return True
        case ast.BoolOp(values=values):
            return all(map(is_boolean, values))
        case ast.Call(func=ast.Name(id=name)):
            return name in ("bool", "any", "all", "isinstance")
        case ast.Name(id=name) | ast.Attribute(attr=name):
            return name.startswith(("is_", "has_")) or name in ("exact", "assumed", "weighted")
    return False


def times_a_boolean(module):
    sequences = ast.JoinedStr | ast.List | ast.Tuple | ast.ListComp
    for node in ast.walk(module):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            is_text = isinstance(getattr(node.left, "value", None), str)
            if (is_text or isinstance(node.left, sequences)) and is_boolean(node.right):
                yield node.lineno


def test_no_text_or_list_is_multiplied_by_a_boolean():
    assert list(times_a_boolean(ast.parse('"s" * (n > 1)\n" " * n\n[x] * bool(x)'))) == [1, 3]
    found = [f"{x.name}:{line}" for x, tree in SOURCES.items() for line in times_a_boolean(tree)]
    assert found == []


def test_no_public_function_takes_any():
    vague = [
        f"{name}({argument})"
        for name, public in PUBLIC.items()
        if inspect.isfunction(public)
        for argument, annotation in public.__annotations__.items()
        if annotation is typing.Any
    ]
    assert vague == []


def test_the_architecture_page_maps_every_folder():
    page = (PROJECT / "docs" / "architecture.md").read_text("utf-8")
    folders = {path.parent.name for path in SOURCES}
    assert sorted(name for name in folders if f"{name}/" not in page) == []


def strings(module):
    """Each string with its line. A field of an f-string is "12", which also parses as a count."""
    for node in ast.walk(module):
        if isinstance(node, ast.JoinedStr):
            parts = (part.value if isinstance(part, ast.Constant) else "12" for part in node.values)
            yield node.lineno, "".join(parts)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.lineno, node.value


def unguarded_repeats(pattern):
    """The possessive repeats of `pattern` that are of neither one character nor an atomic group."""
    safe = {"LITERAL", "NOT_LITERAL", "ANY", "IN", "ATOMIC_GROUP"}
    with warnings.catch_warnings(action="ignore"):
        found, pending = [], [re._parser.parse(pattern)]
    while pending:
        part = pending.pop()
        if isinstance(part, tuple) and part and part[0] is re._parser.POSSESSIVE_REPEAT:
            body = part[1][2]
            if len(body) != 1 or str(body[0][0]) not in safe:
                found.append(body)
        if isinstance(part, tuple | list | re._parser.SubPattern):
            pending += list(part)
    return found


def test_a_group_that_repeats_possessively_is_atomic():
    # Before Python 3.11.5, as on Debian 12, `(?:ab)*+` keeps what a failed last turn consumed.
    # `(?>ab)*+` means the same and does not.
    assert unguarded_repeats("x|((?:ab)*+)") and not unguarded_repeats(r"(?>ab)*+\s++")
    unguarded = []
    for path, module in SOURCES.items():
        for line, text in strings(module):
            with contextlib.suppress(re.error):  # most strings are no patterns
                if "+" in text and unguarded_repeats(text):
                    unguarded.append(f"{path.name}:{line}")
    assert not unguarded
