"""One reason: a code, its evidence, and a plain sentence."""

from dataclasses import dataclass
from typing import Any

from regraft.base.facts import Fact
from regraft.wording import sentence

_NESTED = list, dict


@dataclass(frozen=True)
class Trace(Fact):
    """A stable `code` and its `evidence`. The `sentence` is for people, and may be reworded."""

    @property
    def sentence(self) -> str:
        return sentence(self)

    def to_dict(self) -> dict[str, Any]:
        return {"code": self.code, "evidence": _copied(self.evidence), "sentence": self.sentence}

    def __str__(self) -> str:
        return self.sentence


def trace(code: str, /, **evidence: Any) -> Trace:
    return Trace(code, evidence)


def _copied(evidence: Any) -> Any:
    """A list or dict that the caller may change without changing the result it came from."""
    if isinstance(evidence, list):
        return [_copied(x) if isinstance(x, _NESTED) else x for x in evidence]
    return {key: _copied(x) if isinstance(x, _NESTED) else x for key, x in evidence.items()}
