"""The aligned view, read back from its geometry and held against the trees as given."""

import json
import random
import re
from collections import Counter
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

import regraft
from regraft import Tree
from regraft.render import aligned_figure, comparison_pages, comparison_svg, default_view
from regraft.render.picture.aligned.column import PITCH
from regraft.results.comparison import prepared_of
from tests.support import random_trees
from tests.support.corpus import CORPUS
from tests.support.pictures import (
    REAL_PAIRS,
    awkward_pair,
    example,
    names_written,
    quickly,
    real_pair,
    seeded_pairs,
    size_and_scale,
    svg_texts,
)


def figure_of(comparison, **options):
    return aligned_figure(comparison, comparison.agreement, framed=False, **options)


@pytest.fixture(scope="module")
def drawn():
    rng = random.Random(1)
    pairs = [*seeded_pairs()[::3], awkward_pair(), example()]
    pairs += map(real_pair, REAL_PAIRS if CORPUS.is_dir() else ())
    rooms = [{"max_width": 560, "max_height": 300}, {"max_width": 700}, {"max_width": 1100}]
    return [(pair, room, figure_of(pair, **room)) for pair in pairs for room in [rng.choice(rooms)]]


def rows_of(figure, side=None):
    rows = [part for part in figure.parts if part.kind not in ("edge", "ribbon", "note")]
    return {row.key: row for row in rows if side in (None, row.side)}


def parts_of(figure, kind):
    return [part for part in figure.parts if part.kind == kind]


def labels_in(comparison, row):
    labels = prepared_of(comparison).sides[row.side].labels
    return {label for node in row.nodes for label in labels[node]}


def dot_of(row):
    """A fold's sign is three dots, one above the other."""
    dots = [x.attributes for x in row.elements if x.tag == "circle"]
    middle = dots[len(dots) // 2]
    return row.x + middle["cx"], row.y + middle["cy"]


def ends_of(part):
    numbers = list(map(float, re.findall(r"-?[\d.]+", part.elements[0].attributes["d"])))
    return [(part.x + x, part.y + y) for x, y in (numbers[:2], numbers[-2:])]


def texts_of(row):
    return [element.text for element in row.elements if element.text]


def test_the_next_dot_up_a_rows_line_is_its_parent(drawn):
    for comparison, _, figure in drawn:
        for side, tree in zip("ab", (comparison.a, comparison.b), strict=True):
            rows = rows_of(figure, side)
            at_dot = {dot_of(row): row for row in rows.values()}
            row_of = {node: row.key for row in rows.values() for node in row.nodes}
            assert sum(len(row.nodes) for row in rows.values()) == len(row_of) == len(tree)
            edges = [edge for edge in parts_of(figure, "edge") if edge.side == side]
            assert len(edges) == len(rows) - 1
            for (lane, top), end in map(ends_of, edges):
                above, row = at_dot[lane, top], at_dot[end]
                assert not any(x == lane and top < y < end[1] for x, y in at_dot)
                assert row.parent == above.key
                for node in row.nodes:
                    assert row_of.get(tree.parents[node], above.key) in (row.key, above.key)


def test_a_fold_names_the_parent_of_the_row_below_it_and_shows_whether_it_branches(drawn):
    seen = Counter()
    for comparison, _, figure in drawn:
        rows = rows_of(figure)
        for fold in parts_of(figure, "fold"):
            side = prepared_of(comparison).sides[fold.side]
            below = [row.nodes[0] for row in rows.values() if row.parent == fold.key]
            for node in below:
                if labels := side.labels[side.tree.parents[node]]:
                    assert next(spot.label for spot in fold.spots if spot.label) in labels
                    seen["named"] += 1
            parents = side.tree.parents[[*fold.nodes, *below]].tolist()
            branched = len(set(parents)) < len(parents)
            assert (
                any(
                    element.tag == "path"
                    and "stroke-width" in element.attributes
                    and element.attributes["fill"] == "none"
                    for element in fold.elements
                )
                == branched
            )
            seen[branched] += 1
    assert min(seen[key] for key in ("named", True, False)) > 3


def test_ribbons_join_each_shared_label_to_itself_and_colour_only_exceptions(drawn):
    for comparison, _, figure in drawn:
        rows, agreement = rows_of(figure), comparison.agreement
        marked = {*agreement.exceptions, *agreement.tied}
        if comparison.has_strays:  # test_picture_clones.py has those
            continue
        carried = 0
        for ribbon in parts_of(figure, "ribbon"):
            a, b = (rows[key] for key in ribbon.links)
            assert (
                (a.side, b.side) == ("a", "b") and ribbon.key in a.links and ribbon.key in b.links
            )
            for row, (_, y) in zip((a, b), ends_of(ribbon), strict=True):
                assert row.y < y < row.y + PITCH and set(ribbon.labels) <= labels_in(
                    comparison, row
                )
            look = ribbon.elements[-1].attributes
            is_grey = look["stroke"] == "#c6cdd7"
            for label in ribbon.labels:
                assert is_grey == (label not in marked)
                assert ("stroke-dasharray" in look) == (label in marked - {*agreement.certain})
            carried += int(ribbon.title.split()[0].replace(",", ""))
        assert carried == agreement.shared


def test_a_ribbon_of_more_labels_is_wider(drawn):
    for _, _, figure in drawn:
        ribbons = sorted(
            (
                int(ribbon.title.split()[0].replace(",", "")),
                ribbon.elements[-1].attributes["stroke-width"],
            )
            for ribbon in parts_of(figure, "ribbon")
        )
        assert all(one[1] <= other[1] for one, other in pairwise(ribbons))
        assert ribbons[-1][0] == 1 or ribbons[0][0] > 1 or ribbons[0][1] < ribbons[-1][1]


def test_every_label_is_named_or_counted_in_its_own_row(drawn):
    for comparison, _, figure in drawn:
        for row in () if comparison.has_strays else rows_of(figure).values():
            held, named = labels_in(comparison, row), [x.label for x in row.spots if x.label]
            assert len(set(named)) == len(named) and set(named) <= held
            texts = [x for x in row.elements if x.text]
            counted = sum(
                int(re.search(r"[\d,]*\d", text.text)[0].replace(",", ""))
                for spot in row.spots
                for text in texts
                if spot.label is None
                and spot.x < text.attributes["x"] < spot.x + spot.width
                and spot.y < text.attributes["y"] < spot.y + spot.height
            )
            assert len(named) + counted == len(held)


def test_rows_keep_clear_of_each_other_of_lanes_and_of_ribbons(drawn):
    for _, room, figure in drawn:
        assert figure.width <= room["max_width"]
        assert len({part.key for part in figure.parts}) == len(figure.parts)
        ribbon = parts_of(figure, "ribbon")[0]
        for side in "ab":
            rows = sorted(rows_of(figure, side).values(), key=lambda row: row.y)
            assert all(above.y + above.height <= row.y for above, row in pairwise(rows))
            assert rows[-1].y + rows[-1].height <= figure.height
            lanes = [ends_of(edge) for edge in parts_of(figure, "edge") if edge.side == side]
            for row in rows:
                left, right = row.x, row.x + row.width
                assert left >= 0 and right <= figure.width
                assert right < ribbon.x if side == "a" else left > ribbon.x + ribbon.width
                for (x, top), (_, bottom) in lanes:
                    assert not (top < row.y + 1 and row.y + PITCH < bottom and left < x < right)


def test_a_figure_is_plain_json():
    plain = figure_of(awkward_pair()).to_dict()
    assert json.loads(json.dumps(plain)) == plain


def test_a_tree_against_its_own_copy_has_only_level_ribbons():
    rng = random.Random(2)
    for size in (5, 30, 70, 300):
        tree = Tree.from_array(random_trees.any_tree(size, rng))
        for ribbon in parts_of(figure_of(quickly(tree, tree), fold=False), "ribbon"):
            (_, start), (_, end) = ends_of(ribbon)
            assert start == end


def test_a_clone_is_level_with_the_middle_of_the_chain_that_it_faces():
    figure = figure_of(regraft.compare("((F){A,B,C,D,E})germline;", "((((((F)E)D)C)B)A)germline;"))
    y = {(row.side, spot.label): row.y for row in rows_of(figure).values() for spot in row.spots}
    assert y["a", "A"] == y["b", "C"] and y["a", "F"] == y["b", "F"]


def test_siblings_step_in_alike_and_an_only_child_does_not():
    tree = regraft.parse("((X,(Z)Y)IDH2,(W)IDH1)NPM1;")[0]
    rows = rows_of(figure_of(quickly(tree, tree)), "a").values()
    x = {texts_of(row)[0]: row.x for row in rows}
    assert x["NPM1"] < x["IDH1"] == x["IDH2"] == x["W"] < x["X"] == x["Y"] == x["Z"]


def test_the_line_to_an_exception_that_changed_its_parent_is_coloured():
    figure = figure_of(regraft.compare("((C,((Y)X)D)B)A;", "((((Y)X)C,D)B)A;"))
    rows, edges = rows_of(figure), parts_of(figure, "edge")
    thick = [edge for edge in edges if edge.elements[0].attributes["stroke-width"] > 2]
    assert [[texts_of(rows[key])[0] for key in edge.links] for edge in thick] == [
        ["D", "X"],
        ["C", "X"],
    ]


def test_kept_labels_are_named_in_both_trees_however_little_room_there_is():
    rng = random.Random(3)
    for comparison in seeded_pairs()[-25::3]:
        keep = rng.sample(sorted(comparison.a.label_set & comparison.b.label_set), 8)
        svg = comparison_svg(comparison, view="aligned", keep=keep, max_height=200)
        assert all(names_written(svg).count(label) == 2 for label in keep)


def test_a_long_agreed_run_folds_and_the_exception_and_its_parents_stay():
    a = Tree.from_array(range(-1, 299), [f"g{at}" for at in range(300)])
    svg = comparison_svg(quickly(a, a.move("g299", "g150")))
    assert [names_written(svg).count(name) for name in ("g299", "g298", "g150")] == [2, 2, 2]
    assert "147 clones to" in svg_texts(svg) and size_and_scale(svg)[1] < 400


def test_a_long_block_of_exceptions_is_folded_as_one_difference():
    names = [f"g{at}" for at in range(400)]
    a = Tree.from_array(range(-1, 399), names)
    svg = comparison_svg(quickly(a, a.move("g250", "g0")))
    assert names_written(svg).count("g250") == 2 and size_and_scale(svg)[1] < 500


def test_rows_open_close_and_expand():
    labels = [[f"m{node}.{at}" for at in range(1 if node else 60)] for node in range(200)]
    tree = Tree(list(range(-1, 199)), labels=labels)
    comparison = quickly(tree, tree)

    def named(**options):
        rows = rows_of(figure_of(comparison, **options), "a").values()
        return {spot.label for row in rows for spot in row.spots}

    assert "m100.0" in named(opened={"a": [100]}) - named()
    assert set(labels[0]) <= named(expanded={"a": [0]}) and len(named()) < 20
    closed = rows_of(figure_of(comparison, closed={"b": [0]}), "b").values()
    assert [len(row.nodes) for row in closed if row.nodes] == [1, 199]


def test_before_the_agreement_is_known_nothing_is_coloured_or_called_agreed():
    figure = aligned_figure(example(), None)
    ribbons = parts_of(figure, "ribbon")
    assert {ribbon.elements[-1].attributes["stroke"] for ribbon in ribbons} == {"#c6cdd7"}
    assert not any("agree" in text for part in figure.parts for text in texts_of(part))


def test_a_long_label_is_shown_by_its_gene_with_the_whole_on_hover():
    label = "ENSG00000133703.11_KRAS.chr12.25245350.C.T"
    tree = Tree.from_parents({"APC": None, label: "APC"})
    row = rows_of(figure_of(quickly(tree, tree)), "a").popitem()[1]
    assert (texts_of(row), row.title, row.spots[0].label) == (["KRAS"], label, label)


def test_a_name_that_has_room_is_not_shortened():
    tree = regraft.parse("('FLT3-ITD',('FLT3-ITD')B)A;")[0]
    written = names_written(comparison_svg(quickly(tree, tree), view="aligned"))
    assert written.count("FLT3-ITD (copy 1)") == 2


def test_pages_hold_every_row_once_and_keep_to_their_height():
    rng = random.Random(4)
    a = random_trees.bushy(70, rng)
    names = [f"g{at}" for at in range(70)]
    comparison = quickly(
        *(Tree.from_array(x, names) for x in (a, random_trees.related(a, rng, 2, 2)))
    )
    pages = comparison_pages(comparison, page_height=620)
    assert len(pages) == 3 and all(size_and_scale(page)[1:] <= (620, 1) for page in pages)
    written = Counter(name for page in pages for name in names_written(page))
    assert all(written[name] == 2 for name in names) and written["Tree A"] == 3
    assert len(comparison_pages(comparison, page_height=620, most_pages=2)) == 2


@pytest.mark.parametrize(
    ("a", "width", "view"),
    [
        ("((C,D)B)A;", 700, "boxed"),
        ("(NRAS_G12A,NRAS_G13R,KRAS_G12A,FLT3_D835H,IDH1_R132H)NPM1;", 700, "aligned"),
        ("(NRAS_G12A,NRAS_G13R,KRAS_G12A,FLT3_D835H,IDH1_R132H)NPM1;", 1100, "boxed"),
        ("({A,B,C,D,E})R;", 700, "aligned"),
        ("(((((((((((((M)L)K)J)I)H)G)F)E)D)C)B)A)R;", 700, "aligned"),
    ],
)
def test_boxes_are_the_default_only_where_they_are_legible(a, width, view):
    comparison = quickly(a, a)
    assert default_view(comparison, width) == view
    assert comparison_svg(comparison, max_width=width) == comparison_svg(
        comparison, max_width=width, view=view
    )


def test_marks_differ_without_their_colours():
    comparison = example()
    for view in ("aligned", "boxed"):
        root = ElementTree.fromstring(comparison_svg(comparison, view=view))
        looks = {}
        for row in root.findall("{*}g[@class='regraft-node']"):
            looks[row.findtext("{*}text")] = tuple(
                (x.tag, x.get("fill") == "#ffffff", x.get("font-weight"), x.get("font-style"))
                for x in row
            )
        for one, other in combinations(["APC", "ARID1A", "KRAS", "RB1"], 2):
            assert looks[one] != looks[other]
