"""The record of what preparation did. In strict mode, a rule that would act refuses instead."""

from dataclasses import dataclass, field

from regraft.base.errors import RegraftError
from regraft.base.facts import Fact

ORDINALS = {"a": "first", "b": "second"}
SAMPLE = 10  # labels that a note names


@dataclass
class Notes:
    strict: bool
    fixed_order: bool
    facts: list[Fact] = field(default_factory=list)
    match: str = "exact"

    @property
    def searched(self) -> dict[str, bool]:
        """Evidence that what a rule chose is only where the search began."""
        return {} if self.fixed_order else {"searched": True}

    def applied(self, rule: str, cause: str, note: Fact) -> None:
        if self.strict:
            raise RegraftError(
                f"Strict mode refuses preparation rule {rule}: {cause}. "
                "Mend the trees, or compare without strict."
            )
        self.facts.append(note)
