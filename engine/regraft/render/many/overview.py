"""A summary as JSON values, laid out for a page that lets the user point at each tree."""

from dataclasses import asdict
from typing import Any

import numpy as np

from regraft.base.printable import printable
from regraft.many.cells import Reason
from regraft.many.heat_map import HeatMap
from regraft.many.matrix import Rows
from regraft.many.notes import no_value
from regraft.many.summary import CohortSummary
from regraft.many.tree_map import tree_map
from regraft.measures.table import TABLE
from regraft.render.many.figures import (
    backbone_tree,
    central_tree_svg,
    heat_map_caption,
    plain_tree_svg,
    summary_map,
)
from regraft.render.many.tree_map import COLOURS, outline
from regraft.wording.many import percentage
from regraft.wording.trace import trace

_WIDTH, _HEIGHT = 470, 320


def overview(summary: CohortSummary) -> dict[str, Any]:
    """The map's spots name rows of `cells`, and `positions` gives each row's tree."""
    cells = summary._heat_map.clustered()
    warnings = [each.sentence for each in summary.warnings]
    details = [*summary.key_points, *summary.findings, *summary.doubts[:3], *summary.notes]
    return {
        "headline": _said(summary._headline),
        "warnings": list(map(_said, warnings)),
        "answer": _said(summary.summary.removeprefix(" ".join(warnings)).strip()),
        "details": list(map(_said, details)),
        "centre": summary.centre.position,
        "first_pair": [summary.centre.position, _rival(summary, cells)],
        "pictures": _pictures(summary),
        "clusters": [
            {
                "text": f"Cluster {cluster.number}: {percentage(cluster.weight)}",
                "title": _said(" ".join(map(str, [cluster.summary, *cluster.hallmarks[:2]]))),
                "position": cluster.centre.position,
                "outline": outline(cluster.number, 8, 8, 5),
                "number": cluster.number,
            }
            for cluster in summary.clusters
        ],
        "colours": COLOURS,
        "map": _map(summary, cells),
        "cells": _cells(cells),
    }


def _pictures(summary: CohortSummary) -> list[dict[str, str]]:
    title = "Central tree" if summary._of_one_tumour else "Best found"
    found = [(title, central_tree_svg(summary, _WIDTH), summary._support_meaning)]
    if backbone := backbone_tree(summary):
        found.append(("Backbone", plain_tree_svg(backbone, _WIDTH), trace("backbone-meaning")))
    return [{"title": title, "svg": svg, "caption": _said(words)} for title, svg, words in found]


def _rival(summary: CohortSummary, cells: HeatMap) -> int:
    """The tree that most needs to be seen beside the central one."""
    centre = summary.centre.position
    own = summary.cluster_of[centre]
    others = [cluster.centre.position for cluster in summary.clusters if cluster.number != own]
    others += [
        cells.positions[row] for row in np.argsort(np.negative(cells.weights), kind="stable")
    ]
    return next(position for position in [*others, 0, 1] if position != centre)


def _map(summary: CohortSummary, cells: HeatMap) -> dict[str, Any] | None:
    if (drawn := tree_map(summary._heat_map)) is None:
        return None
    layout = asdict(summary_map(summary, drawn, _WIDTH, _HEIGHT))
    row_of = {position: row for row, position in enumerate(cells.positions)}
    for spot in layout["spots"]:
        spot["row"] = row_of[drawn.trees.positions[spot["row"]]]
    return layout | {"caption": _said(drawn.faithfulness)}


def _cells(cells: HeatMap) -> dict[str, Any]:
    row = TABLE[cells.measure]
    values, lower_bounds = (
        Rows(each.round(3).__getitem__, len(each), row.whole).tolist()
        for each in (cells.values, cells.lower_bounds)
    )
    reasons = map(Reason, np.unique(cells.reasons[cells.reasons > 0]).tolist())
    return {
        "caption": _said(heat_map_caption(cells)),
        "measure": row.noun,
        "digits": 0 if row.whole else 2,
        "ends": cells.shades()[1],
        "names": list(map(_said, cells.names)),
        "positions": cells.positions,
        "clusters": [cluster or 0 for cluster in cells.clusters],
        "weights": list(map(percentage, cells.weights)),
        "values": values,
        "lowerBounds": lower_bounds if (cells.lower_bounds < cells.values).any() else None,
        "reasons": cells.reasons.tolist() if cells.reasons.any() else None,
        "sentences": {int(reason): _said(no_value(reason, cells.measure)) for reason in reasons},
    }


def _said(words: object) -> str:
    return printable(str(words))
