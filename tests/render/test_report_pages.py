"""Reports on paper and in a browser: page one is one page, and nothing is fetched or spills."""

import io
import random
import re
from functools import cache
from math import hypot

import pytest
from pypdf import PdfReader

import regraft
from regraft import examples
from regraft.render.kinds import rendered
from tests.support.browser import chromium
from tests.support.corpus import CORPUS, PROJECT, needs_corpus
from tests.support.random_trees import deep, related

pytestmark = pytest.mark.xdist_group("report-pages")

_SPILLING = """() => [...document.querySelectorAll('.sheet > :not(figure), td')]
    .filter(e => !e.closest('#appendix .scrolls'))
    .filter(e => e.scrollWidth > e.clientWidth + 1 || e.getBoundingClientRect().right > innerWidth)
    .map(e => e.textContent.slice(0, 60))"""
_SMALLEST_TYPE = """() => Math.min(...[...document.querySelectorAll('.sheet *')]
    .filter(e => e.tagName != 'title' && [...e.childNodes].some(n => n.data?.trim()))
    .map(e => parseFloat(getComputedStyle(e).fontSize) * (e.getScreenCTM?.().a ?? 1)))"""
_OVERLAPPING = """() => {
    const walk = document.createTreeWalker(document.querySelector('#first-page'), 4), seen = [];
    for (let node; node = walk.nextNode();) {
        const range = new Range();
        range.selectNodeContents(node);
        for (const box of node.data.trim() ? range.getClientRects() : []) seen.push([node, box]);
    }
    const shared = (p, q, low, high) => Math.min(p[high], q[high]) - Math.max(p[low], q[low]);
    return seen.flatMap(([a, p], at) => seen.slice(0, at)
        .filter(([, q]) => shared(p, q, 'left', 'right') > 1 && shared(p, q, 'top', 'bottom') > 3)
        .map(([b]) => [a.data, b.data]));
}"""
_BROKEN_NAMES = """() => [...document.querySelectorAll('#first-page .name')]
    .filter(e => e.offsetHeight > 2 * parseFloat(getComputedStyle(e).fontSize))
    .map(e => e.textContent)"""
_NAMED_AND_DRAWN = """() => ['#first-page :is(b, mark)', '#first-page svg text']
    .map(what => [...document.querySelectorAll(what)].map(e => e.textContent))"""


def crowded(width):
    """Many changes to long names, many genes asked about, and most of the cautions."""
    tree = deep(20, rng := random.Random(4))
    trees = []
    for side, parents in enumerate((tree, related(tree, rng, 4, 4))):
        labels = [[f"G{node}_{'W' * width}"] for node in range(20)]
        labels[3 + side].append("SHARED")
        labels[7] += [f"NTRK{side or ''}", "G9_" + "W" * width]
        losses = [["SHARED"] * (node == 19) for node in range(20)]
        trees.append(regraft.Tree(parents, labels=labels, losses=losses))
    options = {
        "case_id": "W" * 200,
        "tree_names": ("W" * 200,) * 2,
        "highlight": [f"G{node}" for node in range(0, 45, 3)],
    }
    return regraft.compare(*trees, time_limit=0), options


AML = "oncotreevis/trees_aml_{}.json#AML-38-001".format
BALL = "ball-dobson/{0}/{0}.hbstruct.params.json", "ball-dobson/{0}/inferred_tree.txt"
REAL = {
    "CRC1": ("sphyr-crc1/SCITE.dot", "sphyr-crc1/SPhyR_k1.dot"),
    "TNBC": ("vectr/real_tree2.txt", "vectr/real_tree3.txt"),
    "Hou": ("scite-hou/noRep/dataHou18_map0.gv", "scite-hou/noRep/dataHou18_ml0.gv"),
    "AML-38-001": (AML("morita"), AML("compass")),
    **{name: [file.format(name) for file in BALL] for name in ("SJBALL031", "SJBALL022610")},
    "trisicell": ("trisicell/recomb.fig1a.CFMatrix", "trisicell/recomb.fig1b.CFMatrix"),
}
CASES = ["example", "crowded", "long names", *(pytest.param(x, marks=needs_corpus) for x in REAL)]


@cache
def case(name):
    if name in REAL:
        trees = (regraft.read(CORPUS / file)[0] for file in REAL[name])
        return regraft.compare(*trees, method="four-step"), {}
    if name == "example":
        return regraft.compare(examples.FIRST, examples.SECOND), {"highlight": "KRAS,RB1"}
    return crowded(8 if name == "crowded" else 80)


def first_page(pdf):
    return "".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())


def assert_whole(text):
    assert "Wheretheydisagree" in text and re.search("intotheother|changesapart", text)
    assert "notadiagnosticdevice" in text and "Appendixfor" not in text


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.mark.parametrize("name", CASES)
def test_page_one_is_one_page_of_a_pdf_and_no_type_is_under_7_points(name):
    comparison, options = case(name)
    pdf, sizes = rendered(comparison, "pdf", **options), set()
    assert_whole(first_page(pdf))

    def measure(text, page_matrix, text_matrix, _, size):
        if text.strip():
            sizes.add(size * hypot(*page_matrix[:2]) * hypot(*text_matrix[:2]))

    for page in PdfReader(io.BytesIO(pdf)).pages[:3]:
        page.extract_text(visitor_text=measure)
    assert 7 <= min(sizes) < 9


@pytest.mark.parametrize("name", CASES)
def test_the_html_is_legible_on_any_screen_and_prints_page_one_on_one(browser, name):
    comparison, options = case(name)
    page = browser.new_page(offline=True)
    happened = []
    for event in ("request", "dialog", "pageerror", "console"):
        page.on(event, lambda what: happened.append(what))
    html = rendered(comparison, "html", **options).decode()
    assert str(PROJECT.parent) not in html and str(CORPUS.resolve()) not in html
    page.set_content(html)
    for width in (375, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        assert page.evaluate(_SPILLING) == page.evaluate(_OVERLAPPING) == []
        assert page.evaluate(_SMALLEST_TYPE) >= 11

    page.set_viewport_size({"width": 688, "height": 800})
    page.emulate_media(media="print")
    assert page.evaluate(_SMALLEST_TYPE) * 0.75 >= 7 and page.evaluate(_OVERLAPPING) == []
    assert_whole(first_page(page.pdf(prefer_css_page_size=True, page_ranges="1")))
    if name in REAL:
        assert page.evaluate(_BROKEN_NAMES) == []
        named, drawn = page.evaluate(_NAMED_AND_DRAWN)
        assert not [x for x in named if x not in " ".join(drawn) and x != name]
    page.close()
    assert happened == []
