"""Every fact that the source makes or reads fits a wording, whether or not a test reaches it."""

import ast
import inspect
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

from regraft import wording as package
from tests.support.corpus import PROJECT

wordings = cache(package.wordings)

MAKERS = {"fact", "trace", "Fact", "Trace"}
# The solver knows numbers only. PermutationResult adds the label to each of its reasons.
ADDED_LATER = {
    code: ["label"]
    for code in ("other-depth", "other-shape-below", "other-shape-above", "lost-matching")
}


@cache
def sources():
    folders = "engine/regraft", "server/regraft_server", "widgets/regraft_widgets"
    return {
        str(path.relative_to(PROJECT)): ast.parse(path.read_text("utf-8"))
        for folder in folders
        for path in (PROJECT / folder).rglob("*.py")
    }


def texts(node):
    """The strings that an expression spells out, as in `"x" if flag else "y"` or `("x", "y")`."""
    if isinstance(node, ast.IfExp):
        return texts(node.body) + texts(node.orelse)
    if isinstance(node, ast.Tuple | ast.List | ast.Set):
        return [text for item in node.elts for text in texts(item)]
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def is_call(node, names):
    return isinstance(node, ast.Call) and getattr(node.func, "id", None) in names and node.args


def is_field(node):
    return isinstance(node, ast.AnnAssign) and node.value is None and hasattr(node.target, "id")


def keys_given(call):
    """The evidence's keys; None stands for those that are not spelt out."""
    if len(call.args) == 1:
        return [keyword.arg for keyword in call.keywords]
    keys = getattr(call.args[1], "keys", [None])
    return [key.value if isinstance(key, ast.Constant) else None for key in keys]


def misfits(module):
    for call in ast.walk(module):
        for code in texts(call.args[0]) if is_call(call, MAKERS) else []:
            if code not in wordings():
                yield f"line {call.lineno}: no wording for {code}"
                continue
            keys = keys_given(call) + ADDED_LATER.get(code, [])
            signature = inspect.signature(wordings()[code])
            bind = signature.bind_partial if None in keys else signature.bind
            try:
                bind(**dict.fromkeys(filter(None, keys)))
            except TypeError as error:
                yield f"line {call.lineno}: {code}: {error}"


def misreadings(module):
    known_keys = {key for each in wordings().values() for key in inspect.signature(each).parameters}
    for node in ast.walk(module):
        if isinstance(node, ast.Compare) and getattr(node.left, "attr", None) == "code":
            yield from set(texts(node.comparators[0])) - wordings().keys()
        if isinstance(node, ast.Subscript) and getattr(node.value, "attr", None) == "evidence":
            yield from set(texts(node.slice)) - known_keys


def words_of(module):
    """All that could name a code or a key, but for the codes in the wordings' own decorators."""
    nodes = list(ast.walk(module))
    registered = {node.args[0] for node in nodes if is_call(node, {"words"})}
    found = {node.arg for node in nodes if isinstance(node, ast.keyword)}
    found |= {node.target.id for node in nodes if is_field(node)}
    return found | {text for node in nodes if node not in registered for text in texts(node)}


def test_each_fact_has_the_code_and_the_evidence_of_a_wording():
    assert not [(path, found) for path, module in sources().items() for found in misfits(module)]


def test_each_code_and_key_that_is_looked_for_exists():
    assert not [(path, x) for path, module in sources().items() for x in misreadings(module)]


def test_each_wording_is_used_with_all_its_evidence():
    """This holds the facts whose code or evidence is passed in a variable, within one folder."""
    by_folder = defaultdict(set)
    for path, module in sources().items():
        by_folder[Path(path).parent] |= words_of(module)
    words = by_folder.values()
    templates = "".join(path.read_text("utf-8") for path in (PROJECT / "engine").rglob("*.html"))
    faults = []
    for code, wording in wordings().items():
        if f'"{code}"' in templates:
            continue
        users = [found for found in words if code in found]
        needed = {
            name
            for name, parameter in inspect.signature(wording).parameters.items()
            if parameter.default is parameter.empty and parameter.kind != parameter.VAR_KEYWORD
        }
        missing = needed.difference("ab", ADDED_LATER.get(code, []), *users)
        if missing or not users:
            faults.append((code, missing))
    assert not faults


@pytest.mark.parametrize(
    "line",
    [
        'fact("one-rot", name=x)',
        'fact("one-root", nam=x)',
        'trace("one-root")',
        'trace("one-root" if x else "root-added", name=x)',
        'trace("one-root", nam=x, **more)',
        'Fact("one-root", {"nam": x})',
        'note.code in ("one-root", "one-rot")',
        'note.evidence["nam"]',
    ],
)
def test_a_misspelling_is_found(line):
    assert [*misfits(ast.parse(line)), *misreadings(ast.parse(line))]
