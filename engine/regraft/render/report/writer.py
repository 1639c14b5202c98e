"""What a comparison's report is asked for, and the way by which users' text enters it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from regraft.findings import Findings
from regraft.prepare import Prepared
from regraft.render import View
from regraft.render.cells import shortened
from regraft.render.report.model import Span, Text
from regraft.results.comparison import Comparison
from regraft.results.naming import set_aside, short_names
from regraft.wording.phrases import NAME_END, NAME_START
from regraft.wording.trace import Trace

_LONGEST_NAME = 48
_LONGEST_TREE_NAME = 48
_LONGEST_TEXT = 1_500
_NAME = re.compile(f"{NAME_START}(.*?){NAME_END}")


@dataclass(frozen=True)
class Request:
    """What to report on, and which view of the trees to draw."""

    comparison: Comparison
    findings: Findings
    case_id: str | None
    view: View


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

    @cached_property
    def _set_aside(self) -> frozenset[str]:
        return frozenset(set_aside(self.prepared))

    def tree(self, name: str) -> Span:
        return Span(self.plain(name, _LONGEST_TREE_NAME), "tree")

    def finding(self, finding: Trace) -> Text:
        """A finding's sentence, with the names of mutations and trees told apart from the words."""
        spans: dict[str, Span] = {}

        def marked(span: Span) -> str:
            spans[span.text] = span
            return NAME_START + span.text + NAME_END

        def made_safe(evidence: Any) -> Any:
            if isinstance(evidence, str):
                return self.plain(evidence, _LONGEST_NAME)
            if isinstance(evidence, list):
                return list(map(made_safe, evidence))
            if not isinstance(evidence, dict):
                return evidence
            if {"labels", "count"} == evidence.keys() - {"names", "clones", "landmark"}:
                return evidence | {"names": [marked(self.name(x)) for x in evidence["labels"]]}
            return {key: made_safe(value) for key, value in evidence.items()}

        evidence = made_safe(finding.evidence)
        if "trees" in evidence:
            evidence["trees"] = [marked(self.tree(name)) for name in finding.evidence["trees"]]
        pieces = _NAME.split(Trace(finding.code, evidence).sentence)
        return tuple(
            spans.get(piece, Span(piece)) if at % 2 else Span(piece)
            for at, piece in enumerate(pieces)
            if piece
        )
