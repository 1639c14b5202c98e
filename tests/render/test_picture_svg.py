"""Whole pictures: what they say, how large they grow, and that labels stay text."""

import math
import os
import random
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import regraft
from regraft import RegraftError, Tree
from regraft.render import comparison_svg, step_svg, tree_svg
from tests.support import random_trees
from tests.support.corpus import PROJECT, needs_corpus
from tests.support.pictures import (
    AWKWARD,
    awkward_pair,
    clone_pair,
    example,
    huge_pair,
    names_written,
    quickly,
    real_pair,
    seeded_pairs,
    size_and_scale,
    svg_texts,
)


def check_inert(svg):
    for element in ElementTree.fromstring(svg.encode()).iter():
        assert element.tag.split("}")[1] in {"svg", "title", "g", "rect", "path", "circle", "text"}
        assert "id" not in element.attrib
        assert not any("url(" in value or "script" in value for value in element.attrib.values())


def test_the_example_shows_every_label_and_numbers_its_edits():
    texts = svg_texts(comparison_svg(example(), edits=True, names=["Biopsy", "Plasma"]))
    second = texts.index("Plasma")
    for shown, tree in ((texts[:second], example().a), (texts[second:], example().b)):
        assert tree.label_set <= set(shown)
        assert [shown[shown.index(gene) + 1] for gene in ("KRAS", "TP53", "ARID1A")] == list("112")


@pytest.mark.parametrize(
    ("a", "b", "entries"),
    [
        ("TP53;", "TP53;", {"conserved"}),
        ("((B)A)R;", "(A,B)R;", {"conserved", "moved", "number in the text"}),
        ("(((C)B)A)R;", "(((C)A)B)R;", {"conserved", "relabelled", "number in the text"}),
        ("(A,B)R;", "(A)R;", {"conserved", "set aside"}),
        ("({A,B})R;", "((B)A)R;", {"conserved", "one clone"}),
        ("(A,B)R;", "(A,B)GL;", {"conserved", "set aside", "root added above the tree"}),
        (
            "({A,B})R;",
            "(A,B)R;",
            {"conserved", "moved", "involves an assumed order", "one clone"},
        ),
    ],
)
def test_the_legend_explains_just_the_marks_that_are_used(a, b, entries):
    fixed = regraft.compare(a, b, method="fixed-order")
    possible = entries | {
        "moved",
        "relabelled",
        "set aside",
        "one clone",
        "number in the text",
        "folded",
    }
    assert possible & set(svg_texts(comparison_svg(fixed, edits=True))) == entries


def test_a_count_beside_a_name_is_explained():
    tree = regraft.Tree([-1, 0], labels=["R", [f"G{at}" for at in range(9)]])
    comparison = regraft.compare(tree, tree)
    assert "and 2 more" not in svg_texts(comparison_svg(comparison, view="boxed"))
    tight = comparison_svg(comparison, view="boxed", max_height=140)
    assert {"G0 +8", "and 2 more"} <= set(svg_texts(tight))


def test_the_edits_marks_differ_without_their_colours():
    def outline(a, b, label):
        root = ElementTree.fromstring(
            comparison_svg(regraft.compare(a, b, method="fixed-order"), edits=True)
        )
        box = next(g for g in root.findall(".//{*}g") if g.findtext("{*}text") == label)
        return tuple(
            (part.tag, part.get("stroke-dasharray"), part.get("fill") == "#ffffff") for part in box
        )

    looks = [
        outline("(A,B)R;", "(A,B)R;", "B"),
        outline("((B)A)R;", "(A,B)R;", "B"),
        outline("(((C)B)A)R;", "(((C)A)B)R;", "B"),
        outline("(A,B)R;", "(A)R;", "B"),
        outline("(A,B)R;", "({A,B})R;", "B"),
    ]
    assert len(set(looks)) == len(looks)


@pytest.mark.parametrize("label", AWKWARD, ids=range(len(AWKWARD)))
def test_any_text_anywhere_stays_text(label):
    tree = Tree.from_parents({"R": None, label: "R", "B": label})
    comparison = quickly(tree, tree.move("B", "R"))
    swapped = quickly(tree, tree.permute({label: "B", "B": label}))
    for view in ("aligned", "boxed"):
        check_inert(comparison_svg(comparison, view=view, names=[label, label], highlight=[label]))
        check_inert(tree_svg(tree, view=view, name=label, edge_notes={label: (label, 0.5)}))
        check_inert(step_svg(swapped, 1, view=view))


def test_markup_reads_back_and_control_characters_are_spelt_out():
    tree = Tree.from_parents({"<b>&amp;</b>": None, "a\x00\x1b\n": "<b>&amp;</b>"})
    assert svg_texts(tree_svg(tree)) == ["<b>&amp;</b>", "a\\x00\\x1b\\n"]


@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_no_name_is_broken_across_lines(view):
    names = [f"{gene}_p.G12S_{'x' * 8}" for gene in ("KRAS", "NRAS", "HRAS", "RRAS")]
    tree = Tree([-1, 0], labels=[["APC"], names])
    assert set(names) <= set(names_written(tree_svg(tree, view=view, max_width=240)))


def test_a_very_long_name_keeps_both_ends():
    shown = "".join(svg_texts(tree_svg(Tree.from_parents({f"start{'x' * 500}end": None}))))
    assert shown.startswith("startx") and shown.endswith("xend") and "…" in shown


def test_a_picture_keeps_within_the_room_that_it_is_given_in_full_type():
    for comparison in [*seeded_pairs()[-25::4], awkward_pair()]:
        room = {"max_width": 688, "max_height": 450}
        for svg in (
            comparison_svg(comparison, **room),
            comparison_svg(comparison, edits=True, **room),
            step_svg(comparison, 2, **room),
            tree_svg(comparison.b, **room),
        ):
            width, height, scale = size_and_scale(svg)
            assert width <= 688 and height <= 450 and scale == 1


@needs_corpus
@pytest.mark.parametrize("name", ["RMH002", "Hou", "vectr", "CRC1"])
def test_real_pairs_name_every_exception_on_half_a_page(name):
    svg = comparison_svg(real_pair(name), max_width=688, max_height=500)
    assert size_and_scale(svg)[1:] <= (500, 1)
    assert all(names_written(svg).count(x) == 2 for x in real_pair(name).agreement.exceptions)


def test_boxes_that_are_too_wide_stand_one_above_the_other():
    def heights(comparison):
        parts = ElementTree.fromstring(comparison_svg(comparison, view="boxed", names=["P", "Q"]))
        headings = [part for part in parts if part.findtext("{*}text") in ("P", "Q")]
        return {heading.get("transform").split()[1] for heading in headings}

    wide = Tree.from_array([-1] + [0] * 9, [f"GENE{number}" for number in range(10)])
    assert (len(heights(example())), len(heights(quickly(wide, wide)))) == (1, 2)


def test_nothing_is_folded_or_scaled_on_request():
    tree = Tree.from_array(random_trees.bushy(200, random.Random(5)))
    svg = tree_svg(tree, fold=False, max_width=math.inf, max_height=math.inf)
    assert tree.label_set <= set(svg_texts(svg)) and size_and_scale(svg)[2] == 1


def test_the_id_of_a_root_without_mutations_does_not_read_as_one():
    tree = Tree([-1, 0], ids=["19", "1"], labels=[[], ["1"]])
    assert svg_texts(tree_svg(tree)) == ["19 (root)", "1"]


def test_hundreds_of_changes_are_counted_and_the_legend_says_so():
    rng = random.Random(6)
    a, b = (Tree.from_array(random_trees.bushy(400, rng)) for _ in "ab")
    svg = comparison_svg(quickly(a, b), view="boxed", edits=True)
    assert "no room to draw" in svg_texts(svg) and size_and_scale(svg)[1] <= 2560


@pytest.mark.parametrize("shape", ["chain", "star"])
def test_a_huge_tree_gives_a_small_picture(shape):
    svg = comparison_svg(huge_pair(shape))
    assert len(svg) < 30_000 and size_and_scale(svg)[1] <= 640
    assert names_written(svg).count("99999") == 2


def test_the_same_input_gives_the_same_bytes():
    program = "from regraft.render import comparison_svg as svg; import tests.support.pictures as p"
    program += "; print(ascii(svg(p.awkward_pair(), highlight=set(p.AWKWARD))))"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    other = subprocess.check_output([sys.executable, "-c", program], cwd=PROJECT, env=environment)
    assert other.decode().strip() == ascii(comparison_svg(awkward_pair(), highlight=AWKWARD))


def test_notebooks_show_the_picture():
    assert example()._repr_svg_() == comparison_svg(example())
    assert "KRAS" in svg_texts(example().a._repr_svg_())


def test_an_edge_note_is_written_and_its_strength_is_the_thickness():
    tree, notes = regraft.parse("(A,B)R;")[0], {"A": ("90%", 1.0), "B": ("5%", 0.0)}
    svg = tree_svg(tree, edge_notes=notes)
    paths = ElementTree.fromstring(svg).findall(".//{*}path")
    assert {"90%", "5%"} <= set(svg_texts(tree_svg(tree, view="aligned", edge_notes=notes)))
    assert {"90%", "5%"} <= set(svg_texts(svg))
    assert [path.get("stroke-width") for path in paths] == ["0.8", "3.2"]


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda c: comparison_svg(c, names="ab"), "two names"),
        (lambda c: comparison_svg(c, max_width=5), "at least 100"),
        (lambda c: comparison_svg(c, max_height=float("nan")), "at least 100"),
        (lambda c: comparison_svg(c, view="boxes"), "no view 'boxes'"),
        (lambda c: step_svg(c, 5), "no step 5"),
        (lambda c: tree_svg(c.a, edge_notes={"BRAF": "x"}), "BRAF"),
        (lambda c: tree_svg({"A": "B", "B": "A"}), "cycle"),
    ],
)
def test_bad_arguments_are_explained(call, complaint):
    with pytest.raises(RegraftError, match=complaint):
        call(example())


@pytest.mark.parametrize(
    ("file", "pair"), [("example.svg", example), ("images/aligned.svg", clone_pair)]
)
def test_the_pictures_in_the_docs_are_current(file, pair):
    """To renew one: `regraft.draw(pair(), path, force=True)`."""
    saved = (PROJECT / "docs" / file).read_text(encoding="utf-8")
    assert saved.partition("</title>")[2].strip() == pair()._repr_svg_().partition("</title>")[2]


@pytest.mark.parametrize("view", ["aligned", "boxed"])
def test_a_copys_number_is_explained(view):
    svg = comparison_svg(regraft.compare("(X,(X)B)A;", "(X,(X)B)A;"), view=view)
    assert "at several places in a tree" in svg_texts(svg)
    assert "at several places in a tree" not in svg_texts(comparison_svg(example(), view=view))
