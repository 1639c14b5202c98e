"""A summary's pictures and their captions, the same in its report and in a notebook."""

from collections.abc import Sequence

import numpy as np

from regraft.many.heat_map import HeatMap
from regraft.many.summary import CohortSummary
from regraft.many.tree_map import TreeMap, tree_map
from regraft.model.tree import Tree
from regraft.render.many.heat_map import heat_map_svg
from regraft.render.many.tree_map import MapLayout, map_layout, map_svg
from regraft.render.pages.parts import paragraph, picture, relabelled
from regraft.render.picture.pictures import tree_svg
from regraft.render.report import paper
from regraft.render.report.model import Block
from regraft.wording.many import percentage
from regraft.wording.trace import Trace, trace

PAGE_WIDTH, _PAGE_HEIGHT = 820, 1100
_MAP_HEIGHT, _NARROWEST_MAP = 400, 360


def central_tree_svg(summary: CohortSummary, width: float = PAGE_WIDTH) -> str:
    supports = summary.node_support if summary.trees > 1 else {}
    notes = {node: (percentage(edge.support), edge.support) for node, edge in supports.items()}
    return plain_tree_svg(summary.centre.tree, width, notes)


def plain_tree_svg(
    tree: Tree, width: float = PAGE_WIDTH, notes: dict[int, tuple[str, float]] | None = None
) -> str:
    return tree_svg(relabelled(tree), edge_notes=notes, max_width=width, max_height=_PAGE_HEIGHT)


def backbone_tree(summary: CohortSummary) -> Tree | None:
    """The backbone, if drawing it would show something that the central tree does not."""
    tree = summary.backbone.tree if summary.backbone else None
    return None if summary.distinct == 1 or tree == summary.centre.tree else tree


def map_blocks(cells: HeatMap, key: Sequence[str], leaders: list[int]) -> list[Block]:
    """The map of the trees and its caption; nothing, if no two are known to be apart."""
    if (drawn := tree_map(cells)) is None:
        return []
    across, down = np.ptp(drawn.points, axis=0)  # no wider than it needs, for a narrow screen
    width = min(
        paper.WIDTH, max(_NARROWEST_MAP, 110 * len(key), _MAP_HEIGHT * across / max(down, 1e-9))
    )
    svg = map_svg(map_layout(drawn, round(width), _MAP_HEIGHT, leaders), drawn.trees.names, key)
    return [picture(svg, "A map of the trees"), paragraph(drawn.faithfulness, small=True)]


def heat_map_blocks(cells: HeatMap) -> list[Block]:
    drawn = picture(heat_map_svg(cells), "A heat map of the distances")
    return [drawn, paragraph(heat_map_caption(cells), small=True)]


def summary_map(summary: CohortSummary, drawn: TreeMap, width: float, height: float) -> MapLayout:
    return map_layout(drawn, width, height, [each.centre.position for each in summary.clusters])


def heat_map_caption(heat_map: HeatMap) -> Trace:
    return trace(
        "heat-map",
        shown=list(heat_map.values.shape),
        of=list(heat_map.of),
        by_weight=bool(heat_map.weights),
        clustered=any(heat_map.clusters),
    )


def summary_sentences(summary: CohortSummary) -> list[str]:
    """All that a picture of the central tree must not be shown without."""
    found = [*summary.key_points, *summary.findings]
    clusters = (cluster.summary for cluster in summary.clusters)
    return list(map(str, [summary.summary, *found, *clusters, *summary.notes]))
