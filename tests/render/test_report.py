"""What a report says, in each format, and that users' text stays text there."""

import io
import json
import random
import re
from base64 import b64decode
from functools import cache
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from pypdf import PdfReader

import regraft
from regraft import examples
from regraft.base.printable import printable
from regraft.findings import Findings
from regraft.render.kinds import PAGE_FORMATS as FORMATS
from regraft.render.kinds import rendered
from tests.support.random_trees import bushy, related

every_format = pytest.mark.parametrize("format", FORMATS)
APPENDIX = "Appendix for the bioinformatician"

MARKUP = [
    "</script><script>alert(1)</script>",
    '<img src=x onerror="alert(1)">',
    "</title></style><!-- &amp;",
    "{{ 7*7 }} {% raw %}",
    '#panic("x") $x^2$ @ref <l>',
    "[a](http://example.org) ![b](c)",
    "**a** _b_ `c` ``d`` ~~e~~ | f \\",
    "# 1. - www.example.org a@b.org",
    "a\x1b[31m\x00\x02b\x03\nc\u202ed",
]


class Page(HTMLParser):
    """The elements of some HTML, and the words outside its pictures, styles and scripts."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text, self._hidden = [], set(), "", []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attrs)
        if tag in ("style", "script", "svg", "title"):
            self._hidden.append(tag)

    def handle_endtag(self, tag):
        if self._hidden[-1:] == [tag]:
            self._hidden.pop()
        self.text += " " * (tag in ("td", "th"))

    def handle_data(self, data):
        self.text += "" if self._hidden else data


def as_page(content, format):
    text = content.decode()
    return Page(
        text if format == "html" else MarkdownIt("gfm-like", {"linkify": False}).render(text)
    )


def words(comparison, format, **options):
    """What a reader of the report sees, on one line."""
    content = rendered(comparison, format, **options)
    if format == "pdf":
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    else:
        text = as_page(content, format).text
    return " ".join(text.split())


def says(text, sentence):
    """PDF text does not keep its spaces and line breaks."""
    return "".join(sentence.split()) in "".join(text.split())


@cache
def example():
    return regraft.compare(examples.FIRST, examples.SECOND)


def reversal_of(first, second):
    """Two trees that disagree on these labels, and otherwise only in a third that one lacks."""
    a = regraft.Tree([-1, 0, 1, 2], labels=["R", [first], [second], [first + "!"]])
    return regraft.compare(a, regraft.Tree([-1, 0, 1], labels=["R", [second], [first]]))


@every_format
def test_page_one_answers_in_plain_words(format):
    text = words(example(), format, case_id="C-7", tree_names=("Cells", "Bulk"), highlight="KRAS")
    front = text[: text.index(APPENDIX)].partition("The trees as text")[0]
    for sentence in (
        "Case: C-7 · Cells against Bulk",
        example().headline.sentence,
        "They agree on 8 of the 10 mutations that both have (80%). Cells has 9 clones, and Bulk",
        "On a branch, directly after SMAD4. On a separate branch from PIK3CA.",
        "3 changes turn one tree into the other, and no fewer will do.",
        "Shares of cells are not given",
        "Both trees start with APC.",
        "only Bulk has RB1.",
    ):
        assert says(front, sentence)
    order = ["agree except", "Genes you asked", "they disagree", "trees agree on", "careful about"]
    assert sorted(order, key=front.index) == order
    assert not re.search(r"permutation|\bunits?\b|relabel|knock-on|first tree|second", front, re.I)
    assert not re.search("trunk|in conflict|A tie|command line", front)
    assert says(text, "A tie: KRAS could equally be called an exception instead.")
    assert text.count("not given") == text.count("not a diagnostic device") == 1


@every_format
def test_the_appendix_has_the_distances_the_reasons_and_the_inputs(format):
    comparison = example()
    appendix = words(comparison, format).split(APPENDIX)[1].replace(":", "")
    steps = comparison.approximation.steps
    for expected in (
        "Rearrangement distance 3 (proved the fewest)",
        "Lower bound 3",
        f"Permutation distance {comparison.permutation.distance}",
        "APC, ATM, CDKN2A +1, PIK3CA, PTEN, SMAD4",
        *(edit.sentence for edit in comparison.rearrangement.edits),
        *(cut.reason.sentence for step in steps for cut in step.cuts),
        "first.nwk",
        comparison.a.source.sha256,
        comparison.b.source.sha256,
        f"regraft {regraft.__version__}",
        "Time limit 10 s",
    ):
        assert says(appendix, expected.replace(":", ""))


@pytest.mark.parametrize(
    ("a", "b", "options", "expected"),
    [
        ("TP53;", "TP53;", {}, "Caution: One mutation is too few for any disagreement to show."),
        ("GL;", "GL;", {}, "identical, but hold no mutation."),
        ("(B,C)A;", "(C,B)A;", {}, "identical. They agree on all 3 mutations"),
        ("({B,C})A;", "((C)B)A;", {}, "such as B before C. That is no conflict."),
        ("(((((F)E)D)C)B)A;", "(((((C)E)B)F)D)A;", {"method": "four-step"}, "is not proved"),
        ("(B,(D)C)A;", "(C,(B)D)A;", {"measures": True}, "Parent-child"),
        ("({A,B})R;", "(A,B)R;", {"method": "fixed-order"}, "the fewest for one assumed order"),
        ("((3)2)1;", "((2)3)1;", {}, "On the command line: --clusters-a TABLE"),
        ("((B)KRAS_G12D)A;", "((KRAS-G12D)B)A;", {}, "On the command line: --match variant"),
    ],
)
def test_each_kind_of_answer_is_reported(a, b, options, expected):
    comparison = regraft.compare(a, b, **options)
    for format in FORMATS:
        assert says(words(comparison, format), expected)


def order_of(name):
    return "the order of {} and {}.".format(*sorted([name, "B"]))


@cache
def report_naming(name, format):
    options = {"case_id": name, "tree_names": (name, name), "highlight": [name, name + "?z"]}
    return rendered(reversal_of(name, "B"), format, **options)


@pytest.mark.parametrize("format", ["html", "markdown"])
@pytest.mark.parametrize("name", MARKUP)
def test_markup_stays_text(format, name):
    content = report_naming(name, format)
    page, harmless = as_page(content, format), as_page(report_naming("A" * 30, format), format)
    assert set(page.tags) <= set(harmless.tags)
    assert page.attributes <= harmless.attributes | {"textlength", "lengthadjust"}
    assert page.tags.count("script") == (format == "html")
    shown = printable(name)
    for sentence in (f"Case: {shown}", f"against {shown} (B)", order_of(shown)):
        assert sentence in page.text
    assert f"Only in the first tree: {shown}!" in page.text
    assert not re.search("[\x00-\x09\x0b-\x1f\u202e]", content.decode())


@pytest.mark.parametrize("name", MARKUP)
def test_markup_stays_text_in_a_pdf(name):
    text = words(reversal_of(name, "B"), "pdf", case_id=name, tree_names=(name, None))
    shown = printable(name)
    assert says(text, f"Case: {shown} · {shown} against Tree B")
    assert says(text, order_of(shown))


@pytest.mark.parametrize("name", MARKUP)
def test_the_embedded_result_keeps_each_label_exactly(name):
    html = rendered(reversal_of(name, "B"), "html").decode()
    result = json.loads(re.search('id="regraft-result">(.*?)</script>', html)[1])
    assert result["trees"]["a"]["B"] == name
    assert regraft.verify(result).checked


def test_markdown_holds_its_pictures_and_spells_the_trees_out():
    text = rendered(reversal_of("<A>", "```"), "markdown").decode()
    pictures = re.findall(r"^\[picture-\d+\]: data:image/svg\+xml;base64,(.*)$", text, re.M)
    assert len(pictures) == text.count("![") > 1
    assert "<A>" in ElementTree.fromstring(b64decode(pictures[0])).itertext()
    fences = [token.content for token in MarkdownIt().parse(text) if token.type == "fence"]
    assert len(fences) == 1 and re.search(r"● <A> .* ● ``` .*\n● ``` .* ● <A> ", fences[0])


def test_a_pdf_spells_out_each_character_that_it_cannot_draw():
    options = {"case_id": "例1", "tree_names": ("🧬", "Müller"), "highlight": "无"}
    text = words(reversal_of("βЖ中", "B\u200bC"), "pdf", **options)
    for expected in ("U+4F8B1", "U+1F9EC", "Müller", "U+65E0", "BU+200BC and βЖU+4E2D"):
        assert says(text, expected)
    assert not set(text) & set("例🧬无中\x00\ufffd")
    assert "U+4E2D stands for" in text


def test_a_name_that_is_huge_once_spelt_out_stays_on_the_paper():
    reader = PdfReader(io.BytesIO(rendered(reversal_of("中" * 2000, "B"), "pdf")))
    heights = []
    for page in reader.pages[:3]:
        page.extract_text(
            visitor_text=lambda text, cm, tm, *_: heights.append(tm[5] * cm[3] + cm[5])
        )
    assert min(heights) >= 0 and max(heights) > 700


def test_other_formats_keep_such_characters():
    for format in ("html", "markdown"):
        assert "Only in the first tree: 中🧬!" in words(reversal_of("中🧬", "B"), format)


def test_long_lists_are_cut_with_a_count():
    tree = bushy(70, rng := random.Random(1))
    trees = (regraft.Tree.from_array(parents) for parents in (tree, related(tree, rng, 0, 45)))
    comparison = regraft.compare(*trees, time_limit=0)
    text = words(comparison, "html")
    cuts = len(comparison.approximation.steps[0].cuts)
    assert f"… and {cuts - 25} more, in the full result." in text
    shown, total = map(
        int, re.search(r"largest first, (\d+) of (\d+); the rest follow", text).groups()
    )
    rest = text[text.index("Where they disagree continued") : text.index(APPENDIX)]
    assert shown < total == Findings(comparison).difference_count
    assert len(re.findall(r"Mutations? \d", rest)) == total - shown


def test_two_files_of_one_name_are_told_apart(tmp_path):
    paths = [tmp_path / run / "tree.nwk" for run in ("one", "two")]
    for path, newick in zip(paths, ("(A,B)R;", "((B)A)R;"), strict=True):
        path.parent.mkdir()
        path.write_text(newick)
    comparison = regraft.compare(*paths)
    text = words(comparison, "html")
    assert f"against tree ({comparison.b.source.sha256[:8]})" in text
    alike = words(regraft.compare(paths[0], paths[0]), "html")
    assert "Tree A against Tree B, both from tree.nwk" in alike
    for format in FORMATS:
        assert not says(words(comparison, format), tmp_path.name)
    assert tmp_path.name.encode() not in rendered(comparison, "html")


def test_a_long_label_goes_by_its_gene_and_is_whole_in_the_appendix():
    label = "ENSMUSG00000002799.6_Jag2.chr12.1129000.G.C"
    comparison = regraft.compare(f"(({label})B,C,D)A;", f"(B,({label})C,D)A;")
    front, appendix = words(comparison, "html").split(APPENDIX)
    assert "where Jag2 belongs" in front and label not in front and f"Jag2: {label}" in appendix


def test_a_gene_that_neither_tree_has_costs_no_second_page():
    assert b'id="continued"' not in rendered(example(), "html", highlight="BRAF,KRAS")


def test_the_view_can_be_chosen():
    pages = (rendered(example(), "html", view=view) for view in ("aligned", "boxed"))
    assert [b"regraft-ribbon" in page for page in pages] == [True, False]


def test_reporting_leaves_the_comparison_alone():
    comparison = regraft.compare("((B)A)GL;", "((A)B)GL;")
    before = comparison.to_dict()
    rendered(comparison, "html")
    assert comparison.to_dict() == before


def test_report_writes_the_format_that_the_name_asks_for(tmp_path):
    for name, start in (("r.HTML", b"<!DOCTYPE"), ("r.md", b"# Comparison"), ("r.pdf", b"%PDF")):
        assert regraft.report(example(), str(tmp_path / name)).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["r.docx"], {}, "End it in .html, .md or .pdf"),
        (["absent/r.html"], {}, "does not exist"),
        (["r.html"], {"tree_names": "AB"}, "must be two names"),
        (["r.html"], {"tree_names": ["A"]}, "must be two names"),
        (["r.html"], {"view": "round"}, "'auto', 'aligned' or 'boxed'"),
        (["r.html"], {"highlight": 7}, "must list genes"),
        (["(B)A;", "r.html"], {}, "Compare the trees first"),
    ],
)
def test_bad_arguments_are_refused_and_nothing_is_written(
    tmp_path, monkeypatch, arguments, options, message
):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(regraft.RegraftError, match=message):
        regraft.report(example(), *arguments, **options)
    assert not list(tmp_path.iterdir())


def test_trees_can_be_given_in_place_of_their_comparison(tmp_path):
    trees = ["((C)B)A;", "(B,C)A;", "((C)B)A;"]
    two = regraft.report(trees[:2], tmp_path / "two.md").read_text()
    three = regraft.report(trees, tmp_path / "three.md", tree_names=["P", "Odd", "R"]).read_text()
    assert two.startswith("# Comparison of two") and "Odd" in three
