"""The editor in JupyterLab under Chromium: from a drop to the new picture and bounds on screen."""

import random
import statistics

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
    pairs = list(_pairs())
    earlier = [pair for pair in pairs if pair[0].startswith("100 nodes")]
    release = unpacked(COMMIT)
    folders = [str(release / folder) for folder in ("engine", "schemas", "widgets")]
    then = _drops(earlier, f"import sys; sys.path[:0] = {folders!r}")
    now = _drops(pairs, "")
    for name, _, target in pairs:
        times, median = now[name], statistics.median(now[name])
        measured = f"median {median:.0f} ms, slowest {max(times):.0f} ms of {len(times)} drops"
        if name in then:
            measured += f"; {median / statistics.median(then[name]):.2f}x the median at {COMMIT}"
        yield Row(
            f"Drop to new picture and bounds, {name}",
            f"under {target:,} ms",
            measured,
            median < target,
        )


def _drops(pairs, setup):
    with jupyterlab() as (address, folder), chromium() as browser:
        # Without the glide, the first frame is the finished picture.
        notebook = Notebook(browser, address, folder, reduced_motion="reduce")
        notebook.python(first=setup)
        return {name: _in_notebook(notebook, trees) for name, trees, _ in pairs}


def _pairs():
    yield "12 clones and 400 mutations", related_clone_trees(random.Random(12)), CLONES_TARGET_MS
    for nodes, target in TARGETS_MS.items():
        for shape in (random_trees.bushy, random_trees.deep):
            rng = random.Random(nodes)
            a = shape(nodes, rng)
            pair = a, random_trees.related(a, rng)  # n/10 edits apart
            trees = list(map(regraft.Tree.from_array, pair))
            yield f"{nodes:,} nodes, {shape.__name__}", trees, target


def _in_notebook(notebook, trees):
    notebook.python(first=f"trees = {[regraft.write(tree, 'json') for tree in trees]}")
    notebook.run("import regraft_widgets; editor = regraft_widgets.TreeEditor(*trees); editor")
    times = drop_times(notebook.view(), random.Random(0))
    notebook.python(first="editor.close()")
    return times


def drop_times(view, rng):
    """Milliseconds for each of some random moves. A drop does not wait for the search before it."""
    pane, mouse, times = view.pane("a"), view.page.mouse, []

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
        times += filter(None, [view.root.evaluate("() => window.dropTime")])
        if len(times) == DROPS:
            break
    return times
