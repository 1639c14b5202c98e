"""Every mark in a layout is held against the comparison's own edits and notes."""

from collections import Counter

import pytest

import regraft
from regraft.render import comparison_layout, step_layout, tree_layout
from regraft.render.picture.boxed.draft import BoxDraft, Detail
from regraft.render.picture.folding import Room
from regraft.render.picture.scene_pairs import comparison_scenes
from tests.support.corpus import needs_corpus
from tests.support.pictures import REAL_PAIRS, real_pair, seeded_pairs


def expected_badges(comparison):
    """For each label, (status, number, assumed) of each edit that names its unit."""
    badges = {label: [] for labels in comparison.preparation.units.values() for label in labels}
    for edit in comparison.rearrangement.edits:
        status = "moved" if edit.trace.code == "move" else "relabelled"
        for unit in edit.labels:
            for label in comparison.preparation.units[unit]:
                badges[label].append((status, edit.number, edit.assumed))
    return badges


def lines_of(layout):
    return [line for box in layout.boxes for line in box.lines]


def check_marks(comparison, layouts):
    badges, preparation = expected_badges(comparison), comparison.preparation
    statuses = {
        label: "-and-".join(status for status, _, _ in found) or "conserved"
        for label, found in badges.items()
    }
    changed = sum(map(bool, badges.values()))
    for layout, aside in zip(layouts, (preparation.only_in_a, preparation.only_in_b), strict=True):
        counts = Counter()
        for box in layout.boxes:
            firsts = {line.group: line for line in reversed(box.lines)}
            for line in box.lines:
                status = "set-aside" if line.status == "only-here" else line.status
                counts[status] += line.count
                if line.label is not None:
                    assert status == statuses.get(line.label, "set-aside")
                    found = [(b.status, b.number, b.assumed) for b in firsts[line.group].badges]
                    assert found == badges.get(line.label, [])
        assert counts.pop("set-aside", 0) == len(aside)
        assert counts.pop("conserved", 0) == preparation.shared - changed
        assert counts.total() == changed


def test_statuses_and_numbers_are_those_of_the_edits():
    seen = set()
    for comparison in seeded_pairs():
        layouts = comparison_layout(comparison).values()
        check_marks(comparison, layouts)
        seen |= {line.status for layout in layouts for line in lines_of(layout)}
    assert seen >= {"conserved", "moved", "relabelled", "set-aside"}


def test_a_label_that_is_relabelled_and_moved_has_both_numbers():
    comparison = regraft.compare("((a,b,c,d)P,(w,x,y,z)Q,R)r;", "((w,x,y,z)P,((a,b,c,d)Q)R)r;")
    layouts = comparison_layout(comparison).values()
    check_marks(comparison, layouts)
    for layout in layouts:
        (line,) = (line for line in lines_of(layout) if line.label == "Q")
        assert [(b.status, b.number) for b in line.badges] == [("relabelled", 1), ("moved", 2)]


@needs_corpus
@pytest.mark.parametrize("name", REAL_PAIRS)
def test_marks_on_real_pairs(name):
    check_marks(real_pair(name), comparison_layout(real_pair(name)).values())


@pytest.mark.parametrize("named", [0, 2])
def test_a_change_with_no_room_is_counted_as_a_change(named):
    detail, hidden = Detail(Room(named, boxes=4, levels=3), names=1, gap=6), 0
    for comparison in seeded_pairs()[::2]:
        scenes = comparison_scenes(comparison).values()
        layouts = [BoxDraft(scene, detail).tidy(None) for scene in scenes]
        check_marks(comparison, layouts)
        hidden += any(line.status == "changed" for line in lines_of(layouts[0]))
    assert hidden > 10


def test_all_that_an_edit_names_is_drawn_however_much_else_folds():
    detail = Detail(Room(named=1000, boxes=4, levels=3), names=1, gap=6)
    for comparison in seeded_pairs():
        script, units = comparison.rearrangement, comparison.preparation.units
        named = {unit for edit in script.edits for unit in edit.labels}
        named |= {unit for move in script.moves for unit in (move.source, move.target)}
        for scene in comparison_scenes(comparison).values():
            lines = lines_of(BoxDraft(scene, detail).tidy(None))
            shown = {line.label or line.text for line in lines}
            assert all((units[unit] or [unit])[0] in shown for unit in named)


def test_only_an_order_fixed_beforehand_is_marked_as_assumed():
    marked = 0
    for searched in seeded_pairs()[:120]:
        assert not any(box.assumed for box in comparison_layout(searched)["a"].boxes)
        comparison = regraft.compare(searched.a, searched.b, method="fixed-order", time_limit=0)
        preparation = comparison.preparation
        unit_of = {label: unit for unit, held in preparation.units.items() for label in held}
        for side, layout in comparison_layout(comparison, fold=False).items():
            for box in layout.boxes:
                held = [unit_of[line.label] for line in box.lines if line.label in unit_of]
                chain = list(dict.fromkeys(held))
                assert box.assumed == (len(chain) > 1)
                assert [comparison.trees[side][unit] for unit in chain[1:]] == chain[:-1]
                marked += box.assumed
    assert marked > 100


def test_a_marked_edge_is_one_that_a_move_breaks_or_makes():
    for comparison in seeded_pairs():
        script, units = comparison.rearrangement, comparison.preparation.units
        for side, layout in comparison_layout(comparison, fold=False).items():
            box_of = {line.label: at for at, box in enumerate(layout.boxes) for line in box.lines}
            box = {unit: box_of[labels[0]] if labels else 0 for unit, labels in units.items()}
            expected = {
                box[move.node]
                for move in script.moves
                if box[move.node] != box[comparison.trees[side][move.node]]
                and (side == "b" or move.node not in script.permutation)
            }
            assert {edge.child for edge in layout.edges if edge.status == "moved"} == expected


def test_boxes_that_stand_for_the_comparison_colour_only_its_exceptions():
    seen = set()
    for comparison in (pair for pair in seeded_pairs() if not pair.has_strays):
        agreement, preparation = comparison.agreement, comparison.preparation
        expected = dict.fromkeys(agreement.exceptions, "suspected")
        expected |= dict.fromkeys(agreement.tied, "tied")
        expected |= dict.fromkeys(agreement.certain, "exception")
        expected |= dict.fromkeys([*preparation.only_in_a, *preparation.only_in_b], "set-aside")
        for layout in comparison_layout(comparison, agreement=agreement).values():
            assert all(edge.status == "plain" for edge in layout.edges)
            for line in filter(lambda line: line.label, lines_of(layout)):
                assert line.status == expected.get(line.label, "agreed")
                seen.add(line.status)
    assert seen >= {"agreed", "exception", "tied", "set-aside"}


def test_a_root_that_holds_mutations_is_never_called_germline():
    layout = comparison_layout(regraft.compare("(A,B)KRAS;", "(A,B)germline;"))["a"]
    top, given = layout.boxes[:2]
    assert (top.kind, top.lines[0].text) == ("added-root", "germline")
    assert (given.lines[0].label, given.lines[0].status) == ("KRAS", "set-aside")


def test_highlighting_a_gene_finds_its_variants():
    tree = regraft.Tree.from_parents({"APC": None, "KRAS p.G12D": "APC", "KRAS p.G13D": "APC"})
    for layout in (
        tree_layout(tree, highlight="kras"),
        comparison_layout(regraft.compare(tree, tree), highlight="KRAS")["b"],
    ):
        assert [line.highlighted for line in lines_of(layout)] == [False, True, True]


def test_highlighting_a_gene_finds_its_copies_and_losses():
    tree = regraft.Tree(
        [-1, 0, 0, 1], labels=[["APC"], ["KRAS"], ["KRAS"], ["TP53"]], losses=[[], [], [], ["KRAS"]]
    )
    layout = comparison_layout(regraft.compare(tree, tree), highlight=["KRAS"])["a"]
    highlighted = {line.label for line in lines_of(layout) if line.highlighted}
    assert highlighted == {"KRAS (copy 1)", "KRAS (copy 2)", "KRAS (lost)"}


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_a_step_marks_its_own_work_and_nothing_else(number):
    marked = 0
    for comparison in seeded_pairs()[::3]:
        step = comparison.approximation.steps[number - 1]
        expected = {cut.node: ("cut", f"from {cut.parent}") for cut in step.cuts}
        expected |= {new: ("relabelled", f"was {old}") for old, new in step.permutation.items()}
        layout = step_layout(comparison, number)
        notes = {edge.child: edge.note for edge in layout.edges}
        assert expected == {
            box.lines[0].label: (box.lines[0].status, notes[at])
            for at, box in enumerate(layout.boxes)
            if box.lines[0].status != "plain"
        }
        marked += len(expected)
    assert marked


def test_a_change_is_not_hidden_in_a_fold_of_two():
    comparison = regraft.compare("((((((G)F)E)D)C)B)A;", "((((((G)E)F)D)B)C)A;")
    scene = comparison_scenes(comparison, highlight=["A", "D", "G"])["a"]
    layout = BoxDraft(scene, Detail(Room(named=0, boxes=2, levels=2), names=1, gap=6)).tidy(None)
    assert [line.text for line in lines_of(layout)] == list("ABCDEFG")
