"""Pictures where there are strays, and bars for shares of cells."""

import random
import re
from collections import Counter

import pytest

import regraft
from regraft.render import aligned_figure, comparison_svg, tree_svg
from regraft.render.picture import scene_pairs, style
from regraft.render.picture.share_bars import bar, bar_width, brief_share
from regraft.render.terminal import tree_text
from tests.support.clone_trees import scattered_pair
from tests.support.corpus import PROJECT
from tests.support.pictures import svg_texts


def compared(seed, clones=10, mutations=2000, moved=1):
    a, b = scattered_pair(random.Random(seed), clones, mutations, 0.03, moved)
    return regraft.compare(a, b, time_limit=0.2)


def ribbons(figure, status):
    return [x for x in figure.parts if x.key.startswith(f"ribbon:{status}:")]


def size_of(ribbon):
    return int(ribbon.title.split()[0].replace(",", ""))


def words(figure, side):
    rows = (x for x in figure.parts if x.kind == "node" and x.side == side)
    return {row.nodes[0]: " ".join(x.text for x in row.elements if x.text) for row in rows}


@pytest.mark.parametrize("seed", range(3))
def test_only_the_clone_that_moved_is_coloured_and_ribbons_are_as_wide_as_their_share(seed):
    comparison = compared(seed)
    structure, figure = comparison.structure, aligned_figure(comparison, None)
    (clone,) = structure.moved
    (coloured,) = ribbons(figure, "regrafted")
    assert size_of(coloured) == clone.size
    for side, node in (("a", clone.a), ("b", clone.b)):
        rows = [x for x in figure.parts if x.kind == "node" and x.side == side]
        inked = [
            x for x in rows if any(e.attributes["fill"] == style.VERMILION for e in x.elements)
        ]
        assert [row.nodes[0] for row in inked] == [node]

    main = [coloured, *ribbons(figure, "matched")]
    assert sorted(map(size_of, main)) == sorted(x.size for x in structure.overlaps if x.main)
    widths = {size_of(x): x.elements[-1].attributes["stroke-width"] for x in main}
    for size, width in widths.items():
        assert width == pytest.approx(max(1.5, widths[max(widths)] * size / max(widths)), abs=0.1)


def test_a_row_has_its_clones_size_and_counts_the_strays_which_open_on_request():
    comparison = compared(0)
    strays = set(comparison.structure.strays)
    folded = aligned_figure(comparison, None, max_width=1100)
    assert ribbons(folded, "stray") == []
    for side, tree in (("a", comparison.a), ("b", comparison.b)):
        for node, text in words(folded, side).items():
            held = tree.labels[node]
            if held:
                assert text.startswith("Clone ") and f"({len(held):,})" in text
                counted = re.search(r"(\d+) stray", text)
                assert int(counted[1] if counted else 0) == len(strays.intersection(held))

    opened = aligned_figure(comparison, None, strays=True)
    assert sum(map(size_of, ribbons(opened, "stray"))) == len(strays)
    one = aligned_figure(comparison, None, expanded={"a": [1]})
    spelt = {x.label for row in one.parts if row.side == "a" for x in row.spots}
    assert spelt >= set(comparison.a.labels[1])
    assert sum(map(size_of, ribbons(one, "stray"))) == len(strays & set(comparison.a.labels[1]))


@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_a_highlighted_stray_and_a_lone_one_are_named_in_both_trees(view):
    comparison = compared(1)
    stray = comparison.structure.strays[0]
    assert comparison_svg(comparison, view=view, highlight=[stray]).count(f">{stray}<") == 2

    left, right = ([f"{side}{at}" for at in range(20)] for side in "xy")
    a = regraft.Tree([-1, 0, 0], labels=[[], [*left, "z1"], right])
    b = regraft.Tree([-1, 0, 0], labels=[[], left, [*right, "z1"]])
    svg = comparison_svg(regraft.compare(a, b), view=view)
    assert svg.count(">z1<") == 2 and style.VERMILION not in svg


@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_large_clones_are_drawn_from_a_few_of_their_labels_as_from_all(view, monkeypatch):
    comparison = regraft.compare(*scattered_pair(random.Random(2), 4, 9000, 0, 1))
    asked = {"view": view, "highlight": ["m8999"]}
    thinned = comparison_svg(comparison, **asked)
    monkeypatch.setattr(scene_pairs, "_LARGE_UNIT", 9000)
    assert svg_texts(thinned) == svg_texts(comparison_svg(comparison, **asked))


@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_a_part_of_a_clone_that_moved_is_counted(view):
    top, left, part, right = (
        [f"{x}{at}" for at in range(n)] for x, n in {"t": 50, "l": 36, "p": 24, "r": 40}.items()
    )
    a = regraft.Tree([-1, 0, 0], labels=[top, left + part, right])
    b = regraft.Tree([-1, 0, 0, 2], labels=[top[1:], left, [*right, top[0]], part])
    assert svg_texts(comparison_svg(regraft.compare(a, b), view=view)).count("24 moved") == 1


def test_a_summary_draws_clones_under_the_names_that_its_text_gives_them():
    first, second = (PROJECT / "examples" / f"method_{side}.tsv" for side in "ab")
    page = regraft.summarise([first, second, first])._repr_html_()
    assert "clone 4" in page and ">Clone 4<" in page and ">(30)<" in page


def test_without_strays_nothing_is_said_of_them():
    svg = comparison_svg(regraft.compare("(({C,G})B)A;", "({C,G},B)A;"), view="aligned")
    assert "stray" not in svg and "Clone" not in svg


@pytest.mark.parametrize("samples", [1, 7, 90])
@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_shares_stay_legible_with_any_number_of_samples(samples, view):
    rng = random.Random(samples)
    plain = regraft.parse("((KRAS,NRAS)TP53)APC;")[0]
    tree = plain.with_shares([[rng.random() for _ in range(samples)] for _ in range(len(plain))])
    svg = comparison_svg(regraft.compare(tree, plain), view=view, max_width=640)
    drawn, natural = re.search(r'width="([\d.]+)".*?viewBox="0 0 ([\d.]+)', svg).groups()
    assert drawn == natural and "tumour cells" in svg
    assert "tumour cells" not in tree_svg(plain, view=view)
    for element in bar(tree.cumulative_shares[1].tolist(), 0, 0):
        right = element.attributes["x"] + element.attributes.get("width", 0)
        assert 0 <= element.attributes["x"] <= right <= bar_width(samples) <= 60


@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_a_mutation_of_one_tree_is_greyed_only_if_few_cells_carry_it(view):
    before, after = regraft.parse("(TP53)APC;((FLT3,NRAS)TP53)APC;")
    after = after.with_shares({"TP53": 45, "FLT3": 52, "NRAS": 3})
    svg = comparison_svg(regraft.compare(before, after), view=view)
    faces = {name: face for face, name in re.findall(r"<text([^>]*)>(FLT3|NRAS)<", svg)}
    assert "bold" in faces["FLT3"] and style.MUTED not in faces["FLT3"]
    assert "bold" not in faces["NRAS"] and style.MUTED in faces["NRAS"]


def test_a_clones_figure_counts_the_cells_below_it():
    tree = regraft.parse("((KRAS)TP53)APC;")[0].with_shares({"APC": 40, "TP53": 55, "KRAS": 5})
    assert tree_text(tree).splitlines() == ["● APC  100%", "● TP53  60%", "● KRAS  5%"]
    assert Counter(re.findall(r">(\d+%)<", tree_svg(tree))) >= Counter(["100%", "60%", "5%"])
    assert [brief_share(x) for x in ([0.002], [0.998], [0, 0.5])] == ["<1%", ">99%", "0–50%"]
