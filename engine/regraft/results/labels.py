"""The answer to "what happened to this label, and why?"."""

from regraft.base.errors import RegraftError, quoted
from regraft.model.genes import gene_event, hint, labels_meant
from regraft.prepare import Prepared
from regraft.prepare.spelling import genes_in, labels_in
from regraft.results.agreement import Agreement, agreement_on
from regraft.results.permutation import PermutationResult
from regraft.results.rearrangement import RearrangementResult
from regraft.wording.trace import Trace, trace

_SAMPLE = 10


def why(
    label: str,
    prepared: Prepared,
    script: RearrangementResult,
    permutation: PermutationResult,
    agreement: Agreement,
) -> list[Trace]:
    """A gene answers for each of its mutations, and a mutation for its losses and copies."""
    trees = [side.tree for side in prepared.sides.values()]
    meant = [label]
    if not any(label in names for names in (prepared.index, prepared.unit_of, prepared.mutations)):
        by_gene = any(x.code == "matched" and x.evidence["match"] == "gene" for x in prepared.notes)
        known, genes = labels_in(trees), genes_in(trees)
        meant = labels_meant(label, known, genes)
        if by_gene and not meant:  # it may be the label as the file has it
            meant = labels_meant(gene_event(label, genes) or label, known)
    names = [
        name
        for one in sorted(meant, key=lambda label: label not in prepared.unit_of)
        for name in (one, *(x for x, mutation in prepared.mutations.items() if mutation == one))
    ]
    traces = [found for name in names for found in _about(name, prepared, script, permutation)]
    if not traces:
        raise RegraftError(
            f"Neither tree has the label {quoted(label)}. {hint(label, labels_in(trees))}"
        )
    # A unit of several labels has a name of its own, and a mutation-free root is no label.
    shared = (
        x for x in names if x in prepared.unit_of or prepared.grouped.get(prepared.index.get(x, -1))
    )
    return traces + [agreement_on(agreement, name) for name in shared]


def _about(
    label: str, prepared: Prepared, script: RearrangementResult, permutation: PermutationResult
) -> list[Trace]:
    unit = prepared.index.get(label, prepared.unit_of.get(label))
    if unit is None:
        return [
            trace("fate-set-aside", label=label, tree=name)
            for name, side in prepared.sides.items()
            if label in side.set_aside
        ]
    name, labels = prepared.names[unit], prepared.labels_of(unit)
    traces = [script.fate(name)]
    if len(labels) > 1:
        traces.append(trace("unit", unit=name, labels=list(labels[:_SAMPLE]), count=len(labels)))
    if permutation.defined and permutation.distance:
        traces.append(permutation.not_conserved.get(name) or trace("permutation-keeps", label=name))
    return traces
