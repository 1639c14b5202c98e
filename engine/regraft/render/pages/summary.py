"""The summary of many trees as a page: the mutations first, then the tree to use, then the rest."""

from collections.abc import Callable
from dataclasses import replace

from regraft.base.printable import printable
from regraft.many.key_points import without_scatter
from regraft.many.matrix import DistanceMatrix
from regraft.many.summary import Cluster, CohortSummary
from regraft.render.many import figures
from regraft.render.many.mutations import leading_groups, mutation_table
from regraft.render.pages.matrix import distances
from regraft.render.pages.parts import (
    Words,
    answer,
    bullets,
    code,
    drawn_tree,
    framed,
    grid,
    name,
    paragraph,
    section,
    share,
)
from regraft.render.report import paper
from regraft.render.report.model import Block, Folded, Heading, Medium, Picture, Report, Verdict
from regraft.wording.many import percentage, tree_called
from regraft.wording.many_summary import rival_parents
from regraft.wording.trace import trace

_MUTATIONS_FIRST, _MOST_MUTATIONS = 16, 100
_MOST_EMBEDDED = 5_000
_MOST_WEAK_EDGES, _WEAK_EDGES_IN_BRIEF = 25, 6
_EDITS_IN_BRIEF, _HALLMARKS_IN_BRIEF = 4, 2
_SMALLEST_SCALE, _ROOM_FOR_A_CAPTION = 0.65, 10.0

Command = Callable[[int], str]


def page(
    summary: CohortSummary,
    medium: Medium,
    *,
    command: Command | None = None,
    matrix: DistanceMatrix | None = None,
    case_id: str | None = None,
) -> Report:
    """The terminal and the notebook get it in brief.

    Args:
        command: gives, for a tree's position, the command that writes that tree out.
        matrix: that of the same trees, to show beside the summary if it is small.
    """
    in_brief = medium in ("terminal", "notebook")
    first = leading_groups(without_scatter(summary._groups), _MUTATIONS_FIRST)
    lead = [_verdict(summary), *section("Mutations", mutation_table(summary, first))]
    body = _centre(summary, medium, command)
    # That a measure is no metric matters only to those who take the matrix, and its notes say so.
    notes = [note for note in summary.notes if note.code != "measure-is-no-metric"]
    if matrix and summary.distinct > 1:
        body += section("Distances", [paragraph(matrix.summary), *distances(matrix)])
        notes += [note for note in matrix.notes if note not in summary.warnings]

    details: list[Block] = []
    if not in_brief and len(first) < len(summary._groups):
        table = mutation_table(summary, leading_groups(summary._groups, _MOST_MUTATIONS))
        details += section("More mutations", table)
    if summary._of_one_tumour and medium != "notebook":
        details += _backbone(summary, medium) + _weak_edges(summary, in_brief)
    if not in_brief:
        details += section("How far apart the trees are", _maps(summary))
    clusters = [
        block
        for cluster in summary.clusters
        for block in _cluster(cluster, medium, command, summary._of_one_tumour)
    ]
    details += section("Clusters", clusters, "found by a heuristic")
    report = framed(
        "Many trees compared" + (f": {printable(case_id)}" if case_id else ""),
        medium,
        lead,
        body,
        inputs=summary._sources,
        notes=notes,
        appendix=details,
        embedded=("regraft-summary", summary._document(_MOST_EMBEDDED))
        if medium == "html"
        else None,
    )
    return _with_tree_on_page_one(report) if medium == "pdf" else report


def _verdict(summary: CohortSummary) -> Verdict:
    """Any warning leads, as it could make all the rest meaningless."""
    counting = trace(
        "many-counted", trees=summary.trees, distinct=summary.distinct, weighted=summary.weighted
    )
    said = [*summary.warnings, *filter(None, [summary._verdict]), f"{summary._headline}.", counting]
    headline, *more = map(str, said)
    points = summary.key_points
    if summary.odd_tree and not summary.warnings:
        headline += f" The odd one out is {tree_called(summary.odd_tree.name)}."
        points = [trace("odd-tree", **points[0].evidence, is_announced=True), *points[1:]]
    return answer(headline, " ".join(more), findings=points, grade=_grade(summary))


def _grade(summary: CohortSummary) -> str:
    if summary.warnings:
        return "doubtful"
    if summary._verdict and summary._verdict.code == "many-compatible":
        return "notable" if summary._has_notable_gap else "compatible"
    return "ungraded"


def _centre(summary: CohortSummary, medium: Medium, command: Command | None) -> list[Block]:
    warned = " ".join(map(str, summary.warnings))
    answered = summary.summary.removeprefix(warned).replace(f" {summary._verdict}", "")
    said = [paragraph(answered.strip()), *bullets(summary.findings)]
    if not summary._of_one_tumour:
        return section("The trees", said)
    supports = summary.node_support if summary.trees > 1 else {}
    titles = _titles(summary)
    # Beside a table of shares of cells, a bare percentage would be taken for one.
    unit = " support" if summary.centre.tree.samples else ""
    edges = {
        node: (titles.get(edge.child, edge.child), percentage(edge.support) + unit, edge.support)
        for node, edge in supports.items()
    }
    wanted = [group.figures.label for group in summary._groups if group.figures.highlighted]
    blocks = drawn_tree(summary.centre.tree, medium, "The central tree", edges, wanted)
    if supports:
        blocks.append(paragraph(summary._support_meaning, small=True))
    blocks += said
    if command:
        blocks.append(paragraph("To write it out: ", code(command(summary.centre.position))))
    return section("The central tree", blocks, tree_called(summary.centre.name))


def _titles(summary: CohortSummary) -> dict[str, str]:
    """For the names of the central tree's large clones, such as `clone 4 (303 mutations)`."""
    of_label = {group.labels[0]: group.title for group in summary._groups if group.title}
    return {
        edge.child: f"{title} ({len(edge.child_labels):,} mutations)"
        for edge in summary.node_support.values()
        for title in filter(None, map(of_label.get, edge.child_labels))
    }


def _with_tree_on_page_one(report: Report) -> Report:
    """The first picture is made a little smaller, if it then fits under what comes before it."""
    blocks, room = list(report.continued), paper.HEIGHT - _ROOM_FOR_A_CAPTION
    for at, block in enumerate(blocks):
        if isinstance(block, Picture):
            smaller = Picture.within(block.svg, block.description, paper.WIDTH, max(room, 1))
            blocks[at] = smaller if smaller.scale >= _SMALLEST_SCALE else block
            break
        room -= paper.height(block)
    return replace(report, continued=blocks)


def _backbone(summary: CohortSummary, medium: Medium) -> list[Block]:
    if (tree := figures.backbone_tree(summary)) is None:
        return []
    blocks = [
        *drawn_tree(tree, medium, "The backbone"),
        paragraph(trace("backbone-meaning"), small=True),
    ]
    if summary.backbone and summary.backbone.summary not in summary.summary:
        blocks.insert(0, paragraph(summary.backbone.summary))
    return section("The backbone", blocks, "what all the trees agree on")


def _weak_edges(summary: CohortSummary, in_brief: bool) -> list[Block]:
    edges, titles = [each.evidence for each in summary.doubts], _titles(summary)
    shown = edges[: _WEAK_EDGES_IN_BRIEF if in_brief else _MOST_WEAK_EDGES]
    rows: list[list[Words]] = [
        [
            name(titles.get(edge["child"], edge["child"]), bold=True),
            name(titles.get(edge["parent"], edge["parent"])),
            share(percentage(edge["support"]), edge["support"]),
            rival_parents(edge["rivals"], edge["rival_count"]) or "–",
        ]
        for edge in shown
    ]
    headings = ["Node", "Its parent here", "Support", "Its parent in other trees"]
    blocks: list[Block] = [grid(headings, rows)] if rows else []
    if not all(edge["rivals"] for edge in shown):
        blocks.append(paragraph(trace("no-rival-named"), small=True))
    if more := len(edges) - len(shown):
        blocks.append(paragraph(f"And {more:,} more with under 95% support.", small=True))
    return section("Where the trees disagree", blocks, "weakest edge first")


def _maps(summary: CohortSummary) -> list[Block]:
    if summary.distinct == 1:
        return []
    blocks = []
    if summary.distinct > 2:
        key = [f"cluster {cluster.number}" for cluster in summary.clusters]
        leaders = [cluster.centre.position for cluster in summary.clusters]
        blocks = figures.map_blocks(summary._heat_map, key, leaders)
    meaning = paragraph(trace("measure-meaning", measure=summary.measure), small=True)
    return [*blocks, *figures.heat_map_blocks(summary._heat_map.clustered()), meaning]


def _cluster(
    cluster: Cluster, medium: Medium, command: Command | None, of_one_tumour: bool
) -> list[Block]:
    in_brief = medium in ("terminal", "notebook")
    if medium == "notebook" or (in_brief and not of_one_tumour):
        return bullets([cluster.summary])
    blocks: list[Block] = [Heading(3, printable(cluster.summary.sentence))]
    blocks += bullets(cluster.hallmarks[:_HALLMARKS_IN_BRIEF] if in_brief else cluster.hallmarks)
    if (separation := cluster.separation) and not (in_brief and cluster.number == 1):
        edits = [edit.trace for edit in separation.edits]
        blocks += [
            paragraph(separation.summary),
            *bullets(edits, _EDITS_IN_BRIEF if in_brief else None),
        ]
    if not in_brief:
        title = f"Its central tree, {printable(cluster.centre.name)}"
        inside = drawn_tree(cluster.centre.tree, medium, title)
        if command:
            inside.append(paragraph("To write it out: ", code(command(cluster.centre.position))))
        blocks.append(Folded(title, inside))
    return blocks
