"""The rearrangement distance as a result: the script, the bound beside it, and their traces."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from regraft.base.budget import Budget, Stop
from regraft.prepare import Pair, Prepared
from regraft.results.approximation import Approximation
from regraft.results.script import Script, named_permutation
from regraft.results.witness import witness_of
from regraft.solvers.rearrangement import solution as solved
from regraft.solvers.rearrangement.alternatives import find_alternatives
from regraft.solvers.rearrangement.renamings import Forests
from regraft.solvers.rearrangement.script import moves
from regraft.wording.trace import Trace, trace


class _Bounded:
    """A script's size, and how far it is proved to be the smallest.

    Attributes:
        distance: the size of the script. It is the true distance only if `exact`.
        lower_bound: no script is smaller than this.
        stopped: why the search ended early: "time-limit", "cancelled", "model-size" or None.
        approximation: the paper's four steps on the same pair.
    """

    def __init__(self, pair: Pair, solution: solved.Solution) -> None:
        self._pair = pair
        self._solution = solution
        self.distance = int(solution.cost)
        self.lower_bound = int(solution.lower_bound)
        self.stopped: Stop | None = None if self.exact else solution.stopped
        self.approximation = Approximation(pair, solution.four_steps)

    @property
    def exact(self) -> bool:
        return self.lower_bound == self.distance

    @cached_property
    def bound(self) -> Trace:
        """What proves the lower bound: the `witness` if that is enough, or else a solver stage."""
        if self.witness.evidence["value"] >= self.lower_bound:
            return self.witness
        return trace("bound-by-solver", value=self.lower_bound, stage=self._solution.proved_by)

    @cached_property
    def witness(self) -> Trace:
        """The best lower bound that can be checked by hand. It may be below `lower_bound`."""
        return witness_of(self._pair, self._solution.cheap_bound)

    def __repr__(self) -> str:
        proof = "exact" if self.exact else f"at least {self.lower_bound}"
        return f"<{type(self).__name__}: {self.distance}, {proof}>"


class ForestResult(_Bounded):
    """The distance between two forests: a permutation, then cuts, after which none disagrees."""

    @cached_property
    def permutation(self) -> dict[str, str]:
        return named_permutation(self._pair, self._solution.permutation)

    @cached_property
    def cuts(self) -> list[str]:
        """The nodes to cut from their parents, in the names after the permutation."""
        pair = self._pair
        return pair.named(moves(pair.a, pair.b, self._solution.permutation).nodes)


@dataclass(frozen=True)
class Alternatives:
    """Other scripts of the same size as the one reported.

    Attributes:
        scripts: those on the comparison's own `trees`.
        other_orders: those that need other orders within clones. Each has its own `trees`.
        unique: whether the reported script is the only shortest one.
        complete: it is proved that there are none beyond `scripts`.
        always_touched: labels proved to be relabelled or moved in every shortest script.
        always_touched_complete: it is proved that each other label is spared by one of them.
    """

    scripts: list[Script]
    unique: Literal["yes", "no", "not determined"]
    complete: bool
    always_touched: list[str]
    always_touched_complete: bool
    other_orders: list[Script] = field(default_factory=list)

    @property
    def summary(self) -> Trace:
        return trace(
            "alternatives",
            unique=self.unique,
            found=len(self.scripts) + len(self.other_orders),
            complete=self.complete,
            always_touched=self.always_touched[:10],
            always_touched_count=len(self.always_touched),
            always_touched_complete=self.always_touched_complete,
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "summary": self.summary.sentence,
            "unique": self.unique,
            "complete": self.complete,
            "scripts": [script.to_dict() for script in self.scripts],
            "other_orders": [{**x.to_dict(), "trees": x.trees} for x in self.other_orders],
            "always_touched": list(self.always_touched),
            "always_touched_complete": self.always_touched_complete,
        }


class RearrangementResult(_Bounded, Script):
    """The shortest script found between two prepared trees, and the proved lower bound.

    `alternatives` is None unless they were asked for.
    """

    def __init__(
        self,
        prepared: Prepared,
        solution: solved.Solution,
        others: solved.OtherScripts | None = None,
    ) -> None:
        _Bounded.__init__(self, prepared, solution)
        Script.__init__(self, prepared, solution.permutation)
        self.alternatives = None if others is None else _named_alternatives(prepared, others)

    def _with_alternatives(self, most: int, budget: Budget) -> "RearrangementResult":
        prepared = self._prepared
        forests = Forests(prepared.a, prepared.b, prepared.root, prepared.clones)
        others = find_alternatives(forests, self._solution, most, budget)
        # Nothing is known of the scripts of other pairings.
        if prepared.pairing in ("tied", "open"):
            others = replace(
                others,
                complete=False,
                unique=False if others.unique is False else None,
                always_touched=others.always_touched[:0],
                always_touched_complete=others.always_touched_complete
                and not len(others.always_touched),
            )
        return RearrangementResult(prepared, self._solution, others)

    def to_rows(self) -> list[dict[str, Any]]:
        """One row for each unit that an edit relabels or moves."""
        prepared, rows = self._prepared, []
        for edit in self.edits:
            evidence, is_move = edit.trace.evidence, edit.trace.code == "move"
            for label in edit.labels:
                rows.append(
                    {
                        "edit": edit.number,
                        "kind": edit.trace.code,
                        "label": label,
                        "from": evidence["source"] if is_move else label,
                        "to": evidence["target"] if is_move else self.permutation[label],
                        "mutations": prepared.sizes.item(prepared.index[label]),
                        "distance": self.distance,
                        "lower_bound": self.lower_bound,
                    }
                )
        return rows

    def to_dict(self) -> dict[str, Any]:
        conserved = set(self.conserved)
        touched = [name for name in self._pair.names if name not in conserved]
        asked = {"alternatives": self.alternatives.to_dict()} if self.alternatives else {}
        return {
            "distance": self.distance,
            "lower_bound": self.lower_bound,
            "exact": self.exact,
            "stopped": self.stopped,
            "bound": self.bound.to_dict(),
            "witness": self.witness.to_dict(),
            "conserved": list(self.conserved),
            **super().to_dict(),
            "fates": {name: self.fate(name).to_dict() for name in touched},
            **asked,
        }


def _named_alternatives(prepared: Prepared, others: solved.OtherScripts) -> Alternatives:
    return Alternatives(
        [Script(prepared, permutation) for permutation in others.permutations],
        "not determined" if others.unique is None else "yes" if others.unique else "no",
        bool(others.complete),
        prepared.named(others.always_touched),
        bool(others.always_touched_complete),
        [
            Script(replace(prepared, a=a, b=b), relabelling)
            for a, b, relabelling in others.reordered
        ],
    )
