import json

import numpy as np
import pytest

import regraft
from regraft import Tree
from regraft.many import heat_map
from regraft.render.kinds import rendered
from tests.support.browser import chromium
from tests.support.corpus import PROJECT

pytestmark = pytest.mark.xdist_group("cohort-browser")

CANDIDATES = PROJECT / "examples/candidates.nwk"
PIXELS = """async image => {
  const picture = new Image();
  picture.src = image.getAttribute("href");
  await picture.decode();
  const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
  context.drawImage(picture, 0, 0);
  return [...context.getImageData(0, 0, picture.width, picture.height).data];
}"""

LINES_OF_EACH = """names => {
  const [found, walk] = [[], document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT)];
  for (let text; (text = walk.nextNode()); ) {
    for (const name of names.filter(name => text.data.includes(name))) {
      const [range, start] = [new Range(), text.data.indexOf(name)];
      range.setStart(text, start);
      range.setEnd(text, start + name.length);
      found.push(range.getClientRects().length);
    }
  }
  return found.filter(Boolean);
}"""


@pytest.fixture(scope="module")
def page():
    with chromium() as browser:
        yield browser.new_page(offline=True, viewport={"width": 400, "height": 800})


HEAT_MAP, MAP = 'figure[aria-label^="A heat map"]', 'figure[aria-label^="A map"]'


def html_of(result, **options):
    return rendered(result, "html", **options).decode()


def colours(page, size):
    pixels = page.locator(f"{HEAT_MAP} image").first.evaluate(PIXELS)
    return np.reshape(pixels, (size, size, 4))[..., :3]


def test_the_report_shows_the_answer_the_support_and_the_clusters(page):
    summary = regraft.summarise(CANDIDATES)
    page.set_content(html_of(summary, command=lambda position: f"pick {position}"))
    assert all(sentence in page.inner_text("body") for sentence in summary.summary.split(". "))
    assert "pick 0" in page.inner_text("body")
    drawn = page.locator('figure[aria-label="The central tree"] text').all_text_contents()
    shares = [text for text in drawn if "%" in text]
    assert sorted(shares) == sorted(f"{edge.support:.0%}" for edge in summary.node_support.values())
    weakest = page.locator("table:has-text('Its parent here') td").all_inner_texts()[:3]
    assert [text.strip() for text in weakest] == ["ARID1A", "SMAD4", "40%"]
    assert page.locator("details.folded").count() == 2
    assert summary.backbone.tree.label_set <= set(
        page.locator('figure[aria-label="The backbone"] text').all_text_contents()
    )
    assert json.loads(page.text_content("#regraft-summary")) == summary.to_dict()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    lightness = colours(page, summary.distinct).sum(axis=2)
    assert lightness[:5, :5].min() > lightness[:5, 5:].max() < lightness[5:, 5:].min()


def test_unproved_and_missing_cells_look_different(page):
    matrix = regraft.distance_matrix("((((e)d)c)b)a; (b,c,d,e)a; (y)x;", time_limit=0)
    page.set_content(html_of(matrix))
    rows = [
        matrix.names.index(name)
        for name in page.locator(f"{HEAT_MAP} text").all_text_contents()
        if name in matrix.names
    ][:3]
    cells = colours(page, 3)[np.ix_(np.argsort(rows), np.argsort(rows))]
    (red, _, blue), grey = cells[0, 1], cells[0, 2]
    assert red > blue and len(set(grey)) == 1
    assert {"≤3", "NA", "upper bound, not proved"} <= {
        *page.locator(f"{HEAT_MAP} text").all_text_contents()
    }


def test_names_and_labels_stay_text(page):
    markup = "</script><b id=x>\u202e"
    trees = [
        Tree(tree.parents, ids=[markup + name for name in tree.ids], name=f"{markup}{at}")
        for at, tree in enumerate(regraft.read(CANDIDATES))
    ]
    summary, matrix = regraft.summarise(trees), regraft.distance_matrix(trees)
    pages = html_of(summary, command=lambda _: markup), html_of(matrix)
    for html in (*pages, summary._repr_html_(), matrix._repr_html_()):
        page.set_content(html)
        assert page.locator("#x").count() == 0
        assert "</script><b" in page.text_content("body")
        assert "\u202e" not in html


def test_a_heat_map_of_some_of_the_trees_says_so(monkeypatch):
    monkeypatch.setattr(heat_map, "MOST_TREES", 4)
    assert "It shows 4 of the 10 rows" in regraft.distance_matrix(CANDIDATES)._repr_html_()


def test_no_name_is_broken_across_lines(page):
    names = {"KRAS": "KRAS_p.G12S", "ATM": "NKX2-1/c.7-2A", "SMAD4": "HLA-DRB1", "MYC": "MT-ND5"}
    page.set_content(html_of(regraft.summarise(CANDIDATES, rename=names)))
    lines = page.evaluate(LINES_OF_EACH, list(names.values()))
    assert len(lines) > 20
    assert set(lines) == {1}


def test_the_map_marks_each_tree_and_each_cluster_without_colour(page):
    summary = regraft.summarise(CANDIDATES)
    page.set_content(html_of(summary))
    marks = page.locator(f"{MAP} path:has(title)")
    outlines = dict(marks.evaluate_all("all => all.map(e => [e.textContent, e.getAttribute('d')])"))
    assert len(outlines) == summary.distinct
    for name, outline in outlines.items():
        assert ("L" in outline) == (summary.cluster_of[summary.names.index(name)] == 2)
    texts = page.locator(f"{MAP} text").all_text_contents()
    assert {"central: #0", "cluster 1", "cluster 2"} <= set(texts)
    assert "a gap misses the true distance by" in page.inner_text(f"{MAP} + p")
