"""What a reader of many trees asks first: what is clonal, what is lacking or lost, what is unsure.

Each function gives its sentences as traces, or none.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from regraft.many.candidates import Candidates
from regraft.many.mutations import Mutation, MutationGroup
from regraft.model.labels import loss_label
from regraft.model.tree import Tree
from regraft.wording.findings_cells import MANY_CELLS
from regraft.wording.trace import Trace, trace

FEW_TREES = 6  # up to so many are told one by one, by name
# Above SURE, the range of shares leaves out the trees that dissent.
SURE, UNLIKELY = 0.975 + 1e-9, 0.05
_MOST_LABELS = 9
_MOST_SENTENCES = 3
_FEW_SCATTERED = 5


class KeyPoints:
    def __init__(self, candidates: Candidates, groups: list[MutationGroup]) -> None:
        self._candidates = candidates
        # What was asked for leads, and then what concerns most mutations.
        self._groups = sorted(groups, key=lambda g: (not g.figures.highlighted, -len(g.labels)))
        self._is_few = len(candidates.trees) <= FEW_TREES
        self._counting = {"trees": len(candidates.trees), "weighted": candidates.weighted}

    def clonal(self, threshold: float) -> list[Trace]:
        trees = self._candidates.trees
        with_shares = [at for at, tree in enumerate(trees) if tree.samples]
        if not with_shares:
            return [trace("many-no-shares")]
        sure = self._where(lambda row: (row.clonal or 0) >= SURE)
        unsure = self._where(lambda row: UNLIKELY <= (row.clonal or 0) < SURE)
        unsure.sort(key=lambda group: not group.figures.highlighted)
        counting = self._counting | {"trees": len(with_shares)}
        likeliest = max(group.figures.clonal or 0 for group in self._groups)
        points = [
            trace(
                "many-clonal",
                threshold=threshold,
                subject=self._subject(sure) if sure else None,
                shares=self._shares(sure),
                weight=min((group.figures.clonal or 0 for group in sure), default=likeliest),
                some=bool(unsure),
                of=len(trees),
                **counting,
            )
        ]
        if unsure:
            named = without_scatter(unsure)[:_MOST_SENTENCES]
            each = [
                {"subject": self._subject([x]), "weight": x.figures.clonal}
                | {"shares": self._shares([x])}
                for x in named
            ]
            more = sum(len(x.labels) for x in unsure) - sum(len(x.labels) for x in named)
            points.append(trace("many-clonal-in-some", each=each, more=more, **counting))
        return points

    def earliest(self) -> list[Trace]:
        """Where shares tell nothing, what comes before any branching is the next best."""
        greatest = max((group.figures.earliest for group in self._groups), default=0)
        first = self._where(lambda row: row.earliest >= greatest - 1e-9 > 0)
        subject = self._subject(first) if first else None
        repeats = any(group.figures.repeated for group in first)
        points = [
            trace(
                "many-earliest", subject=subject, weight=greatest, repeats=repeats, **self._counting
            )
        ]
        early = self._where(lambda row: row.before_branching >= SURE and row.clonal is None)
        if early and early != first:
            weight = min(group.figures.before_branching for group in early)
            subject = self._subject(early)
            points.append(
                trace("many-before-branching", subject=subject, weight=weight, **self._counting)
            )
        return points

    def same_mutations(self) -> list[Trace]:
        differ = self._where(lambda row: row.present < 1 or row.lost > 0)
        return [] if differ or len(self._candidates.trees) == 1 else [trace("many-same-mutations")]

    def has_notable_gap(self) -> bool:
        """Whether only some trees have, or lose, what is highlighted or in many cells."""
        return any(
            row.highlighted or (row.share_high or 0) >= MANY_CELLS
            for row in (group.figures for group in self._groups)
            if 0 < row.present < 1 or 0 < row.lost < 1
        )

    def lacking(self) -> list[Trace]:
        groups = self._where(lambda row: 0 < row.present < 1)
        return self._by_trees("has", groups, lambda row: row.present, lambda tree: tree.labels)

    def lost(self) -> list[Trace]:
        groups = self._where(lambda row: row.lost > 0)
        return self._by_trees("loses", groups, lambda row: row.lost, lambda tree: tree.losses)

    def repeated(self) -> list[Trace]:
        groups = self._where(lambda row: row.repeated > 0)
        return self._by_trees("repeats", groups, lambda row: row.repeated, _repeats_in)

    def unsettled(self) -> list[Trace]:
        """A mutation that is gained several times has no one place."""
        groups = self._where(lambda row: row.unsettled >= UNLIKELY and not row.repeated)
        groups = [group for group in groups if len(group.figures.parents) > 1]
        if not (groups := without_scatter(groups)):
            return []
        worst = max(groups, key=lambda g: len(g.labels) * round(g.figures.unsettled, 9))
        return [
            trace(
                "many-unsettled",
                subject=self._subject([worst]),
                title=worst.title,
                shares=self._shares([worst]),
                parents=list(map(list, worst.figures.parents)),
                weighted=self._candidates.weighted,
                trees=round(worst.figures.present * len(self._candidates.trees)),
            )
        ]

    def _by_trees(
        self,
        verb: str,
        groups: list[MutationGroup],
        weight_of: Callable[[Mutation], float],
        nodes_of: Callable[[Tree], Iterable[Sequence[str]]],
    ) -> list[Trace]:
        """A sentence for the mutations that the same trees have, or lose; the weightiest first."""
        candidates = self._candidates
        named = zip(candidates.names, candidates.trees, strict=True) if self._is_few else ()
        held = {name: set[str]().union(*nodes_of(tree)) for name, tree in named}
        alike = defaultdict[tuple[tuple[str, ...], float], list[MutationGroup]](list)
        for group in groups:
            holders = tuple(name for name, labels in held.items() if group.labels[0] in labels)
            alike[holders, round(weight_of(group.figures), 12)].append(group)
        ranked = sorted(alike.items(), key=lambda item: _importance(item[1], item[0][1]))
        points = [
            trace(
                "many-in-some",
                verb=verb,
                subject=self._subject(members),
                holders=list(holders),
                weight=weight,
                shares=self._lost_in(members, holders)
                if verb == "loses"
                else self._shares(members),
                **self._counting,
            )
            for (holders, weight), members in ranked[:_MOST_SENTENCES]
        ]
        if more := sum(len(g.labels) for _, members in ranked[_MOST_SENTENCES:] for g in members):
            points.append(trace("many-in-some-more", verb=verb, count=more))
        return points

    def _where(self, holds: Callable[[Mutation], bool]) -> list[MutationGroup]:
        return [group for group in self._groups if holds(group.figures)]

    def _subject(self, groups: Sequence[MutationGroup]) -> dict[str, Any]:
        labels = [label for group in groups[:_MOST_LABELS] for label in group.labels[:_MOST_LABELS]]
        del labels[_MOST_LABELS:]
        names = [self._candidates.short_names.get(label, label) for label in labels]
        return {"labels": labels, "names": names, "count": sum(len(x.labels) for x in groups)}

    def _shares(self, groups: Sequence[MutationGroup]) -> dict[str, Any] | None:
        ends = [
            end
            for group in groups
            for end in (group.figures.share_low, group.figures.share_high)
            if end is not None
        ]
        return self._range(ends)

    def _lost_in(
        self, groups: Sequence[MutationGroup], holders: Sequence[str]
    ) -> dict[str, Any] | None:
        """The share of the cells that have lost them, in the trees of these names."""
        candidates, labels = self._candidates, [loss_label(group.labels[0]) for group in groups]
        trees = (candidates.trees[candidates.names.index(name)] for name in holders)
        found = (tree.label_shares(labels) for tree in trees)
        return self._range([end for x in found if x is not None for end in (x.min(), x.max())])

    def _range(self, ends: Sequence[float]) -> dict[str, Any] | None:
        if not ends:
            return None
        samples = max(len(tree.samples) for tree in self._candidates.trees)
        return {"least": float(min(ends)), "most": float(max(ends)), "samples": samples}


def without_scatter(groups: list[MutationGroup]) -> list[MutationGroup]:
    """A few scattered mutations stay, as one driver in another clone may be the whole story."""
    scattered = sum(len(group.labels) for group in groups if group.is_scatter)
    return [x for x in groups if not x.is_scatter] if scattered > _FEW_SCATTERED else groups


def _repeats_in(tree: Tree) -> list[list[str]]:
    gains = Counter(chain.from_iterable(tree.labels))
    return [[label for label, count in gains.items() if count > 1]]


def _importance(groups: Sequence[MutationGroup], weight: float) -> tuple[bool, bool, float]:
    rows = [group.figures for group in groups]
    in_many_cells = any((row.share_high or 0) >= MANY_CELLS for row in rows)
    labels = sum(len(group.labels) for group in groups)
    return not any(row.highlighted for row in rows), not in_many_cells, -labels * weight
