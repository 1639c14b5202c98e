"""The one table of measures. It imports no mathematics, so every face can afford it."""

from collections.abc import Iterable, Iterator
from typing import Literal

from regraft.base.errors import RegraftError, quoted
from regraft.measures.row import Limit, Measure, Metric

REARRANGEMENT = "rearrangement"
PERMUTATION = "permutation"
LINK_AND_CUT = "link-and-cut"
STRUCTURE = "structure"
AGREEMENT = "agreement"
OMLTD = "omltd"
RELATIONSHIP_ERROR = "relationship-error"

# The relations in which pairs of labels are counted, and how such a pair stands.
PAIR_KINDS = {
    "ancestor-descendant": "ancestor and descendant",
    "different-lineage": "on separate branches",
    "co-clustering": "in one clone",
    "parent-child": "parent and child",
}

_NO_LIMIT = Limit(nodes=None, units=None)
_TABLES = Limit(nodes=4_000, units=8_000)
_PAIRS = Limit(nodes=None, units=20_000)
_MP3 = Limit(nodes=2_000, units=3_000)
_MLTED = Limit(nodes=2_000, units=None)


def _pair_distance(kind: str) -> Measure:
    return Measure(
        name=kind,
        title=f"{kind.capitalize()} distance",
        noun=f"{kind} distance",
        meaning=f"pairs of labels that are {PAIR_KINDS[kind]} in only one tree",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.NO_REPEATS,
        labels="all",
        undefined=None,
        limit=_PAIRS,
        compute=("pair_counts", "distance", kind),
    )


def _lineage_rows(stem: str, title: str, sets: str) -> Iterator[Measure]:
    forms: tuple[tuple[str, Literal["shared", "all"], str], ...] = (
        ("intersection", "shared", "the trees share fewer than two labels"),
        ("union", "all", "there are fewer than two labels"),
    )
    for form, labels, undefined in forms:
        yield Measure(
            name=f"{stem}-{form}",
            title=f"{title}, {labels} labels",
            noun=f"{title} ({form}) distance",
            meaning=f"how far {sets} differ, on average",
            better="lower",
            range=(0, 1),
            whole=False,
            symmetric=True,
            metric=Metric.SAME_LABELS,
            labels=labels,
            undefined=undefined,
            limit=_TABLES,
            compute=("lineages", f"{stem}_{form}"),
        )


def _accuracy_rows(kind: str) -> Iterator[Measure]:
    for ratio, title, meaning, lacking in (
        (
            "precision",
            "precision",
            f"the share of the estimate's {kind} pairs that are true",
            "the estimate has no",
        ),
        (
            "recall",
            "recall",
            f"the share of the true {kind} pairs that the estimate has",
            "the truth has no",
        ),
        (
            "f1",
            "F1",
            f"the overlap of the two trees' pairs that are {PAIR_KINDS[kind]}",
            "neither tree has",
        ),
    ):
        yield Measure(
            name=f"{kind}-{ratio}",
            title=f"{kind.capitalize()} {title}",
            noun=f"{kind} {title}",
            meaning=meaning,
            better="higher",
            range=(0, 1),
            whole=False,
            symmetric=ratio == "f1",
            metric=Metric.NEVER,
            labels="all",
            undefined=f"{lacking} two labels that are {PAIR_KINDS[kind]}",
            limit=_PAIRS,
            compute=("pair_counts", ratio, kind),
        )


def _clustering_row(
    name: str, noun: str, meaning: str, least: float, *, symmetric: bool
) -> Measure:
    return Measure(
        name=name,
        title=noun[0].upper() + noun[1:],
        noun=noun,
        meaning=meaning,
        better="higher",
        range=(least, 1),
        whole=False,
        symmetric=symmetric,
        metric=Metric.NEVER,
        labels="shared",
        undefined="the trees share no label",
        limit=_NO_LIMIT,
        compute=("clustering", name.replace("-", "_")),
    )


def _mp3_row(name: str, title: str, mode: str, triples: str) -> Measure:
    return Measure(
        name=name,
        title=title,
        noun="MP3 similarity" if mode == "sigmoid" else f"MP3 ({mode}) similarity",
        meaning=f"the share of label triples with one shape in both trees, {triples}",
        better="higher",
        range=(0, 1),
        whole=False,
        symmetric=True,
        metric=Metric.NEVER,
        labels="shared" if mode == "intersection" else "all",
        undefined="the trees share only one or two labels",
        limit=_MP3,
        compute=("mp3", mode),
    )


_ROWS = (
    Measure(
        name=REARRANGEMENT,
        title="Rearrangement distance",
        noun="rearrangement distance",
        meaning="the fewest moves and relabellings that turn one tree into the other",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.SAME_CLONES_AND_ROOT,
        labels="shared",
        undefined=None,
        limit=_NO_LIMIT,
        compute=None,
    ),
    Measure(
        name=PERMUTATION,
        title="Permutation distance",
        noun="permutation distance",
        meaning="the fewest relabellings that turn one tree into the other",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.SAME_CLONES,
        labels="shared",
        undefined="the trees differ in shape",
        limit=_NO_LIMIT,
        compute=None,
    ),
    Measure(
        name=LINK_AND_CUT,
        title="Link-and-cut distance",
        noun="link-and-cut distance",
        meaning="the fewest moves that turn one tree into the other",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.SAME_CLONES,
        labels="shared",
        undefined=None,
        limit=_NO_LIMIT,
        compute=None,
    ),
    Measure(
        name=AGREEMENT,
        title="Agreement",
        noun="agreement",
        meaning="the share of the shared labels that can be kept with no two in conflict",
        better="higher",
        range=(0, 1),
        whole=False,
        symmetric=True,
        metric=Metric.NEVER,
        labels="shared",
        undefined="the trees share no label",
        limit=_NO_LIMIT,
        compute=None,
    ),
    Measure(
        name=STRUCTURE,
        title="Structure distance",
        noun="structure distance",
        meaning="the fewest changes between the clones, with scattered labels left out",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.NEVER,
        labels="shared",
        undefined=None,
        limit=_NO_LIMIT,
        compute=None,
    ),
    Measure(
        name=OMLTD,
        title="OMLTD",
        noun="OMLTD",
        meaning="twice the fewest shared labels without which no two are in conflict",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.NEVER,
        labels="shared",
        undefined=None,
        limit=_NO_LIMIT,
        compute=None,
    ),
    _pair_distance("parent-child"),
    _pair_distance("ancestor-descendant"),
    *_lineage_rows("caset", "CASet", "the common ancestors of two labels"),
    *_lineage_rows("disc", "DISC", "the ancestors that tell two labels apart"),
    *(row for kind in PAIR_KINDS for row in _accuracy_rows(kind)),
    Measure(
        name=RELATIONSHIP_ERROR,
        title="Relationship error",
        noun="relationship error",
        meaning="the share of label pairs whose relation differs",
        better="lower",
        range=(0, 1),
        whole=False,
        symmetric=True,
        metric=Metric.SAME_LABELS,
        labels="all",
        undefined="there are fewer than two labels",
        limit=_PAIRS,
        compute=("pair_counts", "relationship_error"),
    ),
    _clustering_row(
        "homogeneity",
        "homogeneity",
        "how far each estimated clone keeps to one true clone",
        0,
        symmetric=False,
    ),
    _clustering_row(
        "completeness",
        "completeness",
        "how far each true clone stays in one estimated clone",
        0,
        symmetric=False,
    ),
    _clustering_row(
        "v-measure",
        "V-measure",
        "how alike the clones are, by entropy; edges play no part",
        0,
        symmetric=True,
    ),
    _clustering_row(
        "adjusted-rand",
        "adjusted Rand index",
        "how alike the clones are, with 0 for chance; edges play no part",
        -0.5,
        symmetric=True,
    ),
    _mp3_row("mp3", "MP3", "sigmoid", "blending its two forms"),
    _mp3_row("mp3-intersection", "MP3, shared labels", "intersection", "among the shared labels"),
    _mp3_row("mp3-union", "MP3, all labels", "union", "among all labels"),
    _mp3_row("mp3-geometric", "MP3, geometric", "geometric", "as the mean of its two forms"),
    Measure(
        name="mlted",
        title="MLTED",
        noun="MLTED",
        meaning="labels to delete from the two trees to leave a common tree",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.NEVER,
        labels="all",
        undefined="a label repeats",
        limit=_MLTED,
        compute=("mlted", "distance"),
    ),
    Measure(
        name="mlted-normalised",
        title="MLTED similarity",
        noun="MLTED similarity",
        meaning="the share of the labels that a common tree can keep",
        better="higher",
        range=(0, 1),
        whole=False,
        symmetric=True,
        metric=Metric.NEVER,
        labels="all",
        undefined="a label repeats, or there is none",
        limit=_MLTED,
        compute=("mlted", "normalised"),
    ),
    Measure(
        name="bourque",
        title="Bourque distance",
        noun="Bourque distance",
        meaning="edges that split the labels as no edge of the other tree does",
        better="lower",
        range=(0, None),
        whole=True,
        symmetric=True,
        metric=Metric.SAME_LABELS,
        labels="all",
        undefined=None,
        limit=_NO_LIMIT,
        compute=("bourque", "distance"),
    ),
)

TABLE = {row.name: row for row in _ROWS}
# The symmetric measures that need no search, and all that a matrix can hold.
COMPANIONS = tuple(row.name for row in _ROWS if row.symmetric and row.compute)
MEASURES = (REARRANGEMENT, PERMUTATION, LINK_AND_CUT, STRUCTURE, OMLTD, *COMPANIONS)
# What a page leads with. F1 and not recall: a chain has every true order, and much else.
MAIN = (
    *("ancestor-descendant-f1", "different-lineage-f1", "co-clustering-f1", "mp3"),
    *(AGREEMENT, REARRANGEMENT),
)

_SHORT = {"caset": "caset-intersection", "disc": "disc-intersection"}


def spelt_as_in_table(name: object) -> str:
    spelt = str(name).strip().lower().replace("_", "-")
    return _SHORT.get(spelt, spelt)


def measure_named(name: object, among: tuple[str, ...] = MEASURES) -> str:
    """The table's spelling of a name that a user gave; by default, for a matrix."""
    if (measure := spelt_as_in_table(name)) in among:
        return measure
    known = f"Only `score` gives {measure}." if measure in TABLE else None
    raise RegraftError(
        f"{known or f'There is no measure {quoted(name)}.'} Use one of {', '.join(among)}."
    )


def measures_named(names: str | Iterable[str] | None) -> list[str]:
    """Those to score by: all by default, and "main" stands for the six of `MAIN`."""
    if names is None:
        return list(TABLE)
    given = names if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    groups = {"main": MAIN, "all": tuple(TABLE)}
    found = [
        measure
        for name in given
        for measure in groups.get(spelt_as_in_table(name)) or [measure_named(name, tuple(TABLE))]
    ]
    if not found:
        raise RegraftError("The list of measures is empty. Name some, or leave it out for all.")
    return list(dict.fromkeys(found))
