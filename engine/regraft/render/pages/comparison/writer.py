"""What a comparison's report is asked for, and the way by which users' text enters it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from regraft.findings import Findings
from regraft.prepare import Prepared
from regraft.render.cells import shortened
from regraft.render.report.model import Span, Text
from regraft.results.comparison import Comparison
from regraft.results.naming import set_aside, short_names
from regraft.wording.phrases import NAME_END, NAME_START
from regraft.wording.trace import Trace

if TYPE_CHECKING:
    from regraft.render import View

_LONGEST_NAME = 48
_LONGEST_TREE_NAME = 48
_LONGEST_LABEL = 80
_LONGEST_TEXT = 1_500
_PROSE = "record", "reason", "question"  # the keys of evidence that hold more than a name
_NAME = re.compile(f"{NAME_START}(.*?){NAME_END}")


@dataclass(frozen=True)
class Request:
    """What to report on, and which view of the trees to draw. `yardsticks` measure its distance."""

    comparison: Comparison
    findings: Findings
    case_id: str | None
    view: "View"
    yardsticks: Sequence[Trace]


@dataclass(frozen=True)
class Writer:
    """The one way by which users' text enters a report.

    `spell` replaces the characters that the output cannot draw.
    """

    spell: Callable[[str], str]
    highlighted: frozenset[str]
    prepared: Prepared

    def plain(self, text: str, most: int = _LONGEST_TEXT) -> str:
        # Spelling out can make text several times as long, and taller than a page.
        return shortened(self.spell(shortened(text, most)), 2 * most)

    def text(self, text: object) -> Text:
        return (Span(self.plain(str(text))),)

    def name(self, label: str) -> Span:
        """A gene that neither tree has is a name too, but stands for no label."""
        shown = self.plain(short_names(self.prepared).get(label, label), _LONGEST_NAME)
        is_label = label in self.prepared.unit_of or label in self._set_aside
        return Span(
            shown,
            "highlighted" if label in self.highlighted else "name",
            label if is_label else None,
        )

    def _clone(self, clone: dict[str, Any]) -> dict[str, Span]:
        """The parts of a clone's name. Each stands for its landmark, so that it is not folded."""
        landmark = self.name(clone["label"])
        key = "gene" if clone["gene"] else "label"
        spans = {key: replace(landmark, text=self.plain(clone[key], _LONGEST_NAME))}
        if clone["number"] is not None:
            number = self.plain(clone["number"], _LONGEST_NAME)
            spans["number"] = Span(number, "unbroken", landmark.label)
        return spans

    def exact_name(self, label: str) -> Text:
        """Its name, and then the label itself if that says more, such as the variant."""
        name, whole = self.name(label), self.plain(label, _LONGEST_LABEL)
        return (name,) if name.text == whole else (name, Span(f" {whole}"))

    @cached_property
    def _set_aside(self) -> frozenset[str]:
        return frozenset(set_aside(self.prepared))

    def tree(self, name: str) -> Span:
        return Span(self.plain(name, _LONGEST_TREE_NAME), "tree")

    def findings(self, found: Iterable[Trace]) -> Text:
        """Several sentences, as one paragraph."""
        spans = [span for finding in found for span in (Span(" "), *self.finding(finding))]
        return tuple(spans[1:])

    def finding(self, finding: Trace) -> Text:
        """A finding's sentence, with the names of mutations and trees told apart from the words."""
        spans: dict[str, Span] = {}

        def marked(span: Span) -> str:
            # Two trees may each have a clone 4. The first that is told then stands for both.
            spans.setdefault(span.text, span)
            return NAME_START + span.text + NAME_END

        def made_safe(evidence: Any, most: int = _LONGEST_NAME) -> Any:
            if isinstance(evidence, str):
                return self.plain(evidence, most)
            if isinstance(evidence, list):
                return list(map(made_safe, evidence))
            if not isinstance(evidence, dict):
                return evidence
            safe = {
                made_safe(key): made_safe(value, _LONGEST_TEXT if key in _PROSE else _LONGEST_NAME)
                for key, value in evidence.items()
            }
            if _is_group(evidence):
                safe["names"] = [marked(self.name(label)) for label in evidence["labels"]]
            elif _is_clone(evidence):
                safe |= {key: marked(span) for key, span in self._clone(evidence).items()}
            return safe

        evidence = made_safe(finding.evidence)
        if finding.evidence.get("trees"):
            evidence["trees"] = [marked(self.tree(name)) for name in finding.evidence["trees"]]
        pieces = _NAME.split(Trace(finding.code, evidence).sentence)
        return tuple(
            spans.get(piece, Span(piece)) if at % 2 else Span(piece)
            for at, piece in enumerate(pieces)
            if piece
        )


def _is_group(evidence: dict[str, Any]) -> bool:
    keys = evidence.keys() - {"names", "clones", "landmark"}
    return keys == {"labels", "count"} and isinstance(evidence["labels"], list)


def _is_clone(evidence: dict[str, Any]) -> bool:
    return evidence.keys() >= {"number", "size", "gene", "label"} and isinstance(
        evidence["size"], int
    )
