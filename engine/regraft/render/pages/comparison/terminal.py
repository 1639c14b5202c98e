"""What the terminal says of a comparison, and in which order."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from regraft.base.printable import printable
from regraft.findings import Findings
from regraft.render.distances import shown_distances, shown_measures
from regraft.render.pages.parts import code, framed, section
from regraft.render.picture.scene_pairs import agreement_scenes, marked_agreement
from regraft.render.report.model import (
    Badge,
    Block,
    Drawing,
    Heading,
    Item,
    Items,
    Paragraph,
    Report,
    Span,
    Table,
    Text,
    Verdict,
)
from regraft.render.terminal.drawing import pair_rows
from regraft.results.comparison import Comparison
from regraft.results.headline import step_of
from regraft.results.script import Edit
from regraft.results.summary import further_caveats
from regraft.wording.phrases import ORDINAL, counted
from regraft.wording.trace import Trace

_MOST_DIFFERENCES = 6
_MOST_EDITS = 30
_MOST_OTHER_EDITS = 10
_MOST_SCRIPTS = 5
_MOST_NOTES = 12
_UNNAMED = "the first tree", "the second"


def terminal_page(
    comparison: Comparison,
    highlight: str | Iterable[str],
    clonal: float,
    names: Sequence[str | None],
    yardsticks: Sequence[Trace],
    *,
    explain: bool,
) -> Report:
    trees = comparison.a, comparison.b
    are_named = any(names) or all(tree.file or tree.name for tree in trees)
    findings = Findings(comparison, highlight, names if are_named else _UNNAMED, clonal)
    lists, has_shares = _Lists(explain), any(tree.samples for tree in trees)
    headings = findings.trees if are_named else ("", "")
    body = [
        drawn_pair(comparison, headings, findings.highlighted, whole=explain),
        *section("Genes you asked about", _genes(findings)),
        *section("Where they disagree", _differences(findings, lists)),
        *section("Other differences", _others(findings, lists)),
        *section("Clonal mutations", _bullets(findings.clonal if has_shares else [])),
        *_edits(comparison, lists),
        *section("Distances", _table(shown_distances(comparison, every=explain))),
        *section("Other measures", _table(shown_measures(comparison.measures or {}))),
        *section("Equally short lists of edits", _alternatives(comparison, lists)),
        *_notes(comparison, findings, lists),
        *(_whole_trace(comparison) if explain else ()),
    ]
    lead = _lead(comparison, findings, yardsticks)
    return framed("", "terminal", lead, body, inputs=[tree.source for tree in trees], notes=[])


def drawn_pair(
    comparison: Comparison, names: Sequence[str], highlighted: Iterable[str], *, whole: bool
) -> Drawing:
    scenes = agreement_scenes(comparison, marked_agreement(comparison), highlighted)
    return Drawing(lambda page: pair_rows(list(scenes.values()), names, page, whole=whole))


@dataclass(frozen=True)
class _Lists:
    """Lists that are cut short, unless all is to be explained."""

    explain: bool

    def limit(self, total: int, most: int) -> int:
        """How many to show. A line that counts one more would save nothing."""
        return total if self.explain or total <= most + 1 else most

    def rest(self, left: int, noun: str) -> list[Block]:
        more = f"… and {counted(left, f'more {noun}')}; --explain lists all."
        return _bullets([more] if left else [])

    def notes(self, sentences: Sequence[object]) -> list[Block]:
        shown = self.limit(len(sentences), _MOST_NOTES)
        return _bullets(sentences[:shown]) + self.rest(len(sentences) - shown, "note")

    def edits(self, edits: Sequence[Edit], most: int) -> list[Block]:
        shown = self.limit(len(edits), most)
        items = [Item(_text(edit.sentence), (Badge.of(edit),)) for edit in edits[:shown]]
        return [Items(items), *self.rest(len(edits) - shown, "edit")] if items else []


def _text(*sentences: object) -> Text:
    """Whole, however long: a terminal has no page to fit."""
    return (Span(printable(" ".join(map(str, sentences)))),)


def _bullets(sentences: Iterable[object], depth: int = 0) -> list[Block]:
    items = [Item(_text(sentence), depth=depth) for sentence in sentences]
    return [Items(items)] if items else []


def _table(values: Mapping[str, str]) -> list[Block]:
    return [Table(list(values.items()))] if values else []


def _lead(comparison: Comparison, findings: Findings, yardsticks: Sequence[Trace]) -> list[Block]:
    """The counts follow the headline at once, unless there is something that matters more."""
    headline, counts = comparison.headline, findings.counts
    warnings = [
        named if warning.code == "clones-blurred" else warning
        for warning, named in zip(headline.warnings, findings.warnings, strict=True)
    ]
    first, later = (findings.story, counts) if findings.key_points else (counts, [])
    blocks: list[Block] = [
        Verdict(
            findings.grade,
            _text(findings.verdict),
            _text(*first),
            warnings=list(map(_text, warnings)),
            findings=list(map(_text, findings.notable)),
        )
    ]
    steps = filter(None, (step_of(headline, warning) for warning in headline.warnings))
    blocks += [Paragraph((code(step.sentence),)) for step in steps]
    for sentences in later, [*filter(None, [findings.weights]), *yardsticks]:
        if sentences:
            blocks.append(Paragraph(_text(*sentences)))
    return blocks


def _genes(findings: Findings) -> list[Block]:
    blocks: list[Block] = []
    for label, a, b, disputed in findings.highlights:
        places = [f"In {tree}: {place}" for tree, place in zip(findings.trees, (a, b), strict=True)]
        blocks += [*_bullets([label]), *_bullets([*places, f"Disagreement: {disputed}"], depth=1)]
    return blocks + _bullets([findings.absent] if findings.absent else [])


def _differences(findings: Findings, lists: _Lists) -> list[Block]:
    if findings.clones and findings.clones.are_few_moved:
        return []
    total = findings.difference_count
    found = findings.exceptions(lists.limit(total, _MOST_DIFFERENCES))
    lines = [
        f"{one.in_words} Cells touched: {str(one.cells).lower()}."
        if one.cells and total > 1
        else one.in_words
        for one in found
    ]
    return _bullets(lines) + lists.rest(total - len(found), "difference")


def _others(findings: Findings, lists: _Lists) -> list[Block]:
    """The drawing shows where one tree is the finer; but not which of its clones are split."""
    if findings.clones:
        return lists.notes(findings.refinements)
    return lists.notes([*findings.losses, *findings.further_notable])


def _edits(comparison: Comparison, lists: _Lists) -> list[Block]:
    edits = lists.edits(comparison.rearrangement.edits, _MOST_EDITS)
    if not comparison.has_strays:
        return section("Edits", edits)
    if not lists.explain:
        return []
    structure = lists.edits(comparison.structure.edits, _MOST_EDITS)
    return [
        *section("Edits without the strays", structure),
        *section("Strays", _bullets([", ".join(comparison.structure.strays)])),
        *section("Edits with the strays", edits),
    ]


def _alternatives(comparison: Comparison, lists: _Lists) -> list[Block]:
    found = comparison.rearrangement.alternatives
    if found is None:
        return []
    blocks: list[Block] = [Paragraph(_text(found.summary))]
    shown = lists.limit(len(found.scripts), _MOST_SCRIPTS)
    for number, script in enumerate(found.scripts[:shown], 1):
        blocks.append(Heading(3, f"Alternative {number}"))
        blocks += lists.edits(script.edits, _MOST_OTHER_EDITS)
    return blocks + lists.rest(len(found.scripts) - shown, "alternative")


def _notes(comparison: Comparison, findings: Findings, lists: _Lists) -> list[Block]:
    # The alternatives have a section of their own.
    caveats = [x for x in further_caveats(comparison) if x.code != "alternatives"]
    notes = [x for x in comparison.preparation.notes if x not in comparison.caveats]
    if comparison.has_strays and not lists.explain:  # these explain edits, which are not listed
        notes = [x for x in notes if x.code not in ("units", "order-assumed", "root-added")]
    if not (comparison.a.samples or comparison.b.samples):
        caveats += findings.clonal  # which then only says that they are not given
    return [
        *section("Caveats", lists.notes([*findings.records, *caveats])),
        *section("How the trees were prepared", lists.notes(notes)),
    ]


def _whole_trace(comparison: Comparison) -> list[Block]:
    result, preparation = comparison.rearrangement, comparison.preparation
    bounds = dict.fromkeys([result.bound.sentence, result.witness.sentence])
    units = (
        f"{name}: {', '.join(labels)}" for name, labels in preparation.units.items() if labels[1:]
    )
    steps = f"The four steps: {counted(comparison.approximation.size, 'change')} in all"
    blocks = [
        *section("What happens to each label", _bullets(map(result.fate, preparation.units))),
        *section("The lower bound", _bullets(bounds)),
        *section("The permutation distance", _permutation(comparison)),
        *section(steps, _steps(comparison)),
        *section("The labels in each unit", _bullets(units)),
    ]
    for side, labels in (("a", preparation.only_in_a), ("b", preparation.only_in_b)):
        listing = _bullets([", ".join(labels)] if labels else [])
        blocks += section(f"Set aside from the {ORDINAL[side]} tree", listing)
    return blocks


def _permutation(comparison: Comparison) -> list[Block]:
    result = comparison.permutation.least or comparison.permutation
    lines: list[object] = [result.summary]
    if result.distance:
        lines.append(f"Conserved: {', '.join(result.conserved) or 'none'}")
        lines += [f"Cycle: {' → '.join([*on, on[0]])}" for on in result.cycles]
        lines += result.not_conserved.values()
    return _bullets(lines)


def _steps(comparison: Comparison) -> list[Block]:
    blocks: list[Block] = []
    for step in comparison.approximation.steps:
        blocks += _bullets([step.summary])
        blocks += _bullets([*step.details, *(cut.reason for cut in step.cuts)], depth=1)
    return blocks
