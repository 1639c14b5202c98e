"""The appendix, for the bioinformatician who must vouch for the first page."""

from collections.abc import Sequence
from dataclasses import replace

from regraft.base.version import VERSION
from regraft.findings.cautions import without_advice
from regraft.render.cells import shortened
from regraft.render.distances import shown_distances, shown_measures
from regraft.render.pages.comparison import pictures
from regraft.render.pages.comparison.tables import clone_tables, shares_by_sample
from regraft.render.pages.comparison.writer import Request, Writer
from regraft.render.pages.parts import section
from regraft.render.report.model import (
    Badge,
    Block,
    Heading,
    Item,
    Items,
    Paragraph,
    Span,
    Table,
    Text,
)
from regraft.results.agreement import Agreement
from regraft.results.comparison import Comparison, options_of
from regraft.results.headline import step_of
from regraft.results.naming import own_name
from regraft.results.rearrangement import RearrangementResult
from regraft.wording.history import record
from regraft.wording.phrases import ORDINAL, counted, listed

_MOST_EDITS = 200
_MOST_REASONS = 25
_MOST_ALTERNATIVES = 5
_MOST_CHARACTERS = 1_200
_LONGEST_LABEL = 200
_ON_EDITS = (
    "A shortest list may also touch mutations on which the trees agree, and others may be just as "
    "short. “TP53 +2” is a unit: labels that share a clone in both trees, and count as one."
)
_FULL_RESULT = (
    "The full result",
    "in the HTML report, or from “regraft compare --json”; “regraft verify” checks it",
)


def appendix(request: Request, writer: Writer, named: Sequence[str]) -> list[Block]:
    """`named` are the mutations that the pages before it name."""
    comparison = request.comparison
    # The paper's traces explain the trees without strays, which are the trees if there are none.
    explained = replace(request, comparison=comparison.structure.comparison)
    scope = " without the strays" if comparison.has_strays else ""
    return [
        Heading(1, "Appendix for the bioinformatician"),
        Paragraph(_which_is_which(request, writer)),
        *_advice(request, writer),
        *_distances(comparison, writer),
        *clone_tables(request, writer),
        *_differences(request, writer),
        *_agreement(comparison, writer),
        *shares_by_sample(request, writer),
        *_edits(explained, writer, scope),
        *_edits_of_scatter(comparison, writer),
        *_full_names(named, writer),
        *_preparation(request, writer),
        *_permutation(explained.comparison, writer, scope),
        *_steps(explained, writer, scope),
        *_provenance(request, writer),
    ]


def _advice(request: Request, writer: Writer) -> list[Block]:
    """The options that would settle the cautions, which page one leaves out."""
    findings, lines = request.findings, []
    for caution in (*findings.warnings, *findings.cautions):
        if without_advice(caution) != caution:
            step = step_of(request.comparison.headline, caution)
            lines.append(f"{caution} {step}" if step else str(caution))
    return section("To settle the cautions", _listing(lines, writer))


def _differences(request: Request, writer: Writer) -> list[Block]:
    """Those of which page one has left out a tie, or a crowd of other mutations."""
    if request.findings.clones:
        return []
    fuller = [
        one.in_words
        for one in request.findings.exceptions(_MOST_REASONS)
        if one.tie or one.in_words.evidence["places"] != [one.a.evidence, one.b.evidence]
    ]
    items = [Item(writer.finding(one)) for one in fuller]
    return section("Differences in full", [Items(items)] if items else [])


def _edits_of_scatter(comparison: Comparison, writer: Writer) -> list[Block]:
    if not comparison.has_strays:
        return []
    result = comparison.rearrangement
    blocks = _listing([edit.sentence for edit in result.edits], writer)
    return section("Edits with the strays", blocks + _alternatives(result, writer))


def _alternatives(result: RearrangementResult, writer: Writer) -> list[Block]:
    if not (result.edits and (found := result.alternatives)):
        return []
    others = [" ".join(edit.sentence for edit in script.edits) for script in found.scripts]
    return [Paragraph(writer.text(found.summary)), *_listing(others, writer, _MOST_ALTERNATIVES)]


def _which_is_which(request: Request, writer: Writer) -> Text:
    first, second = map(writer.tree, request.findings.trees)
    return Span("Here the first tree is "), first, Span(", and the second is "), second, Span(".")


def _agreement(comparison: Comparison, writer: Writer) -> list[Block]:
    agreement = comparison.agreement
    if comparison.has_strays:
        strays = _labels("", comparison.structure.strays, writer)
        return [Heading(2, "Strays", "mutations that are assigned to another clone"), strays]
    if not agreement.exceptions:
        return []
    note = "a smallest set" if agreement.exact else "a set, not proved to be a smallest,"
    lists = {
        "Exceptions: ": agreement.exceptions,
        "In every smallest set: ": agreement.certain,
        "In some smallest sets, but not all: ": agreement.tied,
    }
    if agreement.certain == agreement.exceptions:
        lists = {"The only such set: ": agreement.certain}
    paragraphs = (_labels(start, labels, writer) for start, labels in lists.items() if labels)
    return [Heading(2, "Exceptions", f"{note} without which no two are in conflict"), *paragraphs]


def _full_names(named: Sequence[str], writer: Writer) -> list[Block]:
    shown = {label: writer.name(label).text for label in named}
    lines = sorted(
        f"{name}: {label}" for label, name in shown.items() if name != writer.plain(label)
    )
    listing = _listing(lines, writer, _MOST_EDITS)
    return [Heading(2, "Names that were shortened"), *listing] if lines else []


def _distances(comparison: Comparison, writer: Writer) -> list[Block]:
    result = comparison.rearrangement
    rows = [
        *(
            (f"{name} distance", value)
            for name, value in shown_distances(comparison, every=True).items()
        ),
        ("Agreement", _agreed(comparison.agreement)),
        ("Lower bound", f"{result.lower_bound:,}"),
        ("Four-step approximation", f"{comparison.approximation.size:,}"),
        *shown_measures(comparison.measures or {}).items(),
    ]
    bounds = [result.bound] if result.bound == result.witness else [result.bound, result.witness]
    return [Heading(2, "Distances and bounds"), Table(rows), *_listing(bounds, writer)]


def _agreed(agreement: Agreement) -> str:
    most = "" if agreement.agreed == agreement.upper_bound else f" to {agreement.upper_bound:,}"
    return f"{agreement.agreed:,}{most} of {agreement.shared:,} shared labels"


def _edits(request: Request, writer: Writer, scope: str) -> list[Block]:
    result = request.comparison.rearrangement
    blocks: list[Block] = []
    if edits := result.edits:
        items = [Item(writer.text(one.sentence), (Badge.of(one),)) for one in edits[:_MOST_EDITS]]
        note = "applied in this order to the first tree, as prepared"
        blocks += [Heading(2, f"Edits{scope}", note), Paragraph(writer.text(_ON_EDITS), small=True)]
        blocks += [
            Items(items + _rest(len(edits) - len(items))),
            *pictures.of_edits(request, writer),
        ]
    blocks += _alternatives(result, writer)
    note = "neither relabelled nor moved"
    return [
        *blocks,
        Heading(2, f"Conserved labels{scope}", note),
        _labels("", result.conserved, writer),
    ]


def _preparation(request: Request, writer: Writer) -> list[Block]:
    comparison, preparation = request.comparison, request.comparison.preparation
    notes = [note for note in preparation.notes if note not in request.findings.cautions]
    if not notes:
        return []
    blocks: list[Block] = [Heading(2, "How the trees were read and prepared")]
    blocks += _listing(notes, writer, len(notes))
    for side, labels in (("a", preparation.only_in_a), ("b", preparation.only_in_b)):
        if labels:
            blocks.append(_labels(f"Only in the {ORDINAL[side]} tree: ", labels, writer))
    touched = {unit for edit in comparison.structure.edits for unit in edit.labels}
    units = [name for name, labels in preparation.units.items() if len(labels) > 1]
    units.sort(key=lambda name: name not in touched)
    members = [f"{name}: {_first_few(preparation.units[name], 240)}" for name in units]
    return blocks + ([Heading(2, "Units"), *_listing(members, writer)] if units else [])


def _permutation(comparison: Comparison, writer: Writer, scope: str) -> list[Block]:
    permutation = comparison.permutation.least or comparison.permutation
    blocks: list[Block] = [Heading(2, f"Permutation distance{scope}")]
    blocks.append(Paragraph(writer.text(permutation.summary)))
    if permutation.distance:
        blocks.append(_labels("Conserved: ", permutation.conserved, writer))
        blocks += _listing(list(permutation.not_conserved.values()), writer)
    return blocks


def _steps(request: Request, writer: Writer, scope: str) -> list[Block]:
    comparison = request.comparison
    if not comparison.approximation.size:
        return []
    note = "the approximation of Bernardini, Bonizzoni and Gawrychowski (2020)"
    blocks: list[Block] = [Heading(2, f"The four steps{scope}", note)]
    for step in comparison.approximation.steps:
        blocks += [Heading(3, f"Step {step.step}"), Paragraph(writer.text(step.summary))]
        if step.size:
            blocks += _listing([cut.reason for cut in step.cuts] or step.details, writer)
            blocks += pictures.after_step(request, writer, step.step)
    return blocks


def _provenance(request: Request, writer: Writer) -> list[Block]:
    comparison = request.comparison
    rows = [("Case", request.case_id)]
    for side, tree, name in zip(
        "ab", (comparison.a, comparison.b), request.findings.trees, strict=True
    ):
        which = f"{ORDINAL[side].capitalize()} tree"
        size = f"{counted(len(tree), 'node')}, {counted(len(tree.label_set), 'label')}"
        source = [
            tree.file or "not read from a file",
            (own := own_name(tree)) and f"named {own}",
            tree.format and f"format {tree.format}",
        ]
        rows += [
            (which, ", ".join(filter(None, [name, size]))),
            (f"{which}'s source", ", ".join(filter(None, source))),
            (f"{which}'s SHA-256", tree.source.sha256 if tree.source else None),
            (f"{which}'s record", record(tree, _MOST_EDITS) if tree.history else None),
        ]
    options = options_of(comparison).to_dict()
    rows += [
        ("Version", f"regraft {VERSION}"),
        ("Method", options["method"]),
        ("Time limit", "none" if options["time_limit"] is None else f"{options['time_limit']:g} s"),
        ("Match", options["match"]),
        ("Strict", "yes" if options["strict"] else "no"),
        ("Highlighted", ", ".join(request.findings.genes)),
    ]
    table = [(key, writer.plain(value)) for key, value in rows if value]
    return [Heading(2, "Inputs, version and options"), Table([*table, _FULL_RESULT])]


def _listing(things: Sequence[object], writer: Writer, most: int = _MOST_REASONS) -> list[Block]:
    items = [Item(writer.text(thing)) for thing in things[:most]]
    return [Items(items + _rest(len(things) - len(items)))] if items else []


def _rest(count: int) -> list[Item]:
    return [Item((Span(f"… and {count:,} more, in the full result."),))] if count else []


def _labels(start: str, labels: Sequence[str], writer: Writer) -> Paragraph:
    return Paragraph(writer.text(f"{start}{_first_few(labels, _MOST_CHARACTERS) or 'none'}."))


def _first_few(labels: Sequence[str], characters: int) -> str:
    shown = []
    for label in labels:
        shown.append(shortened(label, _LONGEST_LABEL))
        characters -= len(shown[-1]) + len(", ")
        if characters < 0:
            break
    return listed(shown, len(shown), total=len(labels))
