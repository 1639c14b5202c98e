"""What holds for every kind of result, in every format."""

import csv
import io
import json
import re
from functools import cache

import pytest
from pypdf import PdfReader

import regraft
from regraft import RegraftError, examples
from regraft.render import kinds
from regraft.render.cells import cells
from regraft.render.pages import parts
from regraft.render.report.html import to_html
from regraft.render.report.pdf import to_pdf
from regraft.render.spreadsheet import spreadsheet
from regraft.render.terminal import result_text
from regraft.render.terminal.blocks import block_rows
from regraft.render.terminal.page import Page, plain_rows
from regraft.wording.trace import trace
from tests.support.browser import chromium

pytestmark = pytest.mark.xdist_group("kinds")

MARKUP = "<img src=x>*[a]|=1"
TREES = {
    "one.nwk": f"((('NKX2-1 p.G12D','{MARKUP}')'KRAS G12V',ATM)APC)germline;",
    "two.nwk": f"(((KRAS_p.G13D,ATM)'NKX2-1 p.G12D','{MARKUP}')APC)germline;",
    "three.nwk": f"((((ATM)'{MARKUP}')KRAS_p.G13D,'NKX2-1 p.G12D')APC)germline;",
}
_OVERFLOWING = "() => document.documentElement.scrollWidth > innerWidth"
_SMALLEST_TYPE = """() => Math.min(...[...document.querySelectorAll('.sheet *')]
    .filter(e => e.tagName != 'title' && e.checkVisibility())
    .filter(e => [...e.childNodes].some(n => n.data?.trim()))
    .map(e => [parseFloat(getComputedStyle(e).fontSize), e.getScreenCTM?.() ?? {a: 1, b: 0}])
    .map(([size, turn]) => size * Math.hypot(turn.a, turn.b)))"""
_BROKEN_NAMES = """() => [...document.querySelectorAll('.name')]
    .filter(e => e.offsetHeight > 2 * parseFloat(getComputedStyle(e).fontSize))
    .map(e => e.textContent)"""


@pytest.fixture(scope="module")
def result_of(tmp_path_factory):
    """Each kind of result, of the same three files, with their labels matched by gene."""
    folder = tmp_path_factory.mktemp("kinds")
    for name, text in TREES.items():
        (folder / name).write_text(text)
    files = one, two, three = [folder / name for name in TREES]
    by_gene = {"match": "gene"}
    makers = {
        "comparison": lambda: regraft.compare(one, two, **by_gene),
        "matrix": lambda: regraft.distance_matrix(files, **by_gene),
        "summary": lambda: regraft.summarise(files, **by_gene),
        "sets": lambda: regraft.compare_sets([one, three], [two, three], **by_gene),
        "consensus": lambda: regraft.consensus(files, **by_gene),
        "scores": lambda: regraft.score(one, [two, three], **by_gene),
        "benchmark": lambda: regraft.benchmark({"P1": one}, {"M": {"P1": two}}, **by_gene),
        "study": lambda: regraft.study({"P1": one}, {"P1": two}, **by_gene),
        "orders": lambda: regraft.study({"P1": one, "P2": two}, **by_gene),
    }
    assert makers.keys() == kinds.KINDS.keys()
    return cache(lambda name: makers[name]())


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


def words_on(result, medium):
    if medium == "terminal":
        return result_text(result, width=400)
    made = kinds.rendered(result, medium)
    if medium == "pdf":
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(made)).pages)
    return re.sub(r"<script.*?</script>|<style.*?</style>|<[^>]+>", "", made.decode(), flags=re.S)


@pytest.mark.parametrize("medium", ["terminal", *kinds.PAGE_FORMATS])
@pytest.mark.parametrize("name", kinds.KINDS)
def test_every_page_names_its_inputs_and_says_once_how_labels_were_matched(result_of, name, medium):
    result = result_of(name)
    assert kinds.kind_of(result).name == name
    words = " ".join(words_on(result, medium).split())
    assert "one.nwk" in words and "two.nwk" in words
    assert len(re.findall("(?i)matched by gene", words)) == 1


@pytest.mark.parametrize("name", kinds.KINDS)
def test_every_page_is_legible_on_a_phone_and_keeps_labels_as_text(result_of, browser, name):
    page = browser.new_page(offline=True, viewport={"width": 390, "height": 800})
    for html in (result_of(name)._repr_html_() if name != "comparison" else "", None):
        page.set_content(html or kinds.rendered(result_of(name), "html").decode())
        assert page.locator("img").count() == 0
    assert not page.evaluate(_OVERFLOWING)
    assert page.evaluate(_SMALLEST_TYPE) >= 11 and page.evaluate(_BROKEN_NAMES) == []
    page.close()


@pytest.mark.parametrize("name", kinds.KINDS)
def test_rows_are_plain_values_and_no_column_mixes_numbers_with_words(result_of, name):
    rows = result_of(name).to_rows()
    assert rows and json.loads(json.dumps(rows, allow_nan=False)) == rows
    for column in rows[0]:
        found = {type(row[column]) for row in rows} - {type(None)}
        assert len(found) <= 1 or found == {int, float}, column
    table = list(csv.reader(io.StringIO(kinds.rendered(result_of(name), "csv").decode())))
    assert len(table) > 1 and len(set(map(len, table))) == 1


def test_a_file_is_written_by_its_name_and_a_wrong_name_lists_the_right_ones(tmp_path):
    scores = regraft.score(examples.FIRST, examples.SECOND)
    scores.write(tmp_path / "a.MD")
    assert (tmp_path / "a.MD").read_text("utf-8").startswith("# ")
    with pytest.raises(
        RegraftError, match=r"End it in \.html, \.md, \.pdf, \.csv, \.tsv or \.json"
    ):
        scores.write(tmp_path / "a.docx")


def long_table(rows=120):
    body = [[f"AML-{at}-001", f"{at}", "words " * 12] for at in range(rows)]
    return parts.grid(["Patient", "Changes between them", "Exceptions"], body, figures=[1])


def test_a_long_table_repeats_its_heading_on_screen_and_on_each_page():
    report = parts.framed("Title", "html", [], [long_table()], inputs=[], notes=[])
    assert to_html(report).decode().count(">Patient<") == 5
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(to_pdf(report))).pages]
    assert len(pages) > 2 and all("Patient" in page for page in pages if "AML-" in page)


@pytest.mark.parametrize("width", [40, 60, 80, 200])
def test_a_table_fits_any_terminal_and_loses_no_cell(width):
    figures = [[f"run-{row}", *(f"0.{row}{at:02}" for at in range(14))] for row in range(3)]
    wide = parts.grid(["Run", *(f"Measure {x}" for x in range(14))], figures, figures=range(1, 15))
    text = plain_rows(block_rows([wide, long_table(3)], Page(width)))
    assert max(map(cells, text.splitlines())) <= width
    assert {cell for row in figures for cell in row} | {"AML-2-001"} <= set(text.split())
    assert text.count("words") == 36


def test_a_name_with_a_space_or_a_hyphen_is_kept_whole():
    sentence = trace("order-in-all", earlier=["FLT3 p.D835Y"], later=["NKX2-1"])
    whole = [span.text.rstrip(".") for span in parts.text(sentence) if span.style == "unbroken"]
    assert whole == ["FLT3 p.D835Y", "NKX2-1"]


def test_a_spreadsheet_neither_runs_nor_rewrites_text():
    rows = [{"name": "=1+1", "gene": "SEPT2", "n": 2, "exact": True}, {"name": "é,x", "n": None}]
    assert spreadsheet(rows, ",").splitlines() == [
        "\ufeffname,gene,n,exact",
        "'=1+1,'SEPT2,2,TRUE",
        '"é,x",NA,NA,NA',
    ]
