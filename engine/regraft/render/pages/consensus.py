"""A consensus tree, with its support and its backbone."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from regraft.formats import write
from regraft.model.genes import short_names
from regraft.model.labels import GERMLINE
from regraft.model.tree import Tree
from regraft.render.pages import parts
from regraft.render.report.model import Block, Medium, Report
from regraft.wording.many import percentage
from regraft.wording.phrases import CROWD, counted, listed
from regraft.wording.trace import trace

if TYPE_CHECKING:
    from regraft.many.consensus.result import Consensus

_LABELS_IN_A_NAME = 3
_MOST_ORDERS_ON_A_SCREEN, _MOST_ORDERS = 12, 60
_MOST_EDGES = 200
_TIMES_SMALLER = 20


def _tree_as(format: str, consensus: "Consensus") -> str:
    return write(consensus.tree, format)


FORMATS = {format: partial(_tree_as, format) for format in ("newick", "dot", "edges")}


def page(consensus: "Consensus", medium: Medium) -> Report:
    named = clone_namer(consensus.tree)
    supports = {
        edge.node: (named(edge.child), percentage(edge.support), edge.support)
        for edge in consensus.edges
    }
    is_brief = medium in ("terminal", "notebook")
    tree = [
        *parts.drawn_tree(consensus.tree, medium, "The consensus tree", supports),
        parts.paragraph(trace("consensus-support"), small=True),
    ]
    body = [
        *parts.section("The tree", tree),
        *([] if is_brief else _doubtful_edges(consensus)),
        *_backbone(consensus, medium),
        *_orders(consensus, _MOST_ORDERS_ON_A_SCREEN if is_brief else _MOST_ORDERS),
    ]
    headline, _, more = consensus.summary.partition(" The cost counts ")
    return parts.framed(
        "The consensus tree",
        medium,
        [parts.answer(headline, f"The cost counts {more}")],
        body,
        inputs=consensus._inputs,
        notes=consensus.notes,
    )


def clone_namer(tree: Tree) -> Callable[[Sequence[str]], str]:
    """What a clone is called where all its labels would not fit."""
    short = short_names(tree.label_set, tree.genes)

    def name(labels: Sequence[str]) -> str:
        shown = [short.get(label, label) for label in labels[:_LABELS_IN_A_NAME]]
        if len(labels) > CROWD:
            return f"{shown[0]} and {counted(len(labels) - 1, 'other')}"
        return listed(shown, total=len(labels)) or GERMLINE

    return name


def _doubtful_edges(consensus: "Consensus") -> list[Block]:
    named = clone_namer(consensus.tree)
    edges = sorted((x for x in consensus.edges if x.support < 1), key=lambda edge: edge.support)
    if not edges:
        return []
    rows: list[list[parts.Words]] = [
        [
            named(edge.parent),
            named(edge.child),
            *(parts.share(percentage(x), x) for x in (edge.support, edge.order_support)),
        ]
        for edge in edges[:_MOST_EDGES]
    ]
    table = parts.grid(["Parent", "Child", "Directly above", "Above at any distance"], rows)
    which = "weakest first" if len(rows) == len(edges) else f"the {len(rows)} weakest"
    return parts.section("Edges that some tree lacks", [table], which)


def _backbone(consensus: "Consensus", medium: Medium) -> list[Block]:
    backbone = consensus.backbone
    blocks: list[Block] = [parts.paragraph(backbone.summary)]
    if backbone.tree is not None and backbone.tree != consensus.tree:
        blocks += parts.drawn_tree(backbone.tree, medium, "The backbone")
        blocks.append(parts.paragraph(trace("backbone-meaning"), small=True))
    return parts.section("The backbone", blocks)


def _orders(consensus: "Consensus", most: int) -> list[Block]:
    if all(edge.support == 1 for edge in consensus.edges):
        return []
    orders = consensus.backbone.orders
    if len(orders) > most:  # scattered mutations make many small orders, which would hide the rest
        sizes = [min(map(len, order)) for order in orders]
        by_size = sorted(range(len(orders)), key=lambda at: -sizes[at])
        most = min(most, sum(_TIMES_SMALLER * size >= sizes[by_size[0]] for size in sizes))
        orders = [orders[at] for at in [*sorted(by_size[:most]), *by_size[most:]]]
    sentences = (trace("order-in-all", earlier=earlier, later=later) for earlier, later in orders)
    return parts.section("Orders that hold in every tree", parts.bullets(sentences, most))
