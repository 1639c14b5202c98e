"""What a clinician is told about two trees. Every statement is true of the trees as given."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from regraft.findings import agreements, cautions, highlights, other_differences
from regraft.findings.clonal import clonal as clonal_mutations
from regraft.findings.exceptions import MOST_TOLD, Told, told, told_clone
from regraft.model.arrays import BoolArray
from regraft.model.shares import CLONAL, checked_threshold
from regraft.results import naming
from regraft.results.agreement import cover_of
from regraft.results.clone_points import CloneAccount
from regraft.results.comparison import Comparison, prepared_of
from regraft.results.headline import figures_of
from regraft.results.opening import Opening
from regraft.results.positions import Positions
from regraft.wording.headline import Grade, grade_of
from regraft.wording.trace import Trace, trace

__all__ = ["Findings"]


class Findings:
    """The statements about a comparison, as traces, each worked out on demand.

    Evidence names mutations in groups, `{"labels": the first few, "count": how many in all}`.
    A relation is "before", "after", "same-clone" or "separate" (on separate branches).

    Args:
        highlight: genes to put first, as a list or with commas between them.
        names: what to call the two trees, where not by their own names.
        clonal: the share of cells, in every sample, from which a mutation is clonal.

    >>> import regraft
    >>> comparison = regraft.compare("(KRAS)APC;", "(KRAS,TP53)APC;")
    >>> print(Findings(comparison, highlight="TP53", names=["Bulk", "Cells"]).verdict)
    The trees do not conflict, but only Cells has TP53.
    """

    def __init__(
        self,
        comparison: Comparison,
        highlight: str | Iterable[str] = (),
        names: Sequence[str | None] = (None, None),
        clonal: float = CLONAL,
    ) -> None:
        self._threshold = checked_threshold(clonal)
        self._comparison = comparison
        self._prepared = prepared_of(comparison)
        self._matches = highlights.matches(self._prepared, highlight)
        own = naming.tree_names(comparison.a, comparison.b)
        self.trees = [given or name for given, name in zip(names, own, strict=True)]
        if self.trees[0] == self.trees[1]:
            self.trees = [f"{self.trees[0]} ({side})" for side in "AB"]

    @property
    def verdict(self) -> Trace:
        """The headline's sentence, for these names and these highlighted genes."""
        return self._opening.lead

    @property
    def grade(self) -> Grade:
        """As `Headline.grade`, but "notable" also for a highlighted gene that one tree lacks."""
        return grade_of(self.verdict.evidence)

    @property
    def story(self) -> list[Trace]:
        """Which clones moved, how much is scatter, and how many cells the disagreement touches."""
        return self._opening.story

    @property
    def notable(self) -> list[Trace]:
        """The first few of what only one tree has, loses or has more of, beside the verdict's."""
        return self._opening.first_notable

    @property
    def key_points(self) -> list[Trace]:
        """All that belongs directly under the verdict."""
        return [*self.story, *self.notable]

    @property
    def further_notable(self) -> list[Trace]:
        """The rest of that kind, but for those that a warning on spellings has told."""
        is_warned = any(warning.code == "respelling" for warning in self.warnings)
        found = self._opening.further_notable
        return [one for one in found if not (is_warned and one.evidence["notable"]["respelt"])]

    @cached_property
    def clonal(self) -> list[Trace]:
        """Which mutations are clonal in each tree, or that shares of cells are not given."""
        return clonal_mutations(self._positions, self.trees, self._threshold)

    @property
    def weights(self) -> Trace | None:
        """Of two trees of a posterior."""
        weights = [self._comparison.a.weight, self._comparison.b.weight]
        if None in weights:
            return None
        return trace("finding-weights", trees=self.trees, weights=weights)

    @property
    def clones(self) -> CloneAccount | None:
        """Where there are strays, the account by clones that the findings then give."""
        return self._opening.clones

    @property
    def counts(self) -> list[Trace]:
        """The rest of the summary: the agreement, the changes, and what was not compared."""
        return [x for x in self._comparison.headline.details if x.code.startswith("summary-")]

    @property
    def extent(self) -> Trace:
        """On how many mutations the trees agree, and how many clones each has."""
        agreement = self._comparison.agreement
        return trace(
            "finding-extent",
            shared=agreement.shared,
            agreed=agreement.agreed,
            upper_bound=agreement.upper_bound,
            kinds=naming.kinds_in(naming.tallies(self._prepared)[0]),
            trees=self.trees,
            clones=[sum(map(bool, side.labels)) for side in self._prepared.sides.values()],
        )

    @property
    def warnings(self) -> list[Trace]:
        """What could overturn the headline."""
        found = self._comparison.headline.warnings
        return [cautions.by_name(warning, self.trees) for warning in found]

    @property
    def changes(self) -> Trace:
        """The count of edits, and whether it is the fewest."""
        details = self._comparison.headline.details
        return next(detail for detail in details if detail.code == "summary-changes")

    @property
    def counts_of_changes(self) -> list[Trace]:
        """As `changes`, with no second verdict. Where there are strays, first without them."""
        said = self.changes.evidence
        changes = trace(
            "finding-changes",
            distance=said["distance"],
            lower_bound=said["lower_bound"],
            stopped=said["stopped"],
            assumed=said["assumed"],
            scatter=self.clones is not None,
        )
        return [*(x for x in self.counts if x.code == "summary-structure"), changes]

    def exceptions(self, most: int = MOST_TOLD) -> list[Told]:
        """The first differences: groups of exceptions or, where there are strays, moved clones.

        Those that touch most cells come first, where that is known, and else the largest.
        """
        if clones := self.clones:
            return [told_clone(clones, one, self.trees) for one in clones.moved[:most]]
        return [told(self._positions, x, self.trees) for x in self._opening.differences[:most]]

    @property
    def difference_count(self) -> int:
        """How many `exceptions` there are in all."""
        return len(self.clones.moved if self.clones else self._opening.differences)

    @property
    def disagreements(self) -> list[Trace]:
        """The `exceptions`, each as running text."""
        return [one.in_words for one in self.exceptions()]

    @cached_property
    def agreements(self) -> list[Trace]:
        """What both trees state: how they start, then their largest other parts."""
        if self.clones:
            return agreements.first_clone(self.clones, self._positions, self.trees)
        return agreements.agreements(self._positions, self._agreed)

    @cached_property
    def losses(self) -> list[Trace]:
        """The mutations that only one tree loses, where that is not `notable` already."""
        return other_differences.losses(self._positions, self._opening.notable, self.trees)

    @cached_property
    def refinements(self) -> list[Trace]:
        """The differences that are no conflict, beside the `key_points`."""
        found = [*self.losses, *self.further_notable]
        if self.clones:
            return found if self.clones.are_few_regrouped else found + self.clones.regrouped
        given = self._positions, self._agreed, self.trees
        found += other_differences.trunk_differences(*given)
        return found + other_differences.refinements(*given)

    @cached_property
    def cautions(self) -> list[Trace]:
        """What to be careful about in this comparison, beside the `warnings`."""
        return cautions.cautions(self._comparison, self._positions, self.trees)

    @property
    def records(self) -> list[Trace]:
        """What was done to each tree after it was read. These are among the `cautions`."""
        return cautions.records(self._comparison, self.trees)

    @cached_property
    def highlights(self) -> list[highlights.Placing]:
        """Where the highlighted mutations lie in each tree: the first 200 of `highlighted`."""
        return highlights.placed(self._positions, self._matches, self.clones, self._threshold)

    @cached_property
    def absent(self) -> Trace | None:
        """The highlighted genes that neither tree has."""
        return highlights.absent(self._positions, self._matches)

    @property
    def genes(self) -> list[str]:
        """The highlighted genes, as typed."""
        return list(self._matches)

    @property
    def highlighted(self) -> frozenset[str]:
        """The labels that the highlighted genes matched."""
        return frozenset(label for labels in self._matches.values() for label in labels)

    @property
    def key(self) -> Trace:
        """How to read the picture."""
        losses = any(tally["losses"] for tally in naming.tallies(self._prepared))
        has_shares = self._comparison.a.samples or self._comparison.b.samples
        return trace(
            "finding-key",
            losses=losses,
            clonal=self._threshold if has_shares else None,
            disputed=any(one.code == "disputed-cells" for one in self.story),
        )

    @property
    def disclaimer(self) -> Trace:
        """What holds for every comparison. Say it once."""
        return trace("finding-disclaimer")

    @cached_property
    def _opening(self) -> Opening:
        figures = figures_of(self._comparison.headline)
        return Opening(self._comparison, figures, self.trees, self.highlighted)

    @property
    def _positions(self) -> Positions:
        return self._opening.positions

    @cached_property
    def _agreed(self) -> BoolArray:
        agreed: BoolArray = ~cover_of(self._comparison.agreement).chosen
        return agreed & (self._positions.sizes > 0)
