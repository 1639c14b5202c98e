"""What users may rely on is listed in public_api.txt. Add to it on purpose; never take from it.

To list a new name: python -m tests.project.test_public_api > tests/project/public_api.txt
"""

import inspect
import re
from contextlib import closing
from functools import cache
from pathlib import Path

from anywidget import AnyWidget

import regraft
import regraft_schemas
import regraft_server
import regraft_widgets
from regraft import examples
from regraft.cli.commands import app
from regraft.formats import READ_FORMATS, WRITE_FORMATS
from regraft.measures.table import MEASURES
from regraft_server import command
from regraft_widgets import CohortView, TreeEditor
from tests.support.corpus import PROJECT


def parameters(function):
    """Each as `name`, with `@position` if it may be given by position, and any `=default`."""
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    return [
        p.name
        + (f"@{position}" if p.kind is p.POSITIONAL_OR_KEYWORD else "")
        + ("" if p.default is p.empty else f"={p.default!r}".replace(" ", ""))
        for position, p in enumerate(given)
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def results():
    """One of each kind of object that the public functions hand out."""
    heard = []
    pair = regraft.compare(examples.FIRST, examples.SECOND, progress=heard.append)
    script = regraft.compare("((b)a)r;", "((a)b)r;", alternatives=1).rearrangement.alternatives
    summary = regraft.summarise(examples.CANDIDATES)
    matrix = regraft.distance_matrix(examples.CANDIDATES, progress=heard.append)
    step = pair.approximation.steps[0]
    scores = regraft.score(examples.FIRST, examples.SECOND)
    consensus = regraft.consensus(examples.CANDIDATES)
    patients = {"synthetic": examples.FIRST}
    study, orders = regraft.study(patients, patients), regraft.study(patients)
    sets = regraft.compare_sets(["((b)a)r;", "(a,b)r;"], ["((a)b)r;"])
    bulk = regraft.compare(*(PROJECT / "examples" / f"method_{x}.tsv" for x in "ab"))
    structure = bulk.structure
    return [
        *(structure, structure.overlaps[0], structure.matches[0], structure.moved[0]),
        *(bulk.cells, bulk.cells.a, pair.chance(3), sets, sets.pairs[0], summary.mutations[0]),
        regraft.benchmark(patients, {"method": patients}),
        *(pair, pair.a, pair.a.source, pair.a.cut("KRAS"), pair.caveats[0], heard[0], heard[-1]),
        *(pair.preparation, pair.link_and_cut, pair.permutation, pair.rearrangement),
        *(pair.rearrangement.edits[0], pair.rearrangement.moves[0], script, script.scripts[0]),
        *(pair.approximation, step, step.cuts[0], regraft.verify(pair.to_dict())),
        *(regraft.forest_distance({"a": None}, {"a": None}), regraft.trees_from_matching([(1, 2)])),
        *(matrix, summary, summary.centre, summary.heaviest, summary.clusters[0], summary.edges[0]),
        *(pair.agreement, pair.headline, summary.clusters[1].separation, regraft.Fact("", {})),
        *(scores, scores.estimates[0], consensus, consensus.edges[0], consensus.backbone),
        *(study, study.patients[0], orders, orders.pairs[0]),
    ]


def members(kind, names):
    public = sorted(name for name in names if not name.startswith("_"))
    yield kind.__name__, public
    for name in public:
        member = getattr(kind, name, None)
        if inspect.isfunction(member) or inspect.ismethod(member):
            yield f"{kind.__name__}.{name}()", parameters(member)


def python_names():
    for package in regraft, regraft_widgets, regraft_server, regraft_schemas:
        yield package.__name__, package.__all__
        for name in package.__all__:
            if inspect.isfunction(function := getattr(package, name)):
                yield f"{package.__name__}.{name}()", parameters(function)
    for result in results():
        yield from members(type(result), dir(result))
    editor, cohort = TreeEditor("(B)A;"), CohortView(examples.CANDIDATES)
    with closing(editor), closing(cohort), closing(AnyWidget()) as plain:
        yield from members(TreeEditor, set(dir(editor)) - set(dir(plain)))
        yield from members(CohortView, set(dir(cohort)) - set(dir(editor)))
    for kind in regraft.Tree, regraft.Forest, TreeEditor, CohortView:
        yield f"{kind.__name__}()", parameters(kind.__init__)
    yield "read formats", READ_FORMATS
    yield "write formats", WRITE_FORMATS
    yield "measures", MEASURES


def flags():
    for name in app.list_commands():
        subcommand = app.get_command(None, name)
        yield f"regraft {name}", [flag for option in subcommand.params for flag in option.opts]
    yield "regraft-mcp", re.findall(r"--[\w-]+", command._parser().format_usage())


def schemas():
    """Each schema's keys, which for a tool are its arguments and the parts of its answer."""
    for name in regraft_schemas.names():
        yield f"schema {name}", list(regraft_schemas.load(name).get("properties", ()))


@cache
def surface():
    return {name: list(parts) for name, parts in (*python_names(), *flags(), *schemas())}


def pinned():
    lines = Path(__file__).with_name("public_api.txt").read_text("utf-8").splitlines()
    return {name: parts.split() for name, _, parts in (line.partition(":") for line in lines)}


def items(api):
    return {(name, part) for name, parts in api.items() for part in ("", *parts)}


def test_the_public_api_is_as_pinned():
    assert items(pinned()) - items(surface()) == set(), "users' programs rely on these"
    assert items(surface()) - items(pinned()) == set(), "pin these, or keep them private"


def test_the_members_of_every_exported_class_are_pinned():
    classes = (name for name in regraft.__all__ if inspect.isclass(getattr(regraft, name)))
    assert [name for name in classes if name not in pinned() and "Error" not in name] == []


if __name__ == "__main__":
    for name, parts in surface().items():
        print(f"{name}: {' '.join(parts)}".rstrip())
