"""A result whose words say something else than its numbers is refused, whichever release's."""

import json

import pytest

import regraft
from regraft import VerificationError
from tests.support.corpus import PROJECT
from tests.support.results import checked, tampered

TREES = "(((x,y,z,q,K)A,(K)B){C,D},{E,F-/-E})GL;", "(((A,(x,y,z)B)D,C,k,K),{E,F})Root;"


@pytest.fixture(scope="module", params=["auto", "four-step", "fixed-order", "release 0.1"])
def result(request):
    if request.param == "release 0.1":
        return json.loads((PROJECT / "tests/stored/v1/comparison.json").read_text("utf-8"))
    return checked(regraft.compare(*TREES, method=request.param, alternatives=1))


def test_no_word_or_number_of_the_summary_can_be_changed(result):
    summary = result["summary"]
    lies = {summary.replace("are in conflict", "are not in conflict"), f"{summary} All is well."}
    words = summary.split(" ")
    for at, word in enumerate(words):
        lies.add(" ".join([*words[:at], "77" if word.isdigit() else "not", *words[at + 1 :]]))
    for lie in lies - {summary}:
        with pytest.raises(VerificationError, match="summary"):
            regraft.verify(tampered(result, "summary", lie), time_limit=0)


def test_no_caveat_can_be_deleted_even_with_its_note(result):
    assert result["caveats"]
    notes = result["preparation"]["notes"]
    for at, caveat in enumerate(result["caveats"]):
        without = tampered(result, f"caveats.{at}", KeyError)
        with pytest.raises(VerificationError):
            regraft.verify(without, time_limit=0)
        without["preparation"]["notes"] = [note for note in notes if note != caveat]
        with pytest.raises(VerificationError):
            regraft.verify(without, time_limit=0)


def test_an_edit_cannot_name_another_gene(result):
    edit = result["rearrangement"]["edits"][-1]
    name = edit["evidence"].get("node") or edit["evidence"]["cycle"][0]
    lie = edit["sentence"].replace(name, "BRCA9")
    with pytest.raises(VerificationError, match="sentence"):
        regraft.verify(tampered(result, "rearrangement.edits.-1.sentence", lie), time_limit=0)


def test_the_labels_set_aside_cannot_be_altered(result):
    for side in "ab":
        labels = result["preparation"][f"only_in_{side}"]
        for lie in [*labels, "BRCA9"], ["BRCA9", *labels[1:]]:
            with pytest.raises(VerificationError):
                regraft.verify(tampered(result, f"preparation.only_in_{side}", lie), time_limit=0)


def test_a_summary_that_is_worded_anew_from_false_evidence_is_refused():
    saved = regraft.compare("(((C)B)A)GL;", "(((A)C)B)GL;").to_dict()
    said = saved["headline"]["details"][0]
    said["evidence"]["shared"] = 30
    said["sentence"] = said["sentence"].replace("of the 3 ", "of the 30 ")
    saved["summary"] = saved["summary"].replace("of the 3 ", "of the 30 ")
    with pytest.raises(VerificationError, match="`shared` in the summary"):
        regraft.verify(saved)


def test_it_says_what_a_result_is_of():
    def unchecked(result):
        return " ".join(regraft.verify(result).not_checked)

    current = regraft.compare(*TREES).to_dict()
    assert "assumed" not in unchecked(current) and "wording" not in unchecked(current)
    assert "fixed-order" in unchecked(regraft.compare(*TREES, method="fixed-order").to_dict())
    stored = json.loads((PROJECT / "tests/stored/v1/comparison.json").read_text("utf-8"))
    assert "release 0.1" in unchecked(stored)
