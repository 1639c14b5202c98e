"""What a newcomer tries first, on a small screen."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.widgets.client import tree
from tests.widgets.in_lab.steps import in_kernel, opened, press

pytestmark = pytest.mark.xdist_group("jupyterlab")
ROOT = Path(__file__).parents[3]
IS_CUT = "(it) => it.scrollWidth > it.clientWidth || it.scrollHeight > it.clientHeight + 1"


@pytest.fixture(autouse=True)
def small_screen(notebook):
    size = notebook.page.viewport_size
    notebook.page.set_viewport_size({"width": 1366, "height": 768})
    yield
    notebook.page.set_viewport_size(size)


@pytest.mark.parametrize("kind", ["aligned", "boxed"])
def test_a_name_moves_its_mutation_a_dot_its_branch_and_a_button_the_exception(notebook, kind):
    view = opened(notebook, "((((E)D)C)X,F)A;", "(((E)D)C,(X)F)A;", view=kind)
    view.drag(view.label("a", "X"), view.label("a", "F"))
    expect(view.distance).to_have_text("0")
    view.button("Undo").click()
    expect(view.root).to_have_attribute("data-changes", "2")
    view.button("edit the second").click()
    expect(view.distance).to_have_text("0")
    view.drag(view.dot("a", "X"), view.label("a", "F"))
    expect(view.root).to_have_attribute("data-changes", "4")
    assert in_kernel(notebook) == tree("(((((E)D)C)X)F)A;")

    view.tab("Conserved").click()
    expect(view.rows).to_have_text(["A", "C", "D", "E", "F"])
    assert view.names(".is-conserved[data-side=a]") == ["A", "C", "D", "E", "F"]


def test_one_mutation_of_a_large_clone_is_found_and_deleted(notebook):
    clone = ",".join(f"1:{at}" for at in range(1700, 1900))
    view = opened(notebook, f"({{{clone}}},KRAS)APC;", view="aligned")
    view.root.get_by_label("Find a label").fill("chr1:1796")
    press(view, "Enter")
    expect(view.label("a", "1:1796")).to_have_class(re.compile("is-selected"))
    expect(view.node("a", "KRAS")).to_be_in_viewport()
    press(view, "Escape Delete")
    expect(view.root).to_have_attribute("data-changes", "1")
    assert notebook.python("sorted(editor.b.label_set - editor.a.label_set)") == ["1:1796"]


def test_the_view_follows_a_dropped_row_and_cuts_no_words(notebook):
    notebook.run(
        "parents = [-1, *range(59)]\n"
        "trees = [regraft.Tree(parents, name=f'{x}_mutation_tree_of_the_second_run', "
        "patient='AML-38-001') for x in ('scite', 'compass')]\n"
        "editor = TreeEditor(*trees, view='aligned'); editor"
    )
    view = notebook.view()
    for details in view.root.locator(".rg-details").all():
        expect(details).to_contain_text("AML-38-001")
        assert not details.evaluate(IS_CUT)
    view.label("a", "2").click()
    press(view, "Enter " + "ArrowDown " * 50 + "Enter")
    expect(view.root).to_have_attribute("data-changes", "1")
    expect(view.proof).to_have_text("proved")
    expect(view.node("a", "2")).to_be_in_viewport(ratio=1)
    expect(view.why).to_contain_text("exception")
    assert not view.why.evaluate(IS_CUT)


def test_dragging_the_moved_clone_back_leaves_only_the_strays(notebook):
    notebook.run(
        f"import random, sys; sys.path.append({str(ROOT)!r})\n"
        "from tests.support.clone_trees import scattered_pair\n"
        "editor = TreeEditor(*scattered_pair(random.Random(1), mutations=1000)); editor"
    )
    view = notebook.view()
    structure = view.root.locator("[data-measure=structure] b")
    expect(structure).to_have_text("1")
    notebook.python(first="(moved,) = editor.comparison.structure.moved")
    clone, parent = notebook.python("[editor.b.ids[moved.b], editor.a.ids[moved.parent_a]]")
    view.drag(view.dot("b", clone), view.dot("b", parent))
    expect(structure).to_have_text("0")
    expect(view.rows).to_have_count(0)
    view.button("Show strays").click()
    expect(view.root.get_by_role("tabpanel")).to_contain_text("Strays")
