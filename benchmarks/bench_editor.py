"""The editor in JupyterLab under Chromium: from a drop to the new picture and bounds on screen."""

import random
import statistics
from itertools import islice, zip_longest

import regraft
from benchmarks.baseline import COMMIT, unpacked
from benchmarks.measure import Row
from tests.support import random_trees
from tests.support.browser import chromium
from tests.support.clone_trees import related_clone_trees
from tests.widgets.lab import Notebook, jupyterlab

TARGETS_MS = {100: 150, 2_000: 1_000}
CLONES_TARGET_MS = 150
DROPS = 9
SEARCH_SECONDS = 1
_UNTIL_THE_STILL_MS = 2_200  # or one kernel would draw its still during the other's drop

# The browser's own clock, from the release of the button until the frame after the redrawing.
# A drop that changes nothing gives no time.
_TIME_NEXT_DROP = """(root) => {
    window.dropTime = new Promise((resolve) => {
        let dropped;
        const before = root.dataset.changes;
        addEventListener("pointerup", (event) => (dropped = event.timeStamp), true);
        new MutationObserver(() => {
            if (root.dataset.changes === before) return;
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - dropped)));
        }).observe(root, {attributeFilter: ["data-changes"]});
        setTimeout(() => resolve(null), 10000);
    });
}"""
_MIDDLES_IN_VIEW = """(pane, selector) => [...pane.querySelectorAll(selector)].flatMap((box) => {
    const [inner, outer] = [box, box.closest(".rg-canvas")].map((it) => it.getBoundingClientRect());
    const [x, y] = [inner.x + inner.width / 2, inner.y + inner.height / 2];
    const inside = x > outer.left + 30 && x < outer.right - 30;
    const { left, top } = pane.getBoundingClientRect();
    return inside && y > outer.top + 30 && y < outer.bottom - 30 ? [[x - left, y - top]] : [];
})"""


def run():
    """Release 0.2 runs beside the working tree, with drops in turn, so both meet one load."""
    folders = [str(unpacked(COMMIT) / folder) for folder in ("engine", "schemas", "widgets")]
    with jupyterlab() as lab, jupyterlab() as earlier_lab, chromium() as browser:
        # Without the glide, the first frame is the finished picture.
        notebooks = [Notebook(browser, *it, reduced_motion="reduce") for it in (lab, earlier_lab)]
        notebooks[1].python(first=f"import sys; sys.path[:0] = {folders!r}")
        for name, trees, target in _pairs():
            drops = [drop_times(_view_of(it, trees), random.Random(0)) for it in notebooks]
            # Release 0.2 can lose every row from view, and then has no more drops to give.
            turns = list(islice(zip_longest(*drops), DROPS))
            times, earlier = (list(filter(None, side)) for side in zip(*turns, strict=True))
            for notebook in notebooks:
                notebook.python(first="editor.close()")
            median = statistics.median(times)
            yield Row(
                f"Drop to new picture and bounds, {name}",
                f"under {target:,} ms",
                f"median {median:.0f} ms, slowest {max(times):.0f} ms of {len(times)} drops; "
                f"{median / statistics.median(earlier):.2f}x the median at {COMMIT}",
                median < target,
            )


def _pairs():
    yield "12 clones and 400 mutations", related_clone_trees(random.Random(12)), CLONES_TARGET_MS
    for nodes, target in TARGETS_MS.items():
        for shape in (random_trees.bushy, random_trees.deep):
            rng = random.Random(nodes)
            a = shape(nodes, rng)
            pair = a, random_trees.related(a, rng)  # n/10 edits apart
            trees = list(map(regraft.Tree.from_array, pair))
            yield f"{nodes:,} nodes, {shape.__name__}", trees, target


def _view_of(notebook, trees):
    notebook.python(first=f"trees = {[regraft.write(tree, 'json') for tree in trees]}")
    notebook.run(
        "import regraft_widgets\n"
        f"editor = regraft_widgets.TreeEditor(*trees, time_limit={SEARCH_SECONDS}); editor"
    )
    return notebook.view()


def drop_times(view, rng):
    """Milliseconds for each of some random moves. Each search ends before the next drop."""
    pane, mouse = view.pane("a"), view.page.mouse

    def go_to_any(selector):
        places, corner = pane.evaluate(_MIDDLES_IN_VIEW, selector), pane.bounding_box()
        if places:
            x, y = rng.choice(places)
            mouse.move(corner["x"] + x, corner["y"] + y)
        return bool(places)

    for _ in range(4 * DROPS):
        go_to_any(".is-node[data-side=a] > circle")  # a dot takes its branch, in any release
        mouse.down()
        pane.locator("header strong").first.hover()
        if not go_to_any(".is-legal"):
            mouse.up()
            continue
        view.root.evaluate(_TIME_NEXT_DROP)
        mouse.up()
        if milliseconds := view.root.evaluate("() => window.dropTime"):
            view.proof.filter(has_text="proved").first.wait_for()
            view.page.wait_for_timeout(_UNTIL_THE_STILL_MS)
            yield milliseconds
