"""compare_many's consensus tree, and the backbone that it and the usual answer both have."""

from collections.abc import Callable, Sequence

from regraft import RegraftError, Tree
from regraft.api.consensus import Backbone, Consensus, consensus
from regraft.model.genes import label_meant
from regraft.prepare.spelling import genes_in
from regraft.render.pages.consensus import clone_namer
from regraft.wording.trace import trace
from regraft_server import uris
from regraft_server.tools.edit import tree_text
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, Portion, ask, fitted, text_part, traces_part
from regraft_server.worker.lines import Item, clipped, line, meaning, rounded


def consensus_answer(call: Call, trees: Sequence[Tree], names: Sequence[str]) -> Answer:
    measure = call["consensus"] or "parent-child"
    if call["reference"] or call["measure"] not in ("rearrangement", measure):
        raise RegraftError(
            "A consensus takes no reference, and has its own measure. Leave out reference and "
            'measure, and give consensus="parent-child" or "ancestor-descendant".'
        )
    result = consensus(
        trees,
        measure,
        share=1.0 if call["share"] is None else call["share"],
        tree_names=names,
        rename=call["rename"],
        match=call["match"],
        time_limit=call["time_limit"],
    )
    answer = {
        "summary": line(result.summary),
        "handle": call.keep(uris.CONSENSUS, result),
        "measure": measure,
        "meaning": meaning(measure),
        "trees": len(trees),
        "consensus": {
            "handle": call.keep(uris.TREES, [result.tree]),
            "cost": result.cost,
            "lower_bound": result.lower_bound,
            "exact": result.exact,
            "central_name": clipped(result.central_name),
            "central_cost": result.central_cost,
        },
        "backbone": {"summary": line(result.backbone.summary)}
        | backbone_core(call, result.backbone),
    }
    parts = [
        traces_part("notes", result.notes, share=0.6),
        tree_part("consensus", result.tree),
        Portion("consensus.edges", _edges(result), ask("edges"), share=0.5),
        *backbone_parts(result.backbone),
    ]
    return fitted(answer, parts, call["max_bytes"])


def tree_part(key: str, tree: Tree) -> Portion:
    get = f"render_comparison with {key}.handle and save_as=tree.nwk"
    return text_part(f"{key}.text", tree_text(tree)[1], get)


def backbone_core(call: Call, backbone: Backbone) -> Answer:
    return {
        "agreed": backbone.agreed,
        "upper_bound": backbone.upper_bound,
        "exact": backbone.exact,
        **({"handle": call.keep(uris.TREES, [backbone.tree])} if backbone.tree else {}),
    }


def backbone_parts(backbone: Backbone) -> list[Portion]:
    return [tree_part("backbone", backbone.tree)] if backbone.tree else []


def backbone_lines(backbone: Backbone) -> list[Item]:
    return [backbone.summary, *({"left out": label} for label in backbone.left_out)]


def order_lines(backbone: Backbone) -> list[Item]:
    return [trace("order-in-all", earlier=[*x], later=[*y]) for x, y in backbone.orders]


def edge_above(result: Consensus, typed: str) -> list[Answer]:
    label = label_meant(typed, result.tree.label_set, genes_in([result.tree]))
    return _edges(result, label)


def _edges(result: Consensus, label: str | None = None) -> list[Answer]:
    named = clone_namer(result.tree)
    return [
        {
            "parent": clipped(named(edge.parent)),
            "child": clipped(named(edge.child)),
            "support": rounded(edge.support),
            "order_support": rounded(edge.order_support),
        }
        for edge in result.edges
        if label is None or label in edge.child
    ]


CONSENSUS_TOPICS: dict[str, Callable[[Consensus], Sequence[Item]]] = {
    "edges": _edges,
    "backbone": lambda result: backbone_lines(result.backbone),
    "orders": lambda result: order_lines(result.backbone),
    "notes": lambda result: result.notes,
}
