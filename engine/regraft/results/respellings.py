"""What a comparison would give if labels that look like one mutation were matched."""

from collections import defaultdict
from typing import TYPE_CHECKING

from regraft.model.genes import gene_events, variant_key
from regraft.model.tree import Tree
from regraft.prepare import Prepared, prepare
from regraft.prepare.spelling import genes_in, labels_in
from regraft.prepare.spelling_guesses import Respelling, likely_respellings
from regraft.results.positions import Positions
from regraft.search.agreement import agreed_range
from regraft.wording.trace import Trace, trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

_SECONDS = 1.0
_SAMPLE = 10


def respellings_of(prepared: Prepared) -> list[Respelling]:
    """The likely respellings among the mutations that only one tree has."""
    a, b = prepared.sides["a"], prepared.sides["b"]
    if not (a.set_aside and b.set_aside):
        return []
    first, second = (
        [
            mutation
            for mutation in dict.fromkeys(prepared.mutations.get(x, x) for x in side.set_aside)
            if mutation not in other.tree.label_set
        ]
        for side, other in ((a, b), (b, a))
    )
    return likely_respellings(first, second, genes_in([a.tree, b.tree]))


def if_matched(comparison: "Comparison", pairs: list[Respelling]) -> Trace:
    """The pairs, and what matching them changes: `changes` is empty if nothing that matters."""
    from regraft.results.pairwise import compare_prepared

    prepared = prepare(comparison.a, comparison.b, rename={pair.b: pair.a for pair in pairs})
    budget = comparison._budget(_SECONDS)
    # The four steps settle the verdict. Only the pairing of repeats needs the search.
    then = compare_prepared(prepared, budget, "auto" if prepared.repeats else "four-step")
    prepared = then._prepared
    agreed, most = agreed_range(prepared, budget)

    positions = Positions(prepared)
    matched = {pair.a for pair in pairs}
    on_trunks = {
        label: sum(tree.on_trunk[tree.node_with[label]] for tree in (positions.a, positions.b))
        for label in prepared.unit_of
        if prepared.mutations.get(label, label) in matched
    }
    exceptions = len(comparison.agreement.exceptions)
    changes = {
        "verdict": then.verdict != comparison.verdict,
        "exceptions": prepared.shared - most > exceptions,
        "trunk": any(on_trunks.values()),
    }
    shown = sorted(pairs, key=lambda pair: not on_trunks.get(pair.a))[:_SAMPLE]
    return trace(
        "respelling",
        pairs=[[positions.named([pair.a]), positions.named([pair.b])] for pair in shown],
        count=len(pairs),
        match=_match_that_joins(pairs, [comparison.a, comparison.b]),
        changes=[name for name, changed in changes.items() if changed],
        then={
            "outcome": then.verdict,
            "proved": bool(then.rearrangement.lower_bound) or then.verdict != "conflict",
            "agreeing": [agreed, most],
            "compared": prepared.shared,
            "on_both_trunks": positions.named([x for x, count in on_trunks.items() if count == 2]),
            "on_one_trunk": positions.named([x for x, count in on_trunks.items() if count == 1]),
        },
    )


def _match_that_joins(pairs: list[Respelling], trees: list[Tree]) -> str | None:
    """The `match` that joins these pairs and nothing else, so that it gives what is foretold."""
    if all(pair.reason == "notation" for pair in pairs):
        return "variant"
    events = gene_events([tree.label_set for tree in trees], genes_in(trees))
    alike = defaultdict[str, set[str]](set)
    for label in labels_in(trees):
        alike[(events.get(label) or variant_key(label)).casefold()].add(label)
    joined = {frozenset(labels) for labels in alike.values() if len(labels) > 1}
    return "gene" if joined == {frozenset((a, b)) for a, b, _ in pairs} else None
