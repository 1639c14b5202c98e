"""The result of `score`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from regraft.base.errors import RegraftError
from regraft.base.presented import Presented
from regraft.base.version import VERSION
from regraft.measures.table import MAIN, TABLE, measure_named
from regraft.model.tree import Source
from regraft.wording.trace import Trace, trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

SCHEMA_VERSION = 1
_MOST_IN_SUMMARY = 4
_ACCURACIES = ("ancestor-descendant-recall", "different-lineage-recall", "co-clustering-recall")
_RANKINGS = tuple(name for name in MAIN if TABLE[name].compute)
_NOT_REACHED = ("time-limit", "cancelled")


@dataclass(frozen=True, repr=False, eq=False)
class Score(Mapping[str, float | None]):
    """One estimate's value for each measure, by name; None where there is none.

    For a posterior, the values and the counts of pairs are expected ones, and the relationship
    error is that of the whole distribution.

    Attributes:
        trees: how many trees the estimate has.
        reasons: why a measure has no value.
        bounds: for a value that is not proved best, the least and the most that it can be.
        pairs: for each kind of pair, how many are in the "truth", the "estimate" and "both".
        missing, extra: the true labels that it lacks, and its labels that the truth lacks.
        shared: how many of the true labels it has.
        comparison: of the truth and its heaviest tree, which says why it scores so. Only the first
            12 estimates have one, and only if a measure that needs a search was asked for.
    """

    name: str
    trees: int
    _values: dict[str, float | None]
    reasons: dict[str, Trace]
    bounds: dict[str, tuple[float, float]]
    pairs: dict[str, dict[str, float]]
    missing: list[str]
    extra: list[str]
    shared: int = 0
    comparison: "Comparison | None" = None

    @cached_property
    def not_reached(self) -> list[str]:
        """The measures that a time limit or a cancel left without a value."""
        return [x for x, why in self.reasons.items() if why.evidence["cause"] in _NOT_REACHED]

    def __getitem__(self, measure: str) -> float | None:
        return self._values[measure]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def to_dict(self) -> dict[str, Any]:
        """The attributes and the `values`, as JSON values."""
        return {
            "name": self.name,
            "trees": self.trees,
            "values": dict(self._values),
            "reasons": {name: reason.to_dict() for name, reason in self.reasons.items()},
            "bounds": {name: list(bounds) for name, bounds in self.bounds.items()},
            "pairs": {kind: dict(counts) for kind, counts in self.pairs.items()},
            "missing": list(self.missing),
            "extra": list(self.extra),
            "shared": self.shared,
            "headline": self.comparison.headline.sentence if self.comparison else None,
        }

    def __repr__(self) -> str:
        return f"<Score of {self.name!r}: {self._values}>"


@dataclass(frozen=True, repr=False, eq=False)
class Scores(Presented):
    """The result of `regraft.score`. With one estimate, `scores["mp3"]` is its value.

    Attributes:
        truth: the name of the true tree.
        labels: "shared" or "all", as asked for.
        estimates: a `Score` for each, in the order given.
        notes: what to know before relying on the figures.
    """

    truth: str
    labels: str
    estimates: list[Score]
    notes: list[Trace]
    _warnings: list[Trace]
    _inputs: list[Source | None]
    _most_nodes: int

    def __getitem__(self, measure: str) -> float | None:
        if len(self.estimates) > 1:
            raise RegraftError(
                f"There are {len(self.estimates):,} estimates. Pick one, as in "
                "scores.estimates[0]['mp3']."
            )
        (only,) = self.estimates
        name = measure_named(measure, tuple(TABLE))
        if name not in only:
            raise RegraftError(f"{name} was not among the `measures` that were asked for.")
        return only[name]

    def __contains__(self, measure: object) -> bool:
        return measure in self.estimates[0]

    def __iter__(self) -> Iterator[str]:
        return iter(self.estimates[0])

    @cached_property
    def summary(self) -> str:
        """One estimate's main figures, or which of several is closest, and what could mislead."""
        return " ".join(map(str, [self._lead, *self._warnings]))

    @cached_property
    def _lead(self) -> Trace:
        if len(self.estimates) == 1:
            (only,) = self.estimates
            wanted = (*_ACCURACIES, "mp3") if only.keys() & _ACCURACIES else _RANKINGS
            figures = [_figure(only, name) for name in _leading(self, wanted)]
            return trace("score", name=only.name, trees=only.trees, figures=figures)
        ranked = [self._closest(name) for name in _leading(self, _RANKINGS)]
        return trace("scores", estimates=len(self.estimates), closest=ranked)

    def to_dict(self) -> dict[str, Any]:
        """The whole result as JSON values; see the schema "scores"."""
        return {
            "schema_version": SCHEMA_VERSION,
            "regraft_version": VERSION,
            "summary": self.summary,
            "truth": self.truth,
            "labels": self.labels,
            "measures": described(self),
            "estimates": [estimate.to_dict() for estimate in self.estimates],
            "notes": [note.to_dict() for note in self.notes],
        }

    def to_rows(self) -> list[dict[str, Any]]:
        """A row for each estimate. A value that is not proved is the best found, within its bounds.

        >>> import regraft
        >>> (row,) = regraft.score("((C)B)A;", {"flat": "(B,C)A;"}).to_rows()
        >>> row["estimate"], row["rearrangement"], row["rearrangement-lower-bound"]
        ('flat', 1, 1)
        """
        kinds = dict.fromkeys(kind for each in self.estimates for kind in each.pairs)
        return [
            {
                "estimate": each.name,
                "trees": each.trees,
                "missing": len(each.missing),
                "extra": len(each.extra),
                **each,
                **{
                    f"{kind}-pairs-{side}": each.pairs.get(kind, {}).get(side)
                    for kind in kinds
                    for side in ("truth", "estimate", "both")
                },
                "reasons": " ".join(f"{name}: {why}" for name, why in each.reasons.items()),
                "shared": each.shared,
                **bound_columns(each, each.bounds),
            }
            for each in self.estimates
        ]

    def _closest(self, measure: str) -> dict[str, Any]:
        values = {
            each.name: value for each in self.estimates if (value := each[measure]) is not None
        }
        best = (max if TABLE[measure].is_similarity else min)(values.values())
        names = [name for name, value in values.items() if abs(value - best) < 1e-12]
        proved = not any(measure in each.bounds for each in self.estimates)
        return {"noun": TABLE[measure].noun, "value": best, "names": names, "proved": proved}

    def __repr__(self) -> str:
        return f"<Scores: {self.summary}>"


def described(measures: Iterable[str]) -> dict[str, dict[str, Any]]:
    """What each figure is, as JSON values."""
    rows = [TABLE[name] for name in measures]
    return {
        row.name: {
            "title": row.title,
            "meaning": row.meaning,
            "better": row.better,
            "range": list(row.range),
        }
        for row in rows
    }


def bound_columns(
    values: Mapping[str, float | None], bounds: Mapping[str, Sequence[float]]
) -> dict[str, Any]:
    """Two columns for each measure that needs a search, and whether all of them have met."""
    columns: dict[str, Any] = {"exact": not bounds}
    for name, value in values.items():
        if not TABLE[name].compute:
            columns |= zip(bound_keys(name), bounds.get(name, (value, value)), strict=True)
    return columns


def bound_keys(measure: str) -> list[str]:
    return [f"{measure}-lower-bound", f"{measure}-upper-bound"]


def _leading(scores: Scores, wanted: tuple[str, ...]) -> list[str]:
    """Those of these measures that every estimate has; failing any, the first few that all have."""
    valued = [name for name in scores if all(each[name] is not None for each in scores.estimates)]
    return [name for name in wanted if name in valued] or valued[:_MOST_IN_SUMMARY]


def fraction_behind(score: Score, measure: str) -> tuple[float, float] | None:
    """The counts of pairs whose ratio a precision or a recall is. A posterior's is no one ratio."""
    match TABLE[measure].compute:
        case ("pair_counts", "precision" | "recall" as ratio, kind) if score.trees == 1:
            if counts := score.pairs.get(kind):
                return counts["both"], counts["truth" if ratio == "recall" else "estimate"]
    return None


def _figure(score: Score, measure: str) -> dict[str, Any]:
    row = TABLE[measure]
    return {
        "noun": row.noun,
        "value": score[measure],
        "bounds": score.bounds.get(measure),
        "pairs": fraction_behind(score, measure),
        "scale": row.scale,
    }
