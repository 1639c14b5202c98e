"""The editor under the mouse and the keys."""

import itertools
import re

import pytest
from playwright.sync_api import expect

import regraft
from tests.widgets.client import FIRST, MARKUP, SECOND, A, B, tree
from tests.widgets.in_lab.steps import in_kernel, opened, press

pytestmark = pytest.mark.xdist_group("jupyterlab")
NEAR_ITS_START = """(path) => {
    const { x, y } = path.getPointAtLength(8).matrixTransform(path.getScreenCTM());
    return [x, y];
}"""
SMALLEST_TYPE = """(root) => Math.min(...[...root.querySelectorAll("*")]
    .filter((it) => it.checkVisibility() && [...it.childNodes].some((x) => x.nodeType === 3))
    .map((it) => parseFloat(getComputedStyle(it).fontSize) * (it.getScreenCTM?.().a ?? 1)))"""
in_both_views = pytest.mark.parametrize("kind", ["aligned", "boxed"])


def test_a_drag_changes_the_kernels_tree_and_the_distance_and_is_undone(notebook):
    view = opened(notebook, FIRST, SECOND)
    view.tab("Script").click()
    expect(view.root.locator(".rg-box", has_text=re.compile("^72$")).first).to_be_visible()
    expect(view.distance).to_have_text("3")
    view.drag(view.node("a", "7"), view.node("a", "3"))
    expect(view.distance).to_have_text("2")
    expect(view.rows).to_have_text([re.compile("Swap 2 and 3")])
    assert in_kernel(notebook) == tree(FIRST).move("7", "3")
    expect(view.pane("a").locator(".rg-edge path")).to_have_count(9)
    assert notebook.python("editor._changes_heard") == 1  # which makes marimo run dependent cells

    view.button("Undo").click()
    expect(view.distance).to_have_text("3")
    assert in_kernel(notebook) == tree(FIRST)
    notebook.python(first="editor.redo(); editor.swap('b', '2', '3')")
    expect(view.distance).to_have_text("0")
    view.button("Reset").click()
    expect(view.distance).to_have_text("3")


@in_both_views
def test_legal_targets_light_up_and_an_illegal_drop_is_refused_with_the_reason(notebook, kind):
    view = opened(notebook, FIRST, SECOND, view=kind)
    view.hold(view.dot("a", "5"), view.node("a", "8"))
    expect(view.node("a", "8")).to_have_class(re.compile("is-refused"))
    assert view.names(".is-legal") == ["1", "10", "3", "4", "6", "7"]
    view.page.mouse.up()
    expect(view.toast).to_have_text("'5' cannot be moved under '8', which lies below it.")
    view.drag(view.node("a", "5"), view.node("b", "3"))
    expect(view.toast).to_contain_text("stays in its own tree")
    expect(view.button("Undo")).to_be_disabled()
    assert (in_kernel(notebook), in_kernel(notebook, "b")) == (tree(FIRST), tree(SECOND))


@in_both_views
def test_one_label_of_a_clone_is_swapped_moved_or_inserted_and_explained(notebook, kind):
    view = opened(notebook, "(({C,D})B,E)A;", view=kind)
    view.button("Swap").click()
    view.drag(view.label("b", "D"), view.label("b", "E"))
    expect(view.node("b", "C,E")).to_be_visible()
    view.button("To clone").click()
    view.drag(view.label("b", "C"), view.label("b", "B"))
    expect(view.node("b", "B,C")).to_be_visible()
    assert in_kernel(notebook, "b") == tree("((E){B,C},D)A;")
    view.button("Insert").click()
    view.drag(view.label("b", "C"), view.label("b", "D"), height=0.2)
    expect(view.node("b", "C")).to_be_visible()
    view.drag(view.label("b", "E"), view.label("b", "A"), height=0.8)
    expect(view.root).to_have_attribute("data-changes", "4")
    assert in_kernel(notebook, "b") == tree("((B,(D)C)E)A;")

    fate = notebook.python("editor.comparison.why('E')[0].sentence")
    view.label("a", "E").hover()
    expect(view.why).to_contain_text(fate)
    expect(view.node("b", "E")).to_have_class(re.compile("is-lit"))


def test_pointing_at_a_row_or_a_ribbon_lights_up_its_partners(notebook):
    view = opened(notebook, "(((D)C)B)A;", "((C){B,D})A;", view="aligned")

    def lit(ribbons, rows):
        expect(view.root.locator(".rg-ribbon.is-lit")).to_have_count(ribbons)
        assert view.names(".is-partner") == rows

    view.node("b", "B,D").locator("circle").first.hover()
    lit(2, ["B", "B,D", "D"])
    view.label("b", "D").hover()
    lit(1, ["B,D", "D"])
    view.label("b", "B").hover()
    ribbon = view.root.locator(".rg-ribbon").filter(has_text=re.compile(r"\sC$"))
    view.page.mouse.move(*ribbon.locator(".rg-grip").evaluate(NEAR_ITS_START))
    lit(1, ["C", "C"])
    expect(view.why).to_contain_text(notebook.python("editor.comparison.why('C')[0].sentence"))


def test_the_keys_cross_between_aligned_trees_and_switch_the_view(notebook):
    view = opened(notebook, "((C)B,D)A;", view="aligned")
    view.label("a", "C").click()
    press(view, "ArrowRight i ArrowUp Enter")
    expect(view.distance).not_to_have_text("0")
    assert in_kernel(notebook, "b") == tree("((B)C,D)A;")
    press(view, "v")
    expect(view.root.locator(".rg-sheet")).to_have_count(2)
    press(view, "v")
    expect(view.root.locator(".rg-sheet")).to_have_count(1)


def test_a_likely_respelling_is_applied_by_one_click(notebook):
    view = opened(notebook, "((NPM1_p.L287fs)FLT3)NRAS;", "((FLT3)NRAS)NPM1_p.W288fs;")
    expect(view.root.locator(".rg-warnings")).to_contain_text("may be one mutation")
    view.button("Match them").click()
    expect(view.root.locator("[data-measure=agreement]")).to_contain_text("2of 3")
    expect(view.proof).to_have_text("proved")
    view.button("Save").click()
    with view.page.expect_download() as saved:
        view.button("Report as Markdown").click()
    assert "renamed NPM1" in saved.value.path().read_text("utf-8")
    view.button("Undo").click()
    expect(view.distance).to_have_text("0")
    view.root.get_by_label("Match labels by").select_option("gene")
    expect(view.node("b", "NPM1_p.W288fs")).to_contain_text("NPM1")
    expect(view.distance).not_to_have_text("0")


def test_the_record_names_just_what_was_dragged(notebook):
    notebook.run(
        "held = [['APC'], ['TET2_p.Q1X', 'TET2_p.R2W', 'WT1'], ['NRAS'], []]\n"
        "given = regraft.Tree([-1, 0, 0, 1], labels=held, losses=[[], [], [], ['APC']])\n"
        "editor = TreeEditor(given, match='gene', view='boxed'); editor"
    )
    view = notebook.view()
    drags = [
        ("Move", "TET2 (copy 1)", "moved TET2_p.Q1X alone under NRAS"),
        ("Move", "TET2 (copy 2)", "moved TET2_p.R2W alone under NRAS"),
        ("Swap", "APC (lost)", "swapped APC (lost) and NRAS"),
    ]
    for done, (tool, label, record) in enumerate(drags):
        view.button(tool).click()
        view.drag(view.label("a", label), view.label("a", "NRAS"))
        expect(view.root).to_have_attribute("data-changes", str(2 * done + 1))
        assert record in notebook.python("editor._still().text", first="editor.comparison")
        view.button("Undo").click()
        expect(view.root).to_have_attribute("data-changes", str(2 * done + 2))


@in_both_views
def test_type_is_at_least_11_px_on_a_small_screen(notebook, kind):
    size, clone = notebook.page.viewport_size, ",".join(f"GENE{at}" for at in range(300))
    chain = "(" * 20 + f"{{{clone}}}" + "".join(f")M{at}" for at in range(20)) + ";"
    notebook.page.set_viewport_size({"width": 1366, "height": 768})
    try:
        view = opened(notebook, chain, chain.replace("M1)M2)", "M2)M1)"), view=kind)
        for tab in ("Exceptions", "Script", "Conserved", "Four steps"):
            view.tab(tab).click()
            expect(view.tab(tab)).to_have_attribute("aria-selected", "true")
            assert view.root.evaluate(SMALLEST_TYPE) >= 11
        assert view.root.bounding_box()["height"] < 650
    finally:
        notebook.page.set_viewport_size(size)


def test_every_edit_works_by_keyboard_and_no_key_reaches_the_notebook(notebook):
    view = opened(notebook, "((C)B,D)A;")
    view.pane("a").get_by_role("application").focus()

    changes = itertools.count(1)

    def after(keys, text, newick):
        press(view, keys)
        if text:
            view.dialog.get_by_label("Label").fill(text)
            press(view, "Enter")
            expect(view.dialog).to_have_count(0)
        expect(view.root).to_have_attribute("data-changes", str(next(changes)))
        assert in_kernel(notebook) == tree(newick)

    press(view, "ArrowDown ArrowDown m Escape b")
    after("m ArrowUp ArrowRight Enter", None, "(B,(C)D)A;")
    after("a", "E", "(B,((E)C)D)A;")
    after("r", "F", "(B,((F)C)D)A;")
    after("s ArrowUp Enter", None, "(B,((C)F)D)A;")
    after("c ArrowUp Enter", None, "(B,(C){D,F})A;")
    after("ArrowDown Delete", None, "(B,{D,F})A;")
    after("Control+z", None, "(B,(C){D,F})A;")
    after("Control+Shift+z", None, "(B,{D,F})A;")
    expect(view.page.locator(".jp-Notebook .jp-Cell")).to_have_count(1)


def test_the_player_moves_the_nodes_through_the_script_and_the_four_steps(notebook):
    view = opened(notebook, FIRST, SECOND)

    def places(side):
        script = (
            "all => Object.fromEntries(all.map(e => [e.dataset.name, e.getAttribute('transform')]))"
        )
        return view.pane(side).locator(".is-node").evaluate_all(script)

    view.tab("Script").click()
    view.button("Step on").click()
    expect(view.pane("a")).to_contain_text("after edit 1")
    view.drag(view.node("a", "7"), view.node("a", "1"))
    expect(view.toast).to_contain_text("The player shows")
    expect(view.root.locator("[aria-current=true]")).to_contain_text("Swap 2 and 3")
    assert places("a") != places("b")
    view.button("Play").click()
    expect(view.pane("a")).to_contain_text("after edit 2")
    assert places("a") == places("b")

    view.tab("Four steps").click()
    for step in regraft.compare(FIRST, SECOND).approximation.steps:
        expect(view.root.get_by_role("tabpanel")).to_contain_text(step.summary.sentence)
        for cut in step.cuts:
            expect(view.root.get_by_role("tabpanel")).to_contain_text(cut.reason.sentence)
            expect(view.pane("a")).to_contain_text(f"from {cut.parent}")
        for cut in step.cuts[:1]:
            view.label("a", cut.node).hover()
            expect(view.why).to_contain_text(cut.reason.sentence)
        press(view, "]")
    view.button("Close the player").click()
    expect(view.rows).to_have_count(2)
    assert in_kernel(notebook) == tree(FIRST)


def test_a_node_glides_to_its_new_place(notebook):
    view = opened(notebook, FIRST, SECOND)
    view.tab("Script").click()
    view.root.get_by_role("slider").fill("2")
    expect(view.pane("a")).to_contain_text("after edit 2")
    end = view.node("a", "7").get_attribute("transform")
    view.button("Step back").click()
    expect(view.pane("a")).to_contain_text("after edit 1")
    start = view.node("a", "7").get_attribute("transform")
    view.pane("a").evaluate("""pane => { window.firstFrame = new Promise((resolve) =>
        new MutationObserver(() => pane.textContent.includes("after edit 2") &&
            resolve(pane.querySelector("[data-name='7']").getAttribute("transform"))
        ).observe(pane, {childList: true, subtree: true})) }""")
    view.page.emulate_media(reduced_motion="no-preference")
    try:
        view.button("Step on").click()
        assert start != end != view.page.evaluate("firstFrame")
        expect(view.node("a", "7")).to_have_attribute("transform", end)
    finally:
        view.page.emulate_media(reduced_motion="reduce")


def test_two_editors_in_one_notebook_keep_apart(notebook):
    notebook.run("editor = TreeEditor('(B,C)A;'); editor", "other = TreeEditor('(B,C)A;'); other")
    first, second = notebook.view(0), notebook.view(1)
    second.root.scroll_into_view_if_needed()
    second.drag(second.node("a", "C"), second.node("a", "B"))
    expect(second.distance).to_have_text("1")
    expect(first.distance).to_have_text("0")
    assert notebook.python("[editor.a.depth, other.a.depth]") == [1, 2]


def test_a_label_full_of_markup_stays_text(notebook):
    view = opened(notebook, {"A": None, "B": "A", MARKUP: "A"})
    view.hold(view.node("a", MARKUP), view.node("a", "B"))
    expect(view.root.locator(".rg-ghost")).to_have_text(MARKUP)
    view.page.mouse.up()
    expect(view.rows).to_contain_text([MARKUP])
    expect(view.why).to_contain_text(MARKUP)
    view.drag(view.dot("a", "B"), view.node("a", MARKUP))
    expect(view.toast).to_contain_text(MARKUP)
    assert view.root.locator("img, b:not(.rg-figure b)").count() == 0
    assert view.page.evaluate("window.injected") is None


def test_a_long_search_blocks_nothing_and_can_be_stopped(notebook):
    """These trees are far too hard to prove, and too large to set Numba compiling."""
    notebook.run(
        "import random\n"
        "def unrelated(seed, n=4200):\n"
        "    rng = random.Random(seed)\n"
        "    parents = [-1, *(rng.randrange(max(0, at - 3), at) for at in range(1, n))]\n"
        "    return regraft.Tree.from_array(parents, [0, *rng.sample(range(1, n), n - 1)])\n"
        "editor = TreeEditor(unrelated(1), unrelated(2), time_limit=None); editor"
    )
    view = notebook.view()
    expect(view.proof).to_have_text("searching")
    expect(view.distance).to_have_text(re.compile(r"^[\d,]+–[\d,]+$"))
    assert notebook.python("len(editor.a)") == 4200
    view.button("Stop").click()
    expect(view.proof).to_have_text("not proved")
    assert notebook.python("editor.comparison.rearrangement.stopped") is not None
    view.tab("Script").click()
    expect(view.root.get_by_role("tabpanel")).to_contain_text("not proved")


def test_an_answer_that_comes_during_a_drag_waits_for_the_drop(notebook):
    trees = [tree.to_parents() for tree in (A, B)]
    notebook.run(f"editor = TreeEditor(*{trees!r}, time_limit=0, view='boxed'); editor")
    view = notebook.view()
    expect(view.proof).to_have_text("not proved")
    view.hold(view.dot("a", "4"), view.node("a", "8"))
    notebook.python("editor.comparison.summary", first="editor.time_limit = None")
    notebook.python()  # by now the answer has reached the page
    assert view.proof.inner_text() == "not proved"
    view.page.mouse.up()
    expect(view.toast).to_contain_text("under '8'")
    expect(view.proof).to_have_text("proved")
    expect(view.root.locator(".is-carrying")).to_have_count(0)


def test_search_finds_a_folded_label_and_the_view_zooms_pans_and_fits(notebook):
    view = opened(notebook, FIRST, SECOND)
    view.node("a", "5").dblclick()
    expect(view.node("a", "8")).to_have_count(0)
    view.root.get_by_label("Find a label").fill("8")
    expect(view.pane("a").locator(".is-fold.is-match")).to_be_visible()
    press(view, "Enter")
    expect(view.node("a", "8")).to_have_class(re.compile("is-selected"))

    press(view, "Escape")
    fitted = view.node("a", "1").bounding_box()
    press(view, "+ + +")
    larger = view.node("a", "1").bounding_box()
    assert larger["width"] > fitted["width"]
    press(view, "Shift+ArrowLeft")
    assert view.node("a", "1").bounding_box()["x"] > larger["x"]
    view.pane("a").get_by_role("button", name="Fit").click()
    assert view.node("a", "1").bounding_box()["width"] < larger["width"]


def test_it_follows_the_theme_and_fits_a_narrow_window(notebook):
    view, size = opened(notebook, FIRST, SECOND), notebook.page.viewport_size
    expect(view.root).to_have_css("background-color", "rgb(255, 255, 255)")
    notebook.use_theme("Dark")
    expect(view.root).to_have_css("background-color", "rgb(22, 25, 31)")
    expect(view.node("a", "1").locator("text")).to_have_css("fill", "rgb(230, 234, 240)")
    notebook.page.set_viewport_size({"width": 480, "height": 1100})
    try:
        expect(view.root.locator(".rg-stage")).to_have_class(re.compile("is-stacked"))
        assert view.root.evaluate("root => root.scrollWidth <= root.clientWidth")
        view.drag(view.node("a", "7"), view.node("a", "3"))
        expect(view.distance).to_have_text("2")
    finally:
        notebook.page.set_viewport_size(size)
