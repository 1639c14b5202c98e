"""What a clinician should know before relying on a comparison, beside the headline's warnings."""

from regraft.model.genes import gene_event, gene_of
from regraft.prepare.spelling import genes_in
from regraft.results import naming
from regraft.results.comparison import Comparison
from regraft.results.positions import Positions
from regraft.results.summary import further_caveats
from regraft.wording.history import record
from regraft.wording.trace import Trace, trace

_MOST_PAIRS = 2
_ON_SHARES = ("shares-exceed", "prevalence-unused")
_UNPLACED = ("garbage-left-out", "absent-mutations", "clusters-left-out")


def cautions(comparison: Comparison, positions: Positions, trees: list[str]) -> list[Trace]:
    prepared, caveats = positions.prepared, further_caveats(comparison)
    notes = {note.code: note.evidence for note in prepared.notes}
    found = records(comparison, trees)
    found += [note for note in comparison.preparation.notes if note.code in ("renamed", "matched")]
    if naming.set_aside(prepared):
        groups = [
            positions.named(sorted(side.set_aside, key=prepared.mutations.__contains__))
            for side in prepared.sides.values()
        ]
        kinds = naming.tallies(prepared)[1]
        found.append(trace("caution-set-aside", groups=groups, trees=trees, kinds=kinds))
    found += [caveat for caveat in caveats if caveat.code == "respelling"]
    told = {label for pair in comparison.headline.rename.items() for label in pair}
    alike = [pair for pair in naming.near_misses(prepared) if told.isdisjoint(pair)]
    variants = _of_one_gene(positions, told)
    alike = [pair for pair in alike if pair not in variants]
    for code, pairs in (("caution-spelling", alike), ("caution-same-gene", variants)):
        if pairs:
            pairs.sort(key=positions.wanted.isdisjoint)
            named = [[positions.named([label]) for label in pair] for pair in pairs[:_MOST_PAIRS]]
            found.append(trace(code, pairs=named, more=len(pairs) > _MOST_PAIRS))
    if "losses" in notes:
        found.append(trace("caution-losses"))
    if "copies-paired" in notes:
        repeated = positions.named(notes["copies-paired"]["labels"])
        repeated["count"] = notes["copies-paired"]["count"]
        pairing = prepared.pairing if comparison.agreement.exceptions else "sole"
        found.append(trace("caution-copies", subject=repeated, pairing=pairing))
    return found + _on_reading(caveats, trees)


def records(comparison: Comparison, trees: list[str]) -> list[Trace]:
    return [
        trace("caution-changed", trees=[name], record=record(tree))
        for name, tree in zip(trees, (comparison.a, comparison.b), strict=True)
        if tree.history
    ]


def by_name(warning: Trace, trees: list[str]) -> Trace:
    """The same warning, with no "first tree" or "second tree" in it."""
    if warning.code == "clones-blurred":
        return trace("clones-blurred", **warning.evidence | {"trees": trees})
    if warning.code != "reading":
        return warning
    note = warning.evidence
    named = _named(note["trees"], trees)
    return trace("caution-assumed", trees=named, code=note["code"], evidence=note["evidence"])


def without_advice(caution: Trace) -> Trace:
    """The same, without the options that would settle it."""
    if caution.code not in ("respelling", "cluster-numbers", "genes-differ"):
        return caution
    return Trace(caution.code, {**caution.evidence, "advise": False})


def _named(sides: list[str], trees: list[str]) -> list[str]:
    return [trees["ab".index(side)] for side in sides]


def _of_one_gene(positions: Positions, told: set[str]) -> list[list[str]]:
    """For each gene of which both trees have a mutation that the other lacks, one such pair."""
    prepared = positions.prepared
    if not all(side.set_aside for side in prepared.sides.values()):
        return []
    genes = genes_in(side.tree for side in prepared.sides.values())
    first, second = (
        {
            gene.casefold(): label
            for label in reversed(side.set_aside)
            if label not in told and label not in prepared.mutations
            if (gene := gene_of(label, genes)) and gene_event(label, genes) == gene
        }
        for side in prepared.sides.values()
    )
    return [[first[gene], second[gene]] for gene in sorted(first.keys() & second.keys())]


def _on_reading(caveats: list[Trace], trees: list[str]) -> list[Trace]:
    readings = [note.evidence for note in caveats if note.code == "reading"]
    found = [
        trace(
            "caution-unplaced",
            trees=_named(note["trees"], trees),
            count=note["evidence"]["mutations"],
        )
        for note in readings
        if note["code"] in _UNPLACED
    ]
    found += [by_name(x, trees) for x in caveats if x.evidence.get("code") in _ON_SHARES]
    codes = {note["code"] for note in readings}
    if "clone-numbers" in codes:
        found.append(trace("caution-numbers"))
    if codes - {"clone-numbers", "names-found", "matrix-read", *_UNPLACED, *_ON_SHARES}:
        found.append(trace("caution-reading"))
    return found
