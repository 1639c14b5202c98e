"""The questions on two trees."""

from dataclasses import replace

from regraft.base.budget import Budget
from regraft.base.errors import RegraftError
from regraft.findings import Findings
from regraft.findings.highlights import Placing
from regraft.many.usual import usual_distance
from regraft.measures.companions import companion_measures
from regraft.model.genes import labels_meant
from regraft.model.shares import ONLY_SAMPLE
from regraft.prepare.spelling import genes_in, labels_in
from regraft.render.topics import trees
from regraft.render.topics.naming import clone_meant, how_taken, one_meant
from regraft.render.topics.parts import (
    Explanation,
    Groups,
    Item,
    Query,
    Topic,
    listing,
    meaning,
)
from regraft.results.agreement import agreement_on
from regraft.results.clone_names import name_clone
from regraft.results.comparison import Comparison, prepared_of
from regraft.results.summary import summary_of
from regraft.wording.clones import clone_title
from regraft.wording.trace import Trace, trace

_MOST_PLACINGS = 5
_LABELS_A_LINE = 4
_UNSURE = ("not-proved", "order-assumed")
_SHARE_FOR_THE_SHUFFLES = 0.8


def groups_of(comparison: Comparison) -> Groups:
    return {"the first tree": [comparison.a], "the second tree": [comparison.b]}


def findings_of(comparison: Comparison, question: Query) -> Findings:
    return Findings(comparison, question.highlight, question.tree_names, question.clonal)


def summary(comparison: Comparison, question: Query) -> Trace:
    """A highlighted gene that only one tree has changes the headline."""
    if not (question.highlight or any(question.tree_names)):
        return summary_of(comparison)
    findings = findings_of(comparison, question)
    warnings = zip(comparison.headline.warnings, findings.warnings, strict=True)
    named = [by_name if one.code == "clones-blurred" else one for one, by_name in warnings]
    return trees.joined(findings.verdict, *findings.key_points, *findings.counts, *named)


def beside_the_summary(comparison: Comparison, question: Query) -> list[Item]:
    """What page one also says: of the genes asked about, of edits, and of what is clonal."""
    findings = findings_of(comparison, question)
    has_shares = comparison.a.samples or comparison.b.samples
    return [
        *findings.records,
        *filter(None, [findings.absent]),
        *map(_placed, findings.highlights),
        *(findings.clonal if has_shares else []),
        *findings.losses,
        *filter(None, [findings.weights]),
    ]


def _findings(comparison: Comparison, question: Query) -> Explanation:
    findings = findings_of(comparison, question)
    # What must be said comes before the lists that may run over many pages.
    items: list[Item] = [*findings.key_points, *({"Warning": x} for x in findings.warnings)]
    items += [findings.extent, *findings.counts_of_changes, findings.disclaimer]
    items += [{"Caution": one} for one in findings.cautions]
    items += filter(None, [findings.absent])
    items += [*map(_placed, findings.highlights), *findings.clonal]
    items += filter(None, [findings.weights])
    if not (findings.clones and findings.clones.are_few_moved):  # else they lead
        items += _disagreements(findings)
    items += [{"Agreement": one} for one in findings.agreements]
    items += [{"No conflict, but": one} for one in findings.refinements]
    return Explanation(items, findings.verdict)


def _disagreements(findings: Findings) -> list[Item]:
    told = findings.exceptions()
    items: list[Item] = [
        {"Disagreement": one.in_words} | ({"cells touched": one.cells} if one.cells else {})
        for one in told
    ]
    if untold := findings.difference_count - len(told):
        more = "structure" if findings.clones else "exceptions"
        items.append(f"{untold:,} smaller ones are not told; about={more} lists them all.")
    return items


def _label(comparison: Comparison, question: Query) -> Explanation:
    """A conserved label may still follow other mutations, so its place is given too."""
    label, both = question.label or "", [comparison.a, comparison.b]
    try:
        comparison.why(label)
    except RegraftError:
        if clone_meant(label, both):
            return _clone(comparison, question)
        label = one_meant(label, both).name
    placings = Findings(comparison, [label], question.tree_names, question.clonal).highlights
    # A label may also be the gene of others, which are then not meant.
    placings = [x for x in placings if x.label == label] or placings[:_MOST_PLACINGS]
    lead, *fate = _fate(comparison, label, question)
    places: list[Item] = list(map(_placed, placings))
    for where, (tree,) in groups_of(comparison).items():
        places += trees.shares_by_sample(where, tree, [x.label for x in placings])
    taken = how_taken(one_meant(label, both), both) if label.isdigit() else []
    assert isinstance(lead, Trace)
    return Explanation([*taken, *fate, *places, *_unsure(comparison)], lead)


def _fate(comparison: Comparison, label: str, question: Query) -> list[Item]:
    """Where there are strays, the full script says little of a label, and the structure's leads."""
    traces = comparison.why(label)
    both = [comparison.a, comparison.b]
    meant = labels_meant(label, labels_in(both), genes_in(both))
    if comparison.has_strays and meant and question.about in (None, "label", "structure", "strays"):
        strays = set(comparison.structure.strays)
        return [_fate_of_its_clone(comparison, one, one in strays) for one in meant]
    named = {one.evidence.get("edit") for one in traces}
    named |= {number for one in traces for number in one.evidence.get("edits", ())}
    edits = [edit for edit in comparison.rearrangement.edits if edit.number in named]
    if question.about == "permutation" and not comparison.permutation.defined:
        traces = [*traces, comparison.permutation.summary]
    return [*traces, *edits]


def _fate_of_its_clone(comparison: Comparison, label: str, is_stray: bool) -> Trace:
    if is_stray:
        return trace("topic-stray", label=label)
    fate = comparison.why(label)[0]
    if fate.code == "fate-set-aside":
        return fate
    prepared = prepared_of(comparison)
    unit = prepared.names[prepared.unit_of[label]] if label in prepared.unit_of else label
    said = trace("topic-without-strays", label=label, unit=unit)
    main = comparison.structure.comparison
    return trees.joined(said, main.why(label)[0])


def _unsure(comparison: Comparison) -> list[Trace]:
    if comparison.has_strays:  # then the fate that is told is in the structure's script
        comparison = comparison.structure.comparison
    found = [caveat for caveat in comparison.caveats if caveat.code in _UNSURE]
    alternatives = comparison.rearrangement.alternatives
    if alternatives and alternatives.unique != "yes":
        found.append(alternatives.summary)
    return found


def _clone(comparison: Comparison, question: Query) -> Explanation:
    """Its row in each tree; and the fate of its labels, if it holds the same in both."""
    said, labels, rows = trees.labels_asked(groups_of(comparison), question)
    if said[0].code != "topic-clone-holds" or not labels:
        return Explanation(rows, said[0])
    own = _label(comparison, replace(question, label=labels[0]))
    assert isinstance(own.summary, Trace)
    return Explanation([*rows, *own.items], trees.joined(*said, own.summary))


def _placed(placing: Placing) -> Item:
    label, a, b, disputed = placing
    key = "not compared" if disputed.code == "finding-not-compared" else "conflict"
    return {"Mutation": label, "first tree": a, "second tree": b, key: disputed}


def _step(comparison: Comparison, question: Query) -> Explanation:
    step = comparison.approximation.steps[(question.step or 1) - 1]
    return Explanation([*(cut.reason for cut in step.cuts), *step.details], step.summary)


def _bound(comparison: Comparison) -> list[Trace]:
    result = comparison.rearrangement
    return [result.bound] if result.bound is result.witness else [result.bound, result.witness]


def _alternatives(comparison: Comparison, question: Query) -> Explanation:
    if not (question.is_continued and comparison.rearrangement.alternatives):
        most, seconds = question.alternatives, question.time_limit
        comparison = comparison.with_alternatives(most, time_limit=seconds)
    found = comparison.rearrangement.alternatives
    assert found
    items = [
        {f"Alternative {number}, edit {edit.number}/{len(script.edits)}": edit.trace}
        for number, script in enumerate([*found.scripts, *found.other_orders], start=1)
        for edit in script.edits
    ]
    return Explanation(items, found.summary, comparison)


def _structure(comparison: Comparison, question: Query) -> Explanation:
    """Each clone that moved or is regrouped, and then the table of clone against clone."""
    structure = comparison.structure
    if not comparison.has_strays:
        said = trees.joined(trace("topic-no-strays"), summary(comparison, question))
        return Explanation(structure.edits, said)
    findings = findings_of(comparison, question)
    items: list[Item] = []
    if clones := findings.clones:
        items += [*map(clones.in_words, clones.moved), *clones.regrouped]
    names = _clone_titles(comparison, findings)
    items += [
        {"first tree": names[0][cell.a], "second tree": names[1][cell.b]}
        | {"mutations in both" if cell.main else "strays": cell.size}
        for cell in structure.overlaps
    ]
    return Explanation(items)


def _clone_titles(comparison: Comparison, findings: Findings) -> list[dict[int, str]]:
    """For each tree, what the findings call its nodes that have shared labels."""
    account, found = findings.clones, []
    for side, tree in enumerate([comparison.a, comparison.b]):
        nodes = comparison.structure.stray_shares["ab"[side]]
        named = {x: account.clone(side, x) if account else name_clone(tree, x) for x in nodes}
        found.append({node: clone_title(name) for node, name in named.items()})
    return found


def _clones(comparison: Comparison, question: Query) -> Explanation:
    titles = (
        _clone_titles(comparison, findings_of(comparison, question))
        if comparison.has_strays
        else ()
    )
    return trees.clones(groups_of(comparison), question, titles)


def _cells(comparison: Comparison, question: Query) -> Explanation:
    findings, cells = findings_of(comparison, question), comparison.cells
    if cells.largest is None:
        return Explanation([], trace("topic-no-shares"))
    items: list[Item] = [*findings.notable, *findings.further_notable, *findings.clonal]
    for name, side in ("first tree", cells.a), ("second tree", cells.b):
        for sample, share in zip(side.samples, side.disputed, strict=True) if side else ():
            which = {} if sample == ONLY_SAMPLE else {"sample": sample}
            items.append({"tree": name, **which, "disputed share of cells": share})
    disputed = [one for one in findings.story if one.code == "disputed-cells"]
    said = disputed or [trace("topic-none-disputed")]
    return Explanation(items, trees.joined(*said, trace("topic-disputed-key")))


def _chance(comparison: Comparison, question: Query) -> Explanation:
    posterior, budget = question.posterior(), Budget(question.time_limit)
    seconds = _SHARE_FOR_THE_SHUFFLES * budget.remaining if posterior else budget.remaining
    found = comparison.with_chance(time_limit=seconds)
    assert found._chance
    usual = usual_distance(posterior, budget) if len(posterior) > 2 else None
    said = [found._chance.summary, *([usual.trace] if usual else [])]
    return Explanation([trace("topic-chance-key")], trees.joined(*said), found)


def _agreement(comparison: Comparison) -> list[Trace]:
    agreement = comparison.agreement
    named = dict.fromkeys([*agreement.certain, *agreement.exceptions, *agreement.tied])
    return [agreement_on(agreement, label) for label in named]


def _permutation_summary(comparison: Comparison) -> Trace:
    result = comparison.permutation
    if result.least is None or result.least.distance == result.distance:
        return (result.least or result).summary
    return trees.joined(result.least.summary, trace("topic-other-orders"))


def _permutation(comparison: Comparison, _: Query) -> Explanation:
    result = comparison.permutation
    items = [
        {"label": label, "becomes": new, "why": result.not_conserved[label]}
        for label, new in result.permutation.items()
    ]
    return Explanation(items, _permutation_summary(comparison))


def _permutation_conserved(comparison: Comparison, _: Query) -> Explanation:
    return Explanation(comparison.permutation.conserved, _permutation_summary(comparison))


def _measures(comparison: Comparison) -> list[Item]:
    values = comparison.measures or companion_measures(comparison.a, comparison.b)
    return [
        {name: "undefined, or not proved" if value is None else value, "this is": meaning(name)}
        for name, value in values.items()
    ]


def _units(comparison: Comparison) -> list[Item]:
    return [
        {"unit": unit, "labels": held[at : at + _LABELS_A_LINE]}
        for unit, held in comparison.preparation.units.items()
        for at in range(0, len(held), _LABELS_A_LINE)
    ]


def _respellings(comparison: Comparison) -> list[Item]:
    return [{"label": old, "may be": new} for old, new in comparison.headline.rename.items()]


TOPICS: dict[str, Topic] = {
    "findings": _findings,
    "label": _label,
    "step": _step,
    "structure": _structure,
    "clones": _clones,
    "strays": listing(lambda comparison: comparison.structure.strays),
    "cells": _cells,
    "chance": _chance,
    "bound": listing(_bound),
    "alternatives": _alternatives,
    "agreement": listing(_agreement),
    "exceptions": listing(lambda comparison: comparison.agreement.exceptions),
    "certain": listing(lambda comparison: comparison.agreement.certain),
    "respellings": listing(_respellings),
    "measures": listing(_measures),
    "edits": listing(lambda comparison: comparison.rearrangement.edits),
    "conserved": listing(lambda comparison: comparison.rearrangement.conserved),
    "permutation": _permutation,
    "permutation_conserved": _permutation_conserved,
    "only_in_a": listing(lambda comparison: comparison.preparation.only_in_a),
    "only_in_b": listing(lambda comparison: comparison.preparation.only_in_b),
    "units": listing(_units),
    "caveats": listing(lambda comparison: comparison.caveats),
    "notes": listing(lambda comparison: comparison.preparation.notes),
}
