"""Trees go in and out of the editor, and outlive its kernel."""

import pytest
from playwright.sync_api import expect

import regraft
from regraft import examples
from tests.widgets.client import FIRST, SECOND, tree
from tests.widgets.in_lab.steps import in_kernel, opened, press
from tests.widgets.lab import IMPORTS

pytestmark = pytest.mark.xdist_group("jupyterlab")
RENDER_STORED = """async ([traits, comm_live]) => {
    const source = new Blob([traits._esm], {type: "text/javascript"});
    const widget = await import(URL.createObjectURL(source));
    const widget_manager = {get_model: async () => ({comm_live})};
    const model = {get: (name) => traits[name], on() {}, send() {}, widget_manager};
    const { signal } = new AbortController();
    widget.default.render({model, el: document.querySelector("main"), signal});
}"""


def test_trees_are_pasted_picked_and_saved(notebook):
    view = opened(notebook, FIRST, SECOND)
    view.button("Load").click()
    view.dialog.get_by_label("Tree text").fill("((A,B")
    view.dialog.get_by_role("button", name="Load").click()
    expect(view.dialog.get_by_role("alert")).to_contain_text("line 1")
    view.dialog.get_by_label("Tree text").fill(examples.FIRST.read_text())
    view.dialog.get_by_role("button", name="Load").click()
    expect(view.node("a", "KRAS")).to_be_visible()
    expect(view.dialog).to_have_count(0)

    view.button("Load").click()
    expect(view.dialog.get_by_label("Load into")).to_have_value("b")
    view.dialog.get_by_label("Tree file").set_input_files(examples.CANDIDATES)
    view.dialog.get_by_role("button", name="Load").click()
    view.dialog.get_by_label("Filter").fill("#6")
    press(view, "Enter")
    expect(view.pane("b")).to_contain_text("#6")
    expect(view.dialog).to_have_count(0)

    (notebook.folder / "table.csv").write_text("mutation,cluster\nAPC,1\nTP53,2\nKRAS,2\n")
    view.button("Load").click()
    view.dialog.get_by_label("Tree text").fill("lineage,up\n1,\n2,1")
    view.dialog.get_by_label("Columns").fill("node=lineage,parent=up")
    view.dialog.get_by_label("Clusters file").set_input_files(notebook.folder / "table.csv")
    view.dialog.get_by_role("button", name="Load").click()
    expect(view.dialog).to_have_count(0)
    assert in_kernel(notebook) == tree("({KRAS,TP53})APC;")

    view.button("Save").click()
    with view.page.expect_download() as saved:
        view.button("Second tree as DOT").click()
    assert regraft.read(saved.value.path()) == [regraft.read(examples.CANDIDATES)[6]]


def test_a_copy_opened_without_a_kernel_shows_the_edited_trees_as_a_picture(notebook):
    view = opened(notebook, FIRST, SECOND)
    still = notebook.page.locator("[class^=regraft-still]")
    view.drag(view.node("a", "7"), view.node("a", "3"))
    expect(still).to_contain_text("moved 7 under 3")
    expect(still).to_be_hidden()

    saved = notebook.page.evaluate("jupyterapp.shell.currentWidget.model.toString()")
    (notebook.folder / "copy.ipynb").write_text(saved, "utf-8")
    no_kernel = {"shouldStart": False, "canStart": False}
    notebook.command("docmanager:open", path="copy.ipynb", kernelPreference=no_kernel)
    try:
        expect(still).to_have_count(2)
        expect(still.locator("visible=true")).to_contain_text("moved 7 under 3")
        expect(still.locator("img:visible")).to_have_count(1)
    finally:
        notebook.command("application:close")


def test_the_saved_still_follows_the_editor_after_a_reload(notebook):
    opened(notebook, "((C)B)A;", "(B,C)A;")
    notebook.reload()
    view = notebook.view()
    view.drag(view.label("a", "C"), view.label("a", "A"))
    expect(notebook.page.locator("[class^=regraft-still]")).to_contain_text("then changed")
    saved = notebook.page.evaluate("jupyterapp.shell.currentWidget.model.toString()")
    assert "identical" in saved and "in conflict" not in saved


@pytest.mark.parametrize("connected", [False, True])
def test_an_export_that_loads_the_widgets_scripts_shows_the_still(notebook, editor, connected):
    """An export's widget manager builds the view from stored state, with no line to a kernel."""
    traits = {name: getattr(editor, name) for name in ("_esm", "_scene", "_still_id", "_widget_id")}
    with notebook.page.context.browser.new_page(offline=True) as page:
        page.set_content(f"<main></main>{editor._still_bundle()['text/html']}")
        page.evaluate(RENDER_STORED, [traits, connected])
        expect(page.locator(".rg")).to_be_visible(visible=connected)
        expect(page.locator("img")).to_be_visible(visible=not connected)


def test_after_a_restart_it_says_that_the_kernel_is_gone_and_saves_the_edited_trees(notebook):
    view = opened(notebook, FIRST, SECOND)
    view.drag(view.node("a", "7"), view.node("a", "3"))
    expect(view.distance).to_have_text("2")
    notebook.restart(first=IMPORTS)
    expect(view.root.locator(".rg-notice")).to_contain_text("The kernel is gone")
    view.button("Save").click()
    with view.page.expect_download() as saved:
        view.button("First tree as JSON").click()
    assert regraft.read(saved.value.path()) == [tree(FIRST).move("7", "3")]
