"""What a picture can say of a label or a node."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

# "plain" is a label that was not compared; "changed" counts changed labels that are not drawn.
# Where there are strays, a label of a main unit that did not move is "matched", and one
# that did is "regrafted" or "exchanged".
Status = Literal[
    "plain",
    "agreed",
    "matched",
    "stray",
    "regrafted",
    "exchanged",
    "exception",
    "tied",
    "suspected",
    "conserved",
    "moved",
    "relabelled",
    "relabelled-and-moved",
    "set-aside",
    "only-here",
    "cut",
    "changed",
]
Kind = Literal["node", "fold", "empty", "added-root"]
Point = tuple[float, float]
EdgeNotes = Mapping[Any, str | tuple[str, float]]

# What a picture is about, the gravest first: these have a sign, and are the last to be folded away.
CHANGES: tuple[Status, ...] = (
    "regrafted",
    "exchanged",
    "exception",
    "suspected",
    "tied",
    "relabelled-and-moved",
    "relabelled",
    "moved",
    "cut",
)
# In one tree only, and so without a ribbon. The second is in many of that tree's cells.
ASIDE: tuple[Status, ...] = ("set-aside", "only-here")


@dataclass(frozen=True)
class Mark:
    """What happened to a label, and in which edits. A relabelling's number precedes a move's.

    `assumed` holds those of the `edits` that touch an assumed order.
    """

    status: Status
    edits: tuple[int, ...] = ()
    assumed: tuple[int, ...] = ()

    @property
    def signs(self) -> list[tuple[Status, int | None]]:
        """Each change on its own, with its edit's number if it has one."""
        if self.status not in CHANGES and self.status != "stray":
            return []
        both = self.status == "relabelled-and-moved"
        changes: list[Status] = ["relabelled", "moved"] if both else [self.status]
        return list(zip(changes, [*self.edits, None, None], strict=False))
