"""A headline that is worded faithfully from false evidence is refused."""

import json
import random

import pytest

import regraft
from regraft import VerificationError
from regraft.base.facts import Fact
from regraft.cli.parameters import Exit
from regraft.cli.verify import verify as command
from regraft.model.facts import Facts
from regraft.wording import sentence
from regraft.wording.headline import grade_of
from tests.support.clone_trees import clone_tree, scattered_pair
from tests.support.random_trees import bushy, related
from tests.support.results import checked, tampered

TIED = "((((E)D)C,X,Y)B)A;", "(((((X)E)D)C,Y)A)B;"


def reworded(result, path, value):
    """With one piece of evidence changed, and every sentence made to fit it."""
    changed = tampered(result, path, value)
    headline = changed["headline"]
    parts = [headline, *headline["details"], *headline["warnings"]]
    for part in parts:
        part["sentence"] = sentence(Fact(part["code"], part["evidence"]))
    headline["grade"] = grade_of(headline["evidence"])
    changed["summary"] = " ".join(part["sentence"] for part in parts)
    return changed


def detail(result, code):
    at = [each["code"] for each in result["headline"]["details"]].index(code)
    return f"headline.details.{at}"


@pytest.mark.parametrize("version", [regraft.__version__, "0.2.0", "9.0"])
@pytest.mark.parametrize(
    ("path", "value", "fault"),
    [
        ("causes.1.rivals.labels", ["Y"], "wrong rival"),
        ("causes.1.rivals.count", 2, "number of rivals"),
        ("causes.1.kind", "branch", "kind of a difference"),
        ("causes.0.kind", "order", "kind of a difference"),
        ("causes.0.subject", {"labels": ["X"], "count": 1, "names": ["BRCA1"]}, "calls 'X'"),
        ("causes.0.subject.labels", ["BRCA1"], "in neither tree"),
        ("causes.1", KeyError, "drops a cause"),
    ],
)
def test_a_false_cause_is_refused_under_any_version(version, path, value, fault):
    result = regraft.compare(*TIED).to_dict() | {"regraft_version": version}
    regraft.verify(result)
    with pytest.raises(VerificationError, match=fault):
        regraft.verify(reworded(result, f"headline.evidence.{path}", value))


def test_the_largest_difference_must_come_first():
    result = checked(regraft.compare("(({p,q}){A,B,C},(x){D,E})T;", "({A,B,C},{p,q},x,{D,E})T;"))
    causes = result["headline"]["evidence"]["causes"]
    with pytest.raises(VerificationError, match="not the largest"):
        regraft.verify(reworded(result, "headline.evidence.causes", causes[::-1]))


def test_another_releases_wording_is_refused_or_named_as_unchecked():
    result = regraft.compare(*TIED).to_dict() | {"regraft_version": "9.0"}

    def saying(lead):
        summary = result["summary"].replace(result["headline"]["sentence"], lead)
        return tampered(result, "headline.sentence", lead) | {"summary": summary}

    assert regraft.verify(result).unproved == []
    with pytest.raises(VerificationError, match="against the verdict"):
        regraft.verify(saying("The trees are identical."))
    assert regraft.verify(saying("All is well.")).main_not_checked == [
        "The wording of 'All is well.'"
    ]


@pytest.fixture(scope="module")
def scattered():
    rng = random.Random(3)
    a, b = (x.with_shares([0, 5, 4, 3, 2, 1]) for x in scattered_pair(rng, 5, 100, 0.05))
    return checked(regraft.compare(a, b, chance=True))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("structure.strays.0", KeyError),
        ("structure.distance", 0),
        ("structure.lower_bound", 0),
        ("structure.clones.0.size", 3),
        ("structure.clones.-1.main", True),
        ("structure.moved.0.parent_b", None),
        ("structure.moves.0", KeyError),
        ("structure", KeyError),
        ("cells.a.disputed.0", 0.987),
        ("cells.b", None),
        ("given.a.shares.cumulative.0.0", 7),
        ("chance.as_close", 98),
        ("chance.median", 77),
    ],
)
def test_a_false_figure_of_clones_cells_or_chance_is_refused(scattered, path, value):
    with pytest.raises(VerificationError):
        regraft.verify(tampered(scattered, path, value), time_limit=0)


@pytest.mark.parametrize(
    ("code", "path", "value"),
    [
        (None, "clones.same", 4),
        (None, "clones.named.0.clone.size", 999),
        ("clone-moved", "places.0.under", None),
        ("clones-scatter", "strays", 1),
        ("summary-structure", "structure_bound", 0),
        ("disputed-cells", "shares.0.most", 0.987),
    ],
)
def test_a_false_account_of_the_clones_is_refused(scattered, code, path, value):
    part = detail(scattered, code) if code else "headline"
    with pytest.raises(VerificationError):
        regraft.verify(reworded(scattered, f"{part}.evidence.{path}", value), time_limit=0)
    if code in ("clone-moved", "disputed-cells"):
        with pytest.raises(VerificationError):
            regraft.verify(reworded(scattered, part, KeyError), time_limit=0)


@pytest.mark.parametrize(
    ("path", "value"),
    [("notable", KeyError), ("notable.shares.1.most", 0.9), ("notable.subject.labels", ["NPM1"])],
)
def test_what_only_one_tree_has_cannot_be_hidden_or_misstated(path, value):
    b = regraft.parse("((FLT3)NPM1)TET2;")[0].with_shares({"TET2": 1, "NPM1": 1, "FLT3": 2})
    result = checked(regraft.compare("(NPM1)TET2;", b))
    with pytest.raises(VerificationError):
        regraft.verify(reworded(result, f"headline.evidence.{path}", value))


def test_true_results_with_shares_repeats_and_strays_pass():
    rng = random.Random(4)
    for number in range(45):
        pool = "ABCDEFGHIJKL"[: rng.randint(3, 12)]
        trees = [clone_tree(rng, pool, repeats=number % 2) for _ in "ab"]
        a, b = (x.with_shares([rng.randint(1, 9) for _ in range(len(x))]) for x in trees)
        method = ("auto", "four-step", "fixed-order")[number % 3]
        regraft.verify(
            regraft.compare(a, b, method=method, time_limit=0.05).to_dict(), time_limit=0.02
        )


def test_the_first_line_says_when_the_main_claim_was_not_checked(tmp_path, capsys):
    rng, path = random.Random(5), tmp_path / "result.json"
    tree = bushy(300, rng)
    trees = map(regraft.Tree.from_array, (tree, related(tree, rng, 12, 12)))
    path.write_text(json.dumps(regraft.compare(*trees).to_dict()))
    with pytest.raises(Exit) as stop:
        command(path, require_proof=True)
    said = capsys.readouterr()
    assert said.out.startswith("A main claim of") and "no script is smaller" in " ".join(
        said.out.split()
    )
    assert stop.value.args == (3,) and "1 claim went unchecked" in said.err

    path.write_text(json.dumps(regraft.compare(*TIED).to_dict()))
    command(path, require_proof=True)
    assert capsys.readouterr().out.startswith("No false claim was found")
    rough = regraft.compare(*scattered_pair(rng, 6, 60, 0.2), method="four-step").to_dict()
    assert "the rearrangement distance is a range" in regraft.verify(rough, time_limit=0).unproved


def numbered(parents, clones, shares):
    """Each clone is a range of mutations."""
    labels = [[], *([f"m{k}" for k in clone] for clone in clones)]
    facts = Facts(clones=[None, *map(str, range(1, len(parents)))])
    return regraft.Tree(parents, labels=labels, facts=facts).with_shares([0, *shares])


@pytest.mark.parametrize(
    ("code", "path", "value"),
    [
        ("clones-regrouped", "held.1.0", 7),
        ("clones-regrouped", "lie", None),
        ("clones-regrouped", "lie", "forked"),
        ("clones-stray", "shares.0.most", 0.987),
        ("clones-stray", "shares.1", None),
        ("notable", "notable.called.clone.number", "9"),
        ("notable", "notable.called.clone.size", 21),
    ],
)
def test_a_false_split_or_share_of_a_clone_is_refused(code, path, value):
    a = numbered([-1, 0, 1, 1], [range(20), range(20, 60), range(60, 80)], [1, 1, 8])
    parts = [range(21), range(21, 45), range(60, 80), range(45, 60)]
    result = checked(regraft.compare(a, numbered([-1, 0, 1, 1, 1], parts, [6, 1, 2, 1])))
    with pytest.raises(VerificationError):
        regraft.verify(reworded(result, f"{detail(result, code)}.evidence.{path}", value))


def test_a_stray_that_is_lost_again_lends_its_share_to_no_other():
    labels = [[], [*"abcxy"], [*"def"]]
    a = regraft.Tree([-1, 0, 1], labels=labels, losses=[[], [], ["x"]]).with_shares([0, 1, 3])
    b = regraft.Tree([-1, 0, 1], labels=[[], [*"abc"], [*"defxy"]]).with_shares([0, 1, 1])
    details = checked(regraft.compare(a, b))["headline"]["details"]
    strays = [x["evidence"] for x in details if x["code"] == "clones-stray"]
    told = [(x["subject"]["labels"], x["shares"][0]["most"]) for x in strays]
    assert told == [(["x"], 0.25), (["y"], 1.0)]
