import json

import pytest
from playwright.sync_api import expect

import regraft
from regraft import examples
from tests.widgets.client import MARKUP

pytestmark = pytest.mark.xdist_group("jupyterlab")

CANDIDATES = f"regraft.read({str(examples.CANDIDATES)!r})"
BORDER_WITHIN_A_PIXEL = """(spots) => {
    const map = spots[0].ownerSVGElement, box = map.getBoundingClientRect();
    const named = (clientX, clientY) => {
        map.dispatchEvent(new PointerEvent("pointermove", {clientX, clientY}));
        return [...document.querySelectorAll(".rg-readout")].at(-1).querySelector("b").textContent;
    };
    for (const spot of spots) {
        const own = spot.getBoundingClientRect(), y = Math.round(own.y + own.height / 2);
        for (let x = Math.ceil(box.left); x < box.right - 1; x += 1) {
            const names = [x, x + 0.5].map((at) => named(at, y));
            const none = named(box.left, box.top);
            if (names[0] !== names[1] && !names.includes(none)) return [x + 0.5, y];
        }
    }
}"""


def opened(notebook, arguments=CANDIDATES):
    notebook.run(
        "import regraft; from regraft_widgets import CohortView\n"
        f"editor = CohortView({arguments}); editor"
    )
    view = notebook.view()
    return view, view.root.locator(".rg-readout").last


def test_a_click_on_the_map_opens_that_tree_against_the_centre(notebook):
    view, readout = opened(notebook)
    summary = regraft.summarise(examples.CANDIDATES)
    expect(view.root.locator(".rg-cohort header")).to_contain_text(summary.summary)
    expect(view.root.locator(".rg-cohort img")).to_be_visible()
    view.root.locator(".rg-tree-map [data-position='9']").click()
    expect(view.pane("b")).to_contain_text("#9")
    expect(readout).to_have_text("#9 (weight 10%): 7 from the central tree")
    assert notebook.python("editor.pair") == [summary.centre.position, 9]

    notebook.page.keyboard.press("ArrowLeft")
    name = readout.locator("b").first.inner_text()
    notebook.page.keyboard.press("Enter")
    expect(view.pane("b")).to_contain_text(name)
    assert name != "#9"
    # Halfway between two trees, rounding the pointer's place to a pixel would choose the other.
    spots = view.root.locator(".rg-tree-map [data-position]")
    x, y = spots.evaluate_all(BORDER_WITHIN_A_PIXEL)
    notebook.page.mouse.move(x, y)
    name = readout.locator("b").first.inner_text()
    notebook.page.mouse.click(x, y)
    expect(view.pane("b").locator("strong")).to_contain_text(name)
    view.button("Cluster 2: 40%").click()
    expect(view.pane("b")).to_contain_text(summary.clusters[1].centre.name)


def test_the_heat_map_zooms_and_opens_a_pair_and_names_stay_text(notebook):
    names = f"[{MARKUP!r} + str(at) for at in range(100)]"
    parents = "[-1, 0, 1, u % 3, u % 4, u % 5, u % 6, u % 7]"
    trees = f"[regraft.Tree.from_array({parents}) for u in range(100)]"
    view, readout = opened(notebook, f"{trees}, 'link-and-cut', tree_names={names}")
    order = json.loads(notebook.python("editor._overview"))["cells"]["positions"]
    view.button("Heat map").click()
    canvas = view.root.locator(".rg-heatmap")

    def clicked(x, y):
        canvas.click(position={"x": x, "y": y})
        *_, first, second = (readout.inner_text().rpartition(": ")[0]).split(" and ")
        expect(view.pane("a")).to_contain_text(first[-3:])
        pair = [int(name.removeprefix(MARKUP)) for name in (first, second)]
        assert notebook.python("editor.pair") == pair
        assert float(readout.locator("b").inner_text()) == notebook.python(
            "editor.matrix.values[editor.pair]"
        )
        return [order.index(tree) for tree in pair]

    def cells_between():
        return clicked(220, 100)[1] - clicked(140, 100)[1]

    whole = cells_between()
    for _ in range(4):
        view.button("Zoom in on the heat map").click()
    assert 0 < cells_between() < whole / 4
    assert not notebook.errors
