"""Sentences on many trees that could be true and yet mislead."""

import regraft
from regraft.many import analysis, survey
from regraft.render.pages import study as study_page
from regraft.wording.many_points import of_weight
from tests.many import cohorts


def markdown(result, tmp_path):
    result.write(tmp_path / "page.md", force=True)
    return (tmp_path / "page.md").read_text()


def places(trees, tmp_path):
    page = markdown(regraft.summarise(trees), tmp_path)
    rows = page.split("Its place |\n")[1].split("\n\n")[0].splitlines()[1:]
    return {row.split("|")[1].strip(" `"): row.split("|")[-2].strip(" *") for row in rows}


def test_a_clone_that_another_tree_parts_is_not_undisputed(tmp_path):
    found = places(["(({b,c})a)GL;", "((b,c)a)GL;"], tmp_path)
    assert found == {"a": "undisputed", "b": "differs", "c": "differs"}
    assert places(["(({b,c})a)GL;", "(((c)b)a)GL;"], tmp_path)["b"] == "undisputed"


def test_what_lies_below_a_moved_clone_is_not_undisputed(tmp_path):
    found = places(["((((d)c)b)a)GL;", "((b,(d)c)a)GL;"], tmp_path)
    assert found == {"a": "undisputed", "b": "undisputed", "c": "differs", "d": "ancestors differ"}


def test_the_odd_tree_is_announced_once_and_of_two_none_is_central(tmp_path):
    page = markdown(regraft.summarise(["((B)A)GL;", "((B)A)GL;", "(A,B)GL;"]), tmp_path)
    assert page.count(" odd ") == 1
    assert "distance from" in page
    assert "Neither tree is" in markdown(regraft.summarise(["((B)A)GL;", "(A,B)GL;"]), tmp_path)


def test_a_slight_weight_does_not_read_as_none():
    assert [of_weight(x) for x in (0, 1e-30, 1 - 1e-11)] == ["0%", "under 0.1%", "over 99.9%"]


def test_trees_that_agree_do_not_make_a_conflict_look_small():
    def tree(text):
        read = regraft.parse(text)[0]
        return read.with_shares([[1.0 if own else 0.0] for own in read.labels], samples=["S"])

    chains = [tree(f"((((x{k})c)b)a)GL;") for k in range(7)]
    summary = regraft.summarise([*chains, tree("((((x0)a)b)c)GL;")])
    assert "the conflict typically touches many cells" in summary.summary


def test_a_page_gives_a_pair_the_range_that_its_matrix_has():
    trees = cohorts.unrelated(4, 9, seed=1)
    run = analysis.Analysis(trees, "rearrangement", 50)
    with run._job(run._candidates(whole_matrix=True), run._budget()) as job:
        summary = survey.Survey(job, run._asked()).summary(0, then=lambda: analysis._fill(job))
        matrix = regraft.DistanceMatrix(job)
    assert matrix.exact.all()
    assert (summary._heat_map.lower_bounds == matrix.lower_bounds).all()


def test_two_single_trees_have_no_spread_to_judge_by():
    found = regraft.compare_sets(["((B)A)GL;"], ["(A,B)GL;"])
    assert found.summary.startswith("Each set holds only one distinct tree")
    assert not found.notes


def test_sets_that_share_no_tree_are_not_said_to_overlap():
    wide = ["(((c)b)a)GL;", "((b,c)a)GL;", "(((b)c)a)GL;", "(((c)a)b)GL;", "(((a)b)c)GL;"]
    for sets, names in ([wide, ["((c)a,b)GL;"]], "BA"), ([["((c)a,b)GL;"], wide], "AB"):
        found = regraft.compare_sets(*sets)
        assert found.verdict == "overlapping"
        assert found.summary.startswith(
            "The trees of {} lie within the spread of {}".format(*names)
        )


def test_sets_without_common_mutations_lead_with_that_and_claim_no_likeness(tmp_path):
    found = regraft.compare_sets(["((B)A)GL;", "(A,B)GL;"], ["((D)C)GL;", "(C,D)GL;"])
    page = markdown(found, tmp_path)
    assert page.index("may not describe one tumour") < page.index("It is not known")
    assert "likelier" not in page
    assert "Only 0" not in page


def test_one_of_several_greatest_shifts_says_so():
    assert "as much" in regraft.compare_sets(["(((c)b)a)GL;"], ["(((a)b)c)GL;"]).summary
    assert "as much" not in regraft.compare_sets(["(((c)b)a)GL;"], ["(((b)c)a)GL;"]).summary


def test_the_ids_of_two_inputs_are_warned_of(tmp_path):
    files = {"one": "((s1)s0)GL;(s0,s1)GL;", "again": "((s0)s1)GL;", "other": "(((s2)s1)s0)GL;"}
    for name, text in files.items():
        (tmp_path / f"{name}.nwk").write_text(text)
    for name, codes in ("again", []), ("other", ["ids-differ"]):
        found = regraft.compare_sets(tmp_path / "one.nwk", tmp_path / f"{name}.nwk")
        assert [warning.code for warning in found.warnings] == codes


def test_orders_from_trees_that_must_choose_one_say_so():
    def codes(second):
        return [note.code for note in regraft.study({"P1": "((B)A)GL;", "P2": second}).notes]

    assert "study-one-a-node" in codes("((A)B)GL;")
    assert "study-one-a-node" not in codes("({A,B})GL;")


def test_a_pdf_of_a_large_study_counts_the_rows_that_it_leaves_out(monkeypatch):
    monkeypatch.setitem(study_page._MOST_ROWS, "pdf", 2)
    trees = {f"P{number}": "((B)A)GL;" for number in range(5)}
    found = regraft.study(trees, trees)
    assert "3 more rows" in repr(study_page.page(found, "pdf"))
    assert "more rows" not in repr(study_page.page(found, "markdown"))
