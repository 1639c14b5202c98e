"""The trace of the paper's four steps (section 4): every cut, and why it was made."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from regraft.base.errors import RegraftError
from regraft.model.arrays import NO_PARENT, IntArray
from regraft.model.forest import Forest, parent_names
from regraft.prepare import Pair
from regraft.results.script import named_permutation
from regraft.solvers.rearrangement.bounds import (
    anchored_matching_size,
    family_partition,
    split_families,
)
from regraft.solvers.rearrangement.four_steps import STEP_FACTORS, FourSteps, four_steps
from regraft.solvers.rearrangement.script import disagreeing
from regraft.wording.trace import Trace, trace

_TIES_NAMED = 5


@dataclass(frozen=True)
class Cut:
    """The edge from `node` up to `parent` in the first forest was removed."""

    node: str
    parent: str
    reason: Trace

    def to_dict(self) -> dict[str, Any]:
        return {"node": self.node, "parent": self.parent, "reason": self.reason.to_dict()}


@dataclass(frozen=True)
class Step:
    """One of the four steps.

    Attributes:
        bound: the most that this step could cost here, twice the size of a lower bound's witness.
        cuts: what steps 1 to 3 cut.
        details: the multisets of steps 2 and 3; step 4's requirements and cycle-closing pairs.
        permutation: step 4's.
    """

    step: int
    size: int
    bound: int
    summary: Trace
    cuts: list[Cut]
    details: list[Trace]
    permutation: dict[str, str]

    def to_dict(self) -> dict[str, Any]:
        return {
            "step": self.step,
            "size": self.size,
            "bound": self.bound,
            "summary": self.summary.to_dict(),
            "cuts": [cut.to_dict() for cut in self.cuts],
            "details": [detail.to_dict() for detail in self.details],
            "permutation": dict(self.permutation),
        }


class Approximation:
    """The paper's linear-time answer (section 4), at most 12 times the distance.

    It is worked out on demand.

    >>> import regraft
    >>> found = regraft.compare("((x,y,z)A,B)r;", "(A,(x,y,z)B)r;").approximation
    >>> [step.size for step in found.steps]
    [2, 0, 0, 2]
    """

    def __init__(self, pair: Pair, known: FourSteps | None = None) -> None:
        """`known` is a search's own run, which may have been on other orders or another pairing."""
        self._pair = pair
        self._known = known if known and known.forests[0] is pair.a else None

    @property
    def size(self) -> int:
        return self._run.size

    @cached_property
    def steps(self) -> list[Step]:
        pair, run = self._pair, self._run
        before = run.forests
        witness_sizes = (
            len(family_partition(before[0], pair.b)),
            anchored_matching_size(before[1], pair.b, pair.root),
            anchored_matching_size(pair.b, before[2], pair.root),
            len(family_partition(before[3], pair.b)),
        )
        contents: tuple[tuple[list[Cut], list[Trace]], ...] = (
            (self._cuts_for_a_child(), []),
            self._cuts_off_the_mode(2, before[1], pair.b),
            self._cuts_off_the_mode(3, pair.b, before[2]),
            ([], self._requirements()),
        )
        steps = []
        for step, size, witness_size, factor, (cuts, details) in zip(
            (1, 2, 3, 4), run.sizes, witness_sizes, STEP_FACTORS, contents, strict=True
        ):
            bound = 2 * witness_size
            summary = trace("step", step=step, size=size, bound=bound, factor=factor)
            permutation = named_permutation(pair, run.permutation) if step == 4 else {}
            steps.append(Step(step, size, bound, summary, cuts, details, permutation))
        return steps

    def forest_after(self, step: int) -> Forest:
        """The first forest once steps 1 to `step` are done; 0 gives it as it began."""
        if step not in range(5):
            raise RegraftError(f"There is no step {step!r}. The steps are 1, 2, 3 and 4.")
        return Forest(parent_names(self._pair.names, self._run.forest_after(int(step)).tolist()))

    def to_dict(self) -> dict[str, Any]:
        return {"size": self.size, "steps": [step.to_dict() for step in self.steps]}

    def __repr__(self) -> str:
        return f"<Approximation: size {self.size}>"

    @cached_property
    def _run(self) -> FourSteps:
        return self._known or four_steps(self._pair.a, self._pair.b, self._pair.root)

    def _cuts_for_a_child(self) -> list[Cut]:
        names, a, b = self._pair.names, self._pair.a, self._pair.b
        children = np.flatnonzero(disagreeing(a, b))[::-1].tolist()
        # Later entries win: the first child that the node loses, or else the first that it gains.
        cause = {parents.item(child): child for parents in (b, a) for child in children}
        cuts = []
        for node in self._run.cuts[0].tolist():
            child, parent = cause[node], names[a.item(node)]
            reason = trace(
                "cut-witness-child",
                node=names[node],
                parent=parent,
                child=names[child],
                parent_a=names[a.item(child)],
                parent_b=names[b.item(child)],
            )
            cuts.append(Cut(names[node], parent, reason))
        return cuts

    def _cuts_off_the_mode(
        self, step: int, own: IntArray, other: IntArray
    ) -> tuple[list[Cut], list[Trace]]:
        """Families are those of `own`; each child's vote is its parent in `other`."""
        names, modes = self._pair.names, self._run.modes[step - 2]
        cut_nodes = self._run.cuts[step - 1]
        if not len(cut_nodes):
            return [], []
        votes: dict[int, dict[str, int]] = {
            parent: {} for parent in np.sort(own[cut_nodes]).tolist()
        }
        voters = split_families(own, other)
        for parent, choice in zip(own[voters].tolist(), other[voters].tolist(), strict=True):
            if parent in votes:
                votes[parent][names[choice]] = votes[parent].get(names[choice], 0) + 1

        outcomes, multisets = {}, []
        for parent, counts in votes.items():
            mode, is_root = names[modes.item(parent)], parent == self._pair.root
            tied = [name for name, n in counts.items() if n == counts.get(mode) and name != mode]
            outcomes[parent] = {
                "step": step,
                "family": names[parent],
                "mode": mode,
                "mode_count": counts.get(mode, 0),
                "total": sum(counts.values()),
                "tied": [] if is_root else tied[:_TIES_NAMED],
                "is_root": is_root,
            }
            multisets.append(trace("multiset", **outcomes[parent], counts=counts))

        cuts = []
        for node in cut_nodes.tolist():
            above = names[self._pair.a.item(node)]
            choice, outcome = names[other.item(node)], outcomes[own.item(node)]
            reason = trace("cut-off-mode", node=names[node], parent=above, choice=choice, **outcome)
            cuts.append(Cut(names[node], above, reason))
        return cuts, multisets

    def _requirements(self) -> list[Trace]:
        names, run = self._pair.names, self._run
        forest = run.forests[3]
        children = np.flatnonzero(disagreeing(forest, self._pair.b))[::-1].tolist()
        cause = {forest.item(child): child for child in children}
        relabelled = run.permutation != np.arange(len(names))
        required = np.flatnonzero(run.required != NO_PARENT).tolist()
        closing = np.flatnonzero(relabelled & (run.required == NO_PARENT)).tolist()
        becomes = {node: names[run.permutation.item(node)] for node in required + closing}
        return [
            trace("requirement", label=names[node], becomes=becomes[node], child=names[cause[node]])
            for node in required
        ] + [trace("closes-cycle", label=names[node], becomes=becomes[node]) for node in closing]
